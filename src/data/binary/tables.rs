//! The tables that a reader finds in a file, and the choice among them.

use super::channels::{Channel, ChannelTable, MAX_CHANNELS};
use super::samples::converted;
use super::several::SeveralTables;
use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::file_table::{ColumnType, FileTable};
use crate::data::heading::{Heading, loose_name};
use crate::data::input::{Input, PART_BYTES, StampedFile};
use crate::data::options::{Pick, Settings};
use crate::spelling::{counted, listed};
use std::collections::HashMap;
use std::sync::Arc;

const PART_ROWS: u64 = PART_BYTES / 32;
const MAX_PART_ROWS: u64 = 1 << 23;
const MAX_LISTED: usize = 12;

/// Channels of one length and one rate.
pub struct Table {
    /// The name of the group in the file, which several tables may share.
    pub group: String,
    pub rows: u64,
    pub channels: Vec<Channel>,
}

/// Something in the file that is no column.
pub struct LeftOut {
    pub group: String,
    pub name: String,
    /// Completes a sentence that starts with the name.
    pub reason: String,
}

/// What holds for every table of a file.
pub struct FileNotes {
    pub file: String,
    pub left_out: Vec<LeftOut>,
    pub warnings: Vec<String>,
    pub companions: Vec<StampedFile>,
}

pub struct Contents {
    pub format: String,
    pub tables: Vec<Table>,
    /// Tables that are read only if `table:` names them.
    pub named_only: Vec<Table>,
    /// Set where whole rows are stored one after another, so that a part is a stretch of the file.
    pub row_bytes: Option<u64>,
    pub notes: FileNotes,
    file_bytes: u64,
}

impl Table {
    fn summary(&self) -> String {
        let names = self.channels.iter().take(3).map(|channel| shown(&channel.heading.name));
        let more = if self.channels.len() > 3 { ", …" } else { "" };
        let group = if self.group.is_empty() { String::new() } else { format!("{} with ", shown(&self.group)) };
        format!("{group}{} of {}{more}", counted(self.rows as usize, "row"), names.collect::<Vec<_>>().join(", "))
    }

    fn is_named(&self, name: &str) -> bool {
        self.group.trim_matches('/').trim().to_lowercase() == name.trim_matches('/').trim().to_lowercase()
    }
}

