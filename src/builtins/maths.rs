//! Functions of one number, which work item by item on a list.

use super::accepts::{any, of};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Form, Parameter};
use crate::eval::operate::map_lazily;
use crate::eval::value::Holds;
use crate::eval::{At, Code, Diagnostic, Result, Value};
use crate::units::{Dimension, Exponent, Unit, nearly_equal};

pub const ALL: &[&Builtin] = &[&PI, &SQRT, &ABS, &EXP, &LN, &LOG10, &SIN, &COS, &TAN, &ROUND, &FLOOR, &CEIL];

const ANY: &[Parameter] = &[Parameter::positional("x", Accepts::NumberOrList(any(Bound::None)), "")];
const PLAIN: &[Parameter] = &[Parameter::positional("x", Accepts::NumberOrList(of(Dimension::PLAIN, Bound::None)), "")];
const ANGLE: &[Parameter] =
    &[Parameter::positional("x", Accepts::NumberOrList(any(Bound::None)), "An angle, or a plain number of radians.")];

const PLAIN_RESULT: Builtin = Builtin { returns: Holds::PLAIN, ..Builtin::BASE };

static PI: Builtin = Builtin {
    name: "pi",
    form: Form::Constant,
    summary: "The ratio of a circle's circumference to its diameter.",
    example: r"
        assert pi == 3.14159 within 0.00001
    ",
    run: |_| Ok(std::f64::consts::PI.into()),
    ..Builtin::BASE
};

static SQRT: Builtin = Builtin {
    name: "sqrt",
    summary: "The square root of a number and of its unit.",
    parameters: ANY,
    example: r"
        assert sqrt(25 mm^2) == 5 mm
    ",
    run: |call| {
        let root = unit_of(call)?.raised(Exponent::HALF).at(call.span)?;
        map_lazily("sqrt", call.operand("x")?, root.unit, move |x| x.sqrt() * root.factor)
    },
    ..Builtin::BASE
};

static ABS: Builtin = Builtin {
    name: "abs",
    summary: "The absolute value.",
    parameters: ANY,
    example: r"
        assert abs([-3, 4] MPa) == [3, 4] MPa
    ",
    run: |call| map_lazily("abs", call.operand("x")?, unit_of(call)?, f64::abs),
    ..Builtin::BASE
};

static EXP: Builtin = Builtin {
    name: "exp",
    summary: "e to the power of x.",
    parameters: PLAIN,
    example: r"
        assert exp(1) == 2.71828 within 0.00001
    ",
    run: |call| of_plain(call, f64::exp),
    ..PLAIN_RESULT
};

static LN: Builtin = Builtin {
    name: "ln",
    summary: "The natural logarithm.",
    parameters: PLAIN,
    example: r"
        assert ln(exp(2)) == 2
    ",
    run: |call| of_plain(call, f64::ln),
    ..PLAIN_RESULT
};

static LOG10: Builtin = Builtin {
    name: "log10",
    summary: "The logarithm to base 10.",
    parameters: PLAIN,
    example: r"
        assert log10(100 MPa / 1 MPa) == 2
    ",
    run: |call| of_plain(call, f64::log10),
    ..PLAIN_RESULT
};

static SIN: Builtin = Builtin {
    name: "sin",
    summary: "The sine.",
    parameters: ANGLE,
    example: r"
        assert sin(30 deg) == 0.5
    ",
    run: |call| of_angle(call, f64::sin),
    ..PLAIN_RESULT
};

static COS: Builtin = Builtin {
    name: "cos",
    summary: "The cosine.",
    parameters: ANGLE,
    example: r"
        assert cos(pi) == -1
    ",
    run: |call| of_angle(call, f64::cos),
    ..PLAIN_RESULT
};

static TAN: Builtin = Builtin {
    name: "tan",
    summary: "The tangent.",
    parameters: ANGLE,
    example: r"
        assert tan(45 deg) == 1
    ",
    run: |call| of_angle(call, f64::tan),
    ..PLAIN_RESULT
};

static ROUND: Builtin = Builtin {
    name: "round",
    summary: "The nearest whole number. A half is rounded away from zero.",
    parameters: PLAIN,
    example: r"
        assert round(12.5 mm / 1 mm) * 1 mm == 13 mm
    ",
    run: |call| of_plain(call, |x| (snapped(2.0 * x) / 2.0).round()),
    ..PLAIN_RESULT
};

static FLOOR: Builtin = Builtin {
    name: "floor",
    summary: "The whole number at or below x.",
    parameters: PLAIN,
    example: r"
        assert floor(0.3 / 0.1) == 3 and floor(-1.5) == -2
    ",
    run: |call| of_plain(call, |x| snapped(x).floor()),
    ..PLAIN_RESULT
};

static CEIL: Builtin = Builtin {
    name: "ceil",
    summary: "The whole number at or above x.",
    parameters: PLAIN,
    example: r"
        assert ceil(1.2) == 2
    ",
    run: |call| of_plain(call, |x| snapped(x).ceil()),
    ..PLAIN_RESULT
};

/// Removes rounding noise, so that a number that compares equal to a whole number also rounds to it.
fn snapped(x: f64) -> f64 {
    if x.abs() < 1e9 && nearly_equal(x, x.round()) { x.round() } else { x }
}

fn unit_of(call: &Call) -> Result<Unit> {
    call.operand("x")?.value.unit().cloned().ok_or_else(Diagnostic::unknowable)
}

fn of_plain(call: &Call, f: fn(f64) -> f64) -> Result<Value> {
    let size = unit_of(call)?.size();
    map_lazily(call.builtin.name, call.operand("x")?, Unit::PLAIN, move |x| f(x * size) + 0.0)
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
