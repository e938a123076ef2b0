//! The scripts and transcripts in the docs are run, and their links are followed.

use crate::support::{Folder, root};
use std::path::{Path, PathBuf};

struct Block {
    language: String,
    text: String,
}

fn files(pattern: &str) -> Vec<PathBuf> {
    let found = glob::glob(&format!("{}/{pattern}", glob::Pattern::escape(&root().to_string_lossy()))).unwrap();
    found.map(Result::unwrap).filter(|path| path.is_file()).collect()
}

fn pages() -> Vec<PathBuf> {
    [files("README.md"), files("docs/**/*.md"), files("examples/**/*.md")].concat()
}

fn text_of(page: &Path) -> String {
    std::fs::read_to_string(page).unwrap().replace("\r\n", "\n")
}

fn blocks(page: &Path) -> Vec<Block> {
    let block = |fenced: &str| {
        fenced.split_once('\n').map(|(language, text)| Block { language: language.to_owned(), text: text.to_owned() })
    };
    text_of(page).split("```").skip(1).step_by(2).filter_map(block).collect()
}

fn with_examples() -> Folder {
    let copy = |folder: Folder, path: &PathBuf| {
        folder.with(path.strip_prefix(root()).unwrap().to_str().unwrap(), std::fs::read(path).unwrap())
    };
    files("examples/**/*").iter().fold(Folder::new(), copy)
}

/// Splits at spaces, but not within quotes.
fn words(command: &str) -> Vec<&str> {
    let quote = if command.contains('\'') { '\'' } else { '"' };
    command
        .split(quote)
        .enumerate()
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

#[test]
fn every_script_runs_and_every_transcript_is_true() {
    for page in pages().iter().filter(|page| !page.ends_with("reference.md")) {
        let (mut folder, mut script) = (with_examples(), String::new());
        for block in blocks(page) {
            if block.language == "wohler" {
                // The tutorial's blocks make one file, which its transcripts run.
                script = if page.ends_with("tutorial.md") { script + &block.text } else { block.text.clone() };
                folder = folder.with("stiffener.fat", &script);
                let ran = folder.wohler(&["run", "stiffener.fat"]);
                assert_eq!(ran.status, 0, "{}:\n{}\n{}", page.display(), block.text, ran.transcript());
            }
            for exchange in block.text.split("$ wohler ").skip(1).filter(|_| block.language == "console") {
                let (command, shown) = exchange.split_once('\n').unwrap();
                let ran = folder.wohler(&words(command));
                assert_eq!(ran.stdout + &ran.stderr, shown, "{}: wohler {command}", page.display());
            }
        }
    }
}

fn anchor(heading: &str) -> String {
    heading
        .trim_start_matches('#')
        .trim()
        .to_lowercase()
        .replace(' ', "-")
        .replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        let prose: String = text_of(&page).split("```").step_by(2).collect();
        for link in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| Some(rest.split_once(')')?.0))
            .filter(|link| !link.contains("://"))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || text_of(&target).lines().any(|line| line.starts_with('#') && anchor(line) == heading);
            assert!(target.exists() && (heading.is_empty() || has_heading()), "{}: {link}", page.display());
        }
    }
}

#[test]
fn each_part_of_src_uses_only_those_above_it() {
    let table = text_of(&root().join("docs/architecture.md"));
    let names = |line: &str| {
        line.split('|')
            .nth(1)
            .unwrap()
            .split('`')
            .skip(1)
            .step_by(2)
            .map(|part| part.trim_end_matches(".rs").trim_end_matches('/').to_owned())
            .collect()
    };
    let layers: Vec<Vec<String>> =
        table.split("\n## ").next().unwrap().lines().filter(|line| line.starts_with("| `")).map(names).collect();
    let layer_of = |part: &str| layers.iter().position(|layer| layer.iter().any(|name| name == part));
    for file in
        files("src/**/*.rs").iter().filter(|file| !file.ends_with("src/lib.rs") && !file.ends_with("src/main.rs"))
    {
        let part = file
            .strip_prefix(root().join("src"))
            .unwrap()
            .iter()
            .next()
            .unwrap()
            .to_str()
            .unwrap()
            .trim_end_matches(".rs");
        let own = layer_of(part).unwrap_or_else(|| panic!("docs/architecture.md lacks `{part}`"));
        let text = text_of(file);
        for used in text
            .split("crate::")
            .skip(1)
            .filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty()))
        {
            let is_forbidden = matches!((part, used), ("data" | "syntax", "fatigue") | ("syntax", "data"));
            assert!(used == part || (layer_of(used) < Some(own) && !is_forbidden), "{} uses `{used}`", file.display());
        }
    }
}
