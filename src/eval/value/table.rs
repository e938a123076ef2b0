//! Named columns of one length. A column of a file is parsed when it is used.

use super::record::unknown_field;
use super::{Extent, ListBuilder, Numbers, Record, Value};
use crate::data::{self, DataTable};
use crate::eval::{At, Code, Diagnostic, Result};
use crate::fatigue::working::Column;
use crate::mesh::Mesh;
use crate::syntax::Span;
use std::cell::OnceCell;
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
                    "every row of a table has the same fields, but row {row} has {} and the first has {}",
                    record.names().len(),
                    names.len()
                );
                return Err(Diagnostic::at(Code::BadArgument, span, message));
            }
            for (name, column) in names.iter().zip(&mut columns) {
                record.get(name, span).and_then(|cell| column.push(cell, span)).map_err(|mut error| {
                    error.message = format!("in row {row}, column `{name}`: {}", error.message);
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
        Self::with_backing(
            self.0.names.clone(),
            backing,
            Extent { size: self.extent().size.max(places.len()), ..self.extent() },
        )
        .with_mesh(self.mesh().cloned())
    }

    /// Exactly if it can, then without regard to case, spaces and punctuation.
    pub fn position(&self, name: &str, span: Span) -> Result<usize> {
        match &self.0.backing {
            Backing::File(file) => file.find(name).at(span),
            Backing::Selection { whole, .. } => whole.position(name, span),
            Backing::Made { .. } => {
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
        }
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
            Backing::Made { .. } => unreachable!("a made table has all its columns"),
        };
        Ok(self.0.columns[position].get_or_init(|| column).clone())
    }
}
