//! Charts in characters. Lines carry a letter and dots have shapes, so that colour is never needed.

use super::frame::{Frame, Rectangle, Shading, fitted, heading, wrapped};
use crate::fatigue::chart::{Chart, Mark, Point, Series, SeriesColour};
use crate::report::Style;
use crate::units::show_rounded;
use anstyle::AnsiColor;
use unicode_width::UnicodeWidthStr;

const ROWS: usize = 17;
const WIDEST: usize = 110;
const SHADES: [char; 4] = ['░', '▒', '▓', '█'];
const EIGHTHS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
/// The bit of each of the 2 × 4 dots of a Braille character.
const BRAILLE: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];

/// No line is wider than `width`.
pub fn draw(chart: &Chart, width: usize, style: Style) -> String {
    let width = width.min(WIDEST);
    let frame = Frame::new(chart, width.saturating_sub(8) / 9, 6);
    let margin = frame.y.labels().map(|(_, label)| label.len()).max().unwrap_or(0);
    let mut lines: Vec<String> = wrapped(&chart.title, width).iter().map(|line| style.bold(line)).collect();
    if let Some(picture) = &chart.picture {
        lines.extend(super::picture::characters(picture, width, style));
        lines.extend(wrapped(&frame.notes(), width).iter().map(|line| style.dim(line)));
        lines.retain(|line| !line.is_empty());
        return lines.join("\n");
    }
    let Some(columns) = width.checked_sub(margin + 3).filter(|columns| *columns >= 10) else {
        lines.extend(wrapped("The terminal is too narrow to draw this.", width));
        return lines.join("\n");
    };
    let mut canvas = Canvas { cells: vec![Cell::default(); columns * ROWS], columns };
    canvas.chart(&frame);
    lines.push(heading(&chart.y, width));
    for (row, cells) in canvas.cells.chunks(columns).enumerate() {
        let label = frame.y.labels().find(|(y, _)| canvas.cell_of(Point { x: 0.0, y: *y }).1 == row);
        let (label, rule) = label.map_or(("", '│'), |(_, label)| (label, '┤'));
        lines.push(format!("{label:>margin$} {rule}{}", painted(cells, style)));
    }
    lines.extend(x_axis(&frame, &canvas, margin + 2));
    let x_heading = heading(&chart.x, width);
    let indent =
        (margin + 2 + columns.saturating_sub(x_heading.width()) / 2).min(width.saturating_sub(x_heading.width()));
    lines.push(" ".repeat(indent) + &x_heading);
    lines.extend(legend(&frame, width, style));
    lines.extend(wrapped(&frame.notes(), width).iter().map(|line| style.dim(line)));
    lines.retain(|line| !line.trim().is_empty());
    lines.join("\n")
}

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    /// A symbol is shown in place of the dots.
    symbol: Option<char>,
    colour: Option<SeriesColour>,
}

struct Canvas {
    cells: Vec<Cell>,
    columns: usize,
}

fn is_line(series: &Series) -> bool {
    !matches!(series.mark, Mark::Dots | Mark::Runouts | Mark::Focus | Mark::Bars { .. })
}

/// The letter that identifies a line, if the chart has more than one.
fn letter(frame: &Frame, place: usize) -> Option<char> {
    let lines = || frame.legend().filter(|(_, series)| is_line(series)).map(|(place, _)| place);
    lines().nth(1)?;
    lines().zip('a'..='z').find(|(known, _)| *known == place).map(|(_, letter)| letter)
}

fn symbol(series: &Series) -> char {
    match (series.mark, series.colour) {
        (Mark::Runouts, _) => '→',
        (Mark::Focus, _) => 'X',
        (Mark::Bars { .. }, _) => '█',
        (_, SeriesColour::Palette(index)) => ['●', '■', '▲', '◆', '○', '□', '△'][index % 7],
        (_, SeriesColour::Grey) => '·',
    }
}

fn paint(colour: Option<SeriesColour>, text: &str, style: Style) -> String {
    use AnsiColor::{Blue, Cyan, Green, Magenta, Red, Yellow};
    match colour {
        Some(SeriesColour::Palette(index)) => {
            style.paint([Cyan, Red, Green, Magenta, Yellow, Blue][index % 6].on_default(), text)
        }
        Some(SeriesColour::Grey) => style.dim(text),
        None => text.to_owned(),
    }
}

