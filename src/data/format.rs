//! The table of file formats. A new format needs a reader that gives a [`FileTable`], and a row in [`FORMATS`].

use super::binary::{bladed, catman, hawc2, hdf5, matlab, mdf, npy, outb, parquet, rpc, tdms};
use super::error::{DataError, DataErrorKind};
use super::file_table::FileTable;
use super::input::Input;
use super::options::ReaderOption::{
    self, Dates, Decimal, Encoding, Header, Missing, NamesLine, Separator, Sheet, Skip, Step, Table, Transpose,
    UnitsLine,
};
use super::options::Settings;
use super::results::{frd, vtu};
use super::{archive, delimited, refused, workbook};

/// The number of bytes at the start of a file from which its format is recognised.
const START_BYTES: usize = 512;

struct Format {
    /// Completes the sentence "this file is …".
    name: &'static str,
    /// Is given the file and its first [`START_BYTES`].
    recognises: fn(&Input, &[u8]) -> bool,
    options: Options,
    open: Open,
}

enum Options {
    /// Any other option is an error for this format.
    Only(&'static [ReaderOption]),
    /// The format holds a file, whose own format decides.
    OfContents,
}

type Open = fn(Input, &Settings) -> Result<Box<dyn FileTable>, DataError>;

const CHANNELS: Options = Options::Only(&[Table, Missing]);
const ARRAYS: Options = Options::Only(&[Table, Missing, Transpose]);
const RESULTS: Options = Options::Only(&[Step]);

/// The first format that recognises a file reads it. HAWC2 and Bladed lead, as their data may start with any bytes.
const FORMATS: &[Format] = &[
    Format { name: "a HAWC2 result", recognises: hawc2::recognises, options: CHANNELS, open: hawc2::open },
    Format { name: "a Bladed result", recognises: bladed::recognises, options: CHANNELS, open: bladed::open },
    Format { name: "a gzip file", recognises: archive::is_gzip, options: Options::OfContents, open: open_gzip },
    Format { name: "a NumPy archive", recognises: archive::is_npz, options: ARRAYS, open: archive::open_npz },
    Format { name: "a zip file", recognises: archive::is_zip, options: Options::OfContents, open: open_zip },
    Format { name: "a NumPy array", recognises: npy::recognises, options: ARRAYS, open: npy::open },
    Format { name: "an RPC III file", recognises: rpc::recognises, options: CHANNELS, open: rpc::open },
    Format { name: "a Parquet file", recognises: parquet::recognises, options: CHANNELS, open: parquet::open },
    Format { name: "a MATLAB file", recognises: matlab::recognises, options: ARRAYS, open: matlab::open },
    Format { name: "an HDF5 file", recognises: hdf5::recognises, options: ARRAYS, open: hdf5::open },
    Format { name: "a TDMS file", recognises: tdms::recognises, options: CHANNELS, open: tdms::open },
    Format { name: "an MDF 4 file", recognises: mdf::recognises, options: CHANNELS, open: mdf::open },
    Format { name: "a catman file", recognises: catman::recognises, options: CHANNELS, open: catman::open },
    Format { name: "an OpenFAST binary file", recognises: outb::recognises, options: CHANNELS, open: outb::open },
    Format { name: "a CalculiX result", recognises: frd::recognises, options: RESULTS, open: frd::open },
    Format { name: "a VTU file", recognises: vtu::recognises, options: RESULTS, open: vtu::open },
    Format {
        name: "a workbook",
        recognises: workbook::recognises,
        options: Options::Only(&[Sheet, Table, Skip, Header, NamesLine, UnitsLine, Missing, Decimal, Dates]),
        open: workbook::open,
    },
];

/// Text has no signature, so it is tried only after [`FORMATS`].
const TEXT: Format = Format {
    name: "a text file",
    recognises: |_, _| true,
    options: Options::Only(&[Table, Separator, Encoding, Skip, Header, NamesLine, UnitsLine, Missing, Decimal, Dates]),
    open: delimited::open,
};

pub(super) fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let format = detect(&input, settings)?;
    if let Options::Only(options) = format.options {
        settings.allow_only(options, input.name(), format.name)?;
    }
    (format.open)(input, settings)
}

fn open_gzip(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    open(archive::unpack_gzip(&input)?, settings)
}

fn open_zip(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let (member, settings) = archive::unpack_zip(&input, settings)?;
    open(member, &settings)
}

fn detect(input: &Input, settings: &Settings) -> Result<&'static Format, DataError> {
    let start = input.open()?.bytes(0, START_BYTES)?;
    if start.is_empty() {
        return Err(DataErrorKind::Damaged.error(format!("{} is empty", input.name())));
    }
    // Any other XML is refused.
    if !vtu::recognises(input, &start) {
        refused::refuse_known(input, &start)?;
    }
    // HAWC2 and Bladed also write plain text, which an option for text asks to read without the file beside it.
    let is_asked_as_text = settings.allow_only(&[Table, Missing, Transpose, Sheet], "", "").is_err()
        && start.iter().all(|byte| byte.is_ascii_whitespace() || b"0123456789+-.eE".contains(byte));
    if !is_asked_as_text && let Some(format) = FORMATS.iter().find(|format| (format.recognises)(input, &start)) {
        return Ok(format);
    }
    refused::refuse_binary_body(input, &start, settings)?;
    Ok(&TEXT)
}
