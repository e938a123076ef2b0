//! Evenly spaced values, interpolation and root finding.

use crate::builtins::accepts::{QUANTITIES, QUANTITY, any, plain};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Parameter, WrittenArgument};
use crate::eval::operate::map_numbers;
use crate::eval::value::Numbers;
use crate::eval::{At, Code, Diagnostic, Result, Value, limits};
use crate::fatigue::numeric::{Bracket, Sample, interpolate};
use crate::units::{Quantity, Unit};

pub const ALL: &[&Builtin] = &[&LINSPACE, &LOGSPACE, &INTERPOLATE, &SOLVE];

const COUNT: Parameter = Parameter::positional("count", plain(Bound::Whole), "How many values, the two ends included.");
const POSITIVE_END: Accepts = Accepts::Number(any(Bound::Positive));

static LINSPACE: Builtin = Builtin {
    name: "linspace",
    summary: "Evenly spaced values from one end to the other.",
    parameters: &[Parameter::positional("from", QUANTITY, ""), Parameter::positional("to", QUANTITY, ""), COUNT],
    example: r"
        assert linspace(0 mm, 10 mm, 3) == [0, 5, 10] mm
    ",
    run: |call| spaced(call, |from, to, step, steps| from + (to / steps - from / steps) * step),
    ..Builtin::BASE
};

static LOGSPACE: Builtin = Builtin {
    name: "logspace",
    summary: "Values from one end to the other, each the same multiple of the one before.",
    parameters: &[
        Parameter::positional("from", POSITIVE_END, "The first value itself, not its logarithm."),
        Parameter::positional("to", POSITIVE_END, ""),
        COUNT,
    ],
    example: r"
        assert logspace(1e4, 1e8, 3) == [1e4, 1e6, 1e8]
    ",
    run: |call| {
        spaced(call, |from, to, step, steps| 10f64.powf(from.log10() + (to.log10() - from.log10()) * step / steps))
    },
    ..Builtin::BASE
};

static INTERPOLATE: Builtin = Builtin {
    name: "interpolate",
    summary: "Linear interpolation between known points. An x outside them is an error.",
    parameters: &[
        Parameter::positional("xs", QUANTITIES, "The known x values, which must rise throughout or fall throughout."),
        Parameter::positional("ys", QUANTITIES, ""),
        Parameter::positional("x", Accepts::NumberOrList(any(Bound::Finite)), ""),
    ],
    example: r"
        assert interpolate([0, 2] mm, [10, 30] MPa, 0.5 mm) == 15 MPa
    ",
    run: interpolated,
    ..Builtin::BASE
};

static SOLVE: Builtin = Builtin {
    name: "solve",
    summary: "The x between two ends at which f(x) crosses zero.",
    parameters: &[
        Parameter::positional("f", Accepts::Function, "It must have opposite signs at the two ends."),
        Parameter::required("from", QUANTITY, ""),
        Parameter::required("to", QUANTITY, ""),
    ],
    details: "Where f jumps across zero, the answer is on the side of the jump where f is below zero, with a warning.",
    example: r"
        assert solve(t => 90 kN / (t * 100 mm) - 60 MPa, from: 1 mm, to: 50 mm) == 15 mm within 1e-9 %
    ",
    run: solve,
    ..Builtin::BASE
};

/// Reads `from` and `to` in one unit. A bare zero takes the unit of the other end.
fn ends(call: &Call) -> Result<([f64; 2], Unit)> {
    let (unit_source, other) = if call.get::<Value>("from")?.fits_any_unit() { ("to", "from") } else { ("from", "to") };
    let unit = call.get::<Quantity>(unit_source)?.unit;
    call.numbers_in(other, &unit, unit_source)?;
    Ok(([call.numbers_in("from", &unit, unit_source)?[0], call.numbers_in("to", &unit, unit_source)?[0]], unit))
}

fn spaced(call: &Call, at: fn(f64, f64, f64, f64) -> f64) -> Result<Value> {
    let ([from, to], unit) = ends(call)?;
    let count: usize = call.get("count")?;
    if count > limits::LIST_LENGTH {
        return Err(limits::too_long(call.span_of("count")));
    }
    if count == 0 || (count == 1 && from != to) {
        return Err(call.invalid("count", "`count` must be at least 2, for the two ends"));
    }
    // The steps are charged before the list is made, so that a small budget stops it in time.
    call.runtime.control.charge(count as u64 / 8).at(call.span)?;
    let value = |step: usize| match step {
        0 => from,
        _ if step == count - 1 => to,
        _ => at(from, to, step as f64, (count - 1) as f64),
    };
    Ok(Numbers::collect((0..count).map(value), unit).into())
}

