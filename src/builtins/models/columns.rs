//! A tensor from a table. Its columns are found by their names, and never by their order.

use super::tensor::StatedTensor;
use crate::data::loose_name;
use crate::eval::builtin::Call;
use crate::eval::value::{Numbers, Table};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::tensor::{COMPONENTS, Nodes, Positions, ShellSide, Symmetric, Tensor};
use crate::fatigue::{Measure, Stress};
use crate::mesh::{Label, Mesh, Shape, StressLocation};
use crate::spelling::listed;
use crate::units::{Quantity, Unit, nearly_equal, show_number};
use std::collections::BTreeMap;
use std::sync::Arc;

const PREFIXES: [&str; 9] = ["stresss", "stress", "sigma", "sig", "σ", "ss", "si", "s", "tau"];
/// For each component, the ways of writing its axes.
const AXES: [&[&str]; 6] = [
    &["xx", "x", "11"],
    &["yy", "y", "22"],
    &["zz", "z", "33"],
    &["xy", "yx", "12", "21"],
    &["yz", "zy", "23", "32"],
    &["zx", "xz", "13", "31"],
];
const NODE_NAMES: [&str; 6] = ["node", "nodeid", "nodelabel", "nodenumber", "nodeno", "nid"];
const ELEMENT_NAMES: [&str; 7] = ["element", "elementid", "elementlabel", "elementnumber", "elem", "eid", "cell"];
const OUT_OF_PLANE: [usize; 3] = [2, 4, 5];

const AT_CENTRES: &str = "the stresses are at the centres or integration points of elements, where they are lower \
    than at the surface; export them at the nodes";
const ONE_SIDE: &str = "the stresses are those of only one side of a shell, and bending may be worse on the other; \
    export both sides, or waive this for a plane model or if the other side has its own verdict";

/// The component that a column's name stands for, and the side of a shell if it names one.
fn component_of(name: &str) -> Option<(usize, Option<ShellSide>)> {
    let loose = loose_name(name);
    let (rest, side) = match loose.rsplit_once("loc") {
        Some((rest, side)) => (rest, Some(side.parse().ok()?)),
        None => (loose.as_str(), None),
    };
    let rest = rest.strip_suffix("component").unwrap_or(rest);
    let is_bare = rest.len() == 2 && rest.chars().all(char::is_alphabetic);
    let mut axes = PREFIXES.iter().filter_map(|prefix| rest.strip_prefix(prefix)).chain(is_bare.then_some(rest));
    Some((axes.find_map(|axes| AXES.iter().position(|known| known.contains(&axes)))?, side))
}

struct Columns<'a> {
    call: &'a Call<'a>,
    table: &'a Table,
}

