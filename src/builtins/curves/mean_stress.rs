//! Mean stress rules.

use crate::builtins::accepts::{RATIO, STRENGTH, plain};
use crate::builtins::loads::cycle::{CYCLE_TYPE, StatedCycle};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, DefaultValue, Parameter};
use crate::eval::value::{Holds, Object, ObjectType};
use crate::eval::{Result, Value};
use crate::fatigue::ABSURD;
use crate::fatigue::curve::MeanRule;
use crate::fatigue::load::Cycle;

pub const ALL: &[&Builtin] = &[&GOODMAN, &SODERBERG, &GERBER, &MORROW, &WALKER, &SWT, &FKM, &EQUIVALENT];

pub static RULE_TYPE: ObjectType = ObjectType {
    show: Some(|object| Ok(object.get::<MeanRule>().to_string())),
    ..ObjectType::new("mean stress rule", &[])
};

pub fn rule_value(rule: MeanRule) -> Value {
    Object::value::<MeanRule>(&RULE_TYPE, rule)
}

const RULE: Builtin = Builtin {
    returns: Holds::Object(&RULE_TYPE),
    details: "A rule gives the amplitude at R = −1. It is the `mean_stress` of a curve, or the rule of `equivalent`.",
    ..Builtin::BASE
};
const COMPRESSION: Parameter =
    Parameter::optional("compression", Accepts::Bool, "Whether a compressive mean raises the fatigue strength.")
        .default(DefaultValue::Bool(false));
const ULTIMATE: Parameter =
    Parameter::positional("ultimate", STRENGTH, "The tensile strength. A mean at or above it is a FAIL.");

static GOODMAN: Builtin = Builtin {
    name: "goodman",
    summary: "Goodman's rule: σa / (1 − σm / σB).",
    parameters: &[ULTIMATE, COMPRESSION],
    example: r"
        assert equivalent(cycle(amplitude: 100 MPa, mean: 100 MPa), goodman(500 MPa)).amplitude == 125 MPa
    ",
    run: |call| {
        Ok(rule_value(MeanRule::Goodman { strength: call.get("ultimate")?, compression: call.get("compression")? }))
    },
    ..RULE
};

static SODERBERG: Builtin = Builtin {
    name: "soderberg",
    summary: "Soderberg's rule: σa / (1 − σm / σy).",
    parameters: &[
        Parameter::positional("yield", STRENGTH, "The yield stress. A mean at or above it is a FAIL."),
        COMPRESSION,
    ],
    example: r"
        assert equivalent(cycle(amplitude: 100 MPa, mean: 100 MPa), soderberg(300 MPa)).amplitude == 150 MPa
    ",
    run: |call| {
        Ok(rule_value(MeanRule::Soderberg { strength: call.get("yield")?, compression: call.get("compression")? }))
    },
    ..RULE
};

static GERBER: Builtin = Builtin {
    name: "gerber",
    summary: "Gerber's rule: σa / (1 − (σm / σB)²), with no credit for a compressive mean.",
    parameters: &[ULTIMATE],
    example: r"
        assert equivalent(cycle(amplitude: 75 MPa, mean: 250 MPa), gerber(500 MPa)).amplitude == 100 MPa
    ",
    run: |call| Ok(rule_value(MeanRule::Gerber { strength: call.get("ultimate")? })),
    ..RULE
};

static MORROW: Builtin = Builtin {
    name: "morrow",
    summary: "Morrow's rule: σa / (1 − σm / σf), with credit for a compressive mean.",
    parameters: &[Parameter::positional(
        "strength",
        STRENGTH,
        "The true fracture strength, or the fatigue strength coefficient.",
    )],
    example: r"
        assert equivalent(cycle(amplitude: 110 MPa, mean: -90 MPa), morrow(900 MPa)).amplitude == 100 MPa
    ",
    run: |call| Ok(rule_value(MeanRule::Morrow { strength: call.get("strength")? })),
    ..RULE
};

