//! Characters and signs that are not part of the language, and strings left open.

use super::{ParseFailure, before};
use crate::syntax::CorrectionKind::{CommaForSemicolon, Comment, OperatorSpelling, PlainCharacters};
use crate::syntax::scan::SUPERSCRIPT_DIGITS;
use crate::syntax::{SyntaxError, SyntaxErrorKind, TokenKind};

/// What word processors and input methods put in: the characters, their name, and what a script uses.
const LOOKALIKES: [(&str, &str, &str); 23] = [
    ("−", "typeset minus sign", "-"),
    ("⁻", "superscript minus", "^-"),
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

/// Operators of other languages, and what a script uses for them.
const OTHER_OPERATORS: [(&[&str], &str); 8] = [
    (&["**"], "^"),
    (&["&&", "&"], "and"),
    (&["||", "|"], "or"),
    (&["!", "~"], "not"),
    (&["<>", "!=="], "!="),
    (&["==="], "=="),
    (&["=<"], "<="),
    (&[":="], "="),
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
        let plain: String = failure.word(index).chars().map(to_half_width).collect::<Option<_>>()?;
        let message = format!("`{}` is written in full-width letters", failure.quote_one(index));
        let correction = failure.replace(PlainCharacters, index..=index, plain);
        Some(character_error(failure, index, message).with_corrections([correction]))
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
        character_error(failure, index, message).with_help(if quote == "'" {
            "end it with the straight quote `'`"
        } else {
            "end it with the straight quote `\"`"
        })
    } else if quote == "\"" && text.replace("{{", "").matches('{').count() > text.matches('}').count() {
        error("a `{` in this text is never closed".into()).with_help("close it with `}`, or write `{{` for a brace")
    } else {
        error(format!("this text has no closing `{quote}`")).with_help(if quote == "'" {
            "end it with `'` on the same line"
        } else {
            "end it with `\"` on the same line"
        })
    }
}

fn foreign_sign(failure: &ParseFailure, index: usize) -> Option<SyntaxError> {
    let sign = failure.word(index);
    let error = failure.error(index..=index, format!("`{sign}` is not part of the language"));
    let in_bracket = failure.bracket.is_some();
    Some(match sign {
        "}" => failure
            .error(index..=index, "this `}` in a text closes no `{`")
            .with_help("write `}}` for a brace, or put the text in `'…'`"),
        "%" if failure.ends_value(before(index)) => failure
            .error(index..=index, "`%` is a unit, and follows only a number or a list in brackets")
            .with_help("for per cent, multiply by `1 %`; there is no remainder operator"),
        // With only its `;` replaced, `[1,5; 2,5]` would be four numbers.
        ";" if in_bracket && (0..failure.tokens.len()).any(|comma| failure.is_comma_in_number(comma)) => {
            error.with_help("a comma separates values, and decimals take a point, as in `[1.5, 2.5]`")
        }
        ";" if in_bracket => error.with_corrections([failure.replace_in_line(CommaForSemicolon, index, ",")]),
        ";" => error.with_help("leave it out, and give each statement a line of its own"),
        "+=" | "-=" | "*=" => error.with_help("values never change; give the result a new name with `let`"),
        "\\" => error.with_help("to go on in the next line, end this one with an operator or a comma"),
        "?" => error.with_help("a choice is written `if condition then a else b`"),
        "/*" => error.with_help("a comment starts with `#`, and runs to the end of its line"),
        "//" => error.with_corrections([failure.replace_in_line(Comment, index, "#")]),
        _ => {
            let (_, ours) = OTHER_OPERATORS.iter().find(|(signs, _)| signs.contains(&sign))?;
            error.with_corrections([failure.replace_in_line(OperatorSpelling, index, ours)])
        }
    })
}

fn foreign_character(failure: &ParseFailure, index: usize, c: char) -> SyntaxError {
    let code = format!("U+{:04X}", c as u32);
    if let Some(name) = invisible_name(c) {
        let message = format!("there is an invisible character here ({code}, {name})");
        return character_error(failure, index, message).with_help("delete it, or type this part of the line again");
    }
    let error = |name| character_error(failure, index, format!("`{c}` ({code}, {name}) cannot be used here"));
    match (c, lookalike(c)) {
        ('√', _) => error("root sign").with_help("write `sqrt(x)`; in a unit it takes no spaces, as in `6 MPa√m`"),
        (_, Some((name, _))) => {
            let correction = failure.rewrite_line(PlainCharacters, index, |shown| plain_form(failure, shown));
            error(name).with_corrections([correction])
        }
        _ => character_error(failure, index, format!("`{c}` ({code}) is not part of the language"))
            .with_help("names hold letters, digits and `_`; other text goes in quotes or after `#`"),
    }
}

/// What a script uses for the token at `index`, if that is a lookalike. It may depend on the token before.
fn plain_form(failure: &ParseFailure, index: usize) -> Option<String> {
    if !failure.is(index, TokenKind::Other) {
        return None;
    }
    let character = failure.word(index).chars().next()?;
    let (_, ours) = lookalike(character)?;
    let previous = before(index);
    let is_superscript = |c: char| c == '⁻' || SUPERSCRIPT_DIGITS.contains(&c);
    Some(match character {
        // `10¹²` has one exponent.
        _ if is_superscript(character) && failure.word(previous).starts_with(is_superscript) => ours.replace('^', ""),
        '″' if failure.is(previous, TokenKind::Number) => "inch".to_owned(),
        '′' if failure.is(previous, TokenKind::Number) => "ft".to_owned(),
        // Without spaces, the `h` of `5 mm×h` would become the unit of hours.
        '×' | '✕' | '÷' if failure.is(previous, TokenKind::Unit) && failure.touches_previous(index) => {
            format!(" {ours} ")
        }
        _ => ours,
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
