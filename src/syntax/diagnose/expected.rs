//! What was found and what was needed, where no likelier cause is known.

use super::{ParseFailure, Rule, before};
use crate::syntax::{CorrectionKind, SyntaxError, TokenKind};

fn closer(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

pub(super) fn unclosed_bracket(failure: &ParseFailure) -> Option<SyntaxError> {
    let bracket = failure.bracket?;
    (failure.is_at_end() || (failure.starts_line(failure.at) && !is_closed(failure, bracket))).then(|| {
        let opener = failure.word(bracket);
        let error = failure.error(bracket..=bracket, format!("this `{opener}` is never closed"));
        error.with_help(match opener {
            "(" => "add `)` where it should end",
            "[" => "add `]` where it should end",
            _ => "add `}` where it should end",
        })
    })
}

fn is_closed(failure: &ParseFailure, bracket: usize) -> bool {
    let text = failure.source.text;
    let mut depth = 0;
    let partner = failure.tokens[bracket..].iter().find(|token| {
        depth += i64::from(token.opens(text)) - i64::from(token.closes(text));
        depth == 0
    });
    partner.is_some_and(|partner| partner.text(text) == closer(failure.word(bracket)))
}

pub(super) fn wrong_closer(failure: &ParseFailure) -> Option<SyntaxError> {
    let found =
        failure.tokens.get(failure.at).filter(|token| token.closes(failure.source.text)).map(|_| failure.found())?;
    let Some(bracket) = failure.bracket else {
        let error = failure.error_here(format!("this `{found}` closes no bracket"));
        return Some(error.with_help("remove it, or add the opening bracket"));
    };
    let opener = failure.word(bracket);
    let needed = closer(failure.word(bracket));
    (found != needed).then(|| {
        let error =
            failure.error(bracket..=bracket, format!("this `{opener}` is not closed before the next `{found}`"));
        error.with_help(match opener {
            "(" => "close it with `)`",
            "[" => "close it with `]`",
            _ => "close it with `}`",
        })
    })
}

pub(super) fn general(failure: &ParseFailure) -> SyntaxError {
    let (needed, example) = needed(failure);
    let is_line_end = failure.is_at_end() || failure.is(failure.at, TokenKind::Newline);
    let place = if failure.at == 0 { "here".to_owned() } else { after(failure) };
    let index = if is_line_end { failure.previous() } else { failure.at };
    let error = failure.error(index..=index, format!("expected {needed} {place}, but found {}", found(failure)));
    let error = match advice(failure) {
        Some(advice) => error.with_help(advice),
        None => with_missing_separator(error, failure),
    };
    match example {
        Some(example) => error.or_help(example),
        None => error,
    }
}

fn after(failure: &ParseFailure) -> String {
    match failure.tokens[failure.previous()].kind {
        TokenKind::Newline => "on this line".to_owned(),
        _ => format!("after `{}`", failure.quote_one(failure.previous())),
    }
}

fn found(failure: &ParseFailure) -> String {
    match failure.tokens.get(failure.at).map(|token| token.kind) {
        None | Some(TokenKind::Newline) => "the end of the line".to_owned(),
        Some(TokenKind::Keyword) => format!("the reserved word `{}`", failure.found()),
        Some(_) => format!("`{}`", failure.quote_one(failure.at)),
    }
}

/// What could have stood here, and the form that it belongs to.
fn needed(failure: &ParseFailure) -> (&'static str, Option<&'static str>) {
    const CHOICE: &str = "a choice always has both results: `if condition then a else b`";
    const FUNCTION: &str = "a function is written `fn name(a, b) = result`";
    const EACH: &str = "a list is computed as in `[f(x) for x in xs]`";
    let in_braces = failure.bracket_sign() == "{";
    let needs = |rule| failure.needs(rule);
    match () {
        _ if needs(Rule::THEN) => ("`then`", Some(CHOICE)),
        _ if needs(Rule::ELSE) => ("`else`", Some(CHOICE)),
        _ if failure.follows_value() => (Enclosure::of(failure).expected_after_value(), None),
        _ if failure.at == 0 => ("a statement", None),
        _ if failure.needs_value() => ("a value", None),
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
        _ if failure.word(failure.previous()) == "->" => ("a unit", Some("write it as in `x -> MPa` or `x -> s^-1`")),
        _ => (Enclosure::of(failure).expected_after_value(), None),
    }
}

/// What the innermost open bracket holds.
#[derive(Clone, Copy)]
enum Enclosure {
    /// No bracket is open.
    Statement,
    Hole,
    Arguments,
    Group,
    Index,
    List,
    Fields,
}

impl Enclosure {
    fn of(failure: &ParseFailure) -> Self {
        let Some(bracket) = failure.bracket else { return Self::Statement };
        match (failure.word(bracket), failure.ends_value(before(bracket))) {
            _ if failure.is(bracket, TokenKind::Hole) => Self::Hole,
            ("(", true) => Self::Arguments,
            ("(", false) => Self::Group,
            ("[", true) => Self::Index,
            ("[", false) => Self::List,
            _ => Self::Fields,
        }
    }

    fn expected_after_value(self) -> &'static str {
        match self {
            Self::Statement => "an operator or the end of the line",
            Self::Hole => "an operator or `}`",
            Self::Arguments => "`,` or `)`",
            Self::Group => "an operator or `)`",
            Self::Index => "an operator or `]`",
            Self::List => "`,` or `]`",
            Self::Fields => "`,`, a new line or `}`",
        }
    }
}

