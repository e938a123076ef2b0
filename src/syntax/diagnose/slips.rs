//! Habits from other languages, and other likely slips.

use super::{ParseFailure, Rule, before};
use crate::spelling::nearest;
use crate::syntax::CorrectionKind::{AtLeast, Colon, Declaration, Equality, EqualsSign, Function, Let, StatementWord};
use crate::syntax::TokenKind::{Keyword, Name, Newline};
use crate::syntax::words::STATEMENT_WORDS;
use crate::syntax::{DECLARATION_KINDS, SyntaxError};
use std::sync::LazyLock;

/// How other languages start a statement, and how a script does.
const OTHER_STATEMENT_WORDS: [(&str, &[&str]); 4] = [
    ("let", &["var", "const", "val", "set", "dim"]),
    ("fn", &["def", "function", "func", "fun"]),
    ("import", &["include", "use", "require"]),
    ("print", &["echo", "show", "disp"]),
];

static DECLARATION_FORM: LazyLock<String> =
    LazyLock::new(|| format!("a declaration is one of {}, then a name, then `{{ … }}`", DECLARATION_KINDS.join(", ")));

pub(super) fn reserved_name(failure: &ParseFailure) -> Option<SyntaxError> {
    let needs_name = failure.needs(Rule::name) && !failure.needs_value() && !failure.starts_line(failure.at);
    let is_named = |index: usize| matches!(failure.word(index + 1), ":" | "=" | "=>") && failure.word(index) != "else";
    let index = [failure.at, failure.previous()]
        .into_iter()
        .find(|&index| failure.is(index, Keyword) && (is_named(index) || (needs_name && index == failure.at)))?;
    let word = failure.word(index);
    if matches!(word, "let" | "param" | "fn") && index == 0 && failure.word(1) == "=" {
        return None;
    }
    let error = failure.error(index..=index, format!("`{word}` is a reserved word, and cannot be a name"));
    Some(error.with_help("choose another name, or add `_` to this one"))
}

pub(super) fn leading_operator(failure: &ParseFailure) -> Option<SyntaxError> {
    // In braces the grammar may stop at the line end itself.
    let index = failure.at + usize::from(failure.is(failure.at, Newline) && failure.follows_value());
    let sign = failure.word(index);
    let token = failure.tokens.get(index)?;
    let joins = (token.continues_line(failure.source.text) && !matches!(sign, "not" | "then" | "else")) || sign == ".";
    if !joins || !(index == 0 || failure.is(index - 1, Newline)) {
        return None;
    }
    let help = match sign {
        "." => "join this line to the one before, or put the whole expression in `( )`",
        _ => "to go on from the line before, move it to the end of that line",
    };
    Some(failure.error(index..=index, format!("a line cannot start with `{sign}`")).with_help(help))
}

/// `materail steel { … }`, `def f(x)` and `steel { … }`.
pub(super) fn statement_word(failure: &ParseFailure) -> Option<SyntaxError> {
    if failure.at != 1 || !failure.is(0, Name) {
        return None;
    }
    let word = failure.quote_one(0);
    if failure.found() == "{" && DECLARATION_KINDS.contains(&word.as_str()) {
        let error = failure.error(0..=1, format!("`{word}` needs a name before its `{{`"));
        return Some(error.with_help("write it as in `material steel { … }`"));
    }
    let known = || STATEMENT_WORDS.into_iter().chain(DECLARATION_KINDS);
    if known().any(|known| known == word) || failure.tokens.get(1)?.continues_line(failure.source.text) {
        return None;
    }
    let foreign = OTHER_STATEMENT_WORDS.iter().find(|(_, others)| others.contains(&word.as_str()));
    let error = failure.error(0..=0, format!("no statement starts with `{word}`"));
    match foreign.map(|(ours, _)| *ours).or_else(|| nearest(&word, known()).first().copied()) {
        Some(ours) => Some(error.with_corrections([failure.replace_in_line(StatementWord, 0, ours)])),
        None if failure.found() == "{" || failure.word(2) == "{" => Some(error.with_help(&DECLARATION_FORM)),
        None => None,
    }
}

