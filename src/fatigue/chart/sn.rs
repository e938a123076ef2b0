//! S-N curves, their specimens, and the loads that meet them.

use super::range_bins::{in_spectrum, staircase};
use super::{
    Axis, Chart, ChartType, Mark, Point, RangeBins, Series, SeriesColour, brief, by_ratio, power_of_ten, round_step,
};
use crate::fatigue::Joint;
use crate::fatigue::curve::titanium::WalkerLine;
use crate::fatigue::curve::{Fit, LOW_CYCLE_LIFE, MeanStress, RatioBasis, SnCurve, SnLine, TitleForm};
use crate::fatigue::stress_life::EquivalentCycle;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A load of up to so many steps has a dot at each.
const FEW_STEPS: usize = 12;

struct Drawn<T> {
    name: String,
    colour: SeriesColour,
    item: T,
}

/// Range against cycles, both on log axes. It is drawn once all is in, since each part sets how far the others reach.
#[derive(Default)]
pub struct SnDiagram {
    curves: Vec<Drawn<Arc<SnCurve>>>,
    loads: Vec<Drawn<Vec<Point>>>,
    marks: Vec<Series>,
    notes: Vec<String>,
    /// Leaves out the slope that holds under the limit in a spectrum.
    is_constant_amplitude: bool,
}

impl SnCurve {
    /// Its title, where that can stand alone.
    pub fn legend(&self) -> String {
        let title = &self.origin.title;
        if self.origin.title_form == TitleForm::Phrase { format!("S-N curve, {title}") } else { title.clone() }
    }
}

impl SnDiagram {
    pub fn at_constant_amplitude() -> Self {
        Self { is_constant_amplitude: true, ..Self::default() }
    }

    /// An empty name stands for the curve's own title.
    pub fn curve(&mut self, name: &str, colour: SeriesColour, curve: &Arc<SnCurve>) {
        let name = if name.is_empty() { curve.legend() } else { name.to_owned() };
        self.curves.push(Drawn { name, colour, item: curve.clone() });
    }

