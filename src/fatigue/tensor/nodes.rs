//! The places at which a model gives its stresses.

use crate::fatigue::{Error, Result};
use crate::mesh::{Label, Mesh};
use crate::units::Unit;
use std::sync::Arc;

/// The number of a section point, as in `@Loc 2`.
pub type ShellSide = u32;

/// One row for each stress. A label may repeat, as for unaveraged stresses or the two sides of a shell.
#[derive(Clone)]
pub struct Nodes {
    pub labels: Arc<[Label]>,
    pub elements: Option<Arc<[Label]>>,
    pub sides: Option<Arc<[ShellSide]>>,
    /// For a table that has coordinates but no mesh.
    pub positions: Option<Positions>,
    pub mesh: Option<Arc<Mesh>>,
    /// Why these stresses may be lower than those at the surface.
    pub doubt: Option<&'static str>,
}

#[derive(Clone)]
pub struct Positions {
    pub points: Arc<[[f64; 3]]>,
    pub unit: Unit,
}

impl Nodes {
    pub fn position(&self, row: usize) -> Option<[f64; 3]> {
        let Some(mesh) = &self.mesh else { return Some(self.positions.as_ref()?.points[row]) };
        let is_in_order = mesh.labels.as_slice().get(row) == Some(&self.labels[row]);
        Some(mesh.position(if is_in_order { row } else { mesh.labels.index_of(self.labels[row])? }))
    }

    pub fn length_unit(&self) -> Unit {
        let of_table = self.positions.as_ref().map(|positions| &positions.unit);
        self.mesh.as_ref().map(|mesh| &mesh.length_unit).or(of_table).cloned().unwrap_or_default()
    }

    /// Such as "node 7 of element 233, at Loc 2".
    pub fn name_of(&self, row: usize) -> String {
        let element = self.elements.as_ref().map(|elements| format!(" of element {}", elements[row]));
        let side = self.sides.as_ref().map(|sides| format!(", at Loc {}", sides[row]));
        format!("node {}{}{}", self.labels[row], element.unwrap_or_default(), side.unwrap_or_default())
    }

    /// For each of its rows, the row of `other` at the same place; `None` if they are in the same order already.
    pub(super) fn rows_in(&self, other: &Self) -> Result<Option<Vec<usize>>> {
        let by_element = self.elements.is_some() && other.elements.is_some();
        let key = |nodes: &Self, row: usize| {
            let element = if by_element { nodes.elements.as_ref().map(|elements| elements[row]) } else { None };
            (nodes.labels[row], element, nodes.sides.as_ref().map(|sides| sides[row]))
        };
        let count = self.labels.len();
        if count == other.labels.len() && (0..count).all(|row| key(self, row) == key(other, row)) {
            return Ok(None);
        }
        let [own, others] = [self, other].map(|nodes| {
            let mut rows: Vec<usize> = (0..nodes.labels.len()).collect();
            rows.sort_by_key(|&row| key(nodes, row));
            rows
        });
        let mut matching = vec![0; count];
        for place in 0..count.max(others.len()) {
            let unmatched = match (own.get(place), others.get(place)) {
                (Some(&a), Some(&b)) if key(self, a) == key(other, b) => {
                    matching[a] = b;
                    continue;
                }
                (Some(&a), Some(&b)) if key(self, a) > key(other, b) => other.name_of(b),
                (Some(&a), _) => self.name_of(a),
                (None, _) => other.name_of(others[place]),
            };
            let message = format!(
                "the nodes of these tensors differ: only one has a row for {unmatched}, and they have {count} and {} \
                 in all",
                others.len()
            );
            return Err(Error::invalid(message).help("take every case from the same mesh, and the same region of it"));
        }
        Ok(Some(matching))
    }

    /// With what only `other` knows of the same nodes.
    pub(super) fn joined(self: &Arc<Self>, other: &Self) -> Arc<Self> {
        let mesh = self.mesh.clone().or_else(|| other.mesh.clone());
        Arc::new(Self { mesh, doubt: self.doubt.or(other.doubt), ..(**self).clone() })
    }
}
