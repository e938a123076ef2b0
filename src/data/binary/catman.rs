//! HBM catman's `.bin`. HBM does not publish the layout, so it follows what the APReader project found.

use super::channels::Channel;
use super::element::{Element, NumberType};
use super::fields::Fields;
use super::samples::{Clock, converted};
use super::stored::Placement;
use super::tables::{Contents, Table, grouped};
use crate::data::error::{DataError, shown, unsupported};
use crate::data::file_table::FileTable;
use crate::data::heading::{Heading, loose_name};
use crate::data::input::Input;
use crate::data::options::Settings;
use std::ops::Range;
use std::sync::Arc;

/// The version that catman 5.0, catmanEasy and catmanAP write.
const VERSION: u16 = 5012;
const START_BYTES: u64 = 6;
const RESERVED_TEXTS: usize = 32;
/// Two-byte values count in this many steps from the least value of the channel to the greatest.
const STEPS: f64 = 32_767.0;
/// Offsets in the extended header of a channel.
const INTERVAL_AT: usize = 8;
const PRECISION_AT: usize = 140;
/// After the data comes a block of display settings, which starts with a version in this range.
const TRAILER_VERSIONS: Range<u16> = 4000..4100;

struct ChannelHeader {
    name: String,
    unit: String,
    rows: u64,
    /// This is `None` for text and binary objects.
    number_type: Option<NumberType>,
    value_bytes: u64,
    milliseconds: f64,
}

pub fn recognises(_: &Input, start: &[u8]) -> bool {
    start.first_chunk().is_some_and(|&version| (5000..5100).contains(&u16::from_le_bytes(version)))
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let reader = input.open()?;
    let mut start = Fields::read(&reader, 0, START_BYTES, "the catman header")?;
    let version = start.u16()?;
    if version < VERSION {
        return Err(unsupported(input.name(), &format!("a catman file of the old version {version}"))
            .with_help("export it again from catmanEasy or catmanAP"));
    }
    let mut offset = u64::from(start.u32()?);
    let mut fields = Fields::read(&reader, START_BYTES, offset.saturating_sub(START_BYTES), "the catman header")?;
    let file = Arc::new(input.clone());
    let mut contents = Contents::new(&input, "catman file");
    let mut found = Vec::new();
    for header in channel_headers(&mut fields)?.into_iter().filter(|header| header.rows > 0) {
        let mut range = None;
        if header.number_type == Some(NumberType::U16) {
            let mut ends = Fields::read(&reader, offset, 16, "the range of a channel")?;
            range = Some([ends.f64()?, ends.f64()?]);
            offset = ends.offset();
        }
        let start = offset;
        offset = input.holds(start, header.rows * header.value_bytes, &format!("channel {}", shown(&header.name)))?;
        let Some(number_type) = header.number_type else {
            contents.leave_out("", &header.name, "holds text or binary objects");
            continue;
        };
        let mut samples = Placement::strided(Element::Little(number_type), start, header.value_bytes).in_file(&file);
        if let Some([least, greatest]) = range {
            let step = (greatest - least) / STEPS;
            samples = converted(samples, move |value| value * step + least);
        }
        let channel = Channel::numbers(Heading::named(&header.name).with_unit(&header.unit), samples);
        // A time channel states its interval in single precision, and the others in double.
        found.push(((header.rows, (header.milliseconds as f32).to_bits()), (header.milliseconds, channel)));
    }
    let trailer = reader.bytes(offset, 2)?.first_chunk().map(|&version| u16::from_le_bytes(version));
    if trailer.is_some_and(|version| !TRAILER_VERSIONS.contains(&version)) {
        let surplus = input.length - offset;
        contents
            .notes
            .warnings
            .push(format!("{} has {surplus} unknown bytes after its last channel, which are not read", input.name()));
    }
    for ((rows, _), members) in grouped(found) {
        let step = members[0].0 / 1000.0;
        let mut channels: Vec<_> = members.into_iter().map(|(_, channel)| channel).collect();
        let mut group = String::new();
        if let Some(index) = channels.iter().position(|channel| is_time(&channel.heading)) {
            group = channels[index].heading.name.clone();
            Channel::name_as_time(&mut channels, index);
        } else if step.is_finite() && step > 0.0 {
            Channel::add_clock(&mut channels, Clock { first: 0.0, step }, "s");
        }
        contents.tables.push(Table { group, rows, channels });
    }
    contents.choose(settings)
}

fn is_time(heading: &Heading) -> bool {
    let name = loose_name(&heading.name);
    heading.unit.as_ref().is_some_and(|unit| unit.text == "s")
        && ["time", "zeit", "temps"].iter().any(|word| name.starts_with(word))
}

fn short_text(fields: &mut Fields) -> Result<String, DataError> {
    let length = fields.u16()?;
    fields.text(length.into())
}

fn channel_headers(fields: &mut Fields) -> Result<Vec<ChannelHeader>, DataError> {
    // The comment comes before the reserved texts.
    for _ in 0..=RESERVED_TEXTS {
        short_text(fields)?;
    }
    let count = fields.u16()?;
    // These are the greatest length, the offset of each channel's header, and a factor of reduction.
    fields.take(4 + 4 * u64::from(count) + 4)?;
    (0..count).map(|_| channel_header(fields)).collect()
}

fn channel_header(fields: &mut Fields) -> Result<ChannelHeader, DataError> {
    let _number = fields.u16()?;
    let rows = fields.u32()?.into();
    let name = short_text(fields)?;
    let unit = short_text(fields)?;
    let _comment = short_text(fields)?;
    let is_numeric = fields.u16()? == 0;
    let width = fields.u16()?;
    let _date = fields.f64()?;
    let length = fields.u32()?;
    let extended = fields.take(length.into())?;
    let milliseconds = Element::Little(NumberType::F64).value(extended.get(INTERVAL_AT..).unwrap_or_default());
    let number_type = match extended.get(PRECISION_AT).copied() {
        _ if !is_numeric => None,
        None | Some(0) => Some(NumberType::F64),
        Some(1) => Some(NumberType::F32),
        Some(2) => Some(NumberType::U16),
        Some(code) => return Err(fields.damaged(format!("channel {} has the unknown precision {code}", shown(&name)))),
    };
    // The rest tells how catman scaled the signal before it stored it.
    let _linearisation_and_scale = fields.take(2)?;
    let points = fields.u8()?;
    let _points_and_thermocouple = fields.take(8 * u64::from(points) + 2)?;
    let _formula = short_text(fields)?;
    let sensor_bytes = fields.u32()?;
    fields.take(sensor_bytes.into())?;
    let value_bytes = number_type.map_or(width.into(), |number_type| Element::Little(number_type).size() as u64);
    Ok(ChannelHeader { name, unit, rows, number_type, value_bytes, milliseconds })
}
