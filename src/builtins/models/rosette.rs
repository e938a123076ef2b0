//! The `rosette` builtin.

use super::tensor::{StatedTensor, TENSOR_TYPE, scaled_by_argument, sum};
use crate::builtins::accepts::of;
use crate::builtins::joints::material::MATERIAL_TYPE;
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, FromValue, Parameter};
use crate::eval::value::Holds;
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::tensor::{Elasticity, rosette_cases};
use crate::fatigue::{Error, Measure, Stress};
use crate::units::{Dimension, Unit, show_rounded};

const GAUGES: [&str; 3] = ["a", "b", "c"];
const STRAIN: Accepts = Accepts::NumberOrList(of(Dimension::PLAIN, Bound::Finite));
/// No metal is elastic at such a strain.
const MOST_STRAIN: f64 = 0.05;

pub static ROSETTE: Builtin = Builtin {
    name: "rosette",
    summary: "The tensor of plane stress from the strains of three gauges.",
    parameters: &[
        Parameter::positional("a", STRAIN, "The strain of the first gauge: a value or a history."),
        Parameter::positional("b", STRAIN, ""),
        Parameter::positional("c", STRAIN, ""),
        Parameter::required(
            "angles",
            Accepts::Numbers(of(Dimension::ANGLE, Bound::Finite)),
            "The angle of each gauge from x towards y, such as `[0, 45, 90] deg`.",
        ),
        Parameter::required("material", Accepts::Object(&MATERIAL_TYPE), "It needs `modulus` and `poisson`."),
    ],
    returns: Holds::Object(&TENSOR_TYPE),
    details: "The material is taken as elastic and isotropic, and the gauges as having no transverse sensitivity.",
    example: r"
        material steel { modulus: 210 GPa, poisson: 0.3 }
        let stress = rosette(0.0006, 0.0004, -0.0001, angles: [0, 45, 90] deg, material: steel)
        assert stress.xx == 131.54 MPa within 0.01 MPa
    ",
    run: rosette,
    ..Builtin::BASE
};

fn of_material<T: FromValue>(call: &Call, field: &'static str, example: &'static str) -> Result<T> {
    let stated = if let Value::Object(material) = call.get("material")? { material.input(field) } else { None };
    let missing = Error::Missing { declaration: "material", field, example, needed_for: "`rosette`".to_owned() };
    T::from_value(&call.lift(stated.ok_or(missing))?)?.ok_or_else(Diagnostic::unknowable)
}

fn rosette(call: &Call) -> Result<Value> {
    let elasticity =
        Elasticity { modulus: of_material(call, "modulus", "210 GPa")?, poisson: of_material(call, "poisson", "0.3")? };
    if elasticity.poisson > 0.5 {
        return Err(call.invalid("material", "the material's `poisson` is over 0.5, which no elastic solid has"));
    }
    let usage = "write `angles: [0, 45, 90] deg`";
    let angles = <[f64; 3]>::try_from(call.get::<Vec<f64>>("angles")?)
        .map_err(|_| call.invalid("angles", "a rosette has three `angles`, one for each gauge").help(usage))?;
    let cases = call.lift(rosette_cases(angles, elasticity))?;
    call.common_length(&GAUGES)?;
    for name in GAUGES {
        let largest = call.numbers_in(name, &Unit::PLAIN, name)?.into_iter().map(f64::abs).fold(0.0, f64::max);
        if largest > MOST_STRAIN {
            let message = format!("this strain reaches {}, which is far beyond elastic", show_rounded(largest, 3));
            let warning = Diagnostic::at(Code::Doubtful, call.span_of(name), message);
            call.runtime.warn(warning.help("if the numbers are in microstrain, multiply them by `1 microstrain`"));
        }
    }
    let terms = GAUGES.into_iter().zip(cases).map(|(name, case)| scaled_by_argument(call, name, case, &Unit::PLAIN));
    let gauges = GAUGES.into_iter().filter_map(|name| Some(&call.argument(name)?.value));
    Ok(StatedTensor::value(sum(call, terms)?.expect("there are three gauges"), Stress::unit(), gauges))
}
