//! Values as text.

use super::{Function, Object, Table, Value};
use crate::eval::{At, Result, limits};
use crate::syntax::Span;
use crate::units::{Unit, show_date, show_number};
use unicode_width::UnicodeWidthStr;

/// How much of a long list or table is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// As `print` shows it: text without quotes, and up to 1000 items or rows.
    Full,
    /// As the REPL and messages show it.
    Brief,
}

impl Detail {
    fn max_items(self) -> usize {
        if self == Self::Full { 1000 } else { 20 }
    }
}

/// The indices to show of `len` items, with `None` where some are left out.
fn shown_indices(len: usize, most: usize) -> Vec<Option<usize>> {
    if len <= most {
        (0..len).map(Some).collect()
    } else {
        (0..6).map(Some).chain([None]).chain((len - 3..len).map(Some)).collect()
    }
}

/// Rows of cells as lines, each column aligned to the right.
pub fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let columns = rows.first().map_or(0, Vec::len);
    let widths: Vec<usize> =
        (0..columns).map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(200)).collect();
    let padded = |(cell, width): (&String, &usize)| format!("{}{cell}", " ".repeat(width.saturating_sub(cell.width())));
    rows.iter().map(|row| row.iter().zip(&widths).map(padded).collect::<Vec<_>>().join("  ")).collect()
}

impl Value {
    pub fn show(&self, detail: Detail, span: Span) -> Result<String> {
        match self {
            Self::Text(text) if detail == Detail::Full => Ok(text.to_string()),
            Self::Table(table) => show_table(table, detail, span),
            Self::List(list)
                if list.items.as_texts().is_none() && list.items.iter().any(|item| matches!(item, Self::Object(_))) =>
            {
                Ok(self.item_texts(detail, span, |item| item.inline(detail, span))?.join("\n"))
            }
            _ => self.inline(detail, span),
        }
    }

    /// Shows the value on one line, as part of a longer text.
    pub fn inline(&self, detail: Detail, span: Span) -> Result<String> {
        Ok(match self {
            Self::Number(date) if date.unit.is_date() => show_date(date.value),
            Self::Number(quantity) => quantity.to_string(),
            Self::Bool(value) => value.to_string(),
            Self::Text(text) => format!("\"{text}\""),
            Self::Numbers(_) | Self::Bools(_) | Self::List(_) => {
                let items = self.item_texts(detail, span, |item| {
                    if matches!(self, Self::Numbers(_)) { item.cell(span) } else { item.inline(detail, span) }
                })?;
                let text = self.shown_unit().unwrap_or(&Unit::PLAIN).after(format!("[{}]", items.join(", ")));
                let len = self.len(span)?;
                if len > detail.max_items() { format!("{text} ({len} items)") } else { text }
            }
            Self::Record(record) => {
                braced(record.entries(span)?.iter().map(|(name, value)| (&**name, value)), detail, span)?
            }
            Self::Table(table) => format!("table of {} rows ({})", table.rows(span)?, table.names().join(", ")),
            Self::Function(Function::Script(closure)) => format!("fn {}", closure.signature()),
            Self::Function(Function::Builtin(builtin)) => builtin.signature(),
            Self::Object(object) => show_object(object, span)?,
            Self::Unknown(_) => return Err(crate::eval::Diagnostic::unknowable()),
        })
    }

    /// The unit that follows a list, or stands in the heading of a column.
    fn shown_unit(&self) -> Option<&Unit> {
        self.unit().filter(|unit| !unit.is_plain() && !unit.is_date())
    }

    /// Shows the value as a table cell. The unit is in the heading.
    fn cell(&self, span: Span) -> Result<String> {
        match self {
            Self::Number(number) if !number.unit.is_date() => Ok(show_number(number.value)),
            Self::Text(text) => Ok(text.replace(['\n', '\r'], " ")),
            other => other.inline(Detail::Brief, span),
        }
    }

    fn item_texts(&self, detail: Detail, span: Span, show: impl Fn(&Self) -> Result<String>) -> Result<Vec<String>> {
        let mut bytes = 0;
        let text = |position: Option<usize>| {
            let text = position.map_or(Ok("…".to_owned()), |position| show(&self.item(position, span)?))?;
            bytes += text.len();
            if bytes > limits::TEXT_BYTES { Err(limits::text_too_long(span)) } else { Ok(text) }
        };
        let mut texts: Vec<String> =
            shown_indices(self.len(span)?, detail.max_items()).into_iter().map(text).collect::<Result<_>>()?;
        if self.unit().is_some_and(Unit::is_date) {
            show_midnight(&mut texts);
        }
        Ok(texts)
    }
}

/// Among dates with a time of day, those at midnight get theirs too.
fn show_midnight(dates: &mut [String]) {
    if dates.iter().any(|date| date.contains(':')) {
        dates.iter_mut().filter(|date| date.contains('-') && !date.contains(' ')).for_each(|date| *date += " 00:00:00");
    }
}

fn braced<'a>(entries: impl Iterator<Item = (&'a str, &'a Value)>, detail: Detail, span: Span) -> Result<String> {
    let mut text = String::from("{");
    for (name, value) in entries {
        text += &format!("{} {name}: {}", if text.len() > 1 { "," } else { "" }, value.inline(detail, span)?);
        if text.len() > limits::TEXT_BYTES {
            return Err(limits::text_too_long(span));
        }
    }
    Ok(text + " }")
}

fn show_object(object: &Object, span: Span) -> Result<String> {
    if let Some(show) = object.object_type.show {
        return show(object).at(span);
    }
    let name = object.origin.as_ref().map_or(object.object_type.name, |origin| origin.builtin.name);
    let inputs = object.inputs().map(|argument| (argument.parameter.name, &argument.value));
    Ok(if object.inputs().next().is_none() {
        format!("{name}()")
    } else {
        format!("{name} {}", braced(inputs, Detail::Brief, span)?)
    })
}

fn show_table(table: &Table, detail: Detail, span: Span) -> Result<String> {
    let len = table.rows(span)?;
    let mut rows = vec![Vec::new(); shown_indices(len, detail.max_items()).len() + 1];
    for (position, name) in table.names().iter().enumerate() {
        let column = table.column_at(position, span)?;
        let heading = column.shown_unit().map_or(name.to_string(), |unit| format!("{name} [{unit}]"));
        let cells = column.item_texts(detail, span, |item| item.cell(span))?;
        rows.iter_mut().zip([heading].into_iter().chain(cells)).for_each(|(row, cell)| row.push(cell));
    }
    let mut lines = aligned(&rows);
    if len > detail.max_items() || len == 0 {
        lines.push(format!("({len} rows)"));
    }
    Ok(lines.join("\n"))
}
