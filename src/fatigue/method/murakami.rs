//! The fatigue limit of a small defect, by Murakami's formula.

use super::{Answer, Basis, Findings, Method, Outcome, which_cycle};
use crate::fatigue::chart::Chart;
use crate::fatigue::fracture::{DefectLimit, Murakami};
use crate::fatigue::load::{AmplitudeMean, Load};
use crate::fatigue::working::{Step, Working};
use crate::fatigue::{Joint, Result, Scope, ScopeNotes, Stress, StressAmplitude};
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
    let residual = joint.residual_after(|| Ok(Stress(load.summary()?.highest)))?;
    let local = joint.local_stress(residual.as_ref());
    let usage =
        |cycle: AmplitudeMean| Ok(if cycle.max().0 > 0.0 { cycle.amplitude.0 / limit(cycle.ratio())?.0 } else { 0.0 });
    let judge = |block: crate::fatigue::load::Block| {
        let cycle = local.of(block.cycle()).need_mean("a limit by √area")?;
        usage(cycle).map(|usage| (usage, block.cycle(), cycle))
    };
    let Some((utilisation, nominal, cycle)) = load.worst(judge, |judged| judged.0)? else {
        return Ok(Worst { utilisation: 0.0, ratio: None, local: None });
    };
    let ratio = (cycle.max().0 > 0.0).then(|| cycle.ratio());
    if working.is_recording() {
        let mut steps = local.steps(nominal, which_cycle(load, "worst")?, true);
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
        Ok(Outcome::new(worst.utilisation, notes, MurakamiFindings { limit, worst: worst.local }))
    }
}

struct MurakamiFindings {
    limit: DefectLimit,
    worst: Option<AmplitudeMean>,
}

impl Findings for MurakamiFindings {
    fn charts(&self, _: &Joint, _: &Load) -> Result<Vec<Chart>> {
        Ok(vec![self.limit.chart(self.worst)?])
    }
}
