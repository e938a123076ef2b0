//! Stress tensors, at one place or from the results of a finite-element model.

mod columns;
mod operators;
mod rosette;
pub mod tensor;
pub mod uses;

use crate::eval::builtin::Builtin;

pub const ALL: &[&Builtin] = &[&tensor::TENSOR, &rosette::ROSETTE];
