//! Crack growth laws.

use crate::builtins::accepts::{HARDNESS, INTENSITY, LENGTH, POSITIVE, maybe, of, plain};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Choices, DefaultValue, FromValue, Parameter};
use crate::eval::value::{Field, Holds, Object, ObjectType};
use crate::eval::{Diagnostic, Result, Value};
use crate::fatigue::crack::law::{
    Bs7910, GrowthTable, Medium, Nasgro, NasgroConstants, Paris, PowerConstants, SpringSteel, SuppliedLaw,
};
use crate::fatigue::crack::{GrowthLaw, GrowthRate};
use crate::fatigue::{Hardness, Intensity, Measure, sources};
use crate::units::{Dimension, Quantity};
use std::sync::Arc;

pub const ALL: &[&Builtin] = &[&PARIS, &BS7910_GROWTH, &GROWTH_TABLE, &NASGRO, &SPRING_STEEL_GROWTH];

pub const A_LAW: Accepts = Accepts::Either(&[Accepts::Object(&LAW_TYPE), Accepts::Function]);
pub const RATES: Accepts = Accepts::Numbers(of(Dimension::LENGTH, Bound::Positive));
pub const INTENSITIES: Accepts = Accepts::Numbers(of(Dimension::INTENSITY, Bound::Positive));

fn law(object: &Object) -> &Arc<dyn GrowthLaw> {
    object.get()
}

pub static LAW_TYPE: ObjectType = ObjectType::new(
    "growth law",
    &[
        Field {
            name: "m",
            holds: Holds::PLAIN,
            doc: "The exponent, of a law that has only one.",
            get: |object| maybe(law(object).constants().map(|law| law.slope)),
        },
        Field {
            name: "rate",
            holds: Holds::Quantity(GrowthRate::unit),
            doc: "The growth in one cycle at `at`, or else at 1 MPa√m.",
            get: |object| match object.input("at") {
                Some(_) => maybe(object.input("rate")),
                None => maybe(law(object).constants().map(|law| Quantity::from(law.rate))),
            },
        },
        Field {
            name: "scatter",
            holds: Holds::PLAIN,
            doc: "The standard deviation of log₁₀ of the rate, of a fitted law.",
            get: |object| maybe(law(object).as_fitted().and_then(|law| law.fit).map(|fit| fit.scatter)),
        },
    ],
);

pub const LAW: Builtin = Builtin { returns: Holds::Object(&LAW_TYPE), ..Builtin::BASE };

pub fn law_value(law: impl GrowthLaw + 'static) -> Result<Value> {
    Ok(Object::value::<Arc<dyn GrowthLaw>>(&LAW_TYPE, Arc::new(Arc::new(law) as Arc<dyn GrowthLaw>)))
}

/// Reads an argument that is a growth law or a script's function of ΔK and R.
pub fn optional_law(call: &Call, name: &'static str) -> Result<Option<Arc<dyn GrowthLaw>>> {
    if !call.optional::<Value>(name)?.is_some_and(|value| value.is_callable()) {
        return Ok(call.optional_object::<Arc<dyn GrowthLaw>>(name)?.map(|law| (*law).clone()));
    }
    let arguments = |(range, ratio): (Intensity, f64)| vec![Quantity::from(range).into(), ratio.into()];
    let function = call.supplied(name, arguments, Accepts::Number(of(Dimension::LENGTH, Bound::NotNegative)))?;
    Ok(Some(Arc::new(SuppliedLaw(function))))
}

const RATE: Parameter =
    Parameter::required("rate", LENGTH, "The growth in one cycle at `at`, such as `1e-11 m/cycle`.");
const AT: Parameter =
    Parameter::required("at", INTENSITY, "The ΔK that the constant is stated for, such as `1 MPa√m` or `1 N/mm^1.5`.");

static PARIS: Builtin = Builtin {
    name: "paris",
    summary: "The Paris law: rate × (ΔK / at)^m, and zero under the material's threshold if it has one.",
    parameters: &[
        RATE,
        AT,
        Parameter::required("m", POSITIVE, "The exponent."),
        Parameter::optional(
            "walker",
            plain(Bound::ZeroToOne),
            "Walker's exponent γ. The law then takes ΔK (1 − R)^(γ − 1), so `rate` is that at R = 0.",
        )
        .default(DefaultValue::Number(Paris::DEFAULT_WALKER)),
    ],
    example: r"
        material steel { growth: paris(rate: 1e-11 m/cycle, at: 1 MPa√m, m: 3) }
        assert steel.growth.m == 3
    ",
    run: |call| {
        let constants = PowerConstants::new(call.get("rate")?, call.get("at")?, call.get("m")?);
        let law = Paris { constants, walker: call.get("walker")?, fit: None };
        call.warn_of_slips(&law.slow_growth());
        law_value(law)
    },
    ..LAW
};

const MEDIA: Choices<Medium, 3> =
    Choices { words: ["air", "marine", "cathodic"], meanings: [Medium::Air, Medium::Marine, Medium::Cathodic] };

