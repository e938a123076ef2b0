//! The fields of a value, found without opening a file or working anything out.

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

pub(super) fn makes(builtin: &Builtin, kind: &ObjectType) -> bool {
    matches!(builtin.returns, Holds::Object(made) if made.is(kind))
}

/// The builtins whose parameters `with` can replace.
pub(super) fn makers(value: &Value) -> Vec<&'static Builtin> {
    let Some(kind) = kind_of(value) else { return Vec::new() };
    let origin = if let Value::Object(object) = value { object.origin.as_ref() } else { None };
    let possible = || builtins::all().filter(|builtin| makes(builtin, kind)).collect();
    let makers: Vec<_> = origin.map_or_else(possible, |origin| vec![origin.builtin]);
    makers.into_iter().chain(kind.amend).collect()
}

pub(super) fn members(value: &Value) -> Vec<Member> {
    let makers = makers(value);
    let fields = kind_of(value).map_or(&[][..], |kind| kind.fields);
    let described = |name: &str| {
        let as_field = fields.iter().find(|field| field.name == name).map(|field| field.doc);
        let as_input = || makers.iter().find_map(|maker| maker.parameter(name)).map(|parameter| parameter.doc);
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
                makers.iter().any(|maker| maker.parameter(name).is_some())
                    && object.input(name).is_none()
                    && fields.iter().all(|field| field.name != name)
            };
            object.field_names().into_iter().filter(|name| !is_absent_input(name)).map(described).collect()
        }
        _ => {
            let only_maker = makers.iter().filter(|_| makers.len() == 1);
            let inputs = only_maker.flat_map(|maker| maker.parameters).map(|parameter| parameter.name);
            fields.iter().map(|field| field.name).chain(inputs).map(described).collect()
        }
    }
}

/// The field itself if it is at hand, or else what is known of it.
pub(super) fn member(value: &Value, name: &str) -> Option<Value> {
    let declared = || Some(kind_of(value)?.fields.iter().find(|field| field.name == name)?.holds.unknown());
    match value {
        Value::Record(record @ Record::Fields { .. }) => record.get(name, Span::default()).ok(),
        Value::Object(object) => {
            let of_its_own = || (object.object_type.more_fields)(object).into_iter().find(|(known, _)| *known == name);
            object.input(name).or_else(|| Some(of_its_own()?.1)).or_else(declared)
        }
        _ => declared().or_else(|| {
            makers(value).iter().find_map(|maker| match maker.parameter(name)?.accepts {
                crate::eval::builtin::Accepts::Object(kind) => Some(Holds::Object(kind).unknown()),
                _ => None,
            })
        }),
    }
}
