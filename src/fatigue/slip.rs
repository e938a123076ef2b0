//! A likely mistake in the inputs. It gets a warning, and changes no verdict.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlipKind {
    DamageRemoved,
    EarlyKnee,
    FlatSlope,
    Gap,
    HugeSafetyFactor,
    LimitLeftBehind,
    IdleTime,
    LoadedSurface,
    MissingLoadFactor,
    NewerEdition,
    NoWeldToe,
    OtherMaterial,
    RelaxedLightMetal,
    RestOfUnknownMean,
    ShortRecord,
    SlowGrowth,
    ThresholdAtSea,
    UncountedTransitions,
    LostVariance,
    NotGaussian,
    Spike,
    TimeBackwards,
    UnusedPartialFactor,
    UnusedThicknessExponent,
    WideGate,
}

#[derive(Clone, Debug)]
pub struct Slip {
    pub kind: SlipKind,
    pub message: String,
    /// What to do about it.
    pub help: String,
}

impl Slip {
    pub fn new(kind: SlipKind, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { kind, message: message.into(), help: help.into() }
    }
}

impl SlipKind {
    /// A sweep gives one warning of each name for each place in the script.
    pub fn name(self) -> &'static str {
        match self {
            Self::DamageRemoved => "damage removed",
            Self::EarlyKnee => "early knee",
            Self::FlatSlope => "flat slope",
            Self::Gap => "gap",
            Self::LimitLeftBehind => "limit left behind",
            Self::HugeSafetyFactor => "huge safety factor",
            Self::IdleTime => "idle time",
            Self::LoadedSurface => "loaded surface",
            Self::MissingLoadFactor => "missing load factor",
            Self::NoWeldToe => "no weld toe",
            Self::ThresholdAtSea => "threshold at sea",
            Self::UnusedPartialFactor => "unused partial factor",
            Self::OtherMaterial => "other material",
            Self::RelaxedLightMetal => "relaxed light metal",
            Self::RestOfUnknownMean => "rest of unknown mean",
            Self::ShortRecord => "short record",
            Self::SlowGrowth => "slow growth",
            Self::UncountedTransitions => "uncounted transitions",
            Self::LostVariance => "lost variance",
            Self::NewerEdition => "newer edition",
            Self::NotGaussian => "not Gaussian",
            Self::Spike => "spike",
            Self::TimeBackwards => "time backwards",
            Self::UnusedThicknessExponent => "unused thickness exponent",
            Self::WideGate => "wide gate",
        }
    }
}
