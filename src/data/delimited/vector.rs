//! The fastest parser, for lines without quotes. It finds all cell ends with vector compares first, so that
//! no number has to wait for the one before it.

use super::scalar::{POWERS_OF_TEN, number_between};
use std::ops::ControlFlow;
use wide::u8x16;

/// The number of bytes whose cell ends are found in one go.
const WINDOW: usize = 2048;
/// How far a load may look past a cell's start.
const SLACK: usize = 32;

type Window = [u8; WINDOW + SLACK];

/// Every end is within the window, and saying so spares the bounds checks.
#[inline(always)]
fn in_window(end: u16) -> usize {
    usize::from(end) % WINDOW
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineEnd {
    Lf,
    CrLf,
}

/// What each line must be like.
#[derive(Clone, Copy)]
pub struct LineLayout {
    pub separator: u8,
    pub mark: u8,
    pub column: usize,
    pub cells: usize,
}

#[inline(always)]
fn equal(bytes: u8x16, byte: u8) -> u8x16 {
    bytes.simd_eq(u8x16::splat(byte))
}

#[inline(always)]
fn at_most(bytes: u8x16, limit: u8) -> u8x16 {
    bytes.min(u8x16::splat(limit)).simd_eq(bytes)
}

impl LineLayout {
    /// Reads one value from each simple line at the start of `bytes`, and returns the length of those lines.
    pub fn take(self, bytes: &[u8], values: &mut Vec<f64>) -> usize {
        let mut ends = [0; WINDOW + 8];
        let mut taken = 0;
        while let Some(window) = bytes[taken..].first_chunk() {
            let found = self.find_ends(window, &mut ends);
            let ends = &ends[..found];
            let has_return = ends.get(self.cells - 1).is_some_and(|&end| window[in_window(end)] == b'\r');
            let line_end = if has_return { LineEnd::CrLf } else { LineEnd::Lf };
            // With the commonest shapes as constants, the loop over a line's cells disappears.
            let stop = match (self.column, self.cells, line_end) {
                (0, 1, LineEnd::Lf) => {
                    Self { column: 0, cells: 1, ..self }.take_window(window, ends, LineEnd::Lf, values)
                }
                (1, 2, LineEnd::Lf) => {
                    Self { column: 1, cells: 2, ..self }.take_window(window, ends, LineEnd::Lf, values)
                }
                (1, 2, LineEnd::CrLf) => {
                    Self { column: 1, cells: 2, ..self }.take_window(window, ends, LineEnd::CrLf, values)
                }
                _ => self.take_window(window, ends, line_end, values),
            };
            match stop {
                ControlFlow::Continue(length) if length > 0 => taken += length,
                ControlFlow::Continue(length) | ControlFlow::Break(length) => return taken + length,
            }
        }
        taken
    }

    /// Finds the offsets of the separators, quotes and control characters, and returns how many there are.
    fn find_ends(self, window: &Window, ends: &mut [u16; WINDOW + 8]) -> usize {
        let mut found = 0;
        for (index, block) in window[..WINDOW].as_chunks::<64>().0.iter().enumerate() {
            let mut mask = 0;
            for (quarter, bytes) in block.as_chunks::<16>().0.iter().enumerate() {
                let bytes = u8x16::from_array(*bytes);
                let is_end = equal(bytes, self.separator) | equal(bytes, b'"') | at_most(bytes, b' ' - 1);
                mask |= u64::from(is_end.to_bitmask()) << (16 * quarter);
            }
            // Eight ends are written at a time, even if fewer remain, which saves a branch on each.
            let mut next = found;
            found += mask.count_ones() as usize;
            while next < found {
                for end in &mut ends[next..next + 8] {
                    *end = (64 * index) as u16 + mask.trailing_zeros() as u16;
                    mask &= mask.wrapping_sub(1);
                }
                next += 8;
            }
        }
        found
    }

    /// Returns the length of the lines read, as a `Break` if it stopped at a line that it cannot read.
    #[inline(always)]
    fn take_window(
        self,
        window: &Window,
        ends: &[u16],
        line_end: LineEnd,
        values: &mut Vec<f64>,
    ) -> ControlFlow<usize, usize> {
        let has_return = line_end == LineEnd::CrLf;
        let mut start = 0;
        for line in ends.chunks_exact(self.cells + usize::from(has_return)) {
            let end = in_window(line[self.cells - 1]);
            let last = in_window(line[line.len() - 1]);
            let is_whole = window[last] == b'\n'
                && (!has_return || (window[end] == b'\r' && last == end + 1))
                && line[..self.cells - 1].iter().all(|&end| window[in_window(end)] == self.separator);
            // Comments and totals do not start like a number. In ASCII, `-`, `.`, `/` and the digits are adjacent.
            let starts_as_number = (window[start].wrapping_sub(b'-') <= b'9' - b'-') & (window[start] != b'/');
            if !(is_whole && starts_as_number) {
                return ControlFlow::Break(start);
            }
            let from = if self.column == 0 { start } else { in_window(line[self.column - 1]) + 1 };
            let to = in_window(line[self.column]);
            match self.short_number(window, from, to).or_else(|| number_between(window, from, to, self.mark)) {
                Some(value) => values.push(value),
                None => return ControlFlow::Break(start),
            }
            start = last + 1;
        }
        ControlFlow::Continue(start)
    }

    /// Parses up to seven digits before the decimal mark and eight after it, with no branch on the digits.
    #[inline(always)]
    fn short_number(self, window: &Window, from: usize, to: usize) -> Option<f64> {
        let sign = usize::from(window[from] == b'-');
        let text: &[u8; 16] = window[from + sign..].first_chunk()?;
        let others = !at_most(u8x16::from_array(*text) - u8x16::splat(b'0'), 9).to_bitmask();
        let whole = others.trailing_zeros() as usize;
        if !(1..8).contains(&whole) {
            return None;
        }
        let digits = word_at(text, 0);
        let length = to - from - sign;
        let size = if length == whole {
            f64::from(eight_digits(digits, whole))
        } else {
            let decimals = (others >> (whole + 1)).trailing_zeros() as usize;
            if text[whole] != self.mark || whole + 1 + decimals != length || !(1..=8).contains(&decimals) {
                return None;
            }
            // All three are exact in an f64, so the quotient is rounded correctly.
            let scale = POWERS_OF_TEN[decimals];
            (f64::from(eight_digits(digits, whole)) * scale
                + f64::from(eight_digits(word_at(text, whole + 1), decimals)))
                / scale
        };
        Some(f64::from_bits(size.to_bits() | (sign as u64) << 63))
    }
}

#[inline(always)]
fn word_at(text: &[u8; 16], at: usize) -> u64 {
    u64::from_le_bytes(std::array::from_fn(|index| text[at + index]))
}

/// The number written in the first `count` bytes of `word`: pairs of digits are joined, then fours, then all.
#[inline(always)]
fn eight_digits(word: u64, count: usize) -> u32 {
    let digits = (word & 0x0f0f_0f0f_0f0f_0f0f) << (64 - 8 * count);
    let pairs = (digits.wrapping_mul((10 << 8) + 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul((100 << 16) + 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul((10_000 << 32) + 1) >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    const SECOND_OF_THREE: LineLayout = LineLayout { separator: b',', mark: b'.', column: 1, cells: 3 };

    fn taken(text: &str) -> (usize, Vec<f64>) {
        let mut values = Vec::new();
        (SECOND_OF_THREE.take(format!("{text}{}", " ".repeat(2 * WINDOW)).as_bytes(), &mut values), values)
    }

    #[test]
    fn it_stops_before_any_line_that_is_not_plain() {
        let odd = [
            "1,2",
            "1,2,3,4",
            "",
            "1,,3",
            "1,-,3",
            "1,2.,3",
            "1,2.3.4,5",
            "1,2x,3",
            "1,2:,3",
            "1,\"2\",3",
            "Total,2,3",
            "#1,2,3",
            "1,2,3\r4",
            "1,2,\"3",
        ];
        for line in odd {
            assert_eq!(taken(&format!("1,2,3\n{line}\n1,2,3\n")), (6, vec![2.0]), "{line}");
        }
    }

    proptest! {
        #![proptest_config(Config {
            cases: 64,
            rng_seed: RngSeed::Fixed(1870),
            failure_persistence: None,
            ..Config::default()
        })]

        // The standard library's parser is the reference.
        #[test]
        fn every_number_is_rounded_correctly(
            numbers in prop::collection::vec("-?[0-9]{1,10}(\\.[0-9]{1,10})?(e-?[0-9]{1,2})?", 1..400),
            ending in "\r?\n",
        ) {
            let text: String = numbers.iter().map(|number| format!("0.5,{number},note{ending}")).collect();
            let (length, values) = taken(&text);
            prop_assert_eq!(length, text.len());
            let expected: Vec<u64> = numbers.iter().map(|number| number.parse::<f64>().unwrap().to_bits()).collect();
            prop_assert_eq!(values.iter().map(|value| value.to_bits()).collect::<Vec<_>>(), expected);
        }
    }
}
