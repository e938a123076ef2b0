//! All files here are synthetic, and the expected values are those that were put into them.

mod accounting;
mod binary;
mod damage;
mod exports;
mod layout;
mod long;
mod patterns;
mod properties;
mod results;
mod units;
mod values;
mod workbooks;

use super::*;
use crate::control::RunControl;
use tempfile::TempDir;

/// Files in a folder that lasts as long as this does.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
        Self(folder)
    }

    fn read(&self, path: &str, options: &ReadOptions) -> Result<DataTable, DataError> {
        read(self.0.path(), path, options, &RunControl::unlimited())
    }

    /// The column as `1 2 MPa`, or the error as `Kind: message`.
    fn show(&self, path: &str, column: &str, options: &ReadOptions) -> String {
        let shown = self.read(path, options).and_then(|table| values(&table, table.find(column)?));
        match shown {
            Ok(Values::Numbers(values, unit)) => {
                unit.after(values.iter().map(f64::to_string).collect::<Vec<_>>().join(" "))
            }
            Ok(Values::Booleans(values)) => format!("{values:?}"),
            Ok(Values::Text(values)) => format!("{values:?}"),
            Err(error) => format!("{:?}: {error}", error.kind),
        }
    }
}

fn values(table: &DataTable, column: usize) -> Result<Values, DataError> {
    Ok(match table.column(column)? {
        Column::Numbers(numbers) => Values::Numbers(numbers.load(1 << 24)?, numbers.unit().clone()),
        Column::Booleans(values) => Values::Booleans(values),
        Column::Text(values) => Values::Text(values.iter().map(str::to_owned).collect()),
    })
}

fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

fn show_with(bytes: impl AsRef<[u8]>, column: &str, set: impl FnOnce(&mut ReadOptions)) -> String {
    Folder::with(&[("f", bytes.as_ref())]).show("f", column, &options(set))
}

fn show(bytes: impl AsRef<[u8]>, column: &str) -> String {
    show_with(bytes, column, |_| {})
}

/// Each case: a file, a column, and what it shows. An expectation that ends in `…` is the start of that.
#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    let failure = |&(file, column, expected): &(&str, &str, &str)| {
        let found = show(file, column);
        let is_right = expected.strip_suffix('…').map_or(found == expected, |start| found.starts_with(start));
        (!is_right).then(|| format!("{file:?}\n  expected {expected}\n  found    {found}\n"))
    };
    let failures: String = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "\n{failures}");
}

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}
