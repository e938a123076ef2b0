//! The units in the Arrow schema that pyarrow, pandas and Polars store in a Parquet file, as a FlatBuffer in Base64.

use std::collections::HashMap;

const DURATION_TYPE: u8 = 18;
/// Entries of a FlatBuffer may share their bytes, so the work is bounded here.
const MAX_ENTRIES: usize = 64;
const MAX_TEXT_BYTES: usize = 1024;

#[derive(Clone, Default)]
pub struct FieldNotes {
    pub unit: Option<String>,
    /// Parquet stores a duration as plain integers, of which so many make a second.
    pub steps_per_second: Option<f64>,
}

#[derive(Clone, Copy)]
struct Table<'a> {
    buffer: &'a [u8],
    at: usize,
}

/// The notes on each field by its name, or `None` if the schema is damaged.
pub fn fields(base64: &str) -> Option<HashMap<String, FieldNotes>> {
    let bytes = decode(base64)?;
    // The length of the message comes first, in newer files after a mark.
    let buffer = bytes.strip_prefix(&[0xff; 4]).unwrap_or(&bytes).get(4..)?;
    let message = Table { buffer, at: 0 }.follow(0)?;
    let schema = message.child(2)?;
    let mut fields = HashMap::new();
    for field in schema.children(1) {
        let field = field?;
        let mut notes = FieldNotes::default();
        for entry in field.children(6).take(MAX_ENTRIES) {
            let entry = entry?;
            if matches!(entry.text(0)?.to_lowercase().as_str(), "unit" | "units") {
                notes.unit = Some(entry.text(1)?);
            }
        }
        if field.slot(2).and_then(|at| field.bytes(at)) == Some([DURATION_TYPE]) {
            let duration = field.child(3)?;
            let thousands = duration.slot(0).map_or(Some([1]), |at| duration.bytes(at))?[0];
            notes.steps_per_second = Some(1000f64.powi(thousands.into()));
        }
        fields.insert(field.text(0).unwrap_or_default(), notes);
    }
    Some(fields)
}

fn decode(base64: &str) -> Option<Vec<u8>> {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut bytes = Vec::new();
    for digits in base64.trim_end_matches('=').as_bytes().chunks(4) {
        let bits = digits.iter().try_fold(0, |bits, &digit| Some(bits << 6 | memchr::memchr(digit, DIGITS)? as u32))?;
        bytes.extend(&(bits << (6 * (4 - digits.len()))).to_be_bytes()[1..digits.len()]);
    }
    Some(bytes)
}

impl Table<'_> {
    fn bytes<const N: usize>(self, at: usize) -> Option<[u8; N]> {
        self.buffer.get(at..)?.first_chunk().copied()
    }

    fn length(self, at: usize) -> Option<usize> {
        self.bytes(at).map(|bytes| u32::from_le_bytes(bytes) as usize)
    }

    fn follow(self, at: usize) -> Option<Self> {
        Some(Self { at: at + self.length(at)?, ..self })
    }

    /// The place of a field, unless it has its default value.
    fn slot(self, index: usize) -> Option<usize> {
        let layout = self.at.checked_add_signed(-(i32::from_le_bytes(self.bytes(self.at)?) as isize))?;
        let entry = |place| self.bytes(layout + place).map(|bytes| usize::from(u16::from_le_bytes(bytes)));
        let place = 4 + 2 * index;
        if place >= entry(0)? {
            return None;
        }
        entry(place).filter(|&offset| offset > 0).map(|offset| self.at + offset)
    }

    fn child(self, index: usize) -> Option<Self> {
        self.follow(self.slot(index)?)
    }

    fn children(self, index: usize) -> impl Iterator<Item = Option<Self>> {
        self.child(index).into_iter().flat_map(move |list| {
            (1..=self.length(list.at).unwrap_or(1)).map(move |number| self.follow(list.at + 4 * number))
        })
    }

    fn text(self, index: usize) -> Option<String> {
        let at = self.child(index)?.at;
        let length = self.length(at)?.min(MAX_TEXT_BYTES);
        Some(String::from_utf8_lossy(self.buffer.get(at + 4..at + 4 + length)?).into_owned())
    }
}
