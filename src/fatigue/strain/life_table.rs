//! Lives by the rule of Smith, Watson and Topper, read from a table. It is good to about 0.01 % in life.

use super::{LifeCurve, MeanStressRule};
use crate::fatigue::Stress;
use std::cell::Cell;

/// There is a node wherever these low bits of σmax εa are zero, which makes 256 to the octave.
const NODE_BITS: u32 = 44;
const FIRST_NODE: u64 = (1.0f64 / 16_777_216.0).to_bits() >> NODE_BITS;
const NODES: usize = 32 << 8;

pub struct LifeTable {
    curve: LifeCurve,
    /// Each life is solved when it is first needed. It is empty where every life is solved exactly.
    lives: Vec<Cell<Option<f64>>>,
}

impl LifeTable {
    pub fn exact(curve: LifeCurve) -> Self {
        Self { curve, lives: Vec::new() }
    }

    /// Under Morrow's rule a life depends on two numbers, so it is still solved.
    pub fn tabulated(curve: LifeCurve) -> Self {
        Self { curve, lives: vec![Cell::new(None); if curve.rule == MeanStressRule::Swt { NODES + 1 } else { 0 }] }
    }

    fn parameter(index: usize) -> f64 {
        f64::from_bits((FIRST_NODE + index as u64) << NODE_BITS)
    }

    #[inline]
    fn node(&self, index: usize) -> f64 {
        self.lives[index].get().unwrap_or_else(|| {
            let life = self.curve.life(Self::parameter(index), Stress(1.0), Stress(0.0));
            self.lives[index].set(Some(life));
            life
        })
    }

    /// As [`LifeCurve::life`].
    #[inline]
    pub fn life(&self, strain_amplitude: f64, max: Stress, mean: Stress) -> f64 {
        let parameter = max.0 * strain_amplitude;
        let index = (parameter.to_bits() >> NODE_BITS).wrapping_sub(FIRST_NODE);
        if index >= self.lives.len().saturating_sub(1) as u64 {
            return self.curve.life(strain_amplitude, max, mean);
        }
        let index = index as usize;
        let [below, above] = [Self::parameter(index), Self::parameter(index + 1)];
        let share = (parameter - below) / (above - below);
        let life = (1.0 - share) * self.node(index) + share * self.node(index + 1);
        // Under an almost level curve a node may be infinite.
        if life.is_nan() { f64::INFINITY } else { life }
    }
}