fn painted(cells: &[Cell], style: Style) -> String {
    let character = |cell: &Cell| {
        let braille = if cell.dots == 0 { None } else { char::from_u32(0x2800 + u32::from(cell.dots)) };
        cell.symbol.or(braille).unwrap_or(' ')
    };
    let used = cells.iter().rposition(|cell| character(cell) != ' ').map_or(0, |last| last + 1);
    let runs = cells[..used].chunk_by(|a, b| a.colour == b.colour);
    runs.map(|run| paint(run[0].colour, &run.iter().map(character).collect::<String>(), style)).collect()
}

impl Canvas {
    /// The column and the row of a point, counted in Braille dots from the top left.
    fn dot_of(&self, point: Point) -> (usize, usize) {
        let along = |share: f64, dots: usize| (share.clamp(0.0, 1.0) * (dots - 1) as f64).round() as usize;
        (along(point.x, 2 * self.columns), along(1.0 - point.y, 4 * ROWS))
    }

    fn cell_of(&self, point: Point) -> (usize, usize) {
        let (x, y) = self.dot_of(point);
        (x / 2, y / 4)
    }

    fn put(&mut self, (column, row): (usize, usize), symbol: char, colour: SeriesColour) {
        self.cells[row * self.columns + column] = Cell { dots: 0, symbol: Some(symbol), colour: Some(colour) };
    }

    fn chart(&mut self, frame: &Frame) {
        let mut cells = frame.cells();
        // Where cells share a character, the darkest shows.
        cells.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (cell, depth) in cells {
            self.fill(cell, SeriesColour::STRENGTH, |_| SHADES[((depth * 4.0) as usize).min(3)]);
        }
        let all = || frame.chart.series.iter().enumerate();
        let lines = all().filter(|(_, series)| is_line(series));
        let lines: Vec<_> =
            lines.map(|(place, series)| (place, series.colour, self.line(&frame.strokes(series), series))).collect();
        for (_, series) in all().filter(|(_, series)| !is_line(series)) {
            if let Mark::Bars { width } = series.mark {
                frame.bars(series, width).into_iter().for_each(|bar| self.bar(bar, series.colour));
            } else {
                frame
                    .dots(series)
                    .into_iter()
                    .for_each(|dot| self.put(self.cell_of(dot), symbol(series), series.colour));
            }
        }
        for (place, colour, crossed) in lines {
            // Each line has its letter at another part of its length, so that lines which run together show both.
            let onward =
                crossed.iter().cycle().skip(crossed.len() * [3, 7, 5, 2, 8, 4, 6][place % 7] / 10).take(crossed.len());
            let spot = onward.copied().find(|(column, row)| self.cells[row * self.columns + column].symbol.is_none());
            if let Some((letter, spot)) = letter(frame, place).zip(spot) {
                self.put(spot, letter, colour);
            }
        }
    }

    /// Draws a line, and returns the cells that it crosses.
    fn line(&mut self, strokes: &[Vec<Point>], series: &Series) -> Vec<(usize, usize)> {
        let (period, drawn) = match series.mark {
            Mark::Dashed => (6, 3),
            Mark::Level | Mark::Upright => (4, 1),
            _ => (1, 1),
        };
        let mut dots = Vec::new();
        for pair in strokes.iter().flat_map(|stroke| stroke.windows(2)) {
            let (from, to) = (self.dot_of(pair[0]), self.dot_of(pair[1]));
            let steps = from.0.abs_diff(to.0).max(from.1.abs_diff(to.1)).max(1);
            let between = |from: usize, to: usize, step: usize| (from * (steps - step) + to * step + steps / 2) / steps;
            dots.extend((0..=steps).map(|step| (between(from.0, to.0, step), between(from.1, to.1, step))));
        }
        dots.dedup();
        for (_, &(x, y)) in dots.iter().enumerate().filter(|(index, _)| index % period < drawn) {
            let cell = &mut self.cells[y / 4 * self.columns + x / 2];
            cell.dots |= BRAILLE[x % 2][y % 4];
            if cell.symbol.is_none() {
                cell.colour = Some(series.colour);
            }
        }
        dots.into_iter().map(|(x, y)| (x / 2, y / 4)).collect()
    }

