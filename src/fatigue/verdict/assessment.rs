//! What is to be assessed, and the assessing of it.

use super::doubts::Doubts;
use super::guards::Guards;
use super::search::{SafetyFactor, SearchHints, find_load_factor};
use super::{Status, Verdict, by_depth};
use crate::fatigue::codes::aashto;
use crate::fatigue::curve::Curve;
use crate::fatigue::load::{Factors, Load, Shear, Spectrum};
use crate::fatigue::method::{Answer, Basis, Method, Miner, Outcome};
use crate::fatigue::multiaxial::Model;
use crate::fatigue::working::{Step, Working};
use crate::fatigue::{ABSURD, Context, Duration, Error, Joint, Residual, Result, Scope};
use crate::units::{Quantity, exceeds, nearly_equal};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Exposure {
    /// The load is taken once.
    Unstated,
    /// A time, in the unit in which the life will be shown too.
    Service(Quantity),
    Repeats(f64),
}

#[derive(Clone, Debug)]
pub struct Waiver {
    pub scope: Scope,
    pub reason: String,
}

#[derive(Clone)]
pub struct Assessment {
    pub joint: Arc<Joint>,
    pub spectrum: Arc<Spectrum>,
    /// A shear stress over the same pass.
    pub shear: Option<Arc<Spectrum>>,
    pub stated_method: Option<Arc<dyn Method>>,
    /// For a load that is a tensor. `judge` makes it, and puts the worst signal of the worst node in `spectrum`.
    pub model: Option<Arc<Model>>,
    pub exposure: Exposure,
    pub gamma_f: Option<f64>,
    pub gamma_m: Option<f64>,
    pub waivers: Vec<Waiver>,
    /// What a checker should know about the data, such as rows that were left out.
    pub data_remarks: Vec<Arc<str>>,
}

// Models, sampling and Python assess many cases on many threads.
const _: () = {
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<Assessment>();
    crosses_threads::<Verdict>();
};

/// A method's outcome with the guards applied.
pub(super) struct Guarded {
    pub outcome: Outcome,
    pub failures: Vec<String>,
    pub severity: f64,
}

impl Guarded {
    pub fn fails(&self) -> bool {
        !self.failures.is_empty() || exceeds(self.outcome.utilisation, 1.0)
    }
}

pub(super) fn guarded(method: &dyn Method, joint: &Joint, load: &Load, working: &mut Working) -> Result<Guarded> {
    let steps = if working.is_recording() { 600 } else { 12 };
    load.context.control.charge(steps + joint.residual.as_ref().map_or(0, Residual::cost))?;
    let mut outcome = by_depth::assess(method, joint, load, working)?;
    if outcome.utilisation.is_nan() || joint.kt() >= ABSURD {
        return Err(Error::invalid("the inputs of this assessment are too large or too small to compute with"));
    }
    let guards = Guards::apply(method, joint, load, &mut outcome, working)?;
    let failures = outcome.failure.take().into_iter().chain(guards.failures).collect::<Vec<_>>();
    let severity = outcome.utilisation.max(guards.usage);
    if !failures.is_empty() {
        outcome.utilisation = severity;
        outcome.findings.end_life_at_once();
        if let Some(life) = &mut outcome.life {
            life.repeats = 0.0;
        }
    }
    Ok(Guarded { outcome, failures, severity })
}

impl Assessment {
    pub const DEFAULT_GAMMA: f64 = 1.0;
    pub const DEFAULT_REPEATS: f64 = 1.0;

    pub fn gamma_f(&self) -> f64 {
        self.gamma_f.unwrap_or(Self::DEFAULT_GAMMA)
    }

    pub fn gamma_m(&self) -> f64 {
        self.gamma_m.unwrap_or(Self::DEFAULT_GAMMA)
    }

    pub fn method(&self) -> &dyn Method {
        match &self.model {
            Some(model) => &**model,
            None => self.stated_method.as_deref().unwrap_or(&Miner::DEFAULT),
        }
    }

