//! Mathematical functions, which work item by item on a list.

use super::accepts::{any, of};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Form, Parameter};
use crate::eval::operate::map_lazily;
use crate::eval::value::{Holds, Numbers};
use crate::eval::{At, Code, Diagnostic, Result, Value};
use crate::units::{Atom, Dimension, Exponent, Quantity, Unit, nearly_equal};

pub const ALL: &[&Builtin] = &[
    &PI, &SQRT, &ABS, &EXP, &LN, &LOG10, &SIN, &COS, &TAN, &ASIN, &ACOS, &ATAN, &ATAN2, &GAMMA, &ROUND, &FLOOR, &CEIL,
];

const ANY: &[Parameter] = &[Parameter::positional("x", Accepts::NumberOrList(any(Bound::None)), "")];
const PLAIN: &[Parameter] = &[Parameter::positional("x", Accepts::NumberOrList(of(Dimension::PLAIN, Bound::None)), "")];
const ANGLE: &[Parameter] =
    &[Parameter::positional("x", Accepts::NumberOrList(any(Bound::None)), "An angle, or a plain number of radians.")];

const ROUNDED: &[Parameter] = &[
    Parameter::positional("x", Accepts::NumberOrList(any(Bound::None)), ""),
    Parameter::optional(
        "to",
        Accepts::Number(any(Bound::Positive)),
        "The step of which the result is a multiple. It is needed if x has a dimension.",
    ),
];

const ANGLE_RESULT: Builtin = Builtin { returns: Holds::Quantity(|| Atom::Radian.into()), ..Builtin::BASE };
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

static ASIN: Builtin = Builtin {
    name: "asin",
    summary: "The angle with this sine, in rad.",
    parameters: PLAIN,
    example: r"
        assert asin(0.5) == 30 deg
    ",
    run: |call| to_angle(call, |x| within_one(x).asin()),
    ..ANGLE_RESULT
};

static ACOS: Builtin = Builtin {
    name: "acos",
    summary: "The angle with this cosine, in rad.",
    parameters: PLAIN,
    example: r"
        assert acos(0.5) == 60 deg
    ",
    run: |call| to_angle(call, |x| within_one(x).acos()),
    ..ANGLE_RESULT
};

static ATAN: Builtin = Builtin {
    name: "atan",
    summary: "The angle with this tangent, in rad.",
    parameters: PLAIN,
    example: r"
        assert atan(1) == 45 deg
    ",
    run: |call| to_angle(call, f64::atan),
    ..ANGLE_RESULT
};

static ATAN2: Builtin = Builtin {
    name: "atan2",
    summary: "The angle from the x axis to the point (x, y), in rad from −π to π.",
    parameters: &[
        Parameter::positional("y", Accepts::NumberOrList(any(Bound::None)), ""),
        Parameter::positional("x", Accepts::NumberOrList(any(Bound::None)), "It has the dimension of y."),
    ],
    example: r"
        assert atan2(10 mm, -1 cm) == 135 deg
    ",
    run: atan2,
    ..ANGLE_RESULT
};

static GAMMA: Builtin = Builtin {
    name: "gamma",
    summary: "The gamma function, which gives the moments of a Weibull distribution.",
    parameters: PLAIN,
    example: r"
        assert gamma(5) == 24 and gamma(0.5) == sqrt(pi)
    ",
    run: |call| of_plain(call, gamma),
    ..PLAIN_RESULT
};

static ROUND: Builtin = Builtin {
    name: "round",
    summary: "The nearest whole number, or multiple of a step. A half is rounded away from zero.",
    parameters: ROUNDED,
    example: r"
        assert round(2.5) == 3 and round(12.3 mm, to: 0.5 mm) == 12.5 mm
    ",
    run: |call| in_steps(call, |x| (snapped(2.0 * x) / 2.0).round()),
    ..Builtin::BASE
};

