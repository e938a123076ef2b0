//! Statements.

use super::Answer;
use crate::eval::builtin::Form;
use crate::eval::scope::Scope;
use crate::eval::value::{Closure, Detail, Function};
use crate::eval::{
    At, Code, Defined, Diagnostic, Event, Global, How, Mode, Prose, Reported, Result, Runtime, SourceKind, Value,
};
use crate::fatigue::verdict::Verdict;
use crate::syntax::{Arguments, Expr, ExprKind, Name, Span, Statement, StatementKind};
use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

/// The label becomes part of a name, so control characters are replaced by spaces.
fn label_of(verdict: &Value) -> Option<String> {
    let Value::Object(object) = verdict else { return None };
    let Value::Text(label) = object.input(object.object_type.label_input?)? else { return None };
    Some(label.replace(char::is_control, " "))
}

impl Runtime {
    pub(super) fn execute(&self, statement: &Statement, module: usize) -> Result<Option<Answer>> {
        self.remarks.start_statement();
        let scope = self.top_scope(module);
        let span = statement.span;
        self.torque_check.statement.set(span);
        let define = |name, value, how| self.define(name, value, how, span, module);
        match &statement.kind {
            StatementKind::Let(binding) => define(&binding.name, self.evaluate(&binding.value, &scope)?, How::Let)?,
            StatementKind::Param(binding) => {
                let (value, set_to) =
                    self.apply_setting(&binding.name, self.evaluate(&binding.value, &scope)?, &scope)?;
                define(&binding.name, value, How::Param { set_to })?;
            }
            StatementKind::Function { name, function } => {
                // The function can also see its own name.
                let closure = Closure {
                    name: Some(name.text.clone()),
                    definition: function.clone(),
                    scope: Scope::top(module, scope.visible_count + 1),
                };
                define(name, Value::Function(Function::Script(Rc::new(closure))), How::Function)?;
            }
            StatementKind::Import { path, span } => self.import(path, *span, module)?,
            StatementKind::Declare { keyword, name, fields } => {
                let written = self.evaluate_arguments(&[], fields, &scope)?;
                let value = self.call(&self.statement_builtin(keyword)?, written, keyword.span.to(name.span))?;
                let is_assess = &*keyword.text == "assess";
                define(name, value.clone(), if is_assess { How::Assess } else { How::Declaration })?;
                if is_assess {
                    self.report(name, &value, keyword.span.to(name.span))?;
                }
            }
            StatementKind::Assess(binding) => {
                let value = self.evaluate(&binding.value, &scope)?;
                define(&binding.name, value.clone(), How::Assess)?;
                self.report(&binding.name, &value, binding.value.span)?;
            }
            StatementKind::Assert { condition, tolerance } => {
                self.assert(condition, tolerance.as_ref(), &scope, span)?
            }
            StatementKind::Print(_) | StatementKind::Plot(_) | StatementKind::Prose(_)
                if self.mode == Mode::Run && !self.has_effects() => {}
            StatementKind::Print(values) => self.print(values, &scope)?,
            StatementKind::Plot(Arguments { positional, named }) => {
                let written = self.evaluate_arguments(positional, named, &scope)?;
                self.call(&self.statement_builtin(&Name { text: "plot".into(), span })?, written, span)?;
            }
            StatementKind::Prose(text) => {
                let source = self.source(span.source);
                let above = source.text[..span.start as usize].trim_end_matches([' ', '\t']).lines().next_back();
                let starts_block = !above.is_some_and(|line| line.trim_start().starts_with("##"));
                self.emit(Event::Prose(Prose { text: text.clone(), starts_block }));
            }
            StatementKind::Expression(expression) => {
                let is_action = self.is_action(expression, &scope);
                if !is_action && self.source(span.source).kind == SourceKind::Script {
                    return Err(self.unused_value(span));
                }
                let value = self.evaluate(expression, &scope)?;
                return Ok((!is_action).then_some(Answer { value, span }));
            }
        }
        Ok(None)
    }

    /// A statement's keyword means the builtin, whatever names the script has defined.
    pub(super) fn statement_builtin(&self, keyword: &Name) -> Result<Value> {
        let builtin = self.builtins.get(&*keyword.text).ok_or_else(|| {
            Diagnostic::at(Code::UnknownName, keyword.span, format!("there is no `{}`", keyword.text))
        })?;
        Ok(Value::Function(Function::Builtin(builtin)))
    }

    pub(super) fn define(&self, name: &Name, value: Value, how: How, statement: Span, module: usize) -> Result<()> {
        let global = Rc::new(Global {
            name: name.text.clone(),
            value,
            how,
            name_span: name.span,
            statement,
            remarks: self.remarks.in_use(),
        });
        self.add_global(global.clone(), name.span, module)?;
        self.emit(Event::Defined(Defined { global, is_imported: module != 0 }));
        Ok(())
    }

