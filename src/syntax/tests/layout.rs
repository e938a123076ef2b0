//! What the formatter writes.

use crate::syntax::{SyntaxErrorKind, format};

#[test]
fn untidy_script() {
    let untidy = include_str!("untidy.txt");
    let tidy = format(untidy).unwrap();
    insta::assert_snapshot!(tidy);
    assert_eq!(format(&tidy).unwrap(), tidy);
    assert_eq!(format(&format!("\u{feff}{}", untidy.replace('\n', "\r\n"))).unwrap(), tidy);
}

#[test]
fn a_script_ends_with_one_line_end_unless_it_is_empty() {
    for (text, expected) in [("", ""), (" \n\n", ""), ("# a", "# a\n"), ("a\n\n\n", "a\n"), ("a\rb # c", "a\nb  # c\n")]
    {
        assert_eq!(format(text).unwrap(), expected);
    }
}

#[test]
fn a_line_holds_a_hundred_columns_and_wide_characters_take_two() {
    let script = |name: &str| format!("let {name} = a + b\n");
    let fitting = "材".repeat(44);
    assert_eq!(format(&script(&fitting)).unwrap(), script(&fitting));
    assert_eq!(format(&script(&format!("{fitting}x"))).unwrap(), format!("let {fitting}x =\n  a + b\n"));
}

#[test]
fn a_script_with_an_error_is_refused() {
    assert_eq!(format("let gap = 1/2 mm").unwrap_err().kind, SyntaxErrorKind::Ambiguous);
}

#[test]
fn quoted_keys_are_laid_out_like_names() {
    let formatted = format("let a={\"1\" :2,'b c':3}").unwrap();
    assert_eq!(formatted, "let a = { \"1\": 2, 'b c': 3 }\n");
}

#[test]
fn a_slice_has_no_spaces_around_its_colon() {
    let formatted = format("let a=x[ 1 : n+1 ][ : - 2][f(k :1) :]").unwrap();
    assert_eq!(formatted, "let a = x[1:n + 1][:-2][f(k: 1):]\n");
}

#[test]
fn each_loop_of_a_long_list_gets_a_line() {
    let name = "n".repeat(40);
    let formatted = format(&format!("let a=[x*y for x in {name} if x>0 for y in {name}]")).unwrap();
    assert_eq!(formatted, format!("let a = [\n  x * y\n  for x in {name}\n  if x > 0\n  for y in {name}\n]\n"));
}
