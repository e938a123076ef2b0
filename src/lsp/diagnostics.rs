//! What `wohler check` finds, for the editor to underline.

use super::document::{Checked, Document, THIS_DOCUMENT};
use crate::eval::{self, Code, Severity};
use crate::syntax::{Span, StatementKind};
use lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString};

const MOST_SHOWN: usize = 500;

pub fn of(document: &Document) -> Vec<Diagnostic> {
    let imports = imports(document);
    document
        .checked()
        .run
        .diagnostics()
        .take(MOST_SHOWN)
        .map(|problem| converted(problem, document, &imports))
        .collect()
}

struct Import {
    path: Span,
    /// The index of its file among the sources. The files that it imports in turn follow straight after.
    source: usize,
}

fn imports(document: &Document) -> Vec<Import> {
    let Checked { run, script, .. } = document.checked();
    let files: Vec<_> = run.sources.iter().map(|source| source.file.as_ref()?.path.canonicalize().ok()).collect();
    let import = |statement: &crate::syntax::Statement| {
        let StatementKind::Import { path, span } = &statement.kind else { return None };
        let file = Some(document.source.folder.join(&**path).canonicalize().ok()?);
        Some(Import { path: *span, source: files.iter().position(|known| *known == file)? })
    };
    script.statements.iter().filter_map(import).collect()
}

/// A fault in an imported file is shown at the call here that led to it, or else at the import.
fn place_here(problem: &eval::Diagnostic, elsewhere: Span, imports: &[Import]) -> Span {
    let call = problem.related.iter().map(|related| related.span).find(|span| span.source == THIS_DOCUMENT);
    let leading = imports.iter().filter(|import| import.source <= elsewhere.source.0 as usize);
    call.or(leading.max_by_key(|import| import.source).map(|import| import.path)).unwrap_or_default()
}

fn converted(problem: &eval::Diagnostic, document: &Document, imports: &[Import]) -> Diagnostic {
    let elsewhere = problem.span.filter(|span| span.source != THIS_DOCUMENT);
    let span = elsewhere.map_or(problem.span.unwrap_or_default(), |span| place_here(problem, span, imports));
    let lead = elsewhere.map(|span| {
        let run = &document.checked().run;
        let file = std::path::Path::new(&run.source(span).name).file_name().unwrap_or_default().to_string_lossy();
        format!("in {file}, line {}: ", run.place(span).line)
    });
    let help = problem.help.as_ref().map(|help| format!("\nhelp: {help}"));
    let others =
        problem.related.iter().filter(|related| related.span != span).map(|related| (related.span, &related.text));
    let related =
        elsewhere.map(|span| (span, &problem.message)).into_iter().chain(others).filter_map(|(span, text)| {
            Some(DiagnosticRelatedInformation { location: document.location(span)?, message: text.clone() })
        });
    Diagnostic {
        range: document.range(span.range()),
        severity: Some(match problem.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        code: Some(NumberOrString::String(problem.code.name().to_owned())),
        source: Some("wohler".to_owned()),
        message: format!("{}{}{}", lead.unwrap_or_default(), problem.message, help.unwrap_or_default()),
        related_information: Some(related.collect::<Vec<_>>()).filter(|related| !related.is_empty()),
        tags: (problem.code == Code::Unused).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}
