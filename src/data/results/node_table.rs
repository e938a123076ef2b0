//! The table of a result file, with one row for each node that has results.

use crate::data::error::{DataError, DataErrorKind, shown};
use crate::data::file_table::{BLOCK_VALUES, ColumnType, FileTable, RowCount, Selection, Sink};
use crate::data::heading::{Heading, WrittenUnit};
use crate::data::options::Settings;
use crate::data::unit_spelling::UnitMeaning;
use crate::mesh::{Cells, Labels, Mesh, StressLocation};
use crate::spelling::counted;
use crate::units::{Dimension, Quantity, nearly_equal};
use std::sync::Arc;

pub const COMPONENTS: [&str; 6] = ["sxx", "syy", "szz", "sxy", "syz", "szx"];
/// The columns `node`, `x`, `y` and `z` come from the mesh.
const MESH_COLUMNS: usize = 4;
const UNITS_HELP: &str = "give the units of the model, as in `units: { stress: 1 MPa, length: 1 mm }`";

/// What a reader has found in a file.
pub struct Results {
    pub description: String,
    pub points: Vec<[f64; 3]>,
    /// The unit of the points, if the file states it.
    pub length_unit: Option<Quantity>,
    pub cells: Cells,
    pub location: StressLocation,
    pub labels: Labels,
    pub fields: Vec<Field>,
    pub warnings: Vec<String>,
}

/// One value for each label, which is NaN where the file has none.
pub struct Field {
    pub heading: Heading,
    pub values: Vec<f64>,
}

struct NodeTable {
    description: String,
    mesh: Arc<Mesh>,
    headings: Vec<Heading>,
    fields: Vec<Vec<f64>>,
    /// The index among the mesh's labels of each row.
    rows: Vec<u32>,
    warnings: Vec<String>,
}

pub fn known_unit(heading: &Heading) -> Option<Quantity> {
    match &heading.unit.as_ref()?.meaning {
        UnitMeaning::Known(unit) => Some(unit.clone()),
        _ => None,
    }
}

fn heading_in(name: &str, unit: Quantity) -> Heading {
    let unit = WrittenUnit { text: unit.to_string(), meaning: UnitMeaning::Known(unit) };
    Heading { unit: Some(unit), ..Heading::named(name) }
}

/// What a 1 stands for in the file's stresses or lengths. The file and the `units` option must agree.
fn unit_of(
    file: &str,
    settings: &Settings,
    key: &str,
    dimension: Dimension,
    stated: Option<Quantity>,
) -> Result<Quantity, DataError> {
    let given = settings.units.iter().find(|given| given.column == key).map(|given| given.unit.clone());
    let agree = |a: &Quantity, b: &Quantity| a.value_in(&b.unit).is_some_and(|value| nearly_equal(value, b.value));
    let message = match (given, stated) {
        (Some(given), Some(stated)) if !agree(&given, &stated) => {
            format!("the unit of {key} is {stated} by {file}, but {given} by `units`")
        }
        (Some(unit), _) | (None, Some(unit)) if unit.unit.dimension() == dimension && unit.value > 0.0 => {
            return Ok(unit);
        }
        (Some(unit), _) | (None, Some(unit)) => format!("the unit of {key} in {file} cannot be {unit}"),
        (None, None) => format!("{file} does not state its unit of {key}, so `units:` must give it"),
    };
    Err(DataErrorKind::BadOption.error(message).with_help(UNITS_HELP))
}

