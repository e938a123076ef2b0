//! One pass of a load as a sequence of cycles, for a crack that remembers its overloads.

use crate::fatigue::load::rainflow::{Residue, Stack, reaches_gate};
use crate::fatigue::load::{Block, Load, LoadSource, Parts, Record, Spectrum, Stretch, StretchCycles, Weights};
use crate::fatigue::{Error, Result};
use crate::units::nearly_equal;

/// What follows a sequence. Stresses are in MPa, with the partial factors.
pub(super) trait Follower {
    /// The stress has reached this level.
    fn reach(&mut self, stress: f64);
    /// Equal cycles that come next.
    fn cycles(&mut self, block: Block);
    /// A rainflow cycle closes. Its peak has been reached before, perhaps long before.
    fn closed(&mut self, cycle: Block);
    /// Equal cycles whose place in the sequence is unknown.
    fn unplaced(&mut self, block: Block);
    /// Whether nothing that comes later matters.
    fn has_stopped(&self) -> bool;
}

pub(super) struct Sequence<'a> {
    stretches: Vec<Stretch<'a>>,
}

fn no_order(what: &str, help: &str) -> Error {
    Error::input("load", format!("retardation depends on the order of the cycles, and {what}")).help(help)
}

impl<'a> Sequence<'a> {
    /// An error if the load has no order.
    pub fn of(load: &Load<'a>) -> Result<Self> {
        let is_weighted = |_: &Spectrum, parts: &Parts| {
            let has_weight = parts.parts.iter().any(|part| part.weight > 0.0 && !nearly_equal(part.weight, 1.0));
            (has_weight || parts.weights == Weights::FromShares).then_some(())
        };
        if load.spectrum.find_in_parts(load.context, &is_weighted)?.is_some() {
            return Err(no_order(
                "`weights` or `shares` give the parts no order",
                "list each part as often as it acts, in its order, or leave out `retardation`",
            ));
        }
        if load.leaves()?.iter().any(|leaf| matches!(leaf.spectrum.source, LoadSource::Random(_))) {
            return Err(no_order(
                "a Weibull or PSD load has no order",
                "give the load as blocks or as a history, or leave out `retardation`",
            ));
        }
        Ok(Self { stretches: load.stretches()? })
    }

    pub fn follow(&self, follower: &mut impl Follower) -> Result<()> {
        for stretch in &self.stretches {
            match &stretch.cycles {
                StretchCycles::InOrder { records, residue } => follow_records(records, *residue, follower)?,
                StretchCycles::Unordered(blocks) => blocks.visit(&[], &mut |block| {
                    follower.cycles(block);
                    Ok(())
                })?,
                StretchCycles::Transitions(blocks) => blocks.iter().for_each(|block| follower.unplaced(*block)),
            }
        }
        Ok(())
    }
}

/// A rainflow cycle acts when it closes, and a peak leaves its zone as soon as it is reached. A cycle closes before
/// any higher peak, so only earlier peaks can retard it.
fn follow_records(records: &[Record], residue: Residue, follower: &mut impl Follower) -> Result<()> {
    let mut stack = Stack::new();
    if residue == Residue::Repeat {
        // Two passes leave the turning points open that every later pass starts from.
        for record in records.iter().chain(records) {
            record.open_points()?.iter().for_each(|point| stack.push(record.scale() * point, &mut |_, _| {}));
        }
    }
    let gate_of = |record: &Record| record.scale() * record.gate();
    for record in records {
        let scale = record.scale();
        let gate = gate_of(record);
        if follower.has_stopped() {
            return Ok(());
        }
        record.stream(&mut |samples| {
            for stress in samples.iter().map(|sample| scale * sample) {
                stack.push(stress, &mut |from: f64, to: f64| {
                    if reaches_gate((from - to).abs(), gate) {
                        follower.closed(Block::between(from, to, 1.0));
                    }
                });
                follower.reach(stress);
            }
        })?;
    }
    if residue == Residue::Half {
        let gate = records.iter().map(gate_of).fold(f64::INFINITY, f64::min);
        stack.finish(residue, |from, to, count| {
            if reaches_gate((from - to).abs(), gate) {
                follower.unplaced(Block::between(from, to, count));
            }
        });
    }
    Ok(())
}
