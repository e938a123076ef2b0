//! `.field` and `[index]`.

use crate::eval::builtin::Builtin;
use crate::eval::operate::Operand;
use crate::eval::value::{Holds, Object, ObjectType, Unknown, unknown_field};
use crate::eval::{At, Code, Diagnostic, Result, Runtime, Value};
use crate::syntax::Span;
use crate::units::{Quantity, nearly_equal, show_number};

impl Runtime {
    pub(super) fn field(&self, owner: &Value, name: &str, span: Span) -> Result<Value> {
        match owner {
            Value::Record(record) => record.get(name, span),
            Value::Table(table) => table.column(name, span),
            Value::Object(object) => object.field(name).at(span)?.ok_or_else(|| absent_field(object, name, span)),
            Value::Unknown(Unknown::StandIn(object)) => self.field_of_unknown(object.kind, name, span),
            Value::Unknown(Unknown::Object(kind)) => self.field_of_unknown(kind, name, span),
            other => {
                let help = other
                    .is_list()
                    .then(|| format!("for that of each item, write `[x.{name} for x in …]`; for the length, `len(…)`"));
                Err(other
                    .wrong_kind(span, &format!("what has a field `{name}`"), "a record, a table or a declared thing")
                    .maybe_help(help))
            }
        }
    }

    /// The builtins that make things of this kind.
    pub(super) fn makers(&self, kind: &ObjectType) -> Vec<&'static Builtin> {
        let mut makers: Vec<_> = self
            .builtins
            .values()
            .copied()
            .filter(|builtin| matches!(builtin.returns, Holds::Object(made) if made.is(kind)))
            .collect();
        makers.sort_by_key(|builtin| builtin.name);
        makers.into_iter().chain(kind.amend).collect()
    }

    fn field_of_unknown(&self, kind: &'static ObjectType, name: &str, span: Span) -> Result<Value> {
        if let Some(field) = kind.fields.iter().find(|field| field.name == name) {
            return Ok(field.holds.unknown());
        }
        let inputs = self.makers(kind).into_iter().flat_map(|maker| maker.parameters).map(|parameter| parameter.name);
        let gained = self.builtins.values().flat_map(|builtin| builtin.adds_fields).map(|field| field.name);
        let known: Vec<&str> = kind.fields.iter().map(|field| field.name).chain(inputs).collect();
        if known.iter().copied().chain(gained).any(|known| known == name) {
            Ok(Value::UNKNOWN)
        } else {
            Err(unknown_field(&kind.noun(), name, known.into_iter(), span))
        }
    }

    pub(super) fn index(&self, owner: &Value, index: Operand, span: Span) -> Result<Value> {
        match (owner, index.value) {
            (Value::Unknown(Unknown::Numeric(_)), _) => return Ok(owner.clone()),
            (Value::Numbers(numbers), Value::Unknown(_)) => {
                return Ok(Value::Unknown(Unknown::Numeric(numbers.unit.clone())));
            }
            (Value::Unknown(_), _) | (_, Value::Unknown(_)) => return Ok(Value::UNKNOWN),
            (Value::Record(_) | Value::Table(_) | Value::Object(_), Value::Text(name)) => {
                return self.field(owner, name, index.span);
            }
            _ if !owner.is_list() && !matches!(owner, Value::Table(_)) => {
                return Err(owner.wrong_kind(span, "what is indexed", "a list or a table"));
            }
            _ => {}
        }
        if let (Value::Numbers(numbers), Value::Number(place @ Quantity { value: 0.0 | -1.0, .. })) =
            (owner, index.value)
            && place.unit.is_plain()
            && let Some(value) = numbers.end(place.value < 0.0, &self.control).at(span)?
        {
            return Ok(Quantity::new(value, numbers.unit.clone()).into());
        }
        let len = owner.len(span)?;
        let places: Vec<usize> = match (index.value, index.value.as_bools()) {
            (Value::Number(number), _) if number.unit.is_plain() => {
                return owner.item(place(number.value, len, index.span)?, span);
            }
            // `flag and mask` is one value when the flag settles it.
            (Value::Bool(keep), _) => (0..len).filter(|_| *keep).collect(),
            (_, Some(mask)) if mask.len() == len => (0..len).filter(|&place| mask[place]).collect(),
            (_, Some(mask)) => {
                return Err(Diagnostic::at(
                    Code::Index,
                    index.span,
                    format!("the mask has {} items, but there are {len} to choose from", mask.len()),
                ));
            }
            (other, _) => {
                let help =
                    matches!(other, Value::Numbers(_)).then(|| "to keep some items, compare: `xs[xs > …]`".to_owned());
                return Err(other
                    .wrong_kind(index.span, "an index", "a whole number or a list of true or false")
                    .maybe_help(help));
            }
        };
        self.control.charge(len as u64 / 8).at(span)?;
        self.admit(owner.select(&places, span)?, span)
    }
}

fn place(index: f64, len: usize, span: Span) -> Result<usize> {
    let whole = index.round();
    if !nearly_equal(index, whole) {
        return Err(Diagnostic::at(
            Code::Index,
            span,
            format!("an index must be a whole number, but this is {}", show_number(index)),
        ));
    }
    let place = if whole < 0.0 { whole + len as f64 } else { whole };
    if !(0.0..len as f64).contains(&place) {
        let error =
            Diagnostic::at(Code::Index, span, format!("there is no item {} in a list of {len}", show_number(index)));
        return Err(
            error.maybe_help((len > 0).then(|| format!("the first is [0], and the last is [{}] or [-1]", len - 1)))
        );
    }
    Ok(place as usize)
}

fn absent_field(object: &Object, name: &str, span: Span) -> Diagnostic {
    let (names, owner) = (object.field_names(), format!("this {}", object.kind.name));
    if !names.contains(&name) {
        return unknown_field(&owner, name, names.into_iter(), span);
    }
    let error = Diagnostic::at(Code::MissingInput, span, format!("{owner} has no `{name}`"));
    let error = match object.kind.fields.iter().find(|field| field.name == name) {
        Some(field) => error.help(format!("`{name}`: {}", field.doc)),
        None => error.help(format!("add `{name}: …` where it is declared")),
    };
    object.origin.iter().fold(error, |error, origin| error.also(origin.span, "declared here"))
}