/// `=` where `let`, `:` or `==` belongs, and the reverse.
pub(super) fn equals_sign(failure: &ParseFailure) -> Option<SyntaxError> {
    let replace = |message: &str, kind, sign: &str| {
        Some(failure.error_here(message).with_corrections([failure.replace_in_line(kind, failure.at, sign)]))
    };
    let in_group = failure.bracket.is_some_and(|open| failure.word(open) == "(" && !failure.ends_value(before(open)));
    match failure.found() {
        "=" | ":"
            if starts_entry(failure, failure.previous()) && failure.follows_value() && !failure.needs(Rule::COLON) =>
        {
            let name = failure.previous();
            let correction = failure.rewrite_line(Let, failure.at, |index| {
                if index == name {
                    Some(format!("let {}", failure.word(name)))
                } else {
                    (index == failure.at).then(|| "=".to_owned())
                }
            });
            let message = format!("a definition of `{}` needs `let`", failure.quote_one(name));
            let error = failure.error(name..=failure.at, message);
            Some(error.with_help("values never change, so the name must be new").with_corrections([correction]))
        }
        "=" if failure.needs(Rule::COLON) && !in_group => {
            replace("a name and its value are joined by `:` here, not `=`", Colon, ":")
        }
        "=" if failure.needs(Rule::fields) && failure.at == 2 => {
            let correction = if failure.word(3) == "{" {
                failure.replace(Declaration, 0..=3, format!("{} {{", failure.text(0..=1)))
            } else {
                failure.replace_in_line(Let, 0, "let")
            };
            let message = format!("`{}` needs its fields in `{{ }}`, with no `=`", failure.quote(0..=1));
            Some(failure.error_here(message).with_corrections([correction]))
        }
        "=" if failure.follows_value() && failure.is(0, Name) && failure.bracket.is_none() => {
            let error = failure.error_here("`=` cannot change a value");
            Some(if failure.word(1) == "(" {
                let correction = failure.replace_in_line(Function, 0, &format!("fn {}", failure.word(0)));
                error.with_help("to compare, use `==`").with_corrections([correction])
            } else {
                error.with_help("make a changed copy, as in `let b = a with { field: value }`; to compare, use `==`")
            })
        }
        "=" if failure.follows_value() => replace("`=` defines a name; a comparison needs `==`", Equality, "=="),
        "=>" if failure.follows_value() => replace("`=>` makes a function; \"at least\" is `>=`", AtLeast, ">="),
        "==" | ":" if failure.needs(Rule::EQUALS) && !failure.needs(Rule::fields) => {
            replace(&format!("a definition needs `=`, not `{}`", failure.found()), EqualsSign, "=")
        }
        _ => None,
    }
}

/// Whether the token is a name that starts a statement, or a line of a function.
fn starts_entry(failure: &ParseFailure, index: usize) -> bool {
    failure.is(index, Name)
        && (index == 0 || failure.is(index - 1, Newline) || (in_body(failure) && failure.bracket == Some(index - 1)))
}

fn in_body(failure: &ParseFailure) -> bool {
    failure.word(0) == "fn"
        && failure.bracket.is_some_and(|open| failure.word(open) == "{" && failure.word(before(open)) == ")")
}

/// `(1, 2)` for a list, and `print(a, b)`.
pub(super) fn values_in_round_brackets(failure: &ParseFailure) -> Option<SyntaxError> {
    let in_group = failure.bracket_sign() == "(" && failure.found() == "," && failure.follows_value();
    let lacks_arrow = failure.needs(Rule::ARROW) && failure.word(failure.previous()) == ")" && !failure.follows_value();
    let index = if in_group { failure.at } else { lacks_arrow.then(|| failure.previous())? };
    let help = match failure.word(0) {
        "print" if failure.word(1) == "(" => "`print` takes no brackets: `print a, b`",
        "plot" if failure.word(1) == "(" => "`plot` takes no brackets: `plot a, b`",
        _ => "a list is written `[a, b]`, a record `{ a: 1 }`, and a function `(a, b) => …`",
    };
    Some(failure.error(index..=index, "round brackets hold exactly one value").with_help(help))
}

pub(super) fn function_body(failure: &ParseFailure) -> Option<SyntaxError> {
    if !in_body(failure) {
        return None;
    }
    let message = if failure.word(failure.previous()) == "return" {
        "there is no `return`: a function gives the value of its last line".to_owned()
    } else if failure.found() == "}"
        && !failure.tokens[failure.previous()].continues_line(failure.source.text)
        && !failure.is_in_choice()
    {
        "this function ends without a result".to_owned()
    } else if STATEMENT_WORDS.contains(&failure.found()) && failure.needs(Rule::LET) {
        format!("`{}` cannot stand inside a function", failure.found())
    } else if failure.is(failure.at, Newline) && failure.follows_value() && !failure.is_in_choice() {
        let error = failure
            .error(failure.at + 1..=failure.at + 1, "this follows the result of the function, which must come last");
        return Some(error.with_help(BODY));
    } else {
        return None;
    };
    Some(failure.error(failure.at..=failure.at, message).with_help(BODY))
}

const BODY: &str = "the braces of a function hold `let` lines, and then its result on a line of its own";
