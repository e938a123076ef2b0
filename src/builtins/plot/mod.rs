//! The `plot` statement.

mod curves;
mod figures;
mod inputs;
mod lists;

use super::accepts::{POSITIVE, of};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Choices, DefaultValue, Form, Parameter};
use crate::eval::{Event, PlotFile, Plotted, Result, Value};
use crate::fatigue::chart::{Axis, Chart, ChartType, Scale};
use crate::spelling::listed;
use crate::units::Dimension;
use inputs::PlotInputs;

pub const ALL: &[&Builtin] = &[&PLOT];

const CHART_TYPES: Choices<ChartType, 18> = Choices {
    words: [
        "sn",
        "damage",
        "haigh",
        "history",
        "matrix",
        "gumbel",
        "residual",
        "threshold",
        "flad",
        "fracture",
        "growth",
        "defect",
        "parts",
        "depth",
        "hysteresis",
        "strain_life",
        "model",
        "xy",
    ],
    meanings: [
        ChartType::Sn,
        ChartType::Damage,
        ChartType::Haigh,
        ChartType::History,
        ChartType::Matrix,
        ChartType::Gumbel,
        ChartType::Residual,
        ChartType::Threshold,
        ChartType::Flad,
        ChartType::Fracture,
        ChartType::Growth,
        ChartType::Defect,
        ChartType::Parts,
        ChartType::Depth,
        ChartType::Hysteresis,
        ChartType::StrainLife,
        ChartType::Model,
        ChartType::Xy,
    ],
};

const SCALES: Choices<[Scale; 2], 4> = Choices {
    words: ["x", "y", "both", "none"],
    meanings: [[Scale::Log, Scale::Linear], [Scale::Linear, Scale::Log], [Scale::Log; 2], [Scale::Linear; 2]],
};

const ENDS: Accepts = Accepts::Numbers(super::accepts::any(Bound::Finite));

static PLOT: Builtin = Builtin {
    name: "plot",
    form: Form::Action,
    summary: "Draws curves, loads, fits, lists, tables or a verdict: in the terminal, in the report and in an SVG \
        file.",
    parameters: &[
        Parameter::rest("things", Accepts::Anything, "What to draw. Of two or more lists, the first is x."),
        Parameter::optional("title", Accepts::Text, ""),
        Parameter::optional("file", Accepts::Text, "An SVG file to write, relative to the output folder."),
        Parameter::optional("kind", Accepts::Choice(&CHART_TYPES.words), "Asks for one kind of figure.")
            .default_rule("those that suit the arguments"),
        Parameter::optional(
            "labels",
            Accepts::Either(&[Accepts::List, Accepts::Text]),
            "The legend's name for each item that is drawn. An x list takes no label.",
        )
        .default_rule("as the script writes them"),
        Parameter::optional("x_label", Accepts::Text, "The unit is added to it."),
        Parameter::optional("y_label", Accepts::Text, ""),
        Parameter::optional("log", Accepts::Choice(&SCALES.words), "Which axes are logarithmic."),
        Parameter::optional("x_limits", ENDS, "The two ends of the axis, such as `[1e4, 1e8]`."),
        Parameter::optional("y_limits", ENDS, ""),
        Parameter::optional("style", Accepts::Choice(&lists::STYLES.words), "How lists and tables are drawn.")
            .default_rule("a line where x rises or falls throughout"),
        Parameter::optional(
            "R",
            Accepts::NumberOrList(of(Dimension::PLAIN, Bound::Finite)),
            "The ratios at which to draw a curve that depends on R.",
        )
        .default(DefaultValue::Numbers(&[-1.0, 0.0, 0.5])),
        Parameter::optional("cycles", POSITIVE, "The life for which a Haigh diagram shows a curve's strength.")
            .default_rule("its limit"),
        Parameter::optional("return_period", POSITIVE, "Marks the largest value to be expected on a Gumbel plot."),
    ],
    details: "It is a statement, written without brackets. See docs/plots-and-reports.md.",
    example: r#"
        let traffic = spectrum(range: [120, 80, 40] MPa, count: [1e4, 2e5, 5e6])
        plot traffic, en1993(80), title: "Stiffener", file: "stiffener.svg"
    "#,
    run: plot,
    ..Builtin::BASE
};

