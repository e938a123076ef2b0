//! The comments and blank lines between words.

use crate::syntax::{Token, TokenKind};

pub(super) struct Comment<'a> {
    pub text: &'a str,
    pub follows_blank_line: bool,
}

/// What the author put before a word.
#[derive(Default)]
pub(super) struct Gap<'a> {
    /// The comment on the line of the word before.
    pub trailing: Option<&'a str>,
    pub own_lines: Vec<Comment<'a>>,
    pub has_line_end: bool,
    pub ends_with_blank_line: bool,
}

impl Gap<'_> {
    pub fn has_comments(&self) -> bool {
        self.trailing.is_some() || !self.own_lines.is_empty()
    }
}

/// Hands out every comment of a script once, in order.
pub(super) struct Gaps<'a> {
    text: &'a str,
    rest: &'a [Token],
    follows_code: bool,
}

impl<'a> Gaps<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token]) -> Self {
        Self { text, rest: tokens, follows_code: false }
    }

    /// All that has not been handed out and lies before the byte `offset`.
    pub fn before(&mut self, offset: usize) -> Gap<'a> {
        let mut gap = Gap::default();
        let mut line_ends = 0;
        while let Some((token, rest)) = self.rest.split_first().filter(|(token, _)| token.range.start < offset) {
            self.rest = rest;
            if token.kind == TokenKind::Newline {
                line_ends += 1;
                gap.has_line_end = true;
                continue;
            }
            let text = token.text(self.text).trim_end();
            if token.is_code() {
                self.follows_code = true;
            } else if self.follows_code && !gap.has_line_end {
                gap.trailing = Some(text);
            } else {
                gap.own_lines.push(Comment { text, follows_blank_line: line_ends > 1 });
            }
            line_ends = 0;
        }
        Gap { ends_with_blank_line: line_ends > 1, ..gap }
    }
}
