//! Reads one column from a run of lines that hold nothing odd. At the first doubt it leaves the line to the careful path.

use super::scalar::{Line, ONE_BYTE, SPACES};
use super::vector::Lines;
use crate::data::grid::Shortcut;
use crate::data::options::{Mark, Separator};

/// How much of the text the fast path has read.
pub struct Taken {
    pub bytes: usize,
    pub lines: u64,
}

/// Reads one value from each simple line at the start of `bytes`.
pub fn take_lines(bytes: &[u8], separator: Separator, shortcut: Shortcut) -> Taken {
    match separator {
        Separator::Byte(byte) => run::<ONE_BYTE>(bytes, byte, shortcut),
        Separator::None => run::<ONE_BYTE>(bytes, b'\n', shortcut),
        Separator::Spaces => run::<SPACES>(bytes, b' ', shortcut),
    }
}

fn run<const SPACED: bool>(bytes: &[u8], separator: u8, shortcut: Shortcut) -> Taken {
    let Shortcut { column, cells, mark, values } = shortcut;
    // No number holds a quote, so that stands for "no mark".
    let mark = mark.map(Mark::symbol).map(|mark| mark as u8).filter(|&mark| mark != separator).unwrap_or(b'"');
    let mut taken = 0;
    let before = values.len();
    loop {
        let mut line = Line::<SPACED> { bytes, at: taken, separator };
        let Some(value) = line.value(column, cells, mark) else {
            return Taken { bytes: taken, lines: (values.len() - before) as u64 };
        };
        values.push(value);
        taken = line.at;
        // Only after a few good lines, as it costs more to start.
        if !SPACED && values.len() - before == 4 {
            taken += Lines { separator, mark, column, cells }.take(&bytes[taken..], values);
        }
    }
}
