//! What a column holds and how it writes it: judged from the head, then checked against every cell.

use super::cell::{Cell, Content};
use super::date::Stamp;
use super::numeral::Numeral;
use super::rows::{Dialect, HeadRow};
use crate::data::heading::Heading;
use crate::data::options::{DateOrder, Mark, Settings};
use crate::data::unit_spelling::Spelling;
use std::sync::OnceLock;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Holds {
    /// With the unit that follows each in its cell, or "".
    Numbers(Box<str>),
    Dates,
    Clocks,
    Booleans,
    Text,
}

/// What the head leaves open is settled by a look at the rest of the column, when a cell first needs it.
/// `None` within says that the whole column leaves it open.
#[derive(Default)]
pub struct Style {
    pub holds: OnceLock<Option<Holds>>,
    pub mark: OnceLock<Option<Mark>>,
    pub order: OnceLock<Option<DateOrder>>,
}

impl Holds {
    pub fn of(content: Content) -> Option<Self> {
        match content {
            Content::Empty | Content::GapWord | Content::Failure => None,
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

pub fn stamp(content: Content) -> Option<Stamp> {
    if let Content::Date(stamp) = content { Some(stamp) } else { None }
}

pub fn styles(data: &[&HeadRow], headings: &[Heading], dialect: Dialect, settings: &Settings) -> Vec<Style> {
    let cells = |column| data.iter().filter_map(move |row| row.cells.get(column).copied());
    let columns: Vec<Vec<Content>> =
        (0..headings.len()).map(|column| cells(column).map(Cell::content).collect()).collect();
    let holds: Vec<Option<Holds>> = (0..headings.len())
        .map(|at| {
            if cells(at).any(Cell::is_written_text) {
                Some(Holds::Text)
            } else {
                infer_cell_type(&columns[at], &headings[at])
            }
        })
        .collect();
    let proven: Vec<Option<Mark>> = (0..headings.len())
        .map(|at| if matches!(holds[at], Some(Holds::Numbers(_))) { proven_mark(&columns[at]) } else { None })
        .collect();
    let in_file = proven.iter().flatten().next().copied();
    let in_file = in_file.filter(|mark| proven.iter().flatten().all(|other| other == mark));
    let style = |(at, holds): (usize, Option<Holds>)| {
        let mark = settings.decimal.or(proven[at]).or(in_file).or_else(|| presumed_mark(&columns[at], dialect));
        let order = settings.dates.or_else(|| columns[at].iter().find_map(|&content| stamp(content)?.proves()));
        Style { holds: settled(holds), mark: settled(mark), order: settled(order) }
    };
    holds.into_iter().enumerate().map(style).collect()
}

fn settled<T>(found: Option<T>) -> OnceLock<Option<T>> {
    if found.is_some() { OnceLock::from(found) } else { OnceLock::new() }
}

/// Values among a majority of text are labels; text among values is a fault.
fn infer_cell_type(contents: &[Content], heading: &Heading) -> Option<Holds> {
    let values: Vec<Content> = contents.iter().copied().filter(|content| content.is_value()).collect();
    let texts = contents.iter().filter(|&&content| content == Content::Text).count();
    let has_unit = heading
        .unit
        .as_ref()
        .is_some_and(|unit| matches!(&unit.meaning, Spelling::Known(unit) if !unit.unit.is_plain()));
    if texts > values.len() && !has_unit {
        return Some(Holds::Text);
    }
    match values.first() {
        Some(&first) => Holds::of(first),
        None => (texts > 0).then(|| Holds::Numbers("".into())),
    }
}

fn proven_mark(contents: &[Content]) -> Option<Mark> {
    let proofs = || contents.iter().filter_map(|&content| numeral(content)?.proves());
    let first = proofs().next()?;
    let is_outvoted = 2 * proofs().filter(|&mark| mark == first).count() < proofs().count();
    if is_outvoted { proofs().find(|&mark| mark != first) } else { Some(first) }
}

/// For a column whose only marked numbers are like `1.234`.
fn presumed_mark(contents: &[Content], dialect: Dialect) -> Option<Mark> {
    let numerals = || contents.iter().filter_map(|&content| numeral(content));
    let is_point = match dialect {
        Dialect::Semicolons | Dialect::Sheet => false,
        // Spreadsheets everywhere save tabs; `950` beside `1.250` is how thousands marks look.
        Dialect::Tabs => numerals().all(Numeral::suggests_point),
        Dialect::Spaces | Dialect::Other => true,
    };
    (is_point && numerals().any(Numeral::suggests_point)).then_some(Mark::Point)
}
