//! Workbooks: xlsx, xls and ods.

mod book;
mod errors;
mod excel;
mod merged;
mod ods;
mod sheet;

use super::error::{DataError, DataErrorKind, shown, unsupported};
use super::file_table::FileTable;
use super::input::Input;
use super::options::{Pick, Settings};
use crate::spelling::listed;
use book::{Archive, Book, SheetInfo};
use errors::{MAX_BYTES, damaged, too_large};
use sheet::{BookType, Budget, Cells};
use std::io::{self, Cursor, Read};
use zip::ZipArchive;

/// `write` gives this number format to text that must be read just as it stands. It changes nothing that a cell shows.
pub(super) const VERBATIM_FORMAT: &str = "General;-General;General;@";

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const COMPOUND_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0";
const MAX_LISTED: usize = 20;

pub(super) fn recognises(_: &Input, start: &[u8]) -> bool {
    start.starts_with(ZIP_MAGIC) || start.starts_with(COMPOUND_MAGIC)
}

pub(super) fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let file = input.name();
    let within = |error: DataError| error.at(file);
    if input.length > MAX_BYTES {
        return Err(within(too_large()));
    }
    let bytes = input.open()?.bytes(0, MAX_BYTES as usize)?;
    let mut budget = Budget::new(input.control());
    let (book_type, mut book): (_, Box<dyn Book>) = if bytes.starts_with(COMPOUND_MAGIC) {
        (BookType::Xls, Box::new(excel::open_xls(&bytes).map_err(within)?))
    } else {
        let mut archive = checked_archive(&bytes, &budget).map_err(within)?;
        if archive.index_for_name("content.xml").is_some() {
            (BookType::Ods, Box::new(ods::open(&mut archive, &mut budget).map_err(within)?))
        } else if archive.index_for_name("xl/workbook.bin").is_some() {
            return Err(unsupported(file, "an xlsb workbook"));
        } else if archive.index_for_name("[Content_Types].xml").is_some() {
            (BookType::Xlsx, Box::new(excel::open_xlsx(&bytes, &mut archive).map_err(within)?))
        } else {
            return Err(unsupported(file, "a zip archive that holds no workbook"));
        }
    };
    let sheet_infos = book.sheet_infos();
    let (index, cells) = match &settings.sheet {
        Some(sheet) => find(&sheet_infos, sheet).and_then(|index| Ok((index, book.cells(index, &mut budget)?))),
        None => only_table(book.as_mut(), &sheet_infos, &mut budget),
    }
    .map_err(within)?;
    super::grid::choose_table(cells.into_grid(file, book_type, &sheet_infos[index].name, settings)?, settings)
}

/// Unpacks and discards every member, because the stated sizes may be false. This also tests the checksums.
fn checked_archive<'a>(bytes: &'a [u8], budget: &Budget) -> Result<Archive<'a>, DataError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > MAX_BYTES.into()) {
        return Err(too_large());
    }
    let mut left = MAX_BYTES;
    for index in 0..archive.len() {
        budget.control.check()?;
        let member = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut member.take(left + 1), &mut io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(archive)
}

fn find(sheet_infos: &[SheetInfo], sheet: &Pick) -> Result<usize, DataError> {
    let (index, asked) = match sheet {
        Pick::Numbered(number) => {
            (number.checked_sub(1).filter(|&index| index < sheet_infos.len()), number.to_string())
        }
        Pick::Named(name) => {
            let alike =
                || sheet_infos.iter().position(|info| info.name.trim().to_lowercase() == name.trim().to_lowercase());
            (sheet_infos.iter().position(|info| info.name == *name).or_else(alike), shown(name))
        }
    };
    let help = || format!("its sheets, numbered from 1, are {}", names(sheet_infos.iter()));
    index.ok_or_else(|| DataErrorKind::BadOption.error(format!("there is no sheet {asked}")).with_help(help()))
}

/// The one visible sheet that holds numbers. Sheets of notes do not count, unless there are no others.
fn only_table(
    book: &mut dyn Book,
    sheet_infos: &[SheetInfo],
    budget: &mut Budget,
) -> Result<(usize, Cells), DataError> {
    let mut filled = Vec::new();
    for index in (0..sheet_infos.len()).filter(|&index| sheet_infos[index].is_visible) {
        let cells = book.cells(index, budget)?;
        if !cells.is_empty() {
            filled.push((index, cells));
        }
    }
    if filled.iter().any(|(_, cells)| cells.has_numbers()) {
        filled.retain(|(_, cells)| cells.has_numbers());
    }
    if let [(first, _), _, ..] = filled[..] {
        let all = names(filled.iter().map(|(index, _)| &sheet_infos[*index]));
        return Err(DataErrorKind::Ambiguous.error(format!("several sheets hold data: {all}")).with_help(format!(
            "choose one, as in `sheet: \"{}\"`",
            sheet_infos[first].name.replace(char::is_control, " ")
        )));
    }
    filled.pop().ok_or_else(|| DataErrorKind::Damaged.error("every visible sheet is empty"))
}

fn names<'a>(sheet_infos: impl Iterator<Item = &'a SheetInfo>) -> String {
    listed(sheet_infos.take(MAX_LISTED).map(|info| shown(&info.name)), "and")
}
