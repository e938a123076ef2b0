//! The amplitude of shear and the normal stress, as each criterion defines them.

use super::ball::{Ball, smallest_ball};
use super::{Criterion, Terms};
use crate::fatigue::Result;
use crate::fatigue::load::rainflow::{Job, Kernel, Lanes};
use crate::fatigue::multiaxial::frame::Frame;
use crate::fatigue::multiaxial::planes::{Steepness, tangents, worst_of_all};
use crate::fatigue::multiaxial::rater::Score;
use crate::fatigue::numeric::gauss_nodes;
use crate::fatigue::tensor::{Direction, StressPath, Symmetric};
use std::f64::consts::PI;

const AZIMUTHS: u32 = 16;
const DIRECTIONS_IN_PLANE: u32 = 8;
const HYDROSTATIC: Symmetric = Symmetric([1.0 / 3.0, 1.0 / 3.0, 1.0 / 3.0, 0.0, 0.0, 0.0]);

/// The local stresses of a path, with a list for each component.
pub(super) struct Samples {
    components: [Vec<f64>; 6],
    /// Room for the coordinates of a ball, and for the distances from its centre.
    coordinates: [Vec<f64>; 5],
    distances: Vec<f64>,
    kernel: Kernel,
}

impl Samples {
    /// Every criterion depends only on the convex hull of the path, so samples inside it may be left out.
    pub fn of(paths: &[StressPath], scale: f64) -> Self {
        let mut components: [Vec<f64>; 6] = Default::default();
        let mut add = |stress: Symmetric| components.iter_mut().zip(stress.0).for_each(|(to, x)| to.push(x * scale));
        for path in paths {
            match path.terms[..] {
                [(case, channel)] => {
                    [channel.lowest, channel.highest].into_iter().for_each(|by| add(path.steady + case * by))
                }
                _ => path.each(&mut add),
            }
        }
        let distances = vec![0.0; components[0].len()];
        Self { components, coordinates: Default::default(), distances, kernel: Kernel::fastest() }
    }

    fn at(&self, sample: usize) -> Symmetric {
        Symmetric(self.components.each_ref().map(|component| component[sample]))
    }

    /// The lowest and the highest value of a weighted sum of the components.
    fn extremes(&mut self, weights: &Symmetric) -> [f64; 2] {
        self.kernel.run(Extremes { samples: self, weights })
    }

    /// The smallest ball around the path whose coordinates are these weighted sums.
    fn ball<const N: usize>(&mut self, weights: [Symmetric; N]) -> Ball<N> {
        self.kernel.run(Enclose { samples: self, weights })
    }

    /// In these coordinates, the distance from the origin is √J2.
    fn deviatoric_ball(&mut self) -> Ball<5> {
        let axial = Symmetric([2.0, -1.0, -1.0, 0.0, 0.0, 0.0]) * (1.0 / 12f64.sqrt());
        let across = Symmetric([0.0, 0.5, -0.5, 0.0, 0.0, 0.0]);
        self.ball([axial, across, Symmetric::unit(3), Symmetric::unit(4), Symmetric::unit(5)])
    }
}

#[inline(always)]
fn combine(components: &[Vec<f64>; 6], Symmetric([a, b, c, d, e, f]): &Symmetric, out: &mut [f64]) {
    let length = out.len();
    let [xx, yy, zz, xy, yz, zx] = components.each_ref().map(|component| &component[..length]);
    for at in 0..length {
        out[at] = a * xx[at] + b * yy[at] + c * zz[at] + d * xy[at] + e * yz[at] + f * zx[at];
    }
}

struct Extremes<'a> {
    samples: &'a mut Samples,
    weights: &'a Symmetric,
}

impl Job for Extremes<'_> {
    type Output = [f64; 2];

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> [f64; 2] {
        let Samples { components, distances: values, .. } = self.samples;
        combine(components, self.weights, values);
        // This puts the bits of floats in the order of whole numbers, and back again. Whole numbers vectorise.
        let ordered = |bits: i64| bits ^ ((bits >> 63).cast_unsigned() >> 1).cast_signed();
        let mut least = i64::MAX;
        let mut most = i64::MIN;
        for value in values.iter() {
            let key = ordered(value.to_bits().cast_signed());
            least = least.min(key);
            most = most.max(key);
        }
        [least, most].map(|key| f64::from_bits(ordered(key).cast_unsigned()))
    }
}

