//! The calculation report: one page that stands alone, with no script, no link to elsewhere and no date.

mod calculation;
mod figures;
mod inputs;
mod math;
mod provenance;
mod summary;
mod words;
mod working;

use super::markup::escaped;
use super::{Exit, Run};
use crate::disk;
use crate::eval::{Event, Severity};
use crate::fatigue::Context;
use calculation::Calculation;

const STYLE: &str = include_str!("style.css");

/// `context` is that of the run's session, since a figure may call a function of its script.
pub fn page(context: Context, run: &Run) -> String {
    let script = provenance::script(run);
    let name = script.map(|script| escaped(&provenance::name_of(script)));
    let (heading, body) = match run.exit() {
        Exit::Error => ("Calculation stopped by an error", stopped(run)),
        _ => ("Fatigue calculation", complete(context, run)),
    };
    let (title, header) = match name {
        Some(name) => (format!("{heading}: {name}"), format!("<p>{heading}</p><h1>{name}</h1>")),
        None => (heading.to_owned(), format!("<h1>{heading}</h1>")),
    };
    // Each printed sheet says which calculation it belongs to.
    let hash = script
        .and_then(|script| script.file.as_ref())
        .map(|file| format!(" · script {}", &disk::sha256_of(&file.bytes)[..12]));
    let version = env!("CARGO_PKG_VERSION");
    let hash = hash.unwrap_or_default();
    let style = STYLE.replace("\r\n", "\n");
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{style}\
         @page {{ @bottom-left {{ content: \"Wohler {version}{hash}\"; }} }}\n</style>\n\
         </head>\n<body>\n<header>{header}</header>\n{body}</body>\n</html>\n"
    )
}

fn sections(sections: impl IntoIterator<Item = (&'static str, String)>) -> String {
    let section = |(title, body)| format!("<section>\n<h2>{title}</h2>\n{body}</section>\n");
    sections.into_iter().filter(|(_, body)| !body.is_empty()).map(section).collect()
}

fn complete(context: Context, run: &Run) -> String {
    let is_opening =
        |(place, event): &(usize, &Event)| matches!(event, Event::Prose(line) if *place == 0 || !line.starts_block);
    let opening = run.events.iter().enumerate().take_while(is_opening).count();
    let mut calculation = Calculation::new(context, run);
    calculation::prose_of(&run.events[..opening])
        + &sections([
            ("Summary", summary::summary(run)),
            ("Calculation", calculation.write(opening)),
            ("Sources", calculation.citations.list().unwrap_or_default()),
            ("Files and version", provenance::files(run)),
            ("Signatures", signatures()),
        ])
}

/// It holds no verdict and no place to sign, so it cannot be taken for a finished calculation.
fn stopped(run: &Run) -> String {
    let errors = run.diagnostics().filter(|diagnostic| diagnostic.severity == Severity::Error);
    let banner =
        "<p class=\"banner fail\"><strong>No result</strong> <span>The script did not run to its end.</span></p>\n";
    errors.fold(banner.to_owned(), |html, error| html + &calculation::diagnostic(run, error))
        + &sections([("Files and version", provenance::files(run))])
}

fn signatures() -> String {
    let rows =
        ["Prepared by", "Checked by"].map(|role| format!("<tr><th>{role}</th><td></td><td></td><td></td></tr>\n"));
    words::table("signatures", &["", "Name", "Signature", "Date"].map(words::Heading::Text), &rows.concat())
}
