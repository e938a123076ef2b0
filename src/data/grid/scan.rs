//! The scan of one part, which hands on the rows of data and keeps account of all the others.

use super::cell::{Cell, Content};
use super::columns::Grid;
use super::interlude::{Ruling, Surroundings};
use super::rows::{FastPath, Row, RowError, Stop, Visitor};
use super::shape::RowAction;
use super::tables;
use crate::data::account::Lines;
use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::options::DecimalMark;

/// What a whole scan of a part has found. Lines count from the start of the part.
pub(super) struct PartAccount {
    pub lines: u64,
    /// The lines that are neither data nor empty.
    pub skipped: Lines,
    /// The line after the last row of data, if the part has one.
    pub data_end: Option<u64>,
}

/// The marks of the `missing` option.
#[derive(Default)]
pub struct GapMarks {
    texts: Vec<String>,
    /// `-9999` also stands for `-9999.00`.
    pub(super) numbers: Vec<f64>,
}

impl GapMarks {
    pub fn new(marks: &[String]) -> Self {
        let texts: Vec<String> = marks.iter().map(|mark| mark.trim().to_owned()).collect();
        let number = |text: &String| {
            let numeral = super::Numeral::parse(text)?;
            numeral.under(DecimalMark::Point).or(numeral.under(DecimalMark::Comma))
        };
        Self { numbers: texts.iter().filter_map(number).collect(), texts }
    }

    /// Turns each cell that holds a mark into a gap. `mark` gives the decimal mark of a column, if it is known.
    pub fn apply(&self, cells: &mut [Cell], mark: impl Fn(usize) -> Option<DecimalMark>) {
        if self.texts.is_empty() {
            return;
        }
        for (column, cell) in cells.iter_mut().enumerate() {
            let number = match cell.content() {
                Content::Number(numeral, _) => numeral.certain().or_else(|| numeral.under(mark(column)?)),
                _ => None,
            };
            if number.is_some_and(|number| self.numbers.contains(&number)) || self.texts.contains(&cell.text()) {
                *cell = Cell::Missing(cell.bytes().unwrap_or(b"missing"));
            }
        }
    }
}

struct Marked<'a> {
    grid: &'a Grid,
    inner: &'a mut dyn Visitor,
}

impl Visitor for Marked<'_> {
    fn row(&mut self, row: Row) -> Result<(), Stop> {
        let mut cells = row.cells.to_vec();
        self.grid.gap_marks.apply(&mut cells, |column| *self.grid.styles.get(column)?.mark.get()?);
        self.inner.row(Row { cells: &cells, ..row })
    }

    fn fast_path(&mut self) -> Option<FastPath<'_>> {
        self.inner.fast_path()
    }

    fn flush(&mut self) {
        self.inner.flush();
    }
}

struct Sorter<'a> {
    grid: &'a Grid,
    part: usize,
    required: &'a [usize],
    inner: &'a mut dyn Visitor,
    dropped: usize,
    skipped: Lines,
    /// The line after the previous row that came this way. The fast path has read any lines beyond it.
    next_line: u64,
    data_end: Option<u64>,
}

impl Visitor for Sorter<'_> {
    fn row(&mut self, row: Row) -> Result<(), Stop> {
        if row.line > self.next_line && self.grid.has_every_line() {
            self.data_end = Some(row.line);
        }
        self.next_line = row.line;
        let is_skipped = self.grid.is_ruled_out(self.part, row)?;
        self.next_line += 1;
        match if is_skipped { RowAction::Skip } else { self.grid.shape.classify(row, self.required)? } {
            RowAction::Keep => self.inner.row(row)?,
            RowAction::Drop => self.dropped += 1,
            RowAction::Skip => {
                if row.cells.iter().any(|cell| !cell.is_empty()) {
                    self.skipped.add(row.line..row.line + 1);
                }
                return Ok(());
            }
        }
        self.data_end = Some(self.next_line);
        Ok(())
    }

    fn fast_path(&mut self) -> Option<FastPath<'_>> {
        self.inner.fast_path()
    }

    fn flush(&mut self) {
        self.inner.flush();
    }
}

impl Grid {
    /// Visits every row of the part, with the marks of `missing` turned into gaps.
    pub(super) fn scan_marked(&self, part: usize, visitor: &mut dyn Visitor) -> Result<u64, DataError> {
        if self.gap_marks.texts.is_empty() {
            return self.rows.scan(part, visitor);
        }
        self.rows.scan(part, &mut Marked { grid: self, inner: visitor })
    }

    /// Visits the rows of data that have no gap in the `required` columns, and returns how many had one.
    pub(super) fn scan(&self, part: usize, required: &[usize], inner: &mut dyn Visitor) -> Result<usize, DataError> {
        let skipped = Lines::default();
        let mut sorter =
            Sorter { grid: self, part, required, inner, dropped: 0, skipped, next_line: 0, data_end: None };
        let lines = self.scan_marked(part, &mut sorter)?;
        let data_end = if lines > sorter.next_line && self.has_every_line() { Some(lines) } else { sorter.data_end };
        self.parts[part].account.get_or_init(|| PartAccount { lines, skipped: sorter.skipped, data_end });
        Ok(sorter.dropped)
    }

    /// A sheet has no rows for its empty lines.
    fn has_every_line(&self) -> bool {
        self.dialect != super::Dialect::Sheet
    }

    /// Whether the row belongs to a repeated header or a summary. The scan stops at the start of another table.
    pub(super) fn is_ruled_out(&self, part: usize, row: Row) -> Result<bool, Stop> {
        if !self.interrupts(row) {
            return Ok(false);
        }
        match self.survey(part)?.ruling(row.line) {
            None => Ok(false),
            Some(Ruling::Skip) => Ok(true),
            Some(Ruling::StartsTable) if self.is_one_block => Err(Stop::Done),
            Some(Ruling::StartsTable) => Err(self.several_tables.get_or_init(|| tables::refusal(self)).clone().into()),
            Some(Ruling::Doubt(surroundings)) => {
                let (place, role) = match surroundings {
                    Surroundings::Header => ("beside a later header", "title"),
                    Surroundings::Footer => ("at the end", "footer"),
                };
                let first = shown(&row.cell(0).text());
                let error = DataErrorKind::Ambiguous
                    .error(format!("this row {place} starts with {first}, so it may not be data"))
                    .with_help(format!("start the row with `# ` if it is a {role}, or else correct the cell"));
                Err(RowError { error, column: Some(0) }.into())
            }
        }
    }
}
