//! The table of one file, or of all the files that a pattern joins.

use super::column::{self, Column};
use super::error::DataError;
use super::file_set::{FileSet, OpenFile, PartIndex};
use super::file_table::{ColumnType, RowCount};
use super::input::{DataFile, StampedFile};
use super::narrowed::NarrowedSets;
use super::options::ReadOptions;
use crate::control::RunControl;
use crate::mesh::Mesh;
use crate::spelling::counted;
use std::collections::HashMap;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A table is cheap to clone. A column is parsed only when it is used.
#[derive(Clone)]
pub struct DataTable(Arc<Shared>);

struct Shared {
    file_set: Arc<FileSet>,
    columns: Vec<OnceLock<Column>>,
    count: OnceLock<RowCount>,
    narrowed: NarrowedSets,
    /// The names that were found, since telling twins apart takes a pass over the file.
    found: Mutex<HashMap<String, usize>>,
}

/// `path` is as the script wrote it, relative to `folder`; it may be a pattern such as `day-*.csv`.
pub fn read(folder: &Path, path: &str, options: &ReadOptions, control: &RunControl) -> Result<DataTable, DataError> {
    let file_set = Arc::new(FileSet::open(folder, path, options, control)?);
    let columns = file_set.files[0].table.headings().iter().map(|_| OnceLock::new()).collect();
    Ok(DataTable(Arc::new(Shared {
        file_set,
        columns,
        count: OnceLock::new(),
        found: Mutex::default(),
        narrowed: NarrowedSets::default(),
    })))
}

impl DataTable {
    fn first(&self) -> &OpenFile {
        &self.0.file_set.files[0]
    }

    pub fn names(&self) -> Vec<String> {
        self.first().table.headings().iter().map(|heading| heading.name.clone()).collect()
    }

