//! Properties over generated scripts.

use super::tree;
use crate::syntax::{RESERVED, SourceId, format, parse, parse_recovering, tokens};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

// Generated scripts mark their gaps: `~` where a line may end anywhere, `^` where it may only in `( )` and `[ ]`,
// and `;` where it must. `**` stands for a power.
const LEAVES: &[&str] = &[
    "a",
    "母材",
    "a_rather_long_name_for_a_stress_range",
    "joint",
    "true",
    "(1)",
    "(20mm)",
    "(inf N/mm²)",
    "'#{'",
    "\"{a+ 1} # {{\"",
    "[]",
    "{}",
    "f()",
    "[^1,~-2.50,~3e6 %^]",
    "(1^/~20 Hz)",
    "(10 kN^/~m)",
    "(5 mm^**~2)",
    "(10^**~3 %)",
];
const OPERATORS: &[&str] = &["+", "-", "*", "/", "**", "and", "or"];
const SPACES: &[&str] = &[" ", " ", " ", " ", " ", " ", " ", " ", " ", " ", " ", " ", "  ", "\t"];
const LINE_ENDS: &[&str] = &["\n", "\n", "\r\n  ", "\n\n\n", " # note \n", "\n## own line\n", "#a\n\n # b\n\n"];

/// Makes the line ends that depend on the bracket possible, or rules them out.
fn inside(bracket: char, text: &str) -> String {
    text.replace('^', if bracket == '{' { " " } else { "~" })
}

fn fields(value: impl Strategy<Value = String>, separators: &'static [&str]) -> impl Strategy<Value = String> {
    vec((value, select(separators)), 0..4).prop_map(|fields| {
        let field = |(index, (value, separator))| format!("field{index}^:~{value}{separator}");
        fields.into_iter().enumerate().map(field).collect()
    })
}

fn braces(value: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    fields(value, &[";", ",~", "~,~"]).prop_map(|fields| inside('{', &format!("{{~{fields}}}")))
}

fn expression() -> BoxedStrategy<String> {
    let leaf = select(LEAVES).prop_map(|leaf| inside('(', leaf));
    let tree = leaf.prop_recursive(4, 32, 3, |any| {
        let group = |text: String| inside('(', &format!("(~{text}~)"));
        let with_commas = |items: Vec<String>| items.into_iter().map(|item| item + "~,~").collect::<String>();
        let items = vec(any.clone(), 0..4).prop_map(with_commas);
        let three = || (any.clone(), any.clone(), any.clone());
        prop_oneof![
            3 => (any.clone(), select(OPERATORS), any.clone()).prop_map(|(a, sign, b)| format!("{a}^{sign}~{b}")),
            1 => (select(&["-~", "not~", "x^=>~", "(~x~,~y~)^=>~"][..]), any.clone())
                .prop_map(|(head, a)| format!("{head}{a}")),
            1 => (any.clone(), select(&["^.^in", "^[~0~]", "^[~n~:~-~1~]", "^[~:~]"][..]))
                .prop_map(|(a, suffix)| a + suffix),
            1 => (any.clone(), braces(any.clone())).prop_map(|(a, fields)| format!("{a}^with~{fields}")),
            1 => braces(any.clone()),
            1 => any.clone().prop_map(move |a| group(format!("{a}~->~MPa"))),
            1 => (any.clone(), any.clone()).prop_map(move |(a, b)| group(format!("({a})~<=~({b})"))),
            1 => three().prop_map(|(a, b, c)| format!("if^{a}~then~{b}~else~{c}")),
            1 => three().prop_map(|(a, b, c)| inside('[', &format!("[~{a}~for~x~in~{b}~if~{c}~for~y~in~x~]"))),
            1 => items.clone().prop_map(move |items| group(format!("[~{items}] kN"))),
            2 => (items, fields(any.clone(), &["~,~"]))
                .prop_map(|(items, named)| inside('(', &format!("f(~{items}{named})"))),
        ]
    });
    tree.boxed()
}

