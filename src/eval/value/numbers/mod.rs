//! A list of quantities: one flat array with one unit, or a column that is still in its file.

mod formula;
mod lazy;
mod measured;

pub use formula::Shift;

use crate::control::RunControl;
use crate::data::NumberColumn;
use crate::eval::{Diagnostic, Result, Value};
use crate::fatigue::load::record::Provenance;
use crate::fatigue::load::{Samples, Signal};
use crate::syntax::Span;
use crate::units::Unit;
use formula::Formula;
use lazy::Lazy;
use measured::{NamedColumn, Streamed};
use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

/// Arithmetic on shorter columns than this is done at once, so that its errors come at once.
const SHORT: u64 = 20_000;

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

enum Store {
    Loaded(Held),
    InFile { lazy: Arc<Lazy>, loaded: OnceCell<Held> },
    Streamed { signal: Arc<Streamed>, loaded: OnceCell<Held> },
}

#[derive(Clone)]
pub struct Numbers {
    pub unit: Unit,
    store: Rc<Store>,
    provenance: Provenance,
}

impl Numbers {
    pub fn new(values: impl Into<Arc<[f64]>>, unit: Unit) -> Self {
        Self { unit, store: Rc::new(Store::Loaded(Held::new(values.into()))), provenance: Provenance::default() }
    }

    pub fn collect(values: impl Iterator<Item = f64>, unit: Unit) -> Self {
        Self::new(values.collect::<Arc<[f64]>>(), unit)
    }

    pub(super) fn in_file(column: NumberColumn, named_at: Span) -> Self {
        let unit = column.unit().clone();
        let provenance = Provenance::of_column(Arc::new(NamedColumn { column: column.clone(), named_at }));
        Self::lazy(Formula::column(column, named_at), unit).with_provenance(provenance)
    }

    fn lazy(formula: Formula, unit: Unit) -> Self {
        let store = Store::InFile { lazy: Arc::new(Lazy::new(formula)), loaded: OnceCell::new() };
        Self { unit, store: Rc::new(store), provenance: Provenance::default() }
    }

    fn in_its_file(&self) -> Option<&Lazy> {
        if let Store::InFile { lazy, .. } = &*self.store { Some(lazy) } else { None }
    }

    pub(super) fn loaded(&self) -> Option<&Arc<[f64]>> {
        match &*self.store {
            Store::Loaded(held) => Some(&held.0),
            Store::InFile { loaded, .. } | Store::Streamed { loaded, .. } => loaded.get().map(|held| &held.0),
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
        if let Some(values) = self.loaded() {
            return Ok(values);
        }
        let (values, loaded) = match &*self.store {
            Store::Loaded(held) => return Ok(&held.0),
            Store::InFile { lazy, loaded } => (lazy.load()?, loaded),
            Store::Streamed { signal, loaded } => (signal.load()?, loaded),
        };
        Ok(&loaded.get_or_init(|| Held::new(values)).0)
    }

    /// The column, if it is too long to be loaded without need.
    fn long_in_file(&self) -> Option<&Lazy> {
        let lazy = self.in_its_file()?;
        (self.loaded().is_none() && !lazy.is_at_hand() && lazy.length_hint() >= LONG).then_some(lazy)
    }

    /// The number of items. A long column is not loaded for it.
    pub fn count(&self) -> Result<usize> {
        self.long_in_file().map_or_else(|| Ok(self.values()?.len()), Lazy::count)
    }

    /// The items in a range that lies within the list. Those of a long column stay in their file.
    pub(super) fn slice(&self, items: Range<usize>) -> Result<Self> {
        let provenance = self.provenance.selected(std::iter::once(items.start as u64..items.end as u64));
        let slice = match self.long_in_file() {
            _ if items.is_empty() => Self::new([], self.unit.clone()),
            Some(lazy) => Self::lazy(lazy.formula.slice(&items)?, self.unit.clone()),
            None => Self::new(&self.values()?[items], self.unit.clone()),
        };
        Ok(slice.with_provenance(provenance))
    }

    /// The shifted column, still unread; `None` if it is in memory or has to be.
    pub fn shifted_lazily(&self, shifts: &[Shift], unit: Unit) -> Option<Self> {
        if let Store::Streamed { signal, .. } = &*self.store {
            return signal.shifted(shifts, unit);
        }
        let needed = shifts.iter().filter(|shift| !shift.does_nothing());
        let formula = needed.copied().fold(self.in_its_file()?.formula.clone(), Formula::shifted);
        (!formula.is_too_large() && !shifts.iter().any(|shift| shift.is_risky())).then(|| Self::lazy(formula, unit))
    }

    /// Applies `f` item by item without reading anything, if each operand is one number or a long column of one and
    /// the same table. `fault` words the error for operands whose result is NaN.
    pub fn combined_lazily(
        operands: [&Value; 2],
        unit: Unit,
        f: impl Fn(f64, f64) -> f64 + Send + Sync + 'static,
        fault: impl Fn(f64, f64) -> Diagnostic + Send + Sync + 'static,
    ) -> Option<Self> {
        let mut columns = Vec::new();
        for operand in operands {
            if let Value::Numbers(numbers) = operand {
                columns.push(numbers.in_its_file()?);
            }
        }
        let first = columns.first()?;
        let is_at_hand = columns.iter().all(|lazy| lazy.is_at_hand());
        if is_at_hand || first.length_hint() < SHORT || !columns.iter().all(|lazy| lazy.shares_rows_with(first)) {
            return None;
        }
        let [left, right] = operands.map(|operand| match operand {
            Value::Number(number) => Some(Formula::constant(number.value)),
            Value::Numbers(numbers) => Some(numbers.in_its_file()?.formula.clone()),
            _ => None,
        });
        let formula = Formula::operation(left?, right?, f, fault);
        (!formula.is_too_large()).then(|| Self::lazy(formula, unit))
    }

    pub fn signal(&self) -> Arc<dyn Signal> {
        match &*self.store {
            Store::Loaded(held) => Arc::new(Samples(held.0.clone())),
            Store::InFile { lazy, .. } => lazy.clone(),
            Store::Streamed { signal, .. } => signal.clone(),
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
