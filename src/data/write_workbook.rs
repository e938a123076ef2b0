//! Writes a table as an xlsx workbook that `read` gives back. This is a stored format: see docs/files.md.

use super::error::{DataError, DataErrorKind};
use super::grid::is_plain_text;
use super::workbook::VERBATIM_FORMAT;
use super::write::{NamedColumn, Values, check, heading_text, heading_without_unit, is_plain_heading};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};
use std::ops::Range;

/// A sheet has 2^20 rows, and the first holds the headings.
const MAX_ROWS: usize = (1 << 20) - 1;
const MAX_COLUMNS: usize = 1 << 14;
/// The most that `read` takes from a workbook.
const MAX_CELLS: usize = 10_000_000;
const DAY: f64 = 86_400.0;
/// Excel counts days, and this one is 1 January 1970.
const START_OF_1970: f64 = 25_569.0;
/// Excel's calendar is right from March 1900 to the end of 9999.
const CALENDAR: Range<f64> = 61.0..2_958_466.0;
const WIDEST_COLUMN_PIXELS: u32 = 400;

pub fn to_xlsx(columns: &[NamedColumn]) -> Result<Vec<u8>, DataError> {
    check(columns)?;
    let rows = columns[0].values.len();
    if rows > MAX_ROWS || columns.len() > MAX_COLUMNS || (rows + 1) * columns.len() > MAX_CELLS {
        let message = format!(
            "this table has {rows} rows and {} columns, but a workbook may have at most {MAX_ROWS} rows, \
             {MAX_COLUMNS} columns and {MAX_CELLS} cells",
            columns.len()
        );
        return Err(DataErrorKind::Limit.error(message).with_help("write it to a `.csv` file"));
    }
    workbook(columns).map_err(|error| DataErrorKind::BadColumn.error(format!("the workbook cannot be made: {error}")))
}

fn workbook(columns: &[NamedColumn]) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    // The library would store the present time, and then no two runs would give the same bytes.
    book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    let sheet = book.add_worksheet();
    let is_all_text = columns.iter().all(|column| matches!(column.values, Values::Text(_)));
    for (position, column) in (0..).zip(columns) {
        let dates = date_format(&column.values);
        let heading = if dates.is_some() { heading_without_unit(&column.name) } else { heading_text(column) };
        let format = if is_plain_heading(&heading, &column.name) { Format::new() } else { verbatim() };
        sheet.write_string_with_format(0, position, heading, &format.set_bold())?;
        match &column.values {
            Values::Numbers(values, _) => {
                write_numbers(sheet, position, values, dates.map(|code| Format::new().set_num_format(code)))?
            }
            Values::Booleans(values) => {
                (1..).zip(values).try_for_each(|(row, &value)| sheet.write_boolean(row, position, value).map(drop))?
            }
            Values::Text(texts) => {
                let format = verbatim();
                for (row, text) in (1..).zip(texts) {
                    // An empty cell is marked only where its whole row could otherwise vanish.
                    if is_plain_text(text) || (text.is_empty() && !is_all_text) {
                        sheet.write_string(row, position, text)?;
                    } else {
                        sheet.write_string_with_format(row, position, text, &format)?;
                    }
                }
            }
        }
    }
    sheet.set_freeze_panes(1, 0)?.set_autofit_max_row(1000).set_autofit_max_width(WIDEST_COLUMN_PIXELS).autofit();
    for (position, column) in (0..).zip(columns) {
        // The library does not measure a date, and Excel shows `###` for one that does not fit.
        if let Some(code) = date_format(&column.values) {
            sheet.set_column_width(position, code.len().max(column.name.chars().count()).min(50) as f64 + 2.0)?;
        }
    }
    book.save_to_buffer()
}

/// For text that could pass for a number, a date, a formula or a gap. It stays text when the cell is edited, too.
fn verbatim() -> Format {
    Format::new().set_num_format(VERBATIM_FORMAT).set_quote_prefix()
}

fn serial(seconds: f64) -> f64 {
    START_OF_1970 + seconds / DAY
}

/// The number format of a column of dates, if Excel can show them all.
fn date_format(values: &Values) -> Option<&'static str> {
    let Values::Numbers(seconds, unit) = values else { return None };
    if !unit.is_date() || !seconds.iter().all(|&seconds| CALENDAR.contains(&serial(seconds))) {
        return None;
    }
    let are_whole = |step: f64| seconds.iter().all(|seconds| seconds % step == 0.0);
    Some(if are_whole(DAY) {
        "yyyy-mm-dd"
    } else if are_whole(1.0) {
        "yyyy-mm-dd hh:mm:ss"
    } else {
        "yyyy-mm-dd hh:mm:ss.000"
    })
}

fn write_numbers(sheet: &mut Worksheet, column: u16, values: &[f64], dates: Option<Format>) -> Result<(), XlsxError> {
    for (row, &value) in (1..).zip(values) {
        match &dates {
            Some(format) => sheet.write_number_with_format(row, column, serial(value), format),
            // A cell cannot hold an infinite life as a number.
            None if value.is_infinite() => sheet.write_string(row, column, value.to_string()),
            None => sheet.write_number(row, column, value),
        }?;
    }
    Ok(())
}
