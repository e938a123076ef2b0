//! Writes a table as a VTU file: on its mesh if it has one, and as points if not. See docs/formats.md.

use crate::data::error::{DataError, DataErrorKind::BadColumn, shown};
use crate::data::heading::loose_name;
use crate::data::write::{NamedColumn, Values, check, spelt};
use crate::mesh::{CellKind, Cells, Label, Mesh, StressLocation};
use crate::units::{Dimension, Unit, nearly_equal};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::{Compression, write::ZlibEncoder};
use std::collections::BTreeSet;
use std::io::Write;

const BLOCK_BYTES: usize = 1 << 20;
const VERTEX: u8 = 1;
/// Of the rows that share a node, the one with the largest value in the first of these columns is written.
const RANKING_COLUMNS: [&str; 2] = ["utilisation", "damage"];
/// The loose names of each coordinate, in our tables and in those of ANSYS and Abaqus.
const COORDINATES: [[&str; 3]; 3] =
    [["x", "xlocation", "coordcoor1"], ["y", "ylocation", "coordcoor2"], ["z", "zlocation", "coordcoor3"]];

/// What the file holds, before it is encoded.
struct Grid<'a> {
    points: &'a [[f64; 3]],
    length_unit: &'a Unit,
    cells: &'a Cells,
    location: StressLocation,
    labels: Option<&'a [Label]>,
    columns: Vec<&'a NamedColumn>,
    /// The row of the table for each node or cell, if it has one.
    rows: Vec<Option<usize>>,
}

pub fn to_vtu(columns: &[NamedColumn], mesh: Option<&Mesh>) -> Result<Vec<u8>, DataError> {
    check(columns)?;
    match (mesh, numbers(columns, &["node"])) {
        (Some(mesh), Some(labels)) => on_mesh(columns, labels.values, mesh),
        _ => as_points(columns),
    }
}

struct NumberColumn<'a> {
    name: &'a str,
    values: &'a [f64],
    unit: &'a Unit,
}

/// The column of numbers that has the first of these loose names.
fn numbers<'a>(columns: &'a [NamedColumn], names: &[&str]) -> Option<NumberColumn<'a>> {
    names.iter().find_map(|wanted| {
        columns.iter().find_map(|NamedColumn { name, values }| match values {
            Values::Numbers(values, unit) if loose_name(name) == *wanted => Some(NumberColumn { name, values, unit }),
            _ => None,
        })
    })
}

fn on_mesh(columns: &[NamedColumn], labels: &[f64], mesh: &Mesh) -> Result<Vec<u8>, DataError> {
    let ranking = numbers(columns, &RANKING_COLUMNS);
    let mut rows = vec![None; mesh.labels.as_slice().len()];
    for (row, &label) in labels.iter().enumerate() {
        let Some(index) = mesh.labels.index_of(label as Label).filter(|&at| mesh.labels.as_slice()[at] as f64 == label)
        else {
            return Err(BadColumn.error(format!("the table has a node {label}, which its mesh lacks")));
        };
        rows[index] = match (rows[index], &ranking) {
            (None, _) => Some(row),
            (Some(other), Some(by)) => Some(if by.values[row] > by.values[other] { row } else { other }),
            (Some(_), None) => {
                return Err(BadColumn
                    .error(format!("the table has several rows for node {label}, and a VTU file holds only one"))
                    .with_help("select one row for each node, or write a CSV file"));
            }
        };
    }
    // The labels and the coordinates are written with the mesh.
    let mut repeated: Vec<&str> = numbers(columns, &["node"]).iter().map(|column| column.name).collect();
    for (axis, names) in COORDINATES.iter().enumerate() {
        if let Some(column) = numbers(columns, names)
            && let Some(factor) = column.unit.factor_to(&mesh.length_unit)
            && rows.iter().enumerate().all(|(index, row)| {
                row.is_none_or(|row| nearly_equal(column.values[row] * factor, mesh.position(index)[axis]))
            })
        {
            repeated.push(column.name);
        }
    }
    let grid = Grid {
        points: &mesh.points,
        length_unit: &mesh.length_unit,
        cells: if mesh.cells.len() == 0 { &vertices(mesh.points.len()) } else { &mesh.cells },
        location: mesh.location,
        labels: Some(mesh.labels.as_slice()),
        columns: columns.iter().filter(|column| !repeated.contains(&column.name.as_str())).collect(),
        rows,
    };
    Ok(grid.encode())
}

fn as_points(columns: &[NamedColumn]) -> Result<Vec<u8>, DataError> {
    let axes = COORDINATES.map(|names| numbers(columns, &names));
    let [Some(x), Some(_), _] = &axes else {
        return Err(BadColumn
            .error("a table with no mesh needs the columns `x` and `y` to be written as a VTU file")
            .with_help("add the coordinates as `x`, `y` and perhaps `z`, or write a CSV file"));
    };
    let mut points = vec![[0.0; 3]; x.values.len()];
    for (axis, column) in axes.iter().enumerate() {
        let Some(NumberColumn { name, values, unit }) = column else { continue };
        let is_length = unit.is_plain() || unit.dimension() == Dimension::LENGTH;
        let (Some(factor), true) = (unit.factor_to(x.unit), is_length) else {
            let message = format!("coordinates are all lengths or all plain numbers, but {} holds", shown(name));
            return Err(BadColumn.error(format!("{message} {}", unit.describe())));
        };
        points.iter_mut().zip(*values).for_each(|(point, value)| point[axis] = value * factor);
        if points.iter().any(|point| !point[axis].is_finite()) {
            return Err(BadColumn.error(format!("the coordinate {} holds an infinite value", shown(name))));
        }
    }
    let is_coordinate = |column: &NamedColumn| axes.iter().flatten().any(|axis| axis.name == column.name);
    let grid = Grid {
        points: &points,
        length_unit: x.unit,
        cells: &vertices(points.len()),
        location: StressLocation::Nodes,
        labels: None,
        columns: columns.iter().filter(|column| !is_coordinate(column)).collect(),
        rows: (0..points.len()).map(Some).collect(),
    };
    Ok(grid.encode())
}

