//! A file with several tables, when none was picked. It has columns but no rows.

use super::channels::ChannelTable;
use super::tables::FileNotes;
use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::file_table::{ColumnType, FileTable, InnerTable, RowCount, Selection, Sink};
use crate::data::heading::{Heading, loose_name};
use crate::data::input::StampedFile;
use std::collections::HashMap;
use std::sync::Arc;

pub struct SeveralTables {
    description: String,
    /// The tables in words.
    list: String,
    tables: Vec<InnerTable>,
    /// A name that is in several tables has its table before it.
    headings: Vec<Heading>,
    /// For each loose name, the last table that has it and the number of tables that do.
    holders: HashMap<String, (usize, usize)>,
    notes: Arc<FileNotes>,
}

impl SeveralTables {
    pub fn new(format: &str, list: String, labelled: Vec<(String, ChannelTable)>, notes: Arc<FileNotes>) -> Self {
        let mut holders = HashMap::new();
        for (index, (_, table)) in labelled.iter().enumerate() {
            for name in table.headings.iter().flat_map(|heading| [&heading.name, &heading.alias]) {
                let (last, count) = holders.entry(loose_name(name)).or_insert((index, 1));
                *count += usize::from(*last != index);
                *last = index;
            }
        }
        let mut headings = Vec::new();
        let mut tables = Vec::new();
        for (label, table) in labelled {
            let first = headings.len();
            for heading in &table.headings {
                let mut heading = heading.clone();
                if holders[&loose_name(&heading.name)].1 > 1 {
                    heading.name = format!("{label}/{}", heading.name);
                }
                headings.push(heading);
            }
            tables.push(InnerTable { table: Arc::new(table), columns: first..headings.len() });
        }
        let description = format!("{format} with {list}");
        Self { description, list, tables, headings, holders, notes }
    }

    fn ambiguous(&self, what: &str) -> DataError {
        DataErrorKind::Ambiguous
            .error(format!("{} holds several tables, {what}", self.notes.file))
            .with_help(format!("choose one by number or name, as in `table: 1`; it has {}", self.list))
    }

    fn holder(&self, column: usize) -> &InnerTable {
        &self.tables[self.tables.partition_point(|inner| inner.columns.end <= column)]
    }
}

impl FileTable for SeveralTables {
    fn headings(&self) -> &[Heading] {
        &self.headings
    }

    fn names_origin(&self) -> Option<String> {
        self.notes.left_out_names()
    }

    fn check_name(&self, name: &str) -> Result<(), DataError> {
        let key = loose_name(name);
        let is_position = key.strip_prefix("column").is_some_and(|number| number.parse::<usize>().is_ok());
        match self.holders.get(&key) {
            Some((_, 2..)) => Err(self.ambiguous(&format!("and more than one has a column {}", shown(name)))),
            None if is_position => Err(self.ambiguous(&format!("so {} could be in any", shown(name)))),
            // A channel of this name that cannot be read may be the one that is meant.
            _ => match self.notes.left_out.iter().find(|item| item.name == name) {
                Some(item) => Err(self.notes.refusal(item)),
                None => self.notes.check_name(name, &self.headings),
            },
        }
    }

    fn inner_table(&self, column: usize) -> Option<&InnerTable> {
        Some(self.holder(column))
    }

    fn describe(&self) -> String {
        self.notes.described(&self.description)
    }

    fn warnings(&self) -> &[String] {
        &self.notes.warnings
    }

    fn companions(&self) -> &[StampedFile] {
        &self.notes.companions
    }

    fn parts(&self) -> usize {
        1
    }

    fn length_hint(&self) -> u64 {
        0
    }

    fn column_type(&self, column: usize) -> Result<ColumnType, DataError> {
        let inner = self.holder(column);
        inner.table.column_type(column - inner.columns.start)
    }

    fn count(&self, _: usize, _: &[usize]) -> Result<RowCount, DataError> {
        Err(self.ambiguous("which have no rows in common"))
    }

    fn numbers(&self, _: usize, _: Selection, _: Sink) -> Result<(), DataError> {
        Err(self.ambiguous("which have no rows in common"))
    }
}
