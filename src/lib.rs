//! Wohler: a small language for fatigue assessments.
//!
//! [`run_file`] and [`eval`] run a script and give its [`Outcome`]; [`main`] is the `wohler` program.

mod assist;
mod builtins;
mod cli;
mod control;
mod data;
mod disk;
mod eval;
mod fatigue;
mod lsp;
mod mesh;
mod program;
mod repl;
mod report;
mod session;
mod spelling;
mod syntax;
mod terminal;
mod units;

pub use program::main;
pub use session::{Message, Options, Outcome, Verdict, eval, run_file};
