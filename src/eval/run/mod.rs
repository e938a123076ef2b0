//! The interpreter: from a syntax tree to values and events.

mod access;
mod assertion;
mod call;
mod check;
mod copy;
mod expression;
mod import;
mod loops;
mod resolve;
mod setting;
mod slice;
mod statement;
mod steps;
mod unit_slips;

pub(super) use import::Imports;
pub use setting::Setting;
pub use steps::Executed;
pub(super) use unit_slips::TorqueCheck;

use super::{Event, Result, Runtime, Source, Value};
use crate::syntax::{self, Span};

/// Receives each event as soon as its statement has ended.
pub type Listener<'a> = dyn FnMut(Event) -> Result<()> + 'a;

/// The value of a bare expression.
#[derive(Clone)]
pub struct Answer {
    pub value: Value,
    pub span: Span,
}

impl Runtime {
    /// Runs a text to its end or its first error, and gives the value of its last statement if that is an
    /// expression.
    pub fn run(&self, source: Source, listener: &mut Listener) -> Result<Option<Answer>> {
        self.control.restart();
        let id = self.add_source(source);
        let script = syntax::parse(&self.source(id).text, id)?;
        let _entered = self.imports.enter(&self.source(id));
        self.as_one_run(|| {
            script.statements.iter().try_fold(None, |_, statement| {
                let outcome = self.execute(statement, 0);
                self.take_events().into_iter().try_for_each(&mut *listener)?;
                outcome
            })
        })
    }
}
