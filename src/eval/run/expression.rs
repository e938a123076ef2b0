//! Expressions.

use crate::eval::builtin::Form;
use crate::eval::operate::{self, Operand};
use crate::eval::remarks::RemarkSet;
use crate::eval::scope::Scope;
use crate::eval::value::{Closure, Detail, Function, ListBuilder, Record, Unknown};
use crate::eval::{At, Code, Diagnostic, Result, Runtime, Value, limits};
use crate::spelling::did_you_mean;
use crate::syntax::{Arithmetic, Binding, Expr, ExprKind, Logic, Name, Operator, Span, TextPart, UnitExpr};
use crate::units::{Dimension, Quantity, Unit, atoms_named};
use std::rc::Rc;

/// The stack is grown on the heap when less than this is left, so no script can overflow it.
pub(super) const RED_ZONE: usize = 768 << 10;
pub(super) const STACK_CHUNK: usize = 8 << 20;

impl Runtime {
    pub(super) fn evaluate(&self, expression: &Expr, scope: &Scope) -> Result<Value> {
        self.control.charge(1 + u64::from(scope.local_count / 16)).at(expression.span)?;
        let depth = self.depth.get();
        if depth >= limits::EVALUATION_DEPTH {
            return Err(super::call::too_deep(expression.span));
        }
        self.depth.set(depth + 1);
        let outcome = stacker::maybe_grow(RED_ZONE, STACK_CHUNK, || self.evaluate_kind(expression, scope));
        self.depth.set(depth);
        outcome.or_else(|error| if error.code == Code::Unknowable { Ok(Value::UNKNOWN) } else { Err(error) })
    }

    fn evaluate_kind(&self, expression: &Expr, scope: &Scope) -> Result<Value> {
        let span = expression.span;
        let unary = |inner: &Expr, apply: &dyn Fn(Operand) -> Result<Value>| {
            self.admit(apply(Operand { value: &self.evaluate(inner, scope)?, span: inner.span })?, span)
        };
        match &expression.kind {
            ExprKind::Number(value, None) => Ok((*value).into()),
            ExprKind::Number(value, Some(unit)) => Ok(Quantity::new(*value, self.unit(unit, scope)).into()),
            ExprKind::Bool(value) => Ok(Value::Bool(*value)),
            ExprKind::Text(parts) => self.text(parts, scope, span),
            ExprKind::Name(name) => self.named_value(name, scope),
            ExprKind::Group(inner) => self.evaluate(inner, scope),
            ExprKind::List(items, unit) => {
                self.list(items, scope).and_then(|list| self.finish_list(list, unit.as_ref(), scope, span))
            }
            ExprKind::Comprehension(parts, unit) => {
                self.comprehension(parts, scope).and_then(|list| self.finish_list(list, unit.as_ref(), scope, span))
            }
            ExprKind::Record(fields) => self.record(fields, scope, span),
            ExprKind::Lambda(definition) => {
                let closure = Closure { name: None, definition: definition.clone(), scope: scope.clone() };
                self.admit(Value::Function(Function::Script(Rc::new(closure))), span)
            }
            ExprKind::If { condition, then, otherwise } => match self.condition(condition, scope)? {
                Some(holds) => self.evaluate(if holds { then } else { otherwise }, scope),
                None => self
                    .speculate(|| self.evaluate(then, scope))
                    .and_then(|()| self.speculate(|| self.evaluate(otherwise, scope)))
                    .map(|()| Value::UNKNOWN),
            },
            ExprKind::Negate(inner) => unary(inner, &operate::negate),
            ExprKind::Not(inner) => unary(inner, &operate::not),
            ExprKind::Convert(inner, unit) => {
                unary(inner, &|operand| operate::convert(operand, &self.unit(unit, scope), span))
            }
            ExprKind::Binary { operator, left, right } => self.binary(*operator, left, right, scope),
            ExprKind::Call(callee, arguments) => self.call_expression(callee, arguments, scope, span),
            ExprKind::Field(owner, name) => self.field(&self.evaluate(owner, scope)?, &name.text, name.span),
            ExprKind::Index(owner, index) => self.index(
                &self.evaluate(owner, scope)?,
                Operand { value: &self.evaluate(index, scope)?, span: index.span },
                span,
            ),
            ExprKind::Slice { owner, start, end } => self.slice(owner, start.as_deref(), end.as_deref(), scope, span),
            ExprKind::With(original, fields) => {
                let value = self.evaluate(original, scope)?;
                self.copy_with(
                    Operand { value: &value, span: original.span },
                    self.evaluate_arguments(&[], fields, scope)?,
                    span,
                )
            }
        }
    }

