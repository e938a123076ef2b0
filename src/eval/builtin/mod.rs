//! The declaration of a builtin. It drives argument checks, `wohler doc`, completion and the reference.

mod accepts;
mod binding;
mod call;
mod default;

pub use accepts::{Accepts, Bound, Choices, Measured};
pub use binding::{Argument, WrittenArgument};
pub use call::{Call, FromValue};
pub use default::DefaultValue;

use super::value::Holds;
use super::{Result, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Function,
    /// A name that stands for a value.
    Constant,
    /// It is called for its effect, so a call may stand alone in a script.
    Action,
}

pub struct Builtin {
    pub name: &'static str,
    pub form: Form,
    /// One sentence.
    pub summary: &'static str,
    pub parameters: &'static [Parameter],
    /// Only one parameter of each set may be given. Setting one in a `with` clears the others.
    pub mutually_exclusive: &'static [&'static [&'static str]],
    pub returns: Holds,
    /// The fields that a method adds to a verdict.
    pub adds_fields: &'static [AddedField],
    pub details: &'static str,
    pub source: &'static str,
    /// A script that runs, with asserts that hold.
    pub example: &'static str,
    pub run: fn(&Call) -> Result<Value>,
}

pub struct AddedField {
    pub name: &'static str,
    pub doc: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Positional,
    /// Takes all the remaining positional arguments.
    Rest,
    Named,
}

#[derive(Clone, Copy)]
pub enum Need {
    Required,
    Optional,
    Default(DefaultValue),
    /// The default depends on other inputs. The builtin works it out, and this text explains it in the reference.
    DefaultRule(&'static str),
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: &'static str,
    pub style: Style,
    pub need: Need,
    pub accepts: Accepts,
    pub doc: &'static str,
}

impl Parameter {
    pub const fn positional(name: &'static str, accepts: Accepts, doc: &'static str) -> Self {
        Self { name, style: Style::Positional, need: Need::Required, accepts, doc }
    }

    pub const fn rest(name: &'static str, accepts: Accepts, doc: &'static str) -> Self {
        Self { style: Style::Rest, ..Self::positional(name, accepts, doc) }
    }

    /// A named parameter that must be given.
    pub const fn required(name: &'static str, accepts: Accepts, doc: &'static str) -> Self {
        Self { style: Style::Named, ..Self::positional(name, accepts, doc) }
    }

    /// A named parameter that may be left out.
    pub const fn optional(name: &'static str, accepts: Accepts, doc: &'static str) -> Self {
        Self { need: Need::Optional, ..Self::required(name, accepts, doc) }
    }

    /// `Call::get` and `Call::choice` return `value` when the script leaves the argument out.
    pub const fn default(self, value: DefaultValue) -> Self {
        Self { need: Need::Default(value), ..self }
    }

    /// Describes in words a default that is not one fixed value.
    pub const fn default_rule(self, rule: &'static str) -> Self {
        Self { need: Need::DefaultRule(rule), ..self }
    }

    /// The parameter as it appears in a signature.
    pub fn written(&self) -> String {
        match self.style {
            Style::Positional => self.name.to_owned(),
            Style::Rest => format!("{}…", self.name),
            Style::Named => format!("{}:", self.name),
        }
    }

    /// The parameter's type, default and purpose, as the reference shows them.
    pub fn description(&self) -> String {
        let need = match self.need {
            Need::Required if self.style == Style::Named => "; needed".to_owned(),
            Need::Default(default) => format!("; default {default}"),
            Need::DefaultRule(rule) => format!("; default {rule}"),
            _ => String::new(),
        };
        format!("({}{need}) {}", self.accepts.describe(), self.doc).trim_end().to_owned()
    }
}

impl Builtin {
    /// The values of the fields that a declaration leaves out.
    pub const BASE: Self = Self {
        name: "",
        form: Form::Function,
        summary: "",
        parameters: &[],
        mutually_exclusive: &[],
        returns: Holds::Anything,
        adds_fields: &[],
        details: "",
        source: "",
        example: "",
        run: |_| unreachable!("every declaration has its own `run`"),
    };

    pub fn parameter(&self, name: &str) -> Option<&'static Parameter> {
        self.parameters.iter().find(|parameter| parameter.name == name)
    }

    pub fn are_mutually_exclusive(&self, a: &str, b: &str) -> bool {
        a != b && self.mutually_exclusive.iter().any(|set| set.contains(&a) && set.contains(&b))
    }

    /// The example without the indentation that it has in the declaration.
    pub fn example_script(&self) -> String {
        textwrap::dedent(self.example).trim().to_owned()
    }

    pub fn signature(&self) -> String {
        if self.form == Form::Constant {
            return self.name.to_owned();
        }
        format!("{}({})", self.name, self.parameters.iter().map(Parameter::written).collect::<Vec<_>>().join(", "))
    }
}
