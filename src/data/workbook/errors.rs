//! The errors for a workbook that is damaged or too large.

use crate::data::error::{DataError, DataErrorKind};
use std::fmt::Display;

/// The most that a workbook may unpack to.
pub const MAX_BYTES: u64 = if cfg!(test) { 1 << 22 } else { 1 << 29 };

pub fn damaged(cause: impl Display) -> DataError {
    let cause: String = cause.to_string().chars().filter(|c| !c.is_control()).take(200).collect();
    DataErrorKind::Damaged
        .error(format!("the workbook is damaged, cut short or locked ({cause})"))
        .with_help("open it in a spreadsheet program and save it again, with no password")
}

pub fn too_large() -> DataError {
    over_limit(&format!("unpack to at most {} MiB", MAX_BYTES >> 20))
}

pub fn over_limit(limit: &str) -> DataError {
    DataErrorKind::Limit
        .error(format!("a workbook may {limit}"))
        .with_help("save the table as CSV, which may have any length")
}
