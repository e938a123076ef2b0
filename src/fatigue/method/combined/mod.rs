//! A normal and a shear stress that act together at one place.

mod two_curves;
mod von_mises;

use super::{Endurance, Method, Miner, Outcome};
use crate::fatigue::load::Load;
use crate::fatigue::working::Working;
use crate::fatigue::{Error, Joint, Loading, Result};

/// The methods that have a rule for two stresses.
#[derive(Clone, Copy)]
pub(super) enum Check {
    Life(Miner),
    Limit,
}

impl Check {
    fn method(&self) -> &dyn Method {
        match self {
            Self::Life(miner) => miner,
            Self::Limit => &Endurance,
        }
    }

    /// `load` has the shear stress with it.
    pub(super) fn assess(self, joint: &Joint, load: &Load, shear: &Load, working: &mut Working) -> Result<Outcome> {
        if joint.is_shear() {
            let message = "`shear` acts beside a normal stress, but the `load` on this joint is a shear stress itself";
            return Err(Error::input("shear", message)
                .help("give the joint the `loading` and `curve` of its normal stress, and perhaps a `shear_curve`"));
        }
        joint.notch.map(|notch| notch.check_loading(Loading::Torsion)).transpose()?;
        let normal = load.without_shear();
        match joint.in_shear() {
            Some(in_shear) => two_curves::assess(self, [(joint, &normal), (&in_shear, shear)], working),
            None => von_mises::assess(self.method(), joint, &normal, shear, working),
        }
    }
}
