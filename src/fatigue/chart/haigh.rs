//! The Haigh diagram: amplitude against mean stress.

use super::{Axis, Chart, ChartType, Cloud, Mark, Point, RangeBins, Series, SeriesColour, brief, evenly};
use crate::fatigue::curve::{Curve, MeanRule, MeanStress, RatioBasis, SnCurve};
use crate::fatigue::load::{AmplitudeMean, Load, mean_per_amplitude};
use crate::fatigue::stress_life::EquivalentCycle;
use crate::fatigue::{Context, Error, Joint, Length, Result, Stress, StressAmplitude, StressRange};
use crate::units::exceeds;

/// The cycles that do the same damage as one.
enum Border {
    Rule {
        rule: MeanRule,
        through: AmplitudeMean,
    },
    /// The mean does not matter.
    Level(StressAmplitude),
    /// It is known at these cycles alone.
    Points(Vec<Point>),
}

#[derive(Default)]
pub struct Haigh {
    borders: Vec<(String, Border)>,
    cycles: Vec<(String, Vec<Point>)>,
    focus: Option<AmplitudeMean>,
    notes: Vec<String>,
}

fn point(cycle: AmplitudeMean) -> Point {
    Point { x: cycle.mean.0, y: cycle.amplitude.0 }
}

fn at_ratio(range: StressRange, ratio: f64) -> AmplitudeMean {
    AmplitudeMean { amplitude: range.amplitude(), mean: Stress(range.amplitude().0 * mean_per_amplitude(ratio)) }
}

/// At `cycles`, or else at the limit, or else where the curve is stated; and which that is.
fn strength(curve: &SnCurve, cycles: Option<f64>, thickness: Option<Length>) -> (StressRange, String) {
    let (range, which) = match (cycles, curve.line.endurance_limit()) {
        (None, Some(limit)) => (limit, "fatigue limit".to_owned()),
        _ => {
            let cycles = cycles.unwrap_or(curve.line.spec.at);
            (curve.line.range_at(cycles), format!("strength at {} cycles", brief(cycles)))
        }
    };
    (StressRange(range.0 * curve.thickness_factor(thickness)), which)
}

/// The amplitude at `mean` that the rule finds equal to `reversed`.
fn amplitude_at(rule: MeanRule, mean: f64, reversed: f64) -> f64 {
    let is_under = |amplitude| {
        rule.reversed(AmplitudeMean { amplitude: StressAmplitude(amplitude), mean: Stress(mean) }).0 < reversed
    };
    let halve = |(low, high): (f64, f64), _| {
        let middle = low / 2.0 + high / 2.0;
        if is_under(middle) { (middle, high) } else { (low, middle) }
    };
    (0..60).fold((0.0, 1e3 * (reversed + mean.abs())), halve).0
}

impl Haigh {
    /// The joint's curve, by its own treatment of the mean. `reaching` is a stress ratio that must be covered.
    pub fn curve(
        &mut self,
        context: Context,
        name: &str,
        joint: &Joint,
        cycles: Option<f64>,
        reaching: Option<f64>,
    ) -> Result<()> {
        let curves = joint.need_curve("a Haigh diagram")?;
        let curve = curves.at(context, || Ok(-1.0))?;
        let (range, which) = strength(&curve, cycles, joint.thickness);
        let border = match (curves, curve.ratio, curve.mean_stress) {
            (Curve::ByRatio(curve_at), ..) => {
                let reaching = reaching.filter(|ratio| (-100.0..1.0).contains(ratio)).unwrap_or(0.0);
                let at = |ratio| {
                    Ok(point(at_ratio(strength(&*curve_at(context, ratio)?, cycles, joint.thickness).0, ratio)))
                };
                Border::Points(evenly(reaching.min(-1.0), reaching.max(0.5), 61).map(at).collect::<Result<_>>()?)
            }
            (_, RatioBasis::Measured(ratio), MeanStress::Rule(rule)) => {
                self.notes.push(format!("The line follows {rule}."));
                Border::Rule { rule, through: at_ratio(range, ratio) }
            }
            (_, RatioBasis::Measured(ratio), MeanStress::Unstated) => {
                Border::Points(vec![point(at_ratio(range, ratio))])
            }
            _ => Border::Level(range.amplitude()),
        };
        self.borders.push((if name.is_empty() { which } else { format!("{name}, {which}") }, border));
        Ok(())
    }

    /// A rule through the strength of a curve at its own R.
    pub fn rule_on(
        &mut self,
        context: Context,
        name: &str,
        rule: MeanRule,
        joint: &Joint,
        cycles: Option<f64>,
    ) -> Result<()> {
        let curve = joint.need_curve("a Haigh diagram")?.at(context, || Ok(-1.0))?;
        let RatioBasis::Measured(ratio) = curve.ratio else {
            return Err(Error::invalid("a mean stress rule starts from the curve's `R`, and this curve has none")
                .help("add the ratio at which the curve was measured, such as `R: -1`"));
        };
        let (range, which) = strength(&curve, cycles, joint.thickness);
        self.notes.push(format!("Each line passes through the curve's {which} at R = {}.", brief(ratio)));
        self.borders.push((name.to_owned(), Border::Rule { rule, through: at_ratio(range, ratio) }));
        Ok(())
    }

