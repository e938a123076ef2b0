//! The table of file formats. A new format needs a reader that gives a [`FileTable`], and a row in [`FORMATS`].

use super::binary::{npy, outb, rpc};
use super::error::{DataError, DataErrorKind, unsupported};
use super::file_table::FileTable;
use super::input::Input;
use super::options::ReaderOption::{self, Dates, Decimal, Encoding, Header, Separator, Sheet, Skip};
use super::options::Settings;
use super::{delimited, workbook};

/// The number of bytes at the start of a file from which its format is recognised.
const START_BYTES: usize = 256;

struct Format {
    /// Completes the sentence "this file is …".
    name: &'static str,
    /// Is given the file and its first [`START_BYTES`].
    recognises: fn(&Input, &[u8]) -> bool,
    /// Any other option is an error for this format.
    options: &'static [ReaderOption],
    open: Open,
}

type Open = fn(Input, &Settings) -> Result<Box<dyn FileTable>, DataError>;

/// The first format that recognises a file reads it.
const FORMATS: &[Format] = &[
    Format { name: "a NumPy array", recognises: npy::recognises, options: &[], open: npy::open },
    Format { name: "an RPC III file", recognises: rpc::recognises, options: &[], open: rpc::open },
    Format { name: "an OpenFAST binary file", recognises: outb::recognises, options: &[], open: outb::open },
    Format {
        name: "a workbook",
        recognises: workbook::recognises,
        options: &[Sheet, Skip, Header, Decimal, Dates],
        open: workbook::open,
    },
];

/// Text has no signature, so it is tried only after [`FORMATS`] and [`UNSUPPORTED`].
const TEXT: Format = Format {
    name: "a text file",
    recognises: |_, _| true,
    options: &[Separator, Encoding, Skip, Header, Decimal, Dates],
    open: delimited::open,
};

/// The first bytes and the name of each format that is refused, so that it is never misread as text.
const UNSUPPORTED: &[(&[u8], &str)] = &[
    (b"\x1f\x8b", "compressed with gzip"),
    (b"\x89HDF", "an HDF5 file"),
    (b"MATLAB 5.0 MAT", "a MATLAB file"),
    (b"MATLAB 7.3 MAT", "a MATLAB file"),
    (b"TDSm\x0e", "a TDMS file"),
    (b"PAR1\x15", "a Parquet file"),
    (b"%PDF-", "a PDF document"),
    (b"<?xml", "an XML document"),
    (b"<!DOCTYPE", "a web page"),
    (b"<html", "a web page"),
];

pub(super) fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let format = detect(&input)?;
    settings.allow_only(format.options, input.name(), format.name)?;
    (format.open)(input, settings)
}

fn detect(input: &Input) -> Result<&'static Format, DataError> {
    let start = input.open()?.bytes(0, START_BYTES)?;
    if start.is_empty() {
        return Err(DataErrorKind::Damaged.error(format!("{} is empty", input.name())));
    }
    if let Some(format) = FORMATS.iter().find(|format| (format.recognises)(input, &start)) {
        return Ok(format);
    }
    match UNSUPPORTED.iter().find(|(magic, _)| start.starts_with(magic)) {
        Some((_, name)) => Err(unsupported(input.name(), name)),
        None => Ok(&TEXT),
    }
}
