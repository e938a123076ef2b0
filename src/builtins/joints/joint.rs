//! Materials, residual stress and joints.

use super::flaw::FLAW_TYPE;
use crate::builtins::accepts::{
    HARDNESS, HOLDS_INTENSITY, INTENSITY, LENGTH, POSITIVE, STRENGTH, STRESS, found, maybe, of, plain,
};
use crate::builtins::cracks::growth::{A_LAW, optional_law};
use crate::builtins::curves::curve::{A_CURVE, StatedCurve, optional_curve};
use crate::builtins::loads::cycle::{CYCLE_TYPE, StatedCycle};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Choices, DefaultValue, Parameter};
use crate::eval::value::{Field, Holds, Object, ObjectType};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::crack::Flaw;
use crate::fatigue::load::Cycle;
use crate::fatigue::{Joint, Length, Loading, Material, Measure, Profile, Residual, Stress};
use crate::units::{Atom, Dimension, Quantity, Unit, exceeds};

pub const ALL: &[&Builtin] = &[&MATERIAL, &JOINT, &RESIDUAL];

static MATERIAL_TYPE: ObjectType = ObjectType::new(
    "material",
    &[Field {
        name: "threshold_floor",
        holds: HOLDS_INTENSITY,
        doc: "As stated, or else its default.",
        get: |object| {
            found(object.input("threshold_floor").unwrap_or(Quantity::from(Material::DEFAULT_THRESHOLD_FLOOR).into()))
        },
    }],
);

static MATERIAL: Builtin = Builtin {
    name: "material",
    summary: "The material of a part. If a method needs a field that is missing, the error names it.",
    parameters: &[
        Parameter::optional("yield", STRENGTH, "The yield or 0.2 % proof stress."),
        Parameter::optional("ultimate", STRENGTH, "The tensile strength."),
        Parameter::optional("modulus", STRENGTH, "Young's modulus, for turning strain into stress."),
        Parameter::optional("poisson", plain(Bound::ZeroToOne), "Poisson's ratio."),
        Parameter::optional("hardness", HARDNESS, "Vickers hardness."),
        Parameter::optional(
            "smooth_limit",
            Accepts::Object(&CYCLE_TYPE),
            "The fatigue limit without a flaw, with its mean or R.",
        ),
        Parameter::optional("threshold", INTENSITY, "The ΔK under which a long crack does not grow, at R = 0."),
        Parameter::optional(
            "threshold_floor",
            Accepts::Number(of(Dimension::INTENSITY, Bound::NotNegative)),
            "The lowest value of the threshold at high R.",
        )
        .default(DefaultValue::Number(Material::DEFAULT_THRESHOLD_FLOOR.0)),
        Parameter::optional("toughness", INTENSITY, "The K at which a crack breaks the part."),
        Parameter::optional("growth", A_LAW, "A crack growth law, or a function `(dk, R) => rate`."),
    ],
    returns: Holds::Object(&MATERIAL_TYPE),
    example: r"
        material s355 { yield: 355 MPa, ultimate: 490 MPa, modulus: 210 GPa }
        assert 500 microstrain * s355.modulus == 105 MPa
    ",
    run: material,
    ..Builtin::BASE
};

fn material(call: &Call) -> Result<Value> {
    let material = Material {
        yield_stress: call.optional("yield")?,
        ultimate: call.optional("ultimate")?,
        hardness: call.optional("hardness")?,
        smooth_limit: smooth_limit(call)?,
        threshold: call.optional("threshold")?,
        threshold_floor: call.optional("threshold_floor")?,
        toughness: call.optional("toughness")?,
        growth: optional_law(call, "growth")?,
    };
    if let (Some(yield_stress), Some(ultimate)) = (material.yield_stress, material.ultimate)
        && exceeds(yield_stress.0, ultimate.0)
    {
        return Err(
            call.invalid("yield", format!("the `yield` of {yield_stress} is above the `ultimate` of {ultimate}"))
        );
    }
    if material.threshold_floor.is_some_and(|floor| exceeds(floor.0, material.threshold.unwrap_or_default().0)) {
        return Err(call.invalid("threshold_floor", "`threshold_floor` needs a `threshold` that is at least as large"));
    }
    if let (Some(threshold), Some(toughness)) = (material.threshold, material.toughness)
        && !exceeds(toughness.0, threshold.0)
    {
        let message = format!(
            "the `threshold` of {threshold} is not under the `toughness` of {toughness}, so no crack could grow"
        );
        let help = "check the units: a threshold of 63 N/mm^1.5 is 2 MPa√m";
        call.runtime.warn(Diagnostic::at(Code::Doubtful, call.span_of("threshold"), message).help(help));
    }
    Ok(Object::value::<Material>(&MATERIAL_TYPE, material))
}

