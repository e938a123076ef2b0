//! Lock files.

use crate::support::{Folder, Ran, root};

const SCRIPT: &str = "param kt = 1\n\
    assess toe { joint: joint(curve: en1993(80), kt: kt), \
        load: spectrum(history: read(\"g.csv\").s, duration: 1 h), service: 1 year }\n";
const DATA: &str = "s [MPa]\n0\n80\n0\n";

fn locked() -> Folder {
    let folder = Folder::new().with("spec/a.fat", SCRIPT).with("spec/g.csv", DATA);
    assert_eq!(folder.wohler(&["lock", "spec/a.fat"]).status, 0);
    folder
}

fn run_locked(folder: &Folder, flags: &[&str]) -> Ran {
    folder.wohler(&[&["run", "spec/a.fat", "--locked"], flags].concat())
}

// The damage is 8766 / 2e6, and the hash is that of `sha256sum`.
#[test]
fn a_lock_is_small_and_readable() {
    insta::assert_snapshot!(locked().read("spec/a.fat.lock"));
}

#[test]
fn noise_passes_and_leaves_the_lock_alone() {
    let folder = locked();
    let before = folder.read("spec/a.fat.lock");
    assert_eq!(run_locked(&folder, &["--set", "kt=1.0000001"]).status, 0);
    folder.wohler(&["lock", "spec/a.fat", "--set", "kt=1.0000001"]);
    assert_eq!(folder.read("spec/a.fat.lock"), before);
}

#[test]
fn a_changed_figure_fails_though_the_verdict_still_passes() {
    let ran = run_locked(&locked(), &["--set", "kt=2"]);
    assert!(
        ran.status == 1
            && ran.stdout.starts_with("PASS")
            && ran.stdout.contains("CHANGED  toe  damage: 0.004383 → 0.035064"),
        "{}",
        ran.transcript()
    );
    let json = run_locked(&locked(), &["--set", "kt=2", "--format", "json"]).json();
    assert_eq!(json["lock_changes"][0]["before"], "0.004383");
}

#[test]
fn changed_data_fails_though_no_figure_has_changed() {
    let ran = run_locked(&locked().with("spec/g.csv", format!("{DATA}0\n")), &[]);
    assert!(
        ran.status == 1
            && ran.stdout.matches("CHANGED").count() == 1
            && ran.stdout.contains("CHANGED  g.csv  data: sha256:"),
        "{}",
        ran.transcript()
    );
}

#[test]
fn a_verdict_that_comes_or_goes_is_a_change() {
    let ran = run_locked(&locked().with("spec/a.fat", SCRIPT.replace("toe", "root")), &[]);
    assert!(
        ran.status == 1
            && ran.stdout.contains("root  status: (none) → PASS")
            && ran.stdout.contains("toe  status: PASS → (none)"),
        "{}",
        ran.transcript()
    );
}

#[test]
fn a_missing_damaged_or_newer_lock_is_an_error() {
    assert_eq!(run_locked(&Folder::new().with("spec/a.fat", "print 1"), &[]).status, 2);
    let conflicted = locked().with("spec/a.fat.lock", "format = 1\n<<<<<<< ours\n");
    assert!(run_locked(&conflicted, &[]).stderr.contains("a.fat.lock:2: the lock file is damaged"));
    let newer = locked().with("spec/a.fat.lock", "format = 99\n");
    assert_eq!([run_locked(&newer, &[]).status, newer.wohler(&["lock", "spec/a.fat"]).status], [2, 2]);
    assert_eq!(newer.read("spec/a.fat.lock"), "format = 99\n");
}

#[test]
fn an_error_leaves_the_lock_as_it_was() {
    let folder = locked().with("spec/a.fat", "let x = missing");
    let before = folder.read("spec/a.fat.lock");
    assert_eq!((folder.wohler(&["lock", "spec/a.fat"]).status, folder.read("spec/a.fat.lock")), (2, before));
}

#[test]
fn a_lock_checked_out_on_windows_is_the_same_lock() {
    let folder = locked();
    let saved = format!("\u{feff}{}", folder.read("spec/a.fat.lock").replace('\n', "\r\n"));
    assert_eq!(run_locked(&folder.with("spec/a.fat.lock", saved), &[]).status, 0);
}

/// The files in tests/stored are as users hold them, and are never written again.
#[test]
fn stored_locks_and_the_example_project_hold() {
    for script in ["tests/stored/lock_format_1.fat", "examples/project/runway.fat", "examples/project/bracket.fat"] {
        let ran = crate::support::run_script(&root().join(script), &["--locked"]);
        assert_eq!(ran.status, 0, "{}", ran.transcript());
    }
}
