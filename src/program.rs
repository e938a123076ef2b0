//! Hands each command to its front end.

use crate::cli::{self, Command, CommandLine, DocRequest, FormatMode};
use crate::eval::{Code, Diagnostic, Result, Source, SourceKind};
use crate::report::{Exit, Run, json};
use crate::spelling::did_you_mean;
use crate::terminal::Terminal;
use crate::{lsp, repl};
use clap::{CommandFactory, Parser};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The `wohler` program, on this process's arguments and standard streams.
pub fn main() -> ExitCode {
    let terminal = Terminal::new();
    let exit = match CommandLine::try_parse() {
        Ok(line) => dispatch(line, &terminal),
        Err(error) => usage(&error, &terminal),
    };
    ExitCode::from(if terminal.has_lost_output() { Exit::Error } else { exit } as u8)
}

fn dispatch(line: CommandLine, terminal: &Terminal) -> Exit {
    match line.command {
        None if line.files.is_empty() && std::io::stdin().is_terminal() => {
            repl::start(None, line.run.evaluation.options(), terminal)
        }
        Some(Command::Repl { file, evaluation }) => repl::start(file, evaluation.options(), terminal),
        None if line.files.is_empty() => {
            cli::run(vec![Source::from_reader("stdin", std::io::stdin())], &line.run, terminal)
        }
        None => cli::run(line.files.iter().map(|path| script_or_mistyped_command(path)).collect(), &line.run, terminal),
        Some(Command::Run { scripts, flags }) => cli::run(load(&scripts.files), &flags, terminal),
        Some(Command::Eval { text, flags }) => {
            cli::run(vec![Ok(Source::from_text("eval", text, SourceKind::Eval))], &flags, terminal)
        }
        Some(Command::Check { scripts, format, evaluation }) => {
            cli::check(load(&scripts.files), format, &evaluation, terminal)
        }
        Some(Command::Fmt { scripts, check }) => {
            let mode = if check { FormatMode::Check } else { FormatMode::Rewrite };
            cli::format_files(&scripts.files, mode, terminal)
        }
        Some(Command::Lock { scripts, evaluation }) => cli::lock(load(&scripts.files), &evaluation, terminal),
        Some(Command::Doc { name: Some(name), .. }) => cli::doc(DocRequest::Entry(&name), terminal),
        Some(Command::Doc { markdown: true, .. }) => cli::doc(DocRequest::MarkdownPage, terminal),
        Some(Command::Doc { .. }) => cli::doc(DocRequest::Index, terminal),
        Some(Command::Lsp { .. }) => lsp::serve(),
        Some(Command::Completions { shell }) => cli::completions(shell, terminal),
    }
}

fn load(paths: &[PathBuf]) -> Vec<Result<Source>> {
    paths.iter().map(|path| Source::from_file(path)).collect()
}

fn script_or_mistyped_command(path: &Path) -> Result<Source> {
    let commands = CommandLine::command();
    let near = || {
        let word = path.to_string_lossy();
        if commands.find_subcommand(&*word).is_some() {
            return Some(format!("flags go after the command: `wohler {word} …`"));
        }
        if path.extension().is_some() {
            return None;
        }
        did_you_mean(&word, commands.get_subcommands().map(clap::Command::get_name))
    };
    Source::from_file(path).map_err(|error| error.maybe_help(near()))
}

/// Prints the help, the version or an error in the command line. With `--format json`, the error is also JSON.
fn usage(error: &clap::Error, terminal: &Terminal) -> Exit {
    let _ = error.print();
    if !error.use_stderr() {
        return Exit::Passed;
    }
    let words: Vec<_> = std::env::args_os().collect();
    if words.windows(2).any(|pair| pair[1] == "--format=json" || (pair[0] == "--format" && pair[1] == "json")) {
        let message =
            error.to_string().split("\n\n").next().unwrap_or_default().trim_start_matches("error: ").to_owned();
        terminal.say(&json::document(&[Run::failed(Diagnostic::new(Code::Usage, message))]));
    }
    Exit::Error
}
