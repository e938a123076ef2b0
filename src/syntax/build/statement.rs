//! Statements.

use super::{Builder, Pair, Parsed, Parts, Rule};
use crate::syntax::{
    Comparison, CorrectionKind, Expr, ExprKind, Function, Operator, Statement, StatementKind, SyntaxError, TextPart,
};
use std::rc::Rc;

impl Builder<'_> {
    pub(super) fn statement(&self, pair: Pair) -> Parsed<Statement> {
        let span = self.span(&pair);
        let mut parts = Parts::of(pair.clone());
        let kind = match pair.as_rule() {
            Rule::constant => StatementKind::Let(self.binding(parts.required())?),
            Rule::input => StatementKind::Param(self.binding(parts.required())?),
            Rule::assessment => StatementKind::Assess(self.binding(parts.required())?),
            Rule::function => {
                StatementKind::Function { name: self.name(&parts.required()), function: Rc::new(self.function(parts)?) }
            }
            Rule::import => self.import(parts.required())?,
            Rule::assertion => self.assertion(parts)?,
            Rule::printing => StatementKind::Print(parts.map(|part| self.expression(part)).collect::<Parsed<_>>()?),
            Rule::plotting => StatementKind::Plot(self.arguments(parts)?),
            Rule::declaration => StatementKind::Declare {
                keyword: self.name(&parts.required()),
                name: self.name(&parts.required()),
                fields: self.fields(parts.required())?,
            },
            _ => StatementKind::Expression(self.expression(pair)?),
        };
        Ok(Statement { kind, span })
    }

    fn function(&self, mut parts: Parts) -> Parsed<Function> {
        let parameters = self.parameters(parts.required())?;
        let mut locals = Vec::new();
        let mut part = parts.required();
        if part.as_rule() == Rule::body {
            parts = Parts::of(part);
            part = parts.required();
        }
        while part.as_rule() == Rule::binding {
            locals.push(self.binding(part)?);
            part = parts.required();
        }
        Ok(Function { parameters, locals, result: self.expression(part)? })
    }

    fn import(&self, pair: Pair) -> Parsed<StatementKind> {
        let span = self.span(&pair);
        match self.text(pair)?.as_slice() {
            [TextPart::Literal(path)] if !path.is_empty() => Ok(StatementKind::Import { path: path.clone(), span }),
            _ => Err(SyntaxError::malformed(span, "`import` needs a fixed path, with no `{…}` in it")
                .with_help("write it out, as in `import \"steels.fat\"`")),
        }
    }

    fn assertion(&self, mut parts: Parts) -> Parsed<StatementKind> {
        let condition = self.expression(parts.required())?;
        let tolerance = self.optional(parts.next())?;
        if let ExprKind::Lambda(function) = &condition.kind {
            let arrow = self.code.tokens_in(function.result.span).start() - 1;
            let error = SyntaxError::malformed(condition.span, "`=>` makes a function, but `assert` needs a condition");
            return Err(error.with_corrections([self.code.replace_in_line(CorrectionKind::AtLeast, arrow, ">=")]));
        }
        let condition = if tolerance.is_some() { equality(condition)? } else { condition };
        Ok(StatementKind::Assert { condition, tolerance })
    }
}

/// The `==` that `within` applies to, without any brackets around it.
fn equality(mut condition: Expr) -> Parsed<Expr> {
    while let ExprKind::Group(inner) = condition.kind {
        condition = *inner;
    }
    match condition.kind {
        ExprKind::Binary { operator: Operator::Comparison(Comparison::Equal), .. } => Ok(condition),
        _ => Err(SyntaxError::malformed(condition.span, "`within` needs one comparison with `==` before it")
            .with_help("write it as in `assert a == b within 1 %`, or leave out `within` and its tolerance")),
    }
}
