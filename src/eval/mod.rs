//! Values, scopes, the interpreter, diagnostics and limits. The builtins themselves are declared in `builtins`.

pub mod builtin;
mod diagnostic;
mod event;
mod files;
mod functions;
pub mod limits;
pub mod operate;
mod outputs;
mod remarks;
mod run;
mod runtime;
mod scope;
mod sources;
pub mod value;

pub use diagnostic::{At, Code, Diagnostic, Result, Severity};
pub use event::{Asserted, Defined, Event, PlotFile, Plotted, Prose, Reported, Workings};
pub use files::{InputFile, tidy};
pub use run::{Answer, Executed, Setting};
pub use runtime::{Mode, Runtime, Setup};
pub use scope::{Global, How};
pub use sources::{Place, ScriptFile, Source, SourceKind};
pub use value::Value;
