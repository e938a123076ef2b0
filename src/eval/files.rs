//! What a script has read, and where it may write.

use super::{At, Code, Diagnostic, Result, Runtime};
use crate::data::{self, DataTable, ReadOptions};
use crate::disk;
use crate::spelling::counted;
use crate::syntax::{self, Span};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

/// A data file that was read.
#[derive(Clone, Debug)]
pub struct InputFile {
    /// From the folder of the script that was run, with `/` between folders on every system.
    pub name: String,
    pub path: PathBuf,
}

struct Opened {
    path: PathBuf,
    options: ReadOptions,
    table: DataTable,
    remarks: Vec<String>,
}

pub struct Files {
    /// While set, a script's outputs are worked out but not written.
    pub is_dry: Cell<bool>,
    out_folder: PathBuf,
    opened: RefCell<Vec<Opened>>,
    inputs: RefCell<BTreeMap<String, PathBuf>>,
}

/// The same file is often read many times in a row, as in a function.
const REMEMBERED: usize = 16;

/// Without `.`, and with `..` folded where it can be.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() => drop(tidied.pop()),
            other => tidied.push(other),
        }
    }
    tidied
}

impl Files {
    pub(super) fn new(out_folder: PathBuf) -> Self {
        Self { is_dry: Cell::new(false), out_folder, opened: RefCell::default(), inputs: RefCell::default() }
    }

    /// In the order of their names.
    pub fn inputs(&self) -> Vec<InputFile> {
        self.inputs.borrow().iter().map(|(name, path)| InputFile { name: name.clone(), path: path.clone() }).collect()
    }

    /// So that the next `read` sees a file as it is then.
    pub(super) fn forget_tables(&self) {
        self.opened.borrow_mut().clear();
    }
}

impl Runtime {
    /// `path` starts from the script that holds `span`.
    pub fn read_table(&self, path: &str, options: ReadOptions, span: Span) -> Result<DataTable> {
        let (source, files) = (self.source(span.source), &self.files);
        let full = source.folder.join(path);
        if let Some(opened) =
            files.opened.borrow().iter().find(|opened| opened.path == full && opened.options == options)
        {
            opened.remarks.iter().for_each(|remark| self.remarks.add(remark));
            return Ok(opened.table.clone());
        }
        self.control.charge(2_000).at(span)?;
        let table = data::read(&source.folder, path, &options, &self.control).at(span)?;
        let read = table.files();
        for file in &read {
            let name = tidy(&source.relative_folder.join(&file.name))
                .display()
                .to_string()
                .replace(std::path::MAIN_SEPARATOR, "/");
            files.inputs.borrow_mut().insert(name, file.path.clone());
        }
        let dropped = table.dropped_rows().at(span)?;
        let remark = format!(
            "The script read {path} with {} dropped for a missing cell (`drop_missing`).",
            counted(dropped, "row")
        );
        let joined = match &read[..] {
            all @ [first, .., last] => {
                Some(format!("The script read {path} as {} files, from {} to {}.", all.len(), first.name, last.name))
            }
            _ => None,
        };
        let remarks: Vec<String> = joined.into_iter().chain((dropped > 0).then_some(remark)).collect();
        remarks.iter().for_each(|remark| self.remarks.add(remark));
        let mut opened = files.opened.borrow_mut();
        opened.truncate(REMEMBERED);
        opened.insert(0, Opened { path: full, options, table: table.clone(), remarks });
        Ok(table)
    }

    /// Whether `path` is a script or a data file that this run has read.
    pub fn is_input(&self, path: &Path) -> bool {
        let Ok(target) = path.canonicalize() else { return false };
        let scripts = self.sources().into_iter().filter_map(|source| Some(source.file.as_ref()?.path.clone()));
        scripts
            .chain(self.files.inputs.borrow().values().cloned())
            .any(|input| input.canonicalize().is_ok_and(|input| input == target))
    }

    /// Writes a script's output, below the output folder and never over an input.
    pub fn write_output(&self, path: &str, bytes: &[u8], span: Span) -> Result<()> {
        if self.files.is_dry.get() {
            return Ok(());
        }
        let refuse = |why: &str| Diagnostic::at(Code::Output, span, format!("cannot write {path}: {why}"));
        let failed = |error: std::io::Error| refuse(&disk::reason(&error));
        self.control.charge(100_000 + bytes.len() as u64 / 8).at(span)?;
        let folder = Path::new(".").join(&self.files.out_folder);
        std::fs::create_dir_all(&folder).map_err(failed)?;
        let folder = folder.canonicalize().map_err(failed)?;
        let target = tidy(&folder.join(path));
        // A link on the way may lead out of the folder, so the part that exists is resolved.
        let existing = target.ancestors().find(|ancestor| ancestor.symlink_metadata().is_ok()).unwrap_or(&folder);
        if !existing.canonicalize().is_ok_and(|existing| existing.starts_with(&folder)) {
            return Err(refuse("it is outside the output folder")
                .help("a script writes only below the current folder, or the one that `--out` names"));
        }
        // A script that writes a table and reads it back may be run again, as that loses nothing.
        let would_lose_data = || self.will_read(&target) && std::fs::read(&target).is_ok_and(|old| old != bytes);
        if self.is_input(&target) || would_lose_data() {
            return Err(refuse("it is one of this script's inputs").help("give the output another name"));
        }
        if target
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("fat") || extension.eq_ignore_ascii_case("lock"))
        {
            return Err(refuse("that is the name of a script or a lock file").help("give the output another name"));
        }
        target.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(failed)?;
        // A pattern may now match one more file.
        self.files.forget_tables();
        disk::write_whole(&target, bytes).map_err(failed)
    }

    /// Whether a script names this file, which exists, in a `read("…")` that may be yet to come.
    fn will_read(&self, path: &Path) -> bool {
        let Some(target) = path.canonicalize().ok().filter(|target| target.is_file()) else { return false };
        self.sources().iter().any(|source| {
            syntax::tokens(&source.text).windows(3).any(|tokens| {
                let [name, bracket, text] = [0, 1, 2].map(|index| tokens[index].text(&source.text));
                let named = || source.folder.join(text.trim_matches(['"', '\''])).canonicalize();
                (name, bracket) == ("read", "(") && named().is_ok_and(|named| named == target)
            })
        })
    }
}
