//! ASAM MDF 4. Each channel group is a table.

mod blocks;
mod conversion;
mod data;
mod formula;
mod records;

use super::channels::Channel;
use super::codec::MAX_BLOCK_BYTES;
use super::element::{ByteOrder, Element, NumberType};
use super::samples::{Clock, Samples, converted};
use super::tables::{Contents, Table};
use crate::data::error::{DataError, unsupported};
use crate::data::file_table::FileTable;
use crate::data::heading::Heading;
use crate::data::input::Input;
use crate::data::options::Settings;
use blocks::{Block, Blocks};
use conversion::{Conversion, Stored};
use data::Data;
use records::{Coding, Field, Group, Records};
use std::sync::Arc;

const UNFINISHED: &[u8] = b"UnFinMF ";
const HEADER_AT: u64 = 64;
/// Flags of a channel group.
const VARIABLE_LENGTH: u16 = 1;
const REMOTE_MASTER: u16 = 1 << 3;
/// Flags of a channel.
const ALL_INVALID: u32 = 1;
const HAS_INVALIDATION_BIT: u32 = 1 << 1;
/// Types of channel. A virtual one stores nothing, and its raw value is the number of the record.
const MASTERS: [u8; 2] = [2, 3];
const VIRTUAL: [u8; 2] = [3, 6];
const VARIABLE_LENGTH_CHANNELS: [u8; 3] = [1, 5, 7];
const SYNCHRONISED_BY_TIME: u8 = 1;
/// A block is padded to a multiple of this.
const ALIGNMENT: u64 = 8;

struct GroupHeader {
    block: Block,
    id: u64,
    rows: u64,
    flags: u16,
    value_bytes: usize,
    record_bytes: usize,
}

struct ChannelHeader {
    channel_type: u8,
    is_time: bool,
    data_type: u8,
    shift: u32,
    offset: usize,
    bits: u32,
    flags: u32,
    invalidation_bit: usize,
}

/// A channel, or the reason why it is not read.
type Outcome = Result<Arc<dyn Samples>, String>;

pub fn recognises(_: &Input, start: &[u8]) -> bool {
    start.starts_with(b"MDF     4.") || start.starts_with(UNFINISHED)
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    if input.open()?.bytes(0, UNFINISHED.len())? == UNFINISHED {
        return Err(unsupported(input.name(), "an MDF file that its logger has not finalised")
            .with_help("finalise it with the logger's converter, or open and save it with asammdf"));
    }
    let mut blocks = Blocks::new(&input)?;
    let mut contents = Contents::new(&input, "MDF 4 file");
    let header = blocks.block(HEADER_AT, &["HD"])?;
    for data_group in blocks.chain(header.link(0), "DG")? {
        let groups = blocks.chain(data_group.link(1), "CG")?.into_iter().map(|block| GroupHeader::read(&blocks, block));
        let groups: Vec<_> = groups.collect::<Result<_, _>>()?;
        let records = Arc::new(records(&mut blocks, &data_group, &groups)?);
        for group in groups.iter().filter(|group| group.flags & VARIABLE_LENGTH == 0) {
            add_table(&mut blocks, group, &records, &mut contents)?;
        }
    }
    contents.choose(settings)
}

fn records(blocks: &mut Blocks, data_group: &Block, groups: &[GroupHeader]) -> Result<Records, DataError> {
    let id_bytes = blocks.fields(data_group)?.u8()?.into();
    let entry = |group: &GroupHeader| {
        (group.id, Group::new((group.flags & VARIABLE_LENGTH == 0).then_some(group.record_bytes)))
    };
    let data = Data::find(blocks, data_group.link(2))?;
    let mut records = Records { data, id_bytes, groups: groups.iter().map(entry).collect() };
    if id_bytes > 8 || id_bytes == 0 && groups.len() > 1 || records.groups.len() < groups.len() {
        return Err(blocks.input.damaged(data_group.start, "the records of its groups cannot be told apart"));
    }
    records.count()?;
    for group in groups.iter().filter(|group| group.flags & VARIABLE_LENGTH == 0) {
        let found = records.groups[&group.id].rows;
        let is_padded = id_bytes == 0
            && found > group.rows
            && records.data.length - group.rows * (group.record_bytes as u64) < ALIGNMENT;
        let stores_nothing = id_bytes == 0 && group.record_bytes == 0 && records.data.length == 0;
        if found != group.rows && !is_padded && !stores_nothing {
            let fault = format!("a channel group states {} records, but its data holds {found}", group.rows);
            return Err(blocks.input.damaged(group.block.start, fault));
        }
    }
    Ok(records)
}

