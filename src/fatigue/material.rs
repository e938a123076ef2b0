//! What a part is made of.

use super::crack::GrowthLaw;
use super::load::Cycle;
use super::{Error, Family, Hardness, Intensity, Result, StaticStrength, Stress};
use crate::units::exceeds;
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Material {
    pub family: Option<Family>,
    pub yield_stress: Option<Stress>,
    pub ultimate: Option<Stress>,
    pub modulus: Option<Stress>,
    pub hardness: Option<Hardness>,
    /// The fatigue limit without a flaw.
    pub smooth_limit: Option<Cycle>,
    /// Long-crack ΔK at R = 0.
    pub threshold: Option<Intensity>,
    pub threshold_floor: Option<Intensity>,
    pub toughness: Option<Intensity>,
    pub growth: Option<Arc<dyn GrowthLaw>>,
}

fn need<T>(value: Option<T>, field: &'static str, example: &'static str, needed_for: &str) -> Result<T> {
    value.ok_or_else(|| Error::Missing { declaration: "material", field, example, needed_for: needed_for.to_owned() })
}

impl Material {
    pub const DEFAULT_THRESHOLD_FLOOR: Intensity = Intensity(0.0);

    pub fn need_yield(&self, needed_for: &str) -> Result<Stress> {
        need(self.yield_stress, "yield", "355 MPa", needed_for)
    }

    pub fn need_ultimate(&self, needed_for: &str) -> Result<Stress> {
        need(self.ultimate, "ultimate", "490 MPa", needed_for)
    }

    pub fn need_static_strength(&self, needed_for: &str) -> Result<StaticStrength> {
        let family = need(self.family, "family", "\"steel\"", needed_for)?;
        Ok(StaticStrength { family, ultimate: self.need_ultimate(needed_for)?, yield_stress: self.yield_stress })
    }

    /// Why a curve that is estimated from `estimate` is not for this material, if it is not.
    pub fn other_than(&self, estimate: StaticStrength) -> Option<String> {
        let family = self.family.unwrap_or(estimate.family);
        let ultimate = self.ultimate.unwrap_or(estimate.ultimate);
        (family != estimate.family || exceeds(estimate.ultimate.0, ultimate.0)).then(|| {
            format!(
                "the curve is estimated for {} of {}, but the joint is of {} of {ultimate}; make the curve from the \
                 joint's material",
                estimate.family.in_words(),
                estimate.ultimate,
                family.in_words()
            )
        })
    }

    /// With whatever it does not state of `known`.
    pub fn completed_by(self, known: StaticStrength) -> Self {
        Self {
            family: self.family.or(Some(known.family)),
            ultimate: self.ultimate.or(Some(known.ultimate)),
            yield_stress: self.yield_stress.or(known.yield_stress),
            ..self
        }
    }

    pub fn need_modulus(&self, needed_for: &str) -> Result<Stress> {
        need(self.modulus, "modulus", "206 GPa", needed_for)
    }

    pub fn need_hardness(&self, needed_for: &str) -> Result<Hardness> {
        need(self.hardness, "hardness", "200 HV", needed_for)
    }

    pub fn need_smooth_limit(&self, needed_for: &str) -> Result<Cycle> {
        need(self.smooth_limit, "smooth_limit", "cycle(amplitude: 400 MPa, R: 0)", needed_for)
    }

    pub fn need_threshold(&self, needed_for: &str) -> Result<Intensity> {
        need(self.threshold, "threshold", "6 MPa√m", needed_for)
    }

    pub fn need_toughness(&self, needed_for: &str) -> Result<Intensity> {
        need(self.toughness, "toughness", "100 MPa√m", needed_for)
    }

    pub fn need_growth(&self, needed_for: &str) -> Result<&(dyn GrowthLaw + 'static)> {
        need(self.growth.as_deref(), "growth", "bs7910_growth(\"air\")", needed_for)
    }
}
