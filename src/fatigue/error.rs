//! Why a calculation has no answer.

use crate::control::Cancelled;
use std::sync::Arc;

pub type Result<T> = std::result::Result<T, Error>;

/// An error from outside the engineering, such as a bad line in a file, carried through untouched.
pub type Foreign = Arc<dyn std::error::Error + Send + Sync>;

#[derive(Clone, Debug)]
pub enum Error {
    /// `declaration` lacks `field`; `example` is a value that it might have.
    Missing {
        declaration: &'static str,
        field: &'static str,
        example: &'static str,
        needed_for: String,
    },
    /// An input is missing that could be given in more than one way.
    Unstated {
        message: String,
        help: String,
    },
    /// `input` names the argument to blame, if one is.
    Invalid {
        input: Option<&'static str>,
        message: String,
        help: Option<String>,
    },
    Cancelled(Cancelled),
    Foreign(Foreign),
    /// One of the script's own functions failed.
    Script(Foreign),
}

impl Error {
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid { input: None, message: message.into(), help: None }
    }

    pub fn input(input: &'static str, message: impl Into<String>) -> Self {
        Self::Invalid { input: Some(input), message: message.into(), help: None }
    }

    pub fn blaming(mut self, argument: &'static str) -> Self {
        if let Self::Invalid { input, .. } = &mut self {
            *input = Some(argument);
        }
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        if let Self::Invalid { help, .. } = &mut self {
            *help = Some(text.into());
        }
        self
    }

    /// Whether it comes from the load at hand, so that another load might have an answer.
    pub fn depends_on_load(&self) -> bool {
        matches!(self, Self::Missing { .. } | Self::Unstated { .. } | Self::Invalid { .. } | Self::Script(_))
    }

    pub fn unknown_mean(needed_for: &str) -> Self {
        Self::input("load", format!("{needed_for} needs the mean stress, and this load has only a range"))
            .help("give the load `R`, `mean`, `max` or `min` as well")
    }
}

impl From<Cancelled> for Error {
    fn from(cancelled: Cancelled) -> Self {
        Self::Cancelled(cancelled)
    }
}
