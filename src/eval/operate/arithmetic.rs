//! Arithmetic with units.

use super::{Operand, Zipped, zip, zip_items};
use crate::eval::value::{Numbers, Operators, Shift, Unknown};
use crate::eval::{At, Code, Diagnostic, Result, Value};
use crate::syntax::{Arithmetic, Span};
use crate::units::{Atom, Dimension, Exponent, Product, Quantity, Unit, show_number};

/// The result is `finish` × (left `operator` (`prepare` × right)), in `unit`.
struct Plan {
    prepare: f64,
    finish: f64,
    unit: Unit,
}

pub fn arithmetic(operator: Arithmetic, left: Operand, right: Operand) -> Result<Value> {
    if matches!(left.value, Value::List(_)) || matches!(right.value, Value::List(_)) {
        return zip_items(left, right, |left, right| arithmetic(operator, left, right));
    }
    if let Some(own) = own_operators(left).or(own_operators(right)) {
        return own(operator, left, right);
    }
    // A sum has the unit of its left side, and `1 h + date` is a date.
    if operator == Arithmetic::Add && is_date(right.value) && left.value.unit().is_some_and(is_duration) {
        return arithmetic(operator, Operand { value: right.value, ..left }, Operand { value: left.value, ..right });
    }
    let Plan { prepare, finish, unit } = plan(operator, left, right)?;
    if left.value.is_unknown() || right.value.is_unknown() {
        return Ok(Value::Unknown(Unknown::Numeric(unit)));
    }
    if let Some(lazy) = lazily(operator, left.value, right.value, prepare, finish, &unit) {
        return Ok(Value::from(lazy).derived_from(&[left.value, right.value]));
    }
    let operation = Operation { operator, left, right, unit };
    let result = match operator {
        Arithmetic::Add => operation.apply(move |a, b| a + b * prepare),
        Arithmetic::Subtract => operation.apply(move |a, b| a - b * prepare),
        Arithmetic::Multiply => operation.apply(move |a, b| a * b * finish),
        Arithmetic::Divide => operation.apply(move |a, b| a / (b + 0.0) * finish),
        Arithmetic::Power if operation.unit.is_plain() => operation.apply(move |a, b| (a * finish).powf(b * prepare)),
        Arithmetic::Power => operation.apply(move |a, b| a.powf(b * prepare) * finish),
    };
    Ok(result?.derived_from(&[left.value, right.value]))
}

fn is_date(value: &Value) -> bool {
    value.unit().is_some_and(Unit::is_date)
}

fn is_duration(unit: &Unit) -> bool {
    unit.dimension() == Dimension::TIME && !unit.is_date()
}

/// Whether this is a date, or so many seconds that it stands for one. No one writes ten years in seconds.
fn stands_for_date(value: &Value) -> bool {
    is_date(value) || matches!(value, Value::Number(time) if time.unit.is(Atom::Second) && time.value > 3.2e8)
}

/// An operator with its operands, and the unit of its result.
struct Operation<'a> {
    operator: Arithmetic,
    left: Operand<'a>,
    right: Operand<'a>,
    unit: Unit,
}

impl Operation<'_> {
    fn apply(self, f: impl Fn(f64, f64) -> f64 + Copy + Send + Sync + 'static) -> Result<Value> {
        let Self { operator, left, right, unit } = self;
        let span = left.span.to(right.span);
        let fault = || {
            let units = [left, right].map(|side| side.value.unit().cloned().unwrap_or_default());
            move |a, b| {
                let [a, b] = [Quantity::new(a, units[0].clone()), Quantity::new(b, units[1].clone())];
                Diagnostic::at(Code::NoNumber, span, format!("({a}) {} ({b}) is not a number", operator.symbol()))
            }
        };
        if (left.value.is_list() || right.value.is_list())
            && let Some(lazy) = Numbers::combined_lazily([left.value, right.value], unit.clone(), f, fault())
        {
            return Ok(lazy.into());
        }
        without_nan(zip(left, right, f)?, unit, |index| match (left.number_at(index), right.number_at(index)) {
            (Ok(a), Ok(b)) => fault()(a, b),
            (Err(error), _) | (_, Err(error)) => error,
        })
    }
}

