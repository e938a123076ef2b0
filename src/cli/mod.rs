//! The commands that run once and end.

mod arguments;
#[cfg(test)]
mod correction_tests;
mod format;
mod lock;
mod report;
mod run;

pub use arguments::{Command, CommandLine};
pub use format::{FormatMode, format_files};
pub use run::{check, lock, run};

use crate::eval::Diagnostic;
use crate::report::{Exit, reference};
use crate::terminal::Terminal;
use clap::CommandFactory;

/// What `wohler doc` is asked to show.
#[derive(Clone, Copy)]
pub enum DocRequest<'a> {
    Index,
    Entry(&'a str),
    MarkdownPage,
}

pub fn doc(request: DocRequest, terminal: &Terminal) -> Exit {
    match request {
        DocRequest::Index => terminal.say(&format!("{}\n\n`wohler doc NAME` shows one in full.", reference::index())),
        DocRequest::Entry(name) => match reference::lookup(name) {
            Ok(entry) => terminal.say(&entry),
            Err(error) => return fail(&error, terminal),
        },
        DocRequest::MarkdownPage => terminal.say(&reference::page()),
    }
    Exit::Passed
}

pub fn completions(shell: clap_complete::Shell, terminal: &Terminal) -> Exit {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "wohler", &mut script);
    terminal.say(String::from_utf8_lossy(&script).trim_end());
    Exit::Passed
}

/// Reports an error that has no place in a script.
fn fail(error: &Diagnostic, terminal: &Terminal) -> Exit {
    terminal.complain(error, &[]);
    Exit::Error
}
