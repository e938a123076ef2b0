//! Why a statement does not fit the grammar, in the words of the language.

mod characters;
mod expected;
mod numbers;
mod slips;
mod unit_names;

pub(super) use unit_names::intended_units;

use super::lines::{awaits_brace, left_open};
use super::parser::Rule;
use super::source::Source;
use super::{SyntaxError, SyntaxErrorKind, Token, TokenKind};
use pest::error::{Error, ErrorVariant, InputLocation};
use std::ops::RangeInclusive;

/// The mistakes that have a message of their own. The first that fits is reported.
const KNOWN_MISTAKES: [fn(&Stuck) -> Option<SyntaxError>; 15] = [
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

/// `ends_text` says that no code follows the statement.
pub(super) fn explain(source: Source, tokens: &[Token], failure: &Error<Rule>, ends_text: bool) -> SyntaxError {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = failure.location;
    let at = tokens.partition_point(|token| token.range.end <= tokens[0].range.start + offset);
    let needed = match &failure.variant {
        ErrorVariant::ParsingError { positives, .. } => positives.as_slice(),
        _ => &[],
    };
    let stuck = Stuck { source, tokens, at, needed, bracket: left_open(source.text, &tokens[..at]).pop() };
    let mut error = KNOWN_MISTAKES.iter().find_map(|find| find(&stuck)).unwrap_or_else(|| expected::general(&stuck));
    if ends_text && error.kind == SyntaxErrorKind::Malformed && stuck.could_go_on() {
        error.kind = SyntaxErrorKind::Incomplete;
    }
    error
}

/// The furthest place that the grammar reached in a statement. An index beyond its ends gives no token.
struct Stuck<'a> {
    source: Source<'a>,
    tokens: &'a [Token],
    /// The index of the token that does not fit.
    at: usize,
    needed: &'a [Rule],
    /// The index of the innermost bracket that is open there.
    bracket: Option<usize>,
}

impl Stuck<'_> {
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
        if index < self.tokens.len() { self.quote(index..=usize::MAX) } else { "…".to_owned() }
    }

    fn error(&self, tokens: RangeInclusive<usize>, message: impl Into<String>) -> SyntaxError {
        SyntaxError::malformed(self.source.span(self.bytes(tokens)), message)
    }

    fn error_here(&self, message: impl Into<String>) -> SyntaxError {
        self.error(self.at..=self.at, message)
    }

    /// The token at `index` among its neighbours on the line, with `replacement` in its place.
    fn corrected(&self, index: usize, replacement: &str) -> String {
        let is_beside = |neighbour: usize, later: usize| {
            !self.starts_line(later) && self.tokens.get(neighbour).is_some_and(Token::is_code)
        };
        let token = &self.tokens[index].range;
        let mut text = replacement.to_owned();
        if is_beside(before(index), index) {
            text.insert_str(0, &self.source.quote(self.tokens[index - 1].range.start..token.start));
        }
        if is_beside(index + 1, index + 1) {
            let last = index + 1 + usize::from(self.is(index + 2, TokenKind::Unit));
            text += &self.source.quote(token.end..self.tokens[last].range.end);
        }
        text.trim().to_owned()
    }
}

/// The index before `index`, or one that gives no token.
fn before(index: usize) -> usize {
    index.checked_sub(1).unwrap_or(usize::MAX / 2)
}
