//! Where the samples of a history come from.

use crate::control::{Progress, RunControl};
use crate::fatigue::tensor::Tensor;
use crate::fatigue::{Error, Foreign, Result};
use rayon::prelude::*;
use std::sync::Arc;

/// Samples in parts that can be read in any order, on any thread, any number of times.
///
/// The borders of parts and blocks must depend on the data alone, or sums would vary with the thread count.
pub trait Signal: Send + Sync {
    fn parts(&self) -> usize;
    /// Roughly how many samples there are.
    fn length_hint(&self) -> u64;
    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign>;

    /// The stress tensor that the samples are read from, if they are.
    fn tensor(&self) -> Option<&Arc<Tensor>> {
        None
    }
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

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign> {
        self.0.chunks(PART).nth(part).into_iter().for_each(sink);
        Ok(())
    }
}

/// However long the signal, a pass costs no more steps, so that length alone never exhausts the budget.
pub(super) const MOST_STEPS: u64 = 1_000_000;

impl dyn Signal + '_ {
    fn charge_for_pass(&self, control: &RunControl) -> Result<()> {
        Ok(control.charge(20 + (self.length_hint() / 4).min(MOST_STEPS))?)
    }

    /// Goes through all the samples in order, on this thread.
    pub fn each_block(&self, control: &RunControl, mut each: impl FnMut(&[f64])) -> Result<()> {
        self.charge_for_pass(control)?;
        (0..self.parts()).try_for_each(|part| {
            control.check()?;
            self.stream(part, &mut each).map_err(Error::Foreign)
        })
    }

    /// Does `work` for each part on any core, `wave` parts at a time, and hands the results to `merge` in order.
    pub fn each_part<T: Send>(
        &self,
        control: &RunControl,
        wave: usize,
        work: impl Fn(usize) -> std::result::Result<T, Foreign> + Sync,
        mut merge: impl FnMut(T),
    ) -> Result<()> {
        self.charge_for_pass(control)?;
        let parts = self.parts();
        if parts == 1 {
            return work(0).map(merge).map_err(Error::Foreign);
        }
        let outcome = (0..parts).step_by(wave).try_for_each(|first| {
            control.check()?;
            control.report(Some(Progress { done: first as u64, total: parts as u64 }));
            let results: Vec<_> = (first..parts.min(first + wave)).into_par_iter().with_max_len(1).map(&work).collect();
            results.into_iter().try_for_each(|result| result.map(&mut merge).map_err(Error::Foreign))
        });
        control.report(None);
        outcome
    }
}
