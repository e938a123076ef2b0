//! Which statements use which. A statement is identified by its span.

use super::literal;
use crate::assist::{Mention, MentionRole, mentions};
use crate::eval::{Executed, Global, Runtime};
use crate::syntax::{Span, Statement};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The top-level definition that a name in a statement stands for; `None` for a builtin.
/// If a local name is called but is not a function, the call uses this definition.
pub fn meaning(mention: &Mention, done: &Executed, runtime: &Runtime) -> Option<Rc<Global>> {
    let seen = runtime.definitions_seen(&mention.name.text, done, mention.is_in_function);
    match mention.role {
        MentionRole::Called { .. } => seen.into_iter().find(|global| global.value.is_callable()),
        MentionRole::Value if mention.local.is_some() => None,
        MentionRole::Value => seen.into_iter().next(),
    }
}

/// The statements whose names `code` uses, when it stands in the place of `done`.
pub fn used_by(code: &Statement, done: &Executed, runtime: &Runtime) -> Vec<Span> {
    mentions(code).iter().filter_map(|mention| Some(meaning(mention, done, runtime)?.statement)).collect()
}

/// A directed graph of statements.
#[derive(Default)]
pub struct Links(HashMap<Span, Vec<Span>>);

impl Links {
    /// Links each statement to those that it uses, in its own text or in the value that it is set to.
    pub fn uses<'a>(statements: impl Iterator<Item = &'a Executed>, runtime: &Runtime) -> Self {
        let used = |done: &Executed| {
            let replacement = literal::replacement(done, runtime);
            let codes = std::iter::once(&*done.statement).chain(&replacement);
            (done.statement.span, codes.flat_map(|code| used_by(code, done, runtime)).collect())
        };
        statements.map(used).collect()
    }

    pub fn from(&self, statement: Span) -> &[Span] {
        self.0.get(&statement).map_or(&[], Vec::as_slice)
    }

    pub fn reversed(&self) -> Self {
        let mut reversed = Self::default();
        for (from, targets) in &self.0 {
            targets.iter().for_each(|to| reversed.0.entry(*to).or_default().push(*from));
        }
        reversed
    }

    /// The statements in `starts`, and all that can be reached from them.
    pub fn reach(&self, starts: impl IntoIterator<Item = Span>) -> HashSet<Span> {
        let mut reached = HashSet::new();
        let mut waiting = Vec::from_iter(starts);
        while let Some(next) = waiting.pop() {
            if reached.insert(next) {
                waiting.extend(self.from(next));
            }
        }
        reached
    }
}

impl FromIterator<(Span, Vec<Span>)> for Links {
    fn from_iter<T: IntoIterator<Item = (Span, Vec<Span>)>>(links: T) -> Self {
        Self(links.into_iter().collect())
    }
}
