//! The state of a running script or REPL.

use super::builtin::Builtin;
use super::files::Files;
use super::functions::FunctionTable;
use super::remarks::Remarks;
use super::run::{Imports, Setting, TorqueCheck};
use super::scope::{Module, Scope};
use super::value::{Closure, Function, numbers_held};
use super::{At, Code, Diagnostic, Event, Global, Result, Source, Value, Workings, limits};
use crate::control::RunControl;
use crate::fatigue::{CacheBudget, Slip};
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
    pub workings: Workings,
    pub out_folder: PathBuf,
    pub settings: Vec<Setting>,
}

pub struct Runtime {
    pub mode: Mode,
    pub control: RunControl,
    pub files: Files,
    pub remarks: Remarks,
    pub(super) workings: Workings,
    pub(super) cache_budget: CacheBudget,
    pub(super) functions: FunctionTable,
    pub(super) me: Weak<Self>,
    pub(super) builtins: HashMap<&'static str, &'static Builtin>,
    pub(super) settings: RefCell<Vec<Setting>>,
    /// The first module belongs to the script that was run, or to the REPL.
    pub(super) modules: RefCell<Vec<Module>>,
    pub(super) imports: Imports,
    pub(super) torque_check: TorqueCheck,
    pub(super) calls: RefCell<Vec<Rc<Closure>>>,
    pub(super) depth: Cell<usize>,
    /// Set while checking code that may never run, because its condition is unknown.
    pub(super) is_speculating: Cell<bool>,
    /// How many more times the budget of steps may be refilled while checking.
    pub(super) refills: Cell<u32>,
    sources: RefCell<Vec<Rc<Source>>>,
    events: RefCell<Vec<Event>>,
    pub(super) warned: RefCell<HashSet<(Span, Code, String)>>,
}

impl Runtime {
    pub fn new(setup: Setup) -> Rc<Self> {
        Rc::new_cyclic(|me| Self {
            mode: setup.mode,
            control: setup.control,
            files: Files::new(setup.out_folder),
            remarks: Remarks::default(),
            workings: setup.workings,
            cache_budget: CacheBudget::default(),
            functions: FunctionTable::default(),
            me: me.clone(),
            builtins: setup.builtins.into_iter().map(|builtin| (builtin.name, builtin)).collect(),
            settings: RefCell::new(setup.settings),
            modules: RefCell::new(vec![Module::default()]),
            imports: Imports::default(),
            torque_check: TorqueCheck::default(),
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

    /// All sources, in the order of their ids.
    pub fn sources(&self) -> Vec<Rc<Source>> {
        self.sources.borrow().clone()
    }

    /// Quotes a short span for a message. A long one is replaced by `otherwise`.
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
        let global =
            modules[scope.module].candidates(name, scope.visible_count).find(|global| wanted(&global.value))?;
        self.remarks.use_all(&global.remarks);
        Some(global.value.clone())
    }

    /// Finds the function that this name calls. A value that is not a function is skipped.
    pub(super) fn find_callee(&self, name: &str, scope: &Scope) -> Option<Value> {
        let builtin = self.builtins.get(name).map(|builtin| Value::Function(Function::Builtin(builtin)));
        // While checking, an unknown value that has a builtin's name is probably not a function.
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

    /// Warns once for each place and code, however often a sweep repeats the call.
    pub fn warn(&self, warning: Diagnostic) {
        self.warn_about("", warning);
    }

    pub fn warn_of_slip(&self, slip: &Slip, span: Span) {
        self.warn_about(slip.kind.name(), Diagnostic::at(Code::Doubtful, span, &slip.message).help(&slip.help));
    }

    /// Like `warn`, but one place may warn once about each topic, such as each limit of scope.
    pub fn warn_about(&self, topic: &str, warning: Diagnostic) {
        let key = (warning.span.unwrap_or_default(), warning.code, topic.to_owned());
        if !self.is_speculating.get() && self.warned.borrow_mut().insert(key) {
            self.emit(Event::Diagnostic(warning.warning()));
        }
    }

    /// Charges the steps for making `value`, and checks it against the size limits.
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
