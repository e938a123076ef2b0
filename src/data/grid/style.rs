//! What a column holds and how it is written. This is detected from the head, then checked against every cell.

use super::cell::{Cell, Content};
use super::date::Timestamp;
use super::numeral::Numeral;
use super::rows::{Dialect, HeadRow};
use crate::data::heading::Heading;
use crate::data::options::{DateOrder, DecimalMark, Settings};
use crate::data::unit_spelling::UnitMeaning;
use std::sync::OnceLock;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CellType {
    /// Holds the unit that follows each number in its cell, which may be empty.
    Numbers(Box<str>),
    Dates,
    Clocks,
    Booleans,
    Text,
}

/// What the head leaves open is settled by a look at the rest of the column, when a cell first needs it.
/// An inner `None` means that no cell of the column settles it.
#[derive(Default)]
pub struct ColumnStyle {
    pub cell_type: OnceLock<Option<CellType>>,
    pub mark: OnceLock<Option<DecimalMark>>,
    pub order: OnceLock<Option<DateOrder>>,
}

impl CellType {
    pub fn of(content: Content) -> Option<Self> {
        match content {
            Content::Empty | Content::GapWord | Content::ErrorValue => None,
            Content::Number(_, unit) => Some(Self::Numbers(unit.into())),
            Content::Date(_) => Some(Self::Dates),
            Content::Clock(_) => Some(Self::Clocks),
            Content::Boolean(_) => Some(Self::Booleans),
            Content::Text => Some(Self::Text),
        }
    }
}

pub fn numeral(content: Content) -> Option<Numeral> {
    if let Content::Number(numeral, _) = content { Some(numeral) } else { None }
}

pub fn timestamp(content: Content) -> Option<Timestamp> {
    if let Content::Date(timestamp) = content { Some(timestamp) } else { None }
}

pub fn styles(data: &[&HeadRow], headings: &[Heading], dialect: Dialect, settings: &Settings) -> Vec<ColumnStyle> {
    let cells = |column| data.iter().filter_map(move |row| row.cells.get(column).copied());
    let columns: Vec<Vec<Content>> =
        (0..headings.len()).map(|column| cells(column).map(Cell::content).collect()).collect();
    let cell_type: Vec<Option<CellType>> = (0..headings.len())
        .map(|at| {
            if cells(at).any(Cell::is_written_text) {
                Some(CellType::Text)
            } else {
                infer_cell_type(&columns[at], &headings[at])
            }
        })
        .collect();
    let proven: Vec<Option<DecimalMark>> = (0..headings.len())
        .map(|at| if matches!(cell_type[at], Some(CellType::Numbers(_))) { proven_mark(&columns[at]) } else { None })
        .collect();
    let in_file = proven.iter().flatten().next().copied();
    let in_file = in_file.filter(|mark| proven.iter().flatten().all(|other| other == mark));
    let style = |(at, cell_type): (usize, Option<CellType>)| {
        let mark = settings.decimal.or(proven[at]).or(in_file).or_else(|| presumed_mark(&columns[at], dialect));
        let order = settings.dates.or_else(|| columns[at].iter().find_map(|&content| timestamp(content)?.proves()));
        ColumnStyle { cell_type: settled(cell_type), mark: settled(mark), order: settled(order) }
    };
    cell_type.into_iter().enumerate().map(style).collect()
}

fn settled<T>(found: Option<T>) -> OnceLock<Option<T>> {
    if found.is_some() { OnceLock::from(found) } else { OnceLock::new() }
}

/// Values among a majority of text are labels; text among values is a fault.
fn infer_cell_type(contents: &[Content], heading: &Heading) -> Option<CellType> {
    let values: Vec<Content> = contents.iter().copied().filter(|content| content.is_value()).collect();
    let texts = contents.iter().filter(|&&content| content == Content::Text).count();
    let has_unit = heading
        .unit
        .as_ref()
        .is_some_and(|unit| matches!(&unit.meaning, UnitMeaning::Known(unit) if !unit.unit.is_plain()));
    if texts > values.len() && !has_unit {
        return Some(CellType::Text);
    }
    match values.first() {
        Some(&first) => CellType::of(first),
        None => (texts > 0).then(|| CellType::Numbers("".into())),
    }
}

fn proven_mark(contents: &[Content]) -> Option<DecimalMark> {
    let proofs = || contents.iter().filter_map(|&content| numeral(content)?.proves());
    let first = proofs().next()?;
    let is_outvoted = 2 * proofs().filter(|&mark| mark == first).count() < proofs().count();
    if is_outvoted { proofs().find(|&mark| mark != first) } else { Some(first) }
}

/// Presumes a decimal point for a column in which every number with a mark is like `1.234`.
fn presumed_mark(contents: &[Content], dialect: Dialect) -> Option<DecimalMark> {
    let numerals = || contents.iter().filter_map(|&content| numeral(content));
    let is_point = match dialect {
        Dialect::Semicolons | Dialect::Sheet => false,
        // Spreadsheets save tabs in every locale, and `950` beside `1.250` suggests a thousands separator.
        Dialect::Tabs => numerals().all(Numeral::suggests_point),
        Dialect::Spaces | Dialect::Other => true,
    };
    (is_point && numerals().any(Numeral::suggests_point)).then_some(DecimalMark::Point)
}
