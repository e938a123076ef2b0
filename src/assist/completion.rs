//! What could be written at the cursor.

use super::complete_path;
use super::context::{Context, OpenBracket, Owner};
use super::members::{constructs, kind_of, members};
use super::signature::{ParameterInfo, Signature};
use crate::builtins;
use crate::eval::builtin::{Accepts, Builtin, Form};
use crate::eval::{Global, Runtime, Value};
use crate::fatigue::Scope;
use crate::syntax::{self, RESERVED, STATEMENT_WORDS, TokenKind};
use crate::units::{Unit, unit_names};
use std::collections::HashSet;
use std::path::Path;

/// The words that can follow a whole value.
const JOINING_WORDS: [&str; 9] = ["and", "or", "with", "within", "then", "else", "for", "in", "if"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CandidateKind {
    Argument,
    Field,
    Choice,
    Variable,
    Function,
    Keyword,
    Unit,
    File,
    Folder,
}

#[derive(Clone, Debug)]
pub struct Candidate {
    /// The text that replaces the part of the word that is already typed.
    pub text: String,
    pub kind: CandidateKind,
    pub detail: String,
}

/// Everything that fits at the cursor, the most likely first. It is not yet filtered by what is typed.
#[derive(Default)]
pub struct Completions {
    /// The byte at which the word so far starts.
    pub start: usize,
    pub candidates: Vec<Candidate>,
}

impl Candidate {
    pub fn new(text: impl Into<String>, kind: CandidateKind, detail: impl Into<String>) -> Self {
        Self { text: text.into(), kind, detail: detail.into() }
    }

    fn of_builtin(builtin: &Builtin) -> Self {
        let kind = if builtin.form == Form::Constant { CandidateKind::Variable } else { CandidateKind::Function };
        Self::new(builtin.name, kind, builtin.summary)
    }

    fn of_global(global: &Global) -> Self {
        let is_function = matches!(global.value, Value::Function(_));
        let kind = if is_function { CandidateKind::Function } else { CandidateKind::Variable };
        Self::new(&*global.name, kind, global.value.describe())
    }
}

fn words<'a>(words: impl IntoIterator<Item = &'a str>, kind: CandidateKind) -> Vec<Candidate> {
    words.into_iter().map(|word| Candidate::new(word, kind, "")).collect()
}

/// Completes at the end of `before`. Paths start from `folder`.
pub fn complete(before: &str, runtime: &Runtime, folder: &Path) -> Completions {
    // With one more letter, the last token says what kind of word stands here, even if none is begun.
    let probe = format!("{before}x");
    let Some(last) = syntax::tokens(&probe).pop() else { return Completions::default() };
    let start = last.range.start;
    let context = Context::new(&before[..start], runtime);
    let typed = &before[start..];
    let mut completions = match last.kind {
        TokenKind::Name => Completions { start, candidates: context.words(typed) },
        TokenKind::Unit if typed.is_empty() && before.ends_with(|c: char| c.is_ascii_digit()) => Completions::default(),
        TokenKind::Unit => {
            let start = before.trim_end_matches(char::is_alphabetic).len().max(start);
            Completions { start, candidates: units(&before[start..]) }
        }
        TokenKind::UnclosedText => match open_hole(typed) {
            Some(hole) => {
                let inner = complete(&typed[hole..], runtime, folder);
                Completions { start: start + hole + inner.start, ..inner }
            }
            None => {
                let (offset, candidates) = context.in_text(&typed[1..], folder);
                Completions { start: start + 1 + offset, candidates }
            }
        },
        _ => Completions::default(),
    };
    let mut seen = HashSet::new();
    completions.candidates.retain(|candidate| seen.insert(candidate.text.clone()));
    completions
}

/// Where the expression starts in a `{` that the text leaves open.
fn open_hole(text: &str) -> Option<usize> {
    if !text.starts_with('"') {
        return None;
    }
    let start = text.rfind('{')? + 1;
    let braces = start - text[..start].trim_end_matches('{').len();
    (braces % 2 == 1 && !text[start..].contains('}')).then_some(start)
}

fn units(typed: &str) -> Vec<Candidate> {
    let noun = |name| Unit::named(name).and_then(|unit| unit.dimension().noun()).unwrap_or_default();
    let mut units: Vec<Candidate> = unit_names()
        .filter(|name| *name != "\u{3bc}m")
        .map(|name| Candidate::new(name, CandidateKind::Unit, noun(name)))
        .collect();
    if !typed.is_empty() {
        units.extend(words(JOINING_WORDS, CandidateKind::Keyword));
    }
    units
}

fn alternatives(accepts: &Accepts) -> Vec<&Accepts> {
    if let Accepts::Either(options) = accepts { options.iter().flat_map(alternatives).collect() } else { vec![accepts] }
}

fn choices(accepts: &Accepts) -> impl Iterator<Item = &'static str> {
    let words = |accepts: &Accepts| if let Accepts::Choice(words) = accepts { *words } else { &[] };
    alternatives(accepts).into_iter().flat_map(words).copied()
}

