//! The methods that use an S-N curve, and the fatigue limit by any limit method.

use crate::builtins::accepts::{POSITIVE, RATIO, STRENGTH};
use crate::builtins::joints::joint::{JOINT_TYPE, curve_unit};
use crate::builtins::loads::cycle::{CYCLE_TYPE, StatedCycle};
use crate::builtins::models::uses::{COMBINES, CRITERIA, counting_rule};
use crate::eval::builtin::{Accepts, AddedField, Builtin, Call, DefaultValue, Parameter};
use crate::eval::value::{Holds, Object, ObjectType};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::method::{Combine, Endurance, LimitCriterion, Method, Miner, Phase, TensorRule, TwoStep};
use crate::fatigue::{Joint, StressAmplitude, StressRange, Supplied, sources, verdict};
use std::sync::Arc;

pub const ALL: &[&Builtin] = &[&MINER, &ENDURANCE, &TWO_STEP, &FATIGUE_LIMIT];

pub static METHOD_TYPE: ObjectType = ObjectType::new("method", &[]);
pub const METHOD: Builtin = Builtin { returns: Holds::Object(&METHOD_TYPE), ..Builtin::BASE };

pub fn method_value(method: impl Method + 'static) -> Result<Value> {
    Ok(Object::value::<Arc<dyn Method>>(&METHOD_TYPE, Arc::new(Arc::new(method) as Arc<dyn Method>)))
}

/// The stated method, or else the default one.
pub fn method(call: &Call) -> Result<Arc<dyn Method>> {
    Ok((*call.object::<Arc<dyn Method>>("method")?).clone())
}

pub fn optional_method(call: &Call) -> Result<Option<Arc<dyn Method>>> {
    Ok(call.optional_object::<Arc<dyn Method>>("method")?.map(|method| (*method).clone()))
}

/// The allowable damage, if it is stated.
pub fn allowable(call: &Call) -> Result<Option<f64>> {
    let allowable = call.optional("allowable")?;
    if allowable.is_some_and(|allowable| allowable > 1.0) {
        call.runtime.warn(Diagnostic::at(
            Code::Doubtful,
            call.span_of("allowable"),
            "an allowable damage above 1 passes a part that has outlived its curve",
        ));
    }
    Ok(allowable)
}

pub static MINER: Builtin = Builtin {
    name: "miner",
    summary: "Linear damage summation: the utilisation is the Miner sum over the allowable sum.",
    parameters: &[
        Parameter::optional("allowable", POSITIVE, "The damage at which life ends.")
            .default_rule("1, but under variable amplitude 0.5 on an IIW curve and 0.3 on an `fkm_curve`"),
        Parameter::optional(
            "in_phase",
            Accepts::Bool,
            "Whether `load` and `shear` rise and fall together, which IIW curves reward.",
        )
        .default(DefaultValue::Bool(false)),
        Parameter::optional("combine", Accepts::Choice(&COMBINES.words), "For a tensor: the signal that is counted.")
            .default(DefaultValue::WordFor(|| COMBINES.word_for(Combine::DEFAULT))),
        Parameter::optional(
            "strength_ratio",
            POSITIVE,
            "For a tensor: the fatigue strength in bending over that in torsion, from 1 to 2.",
        )
        .default_rule("1 on a design code's curve, else from the joint's `shear_curve`, else √3"),
    ],
    source: sources::MINER,
    example: r"
        joint toe { curve: en1993(80) }
        assess check { joint: toe, load: cycle(range: 80 MPa), repeats: 5e5, method: miner(allowable: 0.5) }
        assert check.utilisation == 0.5
    ",
    run: |call| {
        let phase = if call.get("in_phase")? { Phase::InPhase } else { Phase::Unknown };
        let miner = Miner { allowable: allowable(call)?, phase };
        counting_rule(call, miner)?.map_or_else(|| method_value(miner), method_value)
    },
    ..METHOD
};