static WALKER: Builtin = Builtin {
    name: "walker",
    summary: "Walker's rule: σmax^(1 − γ) σa^γ, and zero for a cycle wholly in compression.",
    parameters: &[Parameter::positional(
        "exponent",
        plain(Bound::ZeroToOne),
        "The exponent γ. At 1 the mean has no effect.",
    )],
    example: r"
        assert equivalent(cycle(max: 200 MPa, R: 0), walker(0.7)).amplitude == 200^0.3 * 100^0.7 * 1 MPa
    ",
    run: |call| Ok(rule_value(MeanRule::Walker { exponent: call.get("exponent")? })),
    ..RULE
};

static SWT: Builtin = Builtin {
    name: "swt",
    summary: "The Smith-Watson-Topper rule: √(σmax σa), which is Walker's with γ = 0.5.",
    example: r"
        assert equivalent(cycle(max: 400 MPa, amplitude: 100 MPa), swt()).amplitude == 200 MPa
    ",
    run: |_| Ok(rule_value(MeanRule::Swt)),
    ..RULE
};

static FKM: Builtin = Builtin {
    name: "fkm",
    summary: "The FKM rule: σa + M σm up to R = 0, a third of that slope up to R = 0.5, and level outside.",
    parameters: &[Parameter::positional("sensitivity", plain(Bound::ZeroToOne), "The mean stress sensitivity, M.")],
    source: "FKM guideline; the level part above R = 0.5 is unconfirmed",
    example: r"
        assert equivalent(cycle(amplitude: 100 MPa, R: 0), fkm(0.3)).amplitude == 130 MPa
    ",
    run: |call| Ok(rule_value(MeanRule::Fkm { sensitivity: call.get("sensitivity")? })),
    ..RULE
};

static EQUIVALENT: Builtin = Builtin {
    name: "equivalent",
    summary: "The cycle at another R that is equally damaging under a mean stress rule.",
    parameters: &[
        Parameter::positional("cycle", Accepts::Object(&CYCLE_TYPE), "A stress cycle with a known mean."),
        Parameter::positional("rule", Accepts::Object(&RULE_TYPE), ""),
        Parameter::optional("R", RATIO, "The ratio to move it to.").default(DefaultValue::Number(-1.0)),
    ],
    returns: Holds::Object(&CYCLE_TYPE),
    example: r"
        assert equivalent(cycle(amplitude: 125 MPa, R: -1), goodman(500 MPa), R: 0).amplitude == 100 MPa
    ",
    run: equivalent,
    ..Builtin::BASE
};

fn equivalent(call: &Call) -> Result<Value> {
    let stated = call.object::<StatedCycle>("cycle")?;
    let rule = *call.object::<MeanRule>("rule")?;
    let local = stated.as_stress(call, "cycle")?.amplitude_mean().ok_or_else(|| {
        call.invalid("cycle", "the mean of this cycle is unknown").help("give it `R`, `mean`, `max` or `min` as well")
    })?;
    let ratio: f64 = call.get("R")?;
    if local.amplitude.0 + local.mean.0.abs() > ABSURD {
        return Err(call.invalid("cycle", "the stresses of this cycle are too large to compute with"));
    }
    if rule.reversed(local).0.is_infinite() {
        return Err(call.invalid("cycle", format!("a mean of {} leaves no strength under {rule}", local.mean)));
    }
    let amplitude = rule.moved(local, ratio);
    if ratio == 1.0 || !amplitude.0.is_finite() {
        return Err(call.invalid("R", format!("under {rule}, no cycle at this R is as damaging")));
    }
    let mut moved = StatedCycle::from_stress(Cycle::at_ratio(amplitude.range(), ratio), stated.unit.clone());
    moved.block.count = stated.block.count;
    moved.counts = stated.counts;
    Ok(moved.into_value())
}
