//! The files that a pattern matches.

use crate::data;
use crate::eval::builtin::{Accepts, Builtin, Call, Parameter};
use crate::eval::{At, Diagnostic, Mode, Result, Value};

pub const ALL: &[&Builtin] = &[&FILES];

static FILES: Builtin = Builtin {
    name: "files",
    summary: "The paths that match a pattern, in natural order: `wind-8` comes before `wind-12`.",
    parameters: &[Parameter::positional(
        "pattern",
        Accepts::Text,
        "A path from the script's folder, with `*`, `?` or a set such as `[0-9]`.",
    )],
    details: "Use it to read each file on its own; `read` joins the files of a pattern into one table. It is an error \
        if no file matches.",
    example: r#"
        write(table([{ stress: 40 MPa }]), "wind-12.csv")
        write(table([{ stress: 25 MPa }]), "wind-8.csv")
        assert [max(read(path).stress) for path in files("wind-*.csv")] == [25, 40] MPa
    "#,
    run: files,
    ..Builtin::BASE
};

fn files(call: &Call) -> Result<Value> {
    let pattern: String = call.get("pattern")?;
    if call.runtime.mode == Mode::Check {
        return Err(Diagnostic::unknowable());
    }
    let folder = &call.runtime.source(call.span.source).folder;
    let paths = data::matching_paths(folder, &pattern).at(call.span_of("pattern"))?;
    call.runtime.control.charge(2_000 + 100 * paths.len() as u64)?;
    Ok(Value::texts(paths.iter().map(String::as_str)))
}
