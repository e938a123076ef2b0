//! The fields of a value, found without opening a file or evaluating anything.

use crate::builtins;
use crate::eval::Value;
use crate::eval::builtin::Builtin;
use crate::eval::value::{Holds, ObjectType, Record};
use crate::syntax::Span;

pub(super) struct Member {
    pub name: String,
    pub doc: &'static str,
}

pub(super) fn kind_of(value: &Value) -> Option<&'static ObjectType> {
    match value {
        Value::Object(object) => Some(object.object_type),
        Value::Unknown(unknown) => unknown.object_type(),
        _ => None,
    }
}

pub(super) fn constructs(builtin: &Builtin, kind: &ObjectType) -> bool {
    matches!(builtin.returns, Holds::Object(made) if made.is(kind))
}

/// The builtins whose parameters `with` can replace.
pub(super) fn constructors(value: &Value) -> Vec<&'static Builtin> {
    let Some(kind) = kind_of(value) else { return Vec::new() };
    let origin = if let Value::Object(object) = value { object.origin.as_ref() } else { None };
    let possible = || builtins::all().filter(|builtin| constructs(builtin, kind)).collect();
    let constructors: Vec<_> = origin.map_or_else(possible, |origin| vec![origin.builtin]);
    constructors.into_iter().chain(kind.amend).collect()
}

pub(super) fn members(value: &Value) -> Vec<Member> {
    if let Value::List(list) = value {
        return list.items.item(0).map(|first| members(&first)).unwrap_or_default();
    }
    let constructors = constructors(value);
    let fields = kind_of(value).map_or(&[][..], |kind| kind.fields);
    let described = |name: &str| {
        let as_field = fields.iter().find(|field| field.name == name).map(|field| field.doc);
        let as_input =
            || constructors.iter().find_map(|constructor| constructor.parameter(name)).map(|parameter| parameter.doc);
        let as_added = || {
            builtins::all()
                .flat_map(|builtin| builtin.adds_fields)
                .find(|field| field.name == name)
                .map(|field| field.doc)
        };
        Member { name: name.to_owned(), doc: as_field.or_else(as_input).or_else(as_added).unwrap_or_default() }
    };
    let plain = |name: &std::rc::Rc<str>| Member { name: name.to_string(), doc: "" };
    match value {
        Value::Record(record) => record.names().iter().map(plain).collect(),
        Value::Table(table) => table.names().iter().map(plain).collect(),
        Value::Object(object) => {
            let is_absent_input = |name: &str| {
                constructors.iter().any(|constructor| constructor.parameter(name).is_some())
                    && object.input(name).is_none()
                    && fields.iter().all(|field| field.name != name)
            };
            object.field_names().into_iter().filter(|name| !is_absent_input(name)).map(described).collect()
        }
        _ => {
            let parameters = if let [only] = constructors[..] { only.parameters } else { &[] };
            let inputs = parameters.iter().map(|parameter| parameter.name);
            fields.iter().map(|field| field.name).chain(inputs).map(described).collect()
        }
    }
}

/// The field's value if it is already computed, or else a placeholder of the right type.
pub(super) fn member(value: &Value, name: &str) -> Option<Value> {
    let declared = || Some(kind_of(value)?.fields.iter().find(|field| field.name == name)?.holds.unknown());
    match value {
        // The result is a list, and only a placeholder can stand for it without being mistaken for its value.
        Value::List(list) => Some(kind_of(&member(&list.items.item(0)?, name)?).map(Holds::Object)?.unknown()),
        Value::Record(record @ Record::Fields { .. }) => record.get(name, Span::default()).ok(),
        Value::Object(object) => {
            let of_its_own = || (object.object_type.more_fields)(object).into_iter().find(|(known, _)| *known == name);
            object.input(name).or_else(|| Some(of_its_own()?.1)).or_else(declared)
        }
        _ => declared().or_else(|| {
            constructors(value).iter().find_map(|constructor| match constructor.parameter(name)?.accepts {
                crate::eval::builtin::Accepts::Object(kind) => Some(Holds::Object(kind).unknown()),
                _ => None,
            })
        }),
    }
}
