//! High-low two-step loading, after Takase and Koyama.

use super::{Answer, Basis, Field, FieldValue, Findings, Method, Outcome, could_exceed_on_curve, share};
use crate::fatigue::chart::{Chart, Mark, Series, SeriesColour, SnDiagram};
use crate::fatigue::curve::{Curve, Limit, LineSpec, Origin, SnCurve};
use crate::fatigue::load::{Block, Load};
use crate::fatigue::stress_life::{EquivalentCycle, SnEvaluator};
use crate::fatigue::working::{Role, Step, Working, figure};
use crate::fatigue::{Context, Error, Joint, Result, Scope, StressRange, Supplied, sources};
use crate::units::{exceeds, nearly_equal, show_against};
use std::sync::Arc;

const MOST_FIRST_DAMAGE: f64 = 0.65;

/// The slope and the limit of the remaining curve, as functions of the first step's damage.
pub struct TwoStep {
    pub slope: Supplied<f64, f64>,
    pub limit: Supplied<f64, StressRange>,
}

fn two_blocks(joint: &Joint, load: &Load) -> Result<[Block; 2]> {
    if matches!(joint.curve, Some(Curve::ByRatio(_))) {
        return Err(Error::input("joint", "`two_step` needs one curve for both steps, and this one depends on R")
            .help("use a curve with `R` and a `mean_stress` rule"));
    }
    if !nearly_equal(load.repeats, 1.0) {
        return Err(Error::input(
            "repeats",
            format!("`two_step` is for one pass of its two steps, and this is {}", figure(load.repeats)),
        )
        .help("state `repeats: 1`"));
    }
    load.stated_blocks(2).and_then(|blocks| blocks.try_into().ok()).ok_or_else(|| {
        Error::input("load", "`two_step` needs a spectrum of two blocks, the higher first")
            .help("such as `spectrum(amplitude: [400, 200] MPa, R: -1, count: [5000, 1e5])`")
    })
}

impl TwoStep {
    /// Through the first stress at the cycles that it had left.
    fn remaining(&self, context: Context, first: &EquivalentCycle, cycles_left: f64, damage: f64) -> Result<SnCurve> {
        let spec = LineSpec::through(first.range, cycles_left, (self.slope)(context, damage)?)
            .with_limit(Limit::Range((self.limit)(context, damage)?), Some(f64::INFINITY));
        let origin = Origin {
            title: format!("{}, after a damage of {}", first.curve.origin.title, figure(damage)),
            fit: None,
            derivation: None,
            ..(*first.curve.origin).clone()
        };
        Ok(SnCurve { line: spec.build()?, origin: Arc::new(origin), ..(*first.curve).clone() })
    }
}

impl Method for TwoStep {
    fn name(&self) -> &'static str {
        "two_step"
    }

    fn answer(&self) -> Answer {
        Answer::Sequence
    }

    fn basis(&self) -> Basis {
        Basis::Curve
    }

    fn could_exceed(&self, scope: Scope, joint: &Joint) -> bool {
        matches!(scope, Scope::Sequence | Scope::FirstDamage) || could_exceed_on_curve(scope, joint)
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let [high, low] = two_blocks(joint, load)?;
        let mut evaluator = SnEvaluator::new(joint, load, "`two_step`")?;
        let (first, second) = (evaluator.evaluate(high.cycle())?, evaluator.evaluate(low.cycle())?);
        let first_life = first.curve.line.life(first.range);
        let damage = share(high.count, first_life);
        check_scope(&mut evaluator, [&first, &second], damage);
        let (worst, largest) =
            (if second.range > first.range { &second } else { &first }, StressRange(high.range.max(low.range)));
        evaluator.check_low_cycle(worst);
        evaluator.check_largest(worst, largest);
        working.add_all(|| first_steps(&evaluator, &first, high.count));
        working.add_all(|| evaluator.describe(&second, "second"));
        if !exceeds(1.0, damage) {
            evaluator.failure.get_or_insert_with(|| "the part breaks in the first step".to_owned());
            return Ok(Outcome::on_curve(
                f64::INFINITY,
                evaluator,
                Some(worst.clone()),
                TwoStepFindings { first_damage: damage, second: None },
            ));
        }

        let remaining = if damage > 0.0 {
            Arc::new(self.remaining(load.context, &first, first_life - high.count, damage)?)
        } else {
            first.curve.clone()
        };
        let second_life = remaining.line.life(second.range);
        let utilisation = share(low.count, second_life);
        check_remaining_limit(&mut evaluator, &second, &remaining);
        if working.is_recording() {
            let miner = super::MinerSum::new(joint, load)?.damage;
            working.add_all(|| second_steps(&remaining, &second, [first_life, high.count]));
            working.add(|| {
                Step::calculation("Utilisation", "u = n_2 / N_2")
                    .with("n_2", low.count)
                    .with("N_2", second_life)
                    .gives(utilisation)
                    .against(1.0)
            });
            working.add(|| {
                Step::note("For comparison, the plain Miner sum", "It takes no account of the order of the steps.")
                    .gives(miner)
                    .against(1.0)
            });
            working.add_all(|| evaluator.low_cycle_steps(worst, largest, None));
        }
        let worst = Some(worst.clone());
        let second = SecondStep { life_cycles: high.count + second_life, remaining };
        Ok(Outcome::on_curve(
            utilisation,
            evaluator,
            worst,
            TwoStepFindings { first_damage: damage, second: Some(second) },
        ))
    }
}

