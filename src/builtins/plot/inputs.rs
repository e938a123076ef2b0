//! The arguments of a `plot`, sorted by what they are.

use crate::builtins::cracks::defects::StatedGumbel;
use crate::builtins::curves::curve::curve;
use crate::builtins::loads::cycle::StatedCycle;
use crate::builtins::loads::spectrum;
use crate::eval::builtin::{Argument, Call};
use crate::eval::value::{Numbers, Table};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::curve::MeanRule;
use crate::fatigue::load::{Block, Spectrum};
use crate::fatigue::verdict::Verdict;
use crate::fatigue::{Joint, Residual};
use crate::spelling::counted;
use crate::syntax::{self, Span};
use crate::units::Unit;
use std::rc::Rc;

/// More lines than this could not be told apart.
const MOST_THINGS: usize = 64;

pub struct Given<T> {
    pub item: T,
    /// From `labels`, or as the script writes it; empty if that is too long.
    pub name: String,
    pub naming: Naming,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    Expression,
    Name,
    Label,
}

impl Naming {
    fn of(is_name: bool) -> Self {
        if is_name { Self::Name } else { Self::Expression }
    }
}

/// A curve on its own stands in a plain joint.
pub struct Strength {
    pub joint: Rc<Joint>,
    /// In which its stresses are shown.
    pub unit: Option<Unit>,
}

#[derive(Default)]
pub struct Subjects {
    pub strengths: Vec<Given<Strength>>,
    pub loads: Vec<Given<Rc<Spectrum>>>,
    pub rules: Vec<Given<MeanRule>>,
    pub residuals: Vec<Given<Residual>>,
    pub gumbels: Vec<Given<Rc<StatedGumbel>>>,
    pub verdicts: Vec<Given<Rc<Verdict>>>,
    pub sweeps: Vec<Given<Vec<Rc<Verdict>>>>,
    pub lists: Vec<Given<Numbers>>,
    pub tables: Vec<Given<Table>>,
    /// Whether the first list is the x of what follows it.
    pub has_x: bool,
    /// Whether a load came as a table of counted cycles.
    pub has_counted: bool,
    /// What each thing is and where, for errors.
    pub all: Vec<Given<String>>,
}

fn downcast<T: 'static>(value: &Value) -> Option<Rc<T>> {
    if let Value::Object(object) = value { object.downcast() } else { None }
}

fn as_sweep(value: &Value) -> Option<Vec<Rc<Verdict>>> {
    let Value::List(list) = value else { return None };
    list.items.iter().map(downcast).collect()
}

/// Each argument, with the items of a list of things in its place.
fn flattened(call: &Call) -> Result<Vec<Given<Value>>> {
    let mut things = Vec::new();
    for Argument { value, span, .. } in call.arguments.iter().filter(|argument| argument.parameter.name == "things") {
        let (name, span) = (call.runtime.quote(*span, ""), *span);
        let is_named = syntax::is_name(&name);
        match value {
            Value::List(list) if as_sweep(value).is_none() => {
                let written: Vec<&str> = name.trim_matches(['[', ']']).split(',').map(str::trim).collect();
                let are_names = name.starts_with('[')
                    && written.len() == list.items.len()
                    && written.iter().all(|item| item.split('.').all(syntax::is_name));
                things.extend(list.items.iter().enumerate().map(|(index, item)| {
                    let name = if are_names {
                        written[index].to_owned()
                    } else if is_named {
                        format!("{name}[{index}]")
                    } else {
                        format!("item {index}")
                    };
                    Given { item: item.clone(), name, naming: Naming::of(are_names), span }
                }));
            }
            _ => things.push(Given { item: value.clone(), name, naming: Naming::of(is_named), span }),
        }
    }
    if things.len() > MOST_THINGS {
        return Err(call.invalid(
            "things",
            format!("one figure holds up to {MOST_THINGS} things, and these are {}", things.len()),
        ));
    }
    Ok(things)
}

fn label(call: &Call, things: &mut [Given<Value>]) -> Result<()> {
    let (Some(labels), span) = (call.optional::<Value>("labels")?, call.span_of("labels")) else { return Ok(()) };
    let count = if labels.is_list() { labels.len(span)? } else { 1 };
    if count != things.len() {
        let message = format!(
            "there is one label for each thing drawn: found {} for {}",
            counted(count, "label"),
            counted(things.len(), "thing")
        );
        return Err(call.invalid("labels", message));
    }
    for (index, object) in things.iter_mut().enumerate() {
        match if labels.is_list() { labels.item(index, span)? } else { labels.clone() } {
            Value::Text(text) => (object.name, object.naming) = (text.to_string(), Naming::Label),
            other => return Err(other.wrong_kind(span, "each label", "text")),
        }
    }
    Ok(())
}

