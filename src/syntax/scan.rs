//! A forgiving scan of any text into tokens.

use super::words::{RESERVED, word_length};
use super::{Token, TokenKind};

pub(super) const SUPERSCRIPT_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Signs of other languages, kept whole so that a message can name them.
const FOREIGN_SIGNS: [&str; 13] = ["===", "!==", "**", "&&", "||", "//", "/*", "<>", ":=", "+=", "-=", "*=", "=<"];
const OPERATORS: [&str; 16] = [",", "==", "=>", "=", ":", ".", "*", "/", "+", "-", "^", "!=", "<=", ">=", "<", ">"];

/// Every token of `text` in order, also of unfinished text. Only spaces lie between them.
pub fn tokens(text: &str) -> Vec<Token> {
    tokens_up_to(text, usize::MAX)
}

/// Stops once there are more than `limit`.
pub(super) fn tokens_up_to(text: &str, limit: usize) -> Vec<Token> {
    let position = text.len() - text.trim_start_matches('\u{feff}').len();
    let mut scanner = Scanner { text, position, tokens: Vec::new(), open: Vec::new(), last_code: None, string: None };
    while scanner.position < text.len() && scanner.tokens.len() <= limit {
        scanner.step();
    }
    scanner.abandon_string();
    scanner.tokens
}

#[derive(Clone, Copy, PartialEq)]
enum Open {
    /// Round brackets, or those of an index.
    Plain,
    List,
    Brace,
    Hole,
}

/// How the scanner stood when the outermost open string began.
#[derive(Clone, Copy)]
struct StringStart {
    position: usize,
    tokens: usize,
    depth: usize,
}

/// The token that decides what the next one is.
#[derive(Clone, Copy)]
struct LastCode {
    index: usize,
    takes_unit: bool,
}

struct Scanner<'a> {
    text: &'a str,
    position: usize,
    tokens: Vec<Token>,
    open: Vec<Open>,
    last_code: Option<LastCode>,
    string: Option<StringStart>,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn step(&mut self) {
        let Some(first) = self.rest().chars().next() else { return };
        match first {
            '\n' | '\r' => self.line_end(),
            _ if is_space(first) => self.position += first.len_utf8(),
            '#' if self.string.is_none() => self.comment(),
            '"' | '\'' => self.string(first),
            '(' | '[' | '{' => self.open_bracket(first),
            ')' | ']' | '}' => self.close_bracket(first),
            '0'..='9' => self.push_before_unit(TokenKind::Number, number_length(self.rest())),
            _ => self.word_or_sign(first),
        }
    }

    fn push(&mut self, kind: TokenKind, length: usize) {
        self.tokens.push(Token { kind, range: self.position..self.position + length });
        self.position += length;
    }

    fn push_code(&mut self, kind: TokenKind, length: usize) {
        self.last_code = Some(LastCode { index: self.tokens.len(), takes_unit: false });
        self.push(kind, length);
    }

    /// Pushes a token after which a word is a unit: a number, the end of a list, or `->`.
    fn push_before_unit(&mut self, kind: TokenKind, length: usize) {
        self.last_code = Some(LastCode { index: self.tokens.len(), takes_unit: true });
        self.push(kind, length);
    }

    fn previous(&self) -> Option<&Token> {
        self.last_code.map(|last| &self.tokens[last.index])
    }

    fn follows(&self, word: &str) -> bool {
        self.previous().is_some_and(|token| token.text(self.text) == word)
    }

    fn line_end(&mut self) {
        self.abandon_string();
        if !self.follows("->") {
            let joins = matches!(self.open.last(), Some(Open::Plain | Open::List));
            self.last_code =
                if joins { self.last_code.map(|last| LastCode { takes_unit: false, ..last }) } else { None };
        }
        self.push(TokenKind::Newline, if self.rest().starts_with("\r\n") { 2 } else { 1 });
    }

    fn comment(&mut self) {
        let rest = self.rest();
        let stands_alone = self.open.is_empty() && self.tokens.last().is_none_or(|last| !last.is_code());
        let kind = if stands_alone && rest.starts_with("##") { TokenKind::Prose } else { TokenKind::Comment };
        self.push(kind, rest.find(['\n', '\r']).unwrap_or(rest.len()));
    }

    fn open_bracket(&mut self, bracket: char) {
        self.open.push(match bracket {
            '{' => Open::Brace,
            '[' if !self.previous().is_some_and(|token| token.ends_value(self.text)) => Open::List,
            _ => Open::Plain,
        });
        self.push_code(TokenKind::Bracket, 1);
    }

    fn close_bracket(&mut self, bracket: char) {
        match self.open.pop_if(|open| *open != Open::Hole || bracket == '}') {
            Some(Open::Hole) => {
                self.push_code(TokenKind::Hole, 1);
                self.text_piece(0);
            }
            Some(Open::List) => self.push_before_unit(TokenKind::Bracket, 1),
            _ => self.push_code(TokenKind::Bracket, 1),
        }
    }

    fn string(&mut self, quote: char) {
        let start = StringStart { position: self.position, tokens: self.tokens.len(), depth: self.open.len() };
        self.string.get_or_insert(start);
        if quote == '"' {
            return self.text_piece(1);
        }
        let rest = self.rest();
        match rest[1..].find(['\'', '\n', '\r']).map(|found| found + 1) {
            Some(end) if rest[end..].starts_with('\'') => self.close_string(end + 1),
            end => self.position += end.unwrap_or(rest.len()),
        }
    }

    /// Scans a `"…"` up to its end or its next hole, the first `length` bytes being known as text.
    fn text_piece(&mut self, mut length: usize) {
        loop {
            match &self.rest().as_bytes()[length..] {
                [b'"', ..] => return self.close_string(length + 1),
                [b'{', b'{', ..] | [b'}', b'}', ..] => length += 2,
                [b'{', ..] => {
                    self.open.push(Open::Hole);
                    return self.brace_after_text(length, TokenKind::Hole);
                }
                [b'}', ..] => self.brace_after_text(std::mem::take(&mut length), TokenKind::Other),
                [] | [b'\n' | b'\r', ..] => return self.position += length,
                _ => length += 1,
            }
        }
    }

    fn brace_after_text(&mut self, length: usize, kind: TokenKind) {
        if length > 0 {
            self.push(TokenKind::Text, length);
        }
        self.push_code(kind, 1);
    }

    fn close_string(&mut self, length: usize) {
        self.push_code(TokenKind::Text, length);
        self.string.take_if(|start| start.depth == self.open.len());
    }

    /// Makes one token of a string that its line leaves open, so that its brackets do not reach the next line.
    fn abandon_string(&mut self) {
        let is_at_line_end = self.rest().chars().next().is_none_or(|c| "\n\r".contains(c));
        if let Some(start) = self.string.take()
            && is_at_line_end
        {
            self.tokens.truncate(start.tokens);
            self.open.truncate(start.depth);
            let length = self.position - start.position;
            self.position = start.position;
            self.push_code(TokenKind::UnclosedText, length);
        }
    }

    fn word_or_sign(&mut self, first: char) {
        let rest = self.rest();
        let word = &rest[..word_length(rest)];
        if RESERVED.contains(&word) && !self.follows(".") {
            return match word {
                "inf" => self.push_before_unit(TokenKind::Keyword, word.len()),
                _ => self.push_code(TokenKind::Keyword, word.len()),
            };
        }
        let unit = if self.last_code.is_some_and(|last| last.takes_unit) { unit_length(rest) } else { 0 };
        let find = |signs: &[&'static str]| signs.iter().copied().find(|sign| rest.starts_with(sign));
        if unit > 0 {
            self.push_code(TokenKind::Unit, unit);
        } else if !word.is_empty() {
            self.push_code(TokenKind::Name, word.len());
        } else if let Some(sign) = find(&FOREIGN_SIGNS) {
            self.push_code(TokenKind::Other, sign.len());
        } else if rest.starts_with("->") {
            self.push_before_unit(TokenKind::Operator, "->".len());
        } else if let Some(sign) = find(&OPERATORS) {
            self.push_code(TokenKind::Operator, sign.len());
        } else {
            self.push_code(TokenKind::Other, first.len_utf8());
        }
    }
}