static BS7910_GROWTH: Builtin = Builtin {
    name: "bs7910_growth",
    summary: "The design laws of BS 7910 for welded steel.",
    parameters: &[
        Parameter::positional(
            "environment",
            Accepts::Choice(&MEDIA.words),
            "\"marine\" is free corrosion. \"cathodic\" is protection at −850 mV, and needs two stages.",
        ),
        Parameter::optional(
            "stages",
            plain(Bound::Whole),
            "1 for the simple law, with m = 3. 2 for the law of two stages for R ≥ 0.5, which in air is up to 36 % \
             faster.",
        )
        .default(DefaultValue::Number(1.0)),
    ],
    details: "The joint must state its `residual` (scope `residual`), and for a surface crack its `attachment`. The \
        law has no threshold of its own: for that of welds, give the material `63 N/mm^1.5` as both `threshold` and \
        `threshold_floor`, but none in free corrosion.",
    source: sources::BS7910,
    example: r#"
        assert bs7910_growth("air").rate == 1.65e-11 m/cycle within 0.2 %
    "#,
    run: |call| {
        let medium = call.choice("environment", &MEDIA)?;
        match call.get::<usize>("stages")? {
            1 => law_value(call.lift(Bs7910::simple(medium))?),
            2 => law_value(Bs7910::two_stage(medium)),
            _ => Err(call.invalid("stages", "`stages` must be 1 or 2")),
        }
    },
    ..LAW
};

static GROWTH_TABLE: Builtin = Builtin {
    name: "growth_table",
    summary: "A growth law from a table of ΔK for each rate and stress ratio.",
    parameters: &[
        Parameter::required("rate", RATES, "The rates of the rows, which must rise."),
        Parameter::required(
            "R",
            Accepts::NumberOrList(of(Dimension::PLAIN, Bound::Finite)),
            "The stress ratios of the columns, which must rise.",
        ),
        Parameter::required(
            "delta_k",
            Accepts::List,
            "One list for each `R`, with the ΔK at each rate. At a negative R it is the whole range.",
        ),
    ],
    details: "Log ΔK is linear in R, and the log of the rate is linear in log ΔK. Growth off the table is out of scope \
        (`growth_data`). The material's `threshold` applies, if it has one.",
    source: sources::OURS,
    example: r"
        let law = growth_table(rate: [1e-9, 1e-6] m/cycle, R: [0, 0.5], delta_k: [[2, 20] MPa√m, [1.5, 15] MPa√m])
        assert len(law.R) == 2
    ",
    run: growth_table,
    ..LAW
};

fn growth_table(call: &Call) -> Result<Value> {
    let stated: Value = call.get("delta_k")?;
    let columns = match &stated {
        Value::List(list) => list.items.to_vec(),
        _ => vec![stated.clone()],
    };
    let mut ranges: Vec<Vec<Intensity>> = Vec::new();
    for column in &columns {
        INTENSITIES.check("delta_k", column, call.span_of("delta_k"), &|| "[…]".to_owned())?;
        ranges.push(FromValue::from_value(column)?.ok_or_else(Diagnostic::unknowable)?);
    }
    let ratios = if call.get::<Value>("R")?.is_list() { call.get("R")? } else { vec![call.get("R")?] };
    law_value(call.lift(GrowthTable::new(&call.get::<Vec<GrowthRate>>("rate")?, ratios, &ranges))?)
}

static NASGRO: Builtin = Builtin {
    name: "nasgro",
    summary: "The NASGRO equation: rate × (U ΔK / at)^n (1 − ΔKth / ΔK)^p / (1 − Kmax / critical)^q, with Newman's \
        crack closure U.",
    parameters: &[
        Parameter::required("rate", LENGTH, "The constant C, such as `6.35e-10 m/cycle`."),
        AT,
        Parameter::required("n", POSITIVE, "The exponent of ΔK."),
        Parameter::required("p", plain(Bound::NotNegative), "The exponent of the term for the threshold."),
        Parameter::required("q", plain(Bound::NotNegative), "The exponent of the term for fracture."),
        Parameter::required(
            "threshold",
            Accepts::Number(of(Dimension::INTENSITY, Bound::NotNegative)),
            "ΔK0 of NASGRO 3: the threshold of a long crack at R = 0. It is not the ΔK1 of later versions.",
        ),
        Parameter::required("cth", plain(Bound::Finite), "How the threshold changes with R, for R ≥ 0."),
        Parameter::required("cth_negative", plain(Bound::Finite), "The same for R < 0."),
        Parameter::required("critical", INTENSITY, "The Kmax of fracture, at which the growth ends."),
        Parameter::optional("alpha", POSITIVE, "The constraint, from 1 in plane stress to 3 in plane strain.")
            .default(DefaultValue::Number(2.0)),
        Parameter::optional("flow_ratio", plain(Bound::Share), "The highest stress over the flow stress.")
            .default(DefaultValue::Number(0.3)),
    ],
    details: "It takes the whole cycle, with the part below zero. The material's `threshold` is not applied to it.",
    source: sources::NASGRO,
    example: r"
        let law = nasgro(
          rate: 6.35e-10 m/cycle, at: 1 MPa√m, n: 2.5, p: 1, q: 1,
          threshold: 0.8 MPa√m, cth: 2.2, cth_negative: 0.1, critical: 35 MPa√m,
        )
        assert law.n == 2.5
    ",
    run: |call| {
        law_value(call.lift(Nasgro::new(NasgroConstants {
            power: PowerConstants::new(call.get("rate")?, call.get("at")?, call.get("n")?),
            p: call.get("p")?,
            q: call.get("q")?,
            threshold: call.get("threshold")?,
            cth: call.get("cth")?,
            cth_negative: call.get("cth_negative")?,
            critical: call.get("critical")?,
            alpha: call.get("alpha")?,
            flow_ratio: call.get("flow_ratio")?,
        }))?)
    },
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
        law_value(SpringSteel::new(hardness))
    },
    ..LAW
};
