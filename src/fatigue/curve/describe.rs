//! The steps of a working that say what a curve is and how a cycle meets it.

use super::{Limit, MeanStress, Rated, Rater, RatioBasis, SnCurve};
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Joint, StressRange};

impl SnCurve {
    pub fn describe(&self, joint: &Joint) -> Vec<Step> {
        let spec = self.line.spec;
        let shear = if self.shear { "Shear. " } else { "" };
        let line = format!(
            "{shear}Δσ_C = {} at N_C = {} cycles, slope m = {}.",
            spec.range,
            figure(spec.at),
            figure(spec.slope)
        );
        let mut heading = Step::input(format!("S-N curve: {}", self.origin.title)).remark(line);
        heading.source.clone_from(&self.origin.source);
        let mut steps = vec![heading];
        steps.extend(self.origin.steps.iter().cloned());
        steps.extend(self.knee_steps());
        steps.extend(self.cutoff_step());
        steps.extend(self.thickness_step(joint));
        if !self.minds_mean() {
            let residual = if joint.residual.is_some() { "mean and residual stress are" } else { "mean stress is" };
            let why =
                if self.mean_stress == MeanStress::Ignored { "as the script asks" } else { "as the curve has no `R`" };
            steps.push(Step::note("Mean stress", format!("The {residual} not used, {why}.")));
        }
        steps
    }

    fn knee_steps(&self) -> Vec<Step> {
        let (spec, Some(knee)) = (self.line.spec, self.line.knee) else { return Vec::new() };
        let step = match spec.limit {
            Some(Limit::Range(_)) => Step::calculation("Cycles at the limit", "N_D = N_C · (Δσ_C / Δσ_D)^m")
                .with("Δσ_D", knee.range)
                .gives(knee.cycles),
            _ => Step::calculation("Range at the knee", "Δσ_D = Δσ_C · (N_C / N_D)^(1 / m)")
                .with("N_D", knee.cycles)
                .gives(knee.range),
        };
        let meaning = if spec.endurance {
            "A load with no range above Δσ_D does no damage."
        } else {
            "Ranges under Δσ_D do damage under any load."
        };
        let step = step.with("Δσ_C", spec.range).with("N_C", spec.at).with("m", spec.slope).remark(meaning);
        let title = "Slope under the knee, m_2";
        let slope = match spec.second_slope {
            Some(_) => Step::input(title),
            None => Step::default(title, "No `m2` is stated, so Haibach's slope is used.")
                .formula("m_2 = 2 · m − 1")
                .with("m", spec.slope),
        };
        vec![step, slope.gives(self.line.second_slope)]
    }

    fn cutoff_step(&self) -> Option<Step> {
        let (pivot, cutoff) = (self.line.pivot(), self.line.cutoff?);
        let formula = if self.line.knee.is_some() {
            "Δσ_L = Δσ_D · (N_D / N_L)^(1 / m_2)"
        } else {
            "Δσ_L = Δσ_C · (N_C / N_L)^(1 / m)"
        };
        let step = Step::calculation("Range at the cut-off", formula).with("N_L", cutoff.cycles);
        let step = step.with("Δσ_D", pivot.range).with("N_D", pivot.cycles).with("m_2", self.line.second_slope);
        let step = step.with("Δσ_C", pivot.range).with("N_C", pivot.cycles).with("m", self.line.second_slope);
        Some(step.gives(cutoff.range).remark("Smaller ranges do no damage."))
    }

    fn thickness_step(&self, joint: &Joint) -> Option<Step> {
        let minds_thickness = self.thickness_exponent.is_some()
            || self.origin.needs_thickness_exponent
            || self.origin.max_thickness.is_some();
        let Some(thickness) = joint.thickness else {
            let most = self.origin.max_thickness.unwrap_or(self.reference_thickness());
            return minds_thickness.then(|| {
                Step::default(
                    "Thickness",
                    format!("The joint states no `thickness`, so it is taken to be at most {most}."),
                )
            });
        };
        Some(
            Step::calculation("Thickness factor on the strength", "k_s = min(t_ref / t, 1)^n")
                .with("t_ref", self.reference_thickness())
                .with("t", thickness)
                .with("n", self.thickness_exponent?)
                .gives(self.thickness_factor(Some(thickness))),
        )
    }
}

impl Rater<'_> {
    /// From the nominal cycle to the range that is looked up on the curve.
    pub fn describe(&self, rated: &Rated, which: &str) -> Vec<Step> {
        let curve = &rated.curve;
        let mut steps = self.local.steps(rated.nominal, which, curve.minds_mean() || self.range_only_curve().is_none());
        if let (MeanStress::Rule(rule), RatioBasis::Measured(ratio), Some(swing)) =
            (curve.mean_stress, curve.ratio, rated.local.swing())
        {
            steps.extend(rule.steps(swing, ratio));
            let amplitude = rule.moved(swing, ratio);
            steps.push(
                Step::calculation("Equivalent range", "Δσ = 2 · σ_eq").with("σ_eq", amplitude).gives(amplitude.range()),
            );
        }
        let factor = curve.thickness_factor(self.joint.thickness);
        if factor != 1.0 {
            let step = Step::calculation("Range on the curve", "Δσ_s = Δσ / k_s")
                .with("Δσ", StressRange(rated.range.0 * factor))
                .with("k_s", factor);
            steps.push(step.gives(rated.range));
        }
        if curve.origin.range_cap.is_some() && self.joint.material.yield_stress.is_none() {
            steps.push(
                Step::check("Largest range that the code allows").remark("Left out: the material gives no `yield`."),
            );
        }
        steps
    }
}
