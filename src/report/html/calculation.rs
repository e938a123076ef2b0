//! The body of a report: what the script said and found, in its own order.

use super::figures::Figures;
use super::summary::{self, ListedVerdict, MOST_WORKED, RowLink};
use super::words::{badge, class_of, listing, prose, sentence};
use super::working::{Citations, working};
use super::{inputs, provenance};
use crate::eval::{Asserted, Diagnostic, Event, Global, How, Severity};
use crate::fatigue::Context;
use crate::fatigue::chart::Axis;
use crate::fatigue::verdict::utilisations;
use crate::report::Run;
use crate::report::markup::escaped;
use std::mem::discriminant;

/// In a longer list, only the verdicts that govern have figures.
const MOST_ILLUSTRATED: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Charts {
    Drawn,
    Omitted,
}

pub struct Calculation<'a> {
    context: Context<'a>,
    run: &'a Run,
    figures: Figures,
    pub citations: Citations,
    /// The `assess` statement whose verdicts come next.
    pending: Option<&'a Global>,
}

pub fn prose_of(events: &[Event]) -> String {
    let lines = events.iter().filter_map(|event| if let Event::Prose(line) = event { Some(line) } else { None });
    prose(lines.flat_map(|line| line.starts_block.then_some("").into_iter().chain([&*line.text])))
}

pub fn diagnostic(run: &Run, diagnostic: &Diagnostic) -> String {
    let (class, word) =
        if diagnostic.severity == Severity::Error { ("fail", "Error") } else { ("inconclusive", "Warning") };
    let place = diagnostic.span.map(|span| format!(" at {}", provenance::place(run, span))).unwrap_or_default();
    let help = diagnostic.help.as_ref().map(|help| format!(" <small>({})</small>", sentence(help))).unwrap_or_default();
    format!("<p class=\"notice {class}\"><strong>{word}{place}:</strong> {}{help}</p>\n", sentence(&diagnostic.message))
}

impl<'a> Calculation<'a> {
    pub fn new(context: Context<'a>, run: &'a Run) -> Self {
        Self { context, run, figures: Figures::default(), citations: Citations::default(), pending: None }
    }

    /// Writes the events from `start` on.
    pub fn write(&mut self, start: usize) -> String {
        let run = self.run;
        let mut place = start;
        let mut html = String::new();
        let mut statements = summary::statements(run).into_iter().peekable();
        for events in run.events[start..].chunk_by(|a, b| discriminant(a) == discriminant(b)) {
            place += events.len();
            html += &self.same_kind(events);
            while let Some(entries) = statements.next_if(|entries| entries[0].place < place) {
                html += &self.statement(&entries);
            }
        }
        html
    }

    /// Writes a run of consecutive events of one kind.
    fn same_kind(&mut self, events: &'a [Event]) -> String {
        let run = self.run;
        let mut defined = Vec::new();
        let mut printed = Vec::new();
        let mut asserts = String::new();
        let mut html = prose_of(events);
        for event in events {
            match event {
                Event::Defined(name) if name.global.how == How::Assess && !name.is_imported => {
                    self.pending = Some(&name.global)
                }
                Event::Defined(name) => defined.push(name),
                Event::Print(text) => printed.push(escaped(text)),
                Event::Assert(asserted) => asserts += &assert(run, asserted),
                Event::Diagnostic(problem) => html += &diagnostic(run, problem),
                Event::Plot(plotted) => html.extend(plotted.charts.iter().map(|chart| self.figures.draw(chart))),
                Event::Prose(_) | Event::Verdict(_) => {}
            }
        }
        html.extend((!printed.is_empty()).then(|| format!("<pre class=\"output\">{}</pre>\n", printed.join("\n"))));
        html.extend((!asserts.is_empty()).then(|| format!("<ul class=\"asserts\">\n{asserts}</ul>\n")));
        html + &inputs::definitions(run, defined.into_iter())
    }

    fn statement(&mut self, entries: &[ListedVerdict]) -> String {
        let stated = self
            .pending
            .take()
            .map(|global| format!("<div class=\"stated\">{}</div>\n", inputs::definition(self.run, global)));
        let stated = stated.unwrap_or_default();
        if let [only] = entries {
            return self.verdict(*only, &stated, Charts::Drawn);
        }
        let governing = summary::governing(entries);
        let governs = |entry: &ListedVerdict| governing.iter().any(|known| known.place == entry.place);
        let is_worked = |entry: &ListedVerdict| entries.len() <= MOST_WORKED || governs(entry);
        let name = escaped(summary::list_name(self.run, entries[0]));
        let mut html = format!(
            "<h3 id=\"list-{}\">{name} <small>a list of {} assessments</small></h3>\n{stated}",
            entries[0].place,
            entries.len()
        );
        if entries.len() > MOST_WORKED {
            let verdicts = entries.iter().enumerate().map(|(index, entry)| (index as f64, &*entry.reported.verdict));
            html += &self.figures.draw(&utilisations(Axis::index("Index"), verdicts));
            let row = |entry: &ListedVerdict| {
                summary::row(*entry, if governs(entry) { RowLink::ToWorking } else { RowLink::None })
            };
            html += &summary::verdict_table(&entries.iter().map(row).collect::<String>());
            html += "<p class=\"key\">The working follows for the highest utilisation of each status. \
                     <code>--explain</code> prints them all.</p>\n";
        }
        for entry in entries.iter().filter(|entry| is_worked(entry)) {
            let charts =
                if entries.len() <= MOST_ILLUSTRATED || governs(entry) { Charts::Drawn } else { Charts::Omitted };
            html += &self.verdict(*entry, "", charts);
        }
        html
    }

    fn verdict(&mut self, ListedVerdict { place, reported }: ListedVerdict, stated: &str, charts: Charts) -> String {
        let verdict = &*reported.verdict;
        let name = escaped(&reported.name);
        let method = verdict.assessment.method().name();
        let status = verdict.status;
        let figures: String = verdict
            .figure_phrases(reported.safety_factor)
            .iter()
            .map(|figure| format!(" <span>{}</span>", escaped(figure).replace("inf", "∞")))
            .collect();
        let remarks: String = summary::remarks(verdict).iter().map(|remark| format!("<p>{remark}</p>")).collect();
        format!(
            "<section class=\"verdict\" id=\"verdict-{place}\">\n\
             <h3>{name} <small>by {method}</small> {badge}</h3>\n{stated}{}\
             <div class=\"finding {}\"><p class=\"figures\">{badge} <strong>{name}</strong>{figures}</p>\
             {remarks}</div>\n{}</section>\n",
            working(&reported.working, &mut self.citations),
            class_of(status),
            if charts == Charts::Drawn {
                self.figures.of_verdict(self.context, &reported.name, verdict)
            } else {
                String::new()
            },
            badge = badge(status),
        )
    }
}

fn assert(run: &Run, asserted: &Asserted) -> String {
    let text = listing(run.source(asserted.span).slice(asserted.span));
    let place = provenance::place(run, asserted.span);
    match &asserted.failure {
        None => format!("<li><span class=\"tag\">holds</span><span>{text}</span><small>{place}</small></li>\n"),
        Some(failure) => format!(
            "<li><span class=\"badge fail\">FAILS</span><span>{text}<br>{}</span><small>{place}</small></li>\n",
            escaped(failure)
        ),
    }
}
