//! The names that a statement uses.

use crate::syntax::{Binding, Expr, ExprKind, Function, Name, Statement, StatementKind};

#[derive(Clone, Copy)]
pub enum MentionRole<'a> {
    Value,
    Called { first_argument: Option<&'a Expr> },
}

#[derive(Clone, Copy)]
pub struct Mention<'a> {
    pub name: &'a Name,
    pub role: MentionRole<'a>,
    /// The parameter or local name that it stands for; `None` for a top-level name or a builtin.
    pub local: Option<&'a Name>,
    pub is_in_function: bool,
}

#[derive(Default)]
struct Walk<'a> {
    found: Vec<Mention<'a>>,
    locals: Vec<&'a Name>,
    functions: usize,
}

pub fn mentions<'a>(statement: &'a Statement) -> Vec<Mention<'a>> {
    let values = |bindings: &'a [Binding]| bindings.iter().map(|binding| &binding.value);
    let mut walk = Walk::default();
    let parts: Vec<&Expr> = match &statement.kind {
        StatementKind::Let(binding) | StatementKind::Param(binding) | StatementKind::Assess(binding) => {
            vec![&binding.value]
        }
        StatementKind::Function { function, .. } => {
            walk.function(function);
            Vec::new()
        }
        StatementKind::Declare { fields, .. } => values(fields).collect(),
        StatementKind::Assert { condition, tolerance } => std::iter::once(condition).chain(tolerance).collect(),
        StatementKind::Print(shown) => shown.iter().collect(),
        StatementKind::Plot(arguments) => arguments.positional.iter().chain(values(&arguments.named)).collect(),
        StatementKind::Expression(expression) => vec![expression],
        StatementKind::Import { .. } | StatementKind::Prose(_) => Vec::new(),
    };
    parts.into_iter().for_each(|part| walk.expression(part));
    walk.found
}

impl<'a> Walk<'a> {
    fn name(&mut self, name: &'a Name, role: MentionRole<'a>) {
        let local = self.locals.iter().rfind(|local| local.text == name.text).copied();
        self.found.push(Mention { name, role, local, is_in_function: self.functions > 0 });
    }

    fn function(&mut self, function: &'a Function) {
        let outer = self.locals.len();
        self.functions += 1;
        for parameter in &function.parameters {
            parameter.default.iter().for_each(|default| self.expression(default));
            self.locals.push(&parameter.name);
        }
        for local in &function.locals {
            self.expression(&local.value);
            self.locals.push(&local.name);
        }
        self.expression(&function.result);
        self.functions -= 1;
        self.locals.truncate(outer);
    }

    fn expression(&mut self, expression: &'a Expr) {
        stacker::maybe_grow(64 << 10, 1 << 20, || match &expression.kind {
            ExprKind::Name(name) => self.name(name, MentionRole::Value),
            ExprKind::Lambda(function) => self.function(function),
            ExprKind::Comprehension(parts, _) => {
                let outer = self.locals.len();
                for each in &parts.loops {
                    self.expression(&each.source);
                    self.locals.push(&each.variable);
                    each.condition.iter().for_each(|condition| self.expression(condition));
                }
                self.expression(&parts.item);
                self.locals.truncate(outer);
            }
            ExprKind::Call(callee, arguments) => {
                match &callee.kind {
                    ExprKind::Name(name) => {
                        self.name(name, MentionRole::Called { first_argument: arguments.positional.first() })
                    }
                    _ => self.expression(callee),
                }
                let named = arguments.named.iter().map(|binding| &binding.value);
                arguments.positional.iter().chain(named).for_each(|argument| self.expression(argument));
            }
            _ => expression.for_each_child(|child| self.expression(child)),
        });
    }
}
