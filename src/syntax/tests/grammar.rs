//! What sound scripts mean. The expected trees follow from the rules of the language.

use super::tree;
use crate::syntax::{Expr, ExprKind, SourceId, StatementKind, parse, tokens};

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(tree(text), *expected, "{text:?}");
    }
}

fn expression(text: &str) -> Expr {
    match parse(text, SourceId(0)).unwrap().statements.remove(0).kind {
        StatementKind::Expression(expr) => expr,
        other => panic!("{other:?}"),
    }
}

#[test]
fn statements() {
    check(&[
        ("", ""),
        ("let x = 1\nparam y = 2", "(let x 1); (param y 2)"),
        ("fn f(a, b: 2,) = a", "(fn f (a) (b 2) a)"),
        ("fn f() {\n\n let b = 1\n let c = 2\n c\n}", "(fn f (let b 1) (let c 2) c)"),
        ("import 'a{b}.fat'", r#"(import "a{b}.fat")"#),
        ("material s { yield: 1, material: 2\n a: 3, }", "(declare material s (: yield 1) (: material 2) (: a 3))"),
        ("assess a {}\nassess b = c", "(declare assess a); (assess b c)"),
        ("assert (a == b) within 1 %", "(assert (== a b) 1[%])"),
        ("print a, b,\nplot a, title: b", "(print a b); (plot a (: title b))"),
        ("let joint = joint(a)\nassess(joint: joint)", "(let joint (call joint a)); (call assess (: joint joint))"),
        ("joint with { a: 1 }", "(with joint (: a 1))"),
        ("let letter = inner.in.for", "(let letter (.for (.in inner)))"),
        ("let a = 1\n  - 40 MPa", "(let a 1); (- 40[MPa])"),
    ]);
}

#[test]
fn precedence() {
    check(&[
        ("a or b and not c == d", "(or a (and b (not (== c d))))"),
        ("a + b * c -> mm < d", "(< (->[mm] (+ a (* b c))) d)"),
        ("a - b - c / d / e", "(- (- a b) (/ (/ c d) e))"),
        ("-2^2", "(- (^ 2 2))"),
        ("2^3^2", "(^ 2 (^ 3 2))"),
        ("2^-1 * 3", "(* (^ 2 (- 1)) 3)"),
        ("-a.b[0](c) with { d: 1 }.e^2", "(- (^ (.e (with (call (index (.b a) 0) c) (: d 1))) 2))"),
        ("x => (a, b) => () => a or b", "(=> (x) (=> (a) (b) (=> (or a b))))"),
        ("if a then b else if c then d else e + 1", "(if a b (if c d (+ e 1)))"),
        ("[a for x in xs if c for y in x,]", "(for x for y a xs c x)"),
        ("[a[1:n + 1], a[:-2], a[n:], a[:]]", "(list (slice a 1 (+ n 1)) (slice-to a (- 2)) (slice a n) (slice a))"),
        ("[if a then b else c for x in xs if d] mm", "(for x[mm] (if a b c) xs d)"),
    ]);
}

#[test]
fn numbers_and_units() {
    check(&[
        ("[1_000, 0.5, 2E+3, 1e-2, inf MPa, 20mm, 5%]", "(list 1000 0.5 2000 0.01 inf[MPa] 20[mm] 5[%])"),
        ("[1 MPa√m, 1 MPa*m^0.5, 1 MPa·√m]", "(list 1[MPa√m] 1[MPa√m] 1[MPa√m])"),
        ("[1 N/mm², 1 kN·m, 1 s⁻¹, 1 m^-1]", "(list 1[N/mm^2] 1[kN·m] 1[s^-1] 1[m^-1])"),
        ("[1 m^(1/3), 1 m/cycle, 1 MPa/√Hz] um", "(list[µm] 1[m^(1/3)] 1[m/cycle] 1[MPa/Hz^0.5])"),
        ("10 kN/2 + 2 mm*3", "(+ (/ 10[kN] 2) (* 2[mm] 3))"),
        ("10 kN / m", "(/ 10[kN] m)"),
        ("1 / 20 Hz", "(/ 1 20[Hz])"),
        ("5 mm^2 + 5 mm ^ 2", "(+ 5[mm^2] (^ 5[mm] 2))"),
        ("if a then 1 else 2", "(if a 1 2)"),
        ("1\nm", "1; m"),
        ("1\u{a0}mm\u{3000}+\u{202f}2", "(+ 1[mm] 2)"),
    ]);
}

#[test]
fn a_unit_lists_the_names_that_could_be_variables() {
    let ExprKind::Number(_, Some(unit)) = expression("12 kN·s/h*m").kind else { panic!() };
    assert_eq!(unit.operands.iter().map(|name| &*name.text).collect::<Vec<_>>(), ["h", "m"]);
}

#[test]
fn text() {
    check(&[
        (r#""C:\data\new.csv""#, r#"(text "C:\\data\\new.csv")"#),
        (r##"'{a} "#'"##, r##"(text "{a} \"#")"##),
        (r#""{{{a}}} #""#, r#"(text "{" a "} #")"#),
        (r#""{f("{b}", '}')}""#, r#"(text (call f (text b) (text "}")))"#),
        (r#""{ {a: 1}.a }{x with {a: 2 mm}}""#, "(text (.a (record (: a 1))) (with x (: a 2[mm])))"),
        (r#"{ "1": 2, 'a {b}': 3, c: 4 }"#, "(record (: 1 2) (: a {b} 3) (: c 4))"),
    ]);
}

#[test]
fn line_ends() {
    check(&[
        ("let a =\n1 +\n\n# c\n2", "(let a (+ 1 2))"),
        ("if a\nthen\nb\nelse if c then d\nelse\ne", "(if a b (if c d e))"),
        ("f(a\n+ b\n,\nc\n:\nd\n)", "(call f (+ a b) (: c d))"),
        (
            "[{\na:\n1\nb: (2\n- 3)\n,c: if d\nthen 1\nelse 2\n}]",
            "(list (record (: a 1) (: b (group (- 2 3))) (: c (if d 1 2))))",
        ),
        ("joint a\n{\n}\nfn f()\n{ 1 }", "(declare joint a); (fn f 1)"),
        ("a\n(b)\n[c]\n{}", "a; (group b); (list c); (record)"),
        ("a ->\nmm", "(->[mm] a)"),
        ("\u{feff}a\r\nb # c\rd", "a; b; d"),
    ]);
}

#[test]
fn prose_stands_alone_between_statements() {
    check(&[
        ("## One. \n  ##\n##two", r#"(## "One."); (## ""); (## "two")"#),
        ("a ## no\n[\n## no\n]\nb +\n## no\nc", "a; (list); (+ b c)"),
        ("print a,\n## yes\nprint b", r#"(print a); (## "yes"); (print b)"#),
    ]);
}

#[test]
fn spans_cover_exactly_their_text() {
    let text = "  f(母材 , x: [1] mm  ) .a + 2 # c\n";
    let mut pending = vec![expression(text)];
    let mut pieces = Vec::new();
    while let Some(expr) = pending.pop() {
        pieces.push(&text[expr.span.range()]);
        expr.for_each_child(|child| pending.push(child.clone()));
    }
    let call = "f(母材 , x: [1] mm  )";
    assert_eq!(pieces, [&format!("{call} .a + 2"), "2", &format!("{call} .a"), call, "[1] mm", "1", "母材", "f"]);
}

#[test]
fn unfinished_text_has_tokens() {
    let text = "## a\nlet m = [2 N/mm², m[0] m] s.in \"b{c}\" @ # d\nf(\"e{";
    let shown: Vec<String> =
        tokens(text).iter().map(|token| format!("{:?}:{}", token.kind, token.text(text))).collect();
    let expected = "Prose:## a Newline:\n Keyword:let Name:m Operator:= \
        Bracket:[ Number:2 Unit:N/mm² Operator:, Name:m \
        Bracket:[ Number:0 Bracket:] Name:m Bracket:] Unit:s Operator:. Name:in Text:\"b Hole:{ Name:c Hole:} Text:\" \
        Other:@ Comment:# d Newline:\n Name:f Bracket:( UnclosedText:\"e{";
    assert_eq!(shown.join(" "), expected);
}
