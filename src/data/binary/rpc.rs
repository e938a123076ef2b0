//! RPC III time histories.

use super::channels::{Channel, MAX_CHANNELS};
use super::element::{Element, NumberType};
use super::header_reader::{HeaderReader, padded_text};
use super::samples::{Clock, converted};
use super::stored::Placement;
use super::tables::Contents;
use crate::data::error::{DataError, shown, unsupported};
use crate::data::file_table::FileTable;
use crate::data::heading::Heading;
use crate::data::input::Input;
use crate::data::options::Settings;
use std::collections::HashMap;
use std::str::FromStr;
use std::sync::Arc;

const KEY_BYTES: usize = 32;
const RECORD_BYTES: usize = 128;
const BLOCK_BYTES: u64 = 512;

struct Header<'a> {
    reader: HeaderReader<'a>,
    records: HashMap<String, String>,
}

pub fn recognises(_: &Input, start: &[u8]) -> bool {
    start.starts_with(b"FORMAT")
        && start.get(..KEY_BYTES).is_some_and(|key| padded_text(key) == "FORMAT" && !key.contains(&b'\n'))
        && [b"BINARY".as_slice(), b"ASCII"].iter().any(|format| start[KEY_BYTES..].starts_with(format))
}

impl Header<'_> {
    fn read_blocks(&mut self, count: u64) -> Result<(), DataError> {
        for record in self.reader.bytes(count.saturating_mul(BLOCK_BYTES))?.chunks(RECORD_BYTES) {
            let (key, value) = record.split_at(KEY_BYTES);
            self.records.entry(padded_text(key)).or_insert_with(|| padded_text(value));
        }
        Ok(())
    }

    fn text(&self, key: &str) -> Option<&str> {
        self.records.get(key).map(String::as_str)
    }

    fn value<T: FromStr>(&self, key: &str, is_valid: impl Fn(&T) -> bool) -> Result<T, DataError> {
        let text = self.text(key).ok_or_else(|| self.reader.damaged(format!("its header has no {key}")))?;
        text.parse().ok().filter(is_valid).ok_or_else(|| self.reader.damaged(format!("its {key} is {}", shown(text))))
    }

    fn size(&self, key: &str) -> Result<u64, DataError> {
        self.value(key, |&size: &u32| size > 0).map(u64::from)
    }

    fn element(&self, file: &str) -> Result<Element, DataError> {
        let other = |key: &str, text: &str| unsupported(file, &format!("RPC III whose {key} is {}", shown(text)));
        if let Some(text) = self.text("FILE_TYPE").filter(|&text| text != "TIME_HISTORY") {
            return Err(other("FILE_TYPE", text));
        }
        let number_type = match self.text("DATA_TYPE") {
            None | Some("SHORT_INTEGER") => NumberType::I16,
            Some("FLOATING_POINT") => NumberType::F32,
            Some(text) => return Err(other("DATA_TYPE", text)),
        };
        match self.text("FORMAT").unwrap_or_default() {
            "BINARY" | "BINARY_IEEE_LITTLE_END" => Ok(Element::Little(number_type)),
            "BINARY_IEEE_BIG_END" => Ok(Element::Big(number_type)),
            text => Err(other("FORMAT", text)),
        }
    }

    fn heading(&self, channel: u64) -> Heading {
        let text = |key| self.text(&format!("{key}.CHAN_{channel}")).unwrap_or_default();
        Heading::named(text("DESC")).with_unit(text("UNITS")).or_numbered(channel as usize - 1)
    }
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let mut header = Header { reader: HeaderReader::new(input.open()?), records: HashMap::new() };
    header.read_blocks(1)?;
    header.read_blocks(header.size("NUM_HEADER_BLOCKS")? - 1)?;
    let element = header.element(input.name())?;
    let count = header.value("CHANNELS", |count| (1..=MAX_CHANNELS).contains(count))?;
    let points = header.size("FRAMES")? * header.size("PTS_PER_FRAME")?;
    let group_rows = header.size("PTS_PER_GROUP")?;
    let stride = element.size() as u64;
    header.reader.expect_data(&[points.div_ceil(group_rows), group_rows, count, stride])?;

    // The last frame is padded, and some writers say how many of the points were measured.
    let rows = match header.text("SAMPLES") {
        None | Some("" | "0") => points,
        Some(_) => header.value("SAMPLES", |&samples| samples <= points)?,
    };

    let file = Arc::new(input.clone());
    let mut channels = Vec::new();
    for channel in 1..=count {
        let start = header.reader.offset + (channel - 1) * group_rows * stride;
        let group_bytes = count * group_rows * stride;
        let mut samples = Placement { element, start, stride, group_rows, group_bytes }.in_file(&file);
        if matches!(element, Element::Little(NumberType::I16) | Element::Big(NumberType::I16)) {
            let scale = header.value(&format!("SCALE.CHAN_{channel}"), |scale: &f64| scale.is_finite())?;
            samples = converted(samples, move |value| value * scale);
        }
        channels.push(Channel::numbers(header.heading(channel), samples));
    }
    if !channels.iter().any(|channel| channel.heading.name == "time") {
        let step = header.value("DELTA_T", |step: &f64| step.is_finite() && *step > 0.0)?;
        channels
            .insert(0, Channel::numbers(Heading::named("time").with_unit("s"), Arc::new(Clock { first: 0.0, step })));
    }
    let mut contents = Contents::single(&input, "RPC III time history", rows, channels);
    if points - rows >= header.size("PTS_PER_FRAME")?.max(group_rows) {
        contents.notes.warnings.push(format!(
            "{} stores {points} points, but only the {rows} that its SAMPLES states are read; the \
             rest is more than padding needs",
            input.name()
        ));
    }
    contents.choose(settings)
}
