//! The steps of a working that say what a curve is and how a cycle meets it.

use super::evaluator::{CapCheck, RATIO_TOLERANCE};
use super::{EquivalentCycle, SnEvaluator};
use crate::fatigue::curve::{CappedRange, Curve, Limit, MeanStress, RatioBasis, SnCurve};
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Joint, StressRange};

impl SnCurve {
    pub fn describe(&self, joint: &Joint) -> Vec<Step> {
        self.describe_with(
            joint,
            self.bend_step().into_iter().chain(self.second_slope_step()).chain(self.cutoff_step()).collect(),
        )
    }

    /// For a method that takes one range at a time, and so uses nothing under a limit.
    pub fn describe_for_constant_amplitude(&self, joint: &Joint) -> Vec<Step> {
        if self.line.endurance_limit().is_some() { self.describe_with(joint, Vec::new()) } else { self.describe(joint) }
    }

    fn describe_with(&self, joint: &Joint, under_knee: Vec<Step>) -> Vec<Step> {
        let spec = self.line.spec;
        let shear = if self.is_shear() { "Shear. " } else { "" };
        let ratio = match self.ratio {
            RatioBasis::Measured(ratio) => format!(", for R = {}", figure(ratio)),
            RatioBasis::Any | RatioBasis::Unstated => String::new(),
        };
        let line = format!(
            "{shear}Δσ_C = {} at N_C = {} cycles, slope m = {}{ratio}.",
            spec.range,
            figure(spec.at),
            figure(spec.slope)
        );
        let mut heading = Step::input(format!("S-N curve: {}", self.origin.title)).remark(line);
        heading.source.clone_from(&self.origin.source);
        let mut steps = vec![heading];
        steps.extend(self.origin.derivation.iter().flat_map(|derivation| derivation.steps()));
        steps.extend(self.origin.steps.iter().cloned());
        steps.extend(self.knee_step());
        steps.extend(under_knee);
        steps.extend(self.thickness_step(joint));
        steps.extend(self.mean_stress_remark(joint).map(|remark| Step::note("Mean stress", remark)));
        steps
    }

    /// A rule speaks for itself, in its steps.
    fn mean_stress_remark(&self, joint: &Joint) -> Option<String> {
        let means = if joint.residual.is_some() { "mean and residual stress are" } else { "mean stress is" };
        Some(match (self.mean_stress, self.ratio) {
            _ if matches!(joint.curve, Some(Curve::ByRatio(_))) => {
                "Each cycle takes the curve for its own local R. The curve above is that of the cycle below.".to_owned()
            }
            (MeanStress::Rule(_), _) => return None,
            (MeanStress::Ignored, _) => format!("The {means} not used, as the script asks."),
            (MeanStress::Unstated, RatioBasis::Measured(ratio)) => format!(
                "The curve has no `mean_stress` rule, so the local R of every cycle must be \
                 within {RATIO_TOLERANCE} of {}.",
                figure(ratio)
            ),
            (MeanStress::Unstated, _) => format!("The {means} not used, as the curve has no `R`."),
        })
    }

    fn knee_step(&self) -> Option<Step> {
        let spec = self.line.spec;
        let knee = self.line.limit?;
        let step = match spec.limit {
            Some(Limit::Range(_)) => {
                Step::calculation(format!("Cycles at the limit, Δσ_D = {}", knee.range), "N_D = N_C · (Δσ_C / Δσ_D)^m")
                    .with("Δσ_D", knee.range)
                    .gives(knee.cycles)
            }
            _ => Step::calculation("Range at the knee", "Δσ_D = Δσ_C · (N_C / N_D)^(1 / m)")
                .with("N_D", knee.cycles)
                .gives(knee.range),
        };
        let meaning = match self.line.harmless_range() {
            None => "Ranges under Δσ_D do damage under any load.".to_owned(),
            Some(harmless) if harmless == knee.range => "A load with no range above Δσ_D does no damage.".to_owned(),
            Some(harmless) => format!(
                "This is the threshold of the check for infinite life. In a check of finite life, only a load with no \
                 range above {harmless} does no damage, as it would pass that other check."
            ),
        };
        Some(step.with("Δσ_C", spec.range).with("N_C", spec.at).with("m", spec.slope).remark(meaning))
    }

    fn bend_step(&self) -> Option<Step> {
        let spec = self.line.spec;
        let step =
            Step::calculation("Range at which the slope changes under a spectrum", "Δσ_D = Δσ_C · (N_C / N_D)^(1 / m)")
                .with("N_D", spec.bend?)
                .with("Δσ_C", spec.range)
                .with("N_C", spec.at)
                .with("m", spec.slope);
        Some(step.gives(self.line.pivot().range).remark("From here on, Δσ_D and N_D stand for this point."))
    }

