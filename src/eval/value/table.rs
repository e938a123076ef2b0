//! Named columns of one length. A column of a file is parsed when it is used.

use super::record::unknown_field;
use super::{Extent, ListBuilder, Numbers, Record, Value};
use crate::data::{self, DataTable};
use crate::eval::{At, Code, Diagnostic, Result};
use crate::fatigue::working::Column;
use crate::mesh::Mesh;
use crate::syntax::Span;
use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone)]
pub struct Table(Rc<Contents>);

#[derive(Clone)]
struct Contents {
    names: Rc<[Rc<str>]>,
    columns: Vec<OnceCell<Value>>,
    backing: Backing,
    extent: Extent,
    mesh: Option<Arc<Mesh>>,
}

#[derive(Clone)]
enum Backing {
    Made {
        rows: usize,
    },
    File(DataTable),
    /// Some rows of a table that is not itself a selection.
    Selection {
        whole: Table,
        rows: Vec<usize>,
    },
    /// Consecutive rows of a table that is not itself a slice.
    Slice {
        whole: Table,
        rows: Range<usize>,
    },
    /// A table with more columns after its own.
    Widened {
        narrow: Table,
    },
}

impl Table {
    fn with_backing(names: Rc<[Rc<str>]>, backing: Backing, extent: Extent) -> Self {
        Self(Rc::new(Contents { columns: vec![OnceCell::new(); names.len()], names, backing, extent, mesh: None }))
    }

    pub fn from_file(file: DataTable) -> Self {
        Self::with_backing(
            file.names().iter().map(|name| name.as_str().into()).collect(),
            Backing::File(file),
            Extent::default(),
        )
    }

    /// Each column is a list of `rows` items.
    pub fn from_columns(columns: Vec<(Rc<str>, Value)>, rows: usize) -> Self {
        let extent = Extent::holding(columns.iter().map(|(_, column)| column));
        let (names, columns): (Vec<_>, Vec<_>) =
            columns.into_iter().map(|(name, column)| (name, OnceCell::from(column))).unzip();
        Self(Rc::new(Contents { names: names.into(), columns, backing: Backing::Made { rows }, extent, mesh: None }))
    }

    pub fn from_numbers(columns: &[Column]) -> Self {
        let column =
            |column: &Column| (column.name.into(), Numbers::new(column.values.as_slice(), column.unit.clone()).into());
        Self::from_columns(columns.iter().map(column).collect(), columns.first().map_or(0, |first| first.values.len()))
    }

    /// All must have the fields of the first, and no others.
    pub fn from_records(records: &[Record], span: Span) -> Result<Self> {
        let names = records.first().map(Record::names).unwrap_or_default();
        let mut columns: Vec<ListBuilder> = names.iter().map(|_| ListBuilder::default()).collect();
        for (row, record) in records.iter().enumerate() {
            if record.names().len() != names.len() {
                let message = format!(
                    "every row of a table has the same fields, but row {} has {} and the first has {}",
                    row + 1,
                    record.names().len(),
                    names.len()
                );
                return Err(Diagnostic::at(Code::BadArgument, span, message));
            }
            for (name, column) in names.iter().zip(&mut columns) {
                record.get(name, span).and_then(|cell| column.push(cell, span)).map_err(|mut error| {
                    error.message = format!("in row {}, column `{name}`: {}", row + 1, error.message);
                    error
                })?;
            }
        }
        Ok(Self::from_columns(
            names.into_iter().zip(columns.into_iter().map(ListBuilder::finish)).collect(),
            records.len(),
        ))
    }

    pub(super) fn extent(&self) -> Extent {
        self.0.extent
    }

    pub fn names(&self) -> &[Rc<str>] {
        &self.0.names
    }

    /// The file, for a table just as `read` gave it.
    pub fn file(&self) -> Option<&DataTable> {
        if let Backing::File(file) = &self.0.backing { Some(file) } else { None }
    }

    /// The model to which the labels in the column `node` belong.
    pub fn mesh(&self) -> Option<&Arc<Mesh>> {
        self.0.mesh.as_ref()
    }

    pub fn with_mesh(mut self, mesh: Option<Arc<Mesh>>) -> Self {
        Rc::make_mut(&mut self.0).mesh = mesh;
        self
    }

    pub fn rows(&self, span: Span) -> Result<usize> {
        match &self.0.backing {
            Backing::Made { rows } => Ok(*rows),
            Backing::File(file) => file.rows().at(span),
            Backing::Selection { rows, .. } => Ok(rows.len()),
            Backing::Slice { rows, .. } => Ok(rows.len()),
            Backing::Widened { narrow } => narrow.rows(span),
        }
    }

    pub(super) fn row(&self, index: usize) -> Record {
        Record::Row { table: self.clone(), index }
    }

