//! Operations that the grammar accepts, but that are more likely to be mistakes.

use super::{Builder, Parsed, Rule};
use crate::syntax::CorrectionKind::{
    BracketedConversion, JoinedUnit, MissingZero, PowerOfUnit, TwoComparisons, UnitFactorToPower,
};
use crate::syntax::rewrite::{before, is_unit};
use crate::syntax::{
    Arithmetic, Correction, Expr, ExprKind, Operator, Span, SyntaxError, SyntaxErrorKind, UnitExpr, power_corrections,
};
use crate::units::atoms_named;

impl Builder<'_> {
    /// `1 < x <= 3`.
    pub(super) fn refuse_chain(&self, left: &Expr, sign: Span, right: &Expr) -> Parsed<()> {
        let ExprKind::Binary { operator: Operator::Comparison(_), right: middle, .. } = &left.kind else {
            return Ok(());
        };
        let tokens = self.code.tokens_in(left.span.to(right.span));
        let both = format!("{} and {}", self.code.slice(left.span), self.code.slice(middle.span.to(right.span)));
        // Without brackets, a `not` would take only the first comparison.
        let replacement = if self.code.word(before(*tokens.start())) == "not" { format!("({both})") } else { both };
        let correction = self.code.replace(TwoComparisons, tokens, replacement);
        Err(SyntaxError::malformed(sign, "comparisons cannot be chained").with_corrections([correction]))
    }

    /// `5 mm^n` and `x -> N / mm^2`.
    pub(super) fn refuse_after_unit(&self, left: &Expr, operator: Arithmetic, sign: Span, right: &Expr) -> Parsed<()> {
        let Some(unit) = left.final_unit() else { return Ok(()) };
        if operator == Arithmetic::Power && unit.span.end == sign.start {
            return Err(self.power_of_quantity(left, unit, sign, right));
        }
        if !matches!(left.kind, ExprKind::Convert(..)) {
            return Ok(());
        }
        let operand = self.code.slice(right.span);
        let joined = format!("{}{}{operand}", self.code.slice(unit.span), operator.symbol());
        let starts_with_unit = operand.split('^').next().and_then(atoms_named).is_some();
        let is_one_unit = is_unit(&joined) && (starts_with_unit || operator == Arithmetic::Power);
        let correction = Correction { kind: JoinedUnit, span: unit.span.to(right.span), replacement: joined };
        self.refuse_after_conversion(left, sign.to(right.span), is_one_unit.then_some(correction))
    }

    /// `5 mm^n`, which would raise the 5 too, unlike `5 mm^2`.
    fn power_of_quantity(&self, base: &Expr, unit: &UnitExpr, sign: Span, exponent: &Expr) -> SyntaxError {
        let mut corrections = power_corrections(self.code.source.text, base, exponent);
        let name = self.code.slice(unit.span);
        let can_join = corrections.iter().any(|correction| correction.kind == PowerOfUnit);
        if !can_join && atoms_named(name).is_some() && !matches!(base.kind, ExprKind::Convert(..)) {
            let value = self.code.slice(Span { end: unit.span.start, ..base.span }).trim_end();
            let product = format!("{value} * (1 {name})^{}", self.code.slice(exponent.span));
            let tokens = self.code.tokens_in(base.span.to(exponent.span));
            corrections.push(self.code.replace_with_product(UnitFactorToPower, tokens, product));
        }
        let span = unit.span.to(sign);
        let message = format!(
            "`{}` must be followed by a plain number, such as 2, -1, 0.5 or (1/3), with no spaces",
            self.quote(span)
        );
        SyntaxError::new(SyntaxErrorKind::Ambiguous, span, message).with_corrections(corrections)
    }

    /// In `a + b -> mm * 2` the product would take the whole sum, although `->` is the looser of the two.
    /// `joined` is the correction that makes `rest` part of the unit, if it can be.
    pub(super) fn refuse_after_conversion(&self, left: &Expr, rest: Span, joined: Option<Correction>) -> Parsed<()> {
        if !matches!(left.kind, ExprKind::Convert(..)) {
            return Ok(());
        }
        let correction = joined.unwrap_or_else(|| {
            let following = self.code.slice(Span { start: left.span.end, ..rest });
            let replacement = format!("({}){following}", self.code.slice(left.span));
            Correction { kind: BracketedConversion, span: left.span.to(rest), replacement }
        });
        let message = format!("`{}` follows the unit of a `->`, but is not part of that unit", self.quote(rest));
        let error = SyntaxError::new(SyntaxErrorKind::Ambiguous, rest, message);
        Err(error.with_help("a unit has no spaces").with_corrections([correction]))
    }

    /// `2(a + b)`, `2 mm*min(a, b)` and `5.e3`.
    pub(super) fn refuse_after_number(&self, operand: &Expr, rule: Rule, rest: Span) -> Parsed<()> {
        let ExprKind::Number(_, unit) = &operand.kind else { return Ok(()) };
        let number = self.quote(operand.span);
        let message = format!("`{}` cannot follow the number `{number}`", self.quote(rest));
        let error = SyntaxError::malformed(operand.span.to(rest), message);
        let next = *self.code.tokens_in(rest).start();
        Err(match (rule, unit) {
            (Rule::call | Rule::member | Rule::index, Some(unit)) if !unit.operands.is_empty() => {
                error.with_help("without spaces it is all one unit; put a space on each side of the `*` or `/`")
            }
            (Rule::call, _) => error.with_corrections(self.code.missing_product(next)),
            (Rule::member, None) if !number.contains(['.', 'e', 'E']) && number != "inf" => {
                let replacement = format!("{}.0", self.code.slice(operand.span));
                let correction = self.code.replace(MissingZero, next - 1..=next, replacement);
                error.with_help("a decimal point needs a digit after it").with_corrections([correction])
            }
            _ => error.with_help("an operator or a comma may be missing between the two"),
        })
    }
}
