//! Sorts the rows that interrupt the data: a repeated header with its titles, a summary, or another table.

use super::cell::{Cell, Content};
use super::profile::extent;
use super::rows::{Dialect, HeadRow};
use super::shape::{Footer, RowShape};
use crate::data::heading::{Heading, loose_name};
use std::collections::BTreeSet;

/// What is done with a row that interrupts the data. A row with no ruling is read as data, faults and all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ruling {
    Skip,
    /// The row stands among those that are skipped, but it may be data.
    Doubt(Surroundings),
    StartsTable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Surroundings {
    Header,
    Footer,
}

/// A row that is kept until the rows after it show what it is.
#[derive(Clone)]
pub(super) struct HeldRow {
    pub texts: Vec<String>,
    pub follows_blank: bool,
    footer: Option<Footer>,
    values: usize,
    starts_with_value: bool,
    is_rule: bool,
}

/// The rows above the first row of data, by which a later header is recognised.
#[derive(Default)]
pub(super) struct Preamble {
    /// The row of names, and then the further rows that a name or a unit was taken from.
    names: Vec<Vec<String>>,
    units: Option<Vec<String>>,
    labels: BTreeSet<String>,
}

fn texts(cells: &[Cell]) -> Vec<String> {
    cells[..extent(cells)].iter().map(|cell| cell.text()).collect()
}

/// What stays the same in a title from one page to the next. A number is matched whole, as it may be a sample.
fn label(texts: &[String]) -> String {
    let first = texts.iter().find(|text| !text.is_empty()).map_or("", String::as_str);
    match Cell::Bare(first.as_bytes()).content() {
        Content::Number(..) => texts.join("\n"),
        Content::Date(_) | Content::Clock(_) => format!("a time and {} cells", texts.len()),
        _ if first.starts_with(|c: char| c.is_ascii_digit()) => texts.join("\n"),
        _ => first.replace(|c: char| c.is_ascii_digit(), ""),
    }
}

impl HeldRow {
    pub fn new(cells: &[Cell], shape: &RowShape, follows_blank: bool) -> Self {
        let mut contents = cells.iter().map(|cell| cell.content()).filter(|content| !content.is_gap());
        Self {
            texts: texts(cells),
            follows_blank,
            footer: shape.footer(cells),
            values: contents.clone().filter(|content| content.is_value()).count(),
            starts_with_value: contents.next().is_some_and(Content::is_value),
            is_rule: shape.is_rule(cells),
        }
    }

    fn filled(&self) -> impl Iterator<Item = &String> {
        self.texts.iter().filter(|text| !text.is_empty())
    }

    fn first(&self) -> Cell<'_> {
        Cell::Bare(self.texts.first().map_or(b"", |text| text.as_bytes()))
    }

    /// Whether this is a line such as `MAXIMUM VALUES`, under which labelled rows belong to a summary.
    fn opens_summary(&self) -> bool {
        let mut words = self.texts.iter().flat_map(|text| text.split_whitespace());
        !self.starts_with_value && words.any(|word| Cell::Bare(word.as_bytes()).labels_summary())
    }

    /// Whether a row of values has a label such as `Max wind`, which says more than a summary's would.
    fn may_name_a_case(&self) -> bool {
        let is_usual = |word: &str| {
            let cell = Cell::Bare(word.as_bytes());
            let is_filler = ["value", "values", "of", "abs", "absolute"].iter().any(|it| it.eq_ignore_ascii_case(word));
            cell.labels_summary() || cell.labels_part_of_summary() || is_filler
        };
        self.values > 0 && self.texts.first().is_some_and(|label| !label.split_whitespace().all(is_usual))
    }

    fn reports_fault(&self) -> bool {
        self.texts.iter().any(|text| Cell::Bare(text.as_bytes()).reports_fault())
    }
}

impl Preamble {
    pub fn new(above: &[HeadRow], names: impl Iterator<Item = usize>, units: Option<usize>) -> Self {
        Self {
            names: names.map(|at| texts(&above[at].cells)).collect(),
            units: units.map(|at| texts(&above[at].cells)),
            labels: above.iter().map(|row| label(&texts(&row.cells))).collect(),
        }
    }

