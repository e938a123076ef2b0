//! Bladed results: a data file such as `run.$41`, and the file `run.%41` that describes it.

use super::channels::{Channel, MAX_CHANNELS};
use super::element::{Element, NumberType};
use super::header_reader::{description_text, expect_length};
use super::number_text::NumberText;
use super::samples::{Clock, Samples};
use super::stored::Placement;
use super::tables::Contents;
use crate::data::error::{DataError, DataErrorKind, shown, unsupported};
use crate::data::file_table::FileTable;
use crate::data::heading::Heading;
use crate::data::input::Input;
use crate::data::options::Settings;
use std::str::FromStr;
use std::sync::Arc;

/// A line of the description: a key and its words.
struct Entry {
    line: usize,
    key: String,
    words: Vec<String>,
}

/// All the entries, or those of one axis.
#[derive(Clone, Copy)]
struct Entries<'a> {
    file: &'a str,
    entries: &'a [Entry],
}

/// The extension of the other file of the pair.
fn other_extension(input: &Input) -> Option<String> {
    let (mark, number) = input.extension().split_at_checked(1)?;
    number.parse::<u32>().ok()?;
    match mark {
        "$" => Some(format!("%{number}")),
        "%" => Some(format!("${number}")),
        _ => None,
    }
}

/// A data file of text is an ordinary text file if it has no description.
pub fn recognises(input: &Input, start: &[u8]) -> bool {
    let needs_other = input.extension().starts_with('%') || !start.is_ascii() || start.contains(&0);
    other_extension(input).is_some_and(|other| needs_other || input.companion(&other).is_ok())
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let companion = input
        .companion(&other_extension(&input).unwrap_or_default())
        .map_err(|error| error.with_help("a Bladed result is two files in one folder, such as run.$41 and run.%41"))?;
    let (header, data) = if input.extension().starts_with('%') { (&input, &companion) } else { (&companion, &input) };
    let entries = entries(&description_text(header)?);
    let all = Entries { file: header.name(), entries: &entries };
    let (variables, stations, rows) = match all.numbers::<u64>("DIMENS")?[..] {
        [variables, rows] if all.number::<u8>("NDIMENS")? == 2 => (variables, None, rows),
        [variables, stations, rows] if all.number::<u8>("NDIMENS")? == 3 => (variables, Some(stations), rows),
        _ => return Err(all.wrong("DIMENS", "two or three sizes, as many as NDIMENS says")),
    };
    let count = variables.saturating_mul(stations.unwrap_or(1));
    if !(1..=MAX_CHANNELS).contains(&count) {
        return Err(all.wrong("DIMENS", &format!("from 1 to {MAX_CHANNELS} columns")));
    }
    let axes = all.axes();
    if axes.len() != 1 + usize::from(stations.is_some()) {
        return Err(all.wrong("NDIMENS", "one more than the number of axes (AXISLAB)"));
    }
    let places = stations.map_or(Ok(vec![String::new()]), |stations| axes[0].stations(stations))?;
    let names = all.counted_words("VARIAB", variables)?;
    let units = all.counted_words("VARUNIT", variables)?;
    let headings = places.iter().flat_map(|place| {
        names
            .iter()
            .zip(units)
            .map(move |(name, code)| Heading::named(&format!("{name}{place}")).with_unit(&unit(code)))
    });
    let samples = columns(all, data, rows, count)?;
    let mut channels: Vec<_> =
        headings.zip(samples).map(|(heading, samples)| Channel::numbers(heading, samples)).collect();
    let axis = axes[axes.len() - 1];
    if axis.word("AXIMETH")? == "2" {
        let clock = Clock { first: axis.number("MIN")?, step: axis.number("STEP")? };
        let name = if axis.word("AXIUNIT")? == "T" { "time" } else { axis.word("AXISLAB")? };
        channels
            .insert(0, Channel::numbers(Heading::named(name).with_unit(&unit(axis.word("AXIUNIT")?)), Arc::new(clock)));
    }
    let mut contents = Contents::single(data, "Bladed result", rows, channels);
    contents.notes.companions.push(companion.stamped());
    contents.choose(settings)
}

fn columns(all: Entries, data: &Input, rows: u64, count: u64) -> Result<Vec<Arc<dyn Samples>>, DataError> {
    if all.word("ACCESS")? == "S" {
        let text = NumberText::open(data, rows, count, all.file)?;
        return Ok((0..count).map(|column| text.column(column)).collect());
    }
    let element = Element::Little(match all.word("FORMAT")? {
        "R*4" => NumberType::F32,
        "R*8" => NumberType::F64,
        "I*4" => NumberType::I32,
        other => return Err(unsupported(all.file, &format!("a Bladed result whose FORMAT is {}", shown(other)))),
    });
    let size = element.size() as u64;
    expect_length(data, &[rows, count, size], all.file)?;
    let file = Arc::new(data.clone());
    Ok((0..count).map(|column| Placement::strided(element, column * size, count * size).in_file(&file)).collect())
}