impl Columns<'_> {
    fn invalid(&self, message: String) -> Diagnostic {
        self.call.invalid("table", message)
    }

    fn name(&self, column: usize) -> &str {
        &self.table.names()[column]
    }

    fn named(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.table.names().iter().position(|own| loose_name(own) == *name))
    }

    fn numbers(&self, column: usize) -> Result<Numbers> {
        match self.table.column_at(column, self.call.span_of("table"))? {
            Value::Numbers(numbers) => Ok(numbers),
            _ => Err(self.invalid(format!("the column `{}` must hold numbers", self.name(column)))),
        }
    }

    /// The column of each component, for each side.
    fn components(&self) -> Result<BTreeMap<Option<ShellSide>, [Option<usize>; 6]>> {
        let mut sides: BTreeMap<_, [Option<usize>; 6]> = BTreeMap::new();
        for (column, name) in self.table.names().iter().enumerate() {
            let Some((component, side)) = component_of(name) else { continue };
            if let Some(earlier) = sides.entry(side).or_default()[component].replace(column) {
                let (earlier, component) = (self.name(earlier), COMPONENTS[component]);
                return Err(
                    self.invalid(format!("the columns `{earlier}` and `{name}` both name the stress {component}"))
                );
            }
        }
        if sides.is_empty() {
            let names = listed(self.table.names().iter().take(12).map(|name| format!("`{name}`")), "and");
            let message = format!("no column of this table names a component of stress; it has {names}");
            return Err(self.invalid(message).help(
                "programs differ in the order of the shear stresses, so name the columns: `sxx`, `syy`, `szz`, `sxy`, \
                 `syz` and `szx`",
            ));
        }
        let is_plane: bool = self.call.get("plane")?;
        for (side, columns) in &sides {
            let is_lacking = |&index: &usize| columns[index].is_none() && !(is_plane && OUT_OF_PLANE.contains(&index));
            let lacking: Vec<usize> = (0..6).filter(is_lacking).collect();
            if lacking.is_empty() {
                continue;
            }
            let names = listed(lacking.iter().map(|&index| format!("`s{}`", COMPONENTS[index])), "or");
            let at = side.map(|side| format!(" at Loc {side}")).unwrap_or_default();
            let help = if lacking.iter().all(|index| OUT_OF_PLANE.contains(index)) {
                "for a shell or a model in plane stress, state `plane: true`"
            } else {
                "export every component; one that is missing is never taken as zero"
            };
            return Err(self.invalid(format!("this table has no column for the stress {names}{at}")).help(help));
        }
        Ok(sides)
    }

    /// What takes a column of stresses to MPa, and the unit that it is in.
    fn unit_of(&self, column: usize, own: &Unit) -> Result<(f64, Unit)> {
        let name = self.name(column);
        let stated = self.call.optional::<Stress>("unit")?.zip(self.call.optional::<Quantity>("unit")?);
        match (own.factor_to(&Stress::unit()), stated) {
            (Some(factor), Some((size, stated))) if !nearly_equal(factor, size.0) => {
                Err(self.call.invalid("unit", format!("the column `{name}` is in {own} already, and not in {stated}")))
            }
            (Some(factor), _) => Ok((factor, own.clone())),
            (None, Some((size, stated))) if own.is_plain() => Ok((size.0, stated.unit)),
            (None, None) if own.is_plain() => {
                let message = format!("the stresses in the column `{name}` have no unit");
                Err(Diagnostic::at(Code::UnitMismatch, self.call.span_of("table"), message)
                    .help("state the unit that the model uses, such as `unit: 1 MPa`"))
            }
            (None, _) => {
                let message = format!("the column `{name}` must be a stress, but it is {}", own.describe());
                Err(Diagnostic::at(Code::UnitMismatch, self.call.span_of("table"), message))
            }
        }
    }

    fn labels(&self, column: usize) -> Result<Vec<Label>> {
        let label = |value: &f64| {
            if value.fract() == 0.0 && (0.0..9e15).contains(value) {
                return Ok(*value as Label);
            }
            let (name, value) = (self.name(column), show_number(*value));
            Err(self.invalid(format!("a label is a whole number, but the column `{name}` holds {value}")))
        };
        self.numbers(column)?.values()?.iter().map(label).collect()
    }

    /// `None` unless it has x and y in one kind of unit.
    fn positions(&self, rows: usize, copies: usize) -> Result<Option<Positions>> {
        let columns = [("x", 1), ("y", 2), ("z", 3)].map(|(axis, number)| {
            self.named(&[axis, &format!("{axis}location"), &format!("{axis}coord"), &format!("coordcoor{number}")])
        });
        let [Some(x), Some(_), _] = columns else { return Ok(None) };
        let unit = self.numbers(x)?.unit;
        let mut points = vec![[0.0; 3]; rows];
        for (axis, column) in columns.into_iter().enumerate() {
            let Some(numbers) = column.map(|column| self.numbers(column)).transpose()? else { continue };
            let Some(factor) = numbers.unit.factor_to(&unit) else { return Ok(None) };
            points.iter_mut().zip(numbers.values()?.iter()).for_each(|(point, value)| point[axis] = value * factor);
        }
        let is_finite = points.iter().flatten().all(|coordinate| coordinate.is_finite());
        Ok(is_finite.then(|| Positions { points: points.repeat(copies).into(), unit }))
    }

    /// The rows of the table, once for each side.
    fn nodes(&self, rows: usize, sides: &[Option<ShellSide>]) -> Result<Nodes> {
        let node_column = self.named(&NODE_NAMES);
        let element_column = self.named(&ELEMENT_NAMES);
        let repeated = |labels: Vec<Label>| Arc::from(labels.repeat(sides.len()));
        let labels = match node_column.or(element_column) {
            Some(column) => self.labels(column)?,
            None => (1..=rows as Label).collect(),
        };
        let elements = node_column.and(element_column).map(|column| self.labels(column)).transpose()?;
        let mesh = self.table.mesh().cloned();
        let at_centres = mesh.as_ref().is_some_and(|mesh| mesh.location == StressLocation::CellCentres);
        let of_each_row = sides.iter().flat_map(|side| std::iter::repeat_n(side.unwrap_or(0), rows));
        Ok(Nodes {
            labels: repeated(labels),
            elements: elements.map(repeated),
            sides: (sides.len() > 1).then(|| of_each_row.collect()),
            positions: if mesh.is_some() { None } else { self.positions(rows, sides.len())? },
            doubt: (at_centres || (node_column.is_none() && element_column.is_some())).then_some(AT_CENTRES),
            mesh,
        })
    }
}

