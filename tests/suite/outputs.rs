//! An output never replaces a file that the run reads, and every file that it reads is hashed.

use crate::support::{Folder, root};

const DATA: &str = "a\n7\n";

fn folder_with(script: &str) -> Folder {
    Folder::new().with("day-1.csv", DATA).with("a.fat", format!("param path = \"day-1.csv\"\n{script}"))
}

fn file_count(folder: &Folder) -> usize {
    std::fs::read_dir(folder.path(".")).unwrap().count()
}

#[test]
fn a_file_that_is_read_later_is_not_replaced() {
    for output in ["write(table([{ a: 1 }]), \"./day-1.csv\")", "write(table([{ a: 1 }]), path)"] {
        for input in ["read(path)", "read(\"day-*.csv\")", "read(\"day-{2 - 1}.csv\")"] {
            let folder = folder_with(&format!("{output}\nprint {input}.a"));
            let ran = folder.wohler(&["run", "a.fat"]);
            assert!(ran.status == 2 && ran.stderr.contains("one of this script's inputs"), "{}", ran.transcript());
            assert_eq!((folder.read("day-1.csv").as_str(), file_count(&folder)), (DATA, 2));
        }
    }
}

#[test]
fn a_plot_does_not_replace_a_file_that_is_read_later() {
    let script = "param path = \"day.svg\"\nplot en1993(80), file: \"day.svg\"\nprint read(path).a";
    let folder = Folder::new().with("day.svg", DATA).with("a.fat", script);
    assert!(folder.wohler(&["run", "a.fat"]).stderr.contains("one of this script's inputs"));
    assert_eq!(folder.read("day.svg"), DATA);
}

#[test]
fn an_older_output_is_replaced_only_if_the_run_reaches_its_end() {
    let stopped = folder_with("write(table([{ a: 1 }]), path)\nprint read(\"absent.csv\")\nprint read(path)");
    assert!(stopped.wohler(&["run", "a.fat"]).stderr.contains("did not replace day-1.csv"));
    assert_eq!((stopped.read("day-1.csv").as_str(), file_count(&stopped)), (DATA, 2));

    let failed = folder_with("write(table([{ a: 1 }]), path)\nwrite(table([{ a: 2 }]), path)\nassert false");
    assert_eq!(failed.wohler(&["run", "a.fat"]).status, 1);
    assert_eq!(failed.read("day-1.csv"), "a\n2\n");
}

#[test]
fn a_table_can_be_written_and_read_back_again_and_again() {
    let script = "param path = \"out.csv\"\nwrite(table([{ a: 1 }]), path)\nassert read(path).a == [1]";
    let folder = Folder::new().with("a.fat", script);
    assert_eq!([(); 2].map(|()| folder.wohler(&["run", "a.fat"]).status), [0, 0]);
}

#[test]
fn the_file_beside_a_result_is_an_input_too() {
    let sample = |name: &str| std::fs::read(root().join("tests/scripts/formats/files").join(name)).unwrap();
    let folder = Folder::new()
        .with("run.dat", sample("hawc2_binary.dat"))
        .with("run.sel", sample("hawc2_binary.sel"))
        .with("a.fat", "print len(read(\"run.dat\"))");
    assert_eq!(folder.wohler(&["lock", "a.fat"]).status, 0);
    assert!(folder.read("a.fat.lock").contains("run.sel"));
    let ran = folder.wohler(&["eval", "write(table([{ a: 1 }]), 'run.sel')\nlen(read('run.dat'))"]);
    assert!(ran.stderr.contains("one of this script's inputs"), "{}", ran.transcript());
}
