//! Showing values, and the commands that only look: `:help`, `:list` and `:explain`.

use super::command::{COMMANDS, Usage};
use super::journal::{answer, statements};
use super::screen::Screen;
use super::{Repl, literal, usage};
use crate::eval::value::Detail;
use crate::eval::{At, Executed, Reported, Result, Source, SourceKind, Value, Workings};
use crate::fatigue::verdict::Verdict;
use crate::report::{Style, printable, reference, text};
use crate::spelling::cut_short;
use crate::syntax::{Span, Statement, StatementKind};
use std::rc::Rc;
use std::sync::Arc;
use unicode_width::UnicodeWidthStr;

const LONGEST_SUMMARY: usize = 70;

const LANGUAGE: &str = "\
Enter any statement or expression; `ans` is the last value. For example:

  let range = 12 kN / 150 mm^2
  joint toe { curve: en1993(80) }
  assess weld { joint: toe, load: cycle(range: range), repeats: 1e6 }
  :set range = 110 MPa";

const KEYS: &str = "\
`:help builtins` lists the builtins, and `:help units` the units.
Tab completes. Up and Ctrl-R recall earlier inputs.
Alt-Enter adds a line. Ctrl-C stops a calculation.";

fn verdict(value: &Value) -> Option<Arc<Verdict>> {
    if let Value::Object(object) = value { object.downcast() } else { None }
}

pub fn holds_verdicts(value: &Value) -> bool {
    verdict(if let Value::List(list) = value { list.items.first().unwrap_or(value) } else { value }).is_some()
}

/// A table just as `read` gave it shows what was found in the file.
pub fn value(value: &Value, span: Span, screen: &Screen) -> Result<()> {
    if let Value::Table(table) = value {
        let text = table.file().map_or_else(|| value.show(Detail::Brief, span), |file| file.describe().at(span))?;
        screen.say(&printable(&text));
        return Ok(());
    }
    let line = value.show(Detail::Brief, span)?;
    let tall = if line.width() > screen.width() { field_by_field(value, span)? } else { None };
    let text = printable(tall.as_ref().unwrap_or(&line));
    let coloured =
        |verdict: Arc<Verdict>| Some(screen.style().status(verdict.status) + text.strip_prefix(verdict.status.name())?);
    screen.say_wrapped(&verdict(value).and_then(coloured).unwrap_or_else(|| text.to_string()));
    Ok(())
}

/// A record or a declared object with one field a line.
fn field_by_field(value: &Value, span: Span) -> Result<Option<String>> {
    let (head, fields) = match value {
        Value::Record(record) => (String::new(), record.entries(span)?),
        Value::Object(object) if let (None, Some(origin)) = (object.object_type.show, &object.origin) => {
            let inputs = object.inputs().map(|input| (input.parameter.name.into(), input.value.clone()));
            (format!("{} ", origin.builtin.name), inputs.collect())
        }
        _ => return Ok(None),
    };
    let lines = fields.iter().map(|(name, value)| Ok(format!("  {name}: {}\n", value.inline(Detail::Brief, span)?)));
    Ok(Some(format!("{head}{{\n{}}}", lines.collect::<Result<String>>()?)))
}

/// One short line, for which no file is read and nothing is worked out.
pub fn summary(value: &Value) -> String {
    let text = match value {
        _ if let Some(verdict) = verdict(value) => format!("a verdict: {}", verdict.status.name()),
        Value::Table(table) => format!("a table of {}", table.names().join(", ")),
        _ if value.is_at_hand() => value.inline(Detail::Brief, Span::default()).unwrap_or_default(),
        _ => value.describe(),
    };
    cut_short(&text, LONGEST_SUMMARY).replace('\n', " ")
}

