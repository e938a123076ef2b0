//! A spectrum as it acts in an assessment: scaled, and repeated so many times.

use super::spectrum::transition;
use super::{Block, LoadSource, Part, PowerLaw, PowerSums, Spectrum, Summary};
use crate::fatigue::{ABSURD, Context, Error, Result};
use crate::units::{RELATIVE_TOLERANCE, exceeds};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Exact,
    /// Good to 0.05 % in stress, for the trials of a search.
    Search,
    /// As good, but a long history is visited without its means, and is not read again. For charts.
    Ranges,
}

/// Counts and sums are those of one pass. `repeats` sets the default residue rule and how far into its
/// tail a random load reaches.
#[derive(Clone, Copy)]
pub struct Load<'a> {
    pub context: Context<'a>,
    pub spectrum: &'a Spectrum,
    pub scale: f64,
    pub repeats: f64,
    pub precision: Precision,
}

impl<'a> Load<'a> {
    pub fn new(context: Context<'a>, spectrum: &'a Spectrum, scale: f64, repeats: f64) -> Self {
        Self { context, spectrum, scale, repeats, precision: Precision::Exact }
    }

    /// The same load `factor` times as large, as a trial in a search.
    pub fn trial(self, factor: f64) -> Self {
        Self { scale: self.scale * factor, precision: Precision::Search, ..self }
    }

    pub(super) fn is_repeated(&self) -> bool {
        exceeds(self.repeats, 1.0)
    }

    pub(super) fn part(&self, part: &'a Part) -> Self {
        let repeats = self.repeats.max(1.0) * part.weight;
        Self { spectrum: &part.spectrum, scale: self.scale * part.scale, repeats, ..*self }
    }

    /// The parts that act at all, when the load is made of parts.
    pub(super) fn parts(&self) -> impl Iterator<Item = &'a Part> + use<'a> {
        let parts = if let LoadSource::Parts { parts, .. } = &self.spectrum.source { parts.as_slice() } else { &[] };
        parts.iter().filter(|part| part.weight > 0.0)
    }

    fn part_summaries(&self) -> Result<Vec<Summary>> {
        self.parts().map(|part| Ok(self.part(part).unsettled_summary()?.scaled(1.0, part.weight))).collect()
    }

    /// The cycle that is added for going from part to part.
    pub(super) fn transition(&self) -> Result<Option<Block>> {
        let wanted = matches!(self.spectrum.source, LoadSource::Parts { transitions: true, .. });
        Ok(if wanted { transition(&self.part_summaries()?) } else { None })
    }

    pub fn summary(&self) -> Result<Summary> {
        let summary = self.unsettled_summary()?.settled();
        if !(summary.count < ABSURD && summary.peak() < ABSURD) {
            return Err(Error::input("load", "the stresses or counts of this load are too large to compute with"));
        }
        Ok(summary)
    }

    fn unsettled_summary(&self) -> Result<Summary> {
        self.context.control.charge(4)?;
        let own = match &self.spectrum.source {
            LoadSource::Blocks { blocks, .. } => {
                self.context.control.charge(blocks.len() as u64 / 8)?;
                Summary::of_blocks(blocks)
            }
            LoadSource::History(history) => history.summary(self.context, history.rule(self.is_repeated()))?,
            LoadSource::Random(random) => {
                self.context.control.charge(40)?;
                random.summary(self.repeats.max(1.0))
            }
            LoadSource::Parts { transitions, .. } => {
                let parts = self.part_summaries()?;
                let added = if *transitions { transition(&parts) } else { None };
                return Ok(parts.into_iter().fold(Summary::of_blocks(added.as_slice()), Summary::joined));
            }
        };
        Ok(own.scaled(self.scale, 1.0))
    }

    /// Ask for this before the summary: a long history then gives both from one reading.
    pub fn power_sums(&self, law: PowerLaw) -> Result<PowerSums> {
        let mut sums = PowerSums::default();
        match &self.spectrum.source {
            LoadSource::History(history) => {
                sums = history.power_sums(
                    self.context,
                    law.before_scaling(self.scale),
                    history.rule(self.is_repeated()),
                    self.precision,
                )?;
            }
            LoadSource::Parts { .. } => {
                for part in self.parts() {
                    sums += self.part(part).power_sums(law)?.times(part.weight);
                }
                if let Some(block) = self.transition()? {
                    sums += law.term(block.range, block.count);
                }
            }
            LoadSource::Blocks { .. } | LoadSource::Random(_) => self.visit(&[law.floor, law.pivot], &mut |block| {
                sums += law.term(block.range, block.count);
                Ok(())
            })?,
        }
        Ok(sums)
    }

