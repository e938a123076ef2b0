//! Running a composed script afresh, without writing, to see that it gives the results of the REPL.

use super::plan::Plan;
use crate::eval::value::Detail;
use crate::eval::{Code, Diagnostic, Reported, Result, Runtime, Source, Value};
use crate::repl::journal::statements;
use crate::report::Run;
use crate::syntax::Span;
use crate::units::nearly_equal;
use std::rc::Rc;

pub struct Trial {
    pub run: Run,
    pub runtime: Rc<Runtime>,
    /// The errors, each with the index of its statement.
    pub failures: Vec<(usize, Diagnostic)>,
}

/// Removes the spans from an error of another runtime, because they mean nothing in the REPL's sources.
pub fn without_places(error: Diagnostic) -> Diagnostic {
    Diagnostic::new(error.code, error.message.clone()).maybe_help(error.help.clone())
}

impl Trial {
    /// Goes on after an error, and fails only if it is interrupted.
    pub fn run(script: Source, runtime: Rc<Runtime>) -> Result<Self> {
        let mut events = Vec::new();
        let mut failures = Vec::new();
        runtime.files.is_dry.set(true);
        let statements = statements(script, &runtime).unwrap_or_else(|error| {
            failures.push((usize::MAX, error));
            Default::default()
        });
        for (index, statement) in statements.1.iter().enumerate() {
            runtime.control.refill();
            let outcome = runtime.step(statement, 0, Vec::new(), &mut |event| {
                events.push(event);
                Ok(())
            });
            match outcome {
                Err(error) if error.code == Code::Interrupted => return Err(without_places(error)),
                Err(error) => failures.push((index, error)),
                Ok(_) => {}
            }
        }
        Ok(Self {
            run: Run { events, sources: runtime.sources(), inputs: runtime.files.inputs(), ..Run::default() },
            runtime,
            failures,
        })
    }

    pub fn difference(&self, plan: &Plan) -> Result<Option<String>> {
        if let Some((_, error)) = self.failures.first() {
            return Ok(Some(format!("it stops, as {error}")));
        }
        let before = plan.journal.verdicts(plan.runtime);
        let after = Vec::from_iter(self.run.verdicts());
        let verdict =
            before.iter().enumerate().find(|(index, old)| !after.get(*index).is_some_and(|new| agree(old, new)));
        let globals = plan.runtime.globals();
        let value = globals
            .iter()
            .filter(|global| global.name_span != global.statement)
            .find(|old| !self.runtime.global(plan.name_of(old)).is_some_and(|new| are_alike(&old.value, &new.value)));
        self.runtime.control.check()?;
        let name = verdict.map(|(_, old)| &*old.name).or(value.map(|old| &*old.name));
        Ok(name.map(|name| format!("`{name}` differs")))
    }
}

fn agree(old: &Reported, new: &Reported) -> bool {
    let is_near = |old: f64, new: f64| old == new || nearly_equal(old, new);
    old.verdict.status == new.verdict.status
        && is_near(old.verdict.outcome.utilisation, new.verdict.outcome.utilisation)
        && is_near(old.safety_factor, new.safety_factor)
}

/// A table or a column of a file is compared only by its type. The values computed from it show any difference.
fn are_alike(old: &Value, new: &Value) -> bool {
    let shown = |value: &Value| value.inline(Detail::Full, Span::default()).ok();
    match (old, new) {
        (Value::Number(old), Value::Number(new)) => {
            new.value_in(&old.unit).is_some_and(|new| new == old.value || nearly_equal(new, old.value))
        }
        (Value::Function(_), Value::Function(_)) => true,
        _ if old.is_at_hand() && new.is_at_hand() => shown(old) == shown(new),
        _ => old.describe() == new.describe(),
    }
}
