//! Where a script may write. An output never replaces a file that the run reads.
//!
//! Which files those are is known only at the end, as a path may come from a `param` or a pattern. So an output that
//! would replace other contents is held back until then. One that loses nothing is written at once, and can be read
//! back.

use super::{At, Code, Diagnostic, Result, Runtime, tidy};
use crate::disk::{self, Draft};
use crate::spelling::listed;
use crate::syntax::{self, Span};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

pub struct Outputs {
    folder: PathBuf,
    is_running: Cell<bool>,
    /// The outputs that wait for the end of the run, by the canonical path of the file that each replaces.
    held: RefCell<BTreeMap<PathBuf, Held>>,
    /// The canonical paths of the files that this run created, which hold nothing to lose.
    created: RefCell<BTreeSet<PathBuf>>,
}

struct Held {
    request: Request,
    draft: Draft,
}

/// The path as the script gave it, and where.
struct Request {
    path: String,
    span: Span,
}

impl Request {
    fn refusal(&self, why: &str) -> Diagnostic {
        Diagnostic::at(Code::Output, self.span, format!("cannot write {}: {why}", self.path))
    }

    fn failure(&self, error: &std::io::Error) -> Diagnostic {
        self.refusal(&disk::reason(error))
    }

    fn over_input(&self) -> Diagnostic {
        self.refusal("it is one of this script's inputs").help("give the output another name")
    }
}

impl Outputs {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self { folder, is_running: Cell::new(false), held: RefCell::default(), created: RefCell::default() }
    }

    /// The run is about to read `path`.
    pub(super) fn refuse_if_held(&self, path: &Path) -> Result<()> {
        let mut held = self.held.borrow_mut();
        if held.is_empty() {
            return Ok(());
        }
        let found = path.canonicalize().ok().and_then(|path| held.remove(&path));
        found.map_or(Ok(()), |held| Err(held.request.over_input()))
    }

    fn target(&self, request: &Request) -> Result<PathBuf> {
        let folder = Path::new(".").join(&self.folder);
        let folder = fs::create_dir_all(&folder).and_then(|()| folder.canonicalize());
        let folder = folder.map_err(|error| request.failure(&error))?;
        let target = tidy(&folder.join(&request.path));
        // A link on the way may lead out of the folder, so the part that exists is resolved.
        let existing = target.ancestors().find(|ancestor| ancestor.symlink_metadata().is_ok()).unwrap_or(&folder);
        if !existing.canonicalize().is_ok_and(|existing| existing.starts_with(&folder)) {
            return Err(request
                .refusal("it is outside the output folder")
                .help("a script writes only below the current folder, or the one that `--out` names"));
        }
        Ok(target)
    }
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    fs::metadata(path).is_ok_and(|old| old.len() == bytes.len() as u64) && fs::read(path).is_ok_and(|old| old == bytes)
}

impl Runtime {
    /// Does `work` as one run, and then writes the outputs that were held back.
    pub(super) fn as_one_run<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let outputs = &self.files.outputs;
        if outputs.is_running.replace(true) {
            return work();
        }
        self.files.start_run();
        let outcome = work();
        outputs.is_running.set(false);
        outputs.created.take();
        let held = outputs.held.take();
        match outcome {
            // The lines that were not reached might have read these files.
            Err(mut error) if !held.is_empty() => {
                let names = listed(held.into_values().map(|held| held.request.path), "and");
                let note = format!("the run stopped early, so it did not replace {names}");
                error.help = Some(error.help.take().map_or(note.clone(), |help| format!("{help}; {note}")));
                Err(error)
            }
            Err(error) => Err(error),
            Ok(value) => {
                for (target, Held { request, draft }) in held {
                    if self.is_input(&target) {
                        return Err(request.over_input());
                    }
                    draft.put_in_place().map_err(|error| request.failure(&error))?;
                }
                Ok(value)
            }
        }
    }

    /// Writes a script's output, below the output folder and never over an input.
    pub fn write_output(&self, path: &str, bytes: &[u8], span: Span) -> Result<()> {
        if self.files.is_dry.get() {
            return Ok(());
        }
        self.control.charge(100_000 + bytes.len() as u64 / 8).at(span)?;
        let outputs = &self.files.outputs;
        let request = Request { path: path.to_owned(), span };
        let target = outputs.target(&request)?;
        let existing = target.canonicalize().ok().filter(|existing| existing.is_file());
        let at_risk = existing.clone().filter(|old| !outputs.created.borrow().contains(old) && !holds(old, bytes));
        if self.is_input(&target) || at_risk.as_ref().is_some_and(|old| self.will_read(old)) {
            return Err(request.over_input());
        }
        let extension = target.extension().unwrap_or_default();
        if extension.eq_ignore_ascii_case("fat") || extension.eq_ignore_ascii_case("lock") {
            return Err(request
                .refusal("that is the name of a script or a lock file")
                .help("give the output another name"));
        }
        let folders = target.parent().map_or(Ok(()), fs::create_dir_all);
        let draft = folders.and_then(|()| Draft::new(&target, bytes)).map_err(|error| request.failure(&error))?;
        if let Some(old) = at_risk
            && outputs.is_running.get()
        {
            outputs.held.borrow_mut().insert(old, Held { request, draft });
            return Ok(());
        }
        // A pattern may now match one more file.
        self.files.forget_tables();
        draft.put_in_place().map_err(|error| request.failure(&error))?;
        match existing {
            Some(old) => drop(outputs.held.borrow_mut().remove(&old)),
            None if outputs.is_running.get() => outputs.created.borrow_mut().extend(target.canonicalize()),
            None => {}
        }
        Ok(())
    }

    /// Whether a script names this canonical path in a `read("…")`, which counts even if the run does not reach it.
    fn will_read(&self, target: &Path) -> bool {
        self.sources().iter().any(|source| {
            syntax::tokens(&source.text).windows(3).any(|tokens| {
                let [name, bracket, text] = [0, 1, 2].map(|index| tokens[index].text(&source.text));
                let named = || source.folder.join(text.trim_matches(['"', '\''])).canonicalize();
                (name, bracket) == ("read", "(") && named().is_ok_and(|named| named == target)
            })
        })
    }
}
