//! VTK's unstructured grids in XML, which most solvers can export and ParaView shows.

mod document;
mod tensors;
mod values;
pub mod write;

use super::node_table::{COMPONENTS, Field, Results, known_unit};
use super::steps;
use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::file_table::FileTable;
use crate::data::heading::{Heading, loose_name};
use crate::data::input::Input;
use crate::data::options::Settings;
use crate::mesh::{CellKind, Cells, Label, Labels, StressLocation};
use document::{Array, Document, Piece, Section};
use tensors::{Source, Tensor};
use values::Decoder;

/// The loose names of arrays that hold the solver's labels.
const NODE_LABELS: &[&str] = &[
    "node",
    "nodeid",
    "nodeids",
    "nodelabel",
    "nodelabels",
    "nodenumber",
    "nodenum",
    "ansysnodenum",
    "originalnodeids",
    "globalnodeid",
];
const CELL_LABELS: &[&str] = &[
    "element",
    "elementid",
    "elementids",
    "elementlabel",
    "elementlabels",
    "elementnumber",
    "ansyselemnum",
    "globalelementid",
];
/// Larger whole numbers do not survive as floats.
const LABEL_LIMIT: u64 = 1 << 53;
/// The two halves of a symmetric matrix may differ by this share of its largest value, as rounded text does.
const SYMMETRY_TOLERANCE: f64 = 1e-4;

pub fn recognises(_: &Input, start: &[u8]) -> bool {
    let text = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start).trim_ascii_start();
    text.starts_with(b"<") && memchr::memmem::find(text, b"<VTKFile").is_some()
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let file = input.name();
    let document = Document::read(&input)?;
    let arrays = common_arrays(file, &document)?;
    let decoder = Decoder::new(&input, &document);
    let (points, cells) = geometry(&decoder)?;
    let tensors = tensors::find(arrays);
    let (description, section, fields) = if tensors.is_empty() {
        scalars(&decoder, arrays, settings)?
    } else {
        let names: Vec<String> = tensors.iter().map(|tensor| tensor.name.clone()).collect();
        let tensor = &tensors[steps::pick(file, &names, settings.step.as_ref())?];
        (format!("a VTU file, stresses {}", shown(&tensor.name)), tensor.section, stresses(&decoder, arrays, tensor)?)
    };
    let location = if section == Section::PointData { StressLocation::Nodes } else { StressLocation::CellCentres };
    let numbered = || Labels::new((1..=fields[0].values.len() as Label).collect());
    let mut labels = stored_labels(&decoder, arrays, section)?.unwrap_or_else(numbered);
    let mut warnings = Vec::new();
    if let Some(label) = labels.first_repeated() {
        warnings.push(format!("{file} uses the label {label} twice, so `node` counts from 1 in the file's order"));
        labels = numbered();
    }
    let length_unit = arrays.iter().find(|array| array.section == Section::Points);
    let length_unit = length_unit.and_then(|array| known_unit(&Heading::parse(&array.name)));
    Results { description, points, length_unit, cells, location, labels, fields, warnings }.into_table(file, settings)
}

/// The arrays of the first piece. Every piece must have the same, so that an index means the same in each.
fn common_arrays<'a>(file: &str, document: &'a Document) -> Result<&'a [Array], DataError> {
    let Some(first) = document.pieces.first() else {
        return Err(DataErrorKind::Damaged.error(format!("{file} holds no points")));
    };
    let layout = |array: &'a Array| (array.section, &array.name, array.components, &array.component_names);
    match document.pieces.iter().position(|piece| piece.arrays.iter().map(layout).ne(first.arrays.iter().map(layout))) {
        Some(other) => Err(DataErrorKind::Damaged
            .error(format!("{file} is damaged: its piece {} has other arrays than the first", other + 1))),
        None => Ok(&first.arrays),
    }
}

impl Piece {
    fn tuples(&self, section: Section) -> usize {
        if matches!(section, Section::Points | Section::PointData) { self.points } else { self.cells }
    }
}

/// One array of every piece, joined.
fn joined(decoder: &Decoder, index: usize) -> Result<Vec<f64>, DataError> {
    let mut values = Vec::new();
    for piece in &decoder.document.pieces {
        let array = &piece.arrays[index];
        values.append(&mut decoder.values(array, piece.tuples(array.section))?);
    }
    Ok(values)
}

fn geometry(decoder: &Decoder) -> Result<(Vec<[f64; 3]>, Cells), DataError> {
    let mut points = Vec::new();
    let mut cells = Cells::default();
    for piece in &decoder.document.pieces {
        let array = piece.arrays.iter().find(|array| array.section == Section::Points);
        let array = array.ok_or_else(|| missing_array(decoder, "of points"))?;
        if array.components != 3 {
            return Err(decoder.damaged(array, format!("has {} components instead of 3", array.components)));
        }
        let first = points.len() as u32;
        points.extend_from_slice(decoder.values(array, piece.points)?.as_chunks().0);
        if piece.cells > 0 {
            add_cells(decoder, piece, first, &mut cells)?;
        }
    }
    Ok((points, cells))
}

fn missing_array(decoder: &Decoder, name: &str) -> DataError {
    DataErrorKind::Damaged.error(format!("{} is damaged: it has no array {name}", decoder.input.name()))
}

