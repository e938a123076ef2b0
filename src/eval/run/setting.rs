//! `--set "x=25 mm"`.

use crate::eval::scope::Scope;
use crate::eval::value::Unknown;
use crate::eval::{Code, Diagnostic, Result, Runtime, Source, SourceKind, Value};
use crate::syntax::{self, Name, Span, Statement, StatementKind};

/// A new value for a `param`, as text.
#[derive(Clone, Debug)]
pub struct Setting {
    pub name: String,
    pub text: String,
}

impl Runtime {
    /// The value of a `param`, and the text that replaced it if a setting did.
    pub(super) fn apply_setting(&self, name: &Name, declared: Value, scope: &Scope) -> Result<(Value, Option<Span>)> {
        let Some(setting) = self.settings.borrow().iter().rfind(|setting| setting.name == *name.text).cloned() else {
            return Ok((declared, None));
        };
        let text = setting.text.trim();
        let source = self.add_source(Source::from_text(format!("--set {}", setting.name), text, SourceKind::Eval));
        let span = Span { source, start: 0, end: text.len() as u32 };
        // A shell takes the quotes off, so text needs none.
        if matches!(declared, Value::Text(_)) && !text.starts_with(['"', '\'']) {
            return Ok((text.into(), Some(span)));
        }
        let [Statement { kind: StatementKind::Expression(expression), .. }] =
            &syntax::parse(text, source)?.statements[..]
        else {
            return Err(Diagnostic::at(
                Code::Usage,
                span,
                format!("`--set {}=` needs one value after the `=`", setting.name),
            ));
        };
        let value = self.evaluate(expression, scope)?;
        declared.check_replacement(&value, &name.text, span).map_err(|error| error.also(name.span, "declared here"))?;
        Ok((value, Some(span)))
    }
}

impl Value {
    /// Checks that `new` has the same type and dimension as this value of `name`.
    pub fn check_replacement(&self, new: &Self, name: &str, span: Span) -> Result<()> {
        let fits = match (self, new) {
            (Self::Unknown(Unknown::Any), _) | (_, Self::Unknown(_)) => true,
            (Self::Object(old), Self::Object(new)) => old.object_type.is(new.object_type),
            _ => match (self.unit(), new.unit()) {
                (Some(old_unit), Some(new_unit)) => {
                    old_unit.dimension() == new_unit.dimension() && self.is_list() == new.is_list()
                }
                _ => std::mem::discriminant(self) == std::mem::discriminant(new),
            },
        };
        if fits {
            return Ok(());
        }
        let help = match (self, new) {
            (Self::Number(old), Self::Number(new)) if new.unit.is_plain() => {
                Some(format!("give it a unit, such as `{new} {}`", old.unit))
            }
            _ => None,
        };
        Err(Diagnostic::at(
            Code::UnitMismatch,
            span,
            format!("`{name}` is {}, and cannot be set to {}", self.describe(), new.describe()),
        )
        .maybe_help(help))
    }
}
