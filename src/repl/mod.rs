//! The REPL.

mod command;
mod editor;
mod helper;
mod history;
mod input;
mod journal;
mod links;
mod literal;
mod redo;
mod save;
mod screen;
mod set;
mod show;

use crate::control::RunControl;
use crate::eval::{Code, Diagnostic, Mode, Result, Runtime, Setting, Source};
use crate::report::{Exit, printable};
use crate::session::{Options, Session, check_settings};
use crate::terminal::Terminal;
use command::Command;
use input::{Input, LineReader};
use journal::Journal;
use redo::Trigger;
use screen::Screen;
use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A file to load, and the values to put in place of its params.
struct Load {
    path: PathBuf,
    settings: Vec<Setting>,
}

struct Repl<'a> {
    terminal: &'a Terminal,
    options: Options,
    runtime: Rc<Runtime>,
    journal: Journal,
    /// The last file, if it had an error: `:reload` tries it again.
    failed_load: Option<Load>,
    is_interactive: bool,
    had_error: bool,
}

/// On a terminal the exit status is 0 whatever was entered. From a pipe, it is the same as for a script.
pub fn start(file: Option<PathBuf>, mut options: Options, terminal: &Terminal) -> Exit {
    let settings = std::mem::take(&mut options.settings);
    let sources = file.iter().map(|path| Source::from_file(path)).collect::<Result<Vec<_>>>();
    if let Err(error) = sources.and_then(|sources| check_settings(&settings, &sources)) {
        terminal.complain(&error, &[]);
        return Exit::Error;
    }
    let control = RunControl::new(options.max_steps);
    let mut repl = Repl {
        terminal,
        runtime: new_runtime(&options, &control),
        options,
        journal: Journal::default(),
        failed_load: None,
        is_interactive: std::io::stdin().is_terminal(),
        had_error: false,
    };
    let mut input = if repl.is_interactive { greet(control, terminal) } else { Box::new(LineReader::silent()) };
    if let Some(path) = file {
        repl.work(|repl, screen| repl.load(Load { path, settings }, screen));
    }
    while let Some(text) = input.read(&repl.runtime) {
        if repl.execute(&text, &mut *input).is_break() {
            break;
        }
    }
    match (repl.is_interactive, repl.had_error) {
        (false, true) => Exit::Error,
        (false, false) if !repl.journal.all_passed(&repl.runtime) => Exit::NotPassed,
        _ => Exit::Passed,
    }
}

fn greet(control: RunControl, terminal: &Terminal) -> Box<dyn Input> {
    if ctrlc::set_handler(move || control.interrupt()).is_err() {
        terminal.note("Ctrl-C cannot be caught here, so it will end the REPL");
    }
    let title = terminal.style.bold(concat!("Wohler ", env!("CARGO_PKG_VERSION")));
    terminal.say(&format!("{title}  {}", terminal.style.dim("Tab completes, :help explains, Ctrl-D leaves")));
    match editor::Editor::new(terminal) {
        Some(editor) => Box::new(editor),
        None => Box::new(LineReader::prompting()),
    }
}

fn new_runtime(options: &Options, control: &RunControl) -> Rc<Runtime> {
    Session::with_control(options, Mode::Run, control.clone()).runtime
}

fn usage(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Usage, message)
}

