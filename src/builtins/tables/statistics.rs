//! Statistics of a list.

use crate::builtins::accepts::{COLUMN, QUANTITIES, any, of};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Parameter};
use crate::eval::value::{ListBuilder, Numbers, Record, Unknown};
use crate::eval::{At, Code, Diagnostic, Result, Value};
use crate::fatigue::fit::fit_line;
use crate::units::{Dimension, Quantity, nearly_equal};

pub const ALL: &[&Builtin] = &[&MIN, &MAX, &SUM, &MEAN, &SD, &MEDIAN, &QUANTILE, &FIT_LINE];

const SEVERAL: &[Parameter] =
    &[Parameter::rest("values", Accepts::NumberOrList(any(Bound::None)), "One list, or several values.")];
const VALUES: &[Parameter] = &[Parameter::positional("values", COLUMN, "")];

static MIN: Builtin = Builtin {
    name: "min",
    summary: "The least of a list, or of several values.",
    parameters: SEVERAL,
    example: r"
        assert min(1 inch, 30 mm) == 25.4 mm
    ",
    run: |call| extreme(call, f64::min),
    ..Builtin::BASE
};

static MAX: Builtin = Builtin {
    name: "max",
    summary: "The greatest of a list, or of several values.",
    parameters: SEVERAL,
    example: r"
        assert max([3, 9, 4] kN) == 9 kN
    ",
    run: |call| extreme(call, f64::max),
    ..Builtin::BASE
};

static SUM: Builtin = Builtin {
    name: "sum",
    summary: "The sum of a list. An empty list gives 0.",
    parameters: VALUES,
    example: r"
        assert sum([1, 2, 3] day) == 6 day
    ",
    run: |call| of_list(call, 0, |numbers| Ok(total(call, numbers, |value| value)?.sum)).map(undated),
    ..Builtin::BASE
};

static MEAN: Builtin = Builtin {
    name: "mean",
    summary: "The average of a list.",
    parameters: VALUES,
    example: r"
        assert mean([10, 20, 60] MPa) == 30 MPa
    ",
    run: |call| of_list(call, 1, |numbers| total(call, numbers, |value| value).map(|total| total.sum / total.count)),
    ..Builtin::BASE
};

static SD: Builtin = Builtin {
    name: "sd",
    summary: "The standard deviation of a sample, which divides by n − 1.",
    parameters: VALUES,
    example: r"
        assert sd([10, 20, 30] MPa) == 10 MPa
    ",
    run: |call| {
        of_list(call, 2, |numbers| {
            let first = total(call, numbers, |value| value)?;
            let mean = first.sum / first.count;
            Ok((total(call, numbers, |value| (value - mean).powi(2))?.sum / (first.count - 1.0).max(0.0)).sqrt())
        })
        .map(undated)
    },
    ..Builtin::BASE
};

static MEDIAN: Builtin = Builtin {
    name: "median",
    summary: "The middle value of a list, or the average of the two in the middle.",
    parameters: VALUES,
    example: r"
        assert median([10, 60, 20, 30] MPa) == 25 MPa
    ",
    run: |call| of_list(call, 1, |numbers| Ok(quantiles(call, numbers, &[0.5])?[0])),
    ..Builtin::BASE
};

static QUANTILE: Builtin = Builtin {
    name: "quantile",
    summary: "The value below which a share of a list lies.",
    parameters: &[
        Parameter::positional("values", COLUMN, ""),
        Parameter::positional(
            "share",
            Accepts::NumberOrList(of(Dimension::PLAIN, Bound::ZeroToOne)),
            "Such as `95 %`.",
        ),
    ],
    details: "It interpolates in a straight line between the sorted values, as NumPy and Excel's `PERCENTILE.INC` do. \
        It describes the list, and is no estimate of a characteristic value.",
    example: r"
        assert quantile([5, 1, 4, 1, 9] mm, 90 %) == 7.4 mm
    ",
    run: |call| {
        if call.operand("values")?.value.is_unknown() || !call.get::<Value>("share")?.is_list() {
            return of_list(call, 1, |numbers| Ok(quantiles(call, numbers, &[call.get("share")?])?[0]));
        }
        let numbers: Numbers = call.get("values")?;
        let found = quantiles(call, &numbers, &call.get::<Vec<f64>>("share")?)?;
        Value::list(found.into_iter().map(|value| of_list(call, 1, |_| Ok(value))), call.span)
    },
    ..Builtin::BASE
};

/// The quantiles of an empty list are NaN.
fn quantiles(call: &Call, numbers: &Numbers, shares: &[f64]) -> Result<Vec<f64>> {
    let mut sorted = numbers.values()?.to_vec();
    call.runtime.control.charge(sorted.len() as u64 / 2)?;
    sorted.sort_unstable_by(f64::total_cmp);
    let Some(last) = sorted.len().checked_sub(1) else { return Ok(vec![f64::NAN; shares.len()]) };
    let quantile = |share: &f64| {
        let position = share * last as f64;
        // Rounding noise must not draw in an infinite neighbour.
        let position = if nearly_equal(position, position.round()) { position.round() } else { position };
        let below = sorted[position.floor() as usize];
        let above = sorted[last.min(position.ceil() as usize)];
        if below == above { below } else { below * (1.0 - position.fract()) + above * position.fract() }
    };
    Ok(shares.iter().map(quantile).collect())
}