    /// Whether a comment starts as the names do, in a file whose names are in a comment.
    pub fn is_commented_header(&self, cells: &[Cell]) -> bool {
        let Some(names) = self.names.first().filter(|names| names.first().is_some_and(|name| name.starts_with('#')))
        else {
            return false;
        };
        let start = if names[0] == "#" { 2 } else { 1 };
        let texts = texts(cells);
        texts.len() == names.len() && texts.len() > start && texts[..start] == names[..start]
    }

    /// Whether the row repeats the names, in a table with no column of values by which to tell.
    pub fn is_names(&self, cells: &[Cell]) -> bool {
        let is_unprefixed = || !cells.iter().any(|cell| cell.has_text_prefix());
        self.names.first().is_some_and(|names| names.len() > 1 && *names == texts(cells) && is_unprefixed())
    }

    /// Gives a ruling for each of `rows`. `next` is the row of data after them, or `None` at the end of the file.
    pub fn sort(&self, rows: &[HeldRow], next: Option<&HeldRow>, shape: &RowShape) -> Vec<Option<Ruling>> {
        let repeat = self.repeat(rows, shape);
        let after_repeat = repeat.as_ref().map_or(0, |repeat| repeat.last + 1);
        let other = (after_repeat..rows.len()).find(|&at| {
            let is_setting = repeat.is_some() && self.labels.contains(&label(&rows[at].texts));
            !is_setting && self.is_other_header(rows, at, next, shape)
        });
        let earlier = repeat.as_ref().and_then(|repeat| {
            (0..repeat.first).find(|&at| self.is_other_header(&rows[..repeat.first], at, None, shape))
        });
        if let Some(header) = earlier.or(other) {
            let mut rulings = self.around_header(&rows[..header], rows.len(), shape);
            let start = rulings[..header].iter().rposition(|ruling| *ruling != Some(Ruling::Skip));
            rulings[start.map_or(0, |doubtful| doubtful + 1)] = Some(Ruling::StartsTable);
            return rulings;
        }
        match repeat {
            Some(repeat) => {
                let mut rulings = self.around_header(&rows[..repeat.last], rows.len(), shape);
                for (at, row) in rows.iter().enumerate().skip(repeat.first) {
                    if self.is_header_row(row, shape) || self.labels.contains(&label(&row.texts)) || row.is_rule {
                        rulings[at] = Some(Ruling::Skip);
                    } else if at > repeat.last && !row.starts_with_value {
                        let is_footer = next.is_none() && row.footer == Some(Footer::Sure);
                        rulings[at] = Some(if is_footer { Ruling::Skip } else { Ruling::Doubt(Surroundings::Header) });
                    }
                }
                rulings
            }
            None if next.is_none() => footer(rows),
            None => rows.iter().map(|row| row.is_rule.then_some(Ruling::Skip)).collect(),
        }
    }

    fn is_units(&self, row: &HeldRow, shape: &RowShape) -> bool {
        // Beyond the columns of the data, the row may hold settings that change from run to run.
        let columns = if shape.dialect == Dialect::Spaces { usize::MAX } else { shape.cells.min(shape.filled) };
        self.units.as_ref().is_some_and(|units| units.iter().take(columns).eq(row.texts.iter().take(columns)))
    }

    fn is_header_row(&self, row: &HeldRow, shape: &RowShape) -> bool {
        self.names.contains(&row.texts) || self.is_units(row, shape)
    }

    /// Finds the rows that repeat the names and the units.
    fn repeat(&self, rows: &[HeldRow], shape: &RowShape) -> Option<Repeat> {
        let names = self.names.first()?;
        let first = rows.iter().position(|row| row.texts == *names)?;
        let last = rows.iter().rposition(|row| row.texts == *names)?;
        let has_units = self.units.is_none() || rows.iter().any(|row| self.is_units(row, shape));
        let has_names = self.names.iter().all(|names| rows.iter().any(|row| row.texts == *names));
        let is_alone = rows.iter().all(|row| row.texts == *names || row.is_rule);
        // A row of words under the names that the first header lacks may give other units.
        let has_more = rows.get(last + 1).is_some_and(|row| {
            let is_known = self.is_header_row(row, shape) || self.labels.contains(&label(&row.texts));
            !is_known && !row.is_rule && row.values == 0 && row.texts.len() == names.len()
        });
        (has_names && (has_units || is_alone) && !has_more).then_some(Repeat { first, last })
    }

