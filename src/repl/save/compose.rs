//! The text of a saved script: what was entered, with as few changes as make it a script.

use super::paths::PathRewriter;
use super::plan::{Plan, code_of};
use crate::assist::{MentionRole, mentions};
use crate::eval::Executed;
use crate::repl::journal::{Entry, answer};
use crate::repl::links::{meaning, used_by};
use crate::repl::literal;
use crate::syntax::{self, Binding, ExprKind, Name, Span, Statement, StatementKind};
use std::ops::Range;
use std::path::Path;

pub struct SavedScript {
    pub text: String,
    /// For each of its statements, the one that it comes from.
    pub origins: Vec<Span>,
}

pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { range: span.range(), text: text.into() }
    }

    pub fn insert(at: u32, text: impl Into<String>) -> Self {
        Self { range: at as usize..at as usize, text: text.into() }
    }
}

/// Applies the edits to a part of `text`. An edit that lies inside another is skipped.
fn edited(text: &str, part: Range<usize>, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    let mut result = String::new();
    let mut done = part.start;
    for edit in edits {
        if edit.range.start >= done {
            result = result + &text[done..edit.range.start] + &edit.text;
            done = edit.range.end;
        }
    }
    result + &text[done..part.end]
}

/// Where a statement comes from. An imported file reports no verdicts, and that must hold when it is written out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Import,
    Journal,
}

struct Composer<'a> {
    plan: &'a Plan<'a>,
    folder: &'a Path,
    script: SavedScript,
    wants_gap: bool,
}

/// `folder` is the canonical path of the folder that the script will be saved in.
pub fn script(plan: &Plan, folder: &Path) -> SavedScript {
    let script = SavedScript { text: String::new(), origins: Vec::new() };
    let mut composer = Composer { plan, folder, script, wants_gap: false };
    composer.add_statements(plan.inlined.iter(), Origin::Import);
    composer.wants_gap = true;
    plan.journal.entries.iter().for_each(|entry| composer.add_entry(entry));
    let SavedScript { text, origins } = composer.script;
    SavedScript { text: syntax::format(&text).unwrap_or(text), origins }
}