/// A flat mesh in the xy plane is taken for a plane model.
fn has_shells(mesh: &Mesh) -> bool {
    let is_surface = |shape| matches!(shape, Shape::Triangle | Shape::Quadrilateral | Shape::Polygon);
    mesh.cells.iter().any(|cell| is_surface(cell.kind.shape))
        && mesh.points.iter().any(|point| point[2] != mesh.points[0][2])
        && mesh.outer_faces().iter().any(|face| is_surface(mesh.cells.get(face.cell as usize).kind.shape))
}

pub fn tensor_of(call: &Call, table: &Table) -> Result<Value> {
    let columns = Columns { call, table };
    let sides = columns.components()?;
    let mut stresses: Vec<Symmetric> = Vec::new();
    let mut unit = None;
    for of_side in sides.values() {
        let first = stresses.len();
        for (component, &column) in of_side.iter().enumerate() {
            let Some(column) = column else { continue };
            let numbers = columns.numbers(column)?;
            let values = numbers.values()?;
            if values.is_empty() {
                return Err(columns.invalid("this table has no rows, so there is no node to assess".to_owned()));
            }
            let (factor, own) = columns.unit_of(column, &numbers.unit)?;
            unit.get_or_insert(own);
            stresses.resize(first + values.len(), Symmetric::ZERO);
            stresses[first..].iter_mut().zip(values.iter()).for_each(|(to, value)| to.0[component] = value * factor);
        }
    }
    call.runtime.control.charge((stresses.len() as u64).min(1_000_000))?;
    let mut nodes = columns.nodes(stresses.len() / sides.len(), &Vec::from_iter(sides.keys().copied()))?;
    if let [(side, of_side)] = Vec::from_iter(&sides)[..] {
        let is_one_side = side.is_some() && of_side.contains(&None) || nodes.mesh.as_deref().is_some_and(has_shells);
        nodes.doubt = nodes.doubt.or(is_one_side.then_some(ONE_SIDE));
    }
    if stresses.iter().all(|stress| *stress == Symmetric::ZERO) {
        let warning = Diagnostic::at(Code::Doubtful, call.span, "every stress of this unit case is zero");
        call.runtime.warn(warning.help("check that the `step` is the one in which the load acts"));
    }
    let tensor = call.lift(Tensor::at_nodes(nodes, stresses.into()))?;
    Ok(StatedTensor::value(tensor, unit.unwrap_or(Stress::unit()), []))
}

#[cfg(test)]
mod tests {
    use super::*;

    // The headings of CalculiX, ANSYS, Abaqus, Elmer, FreeCAD and Code_Aster.
    #[test]
    fn the_names_of_the_usual_programs_are_known() {
        for name in ["szx", "SXZ", "S13", "S.S13", "S-S13", "stress_xz", "Stress zx component", "SIXZ", "σ_xz", "zx"] {
            assert_eq!(component_of(name), Some((5, None)), "{name}");
        }
        assert_eq!(component_of("SX"), Some((0, None)));
        assert_eq!(component_of("S.S22 @Loc 2"), Some((1, Some(2))));
        for name in ["x", "S1", "S.Mises", "SEQV", "exx", "E11", "X Location", "11"] {
            assert_eq!(component_of(name), None, "{name}");
        }
    }
}
