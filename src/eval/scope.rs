//! Which value a name stands for.

use super::Value;
use crate::syntax::Span;
use std::collections::HashMap;
use std::rc::Rc;

/// The statement that defined a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum How {
    Let,
    /// With the text that `--set` replaced it with, if it did.
    Param {
        set_to: Option<Span>,
    },
    Function,
    Declaration,
    Assess,
}

pub struct Global {
    pub name: Rc<str>,
    pub value: Value,
    pub how: How,
    pub name_span: Span,
    pub statement: Span,
}

/// The top-level names of one file, or of the REPL. Names are only ever added, so that a function goes
/// on seeing the values that it was written with.
#[derive(Default)]
pub(super) struct Module {
    pub globals: Vec<Rc<Global>>,
    /// How many of the first are the REPL's, lent to a file that it loads, which may define them anew.
    pub inherited: usize,
    places: HashMap<Rc<str>, Vec<usize>>,
}

impl Module {
    pub fn new(globals: Vec<Rc<Global>>, inherited: usize) -> Self {
        let mut module = Self { inherited, ..Self::default() };
        globals.into_iter().for_each(|global| module.define(global));
        module
    }

    pub fn define(&mut self, global: Rc<Global>) {
        self.places.entry(global.name.clone()).or_default().push(self.globals.len());
        self.globals.push(global);
    }

    /// The last definition among the first `horizon`, and then the first one after: a function may use
    /// a name that is defined below it.
    pub fn candidates(&self, name: &str, horizon: usize) -> impl Iterator<Item = &Rc<Global>> {
        let places = self.places.get(name).map_or(&[][..], Vec::as_slice);
        let later = places.partition_point(|&place| place < horizon);
        places[later.saturating_sub(1)..places.len().min(later + 1)].iter().map(|&place| &self.globals[place])
    }

    pub fn latest(&self, name: &str) -> Option<&Rc<Global>> {
        self.candidates(name, usize::MAX).next()
    }

    /// The last definition among the first `horizon`.
    pub fn before(&self, name: &str, horizon: usize) -> Option<&Rc<Global>> {
        self.places.get(name)?.iter().rfind(|&&place| place < horizon).map(|&place| &self.globals[place])
    }

    pub fn is_inherited(&self, name: &str) -> bool {
        self.places.get(name).and_then(|places| places.last()).is_some_and(|&place| place < self.inherited)
    }
}

struct Local {
    name: Rc<str>,
    value: Value,
    outer: Option<Rc<Local>>,
}

impl Drop for Local {
    /// In a loop, as a long chain would overflow the stack.
    fn drop(&mut self) {
        let mut outer = self.outer.take();
        while let Some(mut local) = outer.and_then(Rc::into_inner) {
            outer = local.outer.take();
        }
    }
}

/// The names that an expression can see.
#[derive(Clone)]
pub(super) struct Scope {
    pub module: usize,
    /// How many of the module's names were defined when the expression was written.
    pub horizon: usize,
    pub local_count: u32,
    /// The deepest nesting of any local value.
    pub depth: u32,
    locals: Option<Rc<Local>>,
}

impl Scope {
    pub fn top(module: usize, horizon: usize) -> Self {
        Self { module, horizon, local_count: 0, depth: 0, locals: None }
    }

    pub fn with(self, name: &Rc<str>, value: Value) -> Self {
        let depth = self.depth.max(value.extent().depth);
        let locals = Some(Rc::new(Local { name: name.clone(), value, outer: self.locals }));
        Self { locals, depth, local_count: self.local_count + 1, ..self }
    }

    /// The innermost first.
    pub fn locals(&self) -> impl Iterator<Item = (&str, &Value)> {
        std::iter::successors(self.locals.as_deref(), |local| local.outer.as_deref())
            .map(|local| (&*local.name, &local.value))
    }
}
