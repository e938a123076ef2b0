//! Plane stress from three strain gauges.

use super::Symmetric;
use crate::fatigue::{Error, Result, Stress};
use nalgebra::Matrix3;

#[derive(Clone, Copy, Debug)]
pub struct Elasticity {
    pub modulus: Stress,
    pub poisson: f64,
}

/// The stress for a strain of 1 in each gauge and none in the other two. `angles` are from x, in radians.
pub fn rosette_cases(angles: [f64; 3], Elasticity { modulus, poisson }: Elasticity) -> Result<[Symmetric; 3]> {
    let readings = Matrix3::from_fn(|gauge, strain| {
        let (sin, cos) = angles[gauge].sin_cos();
        [cos * cos, sin * sin, sin * cos][strain]
    });
    // It is 0.5 for the rectangular rosette. Far below that, the noise of a gauge would swamp the result.
    let is_distinct = readings.determinant().abs() > 1e-3;
    let (true, Some(strains)) = (is_distinct, readings.try_inverse()) else {
        return Err(Error::input("angles", "the three gauges must lie along three clearly different lines")
            .help("the usual rosettes are `[0, 45, 90] deg` and `[0, 60, 120] deg`"));
    };
    let stiffness = modulus.0 / (1.0 - poisson * poisson);
    Ok([0, 1, 2].map(|gauge| {
        let [x, y, shear] = [0, 1, 2].map(|strain| strains[(strain, gauge)]);
        Symmetric([x + poisson * y, y + poisson * x, 0.0, 0.5 * (1.0 - poisson) * shear, 0.0, 0.0]) * stiffness
    }))
}
