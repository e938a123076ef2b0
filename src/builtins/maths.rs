//! Functions of one number, which work item by item on a list.

use super::accepts::{any, of};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Form, Parameter};
use crate::eval::operate::map_numbers;
use crate::eval::value::Holds;
use crate::eval::{At, Code, Diagnostic, Result, Value};
use crate::units::{Dimension, Exponent, Unit, nearly_equal};

pub const ALL: &[&Builtin] = &[&PI, &SQRT, &ABS, &EXP, &LN, &LOG10, &SIN, &COS, &TAN, &ROUND, &FLOOR, &CEIL];

const ANY: &[Parameter] = &[Parameter::positional("x", Accepts::NumberOrList(any(Bound::None)), "")];
const PLAIN: &[Parameter] = &[Parameter::positional("x", Accepts::NumberOrList(of(Dimension::PLAIN, Bound::None)), "")];
const ANGLE: &[Parameter] =
    &[Parameter::positional("x", Accepts::NumberOrList(any(Bound::None)), "An angle, or a plain number of radians.")];

const fn function(
    name: &'static str,
    summary: &'static str,
    parameters: &'static [Parameter],
    example: &'static str,
    run: fn(&Call) -> Result<Value>,
) -> Builtin {
    Builtin { name, summary, parameters, example, run, ..Builtin::BASE }
}

const fn to_plain(builtin: Builtin) -> Builtin {
    Builtin { returns: Holds::PLAIN, ..builtin }
}

static PI: Builtin = Builtin {
    form: Form::Constant,
    ..function(
        "pi",
        "The ratio of a circle's circumference to its diameter.",
        &[],
        "assert pi == 3.14159 within 0.00001",
        |_| Ok(std::f64::consts::PI.into()),
    )
};
static SQRT: Builtin =
    function("sqrt", "The square root, of the unit too.", ANY, "assert sqrt(25 mm^2) == 5 mm", |call| {
        let root = unit_of(call)?.raised(Exponent::HALF).at(call.span)?;
        map_numbers("sqrt", call.operand("x")?, root.unit, |x| x.sqrt() * root.factor)
    });
static ABS: Builtin =
    function("abs", "The size without the sign.", ANY, "assert abs([-3, 4] MPa) == [3, 4] MPa", |call| {
        map_numbers("abs", call.operand("x")?, unit_of(call)?, f64::abs)
    });
static EXP: Builtin =
    to_plain(function("exp", "e to the power of x.", PLAIN, "assert exp(1) == 2.71828 within 0.00001", |call| {
        of_plain(call, f64::exp)
    }));
static LN: Builtin =
    to_plain(function("ln", "The natural logarithm.", PLAIN, "assert ln(exp(2)) == 2", |call| of_plain(call, f64::ln)));
static LOG10: Builtin =
    to_plain(function("log10", "The logarithm to base 10.", PLAIN, "assert log10(100 MPa / 1 MPa) == 2", |call| {
        of_plain(call, f64::log10)
    }));
static SIN: Builtin =
    to_plain(function("sin", "The sine.", ANGLE, "assert sin(30 deg) == 0.5", |call| of_angle(call, f64::sin)));
static COS: Builtin =
    to_plain(function("cos", "The cosine.", ANGLE, "assert cos(pi) == -1", |call| of_angle(call, f64::cos)));
static TAN: Builtin =
    to_plain(function("tan", "The tangent.", ANGLE, "assert tan(45 deg) == 1", |call| of_angle(call, f64::tan)));
static ROUND: Builtin = to_plain(function(
    "round",
    "The nearest whole number; a half goes away from zero.",
    PLAIN,
    "assert round(12.5 mm / 1 mm) * 1 mm == 13 mm",
    |call| of_plain(call, |x| (snapped(2.0 * x) / 2.0).round()),
));
static FLOOR: Builtin = to_plain(function(
    "floor",
    "The whole number at or below x.",
    PLAIN,
    "assert floor(0.3 / 0.1) == 3 and floor(-1.5) == -2",
    |call| of_plain(call, |x| snapped(x).floor()),
));
static CEIL: Builtin =
    to_plain(function("ceil", "The whole number at or above x.", PLAIN, "assert ceil(1.2) == 2", |call| {
        of_plain(call, |x| snapped(x).ceil())
    }));

/// A number that equals a whole one in every comparison is rounded as that one.
fn snapped(x: f64) -> f64 {
    if x.abs() < 1e9 && nearly_equal(x, x.round()) { x.round() } else { x }
}

fn unit_of(call: &Call) -> Result<Unit> {
    call.operand("x")?.value.unit().cloned().ok_or_else(Diagnostic::unknowable)
}

fn of_plain(call: &Call, f: fn(f64) -> f64) -> Result<Value> {
    let size = unit_of(call)?.size();
    map_numbers(call.builtin.name, call.operand("x")?, Unit::PLAIN, |x| f(x * size) + 0.0)
}

fn of_angle(call: &Call, f: fn(f64) -> f64) -> Result<Value> {
    let unit = unit_of(call)?;
    if ![Dimension::ANGLE, Dimension::PLAIN].contains(&unit.dimension()) {
        return Err(Diagnostic::at(
            Code::UnitMismatch,
            call.span_of("x"),
            format!("`{}` needs an angle or a plain number, but this is {}", call.builtin.name, unit.describe()),
        ));
    }
    of_plain(call, f)
}
