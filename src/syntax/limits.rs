//! The bounds that keep any text from exhausting the stack or the memory.

use super::error::Parsed;
use super::scan::tokens_up_to;
use super::source::SourceText;
use super::{Span, SyntaxError, SyntaxErrorKind, Token, TokenKind};

const MAX_MEBIBYTES: usize = 64;
const MAX_TOKENS: usize = 5_000_000;
/// The deepest nesting of brackets and unfinished `if`s.
const MAX_NESTING: usize = 200;
/// The greatest depth of the tree, in which each operator of a chain is a level.
pub(super) const MAX_DEPTH: usize = 2000;

const KIBIBYTE: usize = 1024;

/// The tokens of a script that is not too large.
pub(super) fn bounded_tokens(source: SourceText) -> Parsed<Vec<Token>> {
    let too_large = |message| {
        SyntaxError::new(SyntaxErrorKind::Limit, source.span(0..0), message)
            .with_help("keep long data in a file of its own, and use `read`")
    };
    if source.text.len() > MAX_MEBIBYTES * KIBIBYTE * KIBIBYTE {
        return Err(too_large(format!("the script is larger than the limit of {MAX_MEBIBYTES} MiB")));
    }
    let tokens = tokens_up_to(source.text, MAX_TOKENS);
    if tokens.len() > MAX_TOKENS {
        return Err(too_large(format!("the script is over the limit of {MAX_TOKENS} words, numbers, signs and lines")));
    }
    Ok(tokens)
}

/// How deeply the grammar will recurse in `statement`.
pub(super) fn nesting(source: SourceText, statement: &[Token]) -> Parsed<usize> {
    let mut depth = 0_usize;
    let mut deepest = 0;
    let mut outside_brackets = Vec::new();
    for token in statement {
        let keyword = if token.kind == TokenKind::Keyword { source.word(token) } else { "" };
        if token.opens(source.text) {
            outside_brackets.push(depth);
            depth += 1;
        } else if token.closes(source.text) {
            depth = outside_brackets.pop().unwrap_or(depth);
        } else if keyword == "if" {
            depth += 1;
        } else if keyword == "else" {
            depth = depth.saturating_sub(1);
        }
        if depth > MAX_NESTING {
            let message = format!("this is nested too deep: the limit is {MAX_NESTING} levels");
            return Err(too_complex(source.span(token.range.clone()), message));
        }
        deepest = deepest.max(depth);
    }
    Ok(deepest)
}

pub(super) fn too_deep(span: Span) -> SyntaxError {
    too_complex(span, format!("this expression is too deep: the limit is {MAX_DEPTH} operations, one on another"))
}

fn too_complex(span: Span, message: String) -> SyntaxError {
    SyntaxError::new(SyntaxErrorKind::Limit, span, message).with_help("name some of its parts with `let`")
}

/// Runs `work` with stack enough for a recursion of `levels` that cannot check the stack for itself.
pub(super) fn with_stack<T>(levels: usize, work: impl FnOnce() -> T) -> T {
    let needed = (128 + 32 * levels) * KIBIBYTE;
    stacker::maybe_grow(needed, needed + 1024 * KIBIBYTE, work)
}
