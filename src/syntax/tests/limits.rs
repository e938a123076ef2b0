//! Deep and long scripts, on a stack of 2 MiB.

use super::error;
use crate::syntax::{SourceId, SyntaxErrorKind, format, parse};

/// What goes before and after a value to make it one level deeper.
type Level = (&'static str, &'static str);

const NESTINGS: [Level; 10] = [
    ("(", ")"),
    ("[", "]"),
    ("f(", ")"),
    ("f(a: ", ")"),
    ("{ a: ", " }"),
    ("\"{", "}\""),
    ("[a for a in ", "]"),
    ("(a: ", ") => a"),
    ("if ", " then a else b"),
    ("if a then ", " else b"),
];
const CHAINS: [Level; 10] = [
    ("", " + a"),
    ("", " and a"),
    ("", ".a"),
    ("", "(a)"),
    ("", " -> mm"),
    ("a^", ""),
    ("-", ""),
    ("not ", ""),
    ("a => ", ""),
    ("if a then b else ", ""),
];

fn repeated((before, after): Level, times: usize, inner: &str) -> String {
    format!("{}{inner}{}", before.repeat(times), after.repeat(times))
}

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn check_limit(levels: [Level; 10], deepest: usize) {
    on_small_stack(move || {
        for level in levels {
            assert_eq!(format(&repeated(level, deepest, "x")).err(), None, "{level:?}");
            for times in [deepest + 1, 5 * deepest] {
                assert_eq!(error(&repeated(level, times, "x")).kind, SyntaxErrorKind::Limit, "{level:?}");
            }
        }
    });
}

#[test]
fn nesting_stops_at_two_hundred() {
    check_limit(NESTINGS, 200);
}

#[test]
fn chains_stop_at_a_depth_of_two_thousand() {
    check_limit(CHAINS, 1999);
}

#[test]
fn chains_inside_brackets_add_up() {
    on_small_stack(|| {
        for level in CHAINS {
            let text = (0..30).fold("x".to_owned(), |inner, _| repeated(level, 100, &format!("({inner})")));
            assert_eq!(error(&text).kind, SyntaxErrorKind::Limit, "{level:?}");
        }
    });
}

/// Backtracking at each level would take 2^200 steps.
#[test]
fn a_mistake_at_the_bottom_of_a_nest_is_found() {
    on_small_stack(|| {
        for level in NESTINGS {
            let text = repeated(level, 200, "x y");
            assert_eq!(&text[error(&text).span.range()], "y", "{level:?}");
        }
    });
}

#[test]
fn length_is_not_depth() {
    assert!(parse(&format!("[{}]", "-1, ".repeat(5000)), SourceId(0)).is_ok());
}

#[test]
fn a_huge_script_is_refused() {
    assert_eq!(error(&" ".repeat((64 << 20) + 1)).kind, SyntaxErrorKind::Limit);
}