fn smooth_limit(call: &Call) -> Result<Option<Cycle>> {
    let Some(stated) = call.optional_object::<StatedCycle>("smooth_limit")? else { return Ok(None) };
    let cycle = stated.as_stress(call, "smooth_limit")?;
    if cycle.mean.is_none() || cycle.range.0 == 0.0 {
        return Err(call
            .invalid("smooth_limit", "`smooth_limit` needs a size and the mean at which it was measured")
            .help("such as `cycle(amplitude: 400 MPa, R: -1)`"));
    }
    Ok(Some(cycle))
}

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

const LOADINGS: Choices<Loading, 3> = Choices {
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
                doc: "As stated, or else its default.",
                get: |object| found(object.get::<Joint>().kt()),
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
        Parameter::optional("curve", A_CURVE, "Its S-N curve, or a function from R to a curve."),
        Parameter::optional("kt", POSITIVE, "The stress concentration factor.")
            .default(DefaultValue::Number(Joint::DEFAULT_KT)),
        Parameter::optional("residual", Accepts::Object(&RESIDUAL_TYPE), ""),
        Parameter::optional("flaw", Accepts::Object(&FLAW_TYPE), ""),
        Parameter::optional(
            "thickness",
            LENGTH,
            "The plate thickness. If it is left out, the body is much larger than any flaw and the curve has no \
             thickness correction.",
        ),
        Parameter::optional("width", LENGTH, "The whole width of the plate."),
        Parameter::optional(
            "overload",
            STRESS,
            "A nominal stress that was applied once before service. `crack_arrest` gives credit for it if the load \
             stays between zero and this stress.",
        ),
        Parameter::optional("loading", Accepts::Choice(&LOADINGS.words), "In torsion the load is a shear stress.")
            .default(DefaultValue::WordFor(|| LOADINGS.word_for(Loading::default()))),
    ],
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
    let joint = Joint {
        material: call.optional_object::<Material>("material")?.map(|material| (*material).clone()).unwrap_or_default(),
        curve: optional_curve(call, "curve")?.map(|stated| stated.curve),
        stated_kt: call.optional("kt")?,
        residual: call.optional_object::<Residual>("residual")?.map(|residual| (*residual).clone()),
        flaw: call.optional_object::<Flaw>("flaw")?.map(|flaw| *flaw),
        thickness: call.optional("thickness")?,
        width: call.optional("width")?,
        overload: call.optional("overload")?,
        stated_loading: call.optional_choice("loading", &LOADINGS)?,
    };
    call.lift(joint.check_flaw_fits())?;
    if exceeds(1.0, joint.kt()) {
        call.runtime.warn(
            Diagnostic::at(Code::Doubtful, call.span_of("kt"), "a `kt` under 1 lowers the stress")
                .help("if it is a factor on the strength, `kt` is its inverse"),
        );
    }
    Ok(Object::value::<Joint>(&JOINT_TYPE, joint))
}

fn input_of(object: &Value, name: &str) -> Option<Value> {
    if let Value::Object(object) = object { object.input(name) } else { None }
}

/// The unit in which a joint's stresses are shown: that of its curve, or else of its material.
pub fn curve_unit(joint: &Value) -> Unit {
    let stated =
        if let Some(Value::Object(curve)) = input_of(joint, "curve") { curve.downcast::<StatedCurve>() } else { None };
    let of_material = || {
        ["yield", "ultimate"]
            .into_iter()
            .find_map(|name| input_of(&input_of(joint, "material")?, name)?.unit().cloned())
    };
    stated.map(|stated| stated.unit.clone()).or_else(of_material).unwrap_or(Stress::unit())
}

/// The unit in which a joint's crack sizes are shown: inches if its flaw or thickness is in them, or else millimetres.
pub fn length_unit(joint: &Value) -> Unit {
    let of_flaw =
        ["depth", "half_length", "sqrt_area"].into_iter().find_map(|name| input_of(&input_of(joint, "flaw")?, name));
    let is_imperial =
        of_flaw.or_else(|| input_of(joint, "thickness")).is_some_and(|size| size.unit().is_some_and(Unit::is_imperial));
    if is_imperial { Atom::Inch } else { Atom::Millimetre }.into()
}