    /// Whether a report of it would be misleading for want of `service` or `repeats`.
    pub fn lacks_exposure(&self) -> bool {
        matches!(self.exposure, Exposure::Unstated)
            && self.method().answer() == Answer::Life
            && self.spectra().any(|spectrum| spectrum.is_sample)
    }

    fn spectra(&self) -> impl Iterator<Item = &Arc<Spectrum>> {
        [&self.spectrum].into_iter().chain(&self.shear)
    }

    fn repeats(&self) -> Result<f64> {
        let repeats = match &self.exposure {
            Exposure::Unstated => Self::DEFAULT_REPEATS,
            Exposure::Repeats(repeats) => *repeats,
            Exposure::Service(service) => self.spectrum.repeats_in(Duration(service.value * service.unit.size()))?,
        };
        if !repeats.is_normal() {
            return Err(Error::input(
                "service",
                "the number of passes in this service is too large or too small to compute with",
            ));
        }
        Ok(repeats)
    }

    /// In MPa, or as a strain for a method that takes one, with the partial factors.
    pub fn load<'a>(&'a self, context: Context<'a>) -> Result<Load<'a>> {
        let factors = Factors { fatigue: self.gamma_f() * self.gamma_m(), static_checks: self.gamma_f().max(1.0) };
        // Where the curve and the method do not match, the method says so, which helps more than a word on units.
        let takes_strain = self.method().basis() == Basis::StrainCurve || self.joint.strain_curve.is_some();
        let is_strain = takes_strain && self.spectrum.is_strain() && self.method().basis() != Basis::Flaw;
        let scale = if is_strain { self.spectrum.unit.size() } else { self.spectrum.to_stress()? };
        let load = Load::new(context, &self.spectrum, scale, self.repeats()?);
        Ok(Load { shear: self.shear(load.scale)?, ..load }.factored(factors))
    }

    /// `scale` takes the normal stress to MPa.
    fn shear(&self, scale: f64) -> Result<Option<Shear<'_>>> {
        let Some(spectrum) = self.shear.as_deref() else { return Ok(None) };
        if let (Some(own), Some(of_load)) = (spectrum.duration, self.spectrum.duration)
            && !nearly_equal(own.0, of_load.0)
        {
            let message = format!("`shear` lasts {own} and `load` lasts {of_load}, but both must be of the same pass");
            return Err(Error::input("shear", message).help("state the cycles of both for one `duration`"));
        }
        let own_scale = spectrum.to_stress().map_err(|error| error.blaming("shear"))?;
        Ok(Some(Shear { spectrum, relative_scale: own_scale / scale }))
    }

    /// Whether `gamma_f` is the factor under 1 that the curve's own code sets for a check of finite life.
    pub fn has_code_load_factor(&self) -> bool {
        let has_two_checks =
            matches!(&self.joint.curve, Some(Curve::Fixed(curve)) if curve.line.spec.harmless_share < 1.0);
        has_two_checks && self.method().answer() == Answer::Life && !exceeds(aashto::FATIGUE_II, self.gamma_f())
    }

    pub fn judge(self, context: Context) -> Result<Verdict> {
        self.with_model(context)?.judge_spectrum(context)
    }

    fn judge_spectrum(self, context: Context) -> Result<Verdict> {
        let load = self.load(context)?;
        // A working is made when it is shown, unless that would mean reading a long history again.
        let mut working = if load.is_costly()? { Working::recording() } else { Working::silent() };
        let found = guarded(self.method(), &self.joint, &load, &mut working)?;
        let fails = found.fails();
        let Guarded { mut outcome, failures, severity } = found;
        let Doubts { notes, slips, advice } = Doubts::about(&self, &load, &outcome, fails)?;
        notes.iter().for_each(|note| outcome.notes.add(note.scope, note.reason.clone()));
        let method_steps = working.is_recording().then(|| working.into_steps());
        let repeats = load.repeats;
        let in_shear = load.shear().map(|shear| shear.summary()).transpose()?;
        let cycles_per_pass = load.summary()?.count.max(in_shear.map_or(0.0, |shear| shear.count));

        let is_waived = |scope| self.waivers.iter().any(|waiver| waiver.scope == scope);
        let status = if fails {
            Status::Fail
        } else if outcome.notes.iter().all(|note| is_waived(note.scope)) {
            Status::Pass
        } else {
            Status::Inconclusive
        };
        Ok(Verdict {
            assessment: self,
            status,
            outcome,
            failures,
            slips,
            advice,
            repeats,
            cycles_per_pass,
            method_steps,
            severity,
            safety: Default::default(),
        })
    }

    pub(super) fn safety_factor(&self, context: Context, severity: f64) -> Result<SafetyFactor> {
        let (load, method) = (self.load(context)?, self.method());
        // Damage goes about as the fourth power of the load, and the margin to a limit as the first.
        let steepness = if method.answer() == Answer::Limit { 1.0 } else { 4.0 };
        let non_monotonic = self.joint.residual.is_some() && load.summary()?.highest < 0.0;
        let hints = SearchHints { steepness, is_costly: load.is_costly()? || method.is_slow(), non_monotonic };
        find_load_factor(severity, hints, context.control, |factor| {
            Ok(guarded(method, &self.joint, &load.trial(factor), &mut Working::silent())?.severity)
        })
    }
}

