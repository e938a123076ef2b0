//! The pairs that the grammar finds, made into the tree.

mod expression;
mod operand;
mod refusals;
mod statement;
mod unit;

use super::TextPart;
use super::error::Parsed;
use super::parser::Rule;
use super::rewrite::Rewriter;
use super::{Arguments, Binding, Correction, CorrectionKind, Expr, Name, Parameter, Span, Statement, SyntaxError};
use std::cell::Cell;
use std::collections::HashSet;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// `pair` is what the grammar found in the tokens of `code`.
pub(super) fn statement(code: Rewriter, pair: Pair) -> Parsed<Statement> {
    let offset = code.tokens[0].range.start;
    Builder { code, offset, waiting_operators: Cell::new(0), deepest_child: Cell::new(0) }.statement(pair)
}

struct Builder<'a> {
    code: Rewriter<'a>,
    /// Where the statement starts in the script. The grammar counts from there.
    offset: usize,
    /// The operators that the Pratt parser may be recursing through.
    waiting_operators: Cell<usize>,
    /// The depth of the deepest expression yet built inside the current node.
    deepest_child: Cell<usize>,
}

/// The pairs inside another, without its keywords and signs.
struct Parts<'a>(pest::iterators::Pairs<'a, Rule>);

impl<'a> Parts<'a> {
    fn of(pair: Pair<'a>) -> Self {
        Self(pair.into_inner())
    }

    fn required(&mut self) -> Pair<'a> {
        self.next().expect("the grammar requires this part")
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Pair<'a>;

    fn next(&mut self) -> Option<Pair<'a>> {
        use Rule::*;
        self.0.find(|pair| {
            let rule = pair.as_rule();
            !matches!(rule, LET | PARAM | FN | IMPORT | ASSERT | ASSESS | WITHIN | PRINT | PLOT)
                && !matches!(rule, IF | THEN | ELSE | FOR | IN | WITH | EQUALS | COLON | ARROW)
        })
    }
}

impl Builder<'_> {
    /// The span of a pair, without the spaces that the grammar skipped while it looked for more.
    fn span(&self, pair: &Pair) -> Span {
        let found = pair.as_span();
        let start = self.offset + found.start();
        self.code.source.span(start..start + found.as_str().trim_ascii_end().len())
    }

    fn quote(&self, span: Span) -> String {
        self.code.source.quote(span.range())
    }

    fn name(&self, pair: &Pair) -> Name {
        self.code.source.name(self.span(pair).range())
    }

    fn binding(&self, pair: Pair) -> Parsed<Binding> {
        let mut parts = Parts::of(pair);
        Ok(Binding { name: self.name(&parts.required()), value: self.expression(parts.required())? })
    }

    fn optional(&self, pair: Option<Pair>) -> Parsed<Option<Expr>> {
        pair.map(|pair| self.expression(pair)).transpose()
    }

    /// A key in quotes may be any text, such as the heading of a column.
    fn field(&self, pair: Pair) -> Parsed<Binding> {
        if pair.as_rule() != Rule::quoted {
            return self.binding(pair);
        }
        let mut parts = Parts::of(pair);
        let key = parts.required();
        let span = self.span(&key);
        let text = match &self.text(key)?[..] {
            [TextPart::Literal(text)] if !text.is_empty() => text.clone(),
            parts if parts.iter().any(|part| matches!(part, TextPart::Hole(_))) => {
                let error = SyntaxError::malformed(span, "the name of a field cannot hold a value in braces");
                return Err(error.with_help("for a name with braces in it, use single quotes"));
            }
            _ => return Err(SyntaxError::malformed(span, "the name of a field cannot be empty")),
        };
        Ok(Binding { name: Name { text, span }, value: self.expression(parts.required())? })
    }

    fn fields(&self, pair: Pair) -> Parsed<Vec<Binding>> {
        let fields: Vec<Binding> = Parts::of(pair).map(|field| self.field(field)).collect::<Parsed<_>>()?;
        self.each_once("field", fields.iter().map(|field| &field.name))?;
        Ok(fields)
    }

    fn parameters(&self, pair: Pair) -> Parsed<Vec<Parameter>> {
        let parameter = |mut parts: Parts| {
            Ok(Parameter { name: self.name(&parts.required()), default: self.optional(parts.next())? })
        };
        let parameters: Vec<Parameter> = Parts::of(pair).map(Parts::of).map(parameter).collect::<Parsed<_>>()?;
        self.each_once("parameter", parameters.iter().map(|parameter| &parameter.name))?;
        Ok(parameters)
    }

    fn arguments(&self, parts: Parts) -> Parsed<Arguments> {
        let mut arguments = Arguments::default();
        for part in parts {
            if part.as_rule() == Rule::field {
                arguments.named.push(self.binding(part)?);
            } else if let (Some(first), Some(last)) = (arguments.named.first(), arguments.named.last()) {
                return Err(self.positional_after_named(first, last, self.span(&part)));
            } else {
                arguments.positional.push(self.expression(part)?);
            }
        }
        self.each_once("argument", arguments.named.iter().map(|argument| &argument.name))?;
        Ok(arguments)
    }

    fn positional_after_named(&self, first: &Binding, last: &Binding, value: Span) -> SyntaxError {
        let name = self.quote(last.name.span);
        let error = SyntaxError::malformed(
            value,
            format!("this argument has no name, but follows the named argument `{name}`"),
        );
        let comma = self.code.tokens_in(value).start() - 1;
        if self.code.is_comma_in_number(comma) {
            return error.with_corrections(self.code.as_one_number(comma)).or_help("give it its name");
        }
        let named = first.name.span.to(last.value.span);
        let replacement = format!("{}, {}", self.code.slice(value), self.code.slice(named));
        let moved = Correction { kind: CorrectionKind::PositionalFirst, span: named.to(value), replacement };
        error.with_help("give it its name if it has one").with_corrections([moved])
    }

    fn each_once<'n>(&self, noun: &str, mut names: impl ExactSizeIterator<Item = &'n Name>) -> Parsed<()> {
        if names.len() < 2 {
            return Ok(());
        }
        let mut seen = HashSet::with_capacity(names.len());
        names.find(|name| !seen.insert(&name.text)).map_or(Ok(()), |name| {
            let message = format!("the {noun} `{}` is given twice", self.quote(name.span));
            Err(SyntaxError::malformed(name.span, message).with_help("remove or rename one of the two"))
        })
    }
}
