//! Where the values of a column stand in their files: their rows, their times, and the rows that were left out.

use super::column::{self, Column, NumberColumn};
use super::error::DataError;
use super::file_set::{OpenFile, PartIndex};
use super::file_table::{ColumnType, RowCount, TimeType};
use super::heading::is_time;
use crate::units::{Dimension, show_date};

const DAY: f64 = 86_400.0;

/// The column that gives the time of each row.
pub struct TimeColumn {
    times: NumberColumn,
    /// The date, if `times` holds only the time of day.
    dates: Option<NumberColumn>,
}

/// The rows that `drop_missing` left out of a table.
pub struct DroppedRows {
    pub kept: u64,
    pub dropped: u64,
    /// The file and the row at which the longest run of them starts, if the format can tell.
    pub place: Option<String>,
}

impl TimeColumn {
    pub fn column(&self) -> &NumberColumn {
        &self.times
    }

    /// The seconds that a 1 stands for, if the column has a unit.
    pub fn seconds(&self) -> Option<f64> {
        (!self.times.unit().is_plain()).then(|| self.times.unit().size())
    }

    pub fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> Result<(), DataError> {
        let Some(dates) = &self.dates else { return self.times.stream(part, sink) };
        NumberColumn::stream_together(&[self.times.clone(), dates.clone()], part, &mut |blocks| {
            let [times, dates] = blocks else { return };
            for (time, &date) in times.iter_mut().zip(dates.iter()) {
                if *time <= DAY && date % DAY == 0.0 {
                    *time += date;
                }
            }
            sink(times);
        })
    }

    fn show(&self, part: usize, index: usize) -> Option<String> {
        let mut times = Vec::new();
        self.stream(part, &mut |block| times.extend_from_slice(block)).ok()?;
        let time = *times.get(index).filter(|time| time.is_finite())?;
        if self.times.unit().is_date() || self.dates.is_some() {
            return Some(show_date(time));
        }
        let unit = self.times.unit();
        let number = ((time * 1e6).round() / 1e6).to_string();
        Some(if unit.is_plain() { format!("time {number}") } else { unit.after(number) })
    }
}

/// For each row of a part, whether `drop_missing` keeps it. `None` if the format cannot tell.
fn kept_rows(file: &OpenFile, part: usize, count: RowCount) -> Option<Vec<bool>> {
    if count.dropped == 0 {
        return Some(vec![true; count.kept]);
    }
    let mut kept = Vec::new();
    let mut mark = |blocks: &mut [Vec<f64>]| {
        kept.extend((0..blocks[0].len()).map(|row| blocks.iter().all(|block| !block[row].is_nan())));
    };
    file.table.columns(part, &file.required, &[], &mut mark).ok()?;
    (kept.iter().filter(|&&is_kept| is_kept).count() == count.kept).then_some(kept)
}

impl NumberColumn {
    /// The first column that is named as a time, or else a first column that holds times.
    pub fn time_column(&self) -> Option<TimeColumn> {
        let table = &self.file_set().files[0].table;
        let numbers = |index: usize| match column::build(self.file_set(), index) {
            Ok(Column::Numbers(column)) => Some(column),
            _ => None,
        };
        let holds = |index: usize, times| table.column_type(index).is_ok_and(|found| found == ColumnType::Times(times));
        let headings = table.headings();
        let named = (0..headings.len()).filter(|&index| is_time(&headings[index].name));
        named.chain([0]).find_map(|index| {
            let name = &headings.get(index)?.name;
            if !matches!(table.column_type(index), Ok(ColumnType::Numbers(_) | ColumnType::Times(_))) {
                return None;
            }
            let times = numbers(index)?;
            // A `T` with no unit is more often a temperature.
            let is_bare_time = times.unit().is_plain() && is_time(name) && name != "T";
            let has_dates = index > 0 && holds(index, TimeType::Elapsed) && holds(index - 1, TimeType::Date);
            let dates = if has_dates { numbers(index - 1) } else { None };
            (times.unit().dimension() == Dimension::TIME || is_bare_time).then_some(TimeColumn { times, dates })
        })
    }

    /// Whether it is the output of OpenFAST, which no sensor has measured.
    pub fn is_simulated(&self) -> bool {
        let is_output =
            |file: &OpenFile| file.location.path.extension().is_some_and(|it| it.eq_ignore_ascii_case("outb"));
        self.file_set().files.iter().all(is_output)
    }

    /// The index of the first value of each file but the first.
    pub fn file_starts(&self) -> Result<Vec<u64>, DataError> {
        let file_set = self.file_set();
        let mut starts = Vec::new();
        let mut values = 0;
        if file_set.files.len() > 1 {
            for (part, count) in file_set.parts.iter().zip(self.row_counts()?) {
                if part.file > 0 && part.index == 0 {
                    starts.push(values);
                }
                values += count.kept as u64;
            }
        }
        Ok(starts)
    }

    /// The rows of its file that come before a part, whether kept or not.
    fn rows_before(&self, part: usize) -> Result<usize, DataError> {
        let earlier = &self.row_counts()?[part - self.file_set().parts[part].index..part];
        Ok(earlier.iter().map(|count| count.kept + count.dropped).sum())
    }

    /// The file, the row and the time of a value. Rows of data count from 1 in each file.
    pub fn place_of(&self, index: u64) -> Result<String, DataError> {
        let file_set = self.file_set();
        let mut within = index as usize;
        for (part, &count) in self.row_counts()?.iter().enumerate() {
            if within >= count.kept {
                within -= count.kept;
                continue;
            }
            let PartIndex { file, index } = file_set.parts[part];
            let file = &file_set.files[file];
            let kept = kept_rows(file, index, count).unwrap_or_default();
            let first = self.rows_before(part)? + 1;
            let row = match (0..kept.len()).filter(|&row| kept[row]).nth(within) {
                Some(row) => format!("row {}", first + row),
                None => format!("row {} or just after", first + within),
            };
            let time = self.time_column().and_then(|times| times.show(part, within));
            let time = time.map(|time| format!(" (at {time})")).unwrap_or_default();
            return Ok(format!("{row} of {}{time}", file.location.name));
        }
        Ok(format!("item {index}"))
    }

    pub fn dropped_rows(&self) -> Result<Option<DroppedRows>, DataError> {
        let file_set = self.file_set();
        if file_set.files[0].required.is_empty() {
            return Ok(None);
        }
        let counts = self.row_counts()?;
        let worst = (0..counts.len()).rev().max_by_key(|&part| counts[part].dropped);
        let Some(worst) = worst.filter(|&part| counts[part].dropped > 0) else { return Ok(None) };
        let PartIndex { file, index } = file_set.parts[worst];
        let file = &file_set.files[file];
        let mut row = self.rows_before(worst)? + 1;
        let mut longest = 0;
        let mut place = None;
        for run in kept_rows(file, index, counts[worst]).unwrap_or_default().chunk_by(|a, b| a == b) {
            if !run[0] && run.len() > longest {
                longest = run.len();
                place = Some(format!("row {row} of {}", file.location.name));
            }
            row += run.len();
        }
        Ok(Some(DroppedRows {
            kept: counts.iter().map(|count| count.kept as u64).sum(),
            dropped: counts.iter().map(|count| count.dropped as u64).sum(),
            place,
        }))
    }
}