    fn unit(&self, written: &UnitExpr, scope: &Scope) -> Unit {
        let has_dimension = |value: &Value| value.unit().is_some_and(|unit| unit.dimension() != Dimension::PLAIN);
        for name in written
            .operands
            .iter()
            .filter(|name| self.find(&name.text, scope, |_| true).is_some_and(|value| has_dimension(&value)))
        {
            let message = format!("`{0}` is the unit here, not your variable `{0}`", name.text);
            self.warn(
                Diagnostic::at(Code::UnitOrVariable, name.span, message)
                    .help("to use the variable, put spaces around the operator before it"),
            );
        }
        written.unit.clone()
    }

    fn named_value(&self, name: &Name, scope: &Scope) -> Result<Value> {
        if let Some(value) = self.find(&name.text, scope, |_| true) {
            return Ok(value);
        }
        match self.builtins.get(&*name.text) {
            Some(builtin) if builtin.form == Form::Constant => self.invoke(builtin, Vec::new(), name.span),
            Some(builtin) => Ok(Value::Function(Function::Builtin(builtin))),
            None => Err(self.unknown_name(name, scope)),
        }
    }

    pub(super) fn unknown_name(&self, name: &Name, scope: &Scope) -> Diagnostic {
        let modules = self.modules.borrow();
        let globals = modules[scope.module].globals.iter().rev().take(5000).map(|global| &*global.name);
        let known = scope.locals().map(|(local, _)| local).chain(globals).chain(self.builtins.keys().copied());
        let help = match &*name.text {
            "log" => Some("write `log10` or `ln`, whichever is meant".to_owned()),
            unit if atoms_named(unit).is_some() => Some(format!(
                "a unit stands straight after a number, as in `1 {unit}`; otherwise define it with `let {unit} = …`"
            )),
            other => did_you_mean(other, known),
        };
        Diagnostic::at(Code::UnknownName, name.span, format!("`{}` is not defined", name.text)).maybe_help(help)
    }

    fn text(&self, parts: &[TextPart], scope: &Scope, span: Span) -> Result<Value> {
        if let [TextPart::Literal(text)] = parts {
            return Ok(Value::Text(text.clone()));
        }
        let mut text = String::new();
        let mut is_known = true;
        for part in parts {
            match part {
                TextPart::Literal(literal) => text += literal,
                TextPart::Hole(hole) => {
                    let value = self.evaluate(hole, scope)?;
                    if value.is_unknown() {
                        is_known = false;
                        continue;
                    }
                    let shown = value.show(Detail::Full, hole.span)?;
                    self.control
                        .charge(if matches!(value, Value::Text(_)) { 0 } else { shown.len() as u64 })
                        .at(span)?;
                    text += &shown;
                }
            }
            if text.len() > limits::TEXT_BYTES {
                return Err(limits::text_too_long(span));
            }
        }
        if is_known { self.admit(text.as_str().into(), span) } else { Ok(Value::UNKNOWN) }
    }

    fn list(&self, items: &[Expr], scope: &Scope) -> Result<Value> {
        let mut list = ListBuilder::default();
        let mut remarks = RemarkSet::default();
        for item in items {
            list.push(self.remarks.apart(&mut remarks, || self.evaluate(item, scope))?, item.span)?;
        }
        self.remarks.use_all(&remarks);
        Ok(list.finish())
    }

