//! Follows a load at the notch root, and hands each loop to a tally.

use super::NeuberForm;
use super::loops::{Counted, Detail, Tally};
use crate::fatigue::load::rainflow::{Residue, reaches_gate};
use crate::fatigue::load::{Block, Load, Precision, Record, Stretch, StretchCycles};
use crate::fatigue::strain::{
    LifeCurve, LifeTable, Loop, MeanStressRule, Memory, NotchRule, Response, StrainCurve, TurningPoints, UnknownOrder,
};
use crate::fatigue::{Error, Joint, LocalStress, Result, Stress};
use crate::units::exceeds;
use std::sync::Arc;

/// The work of the roots of one block.
const BLOCK_STEPS: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    AsStated,
    /// Even the loops of a history lie as high as any order could put them.
    Worst,
}

pub(super) struct Path<'a> {
    pub joint: &'a Joint,
    pub load: Load<'a>,
    pub curve: &'a Arc<StrainCurve>,
    pub response: Response,
    pub local: LocalStress,
    /// What the load is multiplied by for the elastic notch stress: kt, or the modulus for a strain.
    pub gain: f64,
    /// The lowest elastic notch stress that the part ever sees.
    pub lowest: f64,
    form: NeuberForm,
}

impl<'a> Path<'a> {
    pub fn new(joint: &'a Joint, load: &Load<'a>, form: NeuberForm) -> Result<Self> {
        let curve = joint.need_strain_curve()?;
        if joint.is_shear() {
            return Err(Error::input("joint", "`strain_life` is for normal stress, and this joint is in torsion"));
        }
        let kt = joint.kt();
        let is_strain = load.spectrum.is_strain();
        if is_strain && kt != 1.0 {
            let message = format!("a load in plain numbers is the local strain, so it needs a `kt` of 1, not {kt}");
            return Err(Error::input("load", message).help(
                "for a gauge at the notch root, leave out `kt` and `notch`; for one away from it, multiply the \
                 strain by the modulus to get the nominal stress",
            ));
        }
        let summary = load.summary()?;
        if !summary.means_known {
            return Err(Error::unknown_mean("`strain_life`"));
        }
        let rule = match form {
            _ if is_strain => NotchRule::KnownStrain,
            NeuberForm::Plain => NotchRule::Neuber,
            NeuberForm::Extended => NotchRule::Extended { limit_ratio: kt.max(1.0) },
        };
        let mut response = Response::new(curve.constants, rule);
        if load.precision != Precision::Exact && load.is_costly()? {
            response = response.tabulated();
        }
        let local = joint.local_stress(load.factors.fatigue)?;
        let gain = if is_strain { curve.constants.modulus.0 } else { kt };
        // An overload in compression leaves tension behind. One in tension earns no credit.
        let overload = joint.overload.filter(|overload| overload.0 < 0.0).map_or(f64::INFINITY, |overload| overload.0);
        let lowest = (gain * summary.lowest).min(kt * overload) + local.residual.0;
        Ok(Self { joint, load: *load, curve, response, local, gain, lowest, form })
    }

    /// For a second assessment, which only has to say whether it fails.
    pub fn roughly(&self) -> Result<Self> {
        Self::new(self.joint, &self.load.roughly(), self.form)
    }

    /// The elastic notch stress under a factored load.
    #[inline]
    pub fn elastic(&self, load: f64) -> f64 {
        self.gain * load + self.local.residual.0
    }

    /// The factored load that gives an elastic notch stress.
    pub fn applied(&self, elastic: f64) -> f64 {
        (elastic - self.local.residual.0) / self.gain
    }

    /// The loops of one pass.
    pub fn tally(&self, rule: MeanStressRule, order: Order, detail: Detail) -> Result<Tally> {
        let bound = UnknownOrder::new(&self.response, self.lowest);
        let curve = LifeCurve::new(self.curve.constants, rule);
        let lives = if self.response.is_tabulated() { LifeTable::tabulated(curve) } else { LifeTable::exact(curve) };
        let mut walk = Walk { path: self, bound, lives, order, tally: Tally::new(self.curve, rule, detail) };
        for Stretch { cycles, weight, part } in self.load.stretches()? {
            match cycles {
                StretchCycles::InOrder { records, residue } => walk.records(&records, residue, weight, part)?,
                StretchCycles::Unordered(load) => {
                    let tail_start = load.tail_start()?;
                    load.visit(&[], &mut |block| walk.block(block.scaled(1.0, weight), tail_start, part))?;
                }
                StretchCycles::Transitions(blocks) => {
                    for block in blocks {
                        walk.block(block.scaled(1.0, weight), f64::INFINITY, part)?;
                    }
                }
            }
        }
        Ok(walk.tally.finished())
    }
}

struct Walk<'a> {
    path: &'a Path<'a>,
    bound: UnknownOrder<'a>,
    lives: LifeTable,
    order: Order,
    tally: Tally,
}

