//! Reasons to withhold a PASS that the method alone would give. Each is checked once here, for every method.
//!
//! Most have one form: the same assessment is made on a variant that a checker might choose instead, and if that
//! variant fails, the verdict says so.

use super::assessment::guarded;
use super::{Assessment, Exposure, by_depth};
use crate::fatigue::curve::{Caution, Curve, LineSpec, MeanStress, RatioBasis, SnCurve, StatedBy};
use crate::fatigue::load::{Block, Gates, Load, LoadSource, Turns};
use crate::fatigue::method::{Answer, DamageMeasure, Method, Miner, Outcome};
use crate::fatigue::stress_life::EquivalentCycle;
use crate::fatigue::working::Working;
use crate::fatigue::{Joint, Length, ProfileUse, Residual, Result, Scope, ScopeNotes, Slip, SlipKind, StressRange};
use crate::units::{exceeds, show_against, show_rounded};

/// A record whose largest range is above this share of the limit would exceed the limit in a longer recording.
const NEAR_LIMIT: f64 = 0.9;
/// A gate may remove up to this share of the damage without a warning.
const HARMLESS_GATE_SHARE: f64 = 0.05;

#[derive(Default)]
pub(super) struct Doubts {
    pub notes: ScopeNotes,
    pub slips: Vec<Slip>,
    /// What a reader should know, though it changes nothing.
    pub advice: Vec<String>,
}

struct Inquiry<'a> {
    assessment: &'a Assessment,
    /// As it is assessed, with any shear stress.
    whole: Load<'a>,
    /// The joint and the load of the one stress that is examined.
    joint: &'a Joint,
    load: Load<'a>,
    outcome: &'a Outcome,
    doubts: Doubts,
}

impl Doubts {
    pub fn about(assessment: &Assessment, load: &Load, outcome: &Outcome, fails: bool) -> Result<Self> {
        let joint = &*assessment.joint;
        let mut inquiry =
            Inquiry { assessment, whole: *load, joint, load: load.without_shear(), outcome, doubts: Self::default() };
        inquiry.examine(outcome.worst_on_curve.as_ref(), fails)?;
        inquiry.point_to_unused_inputs();
        let Some(shear) = load.shear() else { return Ok(inquiry.doubts) };
        let in_shear = joint.in_shear();
        let mut inquiry = Inquiry { joint: in_shear.as_ref().unwrap_or(joint), load: shear, ..inquiry };
        inquiry.examine(outcome.worst_in_shear.as_ref(), fails)?;
        inquiry.doubts.advice.dedup();
        Ok(inquiry.doubts)
    }
}

pub(super) fn unused_thickness_exponent(joint: &Joint, curve: &SnCurve) -> Option<Slip> {
    let is_stated =
        curve.validity.has_stated_exponent && curve.thickness_exponent.is_some_and(|exponent| exponent > 0.0);
    (is_stated && joint.thickness.is_none()).then(|| {
        Slip::new(
            SlipKind::UnusedThicknessExponent,
            "the curve states a `thickness_exponent`, but no `thickness` is given, so the strength is not reduced",
            "give the `thickness` of the plate",
        )
    })
}

