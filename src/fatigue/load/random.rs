//! A load that is known by the distribution of its ranges: a mixture of Weibull distributions.

use super::{Block, Load, LoadSource, Summary};
use crate::fatigue::numeric::{Bracket, gauss_nodes};
use crate::fatigue::working::Step;
use crate::fatigue::{Error, Result};
use crate::units::{Quantity, Unit};

/// The share `weight` of all cycles exceeds a range S with the chance exp(−(S / scale)^shape).
#[derive(Clone, Copy, Debug)]
pub(super) struct Component {
    pub weight: f64,
    pub shape: f64,
    pub scale: f64,
}

pub struct RandomLoad {
    pub(super) components: Vec<Component>,
    pub(super) count: f64,
    pub(super) mean: Option<f64>,
    /// How the distribution was arrived at.
    pub(super) steps: Vec<Step>,
}

/// The integral runs over ln((S / scale)^shape); outside these bounds lie under 1e-13 of the cycles.
const LOWEST_LOG: f64 = -30.0;
const HIGHEST_LOG: f64 = 6.5;
const PANEL_WIDTH: f64 = 0.2;

impl RandomLoad {
    /// `range` is exceeded once in `once_in` cycles.
    pub fn weibull(shape: f64, range: &Quantity, once_in: f64, count: f64, mean: Option<f64>) -> Result<Self> {
        if !(0.2..=50.0).contains(&shape) {
            return Err(Error::input("weibull", format!("a Weibull `shape` must be from 0.2 to 50: found {shape}")));
        }
        if once_in <= 1.0 {
            return Err(Error::input("weibull", "`once_in` is a number of cycles, and must be more than 1"));
        }
        let scale = range.value / once_in.ln().powf(1.0 / shape);
        let step = Step::calculation("Scale of the Weibull distribution", "q = S_0 / ln(n_0)^(1 / h)")
            .with("S_0", range.clone())
            .with("n_0", once_in)
            .with("h", shape)
            .gives(Quantity::new(scale, Unit::clone(&range.unit)))
            .source("DNV-RP-C203, long-term distribution of ranges");
        Ok(Self { components: vec![Component { weight: 1.0, shape, scale }], count, mean, steps: vec![step] })
    }

    /// The range that is exceeded once in `repeats` passes; in under three cycles, as in three.
    fn exceeded_once(&self, repeats: f64) -> f64 {
        let cycles = (self.count * repeats).max(3.0);
        let chance = |range: f64| -> f64 {
            self.components.iter().map(|part| part.weight * (-(range / part.scale).powf(part.shape)).exp()).sum()
        };
        let scale = self.components.iter().map(|part| part.scale).fold(0.0, f64::max);
        Bracket::root_of_rising(scale.ln(), 1.0, |log| -(cycles * chance(log.exp())).max(0.0).ln())
            .map_or(scale, f64::exp)
    }

    fn once_block(&self, repeats: f64, count: f64) -> Block {
        Block { range: self.exceeded_once(repeats), mean: self.mean, count }
    }

    pub(super) fn summary(&self, repeats: f64) -> Summary {
        if self.count == 0.0 || self.components.is_empty() {
            return Summary::EMPTY;
        }
        Summary {
            min_range: 0.0,
            min_full_range: 0.0,
            has_tail: true,
            ..Summary::of_blocks(&[self.once_block(repeats, self.count)])
        }
    }

    /// Quadrature nodes as blocks, with no panel across one of `kinks`. The range that is exceeded once
    /// comes too, with a count too small to do damage, so that checks of the worst cycle meet it.
    pub(super) fn blocks(&self, repeats: f64, kinks: &[f64]) -> Vec<Block> {
        if !self.summary(repeats).has_tail {
            return Vec::new();
        }
        let mut blocks = vec![self.once_block(repeats, 1e-100)];
        for part in &self.components {
            let inside = kinks
                .iter()
                .map(|kink| part.shape * (kink / part.scale).ln())
                .filter(|log| (LOWEST_LOG..HIGHEST_LOG).contains(log));
            let mut borders: Vec<f64> = inside.chain([LOWEST_LOG, HIGHEST_LOG]).collect();
            borders.sort_by(f64::total_cmp);
            for pair in borders.windows(2) {
                let panels = ((pair[1] - pair[0]) / PANEL_WIDTH).ceil() as usize;
                blocks.extend(gauss_nodes(pair[0], pair[1], panels).map(|node| Block {
                    range: part.scale * (node.x / part.shape).exp(),
                    mean: self.mean,
                    count: self.count * part.weight * node.weight * (node.x - node.x.exp()).exp(),
                }));
            }
        }
        // So small a cycle does no damage, and rounding would give it the R = 1 of a steady stress.
        let smallest = blocks[0].range.min(1e-9 * self.mean.unwrap_or(0.0).abs());
        blocks.retain(|block| block.range >= smallest);
        blocks
    }
}

impl Load<'_> {
    /// The mean of each Weibull or PSD load in it that has one.
    pub fn random_means(&self) -> Result<Vec<f64>> {
        let mean = |leaf: &Load| match &leaf.spectrum.source {
            LoadSource::Random(random) => random.mean.map(|mean| mean * leaf.scale),
            _ => None,
        };
        let mut means: Vec<f64> = self.leaves()?.iter().filter_map(mean).collect();
        means.sort_by(f64::total_cmp);
        means.dedup();
        Ok(means)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;
    use statrs::function::gamma::{gamma_li, gamma_ui};

    // The closed form in incomplete gamma functions, as DNV-RP-C203 has it.
    #[test]
    fn the_quadrature_matches_the_closed_form_on_both_sides_of_a_knee() {
        for shape in [0.5, 1.0, 2.0] {
            let load = RandomLoad::weibull(shape, &200.0.into(), 1e8, 1e8, None).unwrap();
            let (scale, knee) = (load.components[0].scale, 52.63);
            let z = (knee / scale).powf(shape);
            let blocks = load.blocks(1.0, &[knee]);
            let sum = |above: bool, slope: f64| {
                blocks
                    .iter()
                    .filter(|block| (block.range > knee) == above)
                    .map(|block| block.count * block.range.powf(slope))
                    .sum()
            };
            assert_close(sum(true, 3.0), 1e8 * scale.powi(3) * gamma_ui(1.0 + 3.0 / shape, z), 1e-9);
            assert_close(sum(false, 5.0), 1e8 * scale.powi(5) * gamma_li(1.0 + 5.0 / shape, z), 1e-9);
            assert_close(load.exceeded_once(1.0), 200.0, 1e-12);
        }
    }
}
