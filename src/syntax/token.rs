//! The smallest pieces of a script.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    /// The token's bytes in the text.
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A reserved word, unless it follows a `.`.
    Keyword,
    Name,
    Number,
    /// A whole unit expression, known to the catalogue or not.
    Unit,
    /// A string with its quotes, or the part of one that lies between holes.
    Text,
    /// From the opening quote of a string that its line does not close, to the end of that line.
    UnclosedText,
    /// The `{` or `}` of a hole in a string.
    Hole,
    Comment,
    Prose,
    Bracket,
    /// Also `=`, `=>`, `:`, `,` and `.`.
    Operator,
    Newline,
    /// A character or sign that is not part of the language.
    Other,
}

impl Token {
    /// Its part of the text that was scanned.
    pub fn text<'a>(&self, text: &'a str) -> &'a str {
        &text[self.range.clone()]
    }

    pub fn is_comment(&self) -> bool {
        matches!(self.kind, TokenKind::Comment | TokenKind::Prose)
    }

    pub(super) fn is_code(&self) -> bool {
        !self.is_comment() && self.kind != TokenKind::Newline
    }

    pub fn opens(&self, text: &str) -> bool {
        matches!(self.kind, TokenKind::Bracket | TokenKind::Hole) && matches!(self.text(text), "(" | "[" | "{")
    }

    pub fn closes(&self, text: &str) -> bool {
        matches!(self.kind, TokenKind::Bracket | TokenKind::Hole) && !self.opens(text)
    }

    /// Whether a value can end here, so that a `-` after it subtracts and a `[` indexes.
    pub fn ends_value(&self, text: &str) -> bool {
        match self.kind {
            TokenKind::Name | TokenKind::Number | TokenKind::Unit | TokenKind::Text => true,
            TokenKind::Keyword => matches!(self.text(text), "true" | "false" | "inf"),
            _ => self.closes(text),
        }
    }

    /// Whether a statement goes on after a line that ends with this token.
    pub fn continues_line(&self, text: &str) -> bool {
        match self.kind {
            TokenKind::Operator => self.text(text) != ".",
            TokenKind::Keyword => matches!(self.text(text), "and" | "or" | "not" | "with" | "within" | "then" | "else"),
            _ => false,
        }
    }
}