fn own_operators(side: Operand) -> Option<Operators> {
    match side.value {
        Value::Object(object) => object.object_type.operators,
        Value::Unknown(unknown) => unknown.object_type()?.operators,
        _ => None,
    }
}

fn plan(operator: Arithmetic, left: Operand, right: Operand) -> Result<Plan> {
    let span = left.span.to(right.span);
    let unit_of = |side: Operand<'_>| {
        side.value.unit().map_or_else(
            || side.unit(&format!("each side of `{}`", operator.symbol())).cloned(),
            |unit| Ok(unit.clone()),
        )
    };
    let (left_unit, right_unit) = match (unit_of(left), unit_of(right)) {
        (Ok(left), Ok(right)) => (left, right),
        (Err(error), _) | (_, Err(error)) if error.code != Code::Unknowable => return Err(error),
        // A sum has the unit of whichever side is known.
        (Ok(unit), _) | (_, Ok(unit)) if matches!(operator, Arithmetic::Add | Arithmetic::Subtract) => {
            (unit.clone(), unit)
        }
        _ => return Err(Diagnostic::unknowable()),
    };
    let of_product = |Product { unit, factor }| Plan { prepare: 1.0, finish: factor, unit };
    match operator {
        Arithmetic::Multiply => left_unit.times(&right_unit).map(of_product).at(span),
        Arithmetic::Divide => left_unit.over(&right_unit).map(of_product).at(span),
        Arithmetic::Power => plan_power(&left_unit, right, &right_unit, span),
        Arithmetic::Add | Arithmetic::Subtract => match right_unit.factor_to(&left_unit) {
            Some(prepare) if stands_for_date(right.value) => {
                Ok(Plan { prepare, finish: 1.0, unit: left_unit.undated() })
            }
            Some(prepare) => Ok(Plan { prepare, finish: 1.0, unit: left_unit }),
            None => {
                let [left_text, right_text] = [&left_unit, &right_unit].map(Unit::describe);
                let message = if operator == Arithmetic::Add {
                    format!("cannot add {right_text} to {left_text}")
                } else {
                    format!("cannot subtract {right_text} from {left_text}")
                };
                Err(Diagnostic::at(Code::UnitMismatch, span, message)
                    .maybe_help(super::comparison::missing_unit_help(&left_unit, &right_unit)))
            }
        },
    }
}

fn plan_power(base: &Unit, exponent: Operand, exponent_unit: &Unit, span: Span) -> Result<Plan> {
    let prepare = exponent_unit.factor_to(&Unit::PLAIN).ok_or_else(|| {
        Diagnostic::at(
            Code::UnitMismatch,
            exponent.span,
            format!("an exponent must be a plain number, but this is {}", exponent_unit.describe()),
        )
    })?;
    if base.dimension() == Dimension::PLAIN {
        return Ok(Plan { prepare, finish: base.size(), unit: Unit::PLAIN });
    }
    let Value::Number(power) = exponent.value else {
        return Err(exponent.value.wrong_kind(exponent.span, "the exponent of a quantity with a unit", "one number"));
    };
    let Product { unit, factor } =
        Exponent::from_f64(power.value * prepare).and_then(|power| base.raised(power)).at(span)?;
    Ok(Plan { prepare, finish: factor, unit })
}

/// A column that is scaled or offset by one number stays in its file.
fn lazily(
    operator: Arithmetic,
    left: &Value,
    right: &Value,
    prepare: f64,
    finish: f64,
    unit: &Unit,
) -> Option<Numbers> {
    use Shift::{Over, Plus, Times};
    let (column, shifts) = match (left, right) {
        (Value::Numbers(column), Value::Number(Quantity { value, .. })) => match operator {
            Arithmetic::Add => (column, [Plus(value * prepare), Times(1.0)]),
            Arithmetic::Subtract => (column, [Plus(-value * prepare), Times(1.0)]),
            Arithmetic::Multiply => (column, [Times(*value), Times(finish)]),
            Arithmetic::Divide => (column, [Over(*value), Times(finish)]),
            Arithmetic::Power => return None,
        },
        (Value::Number(Quantity { value, .. }), Value::Numbers(column)) => match operator {
            Arithmetic::Add => (column, [Times(prepare), Plus(*value)]),
            Arithmetic::Subtract => (column, [Times(-prepare), Plus(*value)]),
            Arithmetic::Multiply => (column, [Times(*value), Times(finish)]),
            Arithmetic::Divide | Arithmetic::Power => return None,
        },
        _ => return None,
    };
    column.shifted_lazily(&shifts, unit.clone())
}

