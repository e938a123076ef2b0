//! Files, tables, lists and their statistics.

pub mod files;
pub mod lists;
pub mod paths;
pub mod sampling;
pub mod statistics;
