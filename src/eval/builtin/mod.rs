//! What a builtin is. One declaration gives its argument checks, `wohler doc`, completion and the reference.

mod accepts;
mod binding;
mod call;

pub use accepts::{Accepts, Bound, Choices, Measured};
pub use binding::{Argument, Passed};
pub use call::Call;

use super::value::Holds;
use super::{Result, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Function,
    /// A name that stands for a value.
    Constant,
    /// Called for what it does, so a call may stand alone in a script.
    Action,
}

pub struct Builtin {
    pub name: &'static str,
    pub form: Form,
    /// One sentence.
    pub summary: &'static str,
    pub parameters: &'static [Parameter],
    /// Sets of parameters of which only one may be given. In a `with`, one puts out the others.
    pub mutually_exclusive: &'static [&'static [&'static str]],
    pub returns: Holds,
    /// For a method: the fields that it adds to a verdict.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Required,
    Optional,
    /// What is taken when it is left out, in words or as a script would write it.
    Default(&'static str),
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

    /// Given by name, and needed.
    pub const fn required(name: &'static str, accepts: Accepts, doc: &'static str) -> Self {
        Self { style: Style::Named, ..Self::positional(name, accepts, doc) }
    }

    /// Given by name, or left out.
    pub const fn optional(name: &'static str, accepts: Accepts, doc: &'static str) -> Self {
        Self { need: Need::Optional, ..Self::required(name, accepts, doc) }
    }

    pub const fn default(self, text: &'static str) -> Self {
        Self { need: Need::Default(text), ..self }
    }

    /// As a signature shows it.
    pub fn written(&self) -> String {
        match self.style {
            Style::Positional => self.name.to_owned(),
            Style::Rest => format!("{}…", self.name),
            Style::Named => format!("{}:", self.name),
        }
    }

    /// What it takes and what it is for, as the reference says it.
    pub fn description(&self) -> String {
        let need = match self.need {
            Need::Required if self.style == Style::Named => "; needed".to_owned(),
            Need::Default(default) => format!("; default {default}"),
            _ => String::new(),
        };
        format!("({}{need}) {}", self.accepts.describe(), self.doc).trim_end().to_owned()
    }
}

impl Builtin {
    /// What a declaration does not say.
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

    pub fn signature(&self) -> String {
        if self.form == Form::Constant {
            return self.name.to_owned();
        }
        format!("{}({})", self.name, self.parameters.iter().map(Parameter::written).collect::<Vec<_>>().join(", "))
    }
}
