//! `wohler lock`, and `wohler run --locked`.

use crate::disk;
use crate::eval::{Code, Diagnostic, Result};
use crate::report::lock::{Change, Lock};
use crate::report::{Run, printable};
use crate::terminal::Terminal;
use std::io;
use std::path::PathBuf;

/// The lock file of a run's script.
struct LockFile {
    path: PathBuf,
    name: String,
    script: String,
}

impl LockFile {
    fn of(run: &Run) -> Result<Self> {
        let (source, file) =
            run.sources.first().and_then(|source| Some((source, source.file.as_ref()?))).ok_or_else(|| {
                Diagnostic::new(Code::Usage, "a lock file goes with a script file, and this text is not in a file")
            })?;
        let path = file.path.with_added_extension("lock");
        Ok(Self { name: path.display().to_string(), path, script: source.name.clone() })
    }

    /// Returns `None` if there is no such file.
    fn bytes(&self) -> Result<Option<Vec<u8>>> {
        let read = if self.path.exists() && !self.path.is_file() {
            Err(io::Error::other("it is not an ordinary file"))
        } else {
            std::fs::read(&self.path)
        };
        match read {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            read => read.map(Some).map_err(|error| self.failure("read", &error)),
        }
    }

    fn failure(&self, verb: &str, error: &io::Error) -> Diagnostic {
        Diagnostic::new(Code::Lock, format!("cannot {verb} {}: {}", self.name, disk::reason(error)))
    }
}

/// How the run differs from its lock file.
pub fn compare(run: &Run) -> Result<Vec<Change>> {
    let file = LockFile::of(run)?;
    let bytes = file.bytes()?.ok_or_else(|| {
        Diagnostic::new(Code::Lock, format!("there is no lock file {}", file.name))
            .help(format!("write one with `wohler lock {}`", file.script))
    })?;
    Ok(Lock::parse(&bytes, &file.name)?.changes_to(&Lock::of(run)?))
}

pub fn show_changes<'a>(changes: impl IntoIterator<Item = &'a Change>, terminal: &Terminal) {
    for change in changes {
        terminal.say(&format!("{}  {}", terminal.style.bold("CHANGED"), printable(&change.to_string())));
    }
}

pub fn write(run: &Run, terminal: &Terminal) -> Result<()> {
    let file = LockFile::of(run)?;
    let lock = Lock::of(run)?;
    if let Some(bytes) = file.bytes()? {
        match Lock::parse(&bytes, &file.name).map(|old| old.changes_to(&lock)) {
            // The file is left alone, so that noise in the last digits makes no diff.
            Ok(changes) if changes.is_empty() => {
                terminal.say(&format!("{} is up to date", printable(&file.name)));
                return Ok(());
            }
            Ok(changes) => show_changes(&changes, terminal),
            Err(newer) if Lock::is_newer(&bytes) => return Err(newer),
            Err(_) => {}
        }
    }
    disk::write_whole(&file.path, lock.to_text().as_bytes()).map_err(|error| file.failure("write", &error))?;
    terminal.say(&format!("wrote {}", printable(&file.name)));
    Ok(())
}
