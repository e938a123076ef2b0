//! Five-point Gauss-Legendre integration, exact for polynomials up to degree nine.

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub x: f64,
    pub weight: f64,
}

const NODES: [Node; 5] = [
    Node { x: -0.906_179_845_938_664, weight: 0.236_926_885_056_189_1 },
    Node { x: -0.538_469_310_105_683_1, weight: 0.478_628_670_499_366_5 },
    Node { x: 0.0, weight: 128.0 / 225.0 },
    Node { x: 0.538_469_310_105_683_1, weight: 0.478_628_670_499_366_5 },
    Node { x: 0.906_179_845_938_664, weight: 0.236_926_885_056_189_1 },
];

/// The nodes of `panels` equal panels between `from` and `to`.
pub fn gauss_nodes(from: f64, to: f64, panels: usize) -> impl Iterator<Item = Node> {
    let half_width = (to - from) / panels as f64 / 2.0;
    (0..panels).flat_map(move |panel| {
        let middle = from + (2 * panel + 1) as f64 * half_width;
        NODES.map(|node| Node { x: middle + node.x * half_width, weight: node.weight * half_width })
    })
}

pub fn integrate(from: f64, to: f64, panels: usize, f: impl Fn(f64) -> f64) -> f64 {
    gauss_nodes(from, to, panels).map(|node| node.weight * f(node.x)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    #[test]
    fn one_panel_is_exact_for_degree_nine() {
        assert_close(integrate(0.0, 2.0, 1, |x| x.powi(9)), 102.4, 1e-14);
    }
}
