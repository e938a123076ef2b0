//! Formats that are recognised but not read. Each is named, so that it is never misread as text.

use super::error::{DataError, unsupported};
use super::input::Input;
use super::options::Settings;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// This much of each end of a file is searched for binary data.
const SEARCHED_BYTES: usize = 1 << 16;
/// Stored numbers put about 28 control characters in so many bytes, and text has none.
const WINDOW_BYTES: usize = 256;
const MAX_CONTROL_BYTES: usize = 9;

enum Sign {
    Starts(&'static [&'static [u8]]),
    /// The file is binary and has one of these extensions.
    Extension(&'static [&'static str]),
    Test(fn(&[u8]) -> bool),
}

struct Refused {
    sign: Sign,
    /// Completes the sentence "this file is …".
    name: &'static str,
    advice: Option<&'static str>,
}

const fn refused(sign: Sign, name: &'static str, advice: &'static str) -> Refused {
    Refused { sign, name, advice: Some(advice) }
}

const REFUSED: &[Refused] = &[
    refused(
        Sign::Test(is_old_mdf),
        "an MDF 3 (or older) file",
        "export it as MDF 4 or CSV, for example with asammdf or CANape",
    ),
    refused(
        Sign::Test(is_universal_file),
        "a Universal File (UFF)",
        "export the time histories as CSV, MATLAB or RPC III",
    ),
    refused(Sign::Starts(&[b"|CF,"]), "an imc FAMOS file", "export it from FAMOS as CSV, MATLAB or MDF 4"),
    refused(
        Sign::Starts(&[b"\"TOB1\"", b"\"TOB2\"", b"\"TOB3\""]),
        "a Campbell Scientific binary table (TOB1, TOB2 or TOB3)",
        "export it as TOA5 text with CardConvert in LoggerNet",
    ),
    refused(
        Sign::Extension(&["odb"]),
        "an Abaqus output database (ODB)",
        "export the values from Abaqus with Report > Field Output or Report > XY",
    ),
    refused(
        Sign::Extension(&["rst", "rth"]),
        "an ANSYS result file (RST)",
        "export the result as a text file from Mechanical, or list it with PRNSOL",
    ),
    refused(
        Sign::Extension(&["op2"]),
        "a Nastran OP2 file",
        "export the results as CSV from your post-processor or with pyNastran",
    ),
    refused(Sign::Starts(&[b"# vtk DataFile"]), "a legacy VTK file", "save it from ParaView as a .vtu file"),
    refused(Sign::Starts(&[b"TDSh"]), "the index of a TDMS file", "read the .tdms file beside it"),
    refused(Sign::Starts(&[b"CDF\x01", b"CDF\x02", b"CDF\x05"]), "a netCDF 3 file", "export it as netCDF 4 or CSV"),
    refused(Sign::Starts(&[b"ARROW1\0"]), "an Arrow or Feather file", "export it as Parquet"),
    refused(Sign::Starts(&[b"PARE\x15"]), "an encrypted Parquet file", "export it without encryption"),
    refused(
        Sign::Test(is_other_archive),
        "an archive (tar, 7z, RAR, xz, bzip2 or Zstandard)",
        "unpack it, or pack the file with gzip or zip alone",
    ),
    Refused { sign: Sign::Starts(&[b"%PDF-"]), name: "a PDF document", advice: None },
    Refused { sign: Sign::Starts(&[b"<?xml"]), name: "an XML document", advice: None },
    Refused { sign: Sign::Starts(&[b"<!DOCTYPE", b"<html"]), name: "a web page", advice: None },
];

/// `start` is the first bytes of the file.
pub(super) fn refuse_known(input: &Input, start: &[u8]) -> Result<(), DataError> {
    let fits = |refused: &&Refused| match refused.sign {
        Sign::Starts(marks) => marks.iter().any(|mark| start.starts_with(mark)),
        Sign::Extension(all) => start.contains(&0) && all.contains(&input.extension().to_lowercase().as_str()),
        Sign::Test(test) => test(start),
    };
    let Some(refused) = REFUSED.iter().find(fits) else { return Ok(()) };
    let error = unsupported(input.name(), refused.name);
    Err(match refused.advice {
        Some(advice) => error.with_help(advice),
        None => error,
    })
}

/// Refuses a file that starts as text and goes on as stored numbers, whose header might pass for a table.
pub(super) fn refuse_binary_body(input: &Input, start: &[u8], settings: &Settings) -> Result<(), DataError> {
    let encoding = Encoding::for_bom(start).map(|(encoding, _)| encoding).or(settings.encoding);
    let is_utf16 = encoding.is_some_and(|encoding| encoding == UTF_16LE || encoding == UTF_16BE);
    // The text reader deals with UTF-16 that has no mark, and with a file that is binary from its first line.
    let is_control = |byte: &&u8| matches!(byte, 1..=8 | 14..=25 | 28..=31);
    let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
    if is_utf16 || first_line.iter().any(|byte| *byte == 0 || is_control(&byte)) {
        return Ok(());
    }
    let reader = input.open()?;
    for offset in [0, input.length.saturating_sub(SEARCHED_BYTES as u64)] {
        let bytes = reader.bytes(offset, SEARCHED_BYTES)?;
        let is_binary = |window: &[u8]| window.iter().filter(is_control).count() > MAX_CONTROL_BYTES;
        if let Some(window) = bytes.chunks(WINDOW_BYTES).position(is_binary) {
            let near = offset + (window * WINDOW_BYTES) as u64;
            return Err(unsupported(input.name(), &format!("a binary file with a text header (see from byte {near})")));
        }
    }
    Ok(())
}

fn is_old_mdf(start: &[u8]) -> bool {
    start.starts_with(b"MDF     ") && matches!(start[8..], [b'1'..=b'3', b'.', ..])
}

/// A line of `-1` and the number of a data set could also start a column of numbers, so the next line must not.
fn is_universal_file(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let mut lines = text.lines().map(str::trim_end);
    let is_set = |line: &str| {
        let word = line.split_whitespace().next().unwrap_or_default();
        line.starts_with("  ") && word.trim_end_matches('b').parse::<u16>().is_ok()
    };
    lines.next() == Some("    -1")
        && lines.next().is_some_and(is_set)
        && lines.take(2).any(|line| !line.is_empty() && line.trim().parse::<f64>().is_err())
}

fn is_other_archive(start: &[u8]) -> bool {
    let marks: [&[u8]; 4] = [b"7z\xbc\xaf", b"Rar!\x1a", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"];
    marks.iter().any(|mark| start.starts_with(mark))
        || start.starts_with(b"BZh") && start.get(4..10) == Some(b"1AY&SY")
        || start.get(257..262) == Some(b"ustar") && start.contains(&0)
}
