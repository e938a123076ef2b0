//! Crack growth and its laws.

use crate::builtins::accepts::{HARDNESS, INTENSITY, LENGTH, POSITIVE, maybe, of, plain};
use crate::builtins::verdicts::methods::{METHOD, method_value};
use crate::eval::builtin::{Accepts, AddedField, Bound, Builtin, Call, Choices, DefaultValue, Parameter};
use crate::eval::value::{Field, Holds, Object, ObjectType};
use crate::eval::{Result, Value};
use crate::fatigue::crack::{DEFAULT_TOLERANCE, GrowthLaw, GrowthRate, Medium, ShapeRule};
use crate::fatigue::method::CrackGrowth;
use crate::fatigue::{Hardness, Intensity, Measure, sources};
use crate::units::{Dimension, Quantity};

pub const ALL: &[&Builtin] = &[&CRACK_GROWTH, &PARIS, &BS7910_GROWTH, &SPRING_STEEL_GROWTH];

pub const A_LAW: Accepts = Accepts::Either(&[Accepts::Object(&LAW_TYPE), Accepts::Function]);

struct Constants {
    rate: GrowthRate,
    slope: f64,
}

fn constants(object: &Object) -> Option<Constants> {
    match *object.get() {
        GrowthLaw::Paris { rate, slope, .. } | GrowthLaw::SpringSteel { rate, slope, .. } => {
            Some(Constants { rate, slope })
        }
        GrowthLaw::Supplied(_) => None,
    }
}

static LAW_TYPE: ObjectType = ObjectType::new(
    "growth law",
    &[
        Field {
            name: "m",
            holds: Holds::PLAIN,
            doc: "The exponent.",
            get: |object| maybe(constants(object).map(|law| law.slope)),
        },
        Field {
            name: "rate",
            holds: Holds::Quantity(GrowthRate::unit),
            doc: "The growth in one cycle at `at`, or else at 1 MPa√m.",
            get: |object| maybe(object.input("rate").or(constants(object).map(|law| Quantity::from(law.rate).into()))),
        },
    ],
);

const LAW: Builtin = Builtin { returns: Holds::Object(&LAW_TYPE), ..Builtin::BASE };

fn law_value(law: GrowthLaw) -> Result<Value> {
    Ok(Object::value::<GrowthLaw>(&LAW_TYPE, law))
}

/// Reads an argument that is a growth law or a script's function of ΔK and R.
pub fn optional_law(call: &Call, name: &'static str) -> Result<Option<GrowthLaw>> {
    if !call.optional::<Value>(name)?.is_some_and(|value| value.is_callable()) {
        return Ok(call.optional_object::<GrowthLaw>(name)?.map(|law| (*law).clone()));
    }
    let arguments = |(range, ratio): (Intensity, f64)| vec![Quantity::from(range).into(), ratio.into()];
    Ok(Some(GrowthLaw::Supplied(call.supplied(
        name,
        arguments,
        Accepts::Number(of(Dimension::LENGTH, Bound::NotNegative)),
    )?)))
}

const SHAPES: Choices<ShapeRule, 2> =
    Choices { words: ["free", "fixed"], meanings: [ShapeRule::Free, ShapeRule::Fixed] };

