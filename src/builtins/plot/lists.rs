//! Lists and tables as charts. A long column is streamed, and never held.

use super::figures::factor_between;
use super::inputs::{Labelled, Naming, PlotInputs};
use crate::eval::builtin::{Call, Choices};
use crate::eval::value::{Numbers, Table};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::chart::{Axis, Chart, ChartType, Cloud, Envelope, Mark, Point, Scale, Series, SeriesColour};
use crate::fatigue::verdict;
use crate::units::Unit;
use std::ops::{Range, RangeInclusive};

pub const STYLES: Choices<Mark, 2> = Choices { words: ["line", "points"], meanings: [Mark::Line, Mark::Dots] };

/// A line with at most this many points has a dot at each.
const MAX_DOTTED_POINTS: usize = 30;
/// A list with at most this many items is not thinned.
const MAX_UNTHINNED_POINTS: u64 = 1400;
/// A line that turns back cannot be thinned, so it is drawn only up to this many points.
const MAX_PATH_POINTS: usize = 50_000;
const MAX_COLUMNS: usize = 16;

type List = Labelled<Numbers>;

pub fn draw(call: &Call, inputs: &PlotInputs) -> Result<Vec<Chart>> {
    let (x, ys) = if inputs.has_x { (inputs.lists.first(), &inputs.lists[1..]) } else { (None, &inputs.lists[..]) };
    let mut charts = Vec::new();
    for table in &inputs.tables {
        charts.extend(of_table(call, table)?);
    }
    if !ys.is_empty() {
        charts.push(of_lists(call, x, &ys.iter().collect::<Vec<_>>())?);
    }
    for sweep in &inputs.sweeps {
        let (axis, places) = match x {
            Some(x) => (axis_of(x), x.item.values()?.to_vec()),
            None => (Axis::index("Index"), (0..sweep.item.len()).map(|index| index as f64).collect()),
        };
        check_length(places.len() as u64, sweep.item.len() as u64, sweep)?;
        charts.push(verdict::utilisations(axis, places.into_iter().zip(sweep.item.iter().map(|verdict| &**verdict))));
    }
    Ok(charts)
}

/// A list that is written out in brackets gives its axis no label.
fn axis_of(list: &List) -> Axis {
    let is_literal = list.naming == Naming::Expression && list.name.starts_with('[');
    Axis::new(if is_literal { "" } else { &list.name }, list.item.unit.clone())
}

fn check_length<T>(along: u64, found: u64, input: &Labelled<T>) -> Result<()> {
    if along == found {
        return Ok(());
    }
    let message = format!("the lists have different lengths: x has {along} items and this has {found}");
    Err(Diagnostic::at(Code::BadArgument, input.span, message)
        .help("the first list is x; to draw lists against their index, put them in one list: `plot [a, b]`"))
}

/// The first column of numbers is x. Columns of the same dimension share a chart.
fn of_table(call: &Call, table: &Labelled<Table>) -> Result<Vec<Chart>> {
    let mut columns = Vec::new();
    for (position, name) in table.item.names().iter().enumerate() {
        if let Value::Numbers(item) = table.item.column_at(position, table.span)? {
            columns.push(Labelled { item, name: name.to_string(), naming: Naming::Name, span: table.span });
        }
    }
    let (x, ys) = match &columns[..] {
        [] => return Err(Diagnostic::at(Code::BadArgument, table.span, "this table has no column of numbers to draw")),
        [_] => (None, &columns[..]),
        [x, ys @ ..] if ys.len() <= MAX_COLUMNS => (Some(x), ys),
        _ => {
            let message = format!("this table has {} columns of numbers, too many to draw at once", columns.len());
            return Err(
                Diagnostic::at(Code::BadArgument, table.span, message).help("pick some, as in `plot t.time, t.stress`")
            );
        }
    };
    let mut groups: Vec<Vec<&List>> = Vec::new();
    for y in ys {
        // Plain numbers may be anything, so they share no axis.
        let is_alike = |group: &&mut Vec<&List>| {
            !y.item.unit.is_plain() && group[0].item.unit.dimension() == y.item.unit.dimension()
        };
        match groups.iter_mut().find(is_alike) {
            Some(group) => group.push(y),
            None => groups.push(vec![y]),
        }
    }
    groups.iter().map(|group| of_lists(call, x, group)).collect()
}

fn of_lists(call: &Call, x: Option<&List>, ys: &[&List]) -> Result<Chart> {
    let first = ys[0];
    let style = call.optional_choice("style", &STYLES)?;
    let y = if ys.len() == 1 { axis_of(first) } else { Axis::new("", first.item.unit.clone()) };
    let mut chart = match x {
        Some(x) => Chart::new(ChartType::Xy, "", axis_of(x), y),
        None => Chart::new(ChartType::History, "", Axis::index("Index"), y),
    };
    let scan = x.map(|x| scan(call, &x.item)).transpose()?;
    for (index, list) in ys.iter().enumerate() {
        let factor = factor_between(&list.item.unit, &first.item.unit, list.span)?;
        let Traced { mut points, mark, notes } = traced(call, x.map(|x| &x.item).zip(scan.as_ref()), list, style)?;
        points.iter_mut().for_each(|point| point.y *= factor);
        let name = if ys.len() > 1 { list.name.as_str() } else { "" };
        let colour = SeriesColour::Palette(index);
        let has_dots =
            mark == Mark::Line && points.len() <= MAX_DOTTED_POINTS && (style.is_none() || points.len() == 1);
        let dots = has_dots.then(|| Series::new("", Mark::Dots, colour, points.clone()));
        let mark = if mark == Mark::Line && points.len() > 300 { Mark::Trace } else { mark };
        chart = chart.with([Series::new(name, mark, colour, points)]).with(dots).noting(notes);
    }
    Ok(chart)
}

