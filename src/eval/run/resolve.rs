//! Checks names and argument names throughout a script, also in code that never runs.

use crate::eval::builtin::WrittenArgument;
use crate::eval::scope::Scope;
use crate::eval::value::Function;
use crate::eval::{Result, Runtime, Value, limits};
use crate::syntax::{self, Binding, Expr, ExprKind, Name, Span, Statement, StatementKind};
use std::collections::HashSet;
use std::rc::Rc;

/// Reporting more unknown names than this would hide the first ones.
const MAX_REPORTED: usize = 100;

struct Resolver<'a> {
    runtime: &'a Runtime,
    used: HashSet<Rc<str>>,
    reported: usize,
}

impl Runtime {
    /// Checks the statements, and returns the top-level names that they use.
    pub(super) fn resolve(&self, statements: &[Statement], module: usize) -> HashSet<Rc<str>> {
        let mut resolver = Resolver { runtime: self, used: HashSet::new(), reported: 0 };
        let scope = self.top_scope(module);
        statements.iter().for_each(|statement| resolver.statement(statement, &scope));
        resolver.used
    }
}

impl Resolver<'_> {
    fn statement(&mut self, statement: &Statement, scope: &Scope) {
        match &statement.kind {
            StatementKind::Let(binding) | StatementKind::Param(binding) | StatementKind::Assess(binding) => {
                self.expression(&binding.value, scope)
            }
            StatementKind::Function { function, .. } => self.function(function, scope),
            StatementKind::Declare { keyword, name, fields } => {
                self.call(self.runtime.statement_builtin(keyword).ok(), &[], fields, keyword.span.to(name.span), scope);
            }
            StatementKind::Plot(arguments) => {
                let plot = self.runtime.statement_builtin(&Name { text: "plot".into(), span: statement.span });
                self.call(plot.ok(), &arguments.positional, &arguments.named, statement.span, scope);
            }
            StatementKind::Assert { condition, tolerance } => {
                std::iter::once(condition).chain(tolerance).for_each(|part| self.expression(part, scope))
            }
            StatementKind::Print(values) => values.iter().for_each(|value| self.expression(value, scope)),
            StatementKind::Expression(expression) => self.expression(expression, scope),
            StatementKind::Import { .. } | StatementKind::Prose(_) => {}
        }
    }

    fn function(&mut self, function: &syntax::Function, outer: &Scope) {
        let parameters = function.parameters.iter().map(|parameter| (&parameter.name, parameter.default.as_ref()));
        let mut scope = outer.clone();
        for (name, value) in parameters.chain(function.locals.iter().map(|local| (&local.name, Some(&local.value)))) {
            if scope.local_count > limits::LOCAL_NAMES {
                return;
            }
            value.into_iter().for_each(|value| self.expression(value, &scope));
            scope = scope.with(&name.text, Value::UNKNOWN);
        }
        self.expression(&function.result, &scope);
    }

    fn expression(&mut self, expression: &Expr, scope: &Scope) {
        stacker::maybe_grow(super::expression::RED_ZONE, super::expression::STACK_CHUNK, || match &expression.kind {
            ExprKind::Name(name) => self.name(name, scope),
            ExprKind::Lambda(function) => self.function(function, scope),
            ExprKind::Comprehension(parts, _) => {
                let mut inner = scope.clone();
                for each in &parts.loops {
                    self.expression(&each.source, &inner);
                    inner = inner.with(&each.variable.text, Value::UNKNOWN);
                    each.condition.iter().for_each(|condition| self.expression(condition, &inner));
                }
                self.expression(&parts.item, &inner);
            }
            ExprKind::Call(callee, arguments) => {
                self.expression(callee, scope);
                let function = match &callee.kind {
                    ExprKind::Name(name) if !is_local(name, scope) => self.runtime.find_callee(&name.text, scope),
                    _ => None,
                };
                self.call(function, &arguments.positional, &arguments.named, expression.span, scope);
            }
            _ => expression.for_each_child(|child| self.expression(child, scope)),
        });
    }

    fn name(&mut self, name: &Name, scope: &Scope) {
        if is_local(name, scope) {
            return;
        }
        self.used.insert(name.text.clone());
        let is_defined =
            self.runtime.find(&name.text, scope, |_| true).is_some() || self.runtime.builtins.contains_key(&*name.text);
        if !is_defined && self.reported < MAX_REPORTED {
            self.reported += 1;
            self.runtime.emit_error(Err(self.runtime.unknown_name(name, scope)));
        }
    }

    fn call(&mut self, function: Option<Value>, positional: &[Expr], named: &[Binding], span: Span, scope: &Scope) {
        let all = || {
            positional
                .iter()
                .map(|value| (None, value))
                .chain(named.iter().map(|binding| (Some(&binding.name), &binding.value)))
        };
        all().for_each(|(_, value)| self.expression(value, scope));
        let written = all()
            .map(|(name, value)| WrittenArgument { name: name.cloned(), value: Value::UNKNOWN, span: value.span })
            .collect();
        let outcome: Result<()> = match function {
            Some(Value::Function(Function::Builtin(builtin))) => {
                // Binding stops at the first unknown name, and there may be several.
                let unknown = named.iter().filter(|binding| builtin.parameter(&binding.name.text).is_none());
                unknown
                    .take(MAX_REPORTED)
                    .for_each(|binding| self.runtime.emit_error(Err(builtin.unknown_argument(&binding.name))));
                self.runtime.bind(builtin, written, span).map(drop)
            }
            Some(Value::Function(Function::Script(closure))) => closure.bind(written, span).map(drop),
            _ => Ok(()),
        };
        self.runtime.emit_error(outcome);
    }
}

fn is_local(name: &Name, scope: &Scope) -> bool {
    scope.locals().any(|(local, _)| local == &*name.text)
}
