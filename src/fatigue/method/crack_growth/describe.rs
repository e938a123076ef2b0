//! The working of a crack's growth.

use super::Case;
use super::findings::GrowthFindings;
use crate::fatigue::crack::{Crack, End, Grown, Place, ShapeRule, ThresholdUse};
use crate::fatigue::fracture::Driving;
use crate::fatigue::load::Block;
use crate::fatigue::working::{Role, Step, figure};
use crate::fatigue::{Joint, Length, Result};

const ROWS_SHOWN: usize = 8;

impl Case<'_> {
    pub(super) fn describe(&self, findings: &GrowthFindings) -> Result<Vec<Step>> {
        let grown = &findings.grown;
        let last = grown.last().crack;
        let mut steps = vec![self.driving.law.describe()];
        steps.extend(self.method.retardation.map(|model| model.describe()));
        steps.extend(self.assumptions());
        // A law may have no value for a crack that is past its end.
        if grown.life_repeats() > 0.0 {
            steps.extend(starting_steps(self.joint, &self.driving, self.start)?);
        }
        let accuracy = match self.method.retardation {
            Some(_) => {
                "The rates above are without retardation. A slow run of like passes is bridged by their mean.".into()
            }
            None => {
                format!("Each step of the integral is held to a relative error of {}.", figure(self.method.tolerance))
            }
        };
        let integral = Step::calculation("Passes to the end of the growth", "n_f = ∫(da / Σ(n · da / dN))")
            .table(findings.path_table(&shown_rows(grown)))
            .gives(grown.life_repeats());
        steps.push(integral.remark(format!(
            "The growth ends by {}, at a {} of {}. {accuracy}",
            end_text(grown.end),
            last.shape.size_name(),
            last.size(),
        )));
        if let Some(diagram) = &self.diagram {
            steps.extend(diagram.steps(diagram.worst(last)?.0).into_iter().map(|step| step.within("At the end")));
        }
        Ok(steps)
    }

    fn assumptions(&self) -> Vec<Step> {
        let Self { method, joint, driving, start, .. } = self;
        let shape = match self.shape_rule() {
            ShapeRule::Fixed => {
                "Fixed: the crack keeps its proportions, and follows the point that grows faster for its size."
            }
            _ => "Free: depth and length each grow by their own ΔK.",
        };
        let rounded =
            "Under a residual profile the half length is kept at least the depth, from the start (our own choice).";
        let role = if method.shape.is_some() { Role::Input } else { Role::Default };
        let has_cut_off = driving.law.threshold_use() == ThresholdUse::CutOff;
        let is_by_mean_rate = method.retardation.is_none();
        let grouped =
            "Near-equal cycles are summed in groups about 1 % wide, each at its centroid; the smallest, in wider ones.";
        [
            start.has_two_points().then(|| Step::new(role, "Shape").remark(shape)),
            driving.front.has_profile().then(|| Step::note("Half length", rounded)),
            (has_cut_off && driving.threshold.is_none()).then(|| {
                Step::default("Threshold", "The material gives none, so every cycle that opens the crack grows it.")
            }),
            (!driving.summary.means_known).then(|| {
                Step::default(
                    "Mean stress",
                    "It is unknown, so the worst is taken: the crack is open throughout, and the \
                 threshold is at its floor.",
                )
            }),
            (is_by_mean_rate && driving.summary.has_several_ranges()).then(|| {
                Step::note(
                    "Spectrum",
                    "The crack grows at the mean rate of a pass, with no retardation. The order of the cycles is not \
                 used, so a life of only a few passes is rough.",
                )
            }),
            (is_by_mean_rate && driving.cycles.is_grouped).then(|| Step::note("Grouping", grouped)),
            joint.overload.map(|_| Step::note("Overload", "This method gives no credit for it.")),
            joint
                .material
                .toughness
                .or(driving.law.critical())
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
    let (front, tips) = (&driving.front, driving.front.tips(start)?);
    let intensity = |(place, sense)| tips.at(place).load(block, sense, start.size());
    let tip_cycles = front.senses().iter().flat_map(|&sense| Place::BOTH.map(|place| (place, sense)));
    let (place, sense) = tip_cycles.fold((Place::Deep, 1.0), |most, tip_cycle| {
        if intensity(tip_cycle).range > intensity(most).range { tip_cycle } else { most }
    });
    let tip = tips.at(place);
    let at_zero = driving.threshold_at_zero(start, tip);
    let load = driving.with_threshold(intensity((place, sense)), at_zero);

    let at = if start.has_two_points() { ", at the point where its ΔK is the larger" } else { "" };
    let mut steps = vec![Step::note("At the start", format!("The next steps are for the largest cycle{at}."))];
    steps.extend(match block.cycle().amplitude_mean() {
        Some(cycle) => front.steps(start, place, tip, cycle.in_sense(sense), sense),
        None => front.open_steps(start, place, tip, block.cycle().range),
    });
    if let Some(threshold) = driving.threshold {
        steps.extend(threshold.short_crack_steps(&joint.material, start, tip.plain_factor)?);
        steps.push(threshold.ratio_step("ΔK_a", at_zero, load.ratio));
    }
    steps.push(driving.law.growth_step(driving.load.context, &load)?);
    let rates = driving.rates(start)?;
    let in_one_pass = Step::calculation("Growth in one pass, at the start", "Δa = Σ(n · da / dN)");
    steps.push(if start.has_two_points() {
        let longer = format!("That is in {}. In length it is {}.", start.shape.size_name(), Length(rates.surface));
        in_one_pass.gives(Length(rates.deep)).remark(longer)
    } else {
        in_one_pass.gives(Length(rates.deep))
    });
    Ok(steps)
}

/// Rows of the path about evenly spaced in the crack's growth, with the first and the last.
fn shown_rows(grown: &Grown) -> Vec<usize> {
    let extent = |crack: Crack| crack.a.0.ln() + crack.c.0.ln();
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
        End::Diagram => "fracture, as the crack leaves the failure assessment diagram",
        End::BreakThrough => "break-through, at 0.8 of the thickness",
        End::Width => "break-through across the width, at 0.95 of it",
        End::Arrest => "arrest, as the crack stops at both points",
    }
}
