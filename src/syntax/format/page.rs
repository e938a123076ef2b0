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
    /// The indent of the current line.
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
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text.extend(repeat_n(' ', indent));
        self.column = indent;
        self.indent = indent;
    }

    /// Writes the comments and blank lines of `gap`, and starts a line.
    pub fn new_line_after(&mut self, gap: &Gap, indent: usize) {
        self.comments(gap, indent);
        if gap.ends_with_blank_line {
            self.blank_line();
        }
        self.new_line(indent);
    }

    /// The line must end after this.
    pub fn comments(&mut self, gap: &Gap, indent: usize) {
        if let Some(comment) = gap.trailing {
            self.text.extend(["  ", comment]);
        }
        for comment in &gap.own_lines {
            if comment.follows_blank_line {
                self.blank_line();
            }
            self.new_line(indent);
            self.push(comment.text);
        }
    }

    /// Neither a script nor a bracket starts with a blank line.
    fn blank_line(&mut self) {
        if !self.text.is_empty() && !self.ends_with_opener {
            self.text.push('\n');
        }
    }

    pub fn finish(mut self, last: &Gap) -> String {
        self.comments(last, 0);
        self.new_line(0);
        self.text
    }
}
