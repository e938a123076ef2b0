//! The fatigue limit of a small defect, by Murakami's formula.

use super::{Answer, Basis, Field, Findings, Method, Outcome, which_cycle};
use crate::fatigue::chart::Chart;
use crate::fatigue::fracture::{DefectLimit, Murakami, SmoothLimit};
use crate::fatigue::load::{AmplitudeMean, Block, Load};
use crate::fatigue::working::{Step, Working};
use crate::fatigue::{Joint, Result, Scope, ScopeNotes, StressAmplitude};
use crate::units::exceeds;

/// The local cycle that comes nearest to its limit, which depends on its R.
pub(super) struct Worst {
    pub utilisation: f64,
    /// `None` when no cycle reaches into tension.
    pub ratio: Option<f64>,
    /// `None` when the load has no cycle.
    pub local: Option<AmplitudeMean>,
}

/// Judges each cycle against `limit`, and writes the working around `limit_steps`.
pub(super) fn judge_by_ratio(
    joint: &Joint,
    load: &Load,
    working: &mut Working,
    limit: impl Fn(f64) -> Result<StressAmplitude>,
    limit_steps: impl FnOnce(f64) -> Result<Vec<Step>>,
) -> Result<Worst> {
    let local = joint.local_stress(load.factors.fatigue)?;
    let usage =
        |cycle: AmplitudeMean| Ok(if cycle.max().0 > 0.0 { cycle.amplitude.0 / limit(cycle.ratio())?.0 } else { 0.0 });
    let judge = |block: Block| {
        let cycle = local.of(block.cycle()).need_mean("a limit by √area")?;
        usage(cycle).map(|usage| (usage, block.cycle(), cycle))
    };
    let Some((utilisation, nominal, cycle)) = load.worst(judge, |judged| judged.0)? else {
        return Ok(Worst { utilisation: 0.0, ratio: None, local: None });
    };
    let ratio = (cycle.max().0 > 0.0).then(|| cycle.ratio());
    if working.is_recording() {
        let mut steps = vec![local.range_step(nominal, which_cycle(load, "worst")?)];
        steps.extend(local.mean_steps(nominal));
        match ratio {
            Some(ratio) => {
                steps.extend(limit_steps(ratio)?);
                let step = Step::calculation("Utilisation", "u = Δσ / (2 · σ_w)")
                    .with("Δσ", cycle.amplitude.range())
                    .with("σ_w", limit(ratio)?);
                steps.push(step.gives(utilisation).against(1.0));
            }
            None => steps.push(
                Step::note("Utilisation", "Every cycle is wholly in compression, so the defect never opens.")
                    .gives(0.0),
            ),
        }
        working.add_all(|| steps);
    }
    Ok(Worst { utilisation, ratio, local: Some(cycle) })
}

/// The utilisations of a defect and of the sound material around it.
#[derive(Clone, Copy)]
pub(super) struct DefectAndSound {
    flaw_utilisation: f64,
    /// `None` if the material has no `smooth_limit`.
    sr: Option<f64>,
}

impl DefectAndSound {
    /// A flaw cannot make a part stronger than it would be without one. `alpha` is Murakami's exponent for R.
    pub fn check(joint: &Joint, load: &Load, flaw_utilisation: f64, alpha: f64, working: &mut Working) -> Result<Self> {
        let Some(smooth) = SmoothLimit::of(&joint.material).map(|smooth| smooth.or_by_exponent(alpha)) else {
            working
                .add(|| Step::check("Limit without a flaw").remark("Left out: the material gives no `smooth_limit`."));
            return Ok(Self { flaw_utilisation, sr: None });
        };
        let local = joint.local_stress(load.factors.fatigue)?;
        let judge = |block: Block| {
            let cycle = local.with_worse_mean(block.cycle().need_mean("a limit by √area")?);
            Ok((smooth.usage(cycle, local.kt)?, cycle))
        };
        let worst = load.worst(judge, |judged| judged.0)?;
        let found = Self { flaw_utilisation, sr: Some(worst.map_or(0.0, |(usage, _)| usage)) };
        if working.is_recording()
            && let Some((sr, cycle)) = worst
        {
            let steps = smooth.usage_steps(cycle, local.kt)?;
            working.add_all(|| steps);
            working.add(|| {
                Step::calculation("Utilisation, with the sound material", "u = max(u_f, S_r)")
                    .with("u_f", flaw_utilisation)
                    .with("S_r", sr)
                    .gives(found.utilisation())
                    .against(1.0)
            });
        }
        Ok(found)
    }

    fn utilisation(self) -> f64 {
        self.flaw_utilisation.max(self.sr.unwrap_or(0.0))
    }

    pub fn outcome(self, notes: ScopeNotes, findings: impl Findings + 'static) -> Outcome {
        Outcome { flaw_utilisation: Some(self.flaw_utilisation), ..Outcome::new(self.utilisation(), notes, findings) }
    }

    pub fn fields(self) -> Vec<Field> {
        let both = |sr| [Field::quantity("flaw_utilisation", self.flaw_utilisation), Field::quantity("sr", sr)];
        self.sr.into_iter().flat_map(both).collect()
    }
}

impl Method for Murakami {
    fn name(&self) -> &'static str {
        "murakami"
    }

    fn answer(&self) -> Answer {
        Answer::Limit
    }

    fn basis(&self) -> Basis {
        Basis::Flaw
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let mut notes = ScopeNotes::default();
        let limit = self.apply(joint, "`murakami()`", &mut notes)?;
        if exceeds(limit.defect.sqrt_area.in_micrometres(), 1000.0) {
            let reason = format!(
                "Murakami's formula holds up to a √area of 1 mm, and the flaw has {}; \
                 `four_parameter()` covers larger ones",
                limit.defect.sqrt_area
            );
            notes.add(Scope::DefectSize, reason);
        }
        let worst =
            judge_by_ratio(joint, load, working, |ratio| Ok(limit.amplitude(ratio)), |ratio| Ok(limit.steps(ratio)))?;
        if let (None, Some(ultimate), Some(cycle), Some(ratio)) =
            (joint.material.smooth_limit, joint.material.ultimate, worst.local, worst.ratio)
            && let sound = limit.sound_amplitude(ultimate, ratio)
            && exceeds(cycle.amplitude.0, sound.0)
            && exceeds(limit.amplitude(ratio).0, sound.0)
        {
            let reason = format!(
                "the formula gives so small a flaw a higher limit than the sound material has, about {sound:.3}; \
                 use `four_parameter()`, or give the material its `smooth_limit`"
            );
            notes.add(Scope::DefectSize, reason);
        }
        let usage = DefectAndSound::check(joint, load, worst.utilisation, limit.alpha, working)?;
        Ok(usage.outcome(notes, MurakamiFindings { limit, worst: worst.local, usage }))
    }
}

struct MurakamiFindings {
    limit: DefectLimit,
    usage: DefectAndSound,
    worst: Option<AmplitudeMean>,
}

impl Findings for MurakamiFindings {
    fn fields(&self) -> Vec<Field> {
        self.usage.fields()
    }

    fn charts(&self, _: &Joint, _: &Load) -> Result<Vec<Chart>> {
        Ok(vec![self.limit.chart(self.worst)?])
    }
}
