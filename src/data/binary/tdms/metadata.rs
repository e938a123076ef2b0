//! The objects of a TDMS file, as the metadata of each segment updates them.

use crate::data::binary::channels::MAX_CHANNELS;
use crate::data::binary::element::{ByteOrder, Element, NumberType};
use crate::data::binary::fields::Fields;
use crate::data::binary::stored::Run;
use crate::data::error::{DataError, shown};
use std::collections::{BTreeMap, HashMap};

/// What may stand in place of the length of an index.
const NO_DATA: u32 = u32::MAX;
const SAME_INDEX: u32 = 0;
const DAQMX_ANALOGUE: u32 = 0x1269;
const DAQMX_DIGITAL: [u32; 2] = [0x126a, 0x1369];
/// The type of a channel whose only data is in its DAQmx scalers.
const DAQMX_TYPE: u32 = u32::MAX;
/// The input of a scale that takes the stored values themselves.
pub const RAW_SOURCE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
pub enum ValueType {
    Number(NumberType),
    Timestamp,
    Text,
    /// Holds the size of a type that is not read, such as a complex number.
    Other(u64),
}

#[derive(PartialEq)]
enum Property {
    /// Holds the bits, so that a NaN equals itself.
    Number(u64),
    Text(String),
}

/// Holds only the properties that bear on the values, as others may be written anew in every segment.
#[derive(Default)]
pub struct Properties {
    values: HashMap<String, Property>,
    /// Whether a scale or the unit took another value after data was written.
    pub has_changed_scale: bool,
    pub has_changed_rate: bool,
}

/// The place of a channel's values in each row of a DAQmx buffer.
pub struct Scaler {
    pub source: u32,
    pub value_type: ValueType,
    pub buffer: usize,
    pub offset: u64,
    /// A digital line is one bit of a byte.
    pub bit: Option<u32>,
}

/// What a channel has in each chunk of a segment.
pub enum Index {
    Plain { value_type: ValueType, rows: u64, bytes: u64 },
    Daqmx { rows: u64, scalers: Vec<Scaler>, widths: Vec<u64> },
}

/// The stored values that one input of a channel's scales takes.
pub struct Source {
    pub value_type: ValueType,
    pub bit: Option<u32>,
    pub rows: u64,
    pub runs: Vec<Run>,
}

#[derive(Default)]
pub struct Object {
    /// This is empty for the file, and then has the group and the channel.
    pub path: Vec<String>,
    pub properties: Properties,
    pub index: Option<Index>,
    pub has_data: bool,
    pub is_listed: bool,
    pub rows: u64,
    pub sources: BTreeMap<u32, Source>,
}

#[derive(Default)]
pub struct Objects {
    pub all: Vec<Object>,
    by_path: HashMap<Vec<u8>, usize>,
    /// The objects of the current segment, in the order of their data.
    pub listed: Vec<usize>,
    pub has_any_data: bool,
}

impl ValueType {
    fn read(fields: &mut Fields) -> Result<Self, DataError> {
        let code = fields.u32()?;
        Self::of(code).ok_or_else(|| fields.damaged(format!("TDMS has no data type {code}")))
    }

    fn of(code: u32) -> Option<Self> {
        Some(Self::Number(match code {
            1 => NumberType::I8,
            2 => NumberType::I16,
            3 => NumberType::I32,
            4 => NumberType::I64,
            5 => NumberType::U8,
            6 => NumberType::U16,
            7 => NumberType::U32,
            8 => NumberType::U64,
            9 | 0x19 => NumberType::F32,
            10 | 0x1a => NumberType::F64,
            0x21 => NumberType::Boolean,
            0x20 => return Some(Self::Text),
            0x44 => return Some(Self::Timestamp),
            0 => return Some(Self::Other(0)),
            0x08_000c => return Some(Self::Other(8)),
            11 | 0x1b | 0x10_000d => return Some(Self::Other(16)),
            _ => return None,
        }))
    }

    /// DAQmx numbers its types in its own way.
    fn of_scaler(code: u32) -> Option<Self> {
        use NumberType::{F32, F64, I8, I16, I32, I64, U8, U16, U32, U64};
        if code == u32::MAX {
            return Some(Self::Timestamp);
        }
        [U8, I8, U16, I16, U32, I32, U64, I64, F32, F64].get(code as usize).copied().map(Self::Number)
    }

    /// Text has no fixed size, and gives 0.
    pub fn size(self) -> u64 {
        match self {
            Self::Number(number_type) => Element::new(number_type, ByteOrder::Little).size() as u64,
            Self::Timestamp => 16,
            Self::Text => 0,
            Self::Other(size) => size,
        }
    }
}

impl Properties {
    pub fn number(&self, key: &str) -> Option<f64> {
        match self.values.get(key)? {
            Property::Number(bits) => Some(f64::from_bits(*bits)),
            Property::Text(text) => text.parse().ok(),
        }
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        if let Property::Text(text) = self.values.get(key)? { Some(text) } else { None }
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.values.keys().map(String::as_str)
    }

