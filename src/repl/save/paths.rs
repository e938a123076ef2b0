//! Input paths start from their script's folder, so they change when the text moves to another.

use super::compose::Edit;
use crate::eval::{Source, Value, tidy};
use crate::repl::literal;
use crate::syntax::{Expr, ExprKind, Span, TextPart};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

/// The canonical path of the folder that holds `file`.
pub fn folder_of(file: &Path) -> io::Result<PathBuf> {
    Path::new(".").join(file.parent().unwrap_or(Path::new(""))).canonicalize()
}

/// The relative path from one absolute path to another, with `/` on every system.
fn relative_path(from: &Path, to: &Path) -> String {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return to.display().to_string();
    }
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let parts: Vec<_> = up.chain(to.components().skip(shared)).map(|part| part.as_os_str().to_string_lossy()).collect();
    parts.join("/")
}

/// Rewrites the paths of one source for another folder.
pub struct PathRewriter {
    source: Rc<Source>,
    old_folder: PathBuf,
    new_folder: PathBuf,
}

impl PathRewriter {
    pub fn new(source: Rc<Source>, new_folder: &Path) -> Self {
        let old_folder = Path::new(".").join(&source.folder).canonicalize().unwrap_or(new_folder.to_owned());
        Self { source, old_folder, new_folder: new_folder.to_owned() }
    }

    fn must_change(&self, path: &str) -> bool {
        self.old_folder != self.new_folder && Path::new(path).is_relative()
    }

    pub fn literal(&self, path: &str, span: Span) -> Option<Edit> {
        let moved = || literal::quoted(&relative_path(&self.new_folder, &tidy(&self.old_folder.join(path))));
        self.must_change(path).then(|| Edit::replace(span, moved()))
    }

    /// A computed path gets the old folder as a prefix. `lead` is the value that it starts with, if known.
    pub fn expression(&self, path: &Expr, lead: Option<Value>) -> Vec<Edit> {
        let parts = if let ExprKind::Text(parts) = &path.kind { &parts[..] } else { &[] };
        let start = match (parts, &lead) {
            ([TextPart::Literal(whole)], _) => return self.literal(whole, path.span).into_iter().collect(),
            ([TextPart::Literal(start), ..], _) | (_, Some(Value::Text(start))) => start,
            _ => "",
        };
        let folder = literal::escaped(&relative_path(&self.new_folder, &self.old_folder));
        if !self.must_change(start) {
            Vec::new()
        } else if !parts.is_empty() && self.source.slice(path.span).starts_with('"') {
            vec![Edit::insert(path.span.start + 1, format!("{folder}/"))]
        } else {
            vec![Edit::insert(path.span.start, format!("\"{folder}/{{")), Edit::insert(path.span.end, "}\"")]
        }
    }
}