fn add_table(
    blocks: &mut Blocks,
    group: &GroupHeader,
    records: &Arc<Records>,
    contents: &mut Contents,
) -> Result<(), DataError> {
    let mut table = Table { group: blocks.text(group.block.link(2))?, rows: group.rows, channels: Vec::new() };
    let mut time = None;
    let mut pending = blocks.chain(group.block.link(1), "CN")?;
    pending.reverse();
    while let Some(block) = pending.pop() {
        let name = blocks.text(block.link(2))?;
        if block.link(1) != 0 {
            if blocks.block(block.link(1), &["CN", "CA", "DS", "CL", "CV", "CU"])?.id == "CN" {
                pending.extend(blocks.chain(block.link(1), "CN")?.into_iter().rev());
            } else {
                contents.leave_out(&table.group, &name, "holds an array in each record");
            }
            continue;
        }
        let header = ChannelHeader::read(blocks, &block)?;
        let mut samples = header
            .raw(group, records)
            .ok_or_else(|| blocks.input.damaged(block.start, "a channel lies outside its record"))?;
        let mut unit = blocks.text(block.link(6))?;
        if block.link(4) != 0 {
            let conversion = blocks.block(block.link(4), &["CC"])?;
            if unit.is_empty() {
                unit = blocks.text(conversion.link(1))?;
            }
            let stored = if header.data_type < 4 { Stored::Integers } else { Stored::Floats };
            let conversion = Conversion::read(blocks, &conversion, stored)?;
            samples = match conversion.fault() {
                Some(reason) => Err(reason),
                None => samples.map(|raw| converted(raw, move |value| conversion.apply(value))),
            };
        }
        match samples {
            Ok(samples) => {
                if header.is_time {
                    time = Some(table.channels.len());
                }
                let unit = if header.is_time && unit.is_empty() { "s" } else { &unit };
                let heading = Heading::named(&name).with_unit(unit).or_numbered(table.channels.len());
                table.channels.push(Channel::numbers(heading, samples));
            }
            Err(reason) => contents.leave_out(&table.group, &name, reason),
        }
    }
    if let Some(index) = time {
        Channel::name_as_time(&mut table.channels, index);
    }
    contents.tables.push(table);
    Ok(())
}

impl GroupHeader {
    fn read(blocks: &Blocks, block: Block) -> Result<Self, DataError> {
        let mut fields = blocks.fields(&block)?;
        let id = fields.u64()?;
        let rows = fields.u64()?;
        let flags = fields.u16()?;
        let _separator = fields.take(6)?;
        let value_bytes = fields.u32()? as usize;
        let record_bytes = value_bytes + fields.u32()? as usize;
        if flags & REMOTE_MASTER != 0 {
            return Err(data::stored_by_column(blocks.input));
        }
        if flags & VARIABLE_LENGTH == 0 && record_bytes as u64 > MAX_BLOCK_BYTES {
            return Err(fields.damaged(format!("a record claims {record_bytes} bytes")));
        }
        Ok(Self { block, id, rows, flags, value_bytes, record_bytes })
    }
}

impl ChannelHeader {
    fn read(blocks: &Blocks, block: &Block) -> Result<Self, DataError> {
        let mut fields = blocks.fields(block)?;
        let channel_type = fields.u8()?;
        Ok(Self {
            channel_type,
            is_time: fields.u8()? == SYNCHRONISED_BY_TIME && MASTERS.contains(&channel_type),
            data_type: fields.u8()?,
            shift: fields.u8()?.into(),
            offset: fields.u32()? as usize,
            bits: fields.u32()?,
            flags: fields.u32()?,
            invalidation_bit: fields.u32()? as usize,
        })
    }

    /// The values before their conversion. This gives `None` if they lie outside the record.
    fn raw(&self, group: &GroupHeader, records: &Arc<Records>) -> Option<Outcome> {
        let Self { shift, bits, .. } = *self;
        if self.flags & ALL_INVALID != 0 {
            return Some(Err("is marked as invalid throughout".to_owned()));
        }
        if VIRTUAL.contains(&self.channel_type) {
            return Some(Ok(Arc::new(Clock { first: 0.0, step: 1.0 })));
        }
        // The types are unsigned, signed and floating, each first in little-endian order and then in big-endian.
        let order = if self.data_type.is_multiple_of(2) { ByteOrder::Little } else { ByteOrder::Big };
        let coding = match (self.data_type, bits, shift) {
            _ if VARIABLE_LENGTH_CHANNELS.contains(&self.channel_type) => None,
            (0..=3, 1..=64, 0..=7) => Some(Coding::Integer { order, is_signed: self.data_type >= 2, shift, bits }),
            (4 | 5, 16, 0) => Some(Coding::Float(Element::new(NumberType::F16, order))),
            (4 | 5, 32, 0) => Some(Coding::Float(Element::new(NumberType::F32, order))),
            (4 | 5, 64, 0) => Some(Coding::Float(Element::new(NumberType::F64, order))),
            _ => None,
        };
        let Some(coding) = coding else {
            return Some(Err("holds text, bytes or another type that is no number".to_owned()));
        };
        let bytes = self.offset..self.offset + (shift + bits).div_ceil(8) as usize;
        let invalidation_bit =
            (self.flags & HAS_INVALIDATION_BIT != 0).then(|| 8 * group.value_bytes + self.invalidation_bit);
        if bytes.end > group.value_bytes || invalidation_bit.is_some_and(|bit| bit / 8 >= group.record_bytes) {
            return None;
        }
        Some(Ok(Arc::new(Field { records: records.clone(), group: group.id, bytes, coding, invalidation_bit })))
    }
}
