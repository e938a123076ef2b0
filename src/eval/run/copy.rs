//! `v with { field: e }`: a copy with some inputs replaced and all else worked out again.

use crate::eval::builtin::{Argument, Builtin, WrittenArgument};
use crate::eval::operate::Operand;
use crate::eval::value::{Object, ObjectType, Record, Unknown, unknown_field};
use crate::eval::{Diagnostic, Result, Runtime, Value};
use crate::syntax::Span;

impl WrittenArgument {
    fn field_name(&self) -> &str {
        self.name.as_ref().map_or("", |name| &name.text)
    }

    fn name_span(&self) -> Span {
        self.name.as_ref().map_or(self.span, |name| name.span)
    }

    fn as_argument_of(&self, builtin: &Builtin) -> Option<Argument> {
        builtin.parameter(self.field_name()).map(|parameter| Argument {
            parameter,
            value: self.value.clone(),
            span: self.span,
        })
    }

    fn unknown_to(&self, object_type: &ObjectType, builtins: &[&'static Builtin]) -> Diagnostic {
        let inputs = builtins
            .iter()
            .flat_map(|builtin| builtin.parameters)
            .map(|parameter| parameter.name)
            .filter(|name| crate::syntax::is_name(name));
        let mut error =
            unknown_field(&format!("this {}", object_type.name), self.field_name(), inputs, self.name_span());
        if object_type.fields.iter().any(|field| field.name == self.field_name()) {
            error.message = format!(
                "`{}` is worked out, and `with` can replace only an input of this {}",
                self.field_name(),
                object_type.name
            );
        }
        error
    }
}

/// Replaces old arguments by new ones and drops those that they exclude. Errors now point at the copy's `span`.
fn replaced(builtin: &Builtin, old: &[Argument], new: Vec<Argument>, span: Span) -> Vec<Argument> {
    let survives = |old: &&Argument| {
        !new.iter().any(|new| {
            new.parameter.name == old.parameter.name
                || builtin.are_mutually_exclusive(new.parameter.name, old.parameter.name)
        })
    };
    let mut arguments: Vec<Argument> =
        old.iter().filter(survives).map(|old| Argument { span, ..old.clone() }).collect();
    arguments.extend(new);
    arguments
}

impl Runtime {
    pub(super) fn copy_with(&self, original: Operand, fields: Vec<WrittenArgument>, span: Span) -> Result<Value> {
        match original.value {
            Value::Record(record) => {
                let mut entries = record.entries(original.span)?;
                for field in fields {
                    entries[record.position(field.field_name(), field.name_span())?].1 = field.value.clone();
                }
                self.control
                    .charge(entries.len() as u64)
                    .map_err(|cancelled| Diagnostic::from(cancelled).or_at(span))?;
                self.admit(Value::Record(Record::new(entries)), span)
            }
            Value::Object(object) | Value::Unknown(Unknown::StandIn(object)) => {
                let copy = self.copy_object(object, &fields, span)?;
                if let Value::Object(copy) = &copy
                    && let Some(slip) = (object.object_type.slip_in_copy)(object, copy)
                {
                    self.warn_of_slip(&slip, span);
                }
                Ok(copy)
            }
            Value::Unknown(Unknown::Object(object_type)) => {
                let makers = self.makers(object_type);
                for field in &fields {
                    let checks: Vec<Result<()>> = makers
                        .iter()
                        .filter_map(|maker| field.as_argument_of(maker))
                        .map(|argument| self.check_argument(&argument))
                        .collect();
                    checks
                        .into_iter()
                        .reduce(Result::or)
                        .unwrap_or_else(|| Err(field.unknown_to(object_type, &makers)))?;
                }
                Ok(original.value.clone())
            }
            other => {
                Err(other.wrong_kind(original.span, "what `with` copies", "a record, a curve or a declared thing"))
            }
        }
    }

    fn copy_object(&self, object: &Object, fields: &[WrittenArgument], span: Span) -> Result<Value> {
        let maker = object.origin.as_ref().map(|origin| origin.builtin);
        let mut inputs = Vec::new();
        let mut amendments = Vec::new();
        for field in fields {
            if let Some(input) = maker.and_then(|maker| field.as_argument_of(maker)) {
                inputs.push(input);
            } else {
                let amendment = object.object_type.amend.and_then(|amend| field.as_argument_of(amend));
                amendments.push(amendment.ok_or_else(|| {
                    field.unknown_to(
                        object.object_type,
                        &maker.into_iter().chain(object.object_type.amend).collect::<Vec<_>>(),
                    )
                })?);
            }
        }
        let (base, earlier) = match &object.origin {
            Some(origin) => (
                self.invoke(origin.builtin, replaced(origin.builtin, &origin.arguments, inputs, span), span)?,
                &object.amendments[..],
            ),
            // It cannot be made again, so it is amended as it stands.
            None => (object.made_by(self, None, Vec::new()), &[][..]),
        };
        if earlier.is_empty() && amendments.is_empty() {
            return Ok(base);
        }
        let (Some(amend), Value::Object(made)) = (object.object_type.amend, &base) else {
            return Ok(base);
        };
        let amendments = replaced(amend, earlier, amendments, span);
        let subject = Argument { parameter: &amend.parameters[0], value: base.clone(), span };
        match self.invoke(amend, [subject].into_iter().chain(amendments.iter().cloned()).collect(), span)? {
            Value::Object(amended) if made.origin.is_some() => {
                Ok(amended.made_by(self, made.origin.clone(), amendments))
            }
            amended => Ok(amended),
        }
    }
}
