//! Integrates a crack's growth over its size, with error control, so that the cost does not depend on the life.
//!
//! The variable is τ = ln(depth) + ln(half length), which keeps rising when one point stops.

use super::{Crack, Points};
use crate::fatigue::numeric::{Bracket, Sample};
use crate::fatigue::{Error, Length, Result};
use nalgebra::Vector3;

/// The error allowed in one step; a life comes out to about ten times this.
pub const DEFAULT_TOLERANCE: f64 = 1e-6;
/// Short enough not to step over a narrow zone of arrest.
const LONGEST_STEP: f64 = 0.1;
const SHORTEST_STEP: f64 = 1e-7;
/// A point that slides along its threshold starts and stops at every step. Past this many trials the
/// shortest step is raised, which averages that out.
const TRIALS_BEFORE_SLIDING: usize = 600;
const SLIDING_STEP: f64 = 1e-3;
/// A crack this long, in metres, has left any real structure.
const ENDLESS: f64 = 1e3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShapeRule {
    Free,
    /// Free, but with the half length at least the depth.
    NoDeeperThanRound,
    Fixed,
}

impl ShapeRule {
    pub const DEFAULT: Self = Self::Free;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Size,
    Fracture,
    /// It leaves the failure assessment diagram.
    Diagram,
    BreakThrough,
    /// It spans the width of the plate.
    Width,
    Arrest,
}

/// Where the growth of a crack ends.
#[derive(Clone, Copy)]
pub struct Ends<'a> {
    /// How far a crack is from each end: negative before it, positive past it.
    pub margins: &'a dyn Fn(Crack) -> Result<Vec<(End, f64)>>,
}

impl Ends<'_> {
    /// An error for a crack that has grown without end.
    pub fn check_finite(crack: Crack) -> Result<()> {
        if crack.a.0.max(crack.c.0) > ENDLESS {
            return Err(Error::input("method", "the crack grows past 1 km without reaching an end")
                .help("give `crack_growth` an `until`, and the joint its `thickness` and `width`"));
        }
        Ok(())
    }

    pub fn passed_by(self, crack: Crack) -> Result<Option<End>> {
        Ok((self.margins)(crack)?.into_iter().find(|(_, margin)| *margin >= 0.0).map(|(end, _)| end))
    }
}

pub struct Growth<'a> {
    pub start: Crack,
    pub shape: ShapeRule,
    pub tolerance: f64,
    /// Metres in one pass of the load, at each point; infinite where the law itself ends in fracture.
    pub rates: &'a dyn Fn(Crack) -> Result<Points<f64>>,
    pub ends: Ends<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct PathPoint {
    pub repeats: f64,
    pub crack: Crack,
}

pub struct Grown {
    pub end: End,
    pub path: Vec<PathPoint>,
}

impl Grown {
    pub fn last(&self) -> PathPoint {
        self.path[self.path.len() - 1]
    }

    /// The crack after so many passes of the load, or at its end if that comes first. Between two points of the path
    /// it errs on the large side, as growth speeds up.
    pub fn crack_after(&self, repeats: f64) -> Crack {
        let next = self.path.partition_point(|point| point.repeats <= repeats);
        let before = self.path[next.saturating_sub(1)];
        let Some(after) = self.path.get(next).filter(|after| after.repeats > before.repeats) else {
            return before.crack;
        };
        let share = (repeats - before.repeats) / (after.repeats - before.repeats);
        let between = |from: Length, to: Length| Length(from.0 + share * (to.0 - from.0));
        Crack { a: between(before.crack.a, after.crack.a), c: between(before.crack.c, after.crack.c), ..before.crack }
    }

    pub fn life_repeats(&self) -> f64 {
        if self.end == End::Arrest { f64::INFINITY } else { self.last().repeats }
    }
}

/// The logs of how far depth and half length have grown, and the passes taken.
type State = Vector3<f64>;

/// What was asked for, or the end that stands in its way.
type OrEnd<T> = std::result::Result<T, End>;

struct RkStep {
    from: State,
    to: State,
    slopes: [State; 2],
    length: f64,
    error: f64,
}

impl RkStep {
    /// Cubic Hermite interpolation, `share` of the way along.
    fn at(&self, share: f64) -> State {
        let chord = self.to - self.from;
        let bend =
            (1.0 - share) * (self.length * self.slopes[0] - chord) - share * (self.length * self.slopes[1] - chord);
        self.from + share * chord + share * (1.0 - share) * bend
    }
}

