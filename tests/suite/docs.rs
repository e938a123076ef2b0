//! The scripts and transcripts in the docs are run, and their links are followed.

use crate::support::{Folder, files, root, text_of};
use std::path::{Path, PathBuf};

struct Block {
    language: String,
    text: String,
}

fn pages() -> Vec<PathBuf> {
    [files("README.md"), files("docs/**/*.md"), files("examples/**/*.md")].concat()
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
