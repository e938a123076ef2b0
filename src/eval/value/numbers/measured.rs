//! A list as a measured history: the raw columns behind it, which are watched as they stream, and its cleaned forms.

use super::{Held, LONG, Numbers, Shift, Store};
use crate::control::RunControl;
use crate::data::{DataError, DroppedRows, NumberColumn, TimeColumn};
use crate::eval::{At, Diagnostic, Result, Value, limits};
use crate::fatigue::Foreign;
use crate::fatigue::load::record::{Checks, Clock, ColumnId, Dropped, Provenance, RawColumn};
use crate::fatigue::load::{Samples, Signal};
use crate::fatigue::signal::Channel;
use crate::syntax::Span;
use crate::units::Unit;
use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

/// A longer chain is loaded, so that a loop cannot grow one without end.
const MOST_SHIFTS: usize = 100;
const CHUNK: usize = 2048;

fn checks(column: &NumberColumn) -> Arc<Checks> {
    column.attachment(|| Checks::new(column.parts(), column.length_hint()))
}

/// Streams one part, and lets the checks of the record see it on the way.
pub(super) fn stream_watched(
    column: &NumberColumn,
    part: usize,
    sink: &mut dyn FnMut(&[f64]),
) -> std::result::Result<(), DataError> {
    let checks = checks(column);
    let mut watcher = checks.screen.watcher(part);
    column.stream(part, &mut |block| {
        watcher.see(block);
        sink(block);
    })?;
    watcher.finish();
    Ok(())
}

/// The same for several columns of one table.
pub(super) fn stream_all_watched(
    columns: &[NumberColumn],
    part: usize,
    sink: &mut dyn FnMut(&mut [Vec<f64>]),
) -> std::result::Result<(), DataError> {
    let checks: Vec<_> = columns.iter().map(checks).collect();
    let mut watchers: Vec<_> = checks.iter().map(|checks| checks.screen.watcher(part)).collect();
    NumberColumn::stream_together(columns, part, &mut |blocks| {
        watchers.iter_mut().zip(&*blocks).for_each(|(watcher, block)| watcher.see(block));
        sink(blocks);
    })?;
    watchers.into_iter().for_each(|watcher| watcher.finish());
    Ok(())
}

/// A column, with the place where the script names it.
#[derive(Clone)]
pub(super) struct NamedColumn {
    pub column: NumberColumn,
    pub named_at: Span,
}

fn foreign(error: DataError, span: Span) -> Foreign {
    Arc::new(Diagnostic::from(error).or_at(span))
}

impl Signal for NamedColumn {
    fn parts(&self) -> usize {
        self.column.parts()
    }

    fn length_hint(&self) -> u64 {
        self.column.length_hint()
    }

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign> {
        self.column.stream(part, sink).map_err(|error| foreign(error, self.named_at))
    }
}

struct Times(TimeColumn, Span);

impl Signal for Times {
    fn parts(&self) -> usize {
        self.0.column().parts()
    }

    fn length_hint(&self) -> u64 {
        self.0.column().length_hint()
    }

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign> {
        self.0.stream(part, sink).map_err(|error| foreign(error, self.1))
    }
}

impl RawColumn for NamedColumn {
    fn id(&self) -> ColumnId {
        ColumnId { table: self.column.table_address(), column: self.column.address() }
    }

    fn name(&self) -> String {
        format!("column {}", self.column.shown_name())
    }

    fn unit(&self) -> Unit {
        self.column.unit().clone()
    }

    fn has_sensor(&self) -> bool {
        !self.column.is_simulated()
    }

    fn samples(&self) -> Arc<dyn Signal> {
        match self.column.is_loaded().then(|| self.column.load(usize::MAX)) {
            Some(Ok(values)) => Arc::new(Samples(values)),
            _ => Arc::new(self.clone()),
        }
    }

    fn samples_in(&self, rows: Range<u64>) -> std::result::Result<Arc<dyn Signal>, Foreign> {
        let rows = rows.start as usize..rows.end as usize;
        if self.column.is_loaded() {
            let values = self.column.load(usize::MAX).map_err(|error| foreign(error, self.named_at))?;
            return Ok(Arc::new(Samples(values.get(rows).unwrap_or_default().into())));
        }
        let column = self.column.slice(rows).map_err(|error| foreign(error, self.named_at))?;
        Ok(Arc::new(Self { column, named_at: self.named_at }))
    }

    fn checks(&self) -> Arc<Checks> {
        checks(&self.column)
    }

