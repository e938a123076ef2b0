//! Text that holds only numbers, in rows of a known length that may run over several lines.

use super::samples::{Cursor, Samples};
use super::stored::Window;
use crate::data::error::{DataError, shown};
use crate::data::input::{Input, READ_BYTES};
use std::ops::Range;
use std::sync::Arc;

const MAX_WORD_BYTES: usize = 64;
/// The offset of one row in so many is kept, so that a part need not read from the start.
const MARKED_ROWS: u64 = 1024;

pub struct NumberText {
    input: Input,
    columns: u64,
    marks: Vec<u64>,
}

struct TextColumn {
    text: Arc<NumberText>,
    column: u64,
}

struct Words<'a> {
    input: &'a Input,
    window: Window<'a>,
    offset: u64,
}

impl<'a> Words<'a> {
    fn new(input: &'a Input, offset: u64) -> Result<Self, DataError> {
        Ok(Self { input, window: Window::new(input)?, offset })
    }

    /// The next word, which is empty at the end of the file.
    fn next(&mut self) -> Result<&[u8], DataError> {
        loop {
            let length = (self.input.length - self.offset).min(MAX_WORD_BYTES as u64) as usize;
            let bytes = self.window.get(self.offset, length, READ_BYTES)?;
            let spaces = bytes.iter().take_while(|byte| byte.is_ascii_whitespace()).count();
            let word = match bytes[spaces..].iter().position(u8::is_ascii_whitespace) {
                Some(word) => word,
                None if spaces > 0 => {
                    self.offset += spaces as u64;
                    continue;
                }
                None if length == 0 => 0,
                None => return Err(self.input.damaged(self.offset, "a number is cut short, or is not text")),
            };
            self.offset += (spaces + word) as u64;
            return self.window.get(self.offset - word as u64, word, READ_BYTES);
        }
    }

    fn skip(&mut self, count: u64) -> Result<(), DataError> {
        (0..count).try_for_each(|_| self.next().map(drop))
    }

    fn number(&mut self) -> Result<f64, DataError> {
        let word = self.next()?;
        if let Some(number) = fast_float2::parse(word).ok().or_else(|| with_bare_exponent(word)) {
            return Ok(number);
        }
        let fault = format!("{} is not a number", shown(&String::from_utf8_lossy(word)));
        Err(self.input.damaged(self.offset, fault))
    }
}

/// Fortran drops the `E` before an exponent of three digits, as in `2.5-101`.
fn with_bare_exponent(word: &[u8]) -> Option<f64> {
    let (digits, exponent) = word.split_at_checked(word.len().checked_sub(4)?)?;
    if !matches!(exponent[0], b'+' | b'-') {
        return None;
    }
    fast_float2::parse([digits, b"e", exponent].concat()).ok()
}

impl NumberText {
    /// Checks that the file holds just the numbers that its description, the file `described_in`, promises.
    pub fn open(input: &Input, rows: u64, columns: u64, described_in: &str) -> Result<Arc<Self>, DataError> {
        let mut words = Words::new(input, 0)?;
        let mut marks = vec![0];
        let mut count = 0u64;
        while !words.next()?.is_empty() {
            count += 1;
            if count.is_multiple_of(MARKED_ROWS * columns) {
                marks.push(words.offset);
            }
        }
        if rows.checked_mul(columns) != Some(count) {
            let fault = format!("it ends after {count} numbers, but {described_in} promises {rows} rows of {columns}");
            return Err(input.damaged(input.length, fault).with_help("the run may have stopped early; run it again"));
        }
        Ok(Arc::new(Self { input: input.clone(), columns, marks }))
    }

    pub fn column(self: &Arc<Self>, column: u64) -> Arc<dyn Samples> {
        Arc::new(TextColumn { text: self.clone(), column })
    }
}

impl Samples for TextColumn {
    fn cursor(&self, rows: Range<u64>) -> Result<Cursor<'_>, DataError> {
        let text = &*self.text;
        let mut words = Words::new(&text.input, text.marks[(rows.start / MARKED_ROWS) as usize])?;
        words.skip(rows.start % MARKED_ROWS * text.columns + self.column)?;
        Ok(Box::new(move |_, values| {
            for value in values {
                *value = words.number()?;
                words.skip(text.columns - 1)?;
            }
            Ok(())
        }))
    }
}
