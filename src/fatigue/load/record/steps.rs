//! The sizes of the steps from one sample to the next, in narrow bins.

use std::collections::VecDeque;

/// Dropping this many bits of a float leaves 64 bins to the octave.
const DROPPED_BITS: u32 = 46;

#[derive(Clone, Copy, Default)]
pub(super) struct Bin {
    pub count: u64,
    pub sum: f64,
    pub largest: f64,
}

impl Bin {
    pub fn mean(self) -> f64 {
        self.sum / self.count as f64
    }
}

/// Steps of zero are left out, so that a long rest or a coarse clock does not make every other step look large.
#[derive(Default)]
pub(super) struct Steps {
    first_key: usize,
    bins: VecDeque<Bin>,
    count: u64,
}

impl Steps {
    #[inline]
    pub fn add(&mut self, size: f64) {
        if size > 0.0 {
            let key = (size.to_bits() >> DROPPED_BITS) as usize;
            if key.wrapping_sub(self.first_key) >= self.bins.len() {
                self.make_room(key);
            }
            let bin = &mut self.bins[key - self.first_key];
            *bin = Bin { count: bin.count + 1, sum: bin.sum + size, largest: bin.largest.max(size) };
            self.count += 1;
        }
    }

    #[cold]
    fn make_room(&mut self, key: usize) {
        if self.bins.is_empty() {
            self.first_key = key;
        }
        while key < self.first_key {
            self.bins.push_front(Bin::default());
            self.first_key -= 1;
        }
        self.bins.resize(self.bins.len().max(key - self.first_key + 1), Bin::default());
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    /// Those that are not empty, from the smallest steps up.
    pub fn bins(&self) -> impl Iterator<Item = Bin> {
        self.bins.iter().copied().filter(|bin| bin.count > 0)
    }

    /// The bin of the step that has `rank` smaller ones.
    fn bin_at(&self, rank: u64) -> Bin {
        let mut seen = 0;
        let holds_rank = |bin: &Bin| {
            seen += bin.count;
            seen > rank
        };
        self.bins().find(holds_rank).unwrap_or_default()
    }

    pub fn median(&self) -> Bin {
        self.bin_at(self.count.saturating_sub(1) / 2)
    }

    /// The 99th percentile, to within 2 %. It is never one of the `spared` largest steps, so that a fault in a short
    /// record does not set its own threshold.
    pub fn percentile_99(&self, spared: u64) -> f64 {
        match self.count.checked_sub(spared + 1) {
            Some(highest) => self.bin_at(highest.min((self.count - 1) * 99 / 100)).largest,
            None => 0.0,
        }
    }
}
