//! The rules for line ends: which of them end a statement, which separate fields, and which mean nothing.

use super::words::STATEMENT_WORDS;
use super::{DECLARATION_KINDS, Token, TokenKind};
use std::iter::repeat_n;

pub(super) enum LogicalLine {
    Prose(Token),
    /// The tokens of one statement, without comments. The only line ends left are those that separate.
    Code(Vec<Token>),
}

enum LineEnd {
    Ignored,
    Separates,
    EndsStatement,
}

/// Cuts a script into statements.
pub(super) struct LogicalLines<'a> {
    text: &'a str,
    tokens: &'a [Token],
    next: usize,
    /// The indices of the opening brackets that nothing closes, in order.
    never_closed: Vec<usize>,
}

impl<'a> LogicalLines<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token]) -> Self {
        Self { text, tokens, next: 0, never_closed: left_open(text, tokens) }
    }

    fn word(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| token.text(self.text))
    }

    fn statement(&mut self) -> Vec<Token> {
        let mut kept = Vec::with_capacity(16);
        let mut open = Vec::new();
        let mut line_end = None;
        for (index, token) in self.tokens.iter().enumerate().skip(self.next) {
            if !token.is_code() {
                line_end = line_end.or((token.kind == TokenKind::Newline).then_some(token));
                continue;
            }
            if let Some(line_end) = line_end.take() {
                match self.line_end_before(index, &kept, &open) {
                    LineEnd::Ignored => {}
                    LineEnd::Separates => kept.push(line_end.clone()),
                    LineEnd::EndsStatement => break,
                }
            }
            track_bracket(&mut open, index, token, self.text);
            kept.push(token.clone());
            self.next = index + 1;
        }
        kept
    }

    fn line_end_before(&self, index: usize, kept: &[Token], open: &[usize]) -> LineEnd {
        let previous = &self.tokens[self.next - 1];
        let next = self.word(index);
        let innermost = open.last().map(|&bracket| self.word(bracket));
        if self.starts_statement(index) && self.gives_way_to(index, kept, open) {
            LineEnd::EndsStatement
        } else if matches!(innermost, Some("(" | "["))
            || previous.continues_line(self.text)
            || matches!(next, "then" | "else")
            || (next == "{" && open.is_empty() && awaits_brace(self.text, kept))
        {
            LineEnd::Ignored
        } else if innermost.is_none() {
            LineEnd::EndsStatement
        } else if previous.opens(self.text) || matches!(next, "}" | ",") {
            LineEnd::Ignored
        } else {
            LineEnd::Separates
        }
    }

    fn starts_statement(&self, index: usize) -> bool {
        let names_something = self.tokens.get(index + 1).is_some_and(|token| token.kind == TokenKind::Name);
        STATEMENT_WORDS.contains(&self.word(index))
            || (names_something && DECLARATION_KINDS.contains(&self.word(index)))
    }

    /// Whether the statement so far stops at a new one, so that one missing bracket does not swallow the script.
    fn gives_way_to(&self, index: usize, kept: &[Token], open: &[usize]) -> bool {
        let Some(outermost) = open.first() else { return true };
        let in_function = kept[0].text(self.text) == "fn" && self.word(*outermost) == "{";
        self.never_closed.binary_search(outermost).is_ok() && !(in_function && self.word(index) == "let")
    }
}

impl Iterator for LogicalLines<'_> {
    type Item = LogicalLine;

    fn next(&mut self) -> Option<LogicalLine> {
        loop {
            let token = self.tokens.get(self.next)?;
            if token.is_code() {
                return Some(LogicalLine::Code(self.statement()));
            }
            self.next += 1;
            if token.kind == TokenKind::Prose {
                return Some(LogicalLine::Prose(token.clone()));
            }
        }
    }
}

/// Whether `statement` is `joint name` or `fn f(…)` and no more, so that its `{` may stand on the next line.
pub(super) fn awaits_brace(text: &str, statement: &[Token]) -> bool {
    match statement {
        [kind, name] => DECLARATION_KINDS.contains(&kind.text(text)) && name.kind == TokenKind::Name,
        [first, .., last] if first.text(text) == "fn" && last.text(text) == ")" => {
            statement.iter().all(|token| token.text(text) != "=")
        }
        _ => false,
    }
}

/// The indices of the brackets that are still open after `tokens`, outermost first.
pub(super) fn left_open(text: &str, tokens: &[Token]) -> Vec<usize> {
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        track_bracket(&mut open, index, token, text);
    }
    open
}

fn track_bracket(open: &mut Vec<usize>, index: usize, token: &Token, text: &str) {
    if token.opens(text) {
        open.push(index);
    } else if token.closes(text) {
        open.pop();
    }
}

/// A statement as the grammar reads it. Every byte keeps its distance from the first.
pub(super) fn joined(text: &str, statement: &[Token]) -> String {
    let mut position = statement[0].range.start;
    let mut joined = String::with_capacity(statement[statement.len() - 1].range.end - position);
    for token in statement {
        let gap = text[position..token.range.start].bytes();
        joined.extend(gap.map(|byte| if matches!(byte, b'\n' | b'\r') { '\r' } else { ' ' }));
        match token.kind {
            TokenKind::Newline => joined.push_str(&"\n "[..token.range.len()]),
            // The grammar must stop here, not look for the closing quote on later lines.
            TokenKind::UnclosedText => joined.extend(repeat_n('?', token.range.len())),
            _ => joined.push_str(token.text(text)),
        }
        position = token.range.end;
    }
    joined
}
