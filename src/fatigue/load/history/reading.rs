//! One reading of a signal: parts are counted on every core, and joined in order.

use super::FEW_CYCLES;
use super::cache::{Batch, CycleCache};
use crate::control::{Progress, RunControl};
use crate::fatigue::load::histogram::Histogram;
use crate::fatigue::load::rainflow::{Counter, Cycles, Job, Kernel, Lanes, Stack};
use crate::fatigue::load::scratch::Pool;
use crate::fatigue::load::{Signal, Summary};
use crate::fatigue::{Error, Result};
use rayon::prelude::*;

/// Parts in flight at once: many when each leaves a few sums, few when each leaves all its cycles.
const WIDE_WAVE: usize = 64;
const NARROW_WAVE: usize = 2;

pub(super) struct Reading<'a> {
    pub signal: &'a dyn Signal,
    pub gate: f64,
    pub control: &'a RunControl,
    pub summarises: bool,
    pub hands_on_cycles: bool,
}

pub(super) struct Counted {
    pub samples: u64,
    pub summary: Summary,
    pub open: Stack<f64>,
    pub histograms: Vec<Histogram>,
}

/// What counting one part, or one join, leaves.
struct PartialCount<T> {
    folded: T,
    batch: Batch,
    summary: Summary,
}

struct CountedPart<T> {
    partial: PartialCount<T>,
    samples: u64,
    open: Stack<f64>,
}

struct Collector<'a, Add> {
    add: Add,
    kernel: Kernel,
    reading: &'a Reading<'a>,
    /// Whether cycles are kept, and if so whether with their means.
    keeps: Option<bool>,
    /// One for each thread that has needed one; `None` for a signal too short to be binned.
    histograms: Option<Pool<Histogram>>,
}

impl Reading<'_> {
    pub fn run<T: Default + Send>(
        &self,
        mut cache: Option<&mut CycleCache>,
        add: impl Fn(&mut T, Cycles) + Sync,
        mut merge: impl FnMut(T) -> Result<()>,
    ) -> Result<Counted> {
        let _progress = ProgressGuard(self.control);
        let parts = self.signal.parts();
        let is_binned = self.summarises && (parts > 1 || self.signal.length_hint() as f64 > FEW_CYCLES);
        let keeps = cache.as_ref().map(|cache| cache.with_means);
        let collector =
            Collector { add, kernel: Kernel::fastest(), reading: self, keeps, histograms: is_binned.then(Pool::new) };
        let wave = if self.hands_on_cycles || keeps.is_some() { NARROW_WAVE } else { WIDE_WAVE };

        let mut whole = Counter::new(collector.kernel, self.gate);
        let (mut samples, mut summary) = (0, Summary::EMPTY);
        for first in (0..parts).step_by(wave) {
            self.control.report(Some(Progress { done: first as u64, total: parts as u64 }));
            let indices = first..parts.min(first + wave);
            let counted: Vec<Result<CountedPart<T>>> = if indices.len() == 1 {
                vec![collector.count_part(first)]
            } else {
                indices.into_par_iter().with_max_len(1).map(|part| collector.count_part(part)).collect()
            };
            for part in counted {
                let part = part?;
                samples += part.samples;
                let joined = collector.partial(|mut sink| whole.push(part.open.points(), &mut sink));
                for partial in [part.partial, joined] {
                    summary = summary.joined(partial.summary);
                    cache.iter_mut().for_each(|cache| cache.push(&partial.batch));
                    merge(partial.folded)?;
                }
            }
        }

        // The highest and lowest samples never close, so the residue holds them.
        let open = whole.into_residue();
        summary.lowest = open.points().iter().copied().fold(f64::INFINITY, f64::min);
        summary.highest = open.points().iter().copied().fold(f64::NEG_INFINITY, f64::max);
        if samples > 0 && !(2.0 * summary.peak()).is_finite() {
            return Err(Error::input("history", "the history holds an infinite value"));
        }
        let histograms = collector.histograms.map(Pool::into_items);
        Ok(Counted { samples, summary, open, histograms: histograms.unwrap_or_default() })
    }
}

impl<Add> Collector<'_, Add> {
    fn count_part<T: Default>(&self, part: usize) -> Result<CountedPart<T>>
    where
        Add: Fn(&mut T, Cycles),
    {
        self.reading.control.check()?;
        let mut counter = Counter::new(self.kernel, self.reading.gate);
        let (mut samples, mut streamed) = (0, Ok(()));
        let partial = self.partial(|mut sink| {
            streamed = self.reading.signal.stream(part, &mut |block| {
                samples += block.len() as u64;
                counter.push(block, &mut sink);
            });
        });
        streamed.map_err(Error::Foreign)?;
        Ok(CountedPart { partial, samples, open: counter.into_residue() })
    }

    /// Gathers all that is wanted from the cycles that `count` closes.
    fn partial<T: Default>(&self, count: impl FnOnce(&mut dyn FnMut(Cycles))) -> PartialCount<T>
    where
        Add: Fn(&mut T, Cycles),
    {
        let mut histogram = self.histograms.as_ref().map(|pool| pool.take().unwrap_or_else(Histogram::new));
        let mut partial = PartialCount { folded: T::default(), batch: Batch::default(), summary: Summary::EMPTY };
        count(&mut |cycles| {
            (self.add)(&mut partial.folded, cycles);
            if let Some(with_means) = self.keeps {
                partial.batch.extend(cycles, with_means);
            }
            if self.reading.summarises {
                partial.summary = partial.summary.joined(self.kernel.run(Extremes(cycles.ranges)));
            }
            if let Some(histogram) = &mut histogram {
                histogram.add(cycles.ranges);
            }
        });
        if let (Some(pool), Some(histogram)) = (&self.histograms, histogram) {
            pool.put_back(histogram);
        }
        partial
    }
}

struct Extremes<'a>(&'a [f64]);

impl Job for Extremes<'_> {
    type Output = Summary;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> Summary {
        // Ranges are positive, so their bits are in the same order, and whole numbers vectorise.
        let (mut least, mut most) = (f64::INFINITY.to_bits(), 0);
        for range in self.0 {
            (least, most) = (least.min(range.to_bits()), most.max(range.to_bits()));
        }
        Summary {
            count: self.0.len() as f64,
            min_range: f64::from_bits(least),
            min_full_range: f64::from_bits(least),
            max_range: f64::from_bits(most),
            ..Summary::EMPTY
        }
    }
}

/// Takes the progress bar down however the reading ends.
struct ProgressGuard<'a>(&'a RunControl);

impl Drop for ProgressGuard<'_> {
    fn drop(&mut self) {
        self.0.report(None);
    }
}