static ENDURANCE: Builtin = Builtin {
    name: "endurance",
    summary: "Infinite life: the utilisation is the largest ratio of a local range to the curve's limit.",
    parameters: &[Parameter::optional(
        "criterion",
        Accepts::Choice(&CRITERIA.words),
        "For a tensor. It uses the limits of the joint's `curve` and `shear_curve`.",
    )
    .default(DefaultValue::WordFor(|| CRITERIA.word_for(LimitCriterion::DEFAULT)))],
    details: "It is an error on a curve with no limit, or with `endurance: false`.",
    example: r#"
        assess check { joint: joint(curve: jssc("E")), load: cycle(range: 31 MPa), method: endurance() }
        assert check.utilisation == 0.5
    "#,
    run: |call| match call.optional_choice("criterion", &CRITERIA)? {
        Some(criterion) => method_value(TensorRule::Limit(criterion)),
        None => method_value(Endurance),
    },
    ..METHOD
};

static TWO_STEP: Builtin = Builtin {
    name: "two_step",
    summary: "A high block followed by a low one. The second block is assessed on the curve that remains after the \
        first.",
    parameters: &[
        Parameter::required(
            "slope",
            Accepts::Function,
            "A function from the first step's damage to the slope of the remaining curve.",
        ),
        Parameter::optional(
            "limit_amplitude",
            Accepts::Function,
            "A function from that damage to the limit amplitude of the remaining curve.",
        ),
        Parameter::optional(
            "limit_range",
            Accepts::Function,
            "A function from that damage to the limit range, as an alternative to `limit_amplitude`.",
        ),
    ],
    mutually_exclusive: &[&["limit_amplitude", "limit_range"]],
    adds_fields: &[
        AddedField { name: "first_damage", doc: "The damage of the first step, n1 / N1." },
        AddedField { name: "remaining", doc: "The curve after the first step." },
    ],
    details: "The load is one pass of two blocks, the higher first (scope `sequence`). The remaining curve passes \
        through the first stress at N1 − n1, and the utilisation is n2 over the life on it. A first damage over 0.65 \
        is out of scope (`first_damage`), and so is a second step that is harmless only because the limit has risen. \
        A first damage of 1 fails.",
    source: sources::TAKASE_KOYAMA,
    example: r"
        joint bar { curve: sn_curve(amplitude: 400 MPa, at: 4e4, m: 5, limit_amplitude: 175 MPa) }
        assess check {
          joint: bar
          load: spectrum(amplitude: [400, 200] MPa, count: [2e4, 8e4])
          method: two_step(slope: D => 5 - 2 * D, limit_amplitude: D => 175 MPa - 120 MPa * D)
        }
        assert check.first_damage == 0.5 and check.utilisation == 0.25
    ",
    run: |call| {
        let of_damage = |damage: f64| vec![damage.into()];
        let limit: Supplied<f64, StressRange> = if call.has("limit_range") {
            call.supplied("limit_range", of_damage, STRENGTH)?
        } else {
            let amplitude = call.supplied::<f64, StressAmplitude>("limit_amplitude", of_damage, STRENGTH)?;
            Arc::new(move |context, damage| amplitude(context, damage).map(StressAmplitude::range))
        };
        method_value(TwoStep { slope: call.supplied("slope", of_damage, POSITIVE)?, limit })
    },
    ..METHOD
};

static FATIGUE_LIMIT: Builtin = Builtin {
    name: "fatigue_limit",
    summary: "The nominal cycle at which a limit method reaches a utilisation of 1.",
    parameters: &[
        Parameter::positional("joint", Accepts::Object(&JOINT_TYPE), ""),
        Parameter::required("R", RATIO, "The nominal stress ratio."),
        Parameter::optional(
            "method",
            Accepts::Object(&METHOD_TYPE),
            "`endurance`, `murakami`, `four_parameter`, `crack_arrest` or `flad`.",
        )
        .default(DefaultValue::ResultOf(&ENDURANCE)),
    ],
    returns: Holds::Object(&CYCLE_TYPE),
    details: "It is never a cycle that would break the part at once. Limits of scope are warnings here.",
    example: r#"
        assert fatigue_limit(joint(curve: jssc("E"), kt: 2), R: 0).range == 31 MPa within 1e-6 %
    "#,
    run: |call| {
        let joint = call.object::<Joint>("joint")?;
        let method = method(call)?;
        let cycle = call.warned(verdict::fatigue_limit(call.context(), &joint, call.get("R")?, &*method))?;
        Ok(StatedCycle::from_stress(cycle, curve_unit(&call.get("joint")?)).into_value())
    },
    ..Builtin::BASE
};
