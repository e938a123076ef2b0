//! `wohler check`: runs a script with its data unknown, and goes on after each error.

use crate::eval::value::Function;
use crate::eval::{Code, Diagnostic, Event, How, Result, Runtime, Source, Value};
use crate::syntax::{self, Name, SourceId, Statement, StatementKind};
use std::collections::HashSet;

/// Errors in names and units count even in code that may never run. A condition may guard against a bad value.
const ALWAYS_REPORTED: [Code; 7] = [
    Code::UnknownName,
    Code::UnknownField,
    Code::DefinedTwice,
    Code::UnknownArgument,
    Code::MissingArgument,
    Code::UnitMismatch,
    Code::UnitPower,
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum KnownNames {
    All,
    /// An import failed, so an unknown name may be one that it would have defined.
    Incomplete,
}

impl StatementKind {
    /// The name that it defines.
    pub fn name(&self) -> Option<&Name> {
        match self {
            Self::Let(binding) | Self::Param(binding) | Self::Assess(binding) => Some(&binding.name),
            Self::Function { name, .. } | Self::Declare { name, .. } => Some(name),
            _ => None,
        }
    }
}

impl Runtime {
    /// Returns every problem that can be found without data, in source order. The mode must be `Check`.
    /// The budget of steps is filled again up to `refills` times, so that checking goes on after a long statement.
    pub fn check(&self, source: Source, refills: u32) -> Vec<Diagnostic> {
        self.refills.set(refills);
        let _entered = self.imports.enter(&source);
        self.check_module(self.add_source(source), 0);
        let mut seen = HashSet::new();
        let mut found: Vec<Diagnostic> = self
            .take_events()
            .into_iter()
            .filter_map(|event| if let Event::Diagnostic(diagnostic) = event { Some(diagnostic) } else { None })
            .filter(|diagnostic| {
                seen.insert((
                    diagnostic.span,
                    diagnostic.code,
                    diagnostic.code.eq(&Code::UnusedWaiver).then(|| diagnostic.message.clone()),
                ))
            })
            .collect();
        found.sort_by_key(|diagnostic| diagnostic.span);
        found
    }

    pub(super) fn emit_error(&self, outcome: Result<()>) {
        if let Some(error) = outcome.err().filter(|error| error.code != Code::Unknowable) {
            self.emit(Event::Diagnostic(error));
        }
    }

    pub(super) fn check_module(&self, id: SourceId, module: usize) {
        let recovered = syntax::parse_recovering(&self.source(id).text, id);
        let has_no_syntax_error = recovered.errors.is_empty();
        recovered.errors.into_iter().for_each(|error| self.emit_error(Err(error.into())));
        let statements = &recovered.script.statements;
        let mut broken = recovered.broken_names.iter().peekable();
        let mut names = KnownNames::All;
        for statement in statements {
            while let Some(name) = broken.next_if(|name| name.span.start < statement.span.start) {
                self.define_unknown(name, module);
            }
            let has_run = self.check_statement(statement, module, names);
            if !has_run && matches!(statement.kind, StatementKind::Import { .. }) {
                names = KnownNames::Incomplete;
            }
        }
        broken.for_each(|name| self.define_unknown(name, module));
        if names == KnownNames::All {
            self.check_functions(id, module);
            let used = self.resolve(statements, module);
            // A library's `param` may be used by the file that imports it.
            if module != 0 || !has_no_syntax_error {
                return;
            }
            for statement in statements {
                if let StatementKind::Param(binding) = &statement.kind
                    && !used.contains(&binding.name.text)
                {
                    let message = format!("the param `{}` is unused, so setting it changes nothing", binding.name.text);
                    self.warn(Diagnostic::at(Code::Unused, binding.name.span, message).help("use it, or remove it"));
                }
            }
        }
    }

    /// Checks one statement, and returns whether it ran without an error.
    fn check_statement(&self, statement: &Statement, module: usize, names: KnownNames) -> bool {
        let was_cancelled = self.control.charge(0).is_err();
        let outcome = self.execute(statement, module).map(drop);
        let Err(error) = outcome else { return true };
        if error.code == Code::Steps && self.refills.get() > 0 {
            self.refills.update(|left| left - 1);
            self.control.refill();
        }
        if !(was_cancelled && error.is_cancellation()) && (names == KnownNames::All || error.code != Code::UnknownName)
        {
            self.emit_error(Err(error));
        }
        statement.kind.name().into_iter().for_each(|name| self.define_unknown(name, module));
        false
    }

    /// Defines the name as unknown, so that one error is not reported again at each use.
    fn define_unknown(&self, name: &Name, module: usize) {
        if self.modules.borrow()[module].latest(&name.text).is_none() {
            self.emit_error(self.define(name, Value::UNKNOWN, How::Let, name.span, module));
        }
    }

    /// Runs each function on unknown arguments, which finds faults of units in those that are never called.
    fn check_functions(&self, id: SourceId, module: usize) {
        let globals = self.modules.borrow()[module].globals.clone();
        for global in globals.iter().filter(|global| global.name_span.source == id) {
            if let Value::Function(Function::Script(closure)) = &global.value {
                let unknown = vec![Some(Value::UNKNOWN); closure.definition.parameters.len()];
                self.emit_error(
                    self.speculate(|| self.run_body(closure, unknown))
                        .or_else(|error| if error.is_cancellation() { Ok(()) } else { Err(error) }),
                );
            }
        }
    }

    /// Runs code that a real run may never reach. Only errors that do not depend on data are returned.
    pub(super) fn speculate<T>(&self, run: impl FnOnce() -> Result<T>) -> Result<()> {
        let before = self.is_speculating.replace(true);
        let outcome = run();
        self.is_speculating.set(before);
        match outcome {
            Err(error) if error.is_cancellation() || ALWAYS_REPORTED.contains(&error.code) => Err(error),
            _ => Ok(()),
        }
    }
}
