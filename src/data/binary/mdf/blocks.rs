//! The linked blocks of which an MDF 4 file is made.

use crate::data::binary::fields::Fields;
use crate::data::binary::header_reader::padded_text;
use crate::data::error::{DataError, shown};
use crate::data::input::{Input, Reader};
use std::collections::HashSet;
use std::ops::Range;

const HEADER_BYTES: u64 = 24;

pub struct Block {
    pub start: u64,
    pub id: String,
    links: Vec<u64>,
    pub data: Range<u64>,
}

pub struct Blocks<'a> {
    pub input: &'a Input,
    reader: Reader<'a>,
    /// The blocks of all chains so far. None belongs to two, and a second visit would never end.
    chained: HashSet<u64>,
}

impl Block {
    /// A link of 0 leads nowhere.
    pub fn link(&self, index: usize) -> u64 {
        self.links.get(index).copied().unwrap_or(0)
    }

    pub fn links_from(&self, first: usize) -> &[u64] {
        self.links.get(first..).unwrap_or_default()
    }
}

impl<'a> Blocks<'a> {
    pub fn new(input: &'a Input) -> Result<Self, DataError> {
        Ok(Self { input, reader: input.open()?, chained: HashSet::new() })
    }

    /// `ids` are the types of block that may stand here, such as `CN`.
    pub fn block(&self, start: u64, ids: &[&str]) -> Result<Block, DataError> {
        let mut header = Fields::read(&self.reader, start, HEADER_BYTES, "a block")?;
        let mark = header.text(4)?;
        let Some(id) = mark.strip_prefix("##").filter(|id| ids.contains(id)) else {
            return Err(self.input.damaged(start, format!("a block ##{} was expected, not {}", ids[0], shown(&mark))));
        };
        let _reserved = header.u32()?;
        let end = self.input.holds(start, header.u64()?, &format!("a block ##{id}"))?;
        let link_bytes = header.u64()?.saturating_mul(8);
        if header.offset().saturating_add(link_bytes) > end {
            return Err(self.input.damaged(start, "a block is shorter than its links"));
        }
        let mut fields = Fields::read(&self.reader, header.offset(), link_bytes, "the links of a block")?;
        let links = (0..link_bytes / 8).map(|_| fields.u64()).collect::<Result<_, _>>()?;
        Ok(Block { start, id: id.to_owned(), links, data: fields.offset()..end })
    }

    pub fn fields(&self, block: &Block) -> Result<Fields<'a>, DataError> {
        self.first_fields(block, u64::MAX)
    }

    pub fn first_fields(&self, block: &Block, max_bytes: u64) -> Result<Fields<'a>, DataError> {
        Fields::read(&self.reader, block.data.start, max_bytes.min(block.data.end - block.data.start), "a block")
    }

    /// Follows the first link of each block.
    pub fn chain(&mut self, mut next: u64, id: &str) -> Result<Vec<Block>, DataError> {
        let mut blocks = Vec::new();
        while next != 0 {
            if !self.chained.insert(next) {
                return Err(self.input.damaged(next, format!("a block ##{id} is linked twice")));
            }
            let block = self.block(next, &[id])?;
            next = block.link(0);
            blocks.push(block);
        }
        Ok(blocks)
    }

    /// The text of a TX block, or of the `TX` element in the XML of an MD block. Names and units are short.
    pub fn text(&self, start: u64) -> Result<String, DataError> {
        if start == 0 {
            return Ok(String::new());
        }
        let block = self.block(start, &["TX", "MD"])?;
        let mut fields = self.first_fields(&block, 1 << 12)?;
        let text = padded_text(fields.take(fields.left())?);
        if block.id == "TX" {
            return Ok(text);
        }
        let element = text.split_once("<TX").and_then(|(_, rest)| rest.split_once('>')?.1.split_once("</TX>"));
        let inside = element.map_or("", |(inside, _)| inside.trim());
        Ok(quick_xml::escape::unescape(inside).map_or_else(|_| inside.to_owned(), Into::into))
    }
}
