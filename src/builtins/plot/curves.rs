//! Curves, joints and mean stress rules, alone or with loads.

use super::inputs::{Given, Naming, Strength, Subjects};
use crate::eval::builtin::Call;
use crate::eval::{At, Code, Diagnostic, Result};
use crate::fatigue::chart::{self, Chart, Haigh, RangeBins, SeriesColour, SnDiagram};
use crate::fatigue::curve::Curve;
use crate::fatigue::load::{Load, Spectrum};
use crate::fatigue::method::MinerSum;
use crate::fatigue::{Joint, Measure, Stress};
use crate::units::Unit;
use std::rc::Rc;

pub fn draw(call: &Call, things: &Subjects, is_haigh: bool) -> Result<Vec<Chart>> {
    let unit = things.strengths.first().and_then(|first| first.item.unit.clone());
    let unit = unit.or(things.loads.first().map(|load| load.item.unit.clone())).unwrap_or(Stress::unit());
    let charts = if is_haigh {
        haigh(call, things)?
    } else if things.loads.is_empty() {
        strengths(call, things)?
    } else {
        against_curves(things)?
    };
    Ok(charts.into_iter().map(|chart| in_stress_unit(chart, &unit)).collect())
}

fn in_stress_unit(chart: Chart, unit: &Unit) -> Chart {
    if unit.dimension() == Stress::unit().dimension() { chart.shown_in(unit) } else { chart }
}

/// Curves and joints with no load.
fn strengths(call: &Call, things: &Subjects) -> Result<Vec<Chart>> {
    let ratios = if call.has("R") { call.numbers_in("R", &Unit::PLAIN, "R")? } else { vec![-1.0, 0.0, 0.5] };
    if !(1..=24).contains(&ratios.len()) {
        return Err(call.invalid("R", "`R` must hold from 1 to 24 ratios"));
    }
    let (mut diagram, mut inks, mut others) = (SnDiagram::default(), 0, Vec::new());
    for given in &things.strengths {
        let joint = &given.item.joint;
        if joint.curve.is_some() {
            inks += diagram.joint(&curve_name(given, things), inks, joint, &ratios).at(given.span)?;
        }
        others.extend(chart::of_joint(joint).at(given.span)?);
        if inks == 0 && others.is_empty() {
            return Err(Diagnostic::at(Code::BadArgument, given.span, "this joint has nothing to draw").help(
                "it needs a `curve`, a `residual`, or a `flaw` in a material with a `threshold` or a `hardness`",
            ));
        }
    }
    Ok((inks > 0)
        .then(|| diagram.chart(if inks > 1 { "S-N curves" } else { "S-N curve" }))
        .into_iter()
        .chain(others)
        .collect())
}

/// A curve that stands alone goes by its own title, which says more than its name.
fn curve_name(given: &Given<Strength>, things: &Subjects) -> String {
    let has_title = |joint: &Joint| matches!(&joint.curve, Some(Curve::Fixed(curve)) if curve.origin.source.is_some());
    match (given.naming, things.strengths.len() > 1, has_title(&given.item.joint)) {
        (Naming::Expression, false, _) | (Naming::Expression, _, true) | (Naming::Name, false, true) => String::new(),
        _ => given.name.clone(),
    }
}

fn in_megapascals(load: &Given<Rc<Spectrum>>) -> Result<Load<'_>> {
    Ok(Load::new(&load.item, load.item.to_stress().at(load.span)?, 1.0))
}

/// One pass of each load on each curve.
fn against_curves(things: &Subjects) -> Result<Vec<Chart>> {
    let (mut diagram, mut damages, mut out_of_scope) = (SnDiagram::default(), Vec::new(), Vec::new());
    let mut inks = (0..).map(SeriesColour::Palette);
    for given in &things.strengths {
        let (joint, name) = (&*given.item.joint, curve_name(given, things));
        let mut drawn = None;
        for load in &things.loads {
            let applied = in_megapascals(load)?;
            let sum = MinerSum::new(joint, &applied).at(given.span)?;
            let own = sum.worst.clone().map_or_else(|| sum.evaluator.at_rest(), Ok).at(given.span)?;
            let is_first = drawn.is_none();
            let worst = drawn.get_or_insert(own);
            if is_first {
                diagram.curve(&name, inks.next().unwrap_or(SeriesColour::Grey), &worst.curve);
                diagram.explain(joint, worst);
            }
            let bins = RangeBins::on_curve(joint, &applied, worst).at(load.span)?;
            let load_name = if load.name.is_empty() { "load" } else { &load.name };
            let is_again = !std::ptr::eq(given, &things.strengths[0]);
            let curve = if name.is_empty() { worst.curve.legend() } else { name.clone() };
            let on_which = if is_again { format!(", as it meets {curve}") } else { String::new() };
            if diagram.load(
                &format!("{load_name}, one pass{on_which}"),
                inks.clone().next().unwrap_or(SeriesColour::Grey),
                &bins,
            ) {
                inks.next();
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

fn haigh(call: &Call, things: &Subjects) -> Result<Vec<Chart>> {
    let (mut diagram, cycles) = (Haigh::default(), call.optional("cycles")?);
    let plain = Joint::default();
    let joint = if let [only] = &things.strengths[..] { &*only.item.joint } else { &plain };
    if let Some(stray) = things
        .strengths
        .iter()
        .find(|given| given.item.unit.is_none() && things.strengths.len() > 1 && !things.loads.is_empty())
    {
        return Err(Diagnostic::at(
            Code::BadArgument,
            stray.span,
            "each joint has its own local cycles, so a Haigh diagram of a load takes one joint",
        ));
    }
    for load in &things.loads {
        diagram.load(&load.name, joint, &in_megapascals(load)?).at(load.span)?;
    }
    let names: Vec<String> = things
        .rules
        .iter()
        .map(|rule| if rule.naming != Naming::Expression { rule.name.clone() } else { rule.item.to_string() })
        .collect();
    let rules = names.iter().map(String::as_str).zip(things.rules.iter().map(|rule| rule.item));
    match &things.strengths[..] {
        [] => diagram.rules(rules),
        [only] if !things.rules.is_empty() => {
            rules.into_iter().try_for_each(|(name, rule)| diagram.rule_on(name, rule, joint, cycles)).at(only.span)?
        }
        [_, second, ..] if !things.rules.is_empty() => {
            return Err(Diagnostic::at(
                Code::BadArgument,
                second.span,
                "mean stress rules are drawn through one curve, and this is a second",
            )
            .help("give each curve its own `mean_stress`, and write `kind: \"haigh\"`"));
        }
        curves => curves
            .iter()
            .try_for_each(|given| diagram.curve(&given.name, &given.item.joint, cycles, None).at(given.span))?,
    }
    Ok(vec![diagram.chart()])
}
