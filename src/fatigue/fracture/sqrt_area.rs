//! Murakami's √area model.

use crate::fatigue::crack::{Crack, Flaw, Location};
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{
    Error, Hardness, Intensity, Joint, Length, Loading, Result, Scope, ScopeNotes, Stress, StressAmplitude, sources,
};
use crate::units::exceeds;
use std::f64::consts::PI;

/// A flaw as the √area model sees it.
#[derive(Clone, Copy, Debug)]
pub struct Defect {
    pub sqrt_area: Length,
    pub location: Location,
    /// What `sqrt_area` was worked out from, unless it was stated.
    outline: Option<Crack>,
}

impl Defect {
    pub fn of(flaw: Flaw) -> Option<Self> {
        flaw.sqrt_area().map(|sqrt_area| Self { sqrt_area, location: flaw.location, outline: flaw.crack() })
    }

    pub fn in_joint(joint: &Joint, needed_for: &str) -> Result<Self> {
        if joint.loading() == Loading::Torsion {
            return Err(Error::input(
                "joint",
                format!("{needed_for} is for normal stress, and the joint is loaded in torsion"),
            )
            .help("give the flaw a `depth` and use `crack_arrest()`, which takes torsion"));
        }
        Self::of(joint.need_flaw(needed_for, "flaw(sqrt_area: 500 um)")?).ok_or_else(|| {
            Error::input(
                "joint",
                format!("{needed_for} needs a flaw with a √area, and of the cracks only a half ellipse has one"),
            )
            .help("give the flaw `sqrt_area`, or use `crack_arrest()`")
        })
    }

    /// K over σ √(π √area).
    pub fn shape_factor(self) -> f64 {
        if self.location == Location::Internal { 0.5 } else { 0.65 }
    }

    pub fn intensity(self, local: Stress) -> Intensity {
        Intensity(self.shape_factor() * local.0 * (PI * self.sqrt_area.0).sqrt())
    }
}

/// The constants that a script may override.
#[derive(Clone, Copy, Debug, Default)]
pub struct Murakami {
    pub alpha: Option<f64>,
    pub coefficient: Option<f64>,
}

/// The model, for one defect in one material.
#[derive(Clone, Copy, Debug)]
pub struct DefectLimit {
    stated: Murakami,
    pub defect: Defect,
    hardness: Hardness,
    pub alpha: f64,
    coefficient: f64,
}

impl Murakami {
    pub fn apply(self, joint: &Joint, needed_for: &str, notes: &mut ScopeNotes) -> Result<DefectLimit> {
        let defect = Defect::in_joint(joint, needed_for)?;
        let hardness = joint.material.need_hardness(needed_for)?;
        if exceeds(70.0, hardness.0) || exceeds(hardness.0, 720.0) {
            notes.add(
                Scope::Hardness,
                format!("Murakami's formula holds from 70 to 720 HV, and the material has {hardness}"),
            );
        }
        // A flaw that has only a √area is taken as a half circle.
        let depth = joint.flaw.and_then(|flaw| flaw.depth()).unwrap_or(Length(defect.sqrt_area.0 / (PI / 2.0).sqrt()));
        if let Some(thickness) = joint.thickness.filter(|thickness| exceeds(depth.0, thickness.0 / 2.0)) {
            let reason = format!(
                "the √area model is for a flaw that is small in its wall, and this one takes over half of \
                 {thickness}; use `crack_arrest()`"
            );
            notes.add(Scope::DefectSize, reason);
        }
        let coefficient = self.coefficient.unwrap_or(match defect.location {
            Location::Surface => 1.43,
            Location::Subsurface => 1.41,
            Location::Internal => 1.56,
        });
        Ok(DefectLimit {
            stated: self,
            defect,
            hardness,
            alpha: self.alpha.unwrap_or(0.226 + hardness.0 / 1e4),
            coefficient,
        })
    }
}

impl DefectLimit {
    /// For a cycle that reaches into tension.
    pub fn ratio_factor(&self, ratio: f64) -> f64 {
        ((1.0 - ratio) / 2.0).powf(self.alpha)
    }

    /// The limit without a defect, as Hidaka et al. estimate it.
    pub fn sound_amplitude(&self, ultimate: Stress, ratio: f64) -> StressAmplitude {
        StressAmplitude(0.48 * ultimate.0 * self.ratio_factor(ratio))
    }

    pub fn amplitude(&self, ratio: f64) -> StressAmplitude {
        StressAmplitude(
            self.coefficient * (self.hardness.0 + 120.0) / self.defect.sqrt_area.in_micrometres().powf(1.0 / 6.0)
                * self.ratio_factor(ratio),
        )
    }

    pub fn steps(&self, ratio: f64) -> Vec<Step> {
        let mut steps = Vec::new();
        if let Some(Crack { a: depth, c: half_length, .. }) = self.defect.outline {
            let step = Step::calculation("√area of the half ellipse", "d = √(π · a · c / 2)");
            steps.push(step.with("a", depth).with("c", half_length).gives(self.defect.sqrt_area));
        }
        if self.stated.alpha.is_none() {
            let step =
                Step::default("Exponent for the stress ratio", "No `alpha` is stated.").formula("α = 0.226 + HV / 1e4");
            steps.push(step.with("HV", self.hardness.0).gives(self.alpha).source(sources::MURAKAMI));
        }
        if self.stated.coefficient.is_none() {
            steps.push(
                Step::default("Coefficient, C", "No `coefficient` is stated; this is the one for the flaw's location.")
                    .gives(self.coefficient),
            );
        }
        steps.push(
            Step::calculation("Limit amplitude by √area", "σ_w = C · (HV + 120) / d^(1 / 6) · ((1 − R) / 2)^α · 1 MPa")
                .with("C", self.coefficient)
                .with("HV", self.hardness.0)
                .with("d", self.defect.sqrt_area.in_micrometres())
                .with("R", ratio)
                .with("α", self.alpha)
                .gives(self.amplitude(ratio))
                .remark(format!("d is √area in µm, {}.", figure(self.defect.sqrt_area.in_micrometres())))
                .source(format!("{}, as in {}, eq. 8, read as an amplitude", sources::MURAKAMI, sources::HIDAKA)),
        );
        steps
    }
}