    /// Whether it was drawn: one that is there already is not.
    pub fn load(&mut self, name: &str, colour: SeriesColour, bins: &RangeBins) -> bool {
        let corners = bins.corners();
        let notes = [
            (corners.is_empty() && !bins.has_infinite, "The load has no cycle that counts on the curve."),
            (
                corners.len() > 1,
                "A load is drawn as the cycles at or above each range. To lie under the curve is not enough, \
                 as the damage of all ranges adds up.",
            ),
            (
                bins.is_moved,
                "The curve depends on R. It is drawn for the worst cycle, and each other cycle at the range \
                 that has the same life on it.",
            ),
            (bins.has_infinite, "Not drawn: cycles whose mean stress leaves no strength."),
        ];
        self.notes.extend(notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.to_owned()));
        let is_new = self.loads.iter().all(|load| load.item != corners);
        self.loads.extend(is_new.then(|| Drawn { name: name.to_owned(), colour, item: corners }));
        is_new
    }

    pub fn mark(&mut self, series: Series) {
        self.marks.push(series);
    }

    /// Says what lies between the nominal ranges and those that are drawn.
    pub fn explain(&mut self, joint: &Joint, equivalent: &EquivalentCycle) {
        let (curve, thickness) = (&equivalent.curve, equivalent.curve.thickness_factor(joint.thickness));
        let rule = match (curve.mean_stress, curve.ratio) {
            (MeanStress::Rule(rule), RatioBasis::Measured(ratio)) => {
                Some(format!("moved to R = {} by {rule}", brief(ratio)))
            }
            _ => None,
        };
        let notch = joint.factor_on_curve();
        let changes: Vec<String> = [
            (notch.value != 1.0).then(|| format!("multiplied by {} = {}", notch.label(), brief(notch.value))),
            rule,
            (thickness != 1.0).then(|| format!("divided by the thickness factor of {}", brief(thickness))),
        ]
        .into_iter()
        .flatten()
        .collect();
        self.notes
            .extend((!changes.is_empty()).then(|| format!("Each range of the load is {}.", changes.join(", then "))));
    }

    /// Each set of specimens once, with the colour of its first curve.
    fn fits(&self) -> Vec<(&Drawn<Arc<SnCurve>>, &Arc<Fit>)> {
        let mut fits: Vec<(_, &Arc<Fit>)> = Vec::new();
        for (curve, fit) in self.curves.iter().filter_map(|curve| Some((curve, curve.item.origin.fit.as_ref()?))) {
            if !fits.iter().any(|(_, known)| known.specimens == fit.specimens) {
                fits.push((curve, fit));
            }
        }
        fits
    }

    fn specimens(&self) -> Vec<Series> {
        let mut series = Vec::new();
        for (index, (curve, fit)) in self.fits().into_iter().enumerate() {
            for (name, mark, runout) in [("broken specimens", Mark::Dots, false), ("run-outs", Mark::Runouts, true)] {
                let specimens = fit.specimens.iter().filter(|specimen| specimen.runout == runout);
                let is_explained =
                    index > 0 && series.iter().any(|known: &Series| known.mark == mark && !known.points.is_empty());
                let points = specimens.map(|specimen| (specimen.cycles, specimen.range.0));
                series.push(Series::new(if is_explained { "" } else { name }, mark, curve.colour, points));
            }
        }
        series
    }

    /// The whole decades of cycles that hold all that there is to see.
    fn decades(&self, dots: &[Series]) -> [f64; 2] {
        let lines = self.curves.iter().map(|curve| &curve.item.line);
        let bends = lines.flat_map(|line| bends(line).chain([line.pivot().cycles]));
        let load_ends = self.loads.iter().flat_map(|load| [load.item.first(), load.item.last()]).flatten();
        let dots = dots.iter().filter(|series| series.mark != Mark::Level).flat_map(|series| &series.points);
        let starts = self.curves.iter().filter_map(|curve| Some(curve.item.validity.shortest_life? * 1.02));
        let cycles = bends.chain(starts).chain(load_ends.chain(dots).map(|point| point.x));
        let (least, most) = cycles
            .filter(|cycles| cycles.is_normal())
            .fold((LOW_CYCLE_LIFE, 1e7), |(least, most): (f64, f64), cycles| {
                (least.min(cycles / 1.01), most.max(cycles * 1.5))
            });
        let first = if least < 1.0 && least > 0.9 { 0.0 } else { least.log10().floor() };
        [first, most.log10().ceil()].map(|exponent| power_of_ten(exponent.clamp(-300.0, 300.0) as i32))
    }

    fn lines(&self, from: f64, to: f64) -> Vec<Series> {
        let mut series: Vec<Series> = Vec::new();
        for Drawn { name, colour, item } in &self.curves {
            let line = &item.line;
            series.push(Series::new(name, Mark::Line, *colour, trace(line, from.min(item.shortest_life()), to)));
            let has_second_slope = line.spec.endurance && line.second_slope.is_finite();
            if has_second_slope
                && !self.is_constant_amplitude
                && let Some(knee) = line.harmless_point()
            {
                let is_explained = series.iter().any(|known| known.mark == Mark::Dashed);
                let name = if is_explained { "" } else { "in a spectrum that exceeds the limit" };
                series.push(Series::new(name, Mark::Dashed, *colour, trace(&in_spectrum(line), knee.cycles, to)));
            }
        }
        series.sort_by_key(|series| series.mark == Mark::Dashed);
        series
    }

    pub fn chart(mut self, title: &str) -> Chart {
        let dots = [self.specimens(), std::mem::take(&mut self.marks)].concat();
        let [from, to] = self.decades(&dots);
        let tested = dots.iter().filter(|series| matches!(series.mark, Mark::Dots | Mark::Runouts));
        let start =
            tested.flat_map(|series| &series.points).map(|point| point.x.max(from)).fold(LOW_CYCLE_LIFE, f64::min);
        let mut series = self.lines(start, to);
        let ranges = |series: &[Series]| {
            series.iter().flat_map(|series| &series.points).map(|point| point.y).collect::<Vec<_>>()
        };
        let weakest =
            ranges(&series).into_iter().chain(ranges(&dots)).filter(|range| range.is_normal()).fold(f64::MAX, f64::min);
        // Under a load, the axis ends a little below the curve: the countless small cycles further down do no harm.
        let lowest_drawn = |corners: &[Point]| Some(corners.last()?.y.max((corners[0].y / 4.0).min(weakest / 2.0)));
        let lowest = self.loads.iter().filter_map(|load| lowest_drawn(&load.item)).reduce(f64::min);
        let floor = lowest.map(|lowest| round_below(lowest.min(weakest) / 1.1));
        for (Drawn { name, colour, item }, floor) in self.loads.iter().zip(floor.into_iter().cycle()) {
            series.push(Series::new(name, Mark::Line, *colour, staircase(item, from, floor)));
            let shown = item.iter().filter(|corner| corner.y > floor && item.len() <= FEW_STEPS);
            series.push(Series::new("", Mark::Dots, *colour, shown.copied()));
            self.notes.extend(
                item.last().filter(|last| last.y <= floor).map(|_| "Smaller ranges go on below the axis.".to_owned()),
            );
        }
        let is_shear = self.curves.iter().all(|curve| curve.item.is_shear());
        let has_walker = self.fits().iter().any(|(curve, _)| curve.item.origin.derived_from::<WalkerLine>().is_some());
        let y =
            Axis { from: floor, ..Axis::stress(if is_shear { "Shear stress range" } else { "Stress range" }).log() };
        Chart::new(ChartType::Sn, title, Axis::plain("Cycles").log().between(from, to), y)
            .with(series)
            .with(dots)
            .noting(has_walker.then_some("Specimens of a Walker fit are drawn at their equivalent range at R = 0."))
            .noting(self.notes)
    }
}

