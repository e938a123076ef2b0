//! A file that holds several tables. Blocks with the same names and units are one table, wherever they stand.

use super::columns::Grid;
use super::rows::Place;
use crate::data::account::Account;
use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::file_table::{BlockSink, ColumnType, FileTable, RowCount, Selection, Sink};
use crate::data::heading::{Heading, loose_name};
use crate::data::options::{Pick, Settings};
use crate::spelling::{counted, listed};
use std::collections::HashMap;

const MAX_BLOCKS: usize = 100_000;
const MAX_LISTED: usize = 8;

/// The blocks of one table, in the order of the file.
struct Table {
    blocks: Vec<Grid>,
    /// The block of each part, and its index within that block.
    parts: Vec<(usize, usize)>,
    /// The last line of the last block, unless that ends the file.
    last_line: Option<u64>,
    /// The last line of the file, once it is known.
    file_end: u64,
}

/// Gives the table that `settings` picks, or else the only one. `grid` starts at the top of the file.
pub fn choose(grid: Grid, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let has_others =
        || -> Result<bool, DataError> { Ok(grid.has_next_block && grid.survey(0)?.next_table().is_some()) };
    if settings.table.is_none() && !has_others()? {
        return Ok(Box::new(grid));
    }
    let place = grid.rows.place();
    let mut tables = list(&grid)?;
    let matching = |test: &dyn Fn(&Grid) -> bool| -> Vec<usize> {
        (0..tables.len()).filter(|&at| tables[at].blocks.iter().any(test)).collect()
    };
    let (found, asked) = match &settings.table {
        None if tables.len() == 1 => (vec![0], String::new()),
        None => return Err(several(&place, &tables)),
        Some(Pick::Numbered(number)) => {
            ((0..tables.len()).filter(|at| at + 1 == *number).collect(), number.to_string())
        }
        Some(Pick::Named(name)) => {
            let key = loose_name(name);
            let by_title = matching(&|grid| grid.titles.iter().any(|title| loose_name(title) == key));
            let by_words = matching(&|grid| grid.titles.iter().any(|title| loose_name(title).contains(&key)));
            let by_column = matching(&|grid| grid.headings.iter().any(|heading| loose_name(&heading.name) == key));
            let found = [by_title, by_words, by_column].into_iter().find(|found| !found.is_empty() && !key.is_empty());
            (found.unwrap_or_default(), shown(name))
        }
    };
    let message = match found[..] {
        [only] => return tables.swap_remove(only).unless_partly_named(settings, &place),
        [] => format!("{place} has no table {asked}"),
        _ => format!("{place} has several tables that answer to {asked}"),
    };
    Err(DataErrorKind::BadOption.error(message).with_help(format!("it holds {}", summary(&tables))))
}

/// The error for a scan that has met a second table.
pub(super) fn refusal(grid: &Grid) -> DataError {
    list(grid).map_or_else(|error| error, |tables| several(&grid.rows.place(), &tables))
}

fn several(place: &str, tables: &[Table]) -> DataError {
    let error = |message| DataErrorKind::Ambiguous.error(message);
    if let [only] = tables {
        let line = only.blocks.get(1).map_or(0, Grid::top_line);
        return error(format!("{place} has its header again in another form, in {} {line}", only.noun()))
            .with_help("add `table: 1` to join the blocks");
    }
    error(format!("{place} holds {} different tables: {}", tables.len(), summary(tables)))
        .with_help("choose one by its number, as in `table: 2`, or by its title")
}

fn summary(tables: &[Table]) -> String {
    let describe = |(at, table): (usize, &Table)| {
        let first = &table.blocks[0];
        let heading = |heading: &Heading| match &heading.unit {
            Some(unit) => shown(&format!("{} [{}]", heading.name, unit.text)),
            None => shown(&heading.name),
        };
        let more = first.headings.len().saturating_sub(MAX_LISTED);
        let names =
            first.headings.iter().take(MAX_LISTED).map(heading).chain((more > 0).then(|| format!("{more} more")));
        let title = first.titles.last().map(|title| format!(" under {}", shown(title))).unwrap_or_default();
        let lines = format!("{}s {} to {}", table.noun(), first.top_line(), table.last_line.unwrap_or(table.file_end));
        let blocks = if table.blocks.len() > 1 {
            format!("{} within ", counted(table.blocks.len(), "block"))
        } else {
            String::new()
        };
        format!("table {} in {blocks}{lines}{title}, with {}", at + 1, listed(names, "and"))
    };
    let more = tables.len().saturating_sub(MAX_LISTED);
    let all =
        tables.iter().enumerate().take(MAX_LISTED).map(describe).chain((more > 0).then(|| format!("{more} more")));
    all.collect::<Vec<_>>().join("; ")
}

