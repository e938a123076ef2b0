//! Comparisons, which allow for rounding or for a stated tolerance.

use super::{Operand, Zipped, zip, zip_items};
use crate::eval::value::Record;
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::syntax::{Comparison, Span};
use crate::units::{self, Atom, Unit, exceeds, nearly_equal};
use std::cmp::Ordering;

fn holds(operator: Comparison, order: Ordering) -> bool {
    match operator {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::GreaterOrEqual => order.is_ge(),
    }
}

impl From<Zipped<bool>> for Value {
    fn from(result: Zipped<bool>) -> Self {
        match result {
            Zipped::One(value) => Self::Bool(value),
            Zipped::Many(values) => Self::Bools(values[..].into()),
        }
    }
}

pub(super) fn missing_unit_help(left: &Unit, right: &Unit) -> Option<String> {
    let unit = if left.is_plain() { right } else { right.is_plain().then_some(left)? };
    Some(format!("if the plain number is in {unit}, write that after it, or multiply it by `1 {unit}`"))
}

/// The factor that converts `other` to the unit of `base`.
fn common_factor(base: Operand, other: Operand, span: Span) -> Result<f64> {
    let base_unit = base.unit("each side of this comparison")?;
    let other_unit = other.unit("each side of this comparison")?;
    let is_free = base.value.fits_any_unit() || other.value.fits_any_unit();
    other_unit.factor_to(base_unit).or(is_free.then_some(1.0)).ok_or_else(|| {
        Diagnostic::at(
            Code::UnitMismatch,
            span,
            format!("cannot compare {} with {}", base_unit.describe(), other_unit.describe()),
        )
        .maybe_help(missing_unit_help(base_unit, other_unit))
    })
}

pub fn compare(operator: Comparison, left: Operand, right: Operand) -> Result<Value> {
    let span = left.span.to(right.span);
    if left.value.unit().is_some() && right.value.unit().is_some() {
        let factor = common_factor(left, right, span)?;
        return Ok(zip(left, right, |a, b| holds(operator, units::compare(a, b * factor)))?.into());
    }
    if left.value.is_unknown() || right.value.is_unknown() {
        return Ok(Value::UNKNOWN);
    }
    let is_equality = matches!(operator, Comparison::Equal | Comparison::NotEqual);
    // A long column of text is compared as it is packed, without a value for each cell.
    if let (Value::List(list), Value::Text(text)) | (Value::Text(text), Value::List(list)) = (left.value, right.value)
        && let Some(cells) = list.items.as_texts()
        && is_equality
    {
        return Ok(Value::Bools(
            cells.iter().map(|cell| (cell == &**text) == (operator == Comparison::Equal)).collect(),
        ));
    }
    if left.value.is_list() || right.value.is_list() {
        return zip_items(left, right, |left, right| compare(operator, left, right));
    }
    let is_equal = match (left.value, right.value) {
        (Value::Text(a), Value::Text(b)) if is_equality => a == b,
        (Value::Bool(a), Value::Bool(b)) if is_equality => a == b,
        (Value::Record(a), Value::Record(b)) if is_equality => records_equal(a, b, span)?,
        (Value::Table(a), Value::Table(b)) if is_equality => {
            let columns = |table: &crate::eval::value::Table| {
                let entries = table
                    .names()
                    .iter()
                    .enumerate()
                    .map(|(position, name)| Ok((name.clone(), table.column_at(position, span)?)));
                entries.collect::<Result<_>>().map(Record::new)
            };
            records_equal(&columns(a)?, &columns(b)?, span)?
        }
        (a, b) => {
            let help = matches!(a, Value::Object(_)).then(|| "compare their fields instead".to_owned());
            let message = format!("cannot compare {} with {} by `{}`", a.describe(), b.describe(), operator.symbol());
            return Err(Diagnostic::at(Code::WrongKind, span, message).maybe_help(help));
        }
    };
    Ok(Value::Bool(is_equal == (operator == Comparison::Equal)))
}

fn records_equal(left: &Record, right: &Record, span: Span) -> Result<bool> {
    let names = right.names();
    if left.names().len() != names.len() {
        return Ok(false);
    }
    for (name, a) in left.entries(span)? {
        if !names.contains(&name) {
            return Ok(false);
        }
        let b = right.get(&name, span)?;
        if a.is_list() != b.is_list() || (a.is_list() && a.len(span)? != b.len(span)?) {
            return Ok(false);
        }
        if !compare(Comparison::Equal, Operand { value: &a, span }, Operand { value: &b, span })?
            .is_true_throughout(span)?
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// `left == right within tolerance`
pub fn is_within(left: Operand, right: Operand, tolerance: Operand) -> Result<Value> {
    if matches!(left.value, Value::List(_)) || matches!(right.value, Value::List(_)) {
        return zip_items(left, right, |left, right| is_within(left, right, tolerance));
    }
    let factor = common_factor(left, right, left.span.to(right.span))?;
    let Value::Number(allowed) = tolerance.value else {
        return Err(tolerance.value.wrong_kind(tolerance.span, "a tolerance", "one number"));
    };
    if allowed.value < 0.0 {
        return Err(Diagnostic::at(Code::BadArgument, tolerance.span, "a tolerance cannot be negative"));
    }
    // A bare zero on the left has no unit, so the difference is then in that of the right.
    let (measured, factor) = if left.value.fits_any_unit() { (right, 1.0) } else { (left, factor) };
    let (relative, absolute) = if allowed.unit.is(Atom::Percent) {
        (allowed.value / 100.0, 0.0)
    } else {
        let to_measured = common_factor(measured, tolerance, tolerance.span)
            .map_err(|error| error.help("a tolerance has the unit of what it compares, or is in `%`"))?;
        (0.0, allowed.value * to_measured)
    };
    let is_close = |a: f64, b: f64| {
        nearly_equal(a, b) || ((a - b).is_finite() && !exceeds((a - b).abs(), absolute + relative * b.abs()))
    };
    Ok(zip(left, right, |a, b| is_close(a, b * factor))?.into())
}
