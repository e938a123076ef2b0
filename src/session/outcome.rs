//! What a run gives to a program that uses the library.

use crate::eval::Severity;
use crate::report::{Run, json};

/// The results of one run.
pub struct Outcome(Run);

/// The verdict of an `assess` statement.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    pub name: String,
    /// `"PASS"`, `"FAIL"` or `"INCONCLUSIVE"`.
    pub status: &'static str,
    pub passed: bool,
    pub utilisation: f64,
    pub safety_factor: f64,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    pub is_error: bool,
    /// Stable, such as `"unit::mismatch"`.
    pub code: &'static str,
    pub text: String,
    /// As the terminal shows it, with its place and help.
    pub rendered: String,
}

impl Outcome {
    pub(super) fn new(run: Run) -> Self {
        Self(run)
    }

    /// 0 when every verdict is PASS and every assert holds, 1 when not, and 2 after an error.
    pub fn exit_status(&self) -> u8 {
        self.0.exit() as u8
    }

    pub fn verdicts(&self) -> Vec<Verdict> {
        let verdict = |reported: &crate::eval::Reported| Verdict {
            name: reported.name.clone(),
            status: reported.verdict.status.name(),
            passed: reported.verdict.passed(),
            utilisation: reported.verdict.outcome.utilisation,
            safety_factor: reported.safety_factor,
        };
        self.0.verdicts().map(verdict).collect()
    }

    /// What each `print` showed.
    pub fn output(&self) -> Vec<&str> {
        self.0.printed().collect()
    }

    pub fn messages(&self) -> Vec<Message> {
        let message = |diagnostic: &crate::eval::Diagnostic| Message {
            is_error: diagnostic.severity == Severity::Error,
            code: diagnostic.code.name(),
            text: diagnostic.message.clone(),
            rendered: crate::report::diagnostic::render(diagnostic, &self.0.sources, Default::default()),
        };
        self.0.diagnostics().map(message).collect()
    }

    /// Everything, workings included, as `--format json` prints it.
    pub fn to_json(&self) -> String {
        json::document(std::slice::from_ref(&self.0))
    }
}
