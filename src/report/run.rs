//! All that one run of a script gave, which every report is made from.

use super::lock::Change;
use crate::eval::{Asserted, Diagnostic, Event, InputFile, Place, Reported, Severity, Source};
use crate::fatigue::verdict::Status;
use crate::syntax::Span;
use std::rc::Rc;

/// The exit status, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    /// Every verdict is PASS and every assert holds.
    Passed = 0,
    NotPassed = 1,
    /// An error in the script, the data or the command line.
    Error = 2,
}

#[derive(Clone, Default)]
pub struct Run {
    /// The events in order. An error that ended the run is the last.
    pub events: Vec<Event>,
    /// The sources in the order of their ids. In a run of a file, the first is that file.
    pub sources: Vec<Rc<Source>>,
    pub inputs: Vec<InputFile>,
    /// How it differs from its lock file, if the two were compared.
    pub lock_changes: Option<Vec<Change>>,
}

impl Run {
    /// A run that could not start.
    pub fn failed(error: Diagnostic) -> Self {
        Self { events: vec![Event::Diagnostic(error)], ..Self::default() }
    }

    pub fn verdicts(&self) -> impl Iterator<Item = &Reported> {
        self.events.iter().filter_map(|event| if let Event::Verdict(reported) = event { Some(reported) } else { None })
    }

    pub fn asserts(&self) -> impl Iterator<Item = &Asserted> {
        self.events.iter().filter_map(|event| if let Event::Assert(asserted) = event { Some(asserted) } else { None })
    }

    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.events
            .iter()
            .filter_map(|event| if let Event::Diagnostic(diagnostic) = event { Some(diagnostic) } else { None })
    }

    pub fn printed(&self) -> impl Iterator<Item = &str> {
        self.events.iter().filter_map(|event| if let Event::Print(text) = event { Some(text.as_str()) } else { None })
    }

    pub fn changes(&self) -> impl Iterator<Item = &Change> {
        self.lock_changes.iter().flatten()
    }

    pub fn source(&self, span: Span) -> &Source {
        &self.sources[span.source.0 as usize]
    }

    pub fn place(&self, span: Span) -> Place {
        self.source(span).place(span.start as usize)
    }

    pub fn exit(&self) -> Exit {
        if self.diagnostics().any(|diagnostic| diagnostic.severity == Severity::Error) {
            Exit::Error
        } else if self.verdicts().any(|reported| reported.verdict.status != Status::Pass)
            || self.asserts().any(|asserted| asserted.failure.is_some())
            || self.changes().next().is_some()
        {
            Exit::NotPassed
        } else {
            Exit::Passed
        }
    }
}
