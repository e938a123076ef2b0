//! A verdict in a line or two, worded once for every place that shows it.

use super::{Exposure, Verdict};
use crate::fatigue::load::LoadSource;
use crate::fatigue::method::{Answer, DamageMeasure};
use crate::units::{show_against, show_number};

const DIGITS: usize = 3;

impl Verdict {
    /// Such as "damage 0.62 of 1  life 161 year  safety factor 1.12". No figure is rounded across its limit.
    pub fn figures(&self, safety_factor: f64) -> String {
        self.figure_phrases(safety_factor).join("  ")
    }

    pub fn figure_phrases(&self, safety_factor: f64) -> Vec<String> {
        let utilisation = format!("utilisation {}", show_against(self.outcome.utilisation, 1.0, DIGITS));
        let mut usage = match self.outcome.life {
            Some(life) if self.failures.is_empty() && life.measure == DamageMeasure::MinerSum => {
                format!(
                    "damage {} of {}",
                    show_against(life.damage, life.allowable, DIGITS),
                    show_number(life.allowable)
                )
            }
            _ => utilisation,
        };
        if self.is_for_one_pass() {
            usage += " for 1 pass";
        }
        // A part that breaks at once has no fatigue life to speak of.
        let life = if self.failures.is_empty() { self.life_text().map(|life| format!("life {life}")) } else { None };
        let safety = format!("safety factor {}", show_against(safety_factor, 1.0, DIGITS));
        [usage].into_iter().chain(life).chain([safety]).collect()
    }

    /// Whether a life was judged against one pass of the load, because no service was stated.
    pub fn is_for_one_pass(&self) -> bool {
        self.assessment.method().answer() == Answer::Life && matches!(self.assessment.exposure, Exposure::Unstated)
    }

    /// In time if the load has a duration, or else in cycles or passes.
    pub fn life_text(&self) -> Option<String> {
        let repeats = self.outcome.life?.repeats;
        let shown = |life: f64| show_against(life, life / repeats * self.repeats, DIGITS);
        let source = &self.assessment.spectrum.source;
        let is_one_block = matches!(source, LoadSource::Blocks { blocks, .. } if blocks.len() <= 1);
        Some(match self.shown_life() {
            _ if repeats.is_infinite() => "inf".to_owned(),
            _ if repeats == 0.0 => "0".to_owned(),
            Some(time) => time.unit.after(shown(time.value)),
            None if is_one_block => {
                format!("{} cycles", shown(self.life_cycles()?))
            }
            None => format!("{} passes", shown(repeats)),
        })
    }

    /// Why it fails at once, each limit of scope that it exceeds, and each waiver's reason.
    pub fn remarks(&self) -> Vec<String> {
        let failures = self.failures.iter().map(|failure| format!("fails: {failure}"));
        let notes = self.outcome.notes.iter().map(|note| match self.waiver_for(note) {
            Some(reason) => format!("waived ({}): {}. Reason: {reason}", note.scope.name(), note.reason),
            None => note.to_string(),
        });
        failures.chain(notes).chain(self.advice.iter().cloned()).collect()
    }
}
