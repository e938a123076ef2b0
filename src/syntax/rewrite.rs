//! Builds corrections that keep their meaning in the expression around them.

use super::TokenKind::{Number, Unit};
use super::scan::unit_length;
use super::source::SourceText;
use super::{Correction, CorrectionKind, Expr, ExprKind, Span, Token, TokenKind, UnitExpr};
use std::ops::RangeInclusive;

/// How many tokens of a long line a correction shows on each side of the mistake.
const SHOWN_NEIGHBOURS: usize = 16;

/// The tokens of one statement. Its methods take indices of tokens, and an index out of range gives no token.
#[derive(Clone, Copy)]
pub(super) struct Rewriter<'a> {
    pub source: SourceText<'a>,
    pub tokens: &'a [Token],
}

/// The index before `index`, or one that gives no token.
pub(super) fn before(index: usize) -> usize {
    index.checked_sub(1).unwrap_or(usize::MAX / 2)
}

impl<'a> Rewriter<'a> {
    pub fn word(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| self.source.word(token))
    }

    pub fn is(&self, index: usize, kind: TokenKind) -> bool {
        self.tokens.get(index).is_some_and(|token| token.kind == kind)
    }

    pub fn ends_value(&self, index: usize) -> bool {
        self.tokens.get(index).is_some_and(|token| token.ends_value(self.source.text))
    }

    /// What stands between the token at `index` and the one before it.
    fn gap(&self, index: usize) -> Option<&'a str> {
        Some(&self.source.text[self.tokens.get(before(index))?.range.end..self.tokens.get(index)?.range.start])
    }

    pub fn touches_previous(&self, index: usize) -> bool {
        self.gap(index) == Some("")
    }

    pub fn starts_line(&self, index: usize) -> bool {
        index == 0
            || self.is(index - 1, TokenKind::Newline)
            || self.gap(index).is_some_and(|gap| gap.contains(['\n', '\r']))
    }

    /// The span of some tokens. An index beyond the last token stands for the last.
    pub fn span_of(&self, tokens: RangeInclusive<usize>) -> Span {
        let token = |index: usize| &self.tokens[index.min(self.tokens.len() - 1)];
        self.source.span(token(*tokens.start()).range.start..token(*tokens.end()).range.end)
    }

    /// The tokens that a span overlaps.
    pub fn tokens_in(&self, span: Span) -> RangeInclusive<usize> {
        let index_at = |offset: u32| self.tokens.partition_point(|token| token.range.end <= offset as usize);
        index_at(span.start)..=index_at(span.end - 1)
    }

    pub fn slice(&self, span: Span) -> &'a str {
        &self.source.text[span.range()]
    }

    pub fn text(&self, tokens: RangeInclusive<usize>) -> &'a str {
        self.slice(self.span_of(tokens))
    }

    pub fn replace(&self, kind: CorrectionKind, tokens: RangeInclusive<usize>, replacement: String) -> Correction {
        Correction { kind, span: self.span_of(tokens), replacement }
    }

    /// Replaces one operand with a product. The product gets brackets where a `/` or a `^` would split it.
    pub fn replace_with_product(
        &self,
        kind: CorrectionKind,
        tokens: RangeInclusive<usize>,
        text: String,
    ) -> Correction {
        let needs_brackets =
            matches!(self.word(self.operator_before(*tokens.start())), "/" | "^") || self.word(tokens.end() + 1) == "^";
        self.replace(kind, tokens, if needs_brackets { format!("({text})") } else { text })
    }

    /// The token before an operand, not counting the operand's own minus sign.
    fn operator_before(&self, first: usize) -> usize {
        let previous = before(first);
        if self.word(previous) == "-" { before(previous) } else { previous }
    }

    /// The bracket that pairs with the first of `indices`, or that index itself if it is not a bracket.
    fn partner(&self, mut indices: impl Iterator<Item = usize>) -> Option<usize> {
        let mut depth = 0;
        indices.find(|&index| {
            let token = &self.tokens[index];
            depth += i64::from(token.opens(self.source.text)) - i64::from(token.closes(self.source.text));
            depth == 0
        })
    }

    /// The first token of the operand that ends at `last`, with its unit, fields, calls, indices and powers.
    pub fn operand_start(&self, last: usize) -> usize {
        let mut start = last;
        loop {
            start = self.partner((0..=start).rev()).unwrap_or(start);
            let is_suffix = matches!(self.word(start), "(" | "[" | ".") || self.is(start, Unit);
            let operator = self.operator_before(start);
            if self.word(before(start)) == "." || (is_suffix && self.ends_value(before(start))) {
                start -= 1;
            } else if self.word(operator) == "^" && self.ends_value(before(operator)) {
                start = operator - 1;
            } else {
                return start;
            }
        }
    }

    /// The last token of the operand that starts at `first`, with its unit, fields, calls, indices and powers.
    pub fn operand_end(&self, first: usize) -> usize {
        let mut end = first;
        loop {
            end = self.partner(end..self.tokens.len()).unwrap_or(end);
            let next = match self.word(end + 1) {
                "^" if self.word(end + 2) == "-" => end + 3,
                "^" | "." => end + 2,
                "(" | "[" => end + 1,
                _ if self.is(end + 1, Unit) => end + 1,
                _ => return end,
            };
            if next >= self.tokens.len() {
                return end;
            }
            end = next;
        }
    }

    /// The corrections for a `*` that is missing before the token at `right`. After a `/`, as in `x / 2 pi`, the
    /// second factor may or may not be part of the divisor, so both readings are offered.
    pub fn missing_product(&self, right: usize) -> Vec<Correction> {
        let first = self.operand_start(right - 1);
        let last = self.operand_end(right);
        let product = format!("{} * {}", self.text(first..=right - 1), self.text(right..=last));
        let operator = self.operator_before(first);
        if self.word(operator) != "/" {
            return vec![self.replace(CorrectionKind::Multiply, first..=last, product)];
        }
        let dividend = self.operand_start(operator - 1);
        let lead = self.slice(Span { end: self.span_of(first..=first).start, ..self.span_of(dividend..=last) });
        vec![
            self.replace(CorrectionKind::DivideByProduct, dividend..=last, format!("{lead}({product})")),
            self.replace(CorrectionKind::Multiply, dividend..=last, format!("{lead}{product}")),
        ]
    }

    /// Whether the token is a comma with a number on each side and no space, as in `1,5`.
    pub fn is_comma_in_number(&self, comma: usize) -> bool {
        self.word(comma) == ","
            && self.is(before(comma), Number)
            && self.is(comma + 1, Number)
            && self.touches_previous(comma)
            && self.touches_previous(comma + 1)
    }

    /// The single numbers that `1,5` or `12,500,000` could be, where `comma` is any of its commas.
    pub fn as_one_number(&self, comma: usize) -> Vec<Correction> {
        let is_inner_group = |index: usize| is_digits(self.word(index)) && self.word(index).len() == 3;
        let mut first = comma - 1;
        while self.is_comma_in_number(before(first)) && is_inner_group(first) {
            first -= 2;
        }
        let mut last = comma + 1;
        while self.is_comma_in_number(last + 1) && is_inner_group(last) && is_thousands_group(self.word(last + 2)) {
            last += 2;
        }
        let number = self.text(first..=last);
        let leading = self.word(first);
        let mut corrections = Vec::new();
        if last == first + 2 && is_digits(leading) && !self.word(last).contains('.') {
            corrections.push(self.replace(CorrectionKind::DecimalPoint, first..=last, number.replace(',', ".")));
        }
        if is_digits(leading) && leading.len() <= 3 && !leading.starts_with('0') && is_thousands_group(self.word(last))
        {
            corrections.push(self.replace(CorrectionKind::GroupedDigits, first..=last, number.replace(',', "_")));
        }
        corrections
    }

    /// Rewrites the line of the token at `index`, with `replacement` in place of that token.
    pub fn replace_in_line(&self, kind: CorrectionKind, index: usize, replacement: &str) -> Correction {
        self.rewrite_line(kind, index, |other| (other == index).then(|| replacement.to_owned()))
    }

    /// Rewrites the part of the line around `index`, with the replacement of each token that has one.
    pub fn rewrite_line(
        &self,
        kind: CorrectionKind,
        index: usize,
        replacement: impl Fn(usize) -> Option<String>,
    ) -> Correction {
        let ends_line =
            |last: usize| !self.tokens.get(last + 1).is_some_and(Token::is_code) || self.starts_line(last + 1);
        let earliest = index.saturating_sub(SHOWN_NEIGHBOURS);
        let latest = index + SHOWN_NEIGHBOURS;
        let first = (earliest..=index).rfind(|&first| self.starts_line(first)).unwrap_or(earliest);
        let last = (index..=latest).find(|&last| ends_line(last)).unwrap_or(latest);
        let pieces: Vec<Piece> = (first..=last).map(|shown| self.piece(shown, replacement(shown))).collect();
        let mut line = pieces[0].text.clone();
        for (position, piece) in pieces.iter().enumerate().skip(1) {
            line += piece.gap_after(&pieces[..position], self.gap(first + position).unwrap_or_default());
            line += &piece.text;
        }
        self.replace(kind, first..=last, line)
    }

    fn piece(&self, index: usize, replacement: Option<String>) -> Piece {
        let is_new = replacement.is_some();
        let text = replacement.unwrap_or_else(|| self.word(index).to_owned());
        let is_unit = self.is(index, Unit) || (is_new && crate::units::atoms_named(&text).is_some());
        Piece { text, is_new, is_unit }
    }
}

