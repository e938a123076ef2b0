//! The life of a growing crack.

use super::{Answer, FieldValue, Life, Method, Outcome};
use crate::fatigue::chart::{self, Chart};
use crate::fatigue::crack::{Crack, End, Front, Grown, Growth, GrowthLaw, Place, Points, ShapeRule, Threshold, Tip};
use crate::fatigue::load::{Block, Condensed, Load, Summary};
use crate::fatigue::working::{Column, Role, Step, Working};
use crate::fatigue::{Error, Intensity, Joint, Length, Result, Scope, ScopeNotes, Stress};
use crate::units::exceeds;

const NAME: &str = "`crack_growth()`";
/// The share of the thickness at which a crack counts as through, and of the width at which it spans the plate.
const BREAK_THROUGH: f64 = 0.8;
const FULL_WIDTH: f64 = 0.95;
const ROWS_SHOWN: usize = 8;

pub struct CrackGrowth {
    pub until: Option<Length>,
    pub fixed_shape: Option<bool>,
    pub tolerance: f64,
}

/// All that sets how fast a crack of a given size grows.
struct Driving<'a> {
    front: Front,
    law: &'a GrowthLaw,
    threshold: Option<Threshold>,
    cycles: Condensed,
    summary: Summary,
    load: &'a Load<'a>,
}

impl Driving<'_> {
    fn rates(&self, crack: Crack) -> Result<Points<f64>> {
        self.load.spectrum.watch.spend(10 + self.cycles.blocks.len() as u64 / 3)?;
        let tips = self.front.tips(crack);
        let deep = self.rate_at(crack, tips.deep)?;
        let is_uniform =
            tips.deep.shape_factor == tips.surface.shape_factor && tips.deep.residual == tips.surface.residual;
        Ok(Points { deep, surface: if is_uniform { deep } else { self.rate_at(crack, tips.surface)? } })
    }

    /// Metres in one pass, on the worse plane.
    fn rate_at(&self, crack: Crack, tip: Tip) -> Result<f64> {
        let at_zero = self.threshold.map_or(0.0, |threshold| threshold.for_crack(crack, tip.shape_factor).0);
        let mut fastest: f64 = 0.0;
        for &sense in self.front.senses() {
            let mut rate = 0.0;
            for &block in &self.cycles.blocks {
                let (range, ratio) = range_and_ratio(tip, block, sense);
                let threshold = self.threshold.map_or(0.0, |threshold| at_zero * threshold.ratio_factor(ratio));
                rate += block.count * self.law.rate(range, ratio, Intensity(threshold))?.0;
            }
            fastest = fastest.max(rate);
        }
        Ok(fastest)
    }

    fn largest_k(&self, crack: Crack) -> Intensity {
        self.front.largest(&self.front.tips(crack), &[Stress(self.summary.highest), Stress(self.summary.lowest)])
    }
}

/// A cycle of unknown mean is taken at its worst: open throughout, at the highest R.
fn range_and_ratio(tip: Tip, block: Block, sense: f64) -> (Intensity, f64) {
    match block.cycle().swing() {
        Some(swing) => {
            let drive = tip.drive(swing.in_sense(sense));
            (drive.range(), drive.ratio())
        }
        None => (Intensity(tip.applied(Stress(block.range)).0.abs()), 1.0),
    }
}

impl CrackGrowth {
    fn check_ends(&self, joint: &Joint, start: Crack) -> Result<()> {
        match self.until {
            Some(until) if !exceeds(until.0, start.size().0) => Err(Error::input(
                "method",
                format!("`until` is {until}, but the crack has reached {} at the start", start.size()),
            )
            .help("`until` is the size at which the life ends")),
            None if joint.material.toughness.is_none() => Err(Error::input(
                "method",
                "the growth has no end: `crack_growth` has no `until`, and the material no `toughness`",
            )
            .help("write `crack_growth(until: 10 mm)`, or add `toughness: 60 MPa√m` to the material")),
            _ => Ok(()),
        }
    }

