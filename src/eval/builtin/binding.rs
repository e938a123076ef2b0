//! Matches the arguments of a call to a builtin's parameters.

use super::{Builtin, Call, Need, Parameter, Style};
use crate::eval::value::{Origin, Unknown};
use crate::eval::{At, Code, Diagnostic, Result, Runtime, Value};
use crate::spelling::{counted, did_you_mean, listed};
use crate::syntax::{Name, Span};

/// An argument as the script wrote it.
#[derive(Clone)]
pub struct WrittenArgument {
    pub name: Option<Name>,
    pub value: Value,
    pub span: Span,
}

#[derive(Clone)]
pub struct Argument {
    pub parameter: &'static Parameter,
    pub value: Value,
    pub span: Span,
}

/// Words that leave open whether a range or an amplitude is meant.
const BARE_STRESS: [&str; 6] = ["stress", "s", "sigma", "σ", "load", "delta"];

impl Builtin {
    fn named(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.parameters.iter().filter(|parameter| parameter.style == Style::Named).map(|parameter| parameter.name)
    }

    fn named_list(&self) -> String {
        listed(self.named().map(|name| format!("`{name}`")), "and")
    }

    fn takes_cyclic_stress(&self) -> bool {
        self.parameter("range").is_some() && self.parameter("amplitude").is_some()
    }

    pub(in crate::eval) fn unknown_argument(&self, name: &Name) -> Diagnostic {
        let word = &*name.text;
        let help = if self.parameter(word).is_some() {
            format!("it is given by position, without its name: `{}`", self.signature())
        } else if self.takes_cyclic_stress() && BARE_STRESS.contains(&word.to_lowercase().as_str()) {
            "a cyclic stress is never bare: write `range:` or `amplitude:`".to_owned()
        } else if self.named().next().is_none() {
            format!("it is called as `{}`", self.signature())
        } else {
            did_you_mean(word, self.named()).unwrap_or_else(|| format!("it has {}", self.named_list()))
        };
        Diagnostic::at(Code::UnknownArgument, name.span, format!("`{}` takes no `{word}`", self.name)).help(help)
    }

    fn surplus_argument(&self, span: Span, written: &str) -> Diagnostic {
        let by_position = self.parameters.iter().filter(|parameter| parameter.style != Style::Named).count();
        let message = if self.named().next().is_none() {
            format!("`{}` takes {}, and this is one too many", self.name, counted(by_position, "argument"))
        } else {
            format!("this argument of `{}` needs its name", self.name)
        };
        let help = if self.takes_cyclic_stress() {
            format!("say which it is: `range: {written}` or `amplitude: {written}`")
        } else {
            format!("it is called as `{}`", self.signature())
        };
        Diagnostic::at(Code::UnknownArgument, span, message).help(help)
    }

    /// Checks that no required argument is missing and that no two arguments exclude each other.
    fn check_combination(&self, arguments: &[Argument], span: Span) -> Result<()> {
        let is_given =
            |parameter: &Parameter| arguments.iter().any(|argument| argument.parameter.name == parameter.name);
        if let Some(missing) =
            self.parameters.iter().find(|parameter| matches!(parameter.need, Need::Required) && !is_given(parameter))
        {
            let colon = if missing.style == Style::Named { ":" } else { "" };
            return Err(Diagnostic::at(
                Code::MissingArgument,
                span,
                format!("`{}` needs `{}{colon}`, {}", self.name, missing.name, missing.accepts.describe()),
            )
            .help(format!("it is called as `{}`", self.signature())));
        }
        if self.mutually_exclusive.is_empty() {
            return Ok(());
        }
        for (index, second) in arguments.iter().enumerate() {
            if let Some(first) = arguments[..index]
                .iter()
                .find(|first| self.are_mutually_exclusive(first.parameter.name, second.parameter.name))
            {
                let message = format!(
                    "`{}` takes `{}` or `{}`, not both",
                    self.name, first.parameter.name, second.parameter.name
                );
                return Err(Diagnostic::at(Code::BadArgument, second.span, message).help("keep one of them"));
            }
        }
        Ok(())
    }
}

impl Runtime {
    /// Matches arguments to parameters. It needs no values, so `check` also uses it on calls that never run.
    pub(in crate::eval) fn bind(
        &self,
        builtin: &'static Builtin,
        written: Vec<WrittenArgument>,
        span: Span,
    ) -> Result<Vec<Argument>> {
        let mut by_position = builtin.parameters.iter().filter(|parameter| parameter.style != Style::Named).peekable();
        let bind_one = |WrittenArgument { name, value, span }| {
            let parameter = match &name {
                Some(name) => builtin
                    .parameter(&name.text)
                    .filter(|parameter| parameter.style == Style::Named)
                    .ok_or_else(|| builtin.unknown_argument(name))?,
                None => by_position
                    .next_if(|parameter| parameter.style == Style::Positional)
                    .or_else(|| by_position.peek().copied())
                    .ok_or_else(|| builtin.surplus_argument(span, &self.quote(span, "…")))?,
            };
            Ok(Argument { parameter, value, span })
        };
        let arguments = written.into_iter().map(bind_one).collect::<Result<Vec<_>>>()?;
        builtin.check_combination(&arguments, span)?;
        Ok(arguments)
    }

    pub(in crate::eval) fn check_argument(&self, argument: &Argument) -> Result<()> {
        argument
            .parameter
            .accepts
            .check(argument.parameter.name, &argument.value, argument.span, &|| self.quote(argument.span, "…"))
    }

    pub(in crate::eval) fn invoke(
        &self,
        builtin: &'static Builtin,
        arguments: Vec<Argument>,
        span: Span,
    ) -> Result<Value> {
        builtin.check_combination(&arguments, span)?;
        arguments.iter().try_for_each(|argument| self.check_argument(argument))?;
        self.control.charge(4 + arguments.iter().map(|argument| 2 + argument.value.cost()).sum::<u64>()).at(span)?;
        let call = Call { runtime: self, builtin, arguments, span };
        let value = match (builtin.run)(&call) {
            Ok(Value::Object(object)) if object.origin.is_none() => {
                object.made_by(self, Some(Origin { builtin, arguments: call.arguments, span }), Vec::new())
            }
            Ok(Value::Unknown(Unknown::StandIn(object))) if object.origin.is_none() => object
                .made_by(self, Some(Origin { builtin, arguments: call.arguments, span }), Vec::new())
                .into_stand_in(),
            Err(error) if error.code == Code::Unknowable => builtin.returns.unknown(),
            Ok(value) if value.holds_nan() => {
                return Err(Diagnostic::at(
                    Code::NoNumber,
                    span,
                    format!("the inputs of `{}` are too large or too small to compute with", builtin.name),
                ));
            }
            other => other.at(span)?,
        };
        self.admit(value, span)
    }
}
