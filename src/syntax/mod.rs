//! Text to a syntax tree with byte spans.

mod ambiguity;
mod build;
mod correction;
mod decode;
mod diagnose;
mod error;
mod format;
mod limits;
mod lines;
mod outline;
mod parser;
mod rewrite;
mod scan;
mod source;
mod span;
#[cfg(test)]
mod tests;
mod token;
mod tree;
mod walk;
mod words;

pub use correction::{Correction, CorrectionKind};
pub use decode::decode;
pub use error::{SyntaxError, SyntaxErrorKind};
pub use format::{format, format_file};
pub use parser::{parse, parse_recovering};
pub use rewrite::power_corrections;
pub use scan::tokens;
pub use span::{SourceId, Span};
pub use token::{Token, TokenKind};
pub use tree::*;
pub use words::{RESERVED, STATEMENT_WORDS, is_name};
