//! Residual stress and joints.

use super::flaw::{FLAW_TYPE, StatedFlaw};
use super::material::{MATERIAL_TYPE, strength_unit};
use super::notch::NOTCH_TYPE;
use crate::builtins::accepts::{LENGTH, POSITIVE, STRESS, found, maybe, of};
use crate::builtins::curves::curve::{A_CURVE, StatedCurve, optional_curve};
use crate::builtins::curves::curve_fields::CURVE_TYPE;
use crate::builtins::curves::strain::STRAIN_CURVE_TYPE;
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Choices, DefaultValue, Parameter};
use crate::eval::value::{Field, Holds, Object, ObjectType};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::curve::Curve;
use crate::fatigue::{Joint, Length, Loading, Material, Measure, Notch, Profile, ProfileUse, Residual, Stress};
use crate::units::{Atom, Dimension, Unit, exceeds};

pub const ALL: &[&Builtin] = &[&JOINT, &RESIDUAL];

static RESIDUAL_TYPE: ObjectType = ObjectType::new(
    "residual",
    &[Field {
        name: "relax",
        holds: Holds::Anything,
        doc: "As stated, or else its default.",
        get: |object| found(matches!(object.get(), Residual::Uniform { relax: true, .. })),
    }],
);

static RESIDUAL: Builtin = Builtin {
    name: "residual",
    summary: "Residual stress: uniform, or a profile over depth. Tension is positive.",
    parameters: &[
        Parameter::required(
            "stress",
            Accepts::NumberOrList(of(Dimension::STRESS, Bound::Finite)),
            "One value, or one for each depth.",
        ),
        Parameter::optional(
            "depth",
            Accepts::Numbers(of(Dimension::LENGTH, Bound::NotNegative)),
            "The depths, from the surface down.",
        ),
        Parameter::optional(
            "relax",
            Accepts::Bool,
            "Lets each cycle lower a uniform tensile stress until that cycle's local maximum is the yield \
             stress, but not below zero. This is right for steel, and not for titanium or aluminium.",
        )
        .default(DefaultValue::Bool(false)),
    ],
    returns: Holds::Object(&RESIDUAL_TYPE),
    details: "A profile is linear between its points, and its first value holds up to the surface. Below the last \
         point, its value holds if it is tensile, and the stress is zero if not.",
    example: r"
        residual peening { depth: [0, 0.2, 0.5] mm, stress: [-600, -500, 0] MPa }
        assert min(peening.stress) == -600 MPa
    ",
    run: |call| {
        let relax = call.get("relax")?;
        let residual = match (call.optional::<Vec<Length>>("depth")?, call.get::<Value>("stress")?.is_list()) {
            (None, false) => Residual::Uniform { stress: call.get("stress")?, relax },
            (Some(_), true) if relax => {
                return Err(call.invalid("relax", "only a uniform residual stress can relax, and this is a profile"));
            }
            (Some(depths), true) => {
                Residual::Profile(call.lift(Profile::new(&depths, &call.get::<Vec<Stress>>("stress")?))?)
            }
            _ => {
                return Err(
                    call.invalid("stress", "a residual stress is one `stress` alone, or lists of `depth` and `stress`")
                );
            }
        };
        Ok(Object::value::<Residual>(&RESIDUAL_TYPE, residual))
    },
    ..Builtin::BASE
};

pub const LOADINGS: Choices<Loading, 3> = Choices {
    words: ["tension", "bending", "torsion"],
    meanings: [Loading::Tension, Loading::Bending, Loading::Torsion],
};