fn round_below(value: f64) -> f64 {
    let above = round_step(value);
    if above <= value { above } else { round_step(above / 2.6) }
}

/// The cycles at which it bends.
fn bends(line: &SnLine) -> impl Iterator<Item = f64> {
    let own = [line.knee, line.harmless_point(), line.cutoff].into_iter().flatten();
    own.chain(line.table_points()).map(|bend| bend.cycles)
}

/// Through its bends, and finely enough for a linear axis too.
fn trace(line: &SnLine, from: f64, to: f64) -> Vec<Point> {
    let mut cycles: Vec<f64> =
        by_ratio(from, to, 40).chain(bends(line).filter(|bend| (from..to).contains(bend))).collect();
    cycles.sort_by(f64::total_cmp);
    cycles.into_iter().map(|x| Point { x, y: line.range_at(x).0 }).collect()
}

impl RangeBins {
    /// The bars add up to `damage`, which was summed exactly.
    pub fn damage_chart(&self, damage: f64, subject: &str) -> Chart {
        let total: f64 = self.bins().map(|bin| bin.damage).sum();
        let is_drawn = damage.is_normal() && total.is_normal();
        let mut beyond = 0.0;
        let matters = |bin: &super::range_bins::Bin| {
            beyond += bin.damage;
            !self.has_tail || beyond > total * 1e-3
        };
        let top = self.bins().find(matters).map_or(1.0, |bin| bin.range);
        let width = round_step(top / 40.0);
        // A range on a border belongs to the bar that it ends.
        let bar_of = |range: f64| (range / width - 1e-9) as u64;
        let mut bars = BTreeMap::<u64, f64>::new();
        for bin in self.bins().filter(|bin| is_drawn && bin.damage > 0.0 && bar_of(bin.range) <= bar_of(top)) {
            *bars.entry(bar_of(bin.range)).or_default() += bin.damage / total * damage;
        }
        let points = bars.into_iter().map(|(index, damage)| ((index as f64 + 0.5) * width, damage));
        let (x, y) =
            (Axis::stress("Stress range on the curve").starting_at(0.0), Axis::plain("Damage").starting_at(0.0));
        let sum = crate::units::show_against(damage, 1.0, 3);
        let note = format!("The damage of {subject} is {sum} in all.");
        let tail = (self.has_tail && is_drawn).then_some("Larger ranges than those drawn do under 0.1 % of it.");
        let chart = Chart::new(ChartType::Damage, "Damage by range", x, y)
            .with([Series::new("", Mark::Bars { width }, SeriesColour::LOAD, points)])
            .noting([note])
            .noting(tail);
        Chart { is_on_request: !is_drawn || self.bins().nth(1).is_none(), ..chart }
    }
}
