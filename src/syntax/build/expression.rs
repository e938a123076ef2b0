//! Operators, by precedence.

use super::{Builder, Pair, Parsed, Parts, Rule};
use crate::syntax::limits::{MAX_DEPTH, too_deep, with_stack};
use crate::syntax::{Expr, ExprKind, Function, Operator, Parameter, Span};
use pest::iterators::Pairs;
use pest::pratt_parser::{Assoc, Op, PrattParser};
use std::rc::Rc;
use std::sync::LazyLock;

/// The operators, from the loosest to the tightest.
static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    PrattParser::new()
        .op(Op::prefix(Rule::lambda) | Op::prefix(Rule::choice))
        .op(Op::infix(Rule::or, Assoc::Left))
        .op(Op::infix(Rule::and, Assoc::Left))
        .op(Op::prefix(Rule::not))
        .op(Op::infix(Rule::comparison, Assoc::Left))
        .op(Op::postfix(Rule::convert))
        .op(Op::infix(Rule::sum, Assoc::Left))
        .op(Op::infix(Rule::product, Assoc::Left))
        .op(Op::prefix(Rule::negate))
        .op(Op::infix(Rule::power, Assoc::Right))
        .op(Op::postfix(Rule::call) | Op::postfix(Rule::member) | Op::postfix(Rule::index) | Op::postfix(Rule::with))
});

/// The Pratt parser's frames are small beside those of a level of the grammar.
const OPERATORS_TO_A_STACK_LEVEL: usize = 4;

struct Node {
    expr: Expr,
    depth: usize,
}

impl Builder<'_> {
    pub(super) fn expression(&self, pair: Pair) -> Parsed<Expr> {
        let span = self.span(&pair);
        let mut pairs = pair.into_inner();
        let node = match pairs.len() {
            1 => with_stack(0, || self.primary(pairs.next().expect("one operand"))),
            _ => self.operations(pairs, span),
        }?;
        self.deepest_child.update(|deepest| deepest.max(node.depth));
        Ok(node.expr)
    }

    fn operations(&self, pairs: Pairs<Rule>, span: Span) -> Parsed<Node> {
        use Rule::{choice, lambda, negate, not, power};
        let recursing = pairs.clone().filter(|pair| matches!(pair.as_rule(), lambda | choice | not | negate | power));
        let outer = self.waiting_operators.get();
        let count = recursing.count();
        if outer + count > MAX_DEPTH {
            return Err(too_deep(span));
        }
        self.waiting_operators.set(outer + count);
        let node = with_stack(count / OPERATORS_TO_A_STACK_LEVEL, || {
            PRECEDENCE
                .map_primary(|operand| self.primary(operand))
                .map_prefix(|operator, operand| self.prefix(operator, operand?))
                .map_postfix(|operand, operator| self.postfix(operand?, operator))
                .map_infix(|left, operator, right| self.infix(left?, &operator, right?))
                .parse(pairs)
        });
        self.waiting_operators.set(outer);
        node
    }

    /// Builds a node and checks its depth. `below` is the depth of the operands that are already built.
    fn node(&self, span: Span, below: usize, kind: impl FnOnce() -> Parsed<ExprKind>) -> Parsed<Node> {
        let outer = self.deepest_child.replace(below);
        let kind = kind();
        let depth = 1 + self.deepest_child.replace(outer);
        if depth > MAX_DEPTH { Err(too_deep(span)) } else { Ok(Node { expr: Expr { kind: kind?, span }, depth }) }
    }

    fn primary(&self, operand: Pair) -> Parsed<Node> {
        self.node(self.span(&operand), 0, || self.operand(operand))
    }

    fn prefix(&self, operator: Pair, Node { expr, depth }: Node) -> Parsed<Node> {
        self.node(self.span(&operator).to(expr.span), depth, || {
            let rule = operator.as_rule();
            let mut parts = Parts::of(operator);
            Ok(match rule {
                Rule::negate => ExprKind::Negate(Box::new(expr)),
                Rule::not => ExprKind::Not(Box::new(expr)),
                Rule::choice => ExprKind::If {
                    condition: Box::new(self.expression(parts.required())?),
                    then: Box::new(self.expression(parts.required())?),
                    otherwise: Box::new(expr),
                },
                _ => self.lambda(parts.required(), expr)?,
            })
        })
    }

    fn lambda(&self, head: Pair, result: Expr) -> Parsed<ExprKind> {
        let parameters = match head.as_rule() {
            Rule::name => vec![Parameter { name: self.name(&head), default: None }],
            _ => self.parameters(head)?,
        };
        Ok(ExprKind::Lambda(Rc::new(Function { parameters, locals: Vec::new(), result })))
    }

    fn postfix(&self, Node { expr, depth }: Node, operator: Pair) -> Parsed<Node> {
        let rule = operator.as_rule();
        let span = self.span(&operator);
        if rule != Rule::convert {
            self.refuse_after_conversion(&expr, span, None)?;
            self.refuse_after_number(&expr, rule, span)?;
        }
        self.node(expr.span.to(span), depth, || {
            let operand = Box::new(expr);
            let mut parts = Parts::of(operator);
            Ok(match rule {
                Rule::call => ExprKind::Call(operand, self.arguments(parts)?),
                Rule::member => ExprKind::Field(operand, self.name(&parts.required())),
                Rule::index => self.index(operand, parts)?,
                Rule::with => ExprKind::With(operand, self.fields(parts.required())?),
                _ => ExprKind::Convert(operand, self.unit(parts.required(), None)?),
            })
        })
    }

    fn index(&self, owner: Box<Expr>, parts: Parts) -> Parsed<ExprKind> {
        let mut start = None;
        for part in parts {
            if part.as_rule() == Rule::slice_end {
                let end = self.optional(Parts::of(part).next())?.map(Box::new);
                return Ok(ExprKind::Slice { owner, start, end });
            }
            start = Some(Box::new(self.expression(part)?));
        }
        Ok(ExprKind::Index(owner, start.expect("the grammar requires an index or a slice")))
    }

    fn infix(&self, left: Node, sign: &Pair, right: Node) -> Parsed<Node> {
        let operator = Operator::from_symbol(sign.as_str()).expect("the grammar has no other operators");
        match operator {
            Operator::Arithmetic(arithmetic) => {
                self.refuse_after_unit(&left.expr, arithmetic, self.span(sign), &right.expr)?
            }
            Operator::Comparison(_) => self.refuse_chain(&left.expr, self.span(sign), &right.expr)?,
            Operator::Logic(_) => {}
        }
        self.node(left.expr.span.to(right.expr.span), left.depth.max(right.depth), || {
            Ok(ExprKind::Binary { operator, left: Box::new(left.expr), right: Box::new(right.expr) })
        })
    }
}
