//! Which charts the things of a `plot` make.

use super::lists;
use super::subjects::{Given, Naming, Strength, Subjects};
use crate::eval::builtin::Call;
use crate::eval::{At, Code, Diagnostic, Result};
use crate::fatigue::chart::{self, Chart, Haigh, Ink, Kind, Named, SnDiagram, Tally};
use crate::fatigue::fit::Gumbel;
use crate::fatigue::load::{History, Load, Source, Spectrum};
use crate::fatigue::method::Pass;
use crate::fatigue::verdict::Verdict;
use crate::fatigue::{Joint, Measure, Stress};
use crate::syntax::Span;
use crate::units::{Quantity, Unit};
use std::rc::Rc;

/// They may hold others than of the `kind` that is asked for.
pub fn draw(call: &Call, mut things: Subjects, kind: Option<Kind>) -> Result<Vec<Chart>> {
    check_company(&things)?;
    if let ([history], Some(Kind::Matrix | Kind::Sn)) = (&things.lists[..], kind) {
        let (watch, unit) = (call.runtime.watch.clone(), history.item.unit.clone());
        let source = Source::History(Box::new(History::new(history.item.signal(), None, 0.0, watch.clone())));
        let item = Rc::new(Spectrum { unit, duration: None, source, watch });
        things.loads.push(Given { item, name: history.name.clone(), naming: history.naming, span: history.span });
        things.lists.clear();
    }
    let is_lists = things.lists.len() + things.tables.len() + things.sweeps.len() > 0;
    let is_haigh = !things.rules.is_empty() || (kind == Some(Kind::Haigh) && things.verdicts.is_empty());
    let has_curves = !things.strengths.is_empty();
    for (name, has_meaning, why) in [
        ("style", is_lists, "for anything but lists and tables"),
        ("R", has_curves && things.loads.is_empty() && !is_haigh, "for anything but curves on their own"),
        ("cycles", is_haigh && has_curves, "but for a curve in a Haigh diagram"),
        ("return_period", !things.gumbels.is_empty(), "for anything but a Gumbel fit"),
    ] {
        call.refuse(if has_meaning { &[] } else { std::slice::from_ref(&name) }, why)?;
    }
    if is_lists {
        lists::draw(call, &things)
    } else if !things.verdicts.is_empty() {
        let each = things.verdicts.iter().map(|verdict| of_verdict(verdict, kind).at(verdict.span));
        Ok(each.collect::<Result<Vec<_>>>()?.concat())
    } else if !things.gumbels.is_empty() {
        gumbel(call, &things)
    } else if !things.residuals.is_empty() {
        let named =
            things.residuals.iter().map(|residual| Named { name: residual.name.clone(), item: residual.item.clone() });
        Ok(vec![chart::residual_profiles(&named.collect::<Vec<_>>(), None)])
    } else if has_curves || is_haigh {
        let unit = things.strengths.first().and_then(|first| first.item.unit.clone());
        let unit = unit.or(things.loads.first().map(|load| load.item.unit.clone())).unwrap_or(Stress::unit());
        let charts = if is_haigh {
            haigh(call, &things)?
        } else if things.loads.is_empty() {
            strengths(call, &things)?
        } else {
            against_curves(&things)?
        };
        Ok(charts.into_iter().map(|chart| in_stress_unit(chart, &unit)).collect())
    } else {
        loads(&things, kind)
    }
}

fn in_stress_unit(chart: Chart, unit: &Unit) -> Chart {
    if unit.dimension() == Stress::unit().dimension() { chart.shown_in(unit) } else { chart }
}

/// An error for things that have no axes in common.
fn check_company(things: &Subjects) -> Result<()> {
    let on_stress_axes = things.strengths.len() + things.loads.len() + things.rules.len();
    let families = [
        on_stress_axes,
        things.lists.len() + things.sweeps.len(),
        things.tables.len(),
        things.residuals.len(),
        things.gumbels.len(),
        things.verdicts.len(),
    ];
    if families.contains(&things.all.len()) {
        return Ok(());
    }
    let (first, last) = (&things.all[0], &things.all[things.all.len() - 1]);
    let other = if last.item == first.item {
        things.all.iter().find(|thing| thing.item != first.item).unwrap_or(last)
    } else {
        last
    };
    let mut kinds: Vec<&str> = Vec::new();
    things
        .all
        .iter()
        .for_each(|thing| kinds.extend((!kinds.contains(&thing.item.as_str())).then_some(thing.item.as_str())));
    let help = if on_stress_axes > 0 && !things.lists.is_empty() {
        "a history meets a curve as `spectrum(history: …)`, and a function is drawn as a list: `plot xs, [f(x) for x in xs]`"
    } else {
        "give each a `plot` of its own"
    };
    Err(Diagnostic::at(
        Code::BadArgument,
        other.span,
        format!("{} cannot share a figure", crate::spelling::listed(kinds, "and")),
    )
    .help(help))
}

/// What to multiply by for the unit of the first thing.
pub(super) fn factor_between(unit: &Unit, first: &Unit, span: Span) -> Result<f64> {
    unit.factor_to(first).ok_or_else(|| {
        let message = format!("this is {}, and cannot share an axis with {}", unit.describe(), first.describe());
        Diagnostic::at(Code::UnitMismatch, span, message).help("give each a `plot` of its own")
    })
}

