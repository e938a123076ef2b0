//! Why a statement does not fit the grammar, in the words of the language.

mod characters;
mod expected;
mod numbers;
mod slips;
mod unit_names;

pub(super) use characters::to_half_width;
pub(super) use unit_names::intended_units;

use super::limits::too_deep;
use super::lines::{awaits_brace, left_open};
use super::parser::Rule;
use super::source::SourceText;
use super::{SyntaxError, SyntaxErrorKind, Token, TokenKind};
use pest::error::{Error, ErrorVariant, InputLocation};
use std::ops::RangeInclusive;

/// How many tokens of a long line the corrected text shows on each side of the mistake.
const SHOWN_NEIGHBOURS: usize = 16;

/// The mistakes that have a message of their own. The first that fits is reported.
const KNOWN_MISTAKES: [fn(&ParseFailure) -> Option<SyntaxError>; 15] = [
    characters::foreign_token,
    characters::full_width_word,
    numbers::comma_in_number,
    numbers::bare_point,
    numbers::spaced_digits,
    numbers::inch,
    slips::reserved_name,
    slips::leading_operator,
    expected::unclosed_bracket,
    numbers::misplaced_unit,
    slips::statement_word,
    slips::equals_sign,
    slips::values_in_round_brackets,
    slips::function_body,
    expected::wrong_closer,
];

/// Whether more code follows a statement. Only the last one can be finished by more lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Last,
    BeforeMoreCode,
}

pub(super) fn explain(
    source: SourceText,
    tokens: &[Token],
    rejection: &Error<Rule>,
    position: Position,
) -> SyntaxError {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = rejection.location;
    let at = tokens.partition_point(|token| token.range.end <= tokens[0].range.start + offset);
    let ErrorVariant::ParsingError { positives: needed, .. } = &rejection.variant else {
        // The grammar guards its own stack.
        return too_deep(source.span(tokens[0].range.clone()));
    };
    let failure = ParseFailure { source, tokens, at, needed, bracket: left_open(source.text, &tokens[..at]).pop() };
    let mut error =
        KNOWN_MISTAKES.iter().find_map(|find| find(&failure)).unwrap_or_else(|| expected::general(&failure));
    if position == Position::Last && error.kind == SyntaxErrorKind::Malformed && failure.could_go_on() {
        error.kind = SyntaxErrorKind::Incomplete;
    }
    error
}

/// The furthest place that the grammar reached in a statement. An index beyond its ends gives no token.
struct ParseFailure<'a> {
    source: SourceText<'a>,
    tokens: &'a [Token],
    /// The index of the token that does not fit.
    at: usize,
    needed: &'a [Rule],
    /// The index of the innermost bracket that is open there.
    bracket: Option<usize>,
}

impl ParseFailure<'_> {
    fn word(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| self.source.word(token))
    }

    fn is(&self, index: usize, kind: TokenKind) -> bool {
        self.tokens.get(index).is_some_and(|token| token.kind == kind)
    }

    fn ends_value(&self, index: usize) -> bool {
        self.tokens.get(index).is_some_and(|token| token.ends_value(self.source.text))
    }

    fn found(&self) -> &str {
        self.word(self.at)
    }

    /// The index of the last token that fitted.
    fn previous(&self) -> usize {
        before(self.at)
    }

    fn bracket_sign(&self) -> &str {
        self.bracket.map_or("", |bracket| self.word(bracket))
    }

    fn is_at_end(&self) -> bool {
        self.at == self.tokens.len()
    }

    fn needs(&self, rule: Rule) -> bool {
        self.needed.contains(&rule)
    }

    fn needs_value(&self) -> bool {
        self.needs(Rule::expression) || self.needs(Rule::quantity)
    }

    fn follows_value(&self) -> bool {
        self.needs(Rule::sum)
    }

    fn is_in_choice(&self) -> bool {
        self.needs(Rule::THEN) || self.needs(Rule::ELSE)
    }

    /// What stands between the token at `index` and the one before it.
    fn gap(&self, index: usize) -> Option<&str> {
        Some(&self.source.text[self.tokens.get(before(index))?.range.end..self.tokens.get(index)?.range.start])
    }

    fn touches_previous(&self, index: usize) -> bool {
        self.gap(index) == Some("")
    }

    fn starts_line(&self, index: usize) -> bool {
        index == 0
            || self.is(index - 1, TokenKind::Newline)
            || self.gap(index).is_some_and(|gap| gap.contains(['\n', '\r']))
    }

    fn could_go_on(&self) -> bool {
        let continues = |last: &Token| last.continues_line(self.source.text);
        self.is_at_end()
            && (self.bracket.is_some()
                || self.tokens.last().is_some_and(continues)
                || self.is_in_choice()
                || awaits_brace(self.source.text, self.tokens))
    }

    /// The bytes of the tokens, the last token standing for any beyond it.
    fn bytes(&self, tokens: RangeInclusive<usize>) -> std::ops::Range<usize> {
        let token = |index: usize| &self.tokens[index.min(self.tokens.len() - 1)];
        token(*tokens.start()).range.start..token(*tokens.end()).range.end
    }

    fn quote(&self, tokens: RangeInclusive<usize>) -> String {
        self.source.quote(self.bytes(tokens))
    }

    fn quote_one(&self, index: usize) -> String {
        self.quote(index..=index)
    }

    /// From `index` to the end of the statement.
    fn quote_from(&self, index: usize) -> String {
        if index < self.tokens.len() { self.quote(index..=self.tokens.len()) } else { "…".to_owned() }
    }

    fn error(&self, tokens: RangeInclusive<usize>, message: impl Into<String>) -> SyntaxError {
        SyntaxError::malformed(self.source.span(self.bytes(tokens)), message)
    }

    fn error_here(&self, message: impl Into<String>) -> SyntaxError {
        self.error(self.at..=self.at, message)
    }

    /// The line of the token at `index`, with `replacement` in its place.
    fn corrected(&self, index: usize, replacement: &str) -> String {
        self.rewritten_line(index, |other| (other == index).then(|| replacement.to_owned()))
    }

    /// The part of the line around `index`, with the replacement of each token that has one.
    fn rewritten_line(&self, index: usize, replacement: impl Fn(usize) -> Option<String>) -> String {
        let ends_line =
            |last: usize| !self.tokens.get(last + 1).is_some_and(Token::is_code) || self.starts_line(last + 1);
        let earliest = index.saturating_sub(SHOWN_NEIGHBOURS);
        let latest = index + SHOWN_NEIGHBOURS;
        let first = (earliest..=index).rfind(|&first| self.starts_line(first));
        let last = (index..=latest).find(|&last| ends_line(last));
        let mut line = String::from(if first.is_some() { "" } else { "…" });
        let mut wants_space = false;
        for shown in first.unwrap_or(earliest)..=last.unwrap_or(latest) {
            let new = replacement(shown);
            let is_spaced =
                new.as_deref().is_some_and(|new| new == "=" || new.starts_with(|c: char| c.is_ascii_lowercase()));
            if new.as_deref() != Some(":") && (wants_space || is_spaced || !self.touches_previous(shown)) {
                line.push(' ');
            }
            line += &new.unwrap_or_else(|| self.quote_one(shown));
            wants_space = is_spaced;
        }
        line.trim_start().to_owned() + if last.is_some() { "" } else { " …" }
    }
}

/// The index before `index`, or one that gives no token.
fn before(index: usize) -> usize {
    index.checked_sub(1).unwrap_or(usize::MAX / 2)
}
