//! The objects that builtins make. Each keeps its inputs, so that `with` can make it again.

use super::{Extent, Unknown, Value};
use crate::eval::Runtime;
use crate::eval::builtin::{Argument, Builtin};
use crate::eval::operate::Operand;
use crate::fatigue;
use crate::syntax::{Arithmetic, Span};
use crate::units::Unit;
use std::any::Any;
use std::rc::{Rc, Weak};
use std::sync::Arc;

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
            Self::Object(object_type) => Unknown::Object(object_type),
        })
    }
}

/// Returns `None` if the object has no such value. The input of that name is then tried.
pub type Getter = fn(&Object) -> fatigue::Result<Option<Value>>;

pub type Operators = fn(Arithmetic, Operand, Operand) -> crate::eval::Result<Value>;

/// A computed field. Every input can be read as a field too.
pub struct Field {
    pub name: &'static str,
    pub holds: Holds,
    pub doc: &'static str,
    pub get: Getter,
}

/// A type of object, declared once for field access, `check`, completion and the reference.
pub struct ObjectType {
    pub name: &'static str,
    pub fields: &'static [Field],
    /// Fields that only some objects of the type have, such as those of one method.
    pub more_fields: fn(&Object) -> Vec<(&'static str, Value)>,
    /// The line that `print` shows. With `None`, it lists the inputs.
    pub show: Option<fn(&Object) -> fatigue::Result<String>>,
    /// The builtin that applies those fields of a `with` that are not inputs of the object.
    pub amend: Option<&'static Builtin>,
    /// For a callable object, the builtin that takes the object and then the call's arguments.
    pub as_function: fn(&Object) -> Option<&'static Builtin>,
    /// Help for a script that gives another value where this type is needed. It takes the value and its source text.
    pub hint: fn(&Value, &str) -> Option<String>,
    /// Whether its inputs are other declarations. An error about a missing input then points at it.
    pub holds_declarations: bool,
    /// The input whose text names the object when it is reported as one of a list.
    pub label_input: Option<&'static str>,
    /// Arithmetic in which either side is an object of this type.
    pub operators: Option<Operators>,
    /// A likely mistake in a `with`. It takes the original and then the copy.
    pub slip_in_copy: fn(&Object, &Object) -> Option<fatigue::Slip>,
}

impl ObjectType {
    pub const fn new(name: &'static str, fields: &'static [Field]) -> Self {
        Self {
            name,
            fields,
            more_fields: |_| Vec::new(),
            show: None,
            amend: None,
            as_function: |_| None,
            hint: |_, _| None,
            holds_declarations: false,
            label_input: None,
            operators: None,
            slip_in_copy: |_, _| None,
        }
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
    pub object_type: &'static ObjectType,
    payload: Arc<dyn Any + Send + Sync>,
    /// The run that made it, which its fields may need for a calculation.
    runtime: Weak<Runtime>,
    pub origin: Option<Origin>,
    /// The changes that `with` has made through the type's `amend`.
    pub amendments: Vec<Argument>,
    pub(super) extent: Extent,
}

impl Object {
    pub fn value<T: Any + Send + Sync>(object_type: &'static ObjectType, payload: impl Into<Arc<T>>) -> Value {
        let payload: Arc<T> = payload.into();
        Value::Object(Rc::new(Self {
            object_type,
            payload,
            runtime: Weak::new(),
            origin: None,
            amendments: Vec::new(),
            extent: Extent::default(),
        }))
    }

    pub(in crate::eval) fn made_by(
        &self,
        runtime: &Runtime,
        origin: Option<Origin>,
        amendments: Vec<Argument>,
    ) -> Value {
        let inputs = origin.iter().flat_map(|origin| &origin.arguments).chain(&amendments);
        // Inputs are shared and never traversed, so only their depth counts.
        let extent = Extent { size: 200, ..Extent::holding(inputs.map(|argument| &argument.value)) };
        Value::Object(Rc::new(Self {
            object_type: self.object_type,
            payload: self.payload.clone(),
            runtime: runtime.me.clone(),
            origin,
            amendments,
            extent,
        }))
    }

    /// With another payload, and the inputs from which `with` makes it again.
    pub fn holding<T: Any + Send + Sync>(&self, payload: T) -> Value {
        Value::Object(Rc::new(Self { payload: Arc::new(payload), ..self.clone() }))
    }

    pub fn downcast<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        self.payload.clone().downcast().ok()
    }

    /// Borrows the payload. It panics on the wrong type, so only the type's own getters should call it.
    pub fn get<T: Any + Send + Sync>(&self) -> &T {
        self.payload.downcast_ref().expect("an object type has one payload type")
    }

    /// Calls `work` with the context of the run that made the object.
    pub fn with_context<T>(&self, work: impl FnOnce(fatigue::Context) -> T) -> T {
        let runtime = self.runtime.upgrade();
        work(runtime.as_deref().map_or(fatigue::Context::detached(), Runtime::context))
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Argument> + Clone {
        self.amendments.iter().chain(self.origin.iter().flat_map(|origin| &origin.arguments))
    }

    pub fn input(&self, name: &str) -> Option<Value> {
        self.inputs().find(|argument| argument.parameter.name == name).map(|argument| argument.value.clone())
    }

    pub fn as_function(&self) -> Option<&'static Builtin> {
        (self.object_type.as_function)(self)
    }

    pub fn field(&self, name: &str) -> fatigue::Result<Option<Value>> {
        let worked_out = self
            .object_type
            .fields
            .iter()
            .find(|field| field.name == name)
            .map(|field| (field.get)(self))
            .transpose()?
            .flatten();
        let of_its_own = || {
            (self.object_type.more_fields)(self).into_iter().find(|(known, _)| *known == name).map(|(_, value)| value)
        };
        Ok(worked_out.or_else(of_its_own).or_else(|| self.input(name)))
    }

    /// The names of all the fields that it may have, without duplicates.
    pub fn field_names(&self) -> Vec<&'static str> {
        let parameters =
            self.origin.iter().flat_map(|origin| origin.builtin.parameters).map(|parameter| parameter.name);
        let mut names = Vec::new();
        for name in self
            .object_type
            .fields
            .iter()
            .map(|field| field.name)
            .chain((self.object_type.more_fields)(self).into_iter().map(|(name, _)| name))
            .chain(parameters)
        {
            if !names.contains(&name) && crate::syntax::is_name(name) {
                names.push(name);
            }
        }
        names
    }
}
