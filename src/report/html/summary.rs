//! The result of a run at a glance, and the rows that list verdicts.

use super::words::{badge, class_of, code, sentence, table};
use crate::eval::{Event, How, Reported};
use crate::fatigue::verdict::{Status, Verdict};
use crate::report::markup::escaped;
use crate::report::{Exit, Run, text};
use crate::spelling::counted;
use crate::units::show_against;
use std::collections::HashSet;

/// Of a longer list of verdicts, only those that govern are summarised and worked.
pub const MOST_WORKED: usize = 24;

/// A verdict, with its place among the events, which is its anchor.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub place: usize,
    pub reported: &'a Reported,
}

/// The verdicts of each `assess` statement.
pub fn statements<'a>(run: &'a Run) -> Vec<Vec<Entry<'a>>> {
    let entry = |(place, event): (usize, &'a Event)| {
        if let Event::Verdict(reported) = event { Some(Entry { place, reported }) } else { None }
    };
    let entries: Vec<Entry> = run.events.iter().enumerate().filter_map(entry).collect();
    entries
        .chunk_by(|a, b| a.reported.span == b.reported.span && a.place + 1 == b.place)
        .map(<[Entry]>::to_vec)
        .collect()
}

/// Of each status, the first with the highest utilisation.
pub fn governing<'a>(entries: &[Entry<'a>]) -> Vec<Entry<'a>> {
    let utilisation = |entry: &&Entry| entry.reported.verdict.outcome.utilisation;
    let of_status = |status| {
        let alike = entries.iter().rev().filter(|entry| entry.reported.verdict.status == status);
        alike.max_by(|a, b| utilisation(a).total_cmp(&utilisation(b))).copied()
    };
    [Status::Fail, Status::Inconclusive, Status::Pass].into_iter().filter_map(of_status).collect()
}

pub fn list_name(first: &Reported) -> &str {
    first.name.split('[').next().unwrap_or_default()
}

/// Why it fails at once, and each limit of scope with its waiver.
pub fn remarks(verdict: &Verdict) -> Vec<String> {
    let failures =
        verdict.failures.iter().map(|failure| format!("<strong>Fails at once:</strong> {}.", sentence(failure)));
    let notes = verdict.outcome.notes.iter().map(|note| {
        let (scope, reason) = (code(note.scope.name()), sentence(&note.reason));
        match verdict.waiver_for(note) {
            Some(why) => {
                format!("<strong>Waived</strong> ({scope}): {reason}. <strong>Reason:</strong> <q>{}</q>", escaped(why))
            }
            None => format!("<strong>Out of scope</strong> ({scope}): {reason}."),
        }
    });
    failures.chain(notes).collect()
}

pub fn life(verdict: &Verdict) -> Option<String> {
    verdict.life_text().filter(|_| verdict.failures.is_empty()).map(|life| escaped(&life).replace("inf", "∞"))
}

fn figure(value: f64) -> String {
    show_against(value, 1.0, 3).replace("inf", "∞")
}

/// `is_worked` says whether there is a working to link to.
pub fn row(Entry { place, reported }: Entry, is_worked: bool) -> String {
    let (verdict, name) = (&*reported.verdict, escaped(&reported.name));
    let name = if is_worked { format!("<a href=\"#verdict-{place}\">{name}</a>") } else { name };
    let remark = |remark: String| format!("<tr class=\"remark\"><td colspan=\"6\">{remark}</td></tr>");
    let once =
        if verdict.figures(reported.safety_factor).contains("for 1 pass") { " <small>for 1 pass</small>" } else { "" };
    format!(
        "<tbody><tr><th>{name}</th><td>{}</td><td class=\"figure\">{}{once}</td><td class=\"figure\">{}</td><td class=\"figure\">{}</td><td>{}</td></tr>{}</tbody>\n",
        verdict.assessment.method().name(),
        figure(verdict.outcome.utilisation),
        life(verdict).unwrap_or_else(|| "–".to_owned()),
        figure(reported.safety_factor),
        badge(verdict.status),
        remarks(verdict).into_iter().map(remark).collect::<String>()
    )
}

pub fn verdict_table(rows: &str) -> String {
    table("verdicts", &["Assessment", "Method", ">Utilisation", ">Life", ">Safety factor", "Verdict"], rows)
}

