//! Which statements a saved script holds, and what each definition is called there.

use crate::assist::{MentionRole, mentions};
use crate::eval::{Executed, Global, Runtime, Value};
use crate::repl::journal::{Entry, Journal, JournalStep, answer, is_current};
use crate::repl::links::{Links, meaning, used_by};
use crate::repl::literal;
use crate::syntax::{self, Span, Statement, StatementKind, TokenKind};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub struct Plan<'a> {
    pub journal: &'a Journal,
    pub runtime: &'a Runtime,
    /// The statements of the imported files, if they must be written out in place of the imports.
    pub inlined: Vec<Executed>,
    /// The statements that are saved for their own sake. The rest of `kept` is saved because these use it.
    wanted: HashSet<Span>,
    kept: HashSet<Span>,
    used: HashSet<Span>,
    required: HashSet<Span>,
    renamed: HashMap<Span, String>,
}

/// A variable hides a builtin where its name is used as a value, but only a function hides it in a call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum BuiltinUse {
    Value,
    Call,
}

fn is_import(done: &Executed) -> bool {
    matches!(done.statement.kind, StatementKind::Import { .. })
}

/// What the script says in this statement's place: its own text, or the value that it was set to.
pub fn code_of(done: &Executed, runtime: &Runtime) -> Option<Rc<Statement>> {
    let is_set = !is_import(done) && done.defined.iter().any(|global| literal::setting_text(global, runtime).is_some());
    if is_set { literal::replacement(done, runtime).map(Rc::new) } else { Some(done.statement.clone()) }
}

/// An import cannot say that a param has another value, and two imports cannot bring the same name.
fn must_inline_imports(journal: &Journal, runtime: &Runtime) -> bool {
    let mut seen = HashMap::new();
    journal.steps().filter(|step| step.is_import()).flat_map(|step| &step.done.defined).any(|global| {
        literal::setting_text(global, runtime).is_some()
            || *seen.entry(&global.name).or_insert(global.statement) != global.statement
    })
}

impl<'a> Plan<'a> {
    pub fn new(journal: &'a Journal, runtime: &'a Runtime, left_out: &HashSet<Span>) -> Self {
        let inlined = if must_inline_imports(journal, runtime) { runtime.imported_statements() } else { Vec::new() };
        let [wanted, kept, used, required] = Default::default();
        let mut plan = Self { journal, runtime, inlined, wanted, kept, used, required, renamed: HashMap::new() };
        let used_in =
            |done: &Executed| code_of(done, runtime).map(|code| used_by(&code, done, runtime)).unwrap_or_default();
        let uses: Links = plan.statements().map(|done| (done.statement.span, used_in(done))).collect();
        let lost = uses.reversed().reach(left_out.iter().copied());
        plan.wanted = plan.roots(&uses).into_iter().filter(|root| !lost.contains(root)).collect();
        plan.kept = uses.reach(plan.wanted.iter().copied());
        plan.used = plan.kept.iter().flat_map(|&statement| uses.from(statement)).copied().collect();
        let defining = plan.statements().filter(|done| !done.defined.is_empty() && answer(done).is_none());
        plan.required = uses.reach(defining.map(|done| done.statement.span).filter(|span| plan.wanted.contains(span)));
        plan.renamed = plan.new_names();
        plan
    }

    /// In the order of the script.
    fn statements(&self) -> impl Iterator<Item = &Executed> {
        self.inlined.iter().chain(self.journal.steps().map(|step| &step.done))
    }

    fn roots(&self, uses: &Links) -> Vec<Span> {
        let runtime = self.runtime;
        let names_current = |done: &Executed| done.defined.iter().any(|global| is_current(global, runtime));
        let defining = self.statements().filter(|done| done.statement.kind.name().is_some());
        let replaced: HashSet<Span> =
            defining.filter(|done| !names_current(done)).map(|done| done.statement.span).collect();
        let is_wanted = |step: &JournalStep, entry: &Entry| match &step.done.statement.kind {
            StatementKind::Import { .. } => self.inlined.is_empty(),
            kind if kind.name().is_some() => names_current(&step.done),
            _ if entry.is_superseded() => false,
            // A failed assert is dropped if a name that it uses has been defined again since.
            StatementKind::Assert { .. } if !step.failed_asserts.is_empty() => {
                !uses.from(step.span()).iter().any(|used| replaced.contains(used))
            }
            // A bare table from a file only showed a preview, whereas `print` would show its rows.
            _ => !answer(&step.done)
                .is_some_and(|answer| matches!(&answer.value, Value::Table(table) if table.file().is_some())),
        };
        let entered = self
            .journal
            .entries
            .iter()
            .flat_map(|entry| entry.steps.iter().filter(|step| is_wanted(step, entry)).map(|step| &step.done));
        let imported = self.inlined.iter().filter(|done| {
            matches!(done.statement.kind, StatementKind::Assert { .. }) || (!is_import(done) && names_current(done))
        });
        imported.chain(entered).map(|done| done.statement.span).collect()
    }

