//! Refuses what the grammar reads in one way and an engineer may read in another.

use super::CorrectionKind::{DivideByNumber, RootOfUnit, TwoNumbers, UnitOfLastNumber, UnitOfWhole};
use super::TokenKind::{Number, Operator, Unit};
use super::error::Parsed;
use super::rewrite::{Rewriter, before};
use super::{SyntaxError, SyntaxErrorKind};
use crate::units::{Atom, Dimension};
use std::ops::RangeInclusive;

pub(super) fn check(code: Rewriter) -> Parsed<()> {
    let mut signs = (1..code.tokens.len()).filter(|&sign| code.is(sign, Operator) && code.touches_previous(sign));
    let ambiguity = signs.find_map(|sign| match (code.tokens[sign - 1].kind, code.word(sign)) {
        (Number, "/" | "^") => unit_of_last_number(code, sign),
        (Number, ",") => comma_in_number(code, sign),
        (Unit, "/") => bare_fraction_as_power(code, sign),
        _ => None,
    });
    ambiguity.map_or(Ok(()), Err)
}

fn ambiguous(code: Rewriter, tokens: RangeInclusive<usize>, problem: &str) -> SyntaxError {
    let span = code.span_of(tokens);
    SyntaxError::new(SyntaxErrorKind::Ambiguous, span, format!("`{}` {problem}", code.source.quote(span.range())))
}

/// `1/2 mm` and `10^-3 mm`.
fn unit_of_last_number(code: Rewriter, sign: usize) -> Option<SyntaxError> {
    let number = if code.word(sign + 1) == "-" { sign + 2 } else { sign + 1 };
    let unit = number + 1;
    if !code.touches_previous(sign + 1) || !code.is(number, Number) || !code.is(unit, Unit) {
        return None;
    }
    // In `3/10^3 mm`, the whole starts at the 3.
    let mut first = code.operand_start(sign - 1);
    while code.word(before(first)) == "/" && code.touches_previous(first) && code.is(before(first - 1), Number) {
        first = code.operand_start(first - 2);
    }
    let whole = format!("({}) * 1 {}", code.text(first..=number), code.word(unit));
    let mut corrections = vec![code.replace_with_product(UnitOfWhole, first..=unit, whole)];
    let can_be_exponent = Atom::named(code.word(unit)).is_some_and(|atom| atom.dimension() == Dimension::PLAIN);
    if code.word(sign) == "/" || can_be_exponent {
        let last = format!("{} {} ({})", code.word(sign - 1), code.word(sign), code.text(sign + 1..=unit));
        corrections.push(code.replace(UnitOfLastNumber, sign - 1..=unit, last));
    }
    Some(ambiguous(code, sign - 1..=unit, "can be read in two ways").with_corrections(corrections))
}

/// `[1,000, 2,000]`, which would be four numbers. No one writes an item of a list as `000` or `05`.
fn comma_in_number(code: Rewriter, comma: usize) -> Option<SyntaxError> {
    let is_padded = matches!(code.word(comma + 1).as_bytes(), [b'0', b'0'..=b'9', ..]);
    if !is_padded || !code.is_comma_in_number(comma) {
        return None;
    }
    let tokens = comma - 1..=comma + 1;
    let mut corrections = code.as_one_number(comma);
    let separate = format!("{}, {}", code.word(comma - 1), code.word(comma + 1));
    corrections.push(code.replace(TwoNumbers, tokens.clone(), separate));
    let error = ambiguous(code, tokens, "would be two numbers, because a comma separates values");
    Some(error.with_corrections(corrections))
}

/// `6 MPa*m^1/2`, which would be 3 MPa·m.
fn bare_fraction_as_power(code: Rewriter, sign: usize) -> Option<SyntaxError> {
    let base = code.word(sign - 1).strip_suffix("^1")?;
    if !code.is(sign + 1, Number) {
        return None;
    }
    let tokens = sign - 1..=sign + 1;
    let denominator = code.word(sign + 1);
    let corrections = [
        code.replace(RootOfUnit, tokens.clone(), format!("{base}^(1/{denominator})")),
        code.replace(DivideByNumber, tokens.clone(), format!("{base} / {denominator}")),
    ];
    Some(ambiguous(code, tokens, "can be read in two ways").with_corrections(corrections))
}
