//! Reading and writing tables.

use crate::builtins::accepts::plain;
use crate::data::{self, ColumnUnit, NamedColumn, Pick, ReadOptions, Values};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Form, Parameter};
use crate::eval::value::{Record, Table};
use crate::eval::{At, Code, Diagnostic, Mode, Result, Value};

pub const ALL: &[&Builtin] = &[&READ, &WRITE];

static READ: Builtin = Builtin {
    name: "read",
    summary: "A table from delimited text, a workbook, or the binary file of a logger, a test rig or a solver.",
    parameters: &[
        Parameter::positional(
            "path",
            Accepts::Text,
            "The path, relative to the script's folder. A pattern such as \"day-*.csv\" joins files in natural order.",
        ),
        Parameter::optional(
            "sheet",
            Accepts::Either(&[Accepts::Text, plain(Bound::Whole)]),
            "The sheet of a workbook, by name or by number from 1.",
        ),
        Parameter::optional(
            "table",
            Accepts::Either(&[Accepts::Text, plain(Bound::Whole)]),
            "One of several tables in the file, by name or by number from 1.",
        ),
        Parameter::optional(
            "step",
            Accepts::Either(&[Accepts::Text, plain(Bound::Whole)]),
            "One of several steps in a finite-element result, by name or by number from 1.",
        ),
        Parameter::optional("separator", Accepts::Text, "The separator between cells, such as \";\"."),
        Parameter::optional("decimal", Accepts::Text, "The decimal mark: \".\" or \",\"."),
        Parameter::optional("encoding", Accepts::Text, "The text encoding, such as \"windows-1252\" or \"shift_jis\"."),
        Parameter::optional("skip", plain(Bound::Whole), "The number of lines to skip at the top."),
        Parameter::optional("header", Accepts::Bool, "Whether a row names the columns."),
        Parameter::optional("names_line", plain(Bound::Whole), "The line that names the columns, counted from 1."),
        Parameter::optional("units_line", plain(Bound::Whole), "The line that gives the units, counted from 1."),
        Parameter::optional("transpose", Accepts::Bool, "Whether the samples run along the rows of an array."),
        Parameter::optional(
            "dates",
            Accepts::Choice(&["dmy", "mdy", "ymd"]),
            "The order in a date such as 03/04/2024.",
        ),
        Parameter::optional(
            "units",
            Accepts::Record,
            "The unit or scale of each column, such as `{ load: 1 kN }`. A model takes `stress` and `length`.",
        ),
        Parameter::optional(
            "missing",
            Accepts::Either(&[Accepts::List, Accepts::Text]),
            "What the file writes for a missing value, such as `[\"-9999\"]`.",
        ),
        Parameter::optional(
            "drop_missing",
            Accepts::Either(&[Accepts::List, Accepts::Text]),
            "Leaves out the rows with a missing cell in these columns. The working says how many.",
        ),
    ],
    details: "The format is detected from the content. The options settle what cannot be detected. A column is parsed \
        when it is used. See docs/files.md.",
    example: r#"
        write(table([{ stress: s } for s in [10, -5] MPa]), "gauge.csv")
        assert read("gauge.csv").stress == [10, -5] MPa
    "#,
    run: read,
    ..Builtin::BASE
};

static WRITE: Builtin = Builtin {
    name: "write",
    form: Form::Action,
    summary: "Writes a table as a CSV file or an Excel workbook, which `read` gives back, or as VTU for ParaView.",
    parameters: &[
        Parameter::positional("table", Accepts::Table, "Its columns hold numbers, text, or true and false."),
        Parameter::positional(
            "path",
            Accepts::Text,
            "The path, relative to the output folder. That is the current folder unless `--out` names another.",
        ),
    ],
    details: "A path that ends in `.xlsx` gives a workbook, `.vtu` gives the mesh with the columns on its nodes, and \
        any other gives CSV in UTF-8. Units are in the header. The file is written whole or not at all, and never \
        over one of the script's inputs. The call gives the path.",
    example: r#"
        let lives = table([{ range: r, life: life(en1993(80), range: r) } for r in [80, 160] MPa])
        write(lives, "lives.csv")
        write(lives, "lives.xlsx")
        assert read("lives.csv") == lives and read("lives.xlsx") == lives
    "#,
    run: write,
    ..Builtin::BASE
};