    /// The definitions that the script makes itself, each with its place among the statements.
    fn definitions(&self) -> impl Iterator<Item = (usize, &Rc<Global>)> {
        let is_named = |done: &Executed| match answer(done) {
            Some(_) => self.is_used(done.statement.span),
            None => self.keeps(done.statement.span) && !is_import(done),
        };
        let named = self.statements().enumerate().filter(move |(_, done)| is_named(done));
        named.filter_map(|(place, done)| Some((place, done.defined.first()?)))
    }

    /// The last place at which each name means the builtin, as a value or in a call.
    fn last_builtin_uses(&self) -> HashMap<(Rc<str>, BuiltinUse), usize> {
        let mut last = HashMap::new();
        for (place, done) in self.statements().enumerate().filter(|(_, done)| self.keeps(done.statement.span)) {
            let Some(code) = code_of(done, self.runtime) else { continue };
            let is_builtin = |mention: &_| meaning(mention, done, self.runtime).is_none();
            for mention in mentions(&code).iter().filter(|mention| mention.local.is_none() && is_builtin(mention)) {
                let used_as = match mention.role {
                    MentionRole::Value => BuiltinUse::Value,
                    MentionRole::Called { .. } => BuiltinUse::Call,
                };
                last.insert((mention.name.text.clone(), used_as), place);
            }
        }
        last
    }

    /// The latest definition keeps its name, unless an import has it or it would hide a builtin from a loaded file.
    fn new_names(&self) -> HashMap<Span, String> {
        let imports = self.journal.steps().filter(|step| step.is_import() && self.inlined.is_empty());
        let imported: HashSet<&str> = imports.flat_map(|step| &step.done.defined).map(|global| &*global.name).collect();
        let builtin_uses = self.last_builtin_uses();
        let hides_builtin = |place: usize, global: &Global| {
            let is_used_later =
                |used_as| builtin_uses.get(&(global.name.clone(), used_as)).is_some_and(|last| *last > place);
            is_used_later(BuiltinUse::Value) || (global.value.is_callable() && is_used_later(BuiltinUse::Call))
        };
        let taken = self.words_in_use();
        let mut counts = HashMap::new();
        let mut renamed = HashMap::new();
        for (place, global) in self.definitions() {
            let is_answer = global.name_span == global.statement;
            if is_answer
                || !is_current(global, self.runtime)
                || imported.contains(&*global.name)
                || hides_builtin(place, global)
            {
                let count = counts.entry(&global.name).or_insert(0);
                let mut numbered = std::iter::repeat_with(|| {
                    *count += 1;
                    format!("{}_{count}", global.name)
                });
                renamed.extend(numbered.find(|name| !taken.contains(name)).map(|name| (global.statement, name)));
            }
        }
        renamed
    }

    fn words_in_use(&self) -> HashSet<String> {
        let mut words = HashSet::new();
        for source in self.runtime.sources() {
            let names = syntax::tokens(&source.text).into_iter().filter(|token| token.kind == TokenKind::Name);
            words.extend(names.map(|token| token.text(&source.text).to_owned()));
        }
        words
    }

    pub fn keeps(&self, statement: Span) -> bool {
        self.kept.contains(&statement)
    }

    /// Whether the statement is saved for its own sake: a verdict that is reported, or a value that is printed.
    pub fn wants(&self, statement: Span) -> bool {
        self.wanted.contains(&statement)
    }

    pub fn is_used(&self, statement: Span) -> bool {
        self.used.contains(&statement)
    }

    /// Whether a current name depends on the statement.
    pub fn is_required(&self, statement: Span) -> bool {
        self.required.contains(&statement)
    }

    pub fn name_of<'b>(&'b self, global: &'b Global) -> &'b str {
        self.renamed.get(&global.statement).map_or(&global.name, String::as_str)
    }

    /// What a reader of the script would not expect.
    pub fn remarks(&self) -> Vec<String> {
        let renamed = self.definitions().map(|(_, global)| global).filter(|global| {
            is_current(global, self.runtime)
                && self.name_of(global) != &*global.name
                && global.name_span != global.statement
        });
        let inlined = (!self.inlined.is_empty())
            .then(|| "the imported files are written out in place of their imports".to_owned());
        renamed
            .map(|global| format!("`{}` is called `{}` there, as its name is taken", global.name, self.name_of(global)))
            .chain(inlined)
            .collect()
    }
}
