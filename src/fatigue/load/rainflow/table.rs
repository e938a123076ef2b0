//! Counting that remembers where in the history each cycle lies.

use super::stack::Point;
use super::{Residue, Stack, reaches_gate};
use crate::fatigue::load::Block;

#[derive(Clone, Copy, Debug)]
pub struct CountedCycle {
    pub block: Block,
    /// The samples of its two turning points, from 0; of a plateau, the first.
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy)]
struct Placed {
    index: usize,
    level: f64,
}

impl Point for Placed {
    fn level(self) -> f64 {
        self.level
    }
}

/// The closed cycles in the order in which they close, then the residue.
pub fn count_with_places(samples: &[f64], residue: Residue, gate: f64) -> Vec<CountedCycle> {
    let mut cycles = Vec::new();
    let mut counted = |from: Placed, to: Placed, count: f64| {
        let block = Block::between(from.level, to.level, count);
        if reaches_gate(block.range, gate) {
            cycles.push(CountedCycle { block, start: from.index, end: to.index });
        }
    };
    let mut stack = Stack::new();
    for (index, &level) in samples.iter().enumerate() {
        stack.push(Placed { index, level }, &mut |from, to| counted(from, to, 1.0));
    }
    stack.finish(residue, counted);
    cycles
}
