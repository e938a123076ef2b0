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
use super::rewrite::{Rewriter, before};
use super::source::SourceText;
use super::{SyntaxError, SyntaxErrorKind, Token};
use pest::error::{Error, ErrorVariant, InputLocation};
use std::ops::{Deref, RangeInclusive};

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
    let failure = ParseFailure {
        code: Rewriter { source, tokens },
        at,
        needed,
        bracket: left_open(source.text, &tokens[..at]).pop(),
    };
    let mut error =
        KNOWN_MISTAKES.iter().find_map(|find| find(&failure)).unwrap_or_else(|| expected::general(&failure));
    if position == Position::Last && error.kind == SyntaxErrorKind::Malformed && failure.could_go_on() {
        error.kind = SyntaxErrorKind::Incomplete;
    }
    error
}

/// The furthest place that the grammar reached in a statement. An index beyond its ends gives no token.
struct ParseFailure<'a> {
    code: Rewriter<'a>,
    /// The index of the token that does not fit.
    at: usize,
    needed: &'a [Rule],
    /// The index of the innermost bracket that is open there.
    bracket: Option<usize>,
}

impl<'a> Deref for ParseFailure<'a> {
    type Target = Rewriter<'a>;

    fn deref(&self) -> &Rewriter<'a> {
        &self.code
    }
}

impl ParseFailure<'_> {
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

    fn could_go_on(&self) -> bool {
        let continues = |last: &Token| last.continues_line(self.source.text);
        self.is_at_end()
            && (self.bracket.is_some()
                || self.tokens.last().is_some_and(continues)
                || self.is_in_choice()
                || awaits_brace(self.source.text, self.tokens))
    }

    fn quote(&self, tokens: RangeInclusive<usize>) -> String {
        self.source.quote(self.span_of(tokens).range())
    }

    fn quote_one(&self, index: usize) -> String {
        self.quote(index..=index)
    }

    fn error(&self, tokens: RangeInclusive<usize>, message: impl Into<String>) -> SyntaxError {
        SyntaxError::malformed(self.span_of(tokens), message)
    }

    fn error_here(&self, message: impl Into<String>) -> SyntaxError {
        self.error(self.at..=self.at, message)
    }
}
