//! What is known of the order of a load's cycles, for a method that follows them in time.

use super::rainflow::Residue;
use super::{Block, History, Load, LoadSource, Spectrum, WeightedLoad};
use crate::control::Progress;
use crate::fatigue::{Error, Result};
use crate::units::Dimension;

/// However long the history, following it costs no more steps, so that length alone never exhausts the budget.
const MOST_STEPS: u64 = 1_000_000;

/// A piece of a load. Nothing is known of the order of the pieces.
pub struct Stretch<'a> {
    pub cycles: StretchCycles<'a>,
    /// How often it acts in one pass of the whole.
    pub weight: f64,
    /// The stated part of the whole that it belongs to, if it lies in one.
    pub part: Option<usize>,
}

pub enum StretchCycles<'a> {
    /// One history, or consecutive records.
    InOrder {
        records: Vec<Record<'a>>,
        residue: Residue,
    },
    /// Blocks, or a Weibull or PSD load.
    Unordered(Load<'a>),
    Transitions(Vec<Block>),
}

/// A measured history as it acts in a load.
pub struct Record<'a> {
    load: Load<'a>,
    history: &'a History,
    pub part: Option<usize>,
}

impl Spectrum {
    /// Plain numbers, such as microstrain, are a strain to a method that takes one.
    pub fn is_strain(&self) -> bool {
        self.unit.dimension() == Dimension::PLAIN
    }
}

impl Record<'_> {
    /// What its samples are multiplied by.
    pub fn scale(&self) -> f64 {
        self.load.scale
    }

    /// Unscaled, as its samples are.
    pub fn gate(&self) -> f64 {
        self.load.gated(self.history).gate
    }

    /// The samples that leave the same memory behind as all of them do, in order.
    pub fn open_points(&self) -> Result<&[f64]> {
        self.history.open_points(self.load.context)
    }

    /// Hands on every sample in order, a block at a time.
    pub fn stream(&self, sink: &mut dyn FnMut(&[f64])) -> Result<()> {
        let signal = self.history.signal();
        let control = self.load.context.control;
        control.charge(10 + signal.length_hint().min(MOST_STEPS))?;
        let streamed = (0..signal.parts()).try_for_each(|part| {
            control.check()?;
            control.report(Some(Progress { done: part as u64, total: signal.parts() as u64 }));
            signal.stream(part, sink).map_err(Error::Foreign)
        });
        control.report(None);
        streamed
    }
}

impl<'a> Load<'a> {
    /// Together they hold every cycle of one pass.
    pub fn stretches(&self) -> Result<Vec<Stretch<'a>>> {
        let mut stretches = Vec::new();
        self.gather(1.0, None, &mut stretches)?;
        Ok(stretches)
    }

    /// Adds its stretches, and gives back the records that run on into a later one.
    fn gather(&self, weight: f64, part: Option<usize>, stretches: &mut Vec<Stretch<'a>>) -> Result<Vec<Record<'a>>> {
        self.context.control.charge(2)?;
        let mut records = Vec::new();
        let mut residue = None;
        match &self.spectrum.source {
            LoadSource::Blocks { .. } | LoadSource::Random(_) => {
                stretches.push(Stretch { cycles: StretchCycles::Unordered(*self), weight, part });
            }
            LoadSource::History(history) => {
                records.push(Record { load: *self, history, part });
                residue = self.residue_rule(history);
            }
            LoadSource::Parts(_) => {
                for inner in self.parts() {
                    let WeightedLoad { load, weight: inner_weight, index } = inner?;
                    match (index, &load.spectrum.source) {
                        (None, LoadSource::History(junction)) => residue = load.residue_rule(junction),
                        _ => records.extend(load.gather(weight * inner_weight, part.or(index), stretches)?),
                    }
                }
                stretches.push(Stretch { cycles: StretchCycles::Transitions(self.transitions()?), weight, part });
            }
        }
        let Some(residue) = residue else { return Ok(records) };
        stretches.push(Stretch { cycles: StretchCycles::InOrder { records, residue }, weight, part });
        Ok(Vec::new())
    }
}
