//! Fewer cycles that stand for a load, for a calculation that must go through it hundreds of times.

use super::{Block, Load, PowerLaw};
use crate::fatigue::Result;
use std::collections::HashMap;

/// Up to this many different cycles are left as they are.
const FEW: usize = 3000;
/// What to drop of a range's bits, for 64 or 16 groups to the octave.
const FINE_SHIFT: u32 = 46;
const COARSE_SHIFT: u32 = 48;
const MEAN_GROUPS_PER_RANGE: f64 = 128.0;

pub struct Condensed {
    pub groups: Vec<Group>,
    /// False if only identical cycles were put together.
    pub is_grouped: bool,
}

/// Cycles at their centroid, so that the error of a smooth sum is of second order in the group's width.
#[derive(Clone, Copy)]
pub struct Group {
    pub block: Block,
    /// The widths of the even spreads that have the variance of the cycles' ranges and of their peaks. With them, a
    /// threshold can cut through a group.
    pub range_width: f64,
    pub peak_width: f64,
}

#[derive(PartialEq, Eq, Hash)]
struct Key {
    range: u64,
    mean: Option<u64>,
}

/// A centroid and the sums of squares about it, by Welford's method.
struct Moments {
    centroid: Block,
    range_squares: f64,
    mean_squares: f64,
}

impl Moments {
    fn add(&mut self, block: Block) {
        let centroid = &mut self.centroid;
        let (range, mean) = (block.range - centroid.range, block.mean.zip(centroid.mean).map_or(0.0, |(a, b)| a - b));
        let share = block.count / (centroid.count + block.count);
        self.range_squares += centroid.count * share * range * range;
        self.mean_squares += centroid.count * share * mean * mean;
        centroid.count += block.count;
        centroid.range += share * range;
        centroid.mean = centroid.mean.map(|old| old + share * mean);
    }

    fn group(&self) -> Group {
        let width = |squares: f64| (12.0 * squares / self.centroid.count).sqrt();
        Group {
            block: self.centroid,
            range_width: width(self.range_squares),
            peak_width: width(self.mean_squares + self.range_squares / 4.0),
        }
    }
}

#[derive(Default)]
struct Groups {
    places: HashMap<Key, usize>,
    moments: Vec<Moments>,
}

impl Groups {
    fn add(&mut self, key: Key, block: Block) {
        let place = *self.places.entry(key).or_insert(self.moments.len());
        match self.moments.get_mut(place) {
            Some(moments) => moments.add(block),
            None => self.moments.push(Moments { centroid: block, range_squares: 0.0, mean_squares: 0.0 }),
        }
    }

    fn finish(self, is_grouped: bool) -> Condensed {
        Condensed { groups: self.moments.iter().map(Moments::group).collect(), is_grouped }
    }
}

/// Fine among the cycles that do the damage, and coarse far below them.
struct Grid {
    damaging_range: f64,
}

impl Grid {
    fn is_fine(&self, range: f64) -> bool {
        range >= self.damaging_range / 4.0
    }

    fn shift(&self, range: f64) -> u32 {
        if self.is_fine(range) { FINE_SHIFT } else { COARSE_SHIFT }
    }

    fn least_range(&self) -> f64 {
        self.damaging_range / 1024.0
    }

    /// The lowest range of the group that `range` is in.
    fn border_under(&self, range: f64) -> f64 {
        let shift = self.shift(range);
        f64::from_bits(range.max(self.least_range()).to_bits() >> shift << shift)
    }

    fn key(&self, block: Block) -> Key {
        let border = self.border_under(block.range);
        let size = if self.is_fine(block.range) { border.max(self.damaging_range) } else { 4.0 * self.damaging_range };
        let mean = block.mean.map(|mean| (mean / size * MEAN_GROUPS_PER_RANGE).floor().to_bits());
        Key { range: border.to_bits(), mean }
    }

    fn borders_up_to(&self, highest: f64) -> Vec<f64> {
        let next = |&border: &f64| Some(f64::from_bits(border.to_bits() + (1 << self.shift(border))));
        std::iter::successors(Some(self.border_under(0.0)), next).take_while(|&border| border < highest).collect()
    }
}

impl Load<'_> {
    pub fn condensed(&self) -> Result<Condensed> {
        let summary = self.summary()?;
        if !summary.has_tail {
            let mut identical = Groups::default();
            self.visit(&[], &mut |block| {
                if identical.moments.len() <= FEW {
                    identical.add(Key { range: block.range.to_bits(), mean: block.mean.map(f64::to_bits) }, block);
                }
                Ok(())
            })?;
            if identical.moments.len() <= FEW {
                return Ok(identical.finish(false));
            }
        }
        let [cubes, fourths] = [3.0, 4.0].map(|slope| self.power_sums(PowerLaw::single(summary.max_range, slope)));
        let grid = Grid { damaging_range: summary.max_range * fourths?.total() / cubes?.total() };
        // A distribution is cut at the borders, so that each group gets just its own share of it.
        let reach = 8.0 * summary.max_range.max(grid.damaging_range);
        let borders = if summary.has_tail && reach.is_finite() { grid.borders_up_to(reach) } else { Vec::new() };
        let mut groups = Groups::default();
        self.visit(&borders, &mut |block| {
            groups.add(grid.key(block), block);
            Ok(())
        })?;
        Ok(groups.finish(true))
    }

    /// The cycles that lie within no other, of those that are expected to occur.
    /// `None` if a mean is unknown, or if they are many.
    pub fn outermost(&self) -> Result<Option<Vec<Block>>> {
        if !self.summary()?.means_known {
            return Ok(None);
        }
        let holds = |outer: &Block, inner: &Block| {
            let offset = outer.mean.zip(inner.mean).map_or(0.0, |(a, b)| (a - b).abs());
            outer.range - inner.range >= 2.0 * offset
        };
        let (mut outermost, tail_start) = (Vec::new(), self.tail_start()?);
        self.visit(&[], &mut |block| {
            if outermost.len() <= FEW
                && block.range <= tail_start
                && !outermost.iter().any(|outer| holds(outer, &block))
            {
                outermost.retain(|inner| !holds(&block, inner));
                outermost.push(Block { count: 1.0, ..block });
            }
            Ok(())
        })?;
        Ok((outermost.len() <= FEW).then_some(outermost))
    }
}
