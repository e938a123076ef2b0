//! `--format json`. Programs depend on its shape: add to it, and change nothing.

use super::Run;
use super::lock::Change;
use crate::eval::{Asserted, Diagnostic, Reported, Severity};
use crate::fatigue::method::FieldValue;
use crate::fatigue::working::{Column, Role, Step};
use crate::syntax::Span;
use crate::units::Quantity;
use serde::Serialize;
use serde_json::{Map, Value, json};

const SCHEMA: u32 = 1;

#[derive(Serialize)]
struct Document<'a> {
    schema: u32,
    assessments: Vec<Assessment<'a>>,
    asserts: Vec<Assert<'a>>,
    output: Vec<&'a str>,
    diagnostics: Vec<Problem<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    lock_changes: Vec<&'a Change>,
}

#[derive(Default, Serialize)]
struct Location<'a> {
    file: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
}

#[derive(Serialize)]
struct Assessment<'a> {
    name: &'a str,
    status: &'static str,
    passed: bool,
    method: &'static str,
    /// `utilisation`, `safety_factor`, and those that the method gives.
    #[serde(flatten)]
    figures: Map<String, Value>,
    out_of_scope: Vec<&'static str>,
    scope: Vec<ScopeNote<'a>>,
    failures: &'a [String],
    remarks: &'a [String],
    #[serde(flatten)]
    location: Location<'a>,
    working: Vec<WorkingStep<'a>>,
}

#[derive(Serialize)]
struct ScopeNote<'a> {
    name: &'static str,
    reason: &'a str,
    waiver: Option<&'a str>,
}

#[derive(Serialize)]
struct WorkingStep<'a> {
    role: &'static str,
    title: &'a str,
    formula: Option<&'a str>,
    numbers: Option<String>,
    result: Option<Value>,
    remark: Option<&'a str>,
    table: Option<Value>,
    source: Option<&'a str>,
}

#[derive(Serialize)]
struct Assert<'a> {
    passed: bool,
    text: &'a str,
    message: Option<&'a str>,
    #[serde(flatten)]
    location: Location<'a>,
}

#[derive(Serialize)]
struct Problem<'a> {
    severity: &'static str,
    code: &'static str,
    message: &'a str,
    help: Option<&'a str>,
    #[serde(flatten)]
    location: Location<'a>,
    related: Vec<Related<'a>>,
}

#[derive(Serialize)]
struct Related<'a> {
    message: &'a str,
    #[serde(flatten)]
    location: Location<'a>,
}

pub fn document(runs: &[Run]) -> String {
    let document = Document {
        schema: SCHEMA,
        assessments: runs
            .iter()
            .flat_map(|run| run.verdicts().map(move |reported| assessment(run, reported)))
            .collect(),
        asserts: runs.iter().flat_map(|run| run.asserts().map(move |asserted| assert(run, asserted))).collect(),
        output: runs.iter().flat_map(Run::printed).collect(),
        diagnostics: runs
            .iter()
            .flat_map(|run| run.diagnostics().map(move |diagnostic| problem(run, diagnostic)))
            .collect(),
        lock_changes: runs.iter().flat_map(Run::changes).collect(),
    };
    serde_json::to_string_pretty(&document).expect("every key is text")
}

fn number(value: f64) -> Value {
    if value.is_finite() { json!(value) } else { json!(value.to_string()) }
}

fn quantity(quantity: &Quantity) -> Value {
    if quantity.unit.is_plain() {
        number(quantity.value)
    } else {
        json!({ "value": number(quantity.value), "unit": quantity.unit.to_string() })
    }
}

fn table(columns: &[Column]) -> Value {
    let column = |column: &Column| {
        let values: Vec<Value> = column.values.iter().copied().map(number).collect();
        json!({ "name": column.name, "unit": column.unit.to_string(), "values": values })
    };
    columns.iter().map(column).collect()
}

fn location(run: &Run, span: Span) -> Location<'_> {
    let place = run.place(span);
    Location { file: Some(&run.source(span).name), line: Some(place.line), column: Some(place.column) }
}

fn assessment<'a>(run: &'a Run, reported: &'a Reported) -> Assessment<'a> {
    let verdict = &*reported.verdict;
    let figures = verdict.named_figures(reported.safety_factor).into_iter().filter_map(|field| {
        let value = match &field.value {
            FieldValue::Quantity(value) => quantity(value),
            FieldValue::Text(text) => json!(text),
            FieldValue::Label(label) => json!(label),
            FieldValue::Direction(direction) => json!(direction),
            FieldValue::Table(columns) => table(columns),
            FieldValue::Curve(_) => return None,
        };
        Some((field.name.to_owned(), value))
    });
    let notes = || verdict.outcome.notes.iter();
    Assessment {
        name: &reported.name,
        status: verdict.status.name(),
        passed: verdict.passed(),
        method: verdict.assessment.method().name(),
        figures: figures.collect(),
        out_of_scope: notes().map(|note| note.scope.name()).collect(),
        scope: notes()
            .map(|note| ScopeNote { name: note.scope.name(), reason: &note.reason, waiver: verdict.waiver_for(note) })
            .collect(),
        failures: &verdict.failures,
        remarks: &verdict.advice,
        location: location(run, reported.span),
        working: reported.working.iter().map(step).collect(),
    }
}

fn step(step: &Step) -> WorkingStep<'_> {
    WorkingStep {
        role: match step.role {
            Role::Input => "input",
            Role::Calculation => "calculation",
            Role::Default => "default",
            Role::Check => "check",
            Role::Note => "note",
        },
        title: &step.title,
        formula: step.formula.as_ref().map(|formula| formula.symbols()),
        numbers: step.formula.as_ref().and_then(|formula| formula.numbers()),
        result: step.result.as_ref().map(quantity),
        remark: step.remark.as_deref(),
        table: (!step.table.is_empty()).then(|| table(&step.table)),
        source: step.source.as_deref(),
    }
}

fn assert<'a>(run: &'a Run, asserted: &'a Asserted) -> Assert<'a> {
    let text = run.source(asserted.span).slice(asserted.span);
    Assert {
        passed: asserted.failure.is_none(),
        text,
        message: asserted.failure.as_deref(),
        location: location(run, asserted.span),
    }
}

fn problem<'a>(run: &'a Run, diagnostic: &'a Diagnostic) -> Problem<'a> {
    let in_data = diagnostic.excerpt.iter().map(|excerpt| Related {
        message: &excerpt.text,
        location: Location { file: Some(&excerpt.file), line: Some(excerpt.line as usize), column: None },
    });
    let in_scripts = diagnostic
        .related
        .iter()
        .map(|related| Related { message: &related.text, location: location(run, related.span) });
    Problem {
        severity: if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        code: diagnostic.code.name(),
        message: &diagnostic.message,
        help: diagnostic.help.as_deref(),
        location: diagnostic.span.map(|span| location(run, span)).unwrap_or_default(),
        related: in_data.chain(in_scripts).collect(),
    }
}
