//! Rows of cells, from a text file or a sheet → named columns of numbers, dates, booleans or text.

mod cell;
mod cell_reader;
mod date;
mod header;
mod layout;
mod numeral;
mod profile;
mod rows;
mod shape;
mod style;
mod visitors;

pub use cell::{Cell, Content, TEXT_MARK, Typed, is_plain_text};
pub use cell_reader::gap_help;
pub use date::{DateOrder, days};
pub use layout::{Layout, find as find_layout};
pub use numeral::{Mark, Numeral};
pub use rows::{Dialect, Fault, HEAD_ROWS, HeadRow, Row, Rows, Shortcut, Stop, Visitor};

use super::error::{DataError, DataErrorKind, shown};
use super::file_table::{Kind, RowCount, Selection, Sink, Source};
use super::heading::Heading;
use super::options::Settings;
use super::unit_spelling::{self, Spelling};
use cell_reader::Reading;
use shape::{Footer, Shape, Verdict};
use std::sync::OnceLock;
use style::{Holds, Style};
use visitors::{Collector, Counter};

/// As many as a spreadsheet has.
pub const MOST_COLUMNS: usize = 16_384;

pub(super) struct Grid {
    rows: Box<dyn Rows>,
    dialect: Dialect,
    header_line: Option<u64>,
    headings: Vec<Heading>,
    shape: Shape,
    styles: Vec<Style>,
    /// Whether no row of data follows the first footer in the last part.
    ends_in_footer: OnceLock<bool>,
}

impl Grid {
    pub fn new(rows: Box<dyn Rows>, head: &[HeadRow], layout: Layout, dialect: Dialect, settings: &Settings) -> Self {
        let header = layout.header.map(|index| &head[index]);
        let below = &head[layout.first_data..];
        let usual = profile::commonest(below.iter().map(|row| row.cells.len())).unwrap_or(0);
        let data: Vec<&HeadRow> = below.iter().filter(|row| !Shape::is_idle(&row.cells, usual)).collect();
        let mut headings = layout.headings;
        let shape = Shape::of(&data, dialect, headings.len(), header.map_or(0, |row| row.cells.len()));
        headings.extend((headings.len()..shape.width).map(Heading::numbered));
        let styles = style::styles(&data, &headings, dialect, settings);
        Self {
            rows,
            dialect,
            header_line: header.map(|row| row.line),
            headings,
            shape,
            styles,
            ends_in_footer: OnceLock::new(),
        }
    }

