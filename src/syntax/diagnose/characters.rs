//! Characters and signs that are not part of the language, and strings left open.

use super::{ParseFailure, before};
use crate::syntax::scan::SUPERSCRIPT_DIGITS;
use crate::syntax::{SyntaxError, SyntaxErrorKind, TokenKind};

/// What word processors and input methods put in: the characters, their name, and what a script uses.
const LOOKALIKES: [(&str, &str, &str); 22] = [
    ("−", "typeset minus sign", "-"),
    ("–", "en dash", "-"),
    ("—―", "em dash", "-"),
    ("‐‑‒﹣", "typeset hyphen", "-"),
    ("“”„‟«»", "curly quote", "\""),
    ("‘’‚‛", "curly quote", "'"),
    ("「」", "corner bracket", "\""),
    ("`´", "accent", "'"),
    ("″′", "prime", "\""),
    ("×✕∗", "multiplication sign", "*"),
    ("·⋅∙・", "middle dot", "*"),
    ("÷∕⁄", "division sign", "/"),
    ("≤≦⩽", "less-or-equal sign", "<="),
    ("≥≧⩾", "greater-or-equal sign", ">="),
    ("≠", "not-equal sign", "!="),
    ("→", "arrow", "->"),
    ("⇒", "double arrow", "=>"),
    ("∞", "infinity sign", "inf"),
    ("°", "degree sign", "deg"),
    ("∆", "increment sign, not the letter delta", "Δ"),
    ("、", "ideographic comma", ","),
    ("。", "ideographic full stop", "."),
];

/// Signs of other languages: the sign, what it is for there, and what a script uses.
const OTHER_LANGUAGES: [(&[&str], &str, &str); 9] = [
    (&["**"], "a power", "^"),
    (&["&&", "&"], "\"and\"", "and"),
    (&["||", "|"], "\"or\"", "or"),
    (&["!", "~"], "\"not\"", "not"),
    (&["<>", "!=="], "\"not equal\"", "!="),
    (&["==="], "\"equal\"", "=="),
    (&["=<"], "\"at most\"", "<="),
    (&[":="], "a definition", "="),
    (&["//", "/*"], "a comment", "#"),
];

/// The grammar cannot get past such a token, so the first of them up to where it stopped is the cause.
pub(super) fn foreign_token(failure: &ParseFailure) -> Option<SyntaxError> {
    let index = (0..=failure.at)
        .find(|&index| failure.is(index, TokenKind::Other) || failure.is(index, TokenKind::UnclosedText))?;
    if failure.is(index, TokenKind::UnclosedText) {
        return Some(unclosed_text(failure, index));
    }
    let character = failure.word(index).chars().next()?;
    Some(foreign_sign(failure, index).unwrap_or_else(|| foreign_character(failure, index, character)))
}

/// `ｌｅｔ`, which is a name.
pub(super) fn full_width_word(failure: &ParseFailure) -> Option<SyntaxError> {
    [failure.previous(), failure.at].into_iter().filter(|&index| failure.is(index, TokenKind::Name)).find_map(|index| {
        let plain: String = failure.quote_one(index).chars().map(to_half_width).collect::<Option<_>>()?;
        let message = format!("`{}` is written in full-width letters", failure.quote_one(index));
        Some(character_error(failure, index, message).with_help(format!("write `{plain}`")))
    })
}

pub(in crate::syntax) fn to_half_width(c: char) -> Option<char> {
    matches!(c, '！'..='～').then(|| char::from_u32(c as u32 - '！' as u32 + '!' as u32)).flatten()
}

fn character_error(failure: &ParseFailure, index: usize, message: String) -> SyntaxError {
    SyntaxError { kind: SyntaxErrorKind::Character, ..failure.error(index..=index, message) }
}

fn unclosed_text(failure: &ParseFailure, index: usize) -> SyntaxError {
    let text = failure.word(index);
    let quote = &text[..1];
    let error = |message: String| failure.error(index..=index, message);
    if let Some(curly) = text.chars().find(|&c| "“”‘’＂".contains(c)) {
        let message =
            format!("this text has `{curly}` (U+{:04X}, curly quote), but no closing `{quote}`", curly as u32);
        character_error(failure, index, message).with_help(format!("end it with the straight quote `{quote}`"))
    } else if quote == "\"" && text.replace("{{", "").matches('{').count() > text.matches('}').count() {
        error("a `{` in this text is never closed".into()).with_help("close it with `}`, or write `{{` for a brace")
    } else {
        error(format!("this text has no closing `{quote}`"))
            .with_help(format!("end it with `{quote}` on the same line"))
    }
}