/// Sorts items into lists of equal keys, in the order in which each key first appears.
pub fn grouped<K: std::hash::Hash + Eq + Clone, T>(items: impl IntoIterator<Item = (K, T)>) -> Vec<(K, Vec<T>)> {
    let mut places = HashMap::new();
    let mut groups: Vec<(K, Vec<T>)> = Vec::new();
    for (key, item) in items {
        let place = *places.entry(key.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[place].1.push(item);
    }
    groups
}

impl FileNotes {
    /// Says why a name that is in the file is no column.
    pub fn check_name(&self, name: &str, headings: &[Heading]) -> Result<(), DataError> {
        if self.left_out.is_empty() || headings.iter().any(|heading| heading.name == name) {
            return Ok(());
        }
        let key = loose_name(name);
        // The columns of a matrix have a number after its name.
        let is_within =
            |stem: String| key.strip_prefix(&stem).is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
        let is_column = headings.iter().any(|heading| loose_name(&heading.name) == key);
        let fits = |item: &&LeftOut| item.name == name || !is_column && is_within(loose_name(&item.name));
        self.left_out.iter().find(fits).map_or(Ok(()), |item| Err(self.refusal(item)))
    }

    pub fn refusal(&self, item: &LeftOut) -> DataError {
        DataErrorKind::BadColumn.error(format!("{}: {} {}", self.file, shown(&item.name), item.reason))
    }

    pub fn left_out_names(&self) -> Option<String> {
        let names: Vec<_> = self.left_out.iter().map(|item| shown(&item.name)).collect();
        (!names.is_empty()).then(|| format!("not read: {}", some_of(names)))
    }

    /// Adds what is not read to the description of a table.
    pub fn described(&self, table: &str) -> String {
        self.left_out_names().map_or_else(|| table.to_owned(), |names| format!("{table}; {names}"))
    }
}

fn some_of(mut items: Vec<String>) -> String {
    if items.len() > MAX_LISTED {
        let more = items.split_off(MAX_LISTED).len();
        items.push(format!("{more} more"));
    }
    listed(items, "and")
}

impl Contents {
    pub fn new(input: &Input, format: impl Into<String>) -> Self {
        let notes = FileNotes {
            file: input.name().to_owned(),
            left_out: Vec::new(),
            warnings: Vec::new(),
            companions: Vec::new(),
        };
        Self {
            format: format.into(),
            tables: Vec::new(),
            named_only: Vec::new(),
            row_bytes: None,
            notes,
            file_bytes: input.length,
        }
    }

    /// The contents of a format that holds one table and nothing else.
    pub fn single(input: &Input, format: impl Into<String>, rows: u64, channels: Vec<Channel>) -> Self {
        let tables = vec![Table { group: String::new(), rows, channels }];
        Self { tables, row_bytes: Some(input.length / rows.max(1)), ..Self::new(input, format) }
    }

    pub fn leave_out(&mut self, group: &str, name: &str, reason: impl Into<String>) {
        self.notes.left_out.push(LeftOut { group: group.to_owned(), name: name.to_owned(), reason: reason.into() });
    }

    /// Gives the table that `table:` picks, or else all that have rows.
    pub fn choose(mut self, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
        self.tables.retain(|table| !table.channels.is_empty());
        if self.tables.iter().any(|table| table.rows > 0) {
            for table in self.tables.extract_if(.., |table| table.rows == 0).collect::<Vec<_>>() {
                table
                    .channels
                    .iter()
                    .for_each(|channel| self.leave_out(&table.group, &channel.heading.name, "holds no values"));
            }
        }
        let mut chosen = self.picked(settings.table.as_ref())?;
        if settings.table.is_some() {
            self.notes.left_out.retain(|item| chosen.iter().any(|(_, table)| table.group == item.group));
        }
        self.check_size(&chosen)?;
        let marks = gap_marks(settings)?;
        chosen.iter_mut().flat_map(|(_, table)| &mut table.channels).for_each(|channel| mark_gaps(channel, &marks));
        let list = list(chosen.iter().map(|(number, table)| (*number, table)));
        let notes = Arc::new(self.notes);
        let build = |(number, table): (usize, Table)| {
            let packed_rows = table.channels.iter().map(|channel| channel.samples.packed_rows()).max().unwrap_or(1);
            let part_rows = match self.row_bytes {
                Some(row_bytes) => (PART_BYTES / row_bytes.max(8)).max(1),
                None => PART_ROWS.next_multiple_of(packed_rows.clamp(1, MAX_PART_ROWS)),
            };
            let group = if table.group.is_empty() { String::new() } else { format!(", table {}", shown(&table.group)) };
            let description = format!("{}{group}", self.format);
            let headings = table.channels.iter().map(|channel| channel.heading.clone()).collect();
            let label = if table.group.is_empty() { number.to_string() } else { table.group };
            (
                label,
                ChannelTable {
                    notes: notes.clone(),
                    description,
                    rows: table.rows,
                    part_rows,
                    headings,
                    channels: table.channels,
                },
            )
        };
        let mut tables: Vec<_> = chosen.into_iter().map(build).collect();
        if tables.len() == 1 {
            return Ok(Box::new(tables.remove(0).1));
        }
        Ok(Box::new(SeveralTables::new(&self.format, list, tables, notes)))
    }

    /// At least one table, each with its number in the file.
    fn picked(&mut self, pick: Option<&Pick>) -> Result<Vec<(usize, Table)>, DataError> {
        let file = &self.notes.file;
        if self.tables.is_empty() {
            return Err(match self.notes.left_out.first() {
                Some(item) => DataErrorKind::Unreadable.error(format!(
                    "{file} holds no column that can be read: {} {}",
                    shown(&item.name),
                    item.reason
                )),
                None => DataErrorKind::Damaged.error(format!("{file} holds no channels")),
            });
        }
        let all = list((1..).zip(&self.tables));
        let mut tables: Vec<_> = (1..).zip(std::mem::take(&mut self.tables)).collect();
        let asked = match pick {
            None => return Ok(tables),
            Some(Pick::Numbered(number)) => {
                tables.retain(|(place, _)| place == number);
                number.to_string()
            }
            Some(Pick::Named(name)) => {
                if tables.iter().any(|(_, table)| table.group == *name) {
                    tables.retain(|(_, table)| table.group == *name);
                }
                tables.retain(|(_, table)| table.is_named(name));
                if tables.is_empty() {
                    tables
                        .extend(self.named_only.drain(..).filter(|table| table.is_named(name)).map(|table| (1, table)));
                }
                shown(name)
            }
        };
        if tables.is_empty() {
            return Err(DataErrorKind::BadOption
                .error(format!("{file} has no table {asked}"))
                .with_help(format!("it has {all}")));
        }
        Ok(tables)
    }

    /// A packed file may claim far more rows than it stores, and reading those would take hours.
    fn check_size(&self, tables: &[(usize, Table)]) -> Result<(), DataError> {
        let file = &self.notes.file;
        if tables.iter().map(|(_, table)| table.channels.len() as u64).sum::<u64>() > MAX_CHANNELS + 1 {
            return Err(DataErrorKind::Limit.error(format!("{file} has more than {MAX_CHANNELS} columns")));
        }
        let max_rows = self.file_bytes.saturating_mul(1000).saturating_add(1 << 25).min(1 << 36);
        match tables.iter().find(|(_, table)| table.rows > max_rows) {
            Some((_, table)) => Err(DataErrorKind::Limit.error(format!(
                "{file} claims {} rows, but the limit for a file of its size is {max_rows}",
                table.rows
            ))),
            None => Ok(()),
        }
    }
}

fn list<'a>(tables: impl Iterator<Item = (usize, &'a Table)>) -> String {
    some_of(tables.map(|(number, table)| format!("table {number} ({})", table.summary())).collect())
}

fn gap_marks(settings: &Settings) -> Result<Arc<[f64]>, DataError> {
    let number = |text: &String| {
        text.trim().parse().map_err(|_| {
            DataErrorKind::BadOption.error(format!("this file holds numbers, so `missing` cannot be {}", shown(text)))
        })
    };
    settings.missing.iter().map(number).collect()
}

/// A mark such as -999.9 is rounded in a channel of single precision.
fn mark_gaps(channel: &mut Channel, marks: &Arc<[f64]>) {
    if !marks.is_empty() && matches!(channel.column_type, ColumnType::Numbers(_)) {
        let marks = marks.clone();
        let is_mark = move |value: f64| marks.iter().any(|&mark| value == mark || value == f64::from(mark as f32));
        channel.samples =
            converted(channel.samples.clone(), move |value| if is_mark(value) { f64::NAN } else { value });
    }
}
