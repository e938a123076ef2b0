//! Detects the encoding of a text file.

use crate::data::error::{DataError, DataErrorKind, unsupported};
use crate::data::input::Reader;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_JP, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const SAMPLE_BYTES: usize = 1 << 16;
/// The number of lines with non-ASCII bytes from which a code page is guessed.
const NON_ASCII_LINES: usize = 50;

/// Returns the encoding and the length of the byte order mark. A byte order mark overrules the option.
pub fn detect(reader: &Reader, given: Option<&'static Encoding>) -> Result<(&'static Encoding, u64), DataError> {
    let input = reader.input();
    let sample = reader.bytes(0, SAMPLE_BYTES)?;
    if sample.starts_with(b"\xff\xfe\0\0") || sample.starts_with(b"\0\0\xfe\xff") {
        return Err(unsupported(input.name(), "text in UTF-32"));
    }
    let (encoding, bom_length) =
        Encoding::for_bom(&sample).unwrap_or_else(|| (given.unwrap_or_else(|| guess(&sample)), 0));
    if !input.length.is_multiple_of(super::chunks::unit_bytes(encoding)) {
        let message = format!("{} is UTF-16, but ends within a character at byte {}", input.name(), input.length);
        return Err(DataErrorKind::Damaged.error(message).with_help("the file seems cut short; copy it again"));
    }
    let (start, _) = encoding.decode_without_bom_handling(&sample[bom_length..sample.len().min(256)]);
    let first_line = start.trim_start().split(['\n', '\r']).next().unwrap_or_default();
    if first_line.contains(|c: char| c.is_ascii_control() && !c.is_whitespace() && c != '\u{1b}') {
        return Err(unsupported(input.name(), "a binary file of an unknown format"));
    }
    Ok((encoding, bom_length as u64))
}

fn guess(sample: &[u8]) -> &'static Encoding {
    if let Some(encoding) = utf16(sample) {
        return encoding;
    }
    if is_mostly_utf8(sample) {
        return UTF_8;
    }
    let lines = sample.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let non_ascii: Vec<u8> = lines.take(NON_ASCII_LINES).flatten().copied().collect();
    if is_japanese(&non_ascii) {
        return SHIFT_JIS;
    }
    // The signs of units and numbers tell nothing of the language, and mislead the detector.
    if non_ascii.iter().all(|byte| byte.is_ascii() || b"\xa0\xb0\xb1\xb2\xb3\xb5\xb7\x89\x92\x96".contains(byte)) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&non_ascii, false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // Short Chinese text also looks like EUC-JP, which Windows never writes. Japanese would have kana.
    let has_kana = || EUC_JP.decode(&non_ascii).0.contains(|c| ('\u{3041}'..='\u{30ff}').contains(&c));
    if guess == EUC_JP && !has_kana() { GBK } else { guess }
}

/// Digits and separators in UTF-16 have a zero in every other byte.
fn utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let pairs = sample[..sample.len().min(1024)].as_chunks::<2>().0;
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let leans = |side: usize| 2 * zeros(side) > pairs.len() && 10 * zeros(1 - side) < pairs.len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| leans(side)).map(|(_, encoding)| encoding)
}

/// A stray byte does not make the rest of a file Windows-1252.
fn is_mostly_utf8(sample: &[u8]) -> bool {
    let Err(error) = str::from_utf8(sample) else { return true };
    if error.error_len().is_none() && sample.len() == SAMPLE_BYTES {
        return true;
    }
    let good: usize = sample.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    good > 2 * sample.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// Looks for two kana or common kanji in a row. One short heading is too little for the general detector.
fn is_japanese(bytes: &[u8]) -> bool {
    let is_lead = |byte: u8| (0x82..=0x98).contains(&byte);
    let has_pair =
        bytes.windows(4).any(|four| is_lead(four[0]) && is_lead(four[2]) && four[1] >= 0x40 && four[3] >= 0x40);
    let is_half_width = |c: char| ('\u{ff61}'..='\u{ff9f}').contains(&c);
    let whole = &bytes[..bytes.iter().rposition(|&byte| byte < 0x40).unwrap_or(bytes.len())];
    let text = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(whole);
    has_pair
        && text
            .is_some_and(|text| 2 * text.matches(is_half_width).count() < text.matches(|c: char| !c.is_ascii()).count())
}
