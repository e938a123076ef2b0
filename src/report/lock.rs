//! The lock file: each verdict's status and figures and each data file's hash, made for `git diff`.
//!
//! Users store these files, so every later release must read this format.

use super::Run;
use crate::disk;
use crate::eval::{Code, Diagnostic, Reported, Result};
use crate::fatigue::method::FieldValue;
use crate::syntax::{self, ExprKind, SourceId, StatementKind};
use crate::units::{Quantity, Unit};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

const FORMAT: u32 = 1;
const HEADER: &str = "# Written by `wohler lock`, and compared with a new run by `wohler run --locked`.\n";
const DIGITS: usize = 8;

/// The relative differences that count as noise: of a search, of an adaptive integration, and of anything else.
const SEARCH_NOISE: f64 = 1e-3;
const INTEGRATION_NOISE: f64 = 1e-4;
const NOISE: f64 = 1e-6;

#[derive(Deserialize)]
struct Version {
    format: u32,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Lock {
    format: u32,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    data: BTreeMap<String, String>,
    #[serde(default, rename = "verdict", skip_serializing_if = "Vec::is_empty")]
    verdicts: Vec<LockedVerdict>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct LockedVerdict {
    name: String,
    status: String,
    method: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    out_of_scope: Vec<String>,
    /// As a script would write them.
    #[serde(flatten)]
    figures: BTreeMap<String, String>,
}

/// One difference between a lock and a run. `None` is for what one of them lacks.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Change {
    /// The name of a verdict or of a data file.
    pub subject: String,
    pub field: String,
    pub before: Option<String>,
    pub after: Option<String>,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [before, after] = [&self.before, &self.after].map(|side| side.as_deref().unwrap_or("(none)"));
        write!(f, "{}  {}: {before} → {after}", self.subject, self.field)
    }
}

impl Lock {
    pub fn of(run: &Run) -> Result<Self> {
        let hashed = |input: &crate::eval::InputFile| match disk::sha256(&input.path, input.stamp) {
            Ok(hash) => Ok((input.name.clone(), format!("sha256:{hash}"))),
            Err(error) => {
                Err(Diagnostic::new(Code::Unreadable, format!("cannot hash {}: {}", input.name, disk::reason(&error))))
            }
        };
        Ok(Self {
            format: FORMAT,
            data: run.inputs.iter().map(hashed).collect::<Result<_>>()?,
            verdicts: run.verdicts().map(LockedVerdict::of).collect(),
        })
    }

    pub fn to_text(&self) -> String {
        HEADER.to_owned() + &toml::to_string(self).expect("a lock is plain tables of text")
    }

    /// Whether these bytes are a lock of a later release, which must not be written over.
    pub fn is_newer(bytes: &[u8]) -> bool {
        syntax::decode(bytes)
            .is_ok_and(|text| toml::from_str::<Version>(&text).is_ok_and(|version| version.format > FORMAT))
    }

    /// `name` is the file's, for messages.
    pub fn parse(bytes: &[u8], name: &str) -> Result<Self> {
        if Self::is_newer(bytes) {
            return Err(Diagnostic::new(
                Code::Lock,
                format!("{name} was written by a later Wohler: this one reads lock format {FORMAT}"),
            )
            .help("upgrade Wohler"));
        }
        let damaged = |line: usize, why: &str| {
            Diagnostic::new(Code::Lock, format!("{name}:{line}: the lock file is damaged: {why}")).help(
                "restore it from version control, or, as after a merge conflict, write it anew with `wohler lock`",
            )
        };
        let text = syntax::decode(bytes).map_err(|error| damaged(error.line, &error.message))?;
        let line_of = |error: &toml::de::Error| {
            text.bytes().take(error.span().map_or(0, |span| span.start)).filter(|byte| *byte == b'\n').count() + 1
        };
        toml::from_str(&text).map_err(|error| damaged(line_of(&error), error.message()))
    }

    /// What differs in `now`, beyond noise.
    pub fn changes_to(&self, now: &Self) -> Vec<Change> {
        let mut changes = Vec::new();
        let mut note = |subject: &str, field: &str, before: Option<&String>, after: Option<&String>| {
            if before != after {
                changes.push(Change {
                    subject: subject.to_owned(),
                    field: field.to_owned(),
                    before: before.cloned(),
                    after: after.cloned(),
                });
            }
        };
        for name in self.data.keys().chain(now.data.keys()).collect::<BTreeSet<_>>() {
            note(name, "data", self.data.get(name), now.data.get(name));
        }
        let mut locked: BTreeMap<&str, &LockedVerdict> =
            self.verdicts.iter().map(|verdict| (verdict.name.as_str(), verdict)).collect();
        for after in &now.verdicts {
            let before = locked.remove(after.name.as_str());
            note(&after.name, "status", before.map(|before| &before.status), Some(&after.status));
            let Some(before) = before else { continue };
            note(&after.name, "method", Some(&before.method), Some(&after.method));
            note(&after.name, "out_of_scope", before.scope_text().as_ref(), after.scope_text().as_ref());
            // A later release may give more figures, so only those that were locked are compared.
            for (field, figure) in before.figures.iter().filter(|(field, figure)| !after.agrees_on(field, figure)) {
                note(&after.name, field, Some(figure), after.figures.get(field));
            }
        }
        locked.into_values().for_each(|gone| note(&gone.name, "status", Some(&gone.status), None));
        changes
    }
}

impl LockedVerdict {
    fn of(reported: &Reported) -> Self {
        let verdict = &reported.verdict;
        let figures = verdict.named_figures(reported.safety_factor).into_iter().filter_map(|field| match field.value {
            FieldValue::Quantity(quantity) => Some((field.name.to_owned(), quantity.rounded(DIGITS))),
            FieldValue::Text(text) => Some((field.name.to_owned(), text.to_owned())),
            FieldValue::Label(label) => Some((field.name.to_owned(), label.to_string())),
            FieldValue::Curve(_) | FieldValue::Direction(_) | FieldValue::Table(_) => None,
        });
        let mut out_of_scope: Vec<String> =
            verdict.outcome.notes.iter().map(|note| note.scope.name().to_owned()).collect();
        out_of_scope.sort();
        let (status, method) = (verdict.status.name().to_owned(), verdict.assessment.method().name().to_owned());
        Self { name: reported.name.clone(), status, method, out_of_scope, figures: figures.collect() }
    }

    fn scope_text(&self) -> Option<String> {
        (!self.out_of_scope.is_empty()).then(|| self.out_of_scope.join(", "))
    }

    fn agrees_on(&self, field: &str, locked: &str) -> bool {
        let noise = match field {
            "safety_factor" => SEARCH_NOISE,
            _ if self.figures.contains_key("ended_by") => INTEGRATION_NOISE,
            _ => NOISE,
        };
        let within_noise = |now: &str| {
            let locked = quantity(locked)?;
            let now = quantity(now)?.value_in(&locked.unit)?;
            Some(now == locked.value || (now / locked.value - 1.0).abs() <= noise)
        };
        self.figures.get(field).is_some_and(|now| now == locked || within_noise(now) == Some(true))
    }
}

fn quantity(text: &str) -> Option<Quantity> {
    let script = syntax::parse(text, SourceId::default()).ok()?;
    let [statement] = &script.statements[..] else { return None };
    let StatementKind::Expression(expression) = &statement.kind else { return None };
    let ExprKind::Number(value, unit) = &expression.kind else { return None };
    Some(Quantity::new(*value, unit.as_ref().map_or(Unit::PLAIN, |written| written.unit.clone())))
}
