//! One cycle of each stress on one curve, by the von Mises stress of their amplitudes and of their means.

use crate::fatigue::chart::Chart;
use crate::fatigue::load::{Block, Counts, Load, Spectrum};
use crate::fatigue::method::{Findings, Method, Outcome};
use crate::fatigue::working::{Step, Working, figure};
use crate::fatigue::{Error, Joint, Loading, Measure, Result, Stress, StressRange, sources};
use crate::units::nearly_equal;

fn single_cycle(load: &Load, name: &'static str) -> Result<Block> {
    load.stated_blocks(1).and_then(|blocks| blocks.first().copied()).ok_or_else(|| {
        let message = format!(
            "with one curve, `load` and `shear` must each be a single cycle, and `{name}` is not; two spectra on one \
             curve need the history of the stress tensor"
        );
        Error::input(name, message).help(
            "assess `spectrum(history: tensor(xx: normal, xy: shear))`, or give the joint a `shear_curve`, so that \
             each load has its own curve",
        )
    })
}

/// A steady stress has no count of its own.
fn common_count(normal: Block, shear: Block) -> Result<f64> {
    if shear.range == 0.0 || nearly_equal(normal.count, shear.count) {
        return Ok(normal.count);
    }
    if normal.range == 0.0 {
        return Ok(shear.count);
    }
    let message = format!(
        "with one curve the two cycles must act together, but `load` has a count of {} and `shear` of {}",
        figure(normal.count),
        figure(shear.count)
    );
    Err(Error::input("shear", message).help("give both the same `count`, or give the joint a `shear_curve`"))
}

pub(super) fn assess(
    method: &dyn Method,
    joint: &Joint,
    normal: &Load,
    shear: &Load,
    working: &mut Working,
) -> Result<Outcome> {
    let sigma = single_cycle(normal, "load")?;
    let tau = single_cycle(shear, "shear")?;
    let in_torsion = Joint { stated_loading: Some(Loading::Torsion), ..joint.clone() };
    let (normal_factor, shear_factor) = (joint.factor_on_curve(), in_torsion.factor_on_curve());
    // The method applies the normal stress's notch factor to the sum, so the shear stress takes only the ratio.
    let ratio = shear_factor.value / normal_factor.value;
    let combine = |sigma: f64, tau: f64| sigma.hypot(3f64.sqrt() * ratio * tau);
    let equivalent = Block {
        range: combine(sigma.range, tau.range),
        mean: sigma.mean.zip(tau.mean).map(|(sigma, tau)| combine(sigma, tau)),
        count: common_count(sigma, tau)?,
    };
    working.add_all(|| {
        let mut steps = Vec::from_iter(joint.notch.map(|notch| notch.kt_step(Loading::Torsion)));
        let sensitivity = in_torsion.notch_sensitivity().into_iter().flat_map(|notch| notch.steps(in_torsion.kt()));
        steps.extend(sensitivity.map(|step| step.within("Shear stress")));
        let step = |title: &str, formula: &str| {
            Step::calculation(title, formula).with("K_τ", shear_factor.value).with("K_σ", normal_factor.value)
        };
        let remark = "K_σ and K_τ are the notch factors of the two stresses. Their peaks are taken to coincide.";
        steps.push(
            step("Nominal von Mises range", "Δσ_nom = √(Δσ^2 + 3 · (K_τ / K_σ · Δτ)^2)")
                .with("Δσ", StressRange(sigma.range))
                .with("Δτ", StressRange(tau.range))
                .gives(StressRange(equivalent.range))
                .remark(remark)
                .source(sources::SHIGLEY),
        );
        if let (Some(sigma), Some(tau), Some(mean)) = (sigma.mean, tau.mean, equivalent.mean) {
            steps.push(
                step("Nominal von Mises mean", "σ_nom = √(σ_m^2 + 3 · (K_τ / K_σ · τ_m)^2)")
                    .with("σ_m", Stress(sigma))
                    .with("τ_m", Stress(tau))
                    .gives(Stress(mean))
                    .remark("It has no sign, so a compressive mean counts as a tensile one."),
            );
        }
        steps
    });
    let spectrum = Spectrum::of_blocks(vec![equivalent], Counts::Stated, Stress::unit());
    let outcome = method.assess(joint, &acting_as(&spectrum, normal), working)?;
    Ok(Outcome { findings: Box::new(VonMises { spectrum, findings: outcome.findings }), ..outcome })
}

/// For a spectrum whose stresses include the scale of `load` already.
fn acting_as<'a>(spectrum: &'a Spectrum, load: &Load<'a>) -> Load<'a> {
    Load { spectrum, scale: 1.0, ..load.without_shear() }
}

struct VonMises {
    spectrum: Spectrum,
    findings: Box<dyn Findings>,
}

impl Findings for VonMises {
    fn charts(&self, joint: &Joint, load: &Load) -> Result<Vec<Chart>> {
        let charts = self.findings.charts(joint, &acting_as(&self.spectrum, load))?;
        let note = "The load is the von Mises stress of the normal and the shear cycle.";
        Ok(charts.into_iter().map(|chart| chart.noting([note])).collect())
    }
}
