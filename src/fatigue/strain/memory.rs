//! Material memory: once a loop closes, the path goes on along the branch that the loop interrupted.

use super::{Response, State};
use crate::fatigue::Stress;

/// A golden-section search this long finds a smooth maximum to 1e-10.
const SECTIONS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Closed,
    /// A branch that never closes, which counts as half a cycle.
    Rising,
    Falling,
}

#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub top: State,
    /// From its lower tip to its upper one.
    pub range: State,
    pub shape: Shape,
    /// Where the branch that leads to the top starts; `None` if the top is on the cyclic curve.
    pub start: Option<State>,
    /// The last point that the path had on the cyclic curve.
    pub base: State,
}

impl Loop {
    pub fn max(&self) -> Stress {
        Stress(self.top.stress)
    }

    pub fn mean(&self) -> Stress {
        Stress(self.top.stress - 0.5 * self.range.stress)
    }

    pub fn count(&self) -> f64 {
        if self.shape == Shape::Closed { 1.0 } else { 0.5 }
    }

    /// The same loop if the whole path had been at loads higher by `shift`.
    #[inline]
    pub fn shifted(&self, response: &Response, shift: f64) -> Self {
        let base = response.cyclic(self.base.load + shift);
        let change = base - self.base;
        Self { top: self.top + change, start: self.start.map(|start| start + change), base, ..*self }
    }
}

/// Picks the turning points from a stream of loads. The last load is held back until the next one shows what it is.
pub struct TurningPoints {
    last: f64,
    is_rising: Option<bool>,
}

impl TurningPoints {
    /// `start` itself is never given as a turning point.
    pub fn after(start: f64) -> Self {
        Self { last: start, is_rising: None }
    }

    #[inline]
    pub fn push(&mut self, load: f64) -> Option<f64> {
        if load == self.last {
            return None;
        }
        let is_rising = load > self.last;
        let previous = std::mem::replace(&mut self.last, load);
        (self.is_rising.replace(is_rising) == Some(!is_rising)).then_some(previous)
    }

    /// The last load, if the load has moved at all.
    pub fn last(&self) -> Option<f64> {
        self.is_rising.map(|_| self.last)
    }
}

/// The turning points whose loops are still open. The first is on the cyclic curve, and each other one is on the
/// Masing branch from the one before it.
pub struct Memory<'a> {
    response: &'a Response,
    open: Vec<State>,
}

impl<'a> Memory<'a> {
    pub fn at_rest(response: &'a Response) -> Self {
        Self { response, open: Vec::new() }
    }

    /// The loop between the open points at `index` and after it.
    #[inline]
    fn loop_at(&self, index: usize) -> Loop {
        let is_rising = self.open[index].load < self.open[index + 1].load;
        let [bottom, top] = if is_rising { [index, index + 1] } else { [index + 1, index] };
        Loop {
            top: self.open[top],
            range: self.open[top] - self.open[bottom],
            shape: if is_rising { Shape::Rising } else { Shape::Falling },
            start: top.checked_sub(1).map(|before| self.open[before]),
            base: self.open[0],
        }
    }

    /// Hands on each loop that closes on the way to `load`, which need not be a turning point.
    #[inline]
    pub fn close_up_to(&mut self, load: f64, counted: &mut impl FnMut(Loop)) {
        while let [.., from, to] = self.open[..] {
            let closes = if from.load > to.load { load >= from.load } else { load <= from.load };
            if !closes {
                break;
            }
            counted(Loop { shape: Shape::Closed, ..self.loop_at(self.open.len() - 2) });
            self.open.truncate(self.open.len() - 2);
        }
    }

    /// Goes to the next turning point, and hands on each loop that ends on the way.
    #[inline]
    pub fn turn(&mut self, load: f64, counted: &mut impl FnMut(Loop)) -> State {
        self.close_up_to(load, counted);
        let state = match self.open[..] {
            [] => self.response.cyclic(load),
            [only] if load.abs() > only.load.abs() => {
                let state = self.response.cyclic(load);
                self.open.push(state);
                let half = self.loop_at(0);
                counted(Loop { start: None, base: half.top, ..half });
                self.open.clear();
                state
            }
            [.., last] => self.response.branch(last, load),
        };
        self.open.push(state);
        state
    }

    /// The branches that are left open.
    pub fn halves(&self) -> impl Iterator<Item = Loop> {
        (1..self.open.len()).map(|next| self.loop_at(next - 1))
    }
}

/// The highest that a cycle can lie when the order of loading is unknown: as if, from rest, the lowest load came just
/// before it. Yielding in compression leaves tension behind.
pub struct UnknownOrder<'a> {
    response: &'a Response,
    lowest: f64,
    /// Whether a deeper compression always leaves more tension. It does not once the net section yields.
    deepest_is_worst: bool,
}

impl<'a> UnknownOrder<'a> {
    pub fn new(response: &'a Response, lowest: f64) -> Self {
        let [less, at, more] = [0.95, 1.0, 1.05].map(|factor| response.cyclic(factor * lowest.abs()).stress);
        let bends_over = more - at < at - less;
        let is_elastic = at > 0.9999 * lowest.abs();
        Self { response, lowest, deepest_is_worst: bends_over || is_elastic }
    }

    /// The closed loop between two loads.
    pub fn cycle(&self, bottom: f64, top: f64) -> Loop {
        let range = self.response.branch(State::default(), top - bottom);
        let rest = State::default();
        self.place(
            &Loop { top: State { load: top, ..rest }, range, shape: Shape::Closed, start: None, base: rest },
            0.0,
        )
    }

    /// Puts a loop as high as it can lie, if every load were higher by `shift`.
    #[inline]
    pub fn place(&self, placed: &Loop, shift: f64) -> Loop {
        let top = placed.top.load + shift;
        let bottom = top - placed.range.load;
        let lowest = bottom.min(self.lowest + shift);
        if top >= -lowest {
            let top = self.response.cyclic(top);
            return Loop { top, start: None, base: top, ..*placed };
        }
        let low = if self.deepest_is_worst { lowest } else { self.worst_low(lowest, bottom.min(-top), top) };
        let base = self.response.cyclic(low);
        Loop { top: self.response.branch(base, top), start: Some(base), base, ..*placed }
    }

    /// Whether a loop that has been shifted lies under its bound, where that is plain without a search.
    #[inline]
    pub fn surely_allows(&self, shifted: &Loop, shift: f64) -> bool {
        let top = shifted.top.load;
        let lowest = (top - shifted.range.load).min(self.lowest + shift);
        top < -lowest && shifted.top.stress < self.response.branch(self.response.cyclic(lowest), top).stress
    }

    /// The load between `deepest` and `shallowest` from which the rise to `top` ends at the highest stress.
    fn worst_low(&self, deepest: f64, shallowest: f64, top: f64) -> f64 {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let peak = |low: f64| self.response.branch(self.response.cyclic(low), top).stress;
        if peak(deepest) >= peak(deepest + 1e-3 * (shallowest - deepest)) {
            return deepest;
        }
        // `best` always lies at the golden section of the bracket, nearer to `near` than to `far`.
        let [mut near, mut far] = [deepest, shallowest];
        let mut best = far + GOLDEN * (near - far);
        let mut highest = peak(best);
        for _ in 0..SECTIONS {
            let trial = near + GOLDEN * (far - near);
            let found = peak(trial);
            if found > highest {
                near = best;
                best = trial;
                highest = found;
            } else {
                far = near;
                near = trial;
            }
        }
        if peak(shallowest) > highest { shallowest } else { best }
    }
}
