//! What the editor shows for the word under the pointer.

use super::document::Document;
use crate::assist::Named;
use crate::eval::value::{Detail, Unknown};
use crate::eval::{Global, Runtime, Value};
use crate::report::{printable, reference};
use crate::spelling::cut_short;
use crate::syntax::Span;
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

const MOST_LINES: usize = 16;
const LONGEST_LINE: usize = 400;

pub fn hover(document: &Document, cursor: usize) -> Option<Hover> {
    let (word, named) = document.named_at(cursor)?;
    let value = match named {
        Named::Builtin(builtin) => reference::entry_as_markdown(builtin),
        Named::Global(global) => of_global(&global, &document.checked().runtime),
        Named::Argument(parameter) => format!("`{}` {}", parameter.name, parameter.doc),
        Named::Field { doc, value } => {
            let parts =
                Some(doc.to_owned()).filter(|doc| !doc.is_empty()).into_iter().chain(value.as_ref().and_then(shown));
            parts.reduce(|doc, value| format!("{doc}\n\n{value}"))?
        }
        Named::Unit => reference::unit_entry(&document.source.text[word.clone()])?,
        Named::Local(_) | Named::Import(_) => return None,
    };
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(document.range(word)) })
}

/// Shows a name's definition with the comment above it, and its value unless the definition shows that already.
fn of_global(global: &Global, runtime: &Runtime) -> String {
    let source = runtime.source(global.statement.source);
    let line = source.line_starts()[source.place(global.statement.start as usize).line - 1];
    let mut comment: Vec<&str> =
        source.text[..line].lines().rev().take(MOST_LINES / 2).take_while(|line| line.starts_with('#')).collect();
    comment.reverse();
    let rest_of_line = source.text[global.statement.end as usize..].lines().next().unwrap_or_default();
    let definition = [&source.text[line..global.statement.end as usize], rest_of_line].concat();
    let is_plain = global
        .value
        .show(Detail::Brief, Span::default())
        .is_ok_and(|text| source.slice(global.statement).ends_with(&format!("= {text}")));
    let value = if is_plain || matches!(global.value, Value::Function(_)) { None } else { shown(&global.value) };
    comment.push(&definition);
    std::iter::once(fenced("wohler", &comment.join("\n"))).chain(value).collect::<Vec<_>>().join("\n\n")
}

fn shown(value: &Value) -> Option<String> {
    match (value, value.show(Detail::Brief, Span::default())) {
        (_, Ok(text)) => Some(fenced("text", &text)),
        (Value::Unknown(Unknown::Any), _) => None,
        _ => Some(format!("This is {}; a run gives its value.", value.describe())),
    }
}

/// Puts text in a Markdown code fence that is too long for anything in the text to close.
fn fenced(language: &str, text: &str) -> String {
    let clipped = |line: &str| cut_short(line, LONGEST_LINE);
    let more = text.lines().nth(MOST_LINES).map(|_| "…".to_owned());
    let text = text.lines().take(MOST_LINES).map(clipped).chain(more).collect::<Vec<_>>().join("\n");
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    format!("{0}{language}\n{1}\n{0}", "`".repeat(longest_run.max(2) + 1), printable(&text))
}
