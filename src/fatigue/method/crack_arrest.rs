//! Whether a crack stays under its threshold (Takahashi).

use super::{Answer, Governing, Method, Outcome, share};
use crate::fatigue::chart::{self, Chart};
use crate::fatigue::crack::{Crack, Drive, Front, Place, Points, SmoothLimit, Threshold, Tip, overload_gain};
use crate::fatigue::load::{Load, Swing};
use crate::fatigue::working::{Step, Working};
use crate::fatigue::{Intensity, Joint, Result, Scope, ScopeNotes, Stress, sources};

const NAME: &str = "`crack_arrest()`";

pub struct CrackArrest;

/// One cycle at one point of the front.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub place: Place,
    /// −1 on the plane that negative shear opens.
    pub sense: f64,
    /// Nominal, as that plane feels it.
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

/// What an earlier overload adds to the threshold at each point, on the plane that it opened.
struct Gain {
    at: Points<Intensity>,
    overload_k: Points<Intensity>,
}

fn gain(joint: &Joint, front: &Front, crack: Crack, threshold: &Threshold, lowest: Stress) -> Result<Option<Gain>> {
    let Some(overload) = joint.overload.filter(|_| lowest.0 >= 0.0) else { return Ok(None) };
    let yield_stress = joint.material.need_yield("the effect of an `overload`")?;
    let most = front.body.in_tension().shape_factors(crack).deep * yield_stress.0 * crack.root_pi_a();
    let tips = front.tips(crack);
    // A compressive residual stress shields the tip from the overload too; a tensile one earns no credit.
    let overload_k = Points::from_fn(|place| {
        Intensity((tips.at(place).applied(overload).0 + tips.at(place).residual.0.min(0.0)).clamp(0.0, most))
    });
    let gain = |k| overload_gain(k, crack.size(), yield_stress).0;
    Ok(Some(Gain {
        at: Points::from_fn(|place| Intensity((gain(overload_k.at(place)) - gain(threshold.long)).max(0.0))),
        overload_k,
    }))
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
        let gain = gain(joint, &front, crack, &threshold, Stress(summary.lowest))?;
        let short = Points::from_fn(|place| threshold.for_crack(crack, tips.at(place).shape_factor));
        let at_zero = |spot: Spot| {
            Intensity(
                short.at(spot.place).0
                    + gain.as_ref().filter(|_| spot.sense > 0.0).map_or(0.0, |gain| gain.at.at(spot.place).0),
            )
        };
        let at_ratio = |spot: Spot| Intensity(at_zero(spot).0 * threshold.ratio_factor(spot.drive.ratio()));
        let worst = worst_spot(&front, &tips, load, NAME, |spot| Ok(share(spot.drive.range().0, at_ratio(spot).0)))?;
        let flaw_utilisation = worst.map_or(0.0, |(usage, _)| usage);
        if let Some((_, spot)) = worst {
            working.add_all(|| front.steps(crack, spot.place, spot.swing));
            working.add(|| threshold.short_crack_step(crack, tips.at(spot.place).shape_factor));
            working.add_all(|| joint.overload.map(|_| overload_step(gain.as_ref(), spot, short.at(spot.place))));
            working.add(|| threshold.ratio_step(at_zero(spot), spot.drive.ratio()));
            working.add(|| {
                let step = Step::calculation("Utilisation of the flaw", "u_f = ΔK / ΔK_R")
                    .with("ΔK", spot.drive.range())
                    .with("ΔK_R", at_ratio(spot));
                step.gives(flaw_utilisation).against(1.0).source(sources::TAKAHASHI)
            });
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
        let governing = worst.map(|(_, spot)| Governing::Tip { range: spot.drive.range(), threshold: at_ratio(spot) });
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
    let Some((usage, spot)) = worst_spot(front, tips, load, NAME, |spot| smooth.usage(spot.swing, front.kt))? else {
        return Ok(Some(0.0));
    };
    if working.is_recording() {
        let step = smooth.usage_step(spot.swing, front.kt)?;
        working.add(|| step);
    }
    Ok(Some(usage))
}

fn overload_step(gain: Option<&Gain>, spot: Spot, without: Intensity) -> Step {
    let title = "Threshold after the overload";
    let Some(gain) = gain.filter(|_| spot.sense > 0.0) else {
        return Step::note(title, "The overload earns no credit, as the load reverses or acts on the other plane.");
    };
    let added = gain.at.at(spot.place);
    Step::calculation(title, "ΔK_a = ΔK_0 + G")
        .with("ΔK_0", without)
        .with("G", added)
        .gives(Intensity(without.0 + added.0))
        .remark(format!(
            "G is the gain of the overload's K, {}, less that of the long-crack threshold, and at least zero.",
            gain.overload_k.at(spot.place)
        ))
        .source(format!("{}, eqs. 7.3 to 7.6", sources::TAKAHASHI))
}
