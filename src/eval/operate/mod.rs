//! What the operators do to values.

mod arithmetic;
mod comparison;
mod logic;

pub use arithmetic::{arithmetic, convert, map_lazily, map_numbers, negate};
pub use comparison::{compare, is_within};
pub use logic::{logic, not};

use super::{Code, Diagnostic, Result, Value};
use crate::syntax::Span;
use crate::units::Unit;
use std::sync::Arc;

/// A value, and where the script gives it.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub value: &'a Value,
    pub span: Span,
}

/// One number, which goes with every item of a list, or a list.
enum Flat<'a> {
    One(f64),
    Many(&'a [f64]),
}

impl<'a> Operand<'a> {
    fn flat(&self) -> Result<Flat<'a>> {
        match self.value {
            Value::Number(number) => Ok(Flat::One(number.value)),
            Value::Numbers(numbers) => Ok(Flat::Many(numbers.values()?)),
            other => Err(other.wrong_kind(self.span, "this", "a number")),
        }
    }

    fn number_at(&self, index: usize) -> Result<f64> {
        Ok(match self.flat()? {
            Flat::One(value) => value,
            Flat::Many(values) => values[index],
        })
    }

    fn unit(&self, needed_by: &str) -> Result<&'a Unit> {
        self.value.unit().ok_or_else(|| {
            let error = self.value.wrong_kind(self.span, needed_by, "a number or a list of numbers");
            match self.value {
                Value::Text(_) => error.help("to join text, put values in braces: \"{a}{b}\""),
                Value::Table(table) => {
                    error.maybe_help(table.names().last().map(|name| format!("pick a column, such as `[\"{name}\"]`")))
                }
                Value::Object(object) => error.help(format!(
                    "pick one of its fields with a dot, or change its inputs: `{} with {{ … }}`",
                    object.object_type.name
                )),
                Value::Record(_) => error.help("pick one of its fields with a dot"),
                _ => error,
            }
        })
    }
}

fn unequal_lengths(left: usize, right: usize, span: Span) -> Diagnostic {
    Diagnostic::at(Code::Index, span, format!("the lists have different lengths: {left} and {right} items"))
}

enum Zipped<T> {
    One(T),
    Many(Arc<[T]>),
}

/// Applies `f` item by item.
fn zip<T>(left: Operand, right: Operand, f: impl Fn(f64, f64) -> T) -> Result<Zipped<T>> {
    Ok(match (left.flat()?, right.flat()?) {
        (Flat::One(a), Flat::One(b)) => Zipped::One(f(a, b)),
        (Flat::Many(a), Flat::One(b)) => Zipped::Many(a.iter().map(|&a| f(a, b)).collect()),
        (Flat::One(a), Flat::Many(b)) => Zipped::Many(b.iter().map(|&b| f(a, b)).collect()),
        (Flat::Many(a), Flat::Many(b)) if a.len() == b.len() => {
            Zipped::Many(a.iter().zip(b).map(|(&a, &b)| f(a, b)).collect())
        }
        (Flat::Many(a), Flat::Many(b)) => return Err(unequal_lengths(a.len(), b.len(), left.span.to(right.span))),
    })
}

/// Applies `f` item by item where either side is a list of any kind.
fn zip_items(left: Operand, right: Operand, f: impl Fn(Operand, Operand) -> Result<Value>) -> Result<Value> {
    let span = left.span.to(right.span);
    let len = |side: Operand| side.value.is_list().then(|| side.value.len(side.span)).transpose();
    let len = match (len(left)?, len(right)?) {
        (Some(a), Some(b)) if a != b => return Err(unequal_lengths(a, b, span)),
        (a, b) => a.or(b).unwrap_or(0),
    };
    let item = |side: Operand, index| {
        if side.value.is_list() { side.value.item(index, side.span) } else { Ok(side.value.clone()) }
    };
    let apply =
        |index| f(Operand { value: &item(left, index)?, ..left }, Operand { value: &item(right, index)?, ..right });
    Value::list((0..len).map(apply), span)
}
