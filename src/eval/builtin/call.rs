//! A call of a builtin, as its `run` sees it: arguments that have passed their declared checks.

use super::{Accepts, Argument, Builtin, Choices, Need, WrittenArgument};
use crate::eval::operate::Operand;
use crate::eval::value::{Numbers, Object};
use crate::eval::{Code, Diagnostic, Result, Runtime, Value};
use crate::fatigue::{self, Measure, ScopeNote, verdict::WithWarnings};
use crate::syntax::Span;
use crate::units::{Quantity, Unit};
use std::any::Any;
use std::sync::Arc;

pub struct Call<'a> {
    pub runtime: &'a Runtime,
    pub builtin: &'static Builtin,
    pub arguments: Vec<Argument>,
    pub span: Span,
}

/// A type that an argument can be read as.
pub trait FromValue: Sized {
    fn from_value(value: &Value) -> Result<Option<Self>>;
}

macro_rules! from_value {
    ($($type:ty: $pattern:pat => $result:expr;)+) => {$(
        impl FromValue for $type {
            fn from_value(value: &Value) -> Result<Option<Self>> {
                Ok(if let $pattern = value { Some($result) } else { None })
            }
        }
    )+};
}

from_value! {
    f64: Value::Number(number) => number.value * number.unit.size();
    usize: Value::Number(number) => (number.value * number.unit.size()).round() as usize;
    bool: Value::Bool(value) => *value;
    String: Value::Text(text) => text.to_string();
    Quantity: Value::Number(number) => number.clone();
    Numbers: Value::Numbers(numbers) => numbers.clone();
    crate::eval::value::Record: Value::Record(record) => record.clone();
    crate::eval::value::Table: Value::Table(table) => table.clone();
    Vec<f64>: Value::Numbers(numbers) => numbers.values()?.iter().map(|value| value * numbers.unit.size()).collect();
}

impl FromValue for Value {
    fn from_value(value: &Value) -> Result<Option<Self>> {
        Ok((!value.is_unknown()).then(|| value.clone()))
    }
}

impl FromValue for Vec<bool> {
    fn from_value(value: &Value) -> Result<Option<Self>> {
        Ok(value.as_bools().map(<[bool]>::to_vec))
    }
}

/// A bare zero has no unit to convert from.
fn factor_to<M: Measure>(unit: &Unit) -> f64 {
    unit.factor_to(&M::unit()).unwrap_or(1.0)
}

impl<M: Measure> FromValue for M {
    fn from_value(value: &Value) -> Result<Option<Self>> {
        Ok(Quantity::from_value(value)?.map(|number| M::new(number.value * factor_to::<M>(&number.unit))))
    }
}

impl<M: Measure> FromValue for Vec<M> {
    fn from_value(value: &Value) -> Result<Option<Self>> {
        let Value::Numbers(numbers) = value else { return Ok(None) };
        let factor = factor_to::<M>(&numbers.unit);
        Ok(Some(numbers.values()?.iter().map(|value| M::new(value * factor)).collect()))
    }
}