    pub(super) fn select(&self, places: &[usize]) -> Self {
        let backing = match &self.0.backing {
            Backing::Selection { whole, rows } => {
                Backing::Selection { whole: whole.clone(), rows: places.iter().map(|&place| rows[place]).collect() }
            }
            _ => Backing::Selection { whole: self.clone(), rows: places.to_vec() },
        };
        self.derived(self.0.names.clone(), backing, Extent { size: places.len(), depth: 0 })
    }

    pub(super) fn slice(&self, range: Range<usize>) -> Self {
        let backing = match &self.0.backing {
            Backing::Slice { whole, rows } => {
                Backing::Slice { whole: whole.clone(), rows: rows.start + range.start..rows.start + range.end }
            }
            _ => Backing::Slice { whole: self.clone(), rows: range },
        };
        self.derived(self.0.names.clone(), backing, Extent::default())
    }

    /// Adds columns that have new names and one item for each row. Those that it has already are not read for this.
    pub fn widened(&self, added: Vec<(Rc<str>, Value)>) -> Self {
        let names = self.names().iter().chain(added.iter().map(|(name, _)| name)).cloned().collect();
        let extent = Extent::holding(added.iter().map(|(_, column)| column));
        let extent = Extent { size: extent.size.saturating_add(self.extent().size), ..extent };
        let wide = self.derived(names, Backing::Widened { narrow: self.clone() }, extent);
        for (place, (_, column)) in wide.0.columns[self.names().len()..].iter().zip(added) {
            place.get_or_init(|| column);
        }
        wide
    }

    /// Every table that is made from another is made here. `own` is the extent of what it adds.
    fn derived(&self, names: Rc<[Rc<str>]>, backing: Backing, own: Extent) -> Self {
        let source = match &backing {
            Backing::Selection { whole, .. } | Backing::Slice { whole, .. } => whole,
            _ => self,
        };
        // A column is fetched through each table below, so the limit of depth must count them.
        let extent = Extent { depth: own.depth.max(source.extent().depth + 1), size: own.size.max(self.extent().size) };
        Self::with_backing(names, backing, extent).with_mesh(self.mesh().cloned())
    }

    /// Exactly if it can, then without regard to case, spaces and punctuation.
    pub fn position(&self, name: &str, span: Span) -> Result<usize> {
        match &self.0.backing {
            Backing::File(file) => file.find(name).at(span),
            Backing::Selection { whole, .. } | Backing::Slice { whole, .. } => whole.position(name, span),
            Backing::Made { .. } => self.position_among_names(name, span),
            Backing::Widened { narrow } => {
                let added = &self.names()[narrow.names().len()..];
                if let Some(position) = added.iter().position(|known| **known == *name) {
                    return Ok(narrow.names().len() + position);
                }
                // A file knows more names for its columns, and why a name is unclear.
                narrow.position(name, span).or_else(|error| match self.position_among_names(name, span) {
                    Ok(position) if position >= narrow.names().len() => Ok(position),
                    Err(unknown) if !self.has_name_like(name) => Err(unknown),
                    _ => Err(error),
                })
            }
        }
    }

    fn has_name_like(&self, name: &str) -> bool {
        self.names().iter().any(|known| data::loose_name(known) == data::loose_name(name))
    }

    fn position_among_names(&self, name: &str, span: Span) -> Result<usize> {
        let names = || self.names().iter().map(|known| &**known);
        let loosely = || {
            let wanted = data::loose_name(name);
            let mut matching = names().enumerate().filter(|(_, known)| data::loose_name(known) == wanted);
            matching.next().filter(|_| matching.next().is_none()).map(|(position, _)| position)
        };
        names()
            .position(|known| known == name)
            .or_else(loosely)
            .ok_or_else(|| unknown_field("this table", name, names(), span))
    }

    pub fn column(&self, name: &str, span: Span) -> Result<Value> {
        self.column_at(self.position(name, span)?, span)
    }

    pub fn column_at(&self, position: usize, span: Span) -> Result<Value> {
        if let Some(known) = self.0.columns[position].get() {
            return Ok(known.clone());
        }
        let column = match &self.0.backing {
            Backing::File(file) => match file.column(position).at(span)? {
                // Not kept: each mention has its own place for faults, and the file keeps what it has loaded.
                data::Column::Numbers(column) => return Ok(Numbers::in_file(column, span).into()),
                data::Column::Booleans(bools) => Value::Bools(bools.into()),
                data::Column::Text(texts) => Value::packed(texts),
            },
            Backing::Selection { whole, rows } => whole.column_at(position, span)?.select(rows, span)?,
            Backing::Slice { whole, rows } => whole.column_at(position, span)?.slice(rows.clone(), span)?,
            Backing::Widened { narrow } => return narrow.column_at(position, span),
            Backing::Made { .. } => unreachable!("a made table has all its columns"),
        };
        Ok(self.0.columns[position].get_or_init(|| column).clone())
    }
}
