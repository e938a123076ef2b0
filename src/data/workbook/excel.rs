//! Reads Excel's xlsx and xls through calamine.

use super::VERBATIM_FORMAT;
use super::book::{Archive, Book, SheetInfo};
use super::errors::{damaged, over_limit};
use super::merged::MergedRange;
use super::sheet::{Budget, CellValue, Cells, MAX_CELLS};
use crate::data::error::DataError;
use crate::data::grid::Typed;
use crate::data::panics::caught;
use crate::units::days;
use calamine::{Data, DataRef, Dimensions, ExcelDateTime, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};
use std::collections::HashMap;
use std::io::{Cursor, Read};

const DAY: f64 = 86_400.0;

type Bytes<'a> = Cursor<&'a [u8]>;

pub struct XlsxBook<'a> {
    xlsx: Xlsx<Bytes<'a>>,
    /// Whether the workbook asks to be calculated when it is opened, as one does that a script has written.
    awaits_calculation: bool,
}

pub fn open_xlsx<'a>(bytes: &'a [u8], archive: &mut Archive) -> Result<XlsxBook<'a>, DataError> {
    let mut text = String::new();
    if let Ok(mut member) = archive.by_name("xl/workbook.xml") {
        member.read_to_string(&mut text).map_err(damaged)?;
    }
    let is_set = |rest: &str| {
        let value = rest.trim_start_matches([' ', '=', '"', '\'']);
        value.starts_with('1') || value.starts_with("true")
    };
    let awaits_calculation = text.split("fullCalcOnLoad").skip(1).any(is_set);
    Ok(XlsxBook { xlsx: guarded(|| Xlsx::new(Cursor::new(bytes)).map_err(damaged))?, awaits_calculation })
}

pub fn open_xls(bytes: &[u8]) -> Result<Xls<Bytes<'_>>, DataError> {
    let mut options = XlsOptions::default();
    options.max_cells = MAX_CELLS;
    guarded(|| Xls::new_with_options(Cursor::new(bytes), options).map_err(damaged))
}

/// calamine panics on some damaged files. That becomes an error, and the panic's own message is withheld.
fn guarded<T>(work: impl FnOnce() -> Result<T, DataError>) -> Result<T, DataError> {
    caught(work).unwrap_or_else(|| Err(damaged("its records contradict each other")))
}

fn sheet_infos(sheets: &[calamine::Sheet]) -> Vec<SheetInfo> {
    let is_visible =
        |sheet: &calamine::Sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet;
    sheets.iter().map(|sheet| SheetInfo { name: sheet.name.clone(), is_visible: is_visible(sheet) }).collect()
}

fn merged(ranges: Vec<Dimensions>) -> Vec<MergedRange> {
    let range = |Dimensions { start, end }| MergedRange { rows: start.0..=end.0, columns: start.1..=end.1 };
    ranges.into_iter().map(range).collect()
}

impl XlsxBook<'_> {
    /// The formulas that hold no usable result, by row and column. The library gives formulas and formats only apart.
    fn open_formulas(&mut self, sheet: &str, budget: &Budget) -> Result<HashMap<(u32, u32), CellValue>, DataError> {
        let mut reader = self.xlsx.worksheet_cells_reader(sheet).map_err(damaged)?;
        let mut formulas = HashMap::new();
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            budget.control.check()?;
            let value = match cell.value {
                _ if cell.formula.is_none() => continue,
                DataRef::Empty => CellValue::Uncalculated,
                DataRef::String(text) if text.is_empty() => CellValue::EmptyResult,
                // XlsxWriter stores a zero in place of each result.
                DataRef::Float(0.0) | DataRef::Int(0) if self.awaits_calculation => CellValue::Uncalculated,
                DataRef::DateTime(time) if self.awaits_calculation && time.as_f64() == 0.0 => CellValue::Uncalculated,
                _ => continue,
            };
            if formulas.insert(cell.pos, value).is_none() && formulas.len() > MAX_CELLS {
                return Err(over_limit(&format!("have at most {MAX_CELLS} filled cells")));
            }
        }
        Ok(formulas)
    }
}

