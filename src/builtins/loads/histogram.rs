//! Counted cycles, summed in bins.

use crate::builtins::accepts::{any, of};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Parameter};
use crate::eval::value::{Numbers, Record, Table};
use crate::eval::{At, Code, Diagnostic, Result, Value};
use crate::units::{Dimension, Quantity, Unit};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Beyond this, the edges of neighbouring bins could not be told apart.
const MOST_BINS: f64 = 1e9;

pub(super) static HISTOGRAM: Builtin = Builtin {
    name: "histogram",
    summary: "A table of cycles with its `count` summed in bins, such as a rainflow matrix.",
    parameters: &[
        Parameter::positional("cycles", Accepts::Table, "A table with a `count`, such as `rainflow` gives."),
        Parameter::required(
            "by",
            Accepts::Record,
            "The columns to bin, each with the width of its bins: `{ range: 10 MPa, mean: 20 MPa }`.",
        ),
    ],
    details: "A bin holds the values above its lower edge, up to and including its upper edge, and is named by the \
        upper one. Empty bins are left out. Use it for output: a verdict on the history itself is exact.",
    example: r"
        let bins = histogram(rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2] MPa), by: { range: 4 MPa })
        assert bins.range == [4, 8, 12] MPa and bins.count == [2, 1.5, 0.5]
    ",
    run: histogram,
    ..Builtin::BASE
};

/// One column that is binned.
struct Axis {
    name: Rc<str>,
    width: Quantity,
    /// For each row, the upper edge of its bin, in widths.
    bins: Vec<i64>,
}

fn numbers(call: &Call, table: &Table, name: &str, named_in: &str) -> Result<Numbers> {
    let span = call.span_of(named_in);
    match table.column(name, span)? {
        Value::Numbers(numbers) => Ok(numbers),
        other => Err(other.wrong_kind(span, &format!("the column `{name}`"), "a list of numbers")),
    }
}

impl Axis {
    fn new(call: &Call, table: &Table, name: Rc<str>, width: Value) -> Result<Self> {
        let span = call.span_of("by");
        if &*name == "count" {
            return Err(call.invalid("by", "`count` is what the bins sum, so it cannot be binned"));
        }
        Accepts::Number(any(Bound::Positive)).check(&name, &width, span, &|| "…".to_owned())?;
        let Value::Number(width) = width else { return Err(Diagnostic::unknowable()) };
        let column = numbers(call, table, &name, "by")?;
        let factor = column.unit.factor_to(&width.unit).ok_or_else(|| {
            let message = format!(
                "the column `{name}` is {}, but its bins are {}",
                column.unit.describe(),
                width.unit.describe()
            );
            Diagnostic::at(Code::UnitMismatch, span, message)
        })?;
        let bin = |value: &f64| {
            let widths = value * factor / width.value;
            if widths.abs() > MOST_BINS {
                return Err(call.invalid("by", format!("bins of {width} are too narrow for the values of `{name}`")));
            }
            // A value that is on an edge but for rounding belongs to the bin below that edge.
            Ok((widths - 1e-12 * widths.abs().max(100.0)).ceil() as i64)
        };
        let bins = column.values()?.iter().map(bin).collect::<Result<_>>()?;
        Ok(Self { name, width, bins })
    }
}

fn histogram(call: &Call) -> Result<Value> {
    let table: Table = call.get("cycles")?;
    let widths = call.get::<Record>("by")?.entries(call.span_of("by"))?;
    if widths.is_empty() {
        return Err(call.invalid("by", "`by` names no column").help("write `by: { range: 10 MPa }`"));
    }
    let axes =
        widths.into_iter().map(|(name, width)| Axis::new(call, &table, name, width)).collect::<Result<Vec<_>>>()?;
    let counts = numbers(call, &table, "count", "cycles")?;
    let counts_only = Accepts::Numbers(of(Dimension::PLAIN, Bound::NotNegative));
    counts_only.check("count", &counts.clone().into(), call.span_of("cycles"), &|| "count".to_owned())?;
    call.runtime.control.charge(counts.values()?.len() as u64 * axes.len() as u64).at(call.span)?;

    let mut sums: BTreeMap<Vec<i64>, f64> = BTreeMap::new();
    for (row, count) in counts.values()?.iter().enumerate().filter(|(_, count)| **count > 0.0) {
        *sums.entry(axes.iter().map(|axis| axis.bins[row]).collect()).or_default() += count * counts.unit.size();
    }
    let mut columns: Vec<(Rc<str>, Value)> = Vec::new();
    for (index, Axis { name, width, .. }) in axes.into_iter().enumerate() {
        let edges = sums.keys().map(|bins| bins[index] as f64 * width.value);
        columns.push((name, Numbers::collect(edges, width.unit).into()));
    }
    columns.push(("count".into(), Numbers::collect(sums.values().copied(), Unit::PLAIN).into()));
    Ok(Value::Table(Table::from_columns(columns, sums.len())))
}
