//! The parameters of the call or declaration at the cursor.

use super::context::{Context, Frame, Owner};
use super::members::makers;
use crate::eval::builtin::{Accepts, Builtin, Parameter, Style};
use crate::eval::value::Function;
use crate::eval::{Runtime, Value};

/// A parameter of a builtin or of a script's function.
pub struct Slot {
    pub name: String,
    /// As the signature writes it.
    pub label: String,
    pub doc: String,
    pub(super) accepts: Accepts,
    pub(super) by_name: bool,
    pub(super) by_position: bool,
    takes_rest: bool,
}

pub struct Signature {
    pub name: String,
    pub summary: &'static str,
    pub slots: Vec<Slot>,
    /// The slot that is being filled.
    pub active: Option<usize>,
    pub(super) builtins: Vec<&'static Builtin>,
}

impl Slot {
    fn of_builtin(parameter: &Parameter) -> Self {
        Self {
            name: parameter.name.to_owned(),
            label: parameter.written(),
            doc: parameter.description(),
            accepts: parameter.accepts,
            by_name: parameter.style == Style::Named,
            by_position: parameter.style != Style::Named,
            takes_rest: parameter.style == Style::Rest,
        }
    }
}

impl Signature {
    pub fn label(&self) -> String {
        let labels: Vec<&str> = self.slots.iter().map(|slot| &*slot.label).collect();
        format!("{}({})", self.name, labels.join(", "))
    }

    pub fn active_slot(&self) -> Option<&Slot> {
        self.slots.get(self.active?)
    }

    fn of_builtin(builtin: &'static Builtin, skipped: usize) -> Self {
        let slots = builtin.parameters.iter().skip(skipped).map(Slot::of_builtin).collect();
        Self { name: builtin.name.to_owned(), summary: builtin.summary, slots, active: None, builtins: vec![builtin] }
    }

    fn of_function(function: &Value, runtime: &Runtime) -> Option<Self> {
        let closure = match function {
            Value::Function(Function::Script(closure)) => closure,
            Value::Function(Function::Builtin(builtin)) => return Some(Self::of_builtin(builtin, 0)),
            Value::Object(object) => return Some(Self::of_builtin(object.as_function()?, 1)),
            _ => return None,
        };
        let slots = closure.definition.parameters.iter().map(|parameter| {
            let name = parameter.name.text.to_string();
            let with_default =
                parameter.default.as_ref().map(|value| format!("{name}: {}", runtime.quote(value.span, "…")));
            Slot {
                label: with_default.unwrap_or(name.clone()),
                name,
                doc: String::new(),
                accepts: Accepts::Anything,
                by_name: true,
                by_position: true,
                takes_rest: false,
            }
        });
        let name = closure.name.as_deref().unwrap_or_default().to_owned();
        Some(Self { name, summary: "", slots: slots.collect(), active: None, builtins: Vec::new() })
    }

    fn of_copy(original: &Value) -> Option<Self> {
        let builtins = Some(makers(original)).filter(|makers| !makers.is_empty())?;
        let mut slots: Vec<Slot> = Vec::new();
        for parameter in builtins.iter().flat_map(|maker| maker.parameters) {
            if crate::syntax::is_name(parameter.name) && slots.iter().all(|slot| slot.name != parameter.name) {
                slots.push(Slot::of_builtin(&Parameter { style: Style::Named, ..*parameter }));
            }
        }
        Some(Self {
            name: "with".to_owned(),
            summary: "A copy with some inputs replaced.",
            slots,
            active: None,
            builtins,
        })
    }

    pub(super) fn of_frame(frame: &Frame, runtime: &Runtime) -> Option<Self> {
        let signature = match &frame.owner {
            Owner::Call(function) | Owner::Declaration(function) => Self::of_function(function, runtime)?,
            Owner::Copy(original) => Self::of_copy(original)?,
            Owner::Index(_) | Owner::Other => return None,
        };
        let is_active = |(index, slot): (usize, &Slot)| match frame.current {
            Some(name) => slot.by_name && slot.name == name,
            None if !frame.given.is_empty() || !slot.by_position => false,
            None => index == frame.position || (slot.takes_rest && index < frame.position),
        };
        Some(Self { active: signature.slots.iter().enumerate().position(is_active), ..signature })
    }
}

/// Of the innermost call that is open at the end of `before`.
pub fn signature_at(before: &str, runtime: &Runtime) -> Option<Signature> {
    Context::new(before, runtime).frames().iter().rev().find_map(|frame| Signature::of_frame(frame, runtime))
}