/// A sum or a spread of dates is a length of time.
fn undated(value: Value) -> Value {
    if let Value::Number(number) = value { Quantity::new(number.value, number.unit.undated()).into() } else { value }
}

static FIT_LINE: Builtin = Builtin {
    name: "fit_line",
    summary: "The least-squares line of y on x.",
    parameters: &[Parameter::positional("x", QUANTITIES, ""), Parameter::positional("y", QUANTITIES, "")],
    details: "Gives a record of `slope`, `intercept` and `sd`, the standard deviation of the residuals on n − 2 \
        degrees of freedom.",
    example: r"
        let line = fit_line([0, 1, 2] mm, [5, 7, 9] kN)
        assert line.slope == 2 kN/mm and line.intercept == 5 kN
    ",
    run: |call| {
        let x: Numbers = call.get("x")?;
        let y: Numbers = call.get("y")?;
        call.common_length(&["x", "y"])?;
        let line = call.lift(fit_line(x.values()?, y.values()?))?;
        let per = y.unit.over(&x.unit).at(call.span)?;
        let in_y = |value| Quantity::new(value, y.unit.clone()).into();
        Ok(Record::of([
            ("slope", Quantity::new(line.slope * per.factor, per.unit).into()),
            ("intercept", in_y(line.intercept)),
            ("sd", undated(in_y(line.sd))),
        ]))
    },
    ..Builtin::BASE
};

#[derive(Default)]
struct Total {
    sum: f64,
    count: f64,
}

fn total(call: &Call, numbers: &Numbers, term: impl Fn(f64) -> f64) -> Result<Total> {
    let mut total = Total::default();
    // Summed in short runs, which keeps the rounding of a long list small.
    numbers.each_block(&call.runtime.control, |block| {
        total.sum += block.chunks(1024).map(|run| run.iter().map(|value| term(*value)).sum::<f64>()).sum::<f64>();
        total.count += block.len() as f64;
    })?;
    Ok(total)
}

/// Computes a statistic in the list's own unit. The list needs at least `least` items.
fn of_list(call: &Call, least: usize, figure: impl Fn(&Numbers) -> Result<f64>) -> Result<Value> {
    let operand = call.operand("values")?;
    if let Value::Unknown(_) = operand.value {
        return Ok(operand.value.clone());
    }
    let numbers: Numbers = call.get("values")?;
    let value = figure(&numbers)?;
    if value.is_nan() {
        let is_short = total(call, &numbers, |_| 0.0)?.count < least as f64;
        let why = if is_short {
            format!("the list needs at least {}", crate::spelling::counted(least, "item"))
        } else {
            "the list holds infinite values".to_owned()
        };
        return Err(Diagnostic::at(
            Code::NoNumber,
            operand.span,
            format!("this `{}` is not a number: {why}", call.builtin.name),
        ));
    }
    Ok(Quantity::new(value + 0.0, numbers.unit).into())
}

fn extreme(call: &Call, pick: fn(f64, f64) -> f64) -> Result<Value> {
    let extreme_of = |numbers: &Numbers| {
        // `min` and `max` ignore NaN, so it remains only if the list is empty.
        let mut found = f64::NAN;
        numbers
            .each_block(&call.runtime.control, |block| found = block.iter().copied().fold(found, pick))
            .map(|()| found)
    };
    if let [_] = call.arguments[..] {
        return if let Value::Number(_) = call.operand("values")?.value {
            call.get("values")
        } else {
            of_list(call, 1, extreme_of)
        };
    }
    let mut all = ListBuilder::default();
    let mut first_unit = None;
    for argument in &call.arguments {
        if argument.value.is_list() {
            return Err(Diagnostic::at(
                Code::BadArgument,
                argument.span,
                format!("`{}` takes one list, or several single values", call.builtin.name),
            )
            .help(format!(
                "item by item, write `[{0}(x, …) for x in xs]`; over several lists, `{0}(concat(a, b))`",
                call.builtin.name
            )));
        }
        if let Value::Number(number) = &argument.value
            && !argument.value.fits_any_unit()
        {
            let first = *first_unit.get_or_insert(&number.unit);
            if number.unit.factor_to(first).is_none() {
                let message = format!(
                    "the values must be of one kind, but this is {} and an earlier item is {}",
                    number.unit.describe(),
                    first.describe()
                );
                return Err(Diagnostic::at(Code::UnitMismatch, argument.span, message));
            }
        }
        all.push(argument.value.clone(), argument.span)?;
    }
    match all.finish() {
        Value::Numbers(numbers) => Ok(Quantity::new(extreme_of(&numbers)?, numbers.unit).into()),
        _ => Ok(Value::Unknown(Unknown::Any)),
    }
}
