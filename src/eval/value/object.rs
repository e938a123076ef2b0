//! What builtins make: an engineering object that remembers its inputs, so that `with` can make it again.

use super::{Extent, Unknown, Value};
use crate::eval::builtin::{Argument, Builtin};
use crate::fatigue;
use crate::syntax::Span;
use crate::units::Unit;
use std::any::Any;
use std::rc::Rc;

/// What a field or a builtin gives, as far as `check` can know without running it.
#[derive(Clone, Copy)]
pub enum Holds {
    Anything,
    Quantity(fn() -> Unit),
    Object(&'static ObjectType),
}

impl Holds {
    pub const PLAIN: Self = Self::Quantity(|| Unit::PLAIN);

    pub fn unknown(self) -> Value {
        Value::Unknown(match self {
            Self::Anything => Unknown::Any,
            Self::Quantity(unit) => Unknown::Numeric(unit()),
            Self::Object(kind) => Unknown::Object(kind),
        })
    }
}

/// `None` where this object has no such value; the input of that name is then tried.
pub type Getter = fn(&Object) -> fatigue::Result<Option<Value>>;

/// A field that is worked out. Every input is a field too.
pub struct Field {
    pub name: &'static str,
    pub holds: Holds,
    pub doc: &'static str,
    pub get: Getter,
}

/// A kind of object, declared once for field access, `check`, completion and the reference.
pub struct ObjectType {
    pub name: &'static str,
    pub fields: &'static [Field],
    /// Fields that only some things of the kind have, such as those of one method.
    pub more_fields: fn(&Object) -> Vec<(&'static str, Value)>,
    /// The line that `print` shows; `None` to list its inputs.
    pub show: Option<fn(&Object) -> fatigue::Result<String>>,
    /// Takes the object and those fields of a `with` that were no input of it.
    pub amend: Option<&'static Builtin>,
    /// For one that can be called: the builtin that takes it and then the call's arguments.
    pub as_function: fn(&Object) -> Option<&'static Builtin>,
}

impl ObjectType {
    pub const fn new(name: &'static str, fields: &'static [Field]) -> Self {
        Self { name, fields, more_fields: |_| Vec::new(), show: None, amend: None, as_function: |_| None }
    }

    pub fn noun(&self) -> String {
        format!("a {}", self.name)
    }

    pub fn is(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

#[derive(Clone)]
pub struct Origin {
    pub builtin: &'static Builtin,
    pub arguments: Vec<Argument>,
    pub span: Span,
}

#[derive(Clone)]
pub struct Object {
    pub kind: &'static ObjectType,
    payload: Rc<dyn Any>,
    pub origin: Option<Origin>,
    /// What `with` has changed since, through the kind's `amend`.
    pub amendments: Vec<Argument>,
    pub(super) extent: Extent,
}

impl Object {
    pub fn value<T: Any>(kind: &'static ObjectType, payload: impl Into<Rc<T>>) -> Value {
        let payload: Rc<T> = payload.into();
        Value::Object(Rc::new(Self { kind, payload, origin: None, amendments: Vec::new(), extent: Extent::default() }))
    }

    pub(in crate::eval) fn made_by(&self, origin: Option<Origin>, amendments: Vec<Argument>) -> Value {
        let inputs = origin.iter().flat_map(|origin| &origin.arguments).chain(&amendments);
        // Inputs are shared and never gone through, so only their depth counts.
        let extent = Extent { size: 200, ..Extent::holding(inputs.map(|argument| &argument.value)) };
        Value::Object(Rc::new(Self { kind: self.kind, payload: self.payload.clone(), origin, amendments, extent }))
    }

    pub fn downcast<T: Any>(&self) -> Option<Rc<T>> {
        self.payload.clone().downcast().ok()
    }

    /// For the getters of its own kind, which know the type.
    pub fn get<T: Any>(&self) -> &T {
        self.payload.downcast_ref().expect("a kind has one type")
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Argument> + Clone {
        self.amendments.iter().chain(self.origin.iter().flat_map(|origin| &origin.arguments))
    }

    pub fn input(&self, name: &str) -> Option<Value> {
        self.inputs().find(|argument| argument.parameter.name == name).map(|argument| argument.value.clone())
    }

    pub fn as_function(&self) -> Option<&'static Builtin> {
        (self.kind.as_function)(self)
    }

    pub fn field(&self, name: &str) -> fatigue::Result<Option<Value>> {
        let worked_out = self
            .kind
            .fields
            .iter()
            .find(|field| field.name == name)
            .map(|field| (field.get)(self))
            .transpose()?
            .flatten();
        let of_its_own =
            || (self.kind.more_fields)(self).into_iter().find(|(known, _)| *known == name).map(|(_, value)| value);
        Ok(worked_out.or_else(of_its_own).or_else(|| self.input(name)))
    }

    /// Those that it may have, each once.
    pub fn field_names(&self) -> Vec<&'static str> {
        let parameters =
            self.origin.iter().flat_map(|origin| origin.builtin.parameters).map(|parameter| parameter.name);
        let mut names = Vec::new();
        for name in self
            .kind
            .fields
            .iter()
            .map(|field| field.name)
            .chain((self.kind.more_fields)(self).into_iter().map(|(name, _)| name))
            .chain(parameters)
        {
            if !names.contains(&name) && crate::syntax::is_name(name) {
                names.push(name);
            }
        }
        names
    }
}
