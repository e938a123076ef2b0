//! A list of quantities: one flat array with one unit, or a column that is still in its file.

use crate::control::RunControl;
use crate::data::NumberColumn;
use crate::eval::{At, Diagnostic, Result, limits};
use crate::fatigue::Foreign;
use crate::fatigue::load::{Samples, Signal};
use crate::syntax::Span;
use crate::units::Unit;
use std::cell::{Cell, OnceCell};
use std::rc::Rc;
use std::sync::Arc;

/// After this many shifts a column is loaded, so that a chain of them cannot grow without end.
const MOST_SHIFTS: usize = 32;

/// A column of this many numbers is not held unless it has to be.
const LONG: u64 = 1_000_000;

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
}

/// How many numbers all lists hold now.
pub fn numbers_held() -> usize {
    HELD.get()
}

struct Held(Arc<[f64]>);

impl Held {
    fn new(values: Arc<[f64]>) -> Self {
        HELD.set(HELD.get() + values.len());
        Self(values)
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        HELD.set(HELD.get().saturating_sub(self.0.len()));
    }
}

/// Arithmetic with one finite number, which a column can put off until it is read.
#[derive(Clone, Copy, Debug)]
pub enum Shift {
    Times(f64),
    Over(f64),
    Plus(f64),
}

impl Shift {
    fn apply(self, values: &mut [f64]) {
        match self {
            Self::Times(factor) => values.iter_mut().for_each(|value| *value *= factor),
            Self::Over(divisor) => values.iter_mut().for_each(|value| *value /= divisor),
            Self::Plus(offset) => values.iter_mut().for_each(|value| *value += offset),
        }
    }

    fn does_nothing(self) -> bool {
        matches!(self, Self::Times(1.0) | Self::Over(1.0) | Self::Plus(0.0))
    }

    /// Whether it could turn an infinite cell into NaN.
    fn is_risky(self) -> bool {
        match self {
            Self::Times(value) | Self::Over(value) => value == 0.0 || !value.is_finite(),
            Self::Plus(value) => !value.is_finite(),
        }
    }
}

#[derive(Clone)]
struct Column {
    column: NumberColumn,
    shifts: Vec<Shift>,
    /// Where the script names the column, which is where its faults are shown.
    named_at: Span,
}

impl Signal for Column {
    fn parts(&self) -> usize {
        self.column.parts()
    }

    fn length_hint(&self) -> u64 {
        self.column.length_hint()
    }

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign> {
        let mut shifted = Vec::new();
        let streamed = self.column.stream(part, &mut |block| {
            if self.shifts.is_empty() {
                return sink(block);
            }
            for chunk in block.chunks(2048) {
                chunk.clone_into(&mut shifted);
                self.shifts.iter().for_each(|shift| shift.apply(&mut shifted));
                sink(&shifted);
            }
        });
        streamed.at(self.named_at).map_err(|diagnostic| Arc::new(diagnostic) as Foreign)
    }
}

enum Store {
    Loaded(Held),
    InFile { column: Column, loaded: OnceCell<Held> },
}

#[derive(Clone)]
pub struct Numbers {
    pub unit: Unit,
    store: Rc<Store>,
}

impl Numbers {
    pub fn new(values: impl Into<Arc<[f64]>>, unit: Unit) -> Self {
        Self { unit, store: Rc::new(Store::Loaded(Held::new(values.into()))) }
    }

    pub fn collect(values: impl Iterator<Item = f64>, unit: Unit) -> Self {
        Self::new(values.collect::<Arc<[f64]>>(), unit)
    }

    pub(super) fn in_file(column: NumberColumn, named_at: Span) -> Self {
        let unit = column.unit().clone();
        Self::lazy(Column { column, shifts: Vec::new(), named_at }, unit)
    }

    fn lazy(column: Column, unit: Unit) -> Self {
        Self { unit, store: Rc::new(Store::InFile { column, loaded: OnceCell::new() }) }
    }

    pub(super) fn loaded(&self) -> Option<&Arc<[f64]>> {
        match &*self.store {
            Store::Loaded(held) => Some(&held.0),
            Store::InFile { loaded, .. } => loaded.get().map(|held| &held.0),
        }
    }

    pub(super) fn held(&self) -> usize {
        self.loaded().map_or(0, |values| values.len())
    }

    pub(super) fn is_known_empty(&self) -> bool {
        self.loaded().is_some_and(|values| values.is_empty())
    }

    /// All the numbers, read from the file if need be.
    pub fn values(&self) -> Result<&Arc<[f64]>> {
        let (column, loaded) = match &*self.store {
            Store::Loaded(held) => return Ok(&held.0),
            Store::InFile { column, loaded } => (column, loaded),
        };
        if let Some(held) = loaded.get() {
            return Ok(&held.0);
        }
        let mut values = column.column.load(limits::LIST_LENGTH).at(column.named_at)?;
        column.shifts.iter().for_each(|shift| shift.apply(Arc::make_mut(&mut values)));
        Ok(&loaded.get_or_init(|| Held::new(values)).0)
    }

    /// The shifted column, still unread; `None` if it is in memory or has to be.
    pub fn shifted_lazily(&self, shifts: &[Shift], unit: Unit) -> Option<Self> {
        let Store::InFile { column, .. } = &*self.store else { return None };
        let mut column = column.clone();
        column.shifts.extend(shifts.iter().filter(|shift| !shift.does_nothing()));
        (column.shifts.len() <= MOST_SHIFTS && !shifts.iter().any(|shift| shift.is_risky()))
            .then(|| Self::lazy(column, unit))
    }

    pub fn signal(&self) -> Arc<dyn Signal> {
        match &*self.store {
            Store::Loaded(held) => Arc::new(Samples(held.0.clone())),
            Store::InFile { column, .. } => Arc::new(column.clone()),
        }
    }

    /// The first or the last number of a long column, from that end of its file alone; `None` for any other list.
    pub fn end(&self, is_last: bool, control: &RunControl) -> Result<Option<f64>> {
        let signal = self.signal();
        if self.loaded().is_some() || signal.length_hint() < LONG {
            return Ok(None);
        }
        let mut found = None;
        for step in 0..signal.parts() {
            control.charge(LONG / 10)?;
            let part = if is_last { signal.parts() - 1 - step } else { step };
            let mut take = |block: &[f64]| {
                found = if is_last { block.last().copied().or(found) } else { found.or(block.first().copied()) }
            };
            signal.stream(part, &mut take).map_err(crate::fatigue::Error::Foreign)?;
            if found.is_some() {
                break;
            }
        }
        Ok(found)
    }

    /// Goes through the numbers in blocks, without holding a long column.
    pub fn each_block(&self, control: &RunControl, mut each: impl FnMut(&[f64])) -> Result<()> {
        let signal = self.signal();
        control.charge((signal.length_hint() / if self.loaded().is_some() { 16 } else { 3 }).min(2 * LONG))?;
        if self.loaded().is_some() || signal.length_hint() < LONG {
            each(self.values()?);
            return Ok(());
        }
        (0..signal.parts()).try_for_each(|part| {
            control.check()?;
            signal.stream(part, &mut each).map_err(|error| Diagnostic::from(crate::fatigue::Error::Foreign(error)))
        })
    }
}
