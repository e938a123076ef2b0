//! Computed lists: `[item for a in xs if condition for b in ys]`.

use crate::eval::remarks::RemarkSet;
use crate::eval::scope::Scope;
use crate::eval::value::{Detail, ListBuilder, Record, Unknown};
use crate::eval::{At, Code, Diagnostic, Result, Runtime, Value};
use crate::spelling::cut_short;
use crate::syntax::{Comprehension, Expr, Loop, Span};

/// These errors would be the same in any row, or they name their own place in a file.
const NOT_OF_ONE_ROW: [Code; 11] = [
    Code::UnknownName,
    Code::UnknownArgument,
    Code::MissingArgument,
    Code::Column,
    Code::Gap,
    Code::AmbiguousData,
    Code::Depth,
    Code::Size,
    Code::Steps,
    Code::Interrupted,
    Code::Unknowable,
];
/// A recursion through a loop would otherwise name one row for each call.
const LONGEST_MESSAGE: usize = 600;

impl Runtime {
    pub(super) fn comprehension(&self, parts: &Comprehension, scope: &Scope) -> Result<Value> {
        let mut list = ListBuilder::default();
        self.run_loops(&parts.loops, &parts.item, scope, &mut list)?;
        Ok(list.finish())
    }

    fn run_loops(&self, loops: &[Loop], item: &Expr, scope: &Scope, list: &mut ListBuilder) -> Result<()> {
        let Some((Loop { variable, source, condition }, inner)) = loops.split_first() else {
            return list.push(self.evaluate(item, scope)?, item.span);
        };
        let run_once = |value: Value, list: &mut ListBuilder| {
            let scope = scope.clone().with(&variable.text, value);
            match condition.as_ref().map_or(Ok(Some(true)), |condition| self.condition(condition, &scope))? {
                Some(true) => self.run_loops(inner, item, &scope, list),
                Some(false) => Ok(()),
                None => {
                    self.speculate(|| self.run_loops(inner, item, &scope, &mut ListBuilder::default()))?;
                    list.push(Value::UNKNOWN, item.span)
                }
            }
        };
        let items = self.evaluate(source, scope)?;
        if let Value::Unknown(unknown) = &items {
            let each = if matches!(unknown, Unknown::Numeric(_)) { items.clone() } else { Value::UNKNOWN };
            self.speculate(|| run_once(each, &mut ListBuilder::default()))?;
            return list.push(Value::UNKNOWN, item.span);
        }
        if !items.is_list() && !matches!(items, Value::Table(_)) {
            return Err(items.wrong_kind(source.span, "what follows `in`", "a list or a table"));
        }
        let mut remarks = RemarkSet::default();
        for index in 0..items.len(source.span)? {
            self.control.check().at(source.span)?;
            let value = items.item(index, source.span)?;
            self.remarks.apart(&mut remarks, || run_once(value.clone(), list)).map_err(|error| match &value {
                Value::Record(row) => self.in_row(error, row, index, source.span),
                _ => error,
            })?;
        }
        self.remarks.use_all(&remarks);
        Ok(())
    }

    /// Names the row by its number from 1, and by its first cell, which stays true when the rows are sorted.
    fn in_row(&self, mut error: Diagnostic, row: &Record, index: usize, source: Span) -> Diagnostic {
        let lacks_column = error.code == Code::UnknownField && matches!(row, Record::Row { .. }) && index == 0;
        if NOT_OF_ONE_ROW.contains(&error.code) || lacks_column || error.message.len() > LONGEST_MESSAGE {
            return error;
        }
        let first_cell = row.names().first().and_then(|name| match row.get(name, source).ok()? {
            cell @ (Value::Text(_) | Value::Number(_)) => {
                let shown = format!("{name}: {}", cell.inline(Detail::Brief, source).ok()?);
                Some(format!(" ({})", cut_short(&shown.replace(char::is_control, " "), 60)))
            }
            _ => None,
        });
        error.message = format!("in row {}{}: {}", index + 1, first_cell.unwrap_or_default(), error.message);
        error.also(source, format!("row {} is item [{index}] of this", index + 1))
    }
}
