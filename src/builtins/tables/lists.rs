//! Measuring, joining and summing lists.

use crate::builtins::accepts::COLUMN;
use crate::eval::builtin::{Accepts, Builtin, Call, Parameter};
use crate::eval::value::{Holds, ListBuilder, Numbers, Record, Table};
use crate::eval::{At, Code, Diagnostic, Result, Value, limits};
use crate::units::Unit;
use std::sync::Arc;

pub const ALL: &[&Builtin] = &[&LEN, &INDICES, &CONCAT, &DIFF, &CUMSUM, &ALL_TRUE, &ANY_TRUE];

static LEN: Builtin = Builtin {
    name: "len",
    summary: "How many items a list has, or how many rows a table has.",
    parameters: &[Parameter::positional("items", Accepts::Either(&[Accepts::List, Accepts::Table]), "")],
    returns: Holds::PLAIN,
    example: r"
        assert len([5, 7, 9] mm) == 3
    ",
    run: |call| {
        let mut len = 0;
        match call.get("items")? {
            Value::Numbers(numbers) => numbers.each_block(&call.runtime.control, |block| len += block.len())?,
            other => len = other.len(call.span_of("items"))?,
        }
        Ok((len as f64).into())
    },
    ..Builtin::BASE
};

static INDICES: Builtin = Builtin {
    name: "indices",
    summary: "The index of each item of a list, or of each row of a table: 0, 1, 2 and so on.",
    parameters: &[Parameter::positional("items", Accepts::Either(&[Accepts::List, Accepts::Table]), "")],
    returns: Holds::PLAIN,
    example: r"
        let loads = [5, 7] kN
        let areas = [100, 200] mm^2
        assert [loads[i] / areas[i] for i in indices(loads)] == [50, 35] MPa
    ",
    run: |call| {
        let count = call.get::<Value>("items")?.count(call.span_of("items"))?;
        if count > limits::LIST_LENGTH {
            return Err(limits::too_long(call.span));
        }
        Ok(Numbers::collect((0..count).map(|index| index as f64), Unit::PLAIN).into())
    },
    ..Builtin::BASE
};

static DIFF: Builtin = Builtin {
    name: "diff",
    summary: "The step from each item to the next. The result is one item shorter.",
    parameters: &[Parameter::positional("values", COLUMN, "")],
    example: r"
        assert diff([5, 1, 4] mm) == [-4, 3] mm
    ",
    run: |call| of_values(call, |values| values.windows(2).map(|pair| pair[1] - pair[0]).collect()),
    ..Builtin::BASE
};

static CUMSUM: Builtin = Builtin {
    name: "cumsum",
    summary: "The running total of a list.",
    parameters: &[Parameter::positional("values", COLUMN, "")],
    example: r"
        assert cumsum([1.2, 6, 1.2] m) == [1.2, 7.2, 8.4] m
    ",
    run: |call| {
        of_values(call, |values| {
            let mut total = 0.0;
            let add = |value: &f64| {
                total += value;
                total
            };
            values.iter().map(add).collect()
        })
    },
    ..Builtin::BASE
};

/// Makes a list of sums or differences, in the unit of the argument.
fn of_values(call: &Call, work: fn(&[f64]) -> Arc<[f64]>) -> Result<Value> {
    if let unknown @ Value::Unknown(_) = call.operand("values")?.value {
        return Ok(unknown.clone());
    }
    let numbers: Numbers = call.get("values")?;
    let result = work(numbers.values()?);
    if let Some(index) = result.iter().position(|value| value.is_nan()) {
        let message =
            format!("item {index} of this `{}` is not a number: the list holds infinite values", call.builtin.name);
        return Err(Diagnostic::at(Code::NoNumber, call.span_of("values"), message));
    }
    Ok(Numbers::new(result, numbers.unit.undated()).with_provenance(numbers.provenance().rearranged()).into())
}

static CONCAT: Builtin = Builtin {
    name: "concat",
    summary: "Lists, or tables with the same columns, joined end to end.",
    parameters: &[Parameter::rest("lists", Accepts::Either(&[Accepts::List, Accepts::Table]), "")],
    example: r"
        assert concat([1, 2] mm, [1] cm) == [1, 2, 10] mm
    ",
    run: concat,
    ..Builtin::BASE
};

fn concat(call: &Call) -> Result<Value> {
    if call.arguments.iter().all(|argument| matches!(argument.value, Value::Table(_))) {
        let rows = call.arguments.iter().map(|argument| records(call, &argument.value)).collect::<Result<Vec<_>>>()?;
        return Table::from_records(&rows.concat(), call.span).map(Value::Table);
    }
    let mut joined = ListBuilder::default();
    for argument in &call.arguments {
        if matches!(argument.value, Value::Table(_))
            && !call.arguments.iter().any(|argument| argument.value.is_unknown())
        {
            return Err(argument.value.wrong_kind(argument.span, "what is joined to a list", "a list"));
        }
        joined.extend(&argument.value, argument.span)?;
    }
    Ok(joined.finish())
}

const CONDITIONS: &[Parameter] = &[Parameter::positional("conditions", Accepts::Bools, "")];

static ALL_TRUE: Builtin = Builtin {
    name: "all",
    summary: "Whether every item is true. An empty list gives true.",
    parameters: CONDITIONS,
    example: r"
        assert all([1, 2] mm > 0)
    ",
    run: |call| Ok((!call.get::<Vec<bool>>("conditions")?.contains(&false)).into()),
    ..Builtin::BASE
};

static ANY_TRUE: Builtin = Builtin {
    name: "any",
    summary: "Whether any item is true. An empty list gives false.",
    parameters: CONDITIONS,
    example: r"
        assert any([1, 2] mm > 1.5 mm)
    ",
    run: |call| Ok(call.get::<Vec<bool>>("conditions")?.contains(&true).into()),
    ..Builtin::BASE
};

pub(super) fn records(call: &Call, rows: &Value) -> Result<Vec<Record>> {
    let record = |index| match rows.item(index, call.span)? {
        Value::Record(record) => {
            call.runtime.control.charge(2 * record.names().len() as u64).at(call.span).map(|()| record)
        }
        other => Err(other.wrong_kind(call.span_of("contents"), "each row", "a record, such as `{ a: 1, b: 2 mm }`")),
    };
    (0..rows.len(call.span)?).map(record).collect()
}