fn interpolated(call: &Call) -> Result<Value> {
    let known: Numbers = call.get("xs")?;
    let results: Numbers = call.get("ys")?;
    if call.common_length(&["xs", "ys"])? == Some(0) {
        return Err(call.invalid("xs", "there are no points to interpolate between"));
    }
    let mut xs = known.values()?.to_vec();
    let mut ys = results.values()?.to_vec();
    if xs.first() > xs.last() {
        xs.reverse();
        ys.reverse();
    }
    if xs.windows(2).any(|pair| pair[1] <= pair[0]) {
        return Err(call.invalid("xs", "`xs` must rise throughout or fall throughout, with no value twice"));
    }
    let wanted = call.numbers_in("x", &known.unit, "xs")?;
    call.runtime.control.charge(2 * wanted.len() as u64 + xs.len() as u64 / 8).at(call.span)?;
    if let Some(outside) = wanted.iter().find(|x| interpolate(&xs, &ys, **x).is_none()) {
        let [x, low, high] = [*outside, xs[0], xs[xs.len() - 1]].map(|value| Quantity::new(value, known.unit.clone()));
        return Err(call.invalid("x", format!("{x} is outside the known points, which run from {low} to {high}")));
    }
    let operand = call.operand("x")?;
    let factor = operand.value.unit().and_then(|unit| unit.factor_to(&known.unit)).unwrap_or(1.0);
    map_numbers("interpolate", operand, results.unit.clone(), |x| interpolate(&xs, &ys, x * factor).unwrap_or(f64::NAN))
}

fn solve(call: &Call) -> Result<Value> {
    let ([from, to], unit) = ends(call)?;
    let function = call.get::<Value>("f")?;
    let span = call.span_of("f");
    let at = |x: f64| Quantity::new(x, unit.clone());
    let result_at = |x: f64| match call.runtime.call(
        &function,
        vec![WrittenArgument { name: None, value: at(x).into(), span }],
        span,
    )? {
        Value::Number(y) => Ok(y),
        other => Err(other
            .wrong_kind(span, "what `f` gives", "a number")
            .help("write the difference that should be zero: `x => a - b`")),
    };
    let mut f =
        |x: f64| call.runtime.control.charge(1).at(span).and_then(|()| result_at(x)).map(|y| y.value * y.unit.size());
    let samples = [Sample { x: from, y: f(from)? }, Sample { x: to, y: f(to)? }];
    if let Some(root) = samples.iter().find(|sample| sample.y == 0.0) {
        return Ok(at(root.x).into());
    }
    let bracket = if (to - from).is_finite() { Bracket::between(samples[0], samples[1]) } else { None };
    let Some(bracket) = bracket else {
        let message = format!(
            "`f` has the same sign at both ends: {} at {} and {} at {}",
            result_at(from)?,
            at(from),
            result_at(to)?,
            at(to)
        );
        return Err(Diagnostic::at(Code::BadArgument, call.span, message)
            .help("choose `from` and `to` on either side of the answer"));
    };
    let found = bracket.narrow(1e-300, &mut f)?;
    if found.nearest().y.abs() > 1e6 * (bracket.above.y - bracket.below.y) {
        return Err(Diagnostic::at(
            Code::NoNumber,
            call.span,
            format!("`f` changes sign at {} by passing through infinity, not through zero", at(found.below.x)),
        ));
    }
    let ends = [bracket.below.y, bracket.above.y].map(f64::abs);
    if found.nearest().y.abs() > 1e-2 * ends[0].min(ends[1]) {
        let place = at(found.below.x);
        let below = result_at(found.below.x)?;
        let above = result_at(found.above.x)?;
        let warning = Diagnostic::at(
            Code::Doubtful,
            call.span,
            format!("`f` has no zero: at {place} it jumps between {below} and {above}"),
        );
        call.runtime.warn(warning.help(format!(
            "the answer is on the side where `f` is {below}; for the side that passes, solve `utilisation - 1`"
        )));
    }
    Ok(at(found.below.x).into())
}
