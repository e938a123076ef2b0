//! Bounds that keep any script from exhausting the machine. docs/limits.md lists them for users.

use super::{Code, Diagnostic};
use crate::syntax::Span;

/// About ten seconds of work.
pub const DEFAULT_STEPS: u64 = 150_000_000;
pub const CALL_DEPTH: usize = 5_000;
/// Calls and the expressions within them, together.
pub const EVALUATION_DEPTH: usize = 50_000;
/// Lists, records and functions within one another.
pub const VALUE_DEPTH: u32 = 200;
/// Numbers in a list; any other item counts as `ITEM_WEIGHT` numbers.
pub const LIST_LENGTH: usize = 60_000_000;
pub const ITEM_WEIGHT: usize = 8;
/// All lists of numbers together.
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