    fn second_slope_step(&self) -> Option<Step> {
        let (spec, title) = (self.line.knee.and(Some(self.line.spec))?, "Slope under the knee, m_2");
        let slope = match spec.second_slope {
            Some(_) => Step::input(title),
            None => Step::default(title, "No `m2` is stated, so Haibach's slope is used.")
                .formula("m_2 = 2 · m − 1")
                .with("m", spec.slope),
        };
        Some(slope.gives(self.line.second_slope))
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
            || self.validity.needs_thickness_exponent
            || self.validity.max_thickness.is_some();
        let Some(thickness) = joint.thickness else {
            let most = self.validity.max_thickness.unwrap_or(self.reference_thickness());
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

impl SnEvaluator<'_> {
    /// From the nominal cycle to the range that is looked up on the curve.
    pub fn describe(&self, equivalent: &EquivalentCycle, which: &str) -> Vec<Step> {
        let curve = &equivalent.curve;
        let mut steps = Vec::new();
        steps.extend(self.joint.notch_sensitivity().into_iter().flat_map(|notch| notch.steps(self.joint.kt())));
        steps.push(self.local.range_step(equivalent.nominal, which));
        if curve.depends_on_mean() || self.range_only_curve().is_none() {
            steps.extend(self.local.mean_steps(equivalent.nominal));
        }
        if let (MeanStress::Rule(rule), RatioBasis::Measured(ratio), Some(cycle)) =
            (curve.mean_stress, curve.ratio, equivalent.local.amplitude_mean())
        {
            steps.extend(rule.steps(cycle, ratio));
            let amplitude = rule.moved(cycle, ratio);
            let symbol = if ratio == -1.0 { "σ_ar" } else { "σ_eq" };
            let step = Step::calculation("Equivalent range", &format!("Δσ_eq = 2 · {symbol}"));
            steps.push(step.with(symbol, amplitude).gives(amplitude.range()));
        }
        let factor = curve.thickness_factor(self.joint.thickness);
        if factor != 1.0 {
            let before = if matches!(curve.mean_stress, MeanStress::Rule(_)) { "Δσ_eq" } else { "Δσ" };
            let step = Step::calculation("Range on the curve", &format!("Δσ_s = {before} / k_s"))
                .with(before, StressRange(equivalent.range.0 * factor))
                .with("k_s", factor);
            steps.push(step.gives(equivalent.range));
        }
        let tested = curve.origin.fit.as_ref().map(|fit| fit.highest_tested().0);
        if let Some(highest) = tested.filter(|highest| equivalent.range.0 > *highest) {
            let remark = format!(
                "This is above the highest range that was tested, {}, so the line is carried on beyond its specimens.",
                StressRange(highest)
            );
            steps.push(Step::note("Extrapolation", remark));
        }
        steps
    }

    /// The symbol that `describe` leaves for the range that is looked up on the curve.
    pub fn range_symbol(&self, equivalent: &EquivalentCycle) -> &'static str {
        match equivalent.curve.mean_stress {
            _ if equivalent.curve.thickness_factor(self.joint.thickness) != 1.0 => "Δσ_s",
            MeanStress::Rule(_) => "Δσ_eq",
            MeanStress::Unstated | MeanStress::Ignored => "Δσ",
        }
    }

    /// The life of a cycle in a load that exceeds the fatigue limit; `symbol` is the name that it is given.
    pub fn life_step(&self, equivalent: &EquivalentCycle, symbol: &str) -> Step {
        let (line, range) = (&equivalent.curve.line, self.range_symbol(equivalent));
        let life = line.life_in_spectrum(equivalent.range);
        if let Some(stretch) = line.upper_stretch(equivalent.range) {
            return Step::calculation("Its life", &format!("{symbol} = N_i · (Δσ_i / {range})^m_i"))
                .with("N_i", stretch.from.cycles)
                .with("Δσ_i", stretch.from.range)
                .with("m_i", stretch.slope)
                .with(range, equivalent.range)
                .gives(life)
                .remark("m_i is the slope from point i of the table to the next.");
        }
        let step = match line.knee {
            _ if life.is_infinite() => {
                return Step::note(format!("Its life, {symbol}"), "The range is too small to do damage.").gives(life);
            }
            Some(knee) if equivalent.range < knee.range => {
                Step::calculation("Its life", &format!("{symbol} = N_D · (Δσ_D / {range})^m_2"))
                    .with("N_D", knee.cycles)
                    .with("Δσ_D", knee.range)
                    .with("m_2", line.second_slope)
            }
            _ => Step::calculation("Its life", &format!("{symbol} = N_C · (Δσ_C / {range})^m"))
                .with("N_C", line.spec.at)
                .with("Δσ_C", line.spec.range)
                .with("m", line.spec.slope),
        };
        step.with(range, equivalent.range).gives(life)
    }

    /// What `check_low_cycle` and `check_largest` compare. `low_cycle_share` is the share of the damage that cycles of
    /// under 1e4 do, where that lets them off.
    pub fn low_cycle_steps(
        &self,
        worst: &EquivalentCycle,
        largest: StressRange,
        low_cycle_share: Option<f64>,
    ) -> Vec<Step> {
        let life = worst.curve.line.life(worst.range);
        let mut remark = format!("An S-N curve holds from {:e} cycles up.", worst.curve.shortest_life());
        if let Some(share) = low_cycle_share {
            remark += &format!(
                " The cycles under that do {} % of the damage, and up to 1 % is accepted.",
                figure(100.0 * share)
            );
        }
        let shortest =
            Step::check("Shortest life of any cycle").gives(life).against(worst.curve.shortest_life()).remark(remark);
        let cap = worst.curve.validity.range_cap.map(|cap| {
            let (which, status) = match cap.applies_to {
                CappedRange::Local => ("local", ""),
                CappedRange::Nominal => ("nominal", " This cap is unconfirmed."),
            };
            let step = Step::check(format!("Largest {which} range against the code's cap"));
            match self.cap_check(&worst.curve, largest) {
                Some(CapCheck { range, most }) => step.gives(range).against(most.0).remark(format!(
                    "It may be at most {} times the yield stress, {most}.{status}",
                    figure(cap.times_yield)
                )),
                None => step.remark("Left out: the material gives no `yield`."),
            }
        });
        life.is_finite().then_some(shortest).into_iter().chain(cap).collect()
    }
}
