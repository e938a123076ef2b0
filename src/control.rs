//! Lets long work be stopped and followed, without the worker knowing which front end follows it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// Why work stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Cancelled {
    #[error("the calculation was interrupted")]
    Interrupted,
    #[error("the script has used up its {budget} steps")]
    OutOfSteps { budget: u64 },
}

/// How far a pass over a long input has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub done: u64,
    pub total: u64,
}

#[derive(Debug, Default)]
struct State {
    interrupted: AtomicBool,
    budget: u64,
    spent: AtomicU64,
    done: AtomicU64,
    total: AtomicU64,
}

/// A shared handle: workers report to it and ask it whether to go on; front ends poll it.
#[derive(Clone, Debug)]
pub struct RunControl(Arc<State>);

impl RunControl {
    /// A step stands for about 50 ns of work.
    pub fn new(budget: u64) -> Self {
        Self(Arc::new(State { budget, ..State::default() }))
    }

    pub fn unlimited() -> Self {
        Self::new(u64::MAX)
    }

    /// Counts work against the budget, from any thread.
    pub fn charge(&self, steps: u64) -> Result<(), Cancelled> {
        // The cap keeps the counter from wrapping round.
        let steps = steps.min(1 << 48);
        let spent = self.0.spent.fetch_add(steps, Relaxed).saturating_add(steps);
        if spent > self.0.budget {
            return Err(Cancelled::OutOfSteps { budget: self.0.budget });
        }
        self.check()
    }

    /// For work that costs no steps, on any thread.
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.0.interrupted.load(Relaxed) { Err(Cancelled::Interrupted) } else { Ok(()) }
    }

    /// Safe to call from a signal handler's thread.
    pub fn interrupt(&self) {
        self.0.interrupted.store(true, Relaxed);
    }

    /// Gives the next input a full budget, and forgets an earlier interruption.
    pub fn restart(&self) {
        self.0.interrupted.store(false, Relaxed);
        self.refill();
    }

    /// Gives a full budget; an interruption stands.
    pub fn refill(&self) {
        self.0.spent.store(0, Relaxed);
    }

    /// `None` when the pass has ended.
    pub fn report(&self, progress: Option<Progress>) {
        self.0.done.store(progress.map_or(0, |progress| progress.done), Relaxed);
        self.0.total.store(progress.map_or(0, |progress| progress.total), Relaxed);
    }

    pub fn progress(&self) -> Option<Progress> {
        let total = self.0.total.load(Relaxed);
        (total > 0).then(|| Progress { done: self.0.done.load(Relaxed), total })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_step_is_lost_between_threads() {
        let control = RunControl::new(200_000);
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| (0..50_000).for_each(|_| control.charge(1).unwrap()));
            }
        });
        assert_eq!(control.charge(1), Err(Cancelled::OutOfSteps { budget: 200_000 }));
    }
}
