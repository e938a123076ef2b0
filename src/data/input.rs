//! A file on disk, opened only while it is read, so that a pattern may join thousands.

use super::error::{DataError, DataErrorKind::Unreadable};
use crate::control::RunControl;
use crate::spelling::did_you_mean;
use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::time::SystemTime;

/// About this much of a file makes one part.
pub(super) const PART_BYTES: u64 = if cfg!(test) { 1 << 16 } else { 1 << 22 };
/// A read of this size stays in the cache until it is parsed.
pub(super) const READ_BYTES: usize = 1 << 17;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataFile {
    /// The path as the script would write it.
    pub name: String,
    pub path: PathBuf,
}

#[derive(Clone, Debug)]
pub(super) struct Input {
    pub file: DataFile,
    pub length: u64,
    modified: Option<SystemTime>,
    control: RunControl,
}

pub(super) struct Reader<'a> {
    input: &'a Input,
    file: File,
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
        Ok(Self { file, length: metadata.len(), modified: metadata.modified().ok(), control: control.clone() })
    }

    pub fn name(&self) -> &str {
        &self.file.name
    }

    pub fn control(&self) -> &RunControl {
        &self.control
    }

    pub fn open(&self) -> Result<Reader<'_>, DataError> {
        let metadata = self.file.regular()?;
        if metadata.len() != self.length || metadata.modified().ok() != self.modified {
            return Err(Unreadable
                .error(format!("{} has changed since `read` opened it", self.name()))
                .with_help("read it again; if a logger is still writing it, read a copy"));
        }
        let file = File::open(&self.file.path).map_err(|error| self.file.unreadable(&error))?;
        Ok(Reader { input: self, file })
    }
}

impl Reader<'_> {
    pub fn input(&self) -> &Input {
        self.input
    }

    pub fn fill(&self, offset: u64, buffer: &mut [u8]) -> Result<(), DataError> {
        self.input.control.check()?;
        let mut file = &self.file;
        file.seek(SeekFrom::Start(offset))
            .and_then(|_| file.read_exact(buffer))
            .map_err(|error| self.input.file.unreadable(&error))
    }

    /// Returns fewer than `max_bytes` only at the end of the file.
    pub fn bytes(&self, offset: u64, max_bytes: usize) -> Result<Vec<u8>, DataError> {
        let mut bytes = vec![0; self.input.length.saturating_sub(offset).min(max_bytes as u64) as usize];
        self.fill(offset, &mut bytes)?;
        Ok(bytes)
    }
}
