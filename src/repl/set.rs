//! `:set` and `:unset`.

use super::journal::{JournalStep, answer, statements};
use super::links::{Links, meaning};
use super::redo::Trigger;
use super::screen::Screen;
use super::{Repl, command, literal, show, usage};
use crate::assist::{MentionRole, mentions};
use crate::eval::{Code, Diagnostic, Executed, Global, How, Result, Runtime, Setting, Source, SourceKind, Value};
use crate::report::printable;
use crate::spelling::{did_you_mean, listed};
use crate::syntax::{self, Span, Statement, StatementKind};
use std::collections::HashSet;
use std::rc::Rc;

const MOST_NAMED: usize = 8;

impl Repl<'_> {
    pub(super) fn set(&mut self, line: &str, screen: &Screen) -> Result<()> {
        let rest = command::split(line).map_or("", |(_, rest)| rest);
        let (name, text) = rest.split_once('=').unwrap_or_default();
        let target = self.settable(name.trim())?;
        let (_, code) = statements(Source::from_text(":set", text.trim(), SourceKind::Interactive), &self.runtime)?;
        let needs_value = || usage(format!("`:set {} =` needs one value after the `=`", target.name));
        let code = match &code[..] {
            [code] if matches!(code.kind, StatementKind::Expression(_)) => code,
            _ => return Err(needs_value()),
        };
        let evaluated = self.evaluate(code, screen)?;
        let value = &answer(&evaluated).ok_or_else(needs_value)?.value;
        target.value.check_replacement(value, &target.name, code.span)?;
        let text = self.text_in_place(&target, &evaluated, value)?;
        self.change(&target, Some(Setting { name: target.name.to_string(), text }), screen)
    }

    pub(super) fn unset(&mut self, name: &str, screen: &Screen) -> Result<()> {
        let target = self.settable(name)?;
        if !matches!(target.how, How::Param { set_to: Some(_) }) {
            return Err(usage(format!("`{name}` has not been set")));
        }
        self.change(&target, None, screen)
    }

    pub(super) fn named(&self, name: &str) -> Result<Rc<Global>> {
        self.runtime.global(name).ok_or_else(|| {
            let globals = self.runtime.globals();
            let near = did_you_mean(name, globals.iter().map(|global| &*global.name));
            Diagnostic::new(Code::UnknownName, format!("`{name}` is not defined"))
                .help(near.unwrap_or("`:list` shows the names".to_owned()))
        })
    }

    fn step_of(&self, global: &Global) -> Option<&JournalStep> {
        self.journal.steps().find(|step| step.span() == global.statement)
    }

    fn settable(&self, name: &str) -> Result<Rc<Global>> {
        if !syntax::is_name(name) {
            return Err(usage(format!("`:set` changes a `let` or a `param`, and `{name}` is not a name"))
                .help("for one field, make a copy: `original with { field: value }`"));
        }
        let global = self.named(name)?;
        let refuse = |why: &str| usage(format!("cannot set `{name}`: {why}"));
        match (global.how, self.step_of(&global)) {
            (_, Some(step)) if answer(&step.done).is_some() => Err(refuse("it is the last value, not a `let`")),
            (How::Param { .. }, _) | (How::Let, Some(_)) => Ok(global),
            (How::Let, None) => Err(refuse("it is a `let` of an imported file")
                .also(global.name_span, "make it a `param` here, then `:reload`")),
            (How::Function, _) => Err(refuse("it is a function, not a `let` or `param`")),
            (How::Declaration | How::Assess, _) => {
                Err(refuse(&format!("it is {}, not a `let` or `param`", global.value.describe()))
                    .help(format!("set a name that it uses, or look at a copy: `{name} with {{ field: value }}`")))
            }
        }
    }

    /// The text to stand where `target` is defined: as it was typed if it means the same there, else its value.
    fn text_in_place(&self, target: &Global, typed: &Executed, value: &Value) -> Result<String> {
        let runtime: &Runtime = &self.runtime;
        let code: &Statement = &typed.statement;
        let imported = runtime.imported_statements();
        let place = self
            .journal
            .steps()
            .map(|step| &step.done)
            .chain(&imported)
            .find(|done| done.statement.span == target.statement);
        let is_imported = self.step_of(target).is_none();
        let unavailable = mentions(code).into_iter().find(|mention| {
            let defined_at = |done: &Executed| {
                let fixed = crate::assist::Mention { is_in_function: false, ..*mention };
                meaning(&fixed, done, runtime).map(|global| global.statement)
            };
            let is_local = mention.local.is_some() && matches!(mention.role, MentionRole::Value);
            let is_answer = &*mention.name.text == "ans";
            !is_local
                && (is_answer
                    || defined_at(typed) != place.and_then(defined_at)
                    || (is_imported && defined_at(typed).is_some()))
        });
        let as_typed = runtime.source(code.span.source).slice(code.span).to_owned();
        match unavailable {
            None if !matches!(value, Value::Text(_)) => Ok(as_typed),
            _ => literal::of(value).ok_or_else(|| {
                let message = format!("this is not known yet where `{}` is defined", target.name);
                Diagnostic::at(Code::UnknownName, unavailable.map_or(code.span, |mention| mention.name.span), message)
                    .help("write the value out in its place")
            }),
        }
    }

    fn change(&mut self, target: &Global, setting: Option<Setting>, screen: &Screen) -> Result<()> {
        let mut changed = self.journal.clone();
        let own =
            changed.entries.iter_mut().flat_map(|entry| &mut entry.steps).find(|step| step.span() == target.statement);
        let (trigger, dependants) = if let Some(step) = own {
            step.setting = setting;
            (Trigger::Set(target.statement), Some(self.dependants([target.statement], &target.name)))
        } else {
            changed.import_settings.retain(|old| old.name != *target.name);
            changed.import_settings.extend(setting);
            (Trigger::SetInImport, None)
        };
        self.redo(changed, trigger, screen, |runtime| {
            let new = runtime.global(&target.name).map(|global| show::summary(&global.value)).unwrap_or_default();
            let line =
                printable(&format!("{} = {new}, was {}", target.name, show::summary(&target.value))).into_owned();
            let dependants = match dependants.as_deref() {
                Some([]) => "; nothing depends on it".to_owned(),
                Some(names) => format!("; worked out again: {}", some_of(names)),
                None => String::new(),
            };
            screen.say_wrapped(&format!("{line}{}", screen.style().dim(&dependants)));
            Ok(())
        })?;
        self.note_earlier_value(&target.name, screen);
        if let Some(current) = self.runtime.global(&target.name) {
            let affected = self.affected_by([current.statement]);
            if self.journal.steps().any(|step| step.writes() && affected.contains(&step.span())) {
                screen
                    .remark(&format!("files that were written with the earlier {} are not written again", target.name));
            }
        }
        Ok(())
    }

    fn affected_by(&self, statements: impl IntoIterator<Item = Span>) -> HashSet<Span> {
        Links::uses(self.journal.steps().map(|step| &step.done), &self.runtime).reversed().reach(statements)
    }

    /// The current names that depend on these statements, apart from `name` itself.
    fn dependants(&self, statements: impl IntoIterator<Item = Span>, name: &str) -> Vec<Rc<str>> {
        let reached = self.affected_by(statements);
        let globals = self.runtime.globals();
        let dependants = globals.iter().filter(|global| reached.contains(&global.statement));
        dependants.map(|global| global.name.clone()).filter(|other| ![name, "ans"].contains(&&**other)).collect()
    }

    /// Defining a name again changes nothing that was made from it, which is easy to forget.
    pub(super) fn note_earlier_value(&self, name: &str, screen: &Screen) {
        let Some(current) = self.runtime.global(name) else { return };
        let all = self.journal.steps().flat_map(|step| &step.done.defined);
        let earlier: Vec<Span> = all
            .filter(|global| &*global.name == name && global.statement != current.statement)
            .map(|global| global.statement)
            .collect();
        if earlier.is_empty() {
            return;
        }
        let follow = self.dependants([current.statement], name);
        let mut outdated = self.dependants(earlier, name);
        outdated.retain(|holder| !follow.contains(holder));
        if !outdated.is_empty() {
            let verb = if outdated.len() == 1 { "uses" } else { "use" };
            screen.remark(&format!("{} still {verb} an earlier {name}", some_of(&outdated)));
        }
    }
}

fn some_of(names: &[Rc<str>]) -> String {
    let more = (names.len() > MOST_NAMED).then(|| format!("{} more", names.len() - MOST_NAMED));
    listed(names.iter().take(MOST_NAMED).map(ToString::to_string).chain(more), "and")
}
