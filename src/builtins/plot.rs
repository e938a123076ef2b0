//! The `plot` statement.

use super::accepts::COLUMN;
use crate::eval::builtin::{Accepts, Builtin, Call, Form, Parameter};
use crate::eval::value::Numbers;
use crate::eval::{Event, PlotFile, Plotted, Result, Value};
use crate::fatigue::chart::{Axis, Chart, Envelope, Ink, Kind, Mark, Series};

pub const ALL: &[&Builtin] = &[&PLOT];

static PLOT: Builtin = Builtin {
    name: "plot",
    form: Form::Action,
    summary: "Draws its arguments in the terminal, in the report and in an SVG file.",
    parameters: &[
        Parameter::positional("history", COLUMN, ""),
        Parameter::optional("title", Accepts::Text, ""),
        Parameter::optional("file", Accepts::Text, "An SVG file, from the output folder."),
    ],
    example: "plot [0, 80, -20, 60] MPa",
    run: plot,
    ..Builtin::BASE
};

fn plot(call: &Call) -> Result<Value> {
    let (history, mut envelope) = (call.get::<Numbers>("history")?, Envelope::default());
    history.each_block(&call.runtime.watch, |block| envelope.add(block))?;
    let points = envelope.samples().into_iter().map(|sample| (sample.index as f64, sample.value));
    let title = call.optional::<String>("title")?.unwrap_or_default();
    let chart = Chart::new(Kind::History, title, Axis::plain("Index"), Axis::new("", history.unit))
        .with([Series::new("", Mark::Trace, Ink::STRENGTH, points)]);
    let file = call.optional("file")?.map(|path| PlotFile { path, span: call.span_of("file") });
    if call.runtime.has_effects() {
        call.runtime.emit(Event::Plot(Plotted { charts: [chart].into(), file }));
    }
    Ok(true.into())
}
