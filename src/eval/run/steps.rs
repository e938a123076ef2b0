//! Runs and undoes single statements, as the REPL does.

use super::{Answer, Listener, Setting};
use crate::eval::scope::Module;
use crate::eval::{Global, How, Result, Runtime};
use crate::syntax::{Statement, StatementKind};
use std::rc::Rc;

/// Where a statement stood, which decides the names that it sees.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    module: usize,
    visible_count: usize,
}

#[derive(Clone)]
pub struct Executed {
    pub statement: Rc<Statement>,
    pub site: Site,
    /// The names that the statement defined: its own, those that it imports, or `ans`.
    pub defined: Vec<Rc<Global>>,
}

impl Answer {
    fn into_global(self, runtime: &Runtime) -> Rc<Global> {
        let Self { value, span } = self;
        Rc::new(Global {
            name: "ans".into(),
            value,
            how: How::Let,
            name_span: span,
            statement: span,
            remarks: runtime.remarks.in_use(),
        })
    }
}

impl Runtime {
    /// Runs `work`, and puts the names and imports back as they were if it fails.
    pub fn attempt<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.files.forget_tables();
        self.warned.borrow_mut().clear();
        let names: Vec<_> =
            self.modules.borrow().iter().map(|module| (module.globals.clone(), module.inherited)).collect();
        let imports = self.imports.done.borrow().clone();
        self.as_one_run(work).inspect_err(|_| {
            self.modules.replace(
                names.into_iter().map(|(globals, inherited_names)| Module::new(globals, inherited_names)).collect(),
            );
            self.imports.done.replace(imports);
        })
    }

    /// Runs a statement in a module; the first is the top level. The value of a bare expression becomes `ans`.
    /// A setting replaces the value of a `let` too.
    pub fn step(
        &self,
        statement: &Rc<Statement>,
        module: usize,
        settings: Vec<Setting>,
        listener: &mut Listener,
    ) -> Result<Executed> {
        let as_param = match &statement.kind {
            StatementKind::Let(binding) if !settings.is_empty() => {
                Some(Statement { kind: StatementKind::Param(binding.clone()), span: statement.span })
            }
            _ => None,
        };
        self.settings.replace(settings);
        let site = self.site(module);
        let _entered = self.imports.enter(&self.source(statement.span.source));
        let outcome = self.execute(as_param.as_ref().unwrap_or(statement), module);
        self.take_events().into_iter().try_for_each(listener)?;
        if let Some(answer) = outcome? {
            self.modules.borrow_mut()[module].define(answer.into_global(self));
        }
        let executed = self.executed(statement.clone(), site);
        self.publish(&executed.defined, module);
        Ok(executed)
    }

    /// Works out a bare expression at the top level, and writes and defines nothing.
    pub fn evaluate_aside(&self, statement: &Rc<Statement>, listener: &mut Listener) -> Result<Executed> {
        let was_dry = self.files.is_dry.replace(true);
        let outcome = self.execute(statement, 0);
        self.files.is_dry.set(was_dry);
        self.take_events().into_iter().try_for_each(listener)?;
        let defined = outcome?.map(|answer| answer.into_global(self)).into_iter().collect();
        Ok(Executed { statement: statement.clone(), site: self.site(0), defined })
    }

    /// Defines what a statement defined before, without running it.
    pub fn repeat(&self, executed: &Executed) -> Executed {
        let site = self.site(executed.site.module);
        executed.defined.iter().for_each(|global| self.modules.borrow_mut()[site.module].define(global.clone()));
        self.publish(&executed.defined, site.module);
        Executed { site, ..executed.clone() }
    }

    fn publish(&self, globals: &[Rc<Global>], from: usize) {
        if from != 0 {
            globals.iter().for_each(|global| self.modules.borrow_mut()[0].define(global.clone()));
        }
    }

    /// A module for a loaded file, new or in place of `old`. The file sees the top-level names, but none that
    /// would make it differ from a run of its own: neither those that it defines, nor those that hide a builtin.
    pub fn open_module(&self, old: Option<usize>, own_names: &[&str]) -> usize {
        let mut inherited_names = self.globals();
        inherited_names
            .retain(|global| !own_names.contains(&&*global.name) && !self.builtins.contains_key(&*global.name));
        let count = inherited_names.len();
        let mut modules = self.modules.borrow_mut();
        let index = old.unwrap_or_else(|| {
            modules.push(Module::default());
            modules.len() - 1
        });
        modules[index] = Module::new(inherited_names, count);
        index
    }

    /// Empties the top level. A function finds its names by their places, so one that is repeated needs
    /// all that stood before it to be defined again, in the same order.
    pub fn forget_names(&self) {
        self.modules.borrow_mut()[0] = Module::default();
    }

    /// Makes the next import of a file read it again.
    pub fn forget_imports(&self) {
        self.imports.done.borrow_mut().clear();
    }

    /// The statements of the imported files, each file after those that it imports.
    pub fn imported_statements(&self) -> Vec<Executed> {
        self.imports.done.borrow().iter().flat_map(|file| file.statements.clone()).collect()
    }

    pub(super) fn site(&self, module: usize) -> Site {
        Site { module, visible_count: self.top_scope(module).visible_count }
    }

    pub(super) fn executed(&self, statement: Rc<Statement>, site: Site) -> Executed {
        Executed { statement, site, defined: self.modules.borrow()[site.module].globals[site.visible_count..].to_vec() }
    }

    /// The definitions that a name in a statement may stand for, the preferred one first. In a function,
    /// that may be one which comes later.
    pub fn definitions_seen(&self, name: &str, executed: &Executed, is_in_function: bool) -> Vec<Rc<Global>> {
        let Site { module, visible_count } = executed.site;
        let module = &self.modules.borrow()[module];
        let sees_itself = matches!(executed.statement.kind, StatementKind::Function { .. });
        if is_in_function {
            module.candidates(name, visible_count + usize::from(sees_itself)).cloned().collect()
        } else {
            module.before(name, visible_count).into_iter().cloned().collect()
        }
    }
}
