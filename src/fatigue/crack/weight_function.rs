//! Shen and Glinka's weight functions (1991): the K of a stress that varies with depth.

use super::Points;
use super::newman_raju::shape_q;
use crate::fatigue::numeric::{integrate, polynomial};
use crate::fatigue::{Intensity, Length, Profile};
use std::f64::consts::PI;

/// The polynomials in v of the two integrals, once x = a (1 − v²) and x = a v² have removed their singularities.
fn weights(r: f64, d: f64) -> Points<[f64; 4]> {
    let in_depth = |rows: [&[f64]; 3]| polynomial(&rows.map(|row| polynomial(row, r)), d * d);
    let y0 = in_depth([
        &[1.10190, -0.019863, -0.043588],
        &[4.32489, -14.9372, 19.4389, -8.52318],
        &[-3.03329, 9.96083, -12.582, 5.3462],
    ]);
    let y1 = in_depth([
        &[0.456128, -0.114206, -0.046523],
        &[3.022, -10.8679, 14.94, -6.8537],
        &[-2.28655, 7.88771, -11.0675, 5.16354],
    ]);
    let f0 = polynomial(&[1.14326, 0.0175996, 0.501001], d) * r.powf(polynomial(&[0.458320, -0.102985, -0.398175], d));
    let f1 = polynomial(&[0.976770, -0.131975, 0.484875], d) * r.powf(polynomial(&[0.448863, -0.173295, -0.267775], d));
    let q = shape_q(r);
    let (deep, surface) = (PI / (2.0 * q).sqrt(), PI / (4.0 * q).sqrt());
    let m1 = deep * (4.0 * y0 - 6.0 * y1) - 4.8;
    let n1 = surface * (30.0 * f1 - 18.0 * f0) - 8.0;
    let n2 = surface * (60.0 * f0 - 90.0 * f1) + 15.0;
    Points { deep: [1.0, m1, 3.0, 2.0 * (deep * y0 - m1 - 4.0)], surface: [1.0, n1, n2, -(1.0 + n1 + n2)] }
}

/// a/c is held between 0.2 and 1, and a/t at 0.8 at most: the range in which the coefficients were checked.
pub fn profile_intensity(profile: &Profile, depth: Length, half_length: Length, thickness: f64) -> Points<Intensity> {
    let a = depth.0;
    let weights = weights((a / half_length.0).clamp(0.2, 1.0), (a / thickness).min(0.8));
    let knots =
        profile.points().iter().map(|point| point.depth.0).filter(|&knot| knot > 0.0).take_while(|&knot| knot < a);
    let (mut deep, mut surface, mut top) = (0.0, 0.0, 0.0);
    // The stress is linear between knots, so each piece is a polynomial that one panel integrates exactly.
    for bottom in knots.chain([a]) {
        let lower = profile.at(Length(bottom)).0;
        // The stress may jump at the last point, and is level below it.
        let upper = if top >= profile.last_depth().0 { lower } else { profile.at(Length(top)).0 };
        let stress = |x: f64| upper + (lower - upper) * (x - top) / (bottom - top);
        deep += integrate((1.0 - bottom / a).sqrt(), (1.0 - top / a).sqrt(), 1, |v| {
            stress(a * (1.0 - v * v)) * polynomial(&weights.deep, v)
        });
        surface += integrate((top / a).sqrt(), (bottom / a).sqrt(), 1, |v| {
            stress(a * v * v) * polynomial(&weights.surface, v)
        });
        top = bottom;
    }
    Points { deep: Intensity((8.0 * a / PI).sqrt() * deep), surface: Intensity(4.0 * (a / PI).sqrt() * surface) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::Stress;

    // Y for the stress (x/a)^n, n from 0 to 4, from an independent implementation.
    #[test]
    fn powers_of_depth_match_the_reference_table() {
        let reference = [
            (1.0, [0.66155, 0.47337, 0.38883, 0.33831, 0.30386], [0.72832, 0.10606, 0.03586, 0.01660, 0.00913]),
            (0.5, [0.89272, 0.57282, 0.44976, 0.38158, 0.33719], [0.68713, 0.09620, 0.03176, 0.01442, 0.00779]),
        ];
        let depths: Vec<Length> = (0..=1000).map(|step| Length(f64::from(step) / 1000.0)).collect();
        for (aspect, deep, surface) in reference {
            for power in 0..5 {
                let stresses: Vec<Stress> = depths.iter().map(|depth| Stress(depth.0.powi(power as i32))).collect();
                let k = profile_intensity(
                    &Profile::new(&depths, &stresses).unwrap(),
                    Length(1.0),
                    Length(1.0 / aspect),
                    f64::INFINITY,
                );
                assert!(
                    (k.deep.0 / PI.sqrt() - deep[power]).abs() < 1e-5
                        && (k.surface.0 / PI.sqrt() - surface[power]).abs() < 1e-5,
                    "{aspect} {power}"
                );
            }
        }
    }
}
