//! The table of one file, or of all the files that a pattern joins.

use super::column::{self, Column};
use super::error::DataError;
use super::file_set::{Files, Member, Part};
use super::file_table::{Kind, RowCount};
use super::input::DataFile;
use super::options::ReadOptions;
use crate::control::RunControl;
use crate::spelling::counted;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

/// Cheap to clone. A column is parsed only when it is used.
#[derive(Clone)]
pub struct DataTable(Arc<Shared>);

struct Shared {
    files: Arc<Files>,
    columns: Vec<OnceLock<Column>>,
    count: OnceLock<RowCount>,
}

/// `path` is as the script wrote it, relative to `folder`; it may be a pattern such as `day-*.csv`.
pub fn read(folder: &Path, path: &str, options: &ReadOptions, control: &RunControl) -> Result<DataTable, DataError> {
    let files = Arc::new(Files::open(folder, path, options, control)?);
    let columns = files.members[0].source.headings().iter().map(|_| OnceLock::new()).collect();
    Ok(DataTable(Arc::new(Shared { files, columns, count: OnceLock::new() })))
}

impl DataTable {
    fn first(&self) -> &Member {
        &self.0.files.members[0]
    }

    pub fn names(&self) -> Vec<String> {
        self.first().source.headings().iter().map(|heading| heading.name.clone()).collect()
    }

    /// Exactly if it can, then loosely.
    pub fn find(&self, name: &str) -> Result<usize, DataError> {
        self.first().find(name)
    }

    /// A column's faults surface only here, or when its values are streamed.
    pub fn column(&self, index: usize) -> Result<Column, DataError> {
        let kept = &self.0.columns[index];
        if let Some(column) = kept.get() {
            return Ok(column.clone());
        }
        let column = column::build(&self.0.files, index)?;
        Ok(kept.get_or_init(|| column).clone())
    }

    pub fn rows(&self) -> Result<usize, DataError> {
        Ok(self.count()?.kept)
    }

    /// The rows that `drop_missing` left out.
    pub fn dropped_rows(&self) -> Result<usize, DataError> {
        if self.first().needed.is_empty() { Ok(0) } else { Ok(self.count()?.dropped) }
    }

    fn count(&self) -> Result<RowCount, DataError> {
        if let Some(&count) = self.0.count.get() {
            return Ok(count);
        }
        let files = &self.0.files;
        let mut total = RowCount::default();
        let count = |part: usize| {
            let Part { member, index } = files.parts[part];
            files.members[member].source.count(index, &files.members[member].needed)
        };
        files.each_part(count, |count| {
            total.kept += count.kept;
            total.dropped += count.dropped;
            Ok(())
        })?;
        Ok(*self.0.count.get_or_init(|| total))
    }

    pub fn files(&self) -> Vec<DataFile> {
        self.0.files.members.iter().map(|member| member.file.clone()).collect()
    }

    /// What was found: the format and its details, the row count, and each column.
    pub fn describe(&self) -> Result<String, DataError> {
        let first = self.first();
        let files = match &self.0.files.members[..] {
            [_, .., last] => {
                format!("{} files, {} to {}", self.0.files.members.len(), first.file.name, last.file.name)
            }
            _ => first.file.name.clone(),
        };
        let RowCount { kept, dropped } = self.count()?;
        let mut size = format!("{}, {}", counted(kept, "row"), counted(self.0.columns.len(), "column"));
        if dropped > 0 {
            size += &format!("; {} left out by `drop_missing`", counted(dropped, "row"));
        }
        let mut lines = vec![format!("{files}: {}", first.source.describe()), size];
        for (index, heading) in first.source.headings().iter().enumerate() {
            lines.push(format!("  {}: {}", heading.name.replace(char::is_control, " "), self.contents(index)?));
        }
        Ok(lines.join("\n"))
    }

    fn contents(&self, column: usize) -> Result<String, DataError> {
        let kind = self.first().source.kind(column)?;
        Ok(match (&kind, column::unit_of(self.first(), column, &kind)) {
            (Kind::Times, _) => "dates or times, in s".to_owned(),
            (Kind::Numbers(_), Ok(Some(unit))) if !unit.unit.is_plain() => format!("numbers in {}", unit.unit),
            (Kind::Numbers(_), Err(error)) => format!("numbers, but {error}"),
            _ => kind.noun().to_owned(),
        })
    }
}

impl fmt::Debug for DataTable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "DataTable({}, {:?})", self.first().file.name, self.names())
    }
}
