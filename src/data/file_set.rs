//! The files behind one table, and the parts in which they are read.

use super::error::{DataError, DataErrorKind, shown};
use super::file_table::Source;
use super::input::{DataFile, Input};
use super::options::{ReadOptions, Settings};
use super::{format, names, pattern};
use crate::control::{Progress, RunControl};
use crate::units::Quantity;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::Path;

/// Parts read side by side before their results are looked at, in order.
const WAVE: usize = 16;
/// Fewer rows than this do not repay starting threads.
const PARALLEL_ROWS: u64 = 50_000;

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
    /// The `units` option, by column.
    pub units: BTreeMap<usize, Quantity>,
}

#[derive(Clone, Copy)]
pub(super) struct Part {
    pub member: usize,
    /// Within that file.
    pub index: usize,
}

impl Member {
    fn open(
        file: DataFile,
        options: &ReadOptions,
        settings: &Settings,
        control: &RunControl,
    ) -> Result<Self, DataError> {
        let source = format::open(Input::new(file.clone(), control)?, settings)?;
        let mut member = Self { file, source, needed: Vec::new(), units: BTreeMap::new() };
        member.needed = options.drop_missing.iter().map(|name| member.find(name)).collect::<Result<_, _>>()?;
        for given in &options.units {
            let column = member.find(&given.column)?;
            let refuse =
                |what| DataErrorKind::BadOption.error(format!("`units` gives {} {what}", shown(&given.column)));
            if !given.unit.value.is_normal() {
                return Err(refuse("a unit that is zero or infinite"));
            }
            if member.units.insert(column, given.unit.clone()).is_some() {
                return Err(refuse("a second unit"));
            }
        }
        Ok(member)
    }

    pub fn find(&self, name: &str) -> Result<usize, DataError> {
        names::find(self.source.as_ref(), &self.file.name, name)
    }
}

impl Files {
    pub fn open(folder: &Path, path: &str, options: &ReadOptions, control: &RunControl) -> Result<Self, DataError> {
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
        Ok(Self { members, parts, control: control.clone() })
    }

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
