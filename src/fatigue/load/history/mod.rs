//! A measured history, counted when it is needed and never held whole.

mod cache;
mod cells;
mod reading;

use super::damage_sum::{DamageSum, DamageTerms};
use super::histogram::Histogram;
use super::rainflow::{Cycles, Job, Kernel, Lanes, Residue, Stack, reaches_gate};
use super::record::Provenance;
use super::signal::MOST_STEPS;
use super::{Block, PowerLaw, PowerSums, Precision, Signal, Summary};
use crate::fatigue::working::Step;
use crate::fatigue::{Context, Result};
use cache::{Batch, CycleCache};
use cells::Cells;
use reading::Reading;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Up to this many cycles, a search for the safety factor is as quick on the cycles themselves.
const FEW_CYCLES: f64 = 20_000.0;
/// From this many cycles, a search that needs their means is made on cells of them.
const MANY_CYCLES: f64 = 100_000.0;
/// A first reading over more samples than this keeps no cycles, since most such histories are read once.
const SHORT: u64 = 2_000_000;
const REMEMBERED_SUMS: usize = 16;

pub struct History {
    signal: Arc<dyn Signal>,
    pub residue: Option<Residue>,
    pub gate: f64,
    pub provenance: Provenance,
    /// How the duration follows from the times of the samples, if it does.
    pub recorded_time: Option<Step>,

    count_summary: OnceLock<CountSummary>,
    cache: OnceLock<CycleCache>,
    cache_with_means: OnceLock<CycleCache>,
    cells: OnceLock<Vec<Block>>,
    ungated: OnceLock<Box<History>>,
    sums: Mutex<Vec<(PowerLaw, PowerSums)>>,
}

/// What a reading must look at.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Ranges,
    Means,
    /// Every cycle itself, handed to the thread that runs the script.
    Cycles,
}

/// What the first reading finds, whatever it was for.
struct CountSummary {
    samples: u64,
    /// Of the closed cycles, but with the extremes of the whole signal.
    closed: Summary,
    open: Stack<f64>,
    binned: Vec<Block>,
}

impl History {
    pub fn new(signal: Arc<dyn Signal>, residue: Option<Residue>, gate: f64) -> Self {
        let (count_summary, cache, cache_with_means, cells, ungated, sums) = Default::default();
        let provenance = Provenance::default();
        Self {
            signal,
            residue,
            gate,
            provenance,
            recorded_time: None,
            count_summary,
            cache,
            cache_with_means,
            cells,
            ungated,
            sums,
        }
    }

    pub fn rule(&self, is_repeated: bool) -> Residue {
        self.residue.unwrap_or(if is_repeated { Residue::Repeat } else { Residue::Half })
    }

    pub(super) fn without_gate(&self) -> &Self {
        if self.gate == 0.0 {
            return self;
        }
        self.ungated.get_or_init(|| Box::new(Self::new(self.signal.clone(), self.residue, 0.0)))
    }

    /// The turning points that never close, in order.
    pub(super) fn open_points(&self, context: Context) -> Result<&[f64]> {
        Ok(self.count_summary(context)?.open.points())
    }

    pub fn signal(&self) -> &dyn Signal {
        &*self.signal
    }

    /// Whether a reading is worth avoiding.
    pub(super) fn is_long(&self) -> bool {
        self.signal.length_hint() > 100_000
    }

    pub fn samples(&self, context: Context) -> Result<u64> {
        Ok(self.count_summary(context)?.samples)
    }

    pub(super) fn summary(&self, context: Context, rule: Option<Residue>) -> Result<Summary> {
        let CountSummary { closed, open, .. } = self.count_summary(context)?;
        let mut summary = *closed;
        self.each_open(context, rule, |block| summary = summary.joined(Summary::of_blocks(&[block])))?;
        summary.min_full_range = closed.min_full_range;
        if let (Some(_), [_, inner @ .., _]) = (rule, open.points()) {
            let ranges = inner.windows(2).map(|pair| (pair[0] - pair[1]).abs());
            summary.min_full_range =
                ranges.filter(|range| reaches_gate(*range, self.gate)).fold(closed.min_full_range, f64::min);
        }
        Ok(summary)
    }

    pub(super) fn power_sums(
        &self,
        context: Context,
        law: PowerLaw,
        rule: Option<Residue>,
        precision: Precision,
    ) -> Result<PowerSums> {
        let mut sums = PowerSums::default();
        if precision == Precision::Search && self.has_useful_bins(context)? {
            let binned = &self.count_summary(context)?.binned;
            context.control.charge(binned.len() as u64 / 8)?;
            binned.iter().for_each(|block| sums += law.term(block.range, block.count));
        } else {
            sums = self.closed_sums(context, law)?;
        }
        self.each_open(context, rule, |block| sums += law.term(block.range, block.count))?;
        Ok(sums)
    }

    pub(super) fn visit(
        &self,
        context: Context,
        rule: Option<Residue>,
        precision: Precision,
        visitor: &mut dyn FnMut(Block) -> Result<()>,
    ) -> Result<()> {
        if precision == Precision::Ranges && self.has_useful_bins(context)? {
            self.count_summary(context)?.binned.iter().copied().try_for_each(&mut *visitor)?;
        } else {
            let copy = |batch: &mut Batch, cycles: Cycles| batch.extend(cycles, true);
            self.fold(context, Need::Cycles, copy, |batch| batch.cycles().blocks().try_for_each(&mut *visitor))?;
        }
        context.control.charge((self.count_summary(context)?.closed.count as u64 / 2).min(MOST_STEPS))?;
        let mut outcome = Ok(());
        self.each_open(context, rule, |block| {
            if outcome.is_ok() {
                outcome = visitor(block);
            }
        })?;
        outcome
    }

