//! Every cycle at or under the curve's limit.

use super::{Answer, Governing, Method, Outcome, which_cycle};
use crate::fatigue::chart::{Chart, Haigh, Series, SeriesColour, SnDiagram, Tally};
use crate::fatigue::curve::SnCurve;
use crate::fatigue::load::{Cycle, Load};
use crate::fatigue::stress_life::Rater;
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
        let mut rater = Rater::new(joint, load, "`endurance()`")?;
        rater.last_curve().map(|curve| limit_of(curve)).transpose()?;
        let largest = StressRange(load.summary()?.max_range);
        let needs_every_cycle = rater.range_only_curve().is_none();
        let mut judge = |cycle| {
            let rated = rater.rate(cycle)?;
            Ok((limit_of(&rated.curve)?, rated))
        };
        let worst = if needs_every_cycle {
            load.worst(|block| judge(block.cycle()), |(limit, rated)| rated.range.0 / limit.0)?
        } else {
            Some(judge(Cycle { range: largest, mean: None })?)
        };
        let Some((limit, worst)) = worst else { return Ok(Outcome::rated(0.0, rater)) };
        rater.check_low_cycle(&worst, largest);
        let utilisation = worst.range.0 / limit.0;
        let which = which_cycle(load, "worst")?;
        working
            .add_all(|| [worst.curve.describe_for_constant_amplitude(joint), rater.describe(&worst, which)].concat());
        working.add(|| {
            let range = rater.range_symbol(&worst);
            Step::calculation("Utilisation", &format!("u = {range} / Δσ_D"))
                .with(range, worst.range)
                .with("Δσ_D", limit)
                .gives(utilisation)
                .against(1.0)
        });
        working.add_all(|| rater.low_cycle_steps(&worst, largest));
        Ok(Outcome { governing: Some(Governing::OnCurve(worst)), ..Outcome::rated(utilisation, rater) })
    }

    fn charts(&self, joint: &Joint, load: &Load, outcome: &Outcome) -> Result<Vec<Chart>> {
        let (worst, mut diagram) = (outcome.worst_rated(joint, load)?, SnDiagram::at_constant_amplitude());
        diagram.curve("", SeriesColour::STRENGTH, &worst.curve);
        diagram.explain(joint, &worst);
        if worst.range.0 > 0.0 {
            diagram.mark(Series::level("range of the worst cycle", SeriesColour::LOAD, worst.range.0));
        }
        let haigh = Haigh::of_verdict(joint, &Tally::rated(joint, load, &worst)?, &worst, None)?;
        Ok([diagram.chart("The worst cycle against the fatigue limit")].into_iter().chain(haigh).collect())
    }
}
