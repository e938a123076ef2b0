//! The names and units in the rows above the data.

use super::cell::Cell;
use super::profile::{DataProfile, RowProfile};
use super::rows::Dialect;
use crate::data::heading::{self, Heading};
use crate::data::unit_spelling::{self, UnitMeaning};

pub(super) struct HeaderRows<'a> {
    pub names: &'a RowProfile<'a>,
    pub units: Option<&'a RowProfile<'a>>,
}

/// Returns the header that ends with the last of `rows`, unless that row is only a title.
pub(super) fn ending_at<'a>(
    rows: &[&'a RowProfile<'a>],
    dialect: Dialect,
    data: &DataProfile,
) -> Option<HeaderRows<'a>> {
    match *rows {
        // Campbell Scientific's loggers add a row that says how each value was sampled.
        [station, names, units, _] if station.cells[0].text() == "TOA5" => {
            Some(HeaderRows { names, units: Some(units) })
        }
        [.., names, units]
            if !units.follows_blank
                && data.is_named_by(names)
                && fits(names, dialect, data)
                && is_units(units, dialect, data) =>
        {
            Some(HeaderRows { names, units: Some(units) })
        }
        [.., names] if fits(names, dialect, data) => Some(HeaderRows { names, units: None }),
        _ => None,
    }
}

fn fits(names: &RowProfile, dialect: Dialect, data: &DataProfile) -> bool {
    if dialect == Dialect::Spaces {
        return texts(names, dialect, data).len() == data.extent;
    }
    names.filled() > 1 || data.is_named_by(names)
}

pub(super) fn is_units(row: &RowProfile, dialect: Dialect, data: &DataProfile) -> bool {
    let is_unit =
        |text: &&String| heading::unbracketed(text).is_some() || unit_spelling::parse(text) != UnitMeaning::Unknown;
    let texts = texts(row, dialect, data);
    let filled: Vec<&String> =
        data.value_columns.iter().filter_map(|&column| texts.get(column)).filter(|text| !text.is_empty()).collect();
    let units = filled.iter().copied().filter(is_unit).count();
    if row.contents.iter().any(|content| content.is_value()) {
        // The only number that can be a unit is 1, and then only if all the other cells are known units.
        let is_known = |text: &&String| matches!(unit_spelling::parse(text), UnitMeaning::Known(_));
        return data.has_text(row) && filled.iter().all(is_known);
    }
    // `cycles` and `N` are names as often as units.
    let is_surely_unit = |text: &&String| is_unit(text) && !text.eq_ignore_ascii_case("cycles") && *text != "N";
    data.has_text(row)
        && (units > 0 && units == filled.len() || 2 * units >= filled.len() && filled.iter().any(is_surely_unit))
}

/// Whether a comment names the columns, as in the `# time stress` that `numpy.savetxt` writes.
pub(super) fn comment_names_columns(row: &RowProfile, dialect: Dialect, data: &DataProfile) -> bool {
    texts(row, dialect, data).len() == data.extent && !row.contents.iter().any(|content| content.is_value())
}

pub(super) fn headings(
    names: &RowProfile,
    units: Option<&RowProfile>,
    dialect: Dialect,
    data: &DataProfile,
) -> Vec<Heading> {
    let mut units = units.map(|row| texts(row, dialect, data)).unwrap_or_default();
    // Between spaces, a unit that is left out gives no sign of which column lacks it.
    if dialect == Dialect::Spaces && !units.is_empty() && units.len() != data.extent {
        units = vec![units.join(", "); data.extent].into_iter().map(|all| format!("one of {all}")).collect();
    }
    let heading = |(column, text): (usize, &String)| {
        let has_text_prefix = names.cells.get(column).is_some_and(|cell| cell.is_written_text());
        let mut heading =
            if has_text_prefix { Heading::verbatim(text) } else { Heading::parse(&heading::one_line(text)) };
        if names.is_comment() {
            // The comment may not be a header after all.
            heading.alias = Heading::numbered(column).name;
        }
        heading.with_unit(units.get(column).map_or("", String::as_str)).or_numbered(column)
    };
    texts(names, dialect, data).iter().enumerate().map(heading).collect()
}

/// Splits the row into one text for each column.
fn texts(row: &RowProfile, dialect: Dialect, data: &DataProfile) -> Vec<String> {
    let mut texts: Vec<String> = row.cells[..row.extent].iter().map(|cell| cell.text()).collect();
    if row.is_comment() {
        texts[0] = texts[0].trim_start_matches(['#', ' ']).to_owned();
        if dialect == Dialect::Spaces && texts[0].is_empty() {
            texts.remove(0);
        }
    }
    if dialect != Dialect::Spaces {
        return texts;
    }
    let by_brackets = joined(&texts, |before, at| {
        heading::has_open_bracket(before)
            || heading::starts_with_bracket(&texts[at]) && !heading::starts_with_bracket(before)
    });
    if by_brackets.len() <= data.extent {
        return by_brackets;
    }
    // Names may have several words if wider gaps separate the columns.
    let cells = &row.cells[row.extent - texts.len()..];
    joined(&texts, |_, at| is_one_space_apart(cells[at - 1], cells[at]))
}

fn joined(words: &[String], continues: impl Fn(&str, usize) -> bool) -> Vec<String> {
    const MAX_NAME_BYTES: usize = 200;
    let mut texts: Vec<String> = Vec::new();
    for (at, word) in words.iter().enumerate() {
        match texts.last_mut() {
            Some(last) if last.len() < MAX_NAME_BYTES && continues(last, at) => last.extend([" ", word]),
            _ => texts.push(word.clone()),
        }
    }
    texts
}

/// Both cells are slices of one line.
fn is_one_space_apart(first: Cell, second: Cell) -> bool {
    matches!((first, second), (Cell::Bare(a), Cell::Bare(b)) if a.as_ptr_range().end.addr() + 1 == b.as_ptr().addr())
}
