//! The messages for mistakes, and going on after them.

use super::error;
use crate::syntax::{SourceId, SyntaxErrorKind, outline::outline, parse_recovering};

/// `mistakes.txt` has one script a line, with `⏎` for a line end.
#[test]
fn messages() {
    let invisible = ["let a\u{200b}b = 1", "let a = \u{202e}1", "let a = 1\u{1b}"];
    let report = include_str!("mistakes.txt").lines().chain(invisible).map(|line| {
        let text = line.replace('⏎', "\n");
        let error = error(&text);
        let (start, end) = (error.span.start as usize, error.span.end as usize);
        let marked = format!("{}⟦{}⟧{}", &text[..start], &text[start..end], &text[end..]).replace('\n', "⏎");
        let help = error.help.map_or(String::new(), |help| format!("\n    help: {help}"));
        format!(
            "{}\n    {:?}: {}{help}\n",
            marked.replace(['\u{200b}', '\u{202e}', '\u{1b}'], "?"),
            error.kind,
            error.message
        )
    });
    insta::assert_snapshot!(report.collect::<String>());
}

#[test]
fn only_what_more_lines_could_finish_is_incomplete() {
    let unfinished = [
        "f(1",
        "[1,\n2 # c\n",
        "joint a {\nb: 1\n",
        "joint a",
        "fn f(a)",
        "fn f(a) {\nlet b = 1\nlet c = 2",
        "let x =",
        "1 +\n\n",
        "x =>",
        "a and",
        "a with",
        "a ->",
        "if a",
        "if a then",
        "if a then b\n",
        "if a then b else",
    ];
    for text in unfinished {
        assert_eq!(error(text).kind, SyntaxErrorKind::Incomplete, "{text:?}");
    }
    for text in ["let x", "f(1 2", "f(1\nlet y = 2", "1 +\nlet y = 2", "\"a", "f(\"a", "1)", "a.", "+"] {
        assert_eq!(error(text).kind, SyntaxErrorKind::Malformed, "{text:?}");
    }
}

#[test]
fn sound_statements_survive_their_neighbours() {
    let text = "let a = f(1,\nlet b = 2\njoint c {\n  d = 1\n}\ne = 3\n\
        fn g(x) {\n  let h = 1 +* 2\n  h\n}\nprint \"(\nprint b";
    let recovered = parse_recovering(text, SourceId(0));
    assert_eq!(outline(&recovered.script), "(let b 2)\n(print b)\n");
    let places: Vec<&str> = recovered.errors.iter().map(|error| &text[error.span.range()]).collect();
    assert_eq!(places, ["(", "=", "e =", "*", "\"("]);
    assert_eq!(recovered.broken_names.iter().map(|name| &*name.text).collect::<Vec<_>>(), ["a", "c", "e", "g"]);
}

#[test]
fn errors_stop_at_fifty() {
    assert_eq!(parse_recovering(&"let x = (\n".repeat(1000), SourceId(0)).errors.len(), 50);
}
