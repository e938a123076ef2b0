//! The result of a run at a glance, and the rows that list verdicts.

use super::words::{Heading, badge, class_of, code, sentence, table};
use crate::eval::{Event, How, Reported};
use crate::fatigue::verdict::{Status, Verdict};
use crate::report::markup::escaped;
use crate::report::{Exit, Run, text};
use crate::spelling::counted;
use crate::units::show_against;
use std::collections::HashSet;

/// In a longer list of verdicts, only those that govern get a summary row and a working.
pub const MOST_WORKED: usize = 24;

/// A verdict, with its place among the events, which is its anchor.
#[derive(Clone, Copy)]
pub struct ListedVerdict<'a> {
    pub place: usize,
    pub reported: &'a Reported,
}

/// The verdicts of each `assess` statement.
pub fn statements<'a>(run: &'a Run) -> Vec<Vec<ListedVerdict<'a>>> {
    let entry = |(place, event): (usize, &'a Event)| {
        if let Event::Verdict(reported) = event { Some(ListedVerdict { place, reported }) } else { None }
    };
    let entries: Vec<ListedVerdict> = run.events.iter().enumerate().filter_map(entry).collect();
    entries
        .chunk_by(|a, b| a.reported.span == b.reported.span && a.place + 1 == b.place)
        .map(<[ListedVerdict]>::to_vec)
        .collect()
}

/// For each status, the first verdict with the highest utilisation.
pub fn governing<'a>(entries: &[ListedVerdict<'a>]) -> Vec<ListedVerdict<'a>> {
    let utilisation = |entry: &&ListedVerdict| entry.reported.verdict.outcome.utilisation;
    let of_status = |status| {
        let same_kind = entries.iter().rev().filter(|entry| entry.reported.verdict.status == status);
        same_kind.max_by(|a, b| utilisation(a).total_cmp(&utilisation(b))).copied()
    };
    [Status::Fail, Status::Inconclusive, Status::Pass].into_iter().filter_map(of_status).collect()
}

/// The name that the `assess` statement of this verdict defines.
pub fn list_name<'a>(run: &'a Run, entry: ListedVerdict) -> &'a str {
    let name = run.events[..entry.place].iter().rev().find_map(|event| match event {
        Event::Defined(defined) if defined.global.how == How::Assess => Some(&*defined.global.name),
        _ => None,
    });
    name.unwrap_or_default()
}

/// Why it fails at once, and each limit of scope with its waiver.
pub fn remarks(verdict: &Verdict) -> Vec<String> {
    let failures =
        verdict.failures.iter().map(|failure| format!("<strong>Fails at once:</strong> {}.", sentence(failure)));
    let notes = verdict.outcome.notes.iter().map(|note| {
        let scope = code(note.scope.name());
        let reason = sentence(&note.reason);
        match verdict.waiver_for(note) {
            Some(why) => {
                format!("<strong>Waived</strong> ({scope}): {reason}. <strong>Reason:</strong> <q>{}</q>", escaped(why))
            }
            None => format!("<strong>Out of scope</strong> ({scope}): {reason}."),
        }
    });
    let advice = verdict.advice.iter().map(|advice| format!("<strong>Note:</strong> {}.", sentence(advice)));
    failures.chain(notes).chain(advice).collect()
}

/// A part that fails at once has no fatigue life to show.
fn life(verdict: &Verdict) -> Option<String> {
    if !verdict.failures.is_empty() {
        return None;
    }
    verdict.life_text().map(|life| escaped(&life).replace("inf", "∞"))
}

fn figure(value: f64) -> String {
    show_against(value, 1.0, 3).replace("inf", "∞")
}

/// A row links to its verdict's working, if the report has one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RowLink {
    ToWorking,
    None,
}

pub fn row(ListedVerdict { place, reported }: ListedVerdict, link: RowLink) -> String {
    let verdict = &*reported.verdict;
    let name = escaped(&reported.name);
    let name = if link == RowLink::ToWorking { format!("<a href=\"#verdict-{place}\">{name}</a>") } else { name };
    let remark = |remark: String| format!("<tr class=\"remark\"><td colspan=\"6\">{remark}</td></tr>");
    let once = if verdict.is_for_one_pass() { " <small>for 1 pass</small>" } else { "" };
    format!(
        "<tbody><tr><th>{name}</th><td>{}</td><td class=\"figure\">{}{once}</td>\
         <td class=\"figure\">{}</td><td class=\"figure\">{}</td><td>{}</td></tr>{}</tbody>\n",
        verdict.assessment.method().name(),
        figure(verdict.outcome.utilisation),
        life(verdict).unwrap_or_else(|| "–".to_owned()),
        figure(reported.safety_factor),
        badge(verdict.status),
        remarks(verdict).into_iter().map(remark).collect::<String>()
    )
}

pub fn verdict_table(rows: &str) -> String {
    use Heading::{Figures, Text};
    let headings = [
        Text("Assessment"),
        Text("Method"),
        Figures("Utilisation"),
        Figures("Life"),
        Figures("Safety factor"),
        Text("Verdict"),
    ];
    table("verdicts", &headings, rows)
}

fn rows(run: &Run, entries: &[ListedVerdict]) -> String {
    if entries.len() <= MOST_WORKED {
        return entries.iter().map(|entry| row(*entry, RowLink::ToWorking)).collect();
    }
    let verdicts = || entries.iter().map(|entry| &*entry.reported.verdict);
    let tally = |entry: &ListedVerdict| {
        let status = entry.reported.verdict.status;
        format!("{} {}", verdicts().filter(|verdict| verdict.status == status).count(), status.name())
    };
    let worst = governing(entries);
    let waived = verdicts()
        .filter(|verdict| verdict.outcome.notes.iter().any(|note| verdict.waiver_for(note).is_some()))
        .count();
    let heading = format!(
        "<tbody><tr class=\"list\"><td colspan=\"6\"><a href=\"#list-{}\">{}</a> is a list of {}: {}{}. \
         The highest utilisation of each status:</td></tr></tbody>\n",
        entries[0].place,
        escaped(list_name(run, entries[0])),
        entries.len(),
        worst.iter().map(tally).collect::<Vec<_>>().join(", "),
        if waived > 0 { format!("; {waived} with a waiver") } else { String::new() },
    );
    worst.into_iter().fold(heading, |rows, entry| rows + &row(entry, RowLink::ToWorking))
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

/// What a checker must not overlook, although it is not a verdict.
fn cautions(run: &Run) -> String {
    let setting = |event: &Event| {
        let Event::Defined(defined) = event else { return None };
        let How::Param { set_to: Some(span) } = defined.global.how else { return None };
        let name = code(&defined.global.name);
        let value = code(run.source(span).slice(span));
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
    let rows: String = statements(run).iter().map(|entries| rows(run, entries)).collect();
    let key = "<p class=\"key\">Utilisation is demand over capacity, and passes at 1 or less. \
               The safety factor is the further factor on the load at which it reaches 1, \
               or at which a check of static strength fails if that comes first.</p>\n";
    let verdicts = if rows.is_empty() { rows } else { verdict_table(&rows) + key };
    format!("{}{verdicts}{}", banner(run), cautions(run))
}
