//! A measured history, counted when it is needed and never held whole.

mod cache;
mod reading;

use super::damage_sum::DamageSum;
use super::histogram::Histogram;
use super::rainflow::{Cycles, Job, Kernel, Lanes, Residue, Stack, reaches_gate};
use super::{Block, PowerLaw, PowerSums, Precision, Signal, Summary};
use crate::control::RunControl;
use crate::fatigue::Result;
use cache::{Batch, CycleCache};
use reading::Reading;
use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

/// Up to this many cycles, a search for the safety factor is as quick on the cycles themselves.
const FEW_CYCLES: f64 = 20_000.0;
/// A first pass over more samples than this keeps no cycles, since most such histories are read once.
const SHORT: u64 = 2_000_000;
/// However long the history, a pass costs no more steps, so that length alone never exhausts the budget.
const MOST_STEPS: u64 = 1_000_000;
const REMEMBERED_SUMS: usize = 16;

pub struct History {
    signal: Arc<dyn Signal>,
    pub residue: Option<Residue>,
    pub gate: f64,
    control: RunControl,
    count_summary: OnceCell<CountSummary>,
    cache: OnceCell<CycleCache>,
    cache_with_means: OnceCell<CycleCache>,
    sums: RefCell<Vec<(PowerLaw, PowerSums)>>,
}

/// What a pass must look at.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Ranges,
    Means,
    /// Every cycle itself, handed to the thread that runs the script.
    Cycles,
}

/// What the first pass finds, whatever it was for.
struct CountSummary {
    samples: u64,
    /// Of the closed cycles, but with the extremes of the whole signal.
    closed: Summary,
    open: Stack<f64>,
    binned: Vec<Block>,
}

impl History {
    pub fn new(signal: Arc<dyn Signal>, residue: Option<Residue>, gate: f64, control: RunControl) -> Self {
        let (count_summary, cache, cache_with_means, sums) = Default::default();
        Self { signal, residue, gate, control, count_summary, cache, cache_with_means, sums }
    }

    pub(super) fn rule(&self, repeats: bool) -> Residue {
        self.residue.unwrap_or(if repeats { Residue::Repeat } else { Residue::Half })
    }

    pub fn signal(&self) -> &dyn Signal {
        &*self.signal
    }

    /// Whether a pass is worth avoiding.
    pub(super) fn is_long(&self) -> bool {
        self.signal.length_hint() > 100_000
    }

    pub fn samples(&self) -> Result<u64> {
        Ok(self.count_summary()?.samples)
    }

    pub(super) fn summary(&self, rule: Residue) -> Result<Summary> {
        let mut summary = self.count_summary()?.closed;
        self.each_open(rule, |block| summary = summary.joined(Summary::of_blocks(&[block])))?;
        Ok(summary)
    }

    pub(super) fn power_sums(&self, law: PowerLaw, rule: Residue, precision: Precision) -> Result<PowerSums> {
        let mut sums = PowerSums::default();
        if precision == Precision::Search && self.has_useful_bins()? {
            let binned = &self.count_summary()?.binned;
            self.control.charge(binned.len() as u64 / 8)?;
            binned.iter().for_each(|block| sums += law.term(block.range, block.count));
        } else {
            sums = self.closed_sums(law)?;
        }
        self.each_open(rule, |block| sums += law.term(block.range, block.count))?;
        Ok(sums)
    }

    pub(super) fn visit(
        &self,
        rule: Residue,
        precision: Precision,
        visitor: &mut dyn FnMut(Block) -> Result<()>,
    ) -> Result<()> {
        if precision == Precision::Ranges && self.has_useful_bins()? {
            self.count_summary()?.binned.iter().copied().try_for_each(&mut *visitor)?;
        } else {
            let copy = |batch: &mut Batch, cycles: Cycles| batch.extend(cycles, true);
            self.fold(Need::Cycles, copy, |batch| batch.cycles().blocks().try_for_each(&mut *visitor))?;
        }
        self.control.charge((self.count_summary()?.closed.count as u64 / 2).min(MOST_STEPS))?;
        let mut outcome = Ok(());
        self.each_open(rule, |block| {
            if outcome.is_ok() {
                outcome = visitor(block);
            }
        })?;
        outcome
    }

