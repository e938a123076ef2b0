//! Groups near-equal cycles, for a calculation that must sum over a spectrum hundreds of times.

use super::{Block, Load, PowerLaw};
use crate::fatigue::Result;
use std::collections::HashMap;

/// Up to this many different cycles are left as they are.
const FEW: usize = 3000;
/// 64 groups to the octave of range.
const RANGE_SHIFT: u32 = 46;
const MEAN_GROUPS_PER_RANGE: f64 = 48.0;

pub struct Condensed {
    pub blocks: Vec<Block>,
    /// False if only identical cycles were put together.
    pub is_grouped: bool,
}

#[derive(PartialEq, Eq, Hash)]
struct Key {
    range: u64,
    mean: Option<u64>,
}

/// Each group stands at the centroid of its cycles, so errors are of second order in its width.
#[derive(Default)]
struct Groups {
    places: HashMap<Key, usize>,
    blocks: Vec<Block>,
}

impl Groups {
    fn add(&mut self, key: Key, block: Block) {
        let place = *self.places.entry(key).or_insert(self.blocks.len());
        let Some(group) = self.blocks.get_mut(place) else { return self.blocks.push(block) };
        group.count += block.count;
        let share = block.count / group.count;
        group.range += share * (block.range - group.range);
        group.mean = group.mean.zip(block.mean).map(|(mean, added)| mean + share * (added - mean));
    }
}

impl Load<'_> {
    pub fn condensed(&self) -> Result<Condensed> {
        let mut identical = Groups::default();
        self.visit(&[], &mut |block| {
            if identical.blocks.len() <= FEW {
                identical.add(Key { range: block.range.to_bits(), mean: block.mean.map(f64::to_bits) }, block);
            }
            Ok(())
        })?;
        if identical.blocks.len() <= FEW {
            return Ok(Condensed { blocks: identical.blocks, is_grouped: false });
        }
        // Cycles far below those that do the damage may be grouped coarsely in mean.
        let largest = self.summary()?.max_range;
        let [cubes, fourths] = [3.0, 4.0].map(|slope| self.power_sums(PowerLaw::single(largest, slope)));
        let damaging_range = largest * fourths?.total() / cubes?.total();
        let mut groups = Groups::default();
        self.visit(&[], &mut |block| {
            let range = block.range.max(damaging_range / 1024.0).to_bits() >> RANGE_SHIFT;
            let width = f64::from_bits(range << RANGE_SHIFT).max(damaging_range / 2.0) / MEAN_GROUPS_PER_RANGE;
            groups.add(Key { range, mean: block.mean.map(|mean| (mean / width).floor().to_bits()) }, block);
            Ok(())
        })?;
        Ok(Condensed { blocks: groups.blocks, is_grouped: true })
    }
}
