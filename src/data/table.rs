//! The table of one file, or of all the files that a pattern joins.

use super::column::{self, Column};
use super::error::{DataError, DataErrorKind, shown};
use super::file_table::{Kind, RowCount, Source};
use super::input::{DataFile, Input};
use super::options::{ReadOptions, Settings};
use super::{format, names, pattern};
use crate::control::{Progress, RunControl};
use crate::spelling::counted;
use crate::units::Quantity;
use rayon::prelude::*;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

/// Parts read side by side before their results are looked at, in order.
const WAVE: usize = 16;
/// Fewer rows than this do not repay starting threads.
const PARALLEL_ROWS: u64 = 50_000;

/// Cheap to clone. A column is parsed only when it is used.
#[derive(Clone)]
pub struct DataTable(Arc<Shared>);

struct Shared {
    files: Arc<Files>,
    columns: Vec<OnceLock<Column>>,
    count: OnceLock<RowCount>,
}

pub(super) struct Files {
    pub members: Vec<Member>,
    pub parts: Vec<Part>,
    control: RunControl,
}

/// One file, with the options that name its columns.
pub(super) struct Member {
    pub file: DataFile,
    pub source: Box<dyn Source>,
    /// The columns of `drop_missing`.
    pub needed: Vec<usize>,
    pub units: Vec<(usize, Quantity)>,
}

#[derive(Clone, Copy)]
pub(super) struct Part {
    pub member: usize,
    /// Within that file.
    pub index: usize,
}

/// `path` is as the script wrote it, relative to `folder`; it may be a pattern such as `day-*.csv`.
pub fn read(folder: &Path, path: &str, options: &ReadOptions, control: &RunControl) -> Result<DataTable, DataError> {
    let settings = Settings::checked(options)?;
    let files = pattern::expand(folder, path)?;
    let open = |file: &DataFile| Member::open(file.clone(), options, &settings, control);
    let members: Vec<Member> = if files.len() < WAVE {
        files.iter().map(open).collect::<Result<_, _>>()?
    } else {
        // All are opened before any error is looked at, so that it is that of the first file.
        files.par_iter().map(open).collect::<Vec<_>>().into_iter().collect::<Result<_, _>>()?
    };
    let parts = (0..members.len())
        .flat_map(|member| (0..members[member].source.parts()).map(move |index| Part { member, index }))
        .collect();
    let columns = members[0].source.headings().iter().map(|_| OnceLock::new()).collect();
    let files = Arc::new(Files { members, parts, control: control.clone() });
    Ok(DataTable(Arc::new(Shared { files, columns, count: OnceLock::new() })))
}

impl Member {
    fn open(
        file: DataFile,
        options: &ReadOptions,
        settings: &Settings,
        control: &RunControl,
    ) -> Result<Self, DataError> {
        let source = format::open(Input::new(file.clone(), control)?, settings)?;
        let mut member = Self { file, source, needed: Vec::new(), units: Vec::new() };
        member.needed = options.drop_missing.iter().map(|name| member.find(name)).collect::<Result<_, _>>()?;
        for given in &options.units {
            let column = member.find(&given.column)?;
            let refuse =
                |what| DataErrorKind::BadOption.error(format!("`units` gives {} {what}", shown(&given.column)));
            if !given.unit.value.is_normal() {
                return Err(refuse("a unit that is zero or infinite"));
            }
            if member.units.iter().any(|(earlier, _)| *earlier == column) {
                return Err(refuse("a second unit"));
            }
            member.units.push((column, given.unit.clone()));
        }
        Ok(member)
    }

    pub fn find(&self, name: &str) -> Result<usize, DataError> {
        names::find(self.source.as_ref(), &self.file.name, name)
    }
}

impl Files {
    pub fn length_hint(&self) -> u64 {
        self.members.iter().map(|member| member.source.length_hint()).sum()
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
        let outcome = (0..total).step_by(WAVE).try_for_each(|first| {
            self.control.report(Some(Progress { done: first as u64, total: total as u64 }));
            let results: Vec<_> = (first..total.min(first + WAVE)).into_par_iter().map(&work).collect();
            results.into_iter().try_for_each(|result| gather(result?))
        });
        self.control.report(None);
        outcome
    }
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
