//! Materials.

use crate::builtins::accepts::{HARDNESS, HOLDS_INTENSITY, INTENSITY, STRENGTH, found, of, plain};
use crate::builtins::cracks::laws::{A_LAW, optional_law};
use crate::builtins::loads::cycle::{CYCLE_TYPE, StatedCycle};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Choices, DefaultValue, Parameter};
use crate::eval::value::{Field, Holds, Object, ObjectType};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::load::Cycle;
use crate::fatigue::{Family, Intensity, Material};
use crate::units::{Dimension, Quantity, Unit, exceeds};

pub const ALL: &[&Builtin] = &[&MATERIAL];

const FAMILIES: Choices<Family, 10> = Choices {
    words: [
        "steel",
        "case_hardening_steel",
        "stainless_steel",
        "cast_steel",
        "nodular_iron",
        "malleable_iron",
        "grey_iron",
        "wrought_aluminium",
        "cast_aluminium",
        "titanium",
    ],
    meanings: [
        Family::Steel,
        Family::CaseHardeningSteel,
        Family::StainlessSteel,
        Family::CastSteel,
        Family::NodularIron,
        Family::MalleableIron,
        Family::GreyIron,
        Family::WroughtAluminium,
        Family::CastAluminium,
        Family::Titanium,
    ],
};

pub static MATERIAL_TYPE: ObjectType = ObjectType::new(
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
        Parameter::optional(
            "family",
            Accepts::Choice(&FAMILIES.words),
            "The kind of metal, for curves that are estimated from its strength.",
        ),
        Parameter::optional("yield", STRENGTH, "The yield or 0.2 % proof stress."),
        Parameter::optional("ultimate", STRENGTH, "The tensile strength."),
        Parameter::optional(
            "modulus",
            STRENGTH,
            "Young's modulus, for turning strain into stress, and for `strain_curve` and `fracture_diagram`.",
        ),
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
        family: call.optional_choice("family", &FAMILIES)?,
        yield_stress: call.optional("yield")?,
        ultimate: call.optional("ultimate")?,
        modulus: call.optional("modulus")?,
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
    if let Some(message) = doubtful_threshold(&material) {
        let help = "check the units: a threshold of 63 N/mm^1.5 is 2 MPa√m";
        call.runtime.warn(Diagnostic::at(Code::Doubtful, call.span_of("threshold"), message).help(help));
    }
    Ok(Object::value::<Material>(&MATERIAL_TYPE, material))
}

fn doubtful_threshold(material: &Material) -> Option<String> {
    const HIGHEST: Intensity = Intensity(25.0);
    let threshold = material.threshold?;
    match material.toughness {
        Some(toughness) if !exceeds(toughness.0, threshold.0) => Some(format!(
            "the `threshold` of {threshold} is not under the `toughness` of {toughness}, so no crack could grow"
        )),
        _ => (threshold > HIGHEST).then(|| format!("a `threshold` of {threshold} is higher than that of any metal")),
    }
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

/// The unit in which a material's strengths are stated.
pub fn strength_unit(material: &Value) -> Option<Unit> {
    let Value::Object(material) = material else { return None };
    ["yield", "ultimate"].into_iter().find_map(|name| material.input(name)?.unit().cloned())
}
