//! Whether a crack stays under its threshold (Takahashi).

use super::{Answer, Governing, Method, Outcome, share};
use crate::fatigue::chart::{self, Chart};
use crate::fatigue::crack::{Crack, Place, Points};
use crate::fatigue::fracture::{Drive, Front, Overload, SmoothLimit, Threshold, Tip};
use crate::fatigue::load::{Load, Swing};
use crate::fatigue::working::{Step, Working, figure};
use crate::fatigue::{Intensity, Joint, Result, Scope, ScopeNotes, Stress};

const NAME: &str = "`crack_arrest()`";

pub struct CrackArrest;

/// One cycle at one point of the front.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub place: Place,
    /// −1 where it is negative stress that opens the crack.
    pub sense: f64,
    /// Nominal, as the crack feels it in that sense.
    pub swing: Swing,
    pub drive: Drive,
}

/// The cycle and point to which `usage` gives the most, and how much.
pub(super) fn worst_spot(
    front: &Front,
    tips: &Points<Tip>,
    load: &Load,
    needed_for: &str,
    usage: impl Fn(Spot) -> Result<f64>,
) -> Result<Option<(f64, Spot)>> {
    let judge = |block: crate::fatigue::load::Block| {
        let nominal = block.cycle().need_swing(needed_for)?;
        let mut worst: Option<(f64, Spot)> = None;
        for &sense in front.senses() {
            for place in Place::BOTH {
                let swing = nominal.in_sense(sense);
                let spot = Spot { place, sense, swing, drive: tips.at(place).drive(swing) };
                let usage = usage(spot)?;
                worst = worst.filter(|(most, _)| *most >= usage).or(Some((usage, spot)));
            }
        }
        Ok(worst)
    };
    Ok(load.worst(judge, |worst| worst.map_or(0.0, |(usage, _)| usage))?.flatten())
}

impl Spot {
    /// Which cycle and point the working follows, and its ΔK. `usage_at` gives the usage at a point.
    pub fn steps(self, front: &Front, crack: Crack, usage_at: impl Fn(Self) -> Result<f64>) -> Result<Vec<Step>> {
        let nominal = self.swing.in_sense(self.sense);
        let mut remark = format!("The next steps are for the cycle from {} to {}", nominal.min(), nominal.max());
        if crack.has_two_points() {
            let place = if self.place == Place::Deep { Place::Surface } else { Place::Deep };
            let other = Self { place, drive: front.tips(crack).at(place).drive(self.swing), ..self };
            let (here, usage) = (self.place.name(), figure(usage_at(other)?));
            remark += &format!(", at the {here}. The same steps give a utilisation of {usage} at the {}", place.name());
        }
        let steps = front.steps(crack, self.place, self.swing, self.sense);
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
    fn at_zero(&self, spot: Spot) -> Intensity {
        let added = match &self.overload {
            Some(Overload::Credit(credit)) if spot.sense > 0.0 => credit.added.at(spot.place).0,
            _ => 0.0,
        };
        Intensity(self.short.at(spot.place).0 + added)
    }

    fn at_ratio(&self, spot: Spot) -> Intensity {
        Intensity(self.at_zero(spot).0 * self.threshold.ratio_factor(spot.drive.ratio()))
    }

    fn usage(&self, spot: Spot) -> f64 {
        share(spot.drive.range().0, self.at_ratio(spot).0)
    }

    fn steps(&self, joint: &Joint, front: &Front, crack: Crack, spot: Spot) -> Result<Vec<Step>> {
        let mut steps = spot.steps(front, crack, |spot| Ok(self.usage(spot)))?;
        let shape_factor = front.tips(crack).at(spot.place).shape_factor;
        steps.extend(self.threshold.short_crack_steps(&joint.material, crack, shape_factor)?);
        let mut symbol = "ΔK_a";
        match &self.overload {
            Some(Overload::Credit(credit)) if spot.sense > 0.0 => {
                steps.extend(credit.steps(front.kt, spot.place, self.short.at(spot.place)));
                symbol = "ΔK_ov";
            }
            Some(Overload::NoCredit(why)) => {
                steps.push(Step::note("Overload", format!("It earns no credit, as {why}.")))
            }
            _ => {}
        }
        let usage = Step::calculation("Utilisation of the flaw", "u_f = ΔK / ΔK_R")
            .with("ΔK", spot.drive.range())
            .with("ΔK_R", self.at_ratio(spot));
        steps.extend([
            self.threshold.ratio_step(symbol, self.at_zero(spot), spot.drive.ratio()),
            usage.gives(self.usage(spot)).against(1.0),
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

    fn uses_flaw(&self) -> bool {
        true
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let summary = load.summary()?;
        let (front, crack) = Front::of(joint, Stress(summary.highest), NAME)?;
        let mut notes = ScopeNotes::default();
        front.check_range(crack, &mut notes);
        let threshold = Threshold::of(&joint.material, crack, NAME, &mut notes)?;
        let tips = front.tips(crack);
        let resistance = Resistance {
            threshold,
            short: Points::from_fn(|place| threshold.for_crack(crack, tips.at(place).shape_factor)),
            overload: Overload::of(joint, &front, crack, threshold.long, &summary)?,
        };
        let worst = worst_spot(&front, &tips, load, NAME, |spot| Ok(resistance.usage(spot)))?;
        let flaw_utilisation = worst.map_or(0.0, |(usage, _)| usage);
        if let Some((_, spot)) = worst.filter(|_| working.is_recording()) {
            let steps = resistance.steps(joint, &front, crack, spot)?;
            working.add_all(|| steps);
        }

        let sound = sound_usage(joint, &front, &tips, load, working, &mut notes)?;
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
        let governing =
            worst.map(|(_, spot)| Governing::Tip { range: spot.drive.range(), threshold: resistance.at_ratio(spot) });
        let outcome =
            Outcome { flaw_utilisation: Some(flaw_utilisation), governing, ..Outcome::new(utilisation, notes) }
                .with_quantity("flaw_utilisation", flaw_utilisation);
        Ok(match sound {
            Some(sr) => outcome.with_quantity("sr", sr),
            None => outcome,
        })
    }

    fn charts(&self, joint: &Joint, load: &Load, outcome: &Outcome) -> Result<Vec<Chart>> {
        Ok(chart::threshold(self, joint, load, outcome)?.into_iter().collect())
    }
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
            notes.add(Scope::SmoothLimit, "compressive residual stress moves the failure away from the flaw, and the material has no `smooth_limit` to check that with");
        }
        working.add(|| Step::check("Limit without a flaw").remark("Left out: the material gives no `smooth_limit`."));
        return Ok(None);
    };
    let Some((usage, spot)) =
        worst_spot(front, tips, load, NAME, |spot| smooth.usage(front.in_worse_sense(spot.swing), front.kt))?
    else {
        return Ok(Some(0.0));
    };
    if working.is_recording() {
        let steps = smooth.usage_steps(front.in_worse_sense(spot.swing), front.kt)?;
        working.add_all(|| steps);
    }
    Ok(Some(usage))
}
