//! NI's TDMS, after NI's article "TDMS File Format Internal Structure".

mod metadata;
mod scales;
mod segments;

use super::channels::Channel;
use super::samples::Clock;
use super::tables::{Contents, Table, grouped};
use crate::data::error::DataError;
use crate::data::file_table::FileTable;
use crate::data::heading::Heading;
use crate::data::input::Input;
use crate::data::options::Settings;
use crate::data::unit_spelling::{self, UnitMeaning};
use crate::units::{Atom, Unit};
use metadata::{Object, Properties};
use std::collections::HashMap;
use std::sync::Arc;

/// The first time and the step of a waveform as bits, so that channels can be grouped by them, and their unit.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Timing {
    first: u64,
    step: u64,
    unit: String,
}

pub fn recognises(_: &Input, start: &[u8]) -> bool {
    start.starts_with(segments::MAGIC) && start.get(5).is_none_or(|&byte| byte == 0)
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let input = Arc::new(input);
    let mut contents = Contents::new(&input, "TDMS file");
    let mut parents: HashMap<Vec<String>, Properties> = HashMap::new();
    let mut objects = Vec::new();
    for object in segments::scan(&input)? {
        if object.path.len() == 2 {
            objects.push(object);
        } else {
            parents.insert(object.path, object.properties);
        }
    }
    let mut found = Vec::new();
    for mut object in objects {
        let path = std::mem::take(&mut object.path);
        let (group, name) = (&path[0], &path[1]);
        let inherited: Vec<_> = [&path[..1], &[]].iter().filter_map(|&path| parents.get(path)).collect();
        let key = (group.clone(), object.rows, timing(&object.properties));
        let heading = heading(name, &object);
        match scales::channel(&input, heading, object, &inherited) {
            Ok(channel) => found.push((key, channel)),
            Err(reason) => contents.leave_out(group, name, reason),
        }
    }
    for ((group, rows, timing), mut channels) in grouped(found) {
        if let Some(Timing { first, step, unit }) = timing {
            Channel::add_clock(
                &mut channels,
                Clock { first: f64::from_bits(first), step: f64::from_bits(step) },
                &unit,
            );
        }
        contents.tables.push(Table { group, rows, channels });
    }
    contents.choose(settings)
}

fn heading(name: &str, object: &Object) -> Heading {
    let texts = ["unit_string", "NI_UnitDescription", "unit", "Unit", "units"].map(|key| object.properties.text(key));
    match texts.into_iter().flatten().find(|unit| !unit.is_empty()) {
        Some(unit) => Heading::named(name).with_unit(unit),
        None => Heading::parse(name),
    }
}

/// A waveform may also run over frequency, and then it has no time.
fn timing(properties: &Properties) -> Option<Timing> {
    let step = properties.number("wf_increment").filter(|step| step.is_normal() && !properties.has_changed_rate)?;
    let first = properties.number("wf_start_offset").unwrap_or(0.0);
    let unit = properties.text("wf_xunit_string").filter(|unit| !unit.is_empty()).unwrap_or("s");
    let UnitMeaning::Known(meaning) = unit_spelling::parse(unit) else { return None };
    meaning.unit.factor_to(&Unit::from(Atom::Second))?;
    Some(Timing { first: first.to_bits(), step: step.to_bits(), unit: unit.to_owned() })
}
