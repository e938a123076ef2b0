//! The language tests in tests/scripts, and the examples.
//!
//! A script must exit with 0, unless its first line says otherwise:
//!
//! | First line | What must happen |
//! |---|---|
//! | `# error at line N [code]: words` | It exits with 2. The error has that line and code, and uses those words. |
//! | `# warning: words` | It exits with 0, and some warning uses those words. |
//! | `# no warning` | It exits with 0, and there is no warning. |

use crate::support::{Folder, Ran, run_script, scripts_in};
use serde_json::Value;
use std::path::Path;

/// What the first line of a script asks for.
#[derive(Debug, PartialEq)]
enum Expected {
    Success,
    NoWarning,
    Warning { words: String },
    Error { line: u64, code: String, words: String },
}

impl Expected {
    fn of(script: &Path) -> Self {
        let text = String::from_utf8_lossy(&std::fs::read(script).unwrap()).into_owned();
        let first_line = text.lines().next().unwrap_or_default();
        Self::parse(first_line).unwrap_or_else(|| {
            panic!("{}: write `# error at line N [code]: words` or `# warning: words`", script.display())
        })
    }

    /// Returns `None` for a line that starts like an expectation but does not have its form.
    fn parse(first_line: &str) -> Option<Self> {
        if let Some(rest) = first_line.strip_prefix("# error") {
            let (line, rest) = rest.strip_prefix(" at line ")?.split_once(" [")?;
            let (code, words) = rest.split_once("]: ")?;
            Some(Self::Error { line: line.parse().ok()?, code: code.to_owned(), words: words.to_owned() })
        } else if let Some(rest) = first_line.strip_prefix("# warning") {
            Some(Self::Warning { words: rest.strip_prefix(": ")?.to_owned() })
        } else if first_line.starts_with("# no warning") {
            Some(Self::NoWarning)
        } else {
            Some(Self::Success)
        }
    }

    fn is_met_by(&self, ran: &Ran) -> bool {
        let json = ran.json();
        let diagnostics = json["diagnostics"].as_array().unwrap();
        let with_severity = |severity: &'static str| diagnostics.iter().filter(move |it| it["severity"] == severity);
        match self {
            Self::Success => ran.status == 0,
            Self::NoWarning => ran.status == 0 && with_severity("warning").next().is_none(),
            Self::Warning { words } => ran.status == 0 && with_severity("warning").any(|warning| uses(warning, words)),
            Self::Error { line, code, words } => {
                let is_right = |error: &Value| error["line"] == *line && error["code"] == *code && uses(error, words);
                ran.status == 2 && with_severity("error").next().is_some_and(is_right)
            }
        }
    }
}

/// Whether each of the words is in the message or its help, in upper or lower case.
fn uses(diagnostic: &Value, words: &str) -> bool {
    let [message, help] = ["message", "help"].map(|key| diagnostic[key].as_str().unwrap_or_default());
    let text = format!("{message} {help}").to_lowercase();
    words.to_lowercase().split_whitespace().all(|word| text.contains(word))
}

fn fault(script: &Path) -> Option<String> {
    let expected = Expected::of(script);
    if expected.is_met_by(&run_script(script, &["--format", "json"])) {
        return None;
    }
    Some(format!("expected {expected:?}\n{}", run_script(script, &[]).transcript()))
}

fn assert_no_fault(folder: &str, fault: impl Fn(&Path) -> Option<String>) {
    let faults: Vec<String> = scripts_in(folder)
        .iter()
        .filter_map(|script| Some(format!("--- {}\n{}", script.display(), fault(script)?)))
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_language_test_does_what_it_says() {
    assert_no_fault("tests/scripts", fault);
}

#[test]
fn a_script_that_does_not_do_what_it_says_is_caught() {
    let warns = "let h = 1 mm\nprint 1 kN/h";
    let cases = [
        ("# error at line 2 [unit::mismatch]: length", "print 1 mm + 1 s", true),
        ("# error at line 2 [unit::unknown]: length", "print 1 mm + 1 s", false),
        ("# error at line 3 [unit::mismatch]: length", "print 1 mm + 1 s", false),
        ("# warning: variable", warns, true),
        ("# warning: torque", warns, false),
        ("# warning: variable", "print 1", false),
        ("# no warning", "print 1", true),
        ("# no warning", warns, false),
    ];
    for (first_line, body, is_met) in cases {
        let folder = Folder::new().with("a.fat", format!("{first_line}\n{body}"));
        assert_eq!(fault(&folder.path("a.fat")).is_none(), is_met, "{first_line}\n{body}");
    }
    assert_eq!(Expected::parse("# error at line 2: the code is missing"), None);
}

#[test]
fn every_example_passes_without_a_warning() {
    assert_no_fault("examples", |script| {
        let ran = run_script(script, &[]);
        (ran.status != 0 || !ran.stderr.is_empty()).then(|| ran.transcript())
    });
}

#[test]
fn check_finds_no_error_in_a_script_that_runs() {
    for folder in ["tests/scripts", "examples"] {
        assert_no_fault(folder, |script| {
            if matches!(Expected::of(script), Expected::Error { .. }) {
                return None;
            }
            let ran = Ran::of(Folder::new().command().arg("check").arg(script));
            (ran.status != 0).then(|| ran.transcript())
        });
    }
}

#[test]
fn the_examples_are_formatted() {
    let ran = Ran::of(Folder::new().command().args(["fmt", "--check"]).args(scripts_in("examples")));
    assert_eq!(ran.status, 0, "{}", ran.transcript());
}
