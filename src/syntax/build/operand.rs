//! Numbers, text, lists and the other things that operators work on.

use super::{Builder, Pair, Parsed, Parts, Rule};
use crate::syntax::{Comprehension, ExprKind, Loop, Span, SyntaxError, SyntaxErrorKind, TextPart};

/// Each `for` of a list is a level of recursion when it runs.
const MAX_LOOPS: usize = 16;

impl Builder<'_> {
    pub(super) fn operand(&self, pair: Pair) -> Parsed<ExprKind> {
        Ok(match pair.as_rule() {
            Rule::quantity => self.quantity(pair)?,
            Rule::name => ExprKind::Name(self.name(&pair)),
            Rule::boolean => ExprKind::Bool(pair.as_str() == "true"),
            Rule::group => ExprKind::Group(Box::new(self.expression(Parts::of(pair).required())?)),
            Rule::list => self.list(Parts::of(pair))?,
            Rule::fields => ExprKind::Record(self.fields(pair)?),
            _ => ExprKind::Text(self.text(pair)?),
        })
    }

    fn quantity(&self, pair: Pair) -> Parsed<ExprKind> {
        let whole = self.span(&pair);
        let text = pair.as_str();
        let unit = Parts::of(pair).next();
        let digits = text[..text.len() - unit.as_ref().map_or(0, |unit| unit.as_str().len())].trim_ascii_end();
        let span = Span { end: whole.start + digits.len() as u32, ..whole };
        Ok(ExprKind::Number(self.number(digits, span)?, unit.map(|unit| self.unit(unit, Some(span))).transpose()?))
    }

    fn number(&self, digits: &str, span: Span) -> Parsed<f64> {
        let value = number_value(digits);
        let mut mantissa = digits.bytes().take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
        let (problem, help) = if value.is_infinite() && digits != "inf" {
            ("large", "the largest number is about 1.8e308; write `inf` for infinity")
        } else if value == 0.0 && mantissa.any(|byte| matches!(byte, b'1'..=b'9')) {
            ("small", "the smallest number is about 5e-324; write `0` for zero")
        } else {
            return Ok(value);
        };
        Err(SyntaxError::malformed(span, format!("the number `{}` is too {problem}", self.quote(span))).with_help(help))
    }

    fn list(&self, mut parts: Parts) -> Parsed<ExprKind> {
        let brackets = parts.required();
        let span = self.span(&brackets);
        let mut unit = || parts.next().map(|unit| self.unit(unit, Some(span))).transpose();
        let mut items = Vec::new();
        let mut loops = Vec::new();
        for part in Parts::of(brackets) {
            if part.as_rule() != Rule::each {
                items.push(self.expression(part)?);
            } else if loops.len() < MAX_LOOPS {
                loops.push(self.for_clause(Parts::of(part))?);
            } else {
                let message = format!("a list may have at most {MAX_LOOPS} `for` clauses");
                return Err(SyntaxError::new(SyntaxErrorKind::Limit, self.span(&part), message));
            }
        }
        if loops.is_empty() {
            return Ok(ExprKind::List(items, unit()?));
        }
        let variables: Vec<_> = loops.iter().map(|each| &each.variable).filter(|name| &*name.text != "_").collect();
        self.each_once("loop variable", variables.into_iter())?;
        Ok(ExprKind::Comprehension(Box::new(Comprehension { item: items.remove(0), loops }), unit()?))
    }

    fn for_clause(&self, mut parts: Parts) -> Parsed<Loop> {
        Ok(Loop {
            variable: self.name(&parts.required()),
            source: self.expression(parts.required())?,
            condition: self.optional(parts.next())?,
        })
    }

    pub(super) fn text(&self, pair: Pair) -> Parsed<Vec<TextPart>> {
        if pair.as_rule() == Rule::literal_text {
            return Ok(vec![TextPart::Literal(pair.as_str().trim_matches('\'').into())]);
        }
        let part = |part: Pair| match part.as_rule() {
            Rule::hole => self.expression(Parts::of(part).required()).map(TextPart::Hole),
            _ => Ok(TextPart::Literal(part.as_str().replace("{{", "{").replace("}}", "}").into())),
        };
        Parts::of(pair).map(part).collect()
    }
}

/// The value of a number as the grammar writes it.
pub(super) fn number_value(digits: &str) -> f64 {
    let value = if digits.contains('_') { digits.replace('_', "").parse() } else { digits.parse() };
    value.expect("the grammar's numbers are Rust's too")
}
