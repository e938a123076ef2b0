//! The working of a Miner sum.

use super::MinerSum;
use crate::fatigue::curve::SnCurve;
use crate::fatigue::load::{Block, Load, PowerSums};
use crate::fatigue::method::which_cycle;
use crate::fatigue::stress_life::EquivalentCycle;
use crate::fatigue::working::{Column, Step};
use crate::fatigue::{Result, sources};

/// A load of up to this many blocks has its damage shown block by block.
const TABULATED: usize = 24;

impl MinerSum<'_> {
    pub(super) fn describe(&mut self, load: &Load) -> Result<Vec<Step>> {
        let Some(worst) = self.worst.clone() else {
            return Ok(vec![Step::note("Damage of one pass, d", "The load has no cycle.").gives(0.0)]);
        };
        let mut steps = worst.curve.describe(self.evaluator.joint);
        steps.extend(self.evaluator.describe(&worst, which_cycle(load, "worst")?));
        if self.exceeds_limit || self.damage > 0.0 {
            steps.push(self.evaluator.life_step(&worst, "N"));
            steps.extend(self.damage_steps(load, &worst)?);
        } else {
            let line = &worst.curve.line;
            let remark = match line.harmless_range() {
                Some(harmless) if Some(harmless) != line.endurance_limit() => format!("No cycle is above {harmless}."),
                limit => format!("No cycle is above the limit, {}.", limit.unwrap_or(line.pivot().range)),
            };
            steps.push(Step::note("Damage of one pass, d", remark).gives(0.0));
        }
        Ok(steps)
    }

    fn damage_steps(&mut self, load: &Load, worst: &EquivalentCycle) -> Result<Vec<Step>> {
        let title = "Damage of one pass";
        let step = match (load.stated_blocks(TABULATED), self.sums) {
            (Some(blocks), _) if blocks.len() == 1 => Step::calculation(title, "d = n / N")
                .with("n", blocks[0].count)
                .with("N", worst.curve.line.life(worst.range)),
            (Some(blocks), _) => Step::calculation(title, "d = Σ(n / N)").table(self.block_table(blocks)?),
            (None, Some(sums)) => {
                return Ok(sum_steps(&worst.curve, self.evaluator.range_symbol(worst), sums, self.damage));
            }
            (None, None) => Step::calculation(title, "d = Σ(n / N)")
                .remark("Every cycle is brought to the curve as the worst one is above."),
        };
        Ok(vec![step.gives(self.damage).source(sources::MINER)])
    }

    fn block_table(&mut self, mut blocks: Vec<Block>) -> Result<Vec<Column>> {
        blocks.retain(|block| block.is_cyclic());
        let equivalent =
            blocks.iter().map(|block| self.evaluator.bring_to_curve(block.cycle())).collect::<Result<Vec<_>>>()?;
        let lives: Vec<f64> =
            equivalent.iter().map(|equivalent| equivalent.curve.line.life_in_spectrum(equivalent.range)).collect();
        let mut table = Vec::new();
        if equivalent.iter().any(|equivalent| equivalent.range != equivalent.nominal.range) {
            table.push(Column::new(
                "factored nominal range",
                equivalent.iter().map(|equivalent| equivalent.nominal.range),
            ));
        }
        let ratios: Option<Vec<f64>> =
            equivalent.iter().map(|equivalent| Some(equivalent.local.amplitude_mean()?.ratio())).collect();
        if self.sums.is_none() {
            table.extend(ratios.map(|ratios| Column::new("local R", ratios)));
        }
        table.extend([
            Column::new("range on the curve", equivalent.iter().map(|equivalent| equivalent.range)),
            Column::new("n", blocks.iter().map(|block| block.count)),
            Column::new("N", lives.iter().copied()),
            Column::new("n / N", blocks.iter().zip(&lives).map(|(block, life)| block.count / life)),
        ]);
        Ok(table)
    }
}

/// `range` is the symbol for a range on the curve.
fn sum_steps(curve: &SnCurve, range: &str, sums: PowerSums, damage: f64) -> Vec<Step> {
    let cycles = curve.line.pivot().cycles;
    let (mut steps, last) = if curve.line.knee.is_some() {
        let upper =
            Step::calculation("Sum over the cycles from the knee up", &format!("S_1 = Σ(n · ({range} / Δσ_D)^m)"))
                .gives(sums.upper);
        let lower = Step::calculation(
            "Sum over the cycles under the knee that do damage",
            &format!("S_2 = Σ(n · ({range} / Δσ_D)^m_2)"),
        )
        .gives(sums.lower);
        (
            vec![upper, lower],
            Step::calculation("Damage of one pass", "d = (S_1 + S_2) / N_D")
                .with("S_1", sums.upper)
                .with("S_2", sums.lower)
                .with("N_D", cycles),
        )
    } else {
        let all =
            Step::calculation("Sum over the cycles", &format!("S = Σ(n · ({range} / Δσ_C)^m)")).gives(sums.total());
        (vec![all], Step::calculation("Damage of one pass", "d = S / N_C").with("S", sums.total()).with("N_C", cycles))
    };
    steps.push(last.gives(damage).source(sources::MINER));
    steps
}
