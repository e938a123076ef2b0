//! Completion, hints and colour in the line that is being edited.

use super::command::{self, COMMANDS, Takes, Usage};
use super::input::PROMPT;
use crate::assist::{self, Candidate, CandidateKind, Completions};
use crate::builtins;
use crate::eval::{How, Runtime};
use crate::report::{Style, printable};
use crate::syntax::{self, DECLARATION_KINDS, TokenKind};
use anstyle::AnsiColor;
use rustyline::Context;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use std::borrow::Cow;
use std::cell::Cell;
use std::path::Path;
use std::rc::Rc;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// rustyline counts candidates in 16 bits.
const MOST_CANDIDATES: usize = 50_000;
pub const CLEAR_BELOW: &str = "\x1b[J";

pub struct Helper {
    runtime: Rc<Runtime>,
    style: Style,
    width: usize,
    listing: Cell<Listing>,
}

/// The list of candidates that is being written.
#[derive(Clone, Copy, Default)]
struct Listing {
    left: usize,
    /// How many rows of the input stand above the cursor.
    rows_above: usize,
}

impl rustyline::Helper for Helper {}

impl rustyline::validate::Validator for Helper {}

impl Helper {
    pub fn new(runtime: Rc<Runtime>, style: Style, width: usize) -> Self {
        Self { runtime, style, width: width.max(1), listing: Cell::default() }
    }

    fn completions(&self, before: &str) -> Completions {
        let code = |start: usize| {
            let found = assist::complete(&before[start..], &self.runtime, Path::new(""));
            Completions { start: start + found.start, ..found }
        };
        let Some((word, rest)) = command::split(before) else { return code(0) };
        let plain = |text: &str| Candidate::new(text, CandidateKind::Variable, "");
        if rest.is_empty() {
            let with_space =
                |usage: &Usage| format!("{}{}", usage.name, if usage.takes == Takes::Nothing { "" } else { " " });
            let candidates = COMMANDS.iter().map(|usage| plain(&with_space(usage))).collect();
            return Completions { start: before.len() - word.len(), candidates };
        }
        let argument = rest.trim_start().trim_start_matches(['"', '\'']);
        let start = before.len() - argument.len();
        let globals = self.runtime.globals();
        let names = |wanted: &dyn Fn(&crate::eval::Global) -> bool| -> Vec<Candidate> {
            globals.iter().filter(|global| wanted(global)).map(|global| plain(&global.name)).collect()
        };
        let candidates = match Usage::named(word).map_or(Takes::Nothing, |usage| usage.takes) {
            Takes::Assignment if let Some(equals) = before.find('=') => return code(equals + 1),
            Takes::File => {
                let (offset, candidates) = assist::complete_path(argument, Path::new(""));
                return Completions { start: start + offset, candidates };
            }
            Takes::Assignment => {
                names(&|global| matches!(global.how, How::Let | How::Param { .. }) && &*global.name != "ans")
            }
            Takes::Name => names(&|global| matches!(global.how, How::Param { set_to: Some(_) })),
            Takes::Verdict => names(&|global| super::show::holds_verdicts(&global.value)),
            Takes::Topic => {
                names(&|_| true).into_iter().chain(builtins::all().map(|builtin| plain(builtin.name))).collect()
            }
            Takes::Nothing => Vec::new(),
        };
        Completions { start, candidates }
    }

    fn advice(&self, before: &str) -> Option<String> {
        let code = match command::split(before) {
            Some((word, " ")) => return Usage::named(word).map(|usage| format!("{}  {}", usage.form(), usage.summary)),
            Some((_, rest)) => rest.split_once('=')?.1,
            None => before,
        };
        let signature = assist::signature_at(code, &self.runtime)?;
        let about = signature.active_parameter().filter(|parameter| !parameter.doc.is_empty());
        let lines = std::iter::once(signature.label())
            .chain(about.map(|parameter| format!("{} {}", parameter.label, parameter.doc)));
        Some(lines.collect::<Vec<_>>().join("\n"))
    }

