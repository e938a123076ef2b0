//! One declaration for each builtin, by subject. Each checks its arguments and calls `fatigue` or `data`.

mod accepts;
mod cracks;
mod curves;
mod joints;
mod loads;
mod maths;
mod models;
mod plot;
mod tables;
mod verdicts;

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
    Subject {
        title: "Materials and joints",
        groups: &[joints::material::ALL, joints::joint::ALL, joints::notch::ALL, joints::flaw::ALL],
    },
    Subject {
        title: "Loads",
        groups: &[loads::cycle::ALL, loads::spectrum::ALL, loads::counting::ALL, loads::vehicle::ALL],
    },
    Subject { title: "Measured records", groups: &[loads::cleaning::ALL] },
    Subject { title: "Tensors and models", groups: &[models::ALL] },
    Subject { title: "Verdicts", groups: &[verdicts::assess::ALL, verdicts::methods::ALL] },
    Subject { title: "S-N curves", groups: &[curves::curve::ALL, curves::table::ALL, curves::curve_use::ALL] },
    Subject { title: "Curves from tensile strength", groups: &[curves::from_strength::ALL] },
    Subject { title: "Design codes", groups: &[curves::codes::ALL] },
    Subject { title: "Mean stress", groups: &[curves::mean_stress::ALL] },
    Subject { title: "From tests to design curves", groups: &[curves::fits::ALL, curves::studies::ALL] },
    Subject { title: "Strain-life", groups: &[curves::strain::ALL] },
    Subject { title: "Defects", groups: &[cracks::defects::ALL] },
    Subject { title: "Cracks", groups: &[cracks::intensity::ALL, cracks::growth::ALL] },
    Subject { title: "Growth laws", groups: &[cracks::laws::ALL, cracks::test_data::ALL] },
    Subject { title: "Files and figures", groups: &[tables::files::ALL, tables::paths::ALL, plot::ALL] },
    Subject {
        title: "Lists and tables",
        groups: &[
            tables::lists::ALL,
            tables::making::ALL,
            tables::order::ALL,
            tables::statistics::ALL,
            tables::sampling::ALL,
            tables::dates::ALL,
        ],
    },
    Subject { title: "Mathematics", groups: &[maths::ALL] },
];

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    SUBJECTS.iter().flat_map(Subject::builtins)
}

pub fn named(name: &str) -> Option<&'static Builtin> {
    all().find(|builtin| builtin.name == name)
}
