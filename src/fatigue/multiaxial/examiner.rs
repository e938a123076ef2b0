//! Finds the worst signal at one node, under one joint and one level of load.

use super::criteria::Criterion;
use super::frame::Frame;
use super::load::TensorLoad;
use super::planes::{Fan, Steepness, worst_of_all};
use super::rater::{DirectSum, Score, Scratch};
use crate::control::RunControl;
use crate::fatigue::curve::{Curve, MeanStress};
use crate::fatigue::load::{Factors, Load, Spectrum};
use crate::fatigue::method::{LimitCriterion, Method, Miner};
use crate::fatigue::tensor::{Direction, Equivalent, Reading, Symmetric};
use crate::fatigue::working::Working;
use crate::fatigue::{CacheBudget, Context, Joint, Result, ScriptFunctions};

/// A `TensorRule` with nothing left to a default.
#[derive(Clone, Copy, Debug)]
pub(super) enum Rule {
    Planes { miner: Miner, ratio: f64 },
    Signed { miner: Miner, equivalent: Equivalent },
    Limit(LimitCriterion),
}

/// The worst signal at a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Finding {
    pub score: Score,
    pub reading: Reading,
    /// `None` under a rule that has no plane.
    pub normal: Option<Direction>,
    /// The weight of the normal stress at right angles to the plane, in the counted signal.
    pub across: f64,
}

/// It holds nothing of the run, so that every thread can use it.
pub(super) struct Examiner<'a> {
    pub rule: Rule,
    pub joint: &'a Joint,
    pub tensors: &'a TensorLoad,
    pub direct: Option<DirectSum<'a>>,
    pub criterion: Option<Criterion>,
    spectrum: &'a Spectrum,
    scale: f64,
    repeats: f64,
    factors: Factors,
}

/// What one thread needs to examine nodes.
pub(super) struct Worker<'a> {
    scratch: Scratch,
    /// The run's own is asked between nodes. A model is charged as a whole, so that size alone never stops it.
    control: RunControl,
    budget: CacheBudget,
    functions: Option<&'a dyn ScriptFunctions>,
}

impl<'a> Worker<'a> {
    pub fn new(functions: Option<&'a dyn ScriptFunctions>) -> Self {
        Self { scratch: Scratch::new(), control: RunControl::unlimited(), budget: CacheBudget::default(), functions }
    }
}

impl<'a> Examiner<'a> {
    /// `tensors` are those of the load's spectrum.
    pub fn new(rule: Rule, joint: &'a Joint, tensors: &'a TensorLoad, load: &Load<'a>) -> Result<Self> {
        let (direct, criterion) = match rule {
            Rule::Planes { miner, .. } | Rule::Signed { miner, .. } => (DirectSum::new(miner, joint, load)?, None),
            Rule::Limit(kind) => (None, Some(Criterion::new(kind, joint, load)?)),
        };
        let Load { spectrum, scale, repeats, factors, .. } = *load;
        Ok(Self { rule, joint, tensors, direct, criterion, spectrum, scale, repeats, factors })
    }

    pub fn reduced(&self, row: usize, reading: Reading) -> Spectrum {
        self.tensors.reduced(self.spectrum, row, reading)
    }

    fn steepness(&self) -> Steepness {
        let Some(Curve::Fixed(curve)) = &self.joint.curve else { return Steepness { slope: 12.0, sharpness: 2.0 } };
        let law = curve.line.law();
        let lower = if law.lower_slope.is_finite() { law.lower_slope } else { 2.0 * law.upper_slope };
        let has_rule = matches!(curve.mean_stress, MeanStress::Rule(_));
        let sharpness = if has_rule || !curve.line.follows_law() { 2.0 } else { 1.0 };
        Steepness { slope: law.upper_slope.max(lower).max(1.0), sharpness }
    }

    pub fn examine(&self, row: usize, worker: &mut Worker) -> Result<Finding> {
        let paths = self.tensors.paths(row);
        let (miner, ratio) = match self.rule {
            Rule::Planes { miner, ratio } => (miner, ratio),
            Rule::Signed { miner, .. } => (miner, 1.0),
            Rule::Limit(_) => {
                let criterion = self.criterion.as_ref().expect("a rule for the limit has its criterion");
                let found = criterion.apply(self.tensors, row)?;
                let score = Score { utilisation: found.utilisation, reach: found.utilisation, damage: 0.0 };
                let reading = Reading::Signed(Equivalent::AbsMax);
                return Ok(Finding { score, reading, normal: found.normal, across: 0.0 });
            }
        };
        let mut score = |reading: Reading| match &self.direct {
            Some(direct) => Ok(direct.score(&paths[0], &reading, &mut worker.scratch)),
            None => {
                let Worker { control, budget, functions, .. } = &*worker;
                let context = Context { control, cache_budget: budget, functions: *functions };
                let spectrum = self.reduced(row, reading);
                let load = Load { factors: self.factors, ..Load::new(context, &spectrum, self.scale, self.repeats) };
                Ok(Score::of(&miner.assess(self.joint, &load, &mut Working::silent())?))
            }
        };
        if let Rule::Signed { equivalent, .. } = self.rule {
            let reading = Reading::Signed(equivalent);
            return Ok(Finding { score: score(reading)?, reading, normal: None, across: 0.0 });
        }

        let frame = Frame::of(&paths);
        let mut worst = worst_in_surface(&frame, ratio, self.steepness(), &mut score)?;
        if worst.score.utilisation.is_finite() && !frame.traction(&paths).is_free_surface() {
            let reading = |normal: &Direction| Reading::Linear(Symmetric::resolving(normal, normal));
            let (normal, found) =
                worst_of_all(self.steepness(), worst.score, |normal| score(reading(&frame.direction(normal))))?;
            if found > worst.score {
                let normal = frame.direction(&normal);
                worst = Finding { score: found, reading: reading(&normal), normal: Some(normal), across: 0.0 };
            }
        }
        Ok(worst)
    }
}

/// Among the planes that contain the direction of least traction, counting σ(θ) and σ(θ) − (k − 1) σ(θ + 90°).
fn worst_in_surface(
    Frame([first, second, _]): &Frame,
    ratio: f64,
    steepness: Steepness,
    score: &mut impl FnMut(Reading) -> Result<Score>,
) -> Result<Finding> {
    let on_plane = |angle: f64, across: f64| {
        let (sin, cos) = angle.sin_cos();
        let normal = first * cos + second * sin;
        let along = second * cos - first * sin;
        let weights = Symmetric::resolving(&normal, &normal) + Symmetric::resolving(&along, &along) * across;
        Finding { score: Score::default(), reading: Reading::Linear(weights), normal: Some(normal), across }
    };
    let mut fans = Vec::with_capacity(2);
    for across in [0.0].into_iter().chain((ratio > 1.0).then_some(1.0 - ratio)) {
        fans.push((across, Fan::coarse(steepness, |angle| score(on_plane(angle, across).reading))?));
    }
    // The worse fan goes first, as the other then seldom needs refining.
    if fans.len() == 2 && fans[1].1.worst().1.utilisation > fans[0].1.worst().1.utilisation * (1.0 + 1e-9) {
        fans.swap(0, 1);
    }
    let mut worst: Option<Finding> = None;
    for (across, mut fan) in fans {
        let known = worst.map(|worst| worst.score).unwrap_or_default();
        fan.refine(known, |angle| score(on_plane(angle, across).reading))?;
        let (angle, found) = fan.worst();
        if worst.is_none() || found > known {
            worst = Some(Finding { score: found, ..on_plane(angle, across) });
        }
    }
    Ok(worst.expect("there is at least one fan"))
}
