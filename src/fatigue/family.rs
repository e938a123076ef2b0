//! The groups of metals for which handbooks give constants.

use super::Stress;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Steel,
    CaseHardeningSteel,
    StainlessSteel,
    CastSteel,
    NodularIron,
    MalleableIron,
    GreyIron,
    WroughtAluminium,
    CastAluminium,
    Titanium,
}

impl Family {
    /// For a sentence.
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Steel => "steel",
            Self::CaseHardeningSteel => "case-hardening steel",
            Self::StainlessSteel => "stainless steel",
            Self::CastSteel => "cast steel",
            Self::NodularIron => "nodular iron",
            Self::MalleableIron => "malleable iron",
            Self::GreyIron => "grey iron",
            Self::WroughtAluminium => "wrought aluminium",
            Self::CastAluminium => "cast aluminium",
            Self::Titanium => "titanium",
        }
    }
}

/// What is known of a metal that has had no fatigue tests.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StaticStrength {
    pub family: Family,
    pub ultimate: Stress,
    pub yield_stress: Option<Stress>,
}
