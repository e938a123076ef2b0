//! Numbers and units written as they are elsewhere.

use super::{ParseFailure, Rule, before};
use crate::syntax::CorrectionKind::{
    ConvertToUnit, GiveUnit, GroupedDigits, Inch, JoinedUnit, MissingZero, UnitInDenominator, UnitOnSameLine,
};
use crate::syntax::TokenKind::{Name, Number, Unit};
use crate::syntax::rewrite::{is_digits, is_thousands_group};
use crate::syntax::scan::unit_length;
use crate::syntax::{SyntaxError, SyntaxErrorKind};
use crate::units::atoms_named;

const NUMBER_FORM: &str = "a number has one decimal point, and its digits may be grouped with `_`";

/// `1,5` and `1,000,000`.
pub(super) fn comma_in_number(failure: &ParseFailure) -> Option<SyntaxError> {
    let comma = [failure.at, failure.previous()].into_iter().find(|&comma| failure.is_comma_in_number(comma))?;
    let last = (comma..).step_by(2).take_while(|&comma| failure.is_comma_in_number(comma)).last()? + 1;
    let tokens = comma - 1..=last;
    let mut corrections = failure.as_one_number(comma);
    corrections.retain(|correction| correction.span == failure.span_of(tokens.clone()));
    let message = format!("`{}` is not a number: a comma separates values", failure.quote(tokens.clone()));
    Some(failure.error(tokens, message).with_corrections(corrections).or_help(NUMBER_FORM))
}

/// `.5`, `5.` and `1.000.000`.
pub(super) fn bare_point(failure: &ParseFailure) -> Option<SyntaxError> {
    let point = [failure.at, failure.previous()].into_iter().find(|&index| failure.word(index) == ".")?;
    let has_whole = failure.is(before(point), Number) && failure.touches_previous(point);
    let has_decimals = failure.is(point + 1, Number) && failure.touches_previous(point + 1);
    let tokens = point - usize::from(has_whole)..=point + usize::from(has_decimals);
    let number = failure.text(tokens.clone());
    let (problem, corrected) = match (has_whole, has_decimals) {
        (true, _) if failure.found() == "." => return None,
        (true, false) if !failure.word(point - 1).contains(['.', 'e', 'E']) => {
            ("needs a digit after its point", Some(format!("{number}0")))
        }
        (true, _) => ("has a point too many", None),
        (false, true) if failure.needs_value() => ("needs a digit before its point", Some(format!("0{number}"))),
        (false, _) => return None,
    };
    let correction = corrected.map(|number| failure.replace(MissingZero, tokens.clone(), number));
    let message = format!("the number `{}` {problem}", failure.quote(tokens.clone()));
    Some(failure.error(tokens, message).with_corrections(correction).or_help(NUMBER_FORM))
}

/// `1 000`, where a list cannot have been meant.
pub(super) fn spaced_digits(failure: &ParseFailure) -> Option<SyntaxError> {
    let first = failure.previous();
    if !failure.is(first, Number) || failure.bracket_sign() == "[" {
        return None;
    }
    let is_group = |index: usize| {
        let previous = failure.word(index - 1);
        let can_follow = is_digits(previous) || (!previous.contains(['e', 'E']) && is_digits(failure.word(index)));
        failure.is(index, Number)
            && is_thousands_group(failure.word(index))
            && can_follow
            && !failure.starts_line(index)
    };
    let last = (failure.at..).take_while(|&index| is_group(index)).last()?;
    let groups: Vec<&str> = (first..=last).map(|index| failure.word(index)).collect();
    let correction = failure.replace(GroupedDigits, first..=last, groups.join("_"));
    Some(failure.error(first..=last, "a number cannot hold a space").with_corrections([correction]))
}

/// `2 in`.
pub(super) fn inch(failure: &ParseFailure) -> Option<SyntaxError> {
    (failure.found() == "in" && failure.needs(Rule::unit)).then(|| {
        let error = failure.error_here("`in` is a reserved word, not a unit");
        let correction = failure.replace_in_line(Inch, failure.at, "inch");
        SyntaxError { kind: SyntaxErrorKind::UnknownUnit, ..error.with_corrections([correction]) }
    })
}

/// `x mm`, `(a + b) mm` and `10 kN m`.
pub(super) fn misplaced_unit(failure: &ParseFailure) -> Option<SyntaxError> {
    let name = failure.found();
    let is_argument = matches!(failure.word(failure.at + 1), ":" | "(" | "=" | "{");
    if !failure.follows_value() || !failure.is(failure.at, Name) || atoms_named(name).is_none() || is_argument {
        return None;
    }
    let previous = failure.previous();
    let start = failure.tokens[failure.at].range.start;
    let unit_span = failure.source.span(start..start + unit_length(&failure.source.text[start..]));
    let tokens = failure.operand_start(previous)..=*failure.tokens_in(unit_span).end();
    let value = failure.text(*tokens.start()..=previous);
    let unit = failure.text(failure.at..=*tokens.end());
    let replace = |kind, replacement| failure.replace(kind, tokens.clone(), replacement);

    let mut corrections = Vec::new();
    let message = if failure.is(previous, Unit) {
        corrections.push(replace(JoinedUnit, format!("{value}*{unit}")));
        // By custom, `N/mm s` has the seconds below the line.
        if failure.word(previous).contains('/') && !unit.contains(['*', '·', '⋅', '/', '√']) {
            corrections.push(replace(UnitInDenominator, format!("{value}/{unit}")));
        }
        format!("`{name}` follows a unit, but a unit has no spaces")
    } else if failure.starts_line(failure.at) && (failure.is(previous, Number) || failure.word(previous) == "]") {
        corrections.push(replace(UnitOnSameLine, format!("{value} {unit}")));
        format!("the unit `{name}` must be on the same line as its number")
    } else {
        corrections.push(failure.replace_with_product(GiveUnit, tokens.clone(), format!("{value} * 1 {unit}")));
        if !matches!(failure.word(tokens.end() + 1), "+" | "-" | "*" | "/" | "^") {
            corrections.push(replace(ConvertToUnit, format!("{value} -> {unit}")));
        }
        format!("the unit `{name}` can follow only a number or a list in brackets")
    };
    Some(failure.error_here(message).with_corrections(corrections))
}
