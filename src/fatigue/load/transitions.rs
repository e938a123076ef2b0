//! The cycles that run from one part of a load to another.

use super::rainflow::Residue;
use super::{
    Block, Counts, History, Load, LoadSource, Part, Parts, Samples, Spectrum, Transitions, Turns, WeightedLoad, Weights,
};
use crate::fatigue::{Context, Result};
use crate::units::{exceeds, nearly_equal};
use std::sync::Arc;

/// The stresses that the cycles of known mean reach in one pass.
#[derive(Clone, Copy)]
struct Extent {
    lowest: f64,
    highest: f64,
    /// The largest range, and how often it occurs.
    widest: Block,
}

impl Extent {
    fn of(block: Block) -> Option<Self> {
        let mean = block.mean?;
        (block.count > 0.0).then(|| Self {
            lowest: mean - block.range / 2.0,
            highest: mean + block.range / 2.0,
            widest: block,
        })
    }

    fn joined(self, other: Self) -> Self {
        let widest = if nearly_equal(self.widest.range, other.widest.range) {
            Block { count: self.widest.count + other.widest.count, ..self.widest }
        } else if self.widest.range > other.widest.range {
            self.widest
        } else {
            other.widest
        };
        Self { lowest: self.lowest.min(other.lowest), highest: self.highest.max(other.highest), widest }
    }

    /// How often one cycle runs all the way from the lowest stress to the highest.
    fn spanning_count(self) -> f64 {
        if exceeds(self.highest - self.lowest, self.widest.range) { 0.0 } else { self.widest.count }
    }
}

/// Stresses that a load reaches in some share of its passes.
#[derive(Clone, Copy)]
struct Level {
    /// How often in a pass.
    turns: f64,
    extent: Extent,
}

/// The levels of a load of parts, and the cycles that are added across them.
struct AcrossParts {
    levels: Vec<Level>,
    added: Vec<Block>,
}

impl Load<'_> {
    /// The cycles that are added for going from part to part, the most frequent first.
    pub fn transitions(&self) -> Result<Vec<Block>> {
        match &self.spectrum.source {
            LoadSource::Parts(parts) if parts.adds_transitions() => Ok(self.across(parts)?.added),
            _ => Ok(Vec::new()),
        }
    }

    /// Each weight gets a cycle across the parts that act at least that often, so that a rare part never removes the
    /// transition between frequent ones.
    fn across(&self, parts: &Parts) -> Result<AcrossParts> {
        // A part that has a share of the time has it in every pass, however long its own record is.
        let least_turns = if parts.weights == Weights::FromShares { 1.0 } else { 0.0 };
        let mut levels = Vec::new();
        let mut weights = Vec::new();
        for part in self.parts() {
            let WeightedLoad { load, weight, .. } = part?;
            let own = load.levels()?;
            weights.extend(own.first().map(|_| weight));
            levels.extend(own.into_iter().map(|Level { turns, extent }| Level {
                turns: weight.max(least_turns) * turns,
                extent: Extent { widest: extent.widest.scaled(1.0, weight), ..extent },
            }));
        }
        // The most frequent part can take a turn only as often as the next one does.
        weights.sort_by(|a, b| b.total_cmp(a));
        let is_busy = parts.has_assumed_turns() && self.turns == Turns::EachTimeAPartActs;
        let most_turns = if is_busy { weights.get(1).map_or(1.0, |second| second.max(1.0)) } else { 1.0 };
        levels.iter_mut().for_each(|level| level.turns = level.turns.min(most_turns));
        levels.sort_by(|a, b| b.turns.total_cmp(&a.turns));

        let mut added = Vec::new();
        let mut reached: Option<Extent> = None;
        for (index, &Level { turns, extent }) in levels.iter().enumerate() {
            let extent = reached.map_or(extent, |reached| reached.joined(extent));
            reached = Some(extent);
            let next_turns = levels.get(index + 1).map_or(0.0, |next| next.turns);
            // A part that spans the others, but too seldom, stands in for only its share of the transitions.
            let is_spanned = !exceeds(turns, extent.spanning_count());
            if turns > next_turns && extent.highest > extent.lowest && !is_spanned {
                let count = (turns - next_turns) * (1.0 - extent.spanning_count() / turns);
                added.push(Block::between(extent.lowest, extent.highest, count));
            }
        }
        Ok(AcrossParts { levels, added })
    }

    /// Empty if no mean is known. They do not depend on the service, so a longer one never removes a transition.
    fn levels(&self) -> Result<Vec<Level>> {
        self.context.control.charge(4)?;
        let extent = match &self.spectrum.source {
            LoadSource::Blocks { blocks, .. } => {
                self.context.control.charge(blocks.len() as u64 / 8)?;
                blocks.iter().filter_map(|block| Extent::of(block.scaled(self.scale, 1.0))).reduce(Extent::joined)
            }
            LoadSource::History(_) | LoadSource::Random(_) => {
                let summary = Load { repeats: 1.0, leaves_residue_open: false, ..*self }.unsettled_summary()?;
                let is_known = summary.means_known && summary.lowest <= summary.highest;
                is_known.then(|| Extent::of(Block::between(summary.lowest, summary.highest, 1.0))).flatten()
            }
            LoadSource::Parts(parts) => return self.levels_of_parts(parts),
        };
        Ok(extent.map(|extent| Level { turns: 1.0, extent }).into_iter().collect())
    }

    /// A rare part stays as rare when its load is a part of another.
    fn levels_of_parts(&self, parts: &Parts) -> Result<Vec<Level>> {
        let AcrossParts { levels, added } = self.across(parts)?;
        let mut merged: Vec<Level> = Vec::new();
        for Level { turns, extent } in levels {
            match merged.last_mut() {
                Some(last) if last.turns == turns.min(1.0) => last.extent = last.extent.joined(extent),
                _ => merged.push(Level { turns: turns.min(1.0), extent }),
            }
        }
        if !parts.adds_transitions() {
            return Ok(merged);
        }
        // Each transition belongs to the first level that, with those before it, reaches as far as it does.
        let mut added = added.into_iter().filter_map(Extent::of).peekable();
        let mut reached: Option<Extent> = None;
        for level in &mut merged {
            let whole = reached.map_or(level.extent, |reached| reached.joined(level.extent));
            reached = Some(whole);
            while let Some(transition) = added.next_if(|next| !exceeds(next.widest.range, whole.highest - whole.lowest))
            {
                level.extent = level.extent.joined(transition);
            }
        }
        Ok(merged)
    }

    fn extent(&self) -> Result<Option<Extent>> {
        Ok(self.levels()?.into_iter().map(|level| level.extent).reduce(Extent::joined))
    }
}

