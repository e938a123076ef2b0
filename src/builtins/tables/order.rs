//! Sorting lists and tables, and finding their distinct items.

use crate::eval::builtin::{Accepts, Builtin, Call, DefaultValue, Parameter};
use crate::eval::value::{Numbers, Unknown};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::syntax::Span;
use crate::units::nearly_equal;
use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::Arc;

pub const ALL: &[&Builtin] = &[&SORT, &UNIQUE];

static SORT: Builtin = Builtin {
    name: "sort",
    summary: "A list or a table in order, from the least to the greatest.",
    parameters: &[
        Parameter::positional("values", Accepts::Either(&[Accepts::List, Accepts::Table]), ""),
        Parameter::optional(
            "by",
            Accepts::Either(&[Accepts::Text, Accepts::List]),
            "The column of a table, or the field of a list's items. With a list of names, each later one settles ties.",
        ),
        Parameter::optional("descending", Accepts::Bool, "Whether the greatest comes first.")
            .default(DefaultValue::Bool(false)),
    ],
    details: "Items that tie keep their order. Text is in natural order, without regard to case: `W2` comes before \
        `w10`. False comes before true.",
    example: r#"
        assert sort([3, 1, 2] mm) == [1, 2, 3] mm
        let welds = table({ name: ["web", "flange"], damage: [0.4, 0.9] })
        assert sort(welds, by: "damage", descending: true).name == ["flange", "web"]
    "#,
    run: sort,
    ..Builtin::BASE
};

static UNIQUE: Builtin = Builtin {
    name: "unique",
    summary: "The first of each distinct item of a list, in their order.",
    parameters: &[Parameter::positional("values", Accepts::List, "Numbers, text, or true and false.")],
    example: r"
        assert unique([80, 56, 80, 71]) == [80, 56, 71]
    ",
    run: unique,
    ..Builtin::BASE
};

/// A run of digits, or of other characters. A longer number is greater, so digits need not be parsed.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Piece {
    Number { length: usize, digits: String },
    Letters(String),
}

fn pieces(text: &str) -> Vec<Piece> {
    let characters: Vec<char> = text.to_lowercase().chars().collect();
    let piece = |run: &[char]| {
        if !run[0].is_ascii_digit() {
            return Piece::Letters(run.iter().collect());
        }
        let digits: String = run.iter().skip_while(|&&digit| digit == '0').collect();
        Piece::Number { length: digits.len(), digits }
    };
    characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(piece).collect()
}

/// What the items are compared by, one for each.
enum Keys {
    Numbers(Arc<[f64]>),
    Bools(Rc<[bool]>),
    /// The text itself settles ties, so that only equal texts compare equal.
    Texts(Vec<(Vec<Piece>, Rc<str>)>),
}

impl Keys {
    fn of(call: &Call, list: &Value, span: Span) -> Result<Self> {
        let len = list.len(span)?;
        let steps_each = if matches!(list, Value::List(_)) { 10 } else { 1 };
        call.runtime.control.charge(steps_each * len as u64)?;
        let text = |index| match list.item(index, span)? {
            Value::Text(text) => Ok((pieces(&text), text)),
            other => {
                let message = format!(
                    "`{}` compares items that are all numbers, all text, or all true and false, but item {index} is {}",
                    call.builtin.name,
                    other.describe()
                );
                let has_fields = matches!(other, Value::Record(_) | Value::Object(_));
                let help = (has_fields && call.builtin.parameter("by").is_some())
                    .then(|| "name the field to sort by, as in `by: \"damage\"`".to_owned());
                Err(Diagnostic::at(Code::BadArgument, span, message).maybe_help(help))
            }
        };
        Ok(match list {
            Value::Numbers(numbers) => Self::Numbers(numbers.values()?.clone()),
            Value::Bools(bools) => Self::Bools(bools.clone()),
            _ => Self::Texts((0..len).map(text).collect::<Result<_>>()?),
        })
    }

    fn compare(&self, a: usize, b: usize) -> Ordering {
        match self {
            // Adding zero makes -0 tie with 0.
            Self::Numbers(values) => (values[a] + 0.0).total_cmp(&(values[b] + 0.0)),
            Self::Bools(values) => values[a].cmp(&values[b]),
            Self::Texts(values) => values[a].cmp(&values[b]),
        }
    }
}

fn sort(call: &Call) -> Result<Value> {
    let span = call.span_of("values");
    if let unknown @ Value::Unknown(Unknown::Numeric(_)) = call.operand("values")?.value {
        return Ok(unknown.clone());
    }
    let items: Value = call.get("values")?;
    let is_descending: bool = call.get("descending")?;
    let keys = match (call.optional::<Value>("by")?, &items) {
        (Some(names), _) => keys_by_name(call, &items, &names)?,
        (None, Value::Table(table)) => {
            let example = table.names().last().map(|name| format!("name the column, as in `by: \"{name}\"`"));
            return Err(call.missing("by").maybe_help(example));
        }
        (None, Value::Numbers(numbers)) => {
            let mut values = numbers.values()?.clone();
            call.runtime.control.charge(values.len() as u64 / 2)?;
            let sorted = Arc::make_mut(&mut values);
            sorted.sort_unstable_by(f64::total_cmp);
            if is_descending {
                sorted.reverse();
            }
            return Ok(Numbers::new(values, numbers.unit.clone()).into());
        }
        (None, _) => vec![Keys::of(call, &items, span)?],
    };
    let mut order: Vec<usize> = (0..items.len(span)?).collect();
    order.sort_by(|&a, &b| {
        let first = keys.iter().map(|keys| keys.compare(a, b)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal);
        if is_descending { first.reverse() } else { first }
    });
    items.select(&order, span)
}

fn keys_by_name(call: &Call, items: &Value, names: &Value) -> Result<Vec<Keys>> {
    let span = call.span_of("by");
    let keys = |name: Value| match name {
        Value::Text(name) => Keys::of(call, &call.runtime.field(items, &name, span)?, span),
        other => Err(other.wrong_kind(span, "each of `by`", "the name of a column in quotes")),
    };
    if !names.is_list() {
        return Ok(vec![keys(names.clone())?]);
    }
    match names.len(span)? {
        0 => Err(call.invalid("by", "`by` is empty, so there is nothing to sort by")),
        count => (0..count).map(|index| keys(names.item(index, span)?)).collect(),
    }
}

fn unique(call: &Call) -> Result<Value> {
    let span = call.span_of("values");
    if let unknown @ Value::Unknown(_) = call.operand("values")?.value {
        return Ok(unknown.clone());
    }
    let items: Value = call.get("values")?;
    let keys = Keys::of(call, &items, span)?;
    // Numbers are the same if `==` says so. Dates must be exact, since their noise would span a millisecond.
    let are_dates = items.unit().is_some_and(|unit| unit.is_date());
    let are_same = |a: usize, b: usize| match &keys {
        Keys::Numbers(values) if !are_dates => nearly_equal(values[a], values[b]),
        _ => keys.compare(a, b).is_eq(),
    };
    let mut order: Vec<usize> = (0..items.len(span)?).collect();
    order.sort_unstable_by(|&a, &b| keys.compare(a, b));
    let mut firsts = Vec::new();
    let mut rest = &order[..];
    while let Some(&least) = rest.first() {
        // Each is compared with the least, so that small steps cannot chain distinct numbers together.
        let (same, others) = rest.split_at(rest.iter().take_while(|&&other| are_same(least, other)).count());
        firsts.extend(same.iter().min().copied());
        rest = others;
    }
    firsts.sort_unstable();
    items.select(&firsts, span)
}
