//! Reads a binary header field by field, trusting no size before it is checked against the file.

use crate::data::error::{DataError, DataErrorKind};
use crate::data::input::{Input, Reader};

const MAX_FIELD_BYTES: u64 = 1 << 24;

pub struct HeaderReader<'a> {
    reader: Reader<'a>,
    pub offset: u64,
}

impl<'a> HeaderReader<'a> {
    pub fn new(reader: Reader<'a>) -> Self {
        Self { reader, offset: 0 }
    }

    pub fn damaged(&self, what: impl AsRef<str>) -> DataError {
        DataErrorKind::Damaged.error(format!("{} is damaged: {}", self.reader.input().name(), what.as_ref()))
    }

    pub fn bytes(&mut self, count: u64) -> Result<Vec<u8>, DataError> {
        let length = self.reader.input().length;
        if count > length - self.offset {
            return Err(self.damaged(format!("it ends at byte {length}, inside its header")));
        }
        if count > MAX_FIELD_BYTES {
            return Err(self.damaged(format!("its header claims {count} bytes at byte {}", self.offset)));
        }
        self.offset += count;
        self.reader.bytes(self.offset - count, count as usize)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], DataError> {
        Ok(self.bytes(N as u64)?.try_into().expect("the length that was asked for"))
    }

    /// Checks that the rest of the file is just as long as the product of `sizes`.
    pub fn expect_data(&self, sizes: &[u64]) -> Result<(), DataError> {
        let length = u128::from(self.reader.input().length);
        let data = sizes.iter().fold(1, |product: u128, &size| product.saturating_mul(size.into()));
        let end = data.saturating_add(self.offset.into());
        let fault = format!("its header promises data up to byte {end}, but the file ends at byte {length}");
        if end == length {
            Ok(())
        } else if end > length {
            Err(self.damaged(fault).with_help("the file was cut short; copy or export it again"))
        } else {
            Err(self.damaged(fault).with_help("the header leaves out some of the data; export the file again"))
        }
    }
}

/// A field of fixed width, padded with spaces or NULs.
pub fn padded_text(bytes: &[u8]) -> String {
    let bytes = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    let text = str::from_utf8(bytes).map_or_else(|_| encoding_rs::WINDOWS_1252.decode(bytes).0, Into::into);
    text.trim().to_owned()
}

/// The whole of a small text file that describes the data in another.
pub fn description_text(input: &Input) -> Result<String, DataError> {
    let bytes = HeaderReader::new(input.open()?).bytes(input.length)?;
    // A number or a unit that is cut short may still look valid.
    if !bytes.last().is_some_and(u8::is_ascii_whitespace) {
        return Err(input
            .damaged(input.length, "it ends within a line")
            .with_help("copy the file again; if it is whole, add a line end"));
    }
    Ok(str::from_utf8(&bytes).map_or_else(|_| encoding_rs::WINDOWS_1252.decode(&bytes).0, Into::into).into_owned())
}

/// Checks that `data` is just as long as the file that describes it says.
pub fn expect_length(data: &Input, sizes: &[u64], described_in: &str) -> Result<(), DataError> {
    let promised = sizes.iter().fold(1, |product: u64, &size| product.saturating_mul(size));
    if promised == data.length {
        return Ok(());
    }
    Err(data
        .damaged(data.length, format!("it ends here, but {described_in} promises {promised} bytes"))
        .with_help("the file is cut short, or the two files are from different runs"))
}
