//! Equal cycles in the unit of their load, and the ways of stating them.

use super::{Cycle, mean_per_amplitude, stress_ratio};
use crate::fatigue::{Error, Result, Stress, StressRange};
use crate::spelling::listed;
use crate::units::nearly_equal;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Block {
    pub range: f64,
    pub mean: Option<f64>,
    pub count: f64,
}

/// The figures that can describe a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CycleParameter {
    Range,
    Amplitude,
    Max,
    Min,
    Mean,
    Ratio,
}

#[derive(Clone, Copy, Debug)]
pub struct StatedParameter {
    pub figure: CycleParameter,
    pub value: f64,
}

impl CycleParameter {
    pub const ALL: [Self; 6] = [Self::Range, Self::Amplitude, Self::Max, Self::Min, Self::Mean, Self::Ratio];

    pub fn name(self) -> &'static str {
        match self {
            Self::Range => "range",
            Self::Amplitude => "amplitude",
            Self::Max => "max",
            Self::Min => "min",
            Self::Mean => "mean",
            Self::Ratio => "R",
        }
    }

    /// An error unless these figures, in the order of `ALL`, fix a cycle and no more.
    pub fn check_enough(figures: &[Self]) -> Result<()> {
        let names = || listed(figures.iter().map(|figure| format!("`{}`", figure.name())), "and");
        let ways = "give `range` or `amplitude` alone, or two of `range`, `amplitude`, `max`, `min`, `mean` and `R`";
        match figures {
            [Self::Range, Self::Amplitude] => {
                Err(Error::input("amplitude", "`range` and `amplitude` say the same thing twice")
                    .help("keep one of them"))
            }
            [Self::Range | Self::Amplitude] | [_, _] => Ok(()),
            [] => Err(Error::invalid("a cycle needs a `range` or an `amplitude`").help(ways)),
            [only] => Err(Error::input(only.name(), format!("{} alone does not fix a cycle", names())).help(ways)),
            _ => Err(Error::invalid(format!("{} over-state the cycle: two of them fix it", names())).help(ways)),
        }
    }
}

impl StatedParameter {
    /// Each figure but R is `amplitude` times this, plus the mean unless it is a range or an amplitude.
    fn amplitudes(self) -> f64 {
        match self.figure {
            CycleParameter::Range => 2.0,
            CycleParameter::Amplitude | CycleParameter::Max => 1.0,
            CycleParameter::Min => -1.0,
            CycleParameter::Mean | CycleParameter::Ratio => 0.0,
        }
    }

    fn is_size(self) -> bool {
        self.figure <= CycleParameter::Amplitude
    }
}

impl Block {
    /// From one or two figures that have passed [`CycleParameter::check_enough`].
    pub fn from_figures(first: StatedParameter, second: Option<StatedParameter>, count: f64) -> Result<Self> {
        let (amplitude, mean) = match second {
            None => (first.value / first.amplitudes(), None),
            Some(ratio) if ratio.figure == CycleParameter::Ratio => {
                let mean_share = mean_per_amplitude(ratio.value);
                let amplitudes = first.amplitudes() + if first.is_size() { 0.0 } else { mean_share };
                if !mean_share.is_finite() || amplitudes == 0.0 {
                    let message = format!("`{}` does not fix a cycle at R = {}", first.figure.name(), ratio.value);
                    return Err(Error::input("R", message).help("give `max` and `min`, or `range` and `mean`"));
                }
                let amplitude = first.value / amplitudes;
                (amplitude, Some(amplitude * mean_share))
            }
            Some(level) => {
                let amplitude = if first.is_size() {
                    first.value / first.amplitudes()
                } else if nearly_equal(first.value, level.value) {
                    0.0
                } else {
                    (first.value - level.value) / (first.amplitudes() - level.amplitudes())
                };
                (amplitude, Some(level.value - amplitude * level.amplitudes()))
            }
        };
        let name = first.figure.name();
        if amplitude < 0.0 {
            return Err(match second {
                Some(second) if !first.is_size() => Error::input(
                    name,
                    format!("this `{name}` and `{}` put the cycle's max below its min", second.figure.name()),
                )
                .help("R is min / max, and tension is positive"),
                _ => Error::input(name, format!("`{name}` cannot be negative")),
            });
        }
        if !(2.0 * amplitude + mean.unwrap_or(0.0).abs()).is_finite() {
            return Err(Error::input(name, "the stresses of a cycle must be finite"));
        }
        Ok(Self { range: 2.0 * amplitude + 0.0, mean, count })
    }

    pub fn between(a: f64, b: f64, count: f64) -> Self {
        Self { range: (a - b).abs(), mean: Some(0.5 * (a + b)), count }
    }

    /// `None` for a figure that needs the mean, when that is unknown.
    pub fn figure(self, figure: CycleParameter) -> Option<f64> {
        let amplitude = self.range / 2.0;
        match figure {
            CycleParameter::Range => Some(self.range),
            CycleParameter::Amplitude => Some(amplitude),
            CycleParameter::Max => self.mean.map(|mean| mean + amplitude),
            CycleParameter::Min => self.mean.map(|mean| mean - amplitude),
            CycleParameter::Mean => self.mean,
            CycleParameter::Ratio => self.mean.map(|mean| stress_ratio(mean - amplitude, mean + amplitude)),
        }
    }

    pub fn scaled(self, scale: f64, repeats: f64) -> Self {
        Self { range: self.range * scale, mean: self.mean.map(|mean| mean * scale), count: self.count * repeats }
    }

    /// For a block that is in MPa.
    pub fn cycle(self) -> Cycle {
        Cycle { range: StressRange(self.range), mean: self.mean.map(Stress) }
    }

    pub fn is_cyclic(self) -> bool {
        self.range > 0.0 && self.count > 0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    // By definition, the cycle from 20 to 120.
    #[test]
    fn every_independent_pair_gives_the_same_cycle() {
        let values = [100.0, 50.0, 120.0, 20.0, 70.0, 1.0 / 6.0];
        let given: Vec<StatedParameter> = CycleParameter::ALL
            .into_iter()
            .zip(values)
            .map(|(figure, value)| StatedParameter { figure, value })
            .collect();
        for (index, &first) in given.iter().enumerate() {
            for &second in given[index + 1..].iter().filter(|second| !second.is_size()) {
                let block = Block::from_figures(first, Some(second), 1.0).unwrap();
                assert!(
                    nearly_equal(block.range, 100.0) && nearly_equal(block.mean.unwrap(), 70.0),
                    "{first:?} {second:?}"
                );
            }
        }
    }
}
