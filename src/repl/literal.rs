//! Values as a script would write them, with every digit.

use crate::eval::{Executed, Global, How, Runtime, Value};
use crate::syntax::{self, Span, Statement};

const LONGEST_LIST: usize = 1000;

/// Escapes text for use between double quotes.
pub fn escaped(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}").replace('"', "{'\"'}")
}

pub fn quoted(text: &str) -> String {
    if escaped(text) != text && !text.contains('\'') { format!("'{text}'") } else { format!("\"{}\"", escaped(text)) }
}

fn number(value: f64) -> String {
    let text = format!("{value:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

/// Returns `None` unless the value is a number, a text, a truth value or a short list of numbers.
pub fn of(value: &Value) -> Option<String> {
    match value {
        Value::Number(quantity) => Some(quantity.unit.after(number(quantity.value))),
        Value::Bool(value) => Some(value.to_string()),
        Value::Text(text) if !text.contains(['\n', '\r']) => Some(quoted(text)),
        Value::Numbers(numbers) if (1..=LONGEST_LIST).contains(&value.extent().size) => {
            let items: Vec<String> = numbers.values().ok()?.iter().copied().map(number).collect();
            Some(numbers.unit.after(format!("[{}]", items.join(", "))))
        }
        _ => None,
    }
}

fn set_to(global: &Global) -> Option<Span> {
    if let How::Param { set_to } = global.how { set_to } else { None }
}

/// What a name was set to, if it was.
pub fn setting_text(global: &Global, runtime: &Runtime) -> Option<String> {
    let span = set_to(global)?;
    match &global.value {
        // On the command line, text needs no quotes.
        Value::Text(text) => Some(quoted(text)),
        _ => Some(runtime.source(span.source).slice(span).to_owned()),
    }
}

/// The expression that a statement's own value was replaced with, unless the new value is text.
pub fn replacement(done: &Executed, runtime: &Runtime) -> Option<Statement> {
    let global = done.defined.first().filter(|global| global.statement == done.statement.span)?;
    if matches!(global.value, Value::Text(_)) {
        return None;
    }
    let source = set_to(global)?.source;
    syntax::parse(&runtime.source(source).text, source).ok()?.statements.pop()
}
