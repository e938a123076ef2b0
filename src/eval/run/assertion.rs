//! `assert`: a failure shows both sides, and the run goes on.

use crate::eval::operate::{self, Operand};
use crate::eval::scope::Scope;
use crate::eval::value::Detail;
use crate::eval::{Asserted, Code, Diagnostic, Event, Result, Runtime, Value};
use crate::syntax::{Comparison, Expr, ExprKind, Logic, Operator, Span};
use crate::units::{Quantity, compare};

impl Runtime {
    pub(super) fn assert(&self, condition: &Expr, tolerance: Option<&Expr>, scope: &Scope, span: Span) -> Result<()> {
        let failure = self.failure(condition, tolerance, scope)?;
        self.emit(Event::Assert(Asserted { span, failure }));
        Ok(())
    }

    /// Describes what was found if the condition is false.
    fn failure(&self, condition: &Expr, tolerance: Option<&Expr>, scope: &Scope) -> Result<Option<String>> {
        let mut parts = vec![condition];
        while let Some(part) = parts.pop() {
            match &part.kind {
                ExprKind::Group(inner) => parts.push(inner),
                ExprKind::Binary { operator: Operator::Logic(Logic::And), left, right } => {
                    parts.extend([&**right, &**left])
                }
                ExprKind::Binary { operator: Operator::Comparison(operator), left, right } => {
                    if let Some(failure) = self.failed_comparison(*operator, [left, right], tolerance, scope)? {
                        return Ok(Some(failure));
                    }
                }
                _ => {
                    let value = self.evaluate(part, scope)?;
                    if !self.holds(&value, part.span)? {
                        let found =
                            first_false(&value).map_or("false".to_owned(), |index| format!("false at item {index}"));
                        return Ok(Some(format!("{} is {found}", self.quote(part.span, "it"))));
                    }
                }
            }
        }
        Ok(None)
    }

    fn holds(&self, value: &Value, span: Span) -> Result<bool> {
        if value.as_bools().is_some_and(<[bool]>::is_empty) {
            self.warn(Diagnostic::at(Code::EmptyAssert, span, "this assert holds only because its list is empty"));
        }
        Ok(value.is_unknown() || value.is_true_throughout(span)?)
    }

    fn failed_comparison(
        &self,
        operator: Comparison,
        sides: [&Expr; 2],
        tolerance: Option<&Expr>,
        scope: &Scope,
    ) -> Result<Option<String>> {
        let values = [self.evaluate(sides[0], scope)?, self.evaluate(sides[1], scope)?];
        let [left, right] = [0, 1].map(|side| Operand { value: &values[side], span: sides[side].span });
        let span = left.span.to(right.span);
        let (outcome, allowed) = match tolerance {
            Some(tolerance) => {
                let value = self.evaluate(tolerance, scope)?;
                (
                    operate::is_within(left, right, Operand { value: &value, span: tolerance.span }),
                    format!(" within {}", value.inline(Detail::Brief, span)?),
                )
            }
            None => (self.apply(Operator::Comparison(operator), left, right), String::new()),
        };
        let outcome = match outcome {
            // Lists of different lengths are not equal, and that is what was asserted.
            Err(error) if error.code == Code::Index && operator == Comparison::Equal => Value::Bool(false),
            outcome => outcome?,
        };
        let equals_a_list = operator == Comparison::Equal && left.value.is_list() && right.value.is_list();
        let holds = if equals_a_list && !outcome.is_unknown() {
            outcome.is_true_throughout(span)?
        } else {
            self.holds(&outcome, span)?
        };
        if holds {
            return Ok(None);
        }
        let both = |[left, right]: &[Value; 2]| {
            Ok::<_, Diagnostic>(both_sides(left, right, span)?.join(&format!(" {} ", operator.symbol())))
        };
        let mut failure = format!("found {}{allowed}", both(&values)?);
        if let Some(index) = first_false(&outcome) {
            let item = |side: Operand| {
                if side.value.is_list() { side.value.item(index, span) } else { Ok(side.value.clone()) }
            };
            failure += &format!("; it fails first at item {index}: {}", both(&[item(left)?, item(right)?])?);
        }
        Ok(Some(failure))
    }
}

fn first_false(value: &Value) -> Option<usize> {
    value.as_bools()?.iter().position(|holds| !holds)
}

/// Two numbers are shown in one unit, and with enough digits to tell them apart.
fn both_sides(left: &Value, right: &Value, span: Span) -> Result<[String; 2]> {
    if let (Value::Number(left), Value::Number(right)) = (left, right) {
        let left = left.clone().shown_in(&right.unit);
        let shown = |digits| [&left, right].map(|side: &Quantity| side.rounded(digits));
        let enough = (6..17).map(shown).find(|[a, b]| a != b || compare(left.value, right.value).is_eq());
        return Ok(enough.unwrap_or_else(|| shown(17)));
    }
    Ok([left.inline(Detail::Brief, span)?, right.inline(Detail::Brief, span)?])
}
