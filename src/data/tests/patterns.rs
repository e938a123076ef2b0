//! Paths, and patterns that join files.

use super::*;

fn joined(first: &str, second: &str) -> String {
    Folder::with(&[("d-1", first.as_bytes()), ("d-2", second.as_bytes())]).show("d-*", "x", &ReadOptions::default())
}

#[test]
fn files_join_in_natural_order() {
    let folder = Folder::with(&[("d-10", b"x\n10\n"), ("d-9", b"x\n9\n"), ("d-011", b"x\n11\n"), ("e", b"x\n0\n")]);
    assert_eq!(folder.show("d-*", "x", &ReadOptions::default()), "9 10 11");
    let files = folder.read("d-*", &ReadOptions::default()).unwrap().files();
    assert_eq!(files.iter().map(|file| file.name.as_str()).collect::<Vec<_>>(), ["d-9", "d-10", "d-011"]);
}

#[test]
fn columns_are_matched_by_name_and_converted() {
    assert_eq!(joined("t,x [kN]\n0,1\n", "X (N);t\n2500;1\n"), "1 2.5 kN");
    assert_eq!(joined("t,x [kN]\n", "t,x [N]\n0,2000\n"), "2 kN");
    assert_eq!(joined("t,x\n", "t,x\n0,a\n"), "[\"a\"]");
    assert_eq!(joined("t,x\n0,1\n", "t,y\n0,1\n"), "NoSuchColumn: d-2 has no column `x`");
    let mismatch = "BadColumn: d-2: column `x` holds a stress (MPa), but in d-1 it holds a force (kN)";
    assert_eq!(joined("x [kN]\n1\n", "x [MPa]\n1\n"), mismatch);
    assert!(joined("x [microstrain]\n1\n", "x\n1\n").starts_with("BadColumn: d-2"));
    assert!(joined("x\n1\n", "x\na\n").starts_with("BadColumn: d-2"));
    assert!(joined("x\n1\n", "x\n1\nNaN\n").starts_with("Gap: d-2, line 3"));
}

#[test]
fn a_path_that_is_no_file_is_refused() {
    let folder = Folder::with(&[("a[1].csv", b"x\n1\n"), ("a1.csv", b"x\n2\n")]);
    let show = |path| folder.show(path, "x", &ReadOptions::default());
    assert_eq!(show("a[1].csv"), "1");
    assert_eq!(show("b*.csv"), "Unreadable: no file matches b*.csv");
    assert_eq!(show("."), "Unreadable: . is a folder, not a file");
    assert_eq!(folder.read("a2.csv", &ReadOptions::default()).unwrap_err().help.unwrap(), "did you mean `a1.csv`?");
}

#[cfg(unix)]
#[test]
fn a_pipe_is_refused_without_waiting_for_a_writer() {
    let folder = Folder::with(&[]);
    assert!(std::process::Command::new("mkfifo").arg(folder.0.path().join("p")).status().unwrap().success());
    assert_eq!(folder.show("p", "x", &ReadOptions::default()), "Unreadable: p is a pipe or a device, not a file");
}
