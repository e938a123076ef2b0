//! Counted cycles kept in memory, within a budget, so that many verdicts share one reading.

use crate::fatigue::load::rainflow::Cycles;
use crate::fatigue::{CacheBudget, Result};

#[derive(Default)]
pub(super) struct Batch {
    ranges: Vec<f64>,
    means: Vec<f64>,
}

impl Batch {
    pub fn extend(&mut self, cycles: Cycles, with_means: bool) {
        self.ranges.extend_from_slice(cycles.ranges);
        if with_means {
            self.means.extend_from_slice(cycles.means);
        }
    }

    pub fn cycles(&self) -> Cycles<'_> {
        Cycles { ranges: &self.ranges, means: &self.means }
    }
}

pub(super) struct CycleCache {
    batches: Vec<Batch>,
    pub with_means: bool,
    bytes: u64,
    budget: CacheBudget,
}

impl CycleCache {
    pub fn if_room(budget: &CacheBudget, cycles: u64, with_means: bool) -> Option<Self> {
        let bytes = cycles.saturating_mul(if with_means { 16 } else { 8 });
        budget.has_room_for(bytes).then(|| Self { batches: Vec::new(), with_means, bytes: 0, budget: budget.clone() })
    }

    pub fn push(&mut self, batch: &Batch) {
        // A copy has no spare capacity, and leaves the worker's buffer to be used again.
        let batch = Batch { ranges: batch.ranges.clone(), means: batch.means.clone() };
        let bytes = 8 * (batch.ranges.len() + batch.means.len()) as u64;
        self.bytes += bytes;
        self.budget.take(bytes);
        self.batches.push(batch);
    }

    pub fn cycles(&self) -> u64 {
        self.batches.iter().map(|batch| batch.ranges.len() as u64).sum()
    }

    pub fn fold<T: Default>(&self, add: impl Fn(&mut T, Cycles), mut merge: impl FnMut(T) -> Result<()>) -> Result<()> {
        self.batches.iter().try_for_each(|batch| {
            let mut folded = T::default();
            add(&mut folded, batch.cycles());
            merge(folded)
        })
    }
}

impl Drop for CycleCache {
    fn drop(&mut self) {
        self.budget.give_back(self.bytes);
    }
}
