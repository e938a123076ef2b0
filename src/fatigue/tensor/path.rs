//! The stress at one place over time, and the signals that are read from it.

use super::{Channel, Symmetric, Tensor};
use nalgebra::Matrix3;

/// Samples whose six components are worked out at once. They fit the first-level cache.
const STRETCH: usize = 256;

pub struct StressPath<'a> {
    pub(super) tensor: &'a Tensor,
    pub steady: Symmetric,
    /// The unit case and the channel of each term that varies.
    pub terms: Vec<(Symmetric, &'a Channel)>,
}

/// A stress that stands for a whole tensor, with the sign of the principal stress of largest magnitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equivalent {
    AbsMax,
    VonMises,
    Tresca,
}

/// One number for each moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    /// A sum of the components with these weights, such as the normal stress on a plane.
    Linear(Symmetric),
    Signed(Equivalent),
}

impl StressPath<'_> {
    pub fn samples(&self) -> usize {
        self.terms.first().map_or(1, |(_, channel)| channel.samples.len())
    }

    pub fn at(&self, sample: usize) -> Symmetric {
        self.terms.iter().fold(self.steady, |sum, (case, channel)| sum + *case * channel.samples[sample])
    }

    pub fn mean(&self) -> Symmetric {
        self.terms.iter().fold(self.steady, |sum, (case, channel)| sum + *case * channel.mean)
    }

    /// No sample has more of `norm` than this.
    pub fn bound(&self, norm: impl Fn(Symmetric) -> f64) -> f64 {
        self.terms.iter().map(|(case, channel)| norm(*case) * channel.peak()).sum::<f64>() + norm(self.steady)
    }

    /// The mean of σ² over time. For a direction n, nᵀ σ² n is the square of the traction.
    pub fn mean_square(&self) -> Matrix3<f64> {
        let mut sum = self.mean().matrix().pow(2);
        for ((case, _), row) in self.terms.iter().zip(self.tensor.covariance().chunks(self.terms.len().max(1))) {
            let partner = self.terms.iter().zip(row).fold(Symmetric::ZERO, |sum, (term, by)| sum + term.0 * *by);
            sum += case.matrix() * partner.matrix();
        }
        sum
    }

    /// Fills `out` with the samples from `first` on. It is inlined so that it takes the caller's vector instructions.
    #[inline(always)]
    pub fn read(&self, reading: &Reading, first: usize, out: &mut [f64]) {
        match reading {
            Reading::Linear(weights) => self.read_linear(weights, first, out),
            Reading::Signed(equivalent) => self.read_signed(*equivalent, first, out),
        }
    }

    #[inline(always)]
    fn read_linear(&self, weights: &Symmetric, first: usize, out: &mut [f64]) {
        let steady = self.steady.weighted(weights);
        let length = out.len();
        let mut terms = self
            .terms
            .iter()
            .map(|(case, channel)| (case.weighted(weights), &channel.samples[first..first + length]))
            .filter(|(factor, _)| *factor != 0.0);
        // Memory is the limit here, so the first pass takes up to three terms.
        match (terms.next(), terms.next(), terms.next()) {
            (Some((a, x)), Some((b, y)), Some((c, z))) => {
                for (((out, x), y), z) in out.iter_mut().zip(x).zip(y).zip(z) {
                    *out = steady + a * x + b * y + c * z;
                }
            }
            (Some((a, x)), Some((b, y)), _) => {
                for ((out, x), y) in out.iter_mut().zip(x).zip(y) {
                    *out = steady + a * x + b * y;
                }
            }
            (Some((a, x)), ..) => {
                for (out, x) in out.iter_mut().zip(x) {
                    *out = steady + a * x;
                }
            }
            _ => out.fill(steady),
        }
        for (factor, samples) in terms {
            for (out, sample) in out.iter_mut().zip(samples) {
                *out += factor * sample;
            }
        }
    }

    #[inline(always)]
    fn read_signed(&self, equivalent: Equivalent, first: usize, out: &mut [f64]) {
        let is_plane = self.steady.is_plane() && self.terms.iter().all(|(case, _)| case.is_plane());
        let mut components = [[0.0; STRETCH]; 6];
        for (stretch, out) in out.chunks_mut(STRETCH).enumerate() {
            let length = out.len().min(STRETCH);
            for &component in if is_plane { &[0, 1, 3][..] } else { &[0, 1, 2, 3, 4, 5] } {
                let samples = &mut components[component][..length];
                self.read_linear(&Symmetric::unit(component), first + stretch * STRETCH, samples);
            }
            let [xx, yy, zz, xy, yz, zx] = &components;
            macro_rules! fill {
                ($principals:ident, |$stress:ident, $found:ident| $value:expr) => {
                    for at in 0..length {
                        let $stress = Symmetric([xx[at], yy[at], zz[at], xy[at], yz[at], zx[at]]);
                        let $found = $stress.$principals();
                        out[at] = $value;
                    }
                };
            }
            // Each case has a loop of its own, with no branch in it.
            macro_rules! by_equivalent {
                ($principals:ident) => {
                    match equivalent {
                        Equivalent::AbsMax => fill!($principals, |stress, found| found.abs_max()),
                        Equivalent::VonMises => {
                            fill!($principals, |stress, found| stress.von_mises().copysign(found.abs_max()))
                        }
                        Equivalent::Tresca => {
                            fill!($principals, |stress, found| found.tresca().copysign(found.abs_max()))
                        }
                    }
                };
            }
            if is_plane { by_equivalent!(principals_in_plane) } else { by_equivalent!(principals) }
        }
    }

    /// Calls `visit` with the stress of each sample, in order.
    #[inline(always)]
    pub fn each(&self, mut visit: impl FnMut(Symmetric)) {
        let mut components = [[0.0; STRETCH]; 6];
        for first in (0..self.samples()).step_by(STRETCH) {
            let length = STRETCH.min(self.samples() - first);
            for (component, samples) in components.iter_mut().enumerate() {
                self.read_linear(&Symmetric::unit(component), first, &mut samples[..length]);
            }
            let [xx, yy, zz, xy, yz, zx] = &components;
            for at in 0..length {
                visit(Symmetric([xx[at], yy[at], zz[at], xy[at], yz[at], zx[at]]));
            }
        }
    }
}
