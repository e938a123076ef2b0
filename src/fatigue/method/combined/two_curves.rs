//! Each stress on its own curve, and the rule that joins the two.

use super::Check;
use crate::fatigue::chart::Chart;
use crate::fatigue::curve::{Interaction, LineSpec};
use crate::fatigue::load::{Load, Precision};
use crate::fatigue::method::{DamageMeasure, Field, Findings, Life, Method, Miner, Outcome, Phase};
use crate::fatigue::numeric::{Bracket, Sample};
use crate::fatigue::working::{Role, Step, Working};
use crate::fatigue::{Joint, Result, Scope, StressRange, sources};
use crate::units::{exceeds, show_against};

/// What IIW allows of the sum when the two stresses are not known to be in phase.
const OUT_OF_PHASE_SUM: f64 = 0.5;
const NAMES: [&str; 2] = ["Normal stress", "Shear stress"];

/// One of the two stresses, assessed alone.
struct Side<'a> {
    joint: Joint,
    load: Load<'a>,
    outcome: Outcome,
    steps: Vec<Step>,
}

/// What the rule makes of the two sides.
struct Sum {
    terms: [f64; 2],
    utilisation: f64,
    life: Option<Life>,
}

impl<'a> Side<'a> {
    fn new(method: &dyn Method, joint: Joint, load: Load<'a>, working: &Working) -> Result<Self> {
        let mut own = if working.is_recording() { Working::recording() } else { Working::silent() };
        let outcome = method.assess(&joint, &load, &mut own)?;
        Ok(Self { joint, load, outcome, steps: own.into_steps() })
    }

    fn interaction(&self) -> Interaction {
        let curve = self.joint.fixed_curve().or(self.outcome.worst_on_curve.as_ref().map(|worst| &*worst.curve));
        curve.map(|curve| curve.validity.interaction).unwrap_or_default()
    }

    fn damage(&self) -> f64 {
        self.outcome.life.map_or(0.0, |life| life.damage)
    }

    /// Its utilisation alone, on a curve whose stresses are multiplied by `share`.
    fn usage_on(&self, miner: Miner, share: f64) -> Result<f64> {
        let joint = self.joint.with_curves(move |curve| curve.with_line(curve.line.spec.scaled(share)))?;
        let load = if self.load.is_costly()? { self.load.roughly() } else { self.load };
        Ok(miner.assess(&joint, &load, &mut Working::silent())?.utilisation)
    }

    /// The range on the curve and the curve's strength, if the load is one block.
    fn at_design_life(&self) -> Option<[StressRange; 2]> {
        let (worst, life) = self.outcome.worst_on_curve.as_ref().zip(self.outcome.life)?;
        let cycles = self.load.stated_blocks(1)?.first()?.count * self.load.repeats / life.allowable;
        Some([worst.range, worst.curve.line.range_at(cycles)])
    }

    /// The share of the curve's stresses at which it would just last its service.
    fn share_of_strength(&self, miner: Miner) -> Result<f64> {
        let range = self.outcome.worst_on_curve.as_ref().map_or(0.0, |worst| worst.range.0);
        if range == 0.0 || range.is_infinite() {
            return Ok(range);
        }
        if let Some([range, strength]) = self.at_design_life() {
            return Ok(range.0 / strength.0);
        }
        let mut log_usage = |x: f64| self.usage_on(miner, (-x).exp()).map(f64::ln);
        let start = Sample { x: 0.0, y: log_usage(0.0)? };
        let Some(bracket) = Bracket::around(start, [0.3, f64::INFINITY], 20.0, &mut log_usage)? else {
            return Ok(if start.y > 0.0 { f64::INFINITY } else { 0.0 });
        };
        let tolerance = if self.load.is_costly()? { 1e-4 } else { 1e-12 };
        Ok((-bracket.narrow(tolerance, &mut log_usage)?.below.x).exp())
    }

