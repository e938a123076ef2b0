//! The terminal while one input is worked on, with its progress bar.

use crate::control::RunControl;
use crate::eval::{Event, Runtime};
use crate::report::{Style, printable, wrap};
use crate::terminal::{ProgressBar, Terminal};
use std::io::IsTerminal;

pub struct Screen<'a> {
    terminal: &'a Terminal,
    progress: ProgressBar,
}

impl<'a> Screen<'a> {
    pub fn new(terminal: &'a Terminal, control: &RunControl) -> Self {
        Self { terminal, progress: ProgressBar::follow(control) }
    }

    pub fn style(&self) -> Style {
        self.terminal.style
    }

    /// `text` must be safe to show already.
    pub fn say(&self, text: &str) {
        self.progress.aside(|| self.terminal.say(text));
    }

    /// On a terminal, long lines are broken between words.
    pub fn say_wrapped(&self, text: &str) {
        let wrapped = |line: &str| {
            let indent = format!("{}  ", &line[..line.len() - line.trim_start().len()]);
            textwrap::fill(line, wrap::options(self.width()).subsequent_indent(&indent).break_words(false))
        };
        self.say(&text.split('\n').map(wrapped).collect::<Vec<_>>().join("\n"));
    }

    pub fn width(&self) -> usize {
        if std::io::stdout().is_terminal() { crate::terminal::width() } else { usize::MAX }
    }

    /// Prints a dimmed message from the REPL itself, as opposed to a result.
    pub fn remark(&self, text: &str) {
        self.say_wrapped(&self.style().dim(&printable(text)));
    }

    pub fn show(&self, event: &Event, runtime: &Runtime) {
        match event {
            Event::Defined(_) | Event::Prose(_) => {}
            _ => self.progress.aside(|| self.terminal.show(event, runtime, false)),
        }
    }
}
