//! Named values.

use super::{Extent, Table, Value};
use crate::eval::{Code, Diagnostic, Result};
use crate::spelling::{did_you_mean, listed};
use crate::syntax::Span;
use std::rc::Rc;

pub type Entry = (Rc<str>, Value);

#[derive(Clone)]
pub enum Record {
    Fields {
        entries: Rc<[Entry]>,
        extent: Extent,
    },
    /// Its cells are fetched when asked for, so that a fault in another column does no harm.
    Row {
        table: Table,
        index: usize,
    },
}

impl Record {
    pub fn new(entries: Vec<Entry>) -> Self {
        Self::Fields { extent: Extent::holding(entries.iter().map(|(_, value)| value)), entries: entries.into() }
    }

    pub fn of<const N: usize>(entries: [(&str, Value); N]) -> Value {
        Value::Record(Self::new(entries.into_iter().map(|(name, value)| (name.into(), value)).collect()))
    }

    pub(super) fn extent(&self) -> Extent {
        match self {
            Self::Fields { extent, .. } => *extent,
            Self::Row { table, .. } => Extent { size: 0, ..table.extent() },
        }
    }

    pub fn names(&self) -> Vec<Rc<str>> {
        match self {
            Self::Fields { entries, .. } => entries.iter().map(|(name, _)| name.clone()).collect(),
            Self::Row { table, .. } => table.names().to_vec(),
        }
    }

    pub fn position(&self, name: &str, span: Span) -> Result<usize> {
        match self {
            Self::Row { table, .. } => table.position(name, span),
            Self::Fields { entries, .. } => entries
                .iter()
                .position(|(known, _)| **known == *name)
                .ok_or_else(|| unknown_field("this record", name, entries.iter().map(|(known, _)| &**known), span)),
        }
    }

    pub fn get(&self, name: &str, span: Span) -> Result<Value> {
        self.value_at(self.position(name, span)?, span)
    }

    fn value_at(&self, position: usize, span: Span) -> Result<Value> {
        match self {
            Self::Fields { entries, .. } => Ok(entries[position].1.clone()),
            Self::Row { table, index } => table.column_at(position, span)?.item(*index, span),
        }
    }

    pub fn entries(&self, span: Span) -> Result<Vec<Entry>> {
        self.names()
            .into_iter()
            .enumerate()
            .map(|(position, name)| Ok((name, self.value_at(position, span)?)))
            .collect()
    }
}

/// An error that offers the nearest of `known`, or else lists them.
pub(in crate::eval) fn unknown_field<'a>(
    owner: &str,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
    span: Span,
) -> Diagnostic {
    let all = || {
        let names = listed(known.clone().take(40).map(|name| format!("`{name}`")), "and");
        (!names.is_empty()).then(|| format!("it has {names}"))
    };
    Diagnostic::at(Code::UnknownField, span, format!("{owner} has no field `{name}`"))
        .maybe_help(did_you_mean(name, known.clone()).or_else(all))
}
