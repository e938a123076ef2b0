//! Names and reserved words.

use pest::unicode::{DECIMAL_NUMBER, LETTER, MARK};

pub const RESERVED: &[&str] = &[
    "let", "param", "fn", "import", "assert", "within", "print", "plot", "if", "then", "else", "for", "in", "and",
    "or", "not", "with", "true", "false", "inf",
];

/// The reserved words that start a statement, and can stand nowhere else.
pub const STATEMENT_WORDS: [&str; 7] = ["let", "param", "fn", "import", "assert", "print", "plot"];

/// Whether a script could define `text`.
pub fn is_name(text: &str) -> bool {
    !text.is_empty() && word_length(text) == text.len() && !RESERVED.contains(&text)
}

/// The bytes of the name or reserved word that starts `text`; 0 if there is none.
pub(super) fn word_length(text: &str) -> usize {
    if text.starts_with(starts_name) { text.find(|c| !continues_name(c)).unwrap_or(text.len()) } else { 0 }
}

fn starts_name(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphabetic() || c == '_' } else { LETTER(c) }
}

fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || (!c.is_ascii() && (MARK(c) || DECIMAL_NUMBER(c) || matches!(c, '₀'..='₉')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_letters_digits_and_underscores_of_any_script() {
        for name in ["σ_w", "Δσ", "母材", "σ₁", "_x2", "yield", "joint", "inner"] {
            assert!(is_name(name), "{name}");
        }
        for other in ["", "2x", "a b", "a-b", "in", "mm²", "kN·m"] {
            assert!(!is_name(other), "{other}");
        }
    }
}
