//! Dates that a script states.

use crate::data::Timestamp;
use crate::eval::builtin::{Accepts, Builtin, Call, Parameter};
use crate::eval::value::Holds;
use crate::eval::{Result, Value};
use crate::units::{Quantity, Unit};

pub const ALL: &[&Builtin] = &[&DATE];

static DATE: Builtin = Builtin {
    name: "date",
    summary: "A date, to compare with a column of dates.",
    parameters: &[Parameter::positional("text", Accepts::Text, "Such as \"2024-03-13\" or \"2024-03-13 08:30\".")],
    returns: Holds::Quantity(Unit::date),
    details: "A date is a time in seconds since the start of 1970. One with no zone is taken as UTC, as in a file.",
    example: r#"
        assert date("2024-03-01") - date("2024-02-28 12:00") == 36 h
    "#,
    run: date,
    ..Builtin::BASE
};

fn date(call: &Call) -> Result<Value> {
    let text: String = call.get("text")?;
    let help = "write the year first, as in \"2024-03-13\" or \"2024-03-13 08:30:00\"";
    let refusal = |why: &str| call.invalid("text", format!("\"{text}\" {why}")).help(help);
    let timestamp = Timestamp::parse(text.trim()).ok_or_else(|| refusal("is not a date"))?;
    let seconds = timestamp.certain().ok_or_else(|| refusal("leaves the order of its day and month open"))?;
    Ok(Quantity::new(seconds, Unit::date()).into())
}
