//! The four-point rule, and what to do with the points that it leaves.

/// How the half cycles that never close are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Residue {
    /// As half cycles (ASTM E1049).
    Half,
    /// The history runs end to start again and again, so that all of them close.
    Repeat,
}

pub trait Point: Copy {
    fn level(self) -> f64;
}

impl Point for f64 {
    #[inline(always)]
    fn level(self) -> f64 {
        self
    }
}

/// The turning points that have not closed yet. Pushing the stacks of consecutive parts onto one
/// stack closes the same cycles as counting the whole.
#[derive(Clone, Debug, Default)]
pub struct Stack<P>(Vec<P>);

impl<P: Point> Stack<P> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn points(&self) -> &[P] {
        &self.0
    }

    /// Takes any sample, turning point or not. Levels are compared, never their rounded differences.
    #[inline(always)]
    pub fn push(&mut self, point: P, closed: &mut impl FnMut(P, P)) {
        let level = point.level();
        match self.0[..] {
            [.., last] if last.level() == level => return,
            [.., before, last] if (last.level() > before.level()) == (level > last.level()) => {
                self.0.pop();
            }
            _ => {}
        }
        while let [.., outer, from, to] = self.0[..] {
            let (outer, start, end) = (outer.level(), from.level(), to.level());
            let closes = if start > end { outer <= end && level >= start } else { outer >= end && level <= start };
            if !closes {
                break;
            }
            closed(from, to);
            self.0.truncate(self.0.len() - 2);
        }
        self.0.push(point);
    }

    /// Calls `counted` with the two ends and the count of each cycle of the residue.
    pub fn finish(&self, rule: Residue, mut counted: impl FnMut(P, P, f64)) {
        let points = &self.0;
        match rule {
            Residue::Half => points.windows(2).for_each(|pair| counted(pair[0], pair[1], 0.5)),
            Residue::Repeat => {
                let highest = (0..points.len()).max_by(|&a, &b| points[a].level().total_cmp(&points[b].level()));
                let Some(highest) = highest else { return };
                let mut lap = Self::new();
                for &point in points[highest..].iter().chain(&points[..=highest]) {
                    lap.push(point, &mut |from, to| counted(from, to, 1.0));
                }
                if let [top, bottom, _] = lap.0[..] {
                    counted(top, bottom, 1.0);
                }
            }
        }
    }
}
