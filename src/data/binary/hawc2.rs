//! HAWC2 results: a `.dat` file of text or two-byte integers, and the `.sel` file that describes it.

use super::channels::{Channel, MAX_CHANNELS};
use super::element::{Element, NumberType};
use super::header_reader::{description_text, expect_length};
use super::number_text::NumberText;
use super::samples::{Samples, converted};
use super::stored::Placement;
use super::tables::Contents;
use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::file_table::FileTable;
use crate::data::heading::{Heading, one_line};
use crate::data::input::Input;
use crate::data::options::Settings;
use std::ops::Range;
use std::sync::Arc;

/// The places of the fields in the line of a channel.
const NUMBER: Range<usize> = 0..12;
const NAME: Range<usize> = 12..43;
const UNIT: Range<usize> = 43..54;
const DESCRIPTION: Range<usize> = 54..1000;

struct Description {
    rows: u64,
    headings: Vec<Heading>,
    /// Only binary data has scales.
    scales: Option<Vec<f64>>,
}

fn is_description(start: &[u8]) -> bool {
    start.trim_ascii_start().starts_with(b"____")
}

fn beside(input: &Input, extension: &str) -> Result<Input, DataError> {
    input.companion(extension).or_else(|error| input.companion(&extension.to_uppercase()).or(Err(error)))
}

pub fn recognises(input: &Input, start: &[u8]) -> bool {
    match input.extension().to_lowercase().as_str() {
        "sel" => is_description(start),
        "dat" => {
            beside(input, "sel").and_then(|sel| sel.open()?.bytes(0, 16)).is_ok_and(|start| is_description(&start))
        }
        _ => false,
    }
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let is_sel = input.extension().eq_ignore_ascii_case("sel");
    let companion = beside(&input, if is_sel { "dat" } else { "sel" })?;
    let (sel, data) = if is_sel { (&input, &companion) } else { (&companion, &input) };
    let Description { rows, headings, scales } = describe(sel)?;
    let count = headings.len() as u64;
    let samples: Vec<Arc<dyn Samples>> = if let Some(scales) = scales {
        expect_length(data, &[rows, count, 2], sel.name())?;
        let file = Arc::new(data.clone());
        let stored = |channel| Placement::strided(Element::Little(NumberType::I16), channel * rows * 2, 2);
        (0..)
            .zip(scales)
            .map(|(channel, scale)| converted(stored(channel).in_file(&file), move |value| value * scale))
            .collect()
    } else {
        let text = NumberText::open(data, rows, count, sel.name())?;
        (0..count).map(|channel| text.column(channel)).collect()
    };
    let channels = headings.into_iter().zip(samples).map(|(heading, samples)| Channel::numbers(heading, samples));
    let mut contents = Contents::single(data, "HAWC2 result", rows, channels.collect());
    contents.notes.companions.push(companion.stamped());
    contents.choose(settings)
}

fn describe(sel: &Input) -> Result<Description, DataError> {
    let text = description_text(sel)?;
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let ends = |what: &str| DataErrorKind::Damaged.error(format!("{} is damaged: it ends before {what}", sel.name()));
    let wrong = |(number, line): (u64, &str), what: &str| {
        DataErrorKind::Damaged.error(format!("{}, line {number}: {} is not {what}", sel.name(), shown(line.trim())))
    };
    lines.find(|(_, line)| line.trim_start().starts_with("Scans"));
    let line = lines.next().ok_or_else(|| ends("the number of scans"))?;
    let sizes = match line.1.split_whitespace().collect::<Vec<_>>()[..] {
        [rows, count, _, format @ ("BINARY" | "ASCII")] => rows.parse().ok().zip(count.parse().ok()).zip(Some(format)),
        _ => None,
    };
    let Some(((rows, count @ 1..=MAX_CHANNELS), format)) = sizes else {
        return Err(wrong(line, "the scans, channels, time and format (BINARY or ASCII)"));
    };
    lines.find(|(_, line)| line.trim_start().starts_with("Channel"));
    let mut headings = Vec::new();
    for channel in 1..=count {
        let line = lines.next().ok_or_else(|| ends(&format!("channel {channel}")))?;
        let field =
            |place: Range<usize>| one_line(&line.1.chars().take(place.end).skip(place.start).collect::<String>());
        if field(NUMBER).parse() != Ok(channel) {
            return Err(wrong(line, &format!("channel {channel}")));
        }
        let mut heading = Heading::named(&field(NAME)).with_unit(&field(UNIT)).or_numbered(channel as usize - 1);
        // Channels often share a name, and differ only in their description.
        if !field(DESCRIPTION).is_empty() {
            heading.alias = field(DESCRIPTION);
        }
        headings.push(heading);
    }
    if format == "ASCII" {
        return Ok(Description { rows, headings, scales: None });
    }
    lines.find(|(_, line)| line.trim_start().starts_with("Scale factors"));
    let scale = |channel| {
        let line = lines.next().ok_or_else(|| ends(&format!("the scale factor of channel {channel}")))?;
        line.1.trim().parse().ok().filter(|scale: &f64| scale.is_finite()).ok_or_else(|| wrong(line, "a scale factor"))
    };
    let scales = (1..=count).map(scale).collect::<Result<_, _>>()?;
    Ok(Description { rows, headings, scales: Some(scales) })
}
