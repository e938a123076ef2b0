//! Standard output and standard error, for the front ends that people read.

mod progress;

pub use progress::ProgressBar;

use crate::eval::{Diagnostic, Event, Runtime, Source};
use crate::report::{Style, diagnostic, plot, printable, text};
use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

/// Results go to standard output, and diagnostics to standard error.
pub struct Terminal {
    pub style: Style,
    error_style: Style,
    has_lost_output: Cell<bool>,
}

fn style_for(stream: &impl IsTerminal) -> Style {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    Style {
        colour: stream.is_terminal()
            && !is_set("NO_COLOR")
            && std::env::var_os("TERM").is_none_or(|term| term != "dumb"),
    }
}

/// The width is fixed when standard output is not a terminal, so that the same script gives the same output.
pub fn width() -> usize {
    terminal_size::terminal_size_of(io::stdout()).map_or(80, |(width, _)| width.0.into())
}

impl Terminal {
    pub fn new() -> Self {
        Self {
            style: style_for(&io::stdout()),
            error_style: style_for(&io::stderr()),
            has_lost_output: Cell::new(false),
        }
    }

    /// `text` must be safe to show already. A closed pipe is not an error: the run goes on to its true exit status.
    pub fn say(&self, text: &str) {
        if let Err(error) = writeln!(io::stdout().lock(), "{text}")
            && error.kind() != io::ErrorKind::BrokenPipe
            && !self.has_lost_output.replace(true)
        {
            self.note(&format!("cannot write the results: {}", crate::disk::reason(&error)));
        }
    }

    /// Whether results could not be written, as to a full disk.
    pub fn has_lost_output(&self) -> bool {
        self.has_lost_output.get()
    }

    /// Writes to standard error, where a failure to write has nowhere to be reported.
    pub fn note(&self, text: &str) {
        let _ = writeln!(io::stderr().lock(), "{text}");
    }

    pub fn complain(&self, problem: &Diagnostic, sources: &[Rc<Source>]) {
        self.note(&diagnostic::render(problem, sources, self.error_style));
    }

    /// With `explain`, a verdict comes after its working.
    pub fn show(&self, event: &Event, runtime: &Runtime, explain: bool) {
        match event {
            Event::Print(line) => self.say(&printable(line)),
            Event::Verdict(reported) if explain => self.say(&format!(
                "{}\n\n{}\n",
                text::working(reported, self.style),
                text::verdict(reported, self.style)
            )),
            Event::Verdict(reported) => self.say(&text::verdict(reported, self.style)),
            Event::Assert(asserted) => text::failed_assert(asserted, &runtime.source(asserted.span.source), self.style)
                .iter()
                .for_each(|text| self.say(text)),
            Event::Plot(plotted) => {
                for chart in plotted.charts.iter() {
                    self.say(&format!("{}\n", plot::terminal::draw(chart, width(), self.style)));
                }
            }
            Event::Diagnostic(problem) => self.complain(problem, &runtime.sources()),
            Event::Prose(_) | Event::Defined(_) => {}
        }
    }
}
