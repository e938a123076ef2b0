//! The command line.

use crate::session::Options;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use std::path::PathBuf;

const EXIT_STATUS: &str =
    "Exit status: 0 when every verdict is PASS and every assert holds, 1 when not, 2 after an error.";

/// A small language for fatigue assessments.
///
/// With no arguments it starts the REPL, or runs standard input as a script if that is not a terminal.
#[derive(Parser)]
#[command(name = "wohler", version, args_conflicts_with_subcommands = true, after_help = EXIT_STATUS)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Scripts to run, as with `wohler run`
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub run: RunFlags,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run scripts and print their verdicts
    #[command(after_help = EXIT_STATUS)]
    Run {
        #[command(flatten)]
        scripts: Scripts,
        #[command(flatten)]
        flags: RunFlags,
    },
    /// Explore line by line, starting from a script if one is given
    Repl {
        #[arg(value_hint = ValueHint::FilePath)]
        file: Option<PathBuf>,
        #[command(flatten)]
        evaluation: Evaluation,
    },
    /// Run a text and print the value of its last expression
    Eval {
        #[arg(allow_hyphen_values = true)]
        text: String,
        #[command(flatten)]
        flags: RunFlags,
    },
    /// Find errors without opening a data file
    Check {
        #[command(flatten)]
        scripts: Scripts,
        #[arg(long, value_enum, default_value_t)]
        format: Format,
        #[command(flatten)]
        evaluation: Evaluation,
    },
    /// Give scripts the standard layout, in place
    Fmt {
        #[command(flatten)]
        scripts: Scripts,
        /// Change nothing, and exit with 1 if a file would change
        #[arg(long)]
        check: bool,
    },
    /// Record each script's verdicts and data hashes in FILE.lock, for review in version control
    Lock {
        #[command(flatten)]
        scripts: Scripts,
        #[command(flatten)]
        evaluation: Evaluation,
    },
    /// Show the reference: every builtin, or one in full
    Doc {
        name: Option<String>,
        /// Print the whole reference as Markdown
        #[arg(long, conflicts_with = "name")]
        markdown: bool,
    },
    /// Serve an editor: the language server, on standard input and output
    Lsp {
        /// Changes nothing; some editors pass it
        #[arg(long)]
        stdio: bool,
        #[arg(long = "clientProcessId", hide = true)]
        client_process_id: Option<String>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Scripts {
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Junit,
}

#[derive(Args, Default)]
pub struct RunFlags {
    /// Show each verdict's working
    #[arg(long)]
    pub explain: bool,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Compare with FILE.lock, and exit with 1 if a status, a figure or a data file has changed
    #[arg(long)]
    pub locked: bool,
    #[arg(skip)]
    pub hides_plots: bool,
    /// Write the calculation as one HTML page, to check, print and sign
    #[arg(long, value_name = "OUT.html", value_hint = ValueHint::FilePath)]
    pub report: Option<PathBuf>,
    #[command(flatten)]
    pub evaluation: Evaluation,
}

/// The flags of every command that runs a script.
#[derive(Args, Default)]
pub struct Evaluation {
    /// Replace a `param`, as in --set "thickness=25 mm"
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    set: Vec<(String, String)>,
    /// The folder below which scripts write [default: the current one]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: Option<PathBuf>,
    /// How many steps a script may take; the default is about ten seconds' worth
    #[arg(long, value_name = "N", value_parser = steps)]
    max_steps: Option<u64>,
}

impl Evaluation {
    pub fn options(&self) -> Options {
        let options = self.set.iter().fold(Options::default(), |options, (name, value)| options.set(name, value));
        let options = options.out_folder(self.out.clone().unwrap_or_default());
        self.max_steps.into_iter().fold(options, Options::max_steps)
    }
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(name, value)| (name.to_owned(), value.to_owned()))
        .ok_or("write it as \"name=value\", such as \"thickness=25 mm\"")
}

fn steps(text: &str) -> Result<u64, &'static str> {
    text.replace('_', "")
        .parse::<f64>()
        .ok()
        .filter(|steps| *steps >= 1.0)
        .map(|steps| steps as u64)
        .ok_or("write a number of 1 or more, such as 1e10, or inf")
}
