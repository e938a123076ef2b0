//! Reads one number from a simple line, byte by byte.

/// The two values of the parameter `SPACED`, which says what separates the cells. A const parameter cannot be an enum.
pub const ONE_BYTE: bool = false;
pub const SPACES: bool = true;

const ONES: u64 = u64::from_le_bytes([1; 8]);
pub(super) const POWERS_OF_TEN: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// Parses the number that fills `bytes[from..to]`, whatever its form.
#[inline(never)]
pub(super) fn number_between(bytes: &[u8], from: usize, to: usize, mark: u8) -> Option<f64> {
    let mut line = LineParser::<ONE_BYTE> { bytes, at: from, separator: b'\n' };
    let value = line.number(mark)?;
    (line.at == to).then_some(value)
}

pub struct LineParser<'a, const SPACED: bool> {
    pub bytes: &'a [u8],
    pub at: usize,
    pub separator: u8,
}

impl<const SPACED: bool> LineParser<'_, SPACED> {
    #[inline(always)]
    pub fn value(&mut self, column: usize, cells: usize, mark: u8) -> Option<f64> {
        self.start_line()?;
        self.skip_cells(column)?;
        let value = self.cell_number(mark)?;
        self.end_line(cells - column - 1)?;
        Some(value)
    }

    /// Appends the numbers in `columns`, which rise. If the line is not simple, some may have been appended.
    #[inline(always)]
    pub fn values(&mut self, columns: &[usize], cells: usize, mark: u8, values: &mut Vec<f64>) -> Option<()> {
        self.start_line()?;
        let mut next = 0;
        for &column in columns {
            if next > 0 {
                self.next_cell()?;
            }
            self.skip_cells(column - next)?;
            values.push(self.cell_number(mark)?);
            next = column + 1;
        }
        self.end_line(cells - next)
    }

    #[inline(always)]
    fn start_line(&mut self) -> Option<()> {
        self.skip_padding();
        // Comments and totals do not start like a number.
        let first = *self.bytes.get(self.at + usize::from(self.peek() == b'"'))?;
        matches!(first, b'0'..=b'9' | b'-' | b'+' | b'.').then_some(())
    }

    #[inline(always)]
    fn skip_cells(&mut self, count: usize) -> Option<()> {
        for _ in 0..count {
            self.skip_cell()?;
            self.next_cell()?;
        }
        Some(())
    }

    #[inline(always)]
    fn cell_number(&mut self, mark: u8) -> Option<f64> {
        let is_quoted = self.eat(b'"');
        let value = self.number(mark)?;
        if is_quoted && !self.eat(b'"') {
            return None;
        }
        if !SPACED {
            self.skip_padding();
        }
        Some(value)
    }

    #[inline(always)]
    fn end_line(&mut self, cells_left: usize) -> Option<()> {
        for _ in 0..cells_left {
            self.next_cell()?;
            self.skip_cell()?;
        }
        if SPACED {
            self.skip_padding();
        }
        self.at += match self.bytes[self.at..] {
            [b'\r', b'\n', ..] => 2,
            [b'\n' | b'\r', ..] => 1,
            _ => return None,
        };
        Some(())
    }

    #[inline(always)]
    fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn skip_padding(&mut self) {
        while self.peek() == b' ' || SPACED && self.peek() == b'\t' {
            self.at += 1;
        }
    }

    #[inline(always)]
    fn next_cell(&mut self) -> Option<()> {
        let is_separated = self.peek() == self.separator || SPACED && self.peek() == b'\t';
        self.at += usize::from(is_separated);
        self.skip_padding();
        (is_separated && (!SPACED || self.peek() > b' ')).then_some(())
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == byte;
        if is_next {
            self.at += 1;
        }
        is_next
    }

    #[inline(always)]
    fn skip_cell(&mut self) -> Option<()> {
        if !self.eat(b'"') {
            return self.skip_to(self.separator);
        }
        self.skip_to(b'"')?;
        self.eat(b'"').then_some(())
    }

    /// Stops at `end`, a quote or a control character, looking at eight bytes at once.
    #[inline(always)]
    fn skip_to(&mut self, end: u8) -> Option<()> {
        loop {
            let word = u64::from_le_bytes(*self.bytes.get(self.at..)?.first_chunk()?);
            let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word & (ONES << 7);
            let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
            let found = below(word, b' ') | equal(end) | equal(b'"');
            if found != 0 {
                self.at += found.trailing_zeros() as usize / 8;
                return Some(());
            }
            self.at += 8;
        }
    }

    #[inline(always)]
    fn digits(&mut self, mantissa: &mut u64) -> usize {
        let start = self.at;
        while let digit @ 0..=9 = self.peek().wrapping_sub(b'0') {
            *mantissa = mantissa.wrapping_mul(10).wrapping_add(digit.into());
            self.at += 1;
        }
        self.at - start
    }

    #[inline(always)]
    fn number(&mut self, mark: u8) -> Option<f64> {
        let start = self.at;
        let is_negative = self.peek() == b'-';
        self.at += usize::from(is_negative | (self.peek() == b'+'));
        let mut mantissa = 0;
        let whole = self.digits(&mut mantissa);
        let mut decimals = 0;
        if self.peek() == mark && mark != b'"' {
            self.at += 1;
            decimals = self.digits(&mut mantissa);
            if decimals == 0 {
                return None;
            }
        }
        if self.peek() | 0x20 == b'e' || !(1..POWERS_OF_TEN.len()).contains(&(whole + decimals)) {
            return self.long_number(start);
        }
        // Both are exact in an f64, so the quotient is rounded correctly.
        let size = mantissa as i64 as f64 / POWERS_OF_TEN[decimals];
        Some(f64::from_bits(size.to_bits() | u64::from(is_negative) << 63))
    }

    /// Parses a number with an exponent or many digits, whose mantissa has just been read.
    fn long_number(&mut self, start: usize) -> Option<f64> {
        if self.peek() | 0x20 == b'e' {
            self.at += 1;
            self.at += usize::from(matches!(self.peek(), b'+' | b'-'));
            self.digits(&mut 0);
        }
        let text = &self.bytes[start..self.at];
        let mut copy = [0; 40];
        let copy = copy.get_mut(..text.len())?;
        copy.iter_mut().zip(text).for_each(|(to, &byte)| *to = if byte == b',' { b'.' } else { byte });
        fast_float2::parse(copy).ok().filter(|value: &f64| value.is_finite())
    }
}
