//! The faces that can be seen from outside a model.

use super::cell::{Cells, Shape};

const NO_NODE: u32 = u32::MAX;

/// A triangle or a quadrilateral.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Face {
    /// The index of the cell to which it belongs.
    pub cell: u32,
    corners: [u32; 4],
}

impl Face {
    /// A cell may name a node twice, as when a brick is collapsed to a wedge. A face with no area is `None`.
    fn new(cell: usize, nodes: impl Iterator<Item = u32>) -> Option<Self> {
        let mut face = Self { cell: cell as u32, corners: [NO_NODE; 4] };
        for node in nodes {
            if !face.corners.contains(&node) {
                face.corners[face.corners().len()] = node;
            }
        }
        (face.corners().len() >= 3).then_some(face)
    }

    /// The indices of its nodes, in order around it. They may run either way round.
    pub fn corners(&self) -> &[u32] {
        &self.corners[..self.corners.iter().position(|&node| node == NO_NODE).unwrap_or(4)]
    }

    /// Is the same for both cells that share the face.
    fn key(&self) -> [u32; 4] {
        let mut key = self.corners;
        key.sort_unstable();
        key
    }
}

fn faces_of_solid(shape: Shape) -> &'static [&'static [usize]] {
    match shape {
        Shape::Tetrahedron => &[&[0, 1, 3], &[1, 2, 3], &[2, 0, 3], &[0, 2, 1]],
        Shape::Pyramid => &[&[0, 3, 2, 1], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]],
        Shape::Wedge => &[&[0, 2, 1], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]],
        Shape::Hexahedron => {
            &[&[0, 3, 2, 1], &[4, 5, 6, 7], &[0, 1, 5, 4], &[1, 2, 6, 5], &[2, 3, 7, 6], &[3, 0, 4, 7]]
        }
        _ => &[],
    }
}

pub fn outer_faces(cells: &Cells) -> Vec<Face> {
    let mut of_solids = Vec::new();
    let mut shells = Vec::new();
    for (index, cell) in cells.iter().enumerate() {
        let corners = cell.corners();
        match cell.kind.shape {
            Shape::Triangle | Shape::Quadrilateral => shells.extend(Face::new(index, corners.iter().copied())),
            Shape::Polygon => shells.extend(
                corners[1..].windows(2).filter_map(|pair| Face::new(index, [corners[0], pair[0], pair[1]].into_iter())),
            ),
            shape => of_solids.extend(
                faces_of_solid(shape).iter().filter_map(|face| Face::new(index, face.iter().map(|&at| corners[at]))),
            ),
        }
    }
    of_solids.sort_by_cached_key(Face::key);
    // Some solvers write the boundary of a solid as cells of its own, which are no shells.
    shells.retain(|shell| of_solids.binary_search_by_key(&shell.key(), Face::key).is_err());
    let unshared = of_solids.chunk_by(|a, b| a.key() == b.key()).filter(|same| same.len() == 1);
    unshared.map(|same| same[0]).chain(shells).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::CellKind;

    fn count(cells: &[(u8, &[u32])]) -> usize {
        let mut all = Cells::default();
        cells.iter().for_each(|&(vtk_type, nodes)| all.push(CellKind::from_vtk(vtk_type).unwrap(), nodes));
        outer_faces(&all).len()
    }

    #[test]
    fn a_shared_face_is_inside() {
        let brick: (u8, &[u32]) = (12, &[0, 1, 2, 3, 4, 5, 6, 7]);
        assert_eq!(count(&[brick]), 6);
        assert_eq!(count(&[brick, (12, &[4, 5, 6, 7, 8, 9, 10, 11])]), 10);
        assert_eq!(count(&[brick, (14, &[4, 5, 6, 7, 8]), (10, &[4, 5, 8, 9])]), 5 + 3 + 3);
        assert_eq!(count(&[brick, (13, &[4, 5, 8, 7, 6, 9])]), 5 + 4);
    }

    #[test]
    fn a_boundary_cell_is_no_shell_and_a_collapsed_face_is_no_face() {
        assert_eq!(count(&[(10, &[0, 1, 2, 3]), (5, &[2, 1, 0]), (3, &[0, 1]), (5, &[0, 1, 4])]), 5);
        assert_eq!(count(&[(12, &[0, 1, 2, 2, 3, 4, 5, 5])]), 5);
    }
}
