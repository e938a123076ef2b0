//! The steps of a working that say what the load is.

use super::rainflow::Residue;
use super::{Block, CycleParameter, History, Load, LoadSource, Parts, Transitions, WeightedLoad, Weights};
use crate::fatigue::working::{Column, Role, Step, figure};
use crate::fatigue::{Result, sources};
use crate::units::{Quantity, show_number};

/// More blocks or parts than this are summed up, not listed.
const LISTED: usize = 24;

impl Load<'_> {
    /// In the spectrum's own unit, before any factor.
    pub fn describe(&self) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        let unfactored = Load { scale: 1.0, ..*self };
        unfactored.describe_as("Load", &mut steps)?;
        let summary = unfactored.summary()?;
        if summary.has_tail {
            let span =
                if self.is_repeated() { format!("all {} passes", figure(self.repeats)) } else { "one pass".into() };
            let remark = format!(
                "A random load has no largest cycle. Its whole tail does damage, and checks of a peak or of a limit \
                 take the range that is exceeded once in {span}."
            );
            let step = Step::note("Largest range", remark).gives(self.quantity(summary.max_range));
            steps.push(step.source(sources::OURS));
        }
        Ok(steps)
    }

    fn quantity(&self, value: f64) -> Quantity {
        Quantity::new(value, self.spectrum.unit.clone())
    }

    /// Its cycles, duration and extremes, in a few words.
    pub fn overview(&self) -> Result<String> {
        let summary = self.summary()?;
        let mut overview = format!("{} in a pass", cycles(summary.count));
        if let Some(duration) = self.spectrum.duration {
            overview += &format!(" of {duration}");
        }
        let kind = if summary.has_several_ranges() { "largest range" } else { "range" };
        overview += &format!("; {kind} {}", self.quantity(summary.max_range).rounded(5));
        overview += &if summary.means_known {
            format!(
                "; from {} to {}",
                self.quantity(summary.lowest).rounded(5),
                self.quantity(summary.highest).rounded(5)
            )
        } else {
            "; mean unknown".to_owned()
        };
        Ok(overview)
    }

    fn describe_as(&self, title: &str, steps: &mut Vec<Step>) -> Result<()> {
        let overview = self.overview()? + ".";
        let step = Step::input(title);
        match &self.spectrum.source {
            LoadSource::Blocks { blocks, .. } if (2..=LISTED).contains(&blocks.len()) => {
                steps.push(step.remark(overview).table(self.block_table(blocks)))
            }
            LoadSource::Blocks { .. } => steps.push(step.remark(overview)),
            LoadSource::History(history) => {
                let remark = format!("{} samples, counted exactly: {overview}", history.samples(self.context)?);
                steps.push(step.remark(remark).source(sources::RAINFLOW));
                steps.extend(history.provenance.cleaning_steps());
                steps.extend(history.recorded_time.clone());
                steps.extend(self.counting_rules(history));
            }
            LoadSource::Random(random) => {
                steps.push(step.remark(overview));
                steps.extend(random.steps.iter().cloned());
            }
            LoadSource::Parts(parts) => {
                steps.push(step.remark(overview));
                self.describe_parts(parts, title, steps)?;
                steps.push(self.transition_step(parts)?);
                steps.extend(self.spectrum.idle_time().map(|idle| {
                    Step::note(
                        "Idle time in a pass",
                        "The parts do not fill the `duration`, and the rest does no damage.",
                    )
                    .gives(idle)
                }));
            }
        }
        Ok(())
    }

    fn describe_parts(&self, parts: &Parts, title: &str, steps: &mut Vec<Step>) -> Result<()> {
        for (listed, part) in self.parts().enumerate() {
            let WeightedLoad { load, weight, index } = part?;
            let load = Load { scale: 1.0, ..load };
            let mut more = Vec::new();
            match (index, &load.spectrum.source) {
                (Some(index), _) => {
                    let label =
                        parts.parts[index].label.as_ref().map(|label| format!(" ({label})")).unwrap_or_default();
                    let share = match self.spectrum.share_of_time(&parts.parts[index]) {
                        Some(share) if parts.weights == Weights::FromShares => {
                            format!(", {} % of the time", figure(100.0 * share))
                        }
                        _ => String::new(),
                    };
                    load.describe_as(
                        &format!("{title}, part {}{label}{share}, × {}", index + 1, figure(weight)),
                        &mut more,
                    )?;
                }
                (None, LoadSource::History(junction)) => {
                    let remark = format!(
                        "The parts that are histories of weight 1 are joined in the order given. \
                         The ranges that they leave open make {}.",
                        load.overview()?
                    );
                    steps.push(Step::default("Consecutive records", remark).source(sources::RAINFLOW));
                    steps.extend(load.counting_rules(junction));
                }
                (None, _) => {}
            }
            // Past the listed parts, only a default that has not been made yet is of use.
            more.retain(|new| {
                listed < LISTED || (new.role == Role::Default && !steps.iter().any(|old| old.remark == new.remark))
            });
            steps.append(&mut more);
        }
        Ok(())
    }

    fn block_table(&self, blocks: &[Block]) -> Vec<Column> {
        let column = |figure: CycleParameter| {
            Column::new(
                figure.name(),
                blocks.iter().filter_map(|block| block.figure(figure)).map(|value| self.quantity(value)),
            )
        };
        let mut table = vec![
            column(CycleParameter::Range),
            column(CycleParameter::Mean),
            Column::new("count", blocks.iter().map(|block| block.count)),
        ];
        table.retain(|column| !column.values.is_empty());
        table
    }

    fn counting_rules(&self, history: &History) -> Vec<Step> {
        let rule = match history.rule(self.is_repeated()) {
            Residue::Half => "\"half\": ranges that never close count as half cycles",
            Residue::Repeat => "\"repeat\": the history runs end to start again and again, so every range closes",
        };
        let mut steps = vec![match history.residue {
            Some(_) => Step::input("Residue rule").remark(format!("{rule}.")),
            None if self.is_repeated() => {
                Step::default("Residue rule", format!("{rule}. This is the default for more than one pass."))
            }
            None => Step::default("Residue rule", format!("{rule}. This is the default for one pass.")),
        }];
        if self.leaves_residue_open {
            steps.clear();
        }
        if history.gate > 0.0 {
            steps.push(
                Step::input("Gate")
                    .gives(self.quantity(history.gate))
                    .remark("Cycles of a smaller range are left out."),
            );
        }
        steps
    }

    fn transition_step(&self, parts: &Parts) -> Result<Step> {
        let title = "Transition between parts";
        let unknown = if self.summary()?.means_known { "" } else { " Cycles of unknown mean are not considered." };
        Ok(match self.transitions()?[..] {
            _ if parts.transitions == Transitions::None => {
                Step::note(title, "No cycle is added: `transitions: false`.")
            }
            [] => Step::default(
                title,
                format!("No cycle is added, as one part spans the lowest to the highest stress.{unknown}"),
            ),
            [block] => {
                let remark = format!(
                    "No part spans the lowest to the highest stress, so each pass gets {} more of this range.{unknown}",
                    cycles(block.count)
                );
                Step::default(title, remark).gives(self.quantity(block.range))
            }
            ref blocks => {
                let remark = format!(
                    "For each weight, a cycle is added across the parts that act at least that often, \
                     unless one of them spans it.{unknown}"
                );
                Step::default(title, remark).table(self.block_table(&blocks[..blocks.len().min(LISTED)]))
            }
        })
    }
}

fn cycles(count: f64) -> String {
    format!("{} {}", show_number(count), if count == 1.0 { "cycle" } else { "cycles" })
}
