//! Tests of the parser and the formatter as a whole.

mod errors;
mod grammar;
mod layout;
mod limits;
mod properties;
mod text_mate;

use super::{SourceId, SyntaxError, outline, parse};

/// The outline of `text`, its statements separated by `; `.
#[track_caller]
fn tree(text: &str) -> String {
    let script = parse(text, SourceId(0)).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    outline::outline(&script).trim_end().replace('\n', "; ")
}

#[track_caller]
fn error(text: &str) -> SyntaxError {
    parse(text, SourceId(0)).err().unwrap_or_else(|| panic!("{text:?} was accepted"))
}
