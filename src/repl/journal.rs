//! All that has run without an error, in order, so that it can be run again or written out.

use super::screen::Screen;
use super::show;
use crate::eval::{Asserted, Event, Executed, Global, Reported, Result, Runtime, Setting, Source, SourceKind};
use crate::syntax::{self, SourceId, Span, Statement, StatementKind};
use std::path::PathBuf;
use std::rc::Rc;

/// One statement.
#[derive(Clone)]
pub struct JournalStep {
    pub done: Executed,
    /// The value from `:set` or `--set` that replaces the statement's own.
    pub setting: Option<Setting>,
    pub verdicts: Vec<Reported>,
    pub failed_asserts: Vec<Asserted>,
}

#[derive(Clone)]
pub struct LoadedFile {
    pub path: PathBuf,
    pub module: usize,
    /// The same file was loaded again later, so this run of it counts only where something uses its names.
    pub is_superseded: bool,
}

/// One input, or one loaded file.
#[derive(Clone)]
pub struct Entry {
    pub source: SourceId,
    pub file: Option<LoadedFile>,
    pub steps: Vec<JournalStep>,
    /// The statements that stopped working at a `:reload`.
    pub dropped: Vec<Span>,
}

#[derive(Clone, Default)]
pub struct Journal {
    pub entries: Vec<Entry>,
    /// The settings that apply to the params of imported files.
    pub import_settings: Vec<Setting>,
}

/// Whether this is still the latest definition of its name.
pub fn is_current(global: &Rc<Global>, runtime: &Runtime) -> bool {
    runtime.global(&global.name).is_some_and(|latest| Rc::ptr_eq(&latest, global))
}

/// The value of a bare expression, which is `ans` for a while.
pub fn answer(done: &Executed) -> Option<&Rc<Global>> {
    if matches!(done.statement.kind, StatementKind::Expression(_)) { done.defined.first() } else { None }
}

impl JournalStep {
    pub fn span(&self) -> Span {
        self.done.statement.span
    }

    pub fn is_import(&self) -> bool {
        matches!(self.done.statement.kind, StatementKind::Import { .. })
    }

    /// Whether it is a `write`, or a `plot` to a file.
    pub fn writes(&self) -> bool {
        match &self.done.statement.kind {
            StatementKind::Plot(arguments) => arguments.named.iter().any(|binding| &*binding.name.text == "file"),
            StatementKind::Expression(_) => self.done.defined.is_empty(),
            _ => false,
        }
    }

    pub fn is_current(&self, runtime: &Runtime) -> bool {
        self.done.defined.iter().any(|global| is_current(global, runtime))
    }
}

impl Entry {
    pub fn is_superseded(&self) -> bool {
        self.file.as_ref().is_some_and(|file| file.is_superseded)
    }

    pub fn module(&self) -> usize {
        self.file.as_ref().map_or(0, |file| file.module)
    }
}

pub fn statements(source: Source, runtime: &Runtime) -> Result<(SourceId, Vec<Rc<Statement>>)> {
    let id = runtime.add_source(source);
    Ok((id, syntax::parse(&runtime.source(id).text, id)?.statements.into_iter().map(Rc::new).collect()))
}

pub fn own_names<'a>(statements: impl Iterator<Item = &'a Rc<Statement>>) -> Vec<&'a str> {
    statements.filter_map(|statement| Some(&*statement.kind.name()?.text)).collect()
}

impl Journal {
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = &JournalStep> {
        self.entries.iter().flat_map(|entry| &entry.steps)
    }

    /// The verdicts whose names have not been defined again since.
    pub fn verdicts(&self, runtime: &Runtime) -> Vec<Reported> {
        self.steps().filter(|step| step.is_current(runtime)).flat_map(|step| step.verdicts.clone()).collect()
    }

    pub fn failed_asserts(&self) -> impl Iterator<Item = &Asserted> {
        let current = self.entries.iter().filter(|entry| !entry.is_superseded());
        current.flat_map(|entry| &entry.steps).flat_map(|step| &step.failed_asserts)
    }

    pub fn all_passed(&self, runtime: &Runtime) -> bool {
        self.verdicts(runtime).iter().all(|reported| reported.verdict.passed())
            && self.failed_asserts().next().is_none()
    }

