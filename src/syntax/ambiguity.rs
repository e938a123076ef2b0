//! Refuses what the grammar reads in one way and an engineer may read in another.

use super::TokenKind::{Number, Operator, Unit};
use super::error::Parsed;
use super::source::SourceText;
use super::{SyntaxError, SyntaxErrorKind, Token};

pub(super) fn check(source: SourceText, statement: &[Token]) -> Parsed<()> {
    let ambiguity = (0..statement.len()).find_map(|start| match &statement[start..] {
        [left, sign, rest @ ..] if sign.kind == Operator && touch(left, sign) => match (left.kind, source.word(sign)) {
            (Number, "/" | "^") => unit_of_last_number(source, left, sign, rest),
            (Number, ",") => comma_in_number(source, left, sign, rest.first()?),
            (Unit, "^") => Some(power_of_quantity(source, left, sign)),
            (Unit, "/") => bare_fraction_as_power(source, left, rest.first()?),
            _ => None,
        },
        _ => None,
    });
    ambiguity.map_or(Ok(()), Err)
}

fn touch(first: &Token, second: &Token) -> bool {
    first.range.end == second.range.start
}

fn ambiguous(source: SourceText, first: &Token, last: &Token, problem: &str) -> SyntaxError {
    let range = first.range.start..last.range.end;
    let message = format!("`{}` {problem}", source.quote(range.clone()));
    SyntaxError::new(SyntaxErrorKind::Ambiguous, source.span(range), message)
}

/// `1/2 mm` and `10^-3 mm`.
fn unit_of_last_number(source: SourceText, left: &Token, sign: &Token, rest: &[Token]) -> Option<SyntaxError> {
    let first = rest.first().filter(|first| touch(sign, first))?;
    let [right, unit, ..] = &rest[usize::from(source.word(first) == "-")..] else { return None };
    (right.kind == Number && unit.kind == Unit).then(|| {
        let error = ambiguous(source, left, unit, "can be read in two ways");
        let left = source.quote(left.range.clone());
        let sign = source.word(sign);
        let unit = source.quote(unit.range.clone());
        let right = source.quote(first.range.start..right.range.end);
        error.with_help(format!(
            "write `({left}{sign}{right}) * 1 {unit}` if the unit belongs to the whole, \
             or `{left} {sign} ({right} {unit})` if it belongs to the {right}"
        ))
    })
}

/// `[1,000, 2,000]`, which would be four numbers. No one writes an item of a list as `000` or `05`.
fn comma_in_number(source: SourceText, left: &Token, comma: &Token, right: &Token) -> Option<SyntaxError> {
    let is_padded = matches!(source.word(right).as_bytes(), [b'0', b'0'..=b'9', ..]);
    (is_padded && touch(comma, right)).then(|| {
        let error = ambiguous(source, left, right, "would be two numbers, because a comma separates values");
        let left = source.quote(left.range.clone());
        let right = source.quote(right.range.clone());
        error.with_help(format!(
            "write `{left}.{right}` or `{left}_{right}` for one number, or `{left}, {right}` for two"
        ))
    })
}

/// `5 mm^n`, which would raise the 5 too, unlike `5 mm^2`.
fn power_of_quantity(source: SourceText, unit: &Token, sign: &Token) -> SyntaxError {
    let name = source.quote(unit.range.clone());
    ambiguous(source, unit, sign, "must be followed by a plain number, such as 2, -1, 0.5 or (1/3), with no spaces")
        .with_help(format!(
            "write `(… {name})^n` to raise the whole quantity, or `… * (1 {name})^n` for the unit alone"
        ))
}

/// `6 MPa*m^1/2`, which would be 3 MPa·m.
fn bare_fraction_as_power(source: SourceText, unit: &Token, denominator: &Token) -> Option<SyntaxError> {
    let is_fraction = source.word(unit).ends_with("^1") && denominator.kind == Number;
    is_fraction.then(|| {
        let base = source.quote(unit.range.start..unit.range.end - "^1".len());
        let help = format!("write `{base}^(1/{})` for a root", source.quote(denominator.range.clone()));
        ambiguous(source, unit, denominator, "can be read in two ways")
            .with_help(help + ", or leave out `^1` to divide")
    })
}
