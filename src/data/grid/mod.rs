//! Turns the rows of a text file or a sheet into named columns of numbers, dates, booleans or text.

mod blocks;
mod cell;
mod cell_reader;
mod columns;
mod date;
mod header;
mod headings;
mod interlude;
mod layout;
mod numeral;
mod profile;
mod rows;
mod scan;
mod shape;
mod style;
mod survey;
mod tables;
mod visitors;
mod words;

pub use cell::{Cell, Content, TEXT_PREFIX, Typed, is_plain_text};
pub(super) use columns::Grid;
pub use date::Timestamp;
pub use layout::find as find_layout;
pub use numeral::Numeral;
pub use profile::commonest;
pub(super) use rows::{Dialect, FastPath, HEAD_ROWS, HeadError, HeadRow, Place, Row, RowError, Rows, Stop, Visitor};
pub use scan::GapMarks;
pub(super) use tables::choose as choose_table;

use super::account::Account;
use super::error::DataError;
use super::file_table::{BlockSink, ColumnType, FileTable, RowCount, Selection, Sink, TimeType};
use super::heading::Heading;
use super::options::DecimalMark;
use super::unit_spelling::{self, UnitMeaning};
use cell_reader::CellReader;
use style::CellType;
use visitors::{Collector, Counter, MultiCollector};

/// As many as a spreadsheet has.
pub const MAX_COLUMNS: usize = 16_384;

impl FileTable for Grid {
    fn headings(&self) -> &[Heading] {
        &self.headings
    }

    fn names_origin(&self) -> Option<String> {
        let noun = self.dialect.row_noun();
        Some(match self.header_line {
            Some(line) => {
                format!("the names are from {noun} {line}, which `names_line`, `skip` and `header` can change")
            }
            None => "no header with a name for each column was found".to_owned(),
        })
    }

    fn describe(&self) -> String {
        let is_used = |mark| self.styles.iter().any(|style| style.mark.get() == Some(&Some(mark)));
        let marks = [DecimalMark::Point, DecimalMark::Comma].into_iter().filter(|&mark| is_used(mark));
        let noun = self.dialect.row_noun();
        let mut facts = vec![self.rows.describe()];
        facts.extend(marks.map(|mark| mark.noun().to_owned()));
        facts.push(self.header_line.map_or("no header".to_owned(), |line| format!("header in {noun} {line}")));
        facts.join(", ")
    }

    fn parts(&self) -> usize {
        self.parts.len()
    }

    fn length_hint(&self) -> u64 {
        self.rows.length_hint()
    }

    fn column_type(&self, column: usize) -> Result<ColumnType, DataError> {
        Ok(match self.cell_type(column)? {
            Some(CellType::Numbers(unit)) => match unit_spelling::parse(unit) {
                UnitMeaning::Known(quantity) if !unit.is_empty() => ColumnType::Numbers(Some(quantity)),
                _ => ColumnType::Numbers(None),
            },
            Some(CellType::Dates) => ColumnType::Times(TimeType::Date),
            Some(CellType::Clocks) => ColumnType::Times(TimeType::Elapsed),
            Some(CellType::Booleans) => ColumnType::Booleans,
            Some(CellType::Text) => ColumnType::Text,
            None => ColumnType::Blank,
        })
    }

    fn count(&self, part: usize, required: &[usize]) -> Result<RowCount, DataError> {
        let mut counter = Counter::new(self, required);
        let dropped = self.scan(part, required, &mut counter)?;
        Ok(RowCount { kept: counter.rows, dropped })
    }

    fn numbers(&self, part: usize, selection: Selection, sink: Sink) -> Result<(), DataError> {
        let Selection { column, required } = selection;
        self.scan(part, required, &mut Collector::new(self, column, required, sink)?).map(drop)
    }

    fn columns(&self, part: usize, columns: &[usize], required: &[usize], sink: BlockSink) -> Result<(), DataError> {
        self.scan(part, required, &mut MultiCollector::new(self, columns, required, sink)?).map(drop)
    }

    fn each_text(&self, part: usize, selection: Selection, sink: &mut dyn FnMut(&str)) -> Result<(), DataError> {
        let mut send = |row: Row| CellReader::new(self, row, selection.column).text().map(|text| sink(&text));
        self.scan(part, selection.required, &mut send).map(drop)
    }

    fn texts(&self, part: usize, selection: Selection) -> Result<Vec<String>, DataError> {
        let mut texts = Vec::new();
        self.each_text(part, selection, &mut |text| texts.push(text.to_owned()))?;
        Ok(texts)
    }

    fn account(&self) -> Option<Account> {
        Some(self.own_account())
    }
}
