//! A grid of cells, and what is learnt about its columns by searching its rows.

use super::cell::Content;
use super::layout::Layout;
use super::profile::commonest;
use super::rows::{Dialect, HeadRow, Row, RowError, Rows, Stop};
use super::shape::{Footer, RowAction, RowShape};
use super::style::{self, CellType, ColumnStyle};
use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::heading::Heading;
use crate::data::options::Settings;
use std::sync::OnceLock;

pub(in crate::data) struct Grid {
    pub(super) rows: Box<dyn Rows>,
    pub(super) dialect: Dialect,
    pub(super) header_line: Option<u64>,
    pub(super) headings: Vec<Heading>,
    pub(super) shape: RowShape,
    pub(super) styles: Vec<ColumnStyle>,
    /// Whether no row of data follows the first footer in the last part.
    ends_in_footer: OnceLock<bool>,
}

impl Grid {
    pub fn new(rows: Box<dyn Rows>, head: &[HeadRow], layout: Layout, dialect: Dialect, settings: &Settings) -> Self {
        let header = layout.header.map(|index| &head[index]);
        let below = &head[layout.first_data..];
        let usual = commonest(below.iter().map(|row| row.cells.len())).unwrap_or(0);
        let data: Vec<&HeadRow> =
            below.iter().filter(|row| !RowShape::is_empty_or_comment(&row.cells, usual)).collect();
        let mut headings = layout.headings;
        let shape = RowShape::of(&data, dialect, headings.len(), header.map_or(0, |row| row.cells.len()));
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

    /// Returns `answer` if it is known. Otherwise it is set from the first cell of the column that gives a proof.
    pub(super) fn settle<'a, T>(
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

    /// If a column is blank throughout the head, its first filled cell decides. One scan serves all such columns.
    pub(super) fn cell_type(&self, column: usize) -> Result<Option<&CellType>, DataError> {
        let answer = |column: usize| &self.styles[column].cell_type;
        if answer(column).get().is_none() {
            let mut open: Vec<usize> = (0..self.styles.len()).collect();
            self.search(&mut |row| {
                open.retain(|&other| {
                    let found = CellType::of(row.cell(other).content());
                    found
                        .map(|cell_type| answer(other).get_or_init(|| Some(cell_type)))
                        .or(answer(other).get())
                        .is_none()
                });
                answer(column).get().is_some()
            })?;
            if answer(column).get().is_none() {
                open.into_iter().for_each(|other| _ = answer(other).set(None));
            }
        }
        Ok(answer(column).get_or_init(|| None).as_ref())
    }

    /// Calls `is_found` on each row of data, in order, until it returns true.
    fn search(&self, is_found: &mut dyn FnMut(Row) -> bool) -> Result<(), DataError> {
        let mut has_ended = false;
        for part in 0..self.rows.parts() {
            self.rows.scan(part, &mut |row: Row| {
                has_ended = !self.shape.is_skipped(row.cells) && is_found(row);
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
        let mut has_begun = false;
        let mut is_interrupted = false;
        self.rows.scan(self.rows.parts() - 1, &mut |row: Row| {
            let is_footer = self.shape.footer(row.cells).is_some();
            is_interrupted |= has_begun && !is_footer && !self.shape.is_skipped(row.cells);
            has_begun |= is_footer;
            Ok(())
        })?;
        Ok(*self.ends_in_footer.get_or_init(|| !is_interrupted))
    }

    pub(super) fn classify(&self, row: Row, required: &[usize]) -> Result<RowAction, Stop> {
        let footer = if row.is_in_last_part { self.shape.footer(row.cells) } else { None };
        match footer {
            Some(Footer::Sure) if self.ends_in_footer()? => Ok(RowAction::Skip),
            Some(Footer::Doubtful) if !self.shape.is_skipped(row.cells) && self.ends_in_footer()? => {
                let error = DataErrorKind::Ambiguous
                    .error(format!(
                        "this row at the end starts with {}, so it may not be data",
                        shown(&row.cell(0).text())
                    ))
                    .with_help("start the row with `# ` if it is a footer, or else correct the cell");
                Err(RowError { error, column: Some(0) }.into())
            }
            _ => Ok(self.shape.classify(row, required)?),
        }
    }
}
