//! Reasons to withhold a PASS that the method alone would give. Each is checked once here, for every method.
//!
//! Most have one form: the same assessment is made on a variant that a checker might choose instead, and if that
//! variant fails, the verdict says so.

mod curve;
mod inputs;
mod load;

pub(super) use curve::far_below_tests;
pub(super) use inputs::{unused_mean, unused_thickness_exponent};
pub(super) use load::wide_gate;

use super::Assessment;
use super::assessment::guarded;
use crate::fatigue::curve::SnCurve;
use crate::fatigue::load::Load;
use crate::fatigue::load::record::RecordFindings;
use crate::fatigue::method::{Method, Outcome};
use crate::fatigue::stress_life::EquivalentCycle;
use crate::fatigue::working::Working;
use crate::fatigue::{Joint, Result, Scope, ScopeNotes, Slip};
use crate::units::show_against;

/// A record whose largest range is above this share of a limit would exceed the limit in a longer recording.
const NEAR_LIMIT: f64 = 0.9;

#[derive(Default)]
pub(super) struct Doubts {
    pub notes: ScopeNotes,
    pub slips: Vec<Slip>,
    /// What a reader should know, though it changes nothing.
    pub advice: Vec<String>,
}

struct Inquiry<'a> {
    assessment: &'a Assessment,
    /// As it is assessed, with any shear stress.
    whole: Load<'a>,
    /// The joint and the load of the one stress that is examined.
    joint: &'a Joint,
    load: Load<'a>,
    outcome: &'a Outcome,
    doubts: Doubts,
}

impl Doubts {
    pub fn about(assessment: &Assessment, load: &Load, outcome: &Outcome, fails: bool) -> Result<Self> {
        let joint = &*assessment.joint;
        let mut inquiry =
            Inquiry { assessment, whole: *load, joint, load: load.without_shear(), outcome, doubts: Self::default() };
        inquiry.examine(outcome.worst_on_curve.as_ref(), fails)?;
        inquiry.point_to_unused_inputs();
        let mut records = RecordFindings::of_load(load)?;
        inquiry.doubts.advice.extend(records.advice.take());
        records.add_to(&mut inquiry.doubts.notes, &mut inquiry.doubts.slips);
        inquiry.check_hole_and_toe();
        inquiry.doubts.slips.extend(assessment.method().slips(joint, load));
        if let Some(model) = &assessment.model {
            inquiry.doubts.add_those_of(model, joint, load, fails)?;
        }
        let Some(shear) = load.shear() else { return Ok(inquiry.doubts) };
        let in_shear = joint.in_shear();
        let mut inquiry = Inquiry { joint: in_shear.as_ref().unwrap_or(joint), load: shear, ..inquiry };
        inquiry.examine(outcome.worst_in_shear.as_ref(), fails)?;
        inquiry.doubts.advice.dedup();
        Ok(inquiry.doubts)
    }
}

impl Inquiry<'_> {
    fn examine(&mut self, worst: Option<&EquivalentCycle>, fails: bool) -> Result<()> {
        self.check_time()?;
        self.check_gate(fails)?;
        if !fails {
            self.check_turns()?;
            self.check_uncounted_cycles()?;
            self.check_yield_in_compression()?;
        }
        let Some(worst) = worst else { return self.check_harmless_record(fails) };
        if let Some(reason) = unused_mean(self.joint, &self.load, &worst.curve)? {
            self.doubts.notes.add(Scope::StressRatio, reason);
        }
        self.check_contradictions(&worst.curve);
        self.check_partial_factor(&worst.curve);
        self.doubts.slips.extend(unused_thickness_exponent(self.joint, &worst.curve));
        if fails {
            self.point_to_infinite_life(worst);
            return Ok(());
        }
        self.check_reliance_on_limit(worst)?;
        self.check_harmless_record(fails)?;
        self.check_code_load_factor(&worst.curve);
        self.check_smooth_limit()?;

        self.check_other_curves(&worst.curve)
    }

    /// The utilisation of a variant, if it is a FAIL.
    fn fails_with(&self, method: &dyn Method, joint: &Joint) -> Result<Option<String>> {
        fails(method, joint, &self.whole)
    }

    fn fails_under(&self, load: &Load) -> Result<Option<String>> {
        fails(self.assessment.method(), &self.assessment.joint, load)
    }

    fn fails_on(&self, change: impl Fn(&SnCurve) -> Result<SnCurve> + Send + Sync + 'static) -> Result<Option<String>> {
        self.fails_with(self.assessment.method(), &self.assessment.joint.with_curves(change)?)
    }
}

fn fails(method: &dyn Method, joint: &Joint, load: &Load) -> Result<Option<String>> {
    let variant = guarded(method, joint, &load.roughly(), &mut Working::silent())?;
    Ok(variant.fails().then(|| show_against(variant.severity, 1.0, 3)))
}
