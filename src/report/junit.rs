//! `--format junit`: a suite for each script, and a case for each verdict, assert, change and error.

use super::markup::legal;
use super::{Run, Style, diagnostic, text};
use crate::eval::{Event, Severity};
use crate::syntax::Span;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event as Xml};
use std::io;

#[derive(Clone, Copy, PartialEq, Eq)]
enum CaseResult {
    Passed,
    Failed,
    Error,
}

struct Case {
    name: String,
    span: Option<Span>,
    outcome: CaseResult,
    /// The `type` of a failure, such as "INCONCLUSIVE" or a diagnostic's code.
    kind: &'static str,
    message: String,
    details: String,
}

type Out = Writer<Vec<u8>>;

fn case(run: &Run, event: &Event) -> Option<Case> {
    let plain = Style::default();
    Some(match event {
        Event::Verdict(reported) => {
            let verdict = &reported.verdict;
            let message = text::verdict(reported, plain);
            let details = format!("{message}\n\n{}", text::working(reported, plain));
            Case {
                name: reported.name.clone(),
                span: Some(reported.span),
                outcome: if verdict.passed() { CaseResult::Passed } else { CaseResult::Failed },
                kind: verdict.status.name(),
                message,
                details,
            }
        }
        Event::Assert(asserted) => {
            let source = run.source(asserted.span);
            let line = run.place(asserted.span).line;
            let details = text::failed_assert(asserted, source, plain).unwrap_or_default();
            let name = format!("{} (line {line})", text::on_one_line(source.slice(asserted.span)));
            Case {
                name,
                span: Some(asserted.span),
                outcome: if asserted.failure.is_none() { CaseResult::Passed } else { CaseResult::Failed },
                kind: "assert",
                message: asserted.failure.clone().unwrap_or_default(),
                details,
            }
        }
        Event::Diagnostic(error) if error.severity == Severity::Error => {
            let kind = error.code.name();
            let details = diagnostic::render(error, &run.sources, plain);
            let line = error.span.map(|span| format!(" (line {})", run.place(span).line)).unwrap_or_default();
            Case {
                name: format!("error{line}"),
                span: error.span,
                outcome: CaseResult::Error,
                kind,
                message: error.message.clone(),
                details,
            }
        }
        _ => return None,
    })
}

fn cases(run: &Run) -> Vec<Case> {
    let lock = run.lock_changes.iter().map(|changes| {
        let details = changes.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n");
        let message =
            if changes.is_empty() { String::new() } else { "the results differ from the lock file".to_owned() };
        Case {
            name: "lock file".to_owned(),
            span: None,
            outcome: if changes.is_empty() { CaseResult::Passed } else { CaseResult::Failed },
            kind: "lock",
            message,
            details,
        }
    });
    run.events.iter().filter_map(|event| case(run, event)).chain(lock).collect()
}

fn counts<'a>(cases: impl Iterator<Item = &'a Case> + Clone) -> [(&'static str, String); 3] {
    let with = |outcome| cases.clone().filter(|case| case.outcome == outcome).count().to_string();
    [
        ("tests", cases.clone().count().to_string()),
        ("failures", with(CaseResult::Failed)),
        ("errors", with(CaseResult::Error)),
    ]
}

pub fn document(runs: &[Run]) -> String {
    let suites: Vec<Vec<Case>> = runs.iter().map(cases).collect();
    let mut out = Writer::new_with_indent(Vec::new(), b' ', 2);
    let written = out.write_event(Xml::Decl(BytesDecl::new("1.0", Some("UTF-8"), None))).and_then(|()| {
        element(
            &mut out,
            "testsuites",
            [("name", "wohler".to_owned())].into_iter().chain(counts(suites.iter().flatten())),
            |out| runs.iter().zip(&suites).try_for_each(|(run, cases)| write_suite(out, run, cases)),
        )
    });
    written.expect("writing to memory cannot fail");
    String::from_utf8_lossy(&out.into_inner()).into_owned()
}

fn element(
    out: &mut Out,
    name: &str,
    attributes: impl IntoIterator<Item = (&'static str, String)>,
    content: impl FnOnce(&mut Out) -> io::Result<()>,
) -> io::Result<()> {
    let start = attributes.into_iter().fold(out.create_element(name), |start, (key, value)| {
        start.with_attribute((key, legal(&value).replace('\n', " ").as_str()))
    });
    start.write_inner_content(content).map(drop)
}

fn text_element(
    out: &mut Out,
    name: &str,
    attributes: impl IntoIterator<Item = (&'static str, String)>,
    text: &str,
) -> io::Result<()> {
    element(out, name, attributes, |out| out.write_event(Xml::Text(BytesText::new(&legal(text)))))
}

fn write_suite(out: &mut Out, run: &Run, cases: &[Case]) -> io::Result<()> {
    let name = run.sources.first().map_or("wohler", |source| &source.name);
    element(out, "testsuite", [("name", name.to_owned())].into_iter().chain(counts(cases.iter())), |out| {
        cases.iter().try_for_each(|case| write_case(out, run, name, case))?;
        let warnings = run
            .diagnostics()
            .filter(|problem| problem.severity == Severity::Warning)
            .map(|warning| diagnostic::render(warning, &run.sources, Style::default()));
        for (stream, lines) in
            [("system-out", run.printed().map(str::to_owned).collect::<Vec<_>>()), ("system-err", warnings.collect())]
        {
            if !lines.is_empty() {
                text_element(out, stream, [], &lines.join("\n"))?;
            }
        }
        Ok(())
    })
}

fn write_case(out: &mut Out, run: &Run, suite: &str, case: &Case) -> io::Result<()> {
    let place = case
        .span
        .into_iter()
        .flat_map(|span| [("file", run.source(span).name.clone()), ("line", run.place(span).line.to_string())]);
    element(
        out,
        "testcase",
        [("name", case.name.clone()), ("classname", suite.to_owned())].into_iter().chain(place),
        |out| {
            let why = [("type", case.kind.to_owned()), ("message", case.message.clone())];
            match case.outcome {
                CaseResult::Passed if case.message.is_empty() => Ok(()),
                CaseResult::Passed => text_element(out, "system-out", [], &case.message),
                CaseResult::Failed => text_element(out, "failure", why, &case.details),
                CaseResult::Error => text_element(out, "error", why, &case.details),
            }
        },
    )
}
