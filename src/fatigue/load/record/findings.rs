//! Checks the records behind a load, and words what is wrong with them.

use super::sensor::SensorFaults;
use super::time::EndTimes;
use super::{Dropped, Provenance, RecordedTime, Recording, Screen};
use crate::control::RunControl;
use crate::fatigue::load::{Load, LoadSource, Samples, Signal, WeightedLoad};
use crate::fatigue::{Duration, Error, Result, Scope, ScopeNotes, Slip, SlipKind};
use crate::spelling::counted;
use crate::units::{Quantity, exceeds, show_against};
use std::sync::{Arc, OnceLock};

/// Gaps may take up to this share of the `duration`.
const HARMLESS_GAP_SHARE: f64 = 0.05;
/// Of the records that have one kind of fault, only so many are named.
const NAMED: usize = 3;
/// A record of up to this length is held in memory during the exact search.
const SHORT: u64 = 1_000_000;
/// Up to this many times are always read in full.
const FEW_TIMES: u64 = 100_000;

/// The results of the checks that have been made on some rows of a column.
#[derive(Default)]
pub(super) struct Known {
    sensor: OnceLock<SensorFindings>,
    time: OnceLock<TimeFindings>,
}

#[derive(Default)]
struct SensorFindings {
    spike: Option<String>,
    clipped: Option<String>,
    stuck: Option<String>,
}

#[derive(Default)]
struct TimeFindings {
    /// `None` if there is no time column, or if it leaves no room for a gap.
    recorded: Option<RecordedTime>,
    seconds: Option<f64>,
    dropped: Option<Dropped>,
    /// Where the longest gap starts.
    gap_place: Option<String>,
    backwards: Option<String>,
}

/// What a history's gaps are measured against.
#[derive(Clone, Copy)]
enum Timing {
    Stated(Duration),
    /// A load that the history is a part of states the `duration`.
    StatedForWhole,
    /// The duration comes from the recorded time, so gaps are already left out of it.
    Recorded,
    Unstated,
}

/// All that is wrong with the records behind a load.
#[derive(Default)]
pub struct RecordFindings {
    pub notes: ScopeNotes,
    pub slips: Vec<Slip>,
    /// What a reader should know, though it changes nothing.
    pub advice: Option<String>,
}

#[derive(Default)]
struct Messages {
    gap: Vec<String>,
    untimed_gap: Vec<String>,
    clipped: Vec<String>,
    stuck: Vec<String>,
    spike: Vec<String>,
    backwards: Vec<String>,
    idle: Vec<String>,
}

fn cached<T>(cell: &OnceLock<T>, find: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(known) => Ok(known),
        None => find().map(|found| cell.get_or_init(|| found)),
    }
}

/// The exact search makes three passes, which need not parse a short file three times.
fn held_if_short(signal: Arc<dyn Signal>, control: &RunControl) -> Result<Arc<dyn Signal>> {
    if signal.length_hint() > SHORT {
        return Ok(signal);
    }
    let mut samples = Vec::new();
    signal.each_block(control, |block| samples.extend_from_slice(block))?;
    Ok(Arc::new(Samples(samples.into())))
}

impl Recording {
    fn selected(&self, whole: Arc<dyn Signal>) -> Arc<dyn Signal> {
        self.rows().map_or(whole.clone(), |rows| rows.of_signal(whole))
    }

    fn check_sensor(&self, control: &RunControl) -> Result<SensorFindings> {
        let signal = match self.rows().and_then(|rows| rows.as_one_range()) {
            Some(rows) => self.column.samples_in(rows).map_err(Error::Foreign)?,
            None => self.selected(self.column.samples()),
        };
        let is_cleared = match self.selection {
            None => self.column.checks().screen.clears(&*signal, control)?,
            Some(_) => Screen::new(signal.parts(), signal.length_hint()).clears(&*signal, control)?,
        };
        if is_cleared {
            return Ok(SensorFindings::default());
        }
        let SensorFaults { spikes, clipped, stuck } = SensorFaults::find(&*held_if_short(signal, control)?, control)?;
        let name = self.column.name();
        let shown = |value: f64| Quantity::new(value, self.column.unit()).rounded(5);
        let place = |index| self.place(index).map_err(Error::Foreign);
        let mut findings = SensorFindings::default();
        if let Some(spike) = spikes.iter().max_by(|a, b| a.height().total_cmp(&b.height())) {
            let which =
                if spikes.len() == 1 { "a spike".into() } else { format!("{} spikes, the largest", spikes.len()) };
            findings.spike = Some(format!(
                "{name} has {which} in {}: {} among samples near {}",
                place(spike.index)?,
                shown(spike.value),
                shown(spike.median)
            ));
        }
        if let Some(first) = clipped.iter().map(|level| level.first).min() {
            let levels: Vec<String> = clipped
                .iter()
                .map(|level| format!("at {} for {} samples", shown(level.value), level.samples))
                .collect();
            findings.clipped = Some(format!("{name} is clipped {}, first in {}", levels.join(" and "), place(first)?));
        }
        if let Some(hold) = stuck.iter().max_by_key(|hold| hold.length) {
            let others =
                if stuck.len() > 1 { format!(", the longest of {} holds", stuck.len()) } else { String::new() };
            findings.stuck = Some(format!(
                "{name} is stuck at {} for {} samples from {}{others}",
                shown(hold.value),
                hold.length,
                place(hold.start)?
            ));
        }
        Ok(findings)
    }