impl Verdict {
    pub fn working(&self, context: Context) -> Result<Vec<Step>> {
        let (assessment, load) = (&self.assessment, self.assessment.load(context)?);
        let mut steps = assessment.input_steps(&load)?;
        match &self.method_steps {
            Some(recorded) => steps.extend_from_slice(recorded),
            None => {
                let mut working = Working::recording();
                guarded(assessment.method(), &assessment.joint, &load, &mut working)?;
                steps.extend(working.into_steps());
            }
        }
        steps.extend(self.by_part(context)?.filter(|parts| parts.values.len() > 1).map(|parts| parts.step()));
        steps.extend(self.advice.iter().map(|advice| Step::note("Note", sentence(advice))));
        steps.extend(self.life_step().into_iter().chain([self.safety(context)?.step()]));
        Ok(steps)
    }

    /// In the unit of the service, or else in one that suits its length.
    pub fn shown_life(&self) -> Option<Quantity> {
        let life = Quantity::from(self.life_time()?);
        Some(if let Exposure::Service(service) = &self.assessment.exposure {
            life.shown_in(&service.unit)
        } else {
            life
        })
    }

    fn life_step(&self) -> Option<Step> {
        let life = self.outcome.life?;
        let usage = life.damage / life.allowable;
        if !self.failures.is_empty() {
            return Some(Step::note("Life", "The part breaks at once.").gives(0.0));
        }
        // Where the utilisation is not in proportion to the service, the life is found by search.
        let is_proportional = usage.is_normal() && nearly_equal(usage, self.outcome.utilisation);
        let step = match (self.assessment.spectrum.duration, self.shown_life()) {
            (Some(duration), Some(time)) => {
                Step::calculation("Life", "L = n_p · T / u").with("T", duration).gives(time)
            }
            _ => Step::calculation("Life in cycles", "L = n_p · n / u")
                .with("n", self.cycles_per_pass)
                .gives(self.life_cycles()?),
        };
        Some(if is_proportional {
            step.with("n_p", self.repeats).with("u", usage)
        } else if usage.is_normal() {
            Step { formula: None, ..step }.remark("The service at which the utilisation would be 1, found by search.")
        } else {
            Step { formula: None, ..step }
        })
    }
}

fn sentence(remark: &str) -> String {
    let mut characters = remark.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).chain(['.']).collect()
}
