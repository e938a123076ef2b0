//! Syntax errors.

use super::Span;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub message: String,
    pub help: Option<String>,
    pub span: Span,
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
        Self { kind, message: message.into(), help: None, span }
    }

    pub(super) fn malformed(span: Span, message: impl Into<String>) -> Self {
        Self::new(SyntaxErrorKind::Malformed, span, message)
    }

    pub(super) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}
