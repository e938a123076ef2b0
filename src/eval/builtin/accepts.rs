//! What a parameter accepts, and the error for anything else.

use crate::eval::value::{ObjectType, Unknown};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::ABSURD;
use crate::spelling::{did_you_mean, listed};
use crate::syntax::Span;
use crate::units::{Dimension, Unit, nearly_equal, show_number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// Any number is allowed, including infinity.
    None,
    Finite,
    Positive,
    PositiveOrInfinite,
    NotNegative,
    /// 0, 1, 2 and so on.
    Whole,
    /// Above 0 and under 1.
    Share,
    /// From 0 to 1.
    ZeroToOne,
}

impl Bound {
    fn holds(self, value: f64) -> bool {
        match self {
            Self::None => true,
            Self::Finite => value.is_finite(),
            Self::Positive => value > 0.0 && value.is_finite(),
            Self::PositiveOrInfinite => value > 0.0,
            Self::NotNegative => value >= 0.0 && value.is_finite(),
            Self::Whole => value >= 0.0 && value.is_finite() && nearly_equal(value, value.round()),
            Self::Share => value > 0.0 && value < 1.0,
            Self::ZeroToOne => (0.0..=1.0).contains(&value),
        }
    }

    fn words(self, found: f64) -> &'static str {
        match self {
            Self::None | Self::Finite => "finite",
            Self::Positive | Self::NotNegative if found == f64::INFINITY => "finite",
            Self::Positive | Self::PositiveOrInfinite => "above zero",
            Self::NotNegative => "zero or more, never negative",
            Self::Whole => "a whole number, zero or more",
            Self::Share => "above 0 and under 100 %",
            Self::ZeroToOne => "from 0 to 1",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Measured {
    /// `None` allows any dimension.
    pub dimension: Option<Dimension>,
    pub bound: Bound,
}

/// The words that a parameter takes, and what each stands for.
pub struct Choices<T: 'static, const N: usize> {
    pub words: [&'static str; N],
    pub meanings: [T; N],
}

impl<T: Copy, const N: usize> Choices<T, N> {
    pub fn meaning_of(&self, word: &str) -> Option<T> {
        self.words.iter().position(|known| *known == word).map(|index| self.meanings[index])
    }
}

impl<T: PartialEq, const N: usize> Choices<T, N> {
    pub fn word_for(&self, meaning: T) -> &'static str {
        self.words[self.meanings.iter().position(|known| *known == meaning).unwrap_or(0)]
    }
}

#[derive(Clone, Copy)]
pub enum Accepts {
    Anything,
    Number(Measured),
    Numbers(Measured),
    NumberOrList(Measured),
    Bool,
    Bools,
    Text,
    Choice(&'static [&'static str]),
    /// A list of any kind.
    List,
    Record,
    Table,
    Function,
    Object(&'static ObjectType),
    Either(&'static [Self]),
}

impl Measured {
    fn noun(self) -> &'static str {
        self.dimension.and_then(Dimension::noun).unwrap_or("a quantity")
    }

    /// Whether a quantity in SI units is too large or small to compute with. Plain numbers have no such bound.
    fn is_absurd(self, value: f64) -> bool {
        let is_physical = self.dimension.is_some_and(|dimension| dimension != Dimension::PLAIN);
        is_physical && (value.abs() > ABSURD || (self.bound == Bound::Positive && value < 1.0 / ABSURD))
    }

    fn check(self, name: &str, value: &Value, span: Span, quote: &dyn Fn() -> String) -> Result<()> {
        let unit = value.unit().unwrap_or(&Unit::PLAIN);
        if let Some(needed) = self.dimension.filter(|needed| *needed != unit.dimension() && !value.fits_any_unit()) {
            let usual = needed.usual_unit().unwrap_or_default();
            let help = match value {
                _ if needed == Dimension::PLAIN => {
                    format!("for an empirical formula, divide by the unit: `{} / 1 {unit}`", quote())
                }
                Value::Number(number) if unit.is_plain() && crate::syntax::is_name(name) => {
                    format!(
                        "give it the unit that the number is in, such as `{name}: {} {usual}`",
                        show_number(number.value)
                    )
                }
                _ if unit.is_plain() => format!("give it a unit, such as `{} * 1 {usual}`", quote()),
                _ => format!("{} has a unit such as {usual}", self.noun()),
            };
            let found = if value.is_list() { value.describe() } else { unit.describe() };
            return Err(Diagnostic::at(
                Code::UnitMismatch,
                span,
                format!("`{name}` must be {}, but this is {found}", self.noun()),
            )
            .help(help));
        }
        let values = match value {
            Value::Number(number) => std::slice::from_ref(&number.value),
            Value::Numbers(numbers) if self.bound != Bound::None => numbers.values()?,
            _ => &[],
        };
        let scale = if unit.dimension() == Dimension::PLAIN { unit.size() } else { 1.0 };
        let Some(index) = values.iter().position(|value| !self.bound.holds(value * scale)) else {
            return match values.iter().find(|value| self.is_absurd(*value * unit.size())) {
                Some(value) => {
                    let message = format!(
                        "a `{name}` of {} is too large or too small to compute with",
                        unit.after(show_number(*value))
                    );
                    Err(Diagnostic::at(Code::BadArgument, span, message))
                }
                None => Ok(()),
            };
        };
        let which = if value.is_list() { format!("item {index}") } else { "it".to_owned() };
        let message = format!(
            "`{name}` must be {}, but {which} is {}",
            self.bound.words(values[index]),
            unit.after(show_number(values[index]))
        );
        let as_percent = self.bound == Bound::Share && unit.is_plain() && (1.0..100.0).contains(&values[index]);
        Err(Diagnostic::at(Code::BadArgument, span, message)
            .maybe_help(as_percent.then(|| format!("did you mean `{} %`?", values[index]))))
    }
}

impl Accepts {
    /// Describes what is accepted, for messages and the reference.
    pub fn describe(&self) -> String {
        match self {
            Self::Anything => "any value".to_owned(),
            Self::Number(measured) => measured.noun().to_owned(),
            Self::Numbers(measured) => format!("a list, each {}", measured.noun()),
            Self::NumberOrList(measured) => format!("{} or a list of them", measured.noun()),
            Self::Bool => "true or false".to_owned(),
            Self::Bools => "a list of true or false".to_owned(),
            Self::Text => "text".to_owned(),
            Self::Choice(words) => listed(words.iter().map(|word| format!("\"{word}\"")), "or"),
            Self::List => "a list".to_owned(),
            Self::Record => "a record".to_owned(),
            Self::Table => "a table".to_owned(),
            Self::Function => "a function".to_owned(),
            Self::Object(object_type) => object_type.noun(),
            Self::Either(options) => listed(options.iter().map(Self::describe), "or"),
        }
    }