struct TwoStepFindings {
    first_damage: f64,
    /// `None` if the part breaks in the first step.
    second: Option<SecondStep>,
}

struct SecondStep {
    /// Of both steps together.
    life_cycles: f64,
    remaining: Arc<SnCurve>,
}

impl Findings for TwoStepFindings {
    fn fields(&self) -> Vec<Field> {
        let mut fields = vec![Field::quantity("first_damage", self.first_damage)];
        if let Some(second) = &self.second {
            fields.push(Field::quantity("life_cycles", second.life_cycles));
            fields.push(Field { name: "remaining", value: FieldValue::Curve(second.remaining.clone()) });
        }
        fields
    }

    fn end_life_at_once(&mut self) {
        if let Some(second) = &mut self.second {
            second.life_cycles = 0.0;
        }
    }

    fn charts(&self, joint: &Joint, load: &Load) -> Result<Vec<Chart>> {
        let [high, low] = two_blocks(joint, load)?;
        let (mut evaluator, mut diagram) =
            (SnEvaluator::new(joint, load, "`two_step`")?, SnDiagram::at_constant_amplitude());
        let (first, second) = (evaluator.bring_to_curve(high.cycle())?, evaluator.bring_to_curve(low.cycle())?);
        diagram.curve("curve before the first step", SeriesColour::STRENGTH, &first.curve);
        if let Some(SecondStep { remaining, .. }) = &self.second {
            diagram.curve("curve that remains for the second step", SeriesColour::LOAD, remaining);
        }
        diagram.explain(joint, &first);
        diagram.mark(Series::new("first step", Mark::Dots, SeriesColour::STRENGTH, [(high.count, first.range.0)]));
        diagram.mark(Series::new("second step", Mark::Focus, SeriesColour::LOAD, [(low.count, second.range.0)]));
        Ok(vec![diagram.chart("Each step against its curve")])
    }
}

fn check_scope(evaluator: &mut SnEvaluator, [first, second]: [&EquivalentCycle; 2], damage: f64) {
    if exceeds(second.range.0, first.range.0) && second.range.0.is_finite() {
        let (first, second) = (first.range, second.range);
        evaluator.notes.add(
            Scope::Sequence,
            format!("the rule is for a high step and then a low one, but {first:.4} is followed by {second:.4}"),
        );
    }
    if exceeds(damage, MOST_FIRST_DAMAGE) {
        let found = show_against(damage, MOST_FIRST_DAMAGE, 3);
        evaluator.notes.add(
            Scope::FirstDamage,
            format!("the first step does a damage of {found}, and the rule holds up to {MOST_FIRST_DAMAGE}"),
        );
    }
}

/// Damage does not raise a limit. A function that says so is outside its tests, or gives a range for an amplitude.
fn check_remaining_limit(evaluator: &mut SnEvaluator, second: &EquivalentCycle, remaining: &SnCurve) {
    if let Some(undamaged) = second.curve.line.harmless_range()
        && !second.curve.line.endures(second.range)
        && remaining.line.endures(second.range)
    {
        let raised = remaining.line.pivot().range;
        evaluator.notes.add(
            Scope::FirstDamage,
            format!(
                "the second step is harmless only because the first raises the limit range from \
                 {undamaged:.4} to {raised:.4}"
            ),
        );
    }
}

fn first_steps(evaluator: &SnEvaluator, first: &EquivalentCycle, count: f64) -> Vec<Step> {
    let life = first.curve.line.life(first.range);
    let mut steps = first.curve.describe_for_constant_amplitude(evaluator.joint);
    steps.extend(evaluator.describe(first, "first"));
    steps.push(if first.curve.line.endures(first.range) {
        Step::note("Its life, N_1", "The first step is at or under the limit.").gives(life)
    } else {
        evaluator.life_step(first, "N_1")
    });
    let damage = Step::calculation("Damage of the first step", "D_1 = n_1 / N_1").with("n_1", count).with("N_1", life);
    steps.push(damage.gives(share(count, life)).against(1.0));
    steps
}

fn second_steps(remaining: &SnCurve, second: &EquivalentCycle, [first_life, first_count]: [f64; 2]) -> Vec<Step> {
    let (line, life) = (&remaining.line, remaining.line.life(second.range));
    let title = "Life at the second step";
    if share(first_count, first_life) == 0.0 {
        return vec![
            Step::note(format!("{title}, N_2"), "The first step does no damage, so the curve is unchanged.")
                .gives(life),
        ];
    }
    let step = if life.is_infinite() {
        Step::note(format!("{title}, N_2"), "The second step is at or under the remaining limit.")
    } else {
        Step::calculation(title, "N_2 = (N_1 − n_1) · (Δσ_1 / Δσ_2)^m_D")
            .with("N_1", first_life)
            .with("n_1", first_count)
            .with("Δσ_1", line.spec.range)
            .with("Δσ_2", second.range)
            .with("m_D", line.spec.slope)
            .remark("Δσ_1 and Δσ_2 are the ranges of the two steps on the curve.")
    };
    vec![
        Step::new(Role::Calculation, "Slope of the remaining curve, m_D")
            .gives(line.spec.slope)
            .remark("The script's `slope` at D_1."),
        Step::new(Role::Calculation, "Limit of the remaining curve, as a range")
            .gives(line.pivot().range)
            .remark("The script's limit at D_1."),
        step.gives(life).source(sources::TAKASE_KOYAMA),
    ]
}
