//! What was entered, kept from one start to the next: one JSON string a line, only ever appended to.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// At start-up, only this many bytes are read from the end of the file.
const BYTES_READ: u64 = 4 << 20;

/// Returns `None` if no history is to be kept.
pub fn location() -> Option<PathBuf> {
    if let Some(chosen) = std::env::var_os("WOHLER_HISTORY") {
        return Some(PathBuf::from(chosen)).filter(|path| !path.as_os_str().is_empty());
    }
    let folder = |variable| std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let usual = || match std::env::consts::OS {
        "windows" => folder("LOCALAPPDATA"),
        "macos" => Some(std::env::home_dir()?.join("Library/Application Support")),
        _ => Some(std::env::home_dir()?.join(".local/state")),
    };
    Some(folder("XDG_STATE_HOME").or_else(usual)?.join("wohler").join("history.jsonl"))
}

/// Reads the entries, oldest first. A line that is not a JSON string is skipped: it is damaged, or of a later release.
pub fn read(path: &Path) -> io::Result<Vec<String>> {
    if !path.is_file() {
        return Ok(Vec::new());
    }
    let mut file = File::open(path)?;
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(BYTES_READ)))?;
    file.read_to_end(&mut bytes)?;
    Ok(bytes.split(|&byte| byte == b'\n').filter_map(|line| serde_json::from_slice(line).ok()).collect())
}

/// Appends in a single write, so that neither another REPL nor a killed process can damage earlier entries.
pub fn append(path: &Path, entry: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.read(true).append(true).create(true).open(path)?;
    let mut last = [b'\n'];
    if file.metadata()?.len() > 0 {
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut last)?;
    }
    let after_torn_line = if last == [b'\n'] { "" } else { "\n" };
    file.write_all(format!("{after_torn_line}{}\n", serde_json::Value::from(entry)).as_bytes())
}
