//! What the reader of each type of workbook provides.

use super::sheet::{Budget, Cells};
use crate::data::error::DataError;
use std::io::Cursor;
use zip::ZipArchive;

pub type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// The name of a sheet, and whether its tab is shown.
#[derive(Clone)]
pub struct SheetInfo {
    pub name: String,
    pub is_visible: bool,
}

pub trait Book {
    fn sheet_infos(&self) -> Vec<SheetInfo>;

    fn cells(&mut self, index: usize, budget: &mut Budget) -> Result<Cells, DataError>;
}
