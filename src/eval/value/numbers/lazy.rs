//! A list that is still in its file: a formula over some columns of one table.

use super::formula::{Formula, Inputs, NotANumber, has_nan};
use super::measured::{stream_all_watched, stream_watched};
use crate::data::{DataErrorKind, NumberColumn};
use crate::eval::{At, Code, Diagnostic, Result, limits};
use crate::fatigue::Foreign;
use crate::fatigue::load::Signal;
use crate::syntax::Span;
use std::sync::{Arc, OnceLock};

/// The number of values that go through a formula at once, so that its steps stay in the cache.
const CHUNK: usize = 2048;
/// Up to this many values in all, the columns of a formula are loaded with it, and kept for the next formula.
const KEPT_VALUES: u64 = 2_000_000;

pub(super) struct Lazy {
    pub formula: Formula,
    /// There is at least one column, and all have the same rows.
    columns: Vec<NumberColumn>,
    /// Where the script first names each column.
    places: Vec<Span>,
    fault: OnceLock<Diagnostic>,
}

/// Works a formula out on blocks of any length.
struct Evaluator<'a> {
    lazy: &'a Lazy,
    result: Vec<f64>,
    spare: Vec<Vec<f64>>,
}

impl Evaluator<'_> {
    fn run(&mut self, blocks: &[&[f64]], sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), NotANumber> {
        let length = blocks[0].len();
        let mut chunks = Vec::with_capacity(blocks.len());
        for start in (0..length).step_by(CHUNK) {
            chunks.clear();
            chunks.extend(blocks.iter().map(|block| &block[start..length.min(start + CHUNK)]));
            let inputs = Inputs { columns: &self.lazy.columns, blocks: &chunks };
            self.lazy.formula.evaluate(inputs, &mut self.result, &mut self.spare)?;
            sink(&self.result);
        }
        Ok(())
    }
}

impl Lazy {
    pub fn new(formula: Formula) -> Self {
        let (columns, places) = formula.columns();
        Self { formula, columns, places, fault: OnceLock::new() }
    }

    pub fn shares_rows_with(&self, other: &Self) -> bool {
        self.columns[0].shares_rows_with(&other.columns[0])
    }

    pub fn count(&self) -> Result<usize> {
        self.columns[0].rows().map(|rows| rows.len()).at(self.places[0])
    }

    /// Whether the columns are in memory, so that the file need not be parsed again.
    pub fn is_at_hand(&self) -> bool {
        self.columns.iter().all(NumberColumn::is_loaded)
    }

    fn evaluator(&self) -> Evaluator<'_> {
        Evaluator { lazy: self, result: Vec::new(), spare: Vec::new() }
    }

    /// The error is the same whichever part met a fault first.
    fn fault(&self) -> Diagnostic {
        let changed = || Diagnostic::at(Code::NoNumber, self.places[0], "the file changed while it was read");
        self.fault.get_or_init(|| self.formula.first_fault().err().unwrap_or_else(changed)).clone()
    }

    fn stream_part(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> Result<()> {
        if let Some(column) = self.formula.as_column() {
            return stream_watched(column, part, sink).at(self.places[0]);
        }
        let mut evaluator = self.evaluator();
        let mut is_sound = true;
        let streamed = match &self.columns[..] {
            [only] => {
                stream_watched(only, part, &mut |block| is_sound = is_sound && evaluator.run(&[block], sink).is_ok())
            }
            several => stream_all_watched(several, part, &mut |blocks| {
                let blocks: Vec<&[f64]> = blocks.iter().map(Vec::as_slice).collect();
                is_sound = is_sound && !blocks.iter().copied().any(has_nan) && evaluator.run(&blocks, sink).is_ok();
            }),
        };
        match streamed {
            Err(error) if self.columns.len() == 1 || matches!(error.kind, DataErrorKind::Cancelled(_)) => {
                Err(error).at(self.places[0])
            }
            Ok(()) if is_sound => Ok(()),
            _ => Err(self.fault()),
        }
    }

    pub fn load(&self) -> Result<Arc<[f64]>> {
        let is_small = self.columns.len() as u64 * self.length_hint() <= KEPT_VALUES;
        if self.columns.len() > 1 && !is_small && !self.is_at_hand() {
            let stream = |part, sink: &mut dyn FnMut(&[f64])| self.stream_part(part, sink);
            return self.columns[0].gather(limits::LIST_LENGTH, stream).at(self.places[0])?;
        }
        let load = |(column, &place): (&NumberColumn, &Span)| column.load(limits::LIST_LENGTH).at(place);
        let mut whole: Vec<Arc<[f64]>> = self.columns.iter().zip(&self.places).map(load).collect::<Result<_>>()?;
        if self.formula.as_column().is_some() {
            return Ok(whole.remove(0));
        }
        let blocks: Vec<&[f64]> = whole.iter().map(|values| &**values).collect();
        let mut result: Arc<[f64]> = blocks[0].into();
        let mut rest = Arc::make_mut(&mut result);
        let mut store = |block: &[f64]| rest.split_off_mut(..block.len()).unwrap_or_default().copy_from_slice(block);
        self.evaluator().run(&blocks, &mut store).map_err(|NotANumber| self.fault())?;
        Ok(result)
    }
}

impl Signal for Lazy {
    fn parts(&self) -> usize {
        self.columns[0].parts()
    }

    fn length_hint(&self) -> u64 {
        self.columns[0].length_hint()
    }

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign> {
        self.stream_part(part, sink).map_err(|diagnostic| Arc::new(diagnostic) as Foreign)
    }
}