static CRACK_GROWTH: Builtin = Builtin {
    name: "crack_growth",
    summary: "The life of a crack that grows by the material's law. The utilisation is the service divided by the \
        life.",
    parameters: &[
        Parameter::optional(
            "until",
            LENGTH,
            "The depth at which life ends, or the half length of a through crack. It is needed unless the material has \
             a `toughness`.",
        ),
        Parameter::optional(
            "shape",
            Accepts::Choice(&SHAPES.words),
            "Whether depth and length each grow by their own ΔK, or keep their ratio and follow the faster point.",
        )
        .default(DefaultValue::WordFor(|| SHAPES.word_for(ShapeRule::DEFAULT))),
        Parameter::optional(
            "tolerance",
            plain(Bound::Share),
            "The relative error allowed in one step of the integration, from 1e-9 to 1e-4.",
        )
        .default(DefaultValue::Number(DEFAULT_TOLERANCE)),
    ],
    adds_fields: &[
        AddedField { name: "final_depth", doc: "Where the growth ends." },
        AddedField { name: "final_half_length", doc: "Where the growth ends." },
        AddedField { name: "ended_by", doc: "\"until\", \"fracture\", \"break-through\" or \"arrest\"." },
        AddedField {
            name: "path",
            doc: "A table of `cycles`, `repeats`, `depth`, `half_length` and `k_max` along the way.",
        },
    ],
    details: "Growth ends at `until`, at the toughness, at 0.8 of the thickness or at 0.95 of the width. A crack that \
        stops at both points has a life of `inf`, which is out of scope (`smooth_limit`) under a load above the \
        material's `smooth_limit`. A spectrum gives its mean rate, with no retardation.",
    source: sources::TAKAHASHI,
    example: r#"
        joint plate {
          material: material(growth: paris(rate: 1e-11 m/cycle, at: 1 MPa√m, m: 3))
          flaw: flaw(shape: "through", half_length: 1 mm)
        }
        assess check {
          joint: plate
          load: cycle(range: 100 MPa, R: 0)
          repeats: 1e5
          method: crack_growth(until: 10 mm)
        }
        assert check.life_cycles == 2 * (0.001^-0.5 - 0.01^-0.5) / (1e-11 * (100 * sqrt(pi))^3) within 0.01 %
    "#,
    run: |call| {
        let tolerance: f64 = call.get("tolerance")?;
        if !(1e-9..=1e-4).contains(&tolerance) {
            return Err(call.invalid("tolerance", "`tolerance` must be from 1e-9 to 1e-4"));
        }
        method_value(CrackGrowth {
            until: call.optional("until")?,
            shape: call.optional_choice("shape", &SHAPES)?,
            tolerance,
        })
    },
    ..METHOD
};

static PARIS: Builtin = Builtin {
    name: "paris",
    summary: "The Paris law: rate × (ΔK / at)^m, and zero under the material's threshold if it has one.",
    parameters: &[
        Parameter::required("rate", LENGTH, "The growth in one cycle at `at`, such as `1e-11 m/cycle`."),
        Parameter::required(
            "at",
            INTENSITY,
            "The ΔK that the constant is stated for, such as `1 MPa√m` or `1 N/mm^1.5`.",
        ),
        Parameter::required("m", POSITIVE, "The exponent."),
    ],
    example: r"
        material steel { growth: paris(rate: 1e-11 m/cycle, at: 1 MPa√m, m: 3) }
        assert steel.growth.m == 3
    ",
    run: |call| {
        let law = GrowthLaw::paris(call.get("rate")?, call.get("at")?, call.get("m")?);
        call.warn_of_slips(&law.slow_growth());
        law_value(law)
    },
    ..LAW
};

const MEDIA: Choices<Medium, 2> = Choices { words: ["air", "marine"], meanings: [Medium::Air, Medium::Marine] };

static BS7910_GROWTH: Builtin = Builtin {
    name: "bs7910_growth",
    summary: "The simple Paris law of BS 7910 for steel. It has m = 3, and a constant of 5.21e-13 in air or 2.3e-12 at \
        sea, in mm and N/mm^1.5.",
    parameters: &[Parameter::positional("environment", Accepts::Choice(&MEDIA.words), "")],
    details: "The joint must state its `residual` (scope `residual`). The law has no threshold of its own: for that of \
        welds, give the material `63 N/mm^1.5` as both `threshold` and `threshold_floor`.",
    source: sources::BS7910,
    example: r#"
        assert bs7910_growth("air").rate == 1.65e-11 m/cycle within 0.2 %
    "#,
    run: |call| law_value(GrowthLaw::bs7910(call.choice("environment", &MEDIA)?)),
    ..LAW
};

static SPRING_STEEL_GROWTH: Builtin = Builtin {
    name: "spring_steel_growth",
    summary: "The growth law of spring steel: C (1 − R)^(−0.75 m) (ΔK^m − ΔKth(a, R)^m), with C and m from the \
        hardness.",
    parameters: &[Parameter::positional("hardness", HARDNESS, "")],
    details: "It needs the material's `threshold`.",
    source: sources::TAKAHASHI,
    example: r"
        assert spring_steel_growth(470 HV).m == 3.3 within 0.05
    ",
    run: |call| {
        let hardness: Hardness = call.get("hardness")?;
        if hardness.0 > 1000.0 {
            return Err(call.invalid("hardness", format!("no spring steel is as hard as {hardness}")));
        }
        law_value(GrowthLaw::spring_steel(hardness))
    },
    ..LAW
};