impl Composer<'_> {
    /// A piece of several lines gets an empty line before and after it.
    fn add(&mut self, text: &str) {
        let text = text.trim_start_matches('\u{feff}').trim();
        if !text.is_empty() {
            let is_long = text.contains('\n');
            let gap = if (self.wants_gap || is_long) && !self.script.text.is_empty() { "\n" } else { "" };
            self.script.text += &format!("{gap}{text}\n");
            self.wants_gap = is_long;
        }
    }

    fn add_statements<'a>(&mut self, statements: impl Iterator<Item = &'a Executed>, origin: Origin) {
        for done in statements.filter(|done| self.plan.keeps(done.statement.span)) {
            let span = done.statement.span;
            let text = edited(&self.plan.runtime.source(span.source).text, span.range(), self.edits(done, origin));
            self.add(&text);
        }
    }

    /// Adds an input or a loaded file, with its comments.
    fn add_entry(&mut self, entry: &Entry) {
        let statements = entry.steps.iter().map(|step| &step.done);
        if entry.is_superseded() {
            return self.add_statements(statements, Origin::Journal);
        }
        let source = self.plan.runtime.source(entry.source);
        let removal = |span: &Span| {
            let line_end = source.text[span.end as usize..]
                .find('\n')
                .map_or(source.text.len(), |end| span.end as usize + end + 1);
            Edit { range: span.start as usize..line_end, text: String::new() }
        };
        let mut edits: Vec<Edit> = entry.dropped.iter().map(removal).collect();
        for done in statements {
            let span = done.statement.span;
            edits.extend(if self.plan.keeps(span) { self.edits(done, Origin::Journal) } else { vec![removal(&span)] });
        }
        self.add(&edited(&source.text, 0..source.text.len(), edits));
    }

    fn edits(&mut self, done: &Executed, origin: Origin) -> Vec<Edit> {
        let plan = self.plan;
        let span = done.statement.span;
        self.script.origins.push(span);
        let new_name = done.defined.first().map_or("", |global| plan.name_of(global));
        let is_reported = origin == Origin::Journal && plan.wants(span);
        let mut edits = match &done.statement.kind {
            StatementKind::Import { path, span } => {
                return self.path_rewriter(*span).literal(path, *span).into_iter().collect();
            }
            StatementKind::Declare { keyword, name, fields } if &*keyword.text == "assess" && !is_reported => {
                as_call(span, name, new_name, fields)
            }
            StatementKind::Assess(binding) if !is_reported => {
                vec![Edit::replace(Span { end: binding.name.span.end, ..span }, format!("let {new_name}"))]
            }
            StatementKind::Expression(_) if answer(done).is_some() && plan.is_used(span) => {
                let shown = plan.wants(span).then(|| Edit::insert(span.end, format!("\nprint {new_name}")));
                self.script.origins.extend(shown.as_ref().map(|_| span));
                std::iter::once(Edit::insert(span.start, format!("let {new_name} = "))).chain(shown).collect()
            }
            StatementKind::Expression(_) if answer(done).is_some() => vec![Edit::insert(span.start, "print ")],
            kind => kind.name().map(|name| Edit::replace(name.span, new_name)).into_iter().collect(),
        };
        match (&done.statement.kind, self.set_value(done)) {
            (StatementKind::Let(binding) | StatementKind::Param(binding), Some(value)) => {
                edits.push(Edit::replace(binding.value.span, value));
            }
            _ => edits.extend(self.edits_within(&done.statement, done)),
        }
        edits
    }

    fn set_value(&self, done: &Executed) -> Option<String> {
        let runtime = self.plan.runtime;
        let as_set = literal::setting_text(done.defined.first()?, runtime)?;
        Some(code_of(done, runtime).map_or(as_set, |code| {
            edited(&runtime.source(code.span.source).text, code.span.range(), self.edits_within(&code, done))
        }))
    }

    fn path_rewriter(&self, span: Span) -> PathRewriter {
        PathRewriter::new(self.plan.runtime.source(span.source), self.folder)
    }

    /// New names for those that `code` uses, and new paths for the files that it reads.
    fn edits_within(&self, code: &Statement, done: &Executed) -> Vec<Edit> {
        let runtime = self.plan.runtime;
        let all = mentions(code);
        let value_at = |span: Span| {
            Some(meaning(all.iter().find(|mention| mention.name.span == span)?, done, runtime)?.value.clone())
        };
        // A path that comes from `files` moves with its pattern, and must not be moved again.
        let calls_files = |span: Span| {
            let source = runtime.source(span.source);
            let text = source.slice(span);
            syntax::tokens(text).windows(2).any(|pair| pair[0].text(text) == "files" && pair[1].text(text) == "(")
        };
        let uses_files = calls_files(code.span) || used_by(code, done, runtime).into_iter().any(calls_files);
        let takes_path = |name: &str, path: &syntax::Expr| {
            name == "files" || (name == "read" && (!uses_files || matches!(path.kind, ExprKind::Text(_))))
        };
        let mut edits = Vec::new();
        for mention in all.iter().filter(|mention| mention.local.is_none()) {
            match (meaning(mention, done, runtime), mention.role) {
                (Some(global), _) => edits.push(Edit::replace(mention.name.span, self.plan.name_of(&global))),
                (None, MentionRole::Called { first_argument: Some(path) }) if takes_path(&mention.name.text, path) => {
                    let lead = match &path.kind {
                        ExprKind::Text(parts) if let Some(syntax::TextPart::Hole(hole)) = parts.first() => hole,
                        _ => path,
                    };
                    edits.extend(self.path_rewriter(path.span).expression(path, value_at(lead.span)));
                }
                (None, _) => {}
            }
        }
        edits
    }
}

/// Rewrites `assess name { … }` as `let name = assess(…)`, which reports nothing.
fn as_call(statement: Span, name: &Name, new_name: &str, fields: &[Binding]) -> Vec<Edit> {
    let between = |start, end, text: &str| Edit::replace(Span { start, end, ..statement }, text);
    let first = fields.first().map_or(name.span.end, |field| field.name.span.start);
    let last = fields.last().map_or(name.span.end, |field| field.value.span.end);
    let commas = fields.windows(2).map(|pair| between(pair[0].value.span.end, pair[1].name.span.start, ", "));
    let ends =
        [between(statement.start, first, &format!("let {new_name} = assess(")), between(last, statement.end, ")")];
    commas.chain(ends).collect()
}
