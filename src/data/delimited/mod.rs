//! Reads delimited text, and detects its encoding, separator and layout.

mod chunks;
mod encoding;
mod fast;
mod one_column;
mod record;
mod scalar;
mod sniff;
mod text_rows;
mod touching;
mod vector;

use super::error::{DataError, DataErrorKind};
use super::file_table::FileTable;
use super::grid::{self, GapMarks, Grid, HEAD_ROWS, MAX_COLUMNS};
use super::input::{Input, Reader};
use super::options::{Separator, Settings};
use chunks::{Chunks, skip_lines, unit_bytes};
use encoding_rs::Encoding;
use one_column::is_one_column;
use record::line_ends;
use sniff::Head;
use std::sync::Mutex;
use text_rows::TextRows;

/// The head (the first rows) of a file with long lines ends here, even if it has fewer rows than usual.
const HEAD_BYTES: usize = 1 << 18;

/// Where the lines of a table and its titles start.
#[derive(Clone, Copy)]
struct Top {
    offset: u64,
    line: u64,
}

pub(super) fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    grid::choose_table(first_grid(&input, settings)?, settings)
}

fn first_grid(input: &Input, settings: &Settings) -> Result<Grid, DataError> {
    let reader = input.open()?;
    let (encoding, bom_length) = encoding::detect(&reader, settings.encoding)?;
    let declared = sniff::declared(Chunks::decoded(&reader, bom_length..input.length, encoding).next(0)?.bytes);
    let skipped = (settings.lines_above_head() as u64).max(declared.is_some().into());
    let offset = skip_lines(&reader, bom_length..input.length, encoding, skipped)?.offset;
    let top = Top { offset, line: skipped.saturating_add(1).min(input.length) };
    grid_at(input, encoding, top, &Settings { separator: settings.separator.or(declared), ..settings.clone() })
}

fn grid_at(input: &Input, encoding: &'static Encoding, top: Top, settings: &Settings) -> Result<Grid, DataError> {
    let reader = input.open()?;
    let text = head_text(&reader, top.offset, encoding)?;
    let mut head = head(input, &text, top.line, settings)?;
    let gap_marks = GapMarks::new(&settings.missing);
    head.rows.iter_mut().for_each(|row| gap_marks.apply(&mut row.cells, |_| settings.decimal));
    let dialect = head.separator.dialect();
    let layout = grid::find_layout(&head.rows, dialect, settings).map_err(|fault| locate(input, &head, fault))?;
    if layout.header.is_none() && layout.first_data == head.rows.len() {
        return Err(no_table(input, &head, settings.skip.map_or(top.line - 1, |lines| lines as u64)));
    }
    let first_line = head.rows.get(layout.first_data).map_or(head.next_line, |row| row.line);
    let start = skip_lines(&reader, top.offset..input.length, encoding, first_line - top.line)?.offset;
    let sample = &head.rows[layout.first_data..];
    let sample_bytes = sample.iter().map(|row| row.text.len() as u64 + 1).sum::<u64>() * unit_bytes(encoding);
    let length_hint = (input.length - start).saturating_mul(sample.len() as u64) / sample_bytes.max(1);
    let rows = |cells| TextRows {
        input: input.clone(),
        encoding,
        separator: head.separator,
        settings: settings.clone(),
        cells,
        start,
        first_line,
        length_hint,
        borders: Mutex::default(),
    };
    Grid::new(rows, &head.rows, layout, dialect, settings)
}

fn head_text(reader: &Reader, from: u64, encoding: &'static Encoding) -> Result<Vec<u8>, DataError> {
    let mut chunks = Chunks::decoded(reader, from..reader.input().length, encoding);
    loop {
        let chunk = chunks.next(0)?;
        let lines = line_ends(chunk.bytes).count();
        // Wide files need a few rows beyond their titles.
        let is_long = chunk.bytes.len() >= if lines < 20 { 16 * HEAD_BYTES } else { HEAD_BYTES };
        if chunk.is_last || lines >= HEAD_ROWS || is_long {
            return Ok(chunk.bytes.to_vec());
        }
    }
}

fn head<'a>(input: &Input, text: &'a [u8], first_line: u64, settings: &Settings) -> Result<Head<'a>, DataError> {
    let separator = settings.separator;
    let under = |separator| Head::new(text, separator, first_line);
    let mut head = separator.map_or_else(|| sniff::best_head(text, first_line), under);
    let tabs = Separator::Byte(b'\t');
    if separator.is_none() && head.separator == Separator::Spaces && under(tabs).separates_values() {
        head = under(tabs);
    }
    let too_wide = |head: &Head| head.rows.iter().find(|row| row.cells.len() > MAX_COLUMNS).map(|row| row.line);
    if let Some(line) = too_wide(&head) {
        return Err(DataErrorKind::Limit
            .error(format!("{}, line {line}: a table may have at most {MAX_COLUMNS} columns", input.name()))
            .with_help("write one sample on each line"));
    }
    if separator.is_none() && head.separator == tabs && !head.has_empty_cells() && !names_fit(&head, settings) {
        // Tabs that only line the columns up are as good as spaces.
        return Ok(Some(under(Separator::Spaces))
            .filter(|spaced| too_wide(spaced).is_none() && names_fit(spaced, settings))
            .unwrap_or(head));
    }
    if separator.is_none() && is_one_column(&head, settings.decimal).map_err(|fault| locate(input, &head, fault))? {
        return Ok(under(Separator::None));
    }
    Ok(head)
}

/// Whether there is a header, and it ends where the first row of data does.
fn names_fit(head: &Head, settings: &Settings) -> bool {
    grid::find_layout(&head.rows, head.separator.dialect(), settings).is_ok_and(|layout| {
        let cells = head.rows.get(layout.first_data).map(|row| row.cells.len());
        layout.header.map(|header| &head.rows[header].cells).is_some_and(|names| {
            // LabVIEW names a last column for comments, and leaves it off the rows that have none.
            let has_spare_name = head.separator != Separator::Spaces && !names.iter().any(|name| name.is_empty());
            let lengths = [layout.headings.len(), names.len(), names.len() - usize::from(has_spare_name)];
            let filled =
                head.rows.get(layout.first_data).map(|row| row.cells.iter().filter(|cell| !cell.is_empty()).count());
            cells.is_some_and(|cells| lengths.contains(&cells)) || has_spare_name && filled == Some(names.len())
        })
    })
}

fn locate(input: &Input, head: &Head, grid::HeadError { row, fault }: grid::HeadError) -> DataError {
    text_rows::locate(input.name(), head.rows[row].line, head.rows[row].text, &[], fault)
}

fn no_table(input: &Input, head: &Head, skipped: u64) -> DataError {
    let refuse = |what: String| DataErrorKind::Damaged.error(format!("{} {what}", input.name()));
    if head.rows.len() == HEAD_ROWS {
        refuse(format!("has no table within {HEAD_ROWS} lines")).with_help("leave out the lines above it with `skip:`")
    } else if head.has_open_quote {
        refuse(format!("has a quote in line {} that is never closed", head.next_line))
    } else if skipped > 0 {
        refuse(format!("holds no table after line {skipped}"))
    } else {
        refuse("holds no table".to_owned())
    }
}