impl Parts {
    fn adds_transitions(&self) -> bool {
        self.transitions != Transitions::None && self.parts.iter().filter(|part| part.weight > 0.0).count() > 1
    }

    /// Records are joined in their order already, and shares have no order.
    fn may_alternate(&self) -> bool {
        self.transitions == Transitions::ByDefault
            && self.weights != Weights::FromShares
            && self.parts.len() > 3
            && !self.parts.iter().any(Part::is_record)
    }
}

impl Spectrum {
    /// With the cycles that its blocks or parts hold if they act in the order given. `None` if all are counted.
    pub fn with_uncounted_cycles(self: &Arc<Self>, context: Context) -> Result<Option<Self>> {
        let load = self.once(context);
        let uncounted = match &self.source {
            LoadSource::Blocks { blocks, .. } if blocks.len() > 1 => {
                let extent = load.extent()?.filter(|extent| extent.spanning_count() == 0.0);
                extent.map(|extent| Block::between(extent.lowest, extent.highest, 1.0)).into_iter().collect()
            }
            LoadSource::Parts(parts) if parts.may_alternate() => further_turns(&load)?,
            _ => Vec::new(),
        };
        if uncounted.is_empty() {
            return Ok(None);
        }
        let added = Arc::new(Self::of_blocks(uncounted, Counts::Stated, self.unit.clone()));
        let parts = [self.clone(), added].map(|spectrum| Part { spectrum, scale: 1.0, weight: 1.0, label: None });
        let source = LoadSource::Parts(Parts::new(parts.into(), Weights::Unstated, Transitions::None));
        Ok(Some(Self::new(source, self.unit.clone()).lasting(self.duration)))
    }
}

/// The cycles between the parts in their order, but for the largest, which is counted as the transition.
fn further_turns(load: &Load) -> Result<Vec<Block>> {
    let mut extents = Vec::new();
    for part in load.parts() {
        let part = part?;
        if !exceeds(1.0, part.weight) {
            extents.extend(part.load.extent()?);
        }
    }
    let middle = |index: usize| extents[index % extents.len()].lowest + extents[index % extents.len()].highest;
    let turning_point = |index: usize| {
        let (before, after) = (middle(index + extents.len() - 1), middle(index + 1));
        match middle(index) {
            own if own > before && own >= after => Some(extents[index].highest),
            own if own < before && own <= after => Some(extents[index].lowest),
            _ => None,
        }
    };
    let points: Vec<f64> = (0..extents.len()).filter_map(turning_point).collect();
    if points.len() < 4 {
        return Ok(Vec::new());
    }
    let history = History::new(Arc::new(Samples(points.into())), Some(Residue::Repeat), 0.0);
    let turns = Spectrum::new(LoadSource::History(Box::new(history)), load.spectrum.unit.clone());
    let mut cycles = Vec::new();
    turns.once(load.context).visit(&[], &mut |block| {
        cycles.push(block);
        Ok(())
    })?;
    cycles.sort_by(|a, b| a.range.total_cmp(&b.range));
    if let Some(largest) = cycles.last_mut() {
        largest.count -= 1.0;
    }
    cycles.retain(|block| block.count > 0.0);
    Ok(cycles)
}
