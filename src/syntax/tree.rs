//! The syntax tree.

use super::Span;
use crate::units::Unit;
use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub struct Script {
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Let(Binding),
    Param(Binding),
    Function {
        name: Name,
        function: Rc<Function>,
    },
    Import {
        path: Rc<str>,
        span: Span,
    },
    /// `KIND name { field: e … }`; `keyword` is one of `DECLARATION_KINDS`.
    Declare {
        keyword: Name,
        name: Name,
        fields: Vec<Binding>,
    },
    /// `assess name = e`
    Assess(Binding),
    /// With a tolerance, the condition is an `==`.
    Assert {
        condition: Expr,
        tolerance: Option<Expr>,
    },
    Print(Vec<Expr>),
    Plot(Arguments),
    /// One `##` line that stands alone between statements, without its marker.
    Prose(Rc<str>),
    /// Parsed everywhere; the interpreter decides where it is allowed.
    Expression(Expr),
}

pub const DECLARATION_KINDS: [&str; 6] = ["material", "residual", "flaw", "joint", "spectrum", "assess"];

/// `name = value` or `name: value`.
#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Name,
    pub value: Expr,
}

/// A `fn` or an `x => e`.
#[derive(Clone, Debug)]
pub struct Function {
    pub parameters: Vec<Parameter>,
    /// The `let` lines of a body in braces.
    pub locals: Vec<Binding>,
    pub result: Expr,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    pub default: Option<Expr>,
}

#[derive(Clone, Debug, Default)]
pub struct Arguments {
    pub positional: Vec<Expr>,
    pub named: Vec<Binding>,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Number(f64, Option<UnitExpr>),
    Bool(bool),
    Text(Vec<TextPart>),
    Name(Name),
    /// `( e )`
    Group(Box<Expr>),
    List(Vec<Expr>, Option<UnitExpr>),
    Comprehension(Box<Comprehension>, Option<UnitExpr>),
    Record(Vec<Binding>),
    Lambda(Rc<Function>),
    If {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary {
        operator: Operator,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `e -> unit`
    Convert(Box<Expr>, UnitExpr),
    Call(Box<Expr>, Arguments),
    Field(Box<Expr>, Name),
    Index(Box<Expr>, Box<Expr>),
    /// `owner[start:end]`
    Slice {
        owner: Box<Expr>,
        start: Option<Box<Expr>>,
        end: Option<Box<Expr>>,
    },
    With(Box<Expr>, Vec<Binding>),
}

/// `[item for … for …]`
#[derive(Clone, Debug)]
pub struct Comprehension {
    pub item: Expr,
    /// The outermost comes first. Each sees the variables of those before it.
    pub loops: Vec<Loop>,
}

/// `for variable in source if condition`
#[derive(Clone, Debug)]
pub struct Loop {
    pub variable: Name,
    pub source: Expr,
    pub condition: Option<Expr>,
}

#[derive(Clone, Debug)]
pub enum TextPart {
    /// In this text, `{{` and `}}` are already replaced by single braces.
    Literal(Rc<str>),
    Hole(Expr),
}

/// A unit expression, already looked up in the catalogue.
#[derive(Clone, Debug)]
pub struct UnitExpr {
    pub unit: Unit,
    pub span: Span,
    /// The names that follow a `*` or `/`, which a reader could take for variables.
    pub operands: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Logic(Logic),
    Comparison(Comparison),
    Arithmetic(Arithmetic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}