static FLOOR: Builtin = Builtin {
    name: "floor",
    summary: "The whole number, or multiple of a step, at or below x.",
    parameters: ROUNDED,
    example: r"
        assert floor(0.3 / 0.1) == 3 and floor(-1.5) == -2
    ",
    run: |call| in_steps(call, |x| snapped(x).floor()),
    ..Builtin::BASE
};

static CEIL: Builtin = Builtin {
    name: "ceil",
    summary: "The whole number, or multiple of a step, at or above x.",
    parameters: ROUNDED,
    example: r"
        assert ceil(1.2) == 2 and ceil(21 mm, to: 5 mm) == 25 mm
    ",
    run: |call| in_steps(call, |x| snapped(x).ceil()),
    ..Builtin::BASE
};

/// `whole` rounds to a whole number. With a step, the result keeps the unit of x.
fn in_steps(call: &Call, whole: fn(f64) -> f64) -> Result<Value> {
    let name = call.builtin.name;
    let x = call.operand("x")?;
    if !call.has("to") {
        return match x.value.unit() {
            None => Ok(Holds::PLAIN.unknown()),
            Some(unit) if unit.dimension() == Dimension::PLAIN => of_plain(call, whole),
            Some(unit) => {
                let message = format!("`x` must be a plain number, but this is {}", unit.describe());
                Err(Diagnostic::at(Code::UnitMismatch, x.span, message)
                    .help(format!("say what to round it to, as in `{name}(…, to: 1 {unit})`")))
            }
        };
    }
    let unit = if x.value.fits_any_unit() { call.get::<Quantity>("to")?.unit } else { unit_of(call)? };
    let step = call.numbers_in("to", &unit, "x")?[0];
    // Dividing by 10 gives exactly 0.3, where multiplying by 0.1 would not.
    let per_one = snapped(1.0 / step);
    if step < 1.0 && per_one.fract() == 0.0 {
        map_lazily(name, x, unit, move |x| whole(x * per_one) / per_one + 0.0)
    } else {
        map_lazily(name, x, unit, move |x| whole(x / step) * step + 0.0)
    }
}

fn to_angle(call: &Call, f: fn(f64) -> f64) -> Result<Value> {
    let size = unit_of(call)?.size();
    map_lazily(call.builtin.name, call.operand("x")?, Atom::Radian.into(), move |x| f(x * size) + 0.0)
}

/// A sine that rounding has pushed just past 1 is still a sine.
fn within_one(x: f64) -> f64 {
    if nearly_equal(x.abs(), 1.0) { x.clamp(-1.0, 1.0) } else { x }
}

fn atan2(call: &Call) -> Result<Value> {
    let leading = if call.get::<Value>("y")?.fits_any_unit() { "x" } else { "y" };
    let unit = call.get::<Value>(leading)?.unit().cloned().unwrap_or_default();
    let ys = call.numbers_in("y", &unit, leading)?;
    let xs = call.numbers_in("x", &unit, leading)?;
    // A single value goes with every item. Adding zero keeps a -0 from turning the angle by half a circle.
    let angle = |index: usize| (ys[index % ys.len()] + 0.0).atan2(xs[index % xs.len()] + 0.0);
    Ok(match call.common_length(&["y", "x"])? {
        Some(len) => Numbers::collect((0..len).map(angle), Atom::Radian.into()).into(),
        None => Quantity::new(angle(0), Atom::Radian).into(),
    })
}

/// It has no value at zero or at a negative whole number.
fn gamma(x: f64) -> f64 {
    use statrs::function::{factorial, gamma};
    match x.fract() {
        _ if x > 171.7 => f64::INFINITY,
        0.0 if x <= 0.0 => f64::NAN,
        0.0 => factorial::factorial(x as u64 - 1),
        // The direct formula overflows on its way to a result that does not.
        _ if x > 160.0 => gamma::ln_gamma(x).exp(),
        _ => gamma::gamma(x),
    }
}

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
