//! The words of one statement, with the spaces and widths that they have on a single line.

use super::gap::{Gap, Gaps};
use crate::syntax::{Token, TokenKind};
use std::ops::{Index, Range};
use unicode_width::UnicodeWidthStr;

/// A token, a whole string, or a separator, which is always `,` here.
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub kind: TokenKind,
    pub gap: Gap<'a>,
    pub follows_value: bool,
    pub follows_space: bool,
    /// Whether it is the `:` of `xs[2:5]`.
    pub is_slice_colon: bool,
    /// Its own index, or for an opening bracket that of the closing one.
    pub last: usize,
    /// Where it would end if the statement were one line.
    end_column: usize,
    /// How many words up to and with this one must start a line.
    forced_lines: usize,
}

pub(super) struct StatementWords<'a> {
    words: Vec<Word<'a>>,
}

impl<'a> StatementWords<'a> {
    pub fn new(text: &'a str, code: &[Token], gaps: &mut Gaps<'a>) -> Self {
        let mut statement = Self { words: Vec::new() };
        let mut follows_value = false;
        for token in word_tokens(text, code) {
            let word = if token.kind == TokenKind::Newline { "," } else { token.text(text) };
            // A comment before a comma moves behind it.
            let gap = if word == "," { Gap::default() } else { gaps.before(token.range.start) };
            let kind = token.kind;
            let last = statement.len();
            let unmeasured = Word {
                text: word,
                kind,
                gap,
                follows_value,
                follows_space: false,
                is_slice_colon: false,
                last,
                end_column: 0,
                forced_lines: 0,
            };
            statement.words.push(unmeasured);
            follows_value = token.ends_value(text);
        }
        statement.pair_brackets();
        statement.measure();
        statement
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// The width of `words` if they were on one line.
    pub fn width(&self, words: Range<usize>) -> usize {
        let first = &self[words.start];
        self[words.end - 1].end_column - first.end_column + first.text.width()
    }

    /// The columns that `words` add to a line that holds the word before them.
    pub fn added_width(&self, words: Range<usize>) -> usize {
        self[words.end - 1].end_column - self[words.start - 1].end_column
    }

    /// Whether a comment, or a bracket that stays broken, keeps `words` from sharing a line.
    pub fn must_break(&self, words: Range<usize>) -> bool {
        self[words.end - 1].forced_lines > self[words.start].forced_lines
    }

    /// The words that lie in no bracket of `words`, each opening bracket standing for all that it holds.
    pub fn outermost(&self, words: Range<usize>) -> impl Iterator<Item = usize> {
        let within = move |index: usize| (index < words.end).then_some(index);
        std::iter::successors(within(words.start), move |&index| within(self[index].last + 1))
    }

    fn pair_brackets(&mut self) {
        let mut open: Vec<usize> = Vec::new();
        for index in 0..self.len() {
            match self[index].text {
                "(" | "[" | "{" => open.push(index),
                ")" | "]" | "}" => self.words[open.pop().expect("the statement was parsed")].last = index,
                ":" => self.words[index].is_slice_colon = open.last().is_some_and(|&opener| self[opener].text == "["),
                _ => {}
            }
        }
    }

    fn measure(&mut self) {
        let body = self.function_body();
        let mut column = 0;
        let mut forced_lines = 0;
        for index in 0..self.len() {
            let follows_space = index > 0 && self.takes_space(index);
            let starts_bracket = index > 0 && self[index - 1].last > index;
            let word = &mut self.words[index];
            let keeps_bracket_broken = starts_bracket && (word.gap.has_line_end || body == Some(index - 1));
            column += usize::from(follows_space) + word.text.width();
            forced_lines += usize::from(keeps_bracket_broken || word.gap.has_comments());
            word.follows_space = follows_space;
            word.end_column = column;
            word.forced_lines = forced_lines;
        }
    }

    /// The index of the `{` of `fn name(…) { … }`.
    fn function_body(&self) -> Option<usize> {
        (self[0].text == "fn").then(|| self[2].last + 1).filter(|&index| self[index].text == "{")
    }

    fn takes_space(&self, index: usize) -> bool {
        let previous = &self[index - 1];
        let word = &self[index];
        match (previous.text, word.text) {
            ("(" | "[" | ".", _) | (_, ")" | "]" | "," | ":" | ".") | ("{", "}") => false,
            _ if previous.is_slice_colon => false,
            ("-", _) => previous.follows_value,
            ("^", _) => self.is_spaced_power(index - 1),
            (_, "^") => self.is_spaced_power(index),
            (_, "(" | "[") => !word.follows_value,
            _ => true,
        }
    }

    /// Without their spaces, `5 mm ^ 2` and `10 ^ 3 %` would mean something else.
    fn is_spaced_power(&self, sign: usize) -> bool {
        let is = |index: usize, kind| self.words.get(index).is_some_and(|word| word.kind == kind);
        let number = sign + 1 + usize::from(self[sign + 1].text == "-");
        is(sign - 1, TokenKind::Unit) || (is(number, TokenKind::Number) && is(number + 1, TokenKind::Unit))
    }
}

impl<'a> Index<usize> for StatementWords<'a> {
    type Output = Word<'a>;

    fn index(&self, index: usize) -> &Word<'a> {
        &self.words[index]
    }
}

/// Joins the parts of each string, and drops trailing commas.
fn word_tokens(text: &str, code: &[Token]) -> Vec<Token> {
    let mut words: Vec<Token> = Vec::with_capacity(code.len());
    let mut open_holes = 0;
    for (index, token) in code.iter().enumerate() {
        let continues_string =
            open_holes > 0 || token.kind == TokenKind::Hole || (index > 0 && code[index - 1].kind == TokenKind::Hole);
        if token.kind == TokenKind::Hole {
            open_holes += if token.opens(text) { 1 } else { -1 };
        }
        let is_trailing_comma = token.text(text) == "," && code.get(index + 1).is_none_or(|next| next.closes(text));
        match words.last_mut() {
            Some(string) if continues_string => string.range.end = token.range.end,
            _ if is_trailing_comma => {}
            _ => words.push(token.clone()),
        }
    }
    words
}
