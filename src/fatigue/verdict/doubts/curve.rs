//! Doubts about the curve: its fatigue limit, and the other curves that a checker might take.

use super::{Inquiry, NEAR_LIMIT};
use crate::fatigue::codes::aashto;
use crate::fatigue::curve::{Caution, LineSpec, SnCurve};
use crate::fatigue::load::LoadSource;
use crate::fatigue::method::{Answer, DamageMeasure, Miner};
use crate::fatigue::stress_life::EquivalentCycle;
use crate::fatigue::verdict::{Exposure, by_depth};
use crate::fatigue::working::Working;
use crate::fatigue::{Result, Scope, Slip, SlipKind, StressRange};
use crate::units::{exceeds, show_against, show_rounded};

/// A life that is asked for outside a verdict gets a warning if a more cautious fit gives this many times less.
const DOUBTFUL_LIFE_RATIO: f64 = 10.0;

/// Why a life at this range cannot be trusted, if the curve was fitted to much higher stresses.
pub fn far_below_tests(curve: &SnCurve, range: StressRange) -> Result<Option<String>> {
    let Some(cautious) = curve.cautious_fit()? else { return Ok(None) };
    let Caution::SlopeBelow(lowest) = cautious.change else { return Ok(None) };
    let ratio = curve.line.life(range) / cautious.curve.line.life(range);
    Ok((ratio.is_finite() && ratio > DOUBTFUL_LIFE_RATIO).then(|| {
        format!(
            "a range of {range:.4} is far below the lowest that was tested, {lowest:.4}; with a slope of 3 from \
             there, the life would be {} times shorter",
            show_rounded(ratio, 2)
        )
    }))
}

