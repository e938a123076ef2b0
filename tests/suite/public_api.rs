//! Every public Rust item of release 0.1.0, used as a program written against that release would use it.
//!
//! Such programs must keep compiling and working. Add to this file when the API grows, but never change what is here.

use crate::support::Folder;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use wohler::{Message, Options, Outcome, Verdict, eval, run_file};

/// Category 80 lasts 2e6 cycles at 80 MPa on a slope of 3, so the damage is 0.5 (range / 80 MPa)³.
const SCRIPT: &str = r#"
param range = 80 MPa
assess toe { joint: joint(curve: en1993(80)), load: cycle(range: range), repeats: 1e6 }
print "range", range
"#;

#[test]
fn functions_and_methods_keep_their_signatures() {
    let _: fn() -> ExitCode = wohler::main;
    let _: fn(&str, &Options) -> Outcome = eval;
    let _: fn(&'static str, &Options) -> Outcome = run_file;
    let _: fn(String, &Options) -> Outcome = run_file;
    let _: fn(&'static Path, &Options) -> Outcome = run_file;
    let _: fn(PathBuf, &Options) -> Outcome = run_file;

    let _: fn(Options, &str, &str) -> Options = Options::set;
    let _: fn(Options, &'static str) -> Options = Options::out_folder;
    let _: fn(Options, String) -> Options = Options::out_folder;
    let _: fn(Options, &'static Path) -> Options = Options::out_folder;
    let _: fn(Options, PathBuf) -> Options = Options::out_folder;
    let _: fn(Options, u64) -> Options = Options::max_steps;

    let _: fn(&Outcome) -> u8 = Outcome::exit_status;
    let _: fn(&Outcome) -> Vec<Verdict> = Outcome::verdicts;
    let _: fn(&Outcome) -> Vec<&str> = Outcome::output;
    let _: fn(&Outcome) -> Vec<Message> = Outcome::messages;
    let _: fn(&Outcome) -> String = Outcome::to_json;
}

#[test]
fn types_keep_their_traits() {
    fn is_plain_data<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn has_default<T: Default>() {}
    fn has_partial_eq<T: PartialEq>() {}
    fn has_eq<T: Eq>() {}
    fn borrows_nothing<T: Unpin + 'static>() {}

    is_plain_data::<Options>();
    has_default::<Options>();
    is_plain_data::<Verdict>();
    has_partial_eq::<Verdict>();
    is_plain_data::<Message>();
    has_eq::<Message>();
    borrows_nothing::<Outcome>();
}

#[test]
fn a_verdict_has_its_fields() {
    let outcome = eval(SCRIPT, &Options::default());
    assert_eq!(outcome.exit_status(), 0);
    assert_eq!(outcome.output(), ["range 80 MPa"]);
    assert_eq!(outcome.messages(), []);

    let verdict = outcome.verdicts().remove(0);
    assert_eq!(verdict.clone(), verdict);
    assert!(format!("{verdict:?}").contains("toe"));
    let Verdict { name, status, passed, utilisation, safety_factor, .. } = verdict;
    let labels: (String, &'static str, bool) = (name, status, passed);
    assert_eq!(labels, ("toe".to_owned(), "PASS", true));
    let figures: [f64; 2] = [utilisation, safety_factor];
    assert!((figures[0] - 0.5).abs() < 1e-9 && (figures[1] - 2f64.cbrt()).abs() < 1e-4, "{figures:?}");

    let json: serde_json::Value = serde_json::from_str(&outcome.to_json()).unwrap();
    assert_eq!(json["assessments"][0]["name"], "toe");
}

#[test]
fn a_message_has_its_fields() {
    let outcome = eval("let h = 1 mm\nprint 1 kN/h\nprint 1 mm + 1 MPa", &Options::default());
    assert_eq!(outcome.exit_status(), 2);
    let [warning, error]: [Message; 2] = outcome.messages().try_into().unwrap();
    assert!(!warning.is_error && warning != error);

    let Message { is_error, code, text, rendered, .. } = error;
    let kind: (bool, &'static str) = (is_error, code);
    assert_eq!(kind, (true, "unit::mismatch"));
    let [text, rendered]: [String; 2] = [text, rendered];
    assert!(rendered.contains(&text) && rendered.contains("eval:3:"), "{rendered}");
}

#[test]
fn options_set_params_and_the_folder_for_output() {
    let folder = Folder::new().with("a.fat", format!("{SCRIPT}write(table([{{ a: 1 }}]), \"a.csv\")"));
    let options = Options::default().set("range", "160 MPa").out_folder(folder.path("out"));
    let outcome = run_file(folder.path("a.fat"), &options.clone());
    assert_eq!(outcome.exit_status(), 1, "{options:?}");
    assert_eq!(outcome.verdicts()[0].status, "FAIL");
    assert!(folder.path("out/a.csv").is_file());
}

#[test]
fn failures_are_messages_and_not_panics() {
    let code = |outcome: Outcome| outcome.messages()[0].code;
    let folder = Folder::new();
    assert_eq!(code(run_file(folder.path("missing.fat"), &Options::default())), "file::script");
    assert_eq!(code(eval(SCRIPT, &Options::default().set("rnage", "1 MPa"))), "command::usage");
    assert_eq!(code(eval("[2 * x for x in linspace(0, 1, 1000)]", &Options::default().max_steps(10))), "limit::steps");
}
