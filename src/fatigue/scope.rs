//! The limits within which a method can be trusted.

macro_rules! scopes {
    ($($scope:ident: $name:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Scope { $($scope),+ }

        impl Scope {
            pub const ALL: &[Self] = &[$(Self::$scope),+];

            /// As `out_of_scope` and `waive` spell it.
            pub fn name(self) -> &'static str {
                match self { $(Self::$scope => $name),+ }
            }
        }
    };
}

scopes! {
    Clipped: "clipped",
    Collapse: "collapse",
    Compression: "compression",
    CrackSize: "crack_size",
    Criterion: "criterion",
    DefectSize: "defect_size",
    Duration: "duration",
    FirstDamage: "first_damage",
    Flaw: "flaw",
    Gap: "gap",
    GrowthData: "growth_data",
    Hardness: "hardness",
    LocalPeak: "local_peak",
    LowCycle: "low_cycle",
    Material: "material",
    MeanCurve: "mean_curve",
    Mesh: "mesh",
    NoCycles: "no_cycles",
    NonProportional: "non_proportional",
    Notch: "notch",
    PartialFactor: "partial_factor",
    Residual: "residual",
    Retardation: "retardation",
    Sequence: "sequence",
    Service: "service",
    ShortCrack: "short_crack",
    ShortRecord: "short_record",
    Sign: "sign",
    SmoothLimit: "smooth_limit",
    StressRatio: "stress_ratio",
    Stuck: "stuck",
    TestedRange: "tested_range",
    Thickness: "thickness",
    Transitions: "transitions",
    Yield: "yield",
}

/// A limit that was exceeded, and how.
#[derive(Clone, Debug, PartialEq)]
pub struct ScopeNote {
    pub scope: Scope,
    pub reason: String,
}

impl std::fmt::Display for ScopeNote {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "out of scope ({}): {}", self.scope.name(), self.reason)
    }
}

/// The first note for each scope, in the order found.
#[derive(Clone, Debug, Default)]
pub struct ScopeNotes(Vec<ScopeNote>);

impl ScopeNotes {
    /// For a check made on every cycle: the first reason stands, and later ones are never worded.
    pub fn add_once(&mut self, scope: Scope, reason: impl FnOnce() -> String) {
        if !self.contains(scope) {
            self.0.push(ScopeNote { scope, reason: reason() });
        }
    }

    /// A second reason joins the first, so that whoever waives the scope sees both.
    pub fn add(&mut self, scope: Scope, reason: impl Into<String>) {
        let reason = reason.into();
        match self.0.iter_mut().find(|note| note.scope == scope) {
            Some(note) if note.reason.contains(&reason) => {}
            Some(note) => note.reason = format!("{}; also, {reason}", note.reason),
            None => self.0.push(ScopeNote { scope, reason }),
        }
    }

    pub fn contains(&self, scope: Scope) -> bool {
        self.0.iter().any(|note| note.scope == scope)
    }

    pub fn iter(&self) -> std::slice::Iter<'_, ScopeNote> {
        self.0.iter()
    }
}
