//! Doubts about the load: its time, the cycles that it leaves out, and the length of its record.

use super::{Inquiry, NEAR_LIMIT};
use crate::fatigue::load::{Factors, Gates, Load, LoadSource, Parts, Spectrum, Turns, Weights};
use crate::fatigue::method::Answer;
use crate::fatigue::verdict::Exposure;
use crate::fatigue::verdict::assessment::guarded;
use crate::fatigue::working::Working;
use crate::fatigue::{Result, Scope, Slip, SlipKind};
use crate::units::{show_against, show_rounded};

/// A gate may remove up to this share of the damage without a warning.
const HARMLESS_GATE_SHARE: f64 = 0.05;

/// A warning if the gates have removed much of `without_gates`, the damage of the whole load.
pub fn wide_gate(damage: f64, without_gates: f64) -> Option<Slip> {
    let removed = 1.0 - damage / without_gates;
    (removed > HARMLESS_GATE_SHARE).then(|| {
        Slip::new(
            SlipKind::WideGate,
            format!("the `gate` removes {} % of the damage", show_rounded(100.0 * removed, 2)),
            "lower the `gate` until it removes only noise, or leave it out",
        )
    })
}

impl Inquiry<'_> {
    pub(super) fn check_time(&mut self) -> Result<()> {
        let answer = self.assessment.method().answer();
        let spectrum = self.load.spectrum;
        // Against a limit, time matters only to a random load, whose largest range grows with it.
        let has_tail = self.load.tail_start()?.is_finite();
        if (answer != Answer::Limit || has_tail)
            && let Some(reason) = spectrum.doubt_about_shares(self.load.context)?
        {
            self.doubts.notes.add(Scope::Duration, reason);
        }
        let reason = match answer {
            _ if !matches!(self.assessment.exposure, Exposure::Unstated) => return Ok(()),
            Answer::Limit if has_tail => {
                "the largest range of a random load grows with time, and only one pass is checked; \
                 state `service` or `repeats`"
            }
            Answer::Life if spectrum.is_timed() => {
                "the load has a `duration`, but the verdict is for only one pass of it; state `service` or `repeats`"
            }
            _ => return Ok(()),
        };
        self.doubts.notes.add(Scope::Service, reason);
        Ok(())
    }

    /// Neither shares nor weights say how often one part gives way to another.
    pub(super) fn check_turns(&mut self) -> Result<()> {
        let unstated = |_: &Spectrum, parts: &Parts| parts.has_assumed_turns().then_some(parts.weights);
        let weights = self.load.spectrum.find_in_parts(self.load.context, &unstated)?;
        let (Some(weights), Some(_)) = (weights, self.outcome.life) else { return Ok(()) };
        let Some(utilisation) = self.fails_under(&Load { turns: Turns::EachTimeAPartActs, ..self.whole })? else {
            return Ok(());
        };
        if weights == Weights::FromShares {
            let reason = format!(
                "one transition between the parts is counted in each `duration`, but with one each time that the \
                 rarer part acts the utilisation would be {utilisation}; make the `duration` the time in which the \
                 parts take turns once, and state `transitions: true`"
            );
            self.doubts.notes.add(Scope::Transitions, reason);
        } else {
            self.doubts.slips.push(Slip::new(
                SlipKind::UncountedTransitions,
                format!(
                    "one transition between the parts is counted in each pass, but if they took turns as often as \
                     their `weights` allow, the utilisation would be {utilisation}"
                ),
                "make one round of the parts the pass; if each part's repeats do run together, state \
                 `transitions: true`",
            ));
        }
        Ok(())
    }

    /// Blocks or parts at different means, taken in their order, hold cycles that none of them states.
    pub(super) fn check_uncounted_cycles(&mut self) -> Result<()> {
        let is_main_load = std::ptr::eq(self.load.spectrum, &*self.assessment.spectrum);
        if self.outcome.life.is_none() || self.whole.shear.is_some() || !is_main_load {
            return Ok(());
        }
        let Some(fuller) = self.assessment.spectrum.with_uncounted_cycles(self.load.context)? else { return Ok(()) };
        let Some(utilisation) = self.fails_under(&Load { spectrum: &fuller, ..self.whole })? else { return Ok(()) };
        let (finding, help) = if matches!(self.load.spectrum.source, LoadSource::Parts(_)) {
            (
                "the parts rise and fall more than once in their order, but only one transition is counted",
                "make one round of the parts the pass, or state `transitions: true` if their order means nothing",
            )
        } else {
            (
                "no block runs from the lowest stress of this load to its highest, so that cycle is not counted",
                "add it as a block, or make each block one of `parts`, between which it is counted",
            )
        };
        let message = format!("{finding}; the utilisation would otherwise be {utilisation}");
        self.doubts.slips.push(Slip::new(SlipKind::UncountedTransitions, message, help));
        Ok(())
    }

    /// A cut-off or a crack's threshold is a fatigue limit by another name.
    pub(super) fn check_harmless_record(&mut self, fails: bool) -> Result<()> {
        let is_harmless = self.outcome.life.is_some_and(|life| life.damage == 0.0);
        let is_repeated_record =
            |leaf: &Load| matches!(leaf.spectrum.source, LoadSource::History(_)) && leaf.is_repeated();
        if fails || !is_harmless || !self.load.leaves()?.iter().all(is_repeated_record) {
            return Ok(());
        }
        if self.doubts.notes.contains(Scope::ShortRecord) {
            return Ok(());
        }
        let larger = self.whole.factored(Factors { fatigue: 1.0 / NEAR_LIMIT, static_checks: 1.0 });
        if let Some(utilisation) = self.fails_under(&larger)? {
            let reason = format!(
                "the record does no damage, but it comes within 10 % of the range that does, which a longer record \
                 would probably exceed; a load that much larger has a utilisation of {utilisation}, so record for \
                 longer"
            );
            self.doubts.notes.add(Scope::ShortRecord, reason);
        }
        Ok(())
    }

    pub(super) fn check_gate(&mut self, fails: bool) -> Result<()> {
        if !self.load.has_gate()? {
            return Ok(());
        }
        let load = Load { gates: Gates::Ignored, ..self.whole.roughly() };
        let whole = guarded(self.assessment.method(), &self.assessment.joint, &load, &mut Working::silent())?;
        let by_damage =
            self.outcome.life.zip(whole.outcome.life).and_then(|(gated, whole)| wide_gate(gated.damage, whole.damage));
        let by_verdict = (whole.fails() && !fails).then(|| {
            let utilisation = show_against(whole.severity, 1.0, 3);
            Slip::new(
                SlipKind::WideGate,
                format!("without the `gate` this would be a FAIL, at a utilisation of {utilisation}"),
                "lower the `gate` until it removes only noise, or leave it out",
            )
        });
        self.doubts.slips.extend(by_damage.or(by_verdict));
        Ok(())
    }
}