    fn check_time(&self, control: &RunControl) -> Result<TimeFindings> {
        let dropped = self.column.dropped().map_err(Error::Foreign)?;
        let mut findings = TimeFindings { dropped, ..TimeFindings::default() };
        let Some(clock) = self.column.clock() else { return Ok(findings) };
        if findings.dropped.is_none()
            && self.rows().is_none_or(|rows| rows.as_one_range().is_some())
            && let Some(samples) = self.column.checks().screen.samples()
            && samples > FEW_TIMES
            && EndTimes::of(&*clock.times).is_some_and(|ends| ends.leave_no_room(samples))
        {
            return Ok(findings);
        }
        let recorded = match RecordedTime::in_either_order(&*self.selected(clock.times), control) {
            Ok(Some(recorded)) => recorded,
            // The script has not asked for the time column, so a faulty cell in it is no error.
            Ok(None) | Err(Error::Foreign(_)) => return Ok(control.check().map(|()| findings)?),
            Err(other) => return Err(other),
        };
        let place = |index| self.place(index).map_err(Error::Foreign);
        if recorded.gaps > 0 {
            findings.gap_place = Some(place(recorded.before_longest_step)?);
        }
        if !recorded.backwards.is_empty() {
            let starts = self.column.file_starts().map_err(Error::Foreign)?.into_iter();
            let mut starts = starts.map(|row| self.rows().map_or(row, |rows| rows.count_before(row)));
            if let Some(start) = starts.find(|start| recorded.backwards.binary_search(start).is_ok()) {
                findings.backwards =
                    Some(format!("time runs backwards from {} to {}", place(start - 1)?, place(start)?));
            }
        }
        Ok(TimeFindings { recorded: Some(recorded), seconds: clock.seconds, ..findings })
    }
}

impl TimeFindings {
    /// The share of the duration, or else of the record's own span, that has no samples.
    fn missing_share(&self, stated: Option<Duration>) -> f64 {
        let dropped = self.dropped.as_ref().map_or(0.0, |dropped| dropped.share);
        let Some(recorded) = &self.recorded else { return dropped };
        let covered = recorded.covered(dropped);
        match stated.zip(self.seconds) {
            Some((stated, seconds)) => {
                let duration = stated.0 / seconds;
                // A `duration` that already leaves the gaps out counts none of them as service.
                ((recorded.elapsed - covered) / duration).max(dropped).min(1.0 - covered / duration)
            }
            None => (1.0 - covered / recorded.elapsed).max(dropped),
        }
    }

    /// An hour's record may stand for a day's work, but the `duration` may as well be a slip.
    fn idle(&self, stated: Duration) -> Option<String> {
        let span = Duration(self.recorded.as_ref()?.elapsed * self.seconds?);
        exceeds(stated.0, 1.5 * span.0).then(|| {
            format!("the rows span only {span:.3} of the `duration` of {stated:.3}, and the rest counts as idle")
        })
    }

    fn gap(&self, stated: Option<Duration>) -> Option<String> {
        let share = self.missing_share(stated);
        if !exceeds(share, HARMLESS_GAP_SHARE) {
            return None;
        }
        let mut causes = Vec::new();
        if let (Some(recorded), Some(place)) = (&self.recorded, &self.gap_place) {
            let length = self.seconds.map(|seconds| format!(" of {:.4}", Duration(recorded.longest_step * seconds)));
            let which =
                if recorded.gaps == 1 { "a gap".into() } else { format!("the longest of {} gaps", recorded.gaps) };
            causes.push(format!("{which}, a step{}, follows {place}", length.unwrap_or_default()));
        }
        if let Some(Dropped { rows, place, .. }) = &self.dropped {
            let place = place.as_ref().map(|place| format!(", the longest run from {place}")).unwrap_or_default();
            causes.push(format!("`drop_missing` left out {}{place}", counted(*rows as usize, "row")));
        }
        let whole = if stated.is_some() { "the `duration`" } else { "the record's time" };
        let percent = show_against(100.0 * share, 100.0 * HARMLESS_GAP_SHARE, 2);
        Some(format!("{percent} % of {whole} has no samples: {}", causes.join(", and ")))
    }
}

