//! A spectrum from a history, and how long that history lasts.

use super::spectrum::{Built, RESIDUES, optional_in};
use crate::builtins::models::uses;
use crate::eval::builtin::Call;
use crate::eval::value::Numbers;
use crate::eval::{At, Code, Diagnostic, Result};
use crate::fatigue::load::record::{RecordFindings, RecordedTime};
use crate::fatigue::load::{History, LoadSource};
use crate::fatigue::signal::Channel;
use crate::fatigue::working::Step;
use crate::fatigue::{Duration, Error};
use crate::spelling::counted;
use crate::units::{Atom, Quantity};

pub(super) fn from_history(call: &Call) -> Result<Built> {
    let Channel { signal, unit, provenance } = match uses::history(call)? {
        Some(of_tensor) => of_tensor,
        None => {
            let samples: Numbers = call.get("history")?;
            Channel { signal: samples.signal(), provenance: samples.provenance().clone(), unit: samples.unit }
        }
    };
    // Dates are seconds since 1970, and no record is ten years long.
    if call
        .optional::<Quantity>("duration")?
        .is_some_and(|duration| duration.unit.is(Atom::Second) && duration.value > 3.2e8)
    {
        let duration: Duration = call.get("duration")?;
        return Err(call
            .invalid(
                "duration",
                format!("this `duration` is {duration:.3}, so it looks like a date and not a length of time"),
            )
            .help(
                "subtract the first time from the last, as in `t.time[-1] - t.time[0]`; if it is meant, write it in \
                 years: `… -> year`",
            ));
    }
    let gate = optional_in(call, "gate", &unit, "history")?.unwrap_or(0.0);
    let mut history = History::new(signal, call.optional_choice("residue", &RESIDUES)?, gate);
    history.provenance = provenance;
    let mut duration = None;
    if let Some(times) = call.optional::<Numbers>("time")? {
        let (recorded, step) = recorded_duration(call, &history, &times)?;
        duration = Some(recorded);
        history.recorded_time = Some(step);
    }
    Ok(Built { source: LoadSource::History(Box::new(history)), unit, duration })
}

/// The span of the times, plus one step, less the gaps.
fn recorded_duration(call: &Call, history: &History, times: &Numbers) -> Result<(Duration, Step)> {
    let signal = times.signal();
    let recorded = call.lift(RecordedTime::of(&*signal, &call.runtime.control))?.ok_or_else(|| {
        call.invalid("time", "`time` must be two or more finite times that rise from sample to sample")
            .help("it is the time of each sample, and not the length of each step")
    })?;
    let expected = (recorded.samples - 1).saturating_mul(history.provenance.upsampling()).saturating_add(1);
    // Columns of one file have the same estimate of their length, so a long one need not be read just to count it.
    if ![expected, signal.length_hint()].contains(&history.signal().length_hint()) {
        let samples = match history.signal().tensor() {
            Some(_) => history.signal().length_hint(),
            None => call.lift(history.samples(call.context()))?,
        };
        if samples != expected && samples != recorded.samples {
            let message = format!(
                "the lists have different lengths: `history` has {samples} items and `time` has {}",
                recorded.samples
            );
            return Err(call.invalid("time", message));
        }
    }
    let place = |item| times.provenance().place(item).map_err(Error::Foreign).at(call.span_of("time"));
    if let Some(&item) = recorded.backwards.first() {
        let message = format!("time runs backwards from {} to {}", place(item - 1)?, place(item)?);
        let help = "the times of the runs are added; if they are separate runs, make each a part of the load";
        call.runtime.warn(Diagnostic::at(Code::Doubtful, call.span_of("time"), message).help(help));
    }
    let dropped = call.lift(times.provenance().dropped_share().map_err(Error::Foreign))?;
    let covered = recorded.covered(dropped);
    let in_seconds = |time: f64| Duration(time * times.unit.size());
    let mut remark = "The span of `time`, plus one step".to_owned();
    if covered < recorded.elapsed * (1.0 - 1e-9) {
        remark += &format!(", less {:.5} with no samples", in_seconds(recorded.elapsed - covered));
    }
    if recorded.gaps > 0 {
        remark += &format!(
            ". The record has {}, and the longest follows {}",
            counted(recorded.gaps as usize, "gap"),
            place(recorded.before_longest_step)?
        );
    }
    Ok((in_seconds(covered), Step::input("Recorded time").gives(in_seconds(covered)).remark(remark + ".")))
}

/// For a result that is no verdict, a fault of the record is a warning.
pub(super) fn warn_of_faults(call: &Call, history: &Numbers) -> Result<()> {
    let findings = call.lift(RecordFindings::of_history(history.provenance(), &call.runtime.control))?;
    findings.notes.iter().for_each(|note| call.warn_out_of_scope(note));
    call.warn_of_slips(&findings.slips);
    Ok(())
}
