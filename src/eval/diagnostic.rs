//! Errors and warnings, with their places and stable codes.

use crate::control::Cancelled;
use crate::data::{DataError, DataErrorKind, Excerpt};
use crate::fatigue;
use crate::syntax::{Span, SyntaxError, SyntaxErrorKind};
use crate::units::ExponentError;
use std::fmt;
use std::ops::{Deref, DerefMut};

pub type Result<T> = std::result::Result<T, Diagnostic>;

/// For a long chain of calls, only the innermost few and the outermost are shown.
const MAX_RELATED: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

macro_rules! codes {
    ($($(#[$doc:meta])* $code:ident: $name:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code { $($(#[$doc])* $code),+ }

        impl Code {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$code),+];

            /// Programs match on these, so they never change.
            pub fn name(self) -> &'static str {
                match self { $(Self::$code => $name),+ }
            }
        }
    };
}

codes! {
    Malformed: "syntax::malformed",
    Incomplete: "syntax::incomplete",
    Character: "syntax::character",
    AmbiguousSyntax: "syntax::ambiguous",
    UnusedValue: "syntax::unused_value",
    UnknownName: "name::unknown",
    UnknownField: "name::unknown_field",
    DefinedTwice: "name::defined_twice",
    Unused: "name::unused",
    UnknownUnit: "unit::unknown",
    UnitMismatch: "unit::mismatch",
    UnitPower: "unit::power",
    UnitOrVariable: "unit::or_variable",
    SpacedPower: "unit::spaced_power",
    TorqueWithoutPi: "unit::torque",
    UnknownArgument: "argument::unknown",
    MissingArgument: "argument::missing",
    BadArgument: "argument::invalid",
    WrongKind: "value::kind",
    NoNumber: "value::no_number",
    Index: "value::index",
    EmptyAssert: "value::empty_assert",
    MissingInput: "method::missing_input",
    OutOfScope: "method::out_of_scope",
    Doubtful: "method::doubtful",
    UnusedWaiver: "method::unused_waiver",
    Unreadable: "data::unreadable",
    Damaged: "data::damaged",
    AmbiguousData: "data::ambiguous",
    Column: "data::column",
    Gap: "data::gap",
    Script: "file::script",
    ImportCycle: "file::import_cycle",
    Output: "file::output",
    Lock: "file::lock",
    Usage: "command::usage",
    Depth: "limit::depth",
    Size: "limit::size",
    Steps: "limit::steps",
    Interrupted: "limit::interrupted",
    /// While checking, the answer depends on data. This code is never shown.
    Unknowable: "check::unknowable",
}

#[derive(Clone, Debug)]
pub struct Related {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Details {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    pub help: Option<String>,
    pub span: Option<Span>,
    /// Related places, such as the calls that led here.
    pub related: Vec<Related>,
    /// The line of a data file that is at fault.
    pub excerpt: Option<Box<Excerpt>>,
}

/// The details are boxed to keep every `Result` in the interpreter small.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            severity: Severity::Error,
            code,
            message,
            help: None,
            span: None,
            related: Vec::new(),
            excerpt: None,
        }))
    }

    pub fn at(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self::new(code, message).or_at(span)
    }

    pub fn unknowable() -> Self {
        Self::new(Code::Unknowable, "this depends on data")
    }

    /// Sets the span, unless there is one already.
    pub fn or_at(mut self, span: Span) -> Self {
        self.span.get_or_insert(span);
        self
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        self.maybe_help(Some(help.into()))
    }

    pub fn maybe_help(mut self, help: Option<String>) -> Self {
        self.0.help = help.or(self.0.help.take());
        self
    }

    pub fn also(mut self, span: Span, text: impl Into<String>) -> Self {
        if !self.related.iter().any(|related| related.span == span) {
            self.related.truncate(MAX_RELATED - 1);
            self.related.push(Related { span, text: text.into() });
        }
        self
    }

    pub fn warning(mut self) -> Self {
        self.severity = Severity::Warning;
        self
    }

    pub fn is_cancellation(&self) -> bool {
        matches!(self.code, Code::Steps | Code::Interrupted)
    }
}

