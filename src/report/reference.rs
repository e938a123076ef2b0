//! The reference, from the builtins' own declarations: as text for `wohler doc`, and as Markdown.

use crate::builtins::{self, SUBJECTS};
use crate::eval::builtin::{Builtin, Parameter, Style};
use crate::eval::value::Holds;
use crate::eval::{Code, Diagnostic, Result};
use crate::spelling::did_you_mean;
use crate::units::{Quantity, Unit};

const WIDTH: usize = 100;

struct Row {
    name: String,
    text: String,
}

fn parameter_row(parameter: &Parameter) -> Row {
    let colon = if parameter.style == Style::Named { ":" } else { "" };
    Row { name: format!("{}{colon}", parameter.name), text: parameter.description() }
}

/// The fields of a kind stand under the first builtin that makes it; the others point there.
fn field_rows(builtin: &Builtin) -> (String, Vec<Row>) {
    let row = |name: &str, doc: &str| Row { name: name.to_owned(), text: doc.to_owned() };
    if !builtin.adds_fields.is_empty() {
        return (
            "Fields that it adds to a verdict".to_owned(),
            builtin.adds_fields.iter().map(|field| row(field.name, field.doc)).collect(),
        );
    }
    let Holds::Object(kind) = builtin.returns else { return Default::default() };
    match builtins::all().find(|maker| matches!(maker.returns, Holds::Object(made) if made.is(kind))) {
        _ if kind.fields.is_empty() => Default::default(),
        Some(first) if first.name != builtin.name => {
            (format!("It gives {}; see `{}` for its fields", kind.noun(), first.name), Vec::new())
        }
        _ => (
            "Fields, beside its inputs".to_owned(),
            kind.fields.iter().map(|field| row(field.name, field.doc)).collect(),
        ),
    }
}

fn wrapped(text: &str, first: &str, rest: &str) -> String {
    textwrap::fill(text, super::wrap::options(WIDTH).initial_indent(first).subsequent_indent(rest))
}

fn rows_as_text(rows: &[Row]) -> String {
    let width = rows.iter().map(|row| row.name.chars().count()).max().unwrap_or(0);
    rows.iter()
        .map(|row| wrapped(&row.text, &format!("  {:width$}  ", row.name), &" ".repeat(width + 4)))
        .collect::<Vec<_>>()
        .join("\n")
}

fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

fn source_line(builtin: &Builtin) -> String {
    if builtin.source.is_empty() { String::new() } else { format!("Source: {}.", builtin.source) }
}

fn fields_heading(heading: &str, rows: &[Row]) -> String {
    if heading.is_empty() { String::new() } else { format!("{heading}{}", if rows.is_empty() { "." } else { ":" }) }
}

pub fn entry_as_text(builtin: &Builtin) -> String {
    let (heading, fields) = field_rows(builtin);
    paragraphs([
        wrapped(&builtin.signature(), "", "    "),
        wrapped(builtin.summary, "", ""),
        rows_as_text(&builtin.parameters.iter().map(parameter_row).collect::<Vec<_>>()),
        wrapped(builtin.details, "", ""),
        fields_heading(&heading, &fields),
        rows_as_text(&fields),
        wrapped(&source_line(builtin), "", ""),
        format!("Example:\n{}", textwrap::indent(&builtin.example_script(), "  ")),
    ])
}

pub fn entry_as_markdown(builtin: &Builtin) -> String {
    let list =
        |rows: &[Row]| rows.iter().map(|row| format!("- `{}` {}", row.name, row.text)).collect::<Vec<_>>().join("\n");
    let (heading, fields) = field_rows(builtin);
    paragraphs([
        format!("`{}`", builtin.signature()),
        builtin.summary.to_owned(),
        list(&builtin.parameters.iter().map(parameter_row).collect::<Vec<_>>()),
        builtin.details.to_owned(),
        fields_heading(&heading, &fields),
        list(&fields),
        source_line(builtin),
        format!("```wohler\n{}\n```", builtin.example_script()),
    ])
}

/// Every builtin by subject, and the units.
pub fn index() -> String {
    let subjects = SUBJECTS.iter().map(|subject| {
        let rows: Vec<Row> = subject
            .builtins()
            .map(|builtin| Row { name: builtin.name.to_owned(), text: builtin.summary.to_owned() })
            .collect();
        format!("{}\n{}", subject.title, rows_as_text(&rows))
    });
    paragraphs(subjects.chain([units()]))
}

fn units() -> String {
    format!(
        "Units\n{}",
        wrapped(
            &crate::units::unit_names().filter(|name| *name != "\u{3bc}m").collect::<Vec<_>>().join(" "),
            "  ",
            "  "
        )
    )
}

pub fn unit_entry(name: &str) -> Option<String> {
    let unit = Unit::named(name)?;
    let usual = unit.dimension().usual_unit().and_then(Unit::named).unwrap_or_default();
    Some(format!(
        "{name} is a unit: 1 {name} is {}, {}.",
        Quantity::new(1.0, unit.clone()).shown_in(&usual),
        unit.dimension().noun().unwrap_or_default()
    ))
}

/// The entry of a builtin or a unit.
pub fn lookup(name: &str) -> Result<String> {
    if let Some(builtin) = builtins::named(name) {
        return Ok(entry_as_text(builtin));
    }
    if let Some(entry) = unit_entry(name) {
        return Ok(entry);
    }
    if name == "units" {
        return Ok(units());
    }
    let takers: Vec<String> = builtins::all()
        .filter(|builtin| builtin.parameter(name).is_some())
        .map(|builtin| format!("`{}`", builtin.name))
        .collect();
    let as_argument =
        (!takers.is_empty()).then(|| format!("it is an argument of {}", crate::spelling::listed(takers, "and")));
    let help = as_argument.or_else(|| did_you_mean(name, builtins::all().map(|builtin| builtin.name)));
    Err(Diagnostic::new(Code::UnknownName, format!("the reference has no `{name}`"))
        .help(help.unwrap_or("with no name, it lists them all".to_owned())))
}

/// docs/reference.md
pub fn page() -> String {
    let intro = "# Reference\n\nEvery builtin, as `wohler doc NAME` shows it. \
        An argument written `name:` is given by name, and the others by position.\n\
        This page is generated: `wohler doc --markdown > docs/reference.md`. The tests run every example.";
    let contents = SUBJECTS.iter().map(|subject| {
        let links: Vec<String> = subject.builtins().map(|builtin| format!("[{0}](#{0})", builtin.name)).collect();
        format!("| {} | {} |", subject.title, links.join(" "))
    });
    let contents = format!("| Subject | Builtins |\n|---|---|\n{}", contents.collect::<Vec<_>>().join("\n"));
    let chapters = SUBJECTS.iter().flat_map(|subject| {
        std::iter::once(format!("## {}", subject.title))
            .chain(subject.builtins().map(|builtin| format!("### {}\n\n{}", builtin.name, entry_as_markdown(builtin))))
    });
    paragraphs([intro.to_owned(), contents].into_iter().chain(chapters))
}
