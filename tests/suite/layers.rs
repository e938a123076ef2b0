//! Imports follow the order that docs/architecture.md gives: in src/, and inside fatigue/ and data/.

use crate::support::{files, root, text_of};
use std::collections::HashMap;
use std::path::Path;

/// The layer of each name in the first column of the table under `heading`, from 0 for the first row.
fn layers(heading: &str) -> HashMap<String, usize> {
    let page = text_of(&root().join("docs/architecture.md"));
    let section = page.split_once(&format!("{heading}\n")).unwrap().1.split("\n#").next().unwrap();
    let mut layers = HashMap::new();
    for (layer, row) in section.lines().filter(|line| line.starts_with("| `")).enumerate() {
        for name in row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2) {
            layers.insert(name.trim_end_matches(".rs").trim_end_matches('/').to_owned(), layer);
        }
    }
    layers
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The paths that `text` starts with: one for `a::b`, and two for `a::{b, c::d}`. Also gives the rest of the text.
fn paths(text: &str) -> (Vec<Vec<&str>>, &str) {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        let mut all = Vec::new();
        while !rest.trim_start().starts_with('}') {
            let (found, after) = paths(rest);
            all.extend(found);
            rest = after[after.find([',', '}']).unwrap()..].trim_start_matches(',');
        }
        return (all, &rest.trim_start()[1..]);
    }
    let (name, rest) = text.split_at(text.find(|next| !is_in_name(next)).unwrap_or(text.len()));
    let Some(rest) = rest.strip_prefix("::") else { return (vec![vec![name]], rest) };
    let (tails, rest) = paths(rest);
    (tails.into_iter().map(|tail| [vec![name], tail].concat()).collect(), rest)
}

fn module_of(file: &Path) -> Vec<String> {
    let path = file.strip_prefix(root().join("src")).unwrap().with_extension("");
    path.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod").collect()
}

/// Every path from `crate` or `super` in a file, outside its tests, as a path from the root.
fn imports(file: &Path) -> Vec<Vec<String>> {
    let text = text_of(file);
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let starts = code.match_indices("crate::").chain(code.match_indices("super::")).map(|(start, _)| start);
    let mut found = Vec::new();
    for path in starts.filter(|&start| !code[..start].ends_with("::")).flat_map(|start| paths(&code[start..]).0) {
        let mut full = module_of(file);
        for name in path {
            match name {
                "crate" => full.clear(),
                "super" => drop(full.pop()),
                name => full.push(name.to_owned()),
            }
        }
        found.push(full);
    }
    found
}

/// The module behind each name that a folder's mod.rs exports.
fn exports(folder: &str) -> HashMap<String, String> {
    let text = text_of(&root().join(format!("src/{folder}/mod.rs")));
    let exported = text.split("pub use ").skip(1).flat_map(|rest| paths(rest).0);
    exported.map(|path| (path[path.len() - 1].to_owned(), path[0].to_owned())).collect()
}

/// Each import of one child of `folder` by another that is not below it.
fn backward_imports(folder: &[&str], heading: &str) -> Vec<String> {
    let layers = layers(heading);
    let exports = folder.first().map(|folder| exports(folder)).unwrap_or_default();
    let child = |path: &[String]| {
        let name = path.get(folder.len()).filter(|_| path[..folder.len()] == *folder)?;
        Some(exports.get(name).unwrap_or(name).clone())
    };
    let mut checked = 0;
    let mut backward = Vec::new();
    for file in files("src/**/*.rs") {
        let module = module_of(&file);
        let is_outside = module.iter().any(|part| part == "tests") || ["lib", "main"].contains(&module[0].as_str());
        let (Some(own), false) = (child(&module), is_outside) else { continue };
        let layer = layers.get(&own).unwrap_or_else(|| panic!("docs/architecture.md lacks `{own}` under {heading}"));
        for used in imports(&file).iter().filter_map(|path| child(path)).filter(|used| *used != own) {
            let is_forbidden =
                matches!((own.as_str(), used.as_str()), ("data" | "syntax", "fatigue") | ("syntax", "data"));
            checked += 1;
            if is_forbidden || layers.get(&used).is_some_and(|used| used >= layer) {
                backward.push(format!("{} uses `{used}`", file.display()));
            }
        }
    }
    assert!(checked > 50, "only {checked} imports were found under {heading}");
    backward
}

#[test]
fn each_part_uses_only_those_above_it_in_its_table() {
    for (folder, heading) in
        [(&[][..], "# Architecture"), (&["fatigue"], "## Inside fatigue/"), (&["data"], "## Inside data/")]
    {
        assert_eq!(backward_imports(folder, heading), Vec::<String>::new());
    }
}
