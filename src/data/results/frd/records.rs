//! The lines and binary records of an FRD file.

use crate::data::error::{DataError, DataErrorKind, Excerpt, shown};
use crate::data::input::{Input, READ_BYTES, Stream};
use crate::mesh::Label;
use std::fmt::Display;
use std::io::{BufRead, BufReader, Read};
use std::ops::Range;

const MAX_LINE_BYTES: u64 = 1024;
const VALUE_WIDTH: usize = 12;
const VALUES_PER_LINE: usize = 6;
/// Each line of data starts with a key such as ` -1`.
pub const KEY_WIDTH: usize = 3;

/// How a block stores its records.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Text { label_width: usize },
    Binary { value_bytes: usize },
}

#[derive(Clone, Copy, Default)]
pub struct Position {
    offset: u64,
    /// The number of lines before it, which means nothing once binary data has passed.
    lines: u64,
    is_past_binary: bool,
}

pub struct Records<'a> {
    input: &'a Input,
    reader: BufReader<Stream<'a>>,
    pub position: Position,
    /// The offset of the last line or binary record.
    start: u64,
    /// The last line, without its end.
    pub line: Vec<u8>,
}

impl<'a> Records<'a> {
    pub fn at(input: &'a Input, position: Position) -> Result<Self, DataError> {
        let reader = BufReader::with_capacity(READ_BYTES, input.stream(position.offset..input.length)?);
        Ok(Self { input, reader, position, start: position.offset, line: Vec::new() })
    }

    pub fn damaged(&self, what: impl Display) -> DataError {
        if self.position.is_past_binary {
            return self.input.damaged(self.start, what);
        }
        let (file, line) = (self.input.name(), self.position.lines);
        let mut error = DataErrorKind::Damaged.error(format!("{file} is damaged at line {line}: {what}"));
        error.excerpt = Some(Box::new(Excerpt::new(file, line, &self.line, 0..self.line.len())));
        error
    }

    fn cut_short(&self) -> DataError {
        self.damaged("it ends before its closing line `9999`")
            .with_help("the file is cut short, or the solver has not finished; copy it or run the model again")
    }

    pub fn next_line(&mut self) -> Result<(), DataError> {
        if self.position.offset == self.input.length {
            return Err(self.cut_short());
        }
        self.line.clear();
        let read = (&mut self.reader).take(MAX_LINE_BYTES).read_until(b'\n', &mut self.line);
        let count = read.map_err(|error| self.input.failure("a line cannot be read", error))?;
        self.start = self.position.offset;
        self.position.offset += count as u64;
        self.position.lines += 1;
        let is_whole = self.line.ends_with(b"\n");
        self.line.truncate(self.line.trim_ascii_end().len());
        if is_whole || self.is_last_line() {
            Ok(())
        } else if self.position.offset == self.input.length {
            Err(self.cut_short())
        } else {
            Err(self.damaged("a line is too long"))
        }
    }

    pub fn is_last_line(&self) -> bool {
        self.line.trim_ascii() == b"9999"
    }

    /// Checks that nothing follows the last line, such as a second file.
    pub fn finish(mut self) -> Result<(), DataError> {
        while self.position.offset < self.input.length {
            if self.next_line().is_err() || !self.line.is_empty() {
                return Err(self.damaged("it goes on after its closing line `9999`"));
            }
        }
        Ok(())
    }

    pub fn next_line_with(&mut self, key: &str) -> Result<(), DataError> {
        self.next_line()?;
        self.expect(key)
    }

    fn expect(&self, key: &str) -> Result<(), DataError> {
        if self.line.starts_with(key.as_bytes()) {
            return Ok(());
        }
        Err(self.damaged(format!("this line should start with `{}`", key.trim())))
    }

    /// The text in some columns of the line.
    pub fn text(&self, columns: Range<usize>) -> &[u8] {
        self.line.get(columns.start..columns.end.min(self.line.len())).unwrap_or_default().trim_ascii()
    }

    pub fn whole_number(&self, columns: Range<usize>) -> Result<u64, DataError> {
        let text = self.text(columns);
        let number = str::from_utf8(text).ok().and_then(|text| text.parse().ok());
        number.ok_or_else(|| self.not_a("a whole number", text))
    }