/// `first` is the index in the whole mesh of the first point of the piece.
fn add_cells(decoder: &Decoder, piece: &Piece, first: u32, cells: &mut Cells) -> Result<(), DataError> {
    let [connectivity, offsets, types] = ["connectivity", "offsets", "types"].map(|name| {
        let array = piece.arrays.iter().find(|array| array.section == Section::Cells && array.name == name);
        array.ok_or_else(|| missing_array(decoder, &shown(name)))
    });
    let (offsets, types) = (offsets?, types?);
    let ends = decoder.whole_numbers(offsets, piece.cells, u32::MAX.into())?;
    let indices = decoder.whole_numbers(connectivity?, ends[piece.cells - 1] as usize, piece.points as u64)?;
    let mut start = 0;
    let mut nodes = Vec::new();
    for (cell, (end, vtk_type)) in ends.into_iter().zip(decoder.whole_numbers(types, piece.cells, 256)?).enumerate() {
        let own = indices.get(start..end as usize);
        let own = own.ok_or_else(|| decoder.damaged(offsets, format!("is out of order at cell {}", cell + 1)))?;
        nodes.clear();
        nodes.extend(own.iter().map(|&index| first + index as u32));
        let kind = cell_kind(vtk_type as u8, &mut nodes)
            .ok_or_else(|| decoder.damaged(types, format!("gives cell {} the unknown type {vtk_type}", cell + 1)))?;
        if !kind.fits(nodes.len()) {
            let fault =
                format!("gives cell {} {} nodes, which does not fit its type {vtk_type}", cell + 1, nodes.len());
            return Err(decoder.damaged(offsets, fault));
        }
        cells.push(kind, &nodes);
        start = end as usize;
    }
    Ok(())
}

/// Turns pixels and voxels into quadrilaterals and bricks, and keeps only the points of a polyhedron.
fn cell_kind(vtk_type: u8, nodes: &mut [u32]) -> Option<CellKind> {
    match vtk_type {
        8 | 11 => {
            nodes.as_chunks_mut::<4>().0.iter_mut().for_each(|face| face.swap(2, 3));
            CellKind::from_vtk(vtk_type + 1)
        }
        42 => CellKind::from_vtk(41),
        _ => CellKind::from_vtk(vtk_type),
    }
}

fn holds_labels(array: &Array) -> bool {
    let names = if array.section == Section::PointData { NODE_LABELS } else { CELL_LABELS };
    array.components == 1 && names.contains(&loose_name(&array.name).as_str())
}

fn stored_labels(decoder: &Decoder, arrays: &[Array], section: Section) -> Result<Option<Labels>, DataError> {
    let Some(index) = arrays.iter().position(|array| array.section == section && holds_labels(array)) else {
        return Ok(None);
    };
    let mut labels = Vec::new();
    for piece in &decoder.document.pieces {
        labels.append(&mut decoder.whole_numbers(&piece.arrays[index], piece.tuples(section), LABEL_LIMIT)?);
    }
    Ok(Some(Labels::new(labels)))
}

fn stresses(decoder: &Decoder, arrays: &[Array], tensor: &Tensor) -> Result<Vec<Field>, DataError> {
    let mut decoded = std::collections::BTreeMap::new();
    for source in tensor.sources.iter().flatten() {
        if let std::collections::btree_map::Entry::Vacant(entry) = decoded.entry(source.array) {
            entry.insert(joined(decoder, source.array)?);
        }
    }
    let column = |source: &Source| {
        decoded[&source.array].iter().copied().skip(source.component).step_by(arrays[source.array].components)
    };
    let largest = tensor.sources.iter().flatten().flat_map(column).fold(0.0, |largest, value| value.abs().max(largest));
    let mut fields = Vec::new();
    for (name, sources) in COMPONENTS.into_iter().zip(&tensor.sources) {
        let Some((first, others)) = sources.split_first() else { continue };
        let differ = |(a, b): (f64, f64)| (a - b).abs() > SYMMETRY_TOLERANCE * largest || a.is_nan() != b.is_nan();
        if let Some(row) = others.iter().find_map(|other| column(first).zip(column(other)).position(differ)) {
            let (file, tensor) = (decoder.input.name(), shown(&tensor.name));
            return Err(DataErrorKind::BadColumn
                .error(format!("{file}: {tensor} has two different values for `{name}` in its row {}", row + 1))
                .with_help("export the Cauchy stress, which is symmetric"));
        }
        let heading = Heading { unit: Heading::parse(&arrays[first.array].name).unit, ..Heading::named(name) };
        fields.push(Field { heading, values: column(first).collect() });
    }
    Ok(fields)
}

/// A file with no stresses, such as one of damage from `write`, gives its arrays of single numbers instead.
fn scalars(
    decoder: &Decoder,
    arrays: &[Array],
    settings: &Settings,
) -> Result<(String, Section, Vec<Field>), DataError> {
    let wants_stress = settings.step.is_some() || settings.units.iter().any(|given| given.column == "stress");
    for section in [Section::PointData, Section::CellData] {
        let mut fields = Vec::new();
        for (index, array) in arrays.iter().enumerate() {
            let is_scalar = array.components == 1 && array.number_type.is_some() && !holds_labels(array);
            if array.section == section && is_scalar && !wants_stress {
                let heading = Heading::parse(&array.name).or_numbered(fields.len());
                fields.push(Field { heading, values: joined(decoder, index)? });
            }
        }
        if !fields.is_empty() {
            return Ok(("a VTU file with no stresses".to_owned(), section, fields));
        }
    }
    Err(DataErrorKind::Unreadable.error(format!("{} holds no stress tensor", decoder.input.name())).with_help(
        "a stress is an array of 6 or 9 components, or arrays such as `stress_xx`; strains and the like are left out",
    ))
}
