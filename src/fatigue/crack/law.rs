//! Crack growth laws, in metres a cycle.

use crate::fatigue::numeric::{polynomial, power};
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Context, Hardness, Intensity, Measure, Result, Supplied, sources};
use crate::fatigue::{Slip, SlipKind};
use crate::units::{Atom, Exponent, Quantity, Unit};

/// In metres a cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct GrowthRate(pub f64);

impl Measure for GrowthRate {
    fn unit() -> Unit {
        Unit::from_powers([(Atom::Metre, Exponent::ONE), (Atom::Cycle, Exponent::whole(-1))]).expect("small powers")
    }

    fn new(value: f64) -> Self {
        Self(value)
    }
}

impl From<GrowthRate> for Quantity {
    fn from(rate: GrowthRate) -> Self {
        Self::new(rate.0, GrowthRate::unit())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Air,
    Marine,
}

/// `rate` is that at ΔK = 1 MPa√m.
#[derive(Clone)]
pub enum GrowthLaw {
    Paris {
        rate: GrowthRate,
        slope: f64,
        bs7910: Option<Medium>,
    },
    SpringSteel {
        rate: GrowthRate,
        slope: f64,
        hardness: Hardness,
    },
    /// From ΔK and R.
    Supplied(Supplied<(Intensity, f64), GrowthRate>),
}

impl GrowthLaw {
    pub fn paris(rate: GrowthRate, at: Intensity, slope: f64) -> Self {
        Self::Paris { rate: GrowthRate(rate.0 / at.0.powf(slope)), slope, bs7910: None }
    }

    /// A warning for a law that is far slower than that of any metal, which at 10 MPa√m is over 1e-9 m a cycle.
    pub fn slow_growth(&self) -> Option<Slip> {
        let Self::Paris { rate, slope, .. } = self else { return None };
        let typical = GrowthRate(rate.0 * 10f64.powf(*slope));
        (typical.0 < 1e-11).then(|| {
            Slip::new(
                SlipKind::SlowGrowth,
                format!("this law gives {} at 10 MPa√m, far less than any metal", Quantity::from(typical).rounded(2)),
                "check the units: a constant in mm/cycle usually goes with `at: 1 N/mm^1.5`",
            )
        })
    }

    pub fn bs7910(medium: Medium) -> Self {
        let in_millimetres = if medium == Medium::Air { 5.21e-13 } else { 2.3e-12 };
        // 1 MPa√m is √1000 N/mm^1.5.
        Self::Paris { rate: GrowthRate(in_millimetres * 1e-3 * 1e3f64.powf(1.5)), slope: 3.0, bs7910: Some(medium) }
    }

    pub fn spring_steel(hardness: Hardness) -> Self {
        let slope = polynomial(&[4.515, -3.481e-3, 1.714e-6], hardness.0);
        let rate = 2.018e-14 * 0.31f64.powf(slope) * 1.195f64.powf(polynomial(&[-3.59, 0.139, -6.86e-5], hardness.0));
        Self::SpringSteel { rate: GrowthRate(rate), slope, hardness }
    }

    /// `threshold` is that of this crack at this R, or zero.
    #[inline]
    pub fn rate(&self, context: Context, range: Intensity, ratio: f64, threshold: Intensity) -> Result<GrowthRate> {
        if range.0 <= threshold.0 {
            return Ok(GrowthRate(0.0));
        }
        Ok(match self {
            Self::Paris { rate, slope, .. } => GrowthRate(rate.0 * power(range.0, *slope)),
            Self::SpringSteel { rate, slope, .. } => GrowthRate(
                rate.0 * (1.0 - ratio).powf(-0.75 * slope) * (range.0.powf(*slope) - threshold.0.powf(*slope)),
            ),
            Self::Supplied(law) => law(context, (range, ratio))?,
        })
    }

    /// The hand calculation of `rate`.
    pub fn rate_step(&self, context: Context, range: Intensity, ratio: f64, threshold: Intensity) -> Result<Step> {
        let title = "Rate under this cycle";
        let step = match self {
            _ if range.0 <= threshold.0 => Step::note(title, "ΔK is not over the threshold."),
            Self::Paris { rate, slope, .. } => {
                Step::calculation(title, "da / dN = C · (ΔK / K_1)^m").with("C", *rate).with("m", *slope)
            }
            Self::SpringSteel { rate, slope, .. } => {
                Step::calculation(title, "da / dN = C · (1 − R)^(−0.75 · m) · ((ΔK / K_1)^m − (ΔK_R / K_1)^m)")
                    .with("C", *rate)
                    .with("m", *slope)
            }
            Self::Supplied(_) => Step::note(title, "From the script's own law."),
        };
        let step = step.with("ΔK", range).with("R", ratio).with("ΔK_R", threshold).with("K_1", Intensity(1.0));
        Ok(step.gives(self.rate(context, range, ratio, threshold)?))
    }

    pub fn title(&self) -> String {
        match self {
            Self::Paris { bs7910: None, .. } => "Paris law".to_owned(),
            Self::Paris { bs7910: Some(Medium::Air), .. } => "BS 7910 law in air".to_owned(),
            Self::Paris { bs7910: Some(Medium::Marine), .. } => "BS 7910 law in a marine environment".to_owned(),
            Self::SpringSteel { hardness, .. } => format!("spring steel law at {hardness}"),
            Self::Supplied(_) => "the script's own law".to_owned(),
        }
    }

    pub fn describe(&self) -> Step {
        let step = Step::input(format!("Growth law: {}", self.title()));
        let constants = |rate: &GrowthRate, slope: &f64| {
            format!("C = {} and m = {}, with ΔK in MPa√m.", Quantity::from(*rate).rounded(5), figure(*slope))
        };
        match self {
            Self::Paris { rate, slope, bs7910 } => {
                let step = step.formula("da / dN = C · ΔK^m").remark(constants(rate, slope));
                if bs7910.is_some() { step.source(sources::BS7910) } else { step }
            }
            Self::SpringSteel { rate, slope, .. } => step
                .formula("da / dN = C · (1 − R)^(−0.75 · m) · (ΔK^m − ΔK_R^m)")
                .remark(constants(rate, slope))
                .source(format!("{}, chapter 6", sources::TAKAHASHI)),
            Self::Supplied(_) => step.remark("A function of ΔK and R. The material's threshold is not applied to it."),
        }
    }
}