pub static JOINT_TYPE: ObjectType = ObjectType {
    holds_declarations: true,
    ..ObjectType::new(
        "joint",
        &[
            Field {
                name: "kt",
                holds: Holds::PLAIN,
                doc: "As stated, or that of the `notch` for the joint's `loading`, or else its default.",
                get: |object| found(object.get::<Joint>().kt()),
            },
            Field {
                name: "kf",
                holds: Holds::PLAIN,
                doc: "The factor that acts on the curve: Neuber's Kf for a `notch` on a `shigley` curve, or else `kt`.",
                get: |object| found(object.get::<Joint>().factor_on_curve().value),
            },
            Field {
                name: "curve",
                holds: Holds::Anything,
                doc: "As stated. A curve from strength has the joint's loading, diameter and notch in it.",
                get: |object| maybe(curve_in_use(object, "curve", object.get::<Joint>().curve.as_ref())),
            },
            Field {
                name: "shear_curve",
                holds: Holds::Anything,
                doc: "As `curve`.",
                get: |object| maybe(curve_in_use(object, "shear_curve", object.get::<Joint>().shear_curve.as_ref())),
            },
            Field {
                name: "loading",
                holds: Holds::Anything,
                doc: "As stated, or else its default.",
                get: |object| found(LOADINGS.word_for(object.get::<Joint>().loading())),
            },
            Field {
                name: "material",
                holds: Holds::Object(&MATERIAL_TYPE),
                doc: "As stated.",
                get: |object| maybe(object.input("material")),
            },
        ],
    )
};

static JOINT: Builtin = Builtin {
    name: "joint",
    summary: "Any place that is assessed, welded or not.",
    parameters: &[
        Parameter::optional("material", Accepts::Object(&MATERIAL_TYPE), ""),
        Parameter::optional(
            "curve",
            Accepts::Either(&[Accepts::Object(&CURVE_TYPE), Accepts::Object(&STRAIN_CURVE_TYPE), Accepts::Function]),
            "Its S-N curve, its strain curve, or a function from R to an S-N curve.",
        ),
        Parameter::optional("shear_curve", A_CURVE, "Its curve for the `shear` load of an assessment."),
        Parameter::optional("kt", POSITIVE, "The stress concentration factor.")
            .default(DefaultValue::Number(Joint::DEFAULT_KT)),
        Parameter::optional("notch", Accepts::Object(&NOTCH_TYPE), "A notch, from which `kt` follows."),
        Parameter::optional("residual", Accepts::Object(&RESIDUAL_TYPE), ""),
        Parameter::optional("flaw", Accepts::Object(&FLAW_TYPE), ""),
        Parameter::optional(
            "thickness",
            LENGTH,
            "The plate thickness. If it is left out, the body is much larger than any flaw and the curve has no \
             thickness correction.",
        ),
        Parameter::optional("width", LENGTH, "The whole width of the plate."),
        Parameter::optional("diameter", LENGTH, "The diameter of a round bar."),
        Parameter::optional(
            "hole",
            LENGTH,
            "The diameter of an open hole in the middle of the plate, from which the flaw starts. The load is then the \
             stress on the gross section.",
        ),
        Parameter::optional(
            "attachment",
            Accepts::Number(of(Dimension::LENGTH, Bound::NotNegative)),
            "The length of a welded attachment over both toes, for a flaw at its toe. `0 mm` says that there is no \
             toe, or that `kt` covers it.",
        ),
        Parameter::optional(
            "overload",
            STRESS,
            "A nominal stress that was applied once before service. `crack_arrest` gives credit for it if the load \
             stays between zero and this stress.",
        ),
        Parameter::optional("loading", Accepts::Choice(&LOADINGS.words), "In torsion the load is a shear stress.")
            .default(DefaultValue::WordFor(|| LOADINGS.word_for(Loading::default()))),
        Parameter::optional(
            "by_depth",
            Accepts::Bool,
            "Checks every depth of a residual profile with its own stress, where otherwise the most tensile value \
             counts. In bending and torsion the load falls to zero at half the `thickness` or diameter.",
        )
        .default(DefaultValue::Bool(false)),
    ],
    mutually_exclusive: &[&["kt", "notch"]],
    returns: Holds::Object(&JOINT_TYPE),
    details: "The local stress is kt × nominal + residual.",
    example: r"
        joint toe { curve: en1993(80), thickness: 20 mm }
        assert (toe with { kt: 1.2 }).kt == 1.2
    ",
    run: joint,
    ..Builtin::BASE
};

