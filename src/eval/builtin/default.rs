//! The value that a parameter takes when a call leaves it out.

use super::Builtin;
use crate::eval::value::Numbers;
use crate::eval::{Result, Runtime, Value};
use crate::syntax::Span;
use crate::units::{Unit, show_number};
use std::fmt;

/// The reference shows this value and the call uses it, so the two cannot disagree.
#[derive(Clone, Copy)]
pub enum DefaultValue {
    Number(f64),
    /// A plain number that the reference shows as a percentage.
    Fraction(f64),
    Numbers(&'static [f64]),
    Bool(bool),
    /// One of the words of a choice.
    Word(&'static str),
    /// The word for a default that `fatigue` holds.
    WordFor(fn() -> &'static str),
    /// The result of calling this builtin with no arguments.
    ResultOf(&'static Builtin),
}

impl DefaultValue {
    pub(super) fn evaluate(self, runtime: &Runtime, span: Span) -> Result<Value> {
        Ok(match self {
            Self::Number(number) | Self::Fraction(number) => number.into(),
            Self::Numbers(numbers) => Numbers::new(numbers, Unit::PLAIN).into(),
            Self::Bool(value) => value.into(),
            Self::Word(word) => word.into(),
            Self::WordFor(word) => word().into(),
            Self::ResultOf(builtin) => runtime.invoke(builtin, Vec::new(), span)?,
        })
    }
}

/// Shows the value as a script would write it.
impl fmt::Display for DefaultValue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Number(number) => f.write_str(&show_number(number)),
            Self::Fraction(fraction) => write!(f, "{} %", show_number(100.0 * fraction)),
            Self::Numbers(numbers) => {
                let items: Vec<String> = numbers.iter().copied().map(show_number).collect();
                write!(f, "[{}]", items.join(", "))
            }
            Self::Bool(value) => write!(f, "{value}"),
            Self::Word(word) => write!(f, "\"{word}\""),
            Self::WordFor(word) => Self::Word(word()).fmt(f),
            Self::ResultOf(builtin) => write!(f, "{}()", builtin.name),
        }
    }
}
