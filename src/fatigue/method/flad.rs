//! The fatigue limit assessment diagram (Takahashi, chapter 5).

use super::crack_arrest::{TipCycle, worst_tip_cycle};
use super::{Answer, Method, Outcome, share};
use crate::fatigue::chart::{self, Chart};
use crate::fatigue::fracture::{Front, SmoothLimit, Threshold};
use crate::fatigue::load::Load;
use crate::fatigue::working::{Step, Working, figure};
use crate::fatigue::{Error, Intensity, Joint, Result, ScopeNotes, Stress, sources};
use std::f64::consts::PI;

const NAME: &str = "`flad()`";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Criterion {
    PlasticZone,
    Ctod,
}

pub struct Flad {
    pub criterion: Option<Criterion>,
}

impl Criterion {
    /// The distance to the point over the distance to the curve along the same ray.
    pub fn utilisation(self, kr: f64, sr: f64) -> f64 {
        let strip = PI * PI / 8.0 * (sr / kr).powi(2);
        if !strip.is_normal() {
            return kr.max(sr);
        }
        // The ray meets the curve where sec(π Sr / 2) is one more than this.
        let excess = if self == Self::Ctod { strip.exp_m1() } else { strip };
        sr / (2.0 / PI * (excess * (excess + 2.0)).sqrt().atan())
    }

    /// The hand calculation of `utilisation`.
    fn steps(self, kr: f64, sr: f64) -> Vec<Step> {
        let utilisation = self.utilisation(kr, sr);
        if !(kr * sr).is_normal() {
            let step = Step::calculation("Utilisation", "u = max(K_r, S_r)").with("K_r", kr).with("S_r", sr);
            return vec![
                step.gives(utilisation).against(1.0).remark("The point is on an axis, which the curve meets at 1."),
            ];
        }
        let secant =
            if self == Self::Ctod { "exp(π^2 · S_r^2 / (8 · K_r^2))" } else { "1 + π^2 · S_r^2 / (8 · K_r^2)" };
        let met = Step::calculation(
            "Where the ray through the point meets the curve",
            &format!("S_c = 2 / π · arcsec({secant})"),
        )
        .gives(sr / utilisation)
        .remark(format!("There K_r is {}.", figure(kr / utilisation)));
        let step = Step::calculation("Utilisation", "u = S_r / S_c").with("S_r", sr).with("S_c", sr / utilisation);
        vec![met, step.gives(utilisation).against(1.0)]
    }

    fn formula(self) -> &'static str {
        match self {
            Self::PlasticZone => "K_r = S_r · (8 / π^2 · (sec(π · S_r / 2) − 1))^(−1 / 2)",
            Self::Ctod => "K_r = S_r · (8 / π^2 · ln(sec(π · S_r / 2)))^(−1 / 2)",
        }
    }
}

impl Flad {
    pub fn criterion(&self) -> Criterion {
        self.criterion.unwrap_or(Criterion::PlasticZone)
    }

    fn curve_step(&self) -> Step {
        let name = if self.criterion() == Criterion::Ctod { "crack-tip opening (CTOD)" } else { "plastic zone size" };
        let title = format!("Limit curve, by {name}");
        let step = if self.criterion.is_some() {
            Step::input(title)
        } else {
            Step::default(title, "No `criterion` is stated; this is the lower of the two curves.")
        };
        step.formula(self.criterion().formula()).source(format!("{}, chapter 5", sources::TAKAHASHI))
    }
}

impl Method for Flad {
    fn name(&self) -> &'static str {
        "flad"
    }

    fn answer(&self) -> Answer {
        Answer::Limit
    }

    fn uses_flaw(&self) -> bool {
        true
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let (front, crack) = Front::of(joint, Stress(load.summary()?.highest), NAME)?;
        let mut notes = ScopeNotes::default();
        front.check_range(crack, &mut notes);
        let threshold = Threshold::long_crack(&joint.material, NAME)?;
        joint.material.need_smooth_limit(NAME)?;
        let smooth = SmoothLimit::of(&joint.material).ok_or_else(|| Error::unknown_mean("`smooth_limit`"))?;
        let at_ratio =
            |tip_cycle: TipCycle| Intensity(threshold.long.0 * threshold.ratio_factor(tip_cycle.intensity.ratio()));
        let kr = |tip_cycle: TipCycle| share(tip_cycle.intensity.range().0, at_ratio(tip_cycle).0);
        let sr = |tip_cycle: TipCycle| smooth.usage(front.in_worse_sense(tip_cycle.cycle), front.kt);
        let usage = |tip_cycle: TipCycle| Ok(self.criterion().utilisation(kr(tip_cycle), sr(tip_cycle)?));
        let Some((utilisation, tip_cycle)) = worst_tip_cycle(&front, &front.tips(crack), load, NAME, usage)? else {
            return Ok(Outcome::new(0.0, notes).with_quantity("kr", 0.0).with_quantity("sr", 0.0));
        };
        if working.is_recording() {
            let ratio = Step::calculation("Range of K over the long-crack threshold", "K_r = ΔK / ΔK_R")
                .with("ΔK", tip_cycle.intensity.range())
                .with("ΔK_R", at_ratio(tip_cycle));
            let mut steps = tip_cycle.steps(&front, crack, usage)?;
            steps.extend([
                threshold.ratio_step("ΔK_th", threshold.long, tip_cycle.intensity.ratio()),
                ratio.gives(kr(tip_cycle)),
            ]);
            steps.extend(smooth.usage_steps(front.in_worse_sense(tip_cycle.cycle), front.kt)?);
            steps.extend(joint.overload.map(|_| Step::note("Overload", "This method gives no credit for it.")));
            steps.push(self.curve_step());
            steps.extend(self.criterion().steps(kr(tip_cycle), sr(tip_cycle)?));
            working.add_all(|| steps);
        }
        Ok(Outcome::new(utilisation, notes).with_quantity("kr", kr(tip_cycle)).with_quantity("sr", sr(tip_cycle)?))
    }

    fn charts(&self, _: &Joint, _: &Load, outcome: &Outcome) -> Result<Vec<Chart>> {
        Ok(vec![chart::assessment_diagram(|kr, sr| self.criterion().utilisation(kr, sr), outcome)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    // Points from the two curves' own formulas, and the ends at which both meet the axes.
    #[test]
    fn a_point_on_the_curve_has_a_utilisation_of_one() {
        for sr in [1e-4, 0.3, 0.9] {
            let secant = 1.0 / (PI * sr / 2.0).cos();
            assert_close(
                Criterion::PlasticZone.utilisation(sr / (8.0 / PI / PI * (secant - 1.0)).sqrt(), sr),
                1.0,
                1e-7,
            );
            assert_close(Criterion::Ctod.utilisation(sr / (8.0 / PI / PI * secant.ln()).sqrt(), sr), 1.0, 1e-7);
        }
        assert_eq!(
            [
                Criterion::Ctod.utilisation(0.0, 0.7),
                Criterion::Ctod.utilisation(0.7, 0.0),
                Criterion::Ctod.utilisation(0.0, 0.0)
            ],
            [0.7, 0.7, 0.0]
        );
    }
}
