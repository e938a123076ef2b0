//! The blocks of nodes and elements in an FRD file.

use super::records::{Form, KEY_WIDTH, Records};
use crate::data::error::DataError;
use crate::mesh::{CellKind, Cells, Label, Labels};

/// For each of CalculiX's types from 1: VTK's type, and the place in the record of each of VTK's nodes. The midside
/// nodes of the top face come last in a record, but before those of the upright edges in VTK.
const ELEMENT_TYPES: [(u8, &[usize]); 12] = [
    (12, &[0, 1, 2, 3, 4, 5, 6, 7]),
    (13, &[0, 1, 2, 3, 4, 5]),
    (10, &[0, 1, 2, 3]),
    (25, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15]),
    (26, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11]),
    (24, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]),
    (5, &[0, 1, 2]),
    (22, &[0, 1, 2, 3, 4, 5]),
    (9, &[0, 1, 2, 3]),
    (23, &[0, 1, 2, 3, 4, 5, 6, 7]),
    (3, &[0, 1]),
    (21, &[0, 1, 2]),
];

#[derive(Default)]
pub struct Geometry {
    pub labels: Labels,
    pub points: Vec<[f64; 3]>,
    pub cells: Cells,
}

impl Geometry {
    /// `records` stands at the header of the block.
    pub fn read_nodes(&mut self, records: &mut Records) -> Result<(), DataError> {
        let form = records.form()?;
        let mut labels = Vec::new();
        records.each(form, records.whole_number(24..36)?, |records| {
            let mut point = [0.0; 3];
            labels.push(records.node_values(form, &mut point)?);
            self.points.push(point);
            Ok(())
        })?;
        self.labels = Labels::new(labels);
        match self.labels.first_repeated() {
            Some(label) => Err(records.damaged(format!("the block that ends here has node {label} twice"))),
            None => Ok(()),
        }
    }

    pub fn read_elements(&mut self, records: &mut Records) -> Result<(), DataError> {
        let form = records.form()?;
        let mut labels = Vec::new();
        let mut nodes = Vec::new();
        records.each(form, records.whole_number(24..36)?, |records| {
            let (kind, order) = element_type(records, form)?;
            node_labels(records, form, order.len(), &mut labels)?;
            nodes.clear();
            for &place in order {
                nodes.push(self.index_of(labels[place], records)? as u32);
            }
            self.cells.push(kind, &nodes);
            Ok(())
        })
    }

    pub fn index_of(&self, label: Label, records: &Records) -> Result<usize, DataError> {
        self.labels.index_of(label).ok_or_else(|| records.damaged(format!("node {label} is not among the nodes")))
    }
}

fn element_type(records: &mut Records, form: Form) -> Result<(CellKind, &'static [usize]), DataError> {
    let number = match form {
        Form::Text { label_width } => records.whole_number(KEY_WIDTH + label_width..KEY_WIDTH + label_width + 5)?,
        Form::Binary { .. } => {
            let [_label, number, _group, _material] = [(); 4].map(|()| records.binary_integer());
            number?
        }
    };
    let known = ELEMENT_TYPES.get((number as usize).wrapping_sub(1));
    let known = known.and_then(|&(vtk_type, order)| Some((CellKind::from_vtk(vtk_type)?, order)));
    known.ok_or_else(|| records.damaged(format!("there is no element type {number}")))
}

fn node_labels(records: &mut Records, form: Form, count: usize, labels: &mut Vec<Label>) -> Result<(), DataError> {
    labels.clear();
    while labels.len() < count {
        match form {
            Form::Binary { .. } => labels.push(records.binary_integer()?),
            Form::Text { label_width } => {
                records.next_line_with(" -2")?;
                for start in (KEY_WIDTH..records.line.len()).step_by(label_width) {
                    labels.push(records.whole_number(start..start + label_width)?);
                }
            }
        }
    }
    if labels.len() > count {
        return Err(records.damaged(format!("an element of {count} nodes lists {}", labels.len())));
    }
    Ok(())
}
