//! Reading lives, stresses and damage off a curve.

use super::curve::{A_CURVE, curve};
use crate::builtins::accepts::{HOLDS_STRESS, LENGTH, RATIO, of};
use crate::builtins::loads::cycle::{StatedCycle, blocks, figures};
use crate::builtins::loads::spectrum::{A_LOAD, load};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Parameter};
use crate::eval::operate::map_numbers;
use crate::eval::value::{Holds, Numbers};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::curve::{Curve, LOW_CYCLE_LIFE};
use crate::fatigue::{self, Measure, Stress, verdict};
use crate::units::{Dimension, Unit, exceeds};

pub const ALL: &[&Builtin] = &[&LIFE, &RANGE_AT, &AMPLITUDE_AT, &DAMAGE];

const CURVE: Parameter = Parameter::positional("curve", A_CURVE, "");
const THICKNESS: Parameter = Parameter::optional("thickness", LENGTH, "For the curve's thickness correction.");
const FIGURES: [Parameter; 6] = figures(Some(Dimension::STRESS), true);

static LIFE: Builtin = Builtin {
    name: "life",
    summary: "The cycles to failure under constant amplitude; `inf` at or under the limit.",
    parameters: &[CURVE, FIGURES[0], FIGURES[1], FIGURES[2], FIGURES[3], FIGURES[4], FIGURES[5], THICKNESS],
    mutually_exclusive: &[&["range", "amplitude"]],
    returns: Holds::PLAIN,
    details: "The cycle is given as for `cycle`, and is the local one. Lists give a list of lives.",
    example: "assert life(en1993(80), range: 160 MPa) == 250_000\nassert life(en1993(80), amplitude: 80 MPa) == 250_000",
    run: |call| {
        let (blocks, unit) = blocks(call)?;
        let (curve, thickness) = (curve(call, "curve")?.curve, call.optional("thickness")?);
        let life = |block| {
            let cycle = StatedCycle {
                block,
                unit: if unit.is_plain() { Stress::unit() } else { unit.clone() },
                counted: false,
            }
            .as_stress(call, "range")?;
            call.warned(verdict::life(cycle, curve.clone(), thickness, &call.runtime.control))
        };
        let lives = blocks.into_iter().map(life).collect::<Result<Vec<f64>>>()?;
        Ok(if call.arguments.iter().any(|argument| argument.value.is_list()) {
            Numbers::new(lives, Unit::PLAIN).into()
        } else {
            lives[0].into()
        })
    },
    ..Builtin::BASE
};

const AT_CYCLES: &[Parameter] = &[
    CURVE,
    Parameter::positional("cycles", Accepts::NumberOrList(of(Dimension::PLAIN, Bound::PositiveOrInfinite)), ""),
    Parameter::optional("R", RATIO, "Picks the curve, where there is one for each R."),
];

static RANGE_AT: Builtin = Builtin {
    name: "range_at",
    summary: "The constant range that a curve allows for so many cycles.",
    parameters: AT_CYCLES,
    returns: HOLDS_STRESS,
    example: "assert range_at(en1993(80), 250_000) == 160 MPa",
    run: |call| stress_at(call, 1.0),
    ..Builtin::BASE
};

static AMPLITUDE_AT: Builtin = Builtin {
    name: "amplitude_at",
    summary: "The constant amplitude that a curve allows for so many cycles.",
    parameters: AT_CYCLES,
    returns: HOLDS_STRESS,
    example: "assert amplitude_at(en1993(80), 2e6) == 40 MPa",
    run: |call| stress_at(call, 0.5),
    ..Builtin::BASE
};

static DAMAGE: Builtin = Builtin {
    name: "damage",
    summary: "The Miner sum of one pass of a load.",
    parameters: &[Parameter::positional("load", A_LOAD, "In local stresses."), CURVE, THICKNESS],
    returns: Holds::PLAIN,
    source: fatigue::sources::MINER,
    example: "assert damage(cycle(range: 160 MPa, count: 25_000), en1993(80)) == 0.1",
    run: |call| {
        Ok(call
            .warned(verdict::damage(&*load(call, "load")?, curve(call, "curve")?.curve, call.optional("thickness")?))?
            .into())
    },
    ..Builtin::BASE
};

/// `share` of the range.
fn stress_at(call: &Call, share: f64) -> Result<Value> {
    let stated = curve(call, "curve")?;
    if let Curve::Fixed(_) = stated.curve {
        call.refuse(
            &["R"],
            "here, as this is one curve and not a curve for each R; `equivalent` moves a cycle to another R",
        )?;
    }
    let curve = call.lift(stated.curve.at(|| {
        Ok(call.optional("R")?.ok_or_else(|| call.missing("R").help("this curve depends on the stress ratio"))?)
    }))?;
    let is_low_cycle =
        call.numbers_in("cycles", &Unit::PLAIN, "cycles")?.into_iter().any(|cycles| exceeds(LOW_CYCLE_LIFE, cycles));
    let low_cycle =
        is_low_cycle.then(|| "out of scope (low_cycle): an S-N curve does not hold under 1e4 cycles".to_owned());
    for warning in curve.origin.out_of_scope.iter().map(ToString::to_string).chain(low_cycle) {
        call.runtime.warn(Diagnostic::at(Code::OutOfScope, call.span, warning));
    }
    let (cycles, factor) = (call.operand("cycles")?, share * Stress::unit().factor_to(&stated.unit).unwrap_or(1.0));
    let size = cycles.value.unit().map_or(1.0, Unit::size);
    map_numbers(call.builtin.name, cycles, stated.unit, |cycles| factor * curve.line.range_at(cycles * size).0)
}
