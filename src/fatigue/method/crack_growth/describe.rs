//! The working of a crack's growth.

use super::CrackGrowth;
use super::findings::GrowthFindings;
use crate::fatigue::crack::{Crack, End, Grown, GrowthLaw, Place, ShapeRule};
use crate::fatigue::fracture::{Driving, range_and_ratio};
use crate::fatigue::load::Block;
use crate::fatigue::working::{Role, Step, figure};
use crate::fatigue::{Intensity, Joint, Length, Result};

const ROWS_SHOWN: usize = 8;

impl CrackGrowth {
    pub(super) fn describe(&self, joint: &Joint, driving: &Driving, findings: &GrowthFindings) -> Result<Vec<Step>> {
        let grown = &findings.grown;
        let (start, last) = (grown.path[0].crack, grown.last().crack);
        let mut steps = vec![driving.law.describe()];
        steps.extend(self.assumptions(joint, driving, start));
        // A law may have no value for a crack that is past its end.
        if grown.life_repeats() > 0.0 {
            steps.extend(starting_steps(joint, driving, start)?);
        }
        let size = if last.depth().is_some() { "depth" } else { "half length" };
        let integral = Step::calculation("Passes to the end of the growth", "n_f = ∫(da / Σ(n · da / dN))")
            .table(findings.path_table(shown_rows(grown)))
            .gives(grown.life_repeats());
        steps.push(integral.remark(format!(
            "The growth ends by {}, at a {size} of {}. Each step of the integral is held to a relative error of {}.",
            end_text(grown.end),
            last.size(),
            figure(self.tolerance)
        )));
        Ok(steps)
    }

    fn assumptions(&self, joint: &Joint, driving: &Driving, start: Crack) -> Vec<Step> {
        let shape = match self.shape_rule(&driving.front) {
            ShapeRule::Fixed => {
                "Fixed: the crack keeps its proportions, and follows the point that grows faster for its size."
            }
            _ => "Free: depth and length each grow by their own ΔK.",
        };
        let rounded =
            "Under a residual profile the half length is kept at least the depth, from the start (our own choice).";
        let role = if self.shape.is_some() { Role::Input } else { Role::Default };
        let is_paris = matches!(driving.law, GrowthLaw::Paris { .. });
        let grouped =
            "Near-equal cycles are summed in groups about 1 % wide, each at its centroid; the smallest, in wider ones.";
        [
            start.has_two_points().then(|| Step::new(role, "Shape").remark(shape)),
            driving.front.has_profile().then(|| Step::note("Half length", rounded)),
            (is_paris && driving.threshold.is_none()).then(|| {
                Step::default("Threshold", "The material gives none, so every cycle that opens the crack grows it.")
            }),
            (!driving.summary.means_known).then(|| {
                Step::default(
                    "Mean stress",
                    "It is unknown, so the worst is taken: the crack is open throughout, and the \
                 threshold is at its floor.",
                )
            }),
            driving.summary.has_several_ranges().then(|| {
                Step::note(
                    "Spectrum",
                    "The crack grows at the mean rate of a pass, with no retardation. The order of the cycles is not \
                 used, so a life of only a few passes is rough.",
                )
            }),
            driving.cycles.is_grouped.then(|| Step::note("Grouping", grouped)),
            joint.overload.map(|_| Step::note("Overload", "This method gives no credit for it.")),
            joint
                .material
                .toughness
                .is_none()
                .then(|| Step::check("Fracture during growth").remark("Left out: the material gives no `toughness`.")),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

/// The largest cycle at the start, where its ΔK is largest.
fn starting_steps(joint: &Joint, driving: &Driving, start: Crack) -> Result<Vec<Step>> {
    let Some(block) = driving.load.worst(Ok, |block: &Block| block.range)? else { return Ok(Vec::new()) };
    let (front, tips) = (&driving.front, driving.front.tips(start));
    let intensity = |(place, sense)| range_and_ratio(tips.at(place), block, sense);
    let tip_cycles = front.senses().iter().flat_map(|&sense| Place::BOTH.map(|place| (place, sense)));
    let (place, sense) =
        tip_cycles.fold(
            (Place::Deep, 1.0),
            |most, tip_cycle| if intensity(tip_cycle).0 > intensity(most).0 { tip_cycle } else { most },
        );
    let (range, ratio) = intensity((place, sense));

    let at = if start.has_two_points() { ", at the point where its ΔK is the larger" } else { "" };
    let mut steps = vec![Step::note("At the start", format!("The next steps are for the largest cycle{at}."))];
    steps.extend(match block.cycle().amplitude_mean() {
        Some(cycle) => front.steps(start, place, cycle.in_sense(sense), sense),
        None => front.open_steps(start, place, block.cycle().range),
    });
    let mut at_ratio = Intensity(0.0);
    if let Some(threshold) = driving.threshold {
        let shape_factor = tips.at(place).shape_factor;
        let at_zero = threshold.for_crack(start, shape_factor);
        at_ratio = Intensity(at_zero.0 * threshold.ratio_factor(ratio));
        steps.extend(threshold.short_crack_steps(&joint.material, start, shape_factor)?);
        steps.push(threshold.ratio_step("ΔK_a", at_zero, ratio));
    }
    steps.push(driving.law.rate_step(driving.load.context, range, ratio, at_ratio)?);
    let rates = driving.rates(start)?;
    let in_one_pass = Step::calculation("Growth in one pass, at the start", "Δa = Σ(n · da / dN)");
    steps.push(if start.has_two_points() {
        let longer = format!("That is in depth. At the surface it is {}.", Length(rates.surface));
        in_one_pass.gives(Length(rates.deep)).remark(longer)
    } else {
        in_one_pass.gives(Length(rates.deep))
    });
    Ok(steps)
}

/// Rows of the path about evenly spaced in the crack's growth, with the first and the last.
fn shown_rows(grown: &Grown) -> Vec<usize> {
    let extent = |crack: Crack| crack.size().0.ln() + crack.half_length().map_or(0.0, |length| length.0.ln());
    let (first, last) = (extent(grown.path[0].crack), extent(grown.last().crack));
    let row = |part: usize| {
        let wanted = first + (last - first) * part as f64 / ROWS_SHOWN as f64;
        grown.path.partition_point(|point| extent(point.crack) < wanted).min(grown.path.len() - 1)
    };
    let mut rows: Vec<usize> = (0..ROWS_SHOWN).map(row).chain([grown.path.len() - 1]).collect();
    rows.dedup();
    rows
}

pub(super) fn end_text(end: End) -> &'static str {
    match end {
        End::Size => "reaching `until`",
        End::Fracture => "fracture, as Kmax reaches the toughness",
        End::BreakThrough => "break-through, at 0.8 of the thickness",
        End::Width => "break-through across the width, at 0.95 of it",
        End::Arrest => "arrest, as the crack stops at both points",
    }
}
