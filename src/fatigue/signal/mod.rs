//! Signal processing: cleaning a measured history, estimating its PSD, and making one from an influence line.
//!
//! A cleaned history is itself a [`Signal`]. A first pass finds what each part needs to know of the others, so that
//! the parts can again be read in any order.

mod butterworth;
mod damage_change;
mod despike;
mod detrend;
mod filter;
mod outline;
#[cfg(test)]
pub(super) mod tests;
mod upsample;
mod vehicle;
mod welch;

pub use butterworth::Band;
pub use despike::despike;
pub use detrend::detrend;
pub use filter::{Filter, filter};
pub use upsample::upsample;
pub use vehicle::{InfluenceLine, Vehicle};
pub use welch::welch;

use super::load::Signal;
use super::load::record::Provenance;
use super::working::Step;
use super::{Result, Slip, SlipKind};
use crate::control::RunControl;
use crate::units::{Quantity, Unit};
use damage_change::DamageChange;
use std::sync::Arc;

/// A history, with its unit and with where it came from.
#[derive(Clone)]
pub struct Channel {
    pub signal: Arc<dyn Signal>,
    pub unit: Unit,
    pub provenance: Provenance,
}

pub struct Cleaned {
    pub channel: Channel,
    /// A warning if much of the damage was removed.
    pub slip: Option<Slip>,
}

/// How one step of cleaning is named in the working.
struct Description {
    title: &'static str,
    /// What was done, in whole sentences.
    remark: String,
    /// What to do if it removes much of the damage. `None` if that is its purpose, or cannot happen.
    advice: Option<&'static str>,
}

impl Channel {
    fn shown(&self, value: f64) -> String {
        Quantity::new(value, self.unit.clone()).rounded(5)
    }

    fn cleaned(&self, signal: Arc<dyn Signal>, description: Description, control: &RunControl) -> Result<Cleaned> {
        let Description { title, remark, advice } = description;
        let change = DamageChange::between(&*self.signal, &*signal, control)?;
        let of_column = self.provenance.column_name().map(|name| format!(" of {name}")).unwrap_or_default();
        let step = Step::input(format!("{title}{of_column}")).remark(format!("{remark} It {change}."));
        let slip = match advice {
            Some(advice) if change.is_large_loss() => {
                Some(Slip::new(SlipKind::DamageRemoved, format!("the {} {change}", title.to_lowercase()), advice))
            }
            _ => None,
        };
        let channel = Self { signal, unit: self.unit.clone(), provenance: self.provenance.cleaned(step) };
        Ok(Cleaned { channel, slip })
    }
}
