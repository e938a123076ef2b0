//! The nodes and cells of a finite-element model.

mod cell;
mod surface;

pub use cell::{CellKind, Cells, Shape};
pub use surface::Face;

use crate::units::Unit;
use std::fmt;

/// The number by which a model knows a node or a cell.
pub type Label = u64;

/// Where a model gives its stresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StressLocation {
    Nodes,
    /// A table's `node` column then holds the labels of cells.
    CellCentres,
}

/// Finds nodes or cells by their labels, which may repeat.
#[derive(Default)]
pub struct Labels {
    in_order: Vec<Label>,
    /// Indices into `in_order`, sorted by label.
    sorted: Vec<u32>,
}

pub struct Mesh {
    /// The coordinates of each node. A cell names its nodes by their indices in this.
    pub points: Vec<[f64; 3]>,
    pub length_unit: Unit,
    pub cells: Cells,
    pub location: StressLocation,
    /// One for each node, or one for each cell if the stresses are at cell centres.
    pub labels: Labels,
}

impl Labels {
    pub fn new(in_order: Vec<Label>) -> Self {
        let mut sorted: Vec<u32> = (0..in_order.len() as u32).collect();
        sorted.sort_by_key(|&index| in_order[index as usize]);
        Self { in_order, sorted }
    }

    pub fn as_slice(&self) -> &[Label] {
        &self.in_order
    }

    /// Several nodes have one label where a model is split into pieces or holds unaveraged stresses.
    pub fn indices_of(&self, label: Label) -> impl Iterator<Item = usize> {
        let first = self.sorted.partition_point(|&index| self.in_order[index as usize] < label);
        self.sorted[first..].iter().map(|&index| index as usize).take_while(move |&index| self.in_order[index] == label)
    }

    /// The first index that has this label.
    pub fn index_of(&self, label: Label) -> Option<usize> {
        self.indices_of(label).next()
    }

    pub fn first_repeated(&self) -> Option<Label> {
        let label = |index: u32| self.in_order[index as usize];
        self.sorted.windows(2).find(|pair| label(pair[0]) == label(pair[1])).map(|pair| label(pair[0]))
    }
}

impl Mesh {
    /// The place of the node or the cell centre that has this index in `labels`.
    pub fn position(&self, index: usize) -> [f64; 3] {
        match self.location {
            StressLocation::Nodes => self.points[index],
            StressLocation::CellCentres => {
                let corners = self.cells.get(index).corners();
                let mean = |axis: usize| {
                    corners.iter().map(|&node| self.points[node as usize][axis] / corners.len() as f64).sum()
                };
                [0, 1, 2].map(mean)
            }
        }
    }

    /// The faces of solids that no other solid shares, and the shells. Each call finds them anew.
    pub fn outer_faces(&self) -> Vec<Face> {
        surface::outer_faces(&self.cells)
    }
}

impl fmt::Debug for Mesh {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Mesh({} nodes, {} cells)", self.points.len(), self.cells.len())
    }
}
