//! An S-N curve through the points of a table.

use super::curve::{Changes, MEAN_STRESS, MEASURED_AT, SHEAR, StatedCurve};
use super::curve_fields::CURVE_TYPE;
use crate::builtins::accepts::{LIVES, STRENGTHS};
use crate::eval::builtin::{Accepts, Builtin, Call, DefaultValue, Parameter};
use crate::eval::value::Holds;
use crate::eval::{Result, Value};
use crate::fatigue::curve::{SnCurve, StatedBy, TableEnd};
use crate::fatigue::{StressAmplitude, StressRange};

pub const ALL: &[&Builtin] = &[&SN_TABLE];

static SN_TABLE: Builtin = Builtin {
    name: "sn_table",
    summary: "An S-N curve of straight lines through points, on log-log axes.",
    parameters: &[
        Parameter::optional("range", STRENGTHS, "The range at each point."),
        Parameter::optional("amplitude", STRENGTHS, "The amplitude at each point, as an alternative to `range`."),
        Parameter::required("cycles", LIVES, "The life at each point."),
        Parameter::optional("limit", Accepts::Bool, "Whether the lowest stress is a fatigue limit.")
            .default(DefaultValue::Bool(false)),
        MEASURED_AT,
        MEAN_STRESS,
        SHEAR,
    ],
    mutually_exclusive: &[&["range", "amplitude"]],
    returns: Holds::Object(&CURVE_TYPE),
    details: "With no `limit`, the last slope continues. A stress above the first point is out of scope \
        (`tested_range`). The table is taken as a design curve; a table of mean lives needs `with { scatter: … }` \
        and `design_curve`. The fields `m`, `at` and `range` are those of the last line.",
    example: r"
        let table = sn_table(range: [400, 200, 100] MPa, cycles: [1e4, 8e4, 2.56e6])
        assert life(table, range: 250 MPa) == 40_960 within 1e-6 %
    ",
    run: sn_table,
    ..Builtin::BASE
};

fn sn_table(call: &Call) -> Result<Value> {
    let (name, stated_by, ranges) = if let Some(ranges) = call.optional::<Vec<StressRange>>("range")? {
        ("range", StatedBy::Range, ranges)
    } else if let Some(amplitudes) = call.optional::<Vec<StressAmplitude>>("amplitude")? {
        ("amplitude", StatedBy::Amplitude, amplitudes.into_iter().map(StressAmplitude::range).collect())
    } else {
        return Err(call.missing("range").help("say which the stresses are: `range:` or `amplitude:`"));
    };
    let end = if call.get("limit")? { TableEnd::FatigueLimit } else { TableEnd::SlopeContinues };
    let mut table = call.lift(SnCurve::through_points(&ranges, &call.get::<Vec<f64>>("cycles")?, end, name))?;
    table.validity.stated_by = Some(stated_by);
    let curve = call.lift(Changes::of_conditions(call)?.apply(&table))?;
    Ok(StatedCurve::fixed(curve, call.get::<Value>(name)?.unit().cloned().unwrap_or_default()))
}
