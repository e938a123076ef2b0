//! The charts of a joint, of a verdict and of many verdicts.

use super::{
    Axis, Chart, ChartType, Haigh, Mark, Named, RangeBins, Series, SeriesColour, SnDiagram, brief, by_ratio,
    millimetres, residual_profiles,
};
use crate::fatigue::crack::Place;
use crate::fatigue::curve::Curve;
use crate::fatigue::fracture::{Front, Murakami, Threshold};
use crate::fatigue::load::Load;
use crate::fatigue::method::Life;
use crate::fatigue::stress_life::EquivalentCycle;
use crate::fatigue::verdict::{Status, Verdict};
use crate::fatigue::{Intensity, Joint, Length, Measure, Residual, Result, ScopeNotes, Stress};
use std::rc::Rc;

/// The load against the curve, its damage by range, and its means if they matter.
pub fn under_miner(joint: &Joint, load: &Load, worst: &EquivalentCycle, life: Life) -> Result<Vec<Chart>> {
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
    let haigh = Haigh::of_verdict(joint, &bins, worst, needed.filter(|cycles| cycles.is_normal()))?.map(|haigh| {
        haigh.noting(
            (!has_one_range)
                .then_some("The line is for as many worst cycles as would do the damage of the whole service."),
        )
    });
    Ok([sn, bins.damage_chart(life.damage, "the service")].into_iter().chain(haigh).collect())
}

fn profile_of(joint: &Joint) -> Option<Chart> {
    let residual = joint.residual.clone()?;
    let is_uniform = matches!(residual, Residual::Uniform { .. });
    let chart =
        residual_profiles(&[Named { name: String::new(), item: residual }], joint.flaw.and_then(|flaw| flaw.depth()));
    Some(Chart { is_on_request: is_uniform, ..chart })
}

/// What can be drawn with no load, but for its curve.
pub fn of_joint(joint: &Joint) -> Result<Vec<Chart>> {
    let by_size = Murakami::default().apply(joint, "a plot", &mut ScopeNotes::default()).ok();
    let threshold = threshold_of(joint);
    let by_size = by_size.map(|limit| limit.chart(None)).transpose()?;
    let by_size = by_size.map(|chart| Chart { is_on_request: threshold.is_some(), ..chart });
    Ok([profile_of(joint), threshold, by_size].into_iter().flatten().collect())
}

/// `None` unless the joint has a crack and its material a threshold.
fn threshold_of(joint: &Joint) -> Option<Chart> {
    let (front, crack) = Front::of(joint, Stress(0.0), "a plot").ok()?;
    let threshold = Threshold::of(&joint.material, crack, "a plot", &mut ScopeNotes::default()).ok()?;
    let fits = |size: &f64| {
        Joint { flaw: joint.flaw.map(|flaw| flaw.resized(Length(*size))), ..joint.clone() }.check_flaw_fits().is_ok()
    };
    let points = by_ratio(crack.size().0 / 20.0, crack.size().0 * 20.0, 81).take_while(fits).map(|size| {
        let sized = crack.resized(Length(size));
        (millimetres(sized.size()), threshold.for_crack(sized, front.body.shape_factors(sized).at(Place::Deep)).0)
    });
    let y = Axis::new("Range of stress intensity", Intensity::unit()).starting_at(0.0);
    Some(Chart::new(ChartType::Threshold, "Threshold against crack size", Axis::length("Crack size").log(), y).with([
        Series::new("threshold at R = 0, at the deepest point", Mark::Line, SeriesColour::STRENGTH, points),
        Series::upright("the flaw", SeriesColour::LOAD, millimetres(crack.size())),
    ]))
}

impl SnDiagram {
    /// Each curve of the joint at these ratios, and what Kt and the thickness leave of it. Gives how many colours it took.
    pub fn joint(&mut self, name: &str, first_colour: usize, joint: &Joint, ratios: &[f64]) -> Result<usize> {
        let curves = joint.need_curve("an S-N diagram")?;
        let ratios = if matches!(curves, Curve::Fixed(_)) { &[0.0] } else { ratios };
        let mut colours = first_colour..;
        for &ratio in ratios {
            let curve = curves.at(|| Ok(ratio))?;
            let name = match curves {
                Curve::ByRatio(_) if !name.is_empty() => format!("{name}, R = {}", brief(ratio)),
                Curve::ByRatio(_) if !curve.origin.title.contains("R = ") => format!("R = {}", brief(ratio)),
                _ if name.is_empty() => curve.legend(),
                _ => name.to_owned(),
            };
            let mut colour = || SeriesColour::Palette(colours.next().unwrap_or_default());
            self.curve(&name, colour(), &curve);
            let factor = curve.thickness_factor(joint.thickness) / joint.kt();
            if factor != 1.0 {
                let mut nominal = curve.scaled(factor)?;
                nominal.origin_mut().fit = None;
                self.curve(&format!("{name}, × {} for Kt and thickness", brief(factor)), colour(), &Rc::new(nominal));
            }
        }
        Ok(colours.start - first_colour)
    }
}

impl Verdict {
    /// Those that suit its method, with the load that the verdict used.
    pub fn charts(&self) -> Result<Vec<Chart>> {
        let (assessment, load) = (&self.assessment, self.assessment.load()?);
        let factor = assessment.gamma_f.unwrap_or(1.0) * assessment.gamma_m.unwrap_or(1.0);
        let factored =
            (factor != 1.0).then(|| format!("The load includes the partial factors, {} in all.", brief(factor)));
        let mut charts = assessment.method().charts(&assessment.joint, &load, &self.outcome)?;
        charts = charts.into_iter().map(|chart| chart.noting(&factored)).collect();
        // A figure that looks safe must not hide why the verdict is no PASS.
        let caveats =
            self.remarks().into_iter().map(|remark| format!("The verdict is {}; {remark}.", self.status.name()));
        let caveats: Vec<String> = caveats.filter(|_| !self.passed()).collect();
        charts = charts.into_iter().map(|chart| chart.noting(&caveats)).collect();
        let charts = charts.into_iter().chain(profile_of(&assessment.joint));
        Ok(charts.map(|chart| chart.shown_in(&assessment.spectrum.unit)).collect())
    }
}

/// The utilisation of each verdict, at its place along `x`.
pub fn utilisations<'a>(x: Axis, verdicts: impl Iterator<Item = (f64, &'a Verdict)> + Clone) -> Chart {
    let of_status = |(status, colour): (Status, SeriesColour)| {
        let alike = verdicts.clone().filter(move |(_, verdict)| verdict.status == status);
        Series::new(status.name(), Mark::Dots, colour, alike.map(|(x, verdict)| (x, verdict.outcome.utilisation)))
    };
    Chart::new(ChartType::Xy, "Utilisation", x, Axis::plain("Utilisation").starting_at(0.0))
        .with([Series::level("limit", SeriesColour::Grey, 1.0)])
        .with(
            [
                (Status::Pass, SeriesColour::STRENGTH),
                (Status::Inconclusive, SeriesColour::Palette(3)),
                (Status::Fail, SeriesColour::LOAD),
            ]
            .map(of_status),
        )
}
