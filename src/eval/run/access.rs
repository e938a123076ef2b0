//! `.field` and `[index]`.

use crate::eval::builtin::Builtin;
use crate::eval::operate::Operand;
use crate::eval::value::{Holds, Object, ObjectType, Unknown, unknown_field};
use crate::eval::{At, Code, Diagnostic, Result, Runtime, Value};
use crate::syntax::Span;
use crate::units::{Quantity, nearly_equal, show_number};

impl Runtime {
    /// The field of a list is the list of that field of each item.
    pub fn field(&self, owner: &Value, name: &str, span: Span) -> Result<Value> {
        match owner {
            Value::Record(record) => record.get(name, span),
            Value::Table(table) => table.column(name, span),
            Value::Object(object) => object.field(name).at(span)?.ok_or_else(|| absent_field(object, name, span)),
            Value::Unknown(Unknown::StandIn(object)) => self.field_of_unknown(object.object_type, name, span),
            Value::Unknown(Unknown::Object(object_type)) => self.field_of_unknown(object_type, name, span),
            Value::List(list)
                if matches!(
                    list.items.item(0),
                    Some(Value::Record(_) | Value::Table(_) | Value::Object(_) | Value::List(_))
                ) =>
            {
                self.field_of_each(&list.items, name, span)
            }
            // A computed list that kept no item is an empty list of plain numbers.
            empty if empty.is_list() && empty.fits_any_unit() => Ok(empty.clone()),
            other => {
                let help = other
                    .is_list()
                    .then(|| "the items of this list have no fields; for its length, write `len(…)`".to_owned());
                Err(other
                    .wrong_kind(span, &format!("what has a field `{name}`"), "a record, a table or a declared thing")
                    .maybe_help(help))
            }
        }
    }

    fn field_of_each(&self, items: &[Value], name: &str, span: Span) -> Result<Value> {
        self.control.charge(4 * items.len() as u64).at(span)?;
        let of_item = |(index, item): (usize, &Value)| {
            self.field(item, name, span).map_err(|mut error| {
                if matches!(error.code, Code::UnknownField | Code::MissingInput | Code::WrongKind) {
                    error.message = format!("at item {index}: {}", error.message);
                }
                error
            })
        };
        self.admit(Value::list(items.iter().enumerate().map(of_item), span)?, span)
    }

    /// The builtins that make objects of this type.
    pub(super) fn makers(&self, object_type: &ObjectType) -> Vec<&'static Builtin> {
        let mut makers: Vec<_> = self
            .builtins
            .values()
            .copied()
            .filter(|builtin| matches!(builtin.returns, Holds::Object(made) if made.is(object_type)))
            .collect();
        makers.sort_by_key(|builtin| builtin.name);
        makers.into_iter().chain(object_type.amend).collect()
    }

    fn field_of_unknown(&self, object_type: &'static ObjectType, name: &str, span: Span) -> Result<Value> {
        if let Some(field) = object_type.fields.iter().find(|field| field.name == name) {
            return Ok(field.holds.unknown());
        }
        let inputs =
            self.makers(object_type).into_iter().flat_map(|maker| maker.parameters).map(|parameter| parameter.name);
        let gained = self.builtins.values().flat_map(|builtin| builtin.adds_fields).map(|field| field.name);
        let known: Vec<&str> = object_type.fields.iter().map(|field| field.name).chain(inputs).collect();
        if known.iter().copied().chain(gained).any(|known| known == name) {
            Ok(Value::UNKNOWN)
        } else {
            Err(unknown_field(&object_type.noun(), name, known.into_iter(), span))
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
        if let (Value::Numbers(numbers), Value::Number(position @ Quantity { value: 0.0 | -1.0, .. })) =
            (owner, index.value)
            && position.unit.is_plain()
            && let Some(value) = numbers.end(position.value < 0.0, &self.control).at(span)?
        {
            return Ok(Quantity::new(value, numbers.unit.clone()).into());
        }
        let len = owner.len(span)?;
        let positions: Vec<usize> = match (index.value, index.value.as_bools()) {
            (Value::Number(number), _) if number.unit.is_plain() => {
                return owner.item(position(number.value, len, index.span)?, span);
            }
            // `flag and mask` is one value when the flag settles it.
            (Value::Bool(true), _) => (0..len).collect(),
            (Value::Bool(false), _) => Vec::new(),
            (_, Some(mask)) if mask.len() == len => (0..len).filter(|&position| mask[position]).collect(),
            (_, Some(mask)) => {
                return Err(Diagnostic::at(
                    Code::Index,
                    index.span,
                    format!("the mask has {} items, but there are {len} to choose from", mask.len()),
                ));
            }
            (other, _) => {
                let help = matches!(other, Value::Numbers(_))
                    .then(|| "to keep some items, slice or compare: `xs[2:5]`, `xs[xs > …]`".to_owned());
                return Err(other
                    .wrong_kind(index.span, "an index", "a whole number or a list of true or false")
                    .maybe_help(help));
            }
        };
        self.control.charge(len as u64 / 8).at(span)?;
        self.admit(owner.select(&positions, span)?, span)
    }
}

fn position(index: f64, len: usize, span: Span) -> Result<usize> {
    let whole = index.round();
    if !nearly_equal(index, whole) {
        return Err(Diagnostic::at(
            Code::Index,
            span,
            format!("an index must be a whole number, but this is {}", show_number(index)),
        ));
    }
    let position = if whole < 0.0 { whole + len as f64 } else { whole };
    if !(0.0..len as f64).contains(&position) {
        let error =
            Diagnostic::at(Code::Index, span, format!("there is no item {} in a list of {len}", show_number(index)));
        return Err(
            error.maybe_help((len > 0).then(|| format!("the first is [0], and the last is [{}] or [-1]", len - 1)))
        );
    }
    Ok(position as usize)
}

fn absent_field(object: &Object, name: &str, span: Span) -> Diagnostic {
    let names = object.field_names();
    let owner = format!("this {}", object.object_type.name);
    if !names.contains(&name) {
        return unknown_field(&owner, name, names.into_iter(), span);
    }
    let error = Diagnostic::at(Code::MissingInput, span, format!("{owner} has no `{name}`"));
    let error = match object.object_type.fields.iter().find(|field| field.name == name) {
        Some(field) => error.help(format!("`{name}`: {}", field.doc)),
        None => error.help(format!("add `{name}: …` where it is declared")),
    };
    object.origin.iter().fold(error, |error, origin| error.also(origin.span, "declared here"))
}
