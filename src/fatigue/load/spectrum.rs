//! A spectrum as a script declares it, in any unit.

use super::{Block, History, Load, Parts, RandomLoad};
use crate::fatigue::{Context, Duration, Error, Result};

use crate::units::Unit;

pub struct Spectrum {
    pub unit: Unit,
    pub duration: Option<Duration>,
    pub source: LoadSource,

    /// Whether it is plainly a sample of the service and not the whole: it or a part has a duration, or it is one
    /// cycle with no count.
    pub is_sample: bool,
}

pub enum LoadSource {
    /// In order of loading.
    Blocks {
        blocks: Vec<Block>,
        counts: Counts,
    },
    History(Box<History>),
    Random(RandomLoad),
    Parts(Parts),
}

/// Whether the script said how many cycles each block has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counts {
    Stated,
    Unstated,
}

impl Spectrum {
    pub fn new(source: LoadSource, unit: Unit) -> Self {
        let is_sample = match &source {
            LoadSource::Blocks { blocks, counts } => blocks.len() == 1 && *counts == Counts::Unstated,
            LoadSource::Parts(parts) => match &parts.parts[..] {
                [only] if only.weight == 1.0 => only.spectrum.is_sample,
                parts => parts.iter().any(|part| part.spectrum.is_timed()),
            },
            LoadSource::History(_) | LoadSource::Random(_) => false,
        };
        Self { unit, duration: None, source, is_sample }
    }

    pub fn of_blocks(blocks: Vec<Block>, counts: Counts, unit: Unit) -> Self {
        Self::new(LoadSource::Blocks { blocks, counts }, unit)
    }

    pub fn lasting(self, duration: Option<Duration>) -> Self {
        Self { duration, is_sample: self.is_sample || duration.is_some(), ..self }
    }

    /// Whether it, or a part of it, has a duration.
    pub fn is_timed(&self) -> bool {
        self.duration.is_some() || (self.is_sample && matches!(self.source, LoadSource::Parts(_)))
    }

    /// One pass, in its own unit.
    pub fn once<'a>(&'a self, context: Context<'a>) -> Load<'a> {
        Load::new(context, self, 1.0, 1.0)
    }

    /// What to multiply by for MPa.
    pub fn to_stress(&self) -> Result<f64> {
        self.unit.factor_to(&crate::units::Atom::Megapascal.into()).ok_or_else(|| {
            let help = if self.unit.dimension() == crate::units::Dimension::PLAIN {
                "multiply a strain by the modulus, or give plain numbers their unit: `… * 1 MPa`"
            } else {
                "turn its numbers into stresses where it is declared: `range: force / area`, or \
                 `history: moment / modulus`"
            };
            Error::input("load", format!("the load must be a stress, but it is {}", self.unit.describe())).help(help)
        })
    }
}