/// A line that starts with a space, a quote or a number carries on the entry above it.
fn entries(text: &str) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        let mut words = text.split('\'').enumerate().flat_map(|(index, piece)| {
            let is_quoted = index % 2 == 1;
            if is_quoted {
                vec![piece.trim().to_owned()]
            } else {
                piece.split_whitespace().map(str::to_owned).collect()
            }
        });
        if text.starts_with(|first: char| first.is_ascii_alphabetic()) {
            entries.push(Entry { line, key: words.next().unwrap_or_default(), words: words.collect() });
        } else if let Some(last) = entries.last_mut() {
            last.words.extend(words);
        }
    }
    entries
}

/// Bladed stores SI values and names their dimension, as in `FL` for a moment or `L/TT` for an acceleration.
fn unit(code: &str) -> String {
    let product = |letters: &str| {
        let symbols = letters.chars().map(|letter| {
            Some(match letter {
                'F' => "N",
                'L' => "m",
                'T' => "s",
                'M' => "kg",
                'A' => "rad",
                'P' => "W",
                '1' => "1",
                _ => return None,
            })
        });
        symbols.collect::<Option<Vec<_>>>().map(|symbols| symbols.join("*"))
    };
    let known = match code.split_once('/') {
        _ if matches!(code, "N" | "-") => Some(String::new()),
        Some((above, below)) => product(above).zip(product(below)).map(|(above, below)| format!("{above}/({below})")),
        None => product(code),
    };
    // The bare code might be taken for the symbol of another unit.
    known.unwrap_or_else(|| format!("Bladed's {code}"))
}

impl<'a> Entries<'a> {
    fn wrong(self, key: &str, expected: &str) -> DataError {
        DataErrorKind::Damaged.error(match self.entries.iter().find(|entry| entry.key == key) {
            Some(entry) => format!("{}, line {}: {key} should be {expected}", self.file, entry.line),
            None => format!("{} is damaged: it has no {key}", self.file),
        })
    }

    fn words(self, key: &str) -> Result<&'a [String], DataError> {
        let entry = self.entries.iter().find(|entry| entry.key == key && !entry.words.is_empty());
        entry.map(|entry| &entry.words[..]).ok_or_else(|| self.wrong(key, "followed by a value"))
    }

    fn counted_words(self, key: &str, count: u64) -> Result<&'a [String], DataError> {
        let words = self.words(key)?;
        if words.len() as u64 == count { Ok(words) } else { Err(self.wrong(key, &format!("a list of {count}"))) }
    }

    fn word(self, key: &str) -> Result<&'a str, DataError> {
        Ok(&self.words(key)?[0])
    }

    fn numbers<T: FromStr>(self, key: &str) -> Result<Vec<T>, DataError> {
        self.words(key)?.iter().map(|word| word.parse().map_err(|_| self.wrong(key, "numbers"))).collect()
    }

    fn number<T: FromStr>(self, key: &str) -> Result<T, DataError> {
        self.word(key)?.parse().map_err(|_| self.wrong(key, "a number"))
    }

    fn axes(self) -> Vec<Self> {
        let sections = self.entries.chunk_by(|_, next| next.key != "AXISLAB");
        sections.filter(|entries| entries[0].key == "AXISLAB").map(|entries| Self { entries, ..self }).collect()
    }

    /// What follows the name of a variable at each station, such as ` at 20.2 m`.
    fn stations(self, count: u64) -> Result<Vec<String>, DataError> {
        let positions: Vec<f64> = match self.word("AXIMETH")? {
            "1" => return Ok(self.counted_words("AXITICK", count)?.iter().map(|tick| format!(" at {tick}")).collect()),
            "2" => {
                let first: f64 = self.number("MIN")?;
                let step: f64 = self.number("STEP")?;
                (0..count).map(|station| first + step * station as f64).collect()
            }
            _ => self.counted_words("AXIVAL", count).and_then(|_| self.numbers("AXIVAL"))?,
        };
        let unit = unit(self.word("AXIUNIT")?);
        // Bladed holds them in single precision, and prints more digits than that has.
        Ok(positions.iter().map(|&position| format!(" at {} {unit}", position as f32).trim_end().to_owned()).collect())
    }
}
