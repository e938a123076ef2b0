//! `and`, `or` and `not`, item by item.

use super::{Operand, zip_items};
use crate::eval::{Result, Value};
use crate::syntax::{Logic, Span};

fn not_boolean(operand: Operand, word: &str) -> crate::eval::Diagnostic {
    operand.value.wrong_kind(operand.span, &format!("what `{word}` works on"), "true or false")
}

pub fn logic(operator: Logic, left: Operand, right: Operand) -> Result<Value> {
    let apply = |a: bool, b: bool| if operator == Logic::And { a && b } else { a || b };
    match (left.value, right.value) {
        (Value::Bool(a), Value::Bool(b)) => Ok(Value::Bool(apply(*a, *b))),
        (Value::Bools(a), Value::Bools(b)) if a.len() == b.len() => {
            Ok(Value::Bools(a.iter().zip(b.iter()).map(|(a, b)| apply(*a, *b)).collect()))
        }
        (Value::Unknown(_), _) | (_, Value::Unknown(_)) => Ok(Value::UNKNOWN),
        (a, b) if a.is_list() || b.is_list() => zip_items(left, right, |left, right| logic(operator, left, right)),
        (a, _) => Err(not_boolean(
            if matches!(a, Value::Bool(_)) { right } else { left },
            if operator == Logic::And { "and" } else { "or" },
        )),
    }
}

pub fn not(operand: Operand) -> Result<Value> {
    match (operand.value, operand.value.as_bools()) {
        (Value::Bool(value), _) => Ok(Value::Bool(!value)),
        (_, Some(bools)) => Ok(Value::Bools(bools.iter().map(|value| !value).collect())),
        _ => Err(not_boolean(operand, "not")),
    }
}

impl Value {
    /// Whether every item is true. The condition may be one value, a list or a list of lists.
    pub fn is_true_throughout(&self, span: Span) -> Result<bool> {
        match (self, self.as_bools()) {
            (Self::Bool(value), _) => Ok(*value),
            (_, Some(bools)) => Ok(bools.iter().all(|value| *value)),
            (Self::List(list), _) => {
                list.items.iter().try_fold(true, |all, item| Ok(item.is_true_throughout(span)? && all))
            }
            _ => Err(self.wrong_kind(span, "a condition", "true or false")),
        }
    }
}
