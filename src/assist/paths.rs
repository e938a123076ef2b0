//! Completion of a file's name.

use super::{Candidate, CandidateKind};
use std::path::Path;

const MOST_ENTRIES: usize = 20_000;

/// Where the last part of `typed` starts, and the files and folders that it could become.
pub fn complete_path(typed: &str, folder: &Path) -> (usize, Vec<Candidate>) {
    let start = typed.rfind(std::path::is_separator).map_or(0, |separator| separator + 1);
    let (parent, prefix) = typed.split_at(start);
    let candidate = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let is_hidden = name.starts_with('.') && !prefix.starts_with('.');
        if !name.starts_with(prefix) || is_hidden || crate::report::printable(&name) != name || name.contains('\n') {
            return None;
        }
        Some(if entry.path().is_dir() {
            Candidate::new(format!("{name}/"), CandidateKind::Folder, "")
        } else {
            Candidate::new(name, CandidateKind::File, "")
        })
    };
    let entries = std::fs::read_dir(Path::new(".").join(folder).join(parent)).into_iter().flatten().flatten();
    let mut found: Vec<Candidate> = entries.take(MOST_ENTRIES).filter_map(candidate).collect();
    found.sort_by(|a, b| natord::compare(&a.text, &b.text));
    (start, found)
}
