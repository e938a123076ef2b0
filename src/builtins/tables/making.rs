//! Making tables, and adding columns to them.

use super::lists::records;
use crate::eval::builtin::{Accepts, Builtin, Call, Parameter};
use crate::eval::value::{Object, Record, Table};
use crate::eval::{At, Code, Diagnostic, Result, Value};
use crate::fatigue::verdict::Verdict;
use crate::spelling::counted;
use std::rc::Rc;

pub const ALL: &[&Builtin] = &[&TABLE, &ADD_COLUMNS, &COLUMNS];

type NamedColumns = Vec<(Rc<str>, Value)>;

/// The fields of a verdict that become columns, if every verdict has them.
const VERDICT_FIELDS: [&str; 7] = ["status", "passed", "utilisation", "damage", "life", "life_cycles", "safety_factor"];

static TABLE: Builtin = Builtin {
    name: "table",
    summary: "A table from its columns, from its rows, or from a list of verdicts.",
    parameters: &[Parameter::positional(
        "contents",
        Accepts::Either(&[Accepts::Record, Accepts::List]),
        "A record of lists of one length, a list of records that have the same fields, or a list of verdicts.",
    )],
    details: "In a record of columns, a single value is repeated in every row. Verdicts give the columns `label`, \
        `status`, `passed`, `utilisation`, `damage`, `life`, `life_cycles`, `safety_factor` and `out_of_scope`. \
        `damage` and the lives are there only if every verdict has them. A verdict with no label gets its index.",
    example: r#"
        let plates = table({ name: ["web", "flange"], t: [10, 20] mm })
        assert plates == table([{ name: "web", t: 10 mm }, { name: "flange", t: 20 mm }])
        let toe = joint(curve: en1993(80))
        let welds = [assess(joint: toe, load: cycle(range: r), repeats: 2e6) for r in [70, 90] MPa]
        assert table(welds).status == ["PASS", "FAIL"]
    "#,
    run: table,
    ..Builtin::BASE
};

static ADD_COLUMNS: Builtin = Builtin {
    name: "add_columns",
    summary: "A table with more columns after its own.",
    parameters: &[
        Parameter::positional("table", Accepts::Table, ""),
        Parameter::positional(
            "columns",
            Accepts::Either(&[Accepts::Record, Accepts::Table]),
            "Lists with one item for each row, under new names. A single value is repeated in every row.",
        ),
    ],
    example: r"
        let plates = table({ t: [10, 20] mm })
        assert add_columns(plates, { area: plates.t * 100 mm }).area == [1000, 2000] mm^2
    ",
    run: add_columns,
    ..Builtin::BASE
};

static COLUMNS: Builtin = Builtin {
    name: "columns",
    summary: "The names of a table's columns.",
    parameters: &[Parameter::positional("table", Accepts::Table, "")],
    example: r#"
        let gauges = table({ top: [5, 9] MPa, bottom: [4, 2] MPa })
        assert [max(gauges[name]) for name in columns(gauges)] == [9, 4] MPa
    "#,
    run: |call| Ok(Value::texts(call.get::<Table>("table")?.names().iter().map(|name| &**name))),
    ..Builtin::BASE
};

fn table(call: &Call) -> Result<Value> {
    let span = call.span_of("contents");
    let table = match call.get::<Value>("contents")? {
        Value::Record(record) => from_columns(call, record.entries(span)?),
        Value::List(list) if list.items.item(0).is_some_and(|first| as_verdict(&first).is_some()) => {
            from_verdicts(call, &list.items)
        }
        rows => Table::from_records(&records(call, &rows)?, span),
    };
    table.map(Value::Table)
}

fn from_columns(call: &Call, columns: NamedColumns) -> Result<Table> {
    let span = call.span_of("contents");
    let Some((name, first)) = columns.iter().find(|(_, column)| column.is_list()) else {
        if columns.iter().any(|(_, column)| column.is_unknown()) {
            return Err(Diagnostic::unknowable());
        }
        return Err(call
            .invalid("contents", "a table is made from a record of lists, but no field of this record is a list")
            .help("for a table of one row, put the record in a list: `table([{ … }])`"));
    };
    let rows = first.count(span)?;
    let model = format!("`{name}` has {}", counted(rows, "item"));
    Ok(Table::from_columns(fitted(call, "contents", columns, rows, &model)?, rows))
}

