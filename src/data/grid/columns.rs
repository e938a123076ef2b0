//! A grid of cells, and what is learnt about its columns by searching its rows.

use super::cell::Content;
use super::interlude::Preamble;
use super::layout::Layout;
use super::profile::{commonest, extent};
use super::rows::{Dialect, HeadRow, Row, Rows, Stop};
use super::scan::{GapMarks, PartAccount};
use super::shape::RowShape;
use super::style::{self, CellType, ColumnStyle};
use super::survey::Survey;
use crate::data::account::{Account, Lines};
use crate::data::error::DataError;
use crate::data::heading::Heading;
use crate::data::options::Settings;
use std::sync::OnceLock;

/// The number of lines above a header by which `table:` may name it.
const MAX_TITLES: usize = 3;

pub(in crate::data) struct Grid {
    pub(super) rows: Box<dyn Rows>,
    pub(super) dialect: Dialect,
    pub(super) header_line: Option<u64>,
    pub(super) first_data_line: u64,
    pub(super) headings: Vec<Heading>,
    pub(super) titles: Vec<String>,
    pub(super) preamble: Preamble,
    pub(super) shape: RowShape,
    pub(super) styles: Vec<ColumnStyle>,
    pub(super) gap_marks: GapMarks,
    pub(super) parts: Vec<Part>,
    /// Whether another header follows within the head.
    pub(super) has_next_block: bool,
    /// Whether the grid ends where another table starts. Otherwise such a table is an error.
    pub(super) is_one_block: bool,
    pub(super) several_tables: OnceLock<DataError>,
    header_lines: Lines,
    skipped_above: Lines,
}

/// What has been learnt about one part.
#[derive(Default)]
pub(super) struct Part {
    pub survey: OnceLock<Survey>,
    pub account: OnceLock<PartAccount>,
}

impl Grid {
    /// `rows` gives the rows for a table whose usual row has that many cells.
    pub fn new<R: Rows + 'static>(
        rows: impl FnOnce(usize) -> R,
        head: &[HeadRow],
        layout: Layout,
        dialect: Dialect,
        settings: &Settings,
    ) -> Result<Self, DataError> {
        let header = layout.header.map(|index| &head[index]);
        let above = &head[..layout.first_data];
        let below = &head[layout.first_data..layout.end.max(layout.first_data)];
        let usual = commonest(below.iter().map(|row| row.cells.len())).unwrap_or(0);
        let data: Vec<&HeadRow> =
            below.iter().filter(|row| !RowShape::is_empty_or_comment(&row.cells, usual)).collect();
        let mut headings = layout.headings;
        let shape = RowShape::of(&data, dialect, headings.len(), header.map_or(0, |row| row.cells.len()));
        headings.extend((headings.len()..shape.width).map(Heading::numbered));
        let styles = style::styles(&data, &headings, dialect, settings);
        let rows = rows(shape.cells);

        let names = || layout.header.into_iter().chain(layout.further_rows.iter().copied());
        let is_header = |at: usize| names().chain(layout.units).any(|other| other == at);
        let mut header_lines = Lines::default();
        let mut skipped_above = Lines::default();
        let mut titles = Vec::new();
        if settings.table.is_some() || settings.lines_above_head() > 0 {
            skipped_above.add(1..head.first().map_or(1, |row| row.line));
        }
        for (at, row) in above.iter().enumerate().filter(|(_, row)| extent(&row.cells) > 0) {
            let lines = if is_header(at) { &mut header_lines } else { &mut skipped_above };
            lines.add(row.line..row.line + 1);
            let words: Vec<String> = row.cells.iter().map(|cell| cell.text()).filter(|text| !text.is_empty()).collect();
            if !is_header(at)
                && layout.header.is_none_or(|header| at < header)
                && words.concat().contains(char::is_alphabetic)
            {
                titles.push(words.join(" "));
            }
        }
        titles.drain(..titles.len().saturating_sub(MAX_TITLES));
        Ok(Self {
            dialect,
            header_line: header.map(|row| row.line),
            first_data_line: rows.first_line(0)?,
            headings,
            titles,
            preamble: Preamble::new(above, names(), layout.units),
            shape,
            styles,
            gap_marks: GapMarks::new(&settings.missing),
            parts: (0..rows.parts()).map(|_| Part::default()).collect(),
            has_next_block: layout.has_next_block,
            is_one_block: false,
            several_tables: OnceLock::new(),
            header_lines,
            skipped_above,
            rows: Box::new(rows),
        })
    }

    /// The line of the names, or else of the first row of data.
    pub(super) fn top_line(&self) -> u64 {
        self.header_line.unwrap_or(self.first_data_line)
    }

    /// Uses only what earlier scans have recorded, so it costs no pass over the file.
    pub(super) fn own_account(&self) -> Account {
        let first_data = self.first_data_line;
        let mut account = Account {
            sheet: self.rows.sheet(),
            noun: self.dialect.row_noun(),
            header: self.header_lines.clone(),
            first_data,
            data_end: None,
            end: first_data,
            skipped: self.skipped_above.clone(),
        };
        let parts: Option<Vec<&PartAccount>> = self.parts.iter().map(|part| part.account.get()).collect();
        for part in parts.into_iter().flatten() {
            account.skipped.append(&part.skipped, account.end);
            account.data_end = part.data_end.map(|end| account.end + end).or(account.data_end).or(Some(first_data));
            account.end += part.lines;
        }
        account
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
        for part in 0..self.parts.len() {
            self.scan_marked(part, &mut |row: Row| {
                has_ended = !self.shape.is_skipped(row.cells) && !self.is_ruled_out(part, row)? && is_found(row);
                if has_ended { Err(Stop::Done) } else { Ok(()) }
            })?;
            if has_ended {
                break;
            }
        }
        Ok(())
    }
}