    fn read(&mut self, fields: &mut Fields, follows_data: bool) -> Result<(), DataError> {
        let key = text(fields)?;
        let value = match ValueType::read(fields)? {
            ValueType::Text => Property::Text(text(fields)?),
            number @ ValueType::Number(number_type) => {
                let element = Element::new(number_type, fields.order);
                Property::Number(element.value(fields.take(number.size())?).to_bits())
            }
            other => return fields.take(other.size()).map(drop),
        };
        let is_scale = ["NI_Scal", "NI_Number_Of_Scales", "NI_UnitDescription", "unit", "Unit"]
            .iter()
            .any(|start| key.starts_with(start));
        let has_changed = follows_data && self.values.get(&key).is_some_and(|old| *old != value);
        self.has_changed_scale |= has_changed && is_scale;
        self.has_changed_rate |= has_changed && key == "wf_increment";
        // Time counts from the offset of the first block.
        let is_later_offset = has_changed && key == "wf_start_offset";
        if is_scale || key.starts_with("wf_") && !is_later_offset {
            self.values.insert(key, value);
        }
        Ok(())
    }
}

fn text(fields: &mut Fields) -> Result<String, DataError> {
    let length = fields.u32()?;
    fields.text(length.into())
}

/// Splits `/'group'/'channel'`, in which a quote within a name is doubled.
fn split_path(mut path: &str) -> Option<Vec<String>> {
    let mut names = Vec::new();
    while !matches!(path, "" | "/") {
        path = path.strip_prefix("/'")?;
        let mut name = String::new();
        loop {
            let (piece, rest) = path.split_once('\'')?;
            name += piece;
            path = rest;
            let Some(rest) = rest.strip_prefix('\'') else { break };
            name.push('\'');
            path = rest;
        }
        names.push(name);
    }
    (names.len() <= 2).then_some(names)
}

impl Objects {
    pub fn start_new_list(&mut self) {
        self.listed.drain(..).for_each(|index| self.all[index].is_listed = false);
    }

    /// An object that the metadata does not mention stays as it was in the segment before.
    pub fn update(&mut self, fields: &mut Fields) -> Result<(), DataError> {
        for _ in 0..fields.u32()? {
            let index = self.object(fields)?;
            let object = &mut self.all[index];
            if !std::mem::replace(&mut object.is_listed, true) {
                self.listed.push(index);
            }
            let header = fields.u32()?;
            object.has_data = header != NO_DATA;
            match header {
                SAME_INDEX if object.index.is_none() => {
                    return Err(fields.damaged("a channel refers to an earlier index, but has none"));
                }
                NO_DATA | SAME_INDEX => {}
                _ => object.index = Some(Index::read(fields, header)?),
            }
            let follows_data = if object.path.len() == 2 { object.rows > 0 } else { self.has_any_data };
            for _ in 0..fields.u32()? {
                object.properties.read(fields, follows_data)?;
            }
        }
        Ok(())
    }

    fn object(&mut self, fields: &mut Fields) -> Result<usize, DataError> {
        let length = fields.u32()?;
        let written = fields.take(length.into())?;
        if let Some(&index) = self.by_path.get(written) {
            return Ok(index);
        }
        let written = written.to_vec();
        let text = crate::data::binary::header_reader::padded_text(&written);
        let path = split_path(&text)
            .ok_or_else(|| fields.damaged(format!("{} is not the path of an object", shown(&text))))?;
        if self.all.len() as u64 > MAX_CHANNELS {
            return Err(fields.damaged(format!("it has more than {MAX_CHANNELS} channels")));
        }
        self.by_path.insert(written, self.all.len());
        self.all.push(Object { path, ..Object::default() });
        Ok(self.all.len() - 1)
    }
}

impl Index {
    fn read(fields: &mut Fields, header: u32) -> Result<Self, DataError> {
        let code = fields.u32()?;
        if fields.u32()? != 1 {
            return Err(fields.damaged("a channel does not have one dimension"));
        }
        let rows = fields.u64()?;
        if header != DAQMX_ANALOGUE && !DAQMX_DIGITAL.contains(&header) {
            let value_type =
                ValueType::of(code).ok_or_else(|| fields.damaged(format!("TDMS has no data type {code}")))?;
            let bytes =
                if value_type == ValueType::Text { fields.u64()? } else { rows.saturating_mul(value_type.size()) };
            return Ok(Self::Plain { value_type, rows, bytes });
        }
        let mut scalers = Vec::new();
        for _ in 0..fields.u32()? {
            let value_type = ValueType::of_scaler(fields.u32()?)
                .ok_or_else(|| fields.damaged("a DAQmx scaler has no known type"))?;
            let buffer = fields.u32()? as usize;
            let place = fields.u32()?;
            let is_digital = header != DAQMX_ANALOGUE;
            let _format = fields.take(if is_digital { 1 } else { 4 })?;
            let id = fields.u32()?;
            let source = if code == DAQMX_TYPE { id } else { RAW_SOURCE };
            let offset = u64::from(if is_digital { place / 8 } else { place });
            scalers.push(Scaler { source, value_type, buffer, offset, bit: is_digital.then_some(place % 8) });
        }
        let mut widths = Vec::new();
        for _ in 0..fields.u32()? {
            widths.push(u64::from(fields.u32()?));
        }
        let fits = |scaler: &Scaler| {
            widths.get(scaler.buffer).is_some_and(|&width| scaler.offset + scaler.value_type.size() <= width)
        };
        if scalers.is_empty() || !scalers.iter().all(fits) {
            return Err(fields.damaged("a DAQmx channel lies outside its buffer"));
        }
        Ok(Self::Daqmx { rows, scalers, widths })
    }

    pub fn rows(&self) -> u64 {
        let (Self::Plain { rows, .. } | Self::Daqmx { rows, .. }) = self;
        *rows
    }
}
