//! A growth law from a table of ΔK for each rate and stress ratio.

use super::{GrowthLaw, GrowthRate, RATE_TITLE, TipLoad, law_step};
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Context, Error, Intensity, Result, Scope, ScopeNote, sources};
use crate::spelling::{counted, listed};
use crate::units::exceeds;

/// A stress ratio this near to the first or last of the table is on it.
const RATIO_MARGIN: f64 = 1e-6;

pub struct GrowthTable {
    log_rates: Vec<f64>,
    ratios: Vec<f64>,
    /// One list for each ratio.
    log_ranges: Vec<Vec<f64>>,
}

enum OffTable {
    Ratio(f64),
    Above { range: Intensity, end: Intensity },
    Below { range: Intensity, end: Intensity },
}

fn check_rises(input: &'static str, what: &str, values: &[f64]) -> Result<()> {
    match values.windows(2).position(|pair| pair[1] <= pair[0]) {
        Some(before) => {
            Err(Error::input(input, format!("{what} must rise, but item {} is not above item {before}", before + 1)))
        }
        None => Ok(()),
    }
}

impl GrowthTable {
    pub fn new(rates: &[GrowthRate], ratios: Vec<f64>, ranges: &[Vec<Intensity>]) -> Result<Self> {
        if rates.len() < 2 {
            return Err(Error::input("rate", "a growth table needs at least two rates"));
        }
        if ratios.is_empty() || ratios.iter().any(|ratio| *ratio >= 1.0) {
            return Err(Error::input("R", "a growth table needs at least one `R`, and each must be under 1"));
        }
        if ranges.len() != ratios.len() {
            let message = format!(
                "`delta_k` needs one list for each `R`, but has {} for {}",
                counted(ranges.len(), "list"),
                counted(ratios.len(), "ratio")
            );
            return Err(Error::input("delta_k", message));
        }
        let log_rates: Vec<f64> = rates.iter().map(|rate| rate.0.ln()).collect();
        check_rises("rate", "`rate`", &log_rates)?;
        check_rises("R", "`R`", &ratios)?;
        let log_ranges: Vec<Vec<f64>> =
            ranges.iter().map(|list| list.iter().map(|range| range.0.ln()).collect()).collect();
        for (list, ratio) in log_ranges.iter().zip(&ratios) {
            let what = format!("`delta_k` at R = {}", figure(*ratio));
            if list.len() != rates.len() {
                let message = format!("{what} has {}, but `rate` has {}", counted(list.len(), "item"), rates.len());
                return Err(Error::input("delta_k", message));
            }
            check_rises("delta_k", &what, list)?;
        }
        Ok(Self { log_rates, ratios, log_ranges })
    }

    /// Only a table that has a negative R counts the part of a cycle below zero.
    fn range_and_ratio(&self, load: &TipLoad) -> (Intensity, f64) {
        load.whole(self.ratios[0])
    }

    fn off_table(&self, load: &TipLoad) -> Option<OffTable> {
        let (range, ratio) = self.range_and_ratio(load);
        let column = self.column(ratio);
        let [lowest, highest] = [0, self.log_rates.len() - 1].map(|row| Intensity(column(row).exp()));
        let [first, last] = [self.ratios[0], self.ratios[self.ratios.len() - 1]];
        let ratio = if first < 0.0 { load.whole(f64::NEG_INFINITY).1 } else { ratio };
        if ratio < first - RATIO_MARGIN || ratio > last + RATIO_MARGIN {
            Some(OffTable::Ratio(ratio))
        } else if exceeds(range.0, highest.0) {
            Some(OffTable::Above { range, end: highest })
        } else {
            exceeds(lowest.0, range.0).then_some(OffTable::Below { range, end: lowest })
        }
    }

    /// The log of ΔK in each row at this ratio, or at the nearest that the table has.
    fn column(&self, ratio: f64) -> impl Fn(usize) -> f64 {
        let next = self.ratios.partition_point(|known| *known < ratio);
        let [low, high] = [next.saturating_sub(1), next.min(self.ratios.len() - 1)];
        let share = if low == high { 0.0 } else { (ratio - self.ratios[low]) / (self.ratios[high] - self.ratios[low]) };
        move |row| self.log_ranges[low][row] + share * (self.log_ranges[high][row] - self.log_ranges[low][row])
    }
}

impl GrowthLaw for GrowthTable {
    fn rate(&self, _: Context, load: &TipLoad) -> Result<GrowthRate> {
        let (range, ratio) = self.range_and_ratio(load);
        let column = self.column(ratio);
        let log_range = range.0.ln();
        let mut low = 0;
        let mut high = self.log_rates.len() - 1;
        while high - low > 1 {
            let middle = (low + high) / 2;
            if column(middle) <= log_range { low = middle } else { high = middle }
        }
        let share = (log_range - column(low)) / (column(high) - column(low));
        Ok(GrowthRate((self.log_rates[low] + share * (self.log_rates[high] - self.log_rates[low])).exp()))
    }

    fn rate_step(&self, load: &TipLoad) -> Step {
        let (range, ratio) = self.range_and_ratio(load);
        Step::note(RATE_TITLE, format!("From the table, at ΔK = {range} and R = {}.", figure(ratio)))
    }

    fn describe(&self) -> Step {
        let ratios: Vec<String> = self.ratios.iter().copied().map(figure).collect();
        let remark = format!(
            "{} at R = {}. Log ΔK is linear in R at each rate, and the log of the rate is linear in log ΔK. Beyond \
             the table its end slopes continue, and the nearest R holds.",
            counted(self.log_rates.len(), "rate"),
            listed(ratios, "and")
        );
        law_step("table").remark(remark).source(sources::OURS)
    }

    fn beyond_data(&self, load: &TipLoad) -> Option<ScopeNote> {
        let reason = match self.off_table(load)? {
            OffTable::Ratio(ratio) => {
                let [ratio, first, last] = [ratio, self.ratios[0], self.ratios[self.ratios.len() - 1]].map(figure);
                format!("R at the crack's tip is {ratio}, and the growth table runs from R = {first} to {last}")
            }
            OffTable::Above { range, end } => {
                format!("ΔK reaches {range:.3}, and at that R the growth table ends at {end:.3}")
            }
            OffTable::Below { range, end } => format!(
                "ΔK is {range:.3}, and at that R the growth table starts at {end:.3}; if no crack grows below it, \
                 give the material its `threshold`"
            ),
        };
        Some(ScopeNote { scope: Scope::GrowthData, reason })
    }

    fn is_beyond_data(&self, load: &TipLoad) -> bool {
        self.off_table(load).is_some()
    }

    fn has_data_range(&self) -> bool {
        true
    }
}
