//! Files, tables, lists and their statistics.

pub mod dates;
pub mod files;
pub mod lists;
pub mod making;
pub mod order;
pub mod paths;
pub mod sampling;
pub mod statistics;
