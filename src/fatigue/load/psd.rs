//! From a power spectral density to a distribution of ranges.

use super::RandomLoad;
use super::random::Component;
use crate::fatigue::numeric::gauss_nodes;
use crate::fatigue::working::{Role, Step, figure};
use crate::fatigue::{Duration, Error, Result, sources};
use crate::units::{Atom, Quantity, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Estimate {
    Dirlik,
    TovoBenasciutti,
    NarrowBand,
}

impl Estimate {
    pub const DEFAULT: Self = Self::Dirlik;
}

/// Above this irregularity factor the wide-band formulas are 0/0, and equal narrow band.
const NARROW: f64 = 0.9999;

const ORDERS: [i32; 4] = [0, 1, 2, 4];

struct Moments {
    /// Of the `ORDERS`.
    values: [f64; 4],
    rms: f64,
    crossing_rate: f64,
    peak_rate: f64,
    alpha1: f64,
    alpha2: f64,
}

impl Moments {
    /// Exact for a density that is linear between its points, however few; `None` if it has no power.
    fn of(densities: &[f64], frequencies: &[f64]) -> Option<Self> {
        let mut values = [0.0; ORDERS.len()];
        for (density, band) in densities.windows(2).zip(frequencies.windows(2)) {
            for node in gauss_nodes(0.0, 1.0, 1) {
                let along = |ends: &[f64]| ends[0] + node.x * (ends[1] - ends[0]);
                let power = node.weight * (band[1] - band[0]) * along(density);
                for (value, order) in values.iter_mut().zip(ORDERS) {
                    *value += power * along(band).powi(order);
                }
            }
        }
        let [m0, m1, m2, m4] = values;
        (m0 > 0.0).then(|| Self {
            values,
            rms: m0.sqrt(),
            crossing_rate: (m2 / m0).sqrt(),
            peak_rate: (m4 / m2).sqrt(),
            alpha1: m1 / m0.sqrt() / m2.sqrt(),
            alpha2: m2 / m0.sqrt() / m4.sqrt(),
        })
    }

    fn steps(&self, unit: &Unit, estimate: Estimate) -> Vec<Step> {
        let [m0, m1, m2, m4] = self.values;
        let with_moments = |step: Step| step.with("m_0", m0).with("m_1", m1).with("m_2", m2).with("m_4", m4);
        let (rate_formula, rate) = match estimate {
            Estimate::NarrowBand => ("ν = √(m_2 / m_0) · 1 Hz", self.crossing_rate),
            _ => ("ν = √(m_4 / m_2) · 1 Hz", self.peak_rate),
        };
        let [m0_text, m1_text, m2_text, m4_text] = self.values.map(figure);
        let moments = format!(
            "m_0 = {m0_text}, m_1 = {m1_text}, m_2 = {m2_text} and m_4 = {m4_text}, with f in Hz. G is linear between \
             its points and zero outside them. The process is taken to be stationary and Gaussian."
        );
        vec![
            Step::calculation("Moments of the PSD", "m_n = ∫(f^n · G)").remark(moments),
            Step::calculation("Root mean square", "σ_rms = √(m_0)").gives(Quantity::new(self.rms, unit.clone())),
            with_moments(Step::calculation("Bandwidth parameter", "α_1 = m_1 / √(m_0 · m_2)")).gives(self.alpha1),
            with_moments(Step::calculation("Irregularity factor", "α_2 = m_2 / √(m_0 · m_4)")).gives(self.alpha2),
            with_moments(Step::calculation("Rate of cycles", rate_formula)).gives(Quantity::new(rate, Atom::Hertz)),
        ]
    }

    /// Ranges whose amplitudes are Rayleigh with `share` of the rms as their parameter.
    fn rayleigh(&self, weight: f64, share: f64) -> Component {
        Component { weight, shape: 2.0, scale: 8f64.sqrt() * share * self.rms }
    }

    fn dirlik(&self) -> (Vec<Component>, String) {
        let alpha2 = self.alpha2;
        let d1 = (2.0 * (self.alpha1 * alpha2 - alpha2 * alpha2) / (1.0 + alpha2 * alpha2)).max(0.0);
        let rest = 1.0 - alpha2 - d1 + d1 * d1;
        let r = (alpha2 - self.alpha1 * alpha2 - d1 * d1) / rest;
        let d2 = rest / (1.0 - r);
        let d3 = 1.0 - d1 - d2;
        // 1.25 (α2 − D3 − D2 R) / D1 reduces to this, which has no 0/0.
        let q = 1.25 * d1;
        let exponential = Component { weight: d1, shape: 1.0, scale: 2.0 * q * self.rms };
        let [d1_text, d2_text, d3_text, r_text, q_text] = [d1, d2, d3, r, q].map(figure);
        let text = format!("D1 = {d1_text}, D2 = {d2_text}, D3 = {d3_text}, R = {r_text}, Q = {q_text}");
        (vec![exponential, self.rayleigh(d2, r.abs()), self.rayleigh(d3, 1.0)], text)
    }

    fn tovo_benasciutti(&self) -> (Vec<Component>, String) {
        let (alpha1, alpha2) = (self.alpha1, self.alpha2);
        let bracket = 1.112 * (1.0 + alpha1 * alpha2 - alpha1 - alpha2) * (2.11 * alpha2).exp() + alpha1 - alpha2;
        let b = ((alpha1 - alpha2) * bracket / (alpha2 - 1.0).powi(2)).clamp(0.0, 1.0);
        (vec![self.rayleigh(b * alpha2, 1.0), self.rayleigh(1.0 - b, alpha2)], format!("b = {}", figure(b)))
    }
}

fn check(densities: &[f64], frequencies: &[f64]) -> Result<()> {
    if densities.len() != frequencies.len() || densities.len() < 2 {
        let (densities, frequencies) = (densities.len(), frequencies.len());
        let message =
            format!("a PSD needs a density for each of two or more frequencies: found {densities} and {frequencies}");
        return Err(Error::input("psd", message));
    }
    if frequencies[0] < 0.0 || frequencies.windows(2).any(|pair| pair[1] <= pair[0]) {
        return Err(Error::input("frequency", "the frequencies of a one-sided PSD must rise, from 0 Hz or above"));
    }
    match densities.iter().position(|density| *density < 0.0) {
        Some(index) => {
            Err(Error::input("psd", format!("a PSD cannot be negative, but is at {} Hz", frequencies[index])))
        }
        None => Ok(()),
    }
}

impl RandomLoad {
    /// `densities` are one-sided, in `unit`² per Hz.
    pub fn from_psd(
        densities: &[f64],
        frequencies: &[f64],
        unit: &Unit,
        stated: Option<Estimate>,
        duration: Duration,
        mean: Option<f64>,
    ) -> Result<Self> {
        check(densities, frequencies)?;
        let Some(moments) = Moments::of(densities, frequencies) else {
            return Ok(Self { components: Vec::new(), count: 0.0, mean, steps: Vec::new() });
        };
        if !(moments.rms * moments.peak_rate * moments.alpha1 * moments.alpha2).is_normal() {
            return Err(Error::input("psd", "the moments of this PSD are too large or too small to compute"));
        }
        let estimate = if moments.alpha2 > NARROW { Estimate::NarrowBand } else { stated.unwrap_or(Estimate::DEFAULT) };
        let ((mut components, constants), rate, source) = match estimate {
            Estimate::Dirlik => (moments.dirlik(), moments.peak_rate, sources::DIRLIK),
            Estimate::TovoBenasciutti => (moments.tovo_benasciutti(), moments.peak_rate, sources::TOVO_BENASCIUTTI),
            Estimate::NarrowBand => (
                (vec![moments.rayleigh(1.0, 1.0)], "Rayleigh amplitudes".to_owned()),
                moments.crossing_rate,
                "Narrow-band estimate",
            ),
        };
        components.retain(|part| part.weight > 0.0 && part.scale > 0.0);
        let count = rate * duration.0;
        let mut steps = moments.steps(unit, estimate);
        steps.push(Step::new(Role::Calculation, "Distribution of ranges").remark(constants).source(source));
        if stated.is_some_and(|stated| stated != estimate) {
            steps.push(Step::note("Estimate", "This PSD is so narrow that every estimate is the narrow-band one."));
        }
        if stated.is_none() {
            steps.push(Step::default(
                "Estimate",
                "No `estimate` is stated: Dirlik's is used, or narrow band where the two are the same.",
            ));
        }
        Ok(Self { components, count, mean, steps })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    fn fourth_power_rate(densities: &[f64], frequencies: &[f64], estimate: Estimate) -> f64 {
        let load =
            RandomLoad::from_psd(densities, frequencies, &Unit::PLAIN, Some(estimate), Duration(1.0), None).unwrap();
        load.blocks(1.0, &[]).iter().map(|block| block.count * (block.range / 2.0).powi(4)).sum()
    }

    // The narrow-band closed form ν0 (2 m0)^(k/2) Γ(1 + k/2), with ν0 = 50 Hz, m0 = 9 and k = 4.
    #[test]
    fn every_estimate_is_narrow_band_for_a_single_line() {
        for estimate in [Estimate::Dirlik, Estimate::TovoBenasciutti, Estimate::NarrowBand] {
            assert_close(
                fourth_power_rate(&[0.0, 9000.0, 0.0], &[49.999, 50.0, 50.001], estimate),
                50.0 * 18.0 * 18.0 * 2.0,
                1e-9,
            );
        }
    }
}
