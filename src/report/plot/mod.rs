//! Charts drawn as SVG and for a terminal.

mod dates;
mod frame;
mod picture;
mod ruler;
pub mod svg;
pub mod terminal;
