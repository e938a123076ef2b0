//! Where inputs come from, and where each ends.

use super::command::{self, Takes, Usage};
use crate::eval::Runtime;
use crate::syntax::{self, STATEMENT_WORDS, SourceId, SyntaxErrorKind};
use std::io::{BufRead, Read, Write};
use std::rc::Rc;

pub const PROMPT: &str = ">>> ";

pub trait Input {
    /// The next command or whole statement; `None` at the end.
    fn read(&mut self, runtime: &Rc<Runtime>) -> Option<String>;

    fn confirm(&mut self, question: &str) -> bool;
}

pub fn is_yes(answer: &str) -> bool {
    matches!(&*answer.trim().to_lowercase(), "y" | "yes")
}

/// Whether the input is incomplete, so that more lines could finish it.
pub fn is_unfinished(text: &str) -> bool {
    let code = match command::split(text) {
        None => text,
        Some((word, rest)) if Usage::named(word).is_some_and(|usage| usage.takes == Takes::Assignment) => {
            rest.split_once('=').map_or("", |(_, value)| value)
        }
        Some(_) => "",
    };
    syntax::parse(code, SourceId::default()).is_err_and(|error| error.kind == SyntaxErrorKind::Incomplete)
}

/// How many more brackets the text opens than it closes.
pub fn open_brackets(text: &str) -> isize {
    syntax::tokens(text).iter().map(|token| isize::from(token.opens(text)) - isize::from(token.closes(text))).sum()
}

/// Standard input line by line, for a pipe or a terminal that cannot edit.
pub struct LineReader {
    prompts: bool,
    put_back: Option<String>,
}

impl LineReader {
    pub fn silent() -> Self {
        Self { prompts: false, put_back: None }
    }

    pub fn prompting() -> Self {
        Self { prompts: true, put_back: None }
    }

    fn line(&mut self, prompt: &str) -> Option<String> {
        if let Some(line) = self.put_back.take() {
            return Some(line);
        }
        if self.prompts {
            let _ = write!(std::io::stderr(), "{prompt}");
        }
        let mut bytes = Vec::new();
        let mut bounded = std::io::stdin().lock().take(crate::eval::limits::SCRIPT_BYTES);
        bounded.read_until(b'\n', &mut bytes).ok().filter(|length| *length > 0)?;
        Some(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).to_owned())
    }
}

impl Input for LineReader {
    /// An unfinished input ends at a command, a new statement or the end of the stream, so that its error is shown.
    fn read(&mut self, _: &Rc<Runtime>) -> Option<String> {
        let mut text = self.line(PROMPT)?;
        let mut open = open_brackets(&text);
        let mut goes_on = is_unfinished(&text);
        while goes_on && let Some(line) = self.line("... ") {
            let first_word = line.split_whitespace().next().unwrap_or_default();
            let is_local = first_word == "let" && text.trim_start().starts_with("fn");
            if first_word.starts_with(':') || (STATEMENT_WORDS.contains(&first_word) && !is_local) {
                self.put_back = Some(line);
                break;
            }
            open += open_brackets(&line);
            text = text + "\n" + &line;
            goes_on = open > 0 || is_unfinished(&text);
        }
        Some(text)
    }

    /// From a pipe, a line that is neither yes nor no counts as no, and becomes the next input.
    fn confirm(&mut self, question: &str) -> bool {
        if !self.prompts {
            let _ = writeln!(std::io::stderr(), "{}", question.trim_end());
        }
        let answer = self.line(question).unwrap_or_default();
        let is_answer = is_yes(&answer) || matches!(&*answer.trim().to_lowercase(), "" | "n" | "no");
        if !is_answer && !self.prompts {
            self.put_back = Some(answer.clone());
        }
        is_yes(&answer)
    }
}
