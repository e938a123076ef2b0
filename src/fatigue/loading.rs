//! How a joint is loaded.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Loading {
    #[default]
    Tension,
    Bending,
    Torsion,
}

impl Loading {
    pub fn name(self) -> &'static str {
        match self {
            Self::Tension => "tension",
            Self::Bending => "bending",
            Self::Torsion => "torsion",
        }
    }
}
