//! From crack growth tests to a law.

use super::laws::{INTENSITIES, LAW, LAW_TYPE, RATES, law_value};
use crate::builtins::accepts::{HOLDS_INTENSITY, LENGTH, of};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Choices, DefaultValue, Parameter};
use crate::eval::value::{Holds, Numbers, Table, Unknown};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::crack::{CompactSpecimen, GrowthLaw, GrowthRate};
use crate::fatigue::fit::{Margin, RateMethod, fit_paris, growth_rates};
use crate::fatigue::working::Column;
use crate::fatigue::{Intensity, Length, Measure, sources};
use crate::units::{Dimension, Quantity};
use std::sync::Arc;

pub const ALL: &[&Builtin] = &[&GROWTH_RATES, &COMPACT_SIF, &FIT_PARIS];

const METHODS: Choices<RateMethod, 2> =
    Choices { words: ["secant", "seven_point"], meanings: [RateMethod::Secant, RateMethod::SevenPoint] };

static GROWTH_RATES: Builtin = Builtin {
    name: "growth_rates",
    summary: "A table of `length` and `rate`, from the readings of one crack growth test.",
    parameters: &[
        Parameter::positional("length", RATES, "The size of the crack at each reading."),
        Parameter::positional(
            "cycles",
            Accepts::Numbers(of(Dimension::PLAIN, Bound::NotNegative)),
            "The cycles up to each reading.",
        ),
        Parameter::optional(
            "method",
            Accepts::Choice(&METHODS.words),
            "The secant is the slope between two readings, at their mean length. The other is that of a parabola \
             through seven, at its fitted length; it is smoother, and gives no rate at the first and last three.",
        )
        .default(DefaultValue::Word("secant")),
    ],
    source: sources::E647,
    example: r"
        let rates = growth_rates([10, 11, 13] mm, [0, 1e4, 2e4])
        assert rates.rate == [1e-7, 2e-7] m/cycle
    ",
    run: |call| {
        let lengths: Vec<Length> = call.get("length")?;
        let cycles: Vec<f64> = call.get("cycles")?;
        call.common_length(&["length", "cycles"])?;
        call.runtime.control.charge(30 * lengths.len() as u64)?;
        let rates = call.lift(growth_rates(&lengths, &cycles, call.choice("method", &METHODS)?))?;
        let unit = call.get::<Numbers>("length")?.unit;
        Ok(Value::Table(Table::from_numbers(&[
            Column::new("length", rates.iter().map(|found| Quantity::from(found.length).shown_in(&unit))),
            Column::new("rate", rates.iter().map(|found| found.rate)),
        ])))
    },
    ..Builtin::BASE
};

static COMPACT_SIF: Builtin = Builtin {
    name: "compact_sif",
    summary: "The stress intensity factor of a compact tension specimen. A range of force gives ΔK.",
    parameters: &[
        Parameter::positional("force", Accepts::NumberOrList(of(Dimension::FORCE, Bound::NotNegative)), ""),
        Parameter::required(
            "depth",
            Accepts::NumberOrList(of(Dimension::LENGTH, Bound::Positive)),
            "The size of the crack, from the load line. The formula holds from 0.2 of the width.",
        ),
        Parameter::required("width", LENGTH, "From the load line to the back face."),
        Parameter::required("thickness", LENGTH, ""),
    ],
    returns: HOLDS_INTENSITY,
    source: sources::E647,
    example: r"
        assert compact_sif(5 kN, depth: 25 mm, width: 50 mm, thickness: 12.5 mm) == 17.28 MPa√m within 0.1 %
    ",
    run: compact_sif,
    ..Builtin::BASE
};

fn compact_sif(call: &Call) -> Result<Value> {
    let specimen = CompactSpecimen { width: call.get("width")?, thickness: call.get("thickness")? };
    let newtons = call.numbers_in("force", &crate::units::Atom::Newton.into(), "force")?;
    let metres = call.numbers_in("depth", &Length::unit(), "width")?;
    let count = call.common_length(&["force", "depth"])?;
    let mut intensities = Vec::new();
    for index in 0..count.unwrap_or(1) {
        // A single number goes with every item of a list.
        let [force, depth] = [&newtons, &metres].map(|values| values[index % values.len()]);
        intensities.push(call.lift(specimen.intensity(force, Length(depth)))?.0);
    }
    if let Some(note) = metres.iter().find_map(|depth| specimen.beyond_range(Length(*depth))) {
        call.warn_out_of_scope(&note);
    }
    Ok(match count {
        Some(_) => Numbers::new(intensities, Intensity::unit()).into(),
        None => Quantity::from(Intensity(intensities[0])).into(),
    })
}

static FIT_PARIS: Builtin = Builtin {
    name: "fit_paris",
    summary: "The mean Paris law of measured growth rates, with their `scatter`.",
    parameters: &[
        Parameter::required("delta_k", INTENSITIES, "The ΔK at each rate."),
        Parameter::required("rate", RATES, "The growth in one cycle."),
    ],
    details: "It fits the log of the rate on that of ΔK. In a verdict it is out of scope (`mean_curve`) until it \
        has been through `design_curve`, and so is growth over 1.1 times the highest ΔK of the tests (`tested_range`). \
        It holds at the stress ratio of the tests.",
    source: sources::E647,
    example: r"
        let law = fit_paris(delta_k: [10, 10, 20, 20] MPa√m, rate: [0.5e-8, 2e-8, 4e-8, 16e-8] m/cycle)
        assert law.m == 3 within 1e-9
    ",
    run: |call| {
        let ranges: Vec<Intensity> = call.get("delta_k")?;
        let rates: Vec<GrowthRate> = call.get("rate")?;
        call.common_length(&["delta_k", "rate"])?;
        call.runtime.control.charge(200 + 2 * rates.len() as u64)?;
        let law = call.lift(fit_paris(&ranges, &rates))?;
        call.warn_of_slips(&law.slow_growth());
        law_value(law)
    },
    ..LAW
};

/// What `design_curve` gives for a growth law, or for a value that may be one. `None` for a curve.
pub fn design_law(call: &Call, name: &str, margin: Margin) -> Result<Option<Value>> {
    match call.operand(name)?.value {
        Value::Unknown(Unknown::Any) => return Ok(Some(Holds::Anything.unknown())),
        Value::Unknown(unknown) if unknown.object_type().is_some_and(|found| found.is(&LAW_TYPE)) => {
            return Ok(Some(LAW.returns.unknown()));
        }
        _ => {}
    }
    let Some(law) = call.optional_object::<Arc<dyn GrowthLaw>>(name)? else { return Ok(None) };
    let Some((mean, fit)) = law.as_fitted().and_then(|mean| Some((mean, mean.fit?))) else {
        return Err(call
            .invalid(name, "this growth law has no `scatter`, so there is nothing to move it by")
            .help("fit it with `fit_paris`; the laws of BS 7910 are design laws already"));
    };
    if fit.scatter < 1e-6 {
        let message = "the `scatter` of this law is zero, so its design law has no margin at all";
        call.runtime.warn(Diagnostic::at(Code::Doubtful, call.span_of(name), message));
    }
    law_value(call.lift(mean.raised(fit, margin))?).map(Some)
}