    /// Whether the row at `at` names the columns of rows below it.
    fn is_other_header(&self, rows: &[HeldRow], at: usize, next: Option<&HeldRow>, shape: &RowShape) -> bool {
        let row = &rows[at];
        let names: BTreeSet<&String> = row.filled().collect();
        let is_own = self.names.first() == Some(&row.texts);
        let is_words = row.values == 0 && !row.is_rule && !row.reports_fault() && !row.opens_summary();
        let is_apart = names.len() > 1 || row.follows_blank || self.shares_a_name(row);
        if !(is_own || is_words && is_apart) {
            return false;
        }
        let fits = |data: &HeldRow| {
            let unnamed = usize::from(shape.dialect != Dialect::Spaces && row.texts.len() > 1);
            row.filled().count() + unnamed >= data.texts.len()
        };
        let is_labelled_data = |data: &HeldRow| {
            data.values > 0 && data.texts.len() == row.texts.len() && !data.opens_summary() && self.shares_a_name(row)
        };
        match rows[at + 1..].iter().find(|data| self.may_be_sample(data) || is_labelled_data(data)) {
            Some(data) => fits(data),
            None => next.is_some_and(fits),
        }
    }

    /// A date or a page number among the titles is no sample.
    fn may_be_sample(&self, row: &HeldRow) -> bool {
        row.starts_with_value && row.texts != ["1"] && !self.labels.contains(&label(&row.texts))
    }

    fn shares_a_name(&self, row: &HeldRow) -> bool {
        let name = |text: &String| loose_name(&Heading::parse(text).name);
        let own: BTreeSet<String> = self.names.iter().take(1).flatten().map(name).collect();
        row.filled().map(name).any(|name| !name.is_empty() && own.contains(&name))
    }

    /// Rules on the rows above a header, and gives `length` rulings in all.
    fn around_header(&self, rows: &[HeldRow], length: usize, shape: &RowShape) -> Vec<Option<Ruling>> {
        let mut is_apart = false;
        let rule = |row: &HeldRow| {
            is_apart |= row.follows_blank || row.opens_summary();
            let is_word = (row.first().is_word() || row.first().labels_part_of_summary()) && !row.reports_fault();
            let is_sentence = row.values == 0 && row.texts.first().is_some_and(|text| text.contains(' '));
            let is_title = is_word && (is_apart || is_sentence) || row.footer == Some(Footer::Sure);
            // A Fortran listing starts each page with a lone 1.
            let is_page_break = shape.dialect == Dialect::Spaces && shape.width > 1 && row.texts == ["1"];
            let is_known = row.is_rule || is_page_break || self.labels.contains(&label(&row.texts));
            Some(if is_title || is_known { Ruling::Skip } else { Ruling::Doubt(Surroundings::Header) })
        };
        let mut rulings: Vec<Option<Ruling>> = rows.iter().map(rule).collect();
        rulings.resize(length, None);
        rulings
    }
}

/// The first and the last row of an interlude that repeat the names.
struct Repeat {
    first: usize,
    last: usize,
}

/// Rules on the rows at the end of the file. They are a footer only if none after them may be data.
fn footer(rows: &[HeldRow]) -> Vec<Option<Ruling>> {
    let start = rows.iter().rposition(|row| row.footer.is_none() && !row.is_rule).map_or(0, |data| data + 1);
    let mut is_in_summary = false;
    let rule = |(at, row): (usize, &HeldRow)| {
        if at < start {
            return None;
        }
        let opens_summary = row.opens_summary() && !row.may_name_a_case();
        is_in_summary |= opens_summary;
        let is_summary = is_in_summary && (opens_summary || row.first().labels_part_of_summary());
        let is_remark = row.follows_blank && row.values == 0 && !row.reports_fault();
        let is_sure = row.is_rule || is_summary || is_remark || row.footer == Some(Footer::Sure);
        Some(if is_sure { Ruling::Skip } else { Ruling::Doubt(Surroundings::Footer) })
    };
    rows.iter().enumerate().map(rule).collect()
}
