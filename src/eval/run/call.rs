//! Calls.

use crate::eval::builtin::{Form, WrittenArgument};
use crate::eval::scope::Scope;
use crate::eval::value::{Closure, Function};
use crate::eval::{At, Code, Diagnostic, Result, Runtime, Value, limits};
use crate::spelling::did_you_mean;
use crate::syntax::{Arguments, Binding, Expr, ExprKind, Span};
use std::rc::Rc;

pub(super) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::at(Code::Depth, span, format!("the calls are nested too deep: the limit is {}", limits::CALL_DEPTH))
        .help("a function that calls itself needs a case in which it does not")
}

impl Closure {
    /// The value for each parameter, or `None` where its default is to be taken.
    pub(super) fn bind(&self, written: Vec<WrittenArgument>, span: Span) -> Result<Vec<Option<Value>>> {
        let parameters = &self.definition.parameters;
        let usage = || format!("it is called as `{}`", self.signature());
        let mut values = vec![None; parameters.len()];
        for (position, WrittenArgument { name, value, span }) in written.into_iter().enumerate() {
            let names = || parameters.iter().map(|parameter| &*parameter.name.text);
            let position = match &name {
                None if position < values.len() => position,
                None => {
                    return Err(Diagnostic::at(
                        Code::UnknownArgument,
                        span,
                        format!("this is one argument too many for {}", self.title()),
                    )
                    .help(usage()));
                }
                Some(name) => names().position(|known| known == &*name.text).ok_or_else(|| {
                    Diagnostic::at(
                        Code::UnknownArgument,
                        name.span,
                        format!("{} takes no `{}`", self.title(), name.text),
                    )
                    .help(did_you_mean(&name.text, names()).unwrap_or_else(usage))
                })?,
            };
            if values[position].replace(value).is_some() {
                return Err(Diagnostic::at(
                    Code::UnknownArgument,
                    span,
                    format!("`{}` is given twice, by position and by name", parameters[position].name.text),
                ));
            }
        }
        match parameters.iter().zip(&values).find(|(parameter, value)| value.is_none() && parameter.default.is_none()) {
            Some((missing, _)) => Err(Diagnostic::at(
                Code::MissingArgument,
                span,
                format!("{} needs `{}`", self.title(), missing.name.text),
            )
            .help(usage())),
            None => Ok(values),
        }
    }
}

impl Runtime {
    pub(super) fn evaluate_arguments(
        &self,
        positional: &[Expr],
        named: &[Binding],
        scope: &Scope,
    ) -> Result<Vec<WrittenArgument>> {
        let all = positional
            .iter()
            .map(|value| (None, value))
            .chain(named.iter().map(|binding| (Some(&binding.name), &binding.value)));
        all.map(|(name, value)| {
            Ok(WrittenArgument { name: name.cloned(), value: self.evaluate(value, scope)?, span: value.span })
        })
        .collect()
    }

    pub(super) fn call_expression(
        &self,
        callee: &Expr,
        arguments: &Arguments,
        scope: &Scope,
        span: Span,
    ) -> Result<Value> {
        let by_name = if let ExprKind::Name(name) = &callee.kind { self.find_callee(&name.text, scope) } else { None };
        let function = by_name.map_or_else(|| self.evaluate(callee, scope), Ok)?;
        self.call(&function, self.evaluate_arguments(&arguments.positional, &arguments.named, scope)?, span)
    }

    pub fn call(&self, function: &Value, mut written: Vec<WrittenArgument>, span: Span) -> Result<Value> {
        let builtin = match function {
            Value::Function(Function::Script(closure)) => return self.call_closure(closure, written, span),
            Value::Function(Function::Builtin(builtin)) if builtin.form == Form::Constant => {
                return Err(Diagnostic::at(
                    Code::WrongKind,
                    span,
                    format!("`{}` is a number, not a function", builtin.name),
                )
                .help("to multiply, write `*`"));
            }
            Value::Function(Function::Builtin(builtin)) => Some(*builtin),
            Value::Object(object) => object
                .as_function()
                .inspect(|_| written.insert(0, WrittenArgument { name: None, value: function.clone(), span })),
            _ => None,
        };
        let builtin = builtin.ok_or_else(|| {
            function
                .wrong_kind(span, "what is called", "a function")
                .maybe_help(function.unit().map(|_| "to multiply, write `*`; to take an item, write `[0]`".to_owned()))
        })?;
        self.invoke(builtin, self.bind(builtin, written, span)?, span)
    }

    fn call_closure(&self, closure: &Rc<Closure>, written: Vec<WrittenArgument>, span: Span) -> Result<Value> {
        let size = closure.definition.parameters.len() + closure.definition.locals.len();
        if closure.scope.local_count as usize + size > limits::LOCAL_NAMES as usize {
            return Err(Diagnostic::at(
                Code::Size,
                span,
                format!("{} has too many local names: the limit is {}", closure.title(), limits::LOCAL_NAMES),
            ));
        }
        self.control.charge(1 + size as u64).at(span)?;
        let values = closure.bind(written, span)?;
        if self.calls.borrow().len() >= limits::CALL_DEPTH {
            return Err(too_deep(span));
        }
        // A recursion whose condition is unknown would never end.
        if self.is_speculating.get()
            && self.calls.borrow().iter().any(|active| Rc::ptr_eq(&active.definition, &closure.definition))
        {
            return Ok(Value::UNKNOWN);
        }
        self.calls.borrow_mut().push(closure.clone());
        let outcome = self.run_body(closure, values);
        self.calls.borrow_mut().pop();
        outcome.map_err(|error| {
            if error.span == Some(span) {
                error
            } else {
                error.also(span, format!("in this call of {}", closure.title()))
            }
        })
    }

    pub(super) fn run_body(&self, closure: &Closure, values: Vec<Option<Value>>) -> Result<Value> {
        let definition = &closure.definition;
        let mut scope = closure.scope.clone();
        for (parameter, value) in definition.parameters.iter().zip(values) {
            let value = match (value, &parameter.default) {
                (Some(value), _) => value,
                (None, Some(default)) => self.evaluate(default, &scope)?,
                (None, None) => Value::UNKNOWN,
            };
            scope = scope.with(&parameter.name.text, value);
        }
        for (index, local) in definition.locals.iter().enumerate() {
            if let Some(first) = definition.locals[..index].iter().find(|first| first.name.text == local.name.text) {
                return Err(Diagnostic::at(
                    Code::DefinedTwice,
                    local.name.span,
                    format!("`{}` is defined twice", local.name.text),
                )
                .also(first.name.span, "first defined here"));
            }
            let value = self.evaluate(&local.value, &scope)?;
            scope = scope.with(&local.name.text, value);
        }
        self.evaluate(&definition.result, &scope)
    }
}
