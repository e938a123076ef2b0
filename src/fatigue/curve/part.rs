//! Curves that depend on the part that they are used for.

use super::SnCurve;
use crate::fatigue::{Length, Loading, Notch, Result};
use std::fmt;
use std::sync::Arc;

/// What a joint tells its curve.
#[derive(Clone, Copy, Debug, Default)]
pub struct Part {
    pub loading: Option<Loading>,
    pub diameter: Option<Length>,
    pub notch: Option<Notch>,
}

type MakeCurve = dyn Fn(Part) -> Result<SnCurve> + Send + Sync;

/// Makes a curve again for another part, with every change that the script has made to it since.
#[derive(Clone)]
pub struct ForPart(Arc<MakeCurve>);

impl fmt::Debug for ForPart {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("ForPart")
    }
}

impl SnCurve {
    /// The curve that `make` gives on its own, which a joint will make again.
    pub fn depending_on_part(make: impl Fn(Part) -> Result<Self> + Send + Sync + 'static) -> Result<Self> {
        let alone = make(Part::default())?;
        Ok(Self { for_part: Some(ForPart(Arc::new(make))), ..alone })
    }

    pub(super) fn made_for(self: &Arc<Self>, part: Part) -> Result<Arc<Self>> {
        let Some(for_part) = &self.for_part else { return Ok(self.clone()) };
        Ok(Arc::new(Self { for_part: Some(for_part.clone()), ..for_part.0(part)? }))
    }

    pub(super) fn changed_by<Change>(&self, change: &Arc<Change>) -> Result<Self>
    where
        Change: Fn(&Self) -> Result<Self> + Send + Sync + 'static,
    {
        let for_part = self.for_part.clone().map(|ForPart(make)| {
            let change = change.clone();
            ForPart(Arc::new(move |part| change(&make(part)?)))
        });
        Ok(Self { for_part, ..change(self)? })
    }

    /// An error if it needs a fact about the part that nobody has given.
    pub fn need_complete(&self) -> Result<()> {
        self.validity.lacking.clone().map_or(Ok(()), Err)
    }
}
