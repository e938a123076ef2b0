//! The arguments of a `plot`, sorted by type.

use crate::builtins::cracks::defects::StatedGumbel;
use crate::builtins::curves::curve::curve;
use crate::builtins::curves::strain::strain_curve_unit;
use crate::builtins::loads::cycle::StatedCycle;
use crate::builtins::loads::spectrum;
use crate::eval::builtin::{Argument, Call};
use crate::eval::value::{Numbers, Table};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::curve::MeanRule;
use crate::fatigue::load::{Block, Counts, Spectrum};
use crate::fatigue::strain::StrainCurve;
use crate::fatigue::verdict::Verdict;
use crate::fatigue::{Joint, Residual};
use crate::spelling::counted;
use crate::syntax::{self, Span};
use crate::units::Unit;
use std::sync::Arc;

/// More lines than this could not be told apart.
const MAX_INPUTS: usize = 64;

pub struct Labelled<T> {
    pub item: T,
    /// The label, or else the argument as the script writes it. It is empty if that text is too long.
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

/// A joint to draw. A bare curve is wrapped in a default joint.
pub struct PlottedJoint {
    pub joint: Arc<Joint>,
    /// The unit in which its stresses are shown.
    pub unit: Option<Unit>,
}

#[derive(Default)]
pub struct PlotInputs {
    pub joints: Vec<Labelled<PlottedJoint>>,
    pub loads: Vec<Labelled<Arc<Spectrum>>>,
    pub rules: Vec<Labelled<MeanRule>>,
    pub residuals: Vec<Labelled<Residual>>,
    pub gumbels: Vec<Labelled<Arc<StatedGumbel>>>,
    pub verdicts: Vec<Labelled<Arc<Verdict>>>,
    pub sweeps: Vec<Labelled<Vec<Arc<Verdict>>>>,
    pub lists: Vec<Labelled<Numbers>>,
    pub tables: Vec<Labelled<Table>>,
    /// Whether the first list is the x of what follows it.
    pub has_x: bool,
    /// Whether a load came as a table of counted cycles.
    pub has_counted: bool,
    /// The description and span of each input, for errors.
    pub all: Vec<Labelled<String>>,
}

fn downcast<T: Send + Sync + 'static>(value: &Value) -> Option<Arc<T>> {
    if let Value::Object(object) = value { object.downcast() } else { None }
}

fn as_sweep(value: &Value) -> Option<Vec<Arc<Verdict>>> {
    let Value::List(list) = value else { return None };
    list.items.iter().map(downcast).collect()
}

/// The arguments, with each list of objects replaced by its items.
fn flattened(call: &Call) -> Result<Vec<Labelled<Value>>> {
    let mut inputs = Vec::new();
    for Argument { value, span, .. } in call.arguments.iter().filter(|argument| argument.parameter.name == "things") {
        let name = call.runtime.quote(*span, "");
        let span = *span;
        let is_named = syntax::is_name(&name);
        match value {
            Value::List(list) if as_sweep(value).is_none() => {
                let written: Vec<&str> = name.trim_matches(['[', ']']).split(',').map(str::trim).collect();
                let are_names = name.starts_with('[')
                    && written.len() == list.items.len()
                    && written.iter().all(|item| item.split('.').all(syntax::is_name));
                inputs.extend(list.items.iter().enumerate().map(|(index, item)| {
                    let name = if are_names {
                        written[index].to_owned()
                    } else if is_named {
                        format!("{name}[{index}]")
                    } else {
                        format!("item {index}")
                    };
                    Labelled {
                        item: item.clone(),
                        name,
                        naming: if are_names { Naming::Name } else { Naming::Expression },
                        span,
                    }
                }));
            }
            _ => {
                let naming = if is_named { Naming::Name } else { Naming::Expression };
                inputs.push(Labelled { item: value.clone(), name, naming, span });
            }
        }
    }
    if inputs.len() > MAX_INPUTS {
        return Err(call.invalid(
            "things",
            format!("one figure holds up to {MAX_INPUTS} items, but this one has {}", inputs.len()),
        ));
    }
    Ok(inputs)
}

fn label(call: &Call, inputs: &mut [Labelled<Value>]) -> Result<()> {
    let (Some(labels), span) = (call.optional::<Value>("labels")?, call.span_of("labels")) else { return Ok(()) };
    let count = if labels.is_list() { labels.len(span)? } else { 1 };
    if count != inputs.len() {
        let message = format!(
            "there is one label for each item drawn: found {} for {}",
            counted(count, "label"),
            counted(inputs.len(), "item")
        );
        return Err(call.invalid("labels", message));
    }
    for (index, input) in inputs.iter_mut().enumerate() {
        match if labels.is_list() { labels.item(index, span)? } else { labels.clone() } {
            Value::Text(text) => (input.name, input.naming) = (text.to_string(), Naming::Label),
            other => return Err(other.wrong_kind(span, "each label", "text")),
        }
    }
    Ok(())
}

