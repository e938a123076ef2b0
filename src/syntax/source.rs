//! The text being parsed.

use super::{Name, SourceId, Span, Token};
use std::ops::Range;

const LONGEST_QUOTE: usize = 60;

#[derive(Clone, Copy)]
pub(super) struct SourceText<'a> {
    pub text: &'a str,
    pub id: SourceId,
}

impl<'a> SourceText<'a> {
    pub fn span(self, range: Range<usize>) -> Span {
        Span { source: self.id, start: range.start as u32, end: range.end as u32 }
    }

    pub fn word(self, token: &Token) -> &'a str {
        token.text(self.text)
    }

    pub fn name(self, range: Range<usize>) -> Name {
        Name { text: self.text[range.clone()].into(), span: self.span(range) }
    }

    /// A piece of the text for a message: one line, and short.
    pub fn quote(self, range: Range<usize>) -> String {
        let piece = &self.text[range];
        let shown: String = piece.chars().take_while(|&c| c == '\t' || !c.is_control()).take(LONGEST_QUOTE).collect();
        if shown.len() < piece.len() { shown + "…" } else { shown }
    }

    /// Whether the byte at `offset` is the first of its line.
    pub fn is_at_margin(self, offset: usize) -> bool {
        offset == 0 || self.text[..offset].ends_with(['\n', '\r'])
    }
}
