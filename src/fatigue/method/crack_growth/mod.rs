//! The life of a growing crack.

mod describe;
mod findings;

use super::{Answer, Basis, DamageMeasure, Life, Method, Outcome};
use crate::fatigue::{Error, Joint, Length, Result, Scope, ScopeNotes, sources};

use crate::fatigue::crack::{Crack, End, Grown, Growth, GrowthLaw, ShapeRule};
use crate::fatigue::fracture::{Driving, Front, SmoothLimit, Threshold};
use crate::fatigue::load::{Block, Load};
use crate::fatigue::working::{Step, Working};
use crate::units::exceeds;
use describe::end_text;
use findings::GrowthFindings;

const NAME: &str = "`crack_growth()`";
/// The share of the thickness at which a crack counts as through, and of the width at which it spans the plate.
const BREAK_THROUGH: f64 = 0.8;
const FULL_WIDTH: f64 = 0.95;

/// What a crack does after this many times the service has no bearing on the verdict.
const SERVICE_MARGIN: f64 = 5.0;
/// Few plates are so thick that a deeper crack can be taken as small in them.
const DEEPEST_WITHOUT_THICKNESS: Length = Length::millimetres(25.0);
/// And few are so wide that a crack through them can be a metre long.
const LONGEST_WITHOUT_WIDTH: Length = Length::millimetres(1000.0);

pub struct CrackGrowth {
    pub until: Option<Length>,
    /// As the script states it: free or fixed.
    pub shape: Option<ShapeRule>,
    pub tolerance: f64,
}

impl CrackGrowth {
    fn check_ends(&self, joint: &Joint, start: Crack) -> Result<()> {
        match self.until {
            Some(until) if !exceeds(until.0, start.size().0) => Err(Error::input(
                "method",
                format!("`until` is {until}, but the crack has reached {} at the start", start.size()),
            )
            .help("`until` is the size at which the life ends")),
            None if joint.material.toughness.is_none() => Err(Error::input(
                "method",
                "the growth has no end: `crack_growth` has no `until`, and the material no `toughness`",
            )
            .help("write `crack_growth(until: 10 mm)`, or add `toughness: 60 MPa√m` to the material")),
            _ => Ok(()),
        }
    }

    fn driving<'a>(
        joint: &'a Joint,
        load: &'a Load,
        front: Front,
        start: Crack,
        notes: &mut ScopeNotes,
    ) -> Result<Driving<'a>> {
        let (material, summary) = (&joint.material, load.summary()?);
        let law = material.need_growth(NAME)?;
        let threshold = match law {
            GrowthLaw::Paris { .. } if material.threshold.is_none() => None,
            GrowthLaw::Paris { .. } | GrowthLaw::SpringSteel { .. } => {
                Some(Threshold::of(material, start, "`spring_steel_growth`", notes)?)
            }
            GrowthLaw::Supplied(_) => None,
        };
        if matches!(law, GrowthLaw::Paris { bs7910: Some(_), .. }) && joint.residual.is_none() {
            notes.add(
                Scope::Residual,
                "the BS 7910 laws are for welds, which hold residual stress, and the joint states no `residual`",
            );
        }
        if !summary.means_known && (material.toughness.is_some() || !matches!(law, GrowthLaw::Paris { .. })) {
            return Err(Error::unknown_mean(if material.toughness.is_some() {
                "growth up to the `toughness`"
            } else {
                "this growth law"
            }));
        }
        Ok(Driving { front, law, threshold, cycles: load.condensed()?, summary, load })
    }

    /// Notes a crack that outgrows its formula soon enough to matter. Gives whether it does so only later.
    fn check_sizes(&self, joint: &Joint, front: &Front, grown: &Grown, service: f64, notes: &mut ScopeNotes) -> bool {
        let check = |crack: Crack, notes: &mut ScopeNotes| {
            front.check_range(crack, notes);
            if joint.thickness.is_none()
                && self.until.is_none()
                && crack.depth().is_some_and(|depth| exceeds(depth.0, DEEPEST_WITHOUT_THICKNESS.0))
            {
                notes.add_once(Scope::CrackSize, || {
                    format!(
                        "the crack grows deeper than {DEEPEST_WITHOUT_THICKNESS} in a plate that is taken as endless; \
                         give the joint its `thickness`, or `crack_growth` an `until`"
                    )
                });
            }
            if joint.width.is_none()
                && self.until.is_none()
                && let Crack::Through { half_length } = crack
                && exceeds(2.0 * half_length.0, LONGEST_WITHOUT_WIDTH.0)
            {
                notes.add_once(Scope::CrackSize, || {
                    format!(
                        "the crack grows longer than {LONGEST_WITHOUT_WIDTH} in a plate that is taken as endless; \
                         give the joint its `width`, or `crack_growth` an `until`"
                    )
                });
            }
        };
        let horizon = SERVICE_MARGIN * service;
        let within = grown.path.iter().rev().filter(|point| point.repeats <= horizon).map(|point| point.crack);
        [grown.crack_after(horizon)].into_iter().chain(within).for_each(|crack| check(crack, notes));
        let mut later = ScopeNotes::default();
        grown.path.iter().for_each(|point| check(point.crack, &mut later));
        later.contains(Scope::CrackSize) && !notes.contains(Scope::CrackSize)
    }

    fn shape_rule(&self, front: &Front) -> ShapeRule {
        match self.shape.unwrap_or(ShapeRule::DEFAULT) {
            ShapeRule::Free if front.has_profile() => ShapeRule::NoDeeperThanRound,
            rule => rule,
        }
    }

    fn grow(&self, joint: &Joint, driving: &Driving, start: Crack) -> Result<Grown> {
        let margins = |crack: Crack| {
            let body = driving.front.body;
            let ends = [
                (End::Fracture, joint.material.toughness.map(|toughness| driving.largest_k(crack).0 / toughness.0)),
                (End::Size, self.until.map(|until| crack.size().0 / until.0)),
                (End::BreakThrough, crack.depth().map(|depth| depth.0 / (BREAK_THROUGH * body.thickness))),
                (End::Width, crack.half_length().map(|half_length| 2.0 * half_length.0 / (FULL_WIDTH * body.width))),
            ];
            ends.into_iter().filter_map(|(end, share)| Some((end, share? - 1.0))).collect()
        };
        Growth {
            start,
            shape: self.shape_rule(&driving.front),
            tolerance: self.tolerance,
            rates: &|crack| driving.rates(crack),
            margins: &margins,
        }
        .run()
    }
}

