//! What a running script makes known, in order.

use super::{Diagnostic, Global};
use crate::fatigue::Context;
use crate::fatigue::chart::Chart;
use crate::fatigue::verdict::Verdict;
use crate::fatigue::working::Step;
use crate::syntax::Span;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone)]
pub enum Event {
    Prose(Prose),
    Defined(Defined),
    Print(String),
    Plot(Plotted),
    Assert(Asserted),
    Verdict(Reported),
    Diagnostic(Diagnostic),
}

/// One `##` line.
#[derive(Clone)]
pub struct Prose {
    pub text: Rc<str>,
    /// Whether the line above it is something else, such as an empty one.
    pub starts_block: bool,
}

/// A name that a statement defined, in the script or in a file that it imports.
#[derive(Clone)]
pub struct Defined {
    pub global: Rc<Global>,
    pub is_imported: bool,
}

/// The figures of one `plot` statement.
#[derive(Clone)]
pub struct Plotted {
    pub charts: Rc<[Chart]>,
    pub file: Option<PlotFile>,
}

#[derive(Clone)]
pub struct PlotFile {
    pub path: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Asserted {
    pub span: Span,
    /// What was found instead, if it failed.
    pub failure: Option<String>,
}

/// The verdict of an `assess` statement, with all that is shown of it worked out.
#[derive(Clone)]
pub struct Reported {
    /// With its index, as in `rows[2]`, for one of a list.
    pub name: String,
    pub span: Span,
    pub verdict: Arc<Verdict>,
    pub safety_factor: f64,
    /// Empty if workings are skipped.
    pub working: Rc<[Step]>,
}

/// Whether anything will show the workings of a run's verdicts. A working costs many times what its verdict does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workings {
    Made,
    Skipped,
}

impl Reported {
    pub fn new(
        context: Context,
        name: String,
        span: Span,
        verdict: Arc<Verdict>,
        workings: Workings,
    ) -> crate::fatigue::Result<Self> {
        let safety_factor = verdict.safety_factor(context)?;
        let working = if workings == Workings::Made { verdict.working(context)?.into() } else { Rc::default() };
        Ok(Self { name, span, verdict, safety_factor, working })
    }
}
