//! From a power spectral density to a distribution of ranges.

use super::RandomLoad;
use super::random::Component;
use crate::fatigue::numeric::integrate;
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

/// The axes on which a PSD is straight between its points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interpolation {
    Linear,
    LogLog,
}

impl Interpolation {
    /// The integral of fⁿ G over one span, which is exact however wide the span is.
    fn moment(self, density: &[f64], band: &[f64], order: i32) -> f64 {
        match self {
            Self::Linear => {
                let along = |ends: &[f64], x: f64| ends[0] + x * (ends[1] - ends[0]);
                (band[1] - band[0]) * integrate(0.0, 1.0, 1, |x| along(density, x) * along(band, x).powi(order))
            }
            Self::LogLog => {
                // Over ln f, the integrand is an exponential between these two values.
                let ends = [0, 1].map(|end| density[end] * band[end].powi(order + 1));
                let fall = -(ends[1] / ends[0]).ln().abs();
                let mean_share = if fall == 0.0 { 1.0 } else { fall.exp_m1() / fall };
                ends[0].max(ends[1]) * mean_share * (band[1] / band[0]).ln()
            }
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Linear => "linear",
            Self::LogLog => "straight on log-log axes",
        }
    }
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
    /// `None` if the density has no power.
    fn of(densities: &[f64], frequencies: &[f64], between: Interpolation) -> Option<Self> {
        let spans = || densities.windows(2).zip(frequencies.windows(2));
        let values = ORDERS.map(|order| spans().map(|(density, band)| between.moment(density, band, order)).sum());
        let [m0, m1, m2, m4]: [f64; 4] = values;
        (m0 != 0.0).then(|| Self {
            values,
            rms: m0.sqrt(),
            crossing_rate: (m2 / m0).sqrt(),
            peak_rate: (m4 / m2).sqrt(),
            alpha1: m1 / m0.sqrt() / m2.sqrt(),
            alpha2: m2 / m0.sqrt() / m4.sqrt(),
        })
    }

    fn steps(&self, unit: &Unit, estimate: Estimate, between: Interpolation) -> Vec<Step> {
        let [m0, m1, m2, m4] = self.values;
        let with_moments = |step: Step| step.with("m_0", m0).with("m_1", m1).with("m_2", m2).with("m_4", m4);
        let (rate_formula, rate) = match estimate {
            Estimate::NarrowBand => ("ν = √(m_2 / m_0) · 1 Hz", self.crossing_rate),
            _ => ("ν = √(m_4 / m_2) · 1 Hz", self.peak_rate),
        };
        let [m0_text, m1_text, m2_text, m4_text] = self.values.map(figure);
        let moments = format!(
            "m_0 = {m0_text}, m_1 = {m1_text}, m_2 = {m2_text} and m_4 = {m4_text}, with f in Hz. G is {} between \
             its points and zero outside them. The process is taken to be stationary and Gaussian.",
            between.describe()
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

fn check(densities: &[f64], frequencies: &[f64], between: Interpolation) -> Result<()> {
    if densities.len() != frequencies.len() || densities.len() < 2 {
        let (densities, frequencies) = (densities.len(), frequencies.len());
        let message =
            format!("a PSD needs a density for each of two or more frequencies: found {densities} and {frequencies}");
        return Err(Error::input("psd", message));
    }
    if frequencies[0] < 0.0 || frequencies.windows(2).any(|pair| pair[1] <= pair[0]) {
        return Err(Error::input("frequency", "the frequencies of a one-sided PSD must rise, from 0 Hz or above"));
    }
    if between == Interpolation::LogLog {
        let help = "leave that point out, or use `between: \"linear\"`";
        if frequencies[0] == 0.0 {
            return Err(Error::input("frequency", "log-log axes have no frequency of 0 Hz").help(help));
        }
        if let Some(index) = densities.iter().position(|density| *density == 0.0) {
            let message =
                format!("log-log axes have no density of zero, but the PSD is zero at {} Hz", frequencies[index]);
            return Err(Error::input("psd", message).help(help));
        }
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
        between: Interpolation,
        unit: &Unit,
        stated: Option<Estimate>,
        duration: Duration,
        mean: Option<f64>,
    ) -> Result<Self> {
        check(densities, frequencies, between)?;
        let Some(moments) = Moments::of(densities, frequencies, between) else {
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
        let mut steps = moments.steps(unit, estimate, between);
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
        let load = RandomLoad::from_psd(
            densities,
            frequencies,
            Interpolation::Linear,
            &Unit::PLAIN,
            Some(estimate),
            Duration(1.0),
            None,
        )
        .unwrap();
        load.blocks(1.0, &[]).iter().map(|block| block.count * (block.range / 2.0).powi(4)).sum()
    }

    // G = 1/f and G = 1/f² have the closed forms below, and the first is the case whose general formula is 0/0.
    #[test]
    fn the_moments_of_a_power_law_are_exact() {
        let moments = |densities: &[f64]| Moments::of(densities, &[1.0, 10.0], Interpolation::LogLog).unwrap().values;
        for (found, expected) in moments(&[1.0, 0.1]).into_iter().zip([10f64.ln(), 9.0, 49.5, 2499.75]) {
            assert_close(found, expected, 1e-13);
        }
        for (found, expected) in moments(&[1.0, 0.01]).into_iter().zip([0.9, 10f64.ln(), 9.0, 333.0]) {
            assert_close(found, expected, 1e-13);
        }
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
