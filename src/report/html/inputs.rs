//! The names that a script defines, with their values and units.

use super::provenance::name_of;
use super::words::{listing, shortened};
use crate::eval::value::{Detail, Object};
use crate::eval::{Defined, Global, How, Value};
use crate::report::Run;
use crate::report::markup::escaped;
use crate::syntax::Span;

/// A longer column is not read again only to show a few of its values.
const LONG: u64 = 100_000;

pub fn definitions<'a>(run: &Run, defined: impl Iterator<Item = &'a Defined>) -> String {
    let rows: String = defined.map(|defined| row(run, defined)).collect();
    if rows.is_empty() { rows } else { format!("<table class=\"inputs\">\n<col><col>\n{rows}</table>\n") }
}

fn row(run: &Run, Defined { global, is_imported }: &Defined) -> String {
    let from = if *is_imported {
        format!("<small>{}</small>", escaped(&name_of(run.source(global.statement))))
    } else {
        String::new()
    };
    if global.how == How::Function {
        return format!(
            "<tr><td colspan=\"2\">{} {from}</td></tr>\n",
            listing(run.source(global.statement).slice(global.statement))
        );
    }
    let kind = match (&global.value, global.how) {
        (_, How::Param { .. }) => "<small>parameter</small>".to_owned(),
        (Value::Object(object), How::Declaration) => format!("<small>{}</small>", object.object_type.name),
        (Value::Object(object), _) if object.object_type.name == "verdict" => {
            "<small>a trial, not counted</small>".to_owned()
        }
        _ => String::new(),
    };
    format!("<tr><th>{}{kind}{from}</th><td>{}</td></tr>\n", escaped(&global.name), definition(run, global))
}

pub fn definition(run: &Run, global: &Global) -> String {
    let statement = run.source(global.statement).slice(global.statement);
    let written = statement.split_once('=').map_or(statement, |(_, right)| right);
    match (&global.value, global.how) {
        (value, How::Param { set_to: Some(span) }) => format!(
            "{} <span class=\"tag set\">--set</span> in place of the script’s {}",
            stated(value, run.source(span).slice(span), span),
            listing(written)
        ),
        (Value::Object(object), How::Declaration | How::Assess)
            if !statement[..statement.find('{').unwrap_or(statement.len())].contains('=') =>
        {
            fields(run, object)
        }
        (Value::List(_) | Value::Object(_), How::Assess) => listing(written),
        (value, _) => stated(value, written, global.statement),
    }
}

fn fields(run: &Run, object: &Object) -> String {
    let field = |argument: &crate::eval::builtin::Argument| {
        let written = run.source(argument.span).slice(argument.span);
        // A named value has a row of its own, so only its name is shown here.
        let is_reference = crate::syntax::is_name(written) && !matches!(argument.value, Value::Number(_));
        let shown = if is_reference { escaped(written) } else { stated(&argument.value, written, argument.span) };
        format!("<dt>{}</dt><dd>{shown}</dd>", argument.parameter.name)
    };
    format!("<dl>{}</dl>", object.inputs().map(field).collect::<String>())
}

/// The value, and how the script wrote it where that says more.
fn stated(value: &Value, written: &str, span: Span) -> String {
    let squeezed = |text: &str| text.replace([' ', '_'], "").replace("um", "µm");
    match shown(value, span) {
        Some(shown) if squeezed(&shown) == squeezed(written) => escaped(&shown),
        Some(shown) => format!("{} <span class=\"written\">{}</span>", escaped(&shown), listing(written)),
        None => listing(written),
    }
}

/// Returns `None` where the script's own text describes the value better, or where showing it would be slow.
fn shown(value: &Value, span: Span) -> Option<String> {
    match value {
        Value::Numbers(numbers) if numbers.signal().length_hint() > LONG => Some(if numbers.unit.is_plain() {
            "a long list".to_owned()
        } else {
            format!("a long list in {}", numbers.unit)
        }),
        Value::Table(table) => Some(format!(
            "a table with the columns {}",
            table.names().iter().take(40).cloned().collect::<Vec<_>>().join(", ")
        )),
        _ if value.is_callable() => None,
        Value::Object(object) if object.object_type.show.is_none() || object.object_type.name == "spectrum" => None,
        Value::List(list) if list.items.iter().any(|item| matches!(item, Value::Object(_) | Value::Record(_))) => None,
        _ => value.inline(Detail::Brief, span).ok().map(|text| shortened(&text, 2000)),
    }
}