    fn share_step(&self, name: &str, symbol: &str, share: f64) -> Step {
        let title = format!("{name} over its strength at the design life");
        let step = match self.at_design_life() {
            Some([range, strength]) => {
                Step::calculation(title, &format!("{symbol} = Δ / Δ_R")).with("Δ", range).with("Δ_R", strength)
            }
            None => Step::new(Role::Calculation, format!("{title}, {symbol}"))
                .remark("On a curve lowered to this share of its stresses, this load alone would just last."),
        };
        step.gives(share)
    }
}

pub(super) fn assess(check: Check, loaded: [(&Joint, &Load); 2], working: &mut Working) -> Result<Outcome> {
    let [normal, shear] = loaded.map(|(joint, load)| Side::new(check.method(), joint.clone(), *load, working));
    let mut sides = [normal?, shear?];
    let interactions = sides.each_ref().map(Side::interaction);
    let adds_damage = interactions == [Interaction::DamageSum; 2];
    let minds_phase = interactions.contains(&Interaction::EllipseByPhase);
    let mut steps = Working::recording();
    let sum = match check {
        Check::Life(miner) if adds_damage => add_damage(miner, &mut sides, working, &mut steps)?,
        Check::Life(miner) => {
            let allowed = if minds_phase && miner.phase == Phase::Unknown { OUT_OF_PHASE_SUM } else { 1.0 };
            on_ellipse(miner, &sides, allowed, &mut steps)?
        }
        Check::Limit => against_limits(&sides, adds_damage, &mut steps),
    };
    working.add_all(|| {
        let own =
            sides.iter().zip(NAMES).flat_map(|(side, name)| side.steps.iter().map(|step| step.clone().within(name)));
        own.chain(steps.into_steps()).collect::<Vec<_>>()
    });

    let [normal, shear] = sides;
    let mut outcome = normal.outcome;
    for note in shear.outcome.notes.iter() {
        outcome.notes.add(note.scope, format!("in shear, {}", note.reason));
    }
    let out_of_phase = sum.utilisation / OUT_OF_PHASE_SUM.sqrt();
    if matches!(check, Check::Limit) && minds_phase && !sum.terms.contains(&0.0) && exceeds(out_of_phase, 1.0) {
        let reason = format!(
            "IIW allows only half of the sum if the two stresses are out of phase, and the utilisation would then be \
             {}; waive this if they are in phase",
            show_against(out_of_phase, 1.0, 3)
        );
        outcome.notes.add(Scope::NonProportional, reason);
    }
    let findings = TwoCurves {
        terms: sum.terms,
        sides: [(normal.joint, outcome.findings), (shear.joint, shear.outcome.findings)],
    };
    Ok(Outcome {
        utilisation: sum.utilisation,
        life: sum.life,
        failure: outcome.failure.or(shear.outcome.failure),
        worst_in_shear: shear.outcome.worst_on_curve,
        findings: Box::new(findings),
        ..outcome
    })
}

/// The rule of EN 1993-1-9.
fn add_damage(miner: Miner, sides: &mut [Side; 2], working: &Working, steps: &mut Working) -> Result<Sum> {
    if sides.iter().any(|side| side.damage() > 0.0) {
        for side in sides.iter_mut().filter(|side| side.damage() == 0.0) {
            let joint =
                side.joint.with_curves(|curve| curve.with_line(LineSpec { endurance: false, ..curve.line.spec }))?;
            *side = Side::new(&miner, joint, side.load, working)?;
        }
    }
    let terms = sides.each_ref().map(Side::damage);
    let damage = terms[0] + terms[1];
    let allowable = sides[0].outcome.life.map_or(1.0, |life| life.allowable);
    let utilisation = damage / allowable;
    steps.add(|| {
        Step::calculation("Utilisation", "u = (D_σ + D_τ) / D_max")
            .with("D_σ", terms[0])
            .with("D_τ", terms[1])
            .with("D_max", allowable)
            .gives(utilisation)
            .against(1.0)
            .remark("If either stress exceeds its fatigue limit, neither is granted one.")
            .source(sources::EN_INTERACTION)
    });
    let repeats = sides[0].load.repeats / utilisation;
    Ok(Sum { terms, utilisation, life: Some(Life { damage, allowable, repeats, measure: DamageMeasure::MinerSum }) })
}

