//! The files behind one table, and the parts in which they are read.

use super::error::{DataError, DataErrorKind, shown};
use super::file_table::FileTable;
use super::input::{DataFile, Input};
use super::options::{ReadOptions, Settings};
use super::wide::WideCache;
use super::{format, names, pattern};
use crate::control::{Progress, RunControl};
use crate::disk::Stamp;
use crate::units::Quantity;
use rayon::prelude::*;
use std::collections::{BTreeMap, HashSet};
use std::path::Path;
use std::sync::{Arc, OnceLock};

/// The number of parts that are read in parallel before their results are gathered in order.
const BATCH: usize = 16;
/// With fewer rows than this, starting threads costs more than it saves.
const PARALLEL_ROWS: u64 = 50_000;

pub(super) struct FileSet {
    pub files: Vec<OpenFile>,
    pub parts: Vec<PartIndex>,
    pub wide: Option<WideCache>,
    pub control: RunControl,
    borders: OnceLock<Vec<usize>>,
}

/// One file, with the options that name its columns.
#[derive(Clone)]
pub(super) struct OpenFile {
    pub location: DataFile,
    pub stamp: Stamp,
    pub table: Arc<dyn FileTable>,
    /// The columns of `drop_missing`.
    pub required: Vec<usize>,
    /// The `units` option, by column.
    pub units: BTreeMap<usize, Quantity>,
}

#[derive(Clone, Copy)]
pub(super) struct PartIndex {
    pub file: usize,
    /// The index of the part within that file.
    pub index: usize,
}

impl OpenFile {
    fn open(
        location: DataFile,
        options: &ReadOptions,
        settings: &Settings,
        control: &RunControl,
    ) -> Result<Self, DataError> {
        let input = Input::new(location.clone(), control)?;
        let stamp = input.stamped().stamp;
        let table = format::open(input, settings)?.into();
        let mut file = Self { location, stamp, table, required: Vec::new(), units: BTreeMap::new() };
        file.required = options.drop_missing.iter().map(|name| file.find(name)).collect::<Result<_, _>>()?;
        if file.table.mesh().is_some() {
            return Ok(file);
        }
        for given in &options.units {
            let column = file.find(&given.column)?;
            let refuse =
                |what| DataErrorKind::BadOption.error(format!("`units` gives {} {what}", shown(&given.column)));
            if !given.unit.value.is_normal() {
                return Err(refuse("a unit that is zero or infinite"));
            }
            if file.units.insert(column, given.unit.clone()).is_some() {
                return Err(refuse("a second unit"));
            }
        }
        Ok(file)
    }

    pub fn find(&self, name: &str) -> Result<usize, DataError> {
        self.table.check_name(name)?;
        names::find(self.table.as_ref(), &self.location.name, name)
    }
}

impl FileSet {
    pub fn open(folder: &Path, path: &str, options: &ReadOptions, control: &RunControl) -> Result<Self, DataError> {
        let settings = Settings::checked(options)?;
        let locations = pattern::expand(folder, path)?;
        let open = |location: &DataFile| OpenFile::open(location.clone(), options, &settings, control);
        let files: Vec<OpenFile> = if locations.len() < BATCH {
            locations.iter().map(open).collect::<Result<_, _>>()?
        } else {
            // All files are opened first, so that the error reported is always that of the first bad file.
            locations.par_iter().map(open).collect::<Vec<_>>().into_iter().collect::<Result<_, _>>()?
        };
        refuse_pairs(&files)?;
        Ok(Self::of(files, control))
    }

    pub fn of(files: Vec<OpenFile>, control: &RunControl) -> Self {
        let parts: Vec<PartIndex> = (0..files.len())
            .flat_map(|file| (0..files[file].table.parts()).map(move |index| PartIndex { file, index }))
            .collect();
        let wide = WideCache::new(
            files[0].table.as_ref(),
            parts.len(),
            files.iter().map(|file| file.table.length_hint()).sum(),
        );
        Self { files, parts, wide, control: control.clone(), borders: OnceLock::new() }
    }

    pub fn length_hint(&self) -> u64 {
        self.files.iter().map(|file| file.table.length_hint()).sum()
    }

    /// The first row of each part, and then the number of rows. Finding them takes one pass over the files.
    pub fn borders(&self) -> Result<&[usize], DataError> {
        if let Some(borders) = self.borders.get() {
            return Ok(borders);
        }
        let mut borders = vec![0];
        let count = |part: usize| {
            let PartIndex { file, index } = self.parts[part];
            self.files[file].table.count(index, &self.files[file].required)
        };
        self.each_part(count, |count| {
            borders.push(borders[borders.len() - 1] + count.kept);
            Ok(())
        })?;
        Ok(self.borders.get_or_init(|| borders))
    }

    /// Results reach `gather` in the order of the parts, so the error given is always the first in the file.
    pub fn each_part<T: Send>(
        &self,
        work: impl Fn(usize) -> Result<T, DataError> + Sync,
        mut gather: impl FnMut(T) -> Result<(), DataError>,
    ) -> Result<(), DataError> {
        let total = self.parts.len();
        if total < 2 || self.length_hint() < PARALLEL_ROWS {
            return (0..total).try_for_each(|part| gather(work(part)?));
        }
        let outcome = (0..total).step_by(BATCH).try_for_each(|first| {
            self.control.report(Some(Progress { done: first as u64, total: total as u64 }));
            let results: Vec<_> = (first..total.min(first + BATCH)).into_par_iter().map(&work).collect();
            results.into_iter().try_for_each(|result| gather(result?))
        });
        self.control.report(None);
        outcome
    }
}

/// Either file of a HAWC2 or Bladed result reads all of it, so a pattern that matches both would count it twice.
fn refuse_pairs(files: &[OpenFile]) -> Result<(), DataError> {
    let paths: HashSet<_> = files.iter().map(|file| &file.location.path).collect();
    for file in files {
        if let Some(other) = file.table.companions().iter().find(|other| paths.contains(&other.file.path)) {
            return Err(DataErrorKind::Ambiguous
                .error(format!("{} and {} are two files of one result", file.location.name, other.file.name))
                .with_help("narrow the pattern to one of the two extensions"));
        }
    }
    Ok(())
}