    /// `[583, 480] um` gives each item the unit.
    fn finish_list(&self, list: Value, unit: Option<&UnitExpr>, scope: &Scope, span: Span) -> Result<Value> {
        let Some(written) = unit else { return self.admit(list, span) };
        let unit = self.unit(written, scope);
        if list.is_unknown() {
            return Ok(Value::Unknown(Unknown::Numeric(unit)));
        }
        if !matches!(list, Value::List(_)) && !list.unit().is_some_and(Unit::is_plain) {
            return Err(Diagnostic::at(
                Code::UnitMismatch,
                written.span,
                format!("a unit after a list is for plain numbers, but this is {}", list.describe()),
            ));
        }
        let one = Quantity::new(1.0, unit).into();
        self.admit(
            operate::arithmetic(Arithmetic::Multiply, Operand { value: &list, span }, Operand { value: &one, span })?,
            span,
        )
    }

    fn record(&self, fields: &[Binding], scope: &Scope, span: Span) -> Result<Value> {
        let entries = fields.iter().map(|field| Ok((field.name.text.clone(), self.evaluate(&field.value, scope)?)));
        self.admit(Value::Record(Record::new(entries.collect::<Result<_>>()?)), span)
    }

    /// Evaluates a condition. The result is `None` if it depends on data.
    pub(super) fn condition(&self, condition: &Expr, scope: &Scope) -> Result<Option<bool>> {
        match self.evaluate(condition, scope)? {
            Value::Bool(holds) => Ok(Some(holds)),
            Value::Unknown(_) => Ok(None),
            other => {
                let help = other
                    .is_list()
                    .then(|| "use `all(…)` or `any(…)`, or choose item by item: `[if … for x in xs]`".to_owned());
                Err(other.wrong_kind(condition.span, "the condition of an `if`", "one true or false").maybe_help(help))
            }
        }
    }

    fn binary(&self, operator: Operator, left: &Expr, right: &Expr, scope: &Scope) -> Result<Value> {
        let first = self.evaluate(left, scope)?;
        match (operator, &first) {
            (Operator::Logic(Logic::And), Value::Bool(false)) | (Operator::Logic(Logic::Or), Value::Bool(true)) => {
                return Ok(first);
            }
            (Operator::Logic(_), Value::Unknown(_)) => {
                return self.speculate(|| self.evaluate(right, scope)).map(|()| Value::UNKNOWN);
            }
            _ => {}
        }
        let second = self.evaluate(right, scope)?;
        let first = Operand { value: &first, span: left.span };
        let second = Operand { value: &second, span: right.span };
        match operator {
            Operator::Arithmetic(Arithmetic::Power) => self.warn_of_spaced_power(left, right),
            Operator::Arithmetic(Arithmetic::Divide) => self.warn_of_torque_without_pi(first, second),
            _ => {}
        }
        self.apply(operator, first, second)
    }

    pub(super) fn apply(&self, operator: Operator, left: Operand, right: Operand) -> Result<Value> {
        let span = left.span.to(right.span);
        self.control.charge(work(left.value).saturating_add(work(right.value))).at(span)?;
        let value = match operator {
            Operator::Logic(operator) => operate::logic(operator, left, right),
            Operator::Comparison(operator) => operate::compare(operator, left, right),
            Operator::Arithmetic(operator) => operate::arithmetic(operator, left, right),
        };
        self.admit(value?, span)
    }
}

/// The steps that an operator spends on one side, beyond those of making its result.
fn work(value: &Value) -> u64 {
    match value {
        Value::Number(number) => {
            if number.unit.is_plain() {
                0
            } else {
                3
            }
        }
        Value::List(_) | Value::Record(_) | Value::Table(_) => value.extent().size as u64 / 4,
        other => other.cost() / 2,
    }
}