fn statement() -> impl Strategy<Value = String> {
    let any = expression();
    let two = || (any.clone(), any.clone());
    let statement = prop_oneof![
        (select(&["let x =~", "param x =~", "assess x =~", "fn f(~a~,~b:~2~) =~", ""][..]), any.clone())
            .prop_map(|(head, value)| format!("{head}{value}")),
        two().prop_map(|(a, b)| format!("fn f()~{{~let b =~{a};{b}~}}")),
        two().prop_map(|(a, b)| format!("assert ({a}) ==~({b}) within~1 %")),
        two().prop_map(|(a, b)| format!("plot {a},~title:~{b}")),
        braces(any.clone()).prop_map(|fields| format!("joint x~{fields}")),
    ];
    statement.prop_map(|statement| inside('{', &statement) + ";")
}

/// One script, on as few lines as it can be and with line ends and comments wherever they may stand.
fn script() -> impl Strategy<Value = (String, String)> {
    let filler = (select(SPACES), select(LINE_ENDS), 0..100_u8);
    (vec(statement(), 1..3), vec(filler, 61), select(&[0, 4, 30][..])).prop_map(|(statements, fillers, share)| {
        let marked = statements.concat();
        let mut fillers = fillers.into_iter().cycle();
        let scattered = marked.chars().map(|c| match (c, fillers.next().unwrap()) {
            ('~', (space, _, chance)) if chance >= share => space.to_owned(),
            ('~' | ';', (_, line_end, _)) => line_end.to_owned(),
            _ => c.to_string(),
        });
        let scattered: String = scattered.collect();
        (marked.replace('~', " ").replace(';', "\n").replace("**", "^"), scattered.replace("**", "^"))
    })
}

fn code_tree(text: &str) -> Vec<String> {
    tree(text).split("; ").filter(|statement| !statement.starts_with("(##")).map(str::to_owned).collect()
}

fn comments(text: &str) -> Vec<&str> {
    tokens(text).iter().filter(|token| token.is_comment()).map(|token| token.text(text).trim_end()).collect()
}

fn scraps() -> impl Strategy<Value = String> {
    let signs = "( ) [ ] { } \" ' , : = => == -> - + * / ^ . # ## % √ ² 1 0.5 1e 007 mm x joint assess ; “ \\ \n \r";
    let scraps: Vec<&str> = signs.split(' ').chain([" "; 20]).chain(RESERVED.iter().copied()).collect();
    let scrap = prop_oneof![20 => select(scraps).prop_map(str::to_owned), 1 => any::<char>().prop_map(String::from)];
    vec(scrap, 0..20).prop_map(|scraps| scraps.concat())
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1870), failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn formatting_keeps_the_tree_and_the_comments_and_is_idempotent((plain, scattered) in script()) {
        prop_assert_eq!(code_tree(&scattered), code_tree(&plain));
        let formatted = format(&scattered).unwrap();
        prop_assert_eq!(tree(&formatted), tree(&scattered));
        prop_assert_eq!(comments(&formatted), comments(&scattered));
        prop_assert!(!formatted.contains("\n\n\n") && !formatted.contains(" \n") && !formatted.contains('\r'));
        prop_assert_eq!(format(&formatted).unwrap(), formatted);
    }
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn any_text_is_parsed_or_refused_at_a_place_in_it(text in scraps()) {
        let errors = parse_recovering(&text, SourceId(0)).errors;
        prop_assert_eq!(parse(&text, SourceId(0)).err(), errors.first().cloned());
        prop_assert_eq!(format(&text).err(), errors.first().cloned());
        for error in errors {
            prop_assert!(text.get(error.span.range()).is_some_and(|place| !place.is_empty()));
        }
        let tokens = tokens(&text);
        prop_assert!(tokens.windows(2).all(|pair| text[pair[0].range.end..pair[1].range.start].trim().is_empty()));
    }
}
