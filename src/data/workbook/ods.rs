//! OpenDocument spreadsheets. They are read here because a few bytes can repeat a cell a billion times,
//! and each repeat must be counted before it is made.

use super::book::{Archive, Book, SheetInfo};
use super::errors::damaged;
use super::merged::MergedRange;
use super::sheet::{Budget, CellValue, Cells};
use crate::data::error::DataError;
use crate::data::grid::{MAX_COLUMNS, Typed};
use quick_xml::XmlVersion;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use std::collections::HashSet;
use std::io::BufReader;
use std::mem;

#[derive(Default)]
pub struct Ods {
    sheets: Vec<(SheetInfo, Cells)>,
    /// The merged ranges of the sheet that is being read.
    merged: Vec<MergedRange>,
    hidden_styles: HashSet<String>,
    style: String,
    row: u64,
    row_repeats: u64,
    column: u64,
    filled: Vec<Run>,
    cell: Option<OpenCell>,
    /// How deep the reader is within a comment or a drawing, whose text is not the cell's.
    annotation_depth: usize,
}

/// Equal cells side by side.
struct Run {
    column: u64,
    repeats: u64,
    value: CellValue,
}

struct OpenCell {
    repeats: u64,
    stored: Option<CellValue>,
    /// What the cell is if it turns out to show no text.
    blank_formula: Option<CellValue>,
    text: String,
}