impl<'a> Call<'a> {
    pub fn context(&self) -> fatigue::Context<'a> {
        self.runtime.context()
    }

    pub fn argument(&self, name: &str) -> Option<&Argument> {
        debug_assert!(self.builtin.parameter(name).is_some(), "`{}` does not declare `{name}`", self.builtin.name);
        self.arguments.iter().find(|argument| argument.parameter.name == name)
    }

    /// Whether the script stated the argument. A default does not count.
    pub fn has(&self, name: &str) -> bool {
        self.argument(name).is_some()
    }

    /// The span of the argument, or of the whole call if the argument was left out.
    pub fn span_of(&self, name: &str) -> Span {
        self.arguments
            .iter()
            .find(|argument| argument.parameter.name == name)
            .map_or(self.span, |argument| argument.span)
    }

    pub fn operand(&self, name: &str) -> Result<Operand<'_>> {
        self.argument(name)
            .map(|argument| Operand { value: &argument.value, span: argument.span })
            .ok_or_else(|| self.missing(name))
    }

    /// The argument if the script stated it. This never returns a default.
    pub fn optional<T: FromValue>(&self, name: &str) -> Result<Option<T>> {
        let Some(argument) = self.argument(name) else { return Ok(None) };
        let found = T::from_value(&argument.value)?;
        found
            .map(Some)
            .ok_or_else(|| argument.value.wrong_kind(argument.span, &format!("`{name}`"), "another kind of value here"))
    }

    /// The argument, or else its declared default. It is an error if there is neither.
    pub fn get<T: FromValue>(&self, name: &str) -> Result<T> {
        if let Some(stated) = self.optional(name)? {
            return Ok(stated);
        }
        let Some(Need::Default(default)) = self.builtin.parameter(name).map(|parameter| parameter.need) else {
            return Err(self.missing(name));
        };
        T::from_value(&default.evaluate(self.runtime, self.span)?)?.ok_or_else(|| self.missing(name))
    }

    pub fn optional_object<T: Any + Send + Sync>(&self, name: &str) -> Result<Option<Arc<T>>> {
        Ok(self
            .optional::<Value>(name)?
            .and_then(|value| if let Value::Object(object) = value { object.downcast() } else { None }))
    }

    pub fn object<T: Any + Send + Sync>(&self, name: &str) -> Result<Arc<T>> {
        let Value::Object(object) = self.get(name)? else { return Err(self.missing(name)) };
        object.downcast().ok_or_else(|| self.missing(name))
    }

    /// The meaning of the stated word, or else of the default one.
    pub fn choice<T: Copy, const N: usize>(&self, name: &str, choices: &Choices<T, N>) -> Result<T> {
        choices.meaning_of(&self.get::<String>(name)?).ok_or_else(|| self.missing(name))
    }

    /// The meaning of the word if the script stated one.
    pub fn optional_choice<T: Copy, const N: usize>(&self, name: &str, choices: &Choices<T, N>) -> Result<Option<T>> {
        Ok(self.optional::<String>(name)?.and_then(|word| choices.meaning_of(&word)))
    }

    /// Converts an argument to `unit`. `like` names the argument that the unit came from, for the error.
    pub fn numbers_in(&self, name: &str, unit: &Unit, like: &str) -> Result<Vec<f64>> {
        let value: Value = self.get(name)?;
        let own = value.unit().cloned().unwrap_or_default();
        let factor = own.factor_to(unit).or(value.fits_any_unit().then_some(1.0)).ok_or_else(|| {
            Diagnostic::at(
                Code::UnitMismatch,
                self.span_of(name),
                format!("`{name}` is {}, but `{like}` is {}", own.describe(), unit.describe()),
            )
        })?;
        Ok(match &value {
            Value::Numbers(numbers) => numbers.values()?.iter().map(|value| value * factor).collect(),
            _ => vec![self.get::<Quantity>(name)?.value * factor],
        })
    }

    /// The length of those arguments that are lists. It is an error if their lengths differ.
    pub fn common_length(&self, names: &[&str]) -> Result<Option<usize>> {
        let mut first: Option<(&str, usize)> = None;
        for argument in names.iter().filter_map(|name| self.argument(name)).filter(|argument| argument.value.is_list())
        {
            let name = argument.parameter.name;
            let len = argument.value.len(argument.span)?;
            let (first_name, first_len) = *first.get_or_insert((name, len));
            if len != first_len {
                return Err(self.invalid(
                    name,
                    format!(
                        "the lists have different lengths: `{first_name}` has {first_len} items and `{name}` has {len}"
                    ),
                ));
            }
        }
        Ok(first.map(|(_, len)| len))
    }

    /// Wraps a script's function so that `fatigue` can call it later. Its result is checked against `gives`.
    pub fn supplied<In: Clone + 'static, Out: FromValue + 'static>(
        &self,
        name: &'static str,
        arguments: fn(In) -> Vec<Value>,
        gives: Accepts,
    ) -> Result<fatigue::Supplied<In, Out>> {
        let function = self.get::<Value>(name)?;
        let span = self.span_of(name);
        Ok(self.runtime.supply(move |runtime, input| {
            let written =
                arguments(input).into_iter().map(|value| WrittenArgument { name: None, value, span }).collect();
            let result = runtime.call(&function, written, span)?;
            gives.check(&format!("{name}(…)"), &result, span, &|| "…".to_owned())?;
            Out::from_value(&result)?.ok_or_else(Diagnostic::unknowable)
        }))
    }

    pub fn missing(&self, name: &str) -> Diagnostic {
        let needed = self
            .builtin
            .parameter(name)
            .map(|parameter| format!(", {}", parameter.accepts.describe()))
            .unwrap_or_default();
        Diagnostic::at(Code::MissingArgument, self.span, format!("`{}` needs `{name}:`{needed}", self.builtin.name))
    }

    pub fn invalid(&self, name: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::at(Code::BadArgument, self.span_of(name), message)
    }

    /// Returns an error if any of `names` is given, because it would have no effect.
    pub fn refuse(&self, names: &[&str], why: &str) -> Result<()> {
        names
            .iter()
            .find(|name| self.has(name))
            .map_or(Ok(()), |name| Err(self.invalid(name, format!("`{name}` has no meaning {why}"))))
    }

    /// Turns an error from `fatigue` into a diagnostic that points at the argument at fault.
    pub fn lift<T>(&self, result: fatigue::Result<T>) -> Result<T> {
        result.map_err(|error| match error {
            fatigue::Error::Invalid { input: Some(input), .. } => Diagnostic::from(error).or_at(self.span_of(input)),
            fatigue::Error::Missing { declaration, field, example, .. } => {
                let container = self.container();
                let span = container.map_or(self.span, |(span, _)| span);
                let diagnostic = Diagnostic::from(error).or_at(span);
                let declared = self.arguments.iter().find_map(|argument| declared_at(&argument.value, declaration));
                match (declared, container) {
                    (Some(span), _) => diagnostic.also(span, format!("this {declaration} has no `{field}`")),
                    (None, Some((_, owner))) => diagnostic.help(format!(
                        "add `{declaration}: {declaration}({field}: {example})` to the {owner}, with your own value"
                    )),
                    (None, None) => diagnostic,
                }
            }
            other => Diagnostic::from(other).or_at(self.span),
        })
    }

    /// The place and the type name of the argument that holds other declarations, if the call has one.
    fn container(&self) -> Option<(Span, &'static str)> {
        self.arguments.iter().find_map(|argument| match argument.parameter.accepts {
            Accepts::Object(object_type) if object_type.holds_declarations => Some((argument.span, object_type.name)),
            _ => None,
        })
    }

    /// Warns that a limit of scope is exceeded, once for each limit and call site.
    pub fn warn_out_of_scope(&self, note: &ScopeNote) {
        self.runtime.warn_about(note.scope.name(), Diagnostic::at(Code::OutOfScope, self.span, note.to_string()));
    }

    pub fn warn_of_slips<'s>(&self, slips: impl IntoIterator<Item = &'s fatigue::Slip>) {
        slips.into_iter().for_each(|slip| self.runtime.warn_of_slip(slip, self.span));
    }

    /// Reports the warnings that came with a result, and returns its value.
    pub fn warned<T>(&self, result: fatigue::Result<WithWarnings<T>>) -> Result<T> {
        let warned = self.lift(result)?;
        for caveat in &warned.caveats {
            self.runtime.warn(Diagnostic::at(Code::OutOfScope, self.span, caveat));
        }
        warned.notes.iter().for_each(|note| self.warn_out_of_scope(note));
        self.warn_of_slips(&warned.slips);
        Ok(warned.value)
    }
}

/// Finds the declaration of this type, which is the value itself or one of its inputs.
fn declared_at(value: &Value, type_name: &str) -> Option<Span> {
    let Value::Object(object) = value else { return None };
    let own =
        |object: &Object| if object.object_type.name == type_name { Some(object.origin.as_ref()?.span) } else { None };
    own(object).or_else(|| {
        object.inputs().find_map(|input| if let Value::Object(input) = &input.value { own(input) } else { None })
    })
}
