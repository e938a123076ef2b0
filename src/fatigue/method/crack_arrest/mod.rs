//! Whether a crack stays under its threshold (Takahashi).

mod chart;

use super::{Answer, Basis, Field, Findings, Method, Outcome, share};
use crate::fatigue::chart::Chart;
use crate::fatigue::crack::{Crack, IntensityCycle, Place, Points};
use crate::fatigue::fracture::{Front, Overload, SmoothLimit, Threshold, Tip};
use crate::fatigue::load::{AmplitudeMean, Load};
use crate::fatigue::working::{Step, Working, figure};
use crate::fatigue::{Intensity, Joint, Result, Scope, ScopeNotes};

const NAME: &str = "`crack_arrest()`";

pub struct CrackArrest;

/// One cycle at one point of the front.
#[derive(Clone, Copy)]
pub(super) struct TipCycle {
    pub place: Place,
    /// −1 where it is negative stress that opens the crack.
    pub sense: f64,
    /// Nominal, as the crack feels it in that sense.
    pub cycle: AmplitudeMean,
    pub intensity: IntensityCycle,
}

/// The cycle and point to which `usage` gives the most, and how much.
pub(super) fn worst_tip_cycle(
    front: &Front,
    tips: &Points<Tip>,
    load: &Load,
    needed_for: &str,
    usage: impl Fn(TipCycle) -> Result<f64>,
) -> Result<Option<(f64, TipCycle)>> {
    let judge = |block: crate::fatigue::load::Block| {
        let nominal = block.cycle().need_mean(needed_for)?;
        let mut worst: Option<(f64, TipCycle)> = None;
        for &sense in front.senses() {
            for place in Place::BOTH {
                let cycle = nominal.in_sense(sense);
                let tip_cycle = TipCycle { place, sense, cycle, intensity: tips.at(place).intensity_cycle(cycle) };
                let usage = usage(tip_cycle)?;
                worst = worst.filter(|(most, _)| *most >= usage).or(Some((usage, tip_cycle)));
            }
        }
        Ok(worst)
    };
    Ok(load.worst(judge, |worst| worst.map_or(0.0, |(usage, _)| usage))?.flatten())
}

impl TipCycle {
    /// Which cycle and point the working follows, and its ΔK. `usage_at` gives the usage at a point.
    pub fn steps(self, front: &Front, crack: Crack, usage_at: impl Fn(Self) -> Result<f64>) -> Result<Vec<Step>> {
        let nominal = self.cycle.in_sense(self.sense);
        let tips = front.tips(crack)?;
        let mut remark = format!("The next steps are for the cycle from {} to {}", nominal.min(), nominal.max());
        if crack.has_two_points() {
            let place = if self.place == Place::Deep { Place::Surface } else { Place::Deep };
            let other = Self { place, intensity: tips.at(place).intensity_cycle(self.cycle), ..self };
            let (here, usage) = (self.place.name(crack.shape), figure(usage_at(other)?));
            remark += &format!(
                ", at the {here}. The same steps give a utilisation of {usage} at the {}",
                place.name(crack.shape)
            );
        }
        let steps = front.steps(crack, self.place, tips.at(self.place), self.cycle, self.sense);
        Ok([vec![Step::note("Worst cycle", remark + ".")], steps].concat())
    }
}

/// One crack against its threshold.
struct Resistance {
    threshold: Threshold,
    /// At R = 0, before any overload.
    short: Points<Intensity>,
    overload: Option<Overload>,
}

impl Resistance {
    fn at_zero(&self, tip_cycle: TipCycle) -> Intensity {
        let added = match &self.overload {
            Some(Overload::Benefit(benefit)) if tip_cycle.sense > 0.0 => benefit.added.at(tip_cycle.place).0,
            _ => 0.0,
        };
        Intensity(self.short.at(tip_cycle.place).0 + added)
    }

    fn at_ratio(&self, tip_cycle: TipCycle) -> Intensity {
        Intensity(self.at_zero(tip_cycle).0 * self.threshold.ratio_factor(tip_cycle.intensity.ratio()))
    }

    fn usage(&self, tip_cycle: TipCycle) -> f64 {
        share(tip_cycle.intensity.range().0, self.at_ratio(tip_cycle).0)
    }

    fn steps(&self, joint: &Joint, front: &Front, crack: Crack, tip_cycle: TipCycle) -> Result<Vec<Step>> {
        let mut steps = tip_cycle.steps(front, crack, |tip_cycle| Ok(self.usage(tip_cycle)))?;
        let shape_factor = front.tips(crack)?.at(tip_cycle.place).plain_factor;
        steps.extend(self.threshold.short_crack_steps(&joint.material, crack, shape_factor)?);
        let mut symbol = "ΔK_a";
        match &self.overload {
            Some(Overload::Benefit(benefit)) if tip_cycle.sense > 0.0 => {
                steps.extend(benefit.steps(front.local.kt, tip_cycle.place, self.short.at(tip_cycle.place)));
                symbol = "ΔK_ov";
            }
            Some(Overload::NoBenefit(why)) => {
                steps.push(Step::note("Overload", format!("It earns no credit, as {why}.")))
            }
            _ => {}
        }
        let usage = Step::calculation("Utilisation of the flaw", "u_f = ΔK / ΔK_R")
            .with("ΔK", tip_cycle.intensity.range())
            .with("ΔK_R", self.at_ratio(tip_cycle));
        steps.extend([
            self.threshold.ratio_step(symbol, self.at_zero(tip_cycle), tip_cycle.intensity.ratio()),
            usage.gives(self.usage(tip_cycle)).against(1.0),
        ]);
        Ok(steps)
    }
}

