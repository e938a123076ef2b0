//! The fatigue limit assessment diagram (Takahashi, chapter 5).

use super::crack_arrest::{TipCycle, worst_tip_cycle};
use super::{Answer, Basis, Field, Findings, Method, Outcome, share};
use crate::fatigue::chart::{Axis, Chart, ChartType, Mark, Point, Series, SeriesColour, evenly};
use crate::fatigue::fracture::{Front, SmoothLimit, Threshold};
use crate::fatigue::load::Load;
use crate::fatigue::working::{Step, Working, figure};
use crate::fatigue::{Error, Intensity, Joint, Result, ScopeNotes, sources};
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
    pub const DEFAULT: Self = Self::PlasticZone;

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
        self.criterion.unwrap_or(Criterion::DEFAULT)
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

    fn basis(&self) -> Basis {
        Basis::Flaw
    }

    fn uses_shape_factors(&self) -> bool {
        true
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let (front, crack) = Front::of(joint, load.context, load.factors.fatigue, NAME)?;
        let mut notes = ScopeNotes::default();
        front.check_range(crack, &mut notes);
        let threshold = Threshold::long_crack(&joint.material, NAME)?;
        joint.material.need_smooth_limit(NAME)?;
        let smooth = SmoothLimit::of(&joint.material).ok_or_else(|| Error::unknown_mean("`smooth_limit`"))?;
        let at_ratio =
            |tip_cycle: TipCycle| Intensity(threshold.long.0 * threshold.ratio_factor(tip_cycle.intensity.ratio()));
        let kr = |tip_cycle: TipCycle| share(tip_cycle.intensity.range().0, at_ratio(tip_cycle).0);
        let sr = |tip_cycle: TipCycle| smooth.usage(front.in_worse_sense(tip_cycle.cycle), front.concentration());
        let usage = |tip_cycle: TipCycle| Ok(self.criterion().utilisation(kr(tip_cycle), sr(tip_cycle)?));
        let Some((utilisation, tip_cycle)) = worst_tip_cycle(&front, &front.tips(crack)?, load, NAME, usage)? else {
            return Ok(Outcome::new(0.0, notes, FladFindings { criterion: self.criterion(), kr: 0.0, sr: 0.0 }));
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
            steps.extend(smooth.usage_steps(front.in_worse_sense(tip_cycle.cycle), front.concentration())?);
            steps.extend(joint.overload.map(|_| Step::note("Overload", "This method gives no credit for it.")));
            steps.push(self.curve_step());
            steps.extend(self.criterion().steps(kr(tip_cycle), sr(tip_cycle)?));
            working.add_all(|| steps);
        }
        let findings = FladFindings { criterion: self.criterion(), kr: kr(tip_cycle), sr: sr(tip_cycle)? };
        Ok(Outcome::new(utilisation, notes, findings))
    }
}

struct FladFindings {
    criterion: Criterion,
    kr: f64,
    sr: f64,
}

impl Findings for FladFindings {
    fn fields(&self) -> Vec<Field> {
        vec![Field::quantity("kr", self.kr), Field::quantity("sr", self.sr)]
    }

    fn charts(&self, _: &Joint, _: &Load) -> Result<Vec<Chart>> {
        let utilisation = |point: Point| self.criterion.utilisation(point.y, point.x);
        let on_curve = |point: Point| Point { x: point.x / utilisation(point), y: point.y / utilisation(point) };
        let curve = evenly(0.0, 1.0, 121).map(|share| on_curve(Point { x: share, y: 1.0 - share }));
        let point = Point { x: self.sr, y: self.kr };
        let reach = |value: f64| if value.is_finite() { (1.1 * value).max(1.2) } else { 1.2 };
        let x = Axis::plain("Sr, stress over the limit without a flaw").between(0.0, reach(self.sr));
        let y = Axis::plain("Kr, ΔK over the threshold").between(0.0, reach(self.kr));
        let ray = (self.sr + self.kr).is_normal().then(|| {
            let end = if utilisation(point) > 1.0 { point } else { on_curve(point) };
            Series::new("ray through the point", Mark::Dashed, SeriesColour::Grey, [(0.0, 0.0).into(), end])
        });
        let chart = Chart::new(ChartType::Flad, "Fatigue limit assessment diagram", x, y)
            .with([Series::new("limit curve", Mark::Line, SeriesColour::STRENGTH, curve)])
            .with(ray)
            .with([Series::new("the flaw under its worst cycle", Mark::Focus, SeriesColour::LOAD, [point])])
            .noting(["A point inside the curve passes."]);
        Ok(vec![chart])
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
