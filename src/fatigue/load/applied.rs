//! A spectrum as it acts in an assessment: scaled, and repeated so many times.

use super::rainflow::Residue;
use super::{Block, History, LoadSource, PowerLaw, PowerSums, Spectrum, Summary, Turns, WeightedLoad};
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

/// The factors on the stresses of a load.
#[derive(Clone, Copy, Debug)]
pub struct Factors {
    /// The partial factors, which the load's `scale` includes.
    pub fatigue: f64,
    /// What checks of static strength use in place of `fatigue`.
    pub static_checks: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gates {
    Applied,
    /// To find what the gates leave out.
    Ignored,
}

/// A shear stress that acts over the same pass as a load.
#[derive(Clone, Copy)]
pub struct Shear<'a> {
    pub spectrum: &'a Spectrum,
    /// Its scale over that of the load, so that it follows every factor on the load.
    pub relative_scale: f64,
}

/// Counts and sums are those of one pass. `repeats` sets the default residue rule and how far into its
/// tail a random load reaches.
#[derive(Clone, Copy)]
pub struct Load<'a> {
    pub context: Context<'a>,
    pub spectrum: &'a Spectrum,
    pub shear: Option<Shear<'a>>,
    pub scale: f64,
    pub repeats: f64,
    pub precision: Precision,
    pub factors: Factors,
    pub gates: Gates,
    pub turns: Turns,
    /// For a record that runs on into the next, where its open turning points are counted.
    pub leaves_residue_open: bool,
}

impl<'a> Load<'a> {
    pub fn new(context: Context<'a>, spectrum: &'a Spectrum, scale: f64, repeats: f64) -> Self {
        let factors = Factors { fatigue: 1.0, static_checks: 1.0 };
        let (precision, gates) = (Precision::Exact, Gates::Applied);
        Self {
            context,
            spectrum,
            shear: None,
            scale,
            repeats,
            precision,
            factors,
            gates,
            turns: Turns::OnceInAPass,
            leaves_residue_open: false,
        }
    }

    /// The shear stress that goes with it, as a load of its own.
    pub fn shear(&self) -> Option<Self> {
        let Shear { spectrum, relative_scale } = self.shear?;
        Some(Self { spectrum, scale: self.scale * relative_scale, ..self.without_shear() })
    }

    pub fn without_shear(&self) -> Self {
        Self { shear: None, ..*self }
    }

    pub fn factored(self, more: Factors) -> Self {
        let factors = Factors {
            fatigue: self.factors.fatigue * more.fatigue,
            static_checks: self.factors.static_checks * more.static_checks,
        };
        Self { scale: self.scale * more.fatigue, factors, ..self }
    }

    /// With a further factor for safety, as a trial in a search.
    pub fn trial(self, factor: f64) -> Self {
        self.factored(Factors { fatigue: factor, static_checks: factor }).roughly()
    }

    /// For a result that only needs to be good to 0.05 % in stress.
    pub fn roughly(self) -> Self {
        Self { precision: Precision::Search, ..self }
    }

    /// Whether it acts more than once in the service.
    pub fn is_repeated(&self) -> bool {
        exceeds(self.repeats, 1.0)
    }

    /// `None` where the residue is left open.
    pub(super) fn residue_rule(&self, history: &History) -> Option<Residue> {
        (!self.leaves_residue_open).then(|| history.rule(self.is_repeated()))
    }

    pub(super) fn gated<'h>(&self, history: &'h History) -> &'h History {
        if self.gates == Gates::Ignored { history.without_gate() } else { history }
    }

    pub fn has_gate(&self) -> Result<bool> {
        let is_gated =
            |leaf: &Load| matches!(&leaf.spectrum.source, LoadSource::History(history) if history.gate > 0.0);
        Ok(self.leaves()?.iter().any(is_gated))
    }

    pub fn summary(&self) -> Result<Summary> {
        let summary = self.unsettled_summary()?.settled();
        if !(summary.count < ABSURD && summary.peak() < ABSURD) {
            return Err(Error::input("load", "the stresses or counts of this load are too large to compute with"));
        }
        Ok(summary)
    }

    pub(super) fn unsettled_summary(&self) -> Result<Summary> {
        self.context.control.charge(4)?;
        let own = match &self.spectrum.source {
            LoadSource::Blocks { blocks, .. } => {
                self.context.control.charge(blocks.len() as u64 / 8)?;
                Summary::of_blocks(blocks)
            }
            LoadSource::History(history) => self.gated(history).summary(self.context, self.residue_rule(history))?,
            LoadSource::Random(random) => {
                self.context.control.charge(40)?;
                random.summary(self.repeats.max(1.0))
            }
            LoadSource::Parts(_) => {
                let mut whole = Summary::of_blocks(&self.transitions()?);
                for part in self.parts() {
                    let WeightedLoad { load, weight, .. } = part?;
                    whole = whole.joined(load.unsettled_summary()?.scaled(1.0, weight));
                }
                return Ok(whole);
            }
        };
        Ok(own.scaled(self.scale, 1.0))
    }

    /// Ask for this before the summary: a long history then gives both from one reading.
    pub fn power_sums(&self, law: PowerLaw) -> Result<PowerSums> {
        let mut sums = PowerSums::default();
        match &self.spectrum.source {
            LoadSource::History(history) => {
                sums = self.gated(history).power_sums(
                    self.context,
                    law.before_scaling(self.scale),
                    self.residue_rule(history),
                    self.precision,
                )?;
            }
            LoadSource::Parts(_) => {
                for part in self.parts() {
                    let WeightedLoad { load, weight, .. } = part?;
                    sums += load.power_sums(law)?.times(weight);
                }
                for block in self.transitions()? {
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
                self.gated(history).visit(self.context, self.residue_rule(history), self.precision, &mut scaled)
            }
            LoadSource::Parts(_) => {
                for part in self.parts() {
                    let WeightedLoad { load, weight, .. } = part?;
                    load.visit(kinks, &mut |block| visitor(block.scaled(1.0, weight)))?;
                }
                self.transitions()?.into_iter().try_for_each(visitor)
            }
        }
    }

    /// The largest range that is expected to occur, if there are rarer ones beyond it.
    pub fn tail_start(&self) -> Result<f64> {
        // Asking a history for its summary would cost a reading, and it has no tail.
        if !matches!(self.spectrum.source, LoadSource::Random(_) | LoadSource::Parts(_)) {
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
            // The junction is left out, as making it would read the records.
            LoadSource::Parts(parts) => {
                parts.parts.iter().filter(|part| part.weight > 0.0).try_fold(false, |costly, part| {
                    Ok(costly || Load { spectrum: &part.spectrum, ..*self }.is_costly()?)
                })
            }
            LoadSource::Blocks { .. } | LoadSource::Random(_) => Ok(false),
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
