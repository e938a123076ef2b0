//! A spectrum made of other spectra.

use super::spectrum::{Built, as_spectrum};
use crate::eval::builtin::Call;
use crate::eval::value::Detail;
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::Duration;
use crate::fatigue::load::{LoadSource, Part, Parts, Spectrum, Transitions, Weights};
use crate::units::{exceeds, show_against};
use std::sync::Arc;

/// Shares may add up to this much, as each may have been rounded.
const MOST_SHARES: f64 = 1.01;
/// A wind climate leaves out the calms and the storms, but seldom more than a quarter of the time.
const FEWEST_SHARES: f64 = 0.75;

pub(super) fn from_parts(call: &Call) -> Result<Built> {
    let list = call.get::<Value>("parts")?;
    let span = call.span_of("parts");
    let count = call.common_length(&["parts", "weights", "shares", "labels"])?.unwrap_or(0);
    let spectra =
        (0..count).map(|index| as_spectrum(call, &list.item(index, span)?, "parts")).collect::<Result<Vec<_>>>()?;
    let unit = spectra.first().ok_or_else(|| call.invalid("parts", "`parts` is empty"))?.unit.clone();
    let (weights, stated) = match (call.optional("weights")?, call.optional::<Vec<f64>>("shares")?) {
        (Some(weights), _) => (weights, Weights::Stated),
        (_, Some(shares)) => (weights_of_shares(call, &shares, &spectra)?, Weights::FromShares),
        _ => (vec![1.0; count], Weights::Unstated),
    };
    let mut parts = Vec::new();
    for (index, (spectrum, weight)) in spectra.into_iter().zip(weights).enumerate() {
        let scale = spectrum.unit.factor_to(&unit).ok_or_else(|| {
            let (one, another) = (unit.describe(), spectrum.unit.describe());
            call.invalid("parts", format!("the parts must be of one kind, but one is {one} and another {another}"))
        })?;
        parts.push(Part { spectrum, scale, weight, label: label(call, index)? });
    }
    let transitions = match (call.get("transitions")?, call.has("transitions")) {
        (true, true) => Transitions::Counted,
        (true, false) => Transitions::ByDefault,
        (false, _) => Transitions::None,
    };
    let parts = Parts::new(parts, stated, transitions);
    Ok(Built { duration: parts.duration(), source: LoadSource::Parts(parts), unit })
}

/// A number, such as a wind speed, names its part as it would be printed.
fn label(call: &Call, index: usize) -> Result<Option<String>> {
    let span = call.span_of("labels");
    let Some(labels) = call.optional::<Value>("labels")? else { return Ok(None) };
    match labels.item(index, span)? {
        label @ (Value::Text(_) | Value::Number(_)) => {
            Ok(Some(label.show(Detail::Full, span)?.replace(char::is_control, " ")))
        }
        other => Err(other.wrong_kind(span, "each of `labels`", "text or a number")),
    }
}

/// Shares are never rescaled: time that they leave over is idle.
fn weights_of_shares(call: &Call, shares: &[f64], spectra: &[Arc<Spectrum>]) -> Result<Vec<f64>> {
    let whole: Duration = call.optional("duration")?.ok_or_else(|| {
        call.missing("duration").help("`shares` are shares of the `duration`, such as `duration: 1 year`")
    })?;
    let sum: f64 = shares.iter().sum();
    let percent = |limit: f64| show_against(100.0 * sum, 100.0 * limit, 4);
    if exceeds(sum, MOST_SHARES) {
        let help = if sum > 50.0 {
            "write them with their unit, as in `[90, 10] %`"
        } else {
            "each is a share of the same `duration`"
        };
        let message = format!("the `shares` add up to {} %, which is more than all of the time", percent(1.0));
        return Err(call.invalid("shares", message).help(help));
    }
    if exceeds(FEWEST_SHARES, sum) {
        let message = format!(
            "the `shares` add up to only {} %, and the rest of the time does no damage",
            percent(FEWEST_SHARES)
        );
        let warning = Diagnostic::at(Code::Doubtful, call.span_of("shares"), message);
        call.runtime.warn(
            warning.help(
                "if the idle time is meant, add it as a part: `spectrum(range: 0 MPa, mean: 0 MPa, duration: 1 h)`",
            ),
        );
    }
    let weight = |(index, (share, spectrum)): (usize, (&f64, &Arc<Spectrum>))| {
        let duration = spectrum.duration.ok_or_else(|| {
            call.invalid(
                "parts",
                format!("with `shares` every part needs a `duration`, and part {} has none", index + 1),
            )
            .help("it says how long the part's cycles take, such as `duration: 10 min`")
        })?;
        Ok(share * whole.0 / duration.0)
    };
    shares.iter().zip(spectra).enumerate().map(weight).collect()
}
