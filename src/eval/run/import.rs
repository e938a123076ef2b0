//! `import`: each file runs once, with names of its own.

use super::Executed;
use crate::eval::files::tidy;
use crate::eval::scope::Module;
use crate::eval::{At, Code, Diagnostic, Mode, Result, Runtime, Source, limits};
use crate::syntax::{self, Span};
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub(super) struct Imported {
    path: PathBuf,
    module: usize,
    pub statements: Vec<Executed>,
}

#[derive(Default)]
pub(in crate::eval) struct Imports {
    /// The files that have run, each after those that it imports.
    pub(super) done: RefCell<Vec<Rc<Imported>>>,
    /// The files that are running, the outermost first; `None` for a text that is no file.
    active: RefCell<Vec<Option<PathBuf>>>,
}

pub(super) struct Entered<'a>(&'a Imports);

impl Drop for Entered<'_> {
    fn drop(&mut self) {
        self.0.active.borrow_mut().pop();
    }
}

impl Imports {
    pub(super) fn enter(&self, source: &Source) -> Entered<'_> {
        self.active.borrow_mut().push(source.file.as_ref().and_then(|file| file.path.canonicalize().ok()));
        Entered(self)
    }

    pub fn is_importing(&self) -> bool {
        self.active.borrow().len() > 1
    }

    fn check_entry(&self, path: &Path, written: &str, span: Span) -> Result<()> {
        let active = self.active.borrow();
        if let Some(start) = active.iter().position(|running| running.as_deref() == Some(path)) {
            let names =
                active[start..].iter().flatten().map(PathBuf::as_path).chain([path]).filter_map(Path::file_name);
            let cycle = names.map(|name| name.to_string_lossy()).collect::<Vec<_>>().join(" → ");
            return Err(Diagnostic::at(Code::ImportCycle, span, format!("the imports form a cycle: {cycle}"))
                .help("move what both files need into a third"));
        }
        if active.len() > limits::IMPORT_DEPTH {
            return Err(Diagnostic::at(
                Code::Depth,
                span,
                format!(
                    "the imports that lead to {written} are nested too deep: the limit is {}",
                    limits::IMPORT_DEPTH
                ),
            ));
        }
        Ok(())
    }
}

impl Source {
    /// The file that this one imports as `written`.
    pub fn imported(&self, written: &str) -> Result<Self> {
        let path = self.folder.join(written);
        if path.exists() && !path.is_file() {
            return Err(Diagnostic::new(Code::Script, format!("cannot import {written}: it is not an ordinary file")));
        }
        let mut source = Self::from_file(&path)
            .map_err(|error| error.help("a path starts from the folder of the script that holds it"))?;
        source.name = tidy(&path).display().to_string();
        source.relative_folder =
            tidy(&self.relative_folder.join(written)).parent().map(Path::to_owned).unwrap_or_default();
        Ok(source)
    }
}

impl Runtime {
    pub(super) fn import(&self, written: &str, span: Span, into: usize) -> Result<()> {
        let importer = self.source(span.source);
        let path = importer.folder.join(written);
        let path = path.canonicalize().unwrap_or(path);
        self.imports.check_entry(&path, written, span)?;
        let known = self.imports.done.borrow().iter().find(|done| done.path == path).map(|done| done.module);
        let module = match known {
            Some(module) => module,
            None => self
                .run_module(importer.imported(written).at(span)?, path)
                .map_err(|error| error.also(span, "in this import"))?,
        };
        let globals = self.modules.borrow()[module].globals.clone();
        self.control.charge(100 + globals.len() as u64).at(span)?;
        globals.into_iter().try_for_each(|global| self.add_global(global, span, into))
    }

    fn run_module(&self, source: Source, path: PathBuf) -> Result<usize> {
        let _entered = self.imports.enter(&source);
        let id = self.add_source(source);
        let module = self.modules.borrow().len();
        self.modules.borrow_mut().push(Module::default());
        let mut statements = Vec::new();
        if self.mode == Mode::Check {
            self.check_module(id, module);
        } else {
            for statement in syntax::parse(&self.source(id).text, id)?.statements {
                let site = self.site(module);
                stacker::maybe_grow(super::expression::RED_ZONE, super::expression::STACK_CHUNK, || {
                    self.execute(&statement, module)
                })?;
                statements.push(self.executed(Rc::new(statement), site));
            }
        }
        self.imports.done.borrow_mut().push(Rc::new(Imported { path, module, statements }));
        Ok(module)
    }
}