struct Traced {
    points: Vec<Point>,
    mark: Mark,
    notes: Vec<String>,
}

/// What one scan of the x list finds.
struct AxisScan {
    length: u64,
    is_in_order: bool,
    /// The items within `x_limits`, and one more on each side.
    window: Range<u64>,
}

fn limits(call: &Call, unit: &Unit) -> Result<RangeInclusive<f64>> {
    let ends = if call.has("x_limits") { call.numbers_in("x_limits", unit, "x")? } else { Vec::new() };
    Ok(if let [from, to] = ends[..] { from..=to } else { f64::NEG_INFINITY..=f64::INFINITY })
}

fn scan(call: &Call, x: &Numbers) -> Result<AxisScan> {
    let limits = limits(call, &x.unit)?;
    let mut length = 0;
    let mut below = 0;
    let mut above = 0;
    let mut last = None;
    let mut rises = false;
    let mut falls = false;
    x.each_block(&call.runtime.control, |block| {
        for &value in block {
            let before = last.replace(value).unwrap_or(value);
            (rises, falls) = (rises || value > before, falls || value < before);
            (below, above) = (below + u64::from(value < *limits.start()), above + u64::from(value > *limits.end()));
        }
        length += block.len() as u64;
    })?;
    let (before, after) = if falls { (above, below) } else { (below, above) };
    Ok(AxisScan {
        length,
        is_in_order: !(rises && falls),
        window: before.saturating_sub(1)..length.saturating_sub(after) + 1,
    })
}

fn scales(call: &Call) -> Result<[Scale; 2]> {
    Ok(call.optional_choice("log", &super::SCALES)?.unwrap_or([Scale::Linear; 2]))
}

/// Only what is within `x_limits` is thinned, so that a closer look shows more.
fn traced(call: &Call, x: Option<(&Numbers, &AxisScan)>, y: &List, style: Option<Mark>) -> Result<Traced> {
    let by_index =
        || limits(call, &Unit::PLAIN).map(|limits| *limits.start() as u64..(limits.end().ceil() + 1.0) as u64);
    let window = x.map_or_else(by_index, |(_, scan)| Ok(scan.window.clone()))?;
    let mut envelope = Envelope::along(scales(call)?[0]);
    let mut length = 0;
    y.item.each_block(&call.runtime.control, |block| {
        let [from, to] =
            [window.start, window.end].map(|end| end.saturating_sub(length).min(block.len() as u64) as usize);
        envelope.add(&block[from..to.max(from)]);
        length += block.len() as u64;
    })?;
    check_length(x.map_or(length, |(_, scan)| scan.length), length, y)?;
    let is_in_order = x.is_none_or(|(_, scan)| scan.is_in_order);
    let mark = style.unwrap_or(if is_in_order { Mark::Line } else { Mark::Dots });
    if mark != Mark::Line || !is_in_order || length <= MAX_UNTHINNED_POINTS {
        return every_point(call, x.map(|(x, _)| x), &y.item, mark);
    }
    let mut points: Vec<Point> = envelope
        .samples()
        .iter()
        .map(|sample| Point { x: (window.start + sample.index) as f64, y: sample.value })
        .collect();
    if let Some((x, _)) = x {
        let mut pending = points.iter_mut().peekable();
        let mut seen = 0;
        x.each_block(&call.runtime.control, |block| {
            while let Some(point) = pending.next_if(|point| (point.x as usize) < seen + block.len()) {
                point.x = block[point.x as usize - seen];
            }
            seen += block.len();
        })?;
    }
    Ok(Traced { points, mark, notes: envelope.notes() })
}

/// Draws a short list, or points that have no order along x and so no peaks to keep.
fn every_point(call: &Call, x: Option<&Numbers>, y: &Numbers, mark: Mark) -> Result<Traced> {
    let xs = x.map(Numbers::values).transpose()?;
    let ys = y.values()?;
    let all = || ys.iter().enumerate().map(|(index, &y)| Point { x: xs.map_or(index as f64, |xs| xs[index]), y });
    if mark == Mark::Line && ys.len() <= MAX_PATH_POINTS {
        return Ok(Traced { points: all().collect(), mark, notes: Vec::new() });
    }
    let scales = scales(call)?;
    let along = |scale: Scale, value: f64| if scale == Scale::Log { value.ln() } else { value / 2.0 };
    let place = |point: Point| Point { x: along(scales[0], point.x), y: along(scales[1], point.y) };
    let spread = |part: fn(Point) -> f64| {
        let values = all().map(place).map(part).filter(|value| value.is_finite());
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        high - low
    };
    let mut cloud = Cloud::new(Point { x: spread(|point| point.x), y: spread(|point| point.y) });
    all().for_each(|point| cloud.add(point, place(point)));
    let too_long =
        (mark == Mark::Line).then_some("The line turns back too often to be drawn, so these are its points.");
    let notes = too_long.into_iter().chain(cloud.note()).map(str::to_owned).collect();
    Ok(Traced { points: cloud.points, mark: Mark::Dots, notes })
}
