//! What each part of a load contributes to a verdict.

use super::{Verdict, by_depth};
use crate::fatigue::chart::{Axis, Chart, ChartType, Mark, Series, SeriesColour};
use crate::fatigue::curve::LineSpec;
use crate::fatigue::load::{Load, LoadSource, WeightedLoad};
use crate::fatigue::method::{DamageMeasure, MinerSum};
use crate::fatigue::working::{Column, Role, Step, Working};
use crate::fatigue::{Context, ProfileUse, Result};

/// Up to this many parts each have a name in the legend.
const NAMED_IN_CHART: usize = 6;
const LISTED_IN_WORKING: usize = 48;

pub struct ByPart {
    pub labels: Vec<String>,
    /// Of the time of a pass, if every part has a duration.
    pub shares: Option<Vec<f64>>,
    pub measure: PartMeasure,
    pub values: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PartMeasure {
    /// Its share of a Miner sum. The cycles that run from one part into another do the rest.
    Damage {
        between_parts: f64,
    },
    /// The service over the life, if that part acted alone.
    DamageAlone,
    UtilisationAlone,
}

impl Verdict {
    /// `None` unless the load is made of parts.
    pub fn by_part(&self, context: Context) -> Result<Option<ByPart>> {
        let assessment = &self.assessment;
        let LoadSource::Parts(parts) = &assessment.spectrum.source else { return Ok(None) };
        let load = assessment.load(context)?.without_shear();
        // The parts' damages add up to the whole only for one stress at one depth.
        let adds_up = assessment.shear.is_none() && assessment.joint.profile_use == ProfileUse::MostTensile;
        let mut values = vec![0.0; parts.parts.len()];
        let measure = match self.outcome.life {
            Some(life) if adds_up && life.measure == DamageMeasure::MinerSum => {
                if let Some(damages) = self.outcome.findings.damage_by_part() {
                    values[..damages.len()].copy_from_slice(&damages);
                } else if life.damage > 0.0 {
                    // Once any part exceeds the fatigue limit, no part is granted it.
                    let joint = assessment
                        .joint
                        .with_curves(|curve| curve.with_line(LineSpec { endurance: false, ..curve.line.spec }))?;
                    each_part(&load, &mut values, |part| {
                        Ok(load.repeats * part.weight * MinerSum::new(&joint, &part.load)?.damage)
                    })?;
                }
                let rest = life.damage - values.iter().sum::<f64>();
                PartMeasure::Damage { between_parts: if rest > 1e-12 * life.damage { rest } else { 0.0 } }
            }
            life => {
                each_part(&load, &mut values, |part| {
                    let alone = Load { repeats: load.repeats * part.weight, leaves_residue_open: false, ..part.load };
                    let outcome =
                        by_depth::assess(assessment.method(), &assessment.joint, &alone, &mut Working::silent())?;
                    Ok(outcome.life.map_or(outcome.utilisation, |life| life.damage))
                })?;
                if life.is_some() { PartMeasure::DamageAlone } else { PartMeasure::UtilisationAlone }
            }
        };
        let numbered = parts.parts.iter().enumerate();
        Ok(Some(ByPart {
            labels: numbered.map(|(index, part)| part.label.clone().unwrap_or_else(|| unnamed(index))).collect(),
            shares: parts.parts.iter().map(|part| assessment.spectrum.share_of_time(part)).collect(),
            measure,
            values,
        }))
    }
}

fn unnamed(index: usize) -> String {
    format!("part {}", index + 1)
}

fn each_part(load: &Load, values: &mut [f64], value: impl Fn(WeightedLoad) -> Result<f64>) -> Result<()> {
    for part in load.parts() {
        let part = part?;
        if let Some(index) = part.index {
            values[index] = value(part)?;
        }
    }
    Ok(())
}

impl ByPart {
    pub fn column_name(&self) -> &'static str {
        if self.measure == PartMeasure::UtilisationAlone { "utilisation" } else { "damage" }
    }

    fn title(&self) -> &'static str {
        if self.measure == PartMeasure::UtilisationAlone { "Utilisation by part" } else { "Damage by part" }
    }

    fn explanation(&self) -> String {
        match self.measure {
            PartMeasure::Damage { between_parts: 0.0 } => "The damage is that of the whole service.".to_owned(),
            PartMeasure::Damage { between_parts } => format!(
                "The damage is that of the whole service. The cycles from one part into another add {}.",
                crate::fatigue::chart::brief(between_parts)
            ),
            PartMeasure::DamageAlone | PartMeasure::UtilisationAlone => {
                "Each part is assessed as if nothing else acted.".to_owned()
            }
        }
    }

    /// Of many parts, it lists those that count the most.
    pub(super) fn step(&self) -> Step {
        let mut rows: Vec<usize> = (0..self.values.len()).collect();
        let mut remark = self.explanation();
        if rows.len() > LISTED_IN_WORKING {
            rows.sort_by(|&a, &b| self.values[b].total_cmp(&self.values[a]));
            rows.truncate(LISTED_IN_WORKING);
            remark += &format!(" The {LISTED_IN_WORKING} largest of {} parts are listed.", self.values.len());
        }
        let is_named = |&&row: &&usize| self.labels[row] != unnamed(row);
        let names: Vec<String> =
            rows.iter().filter(is_named).map(|&row| format!("{} is {}", row + 1, self.labels[row])).collect();
        if !names.is_empty() {
            remark += &format!(" Part {}.", names.join("; "));
        }
        let mut table = vec![Column::new("part", rows.iter().map(|&row| (row + 1) as f64))];
        table.extend(
            self.shares.iter().map(|shares| Column::new("share of the time", rows.iter().map(|&row| shares[row]))),
        );
        table.push(Column::new(self.column_name(), rows.iter().map(|&row| self.values[row])));
        Step::new(Role::Note, self.title()).remark(remark).table(table)
    }

    pub(super) fn chart(&self) -> Chart {
        let bars = Mark::Bars { width: 0.8 };
        let points = self.values.iter().zip(1..).map(|(&value, number)| (f64::from(number), value));
        let series: Vec<Series> = if self.labels.len() <= NAMED_IN_CHART {
            let bar = |(index, point)| {
                Series::new(
                    format!("{}: {}", index + 1, self.labels[index]),
                    bars,
                    SeriesColour::Palette(index),
                    [point],
                )
            };
            points.enumerate().map(bar).collect()
        } else {
            vec![Series::new("", bars, SeriesColour::LOAD, points)]
        };
        let worst = (0..self.values.len()).max_by(|&a, &b| self.values[a].total_cmp(&self.values[b]));
        let worst = worst.filter(|&worst| self.values[worst] > 0.0 && self.labels.len() > NAMED_IN_CHART);
        let y = Axis::plain(if self.measure == PartMeasure::UtilisationAlone { "Utilisation" } else { "Damage" })
            .starting_at(0.0);
        let x = Axis::index("Part").between(0.4, self.values.len() as f64 + 0.6);
        let chart = Chart::new(ChartType::Parts, self.title(), x, y)
            .with(series)
            .noting([self.explanation()])
            .noting(worst.map(|worst| format!("The largest is number {}, {}.", worst + 1, self.labels[worst])));
        Chart { is_on_request: self.values.len() < 2 || !self.values.iter().any(|value| value.is_normal()), ..chart }
    }
}