fn foreign_sign(failure: &ParseFailure, index: usize) -> Option<SyntaxError> {
    let sign = failure.word(index);
    let previous = failure.quote_one(before(index));
    let help = match sign {
        "}" => {
            let error = failure.error(index..=index, "this `}` in a text closes no `{`");
            return Some(error.with_help("write `}}` for a brace, or put the text in `'…'`"));
        }
        "%" if failure.ends_value(before(index)) => {
            let error = failure.error(index..=index, "`%` is a unit, and follows only a number or a list in brackets");
            return Some(error.with_help("for per cent, multiply by `1 %`; there is no remainder operator"));
        }
        ";" if matches!(failure.bracket_sign(), "(" | "[" | "{") => {
            format!("write `{}`", failure.corrected(index, ","))
        }
        ";" => "leave it out, and give each statement a line of its own".to_owned(),
        "+=" | "-=" | "*=" => {
            format!("values never change; give the result a new name: `let new = {previous} {} …`", &sign[..1])
        }
        "\\" => "to go on in the next line, end this one with an operator or a comma".to_owned(),
        "?" => "a choice is written `if condition then a else b`".to_owned(),
        _ => {
            let (_, purpose, ours) = OTHER_LANGUAGES.iter().find(|(signs, ..)| signs.contains(&sign))?;
            format!("for {purpose}, write `{ours}`: `{}`", failure.corrected(index, ours))
        }
    };
    Some(failure.error(index..=index, format!("`{sign}` is not part of the language")).with_help(help))
}

fn foreign_character(failure: &ParseFailure, index: usize, c: char) -> SyntaxError {
    let code = format!("U+{:04X}", c as u32);
    if let Some(name) = invisible_name(c) {
        let message = format!("there is an invisible character here ({code}, {name})");
        return character_error(failure, index, message).with_help("delete it, or type this part of the line again");
    }
    let (name, help) = match (c, lookalike(c)) {
        ('√', _) => ("root sign", "write `sqrt(x)`; in a unit it takes no spaces, as in `6 MPa√m`".to_owned()),
        (_, Some((name, ours))) => (name, format!("write `{ours}`: `{}`", without_lookalikes(failure, index))),
        _ => {
            let error = character_error(failure, index, format!("`{c}` ({code}) is not part of the language"));
            return error.with_help("names hold letters, digits and `_`; other text goes in quotes or after `#`");
        }
    };
    character_error(failure, index, format!("`{c}` ({code}, {name}) cannot be used here")).with_help(help)
}

fn without_lookalikes(failure: &ParseFailure, index: usize) -> String {
    failure.rewritten_line(index, |shown| {
        if !failure.is(shown, TokenKind::Other) {
            return None;
        }
        let character = failure.word(shown).chars().next()?;
        lookalike(character).map(|(_, ours)| ours)
    })
}

/// The name of `c`, and what a script uses for it.
fn lookalike(c: char) -> Option<(&'static str, String)> {
    if let Some(plain) = to_half_width(c) {
        Some((if plain.is_ascii_digit() { "full-width digit" } else { "full-width sign" }, plain.into()))
    } else if let Some(digit) = SUPERSCRIPT_DIGITS.iter().position(|&digit| digit == c) {
        Some(("superscript digit", format!("^{digit}")))
    } else {
        LOOKALIKES.iter().find(|(characters, ..)| characters.contains(c)).map(|&(_, name, ours)| (name, ours.into()))
    }
}

fn invisible_name(c: char) -> Option<&'static str> {
    Some(match c {
        '\u{200b}' => "zero-width space",
        '\u{200c}' => "zero-width non-joiner",
        '\u{200d}' => "zero-width joiner",
        '\u{2060}' => "zero-width word joiner",
        '\u{feff}' => "zero-width no-break space, or byte order mark",
        '\u{ad}' => "soft hyphen",
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            "bidirectional text control"
        }
        '\u{85}' | '\u{2028}' | '\u{2029}' => "line separator",
        _ if c.is_control() => "control character",
        _ if pest::unicode::FORMAT(c) || pest::unicode::MARK(c) => "formatting mark",
        _ => return None,
    })
}
