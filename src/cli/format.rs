//! `wohler fmt`.

use crate::eval::{Code, Diagnostic, Source};
use crate::report::{Exit, printable};
use crate::terminal::Terminal;
use crate::{disk, syntax};
use std::path::{Path, PathBuf};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FormatMode {
    Rewrite,
    /// Reports the files that would change, and changes none.
    Check,
}

pub fn format_files(paths: &[PathBuf], mode: FormatMode, terminal: &Terminal) -> Exit {
    paths.iter().map(|path| format_file(path, mode, terminal)).max().unwrap_or(Exit::Passed)
}

fn format_file(path: &Path, mode: FormatMode, terminal: &Terminal) -> Exit {
    let source = match Source::from_file(path) {
        Ok(source) => Rc::new(source),
        Err(error) => return super::fail(&error, terminal),
    };
    let formatted = match syntax::format_file(&source.text) {
        Ok(formatted) => formatted,
        Err(error) => {
            terminal.complain(&error.into(), &[source]);
            return Exit::Error;
        }
    };
    if formatted == source.text {
        return Exit::Passed;
    }
    let name = printable(&source.name);
    if mode == FormatMode::Check {
        let line = formatted.lines().zip(source.text.lines()).take_while(|(new, old)| new == old).count() + 1;
        terminal.say(&format!("{name}:{line} is not formatted; run `wohler fmt {name}`"));
        return Exit::NotPassed;
    }
    // A symbolic link is followed, so that its target is replaced and the link is kept.
    match path.canonicalize().and_then(|path| disk::write_whole(&path, formatted.as_bytes())) {
        Ok(()) => {
            terminal.say(&format!("formatted {name}"));
            Exit::Passed
        }
        Err(error) => super::fail(
            &Diagnostic::new(Code::Output, format!("cannot write {name}: {}", disk::reason(&error))),
            terminal,
        ),
    }
}