    fn driving<'a>(
        joint: &'a Joint,
        load: &'a Load,
        front: Front,
        start: Crack,
        notes: &mut ScopeNotes,
    ) -> Result<Driving<'a>> {
        let (material, summary) = (&joint.material, load.summary()?);
        let law = material.need_growth(NAME)?;
        let threshold = match law {
            GrowthLaw::Paris { .. } if material.threshold.is_none() => None,
            GrowthLaw::Paris { .. } | GrowthLaw::SpringSteel { .. } => {
                Some(Threshold::of(material, start, "`spring_steel_growth`", notes)?)
            }
            GrowthLaw::Supplied(_) => None,
        };
        if matches!(law, GrowthLaw::Paris { bs7910: Some(_), .. }) && joint.residual.is_none() {
            notes.add(
                Scope::Residual,
                "the BS 7910 laws are for welds, which hold residual stress, and the joint states no `residual`",
            );
        }
        if !summary.means_known && (material.toughness.is_some() || !matches!(law, GrowthLaw::Paris { .. })) {
            return Err(Error::unknown_mean(if material.toughness.is_some() {
                "growth up to the `toughness`"
            } else {
                "this growth law"
            }));
        }
        Ok(Driving { front, law, threshold, cycles: load.condensed()?, summary, load })
    }

    fn shape(&self, front: &Front) -> ShapeRule {
        match self.fixed_shape {
            Some(true) => ShapeRule::Fixed,
            _ if front.has_profile() => ShapeRule::NoDeeperThanRound,
            _ => ShapeRule::Free,
        }
    }

    fn grow(&self, joint: &Joint, driving: &Driving, start: Crack) -> Result<Grown> {
        let margins = |crack: Crack| {
            let body = driving.front.body;
            let ends = [
                (End::Fracture, joint.material.toughness.map(|toughness| driving.largest_k(crack).0 / toughness.0)),
                (End::Size, self.until.map(|until| crack.size().0 / until.0)),
                (End::BreakThrough, crack.depth().map(|depth| depth.0 / (BREAK_THROUGH * body.thickness))),
                (End::Width, crack.half_length().map(|half_length| 2.0 * half_length.0 / (FULL_WIDTH * body.width))),
            ];
            ends.into_iter().filter_map(|(end, share)| Some((end, share? - 1.0))).collect()
        };
        Growth {
            start,
            shape: self.shape(&driving.front),
            tolerance: self.tolerance,
            rates: &|crack| driving.rates(crack),
            margins: &margins,
        }
        .run()
    }

    fn describe(&self, joint: &Joint, driving: &Driving, grown: &Grown) -> Vec<Step> {
        let (start, last) = (grown.path[0].crack, grown.last());
        let mut steps = vec![driving.law.describe()];
        let largest = driving
            .cycles
            .blocks
            .iter()
            .filter(|block| block.range <= driving.summary.max_range * (1.0 + 1e-9))
            .max_by(|a, b| a.range.total_cmp(&b.range));
        let tips = driving.front.tips(start);
        if let Some(swing) = largest.and_then(|block| block.cycle().swing()) {
            let place = if tips.surface.drive(swing).range() > tips.deep.drive(swing).range() {
                Place::Surface
            } else {
                Place::Deep
            };
            steps.push(Step::note(
                "At the start",
                "The next steps are for the largest cycle, at the point where its ΔK is the larger.",
            ));
            steps.extend(driving.front.steps(start, place, swing));
            if let Some(threshold) = driving.threshold {
                let shape_factor = tips.at(place).shape_factor;
                steps.push(threshold.short_crack_step(start, shape_factor));
                steps.push(
                    threshold.ratio_step(threshold.for_crack(start, shape_factor), tips.at(place).drive(swing).ratio()),
                );
            }
        }
        steps.extend(self.assumptions(joint, driving, start));
        let every = grown.path.len().div_ceil(ROWS_SHOWN);
        let rows = (0..grown.path.len() - 1).step_by(every).chain([grown.path.len() - 1]);
        let integral = Step::calculation("Passes to the end of the growth", "n_f = ∫(da / Σ(n · da / dN))")
            .table(path_table(driving, grown, rows));
        steps.push(integral.gives(grown.life_passes()).remark(format!(
            "The growth ends by {}, at a size of {}.",
            end_text(grown.end),
            last.crack.size()
        )));
        steps
    }

    fn assumptions(&self, joint: &Joint, driving: &Driving, start: Crack) -> Vec<Step> {
        let shape = match self.shape(&driving.front) {
            ShapeRule::Fixed => "Fixed: the crack keeps its proportions, and follows the point that grows faster.",
            ShapeRule::Free => "Free: depth and length each grow by their own ΔK.",
            ShapeRule::NoDeeperThanRound => {
                "Free, but under a residual profile the half length is kept at least the depth (our own choice)."
            }
        };
        let role = if self.fixed_shape.is_some() { Role::Input } else { Role::Default };
        let is_paris = matches!(driving.law, GrowthLaw::Paris { .. });
        let grouped = "Near-equal cycles are summed in groups about 1 % wide, each at its centroid.";
        [
            matches!(start, Crack::HalfEllipse { .. }).then(|| Step::new(role, "Shape").remark(shape)),
            (is_paris && driving.threshold.is_none()).then(|| Step::default("Threshold", "The material gives none, so every cycle that opens the crack grows it.")),
            (!driving.summary.means_known).then(|| Step::default("Mean stress", "It is unknown, so the worst is taken: the crack is open throughout, and the threshold is at its floor.")),
            driving.summary.has_several_ranges().then(|| Step::note("Spectrum", "The crack grows at the mean rate of a pass, with no retardation.")),
            driving.cycles.is_grouped.then(|| Step::note("Grouping", grouped)),
            joint.overload.map(|_| Step::note("Overload", "This method gives no credit for it.")),
            joint.material.toughness.is_none().then(|| Step::check("Fracture during growth").remark("Left out: the material gives no `toughness`.")),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

fn end_text(end: End) -> &'static str {
    match end {
        End::Size => "reaching `until`",
        End::Fracture => "fracture, as Kmax reaches the toughness",
        End::BreakThrough => "break-through, at 0.8 of the thickness",
        End::Width => "break-through across the width, at 0.95 of it",
        End::Arrest => "arrest, as the crack stops at both points",
    }
}

fn end_name(end: End) -> &'static str {
    match end {
        End::Size => "until",
        End::Fracture => "fracture",
        End::BreakThrough | End::Width => "break-through",
        End::Arrest => "arrest",
    }
}

