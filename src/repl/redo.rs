//! Running the journal again after a change, and showing what became of each verdict.

use super::Repl;
use super::journal::{Entry, Journal, JournalStep, LoadedFile, answer, own_names};
use super::links::Links;
use super::screen::Screen;
use crate::eval::{Code, Diagnostic, Event, Reported, Result, Runtime, Source};
use crate::report::{Style, text};
use crate::syntax::{Span, Statement, StatementKind};
use std::collections::HashSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trigger {
    /// The value of this statement was set.
    Set(Span),
    /// A param of an imported file was set.
    SetInImport,
    Reload,
}

struct Redo<'a> {
    runtime: &'a Runtime,
    screen: &'a Screen<'a>,
    journal: &'a Journal,
    trigger: Trigger,
    uses: Links,
    /// The statements to run. The others keep their values, and print, plot and write nothing.
    to_run: HashSet<Span>,
    /// The statements that a current name depends on. They must not fail.
    required: HashSet<Span>,
    failed: HashSet<Span>,
}

impl Repl<'_> {
    /// Makes `changed` the journal if it runs. `announce` is called once the names have their new values.
    pub(super) fn redo(
        &mut self,
        changed: Journal,
        trigger: Trigger,
        screen: &Screen,
        announce: impl FnOnce(&Runtime) -> Result<()>,
    ) -> Result<()> {
        let runtime = &*self.runtime;
        let before = self.journal.verdicts(runtime);
        let entries = Redo::plan(&changed, trigger, runtime, screen).run();
        runtime.files.is_dry.set(false);
        let journal = Journal { entries: entries?, ..changed };
        announce(runtime)?;
        compare(&before, &journal.verdicts(runtime), screen);
        journal.failed_asserts().for_each(|asserted| screen.show(&Event::Assert(asserted.clone()), runtime));
        self.journal = journal;
        Ok(())
    }
}

impl<'a> Redo<'a> {
    fn plan(journal: &'a Journal, trigger: Trigger, runtime: &'a Runtime, screen: &'a Screen) -> Self {
        let uses = Links::uses(journal.steps().map(|step| &step.done), runtime);
        let needed_by = |is_root: &dyn Fn(&JournalStep) -> bool| {
            uses.reach(journal.steps().filter(|step| is_root(step)).map(JournalStep::span))
        };
        let required =
            needed_by(&|step| step.is_import() || (step.is_current(runtime) && answer(&step.done).is_none()));
        let mut to_run = needed_by(&|step| {
            let kind = &step.done.statement.kind;
            // A reload may drop a definition, and so bring an earlier one of that name back into use.
            let may_return = trigger == Trigger::Reload && kind.name().is_some();
            may_return || step.is_import() || step.is_current(runtime) || matches!(kind, StatementKind::Assert { .. })
        });
        if let Trigger::Set(statement) = trigger {
            let affected = uses.reversed().reach([statement]);
            to_run.retain(|statement| affected.contains(statement));
        }
        Self { runtime, screen, journal, trigger, uses, to_run, required, failed: HashSet::new() }
    }

    fn run(mut self) -> Result<Vec<Entry>> {
        self.runtime.forget_names();
        if !matches!(self.trigger, Trigger::Set(_)) {
            self.runtime.forget_imports();
        }
        let journal = self.journal;
        let again = |entry: &Entry| {
            self.runtime.control.refill();
            match &entry.file {
                Some(file) if self.trigger == Trigger::Reload => self.read_again(entry, file),
                _ => self.run_again(entry),
            }
        };
        journal.entries.iter().map(again).collect()
    }

    /// The file prints, plots and writes as it did when it was loaded.
    fn read_again(&self, entry: &Entry, file: &LoadedFile) -> Result<Entry> {
        let settings = || entry.steps.iter().flat_map(|step| &step.setting);
        let setting_for = |statement: &Statement| match &statement.kind {
            StatementKind::Let(binding) | StatementKind::Param(binding) => {
                settings().find(|setting| setting.name == *binding.name.text).cloned()
            }
            _ => None,
        };
        let show = |event: &Event| {
            if !file.is_superseded && !matches!(event, Event::Verdict(_) | Event::Assert(_)) {
                self.screen.show(event, self.runtime);
            }
        };
        self.runtime.files.is_dry.set(file.is_superseded);
        let new =
            self.journal.run_file(Source::from_file(&file.path)?, Some(file), setting_for, self.runtime, &show)?;
        if !file.is_superseded {
            self.screen.remark(&format!("reloaded {}", file.path.display()));
        }
        let kept: Vec<&String> = new.steps.iter().flat_map(|step| &step.setting).map(|setting| &setting.name).collect();
        for lost in settings().filter(|setting| !kept.contains(&&setting.name)) {
            self.screen.remark(&format!("`{}` is no longer set: the file has no such `let` or `param`", lost.name));
        }
        Ok(new)
    }

    fn run_again(&mut self, entry: &Entry) -> Result<Entry> {
        self.runtime.files.is_dry.set(true);
        if let Some(file) = &entry.file {
            let names = own_names(entry.steps.iter().map(|step| &step.done.statement));
            self.runtime.open_module(Some(file.module), &names);
        }
        let mut new = Entry { steps: Vec::new(), ..entry.clone() };
        for step in &entry.steps {
            match self.step_again(step, entry.module())? {
                Some(step) => new.steps.push(step),
                None => new.dropped.push(step.span()),
            }
        }
        Ok(new)
    }

    /// Returns `None` if the statement no longer works and is dropped.
    fn step_again(&mut self, step: &JournalStep, module: usize) -> Result<Option<JournalStep>> {
        let runtime = self.runtime;
        let span = step.span();
        let as_it_was = || Some(JournalStep { done: runtime.repeat(&step.done), ..step.clone() });
        if !self.to_run.contains(&span) {
            return Ok(as_it_was());
        }
        let warn = |event: &Event| {
            if matches!(event, Event::Diagnostic(_)) {
                self.screen.show(event, runtime);
            }
        };
        let outcome = if self.uses.from(span).iter().any(|used| self.failed.contains(used)) {
            Err(Diagnostic::at(Code::UnknownName, span, "this uses an input that no longer works"))
        } else {
            self.journal.run_step(&step.done.statement, module, step.setting.clone(), runtime, &warn)
        };
        let is_reload = self.trigger == Trigger::Reload;
        let error = match outcome {
            Ok(step) => return Ok(Some(step)),
            Err(error)
                if error.is_cancellation() || step.is_import() || (self.required.contains(&span) && !is_reload) =>
            {
                return Err(error);
            }
            Err(error) => error,
        };
        self.failed.insert(span);
        let consequence =
            if is_reload { "this input no longer works, and is dropped" } else { "this could not be worked out again" };
        warn(&Event::Diagnostic(error.warning().help(consequence)));
        Ok(if is_reload { None } else { as_it_was() })
    }
}

fn compare(before: &[Reported], after: &[Reported], screen: &Screen) {
    let say = |label: &str, reported: &Reported| {
        let verdict = text::verdict(reported, screen.style()).replace('\n', "\n        ");
        screen.say_wrapped(&format!("{}{verdict}", screen.style().dim(&format!("{label:8}"))));
    };
    let plain = |reported| text::verdict(reported, Style::default());
    for new in after {
        match before.iter().find(|old| old.name == new.name) {
            Some(old) if plain(old) == plain(new) => say("same", new),
            Some(old) => {
                say("before", old);
                say("after", new);
            }
            None => say("new", new),
        }
    }
    before.iter().filter(|old| after.iter().all(|new| new.name != old.name)).for_each(|old| say("gone", old));
}
