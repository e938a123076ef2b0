//! Four criteria for infinite life. Each adds a share of a normal stress to an amplitude of shear.

mod ball;
mod describe;
mod measures;

use super::frame::Frame;
use super::load::TensorLoad;
use crate::fatigue::curve::CurveClass;

use crate::fatigue::load::Load;
use crate::fatigue::method::LimitCriterion;
use crate::fatigue::tensor::Direction;
use crate::fatigue::working::figure;
use crate::fatigue::{Error, Joint, LocalStress, Result, Stress, StressAmplitude};
use measures::Samples;

/// The reversed fatigue limits of a joint, as amplitudes, and what a criterion makes of them.
pub(super) struct Criterion {
    kind: LimitCriterion,
    bending: f64,
    torsion: f64,
    /// The share of the normal stress that is added.
    weight: f64,
    /// What the sum may reach.
    limit: f64,
    /// Why the criterion does not hold for these limits, if it does not.
    pub out_of_range: Option<String>,
    local: LocalStress,
    /// The lowest mean that counts. A weld is in tension whatever its load.
    least_mean: f64,
    /// From the tensor to the local stress, with the partial factors.
    scale: f64,
}

/// The two terms of a criterion at one node, as local stresses.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terms {
    shear: f64,
    normal_stress: f64,
    pub utilisation: f64,
    /// Of the critical plane, where the criterion has one.
    pub normal: Option<Direction>,
}

/// The amplitude of the limit at R = −1, lowered for thickness.
fn reversed_limit(joint: &Joint, load: &Load, name: &str) -> Result<f64> {
    let curve = joint.need_curve("`endurance()`")?.at(load.context, || Ok(-1.0))?;
    curve.need_complete()?;
    let limit = curve.line.endurance_limit().ok_or_else(|| {
        Error::input("method", format!("`endurance()` needs a fatigue limit, and the joint's `{name}` has none"))
            .help("use `miner()`, or a curve with `knee`, `limit_range` or `limit_amplitude`")
    })?;
    let reversed = curve.reversed_amplitude(limit);
    if !reversed.0.is_normal() {
        return Err(Error::input("joint", format!("the joint's `{name}` gives no fatigue limit at R = -1")));
    }
    Ok(reversed.0 * curve.thickness_factor(joint.thickness))
}

impl Criterion {
    pub fn new(kind: LimitCriterion, joint: &Joint, load: &Load) -> Result<Self> {
        let bending = reversed_limit(joint, load, "curve")?;
        let in_shear = joint.in_shear().ok_or_else(|| Error::Missing {
            declaration: "joint",
            field: "shear_curve",
            example: "sn_curve(amplitude: 180 MPa, at: 1e6, m: 8, knee: 1e6, R: -1, shear: true)",
            needed_for: "`endurance()` on a tensor".to_owned(),
        })?;
        let torsion = reversed_limit(&in_shear, load, "shear_curve")?;
        let ratio = torsion / bending;
        // A ratio that is quoted as 0.577 is meant to be 1 / √3.
        let least = if matches!(kind, LimitCriterion::Findley | LimitCriterion::DangVan) { 0.5 } else { 0.575 };
        let out_of_range = (ratio < least || ratio >= 1.0).then(|| {
            format!(
                "{} holds where the limit in torsion is from {least} to under 1 times that in bending, and here it is \
                 {} times; check the two curves, or use `miner()`",
                describe::name(kind),
                figure(ratio)
            )
        });
        // Outside the range, the stronger of the two limits is lowered until it fits.
        let usable = if ratio >= 1.0 { 0.99 * bending } else { torsion };
        let ratio = usable / bending;
        let weight = match kind {
            LimitCriterion::Findley => (2.0 * ratio - 1.0).max(0.0).asin().tan(),
            LimitCriterion::DangVan => (3.0 * ratio - 1.5).max(0.0),
            LimitCriterion::Crossland | LimitCriterion::Papadopoulos => (3.0 * ratio - 3f64.sqrt()).max(0.0),
        };
        let limit = if kind == LimitCriterion::Findley { usable * weight.hypot(1.0) } else { usable };
        let local = joint.stress_on_curve(load.factors.fatigue)?;
        let class = joint.need_curve("`endurance()`")?.at(load.context, || Ok(-1.0))?.validity.class;
        let least_mean = if class == CurveClass::Material { f64::NEG_INFINITY } else { 0.0 };
        Ok(Self {
            kind,
            bending,
            torsion,
            weight,
            limit,
            out_of_range,
            local,
            least_mean,
            scale: load.scale * local.kt,
        })
    }

    /// The reversed amplitudes in bending and in torsion that have this utilisation.
    pub fn amplitudes_at(&self, utilisation: f64) -> [StressAmplitude; 2] {
        [self.bending, self.torsion].map(|limit| StressAmplitude(limit * utilisation))
    }

    /// What a tensile residual stress adds to the normal stress, taken as equal in all directions of the surface.
    fn residual(&self) -> f64 {
        self.local.residual.0.max(0.0) * if self.kind == LimitCriterion::Findley { 1.0 } else { 2.0 / 3.0 }
    }

    /// What is added to a normal stress that runs between these local extremes. It takes the partial factors off a
    /// compressive mean.
    fn shift(&self, [lowest, highest]: [f64; 2]) -> f64 {
        let mean = f64::midpoint(lowest, highest);
        self.local.worse_mean(Stress(mean)).0.max(self.least_mean) - mean + self.residual()
    }

    /// For a tensor with no principal stress larger than `peak`. No amplitude of shear is over √5 times that.
    pub fn could_fail(&self, peak: f64) -> bool {
        let peak = peak * self.scale;
        2.4 * peak + self.weight * (2.0 * peak + self.residual()) >= self.limit
    }

    fn terms(&self, shear: f64, normal_stress: f64) -> Terms {
        let utilisation = ((shear + self.weight * normal_stress) / self.limit).max(0.0);
        Terms { shear, normal_stress, utilisation, normal: None }
    }

    pub fn apply(&self, tensors: &TensorLoad, row: usize) -> Result<Terms> {
        let paths = tensors.paths(row);
        let mut worst: Option<Terms> = None;
        for run in &tensors.runs {
            let paths = &paths[run.clone()];
            let mut samples = Samples::of(paths, self.scale);
            let found = match self.kind {
                LimitCriterion::Findley => self.findley(&mut samples, &Frame::of(paths))?,
                LimitCriterion::Papadopoulos => self.papadopoulos(&mut samples, &Frame::of(paths)),
                LimitCriterion::DangVan => self.dang_van(&mut samples),
                LimitCriterion::Crossland => self.crossland(&mut samples),
            };
            if worst.is_none_or(|worst| found.utilisation > worst.utilisation) {
                worst = Some(found);
            }
        }
        Ok(worst.expect("a load of tensors has a run"))
    }
}
