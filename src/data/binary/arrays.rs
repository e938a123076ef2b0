//! Turns the named arrays of NumPy, MATLAB and HDF5 into tables.

use super::channels::{Channel, MAX_CHANNELS};
use super::element::Element;
use super::samples::Samples;
use super::stored::Placement;
use super::tables::{Contents, Table, grouped};
use crate::data::error::{DataError, DataErrorKind};
use crate::data::file_table::{ColumnType, FileTable};
use crate::data::heading::Heading;
use crate::data::input::Input;
use crate::data::options::Settings;
use std::sync::Arc;

/// The values along one axis of an array, at one index of the other axis.
#[derive(Clone, Copy)]
pub enum Line {
    /// All the values of an array that has only one axis longer than 1.
    Whole,
    Column(u64),
    Row(u64),
}

pub struct Array<'a> {
    /// The struct or HDF5 group that holds the array.
    pub group: String,
    pub heading: Heading,
    pub column_type: ColumnType,
    pub shape: Vec<u64>,
    pub samples: &'a dyn Fn(Line) -> Arc<dyn Samples>,
}

/// How the lines of an array make a table.
pub struct Orientation {
    pub rows: u64,
    pub lines: Vec<Line>,
}

/// The arrays of one file, as they are found.
pub struct Arrays<'a> {
    pub contents: Contents,
    settings: &'a Settings,
    columns: Vec<((String, u64), Channel)>,
}

/// The order in which the values of a matrix are stored.
#[derive(Clone, Copy)]
pub enum Order {
    ByRow,
    ByColumn,
}

/// An array whose values follow each other in a file.
pub struct DenseArray {
    pub input: Arc<Input>,
    pub element: Element,
    pub start: u64,
    /// The bytes from one value to the next.
    pub step: u64,
    pub shape: Vec<u64>,
    pub order: Order,
}

impl DenseArray {
    pub fn samples(&self, line: Line) -> Arc<dyn Samples> {
        let (first, stride) = match (line, self.order) {
            (Line::Whole, _) => (0, 1),
            (Line::Column(column), Order::ByRow) => (column, self.shape[1]),
            (Line::Column(column), Order::ByColumn) => (column * self.shape[0], 1),
            (Line::Row(row), Order::ByRow) => (row * self.shape[1], 1),
            (Line::Row(row), Order::ByColumn) => (row, self.shape[0]),
        };
        Placement::strided(self.element, self.start + first * self.step, stride * self.step).in_file(&self.input)
    }
}

impl Orientation {
    /// The error completes a sentence that starts with the name of the array.
    pub fn of(shape: &[u64], transpose: Option<bool>) -> Result<Self, String> {
        if shape.iter().filter(|&&size| size != 1).count() <= 1 {
            return Ok(Self { rows: shape.iter().product(), lines: vec![Line::Whole] });
        }
        let &[rows, columns] = shape else { return Err(format!("holds an array of {} dimensions", shape.len())) };
        let size = format!("holds {rows} rows of {columns} columns");
        let (rows, count, line): (_, _, fn(u64) -> Line) = match transpose {
            Some(true) => (columns, rows, Line::Row),
            None if rows > 0 && columns / rows >= 20 => {
                return Err(format!(
                    "{size}: add `transpose: true` if each row is a channel, or `transpose: false` if each column is"
                ));
            }
            _ => (rows, columns, Line::Column),
        };
        if count == 0 || count > MAX_CHANNELS {
            return Err(format!("{size}, and a table has from 1 to {MAX_CHANNELS} columns; `transpose` swaps the two"));
        }
        Ok(Self { rows, lines: (0..count).map(line).collect() })
    }
}

/// The path of something within a group.
pub fn path(group: &str, separator: char, name: &str) -> String {
    if group.is_empty() { name.to_owned() } else { format!("{group}{separator}{name}") }
}

impl<'a> Arrays<'a> {
    pub fn new(input: &Input, format: &str, settings: &'a Settings) -> Self {
        Self { contents: Contents::new(input, format), settings, columns: Vec::new() }
    }

    /// A vector is one column. A matrix `m` gives the columns `m_1`, `m_2` and so on, and a table of its own.
    pub fn add(&mut self, array: Array) -> Result<(), DataError> {
        let name = &array.heading.name;
        let Orientation { rows, lines } = match Orientation::of(&array.shape, self.settings.transpose) {
            Ok(orientation) => orientation,
            Err(reason) => {
                self.contents.leave_out(&array.group, name, reason);
                return Ok(());
            }
        };
        let channel = |(number, line): (u64, Line)| {
            let mut heading = array.heading.clone();
            if !matches!(line, Line::Whole) {
                heading.name = format!("{name}_{number}");
                heading.alias = heading.name.clone();
            }
            Channel { heading, column_type: array.column_type.clone(), samples: (array.samples)(line) }
        };
        let channels: Vec<Channel> = (1..).zip(lines).map(channel).collect();
        self.columns.extend(channels.iter().map(|channel| ((array.group.clone(), rows), channel.clone())));
        self.contents.named_only.push(Table { group: path(&array.group, '/', name), rows, channels });
        self.check_count()
    }

    pub fn check_count(&self) -> Result<(), DataError> {
        if (self.columns.len() + self.contents.notes.left_out.len()) as u64 > MAX_CHANNELS {
            let file = &self.contents.notes.file;
            return Err(DataErrorKind::Limit.error(format!("{file} has more than {MAX_CHANNELS} arrays and columns")));
        }
        Ok(())
    }

    /// Arrays of one group and one length make a table. Single values, such as a rate, do not count as one.
    pub fn choose(mut self) -> Result<Box<dyn FileTable>, DataError> {
        let has_vectors = self.columns.iter().any(|((_, rows), _)| *rows > 1);
        for ((group, rows), channels) in grouped(self.columns) {
            if rows == 1 && has_vectors {
                for Channel { heading, .. } in &channels {
                    let table = crate::data::error::printable(&path(&group, '/', &heading.name));
                    let reason = format!("is a single value, which `table: \"{table}\"` reads");
                    self.contents.leave_out(&group, &heading.name, reason);
                }
            } else {
                self.contents.tables.push(Table { group, rows, channels });
            }
        }
        self.contents.choose(self.settings)
    }
}
