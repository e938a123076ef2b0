//! Where the samples of a history come from.

use crate::fatigue::Foreign;
use std::sync::Arc;

/// Samples in parts that can be read in any order, on any thread, any number of times.
///
/// The borders of parts and blocks must depend on the data alone, or sums would vary with the thread count.
pub trait Signal: Send + Sync {
    fn parts(&self) -> usize;
    /// Roughly how many samples there are.
    fn length_hint(&self) -> u64;
    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> Result<(), Foreign>;
}

/// A signal that is already in memory.
pub struct Samples(pub Arc<[f64]>);

const PART: usize = 1 << 18;

impl Signal for Samples {
    fn parts(&self) -> usize {
        self.0.len().div_ceil(PART)
    }

    fn length_hint(&self) -> u64 {
        self.0.len() as u64
    }

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> Result<(), Foreign> {
        self.0.chunks(PART).nth(part).into_iter().for_each(sink);
        Ok(())
    }
}
