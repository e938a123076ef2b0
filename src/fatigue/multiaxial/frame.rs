//! The directions that the stress at one place defines by itself, whatever axes the model uses.

use crate::fatigue::load::rainflow::{Job, Kernel, Lanes};
use crate::fatigue::tensor::{Direction, StressPath, Symmetric};
use nalgebra::{Matrix3, Matrix6, Vector6};
use std::f64::consts::SQRT_2;

/// With a larger share of the stress as traction on it, no plane counts as a free surface.
pub(super) const FREE_SURFACE: f64 = 0.1;

/// Three directions at right angles, from that of the most traction over the history to that of the least.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame(pub [Direction; 3]);

/// The traction on the plane that has least of it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Traction {
    /// Its peak, over the peak stress.
    pub of_peak: f64,
    /// The same for the part of the stress that varies. A large steady stress must not hide a cycle across it.
    pub of_variation: f64,
}

impl Traction {
    pub fn is_free_surface(self) -> bool {
        self.of_peak <= FREE_SURFACE && self.of_variation <= 2.0 * FREE_SURFACE
    }
}

impl Frame {
    pub fn of(paths: &[StressPath]) -> Self {
        let square: Matrix3<f64> = paths.iter().map(StressPath::mean_square).sum();
        let size = square.trace();
        let Some(eigen) = size.is_normal().then(|| (square / size).try_symmetric_eigen(1e-15, 200)).flatten() else {
            return Self([Direction::x(), Direction::y(), Direction::z()]);
        };
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
        Self(order.map(|index| eigen.eigenvectors.column(index).into_owned()))
    }

    /// The direction that has these components in the frame.
    pub fn direction(&self, components: &Direction) -> Direction {
        self.0[0] * components.x + self.0[1] * components.y + self.0[2] * components.z
    }

    pub fn traction(&self, paths: &[StressPath]) -> Traction {
        let normal = self.0[2];
        let is_free = |case: &Symmetric| (case.matrix() * normal).norm_squared() <= 1e-18 * case.square_norm();
        if paths.iter().all(|path| is_free(&path.steady) && path.terms.iter().all(|(case, _)| is_free(case))) {
            return Traction::default();
        }
        Kernel::fastest().run(LargestTraction { paths, normal })
    }
}

struct LargestTraction<'a> {
    paths: &'a [StressPath<'a>],
    normal: Direction,
}

impl Job for LargestTraction<'_> {
    type Output = Traction;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> Traction {
        let [x, y, z] = [self.normal.x, self.normal.y, self.normal.z];
        let square_traction = |Symmetric([xx, yy, zz, xy, yz, zx]): Symmetric| {
            let traction = [xx * x + xy * y + zx * z, xy * x + yy * y + yz * z, zx * x + yz * y + zz * z];
            traction[0] * traction[0] + traction[1] * traction[1] + traction[2] * traction[2]
        };
        let centre = self.paths[0].mean();
        // All four are squares: of the traction and the stress, and of the part of each that varies.
        let mut most = [0.0; 4];
        for path in self.paths {
            path.each(|stress| {
                let varying = stress - centre;
                let peak = if stress.square_norm() > most[1] { stress.norm().powi(2) } else { 0.0 };
                let found = [square_traction(stress), peak, square_traction(varying), varying.square_norm()];
                for (most, found) in most.iter_mut().zip(found) {
                    *most = if found > *most { found } else { *most };
                }
            });
        }
        let share = |part: f64, whole: f64| if whole > 0.0 { (part / whole).sqrt() } else { 0.0 };
        Traction { of_peak: share(most[0], most[1]), of_variation: share(most[2], most[3]) }
    }
}

/// 0 for a path along a line and 1 for a circle: √(λ2 / λ1) of the inertia tensor of the path as a wire.
pub(super) fn non_proportionality(paths: &[StressPath]) -> f64 {
    let origin = paths[0].at(0);
    let mut length = 0.0;
    let mut moment = Vector6::<f64>::zeros();
    let mut inertia = Matrix6::<f64>::zeros();
    for path in paths {
        let mut last: Option<Vector6<f64>> = None;
        path.each(|stress| {
            let [xx, yy, zz, xy, yz, zx] = (stress - origin).0;
            let point = Vector6::new(xx, yy, zz, SQRT_2 * xy, SQRT_2 * yz, SQRT_2 * zx);
            let Some(from) = last.replace(point) else { return };
            let step = point - from;
            let middle = (point + from) / 2.0;
            let size = step.norm();
            length += size;
            moment += middle * size;
            inertia.ger(size, &middle, &middle, 1.0);
            inertia.ger(size / 12.0, &step, &step, 1.0);
        });
    }
    inertia -= moment * moment.transpose() / length;
    let size = inertia.trace();
    let Some(eigen) = size.is_normal().then(|| (inertia / size).try_symmetric_eigen(1e-15, 500)).flatten() else {
        return 0.0;
    };
    let mut values = eigen.eigenvalues;
    values.as_mut_slice().sort_by(|a, b| b.total_cmp(a));
    // The square root would make rounding look like a value.
    if values[1] > 1e-13 * values[0] { (values[1] / values[0]).sqrt() } else { 0.0 }
}
