//! The reference is generated from the builtins, and its examples run.

use crate::support::{Folder, root};

fn page() -> String {
    Folder::new().wohler(&["doc", "--markdown"]).stdout
}

#[test]
fn the_page_in_docs_is_not_stale() {
    let stored = std::fs::read_to_string(root().join("docs/reference.md")).unwrap().replace("\r\n", "\n");
    assert!(stored == page(), "run `cargo run -- doc --markdown > docs/reference.md`");
}

#[test]
fn every_example_runs_and_uses_its_builtin() {
    let page = page();
    let entries: Vec<&str> = page.split("\n### ").skip(1).collect();
    assert!(entries.len() > 70);
    for entry in entries {
        let name = entry.lines().next().unwrap();
        let example = entry.split("```wohler\n").nth(1).unwrap().split("```").next().unwrap();
        let ran = Folder::new().with("example.fat", example).wohler(&["run", "example.fat"]);
        assert!(ran.status == 0 && ran.stderr.is_empty(), "{name}:\n{example}\n{}", ran.transcript());
        assert!(
            example.contains(name) && (example.contains("assert") || name == "plot"),
            "the example of {name} shows nothing of it"
        );
    }
}