fn rows(entries: &[Entry]) -> String {
    if entries.len() <= MOST_WORKED {
        return entries.iter().map(|entry| row(*entry, true)).collect();
    }
    let verdicts = || entries.iter().map(|entry| &*entry.reported.verdict);
    let tally = |entry: &Entry| {
        let status = entry.reported.verdict.status;
        format!("{} {}", verdicts().filter(|verdict| verdict.status == status).count(), status.name())
    };
    let (worst, waived) = (
        governing(entries),
        verdicts()
            .filter(|verdict| verdict.outcome.notes.iter().any(|note| verdict.waiver_for(note).is_some()))
            .count(),
    );
    let heading = format!(
        "<tbody><tr class=\"list\"><td colspan=\"6\"><a href=\"#list-{}\">{}</a> is a list of {}: {}{}. The highest utilisation of each status:</td></tr></tbody>\n",
        entries[0].place,
        escaped(list_name(entries[0].reported)),
        entries.len(),
        worst.iter().map(tally).collect::<Vec<_>>().join(", "),
        if waived > 0 { format!("; {waived} with a waiver") } else { String::new() },
    );
    worst.into_iter().fold(heading, |rows, entry| rows + &row(entry, true))
}

fn banner(run: &Run) -> String {
    let has = |status| run.verdicts().any(|reported| reported.verdict.status == status);
    let has_failed_assert = run.asserts().any(|asserted| asserted.failure.is_some());
    let (class, finding) = match run.exit() {
        _ if has(Status::Fail) || has_failed_assert => (class_of(Status::Fail), "Not passed"),
        _ if has(Status::Inconclusive) => (class_of(Status::Inconclusive), "Inconclusive"),
        Exit::Passed if has(Status::Pass) => (class_of(Status::Pass), "Passed"),
        Exit::Passed => ("neutral", "Nothing is assessed"),
        _ => (class_of(Status::Inconclusive), "Differs from its lock file"),
    };
    let count = text::count(std::slice::from_ref(run)).unwrap_or_default();
    format!("<p class=\"banner {class}\"><strong>{finding}</strong> <span>{count}</span></p>\n")
}

/// What a checker must not overlook, though it is no verdict.
fn cautions(run: &Run) -> String {
    let setting = |event: &Event| {
        let Event::Defined(defined) = event else { return None };
        let How::Param { set_to: Some(span) } = defined.global.how else { return None };
        let (name, value) = (code(&defined.global.name), code(run.source(span).slice(span)));
        Some(format!("{name} is set to {value} by <code>--set</code>, in place of the script’s value."))
    };
    let failed = run.asserts().filter(|asserted| asserted.failure.is_some()).take(MOST_WORKED);
    let failed = failed.map(|asserted| format!("An assert fails at {}.", super::provenance::place(run, asserted.span)));
    let counted_note =
        |count: usize, noun: &str, rest: &str| (count > 0).then(|| format!("{} {rest}", counted(count, noun)));
    let mut seen = HashSet::new();
    let data = run
        .verdicts()
        .flat_map(|reported| &reported.verdict.assessment.data_remarks)
        .filter(|remark| seen.insert(*remark));
    let items: String = (run.events.iter().filter_map(setting).chain(failed))
        .chain(data.map(|remark| sentence(remark)))
        .chain(counted_note(run.diagnostics().count(), "warning", "in the calculation below."))
        .chain(counted_note(run.changes().count(), "difference", "from the lock file."))
        .map(|item| format!("<li>{item}</li>\n"))
        .collect();
    if items.is_empty() { items } else { format!("<ul class=\"cautions\">\n{items}</ul>\n") }
}

pub fn summary(run: &Run) -> String {
    let rows: String = statements(run).iter().map(|entries| rows(entries)).collect();
    let key = "<p class=\"key\">Utilisation is demand over capacity, and passes at 1 or less. The safety factor is the further \
               factor on the load at which it reaches 1, or at which a check of static strength fails if that comes first.</p>\n";
    let verdicts = if rows.is_empty() { rows } else { verdict_table(&rows) + key };
    format!("{}{verdicts}{}", banner(run), cautions(run))
}