fn read(call: &Call) -> Result<Value> {
    let options = ReadOptions {
        sheet: pick(call, "sheet")?,
        table: pick(call, "table")?,
        step: pick(call, "step")?,
        separator: call.optional("separator")?,
        decimal: call.optional("decimal")?,
        encoding: call.optional("encoding")?,
        skip: call.optional("skip")?,
        header: call.optional("header")?,
        names_line: call.optional("names_line")?,
        units_line: call.optional("units_line")?,
        transpose: call.optional("transpose")?,
        missing: texts(call, "missing", "each mark of a missing value", "text in quotes")?,
        dates: call.optional("dates")?,
        units: column_units(call)?,
        drop_missing: texts(call, "drop_missing", "each column to look at", "its name in quotes")?,
    };
    if call.runtime.mode == Mode::Check {
        return Err(Diagnostic::unknowable());
    }
    let file = call.runtime.read_table(&call.get::<String>("path")?, options, call.span)?;
    let mesh = file.mesh();
    Ok(Value::Table(Table::from_file(file).with_mesh(mesh)))
}

fn column_units(call: &Call) -> Result<Vec<ColumnUnit>> {
    let span = call.span_of("units");
    let entries = call.optional::<Record>("units")?.map(|record| record.entries(span)).transpose()?.unwrap_or_default();
    let column_unit = |(column, value): (std::rc::Rc<str>, Value)| match value {
        Value::Number(unit) if unit.value.is_normal() => Ok(ColumnUnit { column: column.to_string(), unit }),
        Value::Number(unit) => Err(call.invalid("units", format!("the unit of `{column}` cannot be {unit}"))),
        other => Err(other.wrong_kind(span, &format!("the unit of `{column}`"), "a quantity, such as `1 kN`")),
    };
    entries.into_iter().map(column_unit).collect()
}

fn pick(call: &Call, parameter: &'static str) -> Result<Option<Pick>> {
    match call.optional(parameter)? {
        Some(Value::Text(name)) => Ok(Some(Pick::Named(name.to_string()))),
        _ => Ok(call.optional(parameter)?.map(Pick::Numbered)),
    }
}

/// An argument that is one text or a list of them. `item` and `expected` word the error for anything else.
fn texts(call: &Call, parameter: &'static str, item: &str, expected: &str) -> Result<Vec<String>> {
    let span = call.span_of(parameter);
    let text = |value: Value| match value {
        Value::Text(text) => Ok(text.to_string()),
        other => Err(other.wrong_kind(span, item, expected)),
    };
    match call.optional::<Value>(parameter)? {
        Some(list) if list.is_list() => (0..list.len(span)?).map(|index| text(list.item(index, span)?)).collect(),
        one => one.into_iter().map(text).collect(),
    }
}

fn write(call: &Call) -> Result<Value> {
    let table = call.get::<Table>("table")?;
    let path = call.get::<String>("path")?;
    let span = call.span_of("table");
    let column = |(position, name): (usize, &std::rc::Rc<str>)| {
        let not_writable = |value: &Value| {
            let message = format!(
                "a column is written as all numbers, all text, or all true and false, but `{name}` is none of these: \
                 it holds {}",
                value.describe()
            );
            call.invalid("table", message)
        };
        let values = match table.column_at(position, span)? {
            Value::Numbers(numbers) => Values::Numbers(numbers.values()?.clone(), numbers.unit),
            Value::Bools(bools) => Values::Booleans(bools.to_vec()),
            Value::List(ref list) if let Some(texts) = list.items.as_texts() => {
                Values::Text(texts.iter().map(str::to_owned).collect())
            }
            Value::List(list) => Values::Text(
                list.items
                    .iter()
                    .map(
                        |item| {
                            if let Value::Text(text) = item { Ok(text.to_string()) } else { Err(not_writable(item)) }
                        },
                    )
                    .collect::<Result<_>>()?,
            ),
            other => return Err(not_writable(&other)),
        };
        Ok(NamedColumn { name: name.to_string(), values })
    };
    let columns = table.names().iter().enumerate().map(column).collect::<Result<Vec<_>>>()?;
    let bytes = if path.to_lowercase().ends_with(".vtu") {
        data::to_vtu(&columns, table.mesh().map(AsRef::as_ref)).at(span)?
    } else {
        encode(call, &columns, &path).at(span)?
    };
    if call.runtime.has_effects() {
        call.runtime.write_output(&path, &bytes, call.span_of("path"))?;
    }
    Ok(path.as_str().into())
}

/// The name of the file decides its format.
fn encode(call: &Call, columns: &[NamedColumn], path: &str) -> std::result::Result<Vec<u8>, data::DataError> {
    let extension = path.rsplit_once('.').map(|(_, extension)| extension.to_lowercase()).unwrap_or_default();
    if extension == "xlsx" {
        return data::to_xlsx(columns);
    }
    if ["xls", "xlsm", "xlsb", "ods"].contains(&extension.as_str()) {
        let message = format!("this file will hold CSV text, although its name ends in .{extension}");
        let warning = Diagnostic::at(Code::Output, call.span_of("path"), message);
        call.runtime.warn(warning.help("for a workbook, end the name in .xlsx"));
    }
    data::to_csv(columns)
}
