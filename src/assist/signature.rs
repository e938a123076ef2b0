//! The parameters of the call or declaration at the cursor.

use super::context::{Context, OpenBracket, Owner};
use super::members::constructors;
use crate::eval::builtin::{Accepts, Builtin, Parameter, Style};
use crate::eval::value::Function;
use crate::eval::{Runtime, Value};

/// A parameter of a builtin or of a script's function.
pub struct ParameterInfo {
    pub name: String,
    /// The parameter as it is written in the signature.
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
    pub parameters: Vec<ParameterInfo>,
    /// The index of the parameter that the cursor is in.
    pub active: Option<usize>,
    pub(super) builtins: Vec<&'static Builtin>,
}

impl ParameterInfo {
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
        let labels: Vec<&str> = self.parameters.iter().map(|parameter| &*parameter.label).collect();
        format!("{}({})", self.name, labels.join(", "))
    }

    pub fn active_parameter(&self) -> Option<&ParameterInfo> {
        self.parameters.get(self.active?)
    }

    fn of_builtin(builtin: &'static Builtin, skipped: usize) -> Self {
        let parameters = builtin.parameters.iter().skip(skipped).map(ParameterInfo::of_builtin).collect();
        Self {
            name: builtin.name.to_owned(),
            summary: builtin.summary,
            parameters,
            active: None,
            builtins: vec![builtin],
        }
    }

    fn of_function(function: &Value, runtime: &Runtime) -> Option<Self> {
        let closure = match function {
            Value::Function(Function::Script(closure)) => closure,
            Value::Function(Function::Builtin(builtin)) => return Some(Self::of_builtin(builtin, 0)),
            Value::Object(object) => return Some(Self::of_builtin(object.as_function()?, 1)),
            _ => return None,
        };
        let parameters = closure.definition.parameters.iter().map(|parameter| {
            let name = parameter.name.text.to_string();
            let with_default =
                parameter.default.as_ref().map(|value| format!("{name}: {}", runtime.quote(value.span, "…")));
            ParameterInfo {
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
        Some(Self { name, summary: "", parameters: parameters.collect(), active: None, builtins: Vec::new() })
    }

    fn of_copy(original: &Value) -> Option<Self> {
        let builtins = Some(constructors(original)).filter(|constructors| !constructors.is_empty())?;
        let mut parameters: Vec<ParameterInfo> = Vec::new();
        for parameter in builtins.iter().flat_map(|constructor| constructor.parameters) {
            if crate::syntax::is_name(parameter.name) && parameters.iter().all(|known| known.name != parameter.name) {
                parameters.push(ParameterInfo::of_builtin(&Parameter { style: Style::Named, ..*parameter }));
            }
        }
        Some(Self {
            name: "with".to_owned(),
            summary: "A copy with some inputs replaced.",
            parameters,
            active: None,
            builtins,
        })
    }

    pub(super) fn of_bracket(bracket: &OpenBracket, runtime: &Runtime) -> Option<Self> {
        let signature = match &bracket.owner {
            Owner::Call(function) | Owner::Declaration(function) => Self::of_function(function, runtime)?,
            Owner::Copy(original) => Self::of_copy(original)?,
            Owner::Index(_) | Owner::Other => return None,
        };
        let is_active = |(index, parameter): (usize, &ParameterInfo)| match bracket.current {
            Some(name) => parameter.by_name && parameter.name == name,
            None if !bracket.given.is_empty() || !parameter.by_position => false,
            None => index == bracket.position || (parameter.takes_rest && index < bracket.position),
        };
        Some(Self { active: signature.parameters.iter().enumerate().position(is_active), ..signature })
    }
}

/// The signature of the innermost call that is open at the end of `before`.
pub fn signature_at(before: &str, runtime: &Runtime) -> Option<Signature> {
    Context::new(before, runtime)
        .open_brackets()
        .iter()
        .rev()
        .find_map(|bracket| Signature::of_bracket(bracket, runtime))
}