/// Whether a comma could separate two values at this place.
fn allows_comma(failure: &ParseFailure) -> bool {
    match Enclosure::of(failure) {
        Enclosure::Arguments | Enclosure::List | Enclosure::Fields => true,
        Enclosure::Statement => matches!(failure.word(0), "print" | "plot"),
        Enclosure::Hole | Enclosure::Group | Enclosure::Index => false,
    }
}

fn advice(failure: &ParseFailure) -> Option<&'static str> {
    let previous = failure.word(failure.previous());
    let in_hole = failure.bracket.is_some_and(|bracket| failure.is(bracket, TokenKind::Hole));
    let advice = match failure.found() {
        _ if previous.ends_with("\\\"") => "a backslash is plain text; to hold a `\"`, put the text in `'…'`",
        _ if in_hole => "`{…}` in a text holds one expression and no format; for braces, write `{{` and `}}`",
        "+" if failure.needs_value() => "a positive number takes no sign",
        "for" if failure.bracket_sign() != "[" => "there are no loops; compute a list, as in `[f(x) for x in xs]`",
        "for" => "a computed list has one value before its `for`, and no comma, as in `[f(x) for x in xs]`",
        "if" if failure.follows_value() => "a choice is written `if condition then a else b`",
        "within" => "`within` belongs to `assert a == b within tolerance`",
        "then" | "else" if !failure.is_in_choice() && (failure.at == 0 || !failure.needs_value()) => {
            "no `if` is waiting for it"
        }
        ":" if matches!(Enclosure::of(failure), Enclosure::Index) => "a slice is `xs[start:end]`, and has no step",
        ":" if failure.bracket_sign() == "[" => "a slice follows its list, as in `xs[2:5]`; `linspace` makes a range",
        ":" if failure.is(failure.previous(), TokenKind::Unit) => "a comma may be missing before this name",
        ":" if failure.word(before(failure.previous())) == ":" => "the name before this one has no value",
        "," if previous == "," => "remove one of the commas",
        _ => return None,
    };
    Some(advice)
}

/// Adds the help for two values with nothing between them, if that is the mistake.
fn with_missing_separator(error: SyntaxError, failure: &ParseFailure) -> SyntaxError {
    let at = failure.at;
    let is_value = failure.ends_value(at) && !failure.tokens[at].closes(failure.source.text);
    if !failure.follows_value() || failure.is_in_choice() || !(is_value || failure.found() == "{") {
        return error;
    }
    let previous = failure.previous();
    if failure.found() == "{" {
        error.with_corrections([failure.replace_in_line(CorrectionKind::ChangedCopy, at, "with {")])
    } else if failure.word(previous) == "%" {
        error.with_help("`%` means per cent; there is no remainder operator")
    } else if allows_comma(failure) {
        let (first, last) = (failure.operand_start(previous), failure.operand_end(at));
        let both = format!("{}, {}", failure.text(first..=previous), failure.text(at..=last));
        error.with_corrections([failure.replace(CorrectionKind::Comma, first..=last, both)])
    } else if failure.is(at, TokenKind::Number) {
        // The missing operator of `1 1/2` is not a `*`.
        error.with_help("an operator may be missing before this number")
    } else {
        error.with_help("an operator may be missing").with_corrections(failure.missing_product(at))
    }
}
