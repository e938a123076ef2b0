//! A load made of other loads: how they are weighted, and how consecutive records join.

use super::rainflow::Residue;
use super::{History, Load, LoadSource, Samples, Spectrum};
use crate::fatigue::{Context, Duration, Result};
use crate::units::nearly_equal;
use std::sync::{Arc, OnceLock};

pub struct Part {
    pub spectrum: Arc<Spectrum>,
    /// From the part's unit to that of the whole.
    pub scale: f64,
    pub weight: f64,
    pub label: Option<String>,
}

/// What lies between the parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transitions {
    /// Records are joined in order, and cycles are added across the other parts.
    Counted,
    /// The same, but the script has not said so.
    ByDefault,
    None,
}

/// How often the parts of a load take turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turns {
    OnceInAPass,
    /// The most that is possible, to find whether it matters.
    EachTimeAPartActs,
}

/// Whether the script said how often each part acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    Unstated,
    Stated,
    /// They follow from shares of time, and the parts are independent runs.
    FromShares,
}

pub struct Parts {
    pub parts: Vec<Part>,
    pub transitions: Transitions,
    pub weights: Weights,
    /// How many of the parts are consecutive records.
    records: usize,
    /// The turning points that the records leave open, in order, as one history. By the merge law of the rainflow
    /// stack, its cycles and the records' closed cycles are together those of the joined history.
    junction: OnceLock<Box<Spectrum>>,
}

/// A part as it acts in one pass of the whole.
#[derive(Clone, Copy)]
pub struct WeightedLoad<'a> {
    pub load: Load<'a>,
    pub weight: f64,
    /// Its place among the stated parts; `None` for the cycles that run from one record into another.
    pub index: Option<usize>,
}

impl Part {
    /// Whether it is a stretch of measured time that acts once, and so carries on from the record before it.
    pub(super) fn is_record(&self) -> bool {
        nearly_equal(self.weight, 1.0)
            && match &self.spectrum.source {
                LoadSource::History(_) => true,
                LoadSource::Parts(inner) => inner.records == inner.parts.len(),
                LoadSource::Blocks { .. } | LoadSource::Random(_) => false,
            }
    }
}

impl Parts {
    pub fn new(parts: Vec<Part>, weights: Weights, transitions: Transitions) -> Self {
        let records = if transitions != Transitions::None && weights != Weights::FromShares {
            parts.iter().filter(|part| part.is_record()).count()
        } else {
            0
        };
        Self { parts, transitions, weights, records, junction: OnceLock::new() }
    }

    /// Whether it is only assumed that the parts take turns once in a pass.
    pub fn has_assumed_turns(&self) -> bool {
        let repeated = self.parts.iter().filter(|part| part.weight > 1.0).count();
        self.transitions == Transitions::ByDefault && (self.weights == Weights::FromShares || repeated > 1)
    }

    /// The time that the parts take in one pass, if each has a duration.
    pub fn duration(&self) -> Option<Duration> {
        let sum: f64 =
            self.parts.iter().map(|part| Some(part.weight * part.spectrum.duration?.0)).sum::<Option<f64>>()?;
        sum.is_normal().then_some(Duration(sum))
    }

    fn junction<'a>(&'a self, context: Context, whole: &Spectrum) -> Result<&'a Spectrum> {
        if let Some(known) = self.junction.get() {
            return Ok(known);
        }
        let mut points = Vec::new();
        let mut gate = f64::INFINITY;
        let mut rules = Vec::new();
        for part in self.parts.iter().filter(|part| part.is_record()) {
            let history = part.spectrum.last_open_history(context)?;
            points.extend(history.open_points(context)?.iter().map(|point| point * part.scale));
            context.control.charge(history.open_points(context)?.len() as u64 / 8)?;
            gate = gate.min(history.gate * part.scale);
            rules.push(history.residue);
        }
        // Where the records disagree, the rule that does more damage holds.
        let residue = if rules.contains(&Some(Residue::Repeat)) {
            Some(Residue::Repeat)
        } else {
            rules.iter().all(Option::is_some).then_some(Residue::Half)
        };
        let history = History::new(Arc::new(Samples(points.into())), residue, gate);
        let junction = Spectrum::new(LoadSource::History(Box::new(history)), whole.unit.clone());
        Ok(self.junction.get_or_init(|| Box::new(junction)))
    }
}

impl Spectrum {
    /// The first thing that `find` finds in this spectrum or in a part that acts, at any depth.
    pub fn find_in_parts<T>(&self, context: Context, find: &impl Fn(&Self, &Parts) -> Option<T>) -> Result<Option<T>> {
        let LoadSource::Parts(parts) = &self.source else { return Ok(None) };
        context.control.charge(parts.parts.len() as u64)?;
        if let Some(found) = find(self, parts) {
            return Ok(Some(found));
        }
        let acting = parts.parts.iter().filter(|part| part.weight > 0.0);
        acting.map(|part| part.spectrum.find_in_parts(context, find)).find_map(Result::transpose).transpose()
    }

    /// The history that holds the open turning points of a record.
    fn last_open_history(&self, context: Context) -> Result<&History> {
        match &self.source {
            LoadSource::History(history) => Ok(history),
            LoadSource::Parts(parts) => parts.junction(context, self)?.last_open_history(context),
            LoadSource::Blocks { .. } | LoadSource::Random(_) => unreachable!("a record is made of histories"),
        }
    }
}

impl<'a> Load<'a> {
    /// The parts that act at all, and then the junction of the records among them. The junction is made only when the
    /// iterator reaches it, so that a long record is read once for both.
    pub fn parts(&self) -> impl Iterator<Item = Result<WeightedLoad<'a>>> + use<'a> {
        let whole = *self;
        let parts = if let LoadSource::Parts(parts) = &self.spectrum.source { Some(parts) } else { None };
        let joined = parts.filter(|parts| parts.records > 1 || whole.leaves_residue_open);
        let stated = parts.into_iter().flat_map(|parts| parts.parts.iter().enumerate());
        let stated = stated.filter(|(_, part)| part.weight > 0.0).map(move |(index, part)| {
            let load = Load {
                spectrum: &part.spectrum,
                scale: whole.scale * part.scale,
                repeats: whole.repeats.max(1.0) * part.weight,
                leaves_residue_open: joined.is_some() && part.is_record(),
                ..whole
            };
            Ok(WeightedLoad { load, weight: part.weight, index: Some(index) })
        });
        stated.chain(joined.into_iter().map(move |parts| {
            let load = Load { spectrum: parts.junction(whole.context, whole.spectrum)?, ..whole };
            Ok(WeightedLoad { load, weight: 1.0, index: None })
        }))
    }

    /// The parts that are not made of parts themselves, at any depth; or else the load itself.
    pub fn leaves(&self) -> Result<Vec<Load<'a>>> {
        if !matches!(self.spectrum.source, LoadSource::Parts(_)) {
            return Ok(vec![*self]);
        }
        let mut leaves = Vec::new();
        for part in self.parts() {
            self.context.control.charge(2)?;
            leaves.extend(part?.load.leaves()?);
        }
        Ok(leaves)
    }
}
