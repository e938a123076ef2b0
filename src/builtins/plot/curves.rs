//! Curves, joints and mean stress rules, alone or with loads.

use super::inputs::{Labelled, Naming, PlotInputs, PlottedJoint};
use crate::eval::builtin::Call;
use crate::eval::{At, Code, Diagnostic, Result};
use crate::fatigue::chart::{self, Chart, Haigh, Named, RangeBins, SeriesColour, SnDiagram};
use crate::fatigue::curve::Curve;
use crate::fatigue::load::{Load, Spectrum};
use crate::fatigue::method::MinerSum;
use crate::fatigue::{Context, Joint, Measure, Stress};
use crate::units::Unit;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Diagram {
    Sn,
    Haigh,
}

pub fn draw(call: &Call, inputs: &PlotInputs, diagram: Diagram) -> Result<Vec<Chart>> {
    let unit = inputs.joints.first().and_then(|first| first.item.unit.clone());
    let unit = unit.or(inputs.loads.first().map(|load| load.item.unit.clone())).unwrap_or(Stress::unit());
    let charts = if diagram == Diagram::Haigh {
        haigh(call, inputs)?
    } else if inputs.loads.is_empty() {
        joints(call, inputs)?
    } else {
        against_curves(call.context(), inputs)?
    };
    Ok(charts.into_iter().map(|chart| in_stress_unit(chart, &unit)).collect())
}

fn in_stress_unit(chart: Chart, unit: &Unit) -> Chart {
    if unit.dimension() == Stress::unit().dimension() { chart.shown_in(unit) } else { chart }
}

/// Draws curves and joints that have no load.
fn joints(call: &Call, inputs: &PlotInputs) -> Result<Vec<Chart>> {
    let ratios = call.numbers_in("R", &Unit::PLAIN, "R")?;
    if !(1..=24).contains(&ratios.len()) {
        return Err(call.invalid("R", "`R` must hold from 1 to 24 ratios"));
    }
    let mut diagram = SnDiagram::default();
    let mut colours = 0;
    let strain_curves: Vec<_> = inputs
        .joints
        .iter()
        .filter_map(|input| Some(Named { name: input.name.clone(), item: input.item.joint.strain_curve.as_deref()? }))
        .collect();
    let mut others = if strain_curves.is_empty() { Vec::new() } else { chart::of_strain_curves(&strain_curves) };
    for input in &inputs.joints {
        let joint = &input.item.joint;
        if joint.curve.is_some() {
            colours +=
                diagram.joint(call.context(), &curve_name(input, inputs), colours, joint, &ratios).at(input.span)?;
        }
        others.extend(chart::of_joint(joint).at(input.span)?);
        if colours == 0 && others.is_empty() {
            return Err(Diagnostic::at(Code::BadArgument, input.span, "this joint has nothing to draw").help(
                "it needs a `curve`, a `residual`, or a `flaw` in a material with a `threshold` or a `hardness`",
            ));
        }
    }
    Ok((colours > 0)
        .then(|| diagram.chart(if colours > 1 { "S-N curves" } else { "S-N curve" }))
        .into_iter()
        .chain(others)
        .collect())
}

/// A curve that is drawn alone uses its own title, which says more than its name.
fn curve_name(input: &Labelled<PlottedJoint>, inputs: &PlotInputs) -> String {
    let has_title = |joint: &Joint| matches!(&joint.curve, Some(Curve::Fixed(curve)) if curve.origin.source.is_some());
    match (input.naming, inputs.joints.len() > 1, has_title(&input.item.joint)) {
        (Naming::Expression, false, _) | (Naming::Expression, _, true) | (Naming::Name, false, true) => String::new(),
        _ => input.name.clone(),
    }
}

fn in_megapascals<'a>(context: Context<'a>, load: &'a Labelled<Arc<Spectrum>>) -> Result<Load<'a>> {
    Ok(Load::new(context, &load.item, load.item.to_stress().at(load.span)?, 1.0))
}

