//! The texts that spans point into.

use super::limits::SCRIPT_BYTES;
use super::{Code, Diagnostic, Result};
use crate::disk;
use crate::syntax::{self, Span};
use std::cell::OnceCell;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Which rules a text follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceKind {
    /// A name is defined once, and a bare expression is an error.
    Script,
    /// The rules of a script apply, but bare expressions are allowed.
    Eval,
    /// Names may be defined again and again.
    Interactive,
}

#[derive(Debug)]
pub struct Source {
    /// The name that messages show.
    pub name: String,
    pub kind: SourceKind,
    pub text: String,
    /// The file and its bytes as they were read, if it came from one.
    pub file: Option<ScriptFile>,
    /// The folder that its input paths are relative to.
    pub folder: PathBuf,
    /// The same folder, relative to that of the script that was run.
    pub relative_folder: PathBuf,
    line_starts: OnceCell<Vec<usize>>,
}

#[derive(Debug)]
pub struct ScriptFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

/// The line and the column both count from 1. The column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

impl Source {
    /// Makes a source whose input paths are relative to the current folder.
    pub fn from_text(name: impl Into<String>, text: impl Into<String>, kind: SourceKind) -> Self {
        let name = name.into();
        let text = text.into();
        Self {
            name,
            kind,
            text,
            file: None,
            folder: PathBuf::new(),
            relative_folder: PathBuf::new(),
            line_starts: OnceCell::new(),
        }
    }

    /// A script whose text is known already, as in an editor.
    pub fn for_path(path: &Path, text: impl Into<String>) -> Self {
        let folder = path.parent().map(Path::to_owned).unwrap_or_default();
        Self { folder, ..Self::from_text(path.display().to_string(), text, SourceKind::Script) }
    }

    pub fn from_file(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let file = std::fs::File::open(path).map_err(|error| unreadable(&name, &disk::reason(&error)))?;
        let bytes = read_bounded(&name, file)?;
        let text = decode(&name, &bytes)?;
        Ok(Self { file: Some(ScriptFile { path: path.to_owned(), bytes }), ..Self::for_path(path, text) })
    }

    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self> {
        Ok(Self::from_text(name, decode(name, &read_bounded(name, reader)?)?, SourceKind::Script))
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The byte at which each line starts.
    pub fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
                .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
            std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
        })
    }

    pub fn place(&self, offset: usize) -> Place {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_starts().partition_point(|&start| start <= offset);
        Place { line, column: self.text[self.line_starts()[line - 1]..offset].chars().count() + 1 }
    }
}

fn unreadable(name: &str, reason: &str) -> Diagnostic {
    Diagnostic::new(Code::Script, format!("cannot read the script {name}: {reason}"))
}

fn read_bounded(name: &str, reader: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(SCRIPT_BYTES + 1).read_to_end(&mut bytes).map_err(|error| unreadable(name, &disk::reason(&error)))?;
    if bytes.len() as u64 > SCRIPT_BYTES {
        return Err(Diagnostic::new(
            Code::Size,
            format!("the script {name} is too large: the limit is {} MiB", SCRIPT_BYTES >> 20),
        ));
    }
    Ok(bytes)
}

fn decode(name: &str, bytes: &[u8]) -> Result<String> {
    syntax::decode(bytes)
        .map_err(|error| Diagnostic::new(Code::Character, format!("{name}:{}: {}", error.line, error.message)))
}
