//! `:save` and `:report`. Both write the journal as one script, and run it afresh to verify its results.

mod compose;
mod paths;
mod plan;
mod trial;

use super::journal::{Journal, is_same_file};
use super::screen::Screen;
use super::{Repl, new_runtime, usage};
use crate::disk;
use crate::eval::{Code, Diagnostic, Result, Source};
use crate::report::html;
use crate::spelling::counted;
use plan::Plan;
use std::collections::HashSet;
use std::path::Path;
use trial::Trial;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OutputKind {
    Script,
    Report,
}

impl OutputKind {
    /// A report is made again and again, so it replaces an earlier page without a question.
    pub fn asks_before(self, path: &Path) -> bool {
        let is_page = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("html"));
        path.exists() && (self == Self::Script || !is_page)
    }
}

fn cannot_write(path: &Path, why: &str) -> Diagnostic {
    Diagnostic::new(Code::Output, format!("cannot write {}: {why}", path.display()))
}

/// A symbolic link is followed, so that its target is replaced and the link is kept.
fn write(path: &Path, text: &str) -> Result<()> {
    disk::write_whole(&path.canonicalize().unwrap_or(path.to_owned()), text.as_bytes())
        .map_err(|error| cannot_write(path, &disk::reason(&error)))
}

struct Verified {
    text: String,
    trial: Trial,
    /// How its results differ from those in the REPL, if they do.
    difference: Option<String>,
    remarks: Vec<String>,
}

impl Repl<'_> {
    fn has_loaded(&self, path: &Path) -> bool {
        self.journal.entries.iter().flat_map(|entry| &entry.file).any(|file| is_same_file(&file.path, path))
    }

    pub(super) fn check_target(&self, path: &Path, kind: OutputKind) -> Result<()> {
        let imported = self.runtime.imported_statements();
        let is_imported = imported.iter().any(|done| {
            let source = self.runtime.source(done.statement.span.source);
            source.file.as_ref().is_some_and(|file| is_same_file(&file.path, path))
        });
        let is_own_script = kind == OutputKind::Script && self.has_loaded(path) && !is_imported;
        if self.journal.steps().next().is_none() {
            Err(usage("there is nothing to write yet"))
        } else if self.runtime.is_input(path) && !is_own_script {
            Err(cannot_write(path, "it is one of the inputs").help("give it another name"))
        } else if path.is_dir() {
            Err(cannot_write(path, "it is a folder"))
        } else {
            paths::folder_of(path).map(drop).map_err(|error| cannot_write(path, &disk::reason(&error)))
        }
    }

    /// Composes the script for `path` and runs it. A statement that now fails is left out if no name depends on it.
    fn verify(&self, path: &Path) -> Result<Verified> {
        let folder = paths::folder_of(path).map_err(|error| cannot_write(path, &disk::reason(&error)))?;
        let mut left_out = HashSet::new();
        let mut remarks = Vec::new();
        loop {
            let plan = Plan::new(&self.journal, &self.runtime, &left_out);
            let script = compose::script(&plan, &folder);
            let runtime = new_runtime(&self.options, &self.runtime.control);
            let trial = Trial::run(Source::for_path(path, &script.text), runtime)?;
            let mut failures =
                trial.failures.iter().filter_map(|(index, error)| Some((*script.origins.get(*index)?, error)));
            let before = left_out.len();
            if failures.clone().all(|(origin, _)| !plan.is_required(origin)) {
                for (origin, error) in failures.by_ref().filter(|(origin, _)| left_out.insert(*origin)) {
                    remarks.push(format!("left out `{}`, as by now {error}", self.runtime.quote(origin, "…")));
                }
            }
            if left_out.len() == before {
                remarks.extend(plan.remarks());
                let difference = trial.difference(&plan)?;
                return Ok(Verified { text: script.text, trial, difference, remarks });
            }
        }
    }

    pub(super) fn save(&mut self, path: &Path, screen: &Screen) -> Result<()> {
        let Verified { text, difference, remarks, .. } = self.verify(path)?;
        let replaces_loaded = self.has_loaded(path);
        if replaces_loaded && let Some(difference) = &difference {
            return Err(cannot_write(path, &format!("the script would not give the same results: {difference}"))
                .help("save it under another name, and look at it"));
        }
        write(path, &text)?;
        remarks.iter().for_each(|remark| screen.remark(remark));
        if let Some(difference) = difference {
            let message = format!("{} is saved, but does not give the same results: {difference}", path.display());
            return Err(Diagnostic::new(Code::Output, message).help(STALE_HELP));
        }
        screen.remark(&format!(
            "saved {}: {}; it gives the same results",
            path.display(),
            counted(text.lines().count(), "line")
        ));
        if replaces_loaded { self.continue_from(path) } else { Ok(()) }
    }

    /// The file now holds what was entered after it, which a `:reload` would otherwise run twice.
    fn continue_from(&mut self, path: &Path) -> Result<()> {
        let runtime = new_runtime(&self.options, &self.runtime.control);
        let mut journal = Journal::default();
        runtime.files.is_dry.set(true);
        let entry = journal.run_file(Source::from_file(path)?, None, |_| None, &runtime, &|_| {});
        journal.entries.push(entry.map_err(trial::without_places)?);
        runtime.files.is_dry.set(false);
        self.runtime = runtime;
        self.journal = journal;
        Ok(())
    }

    pub(super) fn report(&mut self, path: &Path, screen: &Screen) -> Result<()> {
        let Verified { trial, difference, remarks, .. } = self.verify(Path::new("REPL session"))?;
        if let Some(difference) = difference {
            return Err(cannot_write(path, &format!("a fresh run does not give the results shown here: {difference}"))
                .help(STALE_HELP));
        }
        write(path, &html::page(trial.runtime.context(), &trial.run))?;
        remarks.iter().for_each(|remark| screen.remark(remark));
        screen.remark(&format!("wrote {}", path.display()));
        Ok(())
    }
}

const STALE_HELP: &str = "a file may have changed since it was read; `:reload` reads them all again";