    fn not_a(&self, expected: &str, text: &[u8]) -> DataError {
        if text.is_empty() {
            return self.damaged(format!("{expected} is missing"));
        }
        self.damaged(format!("{} is not {expected}", shown(&String::from_utf8_lossy(text))))
    }

    /// The form that ends the header of a block. The oldest files leave it out.
    pub fn form(&self) -> Result<Form, DataError> {
        match self.text(73..75) {
            b"" | b"0" => Ok(Form::Text { label_width: 5 }),
            b"1" => Ok(Form::Text { label_width: 10 }),
            b"2" => Ok(Form::Binary { value_bytes: 4 }),
            b"3" => Ok(Form::Binary { value_bytes: 8 }),
            other => Err(self.not_a("a form of block from 0 to 3", other)),
        }
    }

    /// Calls `read` for each record of a block. In text, the first line of the record has then been read.
    pub fn each(
        &mut self,
        form: Form,
        count: u64,
        mut read: impl FnMut(&mut Self) -> Result<(), DataError>,
    ) -> Result<(), DataError> {
        if matches!(form, Form::Binary { .. }) {
            return (0..count).try_for_each(|_| read(self));
        }
        let mut found = 0;
        self.next_line()?;
        while self.line != b" -3" {
            self.expect(" -1")?;
            read(self)?;
            found += 1;
            self.next_line()?;
        }
        if found != count {
            return Err(self.damaged(format!("the block that ends here has {found} records, but claims {count}")));
        }
        Ok(())
    }

    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], DataError> {
        self.position.is_past_binary = true;
        self.start = self.position.offset;
        if self.input.length - self.start < N as u64 {
            return Err(self.cut_short());
        }
        let mut bytes = [0; N];
        self.reader.read_exact(&mut bytes).map_err(|error| self.input.failure("a record cannot be read", error))?;
        self.position.offset += N as u64;
        Ok(bytes)
    }

    pub fn binary_integer(&mut self) -> Result<u64, DataError> {
        Ok(u32::from_le_bytes(self.bytes()?).into())
    }

    /// Reads the label of a node and its values.
    pub fn node_values(&mut self, form: Form, values: &mut [f64]) -> Result<Label, DataError> {
        match form {
            Form::Binary { value_bytes } => {
                let label = self.binary_integer()?;
                for value in values {
                    *value = match value_bytes {
                        4 => f32::from_le_bytes(self.bytes()?).into(),
                        _ => f64::from_le_bytes(self.bytes()?),
                    };
                }
                Ok(label)
            }
            Form::Text { label_width } => {
                let label = self.whole_number(KEY_WIDTH..KEY_WIDTH + label_width)?;
                for (line, values) in values.chunks_mut(VALUES_PER_LINE).enumerate() {
                    if line > 0 {
                        self.next_line_with(" -2")?;
                    }
                    self.text_values(KEY_WIDTH + label_width, values)?;
                }
                Ok(label)
            }
        }
    }

    /// Passes over a record with so many values.
    pub fn skip_node(&mut self, form: Form, values: usize) -> Result<(), DataError> {
        match form {
            Form::Binary { value_bytes } => {
                (0..=values * value_bytes / 4).try_for_each(|_| self.bytes::<4>().map(drop))
            }
            Form::Text { .. } => (1..values.div_ceil(VALUES_PER_LINE)).try_for_each(|_| self.next_line_with(" -2")),
        }
    }

    fn text_values(&self, mut start: usize, values: &mut [f64]) -> Result<(), DataError> {
        let count = values.len();
        for (index, value) in values.iter_mut().enumerate() {
            // Some builds for Windows write exponents of three digits, so that a minus sign makes a field wider.
            let is_wider = self.line.len() > start + (count - index) * VALUE_WIDTH
                && matches!(self.line[start..], [b'-', _, _, _, _, _, _, _, b'E', _, b'0', _, b'0'..=b'9', ..]);
            let end = start + VALUE_WIDTH + usize::from(is_wider);
            let text = self.text(start..end);
            *value = fast_float2::parse(text).map_err(|_| self.not_a("a number", text))?;
            start = end;
        }
        if start != self.line.len() {
            return Err(self.damaged(format!("this line should hold {count} numbers of {VALUE_WIDTH} characters")));
        }
        Ok(())
    }
}