    /// Finds a column by its exact name, or else by its loose name.
    pub fn find(&self, name: &str) -> Result<usize, DataError> {
        let mut found = self.0.found.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&column) = found.get(name) {
            return Ok(column);
        }
        let column = self.first().find(name)?;
        found.insert(name.to_owned(), column);
        Ok(column)
    }

    /// Errors in a column are reported only here, or when its values are streamed.
    pub fn column(&self, index: usize) -> Result<Column, DataError> {
        let kept = &self.0.columns[index];
        if let Some(column) = kept.get() {
            return Ok(column.clone());
        }
        let (file_set, index) = self.0.narrowed.holding(&self.0.file_set, index)?;
        let column = column::build(&file_set, index)?;
        Ok(kept.get_or_init(|| column).clone())
    }

    pub fn rows(&self) -> Result<usize, DataError> {
        Ok(self.count()?.kept)
    }

    /// The rows that `drop_missing` left out.
    pub fn dropped_rows(&self) -> Result<usize, DataError> {
        if self.first().required.is_empty() { Ok(0) } else { Ok(self.count()?.dropped) }
    }

    fn count(&self) -> Result<RowCount, DataError> {
        if let Some(&count) = self.0.count.get() {
            return Ok(count);
        }
        // In a file of several tables, `drop_missing` tells whose rows are meant.
        let file_set = match self.first().required.first() {
            Some(&column) => self.0.narrowed.holding(&self.0.file_set, column)?.0,
            None => self.0.file_set.clone(),
        };
        let mut total = RowCount::default();
        let count = |part: usize| {
            let PartIndex { file, index } = file_set.parts[part];
            file_set.files[file].table.count(index, &file_set.files[file].required)
        };
        file_set.each_part(count, |count| {
            total.kept += count.kept;
            total.dropped += count.dropped;
            Ok(())
        })?;
        Ok(*self.0.count.get_or_init(|| total))
    }

    pub fn files(&self) -> Vec<DataFile> {
        self.0.file_set.files.iter().map(|file| file.location.clone()).collect()
    }

    /// Every file that the values depend on, as it was when it was opened.
    pub fn inputs(&self) -> Vec<StampedFile> {
        let of = |file: &OpenFile| {
            [&[StampedFile { file: file.location.clone(), stamp: file.stamp }], file.table.companions()].concat()
        };
        self.0.file_set.files.iter().flat_map(of).collect()
    }

    /// The mesh of a result file. Files that a pattern joins have none.
    pub fn mesh(&self) -> Option<Arc<Mesh>> {
        if let [only] = &self.0.file_set.files[..] { only.table.mesh().cloned() } else { None }
    }

    pub fn warnings(&self) -> Vec<String> {
        self.0.file_set.files.iter().flat_map(|file| file.table.warnings()).cloned().collect()
    }

    /// Whether this stands for several tables of a file, which have columns but no rows in common.
    pub fn is_several(&self) -> bool {
        self.0.file_set.files.iter().any(|file| file.table.inner_table(0).is_some())
    }

    /// Whether it is text that is too long to be read only to say which of its lines are data.
    pub fn is_long_text(&self) -> bool {
        const MAX_READ_CELLS: u64 = 1_000_000;
        let cells = self.0.file_set.length_hint().saturating_mul(self.0.columns.len() as u64);
        self.first().table.account().is_some() && cells > MAX_READ_CELLS
    }

    /// Says which lines of each file are data and which were skipped. Until a long table has been read, only its top is
    /// described. Of many files, only a few that had lines skipped are named.
    pub fn line_accounts(&self) -> Vec<String> {
        const MAX_FILES: usize = 5;
        if self.first().table.account().is_some() && !self.is_long_text() {
            // A faulty row is reported when a column is used.
            _ = self.count();
        }
        let files = &self.0.file_set.files;
        let mut accounts: Vec<_> =
            files.iter().filter_map(|file| Some((&file.location.name, file.table.account()?))).collect();
        let all = accounts.len();
        if all > MAX_FILES {
            accounts.retain(|(_, account)| account.has_skipped());
        }
        let mut sentences: Vec<String> =
            accounts.iter().take(MAX_FILES).map(|(file, account)| account.describe(file)).collect();
        if accounts.len() > MAX_FILES {
            sentences.push(format!("Lines were also skipped in {}.", counted(accounts.len() - MAX_FILES, "more file")));
        } else if all > MAX_FILES {
            sentences.push(format!("No line was skipped in {} of the files.", all - accounts.len()));
        }
        sentences
    }

    /// Describes the format and its details, the number of rows, and each column.
    pub fn describe(&self) -> Result<String, DataError> {
        let first = self.first();
        let files = match &self.0.file_set.files[..] {
            [_, .., last] => {
                format!("{} files, {} to {}", self.0.file_set.files.len(), first.location.name, last.location.name)
            }
            _ => first.location.name.clone(),
        };
        let mut size = counted(self.0.columns.len(), "column");
        if !self.is_several() {
            size = format!("{}, {size}", counted(self.rows()?, "row"));
        }
        let dropped = self.dropped_rows()?;
        if dropped > 0 {
            size += &format!("; {} left out by `drop_missing`", counted(dropped, "row"));
        }
        let mut lines = vec![format!("{files}: {}", first.table.describe()), size];
        for (index, heading) in first.table.headings().iter().enumerate() {
            lines.push(format!("  {}: {}", heading.name.replace(char::is_control, " "), self.contents(index)?));
        }
        Ok(lines.join("\n"))
    }

    fn contents(&self, column: usize) -> Result<String, DataError> {
        let column_type = self.first().table.column_type(column)?;
        Ok(match (&column_type, column::unit_of(self.first(), column, &column_type)) {
            (ColumnType::Times(_), _) => "dates or times, in s".to_owned(),
            (ColumnType::Numbers(_), Ok(Some(unit))) if !unit.unit.is_plain() => format!("numbers in {}", unit.unit),
            (ColumnType::Numbers(_), Err(error)) => format!("numbers, but {error}"),
            _ => column_type.noun().to_owned(),
        })
    }
}

impl fmt::Debug for DataTable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "DataTable({}, {:?})", self.first().location.name, self.names())
    }
}