    fn colour_of(&self, kind: TokenKind, word: &str, next: &str) -> Option<anstyle::Style> {
        let colour = match kind {
            TokenKind::Comment | TokenKind::Prose => return Some(anstyle::Style::new().dimmed()),
            TokenKind::Keyword | TokenKind::Hole => AnsiColor::Magenta,
            TokenKind::Name if DECLARATION_KINDS.contains(&word) && syntax::is_name(next) => AnsiColor::Magenta,
            TokenKind::Name if next == "(" && builtins::named(word).is_some() => AnsiColor::Blue,
            TokenKind::Number | TokenKind::Unit => AnsiColor::Cyan,
            TokenKind::Text | TokenKind::UnclosedText => AnsiColor::Green,
            _ => return None,
        };
        Some(colour.on_default())
    }

    fn coloured(&self, code: &str) -> String {
        let tokens = syntax::tokens(code);
        let mut painted = String::new();
        let mut end = 0;
        for (index, token) in tokens.iter().enumerate() {
            let word = token.text(code);
            let next = tokens.get(index + 1).map_or("", |next| next.text(code));
            let colour = self.colour_of(token.kind, word, next);
            painted += &code[end..token.range.start];
            painted += &colour.map_or(word.to_owned(), |colour| self.style.paint(colour, word));
            end = token.range.end;
        }
        painted + &code[end..]
    }
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let Completions { start, mut candidates } = self.completions(&line[..cursor]);
        let typed = &line[start..cursor];
        let lower = typed.to_lowercase();
        // So `mpa` becomes `MPa`, where nothing else fits.
        let is_exact = candidates.iter().any(|candidate| candidate.text.starts_with(typed));
        candidates.retain(|candidate| {
            if is_exact { candidate.text.starts_with(typed) } else { candidate.text.to_lowercase().starts_with(&lower) }
        });
        candidates.truncate(MOST_CANDIDATES);
        let above = format!("{PROMPT}{}", &line[..line[cursor..].find('\n').map_or(line.len(), |end| cursor + end)]);
        let rows: usize = above.split('\n').map(|row| 1 + row.width() / self.width).sum();
        self.listing.set(Listing { left: candidates.len(), rows_above: rows - 1 });
        let pair = |candidate: &Candidate| {
            let replacement = printable(&candidate.text).into_owned();
            Pair { display: replacement.trim_end().to_owned(), replacement }
        };
        Ok((start, candidates.iter().map(pair).collect()))
    }
}

/// A hint that is shown below the line and is never inserted into it.
pub struct SignatureHint(String);

impl Hint for SignatureHint {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

fn clipped(line: &str, width: usize) -> String {
    let mut used = 0;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used < width
    };
    let kept: String = line.chars().take_while(fits).collect();
    if kept.len() < line.len() { kept + "…" } else { kept }
}

impl Hinter for Helper {
    type Hint = SignatureHint;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<SignatureHint> {
        let advice = self.advice(&line[..cursor])?;
        let below = |line| format!("\n    {}", clipped(line, self.width.saturating_sub(5)));
        Some(SignatureHint(printable(&advice).lines().map(below).collect()))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let line = printable(line);
        match command::split(&line) {
            _ if !self.style.colour => line,
            Some((word, rest)) => {
                let is_code = Usage::named(word).is_some_and(|usage| usage.takes == Takes::Assignment);
                let command = self.style.bold(&line[..line.len() - rest.len()]);
                (command + &if is_code { self.coloured(rest) } else { rest.to_owned() }).into()
            }
            None => self.coloured(&line).into(),
        }
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.style.dim(hint).into()
    }

    /// The list is written where the hint stands. rustyline then erases a row of it for each row above the cursor,
    /// so it ends in as many empty ones.
    fn highlight_candidate<'c>(&self, candidate: &'c str, _: rustyline::CompletionType) -> Cow<'c, str> {
        let Listing { left, rows_above } = self.listing.get();
        self.listing.set(Listing { left: left.saturating_sub(1), rows_above });
        format!("{CLEAR_BELOW}{candidate}{}", "\n".repeat(if left == 1 { rows_above } else { 0 })).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.style.colour && kind == CmdKind::Other
    }
}
