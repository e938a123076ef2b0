//! The opening steps of every working: the joint, the load, the service and the factors.

use super::{Assessment, Exposure};
use crate::fatigue::load::Load;
use crate::fatigue::method::Answer;
use crate::fatigue::working::{Column, Role, Step, figure};
use crate::fatigue::{Joint, ProfileUse, Residual, Result};

impl Assessment {
    pub(super) fn input_steps(&self, load: &Load) -> Result<Vec<Step>> {
        let mut steps = joint_steps(&self.joint)?;
        steps.extend(self.model.iter().flat_map(|model| model.steps()));
        steps.extend(load.describe()?);
        if let Some(shear) = load.shear() {
            steps.extend(shear.describe()?.into_iter().map(|step| step.within("Shear stress")));
        }
        steps.extend(self.data_remarks.iter().map(|remark| Step::note("Data", &**remark)));
        let title = "Passes of the load";
        match (&self.exposure, self.spectrum.duration) {
            (Exposure::Service(service), Some(duration)) => {
                steps.push(
                    Step::calculation(title, "n_p = T_s / T")
                        .with("T_s", service.clone())
                        .with("T", duration)
                        .gives(load.repeats),
                );
            }
            (Exposure::Unstated, _) if self.method().answer() == Answer::Limit => {}
            (Exposure::Unstated, _) => {
                steps.push(Step::default(format!("{title}, n_p"), "No `service` or `repeats` is stated.").gives(1.0))
            }
            _ => steps.push(Step::input(format!("{title}, n_p")).gives(load.repeats)),
        }
        steps.push(self.factor_step());
        if self.stated_method.is_none() {
            steps.push(Step::default("Method", "No `method` is stated, so Miner's rule is used."));
        }
        Ok(steps)
    }

    fn factor_step(&self) -> Step {
        let (gamma_f, gamma_m) = (self.gamma_f(), self.gamma_m());
        let (role, unstated) = match (self.gamma_f, self.gamma_m) {
            (None, None) => {
                return Step::default("Factor on the load", "No `gamma_f` or `gamma_m` is stated.").gives(1.0);
            }
            (None, _) => (Role::Default, " No `gamma_f` is stated, so it is 1."),
            (_, None) => (Role::Default, " No `gamma_m` is stated, so it is 1."),
            _ => (Role::Calculation, ""),
        };
        let step =
            Step::new(role, "Factor on the load").formula("γ = γ_f · γ_m").with("γ_f", gamma_f).with("γ_m", gamma_m);
        step.gives(gamma_f * gamma_m).remark(format!("Every nominal stress below includes it.{unstated}"))
    }
}

fn joint_steps(joint: &Joint) -> Result<Vec<Step>> {
    let loading = joint.loading().name();
    let by_default = |is_stated: bool| if is_stated { "" } else { " (default)" };
    let facts = [
        Some(match joint.notch {
            Some(_) => "Notched".to_owned(),
            None => format!("K_t = {}{}", figure(joint.kt()), by_default(joint.stated_kt.is_some())),
        }),
        Some(format!("loaded in {loading}{}", by_default(joint.stated_loading.is_some()))),
        joint.thickness.map(|thickness| format!("thickness {thickness}")),
        joint.width.map(|width| format!("width {width}")),
        joint.diameter.map(|diameter| format!("diameter {diameter}")),
        joint.hole.map(|hole| format!("a hole of diameter {hole}")),
        joint.attachment.map(|length| match length.0 {
            0.0 => "no weld toe factor".to_owned(),
            _ => format!("an attachment of {length} over both toes"),
        }),
        joint.overload.map(|overload| format!("one earlier overload of {overload}")),
        joint.residual.is_none().then(|| "no residual stress stated".to_owned()),
    ];
    let mut steps =
        vec![Step::input("Joint").remark(format!("{}.", facts.into_iter().flatten().collect::<Vec<_>>().join("; ")))];
    steps.extend(joint.notch.map(|notch| notch.kt_step(joint.notch_loading())));
    if let Some(flaw) = joint.flaw {
        let body = if joint.thickness.is_none() || joint.width.is_none() {
            " A thickness or width that is not stated is taken as much larger than the flaw."
        } else {
            ""
        };
        steps.push(Step::input("Flaw").remark(format!("One {flaw}.{body}")));
    }
    let as_mean = joint.local_stress(1.0)?.residual;
    steps.extend(joint.residual.as_ref().map(|residual| match residual {
        Residual::Uniform { stress, relax } if !relax || joint.strain_curve.is_some() => {
            Step::input("Residual stress, σ_r").gives(*stress)
        }
        Residual::Uniform { stress, .. } => {
            Step::input("Residual stress before it relaxes, σ_0").gives(*stress).remark(
                "Each cycle lowers a tensile residual stress until its own local maximum is the yield \
             stress, but not below zero.",
            )
        }
        Residual::Profile(profile) => {
            let points = || profile.points().iter().step_by(profile.points().len().div_ceil(24));
            let mut remark =
                format!("{} points, linear between them, with no compression below the last.", profile.points().len());
            if joint.profile_use == ProfileUse::MostTensile {
                remark += &format!(" As a mean stress it counts as {as_mean}.");
            }
            let table = vec![
                Column::new("depth", points().map(|point| point.depth)),
                Column::new("stress", points().map(|point| point.stress)),
            ];
            Step::input("Residual stress profile").remark(remark).table(table)
        }
    }));
    Ok(steps)
}
