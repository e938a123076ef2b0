//! The search for the worst plane: among those that contain one direction, and among all.

use super::rater::Score;
use crate::fatigue::Result;
use crate::fatigue::tensor::Direction;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// The worst plane is found to this share of its damage.
const TOLERANCE: f64 = 1e-3;
const FIRST_ANGLES: usize = 12;
/// In radians. Where damage jumps, as at a fatigue limit, no gap is split beyond this.
const NARROWEST: f64 = 2e-4;
const MOST_ANGLES: usize = 400;
const MOST_CLIMBS: usize = 5;

/// How damage goes with stress, which says how much a plane between two others can exceed them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Steepness {
    /// Utilisation goes at most as stress to this power.
    pub slope: f64,
    /// 1 where only ranges matter, and more where a mean stress rule makes the peaks sharper.
    pub sharpness: f64,
}

/// A score as two measures that are each in proportion to stress.
#[derive(Clone, Copy, Debug)]
struct Trial<Place> {
    place: Place,
    score: Score,
    level: f64,
}

impl Steepness {
    fn trial<Place>(self, place: Place, score: Score) -> Trial<Place> {
        Trial { place, score, level: score.utilisation.powf(1.0 / self.slope) }
    }

    fn margin(self) -> f64 {
        1.0 + TOLERANCE / self.slope
    }
}

/// The highest that a function can rise between two values, and at what share of the way, if it bends down by at most
/// `curvature`.
fn ceiling([from, to]: [f64; 2], width: f64, curvature: f64) -> (f64, f64) {
    let sag = 0.5 * curvature * width * width;
    let share = if sag > 0.0 { (0.5 + 0.5 * (to - from) / sag).clamp(0.0, 1.0) } else { 0.5 };
    (from + (to - from) * share + sag * share * (1.0 - share), share)
}

/// Signals of the form a + b cos 2θ + c sin 2θ, for θ from 0 to π.
///
/// The m-th root of damage is a norm of the signal, so its second derivative in θ is never under −4 times its
/// maximum. Gaps are split until none could hide a plane that is worse than the worst one found.
pub(super) struct Fan {
    /// By angle. The last repeats the first, at π.
    trials: Vec<Trial<f64>>,
    steepness: Steepness,
}

impl Fan {
    pub fn coarse(steepness: Steepness, mut score: impl FnMut(f64) -> Result<Score>) -> Result<Self> {
        let mut trials = Vec::with_capacity(4 * FIRST_ANGLES);
        for step in 0..FIRST_ANGLES {
            let angle = PI * step as f64 / FIRST_ANGLES as f64;
            trials.push(steepness.trial(angle, score(angle)?));
        }
        trials.push(Trial { place: PI, ..trials[0] });
        Ok(Self { trials, steepness })
    }

    fn worst_index(&self) -> usize {
        let worse = |worst: usize, next: usize| {
            if self.trials[next].score > self.trials[worst].score { next } else { worst }
        };
        (0..self.trials.len() - 1).fold(0, worse)
    }

    pub fn worst(&self) -> (f64, Score) {
        let Trial { place, score, .. } = self.trials[self.worst_index()];
        (place, score)
    }

    /// Looks only for planes that are worse than `known` too.
    pub fn refine(&mut self, known: Score, mut score: impl FnMut(f64) -> Result<Score>) -> Result<()> {
        let known = self.steepness.trial(0.0, known);
        while self.trials.len() < MOST_ANGLES
            && let Some((gap, share)) = self.most_promising(&known)
        {
            let [from, to] = [self.trials[gap].place, self.trials[gap + 1].place];
            let angle = from + (to - from) * share.clamp(0.25, 0.75);
            self.trials.insert(gap + 1, self.steepness.trial(angle, score(angle)?));
        }
        if self.worst().1 >= known.score
            && let Some(angle) = self.vertex()
        {
            let at = self.trials.partition_point(|trial| trial.place < angle).clamp(1, self.trials.len() - 1);
            self.trials.insert(at, self.steepness.trial(angle, score(angle)?));
        }
        Ok(())
    }

    fn most_promising(&self, known: &Trial<f64>) -> Option<(usize, f64)> {
        let mut level = known.level;
        let mut reach = known.score.reach;
        for trial in &self.trials {
            level = level.max(trial.level);
            reach = reach.max(trial.score.reach);
        }
        if level.is_infinite() || reach == 0.0 {
            return None;
        }
        let curvature = 4.0 * self.steepness.sharpness;
        let margin = self.steepness.margin();
        // Where no plane does damage, the angle only says which range is the largest, and need not be as exact.
        let reach_to_beat = if level > 0.0 { 1.0 } else { (reach * (1.0 + TOLERANCE)).min(1.0) };
        let mut found = None;
        let mut most = 1.0;
        for (gap, pair) in self.trials.windows(2).enumerate() {
            let width = pair[1].place - pair[0].place;
            let (promise, share) = match [pair[0].level, pair[1].level] {
                _ if width < NARROWEST => continue,
                [0.0, 0.0] => {
                    let (top, share) = ceiling([pair[0].score.reach, pair[1].score.reach], width, curvature * reach);
                    (top / reach_to_beat, share)
                }
                ends => {
                    // Damage may rise right up to the angle at which the signal falls under the fatigue limit.
                    let ends = if ends.contains(&0.0) { [(ends[0] + ends[1]) * (1.0 + 2.0 * width); 2] } else { ends };
                    let (top, share) = ceiling(ends, width, curvature * level);
                    (top / (level * margin), share)
                }
            };
            if promise > most {
                most = promise;
                found = Some((gap, share));
            }
        }
        found
    }

