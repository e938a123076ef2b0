//! The steps of a working that say what the load is.

use super::rainflow::Residue;
use super::{Block, CycleParameter, History, Load, LoadSource};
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
                steps.extend(self.counting_rules(history));
            }
            LoadSource::Random(random) => {
                steps.push(step.remark(overview));
                steps.extend(random.steps.iter().cloned());
            }
            LoadSource::Parts { transitions, .. } => {
                steps.push(step.remark(overview));
                for (index, part) in self.parts().enumerate() {
                    let mut more = Vec::new();
                    let title = format!("{title}, part {}, × {}", index + 1, figure(part.weight));
                    Load { scale: 1.0, ..self.part(part) }.describe_as(&title, &mut more)?;
                    // Past the listed parts, only a default that has not been made yet is of use.
                    more.retain(|new| {
                        index < LISTED
                            || (new.role == Role::Default && !steps.iter().any(|old| old.remark == new.remark))
                    });
                    steps.append(&mut more);
                }
                steps.push(self.transition_step(*transitions)?);
            }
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
        if history.gate > 0.0 {
            steps.push(
                Step::input("Gate")
                    .gives(self.quantity(history.gate))
                    .remark("Cycles of a smaller range are left out."),
            );
        }
        steps
    }

    fn transition_step(&self, wanted: bool) -> Result<Step> {
        let title = "Transition between parts";
        Ok(match self.transition()? {
            Some(block) => Step::default(
                title,
                "No part spans the lowest to the highest stress, so one cycle of this range is added to each pass.",
            )
            .gives(self.quantity(block.range)),
            None if !wanted => Step::note(title, "No cycle is added: `transitions: false`."),
            None if !self.summary()?.means_known => {
                Step::default(title, "No cycle is added, as not every mean is known.")
            }
            None => Step::default(title, "No cycle is added, as one part spans the lowest to the highest stress."),
        })
    }
}

fn cycles(count: f64) -> String {
    format!("{} {}", show_number(count), if count == 1.0 { "cycle" } else { "cycles" })
}
