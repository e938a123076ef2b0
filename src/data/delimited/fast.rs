//! The fast path, which reads numbers from simple lines. It leaves any other line to the general parser.

use super::scalar::{LineParser, ONE_BYTE, SPACES};
use super::vector::LineLayout;
use crate::data::grid::FastPath;
use crate::data::options::{DecimalMark, Separator};

/// How much of the text the fast path has read.
pub struct Taken {
    pub bytes: usize,
    pub lines: u64,
}

/// Reads the wanted values from each simple line at the start of `bytes`.
pub fn take_lines(bytes: &[u8], separator: Separator, fast_path: FastPath) -> Taken {
    match separator {
        Separator::Byte(byte) => run::<ONE_BYTE>(bytes, byte, fast_path),
        Separator::None => run::<ONE_BYTE>(bytes, b'\n', fast_path),
        Separator::Spaces => run::<SPACES>(bytes, b' ', fast_path),
    }
}

fn run<const SPACED: bool>(bytes: &[u8], separator: u8, fast_path: FastPath) -> Taken {
    let FastPath { columns, cells, mark, gap_marks, values } = fast_path;
    // No number holds a quote, so a quote stands for "no decimal mark".
    let mark = mark.map(DecimalMark::symbol).map(|mark| mark as u8).filter(|&mark| mark != separator).unwrap_or(b'"');
    let mut taken = 0;
    let before = values.len();
    let (&[column], []) = (columns, gap_marks) else {
        let mut line = LineParser::<SPACED> { bytes, at: 0, separator };
        let mut lines = 0;
        while line.values(columns, cells, mark, values).is_some()
            && (gap_marks.is_empty()
                || !values[values.len() - columns.len()..].iter().any(|value| gap_marks.contains(value)))
        {
            taken = line.at;
            lines += 1;
        }
        values.truncate(before + lines * columns.len());
        return Taken { bytes: taken, lines: lines as u64 };
    };
    loop {
        let mut line = LineParser::<SPACED> { bytes, at: taken, separator };
        let Some(value) = line.value(column, cells, mark) else {
            return Taken { bytes: taken, lines: (values.len() - before) as u64 };
        };
        values.push(value);
        taken = line.at;
        // The vector parser costs more to start, so it takes over only after a few simple lines.
        if !SPACED && values.len() - before == 4 {
            taken += LineLayout { separator, mark, column, cells }.take(&bytes[taken..], values);
        }
    }
}
