//! Sums and multiples of tensors.

use super::tensor::{StatedTensor, TENSOR_TYPE};
use crate::eval::operate::Operand;
use crate::eval::value::{Holds, Unknown};
use crate::eval::{At, Code, Diagnostic, Result, Value};
use crate::fatigue::tensor::Tensor;
use crate::syntax::Arithmetic;
use crate::units::Unit;

fn is_tensor(side: Operand) -> bool {
    match side.value {
        Value::Unknown(unknown) => unknown.object_type().is_some_and(|found| found.is(&TENSOR_TYPE)),
        value => StatedTensor::of(value).is_some(),
    }
}

/// At least one side is a tensor.
pub fn apply(operator: Arithmetic, left: Operand, right: Operand) -> Result<Value> {
    let span = left.span.to(right.span);
    let (tensor, other) = if is_tensor(left) { (left, right) } else { (right, left) };
    let could_be_anything = matches!(other.value, Value::Unknown(Unknown::Any));
    let is_sum = matches!(operator, Arithmetic::Add | Arithmetic::Subtract);
    let is_multiple = operator == Arithmetic::Multiply || (operator == Arithmetic::Divide && is_tensor(left));
    if !is_sum && !is_multiple {
        let message = format!("`{}` cannot take a tensor on this side", operator.symbol());
        return Err(Diagnostic::at(Code::WrongKind, span, message)
            .help("tensors add and scale; for anything else, use a field such as `.von_mises`"));
    }
    if is_sum && !is_tensor(other) && !could_be_anything {
        let message = format!("a tensor adds only to a tensor, but this is {}", other.value.describe());
        return Err(Diagnostic::at(Code::WrongKind, other.span, message)
            .help("say which component it is, as in `tensor(xx: 50 MPa)`"));
    }
    let to_plain = if is_sum || could_be_anything { 1.0 } else { factor_to_plain(other)? };
    let (Some(stated), false) = (StatedTensor::of(tensor.value), other.value.is_unknown()) else {
        return Ok(Holds::Object(&TENSOR_TYPE).unknown());
    };
    let factor = |value: f64| if operator == Arithmetic::Divide { 1.0 / (value * to_plain) } else { value * to_plain };
    let own: &Tensor = &stated.tensor;
    let result = match (other.value, StatedTensor::of(other.value)) {
        (_, Some(added)) if operator == Arithmetic::Add => own.plus(&added.tensor),
        (_, Some(taken)) => taken.tensor.times(-1.0).and_then(|negated| own.plus(&negated)),
        (Value::Numbers(history), _) if operator == Arithmetic::Multiply && to_plain == 1.0 => {
            own.times_history(history.values()?.clone())
        }
        (Value::Numbers(history), _) => own.times_history(history.values()?.iter().copied().map(factor).collect()),
        (Value::Number(number), _) => own.times(factor(number.value)),
        _ => return Err(Diagnostic::unknowable()),
    };
    Ok(StatedTensor::value(result.at(span)?, stated.unit.clone(), [left.value, right.value]))
}

fn factor_to_plain(factor: Operand) -> Result<f64> {
    let Some(unit) = factor.value.unit() else {
        let message = format!("a tensor scales by a number or a history, but this is {}", factor.value.describe());
        return Err(Diagnostic::at(Code::WrongKind, factor.span, message));
    };
    unit.factor_to(&Unit::PLAIN).ok_or_else(|| {
        let message = format!("a tensor scales only by plain numbers, but this is {}", unit.describe());
        Diagnostic::at(Code::UnitMismatch, factor.span, message)
            .help(format!("first divide the load by that of the unit case, in brackets: `case * (load / (1 {unit}))`"))
    })
}
