//! What a report was made from. No name here depends on the current folder.

use super::words::{Heading, code, table};
use crate::disk;
use crate::eval::{Source, SourceKind};
use crate::report::Run;
use crate::report::markup::escaped;
use crate::syntax::Span;

/// The file's name, relative to the folder of the script that was run.
pub fn name_of(source: &Source) -> String {
    match source.file.as_ref().and_then(|file| file.path.file_name()) {
        Some(name) => source.relative_folder.join(name).display().to_string().replace(std::path::MAIN_SEPARATOR, "/"),
        None => source.name.clone(),
    }
}

/// The script file, unless the run was typed or piped in.
pub fn script(run: &Run) -> Option<&Source> {
    let is_typed = run.sources.iter().any(|source| source.kind == SourceKind::Interactive);
    run.sources.first().filter(|first| first.file.is_some() && !is_typed).map(|first| &**first)
}

/// Such as "line 12", or "steels.fat, line 3" for another file.
pub fn place(run: &Run, span: Span) -> String {
    let source = run.source(span);
    let line = run.place(span).line;
    let is_main = span.source.0 == 0 && source.kind != SourceKind::Interactive;
    escaped(&if is_main { format!("line {line}") } else { format!("{}, line {line}", name_of(source)) })
}

pub fn files(run: &Run) -> String {
    let row = |name: &str, role: &str, hash: String| {
        format!("<tr><td>{}</td><td>{role}</td><td class=\"hash\">{hash}</td></tr>\n", code(name))
    };
    let mut rows: Vec<String> = Vec::new();
    for (index, source) in run.sources.iter().enumerate() {
        let role = if index == 0 || source.kind == SourceKind::Interactive { "script" } else { "import" };
        let found = source.file.as_ref().map(|file| row(&name_of(source), role, disk::sha256_of(&file.bytes)));
        rows.extend(found.filter(|found| !rows.contains(found)));
    }
    for input in &run.inputs {
        let unread = |error| format!("<strong>Not known: {}.</strong>", escaped(&disk::reason(&error)));
        rows.push(row(&input.name, "data", disk::sha256(&input.path, input.stamp).unwrap_or_else(unread)));
    }
    let files = if rows.is_empty() {
        String::new()
    } else {
        table("files", &["File", "Role", "SHA-256"].map(Heading::Text), &rows.concat())
    };
    format!("<p>Calculated by Wohler {}.</p>\n{files}{}", env!("CARGO_PKG_VERSION"), typed(run))
}

/// A script that is not in a file is given in full, as there is nothing else to check it against.
fn typed(run: &Run) -> String {
    let is_script = |(index, source): &(usize, &std::rc::Rc<Source>)| {
        source.file.is_none() && (*index == 0 || source.kind == SourceKind::Interactive)
    };
    let texts: Vec<&str> =
        run.sources.iter().enumerate().filter(is_script).map(|(_, source)| source.text.as_str()).collect();
    if texts.is_empty() {
        return String::new();
    }
    let text = texts.join("\n");
    let hash = disk::sha256_of(text.as_bytes());
    format!(
        "<p>What was entered, with the SHA-256 <span class=\"hash\">{hash}</span>:</p>\n<pre>{}</pre>\n",
        escaped(&text)
    )
}