    pub fn run_step(
        &self,
        statement: &Rc<Statement>,
        module: usize,
        setting: Option<Setting>,
        runtime: &Runtime,
        show: &dyn Fn(&Event),
    ) -> Result<JournalStep> {
        let mut verdicts = Vec::new();
        let mut failed_asserts = Vec::new();
        let settings = match statement.kind {
            StatementKind::Import { .. } => self.import_settings.clone(),
            _ => setting.iter().cloned().collect(),
        };
        let done = runtime.step(statement, module, settings, &mut |event| {
            crate::session::write_figure(&event, runtime)?;
            show(&event);
            match event {
                Event::Verdict(reported) => verdicts.push(reported),
                Event::Assert(asserted) if asserted.failure.is_some() => failed_asserts.push(asserted),
                _ => {}
            }
            Ok(())
        })?;
        Ok(JournalStep { done, setting, verdicts, failed_asserts })
    }

    /// Runs an input and shows the value of each bare expression. Showing a value may read a file, and so may fail.
    pub fn run_typed(&self, text: &str, runtime: &Runtime, screen: &Screen) -> Result<Entry> {
        let name = format!("input {}", self.entries.len() + 1);
        let (source, statements) = statements(Source::from_text(name, text, SourceKind::Interactive), runtime)?;
        let run = |statement| {
            let step = self.run_step(statement, 0, None, runtime, &|event| screen.show(event, runtime))?;
            if let Some(answer) = answer(&step.done) {
                show::value(&answer.value, answer.statement, screen)?;
            }
            Ok(step)
        };
        Ok(Entry { source, file: None, steps: statements.iter().map(run).collect::<Result<_>>()?, dropped: Vec::new() })
    }

    /// Runs a file in a module of its own. `setting_for` gives the value to put in place of a statement's own.
    pub fn run_file(
        &self,
        source: Source,
        old: Option<&LoadedFile>,
        setting_for: impl Fn(&Statement) -> Option<Setting>,
        runtime: &Runtime,
        show: &dyn Fn(&Event),
    ) -> Result<Entry> {
        let path = source.file.as_ref().map(|file| file.path.clone()).unwrap_or_default();
        let (source, statements) = statements(source, runtime)?;
        let module = runtime.open_module(old.map(|old| old.module), &own_names(statements.iter()));
        let run = |statement: &Rc<Statement>| self.run_step(statement, module, setting_for(statement), runtime, show);
        let steps = statements.iter().map(run).collect::<Result<_>>()?;
        let file = LoadedFile { path, module, is_superseded: old.is_some_and(|old| old.is_superseded) };
        Ok(Entry { source, file: Some(file), steps, dropped: Vec::new() })
    }

    /// Returns the number of names that the file defines. `settings` are those of the command line.
    pub fn load(
        &mut self,
        source: Source,
        settings: Vec<Setting>,
        runtime: &Runtime,
        screen: &Screen,
    ) -> Result<usize> {
        let setting_for = |statement: &Statement| match &statement.kind {
            StatementKind::Param(binding) => {
                settings.iter().rfind(|setting| setting.name == *binding.name.text).cloned()
            }
            _ => None,
        };
        self.import_settings.extend(settings.iter().cloned());
        let entry = self.run_file(source, None, setting_for, runtime, &|event| screen.show(event, runtime))?;
        let is_own = |name: &str| entry.steps.iter().flat_map(|step| &step.setting).any(|setting| setting.name == name);
        self.import_settings.retain(|setting| !is_own(&setting.name));
        if let Some(file) = &entry.file {
            self.loaded_as(&file.path).for_each(|earlier| earlier.is_superseded = true);
        }
        let count = entry.steps.iter().map(|step| step.done.defined.len()).sum();
        self.entries.push(entry);
        Ok(count)
    }

    fn loaded_as(&mut self, path: &std::path::Path) -> impl Iterator<Item = &mut LoadedFile> {
        self.entries.iter_mut().flat_map(|entry| &mut entry.file).filter(move |file| is_same_file(&file.path, path))
    }
}

pub fn is_same_file(a: &std::path::Path, b: &std::path::Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
