//! A crack whose shape factor the script gives.

use super::{Body, Geometry};
use crate::fatigue::Loading;
use crate::fatigue::crack::{Crack, Place, Points};
use crate::fatigue::working::Step;

pub(super) struct Custom;

impl Geometry for Custom {
    /// The crack's front multiplies this by the script's function, which needs a running script.
    fn factors(&self, _: Body, _: Crack) -> Points<f64> {
        Points::both(1.0)
    }

    fn steps(&self, _: Body, crack: Crack, _: Place) -> Vec<Step> {
        let remark = format!(
            "From the flaw's own `y`, at a = {}. It must be the factor for the stress that the load states. The shape \
             of the crack is unknown, so the check of yield takes the whole section.",
            crack.a
        );
        vec![Step::input("Shape factor, Y").remark(remark)]
    }

    fn takes(&self, _: Loading) -> bool {
        true
    }

    fn ligament(&self, _: Body, _: Crack) -> f64 {
        1.0
    }

    fn ligament_formula(&self, _: Body, _: Crack) -> &'static str {
        "λ = 1"
    }
}
