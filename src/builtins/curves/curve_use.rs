//! Reading lives, stresses and damage off a curve.

use super::curve::{A_CURVE, curve};
use crate::builtins::accepts::{HOLDS_STRESS, LENGTH, RATIO, of};
use crate::builtins::loads::cycle::{Arity, StatedCycle, blocks, cycle_parameters};
use crate::builtins::loads::spectrum::{A_LOAD, load};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Parameter};
use crate::eval::operate::map_numbers;
use crate::eval::value::{Holds, Numbers};
use crate::eval::{Result, Value};
use crate::fatigue::curve::Curve;
use crate::fatigue::{self, Measure, Stress, verdict};
use crate::units::{Dimension, Unit};

pub const ALL: &[&Builtin] = &[&LIFE, &RANGE_AT, &AMPLITUDE_AT, &DAMAGE];

const CURVE: Parameter = Parameter::positional("curve", A_CURVE, "");
const THICKNESS: Parameter =
    Parameter::optional("thickness", LENGTH, "The plate thickness, for the curve's thickness correction.");
const CYCLE_PARAMETERS: [Parameter; 6] = cycle_parameters(Some(Dimension::STRESS), Arity::OneOrList);

static LIFE: Builtin = Builtin {
    name: "life",
    summary: "The cycles to failure under constant amplitude. The life is `inf` at or under the fatigue limit.",
    parameters: &[
        CURVE,
        CYCLE_PARAMETERS[0],
        CYCLE_PARAMETERS[1],
        CYCLE_PARAMETERS[2],
        CYCLE_PARAMETERS[3],
        CYCLE_PARAMETERS[4],
        CYCLE_PARAMETERS[5],
        THICKNESS,
    ],
    mutually_exclusive: &[&["range", "amplitude"]],
    returns: Holds::PLAIN,
    details: "Give the local cycle with the arguments of `cycle`. Lists give a list of lives.",
    example: r"
        assert life(en1993(80), range: 160 MPa) == 250_000
        assert life(en1993(80), amplitude: 80 MPa) == 250_000
    ",
    run: |call| {
        let (blocks, unit) = blocks(call)?;
        let curve = curve(call, "curve")?.curve;
        let thickness = call.optional("thickness")?;
        let life = |block| {
            let cycle = StatedCycle {
                block,
                unit: if unit.is_plain() { Stress::unit() } else { unit.clone() },
                counts: fatigue::load::Counts::Unstated,
            }
            .as_stress(call, "range")?;
            call.warned(verdict::life(call.context(), cycle, curve.clone(), thickness))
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
    summary: "The constant range that a curve allows for a given number of cycles.",
    parameters: AT_CYCLES,
    returns: HOLDS_STRESS,
    example: r"
        assert range_at(en1993(80), 250_000) == 160 MPa
    ",
    run: |call| stress_at(call, 1.0),
    ..Builtin::BASE
};

static AMPLITUDE_AT: Builtin = Builtin {
    name: "amplitude_at",
    summary: "The constant amplitude that a curve allows for a given number of cycles.",
    parameters: AT_CYCLES,
    returns: HOLDS_STRESS,
    example: r"
        assert amplitude_at(en1993(80), 2e6) == 40 MPa
    ",
    run: |call| stress_at(call, 0.5),
    ..Builtin::BASE
};

static DAMAGE: Builtin = Builtin {
    name: "damage",
    summary: "The Miner sum of one pass of a load.",
    parameters: &[Parameter::positional("load", A_LOAD, "The load, in local stresses."), CURVE, THICKNESS],
    returns: Holds::PLAIN,
    source: fatigue::sources::MINER,
    example: r"
        assert damage(cycle(range: 160 MPa, count: 25_000), en1993(80)) == 0.1
    ",
    run: |call| {
        Ok(call
            .warned(verdict::damage(
                call.context(),
                &*load(call, "load")?,
                curve(call, "curve")?.curve,
                call.optional("thickness")?,
            ))?
            .into())
    },
    ..Builtin::BASE
};

/// The allowed range multiplied by `share`, which is 0.5 for an amplitude.
fn stress_at(call: &Call, share: f64) -> Result<Value> {
    let stated = curve(call, "curve")?;
    if let Curve::Fixed(_) = stated.curve {
        call.refuse(
            &["R"],
            "here, as this is one curve and not a curve for each R; `equivalent` moves a cycle to another R",
        )?;
    }
    let curve = call.lift(stated.curve.at(call.context(), || {
        Ok(call.optional("R")?.ok_or_else(|| call.missing("R").help("this curve depends on the stress ratio"))?)
    }))?;
    // The limits of scope lie at the two ends of the curve.
    let all_cycles = call.numbers_in("cycles", &Unit::PLAIN, "cycles")?;
    for end in [f64::min, f64::max].into_iter().filter_map(|pick| all_cycles.iter().copied().reduce(pick)) {
        call.warned(verdict::range_at(&curve, end))?;
    }
    let cycles = call.operand("cycles")?;
    let factor = share * Stress::unit().factor_to(&stated.unit).unwrap_or(1.0);
    let size = cycles.value.unit().map_or(1.0, Unit::size);
    map_numbers(call.builtin.name, cycles, stated.unit, |cycles| factor * curve.line.range_at(cycles * size).0)
}
