//! The NASGRO equation, with Newman's crack closure and the threshold of NASGRO 3.

use super::{GrowthLaw, GrowthRate, PowerConstants, RATE_TITLE, ThresholdUse, TipLoad, law_step};
use crate::fatigue::numeric::{polynomial, power};
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Context, Error, Intensity, Length, Result, sources};
use crate::units::exceeds;
use std::f64::consts::FRAC_PI_2;

/// The size at which a short crack's threshold has fallen to 1 / √2 of a long one's.
const INTRINSIC_SIZE: Length = Length::millimetres(0.0381);
/// More compression than this changes nothing.
const LOWEST_RATIO: f64 = -2.0;

pub struct NasgroConstants {
    pub power: PowerConstants,
    pub p: f64,
    pub q: f64,
    /// ΔK0, of a long crack at R = 0.
    pub threshold: Intensity,
    pub cth: f64,
    pub cth_negative: f64,
    pub critical: Intensity,
    /// The constraint: 1 in plane stress and 3 in plane strain.
    pub alpha: f64,
    /// The highest stress over the flow stress.
    pub flow_ratio: f64,
}

pub struct Nasgro {
    stated: NasgroConstants,
    /// Newman's A0 to A3.
    closure: [f64; 4],
}

struct Terms {
    range: Intensity,
    ratio: f64,
    max: Intensity,
    /// The share of the range in which the crack is open.
    open_share: f64,
    threshold: Intensity,
}

impl Nasgro {
    pub fn new(stated: NasgroConstants) -> Result<Self> {
        let NasgroConstants { alpha, flow_ratio, .. } = stated;
        if !(1.0..=3.0).contains(&alpha) {
            return Err(Error::input("alpha", "`alpha` must be from 1, for plane stress, to 3, for plane strain"));
        }
        if !exceeds(stated.critical.0, stated.threshold.0) {
            return Err(Error::input("critical", "`critical` must be above the `threshold`"));
        }
        let a0 = polynomial(&[0.825, -0.34, 0.05], alpha) * (FRAC_PI_2 * flow_ratio).cos().powf(1.0 / alpha);
        let a1 = (0.415 - 0.071 * alpha) * flow_ratio;
        let a3 = 2.0 * a0 + a1 - 1.0;
        Ok(Self { stated, closure: [a0, a1, 1.0 - a0 - a1 - a3, a3] })
    }

    #[inline]
    fn terms(&self, load: &TipLoad) -> Terms {
        let (range, ratio) = load.whole(LOWEST_RATIO);
        let (opening, cth) = if ratio >= 0.0 {
            (polynomial(&self.closure, ratio).max(ratio), self.stated.cth)
        } else {
            (polynomial(&self.closure[..2], ratio), self.stated.cth_negative)
        };
        let open_share = if ratio < 1.0 - 1e-9 { (1.0 - opening) / (1.0 - ratio) } else { 1.0 };
        let for_size = self.stated.threshold.0 * (load.size.0 / (load.size.0 + INTRINSIC_SIZE.0)).sqrt();
        let threshold = Intensity(for_size / (open_share / (1.0 - self.closure[0])).powf(1.0 + cth * ratio));
        Terms { range, ratio, max: load.cycle.map_or(range, |cycle| cycle.max), open_share, threshold }
    }
}

impl GrowthLaw for Nasgro {
    fn rate(&self, _: Context, load: &TipLoad) -> Result<GrowthRate> {
        let Terms { range, max, open_share, threshold, .. } = self.terms(load);
        let NasgroConstants { p, q, critical, .. } = self.stated;
        if max >= critical {
            return Ok(GrowthRate(f64::INFINITY));
        }
        if range <= threshold {
            return Ok(GrowthRate(0.0));
        }
        let ends = power(1.0 - threshold.0 / range.0, p) / power(1.0 - max.0 / critical.0, q);
        Ok(GrowthRate(self.stated.power.at(open_share * range.0).0 * ends))
    }

    fn rate_step(&self, load: &TipLoad) -> Step {
        let Terms { range, ratio, max, open_share, threshold } = self.terms(load);
        let whole = format!("With the part of the cycle below zero, ΔK is {range} and R is {}.", figure(ratio));
        if max >= self.stated.critical {
            return Step::note(RATE_TITLE, "Kmax reaches the law's `critical`.");
        }
        if range <= threshold {
            return Step::note(RATE_TITLE, format!("{whole} That is not over the law's threshold of {threshold}."));
        }
        Step::calculation(RATE_TITLE, "da / dN = C · (U · ΔK / K_1)^n · (1 − ΔK_th / ΔK)^p / (1 − K_max / K_c)^q")
            .with("C", self.stated.power.rate)
            .with("U", open_share)
            .with("ΔK", range)
            .with("K_1", Intensity(1.0))
            .with("n", self.stated.power.slope)
            .with("ΔK_th", threshold)
            .with("p", self.stated.p)
            .with("K_max", max)
            .with("K_c", self.stated.critical)
            .with("q", self.stated.q)
            .remark(format!("{whole} U is the share of it in which the crack is open."))
    }

    fn describe(&self) -> Step {
        let NasgroConstants { power, p, q, threshold, cth, cth_negative, critical, alpha, flow_ratio } = self.stated;
        let [n, p, q, cth, cth_negative, alpha, flow_ratio] =
            [power.slope, p, q, cth, cth_negative, alpha, flow_ratio].map(figure);
        law_step("NASGRO equation")
            .formula("da / dN = C · (U · ΔK)^n · (1 − ΔK_th / ΔK)^p / (1 − K_max / K_c)^q")
            .remark(format!(
                "C = {} with ΔK in MPa√m, n = {n}, p = {p}, q = {q} and K_c = {critical}. ΔK_th follows from \
                 ΔK_0 = {threshold} and C_th = {cth}, or {cth_negative} below R = 0. U is for α = {alpha} and a \
                 highest stress of {flow_ratio} times the flow stress. The material's `threshold` is not used.",
                crate::units::Quantity::from(power.rate).rounded(5)
            ))
            .source(sources::NASGRO)
    }

    fn threshold_use(&self) -> ThresholdUse {
        ThresholdUse::Ignored
    }

    fn critical(&self) -> Option<Intensity> {
        Some(self.stated.critical)
    }
}