fn path_table(driving: &Driving, grown: &Grown, rows: impl Iterator<Item = usize>) -> Vec<Column> {
    let points: Vec<_> = rows.map(|row| grown.path[row]).collect();
    let mut table = vec![
        Column::new("cycles", points.iter().map(|point| point.passes * driving.summary.count)),
        Column::new("repeats", points.iter().map(|point| point.passes)),
        Column::new("depth", points.iter().filter_map(|point| point.crack.depth())),
        Column::new("half_length", points.iter().filter_map(|point| point.crack.half_length())),
        Column::new(
            "k_max",
            points.iter().filter(|_| driving.summary.means_known).map(|point| driving.largest_k(point.crack)),
        ),
    ];
    table.retain(|column| !column.values.is_empty());
    table
}

impl Method for CrackGrowth {
    fn name(&self) -> &'static str {
        "crack_growth"
    }

    fn answer(&self) -> Answer {
        Answer::Life
    }

    fn uses_flaw(&self) -> bool {
        true
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let (front, mut start) = Front::of(joint, Stress(load.summary()?.highest), NAME)?;
        self.check_ends(joint, start)?;
        if let (ShapeRule::NoDeeperThanRound, Crack::HalfEllipse { depth, half_length }) =
            (self.shape(&front), &mut start)
        {
            half_length.0 = half_length.0.max(depth.0);
        }
        let mut notes = ScopeNotes::default();
        let driving = Self::driving(joint, load, front, start, &mut notes)?;
        let grown = self.grow(joint, &driving, start)?;
        grown.path.iter().rev().for_each(|point| driving.front.check_range(point.crack, &mut notes));

        let (life, last) = (grown.life_passes(), grown.last().crack);
        let utilisation = load.passes / life;
        working.add_all(|| self.describe(joint, &driving, &grown));
        working.add(|| {
            Step::calculation("Utilisation", "u = n_p / n_f")
                .with("n_p", load.passes)
                .with("n_f", life)
                .gives(utilisation)
                .against(1.0)
        });
        let mut outcome = Outcome {
            life: Some(Life { damage: utilisation, allowable: 1.0, passes: life }),
            failure: (life == 0.0).then(|| format!("the crack is already at its end by {}", end_text(grown.end))),
            grown: Some(last),
            ..Outcome::new(utilisation, notes)
        };
        for (name, size) in
            [("final_depth", last.depth().or(joint.thickness)), ("final_half_length", last.half_length())]
        {
            if let Some(size) = size {
                outcome = outcome.with_quantity(name, size);
            }
        }
        if working.is_recording() {
            outcome = outcome.with("path", FieldValue::Table(path_table(&driving, &grown, 0..grown.path.len())));
        }
        Ok(outcome.with("ended_by", FieldValue::Text(end_name(grown.end))))
    }

    fn charts(&self, _: &Joint, load: &Load, outcome: &Outcome) -> Result<Vec<Chart>> {
        let (Some(FieldValue::Table(path)), Some(FieldValue::Text(ended_by))) =
            (outcome.field("path"), outcome.field("ended_by"))
        else {
            return Ok(Vec::new());
        };
        Ok(vec![chart::growth(path, load.passes * load.summary()?.count, ended_by)])
    }
}
