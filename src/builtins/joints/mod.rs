//! Materials, residual stress, joints and flaws.

pub mod flaw;
pub mod joint;
pub mod material;
pub mod notch;