impl Context<'_> {
    fn words(&self, typed: &str) -> Vec<Candidate> {
        let end = self.tokens.len();
        match self.word_before(end, 1) {
            "." => return self.value_before(end - 1).map(|owner| fields(&owner)).unwrap_or_default(),
            "let" | "param" | "fn" | "for" | "import" => return Vec::new(),
            word if end == 1 && syntax::DECLARATION_KINDS.contains(&word) => return Vec::new(),
            _ if self.tokens.last().is_some_and(|last| last.ends_value(self.text)) => {
                return words(JOINING_WORDS, CandidateKind::Keyword);
            }
            _ => {}
        }
        let open_brackets = self.open_brackets();
        let Some(bracket) = open_brackets.last().filter(|bracket| bracket.value_start == end) else {
            return self.names();
        };
        let is_waiver = open_brackets.iter().rev().nth(1).is_some_and(|outer| outer.current == Some("waive"));
        match (Signature::of_bracket(bracket, self.runtime), &bracket.owner) {
            (Some(signature), _) => self.arguments(bracket, &signature, typed),
            (None, Owner::Copy(original)) if bracket.current.is_none() => {
                members(original).iter().map(|member| argument(&member.name, member.doc)).collect()
            }
            (None, _) if is_waiver && bracket.current.is_none() && self.word_before(end, 1) != "(" => {
                Scope::ALL.iter().map(|scope| argument(scope.name(), "A limit of scope.")).collect()
            }
            (None, _) => self.names(),
        }
    }

    /// The candidates at the start of an argument, or at the start of its value.
    fn arguments(&self, bracket: &OpenBracket, signature: &Signature, typed: &str) -> Vec<Candidate> {
        let is_open = |(index, parameter): &(usize, &ParameterInfo)| {
            let excludes = |given: &&str| {
                *given == parameter.name
                    || signature.builtins.iter().any(|builtin| builtin.are_mutually_exclusive(given, &parameter.name))
            };
            let is_filled = parameter.by_position && *index < bracket.position;
            bracket.current.is_none() && parameter.by_name && !is_filled && !bracket.given.iter().any(excludes)
        };
        let open = signature.parameters.iter().enumerate().filter(is_open);
        let mut found: Vec<Candidate> = open.map(|(_, parameter)| argument(&parameter.name, &parameter.doc)).collect();
        let fitting =
            signature.active_parameter().map(|parameter| self.values_for(&parameter.accepts)).unwrap_or_default();
        let takes_value = bracket.current.is_some() || signature.active.is_some();
        let wants_all = takes_value && (fitting.is_empty() || !typed.is_empty());
        found.extend(fitting);
        found.extend(if wants_all { self.names() } else { Vec::new() });
        found
    }

    /// The words of a choice, or the names and builtins that give an object of the right kind.
    fn values_for(&self, accepts: &Accepts) -> Vec<Candidate> {
        let quoted = |word| Candidate::new(format!("\"{word}\""), CandidateKind::Choice, "");
        let mut found: Vec<Candidate> = choices(accepts).map(quoted).collect();
        for option in alternatives(accepts) {
            match option {
                Accepts::Bool => found.extend(words(["true", "false"], CandidateKind::Keyword)),
                Accepts::Object(kind) => {
                    let globals = self.runtime.globals();
                    let fits = |value: &Value| kind_of(value).is_some_and(|found| found.is(kind));
                    found.extend(
                        globals.iter().filter(|global| fits(&global.value)).map(|fit| Candidate::of_global(fit)),
                    );
                    found
                        .extend(builtins::all().filter(|builtin| constructs(builtin, kind)).map(Candidate::of_builtin));
                }
                _ => {}
            }
        }
        found
    }

    fn names(&self) -> Vec<Candidate> {
        let starts_line = self.tokens.last().is_none_or(|last| last.kind == TokenKind::Newline);
        let fits = |word: &&str| match *word {
            "if" => true,
            word if STATEMENT_WORDS.contains(&word) => starts_line,
            word => !JOINING_WORDS.contains(&word),
        };
        let mut found = words(self.locals(), CandidateKind::Variable);
        found.extend(self.runtime.globals().iter().map(|global| Candidate::of_global(global)));
        found.extend(words(RESERVED.iter().copied().filter(fits), CandidateKind::Keyword));
        found.extend(builtins::all().filter(|builtin| syntax::is_name(builtin.name)).map(Candidate::of_builtin));
        found
    }

    /// Completes a path, a choice or a column inside quotes. Also returns where in `typed` the replacement starts.
    fn in_text(&self, typed: &str, folder: &Path) -> (usize, Vec<Candidate>) {
        let Some(bracket) = self.open_brackets().pop() else { return (0, Vec::new()) };
        let signature = Signature::of_bracket(&bracket, self.runtime);
        match (signature.as_ref().and_then(Signature::active_parameter), &bracket.owner) {
            (Some(parameter), _) if choices(&parameter.accepts).next().is_some() => {
                (0, words(choices(&parameter.accepts), CandidateKind::Choice))
            }
            (Some(parameter), _) if !matches!(&*parameter.name, "path" | "pattern" | "file") => (0, Vec::new()),
            (_, Owner::Index(owner)) => {
                (0, words(members(owner).iter().map(|member| &*member.name), CandidateKind::Field))
            }
            _ => complete_path(typed, folder),
        }
    }
}

fn argument(name: &str, doc: &str) -> Candidate {
    Candidate::new(format!("{name}: "), CandidateKind::Argument, doc)
}

/// A column such as `Stress range` is offered as `Stress_range`, which finds it too.
fn fields(owner: &Value) -> Vec<Candidate> {
    let as_name = |name: &str| {
        let parts = name.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|part| !part.is_empty());
        Some(parts.collect::<Vec<_>>().join("_")).filter(|name| syntax::is_name(&format!("{name}_")))
    };
    let field =
        |member: super::members::Member| Some(Candidate::new(as_name(&member.name)?, CandidateKind::Field, member.doc));
    members(owner).into_iter().filter_map(field).collect()
}
