//! What was found and what was needed, where no likelier cause is known.

use super::{Rule, Stuck, before};
use crate::syntax::{SyntaxError, TokenKind};

fn closer(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

pub(super) fn unclosed_bracket(stuck: &Stuck) -> Option<SyntaxError> {
    let bracket = stuck.bracket?;
    (stuck.is_at_end() || (stuck.starts_line(stuck.at) && !is_closed(stuck, bracket))).then(|| {
        let opener = stuck.word(bracket);
        let error = stuck.error(bracket..=bracket, format!("this `{opener}` is never closed"));
        error.with_help(format!("add `{}` where it should end", closer(opener)))
    })
}

fn is_closed(stuck: &Stuck, bracket: usize) -> bool {
    let text = stuck.source.text;
    let mut depth = 0;
    let partner = stuck.tokens[bracket..].iter().find(|token| {
        depth += i64::from(token.opens(text)) - i64::from(token.closes(text));
        depth == 0
    });
    partner.is_some_and(|partner| partner.text(text) == closer(stuck.word(bracket)))
}

pub(super) fn wrong_closer(stuck: &Stuck) -> Option<SyntaxError> {
    let found = stuck.tokens.get(stuck.at).filter(|token| token.closes(stuck.source.text)).map(|_| stuck.found())?;
    let Some(bracket) = stuck.bracket else {
        let error = stuck.error_here(format!("this `{found}` closes no bracket"));
        return Some(error.with_help("remove it, or add the opening bracket"));
    };
    let (opener, needed) = (stuck.word(bracket), closer(stuck.word(bracket)));
    (found != needed).then(|| {
        let error = stuck.error(bracket..=bracket, format!("this `{opener}` is not closed before the next `{found}`"));
        error.with_help(format!("close it with `{needed}`"))
    })
}

pub(super) fn general(stuck: &Stuck) -> SyntaxError {
    let (needed, example) = needed(stuck);
    let is_line_end = stuck.is_at_end() || stuck.is(stuck.at, TokenKind::Newline);
    let place = if stuck.at == 0 { "here".to_owned() } else { after(stuck) };
    let index = if is_line_end { stuck.previous() } else { stuck.at };
    let error = stuck.error(index..=index, format!("expected {needed} {place}, but found {}", found(stuck)));
    SyntaxError { help: advice(stuck).or(example.map(str::to_owned)), ..error }
}

fn after(stuck: &Stuck) -> String {
    match stuck.tokens[stuck.previous()].kind {
        TokenKind::Newline => "on this line".to_owned(),
        _ => format!("after `{}`", stuck.quote_one(stuck.previous())),
    }
}

fn found(stuck: &Stuck) -> String {
    match stuck.tokens.get(stuck.at).map(|token| token.kind) {
        None | Some(TokenKind::Newline) => "the end of the line".to_owned(),
        Some(TokenKind::Keyword) => format!("the reserved word `{}`", stuck.found()),
        Some(_) => format!("`{}`", stuck.quote_one(stuck.at)),
    }
}

/// What could have stood here, and the form that it belongs to.
fn needed(stuck: &Stuck) -> (&'static str, Option<&'static str>) {
    const CHOICE: &str = "a choice always has both results: `if condition then a else b`";
    const FUNCTION: &str = "a function is written `fn name(a, b) = result`";
    const EACH: &str = "a list is computed as in `[f(x) for x in xs]`";
    let in_braces = stuck.bracket_sign() == "{";
    let needs = |rule| stuck.needs(rule);
    match () {
        _ if needs(Rule::THEN) => ("`then`", Some(CHOICE)),
        _ if needs(Rule::ELSE) => ("`else`", Some(CHOICE)),
        _ if stuck.follows_value() => (after_value(stuck), None),
        _ if stuck.at == 0 => ("a statement", None),
        _ if stuck.needs_value() => ("a value", None),
        _ if needs(Rule::IN) => ("`in`", Some(EACH)),
        _ if needs(Rule::body) => ("`=` or `{`", Some(FUNCTION)),
        _ if needs(Rule::parameters) => ("`(`", Some(FUNCTION)),
        _ if needs(Rule::fields) => ("`{`", Some("the fields follow in braces: `{ name: value }`")),
        _ if needs(Rule::EQUALS) => ("`=`", Some("a definition is written `let name = value`, and a name is one word")),
        _ if needs(Rule::COLON) && in_braces => ("`:`", Some("a field is written `name: value`")),
        _ if needs(Rule::COLON) => ("`,` or `)`", None),
        _ if needs(Rule::member_name) => {
            ("the name of a field", Some("for any other name of a column, write `t[\"Name\"]`"))
        }
        _ if needs(Rule::text) => ("a path in quotes", Some("write it as in `import \"steels.fat\"`")),
        _ if needs(Rule::name) && in_braces => ("the name of a field", Some("a field is written `name: value`")),
        _ if needs(Rule::name) => ("a name", Some("a name starts with a letter or `_`")),
        _ if stuck.word(stuck.previous()) == "->" => ("a unit", Some("write it as in `x -> MPa` or `x -> s^-1`")),
        _ => (after_value(stuck), None),
    }
}

fn after_value(stuck: &Stuck) -> &'static str {
    let Some(bracket) = stuck.bracket else { return "an operator or the end of the line" };
    match (stuck.word(bracket), stuck.ends_value(before(bracket))) {
        _ if stuck.is(bracket, TokenKind::Hole) => "an operator or `}`",
        ("(", true) => "`,` or `)`",
        ("(", false) => "an operator or `)`",
        ("[", true) => "an operator or `]`",
        ("[", false) => "`,` or `]`",
        _ => "`,`, a new line or `}`",
    }
}

