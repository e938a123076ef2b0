//! What a fitted curve remembers of its tests.

use crate::fatigue::StressRange;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Specimen {
    pub range: StressRange,
    pub cycles: f64,
    pub runout: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

#[derive(Clone, Debug)]
pub struct Fit {
    pub specimens: Vec<Specimen>,
    pub freedom: usize,
    /// What `scaled` has multiplied the stresses of the curve by since.
    pub scaled_by: f64,
    /// What `design_curve` has multiplied them by.
    pub lowered_by: f64,
    pub intervals: Option<Intervals>,
}

/// Confidence intervals of the mean line.
#[derive(Clone, Copy, Debug)]
pub struct Intervals {
    pub slope: Interval,
    pub log_c_range: Interval,
    pub log_c_amplitude: Interval,
}

impl Fit {
    pub fn new(specimens: Vec<Specimen>, freedom: usize, intervals: Option<Intervals>) -> Self {
        Self { specimens, freedom, scaled_by: 1.0, lowered_by: 1.0, intervals }
    }

    pub fn failures(&self) -> usize {
        self.specimens.iter().filter(|specimen| !specimen.runout).count()
    }
}
