//! Every cycle at or under the curve's limit.

use super::{Answer, Governing, Method, Outcome, which_cycle};
use crate::fatigue::chart::{Chart, Haigh, RangeBins, Series, SeriesColour, SnDiagram};
use crate::fatigue::curve::SnCurve;
use crate::fatigue::load::{Cycle, Load};
use crate::fatigue::stress_life::SnEvaluator;
use crate::fatigue::working::{Step, Working};
use crate::fatigue::{Error, Joint, Result, StressRange};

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

    fn uses_flaw(&self) -> bool {
        false
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let mut evaluator = SnEvaluator::new(joint, load, "`endurance()`")?;
        evaluator.last_curve().map(|curve| limit_of(curve)).transpose()?;
        let largest = StressRange(load.summary()?.max_range);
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
        let Some((limit, worst)) = worst else { return Ok(Outcome::on_curve(0.0, evaluator)) };
        evaluator.check_low_cycle(&worst, largest);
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
        working.add_all(|| evaluator.low_cycle_steps(&worst, largest));
        Ok(Outcome { governing: Some(Governing::OnCurve(worst)), ..Outcome::on_curve(utilisation, evaluator) })
    }

    fn charts(&self, joint: &Joint, load: &Load, outcome: &Outcome) -> Result<Vec<Chart>> {
        let (worst, mut diagram) = (outcome.worst_on_curve(joint, load)?, SnDiagram::at_constant_amplitude());
        diagram.curve("", SeriesColour::STRENGTH, &worst.curve);
        diagram.explain(joint, &worst);
        if worst.range.0 > 0.0 {
            diagram.mark(Series::level("range of the worst cycle", SeriesColour::LOAD, worst.range.0));
        }
        let haigh = Haigh::of_verdict(joint, &RangeBins::on_curve(joint, load, &worst)?, &worst, None)?;
        Ok([diagram.chart("The worst cycle against the fatigue limit")].into_iter().chain(haigh).collect())
    }
}