/// Draws one pass of each load against each curve.
fn against_curves(context: Context, inputs: &PlotInputs) -> Result<Vec<Chart>> {
    let mut diagram = SnDiagram::default();
    let mut damages = Vec::new();
    let mut out_of_scope = Vec::new();
    let mut colours = (0..).map(SeriesColour::Palette);
    for input in &inputs.joints {
        let joint = &*input.item.joint;
        let name = curve_name(input, inputs);
        let mut drawn = None;
        for load in &inputs.loads {
            let applied = in_megapascals(context, load)?;
            let sum = MinerSum::new(joint, &applied).at(input.span)?;
            let own = sum.worst.clone().map_or_else(|| sum.evaluator.at_rest(), Ok).at(input.span)?;
            let is_first = drawn.is_none();
            let worst = drawn.get_or_insert(own);
            if is_first {
                diagram.curve(&name, colours.next().unwrap_or(SeriesColour::Grey), &worst.curve);
                diagram.explain(joint, worst);
            }
            let bins = RangeBins::on_curve(joint, &applied, worst).at(load.span)?;
            let load_name = if load.name.is_empty() { "load" } else { &load.name };
            let is_again = !std::ptr::eq(input, &inputs.joints[0]);
            let curve = if name.is_empty() { worst.curve.legend() } else { name.clone() };
            let on_which = if is_again { format!(", as it meets {curve}") } else { String::new() };
            if diagram.load(
                &format!("{load_name}, one pass{on_which}"),
                colours.clone().next().unwrap_or(SeriesColour::Grey),
                &bins,
            ) {
                colours.next();
            }
            let mut damage = bins.damage_chart(sum.damage, "one pass");
            damage.title = format!("{}: {load_name} on {curve}", damage.title);
            let limits: Vec<String> = sum.evaluator.notes.iter().map(|note| format!("This is {note}.")).collect();
            damages.push(Chart { is_on_request: true, ..damage }.noting(&limits));
            out_of_scope.extend(limits);
        }
    }
    Ok([vec![diagram.chart("The load against the S-N curve").noting(out_of_scope)], damages].concat())
}

fn haigh(call: &Call, inputs: &PlotInputs) -> Result<Vec<Chart>> {
    let mut diagram = Haigh::default();
    let cycles = call.optional("cycles")?;
    let plain = Joint::default();
    let joint = if let [only] = &inputs.joints[..] { &*only.item.joint } else { &plain };
    if let Some(unrelated) = inputs
        .joints
        .iter()
        .find(|input| input.item.unit.is_none() && inputs.joints.len() > 1 && !inputs.loads.is_empty())
    {
        return Err(Diagnostic::at(
            Code::BadArgument,
            unrelated.span,
            "each joint has its own local cycles, so a Haigh diagram of a load takes one joint",
        ));
    }
    for load in &inputs.loads {
        diagram.load(&load.name, joint, &in_megapascals(call.context(), load)?).at(load.span)?;
    }
    let names: Vec<String> = inputs
        .rules
        .iter()
        .map(|rule| if rule.naming != Naming::Expression { rule.name.clone() } else { rule.item.to_string() })
        .collect();
    let rules = names.iter().map(String::as_str).zip(inputs.rules.iter().map(|rule| rule.item));
    match &inputs.joints[..] {
        [] => diagram.rules(rules),
        [only] if !inputs.rules.is_empty() => rules
            .into_iter()
            .try_for_each(|(name, rule)| diagram.rule_on(call.context(), name, rule, joint, cycles))
            .at(only.span)?,
        [_, second, ..] if !inputs.rules.is_empty() => {
            return Err(Diagnostic::at(
                Code::BadArgument,
                second.span,
                "mean stress rules are drawn through one curve, and this is a second",
            )
            .help("give each curve its own `mean_stress`, and write `kind: \"haigh\"`"));
        }
        curves => curves.iter().try_for_each(|input| {
            diagram.curve(call.context(), &input.name, &input.item.joint, cycles, None).at(input.span)
        })?,
    }
    Ok(vec![diagram.chart()])
}
