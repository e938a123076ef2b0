//! A file on disk, opened only while it is read, so that a pattern may join thousands.

use super::error::{DataError, DataErrorKind, DataErrorKind::Unreadable};
use super::spool::{SpoolWriter, Spooled};
use crate::control::RunControl;
use crate::disk::{self, Stamp};
use crate::spelling::did_you_mean;
use std::fmt::Display;
use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// About this much of a file makes one part.
pub(super) const PART_BYTES: u64 = if cfg!(test) { 1 << 16 } else { 1 << 22 };
/// A read of this size stays in the cache until it is parsed.
pub(super) const READ_BYTES: usize = 1 << 17;
/// A file may always unpack to this size.
const FREE_UNPACKED_BYTES: u64 = if cfg!(test) { 1 << 22 } else { 1 << 28 };
/// Beyond that, it may unpack to this multiple of its packed bytes. Measured signals stay far below it.
const MAX_PACKING_RATIO: u64 = 200;
const MAX_UNPACKED_BYTES: u64 = 1 << 35;
/// An archive can be made to hold itself.
const MAX_NESTING: u8 = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataFile {
    /// The path as the script would write it.
    pub name: String,
    pub path: PathBuf,
}

/// A file as it was when it was read.
#[derive(Clone, Debug)]
pub struct StampedFile {
    pub file: DataFile,
    pub stamp: Stamp,
}

/// The bytes of a file, or bytes that were unpacked from it.
#[derive(Clone, Debug)]
pub(super) struct Input {
    pub file: DataFile,
    pub length: u64,
    stamp: Stamp,
    control: RunControl,
    unpacked: Option<Spooled>,
    /// The number of times that these bytes were unpacked.
    nesting: u8,
    unpacking: Arc<Unpacking>,
}

/// Counts for the whole file on disk, so that archives within archives share one limit.
#[derive(Debug, Default)]
struct Unpacking {
    packed_bytes: AtomicU64,
    unpacked_bytes: AtomicU64,
}

pub(super) struct Reader<'a> {
    input: &'a Input,
    storage: Storage<'a>,
}

enum Storage<'a> {
    File(File),
    Spool(&'a Spooled),
}

/// A range of an input, for the libraries that unpack it.
pub(super) struct Stream<'a> {
    reader: Reader<'a>,
    unread: Range<u64>,
}

impl DataFile {
    /// Checks that this is a regular file before it is opened, because opening a pipe waits for a writer.
    fn regular(&self) -> Result<Metadata, DataError> {
        let metadata = fs::metadata(&self.path).map_err(|error| self.unreadable(&error))?;
        if metadata.is_dir() {
            let pattern = format!("{}/*.csv", self.name.trim_end_matches('/'));
            return Err(Unreadable
                .error(format!("{} is a folder, not a file", self.name))
                .with_help(format!("to join its files, read a pattern such as \"{pattern}\"")));
        }
        if !metadata.is_file() {
            return Err(Unreadable.error(format!("{} is a pipe or a device, not a file", self.name)));
        }
        Ok(metadata)
    }

    fn unreadable(&self, error: &io::Error) -> DataError {
        if error.kind() != io::ErrorKind::NotFound {
            return Unreadable.error(format!("{} cannot be read: {}", self.name, error.kind()));
        }
        let help = self.similar().unwrap_or_else(|| "a path starts from the folder of the script".to_owned());
        Unreadable.error(format!("there is no file {}", self.name)).with_help(help)
    }

    fn similar(&self) -> Option<String> {
        let folder = PathBuf::from(".").join(self.path.parent()?);
        let neighbours: Vec<String> =
            fs::read_dir(folder).ok()?.flatten().filter_map(|entry| entry.file_name().into_string().ok()).collect();
        did_you_mean(self.path.file_name()?.to_str()?, neighbours.iter().map(String::as_str))
    }
}

impl Input {
    pub fn new(file: DataFile, control: &RunControl) -> Result<Self, DataError> {
        let metadata = file.regular()?;
        Ok(Self {
            file,
            length: metadata.len(),
            stamp: Stamp::of(&metadata),
            control: control.clone(),
            unpacked: None,
            nesting: 0,
            unpacking: Arc::default(),
        })
    }

    pub fn name(&self) -> &str {
        &self.file.name
    }

    pub fn control(&self) -> &RunControl {
        &self.control
    }

    pub fn stamped(&self) -> StampedFile {
        StampedFile { file: self.file.clone(), stamp: self.stamp }
    }

    pub fn extension(&self) -> &str {
        std::path::Path::new(self.name()).extension().and_then(|extension| extension.to_str()).unwrap_or_default()
    }

    /// The file beside this one that differs from it only in its extension.
    pub fn companion(&self, extension: &str) -> Result<Self, DataError> {
        let stem = self.name().strip_suffix(self.extension()).unwrap_or_default();
        let name = format!("{stem}{extension}");
        if self.unpacked.is_some() {
            return Err(Unreadable
                .error(format!("{} needs a second file beside it", self.name()))
                .with_help("unpack both files into one folder"));
        }
        Self::new(DataFile { name, path: self.file.path.with_extension(extension) }, &self.control)
    }

