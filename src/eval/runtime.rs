//! The state of a running script or REPL.

use super::builtin::Builtin;
use super::files::Files;
use super::run::{Imports, Setting};
use super::scope::{Module, Scope};
use super::value::{Closure, Function, numbers_held};
use super::{At, Code, Diagnostic, Event, Global, Result, Source, Value, limits};
use crate::control::RunControl;
use crate::syntax::{SourceId, Span};
use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::rc::{Rc, Weak};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Run,
    /// Opens no data file, writes nothing, and goes on after an error. What depends on data is unknown.
    Check,
}

pub struct Setup {
    pub mode: Mode,
    pub builtins: Vec<&'static Builtin>,
    pub control: RunControl,
    pub out_folder: PathBuf,
    pub settings: Vec<Setting>,
}

pub struct Runtime {
    pub mode: Mode,
    pub control: RunControl,
    pub files: Files,
    pub(super) me: Weak<Self>,
    pub(super) builtins: HashMap<&'static str, &'static Builtin>,
    pub(super) settings: RefCell<Vec<Setting>>,
    /// The first is that of the script that was run, or of the REPL.
    pub(super) modules: RefCell<Vec<Module>>,
    pub(super) imports: Imports,
    pub(super) calls: RefCell<Vec<Rc<Closure>>>,
    pub(super) depth: Cell<usize>,
    /// While checking: whether this code may never run, as its condition is unknown.
    pub(super) is_speculating: Cell<bool>,
    /// While checking: how often the budget of steps may yet be filled again.
    pub(super) refills: Cell<u32>,
    sources: RefCell<Vec<Rc<Source>>>,
    events: RefCell<Vec<Event>>,
    pub(super) warned: RefCell<HashSet<(Span, String)>>,
}

impl Runtime {
    pub fn new(setup: Setup) -> Rc<Self> {
        Rc::new_cyclic(|me| Self {
            mode: setup.mode,
            control: setup.control,
            files: Files::new(setup.out_folder),
            me: me.clone(),
            builtins: setup.builtins.into_iter().map(|builtin| (builtin.name, builtin)).collect(),
            settings: RefCell::new(setup.settings),
            modules: RefCell::new(vec![Module::default()]),
            imports: Imports::default(),
            calls: RefCell::default(),
            depth: Cell::new(0),
            is_speculating: Cell::new(false),
            refills: Cell::new(0),
            sources: RefCell::default(),
            events: RefCell::default(),
            warned: RefCell::default(),
        })
    }

    pub fn add_source(&self, source: Source) -> SourceId {
        let mut sources = self.sources.borrow_mut();
        sources.push(Rc::new(source));
        SourceId(sources.len() as u32 - 1)
    }

    pub fn source(&self, id: SourceId) -> Rc<Source> {
        self.sources.borrow()[id.0 as usize].clone()
    }

    /// In the order of their ids.
    pub fn sources(&self) -> Vec<Rc<Source>> {
        self.sources.borrow().clone()
    }

    /// The text of a short span, for use in a message; `otherwise` for a long one.
    pub fn quote(&self, span: Span, otherwise: &str) -> String {
        let source = self.source(span.source);
        let text = source.slice(span);
        if text.len() > 60 || text.contains('\n') { otherwise } else { text }.to_owned()
    }

    /// The top-level names as they stand, in the order of their latest definitions.
    pub fn globals(&self) -> Vec<Rc<Global>> {
        let module = &self.modules.borrow()[0];
        module
            .globals
            .iter()
            .filter(|global| module.latest(&global.name).is_some_and(|latest| Rc::ptr_eq(latest, global)))
            .cloned()
            .collect()
    }

    pub fn global(&self, name: &str) -> Option<Rc<Global>> {
        self.modules.borrow()[0].latest(name).cloned()
    }

    pub(super) fn top_scope(&self, module: usize) -> Scope {
        Scope::top(module, self.modules.borrow()[module].globals.len())
    }

    /// The nearest of the script's own values of this name that is `wanted`.
    pub(super) fn find(&self, name: &str, scope: &Scope, wanted: impl Fn(&Value) -> bool) -> Option<Value> {
        if let Some((_, value)) = scope.locals().find(|(local, value)| *local == name && wanted(value)) {
            return Some(value.clone());
        }
        let modules = self.modules.borrow();
        modules[scope.module]
            .candidates(name, scope.horizon)
            .map(|global| &global.value)
            .find(|value| wanted(value))
            .cloned()
    }

    /// What a call of this name calls: a value that is no function is passed over.
    pub(super) fn find_callee(&self, name: &str, scope: &Scope) -> Option<Value> {
        let builtin = self.builtins.get(name).map(|builtin| Value::Function(Function::Builtin(builtin)));
        // While checking, an unknown value that has a builtin's name is most likely no function.
        self.find(name, scope, |value| value.is_callable() || (value.is_unknown() && builtin.is_none())).or(builtin)
    }

    /// Whether statements may print, plot and write.
    pub fn has_effects(&self) -> bool {
        self.mode == Mode::Run && !self.imports.is_importing()
    }

    pub fn emit(&self, event: Event) {
        self.events.borrow_mut().push(event);
    }

    pub(super) fn take_events(&self) -> Vec<Event> {
        self.events.take()
    }

    /// Once for each place and kind, however often a sweep comes by. The kind is the text before the first colon.
    pub fn warn(&self, warning: Diagnostic) {
        let kind = warning.message.split_once(':').map_or(warning.code.name(), |(kind, _)| kind).to_owned();
        if !self.is_speculating.get() && self.warned.borrow_mut().insert((warning.span.unwrap_or_default(), kind)) {
            self.emit(Event::Diagnostic(warning.warning()));
        }
    }

    /// Pays for making or going through `value`, and holds it to the limits of size.
    pub fn admit(&self, value: Value, span: Span) -> Result<Value> {
        let extent = value.extent();
        if extent.depth > limits::VALUE_DEPTH {
            return Err(Diagnostic::at(
                Code::Depth,
                span,
                format!("this value is nested too deep: the limit is {} levels", limits::VALUE_DEPTH),
            ));
        }
        if extent.size > limits::LIST_LENGTH {
            return Err(limits::too_long(span));
        }
        if numbers_held() > limits::NUMBERS_HELD {
            let message =
                format!("the script's lists hold too many numbers: the limit is {} in all", limits::NUMBERS_HELD);
            return Err(Diagnostic::at(Code::Size, span, message)
                .help("a column that is only scaled and offset flows from its file to a spectrum, and is never held"));
        }
        self.control.charge(value.cost()).at(span)?;
        Ok(value)
    }
}
