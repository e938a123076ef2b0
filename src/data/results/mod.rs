//! The results of finite-element solvers: a mesh, and the stresses of one step.

pub mod frd;
mod node_table;
mod steps;
pub mod vtu;