    pub fn open(&self) -> Result<Reader<'_>, DataError> {
        if let Some(spooled) = &self.unpacked {
            return Ok(Reader { input: self, storage: Storage::Spool(spooled) });
        }
        if Stamp::of(&self.file.regular()?) != self.stamp {
            return Err(Unreadable
                .error(format!("{} has changed since `read` opened it", self.name()))
                .with_help("read it again; if a logger is still writing it, read a copy"));
        }
        let file = File::open(&self.file.path).map_err(|error| self.file.unreadable(&error))?;
        Ok(Reader { input: self, storage: Storage::File(file) })
    }

    pub fn stream(&self, range: Range<u64>) -> Result<Stream<'_>, DataError> {
        Ok(Stream { reader: self.open()?, unread: range })
    }

    /// Copies all that `decoder` gives to a temporary file. `place` says which part of this input it unpacks.
    pub fn unpack(&self, name: String, place: &str, mut decoder: impl Read) -> Result<Self, DataError> {
        if self.nesting == MAX_NESTING {
            return Err(DataErrorKind::Limit
                .error(format!("{} holds archives within archives, more than {MAX_NESTING} deep", self.name())));
        }
        let no_room = |error: io::Error| {
            Unreadable
                .error(format!("{} cannot be unpacked to a temporary file: {}", self.name(), disk::reason(&error)))
                .with_help("make room in the folder for temporary files, or name another in TMPDIR")
        };
        let mut writer = SpoolWriter::new().map_err(no_room)?;
        let mut buffer = vec![0; READ_BYTES];
        loop {
            let count = decoder.read(&mut buffer).map_err(|error| {
                self.failure(format!("{place} cannot be unpacked beyond {} bytes", writer.length), error)
            })?;
            if count == 0 {
                break;
            }
            let unpacked = self.unpacking.unpacked_bytes.fetch_add(count as u64, Relaxed) + count as u64;
            self.allow_unpacked(unpacked, self.unpacking.packed_bytes.load(Relaxed))?;
            writer.append(&buffer[..count]).map_err(no_room)?;
        }
        let file = DataFile { name, path: self.file.path.clone() };
        Ok(Self {
            file,
            length: writer.length,
            unpacked: Some(writer.finish()),
            nesting: self.nesting + 1,
            ..self.clone()
        })
    }

    /// Refuses data that is too large for the bytes it is packed in, before it fills the disk or takes hours.
    pub fn allow_unpacked(&self, unpacked: u64, packed: u64) -> Result<(), DataError> {
        let limit = if unpacked > FREE_UNPACKED_BYTES.saturating_add(packed.saturating_mul(MAX_PACKING_RATIO)) {
            format!("{} MiB plus {MAX_PACKING_RATIO} times its packed size", FREE_UNPACKED_BYTES >> 20)
        } else if unpacked > MAX_UNPACKED_BYTES {
            format!("{} GiB", MAX_UNPACKED_BYTES >> 30)
        } else {
            return Ok(());
        };
        Err(DataErrorKind::Limit
            .error(format!("{} unpacks to more than the limit of {limit}", self.name()))
            .with_help("if you trust the file, unpack it or save it without compression, and read that"))
    }

    pub fn damaged(&self, offset: u64, what: impl Display) -> DataError {
        DataErrorKind::Damaged.error(format!("{} is damaged at byte {offset}: {what}", self.name()))
    }

    /// Checks that `what` lies within the input, and gives its end.
    pub fn holds(&self, offset: u64, length: u64, what: &str) -> Result<u64, DataError> {
        offset.checked_add(length).filter(|&end| end <= self.length).ok_or_else(|| {
            self.damaged(offset, format!("{what} needs {length} bytes, but the file ends at byte {}", self.length))
                .with_help("the file seems cut short; copy or export it again")
        })
    }

    /// The error of a library that was reading this input. An interruption or a change of the file comes first,
    /// because the library reports those as damage.
    pub fn failure(&self, place: impl Display, cause: impl Display) -> DataError {
        if let Err(error) = self.control.check().map_err(DataError::from).and_then(|()| self.open()) {
            return error;
        }
        let cause = super::error::printable(&crate::spelling::cut_short(&cause.to_string(), 200));
        DataErrorKind::Damaged
            .error(format!("{} is damaged: {place} ({cause})", self.name()))
            .with_help("the file may be cut short; copy or export it again")
    }
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.unread.end.saturating_sub(self.unread.start).min(buffer.len() as u64);
        self.reader.fill(self.unread.start, &mut buffer[..count as usize]).map_err(io::Error::other)?;
        self.unread.start += count;
        if self.reader.input.unpacked.is_none() {
            self.reader.input.unpacking.packed_bytes.fetch_add(count, Relaxed);
        }
        Ok(count as usize)
    }
}

/// Positions count from the start of the input, whatever the range.
impl Seek for Stream<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(step) => self.unread.end.checked_add_signed(step),
            SeekFrom::Current(step) => self.unread.start.checked_add_signed(step),
        };
        self.unread.start = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.unread.start)
    }
}

impl<'a> Reader<'a> {
    pub fn input(&self) -> &'a Input {
        self.input
    }

    pub fn fill(&self, offset: u64, buffer: &mut [u8]) -> Result<(), DataError> {
        self.input.control.check()?;
        if buffer.is_empty() {
            return Ok(());
        }
        self.input.holds(offset, buffer.len() as u64, "its data")?;
        let outcome = match &self.storage {
            Storage::File(file) => {
                let mut file = file;
                file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(buffer))
            }
            Storage::Spool(spooled) => spooled.fill(offset, buffer),
        };
        outcome.map_err(|error| self.input.file.unreadable(&error))
    }

    /// Returns fewer than `max_bytes` only at the end of the file.
    pub fn bytes(&self, offset: u64, max_bytes: usize) -> Result<Vec<u8>, DataError> {
        let mut bytes = vec![0; self.input.length.saturating_sub(offset).min(max_bytes as u64) as usize];
        self.fill(offset, &mut bytes)?;
        Ok(bytes)
    }
}
