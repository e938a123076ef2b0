//! The life of a growing crack.

mod describe;
mod findings;
mod scope;

use super::{Answer, Basis, DamageMeasure, FractureDiagram, Life, Method, Outcome};
use crate::fatigue::crack::law::Medium;
use crate::fatigue::crack::{Crack, End, Ends, Grown, Growth, Shape, ShapeRule, ThresholdUse, Willenborg};
use crate::fatigue::fracture::{Diagram, Driving, Front, RetardedGrowth, Threshold};
use crate::fatigue::load::{Load, Precision};
use crate::fatigue::working::{Step, Working};
use crate::fatigue::{Error, Joint, Length, Result, Scope, ScopeNotes, Slip, SlipKind};
use crate::units::exceeds;
use describe::end_text;
use findings::GrowthFindings;

const NAME: &str = "`crack_growth()`";
/// The share of the thickness at which a crack counts as through, and of the width at which it spans the plate.
const BREAK_THROUGH: f64 = 0.8;
const FULL_WIDTH: f64 = 0.95;

pub struct CrackGrowth {
    pub until: Option<Length>,
    /// As the script states it: free or fixed.
    pub shape: Option<ShapeRule>,
    pub tolerance: f64,
    pub end: Option<FractureDiagram>,
    pub retardation: Option<Willenborg>,
}

/// One crack in one joint under one load.
struct Case<'a> {
    method: &'a CrackGrowth,
    joint: &'a Joint,
    driving: Driving<'a>,
    /// Where the method ends the growth by it.
    diagram: Option<Diagram<'a>>,
    start: Crack,
}

impl CrackGrowth {
    fn check_ends(&self, joint: &Joint, start: Crack) -> Result<()> {
        let material = &joint.material;
        let critical = material.toughness.or(material.growth.as_ref().and_then(|law| law.critical()));
        match self.until {
            Some(until) if !exceeds(until.0, start.size().0) => Err(Error::input(
                "method",
                format!("`until` is {until}, but the crack has reached {} at the start", start.size()),
            )
            .help("`until` is the size at which the life ends")),
            None if critical.is_none() => Err(Error::input(
                "method",
                "the growth has no end: `crack_growth` has no `until`, and the material no `toughness`",
            )
            .help("write `crack_growth(until: 10 mm)`, or add `toughness: 60 MPa√m` to the material")),
            _ => Ok(()),
        }
    }
}

impl<'a> Case<'a> {
    fn new(method: &'a CrackGrowth, joint: &'a Joint, load: &'a Load, notes: &mut ScopeNotes) -> Result<Self> {
        let (mut front, mut start) = Front::of(joint, load.context, load.factors.fatigue, NAME)?;
        front.largest = method.until;
        let diagram = method.end.map(|end| Diagram::of(joint, load, end.plateau)).transpose()?;
        let diagram = diagram.map(|diagram| diagram.within(&front));
        method.check_ends(joint, start)?;
        if front.has_profile() {
            start.c.0 = start.c.0.max(start.a.0);
        }
        let material = &joint.material;
        let summary = load.summary()?;
        let law = material.need_growth(NAME)?;
        let threshold = match law.threshold_use() {
            ThresholdUse::CutOff if material.threshold.is_none() => None,
            ThresholdUse::CutOff | ThresholdUse::Needed => {
                Some(Threshold::of(material, start, "`spring_steel_growth`", notes)?)
            }
            ThresholdUse::Ignored => None,
        };
        law.check_use(material.yield_stress, notes);
        if law.weld_medium().is_some() && joint.residual.is_none() {
            notes.add(
                Scope::Residual,
                "the BS 7910 laws are for welds, which hold residual stress, and the joint states no `residual`",
            );
        }
        if !summary.means_known {
            let needs = [
                (material.toughness.is_some(), "growth up to the `toughness`"),
                (law.needs_mean(), "this growth law"),
                (method.retardation.is_some(), "`retardation`"),
            ];
            if let Some((_, needed_for)) = needs.into_iter().find(|(is_needed, _)| *is_needed) {
                return Err(Error::unknown_mean(needed_for));
            }
        }
        let driving = Driving { front, law, threshold, cycles: load.condensed()?, summary, load };
        Ok(Self { method, joint, driving, diagram, start })
    }

    fn shape_rule(&self) -> ShapeRule {
        match self.method.shape.unwrap_or(ShapeRule::DEFAULT) {
            ShapeRule::Free if self.driving.front.has_profile() => ShapeRule::NoDeeperThanRound,
            rule => rule,
        }
    }

