//! A spectrum as a script declares it, in any unit.

use super::{Block, History, Load, RandomLoad, Summary};
use crate::fatigue::{Duration, Error, Result};
use crate::units::{Unit, exceeds};
use crate::watch::Watch;
use std::rc::Rc;

pub struct Spectrum {
    pub unit: Unit,
    pub duration: Option<Duration>,
    pub source: Source,
    pub watch: Watch,
}

pub enum Source {
    /// In order of loading. `counted` is false when no count was stated.
    Blocks {
        blocks: Vec<Block>,
        counted: bool,
    },
    History(Box<History>),
    Random(RandomLoad),
    Parts {
        parts: Vec<Part>,
        transitions: bool,
    },
}

pub struct Part {
    pub spectrum: Rc<Spectrum>,
    /// From the part's unit to that of the whole.
    pub scale: f64,
    pub weight: f64,
}

impl Spectrum {
    pub fn of_blocks(blocks: Vec<Block>, counted: bool, unit: Unit, watch: Watch) -> Self {
        Self { unit, duration: None, source: Source::Blocks { blocks, counted }, watch }
    }

    /// One pass, in its own unit.
    pub fn once(&self) -> Load<'_> {
        Load::new(self, 1.0, 1.0)
    }

    /// What to multiply by for MPa.
    pub fn to_stress(&self) -> Result<f64> {
        self.unit.factor_to(&crate::units::Atom::Megapascal.into()).ok_or_else(|| {
            let help = if self.unit.dimension() == crate::units::Dimension::PLAIN {
                "multiply a strain by the modulus, or give plain numbers their unit: `… * 1 MPa`"
            } else {
                "turn its numbers into stresses where it is declared: `range: force / area`, or `history: moment / modulus`"
            };
            Error::input("load", format!("the load must be a stress, but it is {}", self.unit.describe())).help(help)
        })
    }

    /// Whether it is one cycle with no count, which says nothing of how often it acts.
    pub fn is_bare_cycle(&self) -> bool {
        matches!(&self.source, Source::Blocks { blocks, counted: false } if blocks.len() == 1)
    }
}

/// The cycle from the lowest to the highest stress of all parts, if their means are known and none spans it.
pub(super) fn transition(parts: &[Summary]) -> Option<Block> {
    let whole = parts.iter().copied().fold(Summary::EMPTY, Summary::joined);
    let span = whole.highest - whole.lowest;
    let is_spanned = parts.iter().any(|part| !exceeds(span, part.max_range));
    (whole.means_known && span > 0.0 && !is_spanned).then(|| Block::between(whole.lowest, whole.highest, 1.0))
}
