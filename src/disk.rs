//! Files are written whole or not at all.

use sha2::Digest;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The length of a file and the time of its last change, which tell whether it is still as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    pub fn of(metadata: &fs::Metadata) -> Self {
        Self { length: metadata.len(), modified: metadata.modified().ok() }
    }
}

/// A file that is complete beside its target, and is removed unless it is put in its place.
pub struct Draft {
    file: tempfile::TempPath,
    target: PathBuf,
}

impl Draft {
    pub fn new(target: &Path, bytes: &[u8]) -> io::Result<Self> {
        let existing = fs::metadata(target).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file() || existing.permissions().readonly()) {
            return Err(io::Error::other("it is read-only, or not an ordinary file"));
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut draft =
            tempfile::Builder::new().prefix(".wohler-").make_in(folder, |draft| fs::File::create_new(draft))?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        draft.write_all(bytes)?;
        draft.as_file().sync_all()?;
        Ok(Self { file: draft.into_temp_path(), target: target.to_owned() })
    }

    pub fn put_in_place(self) -> io::Result<()> {
        Ok(self.file.persist(self.target)?)
    }
}

/// Writes beside the target and then renames, so that a failure leaves the old file as it was.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    Draft::new(path, bytes)?.put_in_place()
}

/// In lower-case hexadecimal. It is an error if the file does not have `stamp` from the first byte to the last.
pub fn sha256(path: &Path, stamp: Stamp) -> io::Result<String> {
    let check = || {
        if Stamp::of(&fs::metadata(path)?) == stamp {
            Ok(())
        } else {
            Err(io::Error::other("it has changed since it was assessed"))
        }
    };
    check()?;
    let mut file = fs::File::open(path)?;
    let mut hash = sha2::Sha256::new();
    let mut buffer = vec![0; 1 << 17];
    loop {
        match io::Read::read(&mut file, &mut buffer)? {
            0 => return check().map(|()| hexadecimal(&hash.finalize())),
            count => hash.update(&buffer[..count]),
        }
    }
}

pub fn sha256_of(bytes: &[u8]) -> String {
    hexadecimal(&sha2::Sha256::digest(bytes))
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// An I/O error in words, without the system's error number.
pub fn reason(error: &io::Error) -> String {
    if error.kind() == io::ErrorKind::NotFound {
        return "there is no such file or folder".to_owned();
    }
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    // The hash of "abc" is the first example in FIPS 180.
    #[test]
    fn a_file_is_hashed_only_while_it_has_its_stamp() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(file.path(), "abc").unwrap();
        let stamp = Stamp::of(&fs::metadata(file.path()).unwrap());
        assert!(sha256(file.path(), stamp).unwrap().starts_with("ba7816bf8f01cfea"));
        fs::write(file.path(), "abd").unwrap();
        file.as_file().set_modified(SystemTime::UNIX_EPOCH).unwrap();
        assert_eq!(reason(&sha256(file.path(), stamp).unwrap_err()), "it has changed since it was assessed");
    }
}
