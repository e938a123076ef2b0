//! Bounds that keep any script from exhausting the machine. docs/limits.md lists them for users.

use super::{Code, Diagnostic};
use crate::syntax::Span;

/// About ten seconds of work.
pub const DEFAULT_STEPS: u64 = 150_000_000;
pub const CALL_DEPTH: usize = 5_000;
/// The combined depth of calls and the expressions within them.
pub const EVALUATION_DEPTH: usize = 50_000;
/// How deeply lists, records and functions may be nested.
pub const VALUE_DEPTH: u32 = 200;
/// The most numbers in one list. Any other item counts as `ITEM_WEIGHT` numbers.
pub const LIST_LENGTH: usize = 60_000_000;
pub const ITEM_WEIGHT: usize = 8;
/// The most numbers in all lists together.
pub const NUMBERS_HELD: usize = 150_000_000;
pub const TEXT_BYTES: usize = 10_000_000;
pub const LOCAL_NAMES: u32 = 1_000;
pub const IMPORT_DEPTH: usize = 64;
pub const SCRIPT_BYTES: u64 = 64 << 20;

pub fn too_long(span: Span) -> Diagnostic {
    let others = LIST_LENGTH / ITEM_WEIGHT;
    Diagnostic::at(
        Code::Size,
        span,
        format!("this list is too long: the limit is {LIST_LENGTH} numbers, or {others} other items"),
    )
}

pub fn text_too_long(span: Span) -> Diagnostic {
    Diagnostic::at(Code::Size, span, format!("this text is too long: the limit is {TEXT_BYTES} bytes"))
}
