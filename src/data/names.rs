//! Finds a column by its name.

use super::error::{DataError, DataErrorKind, shown};
use super::file_table::{ColumnType, FileTable, Selection};
use super::heading::{Heading, loose_name};
use crate::spelling::{did_you_mean, listed};

const MAX_LISTED: usize = 12;

pub(super) fn find(table: &dyn FileTable, file: &str, name: &str) -> Result<usize, DataError> {
    let headings = table.headings();
    let key = loose_name(name);
    let is_like = |text: &str| !key.is_empty() && loose_name(text) == key;
    let tests: [&dyn Fn(&Heading) -> bool; 5] = [
        &|heading| heading.name == name,
        &|heading| heading.alias == name,
        &|heading| is_like(&heading.name),
        &|heading| is_like(&heading.alias),
        &|heading| runs(&heading.rows).any(|run| is_like(&run)),
    ];
    for test in tests {
        let found: Vec<usize> = (0..headings.len()).filter(|&column| test(&headings[column])).collect();
        match found[..] {
            [] => {}
            [only] => return Ok(only),
            [first, ..] if are_twins(table, &found) => return Ok(first),
            [first, second, ..] => return Err(ambiguous_name(headings, file, name, [first, second])),
        }
    }
    let number = key.strip_prefix("column").and_then(|number| number.parse::<usize>().ok());
    match number {
        Some(number) if (1..=headings.len()).contains(&number) => Ok(number - 1),
        _ => Err(no_such_column(table, file, name)),
    }
}

/// Each run of consecutive rows of a heading.
fn runs(rows: &[String]) -> impl Iterator<Item = String> {
    (1..=rows.len()).flat_map(|length| rows.windows(length)).map(<[String]>::concat)
}

/// Whether the columns have one heading and the same values, as when a channel was asked for twice.
fn are_twins(table: &dyn FileTable, columns: &[usize]) -> bool {
    let kind = |column: usize| {
        let Heading { name, unit, .. } = &table.headings()[column];
        Some((name, unit.as_ref().map(|unit| &unit.text), table.column_type(column).ok()?))
    };
    let Some(first) = kind(columns[0]) else { return false };
    if !columns.iter().all(|&column| kind(column).as_ref() == Some(&first)) {
        return false;
    }
    (0..table.parts()).all(|part| {
        if first.2 == ColumnType::Text {
            let texts = |column| table.texts(part, Selection { column, required: &[] }).ok();
            let first = texts(columns[0]);
            return first.is_some() && columns[1..].iter().all(|&column| texts(column) == first);
        }
        let mut are_equal = true;
        // A gap is NaN here, and equals a gap in the twin.
        let is_same = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| a == b || a.is_nan() && b.is_nan());
        let mut compare = |blocks: &mut [Vec<f64>]| are_equal &= blocks.iter().all(|block| is_same(block, &blocks[0]));
        table.columns(part, columns, &[], &mut compare).is_ok() && are_equal
    })
}

fn ambiguous_name(headings: &[Heading], file: &str, name: &str, columns: [usize; 2]) -> DataError {
    let [first, second] = columns.map(|column| &headings[column].alias);
    let help = if first == second {
        format!("ask for one by its position, as `column{}` or `column{}`", columns[0] + 1, columns[1] + 1)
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