/// A cell for each point, since ParaView draws only cells.
fn vertices(count: usize) -> Cells {
    let kind = CellKind::from_vtk(VERTEX).expect("a vertex is a known kind of cell");
    let mut cells = Cells::default();
    (0..count as u32).for_each(|point| cells.push(kind, &[point]));
    cells
}

impl Grid<'_> {
    fn encode(&self) -> Vec<u8> {
        let (section, label_name) = match self.location {
            StressLocation::Nodes => ("PointData", "node"),
            StressLocation::CellCentres => ("CellData", "element"),
        };
        let mut xml = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
             <VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\" \
             compressor=\"vtkZLibDataCompressor\">\n\
             <UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n",
            self.points.len(),
            self.cells.len()
        );
        let has_damage = self.columns.iter().any(|column| array_name(column) == "damage");
        xml += &format!("<{section}{}>\n", if has_damage { " Scalars=\"damage\"" } else { "" });
        if let Some(labels) = self.labels {
            xml += &array("Int64", label_name, 1, labels.iter().flat_map(|label| label.to_le_bytes()), "");
        }
        xml.extend(self.columns.iter().map(|column| self.column(column)));
        xml += &format!("</{section}>\n<Points>\n");
        let coordinates = self.points.as_flattened().iter().flat_map(|value| value.to_le_bytes());
        xml += &array("Float64", &with_unit("Points", self.length_unit), 3, coordinates, "");
        xml += "</Points>\n<Cells>\n";
        let nodes = self.cells.iter().flat_map(|cell| cell.nodes).flat_map(|&node| i64::from(node).to_le_bytes());
        xml += &array("Int64", "connectivity", 1, nodes, "");
        let ends = self.cells.iter().scan(0, |end, cell| {
            *end += cell.nodes.len() as i64;
            Some(*end)
        });
        xml += &array("Int64", "offsets", 1, ends.flat_map(i64::to_le_bytes), "");
        xml += &array("UInt8", "types", 1, self.cells.iter().map(|cell| cell.kind.vtk_type), "");
        xml += "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
        xml.into_bytes()
    }

    fn column(&self, column: &NamedColumn) -> String {
        let floats = |value: &dyn Fn(usize) -> f64, key: &str| {
            let bytes = self.rows.iter().flat_map(|row| row.map_or(f64::NAN, value).to_le_bytes());
            array("Float64", &array_name(column), 1, bytes, key)
        };
        match &column.values {
            Values::Numbers(values, _) => floats(&|row| values[row], ""),
            Values::Booleans(values) => floats(&|row| f64::from(values[row]), ""),
            // meshio cannot open a file that has an array of text, so each text gets a number.
            Values::Text(texts) => {
                let sorted: Vec<&String> = texts.iter().collect::<BTreeSet<_>>().into_iter().collect();
                let entry = |(text, number): (&&String, usize)| {
                    format!("<Category number=\"{number}\" text=\"{}\"/>\n", escaped(text))
                };
                let key: String = sorted.iter().zip(1..).map(entry).collect();
                floats(&|row| sorted.partition_point(|&text| *text <= texts[row]) as f64, &key)
            }
        }
    }
}

fn array_name(NamedColumn { name, values }: &NamedColumn) -> String {
    if let Values::Numbers(_, unit) = values { with_unit(name, unit) } else { name.clone() }
}

fn with_unit(name: &str, unit: &Unit) -> String {
    if unit.is_plain() { name.to_owned() } else { format!("{name} [{}]", spelt(unit)) }
}

/// An array in blocks of zlib and in Base64, so that the file stays valid XML. `children` follows the values.
fn array(number_type: &str, name: &str, components: usize, bytes: impl Iterator<Item = u8>, children: &str) -> String {
    let bytes: Vec<u8> = bytes.collect();
    let blocks: Vec<Vec<u8>> = bytes.chunks(BLOCK_BYTES).map(packed).collect();
    let lengths = [blocks.len(), BLOCK_BYTES, bytes.len() % BLOCK_BYTES].into_iter().chain(blocks.iter().map(Vec::len));
    let header: Vec<u8> = lengths.flat_map(|length| (length as u64).to_le_bytes()).collect();
    // meshio gives a matrix of one column for an array that states its single component.
    let components = if components == 1 { String::new() } else { format!(" NumberOfComponents=\"{components}\"") };
    format!(
        "<DataArray type=\"{number_type}\" Name=\"{}\"{components} format=\"binary\">\n{}{}\n{children}</DataArray>\n",
        escaped(name),
        STANDARD.encode(header),
        STANDARD.encode(blocks.concat())
    )
}

fn packed(block: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(block).and_then(|()| encoder.finish()).expect("writing to memory cannot fail")
}

/// Text for an attribute. XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '&' | '<' | '>' | '"' | '\'' | '\t' | '\n' | '\r' => format!("&#{};", u32::from(character)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.to_string(),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
