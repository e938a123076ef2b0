//! Which value a name stands for.

use super::Value;
use super::remarks::RemarkSet;
use crate::syntax::Span;
use std::collections::HashMap;
use std::rc::Rc;

/// The statement that defined a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum How {
    Let,
    /// `set_to` is the text that `--set` put in its place, if any.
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
    pub(super) remarks: RemarkSet,
}

/// The top-level names of one file, or of the REPL. Names are only ever added, so that a function goes
/// on seeing the values that it was written with.
#[derive(Default)]
pub(super) struct Module {
    pub globals: Vec<Rc<Global>>,
    /// How many leading names a loaded file inherited from the REPL. The file may define them again.
    pub inherited: usize,
    positions: HashMap<Rc<str>, Vec<usize>>,
}

impl Module {
    pub fn new(globals: Vec<Rc<Global>>, inherited: usize) -> Self {
        let mut module = Self { inherited, ..Self::default() };
        globals.into_iter().for_each(|global| module.define(global));
        module
    }

    pub fn define(&mut self, global: Rc<Global>) {
        self.positions.entry(global.name.clone()).or_default().push(self.globals.len());
        self.globals.push(global);
    }

    /// The last definition among the first `visible_count`, and then the first one after it. A function may use
    /// a name that is defined below it.
    pub fn candidates(&self, name: &str, visible_count: usize) -> impl Iterator<Item = &Rc<Global>> {
        let positions = self.positions.get(name).map_or(&[][..], Vec::as_slice);
        let later = positions.partition_point(|&position| position < visible_count);
        positions[later.saturating_sub(1)..positions.len().min(later + 1)]
            .iter()
            .map(|&position| &self.globals[position])
    }

    pub fn latest(&self, name: &str) -> Option<&Rc<Global>> {
        self.candidates(name, usize::MAX).next()
    }

    /// The last definition among the first `visible_count`.
    pub fn before(&self, name: &str, visible_count: usize) -> Option<&Rc<Global>> {
        self.positions
            .get(name)?
            .iter()
            .rfind(|&&position| position < visible_count)
            .map(|&position| &self.globals[position])
    }

    pub fn is_inherited(&self, name: &str) -> bool {
        self.positions
            .get(name)
            .and_then(|positions| positions.last())
            .is_some_and(|&position| position < self.inherited)
    }
}

struct Local {
    name: Rc<str>,
    value: Value,
    outer: Option<Rc<Local>>,
}

impl Drop for Local {
    /// Drops the chain in a loop, because recursion could overflow the stack.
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
    pub visible_count: usize,
    pub local_count: u32,
    /// The deepest nesting of any local value.
    pub depth: u32,
    locals: Option<Rc<Local>>,
}

impl Scope {
    pub fn top(module: usize, visible_count: usize) -> Self {
        Self { module, visible_count, local_count: 0, depth: 0, locals: None }
    }

    pub fn with(self, name: &Rc<str>, value: Value) -> Self {
        let depth = self.depth.max(value.extent().depth);
        let locals = Some(Rc::new(Local { name: name.clone(), value, outer: self.locals }));
        Self { locals, depth, local_count: self.local_count + 1, ..self }
    }

    /// The local names and values, innermost first.
    pub fn locals(&self) -> impl Iterator<Item = (&str, &Value)> {
        std::iter::successors(self.locals.as_deref(), |local| local.outer.as_deref())
            .map(|local| (&*local.name, &local.value))
    }
}
