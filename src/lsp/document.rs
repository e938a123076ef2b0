//! An open document, and places in it. The protocol counts a line's characters in UTF-16 code units.

use super::uri;
use crate::assist::{self, Named};
use crate::eval::{Runtime, ScriptFile, Source};
use crate::report::Run;
use crate::session::Session;
use crate::syntax::{self, Script, SourceId, Span};
use lsp_types::{Location, Position, Range, TextDocumentContentChangeEvent, Uri};
use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// The document's own text is the first source of its check.
pub const THIS_DOCUMENT: SourceId = SourceId(0);

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub source: Source,
    path: PathBuf,
    checked: OnceCell<Checked>,
}

pub struct Checked {
    pub runtime: Rc<Runtime>,
    pub run: Run,
    /// The statements that parse.
    pub script: Script,
}

impl Document {
    pub fn new(uri: Uri, version: i32, text: String, root: &Path) -> Self {
        let path = uri::to_path(&uri).unwrap_or_else(|| root.join("untitled"));
        Self { uri, version, source: Source::for_path(&path, text), path, checked: OnceCell::new() }
    }

    pub fn change(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        for TextDocumentContentChangeEvent { range, text, .. } in changes {
            let old = &self.source;
            let text = range.map_or(text.clone(), |range| {
                let [start, end] = [range.start, range.end].map(|position| offset(old, position));
                [&old.text[..start.min(end)], &text, &old.text[start.max(end)..]].concat()
            });
            self.source = Source::for_path(&self.path, text);
        }
        self.version = version;
        self.forget_check();
    }

    pub fn forget_check(&mut self) {
        self.checked.take();
    }

    pub fn checked(&self) -> &Checked {
        self.checked.get_or_init(|| {
            let mut source = Source::for_path(&self.path, &*self.source.text);
            // With its path set, an import that leads back to this document is recognised as a cycle.
            source.file = Some(ScriptFile { path: self.path.clone(), bytes: Vec::new() });
            let (session, run) = Session::check_briefly(source);
            Checked {
                runtime: session.runtime,
                run,
                script: syntax::parse_recovering(&self.source.text, THIS_DOCUMENT).script,
            }
        })
    }

    pub fn named_at(&self, cursor: usize) -> Option<(std::ops::Range<usize>, Named)> {
        assist::named_at(&self.source.text, &self.checked().script, cursor, &self.checked().runtime)
    }

    pub fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        range(&self.source, bytes)
    }

    /// The location of a span, which may be in this document or in a file that it imports.
    pub fn location(&self, span: Span) -> Option<Location> {
        let source = self.checked().run.source(span);
        let uri =
            if span.source == THIS_DOCUMENT { self.uri.clone() } else { uri::from_path(&source.file.as_ref()?.path)? };
        Some(Location::new(uri, range(source, span.range())))
    }
}

fn range(source: &Source, bytes: std::ops::Range<usize>) -> Range {
    let position = |offset: usize| {
        let offset = source.text.floor_char_boundary(offset);
        let line = source.line_starts().partition_point(|&start| start <= offset) - 1;
        Position::new(line as u32, source.text[source.line_starts()[line]..offset].encode_utf16().count() as u32)
    };
    Range::new(position(bytes.start), position(bytes.end))
}

/// A position past the end of its line, or of the text, means that end.
pub fn offset(source: &Source, position: Position) -> usize {
    let Some(&start) = source.line_starts().get(position.line as usize) else { return source.text.len() };
    let line = source.text[start..].split(['\n', '\r']).next().unwrap_or_default();
    let mut units = 0;
    let beyond = line.char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units > position.character as usize
    });
    start + beyond.map_or(line.len(), |(byte, _)| byte)
}
