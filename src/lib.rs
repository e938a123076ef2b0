//! Wohler: a small language for fatigue assessments.

mod data;
mod spelling;
mod syntax;
mod units;
mod watch;
