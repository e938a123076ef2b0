//! The value of a cell in its column, or why it has none.

use super::cell::{Cell, Content};
use super::columns::Grid;
use super::date::Stamp;
use super::numeral::Numeral;
use super::rows::{Dialect, Fault, Row, Stop};
use super::shape::Verdict;
use super::style::{self, Holds};
use crate::data::error::{DataError, DataErrorKind, gap_help, shown};
use crate::data::file_table::Selection;
use crate::data::options::Mark;

/// One cell under examination.
pub(super) struct Reading<'a> {
    pub grid: &'a Grid,
    pub column: usize,
    pub cell: Cell<'a>,
}

impl<'a> Reading<'a> {
    /// Returns the selected cell of the row, unless the row is left out.
    pub fn select(grid: &'a Grid, row: Row<'a>, selection: Selection) -> Result<Option<Self>, Stop> {
        let Selection { column, needed } = selection;
        let is_kept = grid.judge(row, needed)? == Verdict::Keep;
        Ok(is_kept.then(|| Self { grid, column, cell: row.cell(column) }))
    }

    pub fn number(&self, holds: Option<&Holds>) -> Result<f64, Stop> {
        match (self.cell.content(), holds) {
            (Content::Number(numeral, unit), Some(Holds::Numbers(usual))) if unit == &**usual => self.numeral(numeral),
            (Content::Date(stamp), Some(Holds::Dates)) => self.stamp(stamp),
            (Content::Clock(seconds), Some(Holds::Clocks)) => Ok(seconds),
            (Content::Boolean(value), Some(Holds::Booleans)) => Ok(value.into()),
            (content, _) if content.is_gap() => Err(self.gap()),
            _ => Err(self.stranger(holds)),
        }
    }

    pub fn text(&self) -> Result<String, Stop> {
        let text = self.cell.text();
        if self.cell.content() == Content::Failure {
            return Err(self.gap());
        }
        if text.contains(char::REPLACEMENT_CHARACTER) && !self.cell.is_marked() {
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
        let Some(mark) = proven.or(is_usual.then_some(Mark::Point)) else {
            let [point, comma] = [Mark::Point, Mark::Comma].map(|mark| numeral.under(mark).unwrap_or_default());
            let help = format!("add `decimal: \".\"` for {point}, or `decimal: \",\"` for {comma}");
            return Err(self.fault(DataErrorKind::Ambiguous, &format!("which may be {point} or {comma}"), &help));
        };
        numeral.under(mark).ok_or_else(|| {
            let help = "a column must keep to one decimal mark; `decimal:` says which";
            self.fault(DataErrorKind::BadColumn, &format!("but is read with a {}", mark.noun()), help)
        })
    }

    fn stamp(&self, stamp: Stamp) -> Result<f64, Stop> {
        if let Some(seconds) = stamp.certain() {
            return Ok(seconds);
        }
        let help = "add `dates: \"dmy\"` if the day comes first, `\"mdy\"` if the month does, or `\"ymd\"`";
        let style = &self.grid.styles[self.column];
        let Some(order) = *self.grid.settle(&style.order, self.column, |content| style::stamp(content)?.proves())?
        else {
            return Err(self.fault(DataErrorKind::Ambiguous, "in which day and month cannot be told apart", help));
        };
        let contrary =
            || self.fault(DataErrorKind::BadColumn, &format!("but its dates are read as {}", order.name()), help);
        stamp.under(order).ok_or_else(contrary)
    }

    fn gap(&self) -> Stop {
        let name = &self.grid.headings[self.column].name;
        let found = if self.cell.is_empty() { "an empty cell".to_owned() } else { shown(&self.cell.text()) };
        let error = DataErrorKind::Gap.error(format!("column {} has a gap ({found})", shown(name)));
        self.stop(error.with_help(gap_help(name)))
    }

    fn stranger(&self, holds: Option<&Holds>) -> Stop {
        let others = match holds {
            Some(Holds::Numbers(unit)) if !unit.is_empty() => format!("numbers with {}", shown(unit)),
            Some(Holds::Dates) => "dates".to_owned(),
            Some(Holds::Clocks) => "times".to_owned(),
            Some(Holds::Booleans) => "true and false".to_owned(),
            _ => "numbers".to_owned(),
        };
        let help = "mend the cell, or start the row with `# ` if it is a remark; `skip:` passes over lines at the top";
        self.fault(DataErrorKind::BadColumn, &format!("where {others} are expected"), help)
    }

    fn fault(&self, kind: DataErrorKind, clause: &str, help: &str) -> Stop {
        let name = shown(&self.grid.headings[self.column].name);
        self.stop(kind.error(format!("column {name} holds {}, {clause}", shown(&self.cell.text()))).with_help(help))
    }

    fn stop(&self, error: DataError) -> Stop {
        Stop::Fault(Fault { error, column: Some(self.column) })
    }
}
