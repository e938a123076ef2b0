//! The picture of a model, in SVG and in characters.

use super::frame::fitted;
use crate::fatigue::chart::{BANDS, LIGHTS, Marker, Picture, Pixel};
use crate::report::Style;
use crate::report::markup::escaped;
use crate::units::show_rounded;
use anstyle::AnsiColor;
use std::collections::BTreeMap;

/// From a pale blue through yellow to a dark red, so that the order holds in the common kinds of colour blindness.
const COLOURS: [[u8; 3]; BANDS as usize] = [
    [204, 214, 226],
    [150, 190, 222],
    [140, 208, 196],
    [214, 230, 140],
    [254, 220, 90],
    [250, 160, 56],
    [228, 84, 36],
    [170, 10, 40],
];
const KEY_STEP: usize = 20;

fn paint(Pixel { band, light }: Pixel) -> String {
    let brightness = 0.7 + 0.3 * f64::from(light) / f64::from(LIGHTS - 1);
    let [red, green, blue] = COLOURS[usize::from(band)].map(|full| (f64::from(full) * brightness) as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn legend_entry(number: usize, marker: &Marker) -> String {
    if marker.is_hidden { format!("({number}) {}", marker.text) } else { format!("{number}  {}", marker.text) }
}

/// One line for each place that is marked.
pub fn legend(picture: &Picture) -> Vec<String> {
    picture.markers.iter().zip(1..).map(|(marker, number)| legend_entry(number, marker)).collect()
}

/// The model with its key on the right, from the origin down. `number` words a value for SVG.
pub fn svg(picture: &Picture, number: impl Fn(&str) -> String) -> String {
    // Each run of equal pixels in a row is one stroke.
    let mut paths: BTreeMap<Pixel, String> = BTreeMap::new();
    for (row, pixels) in picture.pixels.chunks(picture.width).enumerate() {
        let mut column = 0;
        for run in pixels.chunk_by(|a, b| a == b) {
            if let Some(pixel) = run[0] {
                *paths.entry(pixel).or_default() += &format!("M{column} {row}h{}", run.len());
            }
            column += run.len();
        }
    }
    let mut parts = vec![r#"<g fill="none" stroke-width="1.6" shape-rendering="crispEdges">"#.to_owned()];
    parts.extend(paths.into_iter().map(|(pixel, path)| format!(r#"<path d="{path}" stroke="{}"/>"#, paint(pixel))));
    parts.push("</g>".to_owned());
    for (index, Marker { column, row, is_hidden, .. }) in picture.markers.iter().enumerate().rev() {
        let ring = format!(r#"<circle cx="{column}" cy="{row}" r="6" fill="none""#);
        let dashes = if *is_hidden { r#" stroke-dasharray="3 2""# } else { "" };
        let label = if *is_hidden { format!("({})", index + 1) } else { (index + 1).to_string() };
        let text = format!(r#"<text x="{}" y="{}" font-weight="bold""#, column + 7, row.saturating_sub(5).max(10));
        parts.push(format!(r##"{ring} stroke="#fff" stroke-width="3.5"/>{ring} stroke="#000"{dashes}/>"##));
        parts.push(format!(r##"{text} stroke="#fff" stroke-width="3">{label}</text>{text}>{label}</text>"##));
    }
    let left = picture.width + 14;
    parts.push(format!(r#"<text x="{left}" y="12">{}</text>"#, escaped(picture.label)));
    for (band, top) in (0..BANDS).zip(&picture.tops) {
        let y = 26 + KEY_STEP * usize::from(BANDS - 1 - band);
        let fill = paint(Pixel { band, light: LIGHTS - 1 });
        parts.push(format!(r#"<rect x="{left}" y="{y}" width="14" height="{KEY_STEP}" fill="{fill}"/>"#));
        parts.push(format!(r#"<text x="{}" y="{}">{}</text>"#, left + 19, y + 4, number(&show_rounded(*top, 2))));
    }
    parts.join("\n")
}

/// Each character shows the highest band that it covers. No line is wider than `width`.
pub fn characters(picture: &Picture, width: usize, style: Style) -> Vec<String> {
    use AnsiColor::{Blue, Cyan, Red, Yellow};
    const SHADES: [(char, AnsiColor); 4] = [('░', Blue), ('▒', Cyan), ('▓', Yellow), ('█', Red)];
    let across = picture.width.div_ceil(width.clamp(1, 80));
    let columns = picture.width.div_ceil(across);
    let cell = |column: usize, row: usize| row / (2 * across) * columns + column / across;
    let mut shades = vec![None; columns * picture.height().div_ceil(2 * across)];
    for (index, pixel) in picture.pixels.iter().enumerate() {
        let shade = &mut shades[cell(index % picture.width, index / picture.width)];
        *shade = pixel.map(|pixel| usize::from(pixel.band) * SHADES.len() / usize::from(BANDS)).max(*shade);
    }
    let shown = |shade: usize| style.paint(SHADES[shade].1.on_default(), &SHADES[shade].0.to_string());
    let mut cells: Vec<String> = shades.into_iter().map(|shade| shade.map_or(" ".to_owned(), shown)).collect();
    for (index, marker) in picture.markers.iter().enumerate().rev() {
        if let Some(covered) = cells.get_mut(cell(marker.column, marker.row)) {
            *covered = style.bold(&(index + 1).to_string());
        }
    }
    let mut lines: Vec<String> = cells.chunks(columns).map(|row| row.concat().trim_end().to_owned()).collect();
    let tops = picture.tops.iter().skip(1).step_by(2);
    let key = SHADES.iter().zip(tops).map(|((shade, _), top)| format!("{shade} to {}", show_rounded(*top, 2)));
    let key = format!("{}: {}", picture.label, key.collect::<Vec<_>>().join("  "));
    lines.extend([key].into_iter().chain(legend(picture)).map(|line| fitted(&line, width)));
    lines
}