impl Messages {
    fn add(&mut self, provenance: &Provenance, timing: Timing, control: &RunControl) -> Result<()> {
        let recordings = provenance.recordings();
        for (index, recording) in recordings.iter().enumerate() {
            control.charge(2)?;
            let checks = recording.column.checks();
            let known = recording.selection.as_ref().map_or(&checks.known, |selection| &selection.known);
            let sensor = cached(&known.sensor, || recording.check_sensor(control))?;
            if recording.column.has_sensor() {
                self.clipped.extend(sensor.clipped.clone());
                self.stuck.extend(sensor.stuck.clone());
            }
            if !recording.is_despiked {
                self.spike.extend(sensor.spike.clone());
            }
            if matches!(timing, Timing::Recorded) || recordings[..index].iter().any(|it| it.has_rows_of(recording)) {
                continue;
            }
            let time = cached(&known.time, || recording.check_time(control))?;
            self.backwards.extend(time.backwards.clone());
            match timing {
                Timing::Stated(duration) => {
                    self.gap.extend(time.gap(Some(duration)));
                    self.idle.extend(time.idle(duration));
                }
                Timing::StatedForWhole => self.gap.extend(time.gap(None)),
                Timing::Unstated | Timing::Recorded => self.untimed_gap.extend(time.gap(None)),
            }
        }
        Ok(())
    }

    fn add_load(&mut self, load: &Load, outer: Timing) -> Result<()> {
        let duration = load.spectrum.duration;
        if let LoadSource::History(history) = &load.spectrum.source {
            let timing = match duration {
                _ if history.recorded_time.is_some() => Timing::Recorded,
                Some(duration) => Timing::Stated(duration),
                None => outer,
            };
            return self.add(&history.provenance, timing, load.context.control);
        }
        let timing = if duration.is_some() { Timing::StatedForWhole } else { outer };
        load.parts().try_for_each(|part| {
            load.context.control.charge(2)?;
            let WeightedLoad { load, .. } = part?;
            self.add_load(&load, timing)
        })
    }

    fn into_findings(self) -> RecordFindings {
        let mut findings = RecordFindings { advice: joined(self.idle), ..RecordFindings::default() };
        let doubts = [
            (Scope::Gap, self.gap, "to count only the recorded time, state `time` in place of `duration`"),
            (Scope::Clipped, self.clipped, "the true peaks are larger, so measure again with a wider range"),
            (Scope::Stuck, self.stuck, "the cycles of that time are missing, so leave those rows out"),
        ];
        for (scope, messages, advice) in doubts {
            if let Some(text) = joined(messages) {
                findings.notes.add(scope, format!("{text}; {advice}"));
            }
        }
        let slips = [
            (SlipKind::Spike, self.spike, "a spike adds damage; if it is not a real load, remove it with `despike`"),
            (SlipKind::TimeBackwards, self.backwards, "if the files are separate runs, make each a part of the load"),
            (SlipKind::Gap, self.untimed_gap, "the cycles of that time are missing; state `time` and a `service`"),
        ];
        for (kind, messages, help) in slips {
            findings.slips.extend(joined(messages).map(|text| Slip::new(kind, text, help)));
        }
        findings
    }
}

fn joined(mut messages: Vec<String>) -> Option<String> {
    let mut seen = std::collections::HashSet::new();
    messages.retain(|message| seen.insert(message.clone()));
    if messages.len() > NAMED {
        let rest = messages.split_off(NAMED);
        messages.push(format!("and likewise in {}", counted(rest.len(), "more record")));
    }
    (!messages.is_empty()).then(|| messages.join("; "))
}

impl RecordFindings {
    /// Ask for this after the load has been counted, as the first look at a record is taken while it streams past.
    pub fn of_load(load: &Load) -> Result<Self> {
        let mut messages = Messages::default();
        messages.add_load(&load.without_shear(), Timing::Unstated)?;
        if let Some(shear) = load.shear() {
            let timing = if load.spectrum.duration.is_some() { Timing::StatedForWhole } else { Timing::Unstated };
            messages.add_load(&shear, timing)?;
        }
        Ok(messages.into_findings())
    }

    pub fn add_to(self, notes: &mut ScopeNotes, slips: &mut Vec<Slip>) {
        self.notes.iter().for_each(|note| notes.add(note.scope, note.reason.clone()));
        slips.extend(self.slips);
    }

    /// For a history that is used outside a spectrum.
    pub fn of_history(provenance: &Provenance, control: &RunControl) -> Result<Self> {
        let mut messages = Messages::default();
        messages.add(provenance, Timing::Unstated, control)?;
        Ok(messages.into_findings())
    }
}