    /// Whether the value has the right type. Its unit and size are not checked.
    fn matches_type(&self, value: &Value) -> bool {
        match (self, value) {
            (Self::Anything, _) | (_, Value::Unknown(Unknown::Any)) => true,
            (Self::Either(options), _) => options.iter().any(|option| option.matches_type(value)),
            (Self::Number(_) | Self::NumberOrList(_), Value::Number(_))
            | (Self::Numbers(_) | Self::NumberOrList(_), Value::Numbers(_))
            | (
                Self::Number(_) | Self::Numbers(_) | Self::NumberOrList(_) | Self::List,
                Value::Unknown(Unknown::Numeric(_)),
            )
            | (Self::Bool, Value::Bool(_))
            | (Self::Text | Self::Choice(_), Value::Text(_))
            | (Self::Record, Value::Record(_))
            | (Self::Table, Value::Table(_)) => true,
            (Self::Bools, _) => value.as_bools().is_some(),
            (Self::List, _) => value.is_list(),
            (Self::Function, _) => value.is_callable(),
            (Self::Object(object_type), Value::Object(object)) => object.object_type.is(object_type),
            (Self::Object(object_type), Value::Unknown(unknown)) => {
                unknown.object_type().is_some_and(|found| found.is(object_type))
            }
            _ => false,
        }
    }

    /// Checks the type, unit and size of an argument. `quote` returns the argument as the script wrote it.
    pub fn check(&self, name: &str, value: &Value, span: Span, quote: &dyn Fn() -> String) -> Result<()> {
        if !self.matches_type(value) {
            let message = format!("`{name}` must be {}, but this is {}", self.describe(), value.describe());
            return Err(Diagnostic::at(Code::BadArgument, span, message).maybe_help(self.hint(value, quote)));
        }
        match (self, value) {
            (_, Value::Unknown(Unknown::Any)) => Ok(()),
            (Self::Either(options), _) => options
                .iter()
                .find(|option| option.matches_type(value))
                .map_or(Ok(()), |option| option.check(name, value, span, quote)),
            (Self::Number(measured) | Self::Numbers(measured) | Self::NumberOrList(measured), _) => {
                measured.check(name, value, span, quote)
            }
            (Self::Choice(words), Value::Text(text)) if !words.contains(&&**text) => {
                let message = format!("`{name}` must be {}, but this is \"{text}\"", self.describe());
                Err(Diagnostic::at(Code::BadArgument, span, message)
                    .maybe_help(did_you_mean(text, words.iter().copied())))
            }
            _ => Ok(()),
        }
    }

    fn hint(&self, value: &Value, quote: &dyn Fn() -> String) -> Option<String> {
        let options = if let Self::Either(options) = self { options } else { std::slice::from_ref(self) };
        Some(match value {
            Value::Function(_) => format!("call it: `{}()`", quote()),
            Value::Table(table) => format!("pick a column, such as `{}[\"{}\"]`", quote(), table.names().last()?),
            Value::Numbers(_) | Value::List(_) if matches!(self, Self::Bools) => {
                format!("compare it, as in `{} == …`", quote())
            }
            _ => options.iter().find_map(|option| match option {
                Self::Object(object_type) => (object_type.hint)(value, &quote()),
                _ => None,
            })?,
        })
    }
}
