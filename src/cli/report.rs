//! `--report`.

use crate::disk;
use crate::eval::{Code, Diagnostic, Result, Runtime};
use crate::fatigue::Context;
use crate::report::{Run, html};
use std::path::Path;

/// Checks the request before anything runs. The name must end in `.html` so that a report never replaces a data
/// file: after an early error, it is not yet known which files the script reads.
pub fn check_request(path: &Path, scripts: usize) -> Result<()> {
    if scripts > 1 {
        return Err(Diagnostic::new(Code::Usage, format!("a report is of one script, and there are {scripts} here"))
            .help("run each script with a `--report` of its own"));
    }
    if !path.extension().is_some_and(|end| end.eq_ignore_ascii_case("html") || end.eq_ignore_ascii_case("htm")) {
        return Err(refusal(path, "its name must end in .html").help("for a PDF, print the page from a browser"));
    }
    Ok(())
}

fn refusal(path: &Path, why: &str) -> Diagnostic {
    Diagnostic::new(Code::Output, format!("cannot write the report {}: {why}", path.display()))
}

/// The report is written even after an error, so that an earlier one cannot be taken for this run's.
/// `runtime` is `None` if nothing ran.
pub fn write(path: &Path, run: &Run, runtime: Option<&Runtime>) -> Result<()> {
    if runtime.is_some_and(|runtime| runtime.is_input(path)) {
        return Err(refusal(path, "it is one of the script's inputs").help("give the report another name"));
    }
    // The figures get a budget of their own, so that asking for a report never stops a script.
    runtime.inspect(|runtime| runtime.control.restart());
    let context = runtime.map_or(Context::detached(), Runtime::context);
    let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    folder
        .and_then(|()| disk::write_whole(path, html::page(context, run).as_bytes()))
        .map_err(|error| refusal(path, &disk::reason(&error)))
}
