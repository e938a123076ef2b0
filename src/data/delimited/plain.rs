//! The quickest reading, for lines of bare cells: it finds all cell ends with vector compares first, so that
//! no number has to wait for the one before it.

use super::fast::{POWERS_OF_TEN, number_between};
use wide::u8x16;

/// Bytes whose cell ends are found in one go.
const WINDOW: usize = 4096;
/// How far a load may look past a cell's start.
const SLACK: usize = 32;

/// What each line must be like.
#[derive(Clone, Copy)]
pub struct Lines {
    pub separator: u8,
    pub mark: u8,
    pub column: usize,
    pub cells: usize,
}

#[inline(always)]
fn equal(bytes: u8x16, byte: u8) -> u32 {
    bytes.simd_eq(u8x16::splat(byte)).to_bitmask()
}

#[inline(always)]
fn at_most(bytes: u8x16, limit: u8) -> u32 {
    bytes.min(u8x16::splat(limit)).simd_eq(bytes).to_bitmask()
}

impl Lines {
    /// Takes lines from the start of `bytes`, a value for each, up to the first doubt; gives their length.
    pub fn take(self, bytes: &[u8], values: &mut Vec<f64>) -> usize {
        let mut ends = [0; WINDOW + 8];
        let mut taken = 0;
        // A small first window, so that a file of another kind costs little at each line.
        let mut size = 256;
        while let Some(window) = bytes.get(taken..taken + size + SLACK) {
            let found = self.find_ends(&window[..size], &mut ends);
            let (length, is_doubtful) = self.take_window(window, &ends[..found], values);
            taken += length;
            if is_doubtful || (length == 0 && size == WINDOW) {
                break;
            }
            size = WINDOW;
        }
        taken
    }

    /// The places of the separators, quotes and control characters; gives how many there are.
    fn find_ends(self, window: &[u8], ends: &mut [u16; WINDOW + 8]) -> usize {
        let mut found = 0;
        for (index, block) in window.as_chunks::<64>().0.iter().enumerate() {
            let mut mask = 0;
            for (quarter, bytes) in block.as_chunks::<16>().0.iter().enumerate() {
                let bytes = u8x16::from_array(*bytes);
                mask |= u64::from(equal(bytes, self.separator) | equal(bytes, b'"') | at_most(bytes, b' ' - 1))
                    << (16 * quarter);
            }
            // Eight at a time whether there are so many or not, which spares a branch on each.
            let mut place = found;
            found += mask.count_ones() as usize;
            while place < found {
                for end in &mut ends[place..place + 8] {
                    *end = (64 * index) as u16 + mask.trailing_zeros() as u16;
                    mask &= mask.wrapping_sub(1);
                }
                place += 8;
            }
        }
        found
    }

    /// The length of the lines taken, and whether it stopped at one that it cannot read.
    fn take_window(self, window: &[u8], ends: &[u16], values: &mut Vec<f64>) -> (usize, bool) {
        let has_return = ends.get(self.cells - 1).is_some_and(|&end| window[usize::from(end)] == b'\r');
        let mut start = 0;
        for line in ends.chunks_exact(self.cells + usize::from(has_return)) {
            let (end, last) = (usize::from(line[self.cells - 1]), usize::from(line[line.len() - 1]));
            let is_whole = window[last] == b'\n'
                && (!has_return || (window[end] == b'\r' && last == end + 1))
                && line[..self.cells - 1]
                    .iter()
                    .all(|&end| window[usize::from(end)] == self.separator && self.separator != b'\n');
            // A remark or the label of a total starts otherwise. Digits, `-` and `.` lie together, with `/`.
            let starts_as_number = (window[start].wrapping_sub(b'-') <= b'9' - b'-') & (window[start] != b'/');
            let from = if self.column == 0 { start } else { usize::from(line[self.column - 1]) + 1 };
            let to = usize::from(line[self.column]);
            let number = || self.short_number(window, from, to).or_else(|| number_between(window, from, to, self.mark));
            let Some(value) = (is_whole && starts_as_number).then(number).flatten() else { return (start, true) };
            values.push(value);
            start = last + 1;
        }
        (start, false)
    }

    /// A decimal with up to eight digits on either side of its mark and fifteen in all, with no branch on its digits.
    #[inline(always)]
    fn short_number(self, window: &[u8], from: usize, to: usize) -> Option<f64> {
        let text: &[u8; SLACK] = window.get(from..)?.first_chunk()?;
        let sign = usize::from(text[0] == b'-');
        let (text, length) = (&text[sign..], to.checked_sub(from + sign).filter(|length| *length <= 16)?);
        let bytes = u8x16::from_array(*text.first_chunk()?);
        let others = !at_most(bytes - u8x16::splat(b'0'), 9) & ((1 << length) - 1);
        let whole = (others | 1 << length).trailing_zeros() as usize;
        let decimals = length.saturating_sub(whole + 1);
        let is_plain = (others == 0) | ((others == 1 << whole) & (text[whole] == self.mark) & (decimals > 0));
        if !(is_plain & (1..=8).contains(&whole) & (decimals <= 8) & (whole + decimals < POWERS_OF_TEN.len())) {
            return None;
        }
        let digits =
            |at: usize, count: usize| Some(eight_digits(u64::from_le_bytes(*text.get(at..)?.first_chunk()?), count));
        // All three are exact in an f64, so the quotient is rounded correctly.
        let scale = POWERS_OF_TEN[decimals];
        let size = (f64::from(digits(0, whole)?) * scale + f64::from(digits(whole + 1, decimals)?)) / scale;
        Some(f64::from_bits(size.to_bits() | (sign as u64) << 63))
    }
}

/// The number written in the first `count` bytes of `word`: pairs of digits are joined, then fours, then all.
#[inline(always)]
fn eight_digits(word: u64, count: usize) -> u32 {
    // Shifted in two halves, as no digit at all shifts by the whole width.
    let digits = (word & 0x0f0f_0f0f_0f0f_0f0f) << (32 - 4 * count) << (32 - 4 * count);
    let pairs = (digits.wrapping_mul((10 << 8) + 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul((100 << 16) + 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul((10_000 << 32) + 1) >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    const SECOND_OF_THREE: Lines = Lines { separator: b',', mark: b'.', column: 1, cells: 3 };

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
        #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1870), failure_persistence: None, ..Config::default() })]

        // The standard library's parser is the reference.
        #[test]
        fn every_number_is_rounded_correctly(
            numbers in prop::collection::vec("-?[0-9]{1,10}(\\.[0-9]{1,10})?(e-?[0-9]{1,2})?", 1..400), ending in "\r?\n",
        ) {
            let text: String = numbers.iter().map(|number| format!("0.5,{number},note{ending}")).collect();
            let (length, values) = taken(&text);
            prop_assert_eq!(length, text.len());
            let expected: Vec<u64> = numbers.iter().map(|number| number.parse::<f64>().unwrap().to_bits()).collect();
            prop_assert_eq!(values.iter().map(|value| value.to_bits()).collect::<Vec<_>>(), expected);
        }
    }
}
