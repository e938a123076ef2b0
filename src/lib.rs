//! Wohler: a small language for fatigue assessments.

mod spelling;
mod syntax;
mod units;
mod watch;
