//! The tests that use Wohler from outside, in one binary so that it is linked once.

mod command_line;
mod diagnostics;
mod docs;
mod growth;
mod invariance;
mod layers;
mod limits;
mod lock;
mod lsp;
mod models;
mod more_load;
mod outputs;
mod plots;
mod public_api;
mod reference;
mod remarks;
mod repl;
mod report;
mod scripts;
mod streaming;
mod support;
mod tables;
mod workings;
