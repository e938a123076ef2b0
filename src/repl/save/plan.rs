//! Which statements a saved script holds, and what each definition is called there.

use crate::assist::{Role, mentions};
use crate::eval::{Executed, Global, Runtime, Value};
use crate::repl::journal::{Journal, Step, answer, is_current};
use crate::repl::links::{Links, meaning, used_by};
use crate::repl::literal;
use crate::syntax::{self, Span, Statement, StatementKind, TokenKind};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub struct Plan<'a> {
    pub journal: &'a Journal,
    pub runtime: &'a Runtime,
    /// The statements of the imported files, if they must be written out in place of the imports.
    pub unfolded: Vec<Executed>,
    /// What is there for its own sake; the rest of `kept` is there because something uses it.
    wanted: HashSet<Span>,
    kept: HashSet<Span>,
    used: HashSet<Span>,
    vital: HashSet<Span>,
    renamed: HashMap<Span, String>,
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
fn must_unfold(journal: &Journal, runtime: &Runtime) -> bool {
    let mut seen = HashMap::new();
    journal.steps().filter(|step| step.is_import()).flat_map(|step| &step.done.defined).any(|global| {
        literal::setting_text(global, runtime).is_some()
            || *seen.entry(&global.name).or_insert(global.statement) != global.statement
    })
}

impl<'a> Plan<'a> {
    pub fn new(journal: &'a Journal, runtime: &'a Runtime, left_out: &HashSet<Span>) -> Self {
        let unfolded = if must_unfold(journal, runtime) { runtime.imported_statements() } else { Vec::new() };
        let [wanted, kept, used, vital] = Default::default();
        let mut plan = Self { journal, runtime, unfolded, wanted, kept, used, vital, renamed: HashMap::new() };
        let used_in =
            |done: &Executed| code_of(done, runtime).map(|code| used_by(&code, done, runtime)).unwrap_or_default();
        let uses: Links = plan.statements().map(|done| (done.statement.span, used_in(done))).collect();
        let lost = uses.reversed().reach(left_out.iter().copied());
        plan.wanted = plan.roots(&uses).into_iter().filter(|root| !lost.contains(root)).collect();
        plan.kept = uses.reach(plan.wanted.iter().copied());
        plan.used = plan.kept.iter().flat_map(|&statement| uses.from(statement)).copied().collect();
        let defining = plan.statements().filter(|done| !done.defined.is_empty() && answer(done).is_none());
        plan.vital = uses.reach(defining.map(|done| done.statement.span).filter(|span| plan.wanted.contains(span)));
        plan.renamed = plan.new_names();
        plan
    }

    /// In the order of the script.
    fn statements(&self) -> impl Iterator<Item = &Executed> {
        self.unfolded.iter().chain(self.journal.steps().map(|step| &step.done))
    }

    fn roots(&self, uses: &Links) -> Vec<Span> {
        let runtime = self.runtime;
        let names_current = |done: &Executed| done.defined.iter().any(|global| is_current(global, runtime));
        let defining = self.statements().filter(|done| done.statement.kind.name().is_some());
        let replaced: HashSet<Span> =
            defining.filter(|done| !names_current(done)).map(|done| done.statement.span).collect();
        let is_wanted = |step: &Step, is_superseded: bool| match &step.done.statement.kind {
            StatementKind::Import { .. } => self.unfolded.is_empty(),
            kind if kind.name().is_some() => names_current(&step.done),
            _ if is_superseded => false,
            // A failure that was mended by defining the name again.
            StatementKind::Assert { .. } if !step.failed_asserts.is_empty() => {
                !uses.from(step.span()).iter().any(|used| replaced.contains(used))
            }
            // That was a look at a file, and `print` would show its rows.
            _ => !answer(&step.done)
                .is_some_and(|answer| matches!(&answer.value, Value::Table(table) if table.file().is_some())),
        };
        let entered = self.journal.entries.iter().flat_map(|entry| {
            entry.steps.iter().filter(|step| is_wanted(step, entry.is_superseded())).map(|step| &step.done)
        });
        let imported = self.unfolded.iter().filter(|done| {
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

    /// The last place at which each name means the builtin, as a value or (`true`) in a call.
    fn last_builtin_uses(&self) -> HashMap<(Rc<str>, bool), usize> {
        let mut last = HashMap::new();
        for (place, done) in self.statements().enumerate().filter(|(_, done)| self.keeps(done.statement.span)) {
            let Some(code) = code_of(done, self.runtime) else { continue };
            let is_builtin = |mention: &_| meaning(mention, done, self.runtime).is_none();
            for mention in mentions(&code).iter().filter(|mention| mention.local.is_none() && is_builtin(mention)) {
                last.insert((mention.name.text.clone(), matches!(mention.role, Role::Called { .. })), place);
            }
        }
        last
    }

    /// The latest definition keeps its name, unless an import has it or it would hide a builtin from a loaded file.
    fn new_names(&self) -> HashMap<Span, String> {
        let imports = self.journal.steps().filter(|step| step.is_import() && self.unfolded.is_empty());
        let imported: HashSet<&str> = imports.flat_map(|step| &step.done.defined).map(|global| &*global.name).collect();
        let builtin_uses = self.last_builtin_uses();
        let hides_builtin = |place: usize, global: &Global| {
            let is_used_later =
                |is_call| builtin_uses.get(&(global.name.clone(), is_call)).is_some_and(|last| *last > place);
            is_used_later(false) || (global.value.is_callable() && is_used_later(true))
        };
        let (taken, mut counts) = (self.words_in_use(), HashMap::new());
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

    /// Whether it is there for its own sake: a verdict that is reported, or a value that is printed.
    pub fn wants(&self, statement: Span) -> bool {
        self.wanted.contains(&statement)
    }

    pub fn is_used(&self, statement: Span) -> bool {
        self.used.contains(&statement)
    }

    /// Whether a current name depends on it.
    pub fn is_vital(&self, statement: Span) -> bool {
        self.vital.contains(&statement)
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
        let unfolded = (!self.unfolded.is_empty())
            .then(|| "the imported files are written out in place of their imports".to_owned());
        renamed
            .map(|global| format!("`{}` is called `{}` there, as its name is taken", global.name, self.name_of(global)))
            .chain(unfolded)
            .collect()
    }
}
