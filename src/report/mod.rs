//! Verdicts and values as text, JSON and the other forms that people and programs read.

pub mod diagnostic;
pub mod html;
pub mod json;
pub mod junit;
pub mod lock;
mod markup;
pub mod plot;
pub mod reference;
mod run;
mod style;
pub mod text;
pub mod wrap;

pub use run::{Exit, Run};
pub use style::{Style, printable};
