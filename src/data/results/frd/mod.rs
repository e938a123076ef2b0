//! CalculiX results, as text or binary. One pass checks the file and finds its blocks, and a second reads one of them.

mod geometry;
mod records;

use super::node_table::{COMPONENTS, Field, Results};
use super::steps;
use crate::data::error::{DataError, DataErrorKind, printable, shown};
use crate::data::file_table::FileTable;
use crate::data::heading::Heading;
use crate::data::input::Input;
use crate::data::options::{Pick, Settings};
use crate::mesh::{Shape, StressLocation};
use geometry::Geometry;
use records::{Form, Position, Records};

const MAX_COMPONENTS: u64 = 10_000;
/// A shear below this share of the largest stress is taken for rounding.
const NOISE: f64 = 1e-4;

/// The results of one increment, mode or frequency.
struct Increment {
    /// The parts of the header that its blocks have in common.
    key: Vec<u8>,
    /// The number of the `*STEP` in the deck.
    step: Option<u64>,
    stress: Option<Block>,
    has_imaginary_stress: bool,
}

/// One quantity at the nodes.
struct Block {
    name: Vec<u8>,
    /// Only those that are stored.
    components: Vec<String>,
    form: Form,
    count: u64,
    data: Position,
}

pub fn recognises(_: &Input, start: &[u8]) -> bool {
    let mut lines = start.split(|&byte| byte == b'\n');
    let is_header = |line: &[u8]| [b"    1U", b"    1P", b"    2C"].iter().any(|key| line.starts_with(*key));
    match lines.next() {
        Some(first) if first.starts_with(b"    1C") => {
            lines.next().is_none_or(|line| line.len() < 6 || is_header(line))
        }
        first => first.is_some_and(is_header) && lines.next().is_some_and(|line| line.starts_with(b" -1")),
    }
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let file = input.name();
    let (geometry, increments) = scan(&input)?;
    let no_stress = |what: String| {
        DataErrorKind::Unreadable.error(what).with_help("ask for `S` under `*EL FILE` in that step of the deck")
    };
    let with_stress: Vec<usize> = (0..increments.len()).filter(|&at| increments[at].stress.is_some()).collect();
    let names = names(&increments);
    let picked = match with_stress[..] {
        [] => return Err(no_stress(format!("{file} holds no stresses"))),
        [only] if settings.step.is_none() => only,
        _ => steps::pick(file, &names, settings.step.as_ref())?,
    };
    let (increment, name) = (&increments[picked], &names[picked]);
    let block = increment.stress.as_ref().ok_or_else(|| no_stress(format!("{file} holds no stresses for {name}")))?;
    let mut warnings = Vec::new();
    if let Some(Pick::Numbered(number)) = settings.step
        && increment.step != Some(number as u64)
        && let Some(last) = increments.iter().rposition(|other| other.step == Some(number as u64))
    {
        warnings.push(format!(
            "{file} counts each increment, so `step: {number}` is the deck's {name}; the deck's step {number} ends at \
             `step: \"{}\"`",
            names[last]
        ));
    }
    if increment.has_imaginary_stress {
        warnings.push(format!("{file} holds complex stresses for {name}, and the table has only their real part"));
    }
    let form = if matches!(block.form, Form::Text { .. }) { "text" } else { "binary" };
    let mut fields = stresses(&input, &geometry, block)?;
    clear_springs(&geometry, &mut fields);
    if has_unexpanded_elements(&geometry, &fields) {
        warnings.push(format!(
            "{file} has shells or beams that are not expanded to solids, so their stresses lack the bending; ask for \
             `OUTPUT=3D` in the deck"
        ));
    }
    let Geometry { labels, points, cells } = geometry;
    let description = format!("CalculiX results in {form}, {name}");
    let location = StressLocation::Nodes;
    Results { description, points, length_unit: None, cells, location, labels, fields, warnings }
        .into_table(file, settings)
}

fn scan(input: &Input) -> Result<(Geometry, Vec<Increment>), DataError> {
    let mut records = Records::at(input, Position::default())?;
    let mut geometry = Geometry::default();
    let mut increments: Vec<Increment> = Vec::new();
    let mut step = None;
    records.next_line()?;
    while !records.is_last_line() {
        match records.text(0..6) {
            b"1P" if records.text(6..24) == b"STEP" => step = records.whole_number(48..60).ok(),
            b"1C" | b"1U" | b"1P" => {}
            b"2C" if geometry.points.is_empty() => geometry.read_nodes(&mut records)?,
            b"2C" => return Err(records.damaged("a second mesh starts here, and only one can be read")),
            b"3C" => geometry.read_elements(&mut records)?,
            b"100C" => {
                let key = [records.text(6..24), records.text(56..63)].join(&b' ');
                let block = Block::pass(&mut records)?;
                add_block(&mut increments, key, step, block);
            }
            // Some writers close a binary block as they do one of text.
            b"" | b"-3" if records.line.len() <= 3 => {}
            _ => return Err(records.damaged("this line starts no block")),
        }
        records.next_line()?;
    }
    records.finish()?;
    Ok((geometry, increments))
}