impl Growth<'_> {
    pub fn run(&self) -> Result<Grown> {
        let mut state = State::zeros();
        let mut path = vec![self.point(state)];
        if let Some(end) = self.ends.passed_by(self.start)? {
            return Ok(Grown { end, path });
        }
        let mut slope = match self.slope(state)? {
            Ok(slope) => slope,
            Err(end) => return Ok(Grown { end, path }),
        };
        let (mut length, mut trial) = (LONGEST_STEP / 10.0, 0);
        loop {
            trial += 1;
            let shortest = if trial < TRIALS_BEFORE_SLIDING {
                SHORTEST_STEP
            } else {
                SLIDING_STEP * (self.tolerance / DEFAULT_TOLERANCE).sqrt()
            };
            length = length.clamp(shortest.min(LONGEST_STEP), LONGEST_STEP);
            let step = match self.step(state, slope, length) {
                Ok(Ok(step)) => step,
                Ok(Err(end)) if length <= shortest => return Ok(Grown { end, path }),
                // A script's own function may have no value just past the end, where a shorter step does not go.
                Err(error) if length <= shortest || !error.depends_on_load() => return Err(error),
                _ => {
                    length /= 4.0;
                    continue;
                }
            };
            if step.error <= self.tolerance || length <= shortest {
                if let Some((end, share)) = self.first_end(&step)? {
                    path.push(self.point(step.at(share)));
                    return Ok(Grown { end, path });
                }
                (state, slope) = (step.to, step.slopes[1]);
                path.push(self.point(state));
                Ends::check_finite(self.crack(state))?;
            }
            length *= (0.9 * (self.tolerance / step.error).cbrt()).clamp(0.2, 4.0);
        }
    }

    fn point(&self, state: State) -> PathPoint {
        PathPoint { repeats: state.z, crack: self.crack(state) }
    }

    fn crack(&self, state: State) -> Crack {
        let size = Length(self.start.size().0 * state.x.exp());
        if self.shape == ShapeRule::Fixed || !self.start.has_two_points() {
            return self.start.resized(size);
        }
        let least = if self.shape == ShapeRule::NoDeeperThanRound { size.0 } else { 0.0 };
        Crack { a: size, c: Length((self.start.c.0 * state.y.exp()).max(least)), ..self.start }
    }

    /// The state's rate of change with τ.
    fn slope(&self, state: State) -> Result<OrEnd<State>> {
        let crack = self.crack(state);
        let rates = match (self.rates)(crack) {
            Ok(rates) => rates,
            Err(error) if !error.depends_on_load() => return Err(error),
            // A trial may overshoot the toughness, where a law such as Forman's has no value.
            Err(error) => return self.ends.passed_by(crack)?.map(Err).ok_or(error),
        };
        let (depth, half_length) = (crack.a.0, crack.c.0);
        let (mut deeper, mut longer) = (rates.deep / depth, rates.surface / half_length);
        if self.shape == ShapeRule::Fixed || !crack.has_two_points() {
            deeper = deeper.max(longer);
            longer = deeper;
        } else if self.shape == ShapeRule::NoDeeperThanRound && !crate::units::exceeds(half_length, depth) {
            longer = longer.max(deeper);
        }
        let speed = deeper + longer;
        if !speed.is_finite() {
            return Ok(Err(End::Fracture));
        }
        Ok(if speed > 1e-200 { Ok(State::new(deeper, longer, 1.0) / speed) } else { Err(End::Arrest) })
    }

    /// One Bogacki-Shampine step.
    fn step(&self, from: State, first: State, length: f64) -> Result<OrEnd<RkStep>> {
        const STAGES: [[f64; 3]; 3] = [[0.5, 0.0, 0.0], [0.0, 0.75, 0.0], [2.0 / 9.0, 3.0 / 9.0, 4.0 / 9.0]];
        let (mut slopes, mut to) = ([first; 4], from);
        for (stage, [a, b, c]) in STAGES.into_iter().enumerate() {
            to = from + length * (a * slopes[0] + b * slopes[1] + c * slopes[2]);
            match self.slope(to)? {
                Ok(slope) => slopes[stage + 1] = slope,
                Err(end) => return Ok(Err(end)),
            }
        }
        let [_, second, third, last] = slopes;
        let error = (length * (-5.0 * first + 6.0 * second + 8.0 * third - 9.0 * last) / 72.0).abs();
        Ok(Ok(RkStep { from, to, slopes: [first, last], length, error: error.x.max(error.z / to.z) }))
    }

    /// The first end that the step crosses, and how far along.
    fn first_end(&self, step: &RkStep) -> Result<Option<(End, f64)>> {
        let nearest = |share: f64| -> Result<_> {
            Ok((self.ends.margins)(self.crack(step.at(share)))?.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)))
        };
        let mut margin = |share: f64| -> Result<f64> { Ok(nearest(share)?.map_or(-1.0, |(_, margin)| margin)) };
        let above = Sample { x: 1.0, y: margin(1.0)? };
        if above.y <= 0.0 {
            return Ok(None);
        }
        let bracket = Bracket { below: Sample { x: 0.0, y: margin(0.0)? }, above }.narrow(1e-12, &mut margin)?;
        Ok(nearest(bracket.above.x)?.map(|(end, _)| (end, bracket.below.x)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::crack::Shape;
    use crate::fatigue::numeric::assert_close;

    fn grow(rate: impl Fn(f64) -> f64) -> Grown {
        let rates = |crack: Crack| Ok(Points::both(rate(crack.size().0)));
        let margins = |crack: Crack| Ok(vec![(End::Size, crack.size().0 - 0.1)]);
        Growth {
            start: Crack::of_size(Shape::Edge, Length(1e-3)),
            shape: ShapeRule::Free,
            tolerance: DEFAULT_TOLERANCE,
            rates: &rates,
            ends: Ends { margins: &margins },
        }
        .run()
        .unwrap()
    }

    // ∫ da / (C a^1.5) = 2 (a0^−½ − a1^−½) / C.
    #[test]
    fn a_power_law_gives_its_closed_form_in_the_same_steps_for_any_life() {
        let [short, long] = [1e-3, 1e-9].map(|constant| grow(|a| constant * a.powf(1.5)));
        assert_close(short.life_repeats(), 2e3 * (1e3f64.sqrt() - 10f64.sqrt()), 1e-5);
        assert_close(long.life_repeats(), 1e6 * short.life_repeats(), 1e-9);
        assert_eq!(short.path.len(), long.path.len());
    }

    #[test]
    fn a_crack_stops_where_its_rate_does() {
        let grown = grow(|a| (0.02 - a).max(0.0));
        assert_eq!(grown.end, End::Arrest);
        assert_close(grown.last().crack.size().0, 0.02, 1e-3);
    }
}
