//! The compact tension specimen of ASTM E647.

use crate::fatigue::numeric::polynomial;
use crate::fatigue::{Error, Intensity, Length, Result, Scope, ScopeNote};
use crate::units::{exceeds, show_rounded};

/// The formula holds from this share of the width.
const SHORTEST: f64 = 0.2;

/// The width and every depth are measured from the load line.
#[derive(Clone, Copy, Debug)]
pub struct CompactSpecimen {
    pub width: Length,
    pub thickness: Length,
}

impl CompactSpecimen {
    pub fn intensity(self, newtons: f64, depth: Length) -> Result<Intensity> {
        if !exceeds(self.width.0, depth.0) {
            let message = format!("the crack is {depth} deep, which is not less than the width of {}", self.width);
            return Err(Error::input("depth", message));
        }
        let share = depth.0 / self.width.0;
        let factor = (2.0 + share) * polynomial(&[0.886, 4.64, -13.32, 14.72, -5.6], share) / (1.0 - share).powf(1.5);
        Ok(Intensity(newtons / 1e6 * factor / (self.thickness.0 * self.width.0.sqrt())))
    }

    pub fn beyond_range(self, depth: Length) -> Option<ScopeNote> {
        let share = depth.0 / self.width.0;
        exceeds(SHORTEST, share).then(|| ScopeNote {
            scope: Scope::CrackSize,
            reason: format!(
                "the crack's depth over the width is {}, and its formula holds from {SHORTEST}",
                show_rounded(share, 3)
            ),
        })
    }
}
