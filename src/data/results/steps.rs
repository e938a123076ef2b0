//! Picks one of the steps of a result file.

use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::heading::loose_name;
use crate::data::options::Pick;
use crate::spelling::{counted, listed};

const MAX_LISTED: usize = 12;

/// The index in `names`, which is not empty, of the step that the user asks for.
pub fn pick(file: &str, names: &[String], wanted: Option<&Pick>) -> Result<usize, DataError> {
    let has = format!("{file} has {}", counted(names.len(), "step"));
    let error = match wanted {
        None if names.len() == 1 => return Ok(0),
        None => DataErrorKind::Ambiguous.error(format!("{has}, and `step:` must say which to read")),
        Some(&Pick::Numbered(number)) if (1..=names.len()).contains(&number) => return Ok(number - 1),
        Some(Pick::Numbered(number)) => DataErrorKind::BadOption.error(format!("{has}, so there is no step {number}")),
        Some(Pick::Named(name)) => match named(names, name)[..] {
            [only] => return Ok(only),
            [] => DataErrorKind::BadOption.error(format!("{file} has no step named {}", shown(name))),
            _ => DataErrorKind::Ambiguous.error(format!("{file} has several steps named {}", shown(name))),
        },
    };
    let more = names.len().saturating_sub(MAX_LISTED);
    let choices = names.iter().zip(1..).take(MAX_LISTED).map(|(name, number)| format!("{number} for {}", shown(name)));
    let choices = listed(choices.chain((more > 0).then(|| format!("one of {more} more"))), "or");
    Err(error.with_help(format!("give `step:` a name or its number: {choices}")))
}

fn named(names: &[String], wanted: &str) -> Vec<usize> {
    let matching = |test: &dyn Fn(&str) -> bool| (0..names.len()).filter(|&at| test(&names[at])).collect::<Vec<_>>();
    let exact = matching(&|name| name == wanted);
    if exact.is_empty() { matching(&|name| loose_name(name) == loose_name(wanted)) } else { exact }
}
