//! Tells a file's format from its first bytes.

use super::binary::{npy, outb, rpc};
use super::error::{DataError, DataErrorKind, unsupported};
use super::file_table::Source;
use super::input::Input;
use super::options::Settings;
use super::{delimited, workbook};

const FOREIGN: [(&[u8], &str); 10] = [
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

pub(super) fn open(input: Input, settings: &Settings) -> Result<Box<dyn Source>, DataError> {
    let start = input.open()?.bytes(0, 256)?;
    let allow = |options: &[&str], format| settings.allow_only(options, input.name(), format);
    if start.is_empty() {
        Err(DataErrorKind::Damaged.error(format!("{} is empty", input.name())))
    } else if npy::recognises(&start) {
        allow(&[], "a NumPy array")?;
        Ok(Box::new(npy::open(input)?))
    } else if rpc::recognises(&start) {
        allow(&[], "an RPC III file")?;
        Ok(Box::new(rpc::open(input)?))
    } else if outb::recognises(&start) {
        allow(&[], "an OpenFAST binary file")?;
        Ok(Box::new(outb::open(input)?))
    } else if workbook::recognises(&start) {
        allow(&["sheet", "skip", "header", "decimal", "dates"], "a workbook")?;
        Ok(Box::new(workbook::open(&input, settings)?))
    } else if let Some((_, what)) = FOREIGN.iter().find(|(mark, _)| start.starts_with(mark)) {
        Err(unsupported(input.name(), what))
    } else {
        allow(&["separator", "encoding", "skip", "header", "decimal", "dates"], "a text file")?;
        Ok(Box::new(delimited::open(input, settings)?))
    }
}
