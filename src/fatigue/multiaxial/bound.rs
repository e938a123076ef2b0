//! A bound on the damage of any plane at a node, with which a check skips the nodes that cannot fail.
//!
//! Under one slope m ≥ 1, D^(1/m) is a norm of the signal. So D ≤ (Σ ‖σ_k‖ D_k^(1/m))^m, where D_k is the damage of
//! channel k alone and ‖σ_k‖ is the largest principal magnitude of its unit case.

use super::rater::DirectSum;
use crate::fatigue::load::rainflow::{Counter, Kernel, Residue};
use crate::fatigue::load::{AmplitudeMean, PowerLaw, mean_per_amplitude};
use crate::fatigue::tensor::{Channel, StressPath, Symmetric, Tensor};
use crate::fatigue::{Stress, StressAmplitude, StressRange};

pub(super) struct DamageBound<'a> {
    sum: &'a DirectSum<'a>,
    /// How much larger than a principal stress the counted signal can be.
    gain: f64,
    /// (Σ n Δ^m)^(1/m) of each channel.
    norms: Vec<f64>,
}

fn norm_of(channel: &Channel, slope: f64) -> f64 {
    let widest = channel.highest - channel.lowest;
    if widest == 0.0 {
        return 0.0;
    }
    let law = PowerLaw::single(widest, slope);
    let mut sum = 0.0;
    let mut counter = Counter::new(Kernel::fastest(), 0.0);
    counter.push(&channel.samples, &mut |cycles| sum += law.sum(cycles.ranges).total());
    // No other rule for the residue does more damage.
    let open = counter.into_residue();
    open.finish(Residue::Repeat, |from, to, count| sum += law.term((from - to).abs(), count).total());
    widest * sum.powf(1.0 / slope)
}

impl<'a> DamageBound<'a> {
    /// `None` where the curve or its mean stress rule gives no such bound.
    pub fn new(sum: &'a DirectSum<'a>, tensor: &Tensor, gain: f64) -> Option<Self> {
        let law = sum.curve.line.law();
        let is_bounded = sum.rule.is_none_or(|(rule, at)| rule.strength().is_some() && mean_per_amplitude(at) >= 0.0);
        (is_bounded && law.upper_slope >= 1.0 && law.lower_slope >= law.upper_slope).then(|| Self {
            sum,
            gain,
            norms: tensor.channels().map(|channel| norm_of(channel, law.upper_slope)).collect(),
        })
    }

    pub fn could_fail(&self, path: &StressPath) -> bool {
        let DirectSum { curve, rule, local, scale, per_strength, repeats, .. } = self.sum;
        let to_local = self.gain * scale * local.kt;
        let for_mean = rule.map_or(1.0, |(rule, _)| {
            let mean = Stress(to_local * path.bound(Symmetric::norm) + local.residual.0.max(0.0));
            rule.reversed(AmplitudeMean { amplitude: StressAmplitude(1.0), mean }).0
        });
        if for_mean.is_infinite() {
            return true;
        }
        let mut norm = 0.0;
        let mut widest = 0.0;
        for ((case, channel), of_channel) in path.terms.iter().zip(&self.norms) {
            let size = case.norm() * to_local * for_mean * per_strength * (1.0 + 1e-6);
            norm += size * of_channel;
            widest += size * (channel.highest - channel.lowest);
        }
        let pivot = curve.line.pivot();
        let damage = repeats * (norm / pivot.range.0).powf(curve.line.spec.slope) / pivot.cycles;
        !curve.line.endures(StressRange(widest)) && damage >= self.sum.least_allowable()
    }
}
