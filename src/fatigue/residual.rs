//! Stress that is in the part before any load.

use super::{Error, Length, Result, Stress};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Residual {
    /// With `relax`, a tensile stress gives way during each cycle that would take the sum past the yield stress.
    Uniform {
        stress: Stress,
        relax: bool,
    },
    Profile(Profile),
}

#[derive(Clone, Copy, Debug)]
pub struct ProfilePoint {
    pub depth: Length,
    pub stress: Stress,
}

/// Linear between its points. The first value holds up to the surface. Below the last point, its value holds if it is
/// tensile; compression that was not measured earns no credit.
#[derive(Clone, Debug)]
pub struct Profile(Arc<[ProfilePoint]>);

impl Profile {
    pub fn new(depths: &[Length], stresses: &[Stress]) -> Result<Self> {
        if depths.len() != stresses.len() || depths.is_empty() {
            let message =
                format!("a profile needs one stress for each depth: found {} and {}", stresses.len(), depths.len());
            return Err(Error::input("stress", message));
        }
        if depths[0].0 < 0.0 {
            return Err(Error::input("depth", format!("a depth cannot be negative: found {}", depths[0])));
        }
        if let Some(pair) = depths.windows(2).find(|pair| pair[1] <= pair[0]) {
            let message = format!("the depths are out of order: {} follows {}", pair[1], pair[0]);
            return Err(Error::input("depth", message).help("list them from the surface down, each once"));
        }
        Ok(Self(depths.iter().zip(stresses).map(|(&depth, &stress)| ProfilePoint { depth, stress }).collect()))
    }

    pub fn points(&self) -> &[ProfilePoint] {
        &self.0
    }

    pub fn at(&self, depth: Length) -> Stress {
        let next = self.0.partition_point(|point| point.depth <= depth);
        let above = self.0[next.saturating_sub(1)];
        match self.0.get(next) {
            Some(below) if next > 0 => {
                let share = (depth.0 - above.depth.0) / (below.depth.0 - above.depth.0);
                Stress(above.stress.0 + share * (below.stress.0 - above.stress.0))
            }
            None if depth > above.depth => Stress(above.stress.0.max(0.0)),
            _ => above.stress,
        }
    }

    pub fn last_depth(&self) -> Length {
        self.0[self.0.len() - 1].depth
    }

    pub fn most_tensile_down_to(&self, depth: Length) -> Stress {
        let above = self.0.iter().take_while(|point| point.depth < depth);
        Stress(above.map(|point| point.stress.0).fold(self.at(depth).0, f64::max))
    }
}

impl Residual {
    /// What its stress intensity costs to work out, in steps.
    pub fn cost(&self) -> u64 {
        if let Self::Profile(profile) = self { profile.0.len() as u64 } else { 0 }
    }

    pub fn most_compressive(&self) -> Stress {
        match self {
            Self::Uniform { stress, .. } => *stress,
            Self::Profile(profile) => {
                Stress(profile.0.iter().map(|point| point.stress.0).fold(f64::INFINITY, f64::min))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_profile_is_linear_between_points_and_level_outside() {
        let profile =
            Profile::new(&[Length(1.0), Length(3.0), Length(4.0)], &[Stress(-400.0), Stress(100.0), Stress(0.0)])
                .unwrap();
        assert_eq!([0.0, 2.0, 9.0].map(|depth| profile.at(Length(depth)).0), [-400.0, -150.0, 0.0]);
        assert_eq!([2.0, 9.0].map(|depth| profile.most_tensile_down_to(Length(depth)).0), [-150.0, 100.0]);
    }

    #[test]
    fn compression_ends_at_the_last_point() {
        let profile = Profile::new(&[Length(0.0), Length(2.0)], &[Stress(-800.0), Stress(-750.0)]).unwrap();
        assert_eq!([2.0, 2.001].map(|depth| profile.at(Length(depth)).0), [-750.0, 0.0]);
    }
}