    /// `span` is what brings the name in: the name itself, or an import.
    pub(super) fn add_global(&self, global: Rc<Global>, span: Span, module: usize) -> Result<()> {
        let module = &mut self.modules.borrow_mut()[module];
        match module.latest(&global.name) {
            Some(first) if Rc::ptr_eq(first, &global) => return Ok(()),
            Some(first)
                if self.source(span.source).kind != SourceKind::Interactive && !module.is_inherited(&global.name) =>
            {
                let error = Diagnostic::at(Code::DefinedTwice, span, format!("`{}` is defined twice", global.name));
                let error = if span == global.name_span {
                    error
                } else {
                    error.also(global.name_span, "this import defines it here")
                };
                return Err(error
                    .also(first.name_span, "first defined here")
                    .help("in a file a name has one value; give one of them another name"));
            }
            _ => module.define(global),
        }
        Ok(())
    }

    fn print(&self, values: &[Expr], scope: &Scope) -> Result<()> {
        // All values are evaluated first, so that an unknown one hides no error in the next while checking.
        let shown = values.iter().map(|expression| self.evaluate(expression, scope)).collect::<Result<Vec<_>>>()?;
        let mut line = String::new();
        for (index, (expression, value)) in values.iter().zip(shown).enumerate() {
            let text = value.show(Detail::Full, expression.span)?;
            self.control.charge(text.len() as u64).at(expression.span)?;
            if index > 0 {
                line.push(if text.contains('\n') || (matches!(value, Value::Object(_)) && line.len() > 40) {
                    '\n'
                } else {
                    ' '
                });
            }
            line += &text;
        }
        self.emit(Event::Print(line));
        Ok(())
    }

    fn report(&self, name: &Name, value: &Value, span: Span) -> Result<()> {
        let verdict_of = |value: &Value| {
            let verdict =
                if let Value::Object(object) = value.unmasked() { object.downcast::<Verdict>() } else { None };
            verdict.ok_or_else(|| value.wrong_kind(span, "what `assess` reports", "a verdict or a list of verdicts"))
        };
        let named: Vec<(String, Arc<Verdict>)> = if value.is_list() {
            let mut taken = HashSet::new();
            let named = |index| {
                let item = value.item(index, span)?;
                let label = label_of(&item).unwrap_or(index.to_string());
                if !taken.insert(label.clone()) {
                    return Err(Diagnostic::at(
                        Code::DefinedTwice,
                        span,
                        format!("two verdicts of this list have the label \"{label}\""),
                    ));
                }
                Ok((format!("{}[{label}]", name.text), verdict_of(&item)?))
            };
            (0..value.len(span)?).map(named).collect::<Result<_>>()?
        } else {
            vec![(name.text.to_string(), verdict_of(value)?)]
        };
        let Some((_, first)) = named.first() else {
            return Err(Diagnostic::at(
                Code::BadArgument,
                span,
                "this list of verdicts is empty, so nothing would be assessed",
            ));
        };
        if named.iter().any(|(_, verdict)| verdict.assessment.lacks_exposure()) {
            return Err(Diagnostic::at(
                Code::MissingArgument,
                span,
                "this assessment does not say how long the part must last: it needs `service` or `repeats`",
            )
            .help(
                "add `service: 50 year` for a load with a `duration`, or `repeats: 2e6` for so many passes of the load",
            ));
        }
        for waiver in first.unused_waivers().filter(|waiver| {
            !value.is_unknown()
                && named.iter().all(|(_, verdict)| verdict.unused_waivers().any(|unused| unused.scope == waiver.scope))
        }) {
            self.warn_of_unused_waiver(waiver.scope.name(), span);
        }
        if self.has_effects() {
            for (name, verdict) in named {
                let reported = Reported::new(self.context(), name, span, verdict, self.workings).at(span)?;
                if let Some(slip) = Verdict::huge_margin_slip(reported.safety_factor) {
                    self.warn_of_slip(&slip, span);
                }
                self.emit(Event::Verdict(reported));
            }
        }
        Ok(())
    }

    pub fn warn_of_unused_waiver(&self, scope: &str, span: Span) {
        let message = format!("the waiver `{scope}` is unused: this assessment is within that limit");
        self.warn_about(
            scope,
            Diagnostic::at(Code::UnusedWaiver, span, message).help("remove it, so that it cannot hide a later change"),
        );
    }

    fn is_action(&self, expression: &Expr, scope: &Scope) -> bool {
        let ExprKind::Call(callee, _) = &expression.kind else { return false };
        let ExprKind::Name(name) = &callee.kind else { return false };
        let callee = self.find_callee(&name.text, scope);
        matches!(callee, Some(Value::Function(Function::Builtin(builtin))) if builtin.form == Form::Action)
    }

    fn unused_value(&self, span: Span) -> Diagnostic {
        let text = self.quote(span, "…");
        let help = if self.source(span.source).slice(span).starts_with(['-', '−', '–']) {
            "to carry a sum on to this line, put the `-` at the end of the line before".to_owned()
        } else if text.starts_with("assess") {
            format!("to report it, give it a name: `assess check = {text}`")
        } else {
            format!("show it with `print {text}`, or name it with `let x = {text}`")
        };
        Diagnostic::at(Code::UnusedValue, span, "the value of this line is not used").help(help)
    }
}
