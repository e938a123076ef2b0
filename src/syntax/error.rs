//! Syntax errors.

use super::{Correction, Span};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub message: String,
    pub help: Option<String>,
    pub span: Span,
    /// The alternatives that `help` suggests.
    pub corrections: Vec<Correction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    Malformed,
    /// More lines could finish the text.
    Incomplete,
    /// A character that only looks like part of the language, or cannot be seen.
    Character,
    UnknownUnit,
    /// A reader could take it in two ways.
    Ambiguous,
    Limit,
}

pub(super) type Parsed<T> = Result<T, SyntaxError>;

impl SyntaxError {
    pub(super) fn new(kind: SyntaxErrorKind, span: Span, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), help: None, span, corrections: Vec::new() }
    }

    pub(super) fn malformed(span: Span, message: impl Into<String>) -> Self {
        Self::new(SyntaxErrorKind::Malformed, span, message)
    }

    /// The help is fixed text, so that anything made from the user's script must be a `Correction`, which is tested.
    pub(super) fn with_help(self, help: &'static str) -> Self {
        Self { help: Some(help.to_owned()), ..self }
    }

    /// Sets the help only if there is none yet.
    pub(super) fn or_help(self, help: &'static str) -> Self {
        if self.help.is_some() { self } else { self.with_help(help) }
    }

    /// Words the corrections as help, after any help that is there already.
    pub(super) fn with_corrections(self, corrections: impl IntoIterator<Item = Correction>) -> Self {
        let corrections: Vec<Correction> = corrections.into_iter().collect();
        let parts = self.help.into_iter().chain(Correction::help_for(&corrections));
        Self { help: parts.reduce(|advice, choices| format!("{advice}; {choices}")), corrections, ..self }
    }
}