    fn has_useful_bins(&self) -> Result<bool> {
        Ok(self.count_summary()?.closed.count > FEW_CYCLES && !self.count_summary()?.binned.is_empty())
    }

    pub(super) fn sum_damage(&self, rule: Residue, add: impl Fn(&mut DamageSum, Block) + Sync) -> Result<DamageSum> {
        let mut whole = DamageSum::default();
        let add_all = |part: &mut DamageSum, cycles: Cycles| cycles.blocks().for_each(|block| add(part, block));
        self.fold(Need::Means, add_all, |part| {
            whole.merge(part);
            Ok(())
        })?;
        self.control.charge((self.count_summary()?.closed.count as u64 / 8).min(MOST_STEPS))?;
        self.each_open(rule, |block| add(&mut whole, block))?;
        Ok(whole)
    }

    fn each_open(&self, rule: Residue, mut each: impl FnMut(Block)) -> Result<()> {
        let open = &self.count_summary()?.open;
        self.control.charge((open.points().len() as u64 / 4).min(MOST_STEPS))?;
        open.finish(rule, |from, to, count| {
            let block = Block::between(from, to, count);
            if reaches_gate(block.range, self.gate) {
                each(block);
            }
        });
        Ok(())
    }

    fn closed_sums(&self, law: PowerLaw) -> Result<PowerSums> {
        if let Some((_, sums)) = self.sums.borrow().iter().find(|(known, _)| *known == law) {
            return Ok(*sums);
        }
        let kernel = Kernel::fastest();
        let mut total = PowerSums::default();
        let add = |sums: &mut PowerSums, cycles: Cycles| *sums += kernel.run(Sum { law: &law, ranges: cycles.ranges });
        self.fold(Need::Ranges, add, |sums| {
            total += sums;
            Ok(())
        })?;
        let mut remembered = self.sums.borrow_mut();
        remembered.truncate(REMEMBERED_SUMS);
        remembered.insert(0, (law, total));
        Ok(total)
    }

    fn count_summary(&self) -> Result<&CountSummary> {
        if self.count_summary.get().is_none() {
            self.fold(Need::Ranges, |(), _| {}, |()| Ok(()))?;
        }
        Ok(self.count_summary.get().expect("the first pass takes the census"))
    }

    /// Folds the closed cycles of each part with `add`, on any thread, and hands the results to `merge` in order.
    fn fold<T: Default + Send>(
        &self,
        need: Need,
        add: impl Fn(&mut T, Cycles) + Sync,
        merge: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let needs_means = need != Need::Ranges;
        if let Some(cache) = self.cache_with_means.get().or(self.cache.get().filter(|_| !needs_means)) {
            self.control.charge((cache.cycles() / 32).min(MOST_STEPS))?;
            return cache.fold(add, merge);
        }
        let length = self.signal.length_hint();
        self.control.charge(100 + (length / 4).min(MOST_STEPS))?;
        let known = self.count_summary.get().map(|count_summary| count_summary.closed.count as u64);
        let with_means = needs_means || length <= SHORT;
        let expected = known.or((length <= SHORT).then_some(length / 2));
        let mut cache = expected.and_then(|cycles| CycleCache::if_room(cycles, with_means));
        let reading = Reading {
            signal: &*self.signal,
            gate: self.gate,
            control: &self.control,
            summarises: known.is_none(),
            hands_on_cycles: need == Need::Cycles,
        };
        let counted = reading.run(cache.as_mut(), add, merge)?;
        if let Some(cache) = cache {
            let _ = if with_means { &self.cache_with_means } else { &self.cache }.set(cache);
        }
        self.count_summary.get_or_init(|| CountSummary {
            samples: counted.samples,
            closed: counted.summary,
            binned: Histogram::blocks(&counted.histograms, counted.summary.min_range, counted.summary.max_range),
            open: counted.open,
        });
        Ok(())
    }
}

struct Sum<'a> {
    law: &'a PowerLaw,
    ranges: &'a [f64],
}

impl Job for Sum<'_> {
    type Output = PowerSums;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> PowerSums {
        self.law.sum(self.ranges)
    }
}
