//! The history of a vehicle that crosses a bridge.

use crate::builtins::accepts::{QUANTITIES, of};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Parameter};
use crate::eval::value::Numbers;
use crate::eval::{At, Result, Value};
use crate::fatigue::signal::{InfluenceLine, Vehicle};
use crate::units::Dimension;

pub const ALL: &[&Builtin] = &[&VEHICLE_PASSAGE];

static VEHICLE_PASSAGE: Builtin = Builtin {
    name: "vehicle_passage",
    summary: "The exact history of a load effect while one vehicle crosses an influence line.",
    parameters: &[
        Parameter::required(
            "influence",
            QUANTITIES,
            "The effect of a unit force at each position, such as a moment in m or a stress in MPa/kN.",
        ),
        Parameter::required(
            "at",
            Accepts::Numbers(of(Dimension::LENGTH, Bound::Finite)),
            "The positions, in the direction of travel. One that is given twice makes a jump.",
        ),
        Parameter::required(
            "axles",
            Accepts::Numbers(of(Dimension::FORCE, Bound::NotNegative)),
            "The load of each axle, from the front.",
        ),
        Parameter::optional(
            "spacing",
            Accepts::Numbers(of(Dimension::LENGTH, Bound::Positive)),
            "The distance from each axle to the next. A single axle needs none.",
        ),
    ],
    details: "The line is straight between its points and zero outside them. The history has a sample wherever an axle \
        meets a point, so it misses no peak, but its samples are not evenly spaced. It starts and ends at zero.",
    example: r"
        let moment = vehicle_passage(influence: [0, 5, 0] m, at: [0, 10, 20] m, axles: [100, 100] kN, spacing: [2] m)
        assert max(moment) == 900 kN*m
    ",
    run: vehicle_passage,
    ..Builtin::BASE
};

fn vehicle_passage(call: &Call) -> Result<Value> {
    let influence: Numbers = call.get("influence")?;
    let at: Numbers = call.get("at")?;
    let axles: Numbers = call.get("axles")?;
    call.common_length(&["influence", "at"])?;
    let spacing = if call.has("spacing") || axles.values()?.len() > 1 {
        call.numbers_in("spacing", &at.unit, "at")?
    } else {
        Vec::new()
    };
    let line = call.lift(InfluenceLine::new(at.values()?, influence.values()?))?;
    let vehicle = Vehicle { axles: axles.values()?, spacing: &spacing };
    let history = call.lift(line.passage(vehicle, &call.runtime.control))?;
    let effect = axles.unit.times(&influence.unit).at(call.span)?;
    Ok(Numbers::collect(history.into_iter().map(|value| value * effect.factor), effect.unit).into())
}
