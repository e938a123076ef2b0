//! A setting that names no `param` is an error before anything runs, never a run on the old value.

use crate::eval::{Code, Diagnostic, Result, Setting, Source, limits};
use crate::spelling::{did_you_mean, listed};
use crate::syntax::{self, SourceId, StatementKind};
use std::collections::HashSet;
use std::path::PathBuf;

#[derive(Default)]
struct Params {
    names: Vec<String>,
    seen: HashSet<PathBuf>,
    /// A file could not be read or parsed, which the run itself will report.
    is_partial: bool,
}

impl Params {
    fn gather(&mut self, source: &Source, depth: usize) {
        let Ok(script) = syntax::parse(&source.text, SourceId::default()) else { return self.is_partial = true };
        for statement in &script.statements {
            match &statement.kind {
                StatementKind::Param(binding) => self.names.push(binding.name.text.to_string()),
                StatementKind::Import { path, .. }
                    if self.seen.insert(source.folder.join(&**path).canonicalize().unwrap_or_default()) =>
                {
                    match source.imported(path) {
                        Ok(imported) if depth < limits::IMPORT_DEPTH => self.gather(&imported, depth + 1),
                        _ => self.is_partial = true,
                    }
                }
                _ => {}
            }
        }
    }
}

/// Each setting must name a `param` of at least one of the scripts, or of a file that one imports.
pub fn check_settings(settings: &[Setting], sources: &[Source]) -> Result<()> {
    let mut params = Params::default();
    sources.iter().filter(|_| !settings.is_empty()).for_each(|source| params.gather(source, 0));
    let Some(stray) = settings.iter().find(|setting| !params.is_partial && !params.names.contains(&setting.name))
    else {
        return Ok(());
    };
    let all = || match &params.names[..] {
        [] => format!("only a name that is declared as `param {} = …` can be set", stray.name),
        names => format!("the params are {}", listed(names.iter().take(20), "and")),
    };
    Err(Diagnostic::new(Code::Usage, format!("cannot set `{0}`: the script has no `param {0}`", stray.name))
        .help(did_you_mean(&stray.name, params.names.iter().map(String::as_str)).unwrap_or_else(all)))
}