    /// Every cycle of one pass, the tail of a random load included. `kinks` are the ranges at which
    /// the visitor's function bends or jumps.
    pub fn visit(&self, kinks: &[f64], visitor: &mut dyn FnMut(Block) -> Result<()>) -> Result<()> {
        let mut scaled = |block: Block| if block.is_cyclic() { visitor(block.scaled(self.scale, 1.0)) } else { Ok(()) };
        let mut each = |blocks: &[Block]| {
            self.context.control.charge(1 + blocks.len() as u64)?;
            blocks.iter().copied().try_for_each(&mut scaled)
        };
        match &self.spectrum.source {
            LoadSource::Blocks { blocks, .. } => each(blocks),
            LoadSource::Random(random) => {
                let kinks: Vec<f64> = kinks.iter().map(|kink| kink / self.scale).collect();
                each(&random.blocks(self.repeats.max(1.0), &kinks))
            }
            LoadSource::History(history) => {
                history.visit(self.context, history.rule(self.is_repeated()), self.precision, &mut scaled)
            }
            LoadSource::Parts { .. } => {
                for part in self.parts() {
                    self.part(part).visit(kinks, &mut |block| visitor(block.scaled(1.0, part.weight)))?;
                }
                self.transition()?.map_or(Ok(()), visitor)
            }
        }
    }

    /// The largest range that is expected to occur, if there are rarer ones beyond it.
    pub fn tail_start(&self) -> Result<f64> {
        // Asking a history for its summary would cost a pass, and it has no tail.
        if !matches!(self.spectrum.source, LoadSource::Random(_) | LoadSource::Parts { .. }) {
            return Ok(f64::INFINITY);
        }
        let summary = self.summary()?;
        Ok(if summary.has_tail { summary.max_range * (1.0 + RELATIVE_TOLERANCE) } else { f64::INFINITY })
    }

    /// The largest value that `judge` gives any cycle that is expected to occur, with what it said of it.
    pub fn worst<T>(&self, mut judge: impl FnMut(Block) -> Result<T>, value: impl Fn(&T) -> f64) -> Result<Option<T>> {
        let tail_start = self.tail_start()?;
        let mut worst: Option<T> = None;
        self.visit(&[], &mut |block| {
            if block.range <= tail_start {
                let judged = judge(block)?;
                if worst.as_ref().is_none_or(|worst| value(&judged) > value(worst)) {
                    worst = Some(judged);
                }
            }
            Ok(())
        })?;
        Ok(worst)
    }

    /// The blocks as stated, if the load is a list of at most `most`.
    pub fn stated_blocks(&self, most: usize) -> Option<Vec<Block>> {
        match &self.spectrum.source {
            LoadSource::Blocks { blocks, .. } if blocks.len() <= most => {
                Some(blocks.iter().map(|block| block.scaled(self.scale, 1.0)).collect())
            }
            _ => None,
        }
    }

    /// Whether a pass goes through a long history, so that passes should be few.
    pub fn is_costly(&self) -> Result<bool> {
        self.context.control.charge(1)?;
        match &self.spectrum.source {
            LoadSource::History(history) => Ok(history.is_long()),
            _ => self.parts().try_fold(false, |costly, part| Ok(costly || self.part(part).is_costly()?)),
        }
    }

    /// The constant range that gives the same Σ n Δ^m in `cycles` cycles.
    pub fn equivalent_range(&self, slope: f64, cycles: f64) -> Result<f64> {
        // Ranges are taken relative to the largest, so that a steep slope cannot overflow.
        let largest = self.summary()?.max_range;
        if largest == 0.0 {
            return Ok(0.0);
        }
        Ok(largest * (self.power_sums(PowerLaw::single(largest, slope))?.total() / cycles).powf(1.0 / slope))
    }
}
