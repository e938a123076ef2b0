//! Newman and Raju's equations for a half-elliptical surface crack (1981; for a/c > 1, 1984).

use super::geometry::root_secant;
use super::{Place, Points};
use crate::fatigue::Loading;
use crate::fatigue::working::{Step, figure};
use std::f64::consts::PI;

/// The square of the elliptic integral, for the shorter axis over the longer.
pub(super) fn shape_q(axis_ratio: f64) -> f64 {
    1.0 + 1.464 * axis_ratio.powf(1.65)
}

/// The terms that every elliptical crack has.
pub(super) struct Ellipse {
    pub is_shallow: bool,
    pub q: f64,
    pub f_phi: Points<f64>,
}

impl Ellipse {
    /// The two sets of equations differ slightly at a/c = 1, so rounding must not choose between them.
    pub fn is_shallow(aspect: f64) -> bool {
        !crate::units::exceeds(aspect, 1.0)
    }

    /// For a/c.
    pub fn new(aspect: f64) -> Self {
        if Self::is_shallow(aspect) {
            return Self { is_shallow: true, q: shape_q(aspect), f_phi: Points { deep: 1.0, surface: aspect.sqrt() } };
        }
        let inverse = 1.0 / aspect;
        Self { is_shallow: false, q: shape_q(inverse), f_phi: Points { deep: inverse.sqrt(), surface: 1.0 } }
    }
}

/// The terms of K / (σ √(π a)), by the paper's names.
pub(super) struct NewmanRaju {
    r: f64,
    d: f64,
    length_share: f64,
    q: f64,
    m: [f64; 3],
    f_w: f64,
    g: Points<f64>,
    f_phi: Points<f64>,
    h: Points<f64>,
}

impl NewmanRaju {
    /// For r = a/c, d = a/t and the crack's length over the plate's width.
    pub fn new(r: f64, d: f64, length_share: f64, loading: Loading) -> Self {
        let Ellipse { is_shallow, q, f_phi } = Ellipse::new(r);
        let u = 1.0 / r;
        let (m, g_surface) = if is_shallow {
            let m = [1.13 - 0.09 * r, -0.54 + 0.89 / (0.2 + r), 0.5 - 1.0 / (0.65 + r) + 14.0 * (1.0 - r).powi(24)];
            (m, 1.1 + 0.35 * d * d)
        } else {
            let m = [u.sqrt() * (1.0 + 0.04 * u), 0.2 * u.powi(4), -0.11 * u.powi(4)];
            (m, 1.1 + 0.35 * u * d * d)
        };
        let f_w = root_secant(PI / 2.0 * length_share * d.sqrt());
        let h = if loading == Loading::Bending { bending_factors(r, d, is_shallow) } else { Points::both(1.0) };
        Self { r, d, length_share, q, m, f_w, g: Points { deep: 1.0, surface: g_surface }, f_phi, h }
    }

    pub fn factors(&self) -> Points<f64> {
        let ([m1, m2, m3], d) = (self.m, self.d);
        let common = (m1 + m2 * d * d + m3 * d.powi(4)) * self.f_w / self.q.sqrt();
        Points::from_fn(|place| common * self.g.at(place) * self.f_phi.at(place) * self.h.at(place))
    }

    pub fn step(&self, title: String, place: Place) -> Step {
        let [r, d, share] = [self.r, self.d, self.length_share].map(figure);
        let formula = "Y = H · (M_1 + M_2 · d^2 + M_3 · d^4) · g · f_φ · f_w / √(Q)";
        Step::calculation(title, formula)
            .with("H", self.h.at(place))
            .with("M_1", self.m[0])
            .with("M_2", self.m[1])
            .with("M_3", self.m[2])
            .with("d", self.d)
            .with("g", self.g.at(place))
            .with("f_φ", self.f_phi.at(place))
            .with("f_w", self.f_w)
            .with("Q", self.q)
            .remark(format!("The terms are for a/c = {r}, d = a/t = {d} and 2c/W = {share}. H is 1 in tension."))
    }
}

/// H2 at the deepest point and H1 at the surface.
fn bending_factors(r: f64, d: f64, is_shallow: bool) -> Points<f64> {
    let u = 1.0 / r;
    let (h1, g21, g22) = if is_shallow {
        let root = r.powf(0.75);
        (1.0 - 0.34 * d - 0.11 * r * d, -1.22 - 0.12 * r, 0.55 - 1.05 * root + 0.47 * root * root)
    } else {
        let root = u.powf(0.75);
        let h1 = 1.0 - (0.04 + 0.41 * u) * d + (0.55 - 1.93 * root + 1.38 * root * root) * d * d;
        (h1, -2.11 + 0.77 * u, 0.55 - 0.72 * root + 0.14 * root * root)
    };
    Points { deep: 1.0 + g21 * d + g22 * d * d, surface: h1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    // a/c, a/t, c/b, then Y deep and at the surface in tension and in bending, from an independent implementation.
    const REFERENCE: [[f64; 7]; 10] = [
        [1.0, 0.0, 0.0, 0.66254, 0.72880, 0.66254, 0.72880],
        [1.0, 0.2, 0.0, 0.66757, 0.74368, 0.48786, 0.67674],
        [1.0, 0.8, 0.0, 0.71709, 0.94943, -0.06540, 0.60763],
        [0.5, 0.0, 0.0, 0.89596, 0.69690, 0.89596, 0.69690],
        [0.5, 0.5, 0.0, 1.02789, 0.86311, 0.39364, 0.69264],
        [0.2, 0.2, 0.0, 1.12213, 0.55904, 0.85542, 0.51856],
        [0.2, 0.6, 0.0, 1.56117, 0.85597, 0.55216, 0.67005],
        [0.4, 0.6, 0.4, 1.27160, 0.98599, 0.36861, 0.75882],
        [1.5, 0.3, 0.1, 0.52046, 0.71456, 0.27561, 0.63950],
        [2.0, 0.5, 0.0, 0.42272, 0.68375, 0.07624, 0.58124],
    ];

    #[test]
    fn shape_factors_match_the_reference_table() {
        for [r, d, share, expected @ ..] in REFERENCE {
            let [tension, bending] =
                [Loading::Tension, Loading::Bending].map(|loading| NewmanRaju::new(r, d, share, loading).factors());
            for (found, expected) in
                [tension.deep, tension.surface, bending.deep, bending.surface].into_iter().zip(expected)
            {
                assert!((found - expected).abs() < 1e-5, "a/c {r}, a/t {d}: {found} for {expected}");
            }
        }
    }
}