    fn has_useful_bins(&self, context: Context) -> Result<bool> {
        Ok(!self.count_summary(context)?.binned.is_empty())
    }

    pub(super) fn sum_damage(
        &self,
        context: Context,
        rule: Option<Residue>,
        precision: Precision,
        terms: &DamageTerms<impl Fn(Block) -> f64 + Sync>,
    ) -> Result<DamageSum> {
        let mut whole = DamageSum::default();
        if precision == Precision::Search && self.count_summary(context)?.closed.count > MANY_CYCLES {
            let cells = self.cells(context)?;
            context.control.charge(cells.len() as u64 / 8)?;
            cells.iter().for_each(|&block| terms.add(&mut whole, block));
        } else {
            self.fold(
                context,
                Need::Means,
                |part, cycles| terms.add_all(part, cycles),
                |part| {
                    whole.merge(part);
                    Ok(())
                },
            )?;
            context.control.charge((self.count_summary(context)?.closed.count as u64 / 8).min(MOST_STEPS))?;
        }
        self.each_open(context, rule, |block| terms.add(&mut whole, block))?;
        Ok(whole)
    }

    fn cells(&self, context: Context) -> Result<&[Block]> {
        if let Some(known) = self.cells.get() {
            return Ok(known);
        }
        let cells = Cells::new(self.count_summary(context)?.closed);
        self.fold(context, Need::Means, |(), cycles| cells.add(cycles), |()| Ok(()))?;
        Ok(self.cells.get_or_init(|| cells.into_blocks()))
    }

    fn each_open(&self, context: Context, rule: Option<Residue>, mut each: impl FnMut(Block)) -> Result<()> {
        let Some(rule) = rule else { return Ok(()) };
        let open = &self.count_summary(context)?.open;
        context.control.charge((open.points().len() as u64 / 4).min(MOST_STEPS))?;
        open.finish(rule, |from, to, count| {
            let block = Block::between(from, to, count);
            if reaches_gate(block.range, self.gate) {
                each(block);
            }
        });
        Ok(())
    }

    fn closed_sums(&self, context: Context, law: PowerLaw) -> Result<PowerSums> {
        let remembered = || self.sums.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, sums)) = remembered().iter().find(|(known, _)| *known == law) {
            return Ok(*sums);
        }
        let kernel = Kernel::fastest();
        let mut total = PowerSums::default();
        let add = |sums: &mut PowerSums, cycles: Cycles| *sums += kernel.run(Sum { law: &law, ranges: cycles.ranges });
        self.fold(context, Need::Ranges, add, |sums| {
            total += sums;
            Ok(())
        })?;
        let mut remembered = remembered();
        remembered.truncate(REMEMBERED_SUMS);
        remembered.insert(0, (law, total));
        Ok(total)
    }

    fn count_summary(&self, context: Context) -> Result<&CountSummary> {
        if self.count_summary.get().is_none() {
            self.fold(context, Need::Ranges, |(), _| {}, |()| Ok(()))?;
        }
        Ok(self.count_summary.get().expect("the first reading makes the summary"))
    }

    /// Folds the closed cycles of each part with `add`, on any thread, and hands the results to `merge` in order.
    fn fold<T: Default + Send>(
        &self,
        context: Context,
        need: Need,
        add: impl Fn(&mut T, Cycles) + Sync,
        merge: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let needs_means = need != Need::Ranges;
        let without_means = if needs_means { None } else { self.cache.get() };
        if let Some(cache) = self.cache_with_means.get().or(without_means) {
            context.control.charge((cache.cycles() / 32).min(MOST_STEPS))?;
            return cache.fold(add, merge);
        }
        let length = self.signal.length_hint();
        context.control.charge(100 + (length / 4).min(MOST_STEPS))?;
        let known = self.count_summary.get().map(|count_summary| count_summary.closed.count as u64);
        let with_means = needs_means || length <= SHORT;
        let expected = known.or((length <= SHORT).then_some(length / 2));
        let mut cache = expected.and_then(|cycles| CycleCache::if_room(context.cache_budget, cycles, with_means));
        let reading = Reading {
            signal: &*self.signal,
            gate: self.gate,
            control: context.control,
            summarises: known.is_none(),
            hands_on_cycles: need == Need::Cycles,
        };
        let counted = reading.run(cache.as_mut(), add, merge)?;
        if let Some(cache) = cache {
            let _ = if with_means { &self.cache_with_means } else { &self.cache }.set(cache);
        }
        let Summary { count, min_range, max_range, .. } = counted.summary;
        let binned =
            if count > FEW_CYCLES { Histogram::blocks(&counted.histograms, min_range, max_range) } else { Vec::new() };
        counted.histograms.into_iter().for_each(|histogram| histogram.recycle(min_range, max_range));
        self.count_summary.get_or_init(|| CountSummary {
            samples: counted.samples,
            closed: counted.summary,
            binned,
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
