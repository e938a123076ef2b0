//! Where files hold several tables and none was picked, each column is read from the table that holds it.

use super::error::{DataError, DataErrorKind, shown};
use super::file_set::{FileSet, OpenFile};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// Keeps each set, so that the columns of one table share theirs. The key is the table's first column in each file.
#[derive(Default)]
pub(super) struct NarrowedSets(Mutex<HashMap<Vec<usize>, Arc<FileSet>>>);

impl NarrowedSets {
    /// The files as the one table in each that holds `column`, and the place of the column in the first of them.
    pub fn holding(&self, whole: &Arc<FileSet>, column: usize) -> Result<(Arc<FileSet>, usize), DataError> {
        if whole.files.iter().all(|file| file.table.inner_table(0).is_none()) {
            return Ok((whole.clone(), column));
        }
        let name = &whole.files[0].table.headings()[column].name;
        let mut files = Vec::new();
        let mut key = Vec::new();
        for (position, file) in whole.files.iter().enumerate() {
            let (file, first) = narrowed(file, if position == 0 { column } else { file.find(name)? })?;
            files.push(file);
            key.push(first);
        }
        let column = column - key[0];
        let mut sets = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        Ok((sets.entry(key).or_insert_with(|| Arc::new(FileSet::of(files, &whole.control))).clone(), column))
    }
}

fn narrowed(file: &OpenFile, column: usize) -> Result<(OpenFile, usize), DataError> {
    let mut narrowed = file.clone();
    let Some(inner) = file.table.inner_table(column) else { return Ok((narrowed, 0)) };
    if let Some(&other) = file.required.iter().find(|required| !inner.columns.contains(required)) {
        let [other, name] = [other, column].map(|column| shown(&file.table.headings()[column].name));
        let message =
            format!("{}: `drop_missing` names {other}, which is not in the table of {name}", file.location.name);
        return Err(DataErrorKind::BadOption.error(message).with_help("read each table by itself, with `table:`"));
    }
    let first = inner.columns.start;
    narrowed.table = inner.table.clone();
    narrowed.required.iter_mut().for_each(|required| *required -= first);
    narrowed.units =
        file.units.range(inner.columns.clone()).map(|(column, unit)| (column - first, unit.clone())).collect();
    Ok((narrowed, first))
}
