//! Finds the interludes of one part of a file. Only a part that has a row which is not plain data is surveyed.

use super::columns::Grid;
use super::interlude::{HeldRow, Ruling};
use super::rows::{FastPath, HEAD_ROWS, Row, Stop, Visitor};
use super::visitors::Pending;
use crate::data::error::DataError;
use std::mem;

/// An interlude with more bytes of text than this is no header or footer.
const MAX_HELD_BYTES: usize = 1 << 22;

/// The rulings of one part, in the order of their lines. It ends at the first row of another table.
#[derive(Default)]
pub(super) struct Survey(Vec<(u64, Ruling)>);

impl Survey {
    pub fn ruling(&self, line: u64) -> Option<Ruling> {
        self.0.binary_search_by_key(&line, |(line, _)| *line).ok().map(|at| self.0[at].1)
    }

    pub fn next_table(&self) -> Option<u64> {
        self.0.last().filter(|(_, ruling)| *ruling == Ruling::StartsTable).map(|(line, _)| *line)
    }
}

/// An interlude may cross a border, so the parts on both sides of it are looked at too.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Before,
    Within,
    After,
}

struct Surveyor<'a> {
    grid: &'a Grid,
    part: usize,
    stage: Stage,
    plain: Pending<'a>,
    held: Vec<HeldRow>,
    held_bytes: usize,
    /// The line of each held row that lies within the part.
    lines: Vec<Option<u64>>,
    /// The line after the previous row that was not empty.
    next_line: u64,
    has_begun: bool,
    survey: Survey,
}

impl Grid {
    pub(super) fn survey(&self, part: usize) -> Result<&Survey, DataError> {
        let kept = &self.parts[part].survey;
        if let Some(survey) = kept.get() {
            return Ok(survey);
        }
        let mut surveyor = Surveyor::new(self, part, Stage::Within);
        self.scan_marked(part, &mut surveyor)?;
        surveyor.stage = Stage::After;
        for next in part + 1..self.rows.parts() {
            if surveyor.held.is_empty() {
                break;
            }
            surveyor.next_line = 0;
            self.scan_marked(next, &mut surveyor)?;
        }
        surveyor.close(None);
        Ok(kept.get_or_init(|| surveyor.survey))
    }

    /// Whether the row may belong to a header, a title or a summary.
    pub(super) fn interrupts(&self, row: Row) -> bool {
        if self.shape.is_skipped(row.cells) {
            return self.preamble.is_commented_header(row.cells);
        }
        self.shape.is_odd(row.cells).unwrap_or_else(|| self.preamble.is_names(row.cells))
    }
}

impl<'a> Surveyor<'a> {
    fn new(grid: &'a Grid, part: usize, stage: Stage) -> Self {
        Self {
            grid,
            part,
            stage,
            plain: Pending::for_counting(grid, &[]),
            held: Vec::new(),
            held_bytes: 0,
            lines: Vec::new(),
            next_line: 0,
            has_begun: false,
            survey: Survey::default(),
        }
    }

    fn close(&mut self, next: Option<&HeldRow>) {
        let held = mem::take(&mut self.held);
        let lines = mem::take(&mut self.lines);
        self.held_bytes = 0;
        if self.stage == Stage::Before || held.is_empty() {
            return;
        }
        let rulings = self.grid.preamble.sort(&held, next, &self.grid.shape);
        for (line, ruling) in lines.into_iter().zip(rulings) {
            if let (Some(line), Some(ruling), None) = (line, ruling, self.survey.next_table()) {
                self.survey.0.push((line, ruling));
            }
        }
    }

    fn take_over_from_previous_part(&mut self) -> Result<(), DataError> {
        let mut before = Self::new(self.grid, self.part - 1, Stage::Before);
        self.grid.scan_marked(self.part - 1, &mut before)?;
        self.held = before.held;
        self.lines = before.lines;
        Ok(())
    }
}

impl Visitor for Surveyor<'_> {
    fn row(&mut self, row: Row) -> Result<(), Stop> {
        let shape = &self.grid.shape;
        let interrupts = self.grid.interrupts(row);
        // Each plain row that the fast path has read is one line.
        self.next_line += self.plain.discard() as u64;
        if !interrupts && shape.is_skipped(row.cells) {
            return Ok(());
        }
        let follows_blank = row.line > self.next_line && (self.has_begun || self.next_line > 0);
        let is_first = !self.has_begun && self.next_line == 0;
        self.has_begun = true;
        self.next_line = row.line + 1;
        if interrupts && is_first && self.stage == Stage::Within && self.part > 0 {
            self.take_over_from_previous_part()?;
        }
        let is_too_long = self.held.len() >= HEAD_ROWS || self.held_bytes > MAX_HELD_BYTES;
        if !self.held.is_empty() && (!interrupts || is_too_long) {
            self.close(Some(&HeldRow::new(row.cells, shape, follows_blank)));
            if self.stage == Stage::After || self.survey.next_table().is_some() {
                return Err(Stop::Done);
            }
        }
        if interrupts {
            let held = HeldRow::new(row.cells, shape, follows_blank);
            self.held_bytes += held.texts.iter().map(|text| text.len() + size_of::<String>()).sum::<usize>();
            self.held.push(held);
            self.lines.push((self.stage == Stage::Within).then_some(row.line));
        }
        Ok(())
    }

    fn fast_path(&mut self) -> Option<FastPath<'_>> {
        if self.held.is_empty() { self.plain.fast_path() } else { None }
    }

    fn flush(&mut self) {
        self.next_line += self.plain.discard() as u64;
    }
}
