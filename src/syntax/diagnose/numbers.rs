//! Numbers and units written as they are elsewhere.

use super::{Rule, Stuck, before};
use crate::syntax::TokenKind::{Name, Number, Unit};
use crate::syntax::lines::left_open;
use crate::syntax::{SyntaxError, SyntaxErrorKind};
use crate::units::Atom;

/// `1,5` and `1,000,000`.
pub(super) fn comma_in_number(stuck: &Stuck) -> Option<SyntaxError> {
    let is_inner_comma = |comma: usize| {
        let is_tight = stuck.touches_previous(comma) && stuck.touches_previous(comma + 1);
        stuck.word(comma) == "," && is_tight && stuck.is(before(comma), Number) && stuck.is(comma + 1, Number)
    };
    let comma = [stuck.at, stuck.previous()].into_iter().find(|&comma| is_inner_comma(comma))?;
    let last = (comma..).step_by(2).take_while(|&comma| is_inner_comma(comma)).last()? + 1;
    let number = stuck.quote(comma - 1..=last);
    let (decimal, grouped) = (number.replace(',', "."), number.replace(',', "_"));
    let help = if last > comma + 1 || stuck.word(last).contains('.') {
        format!("group digits with `_`: `{grouped}`")
    } else if stuck.word(last).len() == 3 {
        format!("write `{decimal}` for decimals, or `{grouped}` for thousands")
    } else {
        format!("decimals take a point: `{decimal}`")
    };
    Some(stuck.error(comma - 1..=last, format!("`{number}` is not a number: a comma separates values")).with_help(help))
}

/// `.5`, `5.` and `1.000.000`.
pub(super) fn bare_point(stuck: &Stuck) -> Option<SyntaxError> {
    let point = [stuck.at, stuck.previous()].into_iter().find(|&index| stuck.word(index) == ".")?;
    let has_whole = stuck.is(before(point), Number) && stuck.touches_previous(point);
    let has_decimals = stuck.is(point + 1, Number) && stuck.touches_previous(point + 1);
    let tokens = point - usize::from(has_whole)..=point + usize::from(has_decimals);
    let number = stuck.quote(tokens.clone());
    let (problem, help) = match (has_whole, has_decimals) {
        (true, _) if stuck.found() == "." => return None,
        (true, true) => ("has a point too many", "write one decimal point, and group digits with `_`".to_owned()),
        (true, false) => ("needs a digit after its point", format!("write `{number}0`")),
        (false, true) if stuck.needs_value() => ("needs a digit before its point", format!("write `0{number}`")),
        (false, _) => return None,
    };
    Some(stuck.error(tokens, format!("the number `{number}` {problem}")).with_help(help))
}

/// `1 000`, where a list cannot have been meant.
pub(super) fn spaced_digits(stuck: &Stuck) -> Option<SyntaxError> {
    let is_group = |index| stuck.is(index, Number) && stuck.word(index).len() == 3 && !stuck.starts_line(index);
    let first = Some(stuck.previous()).filter(|&first| stuck.is(first, Number) && stuck.bracket_sign() != "[")?;
    let last = (stuck.at..).take_while(|&index| is_group(index)).last()?;
    let grouped = stuck.quote(first..=last).split_whitespace().collect::<Vec<_>>().join("_");
    Some(
        stuck
            .error(first..=last, "a number cannot hold a space")
            .with_help(format!("group digits with `_`: `{grouped}`")),
    )
}

/// `2 in`.
pub(super) fn inch(stuck: &Stuck) -> Option<SyntaxError> {
    (stuck.found() == "in" && stuck.needs(Rule::unit)).then(|| {
        let error = stuck.error_here("`in` is a reserved word, not a unit");
        let help = format!("the unit is `inch`: `{}`", stuck.corrected(stuck.at, "inch"));
        SyntaxError { kind: SyntaxErrorKind::UnknownUnit, ..error.with_help(help) }
    })
}

/// `x mm`, `(a + b) mm` and `10 kN m`.
pub(super) fn misplaced_unit(stuck: &Stuck) -> Option<SyntaxError> {
    let unit = stuck.found();
    let is_argument = matches!(stuck.word(stuck.at + 1), ":" | "(" | "=" | "{");
    if !stuck.follows_value() || !stuck.is(stuck.at, Name) || Atom::named(unit).is_none() || is_argument {
        return None;
    }
    let value = stuck.quote(value_start(stuck)..=stuck.previous());
    let (message, help) = if stuck.is(stuck.previous(), Unit) {
        (format!("`{unit}` follows a unit, but a unit has no spaces"), format!("write `{value}*{unit}`"))
    } else if stuck.starts_line(stuck.at) {
        (format!("the unit `{unit}` must be on the same line as its number"), format!("write `{value} {unit}`"))
    } else {
        let message = format!("the unit `{unit}` can follow only a number or a list in brackets");
        (
            message,
            format!("write `{value} * 1 {unit}` to give it the unit, or `{value} -> {unit}` to show it in {unit}"),
        )
    };
    Some(stuck.error_here(message).with_help(help))
}

/// Where the value that ends before the stuck token starts, with its fields, calls and indices.
fn value_start(stuck: &Stuck) -> usize {
    let text = stuck.source.text;
    let mut start = stuck.previous();
    // A message quotes no more than this anyway.
    for _ in 0..8 {
        if stuck.tokens[start].closes(text) {
            start = left_open(text, &stuck.tokens[..start]).pop().unwrap_or(start);
        }
        let is_suffix = matches!(stuck.word(start), "(" | "[" | ".") || stuck.is(start, Unit);
        if !(stuck.word(before(start)) == "." || (is_suffix && stuck.ends_value(before(start)))) {
            break;
        }
        start -= 1;
    }
    start
}
