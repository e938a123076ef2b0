//! Results for a terminal.

use super::{Run, Style, printable, wrap};
use crate::eval::value::aligned;
use crate::eval::{Asserted, Reported, Severity, Source};
use crate::fatigue::verdict::Status;
use crate::fatigue::working::{Column, Role, Step, figure};
use crate::spelling::{counted, cut_short};

const WIDTH: usize = 100;

/// One line, and one more for each remark.
pub fn verdict(reported: &Reported, style: Style) -> String {
    let verdict = &reported.verdict;
    let headline = format!(
        "{}  {}  {}",
        style.status(verdict.status),
        style.bold(&printable(&reported.name)),
        verdict.figures(reported.safety_factor)
    );
    verdict
        .remarks()
        .iter()
        .fold(headline, |text, remark| format!("{text}\n  {}", printable(remark).replace('\n', " ")))
}

/// Lays a working out like a hand calculation: formula, numbers, result, source.
pub fn working(reported: &Reported, style: Style) -> String {
    let mut lines =
        vec![style.bold(&format!("{}, by {}", printable(&reported.name), reported.verdict.assessment.method().name()))];
    for (index, step) in reported.working.iter().enumerate() {
        let mark = match step.role {
            Role::Default => " [default]",
            Role::Check => " [check]",
            _ => "",
        };
        let result = step.shown_result();
        let beside_title = match &result {
            Some(result) if step.formula.is_none() => format!(" = {result}"),
            _ => String::new(),
        };
        lines.push(format!("{:>3}. {}{beside_title}{mark}", index + 1, printable(&step.title)));
        let indented = |line: String| format!("       {line}");
        lines.extend(formula_lines(step, result).into_iter().chain(table_lines(&step.table)).map(indented));
        lines.extend(step.remark.iter().flat_map(|remark| wrapped(remark)).map(indented));
        lines.extend(
            step.source
                .iter()
                .flat_map(|source| wrapped(&format!("Source: {source}")))
                .map(|line| indented(style.dim(&line))),
        );
    }
    lines.join("\n")
}

fn wrapped(text: &str) -> Vec<String> {
    wrap::lines(&printable(text), WIDTH - 7)
}

fn formula_lines(step: &Step, result: Option<String>) -> Vec<String> {
    let Some(formula) = &step.formula else { return Vec::new() };
    let indent = " ".repeat(formula.symbols().split(" = ").next().map_or(0, |left| left.chars().count()));
    let continued = formula.numbers().into_iter().chain(result).map(|line| format!("{indent} = {line}"));
    std::iter::once(formula.symbols().to_owned()).chain(continued).collect()
}

fn table_lines(columns: &[Column]) -> Vec<String> {
    let Some(first) = columns.first() else { return Vec::new() };
    let row = |row: usize| columns.iter().map(|column| figure(column.values[row])).collect();
    let rows: Vec<Vec<String>> = std::iter::once(columns.iter().map(Column::heading).collect())
        .chain((0..first.values.len()).map(row))
        .collect();
    aligned(&rows)
}

/// Joins code into one line, and cuts it short if it is long.
pub fn on_one_line(code: &str) -> String {
    cut_short(&code.split_whitespace().collect::<Vec<_>>().join(" "), 200)
}

/// Returns `None` for an assert that holds.
pub fn failed_assert(asserted: &Asserted, source: &Source, style: Style) -> Option<String> {
    let failure = asserted.failure.as_ref()?;
    let place = source.place(asserted.span.start as usize);
    let statement = on_one_line(source.slice(asserted.span));
    let text = format!("{}:{}:{}  {statement}\n  {failure}", source.name, place.line, place.column);
    Some(format!("{}  {}", style.status(Status::Fail), printable(&text)))
}

/// Such as "3 assessments: 2 PASS, 1 FAIL; 4 asserts hold"; `None` if there were neither.
pub fn count(runs: &[Run]) -> Option<String> {
    let statuses: Vec<Status> = runs.iter().flat_map(Run::verdicts).map(|reported| reported.verdict.status).collect();
    let of_status = |status: Status| {
        Some(statuses.iter().filter(|found| **found == status).count())
            .filter(|count| *count > 0)
            .map(|count| format!("{count} {}", status.name()))
    };
    let verdicts = (!statuses.is_empty()).then(|| {
        let counts: Vec<String> =
            [Status::Pass, Status::Fail, Status::Inconclusive].into_iter().filter_map(of_status).collect();
        format!("{}: {}", counted(statuses.len(), "assessment"), counts.join(", "))
    });
    let all = || runs.iter().flat_map(Run::asserts);
    let asserts = match (all().count(), all().filter(|asserted| asserted.failure.is_some()).count()) {
        (0, _) => None,
        (1, 0) => Some("1 assert holds".to_owned()),
        (total, 0) => Some(format!("{total} asserts hold")),
        (total, failed) => Some(format!("{failed} of {} failed", counted(total, "assert"))),
    };
    let lock =
        runs.iter().any(|run| run.lock_changes.is_some()).then(|| match runs.iter().flat_map(Run::changes).count() {
            0 => "as locked".to_owned(),
            count => format!("{} from the lock (`wohler lock` accepts them)", counted(count, "change")),
        });
    verdicts.into_iter().chain(asserts).chain(lock).reduce(|text, part| format!("{text}; {part}"))
}

/// The last line of `check`.
pub fn problem_count(runs: &[Run]) -> String {
    let count =
        |severity| runs.iter().flat_map(Run::diagnostics).filter(|diagnostic| diagnostic.severity == severity).count();
    format!(
        "{} checked: {}, {}",
        counted(runs.len(), "file"),
        counted(count(Severity::Error), "error"),
        counted(count(Severity::Warning), "warning")
    )
}