/// Also the no-break, thin and full-width spaces, but nothing that an editor may show as a line end.
fn is_space(c: char) -> bool {
    c.is_whitespace() && !matches!(c, '\u{b}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

// Each function below gives what is left after its part of the grammar, if the text starts with that part.

fn after_digits(text: &str) -> Option<&str> {
    let digit = |c: char| c.is_ascii_digit();
    let mut rest = text.strip_prefix(digit)?;
    while let Some(shorter) = optional(rest, '_').strip_prefix(digit) {
        rest = shorter;
    }
    Some(rest)
}

fn after_number(text: &str) -> Option<&str> {
    let rest = after_digits(text)?;
    let rest = rest.strip_prefix('.').and_then(after_digits).unwrap_or(rest);
    let exponent = rest.strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    Some(exponent.and_then(after_digits).unwrap_or(rest))
}

fn after_power(text: &str) -> Option<&str> {
    let Some(power) = text.strip_prefix('^') else {
        return Some(optional(text, '⁻').strip_prefix(SUPERSCRIPT_DIGITS)?.trim_start_matches(SUPERSCRIPT_DIGITS));
    };
    let Some(fraction) = power.strip_prefix('(') else { return after_number(optional(power, '-')) };
    let rest = after_number(optional(fraction, '-'))?;
    rest.strip_prefix('/').and_then(after_number).unwrap_or(rest).strip_prefix(')')
}

fn after_factor(text: &str) -> Option<&str> {
    let text = optional(text, '√');
    let rest = match word_length(text) {
        0 => text.strip_prefix('%')?,
        length => &text[length..],
    };
    Some(after_power(rest).unwrap_or(rest))
}

fn after_joiner(text: &str) -> Option<&str> {
    text.strip_prefix(['*', '·', '⋅', '/']).or(text.starts_with('√').then_some(text))
}

fn optional(text: &str, sign: char) -> &str {
    text.strip_prefix(sign).unwrap_or(text)
}

fn number_length(text: &str) -> usize {
    text.len() - after_number(text).unwrap_or(text).len()
}

pub(super) fn unit_length(text: &str) -> usize {
    let rests = std::iter::successors(after_factor(text), |rest| after_joiner(rest).and_then(after_factor));
    text.len() - rests.last().unwrap_or(text).len()
}