impl Book for XlsxBook<'_> {
    fn sheet_infos(&self) -> Vec<SheetInfo> {
        sheet_infos(self.xlsx.sheets_metadata())
    }

    fn cells(&mut self, index: usize, budget: &mut Budget) -> Result<Cells, DataError> {
        let name = self.xlsx.sheets_metadata()[index].name.clone();
        guarded(|| {
            let mut formulas = self.open_formulas(&name, budget)?;
            let ranges = merged(self.xlsx.merge_cells_by_sheet_name(&name).map_err(damaged)?);
            let mut reader = self.xlsx.worksheet_cells_reader(&name).map_err(damaged)?;
            let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
            let percents: Vec<bool> =
                formats.map(|format| format.is_some_and(|f| is_percent(&f.format_code))).collect();
            let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
            // Excel puts a backslash before the minus when it saves the workbook again.
            let verbatim: Vec<bool> = formats
                .map(|format| format.is_some_and(|f| f.format_code.replace('\\', "") == VERBATIM_FORMAT))
                .collect();
            let mut cells = Cells::default();
            while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
                let (row, column) = cell.get_position();
                let is_verbatim = verbatim.get(style) == Some(&true) && !matches!(cell.get_value(), DataRef::Error(_));
                let value = match formulas.remove(&(row, column)).or_else(|| value(&cell.get_value().clone().into())) {
                    Some(CellValue::Typed(Typed::Number(fraction))) if percents.get(style) == Some(&true) => {
                        CellValue::Typed(Typed::percent(fraction))
                    }
                    Some(CellValue::Text(text)) if is_verbatim => CellValue::verbatim(&text),
                    None if is_verbatim => CellValue::verbatim(""),
                    Some(value) => value,
                    None => continue,
                };
                cells.add(row.into(), column.into(), value, budget)?;
            }
            cells.fill_merged(&ranges, budget)?;
            Ok(cells)
        })
    }
}

impl Book for Xls<Bytes<'_>> {
    fn sheet_infos(&self) -> Vec<SheetInfo> {
        sheet_infos(self.sheets_metadata())
    }

    fn cells(&mut self, index: usize, budget: &mut Budget) -> Result<Cells, DataError> {
        let name = self.sheets_metadata()[index].name.clone();
        let range = guarded(|| self.worksheet_range(&name).map_err(damaged))?;
        let (top, left) = range.start().unwrap_or_default();
        let mut cells = Cells::default();
        for (row, column, data) in range.used_cells() {
            if let Some(value) = value(data) {
                cells.add(u64::from(top) + row as u64, u64::from(left) + column as u64, value, budget)?;
            }
        }
        cells.fill_merged(&merged(self.merge_cells_by_sheet_name(&name).map_err(damaged)?), budget)?;
        Ok(cells)
    }
}

/// Whether a number format shows a hundred times the number. A `%` in quotes or after `\` is only text.
fn is_percent(code: &str) -> bool {
    code.split('"').step_by(2).any(|unquoted| unquoted.replace("\\%", "").replace("_%", "").contains('%'))
}

fn value(data: &Data) -> Option<CellValue> {
    Some(match data {
        Data::Empty => return None,
        Data::Int(number) => CellValue::Typed(Typed::Number(*number as f64)),
        Data::Float(number) => CellValue::Typed(Typed::Number(*number)),
        Data::Bool(value) => CellValue::Typed(Typed::Boolean(*value)),
        Data::DateTime(time) => CellValue::Typed(seconds(time)),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => CellValue::Text(text.as_str().into()),
        Data::Error(error) => CellValue::Text(error.to_string().into()),
    })
}

fn seconds(time: &ExcelDateTime) -> Typed {
    // A serial number resolves about a microsecond; rounding to ten removes its noise.
    let rounded = |days: f64| (days * DAY * 1e5).round() / 1e5;
    let serial = time.as_f64();
    // Times that run past midnight have small serial numbers, which are not dates.
    if time.is_duration() || serial < 61.0 {
        return Typed::Clock(rounded(serial));
    }
    // The library alone knows from which year the workbook counts.
    let (year, month, day, ..) = time.to_ymd_hms_milli();
    let from_1900 = serial.floor() - 25_569.0;
    let is_1904 = days(year.into(), month.into(), day.into()).is_some_and(|days| days as f64 > from_1900 + 1000.0);
    Typed::Date((from_1900 + if is_1904 { 1462.0 } else { 0.0 }) * DAY + rounded(serial.fract()))
}
