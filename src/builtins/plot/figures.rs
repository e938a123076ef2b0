//! Chooses the charts from the arguments of a `plot`.

use super::curves::{self, Diagram};
use super::inputs::{Labelled, Naming, PlotInputs};
use super::lists;
use crate::eval::builtin::Call;
use crate::eval::{At, Code, Diagnostic, Result};
use crate::fatigue::Context;
use crate::fatigue::chart::{self, Chart, ChartType, Named};
use crate::fatigue::fit::Gumbel;
use crate::fatigue::load::{History, Load, LoadSource, Spectrum};
use crate::fatigue::verdict::Verdict;
use crate::syntax::Span;
use crate::units::Unit;
use std::sync::Arc;

/// The result may include charts of other types than the one that was asked for.
pub fn draw(call: &Call, mut inputs: PlotInputs, chart_type: Option<ChartType>) -> Result<Vec<Chart>> {
    check_shared_axes(&inputs)?;
    count_history(&mut inputs, chart_type);
    let is_lists = inputs.lists.len() + inputs.tables.len() + inputs.sweeps.len() > 0;
    let is_haigh = !inputs.rules.is_empty() || (chart_type == Some(ChartType::Haigh) && inputs.verdicts.is_empty());
    let has_curves = !inputs.joints.is_empty();
    for (name, has_meaning, why) in [
        ("style", is_lists, "for anything but lists and tables"),
        ("R", has_curves && inputs.loads.is_empty() && !is_haigh, "for anything but curves on their own"),
        ("cycles", is_haigh && has_curves, "but for a curve in a Haigh diagram"),
        ("return_period", !inputs.gumbels.is_empty(), "for anything but a Gumbel fit"),
    ] {
        if !has_meaning {
            call.refuse(&[name], why)?;
        }
    }
    if is_lists {
        lists::draw(call, &inputs)
    } else if !inputs.verdicts.is_empty() {
        let each =
            inputs.verdicts.iter().map(|verdict| of_verdict(call.context(), verdict, chart_type).at(verdict.span));
        Ok(each.collect::<Result<Vec<_>>>()?.concat())
    } else if !inputs.gumbels.is_empty() {
        gumbel(call, &inputs)
    } else if !inputs.residuals.is_empty() {
        let named =
            inputs.residuals.iter().map(|residual| Named { name: residual.name.clone(), item: residual.item.clone() });
        Ok(vec![chart::residual_profiles(&named.collect::<Vec<_>>(), None)])
    } else if is_haigh {
        curves::draw(call, &inputs, Diagram::Haigh)
    } else if has_curves {
        curves::draw(call, &inputs, Diagram::Sn)
    } else {
        loads(call.context(), &inputs, chart_type)
    }
}

/// Treats a list as a load history when the chart shows counted cycles.
fn count_history(inputs: &mut PlotInputs, chart_type: Option<ChartType>) {
    if let ([history], Some(ChartType::Matrix | ChartType::Sn)) = (&inputs.lists[..], chart_type) {
        let unit = history.item.unit.clone();
        let source = LoadSource::History(Box::new(History::new(history.item.signal(), None, 0.0)));
        let item = Arc::new(Spectrum::new(source, unit));
        inputs.loads.push(Labelled { item, name: history.name.clone(), naming: history.naming, span: history.span });
        inputs.lists.clear();
    }
}

