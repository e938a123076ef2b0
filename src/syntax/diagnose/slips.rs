//! Habits from other languages, and other likely slips.

use super::{Rule, Stuck, before};
use crate::spelling::nearest;
use crate::syntax::TokenKind::{Keyword, Name, Newline};
use crate::syntax::words::STATEMENT_WORDS;
use crate::syntax::{DECLARATION_KINDS, SyntaxError};

/// How other languages start a statement, and how a script does.
const OTHER_STATEMENT_WORDS: [(&str, &[&str]); 4] = [
    ("let", &["var", "const", "val", "set", "dim"]),
    ("fn", &["def", "function", "func", "fun"]),
    ("import", &["include", "use", "require"]),
    ("print", &["echo", "show", "disp"]),
];

pub(super) fn reserved_name(stuck: &Stuck) -> Option<SyntaxError> {
    let needs_name = stuck.needs(Rule::name) && !stuck.needs_value() && !stuck.starts_line(stuck.at);
    let is_named = |index: usize| matches!(stuck.word(index + 1), ":" | "=" | "=>") && stuck.word(index) != "else";
    let index = [stuck.at, stuck.previous()]
        .into_iter()
        .find(|&index| stuck.is(index, Keyword) && (is_named(index) || (needs_name && index == stuck.at)))?;
    let word = stuck.word(index);
    if matches!(word, "let" | "param" | "fn") && index == 0 && stuck.word(1) == "=" {
        return None;
    }
    let error = stuck.error(index..=index, format!("`{word}` is a reserved word, and cannot be a name"));
    Some(error.with_help(format!("choose another name, such as `{word}_`")))
}

pub(super) fn leading_operator(stuck: &Stuck) -> Option<SyntaxError> {
    // In braces the grammar may stick at the line end itself.
    let index = stuck.at + usize::from(stuck.is(stuck.at, Newline) && stuck.follows_value());
    let sign = stuck.word(index);
    let token = stuck.tokens.get(index)?;
    let joins = (token.continues_line(stuck.source.text) && !matches!(sign, "not" | "then" | "else")) || sign == ".";
    if !joins || !(index == 0 || stuck.is(index - 1, Newline)) {
        return None;
    }
    let help = match sign {
        "." => "join this line to the one before, or put the whole expression in `( )`".to_owned(),
        _ => format!("to go on from the line before, put the `{sign}` at the end of that line"),
    };
    Some(stuck.error(index..=index, format!("a line cannot start with `{sign}`")).with_help(help))
}

/// `materail steel { … }`, `def f(x)` and `steel { … }`.
pub(super) fn statement_word(stuck: &Stuck) -> Option<SyntaxError> {
    if stuck.at != 1 || !stuck.is(0, Name) {
        return None;
    }
    let word = stuck.quote_one(0);
    if stuck.found() == "{" && DECLARATION_KINDS.contains(&word.as_str()) {
        let error = stuck.error(0..=1, format!("`{word}` needs a name before its `{{`"));
        return Some(error.with_help(format!("write `{word} name {{ … }}`")));
    }
    let known = || STATEMENT_WORDS.into_iter().chain(DECLARATION_KINDS);
    if known().any(|known| known == word) || stuck.tokens.get(1)?.continues_line(stuck.source.text) {
        return None;
    }
    let foreign = OTHER_STATEMENT_WORDS.iter().find(|(_, others)| others.contains(&word.as_str()));
    let help = match foreign.map(|(ours, _)| *ours).or_else(|| nearest(&word, known()).first().copied()) {
        Some(ours) => format!("did you mean `{ours} {}`?", stuck.quote_from(1)),
        None if stuck.found() == "{" || stuck.word(2) == "{" => {
            format!("a declaration is one of {}, then a name, then `{{ … }}`", DECLARATION_KINDS.join(", "))
        }
        None => return None,
    };
    Some(stuck.error(0..=0, format!("no statement starts with `{word}`")).with_help(help))
}

