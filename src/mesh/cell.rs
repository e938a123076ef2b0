//! Cells, with VTK's numbers for their kinds and its order of nodes. The corners always come first.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Line,
    Triangle,
    Quadrilateral,
    Polygon,
    Tetrahedron,
    Pyramid,
    Wedge,
    Hexahedron,
    /// Nodes between which we know of no faces.
    Points,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellKind {
    pub vtk_type: u8,
    pub shape: Shape,
    /// The number of nodes, unless it differs from cell to cell.
    pub nodes: Option<u8>,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub kind: CellKind,
    /// Indices of nodes.
    pub nodes: &'a [u32],
}

#[derive(Default)]
pub struct Cells {
    kinds: Vec<CellKind>,
    /// Where each cell ends in `nodes`.
    ends: Vec<usize>,
    nodes: Vec<u32>,
}

impl Shape {
    fn corners(self) -> Option<usize> {
        match self {
            Self::Line => Some(2),
            Self::Triangle => Some(3),
            Self::Quadrilateral | Self::Tetrahedron => Some(4),
            Self::Pyramid => Some(5),
            Self::Wedge => Some(6),
            Self::Hexahedron => Some(8),
            Self::Polygon | Self::Points => None,
        }
    }
}

impl CellKind {
    pub fn from_vtk(vtk_type: u8) -> Option<Self> {
        let (shape, nodes) = match vtk_type {
            1 => (Shape::Points, Some(1)),
            3 => (Shape::Line, Some(2)),
            5 => (Shape::Triangle, Some(3)),
            9 => (Shape::Quadrilateral, Some(4)),
            10 => (Shape::Tetrahedron, Some(4)),
            12 => (Shape::Hexahedron, Some(8)),
            13 => (Shape::Wedge, Some(6)),
            14 => (Shape::Pyramid, Some(5)),
            21 => (Shape::Line, Some(3)),
            22 => (Shape::Triangle, Some(6)),
            23 => (Shape::Quadrilateral, Some(8)),
            24 => (Shape::Tetrahedron, Some(10)),
            25 => (Shape::Hexahedron, Some(20)),
            26 => (Shape::Wedge, Some(15)),
            27 => (Shape::Pyramid, Some(13)),
            28 => (Shape::Quadrilateral, Some(9)),
            29 => (Shape::Hexahedron, Some(27)),
            30 => (Shape::Quadrilateral, Some(6)),
            31 => (Shape::Wedge, Some(12)),
            32 => (Shape::Wedge, Some(18)),
            33 => (Shape::Hexahedron, Some(24)),
            34 => (Shape::Triangle, Some(7)),
            35 => (Shape::Line, Some(4)),
            37 => (Shape::Pyramid, Some(19)),
            7 => (Shape::Polygon, None),
            // Sets of points, chains of lines, strips of triangles, prisms of five and six sides, and others.
            2 | 4 | 6 | 15 | 16 | 36 | 41 => (Shape::Points, None),
            // Lagrange and Bézier cells of any order.
            68 | 75 => (Shape::Line, None),
            69 | 76 => (Shape::Triangle, None),
            70 | 77 => (Shape::Quadrilateral, None),
            71 | 78 => (Shape::Tetrahedron, None),
            72 | 79 => (Shape::Hexahedron, None),
            73 | 80 => (Shape::Wedge, None),
            _ => return None,
        };
        Some(Self { vtk_type, shape, nodes })
    }

    /// Whether a cell of this kind can have so many nodes.
    pub fn fits(self, count: usize) -> bool {
        self.nodes.map_or(count >= self.shape.corners().unwrap_or(1), |nodes| count == usize::from(nodes))
    }
}

impl<'a> Cell<'a> {
    pub fn corners(self) -> &'a [u32] {
        &self.nodes[..self.kind.shape.corners().unwrap_or(self.nodes.len())]
    }
}

impl Cells {
    /// The caller has checked the nodes, and their number with [`CellKind::fits`].
    pub fn push(&mut self, kind: CellKind, nodes: &[u32]) {
        debug_assert!(kind.fits(nodes.len()));
        self.kinds.push(kind);
        self.nodes.extend_from_slice(nodes);
        self.ends.push(self.nodes.len());
    }

    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    pub fn get(&self, index: usize) -> Cell<'_> {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        Cell { kind: self.kinds[index], nodes: &self.nodes[start..self.ends[index]] }
    }

    pub fn iter(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }
}