    /// What `answer` holds, or else the first proof that a cell of the column gives.
    fn settle<'a, T>(
        &self,
        answer: &'a OnceLock<Option<T>>,
        column: usize,
        proof: impl Fn(Content) -> Option<T>,
    ) -> Result<&'a Option<T>, DataError> {
        let mut found = None;
        if answer.get().is_none() {
            self.search(&mut |row| {
                found = proof(row.cell(column).content());
                found.is_some()
            })?;
        }
        Ok(answer.get_or_init(|| found))
    }

    /// For a column that is blank throughout the head, its first filled cell decides. One pass serves all such columns.
    fn holds(&self, column: usize) -> Result<Option<&Holds>, DataError> {
        let answer = |column: usize| &self.styles[column].holds;
        if answer(column).get().is_none() {
            let mut open: Vec<usize> = (0..self.styles.len()).collect();
            self.search(&mut |row| {
                open.retain(|&other| {
                    let found = Holds::of(row.cell(other).content());
                    found.map(|holds| answer(other).get_or_init(|| Some(holds))).or(answer(other).get()).is_none()
                });
                answer(column).get().is_some()
            })?;
            if answer(column).get().is_none() {
                open.into_iter().for_each(|other| _ = answer(other).set(None));
            }
        }
        Ok(answer(column).get_or_init(|| None).as_ref())
    }

    /// Shows the rows of data to `is_found`, in order, until it says so.
    fn search(&self, is_found: &mut dyn FnMut(Row) -> bool) -> Result<(), DataError> {
        let mut has_ended = false;
        for part in 0..self.rows.parts() {
            self.rows.scan(part, &mut |row: Row| {
                has_ended = !self.shape.is_passed_over(row.cells) && is_found(row);
                if has_ended { Err(Stop::Done) } else { Ok(()) }
            })?;
            if has_ended {
                break;
            }
        }
        Ok(())
    }

    fn ends_in_footer(&self) -> Result<bool, DataError> {
        if let Some(&answer) = self.ends_in_footer.get() {
            return Ok(answer);
        }
        let (mut has_begun, mut is_interrupted) = (false, false);
        self.rows.scan(self.rows.parts() - 1, &mut |row: Row| {
            let is_footer = self.shape.footer(row.cells).is_some();
            is_interrupted |= has_begun && !is_footer && !self.shape.is_passed_over(row.cells);
            has_begun |= is_footer;
            Ok(())
        })?;
        Ok(*self.ends_in_footer.get_or_init(|| !is_interrupted))
    }

    fn judge(&self, row: Row, needed: &[usize]) -> Result<Verdict, Stop> {
        let footer = if row.is_in_last_part { self.shape.footer(row.cells) } else { None };
        match footer {
            Some(Footer::Sure) if self.ends_in_footer()? => Ok(Verdict::PassOver),
            Some(Footer::Doubtful) if !self.shape.is_passed_over(row.cells) && self.ends_in_footer()? => {
                let error = DataErrorKind::Ambiguous
                    .error(format!(
                        "this row at the end starts with {}, so it may be no data",
                        shown(&row.cell(0).text())
                    ))
                    .with_help("start the row with `# ` if it is a footer, or else mend the cell");
                Err(Fault { error, column: Some(0) }.into())
            }
            _ => Ok(self.shape.judge(row, needed)?),
        }
    }

    /// The selected cell of the row, unless the row is left out.
    fn pick<'a>(&'a self, row: Row<'a>, Selection { column, needed }: Selection) -> Result<Option<Reading<'a>>, Stop> {
        let is_kept = self.judge(row, needed)? == Verdict::Keep;
        Ok(is_kept.then(|| Reading { grid: self, column, cell: row.cell(column) }))
    }
}

impl Source for Grid {
    fn headings(&self) -> &[Heading] {
        &self.headings
    }

    fn names_origin(&self) -> Option<String> {
        let noun = self.dialect.row_noun();
        Some(match self.header_line {
            Some(line) => format!("the names are from {noun} {line}, which `skip` and `header` can change"),
            None => "no header with a name for each column was found".to_owned(),
        })
    }

    fn describe(&self) -> String {
        let is_used = |mark| self.styles.iter().any(|style| style.mark.get() == Some(&Some(mark)));
        let marks = [Mark::Point, Mark::Comma].into_iter().filter(|&mark| is_used(mark));
        let noun = self.dialect.row_noun();
        let mut facts = vec![self.rows.describe()];
        facts.extend(marks.map(|mark| mark.noun().to_owned()));
        facts.push(self.header_line.map_or("no header".to_owned(), |line| format!("header in {noun} {line}")));
        facts.join(", ")
    }

    fn parts(&self) -> usize {
        self.rows.parts()
    }

    fn length_hint(&self) -> u64 {
        self.rows.length_hint()
    }

    fn kind(&self, column: usize) -> Result<Kind, DataError> {
        Ok(match self.holds(column)? {
            Some(Holds::Numbers(unit)) => match unit_spelling::parse(unit) {
                Spelling::Known(quantity) if !unit.is_empty() => Kind::Numbers(Some(quantity)),
                _ => Kind::Numbers(None),
            },
            Some(Holds::Dates | Holds::Clocks) => Kind::Times,
            Some(Holds::Booleans) => Kind::Booleans,
            Some(Holds::Text) => Kind::Text,
            None => Kind::Blank,
        })
    }

    fn count(&self, part: usize, needed: &[usize]) -> Result<RowCount, DataError> {
        let mut counter = Counter::new(self, needed);
        self.rows.scan(part, &mut counter)?;
        Ok(counter.count)
    }

    fn numbers(&self, part: usize, selection: Selection, sink: Sink) -> Result<(), DataError> {
        self.rows.scan(part, &mut Collector::new(self, selection, sink)?)
    }

    fn texts(&self, part: usize, selection: Selection) -> Result<Vec<String>, DataError> {
        let mut texts = Vec::new();
        self.rows.scan(part, &mut |row: Row| {
            if let Some(reading) = self.pick(row, selection)? {
                texts.push(reading.text()?);
            }
            Ok(())
        })?;
        Ok(texts)
    }
}
