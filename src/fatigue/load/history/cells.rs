//! The cycles of a long history in cells of range and mean. They serve the trials of a search, and never a damage.
//!
//! Each cell stands at the centre of its own cycles, so the error in a smooth sum is of second order. The largest
//! cycles never close, and so stay exact in the residue.

use crate::fatigue::load::rainflow::Cycles;
use crate::fatigue::load::{Block, Summary};
use std::sync::{Mutex, PoisonError};

/// A row is the top bits of a range's share of the largest: 256 rows to the octave.
const ROW_BITS: u32 = 8;
/// Smaller ranges share the last row.
const OCTAVES: usize = 10;
const ROWS: usize = OCTAVES << ROW_BITS;
const COLUMN_BITS: u32 = 5;
const FULL_SCALE: f64 = u32::MAX as f64;

/// The sums are whole numbers, so it does not matter which thread adds which cycle.
#[derive(Clone, Copy, Default)]
struct Cell {
    count: u64,
    ranges: u64,
    means: u64,
}

pub(super) struct Cells {
    /// Of the closed cycles.
    summary: Summary,
    /// One for each thread, made when that thread first needs it.
    grids: Vec<Mutex<Vec<Cell>>>,
}

impl Cells {
    pub fn new(summary: Summary) -> Self {
        Self { summary, grids: (0..=rayon::current_num_threads()).map(|_| Mutex::default()).collect() }
    }

    fn span(&self) -> f64 {
        self.summary.highest - self.summary.lowest
    }

    pub fn add(&self, cycles: Cycles) {
        let thread = rayon::current_thread_index().map_or(0, |index| index + 1) % self.grids.len();
        let mut grid = self.grids[thread].lock().unwrap_or_else(PoisonError::into_inner);
        grid.resize(ROWS << COLUMN_BITS, Cell::default());
        let per_range = 1.0 / self.summary.max_range;
        let per_mean = FULL_SCALE / self.span();
        for (&range, &mean) in cycles.ranges.iter().zip(cycles.means) {
            let share = range * per_range;
            let row = (1f64.to_bits().saturating_sub(share.to_bits()) >> (52 - ROW_BITS)) as usize;
            let level = ((mean - self.summary.lowest) * per_mean) as u32;
            let cell = &mut grid[row.min(ROWS - 1) << COLUMN_BITS | (level >> (32 - COLUMN_BITS)) as usize];
            cell.count += 1;
            cell.ranges += u64::from((share * FULL_SCALE) as u32);
            cell.means += u64::from(level);
        }
    }

    pub fn into_blocks(self) -> Vec<Block> {
        let (span, Summary { max_range, lowest, .. }) = (self.span(), self.summary);
        let mut whole = vec![Cell::default(); ROWS << COLUMN_BITS];
        for grid in self.grids {
            for (sum, cell) in whole.iter_mut().zip(grid.into_inner().unwrap_or_else(PoisonError::into_inner)) {
                sum.count += cell.count;
                sum.ranges += cell.ranges;
                sum.means += cell.means;
            }
        }
        let centre = |cell: Cell| {
            let count = cell.count as f64;
            Block {
                range: max_range * cell.ranges as f64 / count / FULL_SCALE,
                mean: Some(lowest + span * cell.means as f64 / count / FULL_SCALE),
                count,
            }
        };
        whole.into_iter().filter(|cell| cell.count > 0).map(centre).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    // The exact sum is the reference. With a slope of 5, 0.05 % in stress is 0.25 % in damage.
    #[test]
    fn the_cells_give_the_goodman_sum_of_their_cycles() {
        let ranges: Vec<f64> = (1..50_000).map(|index| 200.0 * f64::from(index).sin().powi(2) + 0.01).collect();
        let means: Vec<f64> = (1..50_000).map(|index| 100.0 + 150.0 * (0.37 * f64::from(index)).cos()).collect();
        let cycles = Cycles { ranges: &ranges, means: &means };
        let cells = Cells::new(Summary::of_blocks(&cycles.blocks().collect::<Vec<_>>()));
        cells.add(cycles);
        let damage = |block: Block| block.count * (block.range / (1.0 - block.mean.unwrap() / 500.0)).powi(5);
        assert_close(cells.into_blocks().into_iter().map(damage).sum(), cycles.blocks().map(damage).sum(), 2.5e-3);
    }
}
