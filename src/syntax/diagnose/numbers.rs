//! Numbers and units written as they are elsewhere.

use super::{ParseFailure, Rule, before};
use crate::syntax::TokenKind::{Name, Number, Unit};
use crate::syntax::lines::left_open;
use crate::syntax::{SyntaxError, SyntaxErrorKind};
use crate::units::Atom;

/// `1,5` and `1,000,000`.
pub(super) fn comma_in_number(failure: &ParseFailure) -> Option<SyntaxError> {
    let is_inner_comma = |comma: usize| {
        let is_tight = failure.touches_previous(comma) && failure.touches_previous(comma + 1);
        failure.word(comma) == "," && is_tight && failure.is(before(comma), Number) && failure.is(comma + 1, Number)
    };
    let comma = [failure.at, failure.previous()].into_iter().find(|&comma| is_inner_comma(comma))?;
    let last = (comma..).step_by(2).take_while(|&comma| is_inner_comma(comma)).last()? + 1;
    let number = failure.quote(comma - 1..=last);
    let decimal = number.replace(',', ".");
    let grouped = number.replace(',', "_");
    let help = if last > comma + 1 || failure.word(last).contains('.') {
        format!("group digits with `_`: `{grouped}`")
    } else if failure.word(last).len() == 3 {
        format!("write `{decimal}` for decimals, or `{grouped}` for thousands")
    } else {
        format!("decimals take a point: `{decimal}`")
    };
    Some(
        failure
            .error(comma - 1..=last, format!("`{number}` is not a number: a comma separates values"))
            .with_help(help),
    )
}

/// `.5`, `5.` and `1.000.000`.
pub(super) fn bare_point(failure: &ParseFailure) -> Option<SyntaxError> {
    let point = [failure.at, failure.previous()].into_iter().find(|&index| failure.word(index) == ".")?;
    let has_whole = failure.is(before(point), Number) && failure.touches_previous(point);
    let has_decimals = failure.is(point + 1, Number) && failure.touches_previous(point + 1);
    let tokens = point - usize::from(has_whole)..=point + usize::from(has_decimals);
    let number = failure.quote(tokens.clone());
    let (problem, help) = match (has_whole, has_decimals) {
        (true, _) if failure.found() == "." => return None,
        (true, true) => ("has a point too many", "write one decimal point, and group digits with `_`".to_owned()),
        (true, false) => ("needs a digit after its point", format!("write `{number}0`")),
        (false, true) if failure.needs_value() => ("needs a digit before its point", format!("write `0{number}`")),
        (false, _) => return None,
    };
    Some(failure.error(tokens, format!("the number `{number}` {problem}")).with_help(help))
}

/// `1 000`, where a list cannot have been meant.
pub(super) fn spaced_digits(failure: &ParseFailure) -> Option<SyntaxError> {
    let is_group = |index| failure.is(index, Number) && failure.word(index).len() == 3 && !failure.starts_line(index);
    let first = Some(failure.previous()).filter(|&first| failure.is(first, Number) && failure.bracket_sign() != "[")?;
    let last = (failure.at..).take_while(|&index| is_group(index)).last()?;
    let grouped = failure.quote(first..=last).split_whitespace().collect::<Vec<_>>().join("_");
    Some(
        failure
            .error(first..=last, "a number cannot hold a space")
            .with_help(format!("group digits with `_`: `{grouped}`")),
    )
}

/// `2 in`.
pub(super) fn inch(failure: &ParseFailure) -> Option<SyntaxError> {
    (failure.found() == "in" && failure.needs(Rule::unit)).then(|| {
        let error = failure.error_here("`in` is a reserved word, not a unit");
        let help = format!("the unit is `inch`: `{}`", failure.corrected(failure.at, "inch"));
        SyntaxError { kind: SyntaxErrorKind::UnknownUnit, ..error.with_help(help) }
    })
}

/// `x mm`, `(a + b) mm` and `10 kN m`.
pub(super) fn misplaced_unit(failure: &ParseFailure) -> Option<SyntaxError> {
    let unit = failure.found();
    let is_argument = matches!(failure.word(failure.at + 1), ":" | "(" | "=" | "{");
    if !failure.follows_value() || !failure.is(failure.at, Name) || Atom::named(unit).is_none() || is_argument {
        return None;
    }
    let value = failure.quote(value_start(failure)..=failure.previous());
    let (message, help) = if failure.is(failure.previous(), Unit) {
        (format!("`{unit}` follows a unit, but a unit has no spaces"), format!("write `{value}*{unit}`"))
    } else if failure.starts_line(failure.at) {
        (format!("the unit `{unit}` must be on the same line as its number"), format!("write `{value} {unit}`"))
    } else {
        let message = format!("the unit `{unit}` can follow only a number or a list in brackets");
        (
            message,
            format!("write `{value} * 1 {unit}` to give it the unit, or `{value} -> {unit}` to show it in {unit}"),
        )
    };
    Some(failure.error_here(message).with_help(help))
}

/// Where the value that ends before the stuck token starts, with its fields, calls and indices.
fn value_start(failure: &ParseFailure) -> usize {
    let text = failure.source.text;
    let mut start = failure.previous();
    // A message quotes no more than this anyway.
    for _ in 0..8 {
        if failure.tokens[start].closes(text) {
            start = left_open(text, &failure.tokens[..start]).pop().unwrap_or(start);
        }
        let is_suffix = matches!(failure.word(start), "(" | "[" | ".") || failure.is(start, Unit);
        if !(failure.word(before(start)) == "." || (is_suffix && failure.ends_value(before(start)))) {
            break;
        }
        start -= 1;
    }
    start
}
