//! The figures of a verdict by Miner's rule.

use crate::fatigue::chart::{Chart, Haigh, RangeBins, SeriesColour, SnDiagram, brief};
use crate::fatigue::load::Load;
use crate::fatigue::method::Life;
use crate::fatigue::stress_life::EquivalentCycle;
use crate::fatigue::{Joint, Result};

/// The load against the curve, its damage by range, and its means if they matter.
pub(super) fn charts(joint: &Joint, load: &Load, worst: &EquivalentCycle, life: Life) -> Result<Vec<Chart>> {
    let (bins, summary) = (RangeBins::on_curve(joint, load, worst)?, load.summary()?);
    // A load that stays under the limit may cross the lower slope, which does not hold for it.
    let mut diagram = if worst.curve.line.endures(worst.range) && life.damage == 0.0 {
        SnDiagram::at_constant_amplitude()
    } else {
        SnDiagram::default()
    };
    diagram.curve("", SeriesColour::STRENGTH, &worst.curve);
    diagram.load("load over the service", SeriesColour::LOAD, &bins);
    diagram.explain(joint, worst);
    let allowable =
        format!("The allowable damage is {}, and the curve stands for a damage of 1.", brief(life.allowable));
    let sn = diagram.chart("The load against the S-N curve").noting((life.allowable != 1.0).then_some(allowable));
    let has_one_range = !summary.has_several_ranges();
    // With as many worst cycles as do the same damage, the point is under the line just when the verdict passes.
    let as_worst = worst.curve.line.life_in_spectrum(worst.range) * life.damage;
    let needed = Some(if has_one_range { summary.count * load.repeats } else { as_worst } / life.allowable);
    let haigh =
        Haigh::of_verdict(load, joint, &bins, worst, needed.filter(|cycles| cycles.is_normal()))?.map(|haigh| {
            haigh.noting(
                (!has_one_range)
                    .then_some("The line is for as many worst cycles as would do the damage of the whole service."),
            )
        });
    Ok([sn, bins.damage_chart(life.damage, "the service")].into_iter().chain(haigh).collect())
}
