//! The grammar for editors knows the same words as the parser.

use crate::syntax::{DECLARATION_KINDS, RESERVED, SourceId, parse};
use crate::units::unit_names;
use serde_json::Value;
use std::collections::BTreeSet;

/// The alternatives of the first group of a rule's pattern.
fn words(rule: &str) -> BTreeSet<String> {
    let grammar: Value = serde_json::from_str(include_str!("../../../grammar/wohler.tmLanguage.json")).unwrap();
    let pattern = grammar["repository"][rule]["match"].as_str().unwrap();
    let group = pattern.split('(').skip(1).find(|group| !group.starts_with('?')).unwrap();
    group.split(')').next().unwrap().split('|').map(str::to_owned).collect()
}

fn set<'a>(words: impl IntoIterator<Item = &'a str>) -> BTreeSet<String> {
    words.into_iter().map(str::to_owned).collect()
}

#[test]
fn keywords_are_the_reserved_words() {
    let rules = ["statement-word", "control-word", "operator-word", "constant", "infinity"];
    assert_eq!(rules.into_iter().flat_map(words).collect::<BTreeSet<_>>(), set(RESERVED.iter().copied()));
    assert_eq!(words("declaration"), set(DECLARATION_KINDS));
}

#[test]
fn units_are_those_of_the_catalogue() {
    assert_eq!(words("unit-name"), set(unit_names()));
}

#[test]
fn the_pest_grammar_knows_the_same_words() {
    for word in RESERVED {
        assert!(parse(&format!("let {word} = 1"), SourceId(0)).is_err(), "{word}");
        assert!(parse(&format!("let {word}_ = a.{word}"), SourceId(0)).is_ok(), "{word}");
    }
    for kind in DECLARATION_KINDS {
        assert!(parse(&format!("{kind} {kind} {{}}"), SourceId(0)).is_ok(), "{kind}");
    }
}
