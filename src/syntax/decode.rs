//! The bytes of a script file to text.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct DecodeError {
    pub message: String,
    /// Counted from 1.
    pub line: usize,
}

/// Reads UTF-8 or UTF-16, with or without a byte order mark. Line ends stay as they are.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0));
    let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    if let Some(zero) = text.find('\0') {
        return Err(error_after(&text[..zero], "a zero byte, which is not text,"));
    }
    match result {
        DecoderResult::Malformed(length, after) if encoding == UTF_8 => {
            let byte = bytes[read - usize::from(length + after)];
            Err(error_after(&text, &format!("the byte 0x{byte:02X}, which is not UTF-8,")))
        }
        DecoderResult::InputEmpty => Ok(text),
        _ => Err(error_after(&text, "half of a UTF-16 character")),
    }
}

/// Spaces, digits and line ends, which any script has, hold a zero byte in UTF-16. UTF-8 has none.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let pairs = || bytes.chunks_exact(2).take(4096);
    let is_ascii = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let little = pairs().filter(|pair| is_ascii(pair[0]) && pair[1] == 0).count();
    let big = pairs().filter(|pair| pair[0] == 0 && is_ascii(pair[1])).count();
    // One stray zero in a UTF-8 file does not make it UTF-16.
    let is_utf8 = little.max(big) == 0 || (little.max(big) * 4 < pairs().count() && str::from_utf8(bytes).is_ok());
    match (is_utf8, little >= big) {
        (true, _) => UTF_8,
        (false, true) => UTF_16LE,
        (false, false) => UTF_16BE,
    }
}

fn error_after(valid_text: &str, found: &str) -> DecodeError {
    let line = 1 + valid_text.matches(['\n', '\r']).count() - valid_text.matches("\r\n").count();
    let column = 1 + valid_text.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
    DecodeError {
        message: format!("found {found} at line {line}, column {column}; save the script as UTF-8 text"),
        line,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf8_and_utf16_are_read_with_or_without_a_mark() {
        for script in ["let 母材 = 5 µm\r\nprint 1\r", "# 母材の疲労強度を一様応力で確認する\n", "1"]
        {
            for text in [script.to_owned(), format!("\u{feff}{script}")] {
                let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [text.as_bytes(), &little, &big] {
                    assert_eq!(decode(bytes).as_deref(), Ok(script));
                }
            }
        }
        assert_eq!(decode(b"").as_deref(), Ok(""));
    }

    #[test]
    fn other_bytes_are_refused_with_their_place() {
        let message = "found the byte 0xB5, which is not UTF-8, at line 3, column 3; save the script as UTF-8 text";
        assert_eq!(decode(b"a\r\nb\r5 \xB5m"), Err(DecodeError { message: message.to_owned(), line: 3 }));
        assert_eq!(decode(b"let a = 1\nlet b = 2\0\nlet c = 3").unwrap_err().line, 2);
        assert!(decode(b"\xFF\xFEa\0\n").unwrap_err().message.contains("half of a UTF-16 character"));
    }
}