fn plot(call: &Call) -> Result<Value> {
    let file = call.optional::<String>("file")?.map(|path| PlotFile { path, span: call.span_of("file") });
    if let Some(file) = file.as_ref().filter(|file| !file.path.to_lowercase().ends_with(".svg")) {
        let named = std::path::Path::new(&file.path).with_extension("svg");
        return Err(call
            .invalid("file", "a figure is written as SVG, so its name must end in .svg")
            .maybe_help(named.file_stem().map(|_| format!("write `file: \"{}\"`", named.display()))));
    }
    let chart_type = call.optional_choice("kind", &CHART_TYPES)?;
    let mut charts = select_charts(call, figures::draw(call, PlotInputs::of(call)?, chart_type)?, chart_type)?;
    let chart_count = charts.len();
    charts.iter_mut().try_for_each(|chart| adjust(call, chart, chart_count))?;
    let points: usize = charts.iter().flat_map(|chart| &chart.series).map(|series| series.points.len()).sum();
    call.runtime.control.charge(5_000 * charts.len() as u64 + 4 * points as u64)?;
    if call.runtime.has_effects() {
        call.runtime.emit(Event::Plot(Plotted { charts: charts.into(), file }));
    }
    Ok(true.into())
}

fn select_charts(call: &Call, mut charts: Vec<Chart>, chart_type: Option<ChartType>) -> Result<Vec<Chart>> {
    let is_wanted = |chart: &Chart| chart_type.map_or(!chart.is_on_request, |chart_type| chart.kind == chart_type);
    if charts.iter().any(is_wanted) {
        charts.retain(is_wanted);
    } else if let Some(chart_type) = chart_type {
        let drawn =
            CHART_TYPES.meanings.into_iter().filter(|chart_type| charts.iter().any(|chart| chart.kind == *chart_type));
        let drawn = listed(drawn.map(|chart_type| format!("\"{}\"", CHART_TYPES.word_for(chart_type))), "and");
        let message = format!("these arguments have no figure of the kind \"{}\"", CHART_TYPES.word_for(chart_type));
        return Err(call
            .invalid("kind", message)
            .maybe_help((!drawn.is_empty()).then(|| format!("they have {drawn}"))));
    }
    Ok(charts)
}

fn adjust(call: &Call, chart: &mut Chart, chart_count: usize) -> Result<()> {
    let has_several = chart_count > 1;
    if let Some(title) = call.optional::<String>("title")? {
        chart.title = if has_several && !chart.title.is_empty() { format!("{title}. {}", chart.title) } else { title };
    }
    let scales = call.optional_choice("log", &SCALES)?;
    let axes = [(&mut chart.x, "x_label", "x_limits"), (&mut chart.y, "y_label", "y_limits")];
    for (index, (axis, label, limits)) in axes.into_iter().enumerate() {
        if let Some(label) = call.optional(label)? {
            axis.label = label;
        }
        axis.scale = scales.map_or(axis.scale, |scales| scales[index]);
        if call.has(limits) {
            limit(call, limits, axis).map_err(|error| {
                error.maybe_help(
                    has_several.then(|| "there are several figures here: choose one with `kind:`".to_owned()),
                )
            })?;
        }
    }
    Ok(())
}

fn limit(call: &Call, name: &str, axis: &mut Axis) -> Result<()> {
    match call.numbers_in(name, &axis.unit, name.trim_end_matches("_limits"))?[..] {
        [from, _] if from <= 0.0 && axis.scale == Scale::Log => {
            Err(call.invalid(name, "a log axis must start above zero"))
        }
        [from, to] if from < to => {
            (axis.from, axis.to) = (Some(from), Some(to));
            Ok(())
        }
        _ => Err(call.invalid(name, format!("`{name}` must be two values, the lower first"))),
    }
}
