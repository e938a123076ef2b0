//! Where a history was measured, and the checks that a record must pass before it is believed.
//!
//! A sum, a filter or a scale hides a fault of the sensor. So a history remembers the raw columns that it came from,
//! and those are what is checked.

mod findings;
mod rows;
mod screen;
mod sensor;
mod spikes;
mod steps;
#[cfg(test)]
mod tests;
mod time;

pub use findings::RecordFindings;
pub use screen::Screen;
pub use spikes::{Spike, find_spikes};
pub use time::RecordedTime;

use super::Signal;
use crate::fatigue::Foreign;
use crate::fatigue::working::Step;
use crate::units::Unit;
use findings::Known;
use rows::Rows;
use std::ops::Range;
use std::sync::Arc;

/// One column as it stands in its files. An index counts the samples of all the files together, from 0.
pub trait RawColumn: Send + Sync {
    fn id(&self) -> ColumnId;
    /// As a message names it, such as "column `strain`".
    fn name(&self) -> String;
    fn unit(&self) -> Unit;
    /// A simulation has none. If it dwells at a limit, as a controlled torque does, that is the true load.
    fn has_sensor(&self) -> bool;
    fn samples(&self) -> Arc<dyn Signal>;
    /// Those of some rows, which are not none and lie within the column.
    fn samples_in(&self, rows: Range<u64>) -> Result<Arc<dyn Signal>, Foreign>;
    /// The same for every mention of the column, so that it is checked once.
    fn checks(&self) -> Arc<Checks>;
    fn clock(&self) -> Option<Clock>;
    /// The index of the first sample of each file but the first.
    fn file_starts(&self) -> Result<Vec<u64>, Foreign>;
    fn dropped(&self) -> Result<Option<Dropped>, Foreign>;
    /// The file, the row and the time of a sample.
    fn place(&self, index: u64) -> Result<String, Foreign>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ColumnId {
    pub table: usize,
    pub column: usize,
}

/// The time column beside a record.
pub struct Clock {
    pub times: Arc<dyn Signal>,
    /// The seconds that a 1 in the column stands for, if the file says.
    pub seconds: Option<f64>,
}

/// The rows that were left out for a missing cell.
#[derive(Clone)]
pub struct Dropped {
    pub rows: u64,
    pub share: f64,
    /// Where the longest run of them starts, if the format can tell.
    pub place: Option<String>,
}

/// What is known so far about one column.
pub struct Checks {
    pub screen: Screen,
    known: Known,
}

impl Checks {
    pub fn new(parts: usize, length_hint: u64) -> Self {
        Self { screen: Screen::new(parts, length_hint), known: Known::default() }
    }
}

/// The rows of a raw column that have gone into a history.
#[derive(Clone)]
struct Recording {
    column: Arc<dyn RawColumn>,
    /// `None` for all the rows.
    selection: Option<Arc<Selection>>,
    /// Whether each item of the history comes from one of these rows, in order.
    is_aligned: bool,
    is_despiked: bool,
}

struct Selection {
    rows: Rows,
    known: Known,
}

impl Recording {
    fn rows(&self) -> Option<&Rows> {
        self.selection.as_ref().map(|selection| &selection.rows)
    }

    fn has_rows_of(&self, other: &Self) -> bool {
        self.column.id().table == other.column.id().table && self.rows() == other.rows()
    }

    fn place(&self, index: u64) -> Result<String, Foreign> {
        self.column.place(self.rows().map_or(index, |rows| rows.row_of(index)))
    }
}

#[derive(Clone, Default)]
struct Sources {
    recordings: Vec<Recording>,
    cleaning: Vec<Arc<Step>>,
    /// How many items there are for each step between the original samples, if there is more than one.
    upsampling: Option<u64>,
}

/// The raw columns that a list was made from, and how it was cleaned. It is cheap to clone.
#[derive(Clone, Default)]
pub struct Provenance(Option<Arc<Sources>>);

impl Provenance {
    pub fn of_column(column: Arc<dyn RawColumn>) -> Self {
        let recording = Recording { column, selection: None, is_aligned: true, is_despiked: false };
        Self(Some(Arc::new(Sources { recordings: vec![recording], ..Sources::default() })))
    }