impl Inquiry<'_> {
    /// For a code whose check of infinite life has a load factor of its own.
    pub(super) fn check_code_load_factor(&mut self, curve: &SnCurve) {
        let factored = aashto::FATIGUE_I * self.outcome.utilisation;
        let is_unfactored = self.assessment.gamma_f.is_none() && self.assessment.method().answer() == Answer::Limit;
        if curve.line.spec.harmless_share < 1.0 && is_unfactored && exceeds(factored, 1.0) {
            self.doubts.slips.push(Slip::new(
                SlipKind::MissingLoadFactor,
                format!(
                    "AASHTO checks infinite life (Fatigue I) with a load factor of {}, at which the utilisation \
                     would be {}",
                    aashto::FATIGUE_I,
                    show_against(factored, 1.0, 3)
                ),
                "state `gamma_f: 1.75`, or `gamma_f: 1` if the load is factored already",
            ));
        }
    }

    /// For a code that checks finite life with no threshold.
    pub(super) fn point_to_infinite_life(&mut self, worst: &EquivalentCycle) {
        let line = &worst.curve.line;
        if self.outcome.life.is_some()
            && line.spec.harmless_share < 1.0
            && !line.endures(worst.range)
            && line.endurance_limit().is_some_and(|threshold| !exceeds(worst.range.0, threshold.0))
        {
            self.doubts.advice.push(
                "every range is under the threshold, which a check of finite life (Fatigue II) does not grant; \
                 for infinite life (Fatigue I), use `method: endurance()` with `gamma_f: 1.75`"
                    .to_owned(),
            );
        }
    }

    pub(super) fn check_reliance_on_limit(&mut self, worst: &EquivalentCycle) -> Result<()> {
        let is_miner_sum = self.outcome.life.is_some_and(|life| life.measure == DamageMeasure::MinerSum);
        let limit = match self.outcome.life {
            Some(life) if life.damage == 0.0 && worst.curve.line.endures(worst.range) => {
                worst.curve.line.harmless_range()
            }
            None if self.assessment.method().answer() == Answer::Limit => worst.curve.line.endurance_limit(),
            _ => None,
        };
        let Some(limit) = limit.filter(|limit| limit.0 > 0.0 && worst.range.0 > 0.0) else { return Ok(()) };
        if is_miner_sum {
            self.say_under_limit(limit)?;
        }
        // What a nominal range of 1 becomes on the curve.
        let to_curve = worst.range.0 / worst.nominal.range.0;
        // A record with a duration stands for a service, even where a limit method is not told how long that is.
        let is_endless_sample = !is_miner_sum
            && matches!(self.assessment.exposure, Exposure::Unstated)
            && self.assessment.spectrum.is_timed();
        let mut nearest: f64 = 0.0;
        for leaf in self.load.leaves()? {
            if matches!(leaf.spectrum.source, LoadSource::History(_)) && (leaf.is_repeated() || is_endless_sample) {
                nearest = nearest.max(to_curve * leaf.summary()?.max_range / limit.0);
            }
        }
        if exceeds(NEAR_LIMIT, nearest) {
            return Ok(());
        }
        let reached = show_against(100.0 * nearest.min(1.0), 100.0, 3);
        if is_endless_sample {
            self.doubts.slips.push(Slip::new(
                SlipKind::ShortRecord,
                format!(
                    "the record reaches {reached} % of the fatigue limit, which a longer one would probably exceed"
                ),
                "record for longer, or state the `service`, so that the damage beyond the limit can be checked",
            ));
            return Ok(());
        }
        let joint = self
            .assessment
            .joint
            .with_curves(|curve| curve.with_line(LineSpec { endurance: false, ..curve.line.spec }))?;
        let method = if is_miner_sum { self.assessment.method() } else { &Miner::DEFAULT };
        if let Some(utilisation) = self.fails_with(method, &joint)? {
            let reason = format!(
                "the record reaches {reached} % of the fatigue limit, which a longer record would probably exceed, \
                 and the utilisation would then be {utilisation}; record for longer, or give the curve \
                 `endurance: false`"
            );
            self.doubts.notes.add(Scope::ShortRecord, reason);
        }
        Ok(())
    }

    /// An equivalent range that is under the limit says nothing of the larger ranges that it stands for.
    fn say_under_limit(&mut self, limit: StressRange) -> Result<()> {
        let first_slope = |curve: &SnCurve| {
            let LineSpec { range, at, slope, .. } = curve.line.spec;
            curve.with_line(LineSpec::through(range, at, slope))
        };
        let joint = self.assessment.joint.with_curves(first_slope)?;
        let continued =
            by_depth::assess(self.assessment.method(), &joint, &self.whole.roughly(), &mut Working::silent())?;
        let damage = continued.life.map_or(0.0, |life| life.damage);
        let allowable = self.outcome.life.map_or(1.0, |life| life.allowable);
        let mut advice = format!("under the fatigue limit: no range on the curve exceeds {limit:.4}");
        if exceeds(damage, allowable) {
            advice += &format!(
                "; with the first slope continued, the damage would be {}, so no larger range may ever occur",
                show_against(damage, allowable, 3)
            );
        }
        self.doubts.advice.push(advice);
        Ok(())
    }

    /// The curves that the same tests or the same code would also give.
    pub(super) fn check_other_curves(&mut self, curve: &SnCurve) -> Result<()> {
        let cautious = |curve: &SnCurve| Ok(curve.cautious_fit()?.map_or_else(|| curve.clone(), |fit| fit.curve));
        if let Some(fit) = curve.cautious_fit()?
            && let Some(utilisation) = self.fails_on(cautious)?
        {
            let change = match fit.change {
                Caution::SlopeBelow(lowest) => {
                    format!("with a slope of 3 below the lowest tested range of {lowest:.4}")
                }
                Caution::Limit(limit) => format!(
                    "with the limit of the mean curve at {limit:.4}, 0.9 of the lowest range that broke a specimen,"
                ),
            };
            let reason = format!(
                "the tests do not show what happens at so low a stress: {change} the utilisation would be \
                 {utilisation}; add tests at lower stresses"
            );
            self.doubts.notes.add(Scope::TestedRange, reason);
        }

        let parent = |curve: &SnCurve| match curve.validity.parent_metal {
            Some(line) => Ok(SnCurve { thickness_exponent: Some(0.0), ..curve.with_line(line)? }),
            None => Ok(curve.clone()),
        };
        if curve.validity.parent_metal.is_some()
            && let Some(utilisation) = self.fails_on(parent)?
        {
            let reason = format!(
                "a weld is no stronger than its parent metal, on whose curve the utilisation would be {utilisation} \
                 (this bound is unconfirmed); assess it on that curve too"
            );
            self.doubts.notes.add(Scope::LowCycle, reason);
        }

        let newer = |curve: &SnCurve| {
            let Some(newer) = curve.validity.newer_edition else { return Ok(curve.clone()) };
            let mut changed = curve.with_line(newer.line)?;
            changed.validity.reference_thickness = newer.reference_thickness;
            Ok(changed)
        };
        if let Some(edition) = curve.validity.newer_edition
            && let Some(utilisation) = self.fails_on(newer)?
        {
            self.doubts.slips.push(Slip::new(
                SlipKind::NewerEdition,
                format!(
                    "{}this PASS would be a FAIL under the {} edition of {}, at a utilisation of {utilisation}",
                    edition.condition, edition.year, edition.code
                ),
                "give the curve the `edition:` that your contract names",
            ));
        }
        Ok(())
    }
}
