//! A tree without its places, as text. Two scripts mean the same if their outlines are equal.

use super::limits::with_stack;
use super::{Binding, Expr, ExprKind, Function, Script, StatementKind, TextPart, UnitExpr};

/// One line of nested brackets for each statement: `(let x (+ 1 2))`.
pub(super) fn outline(script: &Script) -> String {
    let mut outline = Outline(String::new());
    for statement in &script.statements {
        outline.statement(&statement.kind);
        outline.0.push('\n');
    }
    outline.0
}

struct Outline(String);

impl Outline {
    fn word(&mut self, word: &str) {
        if !self.0.is_empty() && !self.0.ends_with('\n') {
            self.0.push(' ');
        }
        self.0.push_str(word);
    }

    fn node(&mut self, head: &str, inside: impl FnOnce(&mut Self)) {
        self.word("(");
        self.0.push_str(head);
        with_stack(0, || inside(self));
        self.0.push(')');
    }

    fn over<'a>(&mut self, head: &str, children: impl IntoIterator<Item = &'a Expr>) {
        self.node(head, |outline| children.into_iter().for_each(|child| outline.expression(child)));
    }

    fn bindings<'a>(&mut self, keyword: &str, bindings: impl IntoIterator<Item = &'a Binding>) {
        for binding in bindings {
            self.over(&format!("{keyword} {}", binding.name.text), [&binding.value]);
        }
    }

    fn with_fields<'a>(&mut self, head: &str, values: impl IntoIterator<Item = &'a Expr>, fields: &[Binding]) {
        self.node(head, |outline| {
            values.into_iter().for_each(|value| outline.expression(value));
            outline.bindings(":", fields);
        });
    }

    fn statement(&mut self, statement: &StatementKind) {
        match statement {
            StatementKind::Let(binding) => self.bindings("let", [binding]),
            StatementKind::Param(binding) => self.bindings("param", [binding]),
            StatementKind::Assess(binding) => self.bindings("assess", [binding]),
            StatementKind::Function { name, function } => self.function(&format!("fn {}", name.text), function),
            StatementKind::Import { path, .. } => self.over(&format!("import {path:?}"), []),
            StatementKind::Declare { keyword, name, fields } => {
                self.with_fields(&format!("declare {} {}", keyword.text, name.text), [], fields);
            }
            StatementKind::Assert { condition, tolerance } => {
                self.over("assert", [condition].into_iter().chain(tolerance))
            }
            StatementKind::Print(values) => self.over("print", values),
            StatementKind::Plot(arguments) => self.with_fields("plot", &arguments.positional, &arguments.named),
            StatementKind::Prose(line) => self.over(&format!("## {line:?}"), []),
            StatementKind::Expression(expr) => self.expression(expr),
        }
    }

    fn function(&mut self, head: &str, function: &Function) {
        self.node(head, |outline| {
            for parameter in &function.parameters {
                outline.over(&parameter.name.text, &parameter.default);
            }
            outline.bindings("let", &function.locals);
            outline.expression(&function.result);
        });
    }

    fn text(&mut self, parts: &[TextPart]) {
        for part in parts {
            match part {
                TextPart::Literal(text) => self.word(&format!("{text:?}")),
                TextPart::Hole(hole) => self.expression(hole),
            }
        }
    }

    fn expression(&mut self, expr: &Expr) {
        let head = match &expr.kind {
            ExprKind::Number(value, unit) => return self.word(&with_unit(&value.to_string(), unit.as_ref())),
            ExprKind::Bool(value) => return self.word(&value.to_string()),
            ExprKind::Name(name) => return self.word(&name.text),
            ExprKind::Text(parts) => return self.node("text", |outline| outline.text(parts)),
            ExprKind::Lambda(function) => return self.function("=>", function),
            ExprKind::Record(fields) => return self.with_fields("record", [], fields),
            ExprKind::With(original, fields) => return self.with_fields("with", [&**original], fields),
            ExprKind::Call(callee, arguments) => {
                return self.with_fields(
                    "call",
                    [&**callee].into_iter().chain(&arguments.positional),
                    &arguments.named,
                );
            }
            ExprKind::Group(_) => "group".to_owned(),
            ExprKind::List(_, unit) => with_unit("list", unit.as_ref()),
            ExprKind::Comprehension(each, unit) => {
                let heads: Vec<String> = each.loops.iter().map(|each| format!("for {}", each.variable.text)).collect();
                with_unit(&heads.join(" "), unit.as_ref())
            }
            ExprKind::If { .. } => "if".to_owned(),
            ExprKind::Negate(_) => "-".to_owned(),
            ExprKind::Not(_) => "not".to_owned(),
            ExprKind::Binary { operator, .. } => operator.symbol().to_owned(),
            ExprKind::Convert(_, unit) => with_unit("->", Some(unit)),
            ExprKind::Field(_, name) => format!(".{}", name.text),
            ExprKind::Index(..) => "index".to_owned(),
            ExprKind::Slice { start: None, end: Some(_), .. } => "slice-to".to_owned(),
            ExprKind::Slice { .. } => "slice".to_owned(),
        };
        self.node(&head, |outline| expr.for_each_child(|child| outline.expression(child)));
    }
}

fn with_unit(head: &str, unit: Option<&UnitExpr>) -> String {
    unit.map_or_else(|| head.to_owned(), |unit| format!("{head}[{}]", unit.unit))
}