/// `allowed` is the comparison value, CV.
fn on_ellipse(miner: Miner, sides: &[Side; 2], allowed: f64, steps: &mut Working) -> Result<Sum> {
    let shares = [sides[0].share_of_strength(miner)?, sides[1].share_of_strength(miner)?];
    let terms = shares.map(|share| share * share);
    let utilisation = (terms[0] + terms[1]) / allowed;
    steps.add_all(|| {
        let sum = Step::calculation("Utilisation", "u = (r_σ^2 + r_τ^2) / CV")
            .with("r_σ", shares[0])
            .with("r_τ", shares[1])
            .with("CV", allowed)
            .gives(utilisation)
            .against(1.0)
            .source(sources::ELLIPSE);
        let sum = if allowed < 1.0 {
            sum.remark("IIW halves CV unless the stresses are in phase, which `miner(in_phase: true)` states.")
        } else {
            sum
        };
        [sides[0].share_step(NAMES[0], "r_σ", shares[0]), sides[1].share_step(NAMES[1], "r_τ", shares[1]), sum]
    });
    let load = sides[0].load;
    let life = if load.precision == Precision::Search {
        None
    } else {
        let damage = share_of_life(miner, sides, allowed)?;
        Some(Life { damage, allowable: 1.0, repeats: load.repeats / damage, measure: DamageMeasure::ShareOfLife })
    };
    Ok(Sum { terms, utilisation, life })
}

/// The service over the life at which the sum reaches `allowed`. Each point of the ellipse shares the strength out
/// between the two stresses, and the life is that of the point at which both fail together.
fn share_of_life(miner: Miner, sides: &[Side; 2], allowed: f64) -> Result<f64> {
    const BISECTIONS: usize = 36;
    let [mut low, mut high] = [0.0, std::f64::consts::FRAC_PI_2];
    let mut least = f64::INFINITY;
    for _ in 0..BISECTIONS {
        let angle = f64::midpoint(low, high);
        let normal = sides[0].usage_on(miner, allowed.sqrt() * angle.cos())?;
        let shear = sides[1].usage_on(miner, allowed.sqrt() * angle.sin())?;
        least = least.min(normal.max(shear));
        if normal > shear {
            high = angle;
        } else {
            low = angle;
        }
    }
    Ok(least)
}

/// Where the damages add, there is none while each stress stays under its own limit.
fn against_limits(sides: &[Side; 2], adds_damage: bool, steps: &mut Working) -> Sum {
    let shares = sides.each_ref().map(|side| side.outcome.utilisation);
    let (terms, utilisation, formula, source) = if adds_damage {
        (shares, shares[0].max(shares[1]), "u = max(u_σ, u_τ)", sources::EN_INTERACTION)
    } else {
        (shares.map(|share| share * share), shares[0].hypot(shares[1]), "u = √(u_σ^2 + u_τ^2)", sources::ELLIPSE)
    };
    steps.add(|| {
        let step = Step::calculation("Utilisation", formula).with("u_σ", shares[0]).with("u_τ", shares[1]);
        step.gives(utilisation).against(1.0).source(source)
    });
    Sum { terms, utilisation, life: None }
}

struct TwoCurves {
    terms: [f64; 2],
    sides: [(Joint, Box<dyn Findings>); 2],
}

impl Findings for TwoCurves {
    fn fields(&self) -> Vec<Field> {
        vec![Field::quantity("normal_term", self.terms[0]), Field::quantity("shear_term", self.terms[1])]
    }

    fn charts(&self, _: &Joint, load: &Load) -> Result<Vec<Chart>> {
        let loads = [load.without_shear()].into_iter().chain(load.shear());
        let mut charts = Vec::new();
        for (((joint, findings), load), name) in self.sides.iter().zip(loads).zip(NAMES) {
            charts.extend(findings.charts(joint, &load)?.into_iter().map(|chart| {
                let title = format!("{}: {}", chart.title, name.to_lowercase());
                Chart { title, ..chart }.noting(["This is one stress alone. The verdict rests on both together."])
            }));
        }
        Ok(charts)
    }
}
