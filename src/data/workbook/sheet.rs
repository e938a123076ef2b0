//! The filled cells of one sheet, as rows.

use super::errors::{MAX_BYTES, damaged, over_limit, too_large};
use crate::control::RunControl;
use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::file_table::BLOCK_VALUES;
use crate::data::grid::{self, Cell, Content, Dialect, Grid, HEAD_ROWS, HeadRow, MAX_COLUMNS, RowError, TEXT_PREFIX};
use crate::data::grid::{GapMarks, Place, Row, Rows, Stop, Typed, Visitor};
use crate::data::heading::Heading;
use crate::data::options::Settings;
use crate::data::unit_spelling::UnitMeaning;
use crate::units::Atom;
use std::sync::Arc;

pub const MAX_CELLS: usize = if cfg!(test) { 100_000 } else { 10_000_000 };
/// Limits the filled rows times the columns, so that a few distant cells cannot cost much.
const MAX_AREA: usize = 20 * MAX_CELLS;
/// The head of a very wide sheet has fewer rows than usual.
const HEAD_CELLS: usize = 1 << 19;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BookType {
    Xlsx,
    Xls,
    Ods,
}

impl BookType {
    fn name(self) -> &'static str {
        ["xlsx", "xls", "ods"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub enum CellValue {
    Text(Box<str>),
    /// Text that `write` has marked, in the form that it has in a CSV file.
    Verbatim(Box<str>),
    Typed(Typed),
    Uncalculated,
    EmptyResult,
}

#[derive(Debug)]
pub(super) struct PlacedCell {
    /// Rows and columns count from 0.
    pub row: u32,
    pub column: u32,
    pub value: CellValue,
}

#[derive(Default)]
pub struct Cells(pub(super) Vec<PlacedCell>);

/// How many more cells and bytes of text the sheets of one workbook may hold.
pub struct Budget {
    cells: usize,
    text_bytes: u64,
    pub control: RunControl,
}

#[derive(Clone)]
struct SheetRows {
    file: String,
    sheet: String,
    book_type: BookType,
    cells: Arc<Cells>,
    settings: Settings,
    first_column: u32,
    /// The number of the first row of data, from 1.
    first_row: u64,
    /// The index in `cells` at which the first row of data starts.
    start: usize,
}

impl Budget {
    pub fn new(control: &RunControl) -> Self {
        Self { cells: MAX_CELLS, text_bytes: MAX_BYTES, control: control.clone() }
    }
}

impl CellValue {
    pub fn verbatim(text: &str) -> Self {
        Self::Verbatim(format!("{TEXT_PREFIX}{}", text.replace('"', "\"\"")).into())
    }

    fn cell(&self) -> Cell<'_> {
        match self {
            Self::Text(text) => Cell::Bare(text.as_bytes()),
            Self::Verbatim(text) => Cell::Quoted(text.as_bytes()),
            Self::Typed(typed) => Cell::Typed(*typed),
            Self::Uncalculated => Cell::Uncalculated,
            Self::EmptyResult => Cell::EmptyResult,
        }
    }
}

impl Cells {
    pub fn add(&mut self, row: u64, column: u64, value: CellValue, budget: &mut Budget) -> Result<(), DataError> {
        budget.control.check()?;
        let too_many = || over_limit(&format!("have at most {MAX_CELLS} filled cells"));
        budget.cells = budget.cells.checked_sub(1).ok_or_else(too_many)?;
        if let CellValue::Text(text) | CellValue::Verbatim(text) = &value {
            budget.text_bytes = budget.text_bytes.checked_sub(text.len() as u64).ok_or_else(too_large)?;
        }
        if row >= u32::MAX.into() || column >= MAX_COLUMNS as u64 {
            return Err(damaged("a cell lies outside its sheet"));
        }
        if !value.cell().is_empty() {
            self.0.push(PlacedCell { row: row as u32, column: column as u32, value });
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has_numbers(&self) -> bool {
        self.0.iter().any(|placed| matches!(placed.value.cell().content(), Content::Number(..)))
    }

    fn rows(&self, start: usize) -> impl Iterator<Item = &[PlacedCell]> {
        self.0[start..].chunk_by(|a, b| a.row == b.row)
    }

    pub(super) fn into_grid(
        mut self,
        file: &str,
        book_type: BookType,
        sheet: &str,
        settings: &Settings,
    ) -> Result<Grid, DataError> {
        self.0.retain(|placed| placed.row as usize >= settings.skip.unwrap_or(0));
        self.0.sort_by_key(|placed| (placed.row, placed.column));
        self.drop_unused_formula_rows();
        let columns = || self.0.iter().map(|placed| placed.column);
        let first_column = columns().min().unwrap_or(0);
        let last_column = columns().max().unwrap_or(0);
        let width = (last_column - first_column + 1) as usize;
        if self.rows(0).count() * width > MAX_AREA {
            return Err(over_limit(&format!("have a table of at most {MAX_AREA} cells, filled or not")).at(file));
        }
        let rows = SheetRows {
            file: file.to_owned(),
            sheet: shown(sheet),
            book_type,
            cells: Arc::new(self),
            settings: settings.clone(),
            first_column,
            first_row: 1,
            start: 0,
        };
        rows.grid_from(settings.lines_above_head() as u64, settings)
    }

    /// Formulas are often filled down beyond the data, and give empty text there. Such rows look empty, and are.
    fn drop_unused_formula_rows(&mut self) {
        let is_used = |placed: &PlacedCell| !matches!(placed.value, CellValue::EmptyResult);
        let first = self.0.iter().find(|placed| is_used(placed)).map_or(0, |placed| placed.row);
        let last = self.0.iter().rfind(|placed| is_used(placed)).map_or(0, |placed| placed.row);
        self.0.retain(|placed| (first..=last).contains(&placed.row));
    }
}

/// The first rows, all of one width, with one empty row for each run of them.
fn head(cells: &Cells, start: usize, first_column: u32) -> Vec<HeadRow<'_>> {
    let mut head: Vec<HeadRow> = Vec::new();
    let mut width = 0;
    for (count, placed) in cells.rows(start).take(HEAD_ROWS).enumerate() {
        width = width.max((placed[placed.len() - 1].column - first_column + 1) as usize);
        if count * width > HEAD_CELLS {
            break;
        }
        let line = u64::from(placed[0].row) + 1;
        if head.last().is_some_and(|last| last.line + 1 < line) {
            head.push(HeadRow { cells: Vec::new(), line: line - 1, text: b"" });
        }
        let mut cells = Vec::new();
        spread(placed, first_column, &mut cells);
        head.push(HeadRow { cells, line, text: b"" });
    }
    let width = head.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    head.iter_mut().for_each(|row| row.cells.resize(width, Cell::EMPTY));
    head
}

fn spread<'a>(row: &'a [PlacedCell], first_column: u32, cells: &mut Vec<Cell<'a>>) {
    cells.clear();
    for placed in row {
        cells.resize((placed.column - first_column) as usize, Cell::EMPTY);
        cells.push(placed.value.cell());
    }
}

/// Returns `A` for 0 and `AA` for 26.
fn letters(column: u32) -> String {
    let before = if column < 26 { String::new() } else { letters(column / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

impl SheetRows {
    /// Opens the table below the first `above` rows of the sheet.
    fn grid_from(&self, above: u64, settings: &Settings) -> Result<Grid, DataError> {
        let start_of = |above: u64| self.cells.0.partition_point(|placed| u64::from(placed.row) < above);
        let mut head = head(&self.cells, start_of(above), self.first_column);
        let gap_marks = GapMarks::new(&settings.missing);
        head.iter_mut().for_each(|row| gap_marks.apply(&mut row.cells, |_| settings.decimal));
        let mut layout = grid::find_layout(&head, Dialect::Sheet, settings)
            .map_err(|error| self.locate(head[error.row].line, error.fault))?;
        if layout.header.is_none() && layout.first_data == head.len() {
            return Err(DataErrorKind::Damaged.error(format!("{}: sheet {} holds no table", self.file, self.sheet)));
        }
        let first_row = head.get(layout.first_data).map_or_else(|| head[head.len() - 1].line + 1, |row| row.line);
        let rows = Self { start: start_of(first_row - 1), first_row, settings: settings.clone(), ..self.clone() };
        if self.book_type == BookType::Xls {
            rows.flag_ambiguous_percentages(&mut layout.headings);
        }
        Grid::new(|_| rows, &head, layout, Dialect::Sheet, settings)
    }

    /// A cell that shows 7% stores 0.07. The formats of xls cells are not available, so it may also mean 0.07%.
    fn flag_ambiguous_percentages(&self, headings: &mut [Heading]) {
        const MAX_FRACTION: f64 = 10.0;
        let mut has_large = vec![false; headings.len()];
        for PlacedCell { column, value, .. } in &self.cells.0[self.start..] {
            if let Some(has_large) = has_large.get_mut((column - self.first_column) as usize) {
                *has_large |= matches!(value, CellValue::Typed(Typed::Number(number)) if number.abs() > MAX_FRACTION);
            }
        }
        let small = headings.iter_mut().zip(has_large).filter(|(_, has_large)| !has_large);
        for unit in small.filter_map(|(heading, _)| heading.unit.as_mut()) {
            if matches!(&unit.meaning, UnitMeaning::Known(known) if known.unit.is(Atom::Percent)) {
                unit.meaning = UnitMeaning::Ambiguous("`1 %` or, if its cells show a percent sign, `100 %`");
            }
        }
    }

    fn locate(&self, row: u64, fault: RowError) -> DataError {
        let place = match fault.column {
            Some(column) => format!("cell {}{row}", letters(self.first_column + column as u32)),
            None => format!("row {row}"),
        };
        fault.error.at(&format!("{}, sheet {}, {place}", self.file, self.sheet))
    }
}

impl Rows for SheetRows {
    fn describe(&self) -> String {
        format!("{} workbook, sheet {}", self.book_type.name(), self.sheet)
    }

    fn parts(&self) -> usize {
        1
    }

    fn length_hint(&self) -> u64 {
        let rows = &self.cells.0[self.start..];
        rows.first()
            .zip(rows.last())
            .map_or(0, |(first, last)| rows.len().min((last.row - first.row) as usize + 1) as u64)
    }

    fn place(&self) -> String {
        format!("{}, sheet {}", self.file, self.sheet)
    }

    fn sheet(&self) -> Option<String> {
        Some(self.sheet.clone())
    }

    fn first_line(&self, _part: usize) -> Result<u64, DataError> {
        Ok(self.first_row)
    }

    fn reopen(&self, top: Option<Place>) -> Result<Grid, DataError> {
        match top {
            Some(top) => self.grid_from(self.first_row + top.line - 1, &self.settings.for_later_block()),
            None => self.grid_from(self.settings.lines_above_head() as u64, &self.settings.for_first_block()),
        }
    }

    fn scan(&self, _part: usize, visitor: &mut dyn Visitor) -> Result<u64, DataError> {
        let mut cells = Vec::new();
        let mut lines = 0;
        for (count, placed) in self.cells.rows(self.start).enumerate() {
            spread(placed, self.first_column, &mut cells);
            let row = u64::from(placed[0].row) + 1;
            lines = row - self.first_row;
            match visitor.row(Row { cells: &cells, is_ended: true, line: lines }) {
                Ok(()) if (count + 1).is_multiple_of(BLOCK_VALUES) => visitor.flush(),
                Ok(()) => {}
                Err(Stop::Done) => break,
                Err(Stop::Error(error)) => return Err(error),
                Err(Stop::InRow(fault)) => return Err(self.locate(row, fault)),
            }
            lines += 1;
        }
        visitor.flush();
        Ok(lines)
    }
}
