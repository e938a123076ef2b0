//! The rows of data in a text file, in parts that start where a record does.

use super::chunks::{Chunk, Chunks, MAX_RECORD_BYTES, skip_lines, unit_bytes};
use super::record::{BadQuote, line_ends, split};
use super::{Top, fast, touching};
use crate::data::error::{DataError, DataErrorKind, Excerpt};
use crate::data::grid::{Cell, Grid, Place, Row, RowError, Rows, Stop, Visitor};
use crate::data::input::{Input, PART_BYTES, Reader};
use crate::data::options::{Separator, Settings};
use encoding_rs::Encoding;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// If each line this near before a border has its quotes in pairs, the border is taken to lie outside quotes.
/// If it does not, the part before it ends within quotes, which is an error: a record is never misread.
const QUOTE_REACH: u64 = 1 << 16;

pub struct TextRows {
    pub input: Input,
    pub encoding: &'static Encoding,
    pub separator: Separator,
    pub settings: Settings,
    /// The number of cells in a usual row.
    pub cells: usize,
    /// The offset of the first row of data.
    pub start: u64,
    pub first_line: u64,
    pub length_hint: u64,
    /// Where each part starts, once a quote has made it necessary to walk the file.
    pub borders: Mutex<Vec<u64>>,
}

/// The record at which a scan has stopped.
struct Stopped<'a> {
    stop: Stop,
    record: &'a [u8],
    cells: Vec<Cell<'a>>,
}

impl TextRows {
    /// Finds the first record at or after the nominal start of the part.
    fn border(&self, reader: &Reader, part: usize) -> Result<u64, DataError> {
        let nominal = self.start + part as u64 * PART_BYTES;
        let end = self.input.length;
        if part == 0 || nominal >= end {
            return Ok(nominal.min(end));
        }
        let line_start = skip_lines(reader, nominal - unit_bytes(self.encoding)..end, self.encoding, 1)?.offset;
        let from = nominal.saturating_sub(QUOTE_REACH).max(self.start);
        if self.has_paired_quotes(reader, from..line_start)? {
            return Ok(line_start);
        }
        let mut borders = self.borders.lock().unwrap_or_else(PoisonError::into_inner);
        if borders.is_empty() {
            *borders = self.walk(reader)?;
        }
        Ok(borders.get(part).copied().unwrap_or(end))
    }

    fn has_paired_quotes(&self, reader: &Reader, range: Range<u64>) -> Result<bool, DataError> {
        let bytes = reader.bytes(range.start, (range.end - range.start) as usize)?;
        if memchr::memchr(b'"', &bytes).is_none() {
            return Ok(true);
        }
        // The first line may have lost its start. In UTF-16, other characters hold the same bytes.
        let mut lines = bytes.split(|&byte| byte == b'\n' || byte == b'\r').skip(1);
        Ok(unit_bytes(self.encoding) == 1
            && lines.all(|line| memchr::memchr_iter(b'"', line).count().is_multiple_of(2)))
    }

    /// Finds the borders up to the first faulty quote. The part that holds that quote reports it.
    fn walk(&self, reader: &Reader) -> Result<Vec<u64>, DataError> {
        let mut chunks = Chunks::undecoded(reader, self.start..self.input.length, self.encoding);
        let mut borders = vec![self.start];
        let mut offset = self.start;
        let mut used = 0;
        loop {
            let Chunk { bytes, is_last } = chunks.next(used)?;
            let mut cells = Vec::new();
            used = 0;
            while used < bytes.len() {
                let length = match split(&bytes[used..], self.separator, &mut cells) {
                    Ok(record) => record.length,
                    Err(BadQuote::Open) if bytes.len() - used < MAX_RECORD_BYTES => break,
                    Err(_) => return Ok(borders),
                };
                used += length;
                offset += length as u64 * unit_bytes(self.encoding);
                while offset >= self.start + borders.len() as u64 * PART_BYTES {
                    borders.push(offset);
                }
            }
            if is_last {
                return Ok(borders);
            }
        }
    }

