//! The curves of the design codes.

use super::curve::{REFERENCE_THICKNESS, SHEAR, StatedCurve, THICKNESS_EXPONENT};
use super::curve_fields::CURVE_TYPE;
use crate::builtins::accepts::{POSITIVE, plain};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Choices, DefaultValue, Parameter};
use crate::eval::value::Holds;
use crate::eval::{Result, Value};
use crate::fatigue;
use crate::fatigue::codes::dnv::Environment;
use crate::fatigue::codes::iiw::Metal;
use crate::fatigue::codes::{aashto, bs7608, dnv, en1993, iiw, jssc};
use crate::fatigue::curve::SnCurve;
use crate::units::Atom;

pub const ALL: &[&Builtin] = &[&EN1993, &IIW, &DNV, &JSSC, &BS7608, &AASHTO];

const CODE: Builtin = Builtin { returns: Holds::Object(&CURVE_TYPE), ..Builtin::BASE };

/// Appends the caution that applies to every design code.
macro_rules! details {
    ($text:literal) => {
        concat!($text, " The standard was not read directly: check the edition that your contract names.")
    };
}

const METALS: Choices<Metal, 2> = Choices { words: ["steel", "aluminium"], meanings: [Metal::Steel, Metal::Aluminium] };
const ENVIRONMENTS: Choices<Environment, 3> = Choices {
    words: ["air", "cathodic", "corrosive"],
    meanings: [Environment::Air, Environment::Cathodic, Environment::Corrosive],
};

fn finish(call: &Call, curve: fatigue::Result<SnCurve>, unit: Atom) -> Result<Value> {
    let mut curve = call.lift(curve)?;
    curve.set_thickness_correction(call.optional("thickness_exponent")?, call.optional("reference_thickness")?);
    Ok(StatedCurve::fixed(curve, unit.into()))
}

const fn edition(doc: &'static str, default: u16) -> Parameter {
    Parameter::optional("edition", plain(Bound::Whole), doc).default(DefaultValue::Number(default as f64))
}

static EN1993: Builtin = Builtin {
    name: "en1993",
    summary: "A detail category of Eurocode 3.",
    parameters: &[
        Parameter::positional(
            "category",
            POSITIVE,
            "160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40 or 36; in shear, 100 or 80.",
        ),
        edition("2005, or 2025 for its curve for welds.", en1993::DEFAULT_YEAR),
        SHEAR,
        THICKNESS_EXPONENT,
        REFERENCE_THICKNESS,
    ],
    details: details!(
        "The slope is 3 down to the limit at 5e6 cycles, and then 5 down to the cut-off at 1e8. In shear it \
         is 5 down to 1e8. A local range over 1.5 fy is out of scope (`low_cycle`). A joint over 25 mm thick \
         needs a `thickness_exponent` (scope `thickness`), which is 0.2 for transverse butt welds. Public \
         sources agree on all of these. In the edition of 2025, a weld under category 71 has its limit at 1e7 \
         cycles; that is from one source."
    ),
    source: en1993::EDITION,
    example: r"
        assert en1993(71).limit_range == 52.31 MPa within 0.01 MPa
    ",
    run: |call| {
        finish(
            call,
            en1993::curve(call.get("category")?, call.get("shear")?, call.optional("edition")?),
            Atom::Megapascal,
        )
    },
    ..CODE
};

static IIW: Builtin = Builtin {
    name: "iiw",
    summary: "A FAT class of the IIW recommendations.",
    parameters: &[
        Parameter::positional(
            "fat",
            POSITIVE,
            "For steel, those of `en1993` and 225; for aluminium, 71, 50, 45, 40, 36, 32, 28, 25, 22, 20, 18, 16, 14 \
             or 12.",
        ),
        Parameter::optional("metal", Accepts::Choice(&METALS.words), "").default(DefaultValue::Word("steel")),
        SHEAR,
        THICKNESS_EXPONENT,
        REFERENCE_THICKNESS,
    ],
    details: details!(
        "The slope is 3 down to the knee at 1e7 cycles, and the allowable Miner sum is 0.5 under variable \
         amplitude. Two public sources agree on these and on the steel classes. One source gives slope 2m − 1 \
         under the knee, slope 5 for parent metal (FAT 160, aluminium 71), slope 5 and a knee at 1e8 in \
         shear, and the aluminium classes. Up to FAT 125, a nominal range over 1.5 fy or a load that fails \
         the parent metal is out of scope (`low_cycle`); these two bounds are UNCONFIRMED. A joint over 25 mm \
         thick needs a `thickness_exponent`, 0.1 to 0.3 by its type (scope `thickness`)."
    ),
    source: iiw::EDITION,
    example: r"
        assert iiw(90).limit_range == 52.63 MPa within 0.01 MPa
    ",
    run: |call| {
        finish(call, iiw::curve(call.get("fat")?, call.choice("metal", &METALS)?, call.get("shear")?), Atom::Megapascal)
    },
    ..CODE
};

