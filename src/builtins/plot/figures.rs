//! Which charts the things of a `plot` make.

use super::inputs::{Given, Naming, Subjects};
use super::{curves, lists};
use crate::eval::builtin::Call;
use crate::eval::{At, Code, Diagnostic, Result};
use crate::fatigue::chart::{self, Chart, ChartType, Named};
use crate::fatigue::fit::Gumbel;
use crate::fatigue::load::{History, Load, LoadSource, Spectrum};
use crate::fatigue::verdict::Verdict;
use crate::syntax::Span;
use crate::units::Unit;
use std::rc::Rc;

/// They may hold others than of the `kind` that is asked for.
pub fn draw(call: &Call, mut things: Subjects, kind: Option<ChartType>) -> Result<Vec<Chart>> {
    check_company(&things)?;
    count_history(call, &mut things, kind);
    let is_lists = things.lists.len() + things.tables.len() + things.sweeps.len() > 0;
    let is_haigh = !things.rules.is_empty() || (kind == Some(ChartType::Haigh) && things.verdicts.is_empty());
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
        curves::draw(call, &things, is_haigh)
    } else {
        loads(&things, kind)
    }
}

/// A list is a load where a figure of its cycles is asked for.
fn count_history(call: &Call, things: &mut Subjects, kind: Option<ChartType>) {
    if let ([history], Some(ChartType::Matrix | ChartType::Sn)) = (&things.lists[..], kind) {
        let (control, unit) = (call.runtime.control.clone(), history.item.unit.clone());
        let source = LoadSource::History(Box::new(History::new(history.item.signal(), None, 0.0, control.clone())));
        let item = Rc::new(Spectrum::new(source, unit, control));
        things.loads.push(Given { item, name: history.name.clone(), naming: history.naming, span: history.span });
        things.lists.clear();
    }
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
        things.all.iter().find(|object| object.item != first.item).unwrap_or(last)
    } else {
        last
    };
    let mut kinds: Vec<&str> = Vec::new();
    things
        .all
        .iter()
        .for_each(|object| kinds.extend((!kinds.contains(&object.item.as_str())).then_some(object.item.as_str())));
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

fn of_verdict(verdict: &Given<Rc<Verdict>>, kind: Option<ChartType>) -> crate::fatigue::Result<Vec<Chart>> {
    let spectrum = &verdict.item.assessment.spectrum;
    let of_load = match kind {
        Some(ChartType::History) => chart::history(spectrum)?,
        Some(ChartType::Matrix) => Some(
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

fn loads(things: &Subjects, kind: Option<ChartType>) -> Result<Vec<Chart>> {
    let unit = &things.loads[0].item.unit;
    let mut charts = Vec::new();
    for Given { item: spectrum, span, .. } in &things.loads {
        match kind.or(things.has_counted.then_some(ChartType::Matrix)) {
            Some(ChartType::Matrix) => charts.push(chart::matrix(&spectrum.once(), &spectrum.unit).at(*span)?),
            Some(ChartType::History) => charts.extend(chart::history(spectrum).at(*span)?),
            Some(ChartType::Damage) => {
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