fn joint(call: &Call) -> Result<Value> {
    if call.has("hole") && call.has("notch") {
        return Err(call.invalid("hole", "a joint cannot have both a `hole` and a `notch`").help(
            "`hole` is for a crack that starts there, under the gross stress; `notch` gives a `kt` on the net section",
        ));
    }
    let flaw = call.optional_object::<StatedFlaw>("flaw")?;
    let strain_curve = call.optional_object("curve")?;
    let curve = if strain_curve.is_some() { None } else { optional_curve(call, "curve")? };
    let joint = Joint {
        material: call.optional_object::<Material>("material")?.map(|material| (*material).clone()).unwrap_or_default(),
        curve: curve.map(|stated| stated.curve),
        strain_curve,
        shear_curve: optional_curve(call, "shear_curve")?.map(|stated| stated.curve),
        stated_kt: call.optional("kt")?,
        notch: call.optional_object::<Notch>("notch")?.map(|notch| *notch),
        residual: call.optional_object::<Residual>("residual")?.map(|residual| (*residual).clone()),
        flaw: flaw.as_ref().map(|stated| stated.flaw),
        own_shape_factor: flaw.and_then(|stated| stated.shape_factor.clone()),
        thickness: call.optional("thickness")?,
        width: call.optional("width")?,
        diameter: call.optional("diameter")?,
        hole: call.optional("hole")?,
        attachment: call.optional("attachment")?,
        overload: call.optional("overload")?,
        stated_loading: call.optional_choice("loading", &LOADINGS)?,
        profile_use: if call.get("by_depth")? { ProfileUse::ByDepth } else { ProfileUse::MostTensile },
    };
    let joint = call.lift(joint.completed())?;
    if exceeds(1.0, joint.kt()) {
        call.runtime.warn(
            Diagnostic::at(Code::Doubtful, call.span_of("kt"), "a `kt` under 1 lowers the stress")
                .help("if it is a factor on the strength, `kt` is its inverse"),
        );
    }
    Ok(Object::value::<Joint>(&JOINT_TYPE, joint))
}

fn curve_in_use(joint: &Object, name: &str, in_use: Option<&Curve>) -> Option<Value> {
    let stated = joint.input(name)?;
    let Some(curve) = in_use.and_then(Curve::fixed).filter(|curve| curve.for_part.is_some()) else {
        return Some(stated);
    };
    let Value::Object(stated) = stated else { return None };
    let unit = stated.downcast::<StatedCurve>()?.unit.clone();
    Some(stated.holding(StatedCurve { curve: Curve::Fixed(curve.clone()), unit }))
}

fn input_of(object: &Value, name: &str) -> Option<Value> {
    if let Value::Object(object) = object { object.input(name) } else { None }
}

/// The unit in which a joint's stresses are shown: that of its curve, or else of its material.
pub fn curve_unit(joint: &Value) -> Unit {
    let stated =
        if let Some(Value::Object(curve)) = input_of(joint, "curve") { curve.downcast::<StatedCurve>() } else { None };
    let of_material = || strength_unit(&input_of(joint, "material")?);
    stated.map(|stated| stated.unit.clone()).or_else(of_material).unwrap_or(Stress::unit())
}

/// The unit in which a joint's crack sizes are shown: inches if its flaw or thickness is in them, or else millimetres.
pub fn length_unit(joint: &Value) -> Unit {
    let of_flaw = ["depth", "half_length", "length", "half_height", "sqrt_area"]
        .into_iter()
        .find_map(|name| input_of(&input_of(joint, "flaw")?, name));
    let is_imperial =
        of_flaw.or_else(|| input_of(joint, "thickness")).is_some_and(|size| size.unit().is_some_and(Unit::is_imperial));
    if is_imperial { Atom::Inch } else { Atom::Millimetre }.into()
}
