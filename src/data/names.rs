//! Finds a column by its name.

use super::error::{DataError, DataErrorKind, shown};
use super::file_table::FileTable;
use super::heading::{Heading, loose_name};
use crate::spelling::{did_you_mean, listed};

const MAX_LISTED: usize = 12;

pub(super) fn find(table: &dyn FileTable, file: &str, name: &str) -> Result<usize, DataError> {
    let headings = table.headings();
    let key = loose_name(name);
    let is_like = |text: &str| !key.is_empty() && loose_name(text) == key;
    let tests: [&dyn Fn(&Heading) -> bool; 4] = [
        &|heading| heading.name == name,
        &|heading| heading.alias == name,
        &|heading| is_like(&heading.name),
        &|heading| is_like(&heading.alias),
    ];
    for test in tests {
        let found: Vec<usize> = (0..headings.len()).filter(|&column| test(&headings[column])).collect();
        match found[..] {
            [] => {}
            [only] => return Ok(only),
            [first, second, ..] => return Err(ambiguous_name(headings, file, name, [first, second])),
        }
    }
    Err(no_such_column(table, file, name))
}

fn ambiguous_name(headings: &[Heading], file: &str, name: &str, columns: [usize; 2]) -> DataError {
    let [first, second] = columns.map(|column| &headings[column].alias);
    let help = if first == second {
        "rename one of them in the file".to_owned()
    } else {
        format!("give the whole heading, {} or {}, as in `t[\"…\"]`", shown(first), shown(second))
    };
    let [first, second] = columns.map(|column| column + 1);
    DataErrorKind::BadColumn
        .error(format!("{file}: {} names both column {first} and column {second}", shown(name)))
        .with_help(help)
}

fn no_such_column(table: &dyn FileTable, file: &str, name: &str) -> DataError {
    let names = || table.headings().iter().map(|heading| heading.name.as_str());
    let help = did_you_mean(name, names().filter(|name| !name.contains(char::is_control))).unwrap_or_else(|| {
        let more = names().len().saturating_sub(MAX_LISTED);
        let all = names().take(MAX_LISTED).map(shown).chain((more > 0).then(|| format!("{more} more")));
        let origin = table.names_origin().map(|origin| format!("; {origin}")).unwrap_or_default();
        format!("it has {}{origin}", listed(all, "and"))
    });
    DataErrorKind::NoSuchColumn.error(format!("{file} has no column {}", shown(name))).with_help(help)
}