fn list(grid: &Grid) -> Result<Vec<Table>, DataError> {
    let mut tables: Vec<Table> = Vec::new();
    let mut positions = HashMap::new();
    let mut next = Some(grid.rows.reopen(None)?);
    for _ in 0..MAX_BLOCKS {
        let Some(mut block) = next.take() else { return Ok(tables) };
        block.is_one_block = true;
        let mut end = Place { part: block.parts.len() - 1, line: 0 };
        for part in 0..block.parts.len() {
            if let Some(line) = block.survey(part)?.next_table() {
                end = Place { part, line };
                next = Some(block.rows.reopen(Some(end))?);
                break;
            }
        }
        block.parts.truncate(end.part + 1);
        block.parts.shrink_to_fit();
        let start = block.rows.first_line(end.part)?;
        let last_line = next.is_some().then(|| (start + end.line).saturating_sub(1));
        if next.as_ref().is_some_and(|next| next.first_data_line <= block.first_data_line) {
            let message = format!(
                "the table that starts in {} {} has no clear header",
                block.dialect.row_noun(),
                block.top_line()
            );
            return Err(DataErrorKind::Ambiguous.error(message).at(&grid.rows.place()).with_help("use `names_line:`"));
        }
        let file_end =
            if next.is_none() { start + block.rows.scan(end.part, &mut |_: super::Row| Ok(()))? } else { 0 };
        let unit = |heading: &Heading| heading.unit.as_ref().map(|unit| unit.text.clone());
        let key: Vec<_> = block.headings.iter().map(|heading| (heading.name.clone(), unit(heading))).collect();
        let position = *positions.entry(key).or_insert(tables.len());
        if position == tables.len() {
            tables.push(Table { blocks: Vec::new(), parts: Vec::new(), last_line, file_end: 0 });
        }
        let table = &mut tables[position];
        let index = table.blocks.len();
        table.parts.extend((0..block.parts.len()).map(|part| (index, part)));
        table.blocks.push(block);
        table.last_line = last_line;
        if next.is_none() {
            tables.iter_mut().for_each(|table| table.file_end = file_end.saturating_sub(1));
        }
    }
    let message = format!("{} changes from one table to another more than {MAX_BLOCKS} times", grid.rows.place());
    Err(DataErrorKind::Limit.error(message).with_help("export each table to a file of its own"))
}

impl Table {
    fn noun(&self) -> &'static str {
        self.blocks[0].dialect.row_noun()
    }

    fn locate(&self, part: usize) -> (&Grid, usize) {
        let (block, index) = self.parts[part];
        (&self.blocks[block], index)
    }

    /// A user who asks for `Run 1` must not be given `Run 2` with it unawares.
    fn unless_partly_named(self, settings: &Settings, place: &str) -> Result<Box<dyn FileTable>, DataError> {
        let Some(Pick::Named(name)) = &settings.table else { return Ok(Box::new(self)) };
        let key = loose_name(name);
        let is_column = self.headings().iter().any(|heading| loose_name(&heading.name) == key);
        let other_title = |grid: &Grid| -> Result<bool, DataError> {
            let differs =
                |label: &String| label.contains(|c: char| c.is_ascii_digit()) && !loose_name(label).contains(&key);
            let is_numbered = key.ends_with(|c: char| c.is_ascii_digit());
            Ok(is_numbered
                && (grid.titles.last().is_some_and(differs)
                    || grid.has_next_block && grid.survey(0)?.next_table().is_none()))
        };
        for block in &self.blocks {
            if !is_column && other_title(block)? {
                return Err(DataErrorKind::BadOption
                    .error(format!("{place}: {} is one of several blocks with the same names and units", shown(name)))
                    .with_help("such blocks are one table; choose it by its number, and take the rows that you need"));
            }
        }
        Ok(Box::new(self))
    }
}

impl FileTable for Table {
    fn headings(&self) -> &[Heading] {
        &self.blocks[0].headings
    }

    fn names_origin(&self) -> Option<String> {
        self.blocks[0].names_origin()
    }

    fn describe(&self) -> String {
        self.blocks[0].describe()
    }

    fn parts(&self) -> usize {
        self.parts.len()
    }

    fn length_hint(&self) -> u64 {
        let ends = self
            .blocks
            .iter()
            .skip(1)
            .map(|block| block.first_data_line)
            .chain([self.last_line.unwrap_or(self.file_end) + 1]);
        self.blocks.iter().zip(ends).map(|(block, end)| end.saturating_sub(block.first_data_line)).sum()
    }

    fn column_type(&self, column: usize) -> Result<ColumnType, DataError> {
        let mut found = ColumnType::Blank;
        for block in &self.blocks {
            match block.column_type(column)? {
                other if found == ColumnType::Blank => found = other,
                other if other == found || other == ColumnType::Blank => {}
                _ => {
                    let name = shown(&self.headings()[column].name);
                    let place = format!("{}, {} {}", block.rows.place(), self.noun(), block.first_data_line);
                    let message = format!("column {name} holds another kind of value here than above");
                    return Err(DataErrorKind::BadColumn.error(message).at(&place));
                }
            }
        }
        Ok(found)
    }

    fn count(&self, part: usize, required: &[usize]) -> Result<RowCount, DataError> {
        let (block, part) = self.locate(part);
        block.count(part, required)
    }

    fn numbers(&self, part: usize, selection: Selection, sink: Sink) -> Result<(), DataError> {
        let (block, part) = self.locate(part);
        block.numbers(part, selection, sink)
    }

    fn columns(&self, part: usize, columns: &[usize], required: &[usize], sink: BlockSink) -> Result<(), DataError> {
        let (block, part) = self.locate(part);
        block.columns(part, columns, required, sink)
    }

    fn texts(&self, part: usize, selection: Selection) -> Result<Vec<String>, DataError> {
        let (block, part) = self.locate(part);
        block.texts(part, selection)
    }

    fn each_text(&self, part: usize, selection: Selection, sink: &mut dyn FnMut(&str)) -> Result<(), DataError> {
        let (block, part) = self.locate(part);
        block.each_text(part, selection, sink)
    }

    fn account(&self) -> Option<Account> {
        let mut accounts = self.blocks.iter().map(Grid::own_account);
        let mut whole = accounts.next()?;
        accounts.for_each(|account| whole.append(account));
        if let Some(last) = self.last_line {
            whole.skipped.add(last + 1..self.file_end + 1);
        }
        Some(whole)
    }
}
