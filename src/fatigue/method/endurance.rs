//! Every cycle at or under the curve's limit.

use super::combined::Check;
use super::{
    Answer, Basis, Findings, LimitCriterion, Method, Outcome, TensorRule, could_exceed_on_curve, which_cycle,
    worst_or_at_rest,
};
use crate::fatigue::chart::{Chart, Haigh, RangeBins, Series, SeriesColour, SnDiagram};
use crate::fatigue::curve::SnCurve;
use crate::fatigue::load::{Cycle, Load};
use crate::fatigue::stress_life::{EquivalentCycle, SnEvaluator};
use crate::fatigue::working::{Step, Working};
use crate::fatigue::{Error, Joint, Result, Scope, StressRange};

pub struct Endurance;

fn limit_of(curve: &SnCurve) -> Result<StressRange> {
    curve.line.endurance_limit().ok_or_else(|| {
        let why =
            if curve.line.knee.is_some() { "has `endurance: false`, so every range does damage" } else { "has none" };
        Error::input("method", format!("`endurance()` needs a fatigue limit, and this curve {why}"))
            .help("use `miner()`, or a curve with `knee`, `limit_range` or `limit_amplitude`")
    })
}

impl Method for Endurance {
    fn name(&self) -> &'static str {
        "endurance"
    }

    fn answer(&self) -> Answer {
        Answer::Limit
    }

    fn basis(&self) -> Basis {
        Basis::Curve
    }

    fn could_exceed(&self, scope: Scope, joint: &Joint) -> bool {
        could_exceed_on_curve(scope, joint)
    }

    fn tensor_rule(&self) -> Option<TensorRule> {
        Some(TensorRule::Limit(LimitCriterion::DEFAULT))
    }

    fn assess_with_shear(&self, joint: &Joint, load: &Load, shear: &Load, working: &mut Working) -> Result<Outcome> {
        Check::Limit.assess(joint, load, shear, working)
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let mut evaluator = SnEvaluator::new(joint, load, "`endurance()`")?;
        evaluator.last_curve().map(|curve| limit_of(curve)).transpose()?;
        let largest = StressRange(load.summary()?.max_range);
        evaluator.set_aside_minor_cycles(largest);
        let needs_every_cycle = evaluator.range_only_curve().is_none();
        let mut judge = |cycle| {
            let equivalent = evaluator.evaluate(cycle)?;
            Ok((limit_of(&equivalent.curve)?, equivalent))
        };
        let worst = if needs_every_cycle {
            load.worst(|block| judge(block.cycle()), |(limit, equivalent)| equivalent.range.0 / limit.0)?
        } else {
            Some(judge(Cycle { range: largest, mean: None })?)
        };
        let Some((limit, worst)) = worst else {
            return Ok(Outcome::on_curve(0.0, evaluator, None, EnduranceFindings { worst: None }));
        };
        evaluator.check_low_cycle(&worst);
        evaluator.check_largest(&worst, largest);
        let utilisation = worst.range.0 / limit.0;
        let which = which_cycle(load, "worst")?;
        working.add_all(|| {
            [worst.curve.describe_for_constant_amplitude(joint), evaluator.describe(&worst, which)].concat()
        });
        working.add(|| {
            let range = evaluator.range_symbol(&worst);
            Step::calculation("Utilisation", &format!("u = {range} / Δσ_D"))
                .with(range, worst.range)
                .with("Δσ_D", limit)
                .gives(utilisation)
                .against(1.0)
        });
        working.add_all(|| evaluator.low_cycle_steps(&worst, largest, None));
        Ok(Outcome::on_curve(utilisation, evaluator, Some(worst.clone()), EnduranceFindings { worst: Some(worst) }))
    }
}

struct EnduranceFindings {
    worst: Option<EquivalentCycle>,
}

impl Findings for EnduranceFindings {
    fn charts(&self, joint: &Joint, load: &Load) -> Result<Vec<Chart>> {
        let worst = worst_or_at_rest(self.worst.as_ref(), joint, load)?;
        let mut diagram = SnDiagram::at_constant_amplitude();
        diagram.curve("", SeriesColour::STRENGTH, &worst.curve);
        diagram.explain(joint, &worst);
        if worst.range.0 > 0.0 {
            diagram.mark(Series::level("range of the worst cycle", SeriesColour::LOAD, worst.range.0));
        }
        let haigh = Haigh::of_verdict(load, joint, &RangeBins::on_curve(joint, load, &worst)?, &worst, None)?;
        Ok([diagram.chart("The worst cycle against the fatigue limit")].into_iter().chain(haigh).collect())
    }
}
