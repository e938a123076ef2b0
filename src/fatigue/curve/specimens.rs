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
    pub fn failures(&self) -> usize {
        self.specimens.iter().filter(|specimen| !specimen.runout).count()
    }
}