    fn recordings(&self) -> &[Recording] {
        self.0.as_ref().map_or(&[], |sources| &sources.recordings)
    }

    fn changed(&self, change: impl FnOnce(&mut Sources)) -> Self {
        let mut sources = self.0.as_deref().cloned().unwrap_or_default();
        change(&mut sources);
        Self(Some(Arc::new(sources)))
    }

    /// For a list that is made item by item from two others.
    pub fn combined(&self, other: &Self) -> Self {
        let (Some(_), Some(more)) = (&self.0, &other.0) else { return Self(self.0.clone().or(other.0.clone())) };
        self.changed(|sources| {
            for new in &more.recordings {
                let is_same = |old: &&mut Recording| old.column.id() == new.column.id() && old.rows() == new.rows();
                match sources.recordings.iter_mut().find(is_same) {
                    Some(old) => {
                        old.is_aligned &= new.is_aligned;
                        old.is_despiked &= new.is_despiked;
                    }
                    None => sources.recordings.push(new.clone()),
                }
            }
            for step in &more.cleaning {
                if !sources.cleaning.iter().any(|old| Arc::ptr_eq(old, step)) {
                    sources.cleaning.push(step.clone());
                }
            }
            sources.upsampling = sources.upsampling.or(more.upsampling);
        })
    }

    /// For a list whose items no longer match the rows one to one. Any piece of it is then checked as the whole.
    pub fn rearranged(&self) -> Self {
        if !self.recordings().iter().any(|recording| recording.is_aligned) {
            return self.clone();
        }
        self.changed(|sources| sources.recordings.iter_mut().for_each(|recording| recording.is_aligned = false))
    }

    /// For the items in these ranges, such as the one range of a slice. Faults in the other rows no longer count.
    pub fn selected(&self, items: impl IntoIterator<Item = Range<u64>>) -> Self {
        if !self.recordings().iter().any(|recording| recording.is_aligned) {
            return self.clone();
        }
        let Some(items) = Rows::in_order(items) else { return self.rearranged() };
        self.changed(|sources| {
            for recording in sources.recordings.iter_mut().filter(|recording| recording.is_aligned) {
                let rows = recording.rows().map_or_else(|| items.clone(), |rows| rows.select(&items));
                recording.selection = Some(Arc::new(Selection { rows, known: Known::default() }));
            }
        })
    }

    pub fn cleaned(&self, step: Step) -> Self {
        self.changed(|sources| sources.cleaning.push(Arc::new(step)))
    }

    pub fn despiked(&self) -> Self {
        self.changed(|sources| sources.recordings.iter_mut().for_each(|recording| recording.is_despiked = true))
    }

    pub fn upsampled(&self, times: u64) -> Self {
        self.rearranged().changed(|sources| sources.upsampling = Some(self.upsampling().saturating_mul(times)))
    }

    pub fn upsampling(&self) -> u64 {
        self.0.as_ref().and_then(|sources| sources.upsampling).unwrap_or(1)
    }

    pub fn cleaning_steps(&self) -> impl Iterator<Item = Step> {
        self.0.iter().flat_map(|sources| &sources.cleaning).map(|step| Step::clone(step))
    }

    /// The name of the raw column, if there is only one.
    pub fn column_name(&self) -> Option<String> {
        if let [only] = self.recordings() { Some(only.column.name()) } else { None }
    }

    /// Names the row and the time that an item came from, or else its index.
    pub fn place(&self, item: u64) -> Result<String, Foreign> {
        match self.recordings().iter().find(|recording| recording.is_aligned) {
            Some(recording) => recording.place(item),
            None => Ok(format!("item {item}")),
        }
    }

    /// The largest share of any column's rows that was left out for a missing cell.
    pub fn dropped_share(&self) -> Result<f64, Foreign> {
        self.recordings().iter().try_fold(0.0, |most: f64, recording| {
            Ok(most.max(recording.column.dropped()?.map_or(0.0, |dropped| dropped.share)))
        })
    }
}
