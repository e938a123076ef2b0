//! The separate local maxima of a result over a model.

use super::rater::Score;
use super::survey::highest;
use crate::fatigue::tensor::Nodes;
use crate::mesh::{Mesh, StressLocation};

const MOST: usize = 10;
/// Only so many of the worst rows are looked at.
const CANDIDATES: usize = 5000;
/// With no cells to go by, nodes nearer than this share of the model's size are neighbours.
const NEAR: f64 = 0.05;

/// For each label of the mesh, the worst row that has it.
pub(super) fn on_mesh(mesh: &Mesh, nodes: &Nodes, scores: &[Score]) -> Vec<Option<u32>> {
    let mut rows: Vec<Option<u32>> = vec![None; mesh.labels.as_slice().len()];
    let is_in_order = mesh.labels.as_slice() == &*nodes.labels;
    for (row, &label) in nodes.labels.iter().enumerate() {
        if is_in_order {
            rows[row] = Some(row as u32);
            continue;
        }
        for index in mesh.labels.indices_of(label) {
            if rows[index].is_none_or(|known| scores[row] > scores[known as usize]) {
                rows[index] = Some(row as u32);
            }
        }
    }
    rows
}

/// Whether each row shares a cell with a worse one. Of two that are equal, the earlier is the worse.
fn beaten_in_cells(mesh: &Mesh, nodes: &Nodes, scores: &[Score]) -> Vec<bool> {
    let rows = on_mesh(mesh, nodes, scores);
    let mut beaten = vec![false; scores.len()];
    let worse = |a: u32, b: u32| {
        let [of_a, of_b] = [a, b].map(|row| scores[row as usize]);
        if of_b > of_a || (of_b == of_a && b < a) { b } else { a }
    };
    let mut compare = |group: &[u32]| {
        let worst = group.iter().copied().reduce(worse);
        group.iter().filter(|row| Some(**row) != worst).for_each(|row| beaten[*row as usize] = true);
    };
    if mesh.location == StressLocation::Nodes {
        for cell in mesh.cells.iter() {
            compare(&Vec::from_iter(cell.nodes.iter().filter_map(|&node| rows[node as usize])));
        }
        return beaten;
    }
    let mut at_node: Vec<Option<u32>> = vec![None; mesh.points.len()];
    for (cell, row) in mesh.cells.iter().zip(&rows) {
        for (&node, &row) in cell.corners().iter().zip(row.iter().cycle()) {
            let known = at_node[node as usize].unwrap_or(row);
            compare(&[known, row]);
            at_node[node as usize] = Some(worse(known, row));
        }
    }
    beaten
}

fn near_distance(nodes: &Nodes) -> f64 {
    let mut ends = [[f64::INFINITY, f64::NEG_INFINITY]; 3];
    for position in (0..nodes.labels.len()).filter_map(|row| nodes.position(row)) {
        for ([lowest, highest], coordinate) in ends.iter_mut().zip(position) {
            *lowest = lowest.min(coordinate);
            *highest = highest.max(coordinate);
        }
    }
    NEAR * ends.iter().map(|[lowest, highest]| (highest - lowest).powi(2)).sum::<f64>().sqrt()
}

/// Their rows, the worst first. With neither cells nor coordinates, they are simply the worst nodes.
pub(super) fn separate_maxima(nodes: &Nodes, scores: &[Score]) -> Vec<usize> {
    let beaten =
        nodes.mesh.as_ref().filter(|mesh| mesh.cells.len() > 0).map(|mesh| beaten_in_cells(mesh, nodes, scores));
    let near = if beaten.is_none() { near_distance(nodes) } else { 0.0 };
    let mut passed: Vec<(u64, Option<[f64; 3]>)> = Vec::new();
    let mut maxima = Vec::new();
    let ranked = highest(scores.len(), CANDIDATES, |row| scores[row]);
    for &row in &ranked {
        let (label, position) = (nodes.labels[row], nodes.position(row));
        let is_beside = |&(other, at): &(u64, Option<[f64; 3]>)| {
            let distance = |(a, b): ([f64; 3], [f64; 3])| (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2]);
            other == label || position.zip(at).is_some_and(|pair| distance(pair) <= near)
        };
        let is_maximum = !beaten.as_ref().is_some_and(|beaten| beaten[row]) && !passed.iter().any(is_beside);
        if maxima.is_empty() || is_maximum {
            maxima.push(row);
        }
        if maxima.len() == MOST || scores[row].reach == 0.0 {
            break;
        }
        passed.push((label, position));
    }
    maxima.retain(|&row| row == ranked[0] || scores[row].reach > 0.0);
    maxima
}