    /// Visits the complete records in the chunk and returns their length. Adds the number of their lines to `lines`.
    fn visit<'a>(
        &self,
        chunk: &Chunk<'a>,
        visitor: &mut dyn Visitor,
        lines: &mut u64,
    ) -> Result<usize, Box<Stopped<'a>>> {
        let mut rest = chunk.bytes;
        let mut cells = Vec::new();
        loop {
            if let Some(fast_path) = visitor.fast_path() {
                let taken = fast::take_lines(rest, self.separator, fast_path);
                rest = &rest[taken.bytes..];
                *lines += taken.lines;
            }
            if rest.is_empty() {
                break;
            }
            let record = match split(rest, self.separator, &mut cells) {
                Ok(record) if record.lines == 1 || !self.swallows_rows(&cells) => record,
                Err(BadQuote::Open) if !chunk.is_last && rest.len() < MAX_RECORD_BYTES => break,
                _ => return Err(Box::new(Stopped { stop: open_quote().into(), record: rest, cells })),
            };
            if self.separator == Separator::Spaces {
                touching::part_row(&mut cells, self.cells);
            }
            if let Err(stop) = visitor.row(Row { cells: &cells, is_ended: record.is_ended, line: *lines }) {
                return Err(Box::new(Stopped { stop, record: &rest[..record.length], cells }));
            }
            rest = &rest[record.length..];
            *lines += record.lines;
        }
        Ok(chunk.bytes.len() - rest.len())
    }

    /// Two lone quotes, such as ditto marks, would hide the rows between them in one cell.
    fn swallows_rows(&self, cells: &[Cell]) -> bool {
        let is_row = |line: &[u8]| {
            let mut inner = Vec::new();
            split(line, self.separator, &mut inner).is_ok()
                && inner.len() >= cells.len()
                && (inner[0].content().is_value() || !cells[0].content().is_value())
                && inner.iter().zip(cells).any(|(a, b)| a.content().is_value() && b.content().is_value())
        };
        let hides_row = |bytes: &[u8]| bytes.split(|byte| b"\r\n".contains(byte)).skip(1).any(is_row);
        cells.iter().any(|cell| !cell.has_text_prefix() && cell.bytes().is_some_and(hides_row))
    }
}

fn open_quote() -> RowError {
    let error = DataErrorKind::Damaged
        .error("a quote opens here, and no quote closes its cell before what looks like the next row")
        .with_help("close the quote or delete it; within quotes, a quote is written twice");
    RowError { error, column: None }
}

/// Adds the place of a fault in `record`, which starts at `line` and of which `cells` are slices.
pub fn locate(file: &str, line: u64, record: &[u8], cells: &[Cell], fault: RowError) -> DataError {
    let span = |bytes: &[u8]| -> Option<Range<usize>> {
        let start = bytes.as_ptr().addr().checked_sub(record.as_ptr().addr())?;
        Some(start..start + bytes.len())
    };
    let cell = fault.column.and_then(|column| span(cells.get(column)?.bytes()?));
    let at = cell.as_ref().map_or(0, |cell| cell.start);
    let starts: Vec<usize> = line_ends(record).take_while(|&end| end <= at).collect();
    let line = line + starts.len() as u64;
    let start = starts.last().copied().unwrap_or(0);
    let text = record[start..].split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    let highlight = cell.map_or(0..text.len(), |cell| cell.start - start..text.len().min(cell.end - start));
    let excerpt = Some(Box::new(Excerpt::new(file, line, text, highlight)));
    DataError { excerpt, ..fault.error.at(&format!("{file}, line {line}")) }
}

impl Rows for TextRows {
    fn describe(&self) -> String {
        format!("text in {}, {}", self.encoding.name(), self.separator.describe())
    }

    fn parts(&self) -> usize {
        (self.input.length - self.start).div_ceil(PART_BYTES).max(1) as usize
    }

    fn length_hint(&self) -> u64 {
        self.length_hint
    }

    fn place(&self) -> String {
        self.input.name().to_owned()
    }

    fn first_line(&self, part: usize) -> Result<u64, DataError> {
        if part == 0 {
            return Ok(self.first_line);
        }
        let reader = self.input.open()?;
        let before = self.start..self.border(&reader, part)?;
        Ok(self.first_line + skip_lines(&reader, before, self.encoding, u64::MAX)?.lines)
    }

    fn reopen(&self, top: Option<Place>) -> Result<Grid, DataError> {
        let Some(Place { part, line }) = top else {
            return super::first_grid(&self.input, &self.settings.for_first_block());
        };
        let reader = self.input.open()?;
        let offset = skip_lines(&reader, self.border(&reader, part)?..self.input.length, self.encoding, line)?.offset;
        let top = Top { offset, line: self.first_line(part)? + line };
        super::grid_at(&self.input, self.encoding, top, &self.settings.for_later_block())
    }

    fn scan(&self, part: usize, visitor: &mut dyn Visitor) -> Result<u64, DataError> {
        let reader = self.input.open()?;
        let range = self.border(&reader, part)?..self.border(&reader, part + 1)?;
        let mut chunks = Chunks::decoded(&reader, range, self.encoding);
        let mut used = 0;
        let mut lines = 0;
        loop {
            let chunk = chunks.next(used)?;
            used = match self.visit(&chunk, visitor, &mut lines).map_err(|stopped| *stopped) {
                Ok(used) => used,
                Err(Stopped { stop: Stop::Done, .. }) => {
                    visitor.flush();
                    return Ok(lines);
                }
                Err(Stopped { stop: Stop::Error(error), .. }) => return Err(error),
                Err(Stopped { stop: Stop::InRow(fault), record, cells }) => {
                    return Err(locate(self.input.name(), self.first_line(part)? + lines, record, &cells, fault));
                }
            };
            visitor.flush();
            if chunk.is_last {
                return Ok(lines);
            }
        }
    }
}