    /// The top of the parabola through the worst plane and its neighbours.
    fn vertex(&self) -> Option<f64> {
        let index = self.worst_index();
        let (middle, after) = (self.trials[index], self.trials[index + 1]);
        let before = self.trials[index.checked_sub(1).unwrap_or(self.trials.len() - 2)];
        let height = |trial: Trial<f64>| if middle.level > 0.0 { trial.level } else { trial.score.reach };
        let [left, right] = [(middle.place - before.place).rem_euclid(PI), after.place - middle.place];
        let [rise, fall] = [height(middle) - height(before), height(middle) - height(after)];
        let shift = 0.5 * (rise * right * right - fall * left * left) / (rise * right + fall * left);
        (shift.is_finite() && shift.abs() > 1e-7).then(|| (middle.place + shift.clamp(-left, right)).rem_euclid(PI))
    }
}

/// Directions about 18° apart over a half sphere, the three axes among them. A mirror in any axis leaves the set as it
/// is, since the axes of a frame have no sign.
static DIRECTIONS: LazyLock<Vec<Direction>> = LazyLock::new(|| {
    let mut directions = vec![Direction::z()];
    for (ring, (count, of_circle)) in [(8, 2.0), (12, 2.0), (16, 2.0), (20, 2.0), (10, 1.0)].into_iter().enumerate() {
        let (radius, height) = (PI / 10.0 * (ring + 1) as f64).sin_cos();
        directions.extend((0..count).map(|step| {
            let (sin, cos) = (of_circle * PI * f64::from(step) / f64::from(count)).sin_cos();
            Direction::new(radius * cos, radius * sin, height)
        }));
    }
    directions
});

/// The worst of all planes, by its normal, where that is worse than `known` or near it.
pub(super) fn worst_of_all(
    steepness: Steepness,
    known: Score,
    mut score: impl FnMut(&Direction) -> Result<Score>,
) -> Result<(Direction, Score)> {
    let mut trial = |normal: Direction| Ok(steepness.trial(normal, score(&normal)?));
    let mut coarse = DIRECTIONS.iter().map(|normal| trial(*normal)).collect::<Result<Vec<_>>>()?;
    coarse.sort_by(|a, b| b.score.partial_cmp(&a.score).unwrap_or(std::cmp::Ordering::Equal));
    let known = steepness.trial(Direction::z(), known);
    let mut worst = coarse[0];
    // No plane is over 13° from a coarse one, which can cost it a tenth of its stress.
    let gain = 1.0 + 0.11 * steepness.sharpness;
    let mut starts: Vec<Direction> = Vec::new();
    for start in coarse {
        let rival = if known.score > worst.score { known } else { worst };
        let could_win = if start.level > 0.0 {
            start.level * gain > rival.level
        } else {
            start.score.reach * gain > rival.score.reach.min(1.0)
        };
        let is_near = |other: &Direction| other.dot(&start.place).abs() > 0.87;
        if could_win && starts.len() < MOST_CLIMBS && !starts.iter().any(is_near) {
            starts.push(start.place);
            let top = climb(start, &mut trial)?;
            if top.score > worst.score {
                worst = top;
            }
        }
    }
    Ok((worst.place, worst.score))
}

/// Two directions at right angles to `normal` and to each other.
pub(super) fn tangents(normal: &Direction) -> [Direction; 2] {
    let other = if normal.z.abs() < 0.9 { Direction::z() } else { Direction::x() };
    let first = normal.cross(&other).normalize();
    [first, normal.cross(&first)]
}

/// Newton's method on a stencil that shrinks. It falls back on the best point of the stencil at a kink.
fn climb(
    mut top: Trial<Direction>,
    trial: &mut impl FnMut(Direction) -> Result<Trial<Direction>>,
) -> Result<Trial<Direction>> {
    let mut step = 0.12;
    for _ in 0..24 {
        let centre = top;
        let [u, v] = tangents(&centre.place);
        let height = |trial: &Trial<Direction>| if centre.level > 0.0 { trial.level } else { trial.score.reach };
        let mut rise_at = |x: f64, y: f64| -> Result<f64> {
            let found = trial((centre.place + (u * x + v * y) * step).normalize())?;
            if found.score > top.score {
                top = found;
            }
            Ok(height(&found) - height(&centre))
        };
        let [east, west, north, south] =
            [rise_at(1.0, 0.0)?, rise_at(-1.0, 0.0)?, rise_at(0.0, 1.0)?, rise_at(0.0, -1.0)?];
        let [gx, gy, xx, yy] = [0.5 * (east - west), 0.5 * (north - south), east + west, north + south];
        let [sx, sy] = [0.7f64.copysign(gx), 0.7f64.copysign(gy)];
        let xy = (rise_at(sx, sy)? - gx * sx - gy * sy - 0.5 * (xx * sx * sx + yy * sy * sy)) / (sx * sy);
        // Along a level ridge the curvature is zero, so a little is added in every direction.
        let flattest = 0.5 * (xx + yy) + (0.5 * (xx - yy)).hypot(xy);
        let damping = (flattest + 0.3 * gx.hypot(gy)).max(0.0);
        let [xx, yy] = [xx - damping, yy - damping];
        let determinant = xx * yy - xy * xy;
        let [x, y] = [(xy * gy - yy * gx) / determinant, (xy * gx - xx * gy) / determinant];
        if x.is_finite() && y.is_finite() {
            rise_at(x, y)?;
        }
        let has_gained = height(&top) > height(&centre) * (1.0 + 2e-5) || (centre.level == 0.0 && top.level > 0.0);
        if !has_gained || (top.place - centre.place).norm() < 0.9 * step {
            step /= 4.0;
        }
        if top.level.is_infinite() || step < if has_gained { 0.001 } else { 0.005 } {
            break;
        }
    }
    Ok(top)
}