impl Results {
    pub fn into_table(mut self, file: &str, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
        if let Some(other) = settings.units.iter().find(|given| !["stress", "length"].contains(&&*given.column)) {
            let message = format!("the `units` of {file} are `stress` and `length`, not {}", shown(&other.column));
            return Err(DataErrorKind::BadOption.error(message).with_help(UNITS_HELP));
        }
        for Field { heading, .. } in &mut self.fields {
            if COMPONENTS.contains(&heading.name.as_str()) {
                let unit = unit_of(file, settings, "stress", Dimension::STRESS, known_unit(heading))?;
                *heading = heading_in(&heading.name, unit);
            }
        }
        let length = unit_of(file, settings, "length", Dimension::LENGTH, self.length_unit.take())?;
        self.points.as_flattened_mut().iter_mut().for_each(|coordinate| *coordinate *= length.value);
        if let Some(index) = self.points.iter().position(|point| !point.iter().all(|value| value.is_finite())) {
            let message = format!("{file} is damaged: a coordinate of its point {} is not finite", index + 1);
            return Err(DataErrorKind::Damaged.error(message));
        }
        let rows = self.rows_with_results(file, settings)?;
        let coordinates = ["x", "y", "z"].map(|name| heading_in(name, Quantity::new(1.0, length.unit.clone())));
        let Self { description, points, cells, location, labels, fields, warnings, .. } = self;
        let (headings, fields): (Vec<_>, _) = fields.into_iter().map(|field| (field.heading, field.values)).unzip();
        Ok(Box::new(NodeTable {
            description,
            mesh: Arc::new(Mesh { points, length_unit: length.unit, cells, location, labels }),
            headings: [Heading::named("node")].into_iter().chain(coordinates).chain(headings).collect(),
            fields,
            rows,
            warnings,
        }))
    }

    fn rows_with_results(&mut self, file: &str, settings: &Settings) -> Result<Vec<u32>, DataError> {
        let noun = if self.location == StressLocation::Nodes { "node" } else { "element" };
        let mut rows = Vec::new();
        let mut left_out = Vec::new();
        for (index, &label) in self.labels.as_slice().iter().enumerate() {
            let is_faulty = |field: &&Field| {
                let value = field.values[index];
                value.is_nan() || value.is_infinite() && COMPONENTS.contains(&field.heading.name.as_str())
            };
            match self.fields.iter().find(is_faulty) {
                None => rows.push(index as u32),
                Some(_) if self.fields.iter().all(|field| field.values[index].is_nan()) => left_out.push(label),
                Some(field) => {
                    let (name, value) = (shown(&field.heading.name), field.values[index]);
                    return Err(DataErrorKind::Damaged
                        .error(format!("{file}: {name} is {value} at {noun} {label}"))
                        .with_help("check that the solution converged, and export it again"));
                }
            }
        }
        if rows.is_empty() {
            return Err(DataErrorKind::Damaged.error(format!("{file} has no {noun} with a result")));
        }
        if let Some(first) = left_out.first()
            && !settings.drops_missing
        {
            self.warnings.push(format!(
                "{file} has no stress at {} of its {}, such as {noun} {first}, and the table leaves them out",
                left_out.len(),
                counted(rows.len() + left_out.len(), noun)
            ));
        }
        Ok(rows)
    }
}

impl NodeTable {
    fn value(&self, column: usize, index: usize) -> f64 {
        match column {
            0 => self.mesh.labels.as_slice()[index] as f64,
            1..MESH_COLUMNS => self.mesh.position(index)[column - 1],
            _ => self.fields[column - MESH_COLUMNS][index],
        }
    }
}

impl FileTable for NodeTable {
    fn headings(&self) -> &[Heading] {
        &self.headings
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn mesh(&self) -> Option<&Arc<Mesh>> {
        Some(&self.mesh)
    }

    fn describe(&self) -> String {
        let mesh = &self.mesh;
        let location = match mesh.location {
            StressLocation::Nodes => "the nodes",
            StressLocation::CellCentres => "the element centres",
        };
        format!(
            "{}; {} in {}, {} and {}; results at {location}",
            self.description,
            counted(mesh.points.len(), "node"),
            mesh.length_unit,
            counted(mesh.cells.len(), "element"),
            counted(mesh.outer_faces().len(), "outer face")
        )
    }

    fn parts(&self) -> usize {
        1
    }

    fn length_hint(&self) -> u64 {
        self.rows.len() as u64
    }

    fn column_type(&self, _: usize) -> Result<ColumnType, DataError> {
        Ok(ColumnType::Numbers(None))
    }

    fn count(&self, _: usize, _: &[usize]) -> Result<RowCount, DataError> {
        Ok(RowCount { kept: self.rows.len(), dropped: self.mesh.labels.as_slice().len() - self.rows.len() })
    }

    fn numbers(&self, _: usize, Selection { column, .. }: Selection, sink: Sink) -> Result<(), DataError> {
        for rows in self.rows.chunks(BLOCK_VALUES) {
            sink(&rows.iter().map(|&index| self.value(column, index as usize)).collect::<Vec<_>>());
        }
        Ok(())
    }
}