struct Enclose<'a, const N: usize> {
    samples: &'a mut Samples,
    weights: [Symmetric; N],
}

impl<const N: usize> Job for Enclose<'_, N> {
    type Output = Ball<N>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> Ball<N> {
        let Samples { components, coordinates, distances, .. } = self.samples;
        for (coordinate, weights) in coordinates.iter_mut().zip(&self.weights) {
            coordinate.resize(distances.len(), 0.0);
            combine(components, weights, coordinate);
        }
        smallest_ball(std::array::from_fn(|axis| &coordinates[axis][..]), distances)
    }
}

impl Criterion {
    fn highest(&self, samples: &mut Samples, weights: &Symmetric) -> f64 {
        let extremes = samples.extremes(weights);
        extremes[1] + self.shift(extremes)
    }

    pub(super) fn findley(&self, samples: &mut Samples, frame: &Frame) -> Result<Terms> {
        let mut on_plane = |in_frame: &Direction| {
            let normal = frame.direction(in_frame);
            let shear = samples.ball(tangents(&normal).map(|along| Symmetric::resolving(&normal, &along))).radius;
            let normal_stress = self.highest(samples, &Symmetric::resolving(&normal, &normal));
            Terms { normal: Some(normal), ..self.terms(shear, normal_stress) }
        };
        let (worst, _) = worst_of_all(Steepness { slope: 1.0, sharpness: 2.0 }, Score::default(), |normal| {
            let utilisation = on_plane(normal).utilisation;
            Ok(Score { utilisation, reach: utilisation, damage: 0.0 })
        })?;
        Ok(on_plane(&worst))
    }

    /// The rule of integration is exact for harmonic loads.
    pub(super) fn papadopoulos(&self, samples: &mut Samples, frame: &Frame) -> Terms {
        let mut mean_square = 0.0;
        for height in gauss_nodes(0.0, 1.0, 1) {
            let radius = (1.0 - height.x * height.x).sqrt();
            for azimuth in 0..AZIMUTHS {
                let (sin, cos) = (2.0 * PI * f64::from(azimuth) / f64::from(AZIMUTHS)).sin_cos();
                let normal = frame.direction(&Direction::new(radius * cos, radius * sin, height.x));
                let level = frame.direction(&Direction::new(-sin, cos, 0.0));
                let [first, second] = [level, normal.cross(&level)].map(|along| Symmetric::resolving(&normal, &along));
                for step in 0..DIRECTIONS_IN_PLANE {
                    let (sin, cos) = (PI * f64::from(step) / f64::from(DIRECTIONS_IN_PLANE)).sin_cos();
                    let [lowest, highest] = samples.extremes(&(first * cos + second * sin));
                    mean_square +=
                        height.weight * (0.5 * (highest - lowest)).powi(2) / f64::from(AZIMUTHS * DIRECTIONS_IN_PLANE);
                }
            }
        }
        self.terms((5.0 * mean_square).sqrt(), self.highest(samples, &HYDROSTATIC))
    }

    pub(super) fn crossland(&self, samples: &mut Samples) -> Terms {
        self.terms(samples.deviatoric_ball().radius, self.highest(samples, &HYDROSTATIC))
    }

    pub(super) fn dang_van(&self, samples: &mut Samples) -> Terms {
        let [axial, across, xy, yz, zx] = samples.deviatoric_ball().centre;
        let axial = axial / 3f64.sqrt();
        let centre = Symmetric([2.0 * axial, across - axial, -across - axial, xy, yz, zx]);
        let shift = self.shift(samples.extremes(&HYDROSTATIC));
        let at = |sample: usize| {
            let stress = samples.at(sample);
            self.terms(0.5 * (stress - centre).principals().tresca(), stress.hydrostatic() + shift)
        };
        let worse = |worst: Terms, next: Terms| if next.utilisation > worst.utilisation { next } else { worst };
        (1..samples.distances.len()).map(at).fold(at(0), worse)
    }
}
