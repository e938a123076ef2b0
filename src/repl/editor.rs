//! The line editor, on rustyline.

use super::helper::{CLEAR_BELOW, Helper};
use super::history;
use super::input::{Input, PROMPT, is_unfinished, is_yes, open_brackets};
use crate::eval::Runtime;
use crate::report::printable;
use crate::terminal::Terminal;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{
    Behavior, Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Event, EventContext, EventHandler,
    KeyCode, KeyEvent, Modifiers, RepeatCount,
};
use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::rc::Rc;

const ENTRIES_RECALLED: usize = 10_000;

pub struct Editor {
    editor: rustyline::Editor<Helper, MemHistory>,
    history: Option<PathBuf>,
    style: crate::report::Style,
}

/// Enter runs a complete input, or else starts an indented line. After two empty lines the input runs as it is.
struct Enter;

impl ConditionalEventHandler for Enter {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        let text = context.line();
        let gives_up = text[text.trim_end().len()..].matches('\n').count() >= 2;
        if gives_up || !is_unfinished(text) {
            return Some(Cmd::AcceptLine);
        }
        let depth = open_brackets(&text[..context.pos()]).clamp(1, 10) as usize;
        Some(Cmd::Insert(1, format!("\n{}", " ".repeat(PROMPT.len() + 2 * (depth - 1)))))
    }
}

impl Editor {
    /// Returns `None` on a terminal that cannot edit.
    pub fn new(terminal: &Terminal) -> Option<Self> {
        if std::env::var("TERM").is_ok_and(|term| ["dumb", "cons25", "emacs"].contains(&&*term.to_lowercase())) {
            return None;
        }
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .bell_style(rustyline::config::BellStyle::None)
            .behavior(if std::io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm })
            // The highlighter also keeps pasted control characters off the screen, so it runs without colour too.
            .color_mode(ColorMode::Forced)
            .max_history_size(ENTRIES_RECALLED)
            .ok()?
            .build();
        let mut editor = rustyline::Editor::with_history(config.clone(), MemHistory::with_config(&config)).ok()?;
        for key in [KeyEvent(KeyCode::Enter, Modifiers::NONE), KeyEvent::ctrl('J')] {
            editor.bind_sequence(key, EventHandler::Conditional(Box::new(Enter)));
        }
        editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
        let mut new = Self { editor, history: history::location(), style: terminal.style };
        match new.history.as_deref().map_or(Ok(Vec::new()), history::read) {
            Ok(entries) => entries.iter().for_each(|entry| drop(new.editor.add_history_entry(printable(entry)))),
            Err(error) => new.give_up_history(&error),
        }
        Some(new)
    }

    fn give_up_history(&mut self, error: &std::io::Error) {
        let path = self.history.take().unwrap_or_default();
        let text = format!("the history is not kept in {}: {}", path.display(), crate::disk::reason(error));
        let _ = writeln!(std::io::stderr(), "{}", printable(&text));
    }

    fn remember(&mut self, text: &str) {
        if self.editor.add_history_entry(text).unwrap_or(false)
            && let Some(Err(error)) = self.history.as_deref().map(|path| history::append(path, text))
        {
            self.give_up_history(&error);
        }
    }
}

impl Input for Editor {
    fn read(&mut self, runtime: &Rc<Runtime>) -> Option<String> {
        loop {
            let width = self.editor.dimensions().map_or(80, |(columns, _)| columns.into());
            self.editor.set_helper(Some(Helper::new(runtime.clone(), self.style, width)));
            match self.editor.readline(&(PROMPT, format!("{CLEAR_BELOW}{}", self.style.bold(PROMPT)))) {
                Ok(text) if text.trim().is_empty() => {}
                Ok(text) => {
                    self.remember(text.trim_end());
                    return Some(text.trim_end().to_owned());
                }
                Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => {}
                Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                    let _ = writeln!(std::io::stderr(), "that was not UTF-8; set the terminal's encoding to it");
                }
                Err(_) => return None,
            }
        }
    }

    fn confirm(&mut self, question: &str) -> bool {
        self.editor.set_helper(None);
        self.editor.readline(question).is_ok_and(|answer| is_yes(&answer))
    }
}
