//! Curves for machined parts, estimated from the tensile strength.

use super::curve::{SHEAR, StatedCurve};
use super::curve_fields::CURVE_TYPE;
use crate::builtins::accepts::{LENGTH, POSITIVE, of, plain};
use crate::builtins::joints::joint::LOADINGS;
use crate::builtins::joints::material::{MATERIAL_TYPE, strength_unit};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Choices, DefaultValue, Parameter};
use crate::eval::value::Holds;
use crate::eval::{Result, Value};
use crate::fatigue::curve::SnCurve;
use crate::fatigue::from_strength::fkm::{DEFAULT_TREATMENT, Fkm};
use crate::fatigue::from_strength::shigley::{Edition, Finish, Shigley};
use crate::fatigue::{self, Material, Measure, StaticStrength, Stress, sources};
use crate::units::Dimension;

pub const ALL: &[&Builtin] = &[&SHIGLEY, &FKM_CURVE];

const MATERIAL: Parameter =
    Parameter::positional("material", Accepts::Object(&MATERIAL_TYPE), "It needs `family` and `ultimate`.");
const FINISHES: Choices<Finish, 4> = Choices {
    words: ["ground", "machined", "hot_rolled", "forged"],
    meanings: [Finish::Ground, Finish::Machined, Finish::HotRolled, Finish::Forged],
};

fn static_strength(call: &Call) -> Result<StaticStrength> {
    call.lift(call.object::<Material>("material")?.need_static_strength(&format!("`{}`", call.builtin.name)))
}

fn in_unit_of_material(call: &Call, curve: fatigue::Result<SnCurve>) -> Result<Value> {
    Ok(StatedCurve::fixed(call.lift(curve)?, strength_unit(&call.get("material")?).unwrap_or(Stress::unit())))
}

static SHIGLEY: Builtin = Builtin {
    name: "shigley",
    summary: "The curve of a wrought steel part by Marin's factors, at R = −1 and with Goodman's rule.",
    parameters: &[
        MATERIAL,
        Parameter::required("finish", Accepts::Choice(&FINISHES.words), "\"machined\" also covers cold-drawn bar."),
        Parameter::optional(
            "survival",
            plain(Bound::ZeroToOne),
            "The share of parts that reach the limit. Without it, this is a mean curve (scope `mean_curve`).",
        ),
        Parameter::optional("diameter", LENGTH, "For the size factor, which bending and torsion need.")
            .default_rule("that of the joint, or of its shoulder or groove"),
        Parameter::optional("loading", Accepts::Choice(&LOADINGS.words), "In torsion it is a curve for shear stress.")
            .default_rule("that of the joint, or else \"tension\""),
        Parameter::optional("edition", POSITIVE, "The edition of the book: 9, 10 or 11.")
            .default(DefaultValue::Number(Edition::DEFAULT_NUMBER)),
    ],
    returns: Holds::Object(&CURVE_TYPE),
    details: "It holds from 1e3 cycles, and has its limit at 1e6. The joint's `notch` acts through Neuber's Kf. Read \
        the curve as a joint uses it from that joint's `curve`.",
    source: sources::SHIGLEY,
    example: r#"
        material bar { family: "steel", ultimate: 1020 MPa }
        let ground = shigley(bar, finish: "ground", diameter: 10 mm, loading: "bending")
        assert ground.limit_amplitude == 429 MPa within 0.1 %
    "#,
    run: |call| {
        let shigley = Shigley {
            strength: static_strength(call)?,
            finish: call.choice("finish", &FINISHES)?,
            survival: call.optional("survival")?,
            diameter: call.optional("diameter")?,
            loading: call.optional_choice("loading", &LOADINGS)?,
            edition: call.lift(Edition::numbered(call.get("edition")?))?,
        };
        in_unit_of_material(call, shigley.curve())
    },
    ..Builtin::BASE
};

static FKM_CURVE: Builtin = Builtin {
    name: "fkm_curve",
    summary: "The curve of a part for local stresses by the FKM guideline, at R = −1 and with its mean stress rule.",
    parameters: &[
        MATERIAL,
        Parameter::required("roughness", LENGTH, "Rz, which is several times Ra. A turned surface has about 25 µm."),
        Parameter::optional(
            "gradient",
            Accepts::Number(of(Dimension::PER_LENGTH, Bound::NotNegative)),
            "The relative stress gradient, such as `0.9 / 1 mm`.",
        )
        .default_rule("that of the joint's `notch`, or else zero"),
        Parameter::optional("treatment", POSITIVE, "The factor K_V for a hardened, rolled or peened surface.")
            .default(DefaultValue::Number(DEFAULT_TREATMENT)),
        SHEAR,
    ],
    returns: Holds::Object(&CURVE_TYPE),
    details: "The guideline needs a safety factor, so a verdict with no `gamma_m` is out of scope (`partial_factor`). \
        Aluminium and stainless steel have no fatigue limit. The `ultimate` must be that of the part, after any \
        effect of its size.",
    source: sources::FKM,
    example: r#"
        material bar { family: "steel", ultimate: 473 MPa }
        assert fkm_curve(bar, roughness: 25 um, gradient: 0.172 / 1 mm).limit_amplitude == 217 MPa within 0.2 %
    "#,
    run: |call| {
        let fkm = Fkm {
            strength: static_strength(call)?,
            roughness: call.get("roughness")?,
            gradient: call.optional("gradient")?,
            treatment: call.get("treatment")?,
            component: call.get("shear")?,
        };
        in_unit_of_material(call, fkm.curve())
    },
    ..Builtin::BASE
};