fn two_columns(rows: &[(String, String)], style: Style) -> String {
    let width = rows.iter().map(|(left, _)| left.width()).max().unwrap_or(0).min(40);
    let line = |(left, right): &(String, String)| {
        format!("  {}{}  {}", style.bold(left), " ".repeat(width.saturating_sub(left.width())), printable(right))
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

impl Repl<'_> {
    /// Works out a bare expression, and leaves no trace.
    pub(super) fn evaluate(&self, code: &Rc<Statement>, screen: &Screen) -> Result<Executed> {
        self.runtime.evaluate_aside(code, &mut |event| {
            screen.show(&event, &self.runtime);
            Ok(())
        })
    }

    pub(super) fn help(&self, topic: Option<&str>, screen: &Screen) -> Result<()> {
        let row = |usage: &Usage| (usage.form(), usage.summary.to_owned());
        let Some(topic) = topic else {
            let commands = two_columns(&COMMANDS.iter().map(row).collect::<Vec<_>>(), screen.style());
            screen.say_wrapped(&format!("{LANGUAGE}\n\n{commands}\n\n{KEYS}"));
            return Ok(());
        };
        let own = self.runtime.global(topic).map(|global| {
            let source = self.runtime.source(global.statement.source);
            let place = format!("# {}:{}", source.name, source.place(global.statement.start as usize).line);
            let set = literal::setting_text(&global, &self.runtime).map(|text| format!("\n# set to {text}"));
            printable(&format!("{place}\n{}{}", source.slice(global.statement), set.unwrap_or_default())).into_owned()
        });
        let command = COMMANDS.iter().find(|usage| usage.name[1..] == *topic.trim_start_matches(':'));
        let parts = [own, command.map(|usage| two_columns(&[row(usage)], screen.style()))];
        let entry = if topic == "builtins" { Ok(reference::index()) } else { reference::lookup(topic) };
        let entry = match entry {
            Err(error) if parts.iter().all(Option::is_none) => return Err(error),
            entry => entry.ok(),
        };
        screen.say(&parts.into_iter().chain([entry]).flatten().collect::<Vec<_>>().join("\n\n"));
        Ok(())
    }

    pub(super) fn list(&self, screen: &Screen) -> Result<()> {
        let row = |global: &Rc<crate::eval::Global>| {
            let mark = if literal::setting_text(global, &self.runtime).is_some() { " (set)" } else { "" };
            (global.name.to_string(), summary(&global.value) + mark)
        };
        let rows: Vec<_> = self.runtime.globals().iter().map(row).collect();
        screen.say(&if rows.is_empty() {
            "no names are defined".to_owned()
        } else {
            two_columns(&rows, screen.style())
        });
        Ok(())
    }

    pub(super) fn explain(&self, subject: Option<&str>, screen: &Screen) -> Result<()> {
        let latest = self.runtime.globals().into_iter().rfind(|global| holds_verdicts(&global.value));
        let subject = subject.or(latest.as_ref().map(|global| &*global.name));
        let subject =
            subject.ok_or_else(|| usage("there is no verdict yet").help("`:help assess` shows how to get one"))?;
        let (_, code) = statements(Source::from_text(":explain", subject, SourceKind::Interactive), &self.runtime)?;
        let evaluated = match &code[..] {
            [code] if matches!(code.kind, StatementKind::Expression(_)) => Some(self.evaluate(code, screen)?),
            _ => None,
        };
        let found = evaluated.as_ref().and_then(answer).ok_or_else(|| usage("write it as `:explain NAME`"))?;
        let (name, span) = (printable(subject).replace('\n', " "), found.statement);
        let named: Vec<(String, &Value)> = match &found.value {
            Value::List(list) => {
                list.items.iter().enumerate().map(|(index, item)| (format!("{name}[{index}]"), item)).collect()
            }
            one => vec![(name, one)],
        };
        for (name, value) in named {
            let verdict = verdict(value).ok_or_else(|| value.wrong_kind(span, "what `:explain` shows", "a verdict"))?;
            let reported = Reported::new(self.runtime.context(), name, span, verdict, Workings::Made).at(span)?;
            let style = screen.style();
            screen.say(&format!("{}\n\n{}", text::working(&reported, style), text::verdict(&reported, style)));
        }
        Ok(())
    }
}