pub fn open(archive: &mut Archive, budget: &mut Budget) -> Result<Ods, DataError> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml").map_err(damaged)?));
    reader.config_mut().expand_empty_elements = true;
    let mut ods = Ods::default();
    let mut buffer = Vec::new();
    let mut depth = 0;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => ods.start(&tag).map(|()| depth += 1)?,
            Event::End(tag) => ods.end(tag.local_name().as_ref(), budget).map(|()| depth -= 1)?,
            Event::Text(text) => ods.write(&text.xml10_content()),
            Event::GeneralRef(entity) => match entity.resolve_char_ref().map_err(damaged)? {
                Some(character) => ods.write(&character.to_string()),
                None => ods.write(resolve_predefined_entity(&entity.xml10_content()).unwrap_or("?")),
            },
            Event::Eof if depth == 0 => return Ok(ods),
            Event::Eof => return Err(damaged("its content ends early")),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found =
        attributes.with_checks(false).map_while(Result::ok).find(|found| found.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn repeats(tag: &BytesStart, name: &str) -> Result<u64, DataError> {
    attribute(tag, name).map_or(Ok(1), |count| count.parse::<u32>().map(u64::from).map_err(damaged))
}

impl Ods {
    fn start(&mut self, tag: &BytesStart) -> Result<(), DataError> {
        match tag.local_name().as_ref() {
            _ if self.annotation_depth > 0 => self.annotation_depth += 1,
            "annotation" | "frame" | "shapes" | "custom-shape" | "dde-links" => self.annotation_depth = 1,
            "style" => self.style = attribute(tag, "name").unwrap_or_default(),
            "table-properties" if attribute(tag, "display").as_deref() == Some("false") => {
                self.hidden_styles.insert(mem::take(&mut self.style));
            }
            "table" => {
                let is_visible = !attribute(tag, "style-name").is_some_and(|style| self.hidden_styles.contains(&style));
                self.sheets.push((
                    SheetInfo { name: attribute(tag, "name").unwrap_or_default(), is_visible },
                    Cells::default(),
                ));
                self.row = 0;
            }
            "table-row" => {
                self.column = 0;
                self.row_repeats = repeats(tag, "number-rows-repeated")?;
            }
            "table-cell" | "covered-table-cell" => {
                let rows = repeats(tag, "number-rows-spanned")?.max(1);
                let columns = repeats(tag, "number-columns-spanned")?.max(1);
                if rows > 1 || columns > 1 {
                    let range = |first: u64, count: u64| {
                        Ok::<_, DataError>(
                            u32::try_from(first).map_err(damaged)?
                                ..=u32::try_from(first + count - 1).map_err(damaged)?,
                        )
                    };
                    self.merged
                        .push(MergedRange { rows: range(self.row, rows)?, columns: range(self.column, columns)? });
                }
                let repeats = repeats(tag, "number-columns-repeated")?;
                let blank_formula = attribute(tag, "formula").map(|_| CellValue::Uncalculated);
                self.cell = Some(OpenCell { repeats, stored: stored(tag), blank_formula, text: String::new() });
            }
            "p" | "line-break" => {
                // A formula that was calculated has a paragraph, even if that is empty.
                if let Some(OpenCell { blank_formula: Some(formula), .. }) = &mut self.cell {
                    *formula = CellValue::EmptyResult;
                }
                self.write("\n");
            }
            "s" | "tab" => self.write(" "),
            _ => {}
        }
        Ok(())
    }

    fn write(&mut self, text: &str) {
        if let Some(cell) = self.cell.as_mut().filter(|cell| self.annotation_depth == 0 && cell.stored.is_none()) {
            cell.text += text;
        }
    }

    fn end(&mut self, name: &str, budget: &mut Budget) -> Result<(), DataError> {
        match name {
            _ if self.annotation_depth > 0 => self.annotation_depth -= 1,
            "table-cell" | "covered-table-cell" => self.end_cell()?,
            "table" => {
                let Some((_, cells)) = self.sheets.last_mut() else { return Ok(()) };
                cells.fill_merged(&mem::take(&mut self.merged), budget)?;
            }
            "table-row" => {
                let Some((_, cells)) = self.sheets.last_mut() else { return Ok(()) };
                let filled = mem::take(&mut self.filled);
                // Empty rows may repeat a billion times.
                let filled_rows = if filled.is_empty() { 0 } else { self.row_repeats };
                for row in self.row..self.row + filled_rows {
                    for Run { column, repeats, value } in &filled {
                        (*column..column + repeats)
                            .try_for_each(|column| cells.add(row, column, value.clone(), budget))?;
                    }
                }
                self.row += self.row_repeats;
            }
            _ => {}
        }
        Ok(())
    }

    fn end_cell(&mut self) -> Result<(), DataError> {
        let Some(OpenCell { repeats, stored, blank_formula, text }) = self.cell.take() else { return Ok(()) };
        let text = Some(text.trim()).filter(|text| !text.is_empty());
        if let Some(value) = stored.or(text.map(|text| CellValue::Text(text.into()))).or(blank_formula)
            && repeats > 0
        {
            if self.filled.len() >= MAX_COLUMNS {
                return Err(damaged("a cell lies outside its sheet"));
            }
            self.filled.push(Run { column: self.column, repeats, value });
        }
        self.column += repeats;
        Ok(())
    }
}

/// The value in the attributes of a cell. Text and errors stand in its content instead.
fn stored(tag: &BytesStart) -> Option<CellValue> {
    if tag.attributes_raw().contains("value-type=\"error\"") {
        return Some(CellValue::Text("#ERROR".into()));
    }
    let number = || attribute(tag, "value")?.parse().ok();
    Some(CellValue::Typed(match attribute(tag, "value-type")?.as_str() {
        "float" | "currency" => Typed::Number(number()?),
        "percentage" => Typed::percent(number()?),
        "boolean" => Typed::Boolean(attribute(tag, "boolean-value")?.parse().ok()?),
        "time" => Typed::Clock(duration(&attribute(tag, "time-value")?)?),
        "date" => return Some(CellValue::Text(attribute(tag, "date-value")?.into())),
        _ => return None,
    }))
}

/// The seconds of `PT08H00M01.5S`.
fn duration(text: &str) -> Option<f64> {
    let (hours, rest) = text.strip_prefix("PT")?.split_once('H')?;
    let (minutes, seconds) = rest.strip_suffix('S')?.split_once('M')?;
    [hours, minutes, seconds].iter().try_fold(0.0, |sum, field| Some(60.0 * sum + field.parse::<f64>().ok()?))
}

impl Book for Ods {
    fn sheet_infos(&self) -> Vec<SheetInfo> {
        self.sheets.iter().map(|(info, _)| info.clone()).collect()
    }

    fn cells(&mut self, index: usize, _: &mut Budget) -> Result<Cells, DataError> {
        Ok(mem::take(&mut self.sheets[index].1))
    }
}