/// A warning if the gates have removed much of `without_gates`, the damage of the whole load.
pub(super) fn wide_gate(damage: f64, without_gates: f64) -> Option<Slip> {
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
    fn examine(&mut self, worst: Option<&EquivalentCycle>, fails: bool) -> Result<()> {
        self.check_time()?;
        self.check_gate(fails)?;
        if !fails {
            self.check_turns()?;
        }
        let Some(worst) = worst else { return Ok(()) };
        self.check_unused_mean(&worst.curve)?;
        self.check_partial_factor(&worst.curve);
        self.doubts.slips.extend(unused_thickness_exponent(self.joint, &worst.curve));
        if fails {
            self.point_to_infinite_life(worst);
            return Ok(());
        }
        self.check_reliance_on_limit(worst)?;
        self.check_other_curves(&worst.curve)
    }

    fn point_to_unused_inputs(&mut self) {
        let joint = self.joint;
        if joint.shear_curve.is_some() && self.whole.shear.is_none() {
            self.doubts.advice.push("the joint's `shear_curve` is not used, as no `shear` load is given".to_owned());
        }
        let uses_mean = self.outcome.worst_on_curve.as_ref().is_some_and(|worst| worst.curve.depends_on_mean());
        if let Some(Residual::Profile(profile)) = &joint.residual
            && joint.profile_use == ProfileUse::MostTensile
            && uses_mean
        {
            self.doubts.advice.push(format!(
                "the residual profile counts as its most tensile value, {:.4}, at the surface; to check each depth \
                 with its own stress, give the joint `by_depth: true`",
                profile.most_tensile_down_to(Length(f64::INFINITY))
            ));
        }
    }

    /// The utilisation of a variant, if it is a FAIL.
    fn fails_with(&self, method: &dyn Method, joint: &Joint) -> Result<Option<String>> {
        let variant = guarded(method, joint, &self.whole.roughly(), &mut Working::silent())?;
        Ok(variant.fails().then(|| show_against(variant.severity, 1.0, 3)))
    }

    fn fails_on(&self, change: impl Fn(&SnCurve) -> Result<SnCurve> + Send + Sync + 'static) -> Result<Option<String>> {
        self.fails_with(self.assessment.method(), &self.assessment.joint.with_curves(change)?)
    }

    fn check_time(&mut self) -> Result<()> {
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

    /// Shares of time do not say how often one part gives way to another.
    fn check_turns(&mut self) -> Result<()> {
        let assumed =
            self.load.spectrum.find_in_parts(self.load.context, &|_, parts| parts.has_assumed_turns().then_some(()))?;
        if assumed.is_none() || self.outcome.life.is_none() {
            return Ok(());
        }
        let load = Load { turns: Turns::EachTimeAPartActs, ..self.whole.roughly() };
        let busiest = guarded(self.assessment.method(), &self.assessment.joint, &load, &mut Working::silent())?;
        if busiest.fails() {
            let reason = format!(
                "one transition between the parts is counted in each `duration`, but with one each time that the \
                 rarer part acts the utilisation would be {}; make the `duration` the time in which the parts take \
                 turns once, and state `transitions: true`",
                show_against(busiest.severity, 1.0, 3)
            );
            self.doubts.notes.add(Scope::Transitions, reason);
        }
        Ok(())
    }

    fn check_gate(&mut self, fails: bool) -> Result<()> {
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

    /// A curve with no `R` does not use the mean. That is right for a weld, but the script may have meant otherwise.
    fn check_unused_mean(&mut self, curve: &SnCurve) -> Result<()> {
        let joint = self.joint;
        let (Some(stated_by), RatioBasis::Any, MeanStress::Unstated, Some(Curve::Fixed(_))) =
            (curve.validity.stated_by, curve.ratio, curve.mean_stress, &joint.curve)
        else {
            return Ok(());
        };
        let local = joint.stress_on_curve(self.load.factors.fatigue)?;
        let unused = if local.residual.0 > 0.0 {
            format!("the tensile residual stress of {:.4}", local.residual)
        } else if stated_by == StatedBy::Amplitude {
            let largest = self.load.summary()?.max_range;
            let mean_if_large = |block: Block| match local.of(block.cycle()).mean {
                Some(mean) if !exceeds(largest / 2.0, block.range) => mean.0,
                _ => 0.0,
            };
            let mean = self.load.largest_by(mean_if_large)?.map_or(0.0, mean_if_large);
            if !exceeds(mean, local.kt * largest / 20.0) {
                return Ok(());
            }
            format!("a tensile mean of {} MPa", show_rounded(mean, 4))
        } else {
            return Ok(());
        };
        let reason = format!(
            "the curve has no `R`, so {unused} is not used; give the curve its `R` and a `mean_stress` rule, \
             or `mean_stress: \"ignore\"` if it holds at any mean"
        );
        self.doubts.notes.add(Scope::StressRatio, reason);
        Ok(())
    }

    fn check_partial_factor(&mut self, curve: &SnCurve) {
        if curve.validity.needs_partial_factor && self.assessment.gamma_m.is_none() {
            let reason = "the guideline uses this curve only with a safety factor; state it as `gamma_m`, such as 1.5";
            self.doubts.notes.add(Scope::PartialFactor, reason);
        }
    }

    /// For a code that checks finite life with no threshold.
    fn point_to_infinite_life(&mut self, worst: &EquivalentCycle) {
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

    fn check_reliance_on_limit(&mut self, worst: &EquivalentCycle) -> Result<()> {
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
        let mut nearest: f64 = 0.0;
        for leaf in self.load.leaves()? {
            if matches!(leaf.spectrum.source, LoadSource::History(_)) && leaf.is_repeated() {
                nearest = nearest.max(to_curve * leaf.summary()?.max_range / limit.0);
            }
        }
        if exceeds(NEAR_LIMIT, nearest) {
            return Ok(());
        }
        let joint = self
            .assessment
            .joint
            .with_curves(|curve| curve.with_line(LineSpec { endurance: false, ..curve.line.spec }))?;
        let method = if is_miner_sum { self.assessment.method() } else { &Miner::DEFAULT };
        if let Some(utilisation) = self.fails_with(method, &joint)? {
            let reason = format!(
                "the record reaches {} % of the fatigue limit, which a longer record would probably exceed, and the \
                 utilisation would then be {utilisation}; record for longer, or give the curve `endurance: false`",
                show_against(100.0 * nearest.min(1.0), 100.0, 3)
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
    fn check_other_curves(&mut self, curve: &SnCurve) -> Result<()> {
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