fn advice(stuck: &Stuck) -> Option<String> {
    let previous = stuck.word(stuck.previous());
    let in_hole = stuck.bracket.is_some_and(|bracket| stuck.is(bracket, TokenKind::Hole));
    let advice = match stuck.found() {
        _ if previous.ends_with("\\\"") => "a backslash is plain text; to hold a `\"`, put the text in `'…'`",
        _ if in_hole => "`{…}` in a text holds one expression and no format; for braces, write `{{` and `}}`",
        "+" if stuck.needs_value() => "a positive number takes no sign",
        "for" if stuck.bracket_sign() != "[" => "there are no loops; compute a list, as in `[f(x) for x in xs]`",
        "for" => "a list takes one `for`, after one value; to use two, put one list inside another",
        "if" if stuck.follows_value() => "a choice is written `if condition then a else b`",
        "within" => "`within` belongs to `assert a == b within tolerance`",
        "then" | "else" if !stuck.is_in_choice() && (stuck.at == 0 || !stuck.needs_value()) => {
            "no `if` is waiting for it"
        }
        ":" if stuck.bracket_sign() == "[" => "an index is one position or a mask; there are no slices",
        ":" if stuck.is(stuck.previous(), TokenKind::Unit) => "a comma may be missing before this name",
        ":" if stuck.word(before(stuck.previous())) == ":" => "the name before this one has no value",
        "," if previous == "," => "remove one of the commas",
        _ => return missing_separator(stuck),
    };
    Some(advice.to_owned())
}

fn missing_separator(stuck: &Stuck) -> Option<String> {
    let is_value = stuck.ends_value(stuck.at) && !stuck.tokens[stuck.at].closes(stuck.source.text);
    if !stuck.follows_value() || stuck.is_in_choice() || !(is_value || stuck.found() == "{") {
        return None;
    }
    let (previous, found) = (stuck.quote_one(stuck.previous()), stuck.quote_one(stuck.at));
    Some(if found == "{" {
        format!("for a changed copy, write `{previous} with {{ … }}`")
    } else if previous == "%" {
        "`%` means per cent; there is no remainder operator".to_owned()
    } else if after_value(stuck).starts_with("`,`")
        || (stuck.bracket.is_none() && matches!(stuck.word(0), "print" | "plot"))
    {
        format!("a comma may be missing: `{previous}, {found}`")
    } else {
        format!("an operator may be missing, as in `{previous} * {found}`")
    })
}
