//! What a script has read.

use super::outputs::Outputs;
use super::{At, Code, Diagnostic, Result, Runtime};
use crate::data::{self, DataTable, ReadOptions, StampedFile};
use crate::disk::Stamp;
use crate::spelling::counted;
use crate::syntax::Span;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// A data file that was read.
#[derive(Clone, Debug)]
pub struct InputFile {
    /// From the folder of the script that was run, with `/` between folders on every system.
    pub name: String,
    pub path: PathBuf,
    /// The file as it was assessed. Only a file that is still so may be hashed.
    pub stamp: Stamp,
}

struct Opened {
    path: PathBuf,
    options: ReadOptions,
    table: DataTable,
    remarks: Vec<String>,
    /// Those of the remarks that will say more once the table has been read through.
    partial_accounts: Vec<String>,
}

pub struct Files {
    /// While set, a script's outputs are worked out but not written.
    pub is_dry: Cell<bool>,
    pub(super) outputs: Outputs,
    opened: RefCell<Vec<Opened>>,
    inputs: RefCell<BTreeMap<String, InputFile>>,
    /// The inputs of the current run, or of the current entry in the REPL.
    read_in_run: RefCell<BTreeSet<String>>,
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
        Self {
            is_dry: Cell::new(false),
            outputs: Outputs::new(out_folder),
            opened: RefCell::default(),
            inputs: RefCell::default(),
            read_in_run: RefCell::default(),
        }
    }

    /// In the order of their names.
    pub fn inputs(&self) -> Vec<InputFile> {
        self.inputs.borrow().values().cloned().collect()
    }

    pub(super) fn start_run(&self) {
        self.read_in_run.borrow_mut().clear();
    }

    /// The first stamp of a run is kept, so that a file which changes between two reads is never hashed.
    fn add_input(&self, input: InputFile) {
        if self.read_in_run.borrow_mut().insert(input.name.clone()) {
            self.inputs.borrow_mut().insert(input.name.clone(), input);
        }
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
        for StampedFile { file, stamp } in table.inputs() {
            files.outputs.refuse_if_held(&file.path)?;
            let name = tidy(&source.relative_folder.join(&file.name))
                .display()
                .to_string()
                .replace(std::path::MAIN_SEPARATOR, "/");
            files.add_input(InputFile { name, path: file.path, stamp });
        }
        let warnings = table.warnings();
        warnings.iter().for_each(|warning| self.warn_about(warning, Diagnostic::at(Code::Damaged, span, warning)));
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
        let accounts = table.line_accounts();
        let partial_accounts = if table.is_long_text() { accounts.clone() } else { Vec::new() };
        let mut remarks: Vec<String> =
            joined.into_iter().chain(accounts).chain((dropped > 0).then_some(remark)).collect();
        remarks.extend(warnings.iter().map(|warning| format!("The file {warning}.")));
        remarks.iter().for_each(|remark| self.remarks.add(remark));
        let mut opened = files.opened.borrow_mut();
        opened.truncate(REMEMBERED);
        opened.insert(0, Opened { path: full, options, table: table.clone(), remarks, partial_accounts });
        Ok(table)
    }

    /// The remarks for a verdict that has just been made, and so has read its long tables through.
    pub fn data_remarks(&self) -> Vec<Arc<str>> {
        for opened in self.files.opened.borrow_mut().iter_mut().filter(|opened| !opened.partial_accounts.is_empty()) {
            let accounts = opened.table.line_accounts();
            if accounts != opened.partial_accounts {
                self.remarks.reword(&std::mem::take(&mut opened.partial_accounts), &accounts.join(" "));
            }
        }
        self.remarks.texts()
    }

    /// Whether `path` is a script or a data file that this run has read.
    pub fn is_input(&self, path: &Path) -> bool {
        let Ok(target) = path.canonicalize() else { return false };
        let scripts = self.sources().into_iter().filter_map(|source| Some(source.file.as_ref()?.path.clone()));
        scripts
            .chain(self.files.inputs.borrow().values().map(|input| input.path.clone()))
            .any(|input| input.canonicalize().is_ok_and(|input| input == target))
    }
}
