//! Splits one record, which quotes may stretch over several lines, into cells.

use crate::data::grid::{Cell, Dialect};
use crate::data::options::Separator;
use memchr::{memchr, memchr2, memchr2_iter, memchr3};

impl Separator {
    pub fn dialect(self) -> Dialect {
        match self {
            Self::Byte(b';') => Dialect::Semicolons,
            Self::Byte(b'\t') => Dialect::Tabs,
            Self::Spaces => Dialect::Spaces,
            _ => Dialect::Other,
        }
    }

    fn is_padding(self, byte: u8) -> bool {
        byte == b' ' || byte == b'\t' && self != Self::Byte(b'\t')
    }

    fn ends_cell(self, byte: u8) -> bool {
        matches!(byte, b'\n' | b'\r') || self == Self::Byte(byte) || self == Self::Spaces && self.is_padding(byte)
    }

    fn cell_length(self, bytes: &[u8]) -> usize {
        let end = match self {
            Self::Byte(separator) => memchr3(separator, b'\n', b'\r', bytes),
            Self::None => memchr2(b'\n', b'\r', bytes),
            Self::Spaces => bytes.iter().position(|&byte| self.ends_cell(byte)),
        };
        end.unwrap_or(bytes.len())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Record {
    /// The length in bytes, including the line end.
    pub length: usize,
    pub is_ended: bool,
    pub lines: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BadQuote {
    /// More bytes may yet close it.
    Open,
    /// The quote that follows it, lines later, does not end a cell.
    Stray,
}

/// Splits the record at the start of `bytes`.
pub fn split<'a>(bytes: &'a [u8], separator: Separator, cells: &mut Vec<Cell<'a>>) -> Result<Record, BadQuote> {
    let after_padding = |at: usize| at + bytes[at..].iter().take_while(|&&byte| separator.is_padding(byte)).count();
    let is_comment = bytes.starts_with(b"# ");
    let mut at = after_padding(0);
    let mut lines = 1;
    cells.clear();
    loop {
        let mut cell = None;
        if bytes.get(at) == Some(&b'"') && !is_comment {
            let inside = until_closing_quote(&bytes[at + 1..]).ok_or(BadQuote::Open)?;
            let closed = at + inside.len() + 2;
            let breaks = line_ends(inside).count() as u64;
            let next = if separator == Separator::Spaces { closed } else { after_padding(closed) };
            if bytes.get(next).is_none_or(|&byte| separator.ends_cell(byte)) {
                cell = Some(Cell::Quoted(inside));
                at = next;
                lines += breaks;
            } else if breaks > 0 {
                return Err(BadQuote::Stray);
            }
        }
        cells.push(cell.unwrap_or_else(|| {
            let start = at;
            at += separator.cell_length(&bytes[at..]);
            Cell::Bare(bytes[start..at].trim_ascii_end())
        }));
        if separator == Separator::Spaces {
            at = after_padding(at);
        }
        match bytes[at..] {
            [] => return Ok(Record { length: at, is_ended: false, lines }),
            [b'\r', b'\n', ..] => return Ok(Record { length: at + 2, is_ended: true, lines }),
            [b'\r' | b'\n', ..] => return Ok(Record { length: at + 1, is_ended: true, lines }),
            _ if separator == Separator::Spaces => {}
            _ => at = after_padding(at + 1),
        }
    }
}

/// Returns everything before the first quote that is not doubled.
fn until_closing_quote(bytes: &[u8]) -> Option<&[u8]> {
    let mut at = 0;
    loop {
        at += memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(&bytes[..at]);
        }
        at += 2;
    }
}

/// The offset after each LF, CR LF or lone CR.
pub fn line_ends(bytes: &[u8]) -> impl Iterator<Item = usize> {
    memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n")).map(|at| at + 1)
}
