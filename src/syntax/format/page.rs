//! The text being written.

use super::gap::Gap;
use std::iter::repeat_n;
use unicode_width::UnicodeWidthStr;

pub(super) const WIDTH: usize = 100;
const INDENT: usize = 2;
/// Deeper brackets move no further right, which bounds the size of the text.
const MAX_INDENT: usize = 60;

/// The indent one level inside `indent`.
pub(super) fn deeper(indent: usize) -> usize {
    (indent + INDENT).min(MAX_INDENT)
}

#[derive(Default)]
pub(super) struct Page {
    text: String,
    pub column: usize,
    /// Of the current line.
    pub indent: usize,
    ends_with_opener: bool,
}

impl Page {
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.width();
        self.ends_with_opener = matches!(text, "(" | "[" | "{");
    }

    pub fn new_line(&mut self, indent: usize) {
        self.line(indent, false);
    }

    /// Writes the comments and blank lines of `gap`, and starts a line.
    pub fn new_line_after(&mut self, gap: &Gap, indent: usize) {
        self.comments(gap, indent);
        self.line(indent, gap.ends_with_blank_line);
    }

    /// The line must end after this.
    pub fn comments(&mut self, gap: &Gap, indent: usize) {
        if let Some(comment) = gap.trailing {
            self.text.extend(["  ", comment]);
        }
        for comment in &gap.own_lines {
            self.line(indent, comment.follows_blank_line);
            self.push(comment.text);
        }
    }

    fn line(&mut self, indent: usize, follows_blank_line: bool) {
        if !self.text.is_empty() {
            self.text.push_str(if follows_blank_line && !self.ends_with_opener { "\n\n" } else { "\n" });
        }
        self.text.extend(repeat_n(' ', indent));
        (self.column, self.indent) = (indent, indent);
    }

    pub fn finish(mut self, last: &Gap) -> String {
        self.comments(last, 0);
        self.new_line(0);
        self.text
    }
}