impl Repl<'_> {
    fn execute(&mut self, text: &str, input: &mut dyn Input) -> ControlFlow<()> {
        match Command::parse(text, &self.runtime) {
            Ok(Command::Quit) => return ControlFlow::Break(()),
            Ok(Command::Reset) => {
                self.reset();
                self.terminal.say("all names are forgotten");
            }
            Ok(Command::Enter(text)) => self.work(|repl, screen| repl.enter(text, screen)),
            Ok(Command::Help(topic)) => self.work(|repl, screen| repl.help(topic, screen)),
            Ok(Command::List) => self.work(|repl, screen| repl.list(screen)),
            Ok(Command::Explain(name)) => self.work(|repl, screen| repl.explain(name, screen)),
            Ok(Command::Load(path)) => self.work(|repl, screen| repl.load(Load { path, settings: Vec::new() }, screen)),
            Ok(Command::Reload) => self.reload(),
            Ok(Command::Set(line)) => self.work(|repl, screen| repl.set(line, screen)),
            Ok(Command::Unset(name)) => self.work(|repl, screen| repl.unset(name, screen)),
            Ok(Command::Save(path)) => self.write(&path, save::OutputKind::Script, input),
            Ok(Command::Report(path)) => self.write(&path, save::OutputKind::Report, input),
            Err(error) => self.complain(&error),
        }
        self.runtime.control.restart();
        ControlFlow::Continue(())
    }

    /// Runs one action, which Ctrl-C can stop. If it fails, the names and the journal stay as they were.
    fn work(&mut self, action: impl FnOnce(&mut Self, &Screen) -> Result<()>) {
        let runtime = self.runtime.clone();
        runtime.control.restart();
        let screen = Screen::new(self.terminal, &runtime.control);
        let outcome = runtime.attempt(|| action(self, &screen));
        drop(screen);
        match outcome {
            Err(error) if error.code == Code::Interrupted => self.terminal.note("\rinterrupted; no name has changed"),
            Err(error) => self.complain(&error),
            Ok(()) => {}
        }
    }

    fn complain(&mut self, error: &Diagnostic) {
        self.had_error = true;
        self.terminal.complain(error, &self.runtime.sources());
    }

    fn reset(&mut self) {
        self.runtime = new_runtime(&self.options, &self.runtime.control);
        self.journal = Journal::default();
        self.failed_load = None;
    }

    fn enter(&mut self, text: &str, screen: &Screen) -> Result<()> {
        let earlier = self.journal.entries.len();
        let entry = self.journal.run_typed(text, &self.runtime, screen)?;
        let names: Vec<Rc<str>> =
            entry.steps.iter().filter_map(|step| Some(step.done.statement.kind.name()?.text.clone())).collect();
        self.journal.entries.push(entry);
        if self.is_interactive && earlier > 0 {
            names.iter().take(3).for_each(|name| self.note_earlier_value(name, screen));
        }
        Ok(())
    }

    fn load(&mut self, load: Load, screen: &Screen) -> Result<()> {
        let source = Source::from_file(&load.path)?;
        let name = source.name.clone();
        let settings = load.settings.clone();
        self.failed_load = Some(load);
        let mut journal = self.journal.clone();
        let count = journal.load(source, settings, &self.runtime, screen)?;
        self.journal = journal;
        self.failed_load = None;
        screen.remark(&format!("loaded {name}: {}", crate::spelling::counted(count, "name")));
        Ok(())
    }

    fn reload(&mut self) {
        let failed = self.failed_load.take().filter(|load| load.path.exists());
        if !self.journal.entries.is_empty() || failed.is_none() {
            self.work(Self::read_files_again);
        }
        if let Some(load) = failed {
            self.work(|repl, screen| repl.load(load, screen));
        }
    }

    fn read_files_again(&mut self, screen: &Screen) -> Result<()> {
        if self.journal.entries.is_empty() {
            return Err(usage("there is nothing to reload").help("load a script first: `:load FILE`"));
        }
        self.redo(self.journal.clone(), Trigger::Reload, screen, |_| Ok(()))?;
        let set = self.runtime.globals();
        for (global, text) in
            set.iter().filter_map(|global| Some((global, literal::setting_text(global, &self.runtime)?)))
        {
            screen.remark(&format!("still set: {0} = {text}; `:unset {0}` gives it back its own value", global.name));
        }
        Ok(())
    }

    fn write(&mut self, path: &Path, kind: save::OutputKind, input: &mut dyn Input) {
        let question = || format!("{} exists. Overwrite it? [y/N] ", printable(&path.display().to_string()));
        match self.check_target(path, kind) {
            Err(error) => self.complain(&error),
            Ok(()) if kind.asks_before(path) && !input.confirm(&question()) => self.terminal.say("nothing was written"),
            Ok(()) => self.work(|repl, screen| match kind {
                save::OutputKind::Script => repl.save(path, screen),
                save::OutputKind::Report => repl.report(path, screen),
            }),
        }
    }
}
