//! The stress at one place and moment.

use nalgebra::{Matrix3, Vector3};
use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

pub const COMPONENTS: [&str; 6] = ["xx", "yy", "zz", "xy", "yz", "zx"];
/// Principal stresses whose magnitudes differ by less than this share are a tie, which counts as tension.
const TIE: f64 = 1e-9;

/// A unit vector.
pub type Direction = Vector3<f64>;

/// In the order of [`COMPONENTS`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symmetric(pub [f64; 6]);

/// The largest and the smallest principal stress.
#[derive(Clone, Copy, Debug)]
pub struct Principals {
    pub highest: f64,
    pub lowest: f64,
}

impl Principals {
    #[inline(always)]
    pub fn abs_max(self) -> f64 {
        if self.highest + self.lowest >= -TIE * self.tresca() { self.highest } else { self.lowest }
    }

    #[inline(always)]
    pub fn tresca(self) -> f64 {
        self.highest - self.lowest
    }
}

impl Symmetric {
    pub const ZERO: Self = Self([0.0; 6]);

    /// One in a component, and zero in the others.
    pub fn unit(component: usize) -> Self {
        Self(from_fn(|index| f64::from(u8::from(index == component))))
    }

    /// The weights of the components in the traction along `along`, on the plane whose normal is `normal`.
    pub fn resolving(normal: &Direction, along: &Direction) -> Self {
        let (n, d) = (normal, along);
        Self([n.x * d.x, n.y * d.y, n.z * d.z, n.x * d.y + n.y * d.x, n.y * d.z + n.z * d.y, n.z * d.x + n.x * d.z])
    }

    /// The sum of its components, each times its weight.
    pub fn weighted(self, weights: &Self) -> f64 {
        self.0.iter().zip(weights.0).map(|(stress, weight)| stress * weight).sum()
    }

    pub fn matrix(self) -> Matrix3<f64> {
        let [xx, yy, zz, xy, yz, zx] = self.0;
        Matrix3::new(xx, xy, zx, xy, yy, yz, zx, yz, zz)
    }

    /// Whether it has no traction along z.
    pub fn is_plane(self) -> bool {
        self.0[2] == 0.0 && self.0[4] == 0.0 && self.0[5] == 0.0
    }

    #[inline(always)]
    pub fn hydrostatic(self) -> f64 {
        (self.0[0] + self.0[1] + self.0[2]) * (1.0 / 3.0)
    }

    #[inline(always)]
    pub fn von_mises(self) -> f64 {
        let [xx, yy, zz, xy, yz, zx] = self.0;
        let normal = (xx - yy) * (xx - yy) + (yy - zz) * (yy - zz) + (zz - xx) * (zz - xx);
        (0.5 * normal + 3.0 * (xy * xy + yz * yz + zx * zx)).sqrt()
    }

    /// The sum of the squares of its principal stresses.
    #[inline(always)]
    pub fn square_norm(self) -> f64 {
        let [xx, yy, zz, xy, yz, zx] = self.0;
        xx * xx + yy * yy + zz * zz + 2.0 * (xy * xy + yz * yz + zx * zx)
    }

    /// The largest magnitude of a principal stress.
    pub fn norm(self) -> f64 {
        self.principals().abs_max().abs()
    }

    /// For a stress that [`Self::is_plane`].
    #[inline(always)]
    pub fn principals_in_plane(self) -> Principals {
        let [xx, yy, _, xy, ..] = self.0;
        let centre = 0.5 * (xx + yy);
        let radius = ((xx - centre) * (xx - centre) + xy * xy).sqrt();
        let [highest, lowest] = [centre + radius, centre - radius];
        Principals {
            highest: if highest > 0.0 { highest } else { 0.0 },
            lowest: if lowest < 0.0 { lowest } else { 0.0 },
        }
    }

    /// It has no branch and no trigonometry, so that a loop over samples becomes vector code.
    #[inline(always)]
    pub fn principals(self) -> Principals {
        let mean = self.hydrostatic();
        let size = self.von_mises() * (1.0 / 3.0);
        let inverse = if size > 1e-150 { 1.0 / size } else { 0.0 };
        let [xx, yy, zz, xy, yz, zx] = self.0;
        let [xx, yy, zz] = [(xx - mean) * inverse, (yy - mean) * inverse, (zz - mean) * inverse];
        let [xy, yz, zx] = [xy * inverse, yz * inverse, zx * inverse];
        let determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * zx) + zx * (xy * yz - yy * zx);
        // The scaled deviator's roots solve t³ − 3t = determinant. The one of largest magnitude is always simple and
        // lies between √3 and 2, so two steps of Newton's method from a parabola reach it to twelve digits.
        let target = determinant.abs();
        let mut outer = 1.732_05 + target * (0.161_52 - 0.013_77 * target);
        for _ in 0..2 {
            outer -= (outer * (outer * outer - 3.0) - target) / (3.0 * (outer * outer - 1.0));
        }
        // Where the other two roots are equal but for rounding, the square root must not enlarge that rounding.
        let spread = 12.0 - 3.0 * outer * outer;
        let opposite = 0.5 * (outer + (if spread > 1e-14 { spread } else { 0.0 }).sqrt());
        let [above, below] = if determinant >= 0.0 { [outer, opposite] } else { [opposite, outer] };
        Principals { highest: mean + size * above, lowest: mean - size * below }
    }
}

impl Add for Symmetric {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(from_fn(|index| self.0[index] + other.0[index]))
    }
}

impl Sub for Symmetric {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(from_fn(|index| self.0[index] - other.0[index]))
    }
}

impl Mul<f64> for Symmetric {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|component| component * factor))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1870), failure_persistence: None, ..Config::default() })]

        #[test]
        fn the_principals_are_nalgebras_eigenvalues(components in prop::array::uniform6(-500.0..500.0_f64)) {
            let stress = Symmetric(components);
            let (found, expected) = (stress.principals(), stress.matrix().symmetric_eigenvalues());
            prop_assert!((found.highest - expected.max()).abs() < 1e-8, "{found:?} {expected}");
            prop_assert!((found.lowest - expected.min()).abs() < 1e-8, "{found:?} {expected}");
        }
    }

    #[test]
    fn pure_shear_is_a_tie_and_counts_as_tension() {
        for shear in [-70.0, 70.0] {
            assert!(((Symmetric::unit(4) * shear).principals().abs_max() - 70.0).abs() < 1e-10);
        }
        assert_eq!(Symmetric([-5.0, -5.0, -5.0, 0.0, 0.0, 0.0]).principals().abs_max(), -5.0);
    }
}
