//! The files that a path or a pattern stands for.

use super::error::{DataError, DataErrorKind};
use super::input::DataFile;
use glob::{MatchOptions, Pattern};
use std::path::{Component, Path, PathBuf};

const MAX_FILES: usize = 100_000;

/// The names of the files that match, from `folder`, with `/` between folders on every system.
pub fn matching_paths(folder: &Path, written: &str) -> Result<Vec<String>, DataError> {
    let files = expand(folder, written)?;
    // A path that is no pattern has not been looked for yet.
    if let [only] = &files[..]
        && !only.path.is_file()
    {
        let help = if only.path.is_dir() {
            "this is a folder; for the files in it, add a pattern such as `/*.csv`"
        } else {
            "a path starts from the folder of the script"
        };
        return Err(DataErrorKind::Unreadable.error(format!("no file matches {written}")).with_help(help));
    }
    Ok(files.iter().map(|file| file.name.replace(std::path::MAIN_SEPARATOR, "/")).collect())
}

/// Returns at least one file, in natural order: `day-2` comes before `day-10`.
pub(super) fn expand(folder: &Path, written: &str) -> Result<Vec<DataFile>, DataError> {
    let path = folder.join(written);
    if !written.contains(['*', '?', '[']) || path.symlink_metadata().is_ok() {
        return Ok(vec![DataFile { name: written.to_owned(), path }]);
    }
    let mut names = vec![PathBuf::new()];
    for component in Path::new(written).components() {
        names = step(folder, &names, component).map_err(|error| error.at(written))?;
    }
    let mut files: Vec<DataFile> = names
        .into_iter()
        .map(|name| DataFile { name: name.to_string_lossy().into_owned(), path: folder.join(name) })
        .filter(|file| file.path.symlink_metadata().is_ok() && !file.path.is_dir())
        .collect();
    files.sort_by(|a, b| natord::compare(&unpadded(&a.name), &unpadded(&b.name)).then_with(|| a.name.cmp(&b.name)));
    // A file that matches only without regard to case must take its place by its number too.
    if Pattern::new(written).is_ok_and(|pattern| !files.iter().all(|file| pattern.matches(&file.name))) {
        files.sort_by(|a, b| natord::compare_ignore_case(&unpadded(&a.name), &unpadded(&b.name)));
    }
    if files.is_empty() {
        return Err(DataErrorKind::Unreadable
            .error(format!("no file matches {written}"))
            .with_help("a path starts from the folder of the script"));
    }
    Ok(files)
}

/// Extends each name by one component. A folder that cannot be listed is an error, never a shorter history.
fn step(folder: &Path, names: &[PathBuf], component: Component) -> Result<Vec<PathBuf>, DataError> {
    let text = component.as_os_str().to_string_lossy();
    let is_pattern = matches!(component, Component::Normal(_)) && text.contains(['*', '?', '[']);
    // In `run-*/load.csv`, one folder may hold `LOAD.CSV` instead.
    if !is_pattern && names.len() > 1 && matches!(component, Component::Normal(_)) {
        return Ok(names.iter().map(|name| name.join(as_spelt_in(&folder.join(name), &text))).collect());
    }
    if !is_pattern || names.iter().any(|name| folder.join(name).join(component).exists()) {
        return Ok(names.iter().map(|name| name.join(component)).collect());
    }
    let pattern = match Pattern::new(&text) {
        Ok(pattern) if !text.contains("**") => pattern,
        _ => {
            return Err(DataErrorKind::Unreadable
                .error("this is neither a file nor a pattern")
                .with_help("a pattern may hold `*`, `?` and sets such as `[0-9]`, but not `**`"));
        }
    };
    let options = MatchOptions { case_sensitive: false, require_literal_leading_dot: true, ..MatchOptions::new() };
    // The option covers only ASCII letters.
    let lower = Pattern::new(&text.to_lowercase()).unwrap_or_else(|_| pattern.clone());
    let mut found = Vec::new();
    for name in names {
        let parent = Path::new(".").join(folder).join(name);
        if !parent.is_dir() {
            continue;
        }
        let unlisted = |error: std::io::Error| {
            DataErrorKind::Unreadable.error(format!("the folder {} cannot be listed: {}", name.display(), error.kind()))
        };
        for entry in parent.read_dir().map_err(unlisted)? {
            let entry = entry.map_err(unlisted)?.file_name();
            let text = entry.to_string_lossy();
            // Excel leaves a lock file `~$name` beside a workbook that is open.
            let is_match = pattern.matches_with(&text, options) || lower.matches_with(&text.to_lowercase(), options);
            if is_match && !text.starts_with("~$") {
                found.push(name.join(&entry));
            }
        }
        if found.len() > MAX_FILES {
            return Err(DataErrorKind::Limit.error(format!("a pattern may match at most {MAX_FILES} files")));
        }
    }
    Ok(found)
}

/// The entry of `folder` that is `name` but for letter case, if `name` itself is not there.
fn as_spelt_in(folder: &Path, name: &str) -> PathBuf {
    if folder.join(name).symlink_metadata().is_ok() {
        return name.into();
    }
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
    let alike = entries.filter(|entry| entry.to_string_lossy().to_lowercase() == name.to_lowercase()).min();
    alike.map_or(name.into(), PathBuf::from)
}

/// Removes leading zeros, which `natord` would take for the start of a fraction.
fn unpadded(name: &str) -> String {
    let mut result = String::with_capacity(name.len());
    let mut characters = name.chars().peekable();
    while let Some(character) = characters.next() {
        let is_padding = character == '0'
            && characters.peek().is_some_and(char::is_ascii_digit)
            && !result.ends_with(|last: char| last.is_ascii_digit());
        if !is_padding {
            result.push(character);
        }
    }
    result
}
