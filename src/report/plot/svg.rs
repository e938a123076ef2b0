//! Charts as SVG. No font is measured or embedded, so the bytes are the same on every machine.

use super::frame::{Frame, Rectangle, Shading, fitted, heading, wrapped};
use crate::fatigue::chart::{Chart, Mark, Picture, Point, Series, SeriesColour};
use crate::report::markup::escaped;
use crate::units::show_rounded;
use unicode_width::UnicodeWidthChar;

const WIDTH: f64 = 720.0;
const MARGIN: f64 = 16.0;
/// Rather more than the mean width of a character of the common sans-serif fonts, at 12 px.
const CHARACTER: f64 = 6.7;
const LINE: f64 = 17.0;
const FONT: &str = r##"font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" font-size="12" fill="#1d2430""##;
/// After Okabe and Ito, so that they stay apart in the common kinds of colour blindness.
const COLOURS: [&str; 7] = ["#0065a4", "#d55e00", "#009268", "#a8509a", "#b98a00", "#3fa7dc", "#1d2430"];
const FAINT: &str = "#566070";

/// A file of its own, with the charts one below another.
pub fn document(charts: &[Chart]) -> String {
    let mut sheet = Sheet::default();
    for chart in charts {
        let frame = Frame::new(chart, 9, 8);
        sheet.depth += 12.0;
        sheet.paragraph(&chart.title, 76, r#"font-size="15" font-weight="bold""#, 20.0);
        sheet.chart(&frame, 330.0);
        sheet.paragraph(&frame.notes(), 124, &format!(r#"font-size="11" fill="{FAINT}""#), 15.0);
        sheet.depth += 12.0;
    }
    let titles: Vec<&str> = charts.iter().map(|chart| chart.title.as_str()).collect();
    sheet.finish(r#" xmlns="http://www.w3.org/2000/svg""#, &titles.join("; "))
}

/// A chart for a page, which sets the title and the notes itself.
pub struct Embedded {
    pub svg: String,
    pub notes: String,
}

pub fn embedded(chart: &Chart) -> Embedded {
    let mut sheet = Sheet::default();
    let frame = Frame::new(chart, 9, 7);
    sheet.chart(&frame, 240.0);
    Embedded { svg: sheet.finish("", &chart.title), notes: frame.notes() }
}

/// An SVG drawing that is filled from the top down.
#[derive(Default)]
struct Sheet {
    elements: Vec<String>,
    depth: f64,
}

/// Where the square of a frame lies on the sheet.
#[derive(Clone, Copy)]
struct Area {
    left: f64,
    top: f64,
    width: f64,
    height: f64,
}

impl Area {
    fn at(self, point: Point) -> Point {
        Point { x: self.left + point.x * self.width, y: self.top + (1.0 - point.y) * self.height }
    }

    fn path(self, strokes: &[Vec<Point>]) -> String {
        let pair = |point: &Point| format!("{:.1} {:.1}", self.at(*point).x, self.at(*point).y);
        strokes.iter().map(|stroke| format!("M{}", stroke.iter().map(pair).collect::<Vec<_>>().join(" "))).collect()
    }

    fn rectangle(self, Rectangle { low, high }: Rectangle, attributes: &str) -> String {
        let Point { x, y } = self.at(Point { x: low.x, y: high.y });
        let (width, height) = ((high.x - low.x) * self.width, (high.y - low.y) * self.height);
        format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" {attributes}/>"#)
    }
}

const WHOLE: Rectangle = Rectangle { low: Point { x: 0.0, y: 0.0 }, high: Point { x: 1.0, y: 1.0 } };

fn css_colour(colour: SeriesColour) -> &'static str {
    if let SeriesColour::Palette(index) = colour { COLOURS[index % COLOURS.len()] } else { "#7b8494" }
}

/// From pale to dark blue.
fn shade(depth: f64) -> String {
    let [red, green, blue] = [(204.0, 8.0), (226.0, 48.0), (242.0, 107.0)]
        .map(|(pale, dark): (f64, f64)| (pale + depth * (dark - pale)) as u8);
    format!(r##"fill="#{red:02x}{green:02x}{blue:02x}""##)
}

/// `2e6` as 2×10⁶.
fn number(label: &str) -> String {
    // The hyphens of a date are no minus signs.
    let has_no_minus = label.starts_with(|first: char| first.is_ascii_digit()) && !label.contains('e');
    let label = if has_no_minus { label.to_owned() } else { label.replace('-', "−") };
    let Some((leading, exponent)) = label.split_once('e') else { return label };
    let leading = if leading == "1" { String::new() } else { format!("{leading}×") };
    format!(r#"{leading}10<tspan dy="-5" font-size="9">{exponent}</tspan>"#)
}

/// Estimates the width of a text, erring on the wide side.
fn text_width(text: &str) -> f64 {
    let width = |character: char| match character {
        _ if " .,:;'()-fijlrt".contains(character) => 4.0,
        'a'..='z' | '0'..='9' if !"mw".contains(character) => 7.2,
        _ if character.width() == Some(2) => 12.5,
        _ => 9.5,
    };
    text.chars().map(width).sum()
}

fn number_width(label: &str) -> f64 {
    CHARACTER * (label.len() + if label.contains('e') { 2 } else { 0 }) as f64
}

/// The outline of a dot around the current point. Each colour has its own shape, for printing without colour.
fn outline(colour: SeriesColour, radius: f64) -> String {
    let r = radius;
    let d = 2.0 * radius;
    match if let SeriesColour::Palette(index) = colour { index % 4 } else { 0 } {
        0 => format!("m-{r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0 -{d} 0z"),
        1 => format!("m-{r} -{r}h{d}v{d}h-{d}z"),
        2 => format!("m0 -{r}l{r} {d}h-{d}z"),
        _ => format!("m0 -{r}l{r} {r}l-{r} {r}l-{r} -{r}z"),
    }
}

fn dots(series: &Series, places: impl Iterator<Item = Point>) -> String {
    let paint = css_colour(series.colour);
    let (shape, paint) = match series.mark {
        Mark::Focus => (
            "m0 -6.5l6.5 6.5l-6.5 6.5l-6.5 -6.5z".to_owned(),
            format!(r##"fill="{paint}" stroke="#000" stroke-width="1.4""##),
        ),
        Mark::Runouts => (
            "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0m6 0h9m-3.5 -3l3.5 3l-3.5 3".to_owned(),
            format!(r#"fill="none" stroke="{paint}" stroke-width="1.2""#),
        ),
        _ => (
            outline(series.colour, if series.points.len() > 200 { 1.5 } else { 3.0 }),
            format!(r#"fill="{paint}" fill-opacity="0.8""#),
        ),
    };
    let path: String = places.map(|Point { x, y }| format!("M{x:.1} {y:.1}{shape}")).collect();
    format!(r#"<path d="{path}" {paint}/>"#)
}

fn line(series: &Series, path: &str) -> String {
    let pen = match series.mark {
        Mark::Trace => r#"stroke-width="0.8""#,
        Mark::Dashed => r#"stroke-width="1.5" stroke-dasharray="6 5""#,
        Mark::Level | Mark::Upright => r#"stroke-width="1.3" stroke-dasharray="1 4""#,
        _ => r#"stroke-width="2""#,
    };
    let paint = css_colour(series.colour);
    format!(r#"<path d="{path}" fill="none" stroke="{paint}" {pen} stroke-linejoin="round" stroke-linecap="round"/>"#)
}

fn bar_paint(series: &Series) -> String {
    format!(r##"fill="{}" fill-opacity="0.85" stroke="#fff" stroke-width="0.5""##, css_colour(series.colour))
}

impl Sheet {
    fn finish(self, namespace: &str, title: &str) -> String {
        let height = self.depth.ceil();
        let title = escaped(&fitted(title, 600));
        format!(
            "<svg{namespace} viewBox=\"0 0 {WIDTH} {height}\" width=\"{WIDTH}\" height=\"{height}\" \
             role=\"img\" {FONT}>\n\
             <title>{title}</title>\n<rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#fff\"/>\n{}\n</svg>\n",
            self.elements.join("\n")
        )
    }

    /// `content` is markup.
    fn text(&mut self, x: f64, y: f64, attributes: &str, content: &str) {
        let space = if attributes.is_empty() { "" } else { " " };
        self.elements.push(format!(r#"<text x="{x:.1}" y="{y:.1}"{space}{attributes}>{content}</text>"#));
    }

    fn paragraph(&mut self, text: &str, columns: usize, attributes: &str, line_height: f64) {
        for line in wrapped(text, columns) {
            self.depth += line_height;
            self.text(MARGIN, self.depth - 3.0, attributes, &escaped(&line));
        }
    }

    fn picture(&mut self, picture: &Picture) {
        let drawing = super::picture::svg(picture, number);
        self.elements.push(format!("<g transform=\"translate({MARGIN} {})\">\n{drawing}\n</g>", self.depth + 12.0));
        self.depth += picture.height() as f64 + 16.0;
        let mut x = f64::INFINITY;
        for entry in super::picture::legend(picture) {
            if x + text_width(&entry) > WIDTH - MARGIN {
                x = MARGIN;
                self.depth += LINE;
            }
            self.text(x, self.depth - 4.0, "", &escaped(&entry));
            x += text_width(&entry) + 24.0;
        }
        self.depth += 4.0;
    }

    fn chart(&mut self, frame: &Frame, height: f64) {
        if let Some(picture) = &frame.chart.picture {
            return self.picture(picture);
        }
        let left = MARGIN + 26.0 + frame.y.labels().map(|(_, label)| number_width(label)).fold(20.0, f64::max);
        let overhang = frame.x.labels().last().map_or(0.0, |(_, label)| number_width(label) / 2.0);
        let right = if frame.chart.grid.is_some() { 92.0 } else { (overhang + 6.0).max(24.0) };
        let area = Area { left, top: self.depth + 12.0, width: WIDTH - left - right, height };
        self.grid_lines(frame, area);
        self.elements.extend(frame.cells().into_iter().map(|(cell, depth)| area.rectangle(cell, &shade(depth))));
        self.elements.push(area.rectangle(WHOLE, &format!(r#"fill="none" stroke="{FAINT}""#)));
        frame.chart.series.iter().for_each(|series| self.series(frame, series, area));
        self.axes(frame, area);
        self.shades(frame, area);
        self.depth = area.top + height + 46.0;
        self.legend(frame, left);
    }

    fn grid_lines(&mut self, frame: &Frame, area: Area) {
        for (is_major, paint) in [(false, "#eef0f4"), (true, "#d5d9e0")] {
            let wanted = |tick: &&super::ruler::Tick| tick.label.is_some() == is_major;
            let uprights = frame.x.ticks.iter().filter(wanted).map(|tick| [(tick.at, 0.0), (tick.at, 1.0)]);
            let levels = frame.y.ticks.iter().filter(wanted).map(|tick| [(0.0, tick.at), (1.0, tick.at)]);
            let strokes: Vec<Vec<Point>> = uprights.chain(levels).map(|ends| ends.map(Point::from).into()).collect();
            if !strokes.is_empty() {
                self.elements.push(format!(r#"<path d="{}" fill="none" stroke="{paint}"/>"#, area.path(&strokes)));
            }
        }
    }

    fn series(&mut self, frame: &Frame, series: &Series, area: Area) {
        match series.mark {
            Mark::Bars { width } => {
                self.elements
                    .extend(frame.bars(series, width).into_iter().map(|bar| area.rectangle(bar, &bar_paint(series))));
            }
            Mark::Dots | Mark::Runouts | Mark::Focus => {
                self.elements.push(dots(series, frame.dots(series).into_iter().map(|dot| area.at(dot))));
            }
            _ => self.elements.push(line(series, &area.path(&frame.strokes(series)))),
        }
    }

    fn axes(&mut self, frame: &Frame, area: Area) {
        let bottom = area.top + area.height;
        let centred = r#"text-anchor="middle""#;
        let mut taken = 0.0;
        for (x, label) in frame.x.labels() {
            let x = area.at(Point { x, y: 0.0 }).x;
            let half = number_width(label) / 2.0;
            if x - half >= taken {
                self.text(x, bottom + 18.0, centred, &number(label));
                taken = x + half + 4.0;
            }
        }
        for (y, label) in frame.y.labels() {
            self.text(area.left - 7.0, area.at(Point { x: 0.0, y }).y + 4.0, r#"text-anchor="end""#, &number(label));
        }
        let middle = area.at(Point { x: 0.5, y: 0.5 });
        let fit = |axis, room: f64| escaped(&heading(axis, (room / CHARACTER) as usize));
        self.text(middle.x, bottom + 38.0, centred, &fit(&frame.chart.x, area.width));
        let turned = format!(r#"{centred} transform="rotate(-90)""#);
        self.text(-middle.y, MARGIN + 9.0, &turned, &fit(&frame.chart.y, area.height + 30.0));
    }

    /// The key to a grid, beside it.
    fn shades(&mut self, frame: &Frame, area: Area) {
        const STEPS: u8 = 24;
        let Some((grid, shading)) = frame.chart.grid.as_ref().and_then(|grid| Some((grid, Shading::of(grid)?))) else {
            return;
        };
        let key =
            Area { left: area.left + area.width + 18.0, top: area.top + 20.0, width: 14.0, height: area.height - 20.0 };
        for step in 0..STEPS {
            let [low, high] = [step, step + 1].map(|step| f64::from(step) / f64::from(STEPS));
            let paint = shade(shading.depth(shading.value_at(low))) + r#" shape-rendering="crispEdges""#;
            self.elements.push(key.rectangle(Rectangle { low: (0.0, low).into(), high: (1.0, high).into() }, &paint));
        }
        self.text(key.left, area.top + 9.0, "", grid.label);
        for depth in [0.0, 0.5, 1.0] {
            let label = number(&show_rounded(shading.value_at(depth), 2));
            self.text(key.left + 19.0, key.at(Point { x: 0.0, y: depth }).y + 4.0, "", &label);
        }
    }

    /// The legend goes below the chart, where it hides no data.
    fn legend(&mut self, frame: &Frame, left: f64) {
        const SAMPLE: f64 = 24.0;
        let mut x = f64::INFINITY;
        for (_, series) in frame.legend() {
            let name = fitted(&series.name, ((WIDTH - left - SAMPLE - MARGIN) / CHARACTER) as usize);
            let width = SAMPLE + 6.0 + text_width(&name);
            if x + width > WIDTH - 4.0 {
                x = left;
                self.depth += LINE;
            }
            let sample = Area { left: x, top: self.depth - 13.0, width: SAMPLE, height: 10.0 };
            self.elements.push(match series.mark {
                Mark::Bars { .. } => sample.rectangle(WHOLE, &bar_paint(series)),
                Mark::Dots | Mark::Runouts | Mark::Focus => dots(series, [sample.at((0.45, 0.5).into())].into_iter()),
                _ => line(series, &sample.path(&[vec![(0.0, 0.5).into(), (1.0, 0.5).into()]])),
            });
            self.text(x + SAMPLE + 6.0, self.depth - 4.0, "", &escaped(&name));
            x += width + 16.0;
        }
        self.depth += 4.0;
    }
}
