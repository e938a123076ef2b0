//! The language tests in tests/scripts, and the examples.
//!
//! A script must exit with 0, unless its first line is `# error at line N: words`. Then it must exit with 2, and
//! its error must point at that line and use those words.

use crate::support::{Folder, Ran, run_script, scripts_in};
use std::path::Path;

struct ExpectedError {
    line: u64,
    words: Vec<String>,
}

fn expected_error(script: &Path) -> Option<ExpectedError> {
    let text = String::from_utf8_lossy(&std::fs::read(script).unwrap()).to_lowercase();
    let (line, words) = text.lines().next()?.strip_prefix("# error at line ")?.split_once(": ")?;
    Some(ExpectedError { line: line.parse().unwrap(), words: words.split_whitespace().map(str::to_owned).collect() })
}

fn fault(script: &Path) -> Option<String> {
    let ran = run_script(script, &["--format", "json"]);
    let Some(expected) = expected_error(script) else {
        return (ran.status != 0).then(|| run_script(script, &[]).transcript());
    };
    let json = ran.json();
    let error = json["diagnostics"].as_array().unwrap().iter().find(|diagnostic| diagnostic["severity"] == "error");
    let is_right = error.is_some_and(|error| {
        let text = format!("{} {}", error["message"], error["help"]).to_lowercase();
        error["line"] == expected.line && expected.words.iter().all(|word| text.contains(word))
    });
    (ran.status != 2 || !is_right)
        .then(|| format!("expected an error at line {} with {:?}\n{}", expected.line, expected.words, ran.stderr))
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
fn every_example_passes_without_a_warning() {
    assert_no_fault("examples", |script| {
        Some(run_script(script, &[]))
            .filter(|ran| ran.status != 0 || !ran.stderr.is_empty())
            .map(|ran| ran.transcript())
    });
}

#[test]
fn check_finds_no_error_in_a_script_that_runs() {
    for folder in ["tests/scripts", "examples"] {
        assert_no_fault(folder, |script| {
            let check = || Ran::of(Folder::new().command().arg("check").arg(script));
            expected_error(script).is_none().then(check).filter(|ran| ran.status != 0).map(|ran| ran.transcript())
        });
    }
}

#[test]
fn the_examples_are_formatted() {
    let ran = Ran::of(Folder::new().command().args(["fmt", "--check"]).args(scripts_in("examples")));
    assert_eq!(ran.status, 0, "{}", ran.transcript());
}
