//! The commands that start with a colon.

use super::usage;
use crate::eval::{Result, Runtime};
use crate::spelling::{did_you_mean, listed};
use std::path::PathBuf;

pub enum Command<'a> {
    /// A statement or an expression to run.
    Enter(&'a str),
    Help(Option<&'a str>),
    List,
    Load(PathBuf),
    Reload,
    /// It holds the whole line, with the `:set`.
    Set(&'a str),
    Unset(&'a str),
    Explain(Option<&'a str>),
    Report(PathBuf),
    Save(PathBuf),
    Reset,
    Quit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    Topic,
    File,
    Assignment,
    Name,
    Verdict,
}

pub struct Usage {
    pub name: &'static str,
    pub takes: Takes,
    pub summary: &'static str,
    make: for<'a> fn(line: &'a str, argument: &'a str) -> Command<'a>,
}

const fn command(
    name: &'static str,
    takes: Takes,
    summary: &'static str,
    make: for<'a> fn(&'a str, &'a str) -> Command<'a>,
) -> Usage {
    Usage { name, takes, summary, make }
}

pub static COMMANDS: [Usage; 11] = [
    command(":help", Takes::Topic, "This list, or the entry of a builtin, a unit or a name of yours", |_, topic| {
        Command::Help(given(topic))
    }),
    command(":list", Takes::Nothing, "The names that are defined", |_, _| Command::List),
    command(":load", Takes::File, "Run a script and keep its names", |_, file| Command::Load(path(file))),
    command(":reload", Takes::Nothing, "Read the files again; what you entered follows", |_, _| Command::Reload),
    command(":set", Takes::Assignment, "Change a `let` or `param`; all that depends on it follows", |line, _| {
        Command::Set(line)
    }),
    command(":unset", Takes::Name, "Take back a `:set`", |_, name| Command::Unset(name)),
    command(":explain", Takes::Verdict, "The working of a verdict; by default the last", |_, name| {
        Command::Explain(given(name))
    }),
    command(":report", Takes::File, "Write the calculation report, as HTML", |_, file| Command::Report(path(file))),
    command(":save", Takes::File, "Write a script that gives the same results", |_, file| Command::Save(path(file))),
    command(":reset", Takes::Nothing, "Forget all names", |_, _| Command::Reset),
    command(":quit", Takes::Nothing, "Leave, as Ctrl-D does", |_, _| Command::Quit),
];

fn given(argument: &str) -> Option<&str> {
    Some(argument).filter(|argument| !argument.is_empty())
}

/// Reads a path with or without quotes. `~/` is expanded here, because no shell has seen it.
fn path(argument: &str) -> PathBuf {
    let unquoted = ['"', '\''].into_iter().find_map(|quote| argument.strip_prefix(quote)?.strip_suffix(quote));
    let text = unquoted.unwrap_or(argument);
    text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest))).unwrap_or(text.into())
}

/// The first word and the rest, if the text is a command.
pub fn split(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    text.starts_with(':').then(|| text.split_at(text.find(char::is_whitespace).unwrap_or(text.len())))
}

impl Usage {
    /// A command may be shortened to any unique prefix. `:reset` must be typed in full.
    pub fn named(word: &str) -> Option<&'static Self> {
        let word = match word {
            ":exit" => ":quit",
            ":?" => ":help",
            word => word,
        };
        let mut matching = COMMANDS.iter().filter(|usage| usage.name.starts_with(word));
        matching.next().filter(|usage| matching.next().is_none() && (usage.name != ":reset" || word == usage.name))
    }

    pub fn form(&self) -> String {
        let argument = match self.takes {
            Takes::Nothing => "",
            Takes::Topic | Takes::Verdict => " [NAME]",
            Takes::File => " FILE",
            Takes::Assignment => " NAME = VALUE",
            Takes::Name => " NAME",
        };
        format!("{}{argument}", self.name)
    }
}

impl<'a> Command<'a> {
    pub fn parse(text: &'a str, runtime: &Runtime) -> Result<Self> {
        let Some((word, argument)) = split(text) else {
            // Newcomers try these words without a colon. They work unless the user has defined the name.
            return Ok(match text.trim() {
                word @ ("quit" | "exit") if runtime.global(word).is_none() => Self::Quit,
                word @ ("help" | "?") if runtime.global(word).is_none() => Self::Help(None),
                _ => Self::Enter(text),
            });
        };
        let names = || COMMANDS.iter().map(|usage| usage.name);
        let known = Usage::named(word).ok_or_else(|| {
            let near = {
                let begun: Vec<_> =
                    names().filter(|name| name.starts_with(word)).map(|name| format!("`{name}`")).collect();
                if begun.is_empty() {
                    did_you_mean(word, names())
                } else {
                    Some(format!("did you mean {}?", listed(begun, "or")))
                }
            };
            usage(format!("there is no command `{word}`")).help(near.unwrap_or("`:help` lists them".to_owned()))
        })?;
        let argument = argument.trim();
        let fits = match known.takes {
            Takes::Nothing => argument.is_empty(),
            Takes::Topic | Takes::Verdict => true,
            Takes::File | Takes::Name => !argument.is_empty() && !argument.contains('\n'),
            Takes::Assignment => argument.contains('='),
        };
        if !fits {
            return Err(usage(format!("write it as `{}`", known.form())).help(known.summary));
        }
        Ok((known.make)(text, argument))
    }
}
