//! The works that the methods come from, each worded once.

pub const HAGISAWA_OKURA: &str = "Hagisawa and Okura (2007), Effects of stress ratio and corrosion on the fatigue \
    strength of base metal and friction-stir welds of aluminium alloy A6N01-T5 (title translated)";
pub const MATSUOKA_IWATA: &str = "Matsuoka and Iwata, Fatigue Strength of Welded Thin-Plated Titanium Joints";
pub const TAKASE_KOYAMA: &str = "Takase and Koyama, Simplified Method for Estimation of Fatigue Life on \
    High-Strength Aluminum Alloy under Two-Step Loading";
pub const HIDAKA: &str = "Hidaka, Noda, Sano, Kai and Fujimoto (2019), Lowest Fatigue Limit Estimation of Ductile \
    Cast Iron Joints by Considering Maximum Defect Size to Replace Welded Joints";
pub const TAKAHASHI: &str = "Takahashi (2008), Improvement of fatigue limit and acceptable surface defect size for \
    spring steel by shot peening";
pub const MURAKAMI: &str = "Murakami's √area model";
pub const NEWMAN_RAJU: &str = "Newman and Raju (1981, 1984), surface crack in a plate";
pub const SHEN_GLINKA: &str = "Shen and Glinka (1991), weight functions for a surface crack";
pub const PLATE_CRACKS: &str = "Handbook shape factors for edge and centre cracks (public implementations agree)";
pub const RAINFLOW: &str = "ASTM E1049, rainflow counting";
pub const MINER: &str = "Palmgren-Miner rule";
pub const RAMBERG_OSGOOD: &str = "Ramberg-Osgood curve (three public implementations agree)";
pub const MASING: &str = "Masing's hypothesis with material memory (agrees with pyLife's HCM counter)";
pub const COFFIN_MANSON: &str = "Basquin, Coffin and Manson's strain-life curve (two public implementations agree)";
pub const NEUBER_RULE: &str = "Neuber's rule for notch strain (three public implementations agree)";
pub const EXTENDED_NEUBER: &str =
    "Extended Neuber rule of the FKM guideline for nonlinear assessment (not read directly; as pyLife has it)";
pub const SWT: &str = "Smith, Watson and Topper's parameter (two public implementations agree)";
pub const MORROW: &str = "Morrow's mean stress rule (two public implementations agree)";
pub const UNIFORM_MATERIAL_LAW: &str = "Bäumel and Seeger, Uniform Material Law";
pub const E739: &str = "ASTM E739, statistical analysis of S-N data";
pub const DIXON_MOOD: &str = "Dixon and Mood, up-and-down method";
pub const DIRLIK: &str = "Dirlik (1985)";
pub const TOVO_BENASCIUTTI: &str = "Tovo and Benasciutti (2005)";
pub const BS7910: &str = "BS 7910, simple growth laws (not read directly; two public implementations agree)";
pub const BS7910_STAGES: &str = "BS 7910, growth laws of two stages (not read directly; the design constants were \
    found in one public source only)";
pub const BS7910_DIAGRAM: &str = "BS 7910, Option 1, with the plasticity correction of 2005 (not read directly; two \
    public sources agree, but only one gives the line for a yield plateau)";
pub const WELD_TOE: &str = "The two-dimensional Mk of BS 7910, as the JCSS Probabilistic Model Code gives it (one \
    public source)";
pub const CORNER_CRACK: &str = "Newman and Raju, corner crack in a plate (two public implementations agree)";
pub const CORNER_AT_HOLE: &str =
    "Newman and Raju, corner crack at a hole (one public source, partly confirmed by another)";
pub const EMBEDDED_CRACK: &str = "Newman and Raju, embedded elliptical crack (two public sources agree)";
pub const HOLE_CRACKS: &str = "Handbook fits for cracks at an open hole (other published fits differ by up to 4.5 %)";
pub const BAR_CRACK: &str = "Handbook fit for a surface crack in a round bar, as easigrow has it (one public source)";
pub const WALKER_GROWTH: &str = "Walker's growth law (two public implementations agree)";
pub const NASGRO: &str = "The NASGRO equation, with the threshold of version 3 (not read directly; two public \
    implementations agree)";
pub const WILLENBORG: &str = "The generalised Willenborg model (two public sources agree)";
pub const E647: &str = "ASTM E647, measurement of crack growth rates (not read directly; it agrees with a public \
    implementation)";
pub const ROUND_NOTCHES: &str = "The form of DIN 743 for round bars (not read directly; its constants have one public \
    source, and agree with Pilkey's fits within 13 %)";
pub const HOLE_IN_PLATE: &str = "Handbook fit for a hole in a plate (two public sources agree)";
pub const SHIGLEY: &str = "Budynas and Nisbett, Shigley's Mechanical Engineering Design, chapter 6 (excerpts were \
    read, and at least two public sources agree on the factors)";
pub const FKM: &str = "FKM guideline, Analytical Strength Assessment of Components (2012). It was not read directly; \
    some of these constants were found in one public source only";
pub const EN_INTERACTION: &str = "EN 1993-1-9, the sum of the two damages (not read directly)";
pub const ELLIPSE: &str = "Gough and Pollard's ellipse, as the IIW recommendations use it (not read directly)";
pub const LIMIT_CRITERIA: &str = "As compared by Papadopoulos and others (1997), International Journal of Fatigue 19 \
    (not read directly; a public transcription of its table is reproduced)";
pub const NON_PROPORTIONALITY: &str = "The inertia of the stress path, after Bolchoun and others (2015), Frattura ed \
    Integrità Strutturale 33 (the exact ratio is unconfirmed)";
pub const OURS: &str = "Wohler's own choice";
