//! The structural stress at a weld toe, extrapolated from a stress path.

use super::numeric::interpolate;
use super::{Error, Length, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HotSpotRule {
    Sr202b,
    IiwLinear,
    IiwQuadratic,
    IiwEdge,
}

impl HotSpotRule {
    /// Distances from the toe at which the path is read, in metres.
    fn points(self, thickness: Option<Length>) -> Result<Vec<f64>> {
        let in_thicknesses: &[f64] = match self {
            Self::Sr202b => &[0.5, 1.5],
            Self::IiwLinear => &[0.4, 1.0],
            Self::IiwQuadratic => &[0.4, 0.9, 1.4],
            Self::IiwEdge => return Ok([4.0, 8.0, 12.0].map(|distance| Length::millimetres(distance).0).to_vec()),
        };
        let thickness = thickness.ok_or_else(|| {
            Error::input("rule", "this rule reads the path at multiples of the plate thickness")
                .help("add `thickness: 10 mm`")
        })?;
        Ok(in_thicknesses.iter().map(|multiple| multiple * thickness.0).collect())
    }

    /// What the stress at each distance is multiplied by in the sum that gives the stress at the toe.
    pub fn weights(self, distances: &[Length], thickness: Option<Length>) -> Result<Vec<f64>> {
        let mut stresses = vec![0.0; distances.len()];
        let mut weights = stresses.clone();
        for point in self.points(thickness)? {
            let next = distances.partition_point(|distance| distance.0 < point);
            for index in next.saturating_sub(1)..distances.len().min(next + 1) {
                stresses[index] = 1.0;
                weights[index] = self.extrapolate(distances, &stresses, thickness)?;
                stresses[index] = 0.0;
            }
        }
        Ok(weights)
    }

    /// `distances` rise from the toe; the result is in the unit of `stresses`.
    pub fn extrapolate(self, distances: &[Length], stresses: &[f64], thickness: Option<Length>) -> Result<f64> {
        let distances: Vec<f64> = distances.iter().map(|distance| distance.0).collect();
        let points = self.points(thickness)?;
        let mut at_toe = 0.0;
        for &point in &points {
            let stress = interpolate(&distances, stresses, point).ok_or_else(|| {
                Error::input(
                    "distance",
                    format!("the rule reads the stress {} from the toe, outside this path", Length(point)),
                )
            })?;
            let lagrange_weight: f64 =
                points.iter().filter(|&&other| other != point).map(|other| other / (other - point)).product();
            at_toe += lagrange_weight * stress;
        }
        Ok(at_toe)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    // IIW prints the plate-edge rule as 3 σ(4 mm) − 3 σ(8 mm) + σ(12 mm).
    #[test]
    fn the_edge_rule_has_the_published_weights() {
        let distances = [4.0, 8.0, 12.0].map(Length::millimetres);
        let at_toe = HotSpotRule::IiwEdge.extrapolate(&distances, &[150.0, 130.0, 120.0], None).unwrap();
        assert!((at_toe - (3.0 * 150.0 - 3.0 * 130.0 + 120.0)).abs() < 1e-9);
    }
}
