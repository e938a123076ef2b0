//! Unpacks one block whose unpacked length is stated.

use std::io::{self, Read};

/// The largest block that is held in memory. Writers stay near 1 MiB unless they are told otherwise.
pub const MAX_BLOCK_BYTES: u64 = 1 << 28;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Codec {
    Zlib,
    Gzip,
    Snappy,
    Zstandard,
    Brotli,
    Lz4Block,
    Lz4Frame,
    /// LZ4 blocks behind their lengths, as Hadoop writes them.
    Lz4Hadoop,
}

impl Codec {
    pub fn unpack(self, packed: &[u8], length: u64) -> io::Result<Vec<u8>> {
        if length > MAX_BLOCK_BYTES {
            return Err(io::Error::other(format!(
                "it claims {length} bytes, and the limit is {} MiB",
                MAX_BLOCK_BYTES >> 20
            )));
        }
        let mut bytes = Vec::new();
        let mut drain = |decoder: &mut dyn Read| decoder.take(length + 1).read_to_end(&mut bytes).map(drop);
        match self {
            Self::Zlib => drain(&mut flate2::bufread::ZlibDecoder::new(packed))?,
            Self::Gzip => drain(&mut flate2::bufread::MultiGzDecoder::new(packed))?,
            Self::Brotli => drain(&mut brotli_decompressor::Decompressor::new(packed, 1 << 12))?,
            Self::Lz4Frame => drain(&mut lz4_flex::frame::FrameDecoder::new(packed))?,
            Self::Zstandard => drain(&mut ruzstd::decoding::StreamingDecoder::new(packed).map_err(io::Error::other)?)?,
            Self::Snappy | Self::Lz4Block => {
                // These two need their output in advance, and neither packs better than this.
                bytes = vec![0; (length as usize).min(packed.len() * 255)];
                let count = if self == Self::Snappy {
                    snap::raw::Decoder::new().decompress(packed, &mut bytes)?
                } else {
                    lz4_flex::block::decompress_into(packed, &mut bytes).map_err(io::Error::other)?
                };
                bytes.truncate(count);
            }
            // Older writers put either of the other two forms under this name.
            Self::Lz4Hadoop => {
                bytes = hadoop_blocks(packed, length)
                    .map_or_else(|| Self::Lz4Frame.unpack(packed, length), Ok)
                    .or_else(|_| Self::Lz4Block.unpack(packed, length))?;
            }
        }
        if bytes.len() as u64 != length {
            return Err(io::Error::other(format!("it does not unpack to the {length} bytes that it claims")));
        }
        Ok(bytes)
    }
}

fn hadoop_blocks(mut packed: &[u8], length: u64) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while !packed.is_empty() {
        let (unpacked_length, rest) = packed.split_first_chunk()?;
        let (packed_length, rest) = rest.split_first_chunk()?;
        let (block, rest) = rest.split_at_checked(u32::from_be_bytes(*packed_length) as usize)?;
        let unpacked_length = u64::from(u32::from_be_bytes(*unpacked_length));
        length.checked_sub(bytes.len() as u64 + unpacked_length)?;
        bytes.extend(Codec::Lz4Block.unpack(block, unpacked_length).ok()?);
        packed = rest;
    }
    Some(bytes)
}
