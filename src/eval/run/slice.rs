//! `owner[start:end]`

use crate::eval::scope::Scope;
use crate::eval::value::Unknown;
use crate::eval::{At, Code, Diagnostic, Result, Runtime, Value};
use crate::syntax::{Expr, Span};
use crate::units::{nearly_equal, show_number};

/// A slice of a column that stays in its file parses a whole part of the file at each end.
const STEPS_IN_FILE: u64 = 20_000;

impl Runtime {
    /// As in Python, the end is left out, a negative position counts from the end, and a slice stops with its list.
    pub(super) fn slice(
        &self,
        owner: &Expr,
        start: Option<&Expr>,
        end: Option<&Expr>,
        scope: &Scope,
        span: Span,
    ) -> Result<Value> {
        let whole = self.evaluate(owner, scope)?;
        if !whole.is_list() && !matches!(whole, Value::Table(_) | Value::Unknown(_)) {
            return Err(whole.wrong_kind(owner.span, "what is sliced", "a list or a table"));
        }
        let start = start.map_or(Ok(Some(0.0)), |start| self.slice_position(start, scope))?;
        let end = end.map_or(Ok(Some(f64::INFINITY)), |end| self.slice_position(end, scope))?;
        let (Some(start), Some(end), false) = (start, end, whole.is_unknown()) else {
            return Ok(whole.unit().map_or(Value::UNKNOWN, |unit| Value::Unknown(Unknown::Numeric(unit.clone()))));
        };
        let len = whole.count(owner.span)? as f64;
        let [start, end] = [start, end].map(|at| (if at < 0.0 { at + len } else { at }).clamp(0.0, len) as usize);
        let slice = whole.slice(start..end.max(start), span)?;
        if matches!(slice, Value::Numbers(_)) && !slice.is_at_hand() {
            self.control.charge(STEPS_IN_FILE).at(span)?;
        }
        self.admit(slice, span)
    }

    /// The result is `None` if it depends on data.
    fn slice_position(&self, position: &Expr, scope: &Scope) -> Result<Option<f64>> {
        let value = self.evaluate(position, scope)?;
        match &value {
            _ if value.unit().is_some_and(|unit| !unit.is_plain()) => {
                let message = format!("a slice counts items, but this is {}", value.describe());
                let help =
                    "to cut by value, compare: `t[t.time >= 10 s]`; a time multiplied by the sample rate is a count";
                Err(Diagnostic::at(Code::UnitMismatch, position.span, message).help(help))
            }
            Value::Unknown(_) => Ok(None),
            Value::Number(number) if nearly_equal(number.value, number.value.round()) => Ok(Some(number.value.round())),
            Value::Number(number) => {
                let message =
                    format!("the ends of a slice are whole numbers, but this is {}", show_number(number.value));
                Err(Diagnostic::at(Code::Index, position.span, message).help("use `round`, `floor` or `ceil`"))
            }
            other => Err(other.wrong_kind(position.span, "each end of a slice", "a whole number")),
        }
    }
}
