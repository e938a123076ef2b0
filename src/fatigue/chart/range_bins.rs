//! The cycles of a load, gathered in one reading for all the charts that show them.

use super::{Cloud, Point, evenly};
use crate::fatigue::curve::{LineSpec, SnLine};
use crate::fatigue::load::{Load, Precision};
use crate::fatigue::stress_life::{EquivalentCycle, SnEvaluator};
use crate::fatigue::{Joint, Result};
use std::collections::BTreeMap;

/// A bin is the top bits of a float: each is under 0.1 % wide.
const SHIFT: u32 = 42;
/// Steps of a staircase that are nearer than this ratio are drawn as one, at the higher range.
const LEAST_STEP: f64 = 1.004;

#[derive(Clone, Copy, Default)]
pub(super) struct Bin {
    /// The largest in it.
    pub range: f64,
    pub count: f64,
    pub damage: f64,
}

/// Counts and damage are those of all the passes.
#[derive(Default)]
pub struct RangeBins {
    bins: BTreeMap<u64, Bin>,
    /// Whether ever rarer cycles go on without end.
    pub(super) has_tail: bool,
    /// Whether a mean stress leaves no strength, so that a range is infinite.
    pub(super) has_infinite: bool,
    /// Whether cycles have been moved from the curves of their own R.
    pub(super) is_moved: bool,
    /// The local mean and amplitude of the cycles, if the curve minds the mean.
    pub(super) cycles: Option<Cloud>,
}

/// The curve as it holds in a load that exceeds its fatigue limit.
pub(super) fn in_spectrum(line: &SnLine) -> SnLine {
    SnLine { spec: LineSpec { endurance: false, ..line.spec }, ..line.clone() }
}

/// Borders that make a random load come in steps too fine to see.
fn fine_borders(load: &Load) -> Result<Vec<f64>> {
    Ok(evenly(0.0, 2.0 * load.summary()?.max_range, 800).collect())
}

impl RangeBins {
    /// In the load's own terms.
    pub fn of(load: &Load) -> Result<Self> {
        let mut bins = Self { has_tail: load.summary()?.has_tail, ..Self::default() };
        Load { precision: Precision::Ranges, ..*load }.visit(&fine_borders(load)?, &mut |block| {
            bins.add(Bin { range: block.range, count: block.count * load.repeats, damage: 0.0 });
            Ok(())
        })?;
        Ok(bins)
    }

    /// Each range as it meets the joint's curve. Where that depends on R, `worst` has the one that is drawn.
    pub fn on_curve(joint: &Joint, load: &Load, worst: &EquivalentCycle) -> Result<Self> {
        let (mut evaluator, summary) = (SnEvaluator::new(joint, load, "a plot")?, load.summary()?);
        let mut bins = Self { has_tail: summary.has_tail, ..Self::default() };
        let is_range_only = evaluator.range_only_curve().is_some();
        let mut cycles = if is_range_only { None } else { Cloud::for_cycles(load, evaluator.local.kt)? };
        let precision = if is_range_only { Precision::Ranges } else { load.precision };
        let (drawn, tail_start) = (in_spectrum(&worst.curve.line), load.tail_start()?);
        Load { precision, ..*load }.visit(&fine_borders(load)?, &mut |block| {
            let equivalent = evaluator.bring_to_curve(block.cycle())?;
            let (line, count) = (&equivalent.curve.line, block.count * load.repeats);
            let life = line.life_in_spectrum(equivalent.range);
            let is_moved = *line != worst.curve.line;
            let range = match is_moved {
                true if life.is_finite() => drawn.range_at(life).0,
                true => equivalent.range.0 / line.law().floor * drawn.law().floor,
                false => equivalent.range.0,
            };
            bins.is_moved |= is_moved;
            bins.add(Bin { range, count, damage: count / life });
            if block.range <= tail_start
                && let Some((cycles, cycle)) = cycles.as_mut().zip(equivalent.local.amplitude_mean())
            {
                let point = Point { x: cycle.mean.0, y: cycle.amplitude.0 };
                cycles.add(point, point);
            }
            Ok(())
        })?;
        Ok(Self { cycles, ..bins })
    }

    fn add(&mut self, added: Bin) {
        self.has_infinite |= added.range.is_infinite();
        if added.range.is_normal() && added.count > 0.0 {
            let bin = self.bins.entry(added.range.to_bits() >> SHIFT).or_default();
            *bin = Bin {
                range: bin.range.max(added.range),
                count: bin.count + added.count,
                damage: bin.damage + added.damage,
            };
        }
    }

    /// The highest range first.
    pub(super) fn bins(&self) -> impl Iterator<Item = Bin> + Clone {
        self.bins.values().rev().copied()
    }

    /// Each range, from the highest down, with the cycles at or above it. A tail starts at the range exceeded once.
    pub(super) fn corners(&self) -> Vec<Point> {
        let total: f64 = self.bins().map(|bin| bin.count).sum();
        let (mut corners, mut cycles) = (Vec::<Point>::new(), 0.0);
        for bin in self.bins() {
            cycles += bin.count;
            let is_all_told = cycles > total * (1.0 - 1e-3) && self.has_tail;
            match corners.last_mut() {
                _ if self.has_tail && cycles < (total / 3.0).min(1.0) => {}
                Some(last) if last.y < bin.range * LEAST_STEP || is_all_told => last.x = cycles,
                _ => corners.push(Point { x: cycles, y: bin.range }),
            }
        }
        corners
    }
}

/// From `left` along each step, and down to `floor` after the last that is above it.
pub(super) fn staircase(corners: &[Point], left: f64, floor: f64) -> Vec<Point> {
    let (mut points, mut x) = (Vec::new(), left);
    for corner in corners.iter().take_while(|corner| corner.y > floor) {
        points.extend([Point { x, y: corner.y }, *corner]);
        x = corner.x;
    }
    points.extend(points.last().map(|last| Point { x: last.x, y: floor }));
    points
}

impl Cloud {
    /// For the means and amplitudes of a load that is multiplied by `factor`; `None` if its means are unknown.
    pub(super) fn for_cycles(load: &Load, factor: f64) -> Result<Option<Self>> {
        let summary = load.summary()?;
        let extent = Point { x: factor * (summary.highest - summary.lowest), y: factor * summary.max_range / 2.0 };
        Ok(summary.means_known.then(|| Self::new(extent)))
    }
}