/// Returns an error if the inputs have no axes in common.
fn check_shared_axes(inputs: &PlotInputs) -> Result<()> {
    let on_stress_axes = inputs.joints.len() + inputs.loads.len() + inputs.rules.len();
    let families = [
        on_stress_axes,
        inputs.lists.len() + inputs.sweeps.len(),
        inputs.tables.len(),
        inputs.residuals.len(),
        inputs.gumbels.len(),
        inputs.verdicts.len(),
    ];
    if families.contains(&inputs.all.len()) {
        return Ok(());
    }
    let first = &inputs.all[0];
    let last = &inputs.all[inputs.all.len() - 1];
    let other = if last.item == first.item {
        inputs.all.iter().find(|input| input.item != first.item).unwrap_or(last)
    } else {
        last
    };
    let mut descriptions: Vec<&str> = Vec::new();
    for input in &inputs.all {
        if !descriptions.contains(&input.item.as_str()) {
            descriptions.push(&input.item);
        }
    }
    let help = if on_stress_axes > 0 && !inputs.lists.is_empty() {
        "a history meets a curve as `spectrum(history: …)`, and a function is drawn as a list: `plot xs, [f(x) for x \
         in xs]`"
    } else {
        "give each a `plot` of its own"
    };
    Err(Diagnostic::at(
        Code::BadArgument,
        other.span,
        format!("{} cannot share a figure", crate::spelling::listed(descriptions, "and")),
    )
    .help(help))
}

/// The factor that converts `unit` to the unit of the first input.
pub(super) fn factor_between(unit: &Unit, first: &Unit, span: Span) -> Result<f64> {
    unit.factor_to(first).ok_or_else(|| {
        let message = format!("this is {}, and cannot share an axis with {}", unit.describe(), first.describe());
        Diagnostic::at(Code::UnitMismatch, span, message).help("give each a `plot` of its own")
    })
}

fn of_verdict(
    context: Context,
    verdict: &Labelled<Arc<Verdict>>,
    chart_type: Option<ChartType>,
) -> crate::fatigue::Result<Vec<Chart>> {
    let spectrum = &verdict.item.assessment.spectrum;
    let of_load = match chart_type {
        Some(ChartType::History) => chart::history(context, spectrum)?,
        Some(ChartType::Matrix) => Some(
            chart::matrix(&Load { scale: 1.0, ..verdict.item.assessment.load(context)? }, &spectrum.unit)?
                .noting(["One pass of the load as it is stated, without partial factors or Kt."]),
        ),
        _ => None,
    };
    let charts = match of_load {
        Some(chart) => vec![chart],
        None => verdict.item.charts(context)?,
    };
    let titled = |mut chart: Chart| {
        if verdict.naming != Naming::Expression {
            chart.title = format!("{}: {}", verdict.name, chart.title);
        }
        chart
    };
    Ok(charts.into_iter().map(titled).collect())
}

fn gumbel(call: &Call, inputs: &PlotInputs) -> Result<Vec<Chart>> {
    let unit = &inputs.gumbels[0].item.unit;
    let mut fits = Vec::new();
    for Labelled { item: stated, name, span, .. } in &inputs.gumbels {
        let factor = factor_between(&stated.unit, unit, *span)?;
        let fit = &stated.fit;
        let sorted = fit.sorted.iter().map(|value| value * factor).collect();
        fits.push(Named {
            name: name.clone(),
            item: Gumbel { location: fit.location * factor, scale: fit.scale * factor, sorted },
        });
    }
    Ok(vec![call.lift(chart::gumbel(&fits, unit, call.optional("return_period")?))?])
}

fn loads(context: Context, inputs: &PlotInputs, chart_type: Option<ChartType>) -> Result<Vec<Chart>> {
    let unit = &inputs.loads[0].item.unit;
    let mut charts = Vec::new();
    for Labelled { item: spectrum, span, .. } in &inputs.loads {
        match chart_type.or(inputs.has_counted.then_some(ChartType::Matrix)) {
            Some(ChartType::Matrix) => charts.push(chart::matrix(&spectrum.once(context), &spectrum.unit).at(*span)?),
            Some(ChartType::History) => charts.extend(chart::history(context, spectrum).at(*span)?),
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
        for Labelled { item, name, span, .. } in &inputs.loads {
            named.push(Named {
                name: name.clone(),
                item: Load::new(context, item, factor_between(&item.unit, unit, *span)?, 1.0),
            });
        }
        charts.push(chart::exceedance(&named, unit)?);
    }
    Ok(charts)
}