/// `=` where `let`, `:` or `==` belongs, and the reverse.
pub(super) fn equals_sign(stuck: &Stuck) -> Option<SyntaxError> {
    let replace = |message: &str, sign: &str| {
        Some(stuck.error_here(message).with_help(format!("write `{}`", stuck.corrected(stuck.at, sign))))
    };
    let in_group = stuck.bracket.is_some_and(|open| stuck.word(open) == "(" && !stuck.ends_value(before(open)));
    match stuck.found() {
        "=" | ":" if starts_entry(stuck, stuck.previous()) && stuck.follows_value() && !stuck.needs(Rule::COLON) => {
            let (name, line) = (stuck.quote_one(stuck.previous()), stuck.corrected(stuck.at, "="));
            let corrected = line.replacen(&format!("{name} ="), &format!("let {name} ="), 1);
            let error = stuck.error(stuck.previous()..=stuck.at, format!("a definition of `{name}` needs `let`"));
            Some(error.with_help(format!("write `{corrected}`; values never change, so the name must be new")))
        }
        "=" if stuck.needs(Rule::COLON) && !in_group => {
            replace("a name and its value are joined by `:` here, not `=`", ":")
        }
        "=" if stuck.needs(Rule::fields) && stuck.at == 2 => {
            let (kind, name) = (stuck.word(0), stuck.quote_one(1));
            let help = format!("write `{kind} {name} {{ … }}`, or `let {name} = {}`", stuck.quote_from(3));
            Some(stuck.error_here(format!("`{kind} {name}` needs its fields in `{{ }}`, with no `=`")).with_help(help))
        }
        "=" if stuck.follows_value() && stuck.is(0, Name) && stuck.bracket.is_none() => {
            let help = match stuck.word(1) {
                "(" => format!("to define a function, write `fn {}`; to compare, use `==`", stuck.quote_from(0)),
                _ => "make a changed copy, as in `let b = a with { field: value }`; to compare, use `==`".to_owned(),
            };
            Some(stuck.error_here("`=` cannot change a value").with_help(help))
        }
        "=" if stuck.follows_value() => replace("`=` defines a name; a comparison needs `==`", "=="),
        "=>" if stuck.follows_value() => replace("`=>` makes a function; \"at least\" is `>=`", ">="),
        "==" | ":" if stuck.needs(Rule::EQUALS) && !stuck.needs(Rule::fields) => {
            replace(&format!("a definition needs `=`, not `{}`", stuck.found()), "=")
        }
        _ => None,
    }
}

/// Whether the token is a name that starts a statement, or a line of a function.
fn starts_entry(stuck: &Stuck, index: usize) -> bool {
    stuck.is(index, Name)
        && (index == 0 || stuck.is(index - 1, Newline) || (in_body(stuck) && stuck.bracket == Some(index - 1)))
}

fn in_body(stuck: &Stuck) -> bool {
    stuck.word(0) == "fn"
        && stuck.bracket.is_some_and(|open| stuck.word(open) == "{" && stuck.word(before(open)) == ")")
}

/// `(1, 2)` for a list, and `print(a, b)`.
pub(super) fn values_in_round_brackets(stuck: &Stuck) -> Option<SyntaxError> {
    let in_group = stuck.bracket_sign() == "(" && stuck.found() == "," && stuck.follows_value();
    let lacks_arrow = stuck.needs(Rule::ARROW) && stuck.word(stuck.previous()) == ")" && !stuck.follows_value();
    let index = if in_group { stuck.at } else { lacks_arrow.then(|| stuck.previous())? };
    let help = match stuck.word(0) {
        word @ ("print" | "plot") if stuck.word(1) == "(" => format!("`{word}` takes no brackets: `{word} a, b`"),
        _ => "a list is written `[a, b]`, a record `{ a: 1 }`, and a function `(a, b) => …`".to_owned(),
    };
    Some(stuck.error(index..=index, "round brackets hold exactly one value").with_help(help))
}

pub(super) fn function_body(stuck: &Stuck) -> Option<SyntaxError> {
    if !in_body(stuck) {
        return None;
    }
    let message = if stuck.word(stuck.previous()) == "return" {
        "there is no `return`: a function gives the value of its last line".to_owned()
    } else if stuck.found() == "}"
        && !stuck.tokens[stuck.previous()].continues_line(stuck.source.text)
        && !stuck.is_in_choice()
    {
        "this function ends without a result".to_owned()
    } else if STATEMENT_WORDS.contains(&stuck.found()) && stuck.needs(Rule::LET) {
        format!("`{}` cannot stand inside a function", stuck.found())
    } else if stuck.is(stuck.at, Newline) && stuck.follows_value() && !stuck.is_in_choice() {
        let error =
            stuck.error(stuck.at + 1..=stuck.at + 1, "this follows the result of the function, which must come last");
        return Some(error.with_help(BODY));
    } else {
        return None;
    };
    Some(stuck.error(stuck.at..=stuck.at, message).with_help(BODY))
}

const BODY: &str = "the braces of a function hold `let` lines, and then its result on a line of its own";
