//! Finds the stress tensors among the arrays of a VTU file, by their names and those of their components.

use super::document::{Array, Section};
use crate::data::heading::{Heading, loose_name};

/// The ways to write each of xx, yy, zz, xy, yz and zx.
const SUFFIXES: [&[&str]; 6] = [
    &["xx", "11"],
    &["yy", "22"],
    &["zz", "33"],
    &["xy", "yx", "12", "21"],
    &["yz", "zy", "23", "32"],
    &["zx", "xz", "13", "31"],
];
/// Other quantities have six or nine components too. These are parts of their names, and their usual symbols.
const OTHER_WORDS: [&str; 10] =
    ["strain", "eps", "displ", "rotat", "force", "moment", "gradient", "veloc", "accel", "direction"];
const OTHER_SYMBOLS: [&str; 13] = ["e", "ee", "le", "me", "ne", "pe", "the", "epel", "eppl", "epto", "u", "f", "rf"];

/// One component of one array of a piece.
#[derive(Clone, Copy)]
pub struct Source {
    pub array: usize,
    pub component: usize,
}

pub struct Tensor {
    pub name: String,
    pub section: Section,
    /// Where each of xx, yy, zz, xy, yz and zx is stored, if it is. A full matrix has two sources for each shear.
    pub sources: [Vec<Source>; 6],
}

/// Those at the nodes come first, and then those of the cells, each in the order of the file.
pub fn find(arrays: &[Array]) -> Vec<Tensor> {
    let mut tensors = of_section(arrays, Section::PointData);
    let names: std::collections::HashSet<String> = tensors.iter().map(|tensor| tensor.name.clone()).collect();
    for mut tensor in of_section(arrays, Section::CellData) {
        if names.contains(&tensor.name) {
            tensor.name += " (cells)";
        }
        tensors.push(tensor);
    }
    tensors
}

fn of_section(arrays: &[Array], section: Section) -> Vec<Tensor> {
    let mut tensors: Vec<Tensor> = Vec::new();
    // The tensors whose components are arrays of their own, by name.
    let mut split = std::collections::HashMap::new();
    for (index, array) in arrays.iter().enumerate().filter(|(_, array)| array.section == section) {
        let name = Heading::parse(&array.name).name;
        if array.components > 1 {
            let mut sources: [Vec<Source>; 6] = Default::default();
            for (component, place) in places(array, &name) {
                sources[place].push(Source { array: index, component });
            }
            tensors.push(Tensor { name, section, sources });
        } else if let Some((name, place)) = split_name(&name) {
            let at = *split.entry(loose_name(&name)).or_insert_with(|| {
                tensors.push(Tensor { name, section, sources: Default::default() });
                tensors.len() - 1
            });
            tensors[at].sources[place].push(Source { array: index, component: 0 });
        }
    }
    let has_plane_stress = |tensor: &Tensor| [0, 1, 3].iter().all(|&place| !tensor.sources[place].is_empty());
    tensors.retain(|tensor| has_plane_stress(tensor) && may_be_stress(&tensor.name));
    tensors
}

fn may_be_stress(name: &str) -> bool {
    let name = loose_name(name).replace("step", "");
    name.contains("stress") || !OTHER_WORDS.iter().any(|word| name.contains(word)) && !OTHER_SYMBOLS.contains(&&*name)
}

/// Pairs the components of an array with their places among xx, yy, zz, xy, yz and zx.
fn places(array: &Array, name: &str) -> Vec<(usize, usize)> {
    let are_numbered = array.component_names.iter().enumerate().all(|(index, name)| *name == index.to_string());
    if !are_numbered {
        let place = |(component, name): (usize, &String)| Some((component, split_name(name)?.1));
        return array.component_names.iter().enumerate().filter_map(place).collect();
    }
    let in_order: &[usize] = match array.components {
        6 => &[0, 1, 2, 3, 4, 5],
        9 => &[0, 3, 5, 3, 1, 4, 5, 4, 2],
        // ccx2paraview used to add the von Mises stress and the three principal stresses.
        10 if name == "S" || loose_name(name).contains("stress") => &[0, 1, 2, 3, 4, 5],
        _ => &[],
    };
    in_order.iter().copied().enumerate().collect()
}

/// Splits a name such as `stress_xx`, `S12` or `Stress xx component` into that of its tensor and its place.
fn split_name(name: &str) -> Option<(String, usize)> {
    let lower = name.to_ascii_lowercase();
    if let Some(place) = ["sx", "sy", "sz"].iter().position(|short| *short == lower) {
        return Some((name[..1].to_owned(), place));
    }
    let stands_at = |at: usize, suffix: &str| {
        let is_within_number = suffix.starts_with(char::is_numeric) && lower[..at].ends_with(char::is_numeric);
        !is_within_number && !lower[at + 2..].starts_with(char::is_alphanumeric)
    };
    // Letters are tried first, as in `sxx_12` the number is that of a load case.
    let (at, place) = [char::is_alphabetic, char::is_numeric].into_iter().find_map(|kind| {
        let suffixes = (0..6).flat_map(|place| SUFFIXES[place].iter().map(move |suffix| (place, *suffix)));
        let found = suffixes.filter(|(_, suffix)| suffix.starts_with(kind)).filter_map(|(place, suffix)| {
            Some((lower.match_indices(suffix).find(|&(at, _)| stands_at(at, suffix))?.0, place))
        });
        found.min()
    })?;
    let before = name[..at].trim_end_matches(|c: char| !c.is_alphanumeric());
    Some((format!("{before}{}", name[at + 2..].trim_end_matches(" component")), place))
}
