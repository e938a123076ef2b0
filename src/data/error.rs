//! What can go wrong with a data file.

use crate::control::Cancelled;
use crate::spelling::cut_short;
use std::ops::Range;

/// The number of bytes that an excerpt shows on either side of the fault.
const CONTEXT: usize = 60;
const SHOWN_CHARACTERS: usize = 40;

#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct DataError {
    pub kind: DataErrorKind,
    /// Names the file, the line, byte or cell, and the column.
    pub message: String,
    pub help: Option<String>,
    pub excerpt: Option<Box<Excerpt>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataErrorKind {
    Unreadable,
    Damaged,
    Ambiguous,
    BadOption,
    NoSuchColumn,
    BadColumn,
    Gap,
    Limit,
    Cancelled(Cancelled),
}

/// The line of a text file that holds a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub file: String,
    pub line: u64,
    /// The text is shortened and has no control characters.
    pub text: String,
    /// The bytes of `text` that are at fault.
    pub highlight: Range<usize>,
}

impl DataErrorKind {
    pub(super) fn error(self, message: impl Into<String>) -> DataError {
        DataError { kind: self, message: message.into(), help: None, excerpt: None }
    }
}

impl DataError {
    pub(super) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Puts the place before the message.
    pub(super) fn at(self, place: &str) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl From<Cancelled> for DataError {
    fn from(cancelled: Cancelled) -> Self {
        DataErrorKind::Cancelled(cancelled).error(cancelled.to_string())
    }
}

impl Excerpt {
    pub(super) fn new(file: &str, line: u64, bytes: &[u8], fault: Range<usize>) -> Self {
        let end = fault.end.min(fault.start + 2 * CONTEXT);
        let from = fault.start.saturating_sub(CONTEXT);
        let to = bytes.len().min(end + CONTEXT);
        let piece = |range: Range<usize>| printable(&String::from_utf8_lossy(&bytes[range]));
        let mut text = if from > 0 { "…".to_owned() } else { String::new() };
        text += piece(from..fault.start).trim_start_matches(char::REPLACEMENT_CHARACTER);
        let start = text.len();
        text += &piece(fault.start..end);
        let highlight = start..text.len();
        text += piece(end..to).trim_end_matches(char::REPLACEMENT_CHARACTER);
        if to < bytes.len() {
            text.push('…');
        }
        Self { file: file.to_owned(), line, text, highlight }
    }
}

pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_whitespace, " ").replace(char::is_control, "?")
}

/// Text from a file as a message shows it: short, and harmless to a terminal.
pub(super) fn shown(text: &str) -> String {
    format!("`{}`", printable(&cut_short(text, SHOWN_CHARACTERS)))
}

pub(super) fn unsupported(file: &str, what: &str) -> DataError {
    DataErrorKind::Unreadable
        .error(format!("{file} is {what}, which `read` cannot open"))
        .with_help("save it as delimited text, as a workbook, or in a format that docs/formats.md lists")
}

pub(super) fn gap_help(column: &str) -> String {
    format!("to leave out such rows, add `drop_missing: [\"{}\"]`", column.replace(char::is_control, " "))
}