/// The cycles of a table such as `rainflow` gives.
fn counted_cycles(table: &Table, span: Span) -> Result<Option<Spectrum>> {
    const NAMES: [&str; 3] = ["range", "mean", "count"];
    if !NAMES.iter().all(|name| table.names().iter().any(|known| **known == **name)) {
        return Ok(None);
    }
    let [range, mean, count] = NAMES.map(|name| table.column(name, span));
    let (Value::Numbers(range), Value::Numbers(mean), Value::Numbers(count)) = (range?, mean?, count?) else {
        return Ok(None);
    };
    if !count.unit.is_plain() {
        return Ok(None);
    }
    let Some(factor) = mean.unit.factor_to(&range.unit) else { return Ok(None) };
    let rows = range.values()?.iter().zip(mean.values()?.iter()).zip(count.values()?.iter());
    let blocks: Vec<Block> =
        rows.map(|((&range, mean), &count)| Block { range, mean: Some(mean * factor), count }).collect();
    let is_valid = |block: &Block| {
        block.range >= 0.0 && block.count >= 0.0 && (block.range + block.count + block.mean.unwrap_or(0.0)).is_finite()
    };
    Ok(blocks.iter().all(is_valid).then(|| Spectrum::of_blocks(blocks, Counts::Stated, range.unit.clone())))
}

impl PlotInputs {
    pub fn of(call: &Call) -> Result<Self> {
        let mut inputs = flattened(call)?;
        // While checking, an unknown value may be a list of any length.
        if inputs.iter().any(|input| input.item.is_unknown()) {
            return Err(Diagnostic::unknowable());
        }
        let mut arguments = call.arguments.iter().filter(|argument| argument.parameter.name == "things");
        let has_x = arguments.next().is_some_and(|first| matches!(first.value, Value::Numbers(_)))
            && arguments.next().is_some();
        label(call, &mut inputs[usize::from(has_x)..])?;
        let mut plot_inputs = Self { has_x, ..Self::default() };
        inputs.into_iter().try_for_each(|input| plot_inputs.add(call, input))?;
        Ok(plot_inputs)
    }

    fn add(&mut self, call: &Call, Labelled { item: value, name, naming, span }: Labelled<Value>) -> Result<()> {
        macro_rules! push {
            ($list:ident, $item:expr) => {
                self.$list.push(Labelled { item: $item, name: name.clone(), naming, span })
            };
        }
        // A call with this one argument, for the readers of curves and loads.
        let arguments = vec![Argument { parameter: &call.builtin.parameters[0], value: value.clone(), span }];
        let alone = Call { arguments, ..*call };
        push!(all, value.describe());
        if let Value::Numbers(numbers) = &value {
            push!(lists, numbers.clone());
        } else if let Value::Table(table) = &value {
            match counted_cycles(table, span)? {
                Some(spectrum) => {
                    self.has_counted = true;
                    push!(loads, Arc::new(spectrum));
                }
                None => push!(tables, table.clone()),
            }
        } else if let Some(verdicts) = as_sweep(&value) {
            push!(sweeps, verdicts);
        } else if let Some(verdict) = downcast::<Verdict>(&value) {
            push!(verdicts, verdict);
        } else if let Some(joint) = downcast::<Joint>(&value) {
            push!(joints, PlottedJoint { joint, unit: None });
        } else if let (Some(curve), Value::Object(object)) = (downcast::<StrainCurve>(&value), &value) {
            let joint = Arc::new(Joint { strain_curve: Some(curve), ..Joint::default() });
            push!(joints, PlottedJoint { joint, unit: Some(strain_curve_unit(object)) });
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
                joints,
                PlottedJoint {
                    joint: Arc::new(Joint { curve: Some(stated.curve), ..Joint::default() }),
                    unit: Some(stated.unit)
                }
            );
        } else {
            return Err(Diagnostic::at(Code::WrongKind, span, format!("`plot` cannot draw {}", value.describe()))
                .help(
                    "it draws lists of numbers, tables, curves, loads, mean stress rules, residual stresses, Gumbel \
                     fits, joints and verdicts",
                ));
        }
        Ok(())
    }
}