impl Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// Places an error from a lower layer in the script.
pub trait At<T> {
    fn at(self, span: Span) -> Result<T>;
}

impl<T, E: Into<Diagnostic>> At<T> for std::result::Result<T, E> {
    fn at(self, span: Span) -> Result<T> {
        self.map_err(|error| error.into().or_at(span))
    }
}

impl From<SyntaxError> for Diagnostic {
    fn from(error: SyntaxError) -> Self {
        let code = match error.kind {
            SyntaxErrorKind::Malformed => Code::Malformed,
            SyntaxErrorKind::Incomplete => Code::Incomplete,
            SyntaxErrorKind::Character => Code::Character,
            SyntaxErrorKind::UnknownUnit => Code::UnknownUnit,
            SyntaxErrorKind::Ambiguous => Code::AmbiguousSyntax,
            SyntaxErrorKind::Limit => Code::Depth,
        };
        Self::at(code, error.span, error.message).maybe_help(error.help)
    }
}

impl From<DataError> for Diagnostic {
    fn from(error: DataError) -> Self {
        let code = match error.kind {
            DataErrorKind::Cancelled(cancelled) => return cancelled.into(),
            DataErrorKind::Unreadable => Code::Unreadable,
            DataErrorKind::Damaged => Code::Damaged,
            DataErrorKind::Ambiguous => Code::AmbiguousData,
            DataErrorKind::BadOption => Code::BadArgument,
            DataErrorKind::NoSuchColumn | DataErrorKind::BadColumn => Code::Column,
            DataErrorKind::Gap => Code::Gap,
            DataErrorKind::Limit => Code::Size,
        };
        let mut diagnostic = Self::new(code, error.message).maybe_help(error.help);
        diagnostic.excerpt = error.excerpt;
        diagnostic
    }
}

impl From<Cancelled> for Diagnostic {
    fn from(cancelled: Cancelled) -> Self {
        match cancelled {
            Cancelled::Interrupted => Self::new(Code::Interrupted, cancelled.to_string()),
            Cancelled::OutOfSteps { budget } => Self::new(Code::Steps, cancelled.to_string()).help(format!(
                "if it is meant to run this long, raise the limit: `--max-steps {:e}`",
                budget as f64 * 10.0
            )),
        }
    }
}

impl From<ExponentError> for Diagnostic {
    fn from(error: ExponentError) -> Self {
        Self::new(Code::UnitPower, error.to_string())
            .help("for an empirical formula, make it a plain number first, as in `(x / 1 MPa)^0.712`")
    }
}

impl From<fatigue::Error> for Diagnostic {
    fn from(error: fatigue::Error) -> Self {
        match error {
            fatigue::Error::Missing { declaration, field, example, needed_for } => {
                Self::new(Code::MissingInput, format!("{needed_for} needs the `{field}` of the {declaration}"))
                    .help(format!("add `{field}: {example}` to the {declaration}, with your own value"))
            }
            fatigue::Error::Unstated { message, help } => Self::new(Code::MissingInput, message).help(help),
            fatigue::Error::Invalid { message, help, .. } => Self::new(Code::BadArgument, message).maybe_help(help),
            fatigue::Error::Cancelled(cancelled) => cancelled.into(),
            fatigue::Error::Foreign(error) | fatigue::Error::Script(error) => {
                error.downcast_ref::<Self>().cloned().unwrap_or_else(|| Self::new(Code::BadArgument, error.to_string()))
            }
        }
    }
}

impl From<Diagnostic> for fatigue::Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Foreign(std::sync::Arc::new(diagnostic))
    }
}

#[cfg(test)]
mod tests {
    use super::Code;

    #[test]
    fn the_docs_list_every_code() {
        let page = include_str!("../../docs/command-line.md");
        for code in Code::ALL.iter().filter(|code| **code != Code::Unknowable) {
            assert!(page.contains(&format!("`{}`", code.name())), "{}", code.name());
        }
    }
}