impl Walk<'_> {
    #[inline]
    fn counted(&self, found: Loop, count: f64, part: Option<usize>) -> Counted {
        // Rounding can give a loop of next to no size a range under zero.
        let life = self.lives.life(0.5 * found.range.strain.abs(), found.max(), found.mean());
        Counted { found, life, count, part }
    }

    /// How far a loop's elastic stresses rise when its compressive mean is taken without the partial factors.
    #[inline]
    fn shift(&self, found: &Loop) -> f64 {
        let mean = Stress(found.top.load - 0.5 * found.range.load - self.path.local.residual.0);
        self.path.local.worse_mean(mean).0 - mean.0
    }

    /// Cycles over `tail_start` are rarer than once in the service.
    fn block(&mut self, block: Block, tail_start: f64, part: Option<usize>) -> Result<()> {
        self.path.load.context.control.charge(BLOCK_STEPS)?;
        let mean = block.mean.ok_or_else(|| Error::unknown_mean("`strain_life`"))?;
        let [bottom, top] = [-0.5, 0.5].map(|side| self.path.elastic(mean + side * block.range));
        let factored = self.bound.cycle(bottom, top);
        let shift = self.shift(&factored);
        let found = if shift > 0.0 { self.bound.place(&factored, shift) } else { factored };
        let counted = self.counted(found, block.count, part);
        if block.range <= tail_start {
            self.tally.add(counted);
        } else {
            self.tally.add_rare(counted);
        }
        Ok(())
    }

    /// A loop of a history, as the partial factors and the order leave it.
    #[inline]
    fn placed(&self, followed: Loop) -> Loop {
        let higher = |a: Loop, b: Loop| if b.top.stress > a.top.stress { b } else { a };
        let shift = self.shift(&followed);
        if shift <= 0.0 && self.order == Order::AsStated {
            return followed;
        }
        if self.order == Order::Worst {
            return higher(followed, self.bound.place(&followed, shift));
        }
        // A shift that makes the other extreme the largest would carry the loop above the cyclic curve.
        let shifted = followed.shifted(&self.path.response, shift);
        if self.bound.surely_allows(&shifted, shift) {
            return higher(followed, shifted);
        }
        let highest = self.bound.place(&followed, shift);
        higher(followed, if shifted.top.stress < highest.top.stress { shifted } else { highest })
    }

    fn records(&mut self, records: &[Record], residue: Residue, weight: f64, part: Option<usize>) -> Result<()> {
        let path = self.path;
        let mut open = Vec::new();
        for record in records {
            open.extend(record.open_points()?.iter().map(|point| path.elastic(record.scale() * point)));
        }
        let mut memory = Memory::at_rest(&path.response);
        let mut turns = TurningPoints::after(path.elastic(0.0));
        // Another part of the load may have gone lower first. The range from there belongs to the transitions.
        let own_lowest = open.iter().copied().fold(f64::INFINITY, f64::min);
        let earlier = (path.lowest < 0.0 && exceeds(own_lowest, path.lowest)).then_some(path.lowest);
        if let Some(lowest) = earlier {
            memory.turn(lowest, &mut |_| {});
            turns = TurningPoints::after(lowest);
        }
        if residue == Residue::Repeat {
            // After two passes the largest magnitude has acted, even if it is the last sample, and every later pass
            // closes the same loops. This gives what starting at that magnitude would, without going back in a file.
            for turn in open.iter().chain(&open).filter_map(|&load| turns.push(load)) {
                memory.turn(turn, &mut |_| {});
            }
            if let Some(last) = turns.last() {
                memory.close_up_to(last, &mut |_| {});
            }
        }
        let mut count = |followed: Loop, gate: f64, part: Option<usize>| {
            let is_own =
                earlier.is_none() || followed.top.load - followed.range.load > 0.5 * (own_lowest + path.lowest);
            if is_own && reaches_gate(followed.range.load, gate) {
                let found = self.placed(followed);
                let counted = self.counted(found, weight * found.count(), part);
                self.tally.add(counted);
            }
        };
        let gate_of = |record: &Record| path.gain * record.scale() * record.gate();
        for record in records {
            let scale = record.scale();
            let gate = gate_of(record);
            record.stream(&mut |samples| {
                for turn in samples.iter().filter_map(|sample| turns.push(path.elastic(scale * sample))) {
                    memory.turn(turn, &mut |followed| count(followed, gate, record.part));
                }
            })?;
        }
        let (Some(last), Some(record)) = (turns.last(), records.last()) else { return Ok(()) };
        memory.close_up_to(last, &mut |followed| count(followed, gate_of(record), record.part));
        if residue == Residue::Half {
            let gate = records.iter().map(gate_of).fold(f64::INFINITY, f64::min);
            memory.turn(last, &mut |followed| count(followed, gate, part));
            memory.halves().for_each(|half| count(half, gate, part));
        }
        Ok(())
    }
}
