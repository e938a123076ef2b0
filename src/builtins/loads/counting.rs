//! Rainflow counting and the equivalent range, which need no S-N curve.

use super::histogram::HISTOGRAM;
use super::history::warn_of_faults;
use super::spectrum::{A_LOAD, GATE, RESIDUE, RESIDUES, load, optional_in};
use crate::builtins::accepts::{POSITIVE, TIME, any};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, DefaultValue, Parameter};
use crate::eval::value::{Numbers, Table};
use crate::eval::{At, Result, Value};
use crate::fatigue::load::rainflow::{CountedCycle, count_with_places};
use crate::fatigue::verdict;
use crate::fatigue::working::Column;
use crate::units::{Quantity, Unit};

pub const ALL: &[&Builtin] = &[&RAINFLOW, &HISTOGRAM, &EQUIVALENT_RANGE];

static RAINFLOW: Builtin = Builtin {
    name: "rainflow",
    summary: "The cycles of a history, as a table of `range`, `amplitude`, `mean`, `count`, `start` and `end`.",
    parameters: &[
        Parameter::positional("history", Accepts::Numbers(any(Bound::Finite)), ""),
        RESIDUE.default(DefaultValue::Word("half")),
        GATE,
    ],
    details: "`start` and `end` are the indices of the cycle's two turning points in the history, from 0. The closed \
        cycles come first, and then the residue.",
    source: crate::fatigue::sources::RAINFLOW,
    example: r"
        let cycles = rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2])
        assert sum(cycles.count[cycles.range == 4]) == 1.5
    ",
    run: rainflow,
    ..Builtin::BASE
};

static EQUIVALENT_RANGE: Builtin = Builtin {
    name: "equivalent_range",
    summary: "The constant range that does the damage of one pass of a load in a given number of cycles: (Σ n Δ^m / \
        cycles)^(1/m).",
    parameters: &[
        Parameter::positional("load", A_LOAD, ""),
        Parameter::required("m", POSITIVE, "The slope of the S-N curve."),
        Parameter::required("cycles", POSITIVE, ""),
        Parameter::optional(
            "service",
            TIME,
            "Takes the damage of so long a service, and not of one pass. The load needs a `duration`.",
        ),
    ],
    example: r"
        assert equivalent_range(cycle(range: 10 kN, count: 8000), m: 3, cycles: 1e6) == 2 kN
    ",
    run: |call| {
        let load = load(call, "load")?;
        let repeats = call.optional("service")?.map_or(Ok(1.0), |service| call.lift(load.repeats_in(service)))?;
        let range = verdict::equivalent_range(call.context(), &load, call.get("m")?, call.get("cycles")?, repeats);
        Ok(Quantity::new(call.warned(range)?, load.unit.clone()).into())
    },
    ..Builtin::BASE
};

fn rainflow(call: &Call) -> Result<Value> {
    let history: Numbers = call.get("history")?;
    let gate = optional_in(call, "gate", &history.unit, "history")?.unwrap_or(0.0);
    let cycles = count_with_places(history.values()?, call.choice("residue", &RESIDUES)?, gate);
    call.runtime.control.charge(cycles.len() as u64).at(call.span)?;
    warn_of_faults(call, &history)?;
    let column = |name, unit: &Unit, value: fn(&CountedCycle) -> f64| Column {
        name,
        unit: unit.clone(),
        values: cycles.iter().map(value).collect(),
    };
    Ok(Value::Table(Table::from_numbers(&[
        column("range", &history.unit, |cycle| cycle.block.range),
        column("amplitude", &history.unit, |cycle| cycle.block.range / 2.0),
        column("mean", &history.unit, |cycle| cycle.block.mean.unwrap_or_default()),
        column("count", &Unit::PLAIN, |cycle| cycle.block.count),
        column("start", &Unit::PLAIN, |cycle| cycle.start as f64),
        column("end", &Unit::PLAIN, |cycle| cycle.end as f64),
    ])))
}