/// A token of a rewritten line.
struct Piece {
    text: String,
    is_new: bool,
    is_unit: bool,
}

impl Piece {
    /// Whether the correction makes this the power of `unit`. A space there would raise the number too.
    fn is_new_power_of(&self, unit: &Self) -> bool {
        unit.is_unit && self.text.starts_with('^') && (self.is_new || unit.is_new)
    }

    fn starts_new_word(&self) -> bool {
        self.is_new && (self.is_unit || self.text.starts_with("with"))
    }

    fn needs_spaces(&self) -> bool {
        self.is_new && matches!(&*self.text, "=" | "and" | "or" | "not" | "#")
    }

    /// What goes between `earlier` and this piece, given the gap that the script has there.
    fn gap_after<'g>(&self, earlier: &[Self], written: &'g str) -> &'g str {
        let Some((previous, rest)) = earlier.split_last() else { return "" };
        let is_exponent = previous.text == "^" && rest.last().is_some_and(|unit| previous.is_new_power_of(unit));
        if is_exponent || self.is_new_power_of(previous) || (self.is_new && self.text == ":") {
            ""
        } else if written.is_empty() && (self.needs_spaces() || previous.needs_spaces() || self.starts_new_word()) {
            " "
        } else {
            written
        }
    }
}

pub(super) fn is_digits(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a number could be the last group of a longer one: three digits, and perhaps decimals.
pub(super) fn is_thousands_group(number: &str) -> bool {
    let whole = number.split('.').next().unwrap_or_default();
    whole.len() == 3 && is_digits(whole)
}

pub(super) fn is_unit(text: &str) -> bool {
    unit_length(text) == text.len()
}

impl Expr {
    /// The unit that is written at the very end of this expression.
    pub fn final_unit(&self) -> Option<&UnitExpr> {
        match &self.kind {
            ExprKind::Number(_, unit) | ExprKind::List(_, unit) | ExprKind::Comprehension(_, unit) => unit.as_ref(),
            ExprKind::Convert(_, unit) => Some(unit),
            _ => None,
        }
    }
}

/// The unambiguous ways to write `base ^ exponent`, where `base` ends in a unit. `text` is the whole script.
pub fn power_corrections(text: &str, base: &Expr, exponent: &Expr) -> Vec<Correction> {
    let Some(unit) = base.final_unit() else { return Vec::new() };
    let span = base.span.to(exponent.span);
    let [base, unit, exponent] = [base.span, unit.span, exponent.span].map(|span| &text[span.range()]);
    let mut corrections = Vec::new();
    if is_unit(&format!("{unit}^{exponent}")) {
        corrections.push(Correction {
            kind: CorrectionKind::PowerOfUnit,
            span,
            replacement: format!("{base}^{exponent}"),
        });
    }
    let replacement = format!("({base})^{exponent}");
    corrections.push(Correction { kind: CorrectionKind::PowerOfQuantity, span, replacement });
    corrections
}
