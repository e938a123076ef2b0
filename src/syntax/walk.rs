//! Walking the tree, and the signs of its operators.

use super::{Arithmetic, Binding, Comparison, Expr, ExprKind, Logic, Operator, TextPart};

impl Expr {
    /// Visits the expressions directly inside this one, in the order that they are written.
    pub fn for_each_child<'a>(&'a self, mut f: impl FnMut(&'a Expr)) {
        let values = |bindings: &'a [Binding]| bindings.iter().map(|binding| &binding.value);
        match &self.kind {
            ExprKind::Number(..) | ExprKind::Bool(_) | ExprKind::Name(_) => {}
            ExprKind::Text(parts) => {
                for part in parts {
                    if let TextPart::Hole(hole) = part {
                        f(hole);
                    }
                }
            }
            ExprKind::Group(inner)
            | ExprKind::Negate(inner)
            | ExprKind::Not(inner)
            | ExprKind::Convert(inner, _)
            | ExprKind::Field(inner, _) => f(inner),
            ExprKind::List(items, _) => items.iter().for_each(f),
            ExprKind::Comprehension(each, _) => {
                let clauses = each.loops.iter().flat_map(|each| [&each.source].into_iter().chain(&each.condition));
                [&each.item].into_iter().chain(clauses).for_each(f)
            }
            ExprKind::Slice { owner, start, end } => {
                [owner].into_iter().chain(start).chain(end).for_each(|part| f(part))
            }
            ExprKind::Record(fields) => values(fields).for_each(f),
            ExprKind::Lambda(function) => {
                let defaults = function.parameters.iter().filter_map(|parameter| parameter.default.as_ref());
                defaults.chain(values(&function.locals)).chain([&function.result]).for_each(f);
            }
            ExprKind::If { condition, then, otherwise } => [&**condition, then, otherwise].into_iter().for_each(f),
            ExprKind::Binary { left, right, .. } | ExprKind::Index(left, right) => {
                [&**left, right].into_iter().for_each(f)
            }
            ExprKind::Call(callee, arguments) => {
                [&**callee].into_iter().chain(&arguments.positional).chain(values(&arguments.named)).for_each(f);
            }
            ExprKind::With(original, fields) => [&**original].into_iter().chain(values(fields)).for_each(f),
        }
    }
}

/// Gives each listed operator its sign, and each sign its operator.
macro_rules! symbols {
    ($family:ident { $($variant:ident => $symbol:literal),+ }) => {
        impl $family {
            pub fn symbol(self) -> &'static str {
                match self { $(Self::$variant => $symbol),+ }
            }

            fn from_symbol(symbol: &str) -> Option<Self> {
                match symbol { $($symbol => Some(Self::$variant),)+ _ => None }
            }
        }
    };
}

symbols!(Logic { And => "and", Or => "or" });
symbols!(Arithmetic { Add => "+", Subtract => "-", Multiply => "*", Divide => "/", Power => "^" });
symbols!(Comparison {
    Equal => "==", NotEqual => "!=", Less => "<", LessOrEqual => "<=", Greater => ">", GreaterOrEqual => ">="
});

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Logic(logic) => logic.symbol(),
            Self::Comparison(comparison) => comparison.symbol(),
            Self::Arithmetic(arithmetic) => arithmetic.symbol(),
        }
    }

    pub(super) fn from_symbol(symbol: &str) -> Option<Self> {
        (Arithmetic::from_symbol(symbol).map(Self::Arithmetic))
            .or_else(|| Comparison::from_symbol(symbol).map(Self::Comparison))
            .or_else(|| Logic::from_symbol(symbol).map(Self::Logic))
    }
}