/// Gives every column `rows` items. `model` says where that number comes from, for the error.
fn fitted(call: &Call, parameter: &str, columns: NamedColumns, rows: usize, model: &str) -> Result<NamedColumns> {
    let span = call.span_of(parameter);
    let mut fitted = Vec::new();
    let mut is_known = true;
    for (name, column) in columns {
        match &column {
            Value::Unknown(_) => is_known = false,
            Value::Number(_) | Value::Text(_) | Value::Bool(_) => {
                call.runtime.control.charge(rows as u64).at(span)?;
                fitted.push((name, Value::list((0..rows).map(|_| Ok(column.clone())), span)?));
            }
            list if list.is_list() => {
                let count = list.count(span)?;
                if count != rows {
                    let message = format!(
                        "the lists have different lengths: {model}, but `{name}` has {}",
                        counted(count, "item")
                    );
                    return Err(call.invalid(parameter, message));
                }
                fitted.push((name, column));
            }
            other => return Err(other.wrong_kind(span, &format!("the column `{name}`"), "a list or a single value")),
        }
    }
    if is_known { Ok(fitted) } else { Err(Diagnostic::unknowable()) }
}

fn as_verdict(value: &Value) -> Option<&Object> {
    match value {
        Value::Object(object) if object.downcast::<Verdict>().is_some() => Some(object),
        _ => None,
    }
}

fn from_verdicts(call: &Call, items: &[Value]) -> Result<Table> {
    let span = call.span_of("contents");
    let verdicts = items
        .iter()
        .map(|item| as_verdict(item).ok_or_else(|| item.wrong_kind(span, "each item", "a verdict, as the first is")))
        .collect::<Result<Vec<_>>>()?;
    let label =
        |(index, verdict): (usize, &&Object)| Ok(verdict.input("label").unwrap_or(index.to_string().as_str().into()));
    let mut columns = vec![("label".into(), Value::list(verdicts.iter().enumerate().map(label), span)?)];
    for name in VERDICT_FIELDS {
        let cells = verdicts.iter().map(|verdict| verdict.field(name).at(span)).collect::<Result<Option<Vec<_>>>>()?;
        if let Some(cells) = cells {
            columns.push((name.into(), Value::list(in_largest_unit(cells).map(Ok), span)?));
        }
    }
    let limits = |verdict: &&Object| {
        let names: Vec<&str> = verdict.get::<Verdict>().outcome.notes.iter().map(|note| note.scope.name()).collect();
        Ok(names.join(", ").as_str().into())
    };
    columns.push(("out_of_scope".into(), Value::list(verdicts.iter().map(limits), span)?));
    Ok(Table::from_columns(columns, verdicts.len()))
}

/// Each life comes in a unit that suits it, and one short life should not put a column of years in minutes.
fn in_largest_unit(cells: Vec<Value>) -> impl Iterator<Item = Value> {
    let unit = cells.iter().filter_map(Value::unit).max_by(|a, b| a.size().total_cmp(&b.size())).cloned();
    cells.into_iter().map(move |cell| match (cell, &unit) {
        (Value::Number(number), Some(unit)) => number.shown_in(unit).into(),
        (other, _) => other,
    })
}

fn add_columns(call: &Call) -> Result<Value> {
    let table: Table = call.get("table")?;
    let span = call.span_of("columns");
    let added = match call.get::<Value>("columns")? {
        Value::Table(other) => {
            let column = |(position, name): (usize, &Rc<str>)| Ok((name.clone(), other.column_at(position, span)?));
            other.names().iter().enumerate().map(column).collect::<Result<_>>()?
        }
        _ => call.get::<Record>("columns")?.entries(span)?,
    };
    let mut names: std::collections::HashSet<_> = table.names().iter().collect();
    if let Some((name, _)) = added.iter().find(|(name, _)| !names.insert(name)) {
        let message = format!("the table already has a column `{name}`");
        return Err(Diagnostic::at(Code::DefinedTwice, span, message).help("give the new column another name"));
    }
    let rows = table.rows(call.span_of("table"))?;
    let model = format!("the table has {}", counted(rows, "row"));
    Ok(Value::Table(table.widened(fitted(call, "columns", added, rows, &model)?)))
}
