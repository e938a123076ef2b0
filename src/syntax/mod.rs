//! Text to a syntax tree with byte spans.

mod span;
mod tree;

pub use span::{SourceId, Span};
pub use tree::*;