fn of_verdict(verdict: &Given<Rc<Verdict>>, kind: Option<Kind>) -> crate::fatigue::Result<Vec<Chart>> {
    let spectrum = &verdict.item.assessment.spectrum;
    let of_load = match kind {
        Some(Kind::History) => chart::history(spectrum)?,
        Some(Kind::Matrix) => Some(
            chart::matrix(&Load { scale: 1.0, ..verdict.item.assessment.load()? }, &spectrum.unit)?
                .noting(["One pass of the load as it is stated, without partial factors or Kt."]),
        ),
        _ => None,
    };
    let charts = match of_load {
        Some(chart) => vec![chart],
        None => verdict.item.charts()?,
    };
    let titled = |mut chart: Chart| {
        if verdict.naming != Naming::Expression {
            chart.title = format!("{}: {}", verdict.name, chart.title);
        }
        chart
    };
    Ok(charts.into_iter().map(titled).collect())
}

fn gumbel(call: &Call, things: &Subjects) -> Result<Vec<Chart>> {
    let unit = &things.gumbels[0].item.unit;
    let mut fits = Vec::new();
    for Given { item: stated, name, span, .. } in &things.gumbels {
        let (factor, fit) = (factor_between(&stated.unit, unit, *span)?, &stated.fit);
        let sorted = fit.sorted.iter().map(|value| value * factor).collect();
        fits.push(Named {
            name: name.clone(),
            item: Gumbel { location: fit.location * factor, scale: fit.scale * factor, sorted },
        });
    }
    Ok(vec![call.lift(chart::gumbel(&fits, unit, call.optional("return_period")?))?])
}

fn loads(things: &Subjects, kind: Option<Kind>) -> Result<Vec<Chart>> {
    let unit = &things.loads[0].item.unit;
    let mut charts = Vec::new();
    for Given { item: spectrum, span, .. } in &things.loads {
        match kind.or(things.has_counted.then_some(Kind::Matrix)) {
            Some(Kind::Matrix) => charts.push(chart::matrix(&spectrum.once(), &spectrum.unit).at(*span)?),
            Some(Kind::History) => charts.extend(chart::history(spectrum).at(*span)?),
            Some(Kind::Damage) => {
                return Err(Diagnostic::at(
                    Code::MissingArgument,
                    *span,
                    "damage by range needs a curve as well as a load",
                )
                .help("write `plot load, curve, kind: \"damage\"`"));
            }
            _ => {}
        }
    }
    if charts.is_empty() {
        let mut named = Vec::new();
        for Given { item, name, span, .. } in &things.loads {
            named.push(Named {
                name: name.clone(),
                item: Load::new(item, factor_between(&item.unit, unit, *span)?, 1.0),
            });
        }
        charts.push(chart::exceedance(&named, unit)?);
    }
    Ok(charts)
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
    let has_title = |joint: &Joint| matches!(&joint.curve, Some(crate::fatigue::curve::Curve::Fixed(curve)) if curve.origin.source.is_some());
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
    let mut inks = (0..).map(Ink::Colour);
    for given in &things.strengths {
        let (joint, name) = (&*given.item.joint, curve_name(given, things));
        let mut drawn = None;
        for load in &things.loads {
            let applied = in_megapascals(load)?;
            let pass = Pass::new(joint, &applied).at(given.span)?;
            let own = pass.worst.clone().map_or_else(|| pass.rater.at_rest(), Ok).at(given.span)?;
            let is_first = drawn.is_none();
            let worst = drawn.get_or_insert(own);
            if is_first {
                diagram.curve(&name, inks.next().unwrap_or(Ink::Grey), &worst.curve);
                diagram.explain(joint, worst);
            }
            let tally = Tally::rated(joint, &applied, worst).at(load.span)?;
            let load_name = if load.name.is_empty() { "load" } else { &load.name };
            let is_again = !std::ptr::eq(given, &things.strengths[0]);
            let curve = if name.is_empty() { worst.curve.legend() } else { name.clone() };
            let on_which = if is_again { format!(", as it meets {curve}") } else { String::new() };
            if diagram.load(
                &format!("{load_name}, one pass{on_which}"),
                inks.clone().next().unwrap_or(Ink::Grey),
                &tally,
            ) {
                inks.next();
            }
            let mut damage = tally.damage_chart(pass.damage, "one pass");
            damage.title = format!("{}: {load_name} on {curve}", damage.title);
            let limits: Vec<String> = pass.rater.notes.iter().map(|note| format!("This is {note}.")).collect();
            damages.push(Chart { is_on_request: true, ..damage }.noting(&limits));
            out_of_scope.extend(limits);
        }
    }
    Ok([vec![diagram.chart("The load against the S-N curve").noting(out_of_scope)], damages].concat())
}

fn haigh(call: &Call, things: &Subjects) -> Result<Vec<Chart>> {
    let (mut diagram, cycles) =
        (Haigh::default(), call.optional::<Quantity>("cycles")?.map(|cycles| cycles.value * cycles.unit.size()));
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