    fn fill(&mut self, area: Rectangle, colour: SeriesColour, symbol_in_row: impl Fn(usize) -> char) {
        let covered = |low: f64, high: f64, count: usize| {
            let first = ((low * count as f64).round() as usize).min(count - 1);
            first..((high * count as f64).round() as usize).clamp(first + 1, count)
        };
        for row in covered(area.low.y, area.high.y, ROWS) {
            for column in covered(area.low.x, area.high.x, self.columns) {
                self.put((column, ROWS - 1 - row), symbol_in_row(row), colour);
            }
        }
    }

    fn bar(&mut self, bar: Rectangle, colour: SeriesColour) {
        let eighths = (bar.high.y * (8 * ROWS) as f64).round() as usize;
        let high = Point { y: eighths.div_ceil(8) as f64 / ROWS as f64, ..bar.high };
        self.fill(Rectangle { high, ..bar }, colour, |row| EIGHTHS[eighths.saturating_sub(8 * row).clamp(1, 8) - 1]);
    }
}

/// The rule and, below it, each label that has room.
fn x_axis(frame: &Frame, canvas: &Canvas, indent: usize) -> [String; 2] {
    let mut rule = vec!['─'; canvas.columns];
    let mut labels = String::new();
    for (x, label) in frame.x.labels() {
        let column = canvas.cell_of(Point { x, y: 0.0 }).0;
        let last_start = (indent + canvas.columns + 1).checked_sub(label.len());
        let start = last_start.map(|last| (indent + column).saturating_sub(label.len() / 2).min(last));
        if let Some(start) = start.filter(|start| *start > labels.len()) {
            rule[column] = '┬';
            labels = format!("{labels:start$}{label}");
        }
    }
    [format!("{:>indent$}{}", '└', String::from_iter(rule)), labels]
}

fn legend(frame: &Frame, width: usize, style: Style) -> Vec<String> {
    let of_series = frame.legend().map(|(place, series)| {
        let stroke = match series.mark {
            Mark::Dashed => '╌',
            Mark::Level | Mark::Upright => '·',
            _ => '─',
        };
        let line = || String::from_iter([stroke, letter(frame, place).unwrap_or(stroke), stroke]);
        (if is_line(series) { line() } else { symbol(series).into() }, Some(series.colour), series.name.clone())
    });
    let of_grid = frame.chart.grid.iter().filter_map(|grid| {
        let shading = Shading::of(grid)?;
        let [least, greatest] = [shading.least, shading.greatest].map(|value| show_rounded(value, 3));
        Some((
            String::from_iter(SHADES),
            Some(SeriesColour::STRENGTH),
            format!("{} from {least} to {greatest}, on a log scale", grid.label),
        ))
    });
    let mut lines = Vec::<String>::new();
    let mut used = 0;
    for (sample, colour, name) in of_series.chain(of_grid) {
        let name = fitted(&name, width.saturating_sub(sample.width() + 1));
        let entry = format!("{} {name}", paint(colour, &sample, style));
        let needed = sample.width() + 1 + name.width();
        match lines.last_mut() {
            Some(line) if used + 3 + needed <= width => {
                *line += &format!("   {entry}");
                used += 3 + needed;
            }
            _ => {
                lines.push(entry);
                used = needed;
            }
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::chart::{Axis, ChartType};

    #[test]
    fn no_line_is_wider_than_the_terminal_and_colour_adds_nothing_else() {
        let long = "母材 of a rather long name ".repeat(9);
        let series = [Mark::Line, Mark::Dashed, Mark::Dots, Mark::Bars { width: 1e5 }]
            .map(|mark| Series::new(&long, mark, SeriesColour::LOAD, [(-1.25e6, 1e-7), (3e6, 100_000.5)]));
        let chart =
            Chart::new(ChartType::Xy, &long, Axis::stress(&long), Axis::stress(&long)).with(series).noting([&long]);
        for width in 2..130 {
            let plain = draw(&chart, width, Style::default());
            assert!(plain.lines().all(|line| line.width() <= width), "{width}\n{plain}");
            let coloured = draw(&chart, width, Style { colour: true });
            let mut pieces = coloured.split('\u{1b}');
            let first = pieces.next().unwrap().to_owned();
            assert_eq!(pieces.fold(first, |text, piece| text + piece.split_once('m').unwrap().1), plain);
        }
    }
}
