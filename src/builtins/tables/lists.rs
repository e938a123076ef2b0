//! Lists and tables.

use crate::builtins::accepts::COLUMN;
use crate::eval::builtin::{Accepts, Builtin, Call, Parameter};
use crate::eval::value::{Holds, ListBuilder, Numbers, Record, Table};
use crate::eval::{At, Result, Value};

pub const ALL: &[&Builtin] = &[&LEN, &SORT, &CONCAT, &ALL_TRUE, &ANY_TRUE, &TABLE];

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

static SORT: Builtin = Builtin {
    name: "sort",
    summary: "A list of numbers, from the least to the greatest.",
    parameters: &[Parameter::positional("values", COLUMN, "")],
    example: r"
        assert sort([3, 1, 2] mm) == [1, 2, 3] mm
    ",
    run: |call| {
        let numbers: Numbers = call.get("values")?;
        call.runtime.control.charge(numbers.values()?.len() as u64 / 2).at(call.span)?;
        let mut values = numbers.values()?.clone();
        std::sync::Arc::make_mut(&mut values).sort_unstable_by(f64::total_cmp);
        Ok(Numbers::new(values, numbers.unit).into())
    },
    ..Builtin::BASE
};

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

static TABLE: Builtin = Builtin {
    name: "table",
    summary: "A table from a list of records that have the same fields.",
    parameters: &[Parameter::positional("rows", Accepts::List, "")],
    example: r"
        let plates = table([{ t: t, area: t * 100 mm } for t in [10, 20] mm])
        assert plates[plates.t > 15 mm].area == [2000] mm^2
    ",
    run: |call| Table::from_records(&records(call, &call.get("rows")?)?, call.span_of("rows")).map(Value::Table),
    ..Builtin::BASE
};

fn records(call: &Call, rows: &Value) -> Result<Vec<Record>> {
    let record = |index| match rows.item(index, call.span)? {
        Value::Record(record) => {
            call.runtime.control.charge(2 * record.names().len() as u64).at(call.span).map(|()| record)
        }
        other => Err(other.wrong_kind(call.span_of("rows"), "each row", "a record, such as `{ a: 1, b: 2 mm }`")),
    };
    (0..rows.len(call.span)?).map(record).collect()
}