/// A crack that stops gives no endless life to a part that would fail without it.
fn check_sound_part(joint: &Joint, driving: &Driving, notes: &mut ScopeNotes, working: &mut Working) -> Result<()> {
    let usage = |block: Block| {
        let (smooth, cycle) = (SmoothLimit::of(&joint.material)?, block.cycle().amplitude_mean()?);
        smooth.usage(driving.front.in_worse_sense(cycle), driving.front.local.kt).ok()
    };
    let largest = match joint.material.smooth_limit {
        Some(_) => driving.load.worst(|block| Ok(usage(block)), |usage| usage.unwrap_or(0.0))?.flatten(),
        None => None,
    };
    let check = || Step::check("Stress over the limit without a flaw, S_r");
    let Some(sr) = largest else {
        let remark =
            "Left out: it needs the material's `smooth_limit` at the load's R. The endless life is this crack's alone.";
        working.add(|| check().remark(remark));
        return Ok(());
    };
    working.add(|| check().gives(sr).against(1.0).remark("Over 1, another crack may start though this one stops."));
    if exceeds(sr, 1.0) {
        notes.add(
            Scope::SmoothLimit,
            "this crack stops, but the load is above the material's `smooth_limit`, so another may start",
        );
    }
    Ok(())
}

impl Method for CrackGrowth {
    fn name(&self) -> &'static str {
        "crack_growth"
    }

    fn answer(&self) -> Answer {
        Answer::Life
    }

    fn basis(&self) -> Basis {
        Basis::Flaw
    }

    fn could_exceed(&self, scope: Scope, _: &Joint) -> bool {
        scope == Scope::CrackSize
    }

    fn checks_local_peak(&self) -> bool {
        false
    }

    fn is_slow(&self) -> bool {
        true
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let (front, mut start) = Front::of(joint, load.factors.fatigue, NAME)?;
        self.check_ends(joint, start)?;
        if let (true, Crack::HalfEllipse { depth, half_length }) = (front.has_profile(), &mut start) {
            half_length.0 = half_length.0.max(depth.0);
        }
        let mut notes = ScopeNotes::default();
        let driving = Self::driving(joint, load, front, start, &mut notes)?;
        let grown = self.grow(joint, &driving, start)?;
        let is_late = self.check_sizes(joint, &driving.front, &grown, load.repeats, &mut notes);

        let (life, last) = (grown.life_repeats(), grown.last().crack);
        let utilisation = load.repeats / life;
        let end = grown.end;
        let findings = GrowthFindings {
            grown,
            front: driving.front.clone(),
            summary: driving.summary,
            thickness: joint.thickness,
        };
        if working.is_recording() {
            let steps = self.describe(joint, &driving, &findings)?;
            working.add_all(|| steps);
        }
        working.add(|| {
            Step::calculation("Utilisation", "u = n_p / n_f")
                .with("n_p", load.repeats)
                .with("n_f", life)
                .gives(utilisation)
                .against(1.0)
        });
        if is_late {
            let remark = "The crack leaves the range of its formula only after five times the service. \
                The verdict stands, but the life beyond that is rough.";
            working.add(|| Step::note("Range of the formula", remark).source(sources::OURS));
        }
        if end == End::Arrest {
            check_sound_part(joint, &driving, &mut notes, working)?;
        }
        Ok(Outcome {
            life: Some(Life {
                damage: utilisation,
                allowable: 1.0,
                repeats: life,
                measure: DamageMeasure::ShareOfLife,
            }),
            failure: (life == 0.0).then(|| format!("the crack is already at its end by {}", end_text(end))),
            grown: Some(last),
            ..Outcome::new(utilisation, notes, findings)
        })
    }
}
