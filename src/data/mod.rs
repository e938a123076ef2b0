//! Reads files into tables, and writes tables as CSV or as a workbook.

mod account;
mod archive;
mod binary;
mod column;
mod delimited;
mod error;
mod file_set;
mod file_table;
mod format;
mod grid;
mod heading;
mod input;
mod names;
mod narrowed;
mod options;
mod panics;
mod pattern;
mod places;
mod refused;
mod results;
mod spool;
mod table;
#[cfg(test)]
mod tests;
mod texts;
mod unit_spelling;
mod wide;
mod window;
mod workbook;
mod write;
mod write_workbook;

pub use column::{Column, NumberColumn};
pub use error::{DataError, DataErrorKind, Excerpt};
pub use grid::Timestamp;
pub use heading::loose_name;
pub use input::StampedFile;
pub use options::{ColumnUnit, Pick, ReadOptions};
pub use pattern::matching_paths;
pub use places::{DroppedRows, TimeColumn};
pub use results::vtu::write::to_vtu;
pub use table::{DataTable, read};
pub use texts::Texts;
pub use write::{NamedColumn, Values, to_csv};
pub use write_workbook::to_xlsx;