/// The cycles of a table such as `rainflow` gives.
fn counted_cycles(call: &Call, table: &Table, span: Span) -> Result<Option<Spectrum>> {
    const NAMES: [&str; 3] = ["range", "mean", "count"];
    if !NAMES.iter().all(|name| table.names().iter().any(|known| **known == **name)) {
        return Ok(None);
    }
    let [range, mean, count] = NAMES.map(|name| table.column(name, span));
    let (Value::Numbers(range), Value::Numbers(mean), Value::Numbers(count)) = (range?, mean?, count?) else {
        return Ok(None);
    };
    let Some(factor) = mean.unit.factor_to(&range.unit).filter(|_| count.unit.is_plain()) else { return Ok(None) };
    let rows = range.values()?.iter().zip(mean.values()?.iter()).zip(count.values()?.iter());
    let blocks: Vec<Block> =
        rows.map(|((&range, mean), &count)| Block { range, mean: Some(mean * factor), count }).collect();
    let is_sound = |block: &Block| {
        block.range >= 0.0 && block.count >= 0.0 && (block.range + block.count + block.mean.unwrap_or(0.0)).is_finite()
    };
    Ok(blocks
        .iter()
        .all(is_sound)
        .then(|| Spectrum::of_blocks(blocks, true, range.unit.clone(), call.runtime.control.clone())))
}

impl Subjects {
    pub fn of(call: &Call) -> Result<Self> {
        let mut things = flattened(call)?;
        // What is unknown while checking may be a list of any number of things.
        if things.iter().any(|object| object.item.is_unknown()) {
            return Err(Diagnostic::unknowable());
        }
        let mut arguments = call.arguments.iter().filter(|argument| argument.parameter.name == "things");
        let has_x = arguments.next().is_some_and(|first| matches!(first.value, Value::Numbers(_)))
            && arguments.next().is_some();
        label(call, &mut things[usize::from(has_x)..])?;
        let mut subjects = Self { has_x, ..Self::default() };
        things.into_iter().try_for_each(|object| subjects.add(call, object))?;
        Ok(subjects)
    }

    fn add(&mut self, call: &Call, Given { item: value, name, naming, span }: Given<Value>) -> Result<()> {
        macro_rules! push {
            ($list:ident, $item:expr) => {
                self.$list.push(Given { item: $item, name: name.clone(), naming, span })
            };
        }
        // A call with this one argument, for the readers of curves and loads.
        let arguments = vec![Argument { parameter: &call.builtin.parameters[0], value: value.clone(), span }];
        let alone = Call { arguments, ..*call };
        push!(all, value.describe());
        if let Value::Numbers(numbers) = &value {
            push!(lists, numbers.clone());
        } else if let Value::Table(table) = &value {
            match counted_cycles(call, table, span)? {
                Some(spectrum) => {
                    self.has_counted = true;
                    push!(loads, Rc::new(spectrum));
                }
                None => push!(tables, table.clone()),
            }
        } else if let Some(verdicts) = as_sweep(&value) {
            push!(sweeps, verdicts);
        } else if let Some(verdict) = downcast::<Verdict>(&value) {
            push!(verdicts, verdict);
        } else if let Some(joint) = downcast::<Joint>(&value) {
            push!(strengths, Strength { joint, unit: None });
        } else if let Some(rule) = downcast::<MeanRule>(&value) {
            push!(rules, *rule);
        } else if let Some(residual) = downcast::<Residual>(&value) {
            push!(residuals, (*residual).clone());
        } else if let Some(fit) = downcast::<StatedGumbel>(&value) {
            push!(gumbels, fit);
        } else if downcast::<Spectrum>(&value).is_some() || downcast::<StatedCycle>(&value).is_some() {
            push!(loads, spectrum::load(&alone, "things")?);
        } else if downcast::<crate::builtins::curves::curve::StatedCurve>(&value).is_some()
            || matches!(value, Value::Function(_))
        {
            let stated = curve(&alone, "things")?;
            push!(
                strengths,
                Strength {
                    joint: Rc::new(Joint { curve: Some(stated.curve), ..Joint::default() }),
                    unit: Some(stated.unit)
                }
            );
        } else {
            return Err(Diagnostic::at(Code::WrongKind, span, format!("`plot` cannot draw {}", value.describe())).help(
                "it draws lists of numbers, tables, curves, loads, mean stress rules, residual stresses, Gumbel fits, joints and verdicts",
            ));
        }
        Ok(())
    }
}
