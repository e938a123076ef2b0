//! What a running script makes known, in order.

use super::{Diagnostic, Global};
use crate::fatigue::chart::Chart;
use crate::fatigue::verdict::Verdict;
use crate::fatigue::working::Step;
use crate::syntax::Span;
use std::rc::Rc;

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
    pub verdict: Rc<Verdict>,
    pub safety_factor: f64,
    pub working: Rc<[Step]>,
}

impl Reported {
    pub fn new(name: String, span: Span, verdict: Rc<Verdict>) -> crate::fatigue::Result<Self> {
        Ok(Self { name, span, safety_factor: verdict.safety_factor()?, working: verdict.working()?.into(), verdict })
    }
}
