//! One declaration for each builtin, by subject. Each checks its arguments and calls `fatigue` or `data`.

mod accepts;
mod assess;
mod codes;
mod counting;
mod cracks;
mod curve;
mod curve_fields;
mod curve_use;
mod cycle;
mod defects;
mod files;
mod fits;
mod flaw;
mod growth;
mod joint;
mod lists;
mod maths;
mod mean_stress;
mod methods;
mod plot;
mod sampling;
mod spectrum;
mod statistics;
mod studies;
mod verdict;

use crate::eval::builtin::Builtin;

/// A chapter of the reference.
pub struct Subject {
    pub title: &'static str,
    groups: &'static [&'static [&'static Builtin]],
}

impl Subject {
    pub fn builtins(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        self.groups.iter().copied().flatten().copied()
    }
}

pub static SUBJECTS: &[Subject] = &[
    Subject { title: "Materials and joints", groups: &[joint::ALL, flaw::ALL] },
    Subject { title: "Loads", groups: &[cycle::ALL, spectrum::ALL, counting::ALL] },
    Subject { title: "Verdicts", groups: &[assess::ALL, methods::ALL] },
    Subject { title: "S-N curves", groups: &[curve::ALL, curve_use::ALL] },
    Subject { title: "Design codes", groups: &[codes::ALL] },
    Subject { title: "Mean stress", groups: &[mean_stress::ALL] },
    Subject { title: "From tests to design curves", groups: &[fits::ALL, studies::ALL] },
    Subject { title: "Defects", groups: &[defects::ALL] },
    Subject { title: "Cracks", groups: &[cracks::ALL, growth::ALL] },
    Subject { title: "Files and figures", groups: &[files::ALL, plot::ALL] },
    Subject { title: "Lists and tables", groups: &[lists::ALL, statistics::ALL, sampling::ALL] },
    Subject { title: "Mathematics", groups: &[maths::ALL] },
];

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    SUBJECTS.iter().flat_map(Subject::builtins)
}

pub fn named(name: &str) -> Option<&'static Builtin> {
    all().find(|builtin| builtin.name == name)
}
