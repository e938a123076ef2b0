//! The fields of a verdict.

use crate::builtins::accepts::{HOLDS_TIME, found, maybe};
use crate::builtins::curves::curve::StatedCurve;
use crate::builtins::joints::joint::{curve_unit, length_unit};
use crate::builtins::models::uses;
use crate::eval::Value;
use crate::eval::value::{Field, Holds, Numbers, Object, ObjectType, Table};
use crate::fatigue::method::FieldValue;
use crate::fatigue::verdict::{PartMeasure, Verdict};
use crate::units::Unit;

fn verdict(object: &Object) -> &Verdict {
    object.get()
}

fn safety_factor(object: &Object) -> crate::fatigue::Result<f64> {
    object.with_context(|context| verdict(object).safety_factor(context))
}

fn parts(object: &Object) -> crate::fatigue::Result<Option<Value>> {
    let Some(parts) = object.with_context(|context| verdict(object).by_part(context))? else { return Ok(None) };
    let plain = |values: &[f64]| Value::from(Numbers::new(values, Unit::PLAIN));
    let mut columns = vec![("label".into(), Value::texts(parts.labels.iter().map(String::as_str)))];
    columns.extend(parts.shares.iter().map(|shares| ("share".into(), plain(shares))));
    columns.push((parts.column_name().into(), plain(&parts.values)));
    found(Value::Table(Table::from_columns(columns, parts.labels.len())))
}

fn transition_damage(object: &Object) -> crate::fatigue::Result<Option<Value>> {
    match object.with_context(|context| verdict(object).by_part(context))?.map(|parts| parts.measure) {
        Some(PartMeasure::Damage { between_parts }) => found(between_parts),
        _ => Ok(None),
    }
}

fn method_fields(object: &Object) -> Vec<(&'static str, Value)> {
    let joint = object.input("joint").unwrap_or(Value::UNKNOWN);
    let value = |value: &FieldValue| match value {
        FieldValue::Quantity(quantity) => quantity.clone().shown_in(&length_unit(&joint)).into(),
        FieldValue::Text(text) => (*text).into(),
        FieldValue::Label(label) => (*label as f64).into(),
        FieldValue::Direction(direction) => Numbers::new(*direction, Unit::PLAIN).into(),
        FieldValue::Curve(curve) => StatedCurve::fixed(curve.clone(), curve_unit(&joint)),
        FieldValue::Table(columns) => Value::Table(Table::from_numbers(columns)),
    };
    verdict(object).outcome.findings.fields().iter().map(|field| (field.name, value(&field.value))).collect()
}

pub static VERDICT_TYPE: ObjectType = ObjectType {
    show: Some(|object| {
        let verdict = verdict(object);
        let headline = format!("{}  {}", verdict.status.name(), verdict.figures(safety_factor(object)?));
        Ok(verdict.remarks().iter().fold(headline, |text, remark| format!("{text}\n  {remark}")))
    }),
    more_fields: method_fields,
    label_input: Some("label"),
    ..ObjectType::new(
        "verdict",
        &[
            Field {
                name: "status",
                holds: Holds::Anything,
                doc: "\"PASS\", \"FAIL\" or \"INCONCLUSIVE\".",
                get: |object| found(verdict(object).status.name()),
            },
            Field {
                name: "passed",
                holds: Holds::Anything,
                doc: "True only if the status is PASS.",
                get: |object| found(verdict(object).passed()),
            },
            Field {
                name: "utilisation",
                holds: Holds::PLAIN,
                doc: "Demand divided by capacity. A value of at most 1 passes.",
                get: |object| found(verdict(object).outcome.utilisation),
            },
            Field {
                name: "safety_factor",
                holds: Holds::PLAIN,
                doc: "The factor by which the load could rise before the verdict fails, to 0.1 %. Limits of scope are \
                    ignored, and residual stress is not scaled.",
                get: |object| found(safety_factor(object)?),
            },
            Field {
                name: "damage",
                holds: Holds::PLAIN,
                doc: "The damage over the whole service, where the method gives a life.",
                get: |object| maybe(verdict(object).outcome.life.map(|life| life.damage)),
            },
            Field {
                name: "life",
                holds: HOLDS_TIME,
                doc: "The time to the allowable damage, where the method gives a life and the load has a `duration`. \
                    Without one, see `life_cycles`.",
                get: |object| maybe(verdict(object).shown_life()),
            },
            Field {
                name: "life_repeats",
                holds: Holds::PLAIN,
                doc: "The life in passes of the load, where the method gives one.",
                get: |object| maybe(verdict(object).outcome.life.map(|life| life.repeats)),
            },
            Field {
                name: "life_cycles",
                holds: Holds::PLAIN,
                doc: "The life in cycles, where the method gives one.",
                get: |object| maybe(verdict(object).life_cycles()),
            },
            Field {
                name: "parts",
                holds: Holds::Anything,
                doc: "For a load of parts: a table of each part's `label`, its `share` of the time, and its \
                     `damage`. A limit method gives `utilisation` in place of `damage`.",
                get: parts,
            },
            Field {
                name: "transition_damage",
                holds: Holds::PLAIN,
                doc: "For a Miner sum over parts: the damage of the cycles that run from one part into another.",
                get: transition_damage,
            },
            Field {
                name: "nodes",
                holds: Holds::Anything,
                doc: "For a model: a table of every `node`, with its `damage` and `utilisation`. It keeps the mesh.",
                get: uses::nodes,
            },
            Field {
                name: "out_of_scope",
                holds: Holds::Anything,
                doc: "The names of the limits of scope that were exceeded, whether waived or not.",
                get: |object| found(Value::texts(verdict(object).outcome.notes.iter().map(|note| note.scope.name()))),
            },
            Field {
                name: "repeats",
                holds: Holds::PLAIN,
                doc: "The passes of the load in the service.",
                get: |object| found(verdict(object).repeats),
            },
            Field {
                name: "gamma_f",
                holds: Holds::PLAIN,
                doc: "As stated, or else its default.",
                get: |object| found(verdict(object).assessment.gamma_f()),
            },
            Field {
                name: "gamma_m",
                holds: Holds::PLAIN,
                doc: "As stated, or else its default.",
                get: |object| found(verdict(object).assessment.gamma_m()),
            },
        ],
    )
};