    /// Rules with no curve: each through the worst of the cycles so far, or else through one amplitude.
    pub fn rules<'a>(&mut self, rules: impl Iterator<Item = (&'a str, MeanRule)> + Clone) {
        let weakest = rules.clone().filter_map(|(_, rule)| rule.strength()).map(|strength| strength.0).reduce(f64::min);
        let sample = at_ratio(StressRange(weakest.map_or(200.0, |strength| 0.8 * strength)), -1.0);
        for (name, rule) in rules {
            let points = self.cycles.iter().flat_map(|(_, points)| points);
            let cycles =
                points.map(|point| AmplitudeMean { amplitude: StressAmplitude(point.y), mean: Stress(point.x) });
            let usable = cycles.filter(|cycle| rule.reversed(*cycle).0.is_normal());
            let worst = usable.max_by(|a, b| rule.reversed(*a).0.total_cmp(&rule.reversed(*b).0));
            self.notes.push(match worst {
                Some(_) => "A line joins the cycles that its rule finds equal to the worst one drawn. It is no \
                     strength: add a curve for that."
                    .to_owned(),
                None => format!(
                    "No curve is given, so the amplitude of {:.3} at R = -1 is only an example, and no strength.",
                    sample.amplitude
                ),
            });
            self.borders.push((name.to_owned(), Border::Rule { rule, through: worst.unwrap_or(sample) }));
        }
    }

    /// The local cycles of a load in MPa.
    pub fn load(&mut self, name: &str, joint: &Joint, load: &Load) -> Result<()> {
        let local = joint.local_stress(load.factors.fatigue)?;
        let tail_start = load.tail_start()?;
        let mut cloud = Cloud::for_cycles(load, local.kt)?.ok_or_else(|| Error::unknown_mean("a Haigh diagram"))?;
        load.visit(&[], &mut |block| {
            if !exceeds(block.range, tail_start)
                && let Some(cycle) = local.of(block.cycle()).amplitude_mean()
            {
                cloud.add(point(cycle), point(cycle));
            }
            Ok(())
        })?;
        self.cloud(name, &cloud, local.kt, local.residual);
        Ok(())
    }

    fn cloud(&mut self, name: &str, cloud: &Cloud, kt: f64, residual: Stress) {
        let local = format!(
            "The cycles are local: Kt = {} times the load, plus a residual stress of {residual:.3}.",
            brief(kt)
        );
        self.notes.extend((kt != 1.0 || residual.0 != 0.0).then_some(local));
        self.notes.extend(cloud.note().map(str::to_owned));
        self.cycles.push((name.to_owned(), cloud.points.clone()));
    }

    /// For a method on a curve; `None` if the mean plays no part.
    pub fn of_verdict(
        load: &Load,
        joint: &Joint,
        bins: &RangeBins,
        worst: &EquivalentCycle,
        cycles: Option<f64>,
    ) -> Result<Option<Chart>> {
        let (Some(cloud), Some(cycle)) = (&bins.cycles, worst.local.amplitude_mean()) else {
            return Ok(None);
        };
        let mut diagram = Self { focus: Some(cycle), ..Self::default() };
        diagram.curve(load.context, "", joint, cycles, Some(cycle.ratio()))?;
        let residual = joint.local_stress(load.factors.fatigue)?.residual_during(worst.nominal);
        diagram.cloud("cycles of the load", cloud, joint.factor_on_curve().value, residual);
        if cloud.points.len() == 1 {
            diagram.cycles.clear();
        }
        let is_one_point = matches!(&diagram.borders[..], [(_, Border::Points(points))] if points.len() == 1);
        Ok(Some(Chart { is_on_request: is_one_point, ..diagram.chart() }))
    }

    /// The means that the lines must span.
    fn reach(&self) -> (f64, f64) {
        let of_borders = self.borders.iter().flat_map(|(_, border)| match border {
            Border::Rule { rule, through } => {
                let reversed = rule.reversed(*through).0;
                vec![-reversed / 2.0, through.mean.0, rule.strength().map_or(3.0 * reversed, |strength| strength.0)]
            }
            Border::Level(amplitude) => vec![-amplitude.0, 3.0 * amplitude.0],
            Border::Points(_) => Vec::new(),
        });
        let of_cycles = self.cycles.iter().flat_map(|(_, points)| points).copied().chain(self.focus.map(point));
        let means = of_borders.chain(of_cycles.map(|point| 1.1 * point.x)).filter(|mean| mean.is_finite());
        means.fold((0.0, 0.0), |(low, high): (f64, f64), mean| (low.min(mean), high.max(mean)))
    }

    pub fn chart(self) -> Chart {
        let (low, high) = self.reach();
        // The second colour is for the load.
        let colour =
            |index: usize| SeriesColour::Palette(if index == 0 { 0 } else { index + self.cycles.len().max(1) });
        let borders = self.borders.iter().enumerate().map(|(index, (name, border))| {
            let points = match border {
                Border::Rule { rule, through } => {
                    let (reversed, end) =
                        (rule.reversed(*through).0, rule.strength().map_or(high, |strength| strength.0));
                    let means = evenly(low, 0.0, 30).chain(evenly(0.0, end, 90));
                    means.map(|x| Point { x, y: amplitude_at(*rule, x, reversed) }).collect()
                }
                Border::Level(amplitude) => [low, high].map(|x| Point { x, y: amplitude.0 }).into(),
                Border::Points(points) => points.clone(),
            };
            Series::new(name, if points.len() == 1 { Mark::Dots } else { Mark::Line }, colour(index), points)
        });
        let cycles = self.cycles.iter().enumerate();
        let cycles = cycles.map(|(index, (name, points))| {
            Series::new(name, Mark::Dots, SeriesColour::Palette(index + 1), points.clone())
        });
        Chart::new(
            ChartType::Haigh,
            "Haigh diagram",
            Axis::stress("Mean stress"),
            Axis::stress("Stress amplitude").starting_at(0.0),
        )
        .with([Series::upright("", SeriesColour::Grey, 0.0)])
        .with(borders)
        .with(cycles)
        .with([Series::new("worst cycle", Mark::Focus, SeriesColour::LOAD, self.focus.map(point))])
        .noting(&self.notes)
    }
}