fn add_block(increments: &mut Vec<Increment>, key: Vec<u8>, step: Option<u64>, block: Block) {
    let is_stress = block.name == b"STRESS";
    let continues = |last: &Increment| last.key == key && last.step == step && !(is_stress && last.stress.is_some());
    if !increments.last().is_some_and(continues) {
        increments.push(Increment { key, step, stress: None, has_imaginary_stress: false });
    }
    let increment = increments.last_mut().expect("one was just added");
    increment.has_imaginary_stress |= block.name == b"STRESSI";
    if is_stress {
        increment.stress = Some(block);
    }
}

/// Names such as `step 2`, or `step 2, increment 3` for the third set of results of that step.
fn names(increments: &[Increment]) -> Vec<String> {
    let of_step = |same: &[Increment]| match same {
        [Increment { step: Some(step), .. }] => vec![format!("step {step}")],
        [Increment { step: Some(step), .. }, ..] => {
            (1..=same.len()).map(|number| format!("step {step}, increment {number}")).collect()
        }
        _ => (1..=same.len()).map(|number| format!("increment {number}")).collect(),
    };
    increments.chunk_by(|a, b| a.step == b.step).flat_map(of_step).collect()
}

impl Block {
    /// Reads the headers of the block at which `records` stands, and passes over its data.
    fn pass(records: &mut Records) -> Result<Self, DataError> {
        let form = records.form()?;
        let count = records.whole_number(24..36)?;
        records.next_line_with(" -4")?;
        let name = records.text(5..13).to_vec();
        let declared = records.whole_number(13..18)?;
        if declared > MAX_COMPONENTS {
            return Err(records.damaged(format!("a block claims {declared} components")));
        }
        let mut components = Vec::new();
        for _ in 0..declared {
            records.next_line_with(" -5")?;
            // A 1 marks a component that the viewer works out, such as the size of a displacement.
            if records.text(33..38) != b"1" {
                components.push(printable(&String::from_utf8_lossy(records.text(5..13))).to_lowercase());
            }
        }
        let data = records.position;
        records.each(form, count, |records| records.skip_node(form, components.len()))?;
        Ok(Self { name, components, form, count, data })
    }
}

fn stresses(input: &Input, geometry: &Geometry, block: &Block) -> Result<Vec<Field>, DataError> {
    let mut places = Vec::new();
    for component in COMPONENTS {
        let is_it = |name: &String| name == component || component == "szx" && name == "sxz";
        places.push(block.components.iter().position(is_it).ok_or_else(|| {
            let name = shown(&component.to_uppercase());
            DataErrorKind::Damaged.error(format!("{} is damaged: its stresses have no component {name}", input.name()))
        })?);
    }
    let field = |name| Field { heading: Heading::named(name), values: vec![f64::NAN; geometry.points.len()] };
    let mut fields = COMPONENTS.map(field);
    let mut values = vec![0.0; block.components.len()];
    Records::at(input, block.data)?.each(block.form, block.count, |records| {
        let label = records.node_values(block.form, &mut values)?;
        let index = geometry.index_of(label, records)?;
        if !fields[0].values[index].is_nan() {
            return Err(records.damaged(format!("node {label} has a second stress")));
        }
        if !places.iter().all(|&place| values[place].is_finite()) {
            return Err(records
                .damaged(format!("the stress at node {label} is not a finite number"))
                .with_help("check that the solution converged"));
        }
        fields.iter_mut().zip(&places).for_each(|(field, &place)| field.values[index] = values[place]);
        Ok(())
    })?;
    Ok(fields.into())
}

/// CalculiX writes zeros for the nodes that only springs, dashpots and gaps hold, which have no stress.
fn clear_springs(geometry: &Geometry, fields: &mut [Field]) {
    let nodes = |are_lines: bool| {
        let cells = geometry.cells.iter().filter(move |cell| (cell.kind.shape == Shape::Line) == are_lines);
        cells.flat_map(|cell| cell.nodes).map(|&node| node as usize)
    };
    let mut has_material = vec![false; geometry.points.len()];
    nodes(false).for_each(|node| has_material[node] = true);
    for node in nodes(true) {
        if !has_material[node] && fields.iter().all(|field| field.values[node] == 0.0) {
            fields.iter_mut().for_each(|field| field.values[node] = f64::NAN);
        }
    }
}

/// With `OUTPUT=2D`, CalculiX averages the stresses over the section. That does no harm to plane and axisymmetric
/// elements, which lie at z = 0 and have no shear out of that plane.
fn has_unexpanded_elements(geometry: &Geometry, fields: &[Field]) -> bool {
    let largest = fields.iter().flat_map(|field| &field.values).fold(0.0, |largest, value| value.abs().max(largest));
    let leaves_plane = |&node: &u32| {
        let node = node as usize;
        geometry.points[node][2] != 0.0 || fields[4..].iter().any(|shear| shear.values[node].abs() > NOISE * largest)
    };
    geometry.cells.iter().any(|cell| match cell.kind.shape {
        Shape::Triangle | Shape::Quadrilateral => cell.nodes.iter().any(leaves_plane),
        // A beam of three nodes is no spring.
        Shape::Line => cell.nodes.len() == 3,
        _ => false,
    })
}