static DNV: Builtin = Builtin {
    name: "dnv",
    summary: "A class of DNV-RP-C203, for offshore steel.",
    parameters: &[
        Parameter::positional("class", Accepts::Text, "B1, B2, C, C1, C2, D, E, F, F1, F3, G, W1, W2, W3 or T."),
        Parameter::optional(
            "environment",
            Accepts::Choice(&ENVIRONMENTS.words),
            "In air, in seawater with cathodic protection, or in free corrosion.",
        )
        .default(DefaultValue::WordFor(|| ENVIRONMENTS.word_for(Environment::DEFAULT))),
        edition("2016, 2019 or 2024.", dnv::DEFAULT_YEAR),
        THICKNESS_EXPONENT.default_rule("that of the class"),
        REFERENCE_THICKNESS,
    ],
    details: details!(
        "The knee is at 1e7 cycles in air and 1e6 with cathodic protection. Then slope 5 holds, for constant \
         amplitude too. Free corrosion has slope 3 throughout. Two public sources agree on the curves and \
         their thickness exponents. The reference thickness of the T curve is 16 mm. The edition of 2024 \
         revises classes B1 to C2, mostly from one source."
    ),
    source: dnv::EDITION,
    example: r#"
        assert range_at(dnv("D"), 1e7) == 52.63 MPa within 0.05 %
    "#,
    run: |call| {
        finish(
            call,
            dnv::curve(
                &call.get::<String>("class")?,
                call.optional_choice("environment", &ENVIRONMENTS)?,
                call.optional("edition")?,
            ),
            Atom::Megapascal,
        )
    },
    ..CODE
};

static JSSC: Builtin = Builtin {
    name: "jssc",
    summary: "A class of the Japanese Society of Steel Construction.",
    parameters: &[Parameter::positional("class", Accepts::Text, "A to H."), THICKNESS_EXPONENT, REFERENCE_THICKNESS],
    details: details!(
        "Slope 3 throughout, with a constant-amplitude limit and a variable-amplitude cut-off. Class E's 80 and 62 MPa \
         are in one source; every other constant is UNCONFIRMED. A joint over 25 mm thick needs a `thickness_exponent` \
         (scope `thickness`)."
    ),
    source: jssc::EDITION,
    example: r#"
        assert jssc("E").limit_range == 62 MPa
    "#,
    run: |call| finish(call, jssc::curve(&call.get::<String>("class")?), Atom::Megapascal),
    ..CODE
};

static BS7608: Builtin = Builtin {
    name: "bs7608",
    summary: "The design curve of a class of BS 7608, two standard deviations below its mean.",
    parameters: &[
        Parameter::positional("class", Accepts::Text, "B, C, D, E, F, F2, G or G2 (also called W)."),
        edition("1993 or 2014.", bs7608::DEFAULT_YEAR),
        THICKNESS_EXPONENT,
        REFERENCE_THICKNESS,
    ],
    details: details!(
        "The limit is at 1e7 cycles, with slope m + 2 under it. Two public sources agree on the design \
         curves. A joint over 16 mm thick needs a `thickness_exponent` (scope `thickness`). In the edition of \
         2014 that thickness is 25 mm, and under a spectrum the slope changes to 5 at 5e7 cycles. The two \
         thicknesses and that change are each from one source."
    ),
    source: bs7608::EDITION,
    example: r#"
        assert range_at(bs7608("F"), 2e6) == 68.1 MPa within 0.1 %
    "#,
    run: |call| finish(call, bs7608::curve(&call.get::<String>("class")?, call.optional("edition")?), Atom::Megapascal),
    ..CODE
};

static AASHTO: Builtin = Builtin {
    name: "aashto",
    summary: "A detail category of AASHTO LRFD, shown in ksi.",
    parameters: &[
        Parameter::positional("category", Accepts::Text, "A, B, B', C, C', D, E or E'."),
        THICKNESS_EXPONENT,
        REFERENCE_THICKNESS,
    ],
    details: details!(
        "AASHTO has two checks. For infinite life (Fatigue I), use `endurance()` with `gamma_f: 1.75`. For \
         finite life (Fatigue II), use `miner()` with `gamma_f: 0.8`. That check is N = A / S³ with no \
         threshold, and so are `life`, `damage` and `range_at`. Only a load under 0.8 / 1.75 of the threshold \
         does no damage, as it passes Fatigue I. Two public sources agree on the constants."
    ),
    source: aashto::EDITION,
    example: r#"
        assert life(aashto("C"), range: 20 ksi) == 550_000
    "#,
    run: |call| finish(call, aashto::curve(&call.get::<String>("category")?), Atom::Ksi),
    ..CODE
};
