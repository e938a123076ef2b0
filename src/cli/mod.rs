//! The commands that run once and end.

mod arguments;
mod format;
mod lock;
mod report;
mod run;

pub use arguments::{Command, CommandLine};
pub use format::format_files;
pub use run::{check, lock, run};

use crate::eval::Diagnostic;
use crate::report::{Exit, reference};
use crate::terminal::Terminal;
use clap::CommandFactory;

pub fn doc(name: Option<&str>, markdown: bool, terminal: &Terminal) -> Exit {
    match name.map(reference::lookup) {
        Some(Ok(entry)) => terminal.say(&entry),
        Some(Err(error)) => return fail(&error, terminal),
        None if markdown => terminal.say(&reference::page()),
        None => terminal.say(&format!("{}\n\n`wohler doc NAME` shows one in full.", reference::index())),
    }
    Exit::Passed
}

pub fn completions(shell: clap_complete::Shell, terminal: &Terminal) -> Exit {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "wohler", &mut script);
    terminal.say(String::from_utf8_lossy(&script).trim_end());
    Exit::Passed
}

/// For an error that has no place in a script.
fn fail(error: &Diagnostic, terminal: &Terminal) -> Exit {
    terminal.complain(error, &[]);
    Exit::Error
}
