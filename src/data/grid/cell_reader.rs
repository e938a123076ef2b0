//! The value of a cell in its column, or why it has none.

use super::cell::{Cell, Content};
use super::columns::Grid;
use super::date::Timestamp;
use super::numeral::Numeral;
use super::rows::{Dialect, Row, RowError, Stop};
use super::style::{self, CellType};
use crate::data::error::{DataError, DataErrorKind, gap_help, shown};
use crate::data::options::DecimalMark;

/// Reads one cell as its column requires.
pub(super) struct CellReader<'a> {
    pub grid: &'a Grid,
    pub column: usize,
    pub cell: Cell<'a>,
}

impl<'a> CellReader<'a> {
    pub fn new(grid: &'a Grid, row: Row<'a>, column: usize) -> Self {
        Self { grid, column, cell: row.cell(column) }
    }

    pub fn number(&self, cell_type: Option<&CellType>) -> Result<f64, Stop> {
        match (self.cell.content(), cell_type) {
            _ if matches!(self.cell, Cell::Uncalculated | Cell::EmptyResult) => Err(self.formula()),
            (Content::Number(numeral, unit), Some(CellType::Numbers(usual))) if unit == &**usual => {
                self.numeral(numeral)
            }
            (Content::Date(timestamp), Some(CellType::Dates)) => self.timestamp(timestamp),
            (Content::Clock(seconds), Some(CellType::Clocks)) => Ok(seconds),
            (Content::Boolean(value), Some(CellType::Booleans)) => Ok(value.into()),
            (content, _) if content.is_gap() => Err(self.gap()),
            _ => Err(self.wrong_type(cell_type)),
        }
    }

    pub fn text(&self) -> Result<String, Stop> {
        if self.cell == Cell::Uncalculated {
            return Err(self.formula());
        }
        let text = self.cell.text();
        if self.cell.content() == Content::ErrorValue {
            return Err(self.gap());
        }
        if text.contains(char::REPLACEMENT_CHARACTER) && !self.cell.has_text_prefix() {
            let help = "name the file's encoding, as in `encoding: \"windows-1252\"`, or save it as UTF-8";
            return Err(self.fault(DataErrorKind::Ambiguous, "which has a character of another encoding", help));
        }
        Ok(text)
    }

    fn numeral(&self, numeral: Numeral) -> Result<f64, Stop> {
        if let Some(value) = numeral.certain() {
            return Ok(value);
        }
        let style = &self.grid.styles[self.column];
        let proven = *self.grid.settle(&style.mark, self.column, |content| style::numeral(content)?.proves())?;
        let is_usual = matches!(self.grid.dialect, Dialect::Spaces | Dialect::Other) && numeral.suggests_point();
        let Some(mark) = proven.or(is_usual.then_some(DecimalMark::Point)) else {
            let [point, comma] =
                [DecimalMark::Point, DecimalMark::Comma].map(|mark| numeral.under(mark).unwrap_or_default());
            let help = format!("add `decimal: \".\"` for {point}, or `decimal: \",\"` for {comma}");
            return Err(self.fault(DataErrorKind::Ambiguous, &format!("which may be {point} or {comma}"), &help));
        };
        numeral.under(mark).ok_or_else(|| {
            let help = "a column must keep to one decimal mark; `decimal:` says which";
            self.fault(DataErrorKind::BadColumn, &format!("but is read with a {}", mark.noun()), help)
        })
    }

    fn timestamp(&self, timestamp: Timestamp) -> Result<f64, Stop> {
        if let Some(seconds) = timestamp.certain() {
            return Ok(seconds);
        }
        let help = "add `dates: \"dmy\"` if the day comes first, `\"mdy\"` if the month does, or `\"ymd\"`";
        let style = &self.grid.styles[self.column];
        let Some(order) =
            *self.grid.settle(&style.order, self.column, |content| style::timestamp(content)?.proves())?
        else {
            return Err(self.fault(DataErrorKind::Ambiguous, "in which day and month cannot be told apart", help));
        };
        let contrary =
            || self.fault(DataErrorKind::BadColumn, &format!("but its dates are read as {}", order.name()), help);
        timestamp.under(order).ok_or_else(contrary)
    }

    fn formula(&self) -> Stop {
        let name = &self.grid.headings[self.column].name;
        let save = "open the workbook in a spreadsheet program, let it calculate, and save it";
        self.stop(if self.cell == Cell::Uncalculated {
            let message = format!("column {} holds a formula that was never calculated", shown(name));
            DataErrorKind::BadColumn.error(message).with_help(save)
        } else {
            let message = format!("column {} holds a formula whose result is empty text, among numbers", shown(name));
            DataErrorKind::Gap.error(message).with_help(format!("{save}; if it stays empty, then {}", gap_help(name)))
        })
    }

    fn gap(&self) -> Stop {
        let name = &self.grid.headings[self.column].name;
        let found = if self.cell.is_empty() { "an empty cell".to_owned() } else { shown(&self.cell.text()) };
        let error = DataErrorKind::Gap.error(format!("column {} has a gap ({found})", shown(name)));
        self.stop(error.with_help(gap_help(name)))
    }

    fn wrong_type(&self, cell_type: Option<&CellType>) -> Stop {
        let others = match cell_type {
            Some(CellType::Numbers(unit)) if !unit.is_empty() => format!("numbers with {}", shown(unit)),
            Some(CellType::Dates) => "dates".to_owned(),
            Some(CellType::Clocks) => "times".to_owned(),
            Some(CellType::Booleans) => "true and false".to_owned(),
            _ => "numbers".to_owned(),
        };
        let help =
            "correct the cell, or start the row with `# ` if it is a remark; `skip:` leaves out lines at the top";
        self.fault(DataErrorKind::BadColumn, &format!("where {others} are expected"), help)
    }

    fn fault(&self, kind: DataErrorKind, clause: &str, help: &str) -> Stop {
        let name = shown(&self.grid.headings[self.column].name);
        self.stop(kind.error(format!("column {name} holds {}, {clause}", shown(&self.cell.text()))).with_help(help))
    }

    fn stop(&self, error: DataError) -> Stop {
        Stop::InRow(RowError { error, column: Some(self.column) })
    }
}