    fn clock(&self) -> Option<Clock> {
        let times = self.column.time_column()?;
        Some(Clock { seconds: times.seconds(), times: Arc::new(Times(times, self.named_at)) })
    }

    fn file_starts(&self) -> std::result::Result<Vec<u64>, Foreign> {
        self.column.file_starts().map_err(|error| foreign(error, self.named_at))
    }

    fn dropped(&self) -> std::result::Result<Option<Dropped>, Foreign> {
        let found = self.column.dropped_rows().map_err(|error| foreign(error, self.named_at))?;
        Ok(found.map(|DroppedRows { kept, dropped, place }| Dropped {
            rows: dropped,
            share: dropped as f64 / (kept + dropped) as f64,
            place,
        }))
    }

    fn place(&self, index: u64) -> std::result::Result<String, Foreign> {
        self.column.place_of(index).map_err(|error| foreign(error, self.named_at))
    }
}

/// A long cleaned history, which is worked out again each time that it is read. It may be scaled and offset.
#[derive(Clone)]
pub(super) struct Streamed {
    signal: Arc<dyn Signal>,
    shifts: Vec<Shift>,
    control: RunControl,
    made_at: Span,
}

impl Streamed {
    pub fn load(&self) -> Result<Arc<[f64]>> {
        if self.length_hint() > limits::LIST_LENGTH as u64 {
            return Err(limits::too_long(self.made_at).help(
                "a cleaned record of any length can be a `history`, also when scaled or offset by single values",
            ));
        }
        let mut values = Vec::with_capacity(self.length_hint() as usize);
        let signal: &dyn Signal = self;
        signal.each_block(&self.control, |block| values.extend_from_slice(block)).at(self.made_at)?;
        Ok(values.into())
    }

    /// `None` if it has to be loaded for that.
    pub fn shifted(&self, shifts: &[Shift], unit: Unit) -> Option<Numbers> {
        let mut shifted = self.clone();
        shifted.shifts.extend(shifts.iter().filter(|shift| !shift.does_nothing()));
        let is_safe = shifted.shifts.len() <= MOST_SHIFTS && !shifts.iter().any(|shift| shift.is_risky());
        is_safe.then(|| shifted.into_numbers(unit))
    }

    fn into_numbers(self, unit: Unit) -> Numbers {
        let store = Store::Streamed { signal: Arc::new(self), loaded: OnceCell::<Held>::new() };
        Numbers { unit, store: Rc::new(store), provenance: Provenance::default() }
    }
}

impl Signal for Streamed {
    fn parts(&self) -> usize {
        self.signal.parts()
    }

    fn length_hint(&self) -> u64 {
        self.signal.length_hint()
    }

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign> {
        if self.shifts.is_empty() {
            return self.signal.stream(part, sink);
        }
        let mut shifted = Vec::new();
        self.signal.stream(part, &mut |block| {
            for chunk in block.chunks(CHUNK) {
                chunk.clone_into(&mut shifted);
                self.shifts.iter().for_each(|shift| shift.apply(&mut shifted));
                sink(&shifted);
            }
        })
    }
}

impl Numbers {
    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    pub fn with_provenance(self, provenance: Provenance) -> Self {
        Self { provenance, ..self }
    }

    /// For cleaning, which takes several passes. A short column is loaded, so that it is parsed only once.
    pub fn channel(&self) -> Result<Channel> {
        let mut signal = self.signal();
        if self.loaded().is_some() || signal.length_hint() < LONG {
            signal = Arc::new(Samples(self.values()?.clone()));
        }
        Ok(Channel { signal, unit: self.unit.clone(), provenance: self.provenance.clone() })
    }

    pub fn from_channel(channel: Channel, control: &RunControl, made_at: Span) -> Result<Self> {
        let Channel { signal, unit, provenance } = channel;
        let streamed = Streamed { signal, shifts: Vec::new(), control: control.clone(), made_at };
        let numbers =
            if streamed.length_hint() < LONG { Self::new(streamed.load()?, unit) } else { streamed.into_numbers(unit) };
        Ok(numbers.with_provenance(provenance))
    }
}

impl Value {
    /// Marks a list that was worked out item by item from `operands` as coming from their records.
    pub fn derived_from(mut self, operands: &[&Self]) -> Self {
        if let Self::Numbers(result) = &mut self {
            for operand in operands {
                if let Self::Numbers(numbers) = operand {
                    result.provenance = result.provenance.combined(&numbers.provenance);
                }
            }
        }
        self
    }
}