fn without_nan(result: Zipped<f64>, unit: Unit, error: impl FnOnce(usize) -> Diagnostic) -> Result<Value> {
    match result {
        Zipped::One(value) if value.is_nan() => Err(error(0)),
        Zipped::One(value) => Ok(Quantity::new(value, unit).into()),
        Zipped::Many(values) => match values.iter().position(|value| value.is_nan()) {
            Some(index) => {
                let mut error = error(index);
                error.message += &format!(", at item {index}");
                Err(error)
            }
            None => Ok(Numbers::new(values, unit).into()),
        },
    }
}

/// Applies the function called `name` to a number or to each of a list; the result is in `unit`.
pub fn map_numbers(name: &str, operand: Operand, unit: Unit, f: impl Fn(f64) -> f64) -> Result<Value> {
    if operand.value.is_unknown() {
        return Ok(Value::Unknown(Unknown::Numeric(unit)));
    }
    let result = zip(operand, Operand { value: &Value::from(0.0), ..operand }, |value, _| f(value))?;
    let fault = |index| operand.number_at(index).map_or_else(|error| error, fault_of(name, operand));
    Ok(without_nan(result, unit, fault)?.derived_from(&[operand.value]))
}

/// Like [`map_numbers`], but a long column stays in its file.
pub fn map_lazily(
    name: &str,
    operand: Operand,
    unit: Unit,
    f: impl Fn(f64) -> f64 + Copy + Send + Sync + 'static,
) -> Result<Value> {
    if operand.value.is_list() {
        let fault = fault_of(name, operand);
        let operands = [operand.value, &Value::from(0.0)];
        if let Some(lazy) = Numbers::combined_lazily(operands, unit.clone(), move |x, _| f(x), move |x, _| fault(x)) {
            return Ok(Value::from(lazy).derived_from(&[operand.value]));
        }
    }
    map_numbers(name, operand, unit, f)
}

/// Words the error for an argument of the function `name` whose result is NaN.
fn fault_of(name: &str, operand: Operand) -> impl Fn(f64) -> Diagnostic + use<> {
    let name = name.to_owned();
    let unit = operand.value.unit().cloned().unwrap_or_default();
    let span = operand.span;
    move |x| Diagnostic::at(Code::NoNumber, span, format!("{name}({}) is not a number", unit.after(show_number(x))))
}

fn scaled(operand: Operand, factor: f64, unit: Unit) -> Result<Value> {
    if let Value::Numbers(column) = operand.value
        && let Some(lazy) = column.shifted_lazily(&[Shift::Times(factor)], unit.clone())
    {
        return Ok(Value::from(lazy).derived_from(&[operand.value]));
    }
    map_numbers("", operand, unit, |value| value * factor + 0.0)
}

pub fn negate(operand: Operand) -> Result<Value> {
    if let Some(own) = own_operators(operand) {
        return own(Arithmetic::Multiply, operand, Operand { value: &Value::from(-1.0), ..operand });
    }

    scaled(operand, -1.0, operand.unit("the value after `-`")?.undated())
}

/// `operand -> unit`
pub fn convert(operand: Operand, unit: &Unit, span: Span) -> Result<Value> {
    if matches!(operand.value, Value::Unknown(Unknown::Any)) {
        return Ok(Value::Unknown(Unknown::Numeric(unit.clone())));
    }
    let from = operand.unit("the value before `->`")?;
    let factor = from.factor_to(unit).or(operand.value.fits_any_unit().then_some(1.0)).ok_or_else(|| {
        let help = from.is_plain().then(|| {
            format!("`->` only changes how a quantity is shown; to give a plain number a unit, multiply by `1 {unit}`")
        });
        Diagnostic::at(Code::UnitMismatch, span, format!("cannot show {} as {}", from.describe(), unit.describe()))
            .maybe_help(help)
    })?;
    scaled(operand, factor, unit.clone())
}
