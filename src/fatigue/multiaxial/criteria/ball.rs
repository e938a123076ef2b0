//! The smallest ball around a set of points, by Welzl's method on the few points that have been found outside it.

use std::array::from_fn;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ball<const N: usize> {
    pub centre: [f64; N],
    pub radius: f64,
}

fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn minus<const N: usize>(a: &[f64; N], b: &[f64; N]) -> [f64; N] {
    from_fn(|axis| a[axis] - b[axis])
}

fn square_distance<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    let step = minus(a, b);
    dot(&step, &step)
}

/// The smallest ball that has some points on its surface.
#[derive(Clone, Copy)]
struct Sphere<const N: usize> {
    first: [f64; N],
    centre: [f64; N],
    square_radius: f64,
    /// The directions from `first` to the other points, made to stand at right angles.
    spanned: [[f64; N]; N],
    others: usize,
}

impl<const N: usize> Sphere<N> {
    fn at(first: [f64; N]) -> Self {
        Self { first, centre: first, square_radius: 0.0, spanned: [[0.0; N]; N], others: 0 }
    }

    /// `None` if the point adds no direction to those that are spanned.
    fn through(mut self, point: &[f64; N]) -> Option<Self> {
        let step = minus(point, &self.first);
        let mut new = step;
        for known in &self.spanned[..self.others] {
            let share = dot(known, &new) / dot(known, known);
            new = from_fn(|axis| new[axis] - share * known[axis]);
        }
        let size = dot(&new, &new);
        if self.others == N || size <= 1e-20 * dot(&step, &step) {
            return None;
        }
        let shift = (square_distance(point, &self.centre) - self.square_radius) / (2.0 * size);
        self.centre = from_fn(|axis| self.centre[axis] + shift * new[axis]);
        self.square_radius += shift * shift * size;
        self.spanned[self.others] = new;
        self.others += 1;
        Some(self)
    }

    fn leaves_out(&self, square_distance: f64) -> bool {
        square_distance > self.square_radius * (1.0 + 1e-9)
    }

    /// The smallest that also holds `points`.
    fn holding(self, points: &[[f64; N]]) -> Self {
        let mut ball = self;
        for (index, point) in points.iter().enumerate() {
            if ball.leaves_out(square_distance(point, &ball.centre))
                && let Some(wider) = self.through(point)
            {
                ball = wider.holding(&points[..index]);
            }
        }
        ball
    }
}

/// `points` has a list for each coordinate. The radius is that to the farthest point, so it is never too small.
#[inline(always)]
pub(super) fn smallest_ball<const N: usize>(points: [&[f64]; N], distances: &mut [f64]) -> Ball<N> {
    let point = |index: usize| points.map(|coordinate| coordinate[index]);
    let mut core = Vec::with_capacity(16);
    core.push(point(0));
    let mut ball = Sphere::at(point(0));
    loop {
        distances.fill(0.0);
        for (coordinate, centre) in points.iter().zip(ball.centre) {
            for (distance, value) in distances.iter_mut().zip(*coordinate) {
                *distance += (value - centre) * (value - centre);
            }
        }
        // Squares are not negative, so their bits are in the same order, and whole numbers vectorise.
        let most = f64::from_bits(distances.iter().fold(0, |most, distance| distance.to_bits().max(most)));
        let found = Ball { centre: ball.centre, radius: most.sqrt() };
        if !ball.leaves_out(most) || core.len() > 100 {
            return found;
        }
        let farthest = point(distances.iter().position(|distance| *distance == most).unwrap_or(0));
        let wider = Sphere::at(farthest).holding(&core);
        if wider.square_radius <= ball.square_radius {
            return found;
        }
        ball = wider;
        core.insert(0, farthest);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    // By geometry. Half the longest chord of this triangle is only 86.6.
    #[test]
    fn the_circle_of_an_equilateral_triangle_passes_through_its_corners() {
        let side = 50.0 * 3f64.sqrt();
        let ball = smallest_ball([&[110.0, -40.0, -40.0, 0.0], &[0.0, side, -side, 5.0]], &mut [0.0; 4]);
        assert_close(ball.radius, 100.0, 1e-12);
        assert_close(ball.centre[0], 10.0, 1e-12);
    }

    // By geometry: the corners of a regular simplex, and a flat ring in five dimensions.
    #[test]
    fn it_holds_in_five_dimensions() {
        let corners: [[f64; 5]; 5] = from_fn(|axis| from_fn(|corner| f64::from(u8::from(axis == corner))));
        assert_close(
            smallest_ball(corners.each_ref().map(|axis| &axis[..]), &mut [0.0; 5]).radius,
            0.8f64.sqrt(),
            1e-12,
        );
        let ring = |wave: fn(f64) -> f64, size: f64| (0..37).map(|step| size * wave(f64::from(step))).collect();
        let axes: [Vec<f64>; 5] =
            [ring(f64::cos, 3.0), ring(f64::cos, 4.0), ring(f64::sin, 5.0), vec![7.0; 37], vec![0.0; 37]];
        assert_close(smallest_ball(axes.each_ref().map(|axis| &axis[..]), &mut [0.0; 37]).radius, 5.0, 1e-9);
    }
}