    fn margins(&self, crack: Crack) -> Result<Vec<(End, f64)>> {
        let body = self.driving.front.body;
        let critical = [self.joint.material.toughness, self.driving.law.critical()];
        let critical = critical.into_iter().flatten().map(|k| k.0).reduce(f64::min);
        let ends = [
            (
                End::Fracture,
                critical.map(|critical| self.driving.largest_k(crack).map(|k| k.0 / critical)).transpose()?,
            ),
            (End::Diagram, self.diagram.as_ref().map(|diagram| diagram.excess(crack)).transpose()?.map(|by| 1.0 + by)),
            (End::Size, self.method.until.map(|until| crack.size().0 / until.0)),
            (End::BreakThrough, body.in_thickness(crack).map(|span| span.share() / BREAK_THROUGH)),
            (End::Width, body.in_width(crack).map(|span| span.share() / FULL_WIDTH)),
        ];
        Ok(ends.into_iter().filter_map(|(end, share)| Some((end, share? - 1.0))).collect())
    }

    fn grow(&self, retardation: Option<Willenborg>) -> Result<Grown> {
        let Self { driving, start, .. } = self;
        let ends = Ends { margins: &|crack| self.margins(crack) };
        let shape = self.shape_rule();
        let Some(model) = retardation else {
            let rates = &|crack| driving.rates(crack);
            return Growth { start: *start, shape, tolerance: self.method.tolerance, rates, ends }.run();
        };
        let yield_stress = self.joint.material.need_yield("`retardation`")?;
        RetardedGrowth { driving, model, yield_stress, start: *start, shape, ends }.run()
    }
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

    fn could_exceed(&self, scope: Scope, joint: &Joint) -> bool {
        match scope {
            Scope::CrackSize => true,
            Scope::Collapse => self.end.is_none() && joint.material.toughness.is_some(),
            Scope::Retardation => self.retardation.is_some(),
            Scope::GrowthData | Scope::TestedRange => {
                joint.material.growth.as_ref().is_some_and(|law| law.has_data_range())
            }
            _ => false,
        }
    }

    fn checks_local_peak(&self) -> bool {
        false
    }

    fn is_slow(&self) -> bool {
        true
    }

    fn uses_shape_factors(&self) -> bool {
        true
    }

    fn slips(&self, joint: &Joint, _: &Load) -> Vec<Slip> {
        let mut slips = Vec::new();
        let Some(medium) = joint.material.growth.as_ref().and_then(|law| law.weld_medium()) else { return slips };
        let is_surface_crack = joint
            .flaw
            .and_then(|flaw| flaw.crack())
            .is_some_and(|crack| matches!(crack.shape, Shape::HalfEllipse | Shape::Edge));
        if is_surface_crack && joint.attachment.is_none() && !joint.is_shear() {
            slips.push(Slip::new(
                SlipKind::NoWeldToe,
                "the BS 7910 laws are for welds, but the joint has no `attachment`, so the weld toe factor Mk is left \
                 out and the life may be five times too long",
                "give the joint its `attachment`, the length over both toes; `attachment: 0 mm` says that there is no \
                 toe, or that `kt` covers it",
            ));
        }
        if medium == Medium::Marine && joint.material.threshold.is_some() {
            slips.push(Slip::new(
                SlipKind::ThresholdAtSea,
                "the material has a `threshold`, but BS 7910 grants none to steel that corrodes freely at sea",
                "leave the `threshold` out, unless the steel is protected",
            ));
        }
        slips
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let mut notes = ScopeNotes::default();
        let case = Case::new(self, joint, load, &mut notes)?;
        let grown = case.grow(self.retardation)?;
        let life = grown.life_repeats();
        let utilisation = load.repeats / life;
        let end = grown.end;
        let last = grown.last().crack;
        let findings = GrowthFindings::new(&case, grown)?;
        if working.is_recording() {
            let steps = case.describe(&findings)?;
            working.add_all(|| steps);
        }
        working.add(|| {
            Step::calculation("Utilisation", "u = n_p / n_f")
                .with("n_p", load.repeats)
                .with("n_f", life)
                .gives(utilisation)
                .against(1.0)
        });
        // A trial of a search asks only whether the part fails.
        if load.precision == Precision::Exact {
            case.check_scope(&findings.grown, &mut notes, working)?;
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