impl Method for CrackArrest {
    fn name(&self) -> &'static str {
        "crack_arrest"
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
        let mut notes = ScopeNotes::default();
        let findings = arrest(joint, load, working, &mut notes)?;
        let flaw_utilisation = Some(findings.flaw_utilisation);
        Ok(Outcome { flaw_utilisation, ..Outcome::new(findings.utilisation, notes, findings) })
    }
}

struct ArrestFindings {
    utilisation: f64,
    flaw_utilisation: f64,
    /// `None` if the material has no `smooth_limit`.
    sr: Option<f64>,
    /// `None` if the load has no cycle.
    worst: Option<AgainstThreshold>,
}

#[derive(Clone, Copy)]
struct AgainstThreshold {
    range: Intensity,
    threshold: Intensity,
}

impl Findings for ArrestFindings {
    fn fields(&self) -> Vec<Field> {
        let sr = self.sr.map(|sr| Field::quantity("sr", sr));
        [Field::quantity("flaw_utilisation", self.flaw_utilisation)].into_iter().chain(sr).collect()
    }

    fn charts(&self, joint: &Joint, load: &Load) -> Result<Vec<Chart>> {
        Ok(chart::threshold(joint, load, self)?.into_iter().collect())
    }
}

fn arrest(joint: &Joint, load: &Load, working: &mut Working, notes: &mut ScopeNotes) -> Result<ArrestFindings> {
    let summary = load.summary()?;
    let (front, crack) = Front::of(joint, load.context, load.factors.fatigue, NAME)?;

    front.check_range(crack, notes);
    let threshold = Threshold::of(&joint.material, crack, NAME, notes)?;
    let tips = front.tips(crack)?;
    let resistance = Resistance {
        threshold,
        short: Points::from_fn(|place| threshold.for_crack(crack, tips.at(place).plain_factor)),
        overload: Overload::of(joint, &front, crack, threshold.long, &summary)?,
    };
    let worst = worst_tip_cycle(&front, &tips, load, NAME, |tip_cycle| Ok(resistance.usage(tip_cycle)))?;
    let flaw_utilisation = worst.map_or(0.0, |(usage, _)| usage);
    if working.is_recording()
        && let Some((_, tip_cycle)) = worst
    {
        let steps = resistance.steps(joint, &front, crack, tip_cycle)?;
        working.add_all(|| steps);
    }

    let sound = sound_usage(joint, &front, &tips, load, working, notes)?;
    let utilisation = flaw_utilisation.max(sound.unwrap_or(0.0));
    working.add_all(|| {
        sound.map(|sr| {
            Step::calculation("Utilisation", "u = max(u_f, S_r)")
                .with("u_f", flaw_utilisation)
                .with("S_r", sr)
                .gives(utilisation)
                .against(1.0)
        })
    });
    let worst = worst.map(|(_, tip_cycle)| AgainstThreshold {
        range: tip_cycle.intensity.range(),
        threshold: resistance.at_ratio(tip_cycle),
    });
    Ok(ArrestFindings { utilisation, flaw_utilisation, sr: sound, worst })
}

/// Sr, since a part is no stronger than one without a flaw.
fn sound_usage(
    joint: &Joint,
    front: &Front,
    tips: &Points<Tip>,
    load: &Load,
    working: &mut Working,
    notes: &mut ScopeNotes,
) -> Result<Option<f64>> {
    let Some(smooth) = SmoothLimit::of(&joint.material) else {
        if front.residual.as_ref().is_some_and(|residual| residual.most_compressive().0 < 0.0) {
            notes.add(
                Scope::SmoothLimit,
                "compressive residual stress moves the failure away from the flaw, and the material has no \
                 `smooth_limit` to check that with",
            );
        }
        working.add(|| Step::check("Limit without a flaw").remark("Left out: the material gives no `smooth_limit`."));
        return Ok(None);
    };
    let Some((usage, tip_cycle)) = worst_tip_cycle(front, tips, load, NAME, |tip_cycle| {
        smooth.usage(front.in_worse_sense(tip_cycle.cycle), front.concentration())
    })?
    else {
        return Ok(Some(0.0));
    };
    if working.is_recording() {
        let steps = smooth.usage_steps(front.in_worse_sense(tip_cycle.cycle), front.concentration())?;
        working.add_all(|| steps);
    }
    Ok(Some(usage))
}
