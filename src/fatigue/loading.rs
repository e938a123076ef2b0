//! How a joint is loaded.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Loading {
    #[default]
    Tension,
    Bending,
    Torsion,
}
