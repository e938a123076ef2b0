//! The commands, their flags and their exit statuses.

use crate::support::{Folder, Ran};
use serde_json::json;
use std::io::Write;
use std::process::Stdio;

/// 80 MPa on category 80 lasts 2e6 cycles, so the damage is 0.5 at the declared range.
const SCRIPT: &str = "param range = 80 MPa\n\
    assess toe { joint: joint(curve: en1993(80)), load: cycle(range: range), repeats: 1e6 }\n";

fn project() -> Folder {
    Folder::new().with("a.fat", SCRIPT)
}

#[test]
fn a_verdict_is_one_line_and_then_comes_a_count() {
    let expected =
        "PASS  toe  damage 0.5 of 1  life 2e6 cycles  safety factor 1.26\n1 assessment: 1 PASS\nexit status 0\n";
    assert_eq!(project().wohler(&["run", "a.fat"]).transcript(), expected);
    assert_eq!(project().wohler(&["a.fat"]).transcript(), expected);
}

#[test]
fn set_replaces_a_param_with_a_value_of_the_same_dimension() {
    let failed = project().wohler(&["run", "a.fat", "--set", "range=160 MPa"]);
    assert_eq!(
        (failed.status, failed.stdout.lines().next()),
        (1, Some("FAIL  toe  damage 4 of 1  life 250000 cycles  safety factor 0.63"))
    );
    for (setting, words) in [
        ("range=160 mm", "cannot be set to a length"),
        ("range=160", "`160 MPa`"),
        ("rnage=1 MPa", "did you mean `range`"),
    ] {
        let ran = project().wohler(&["run", "a.fat", "--set", setting]);
        assert!(ran.status == 2 && ran.stdout.is_empty() && ran.stderr.contains(words), "{}", ran.transcript());
    }
}

#[test]
fn a_figure_that_just_fails_is_not_rounded_to_one_that_passes() {
    // The damage is 0.5 × (100.794 / 80)³ = 1.00001.
    let ran = project().wohler(&["run", "a.fat", "--set", "range=100.794 MPa"]);
    assert!(
        ran.stdout.starts_with("FAIL  toe  damage 1.00001 of 1  life 999990 cycles  safety factor 0.999997"),
        "{}",
        ran.stdout
    );
}

#[test]
fn explain_reads_like_a_hand_calculation() {
    insta::assert_snapshot!(project().wohler(&["run", "a.fat", "--explain"]).transcript());
}

#[test]
fn json_is_one_object_also_after_an_error() {
    let script = format!("{SCRIPT}print life(en1993(80), range: 1 MPa)\nassert 1 == 2\nlet σ = 1 + missing\n");
    let ran = Folder::new().with("a.fat", script).wohler(&["run", "a.fat", "--format", "json"]);
    let json = ran.json();
    assert_eq!((ran.status, &json["schema"], &json["output"]), (2, &json!(1), &json!(["inf"])));
    let verdict = &json["assessments"][0];
    let error = &json["diagnostics"][0];
    assert_eq!([&verdict["name"], &verdict["status"], &verdict["method"]], ["toe", "PASS", "miner"]);
    assert!((verdict["utilisation"].as_f64().unwrap() - 0.5).abs() < 1e-12);
    assert_eq!(json["asserts"][0]["message"], "found 1 == 2");
    assert_eq!(
        [&error["code"], &error["file"], &error["line"], &error["column"]],
        [&json!("name::unknown"), &json!("a.fat"), &json!(5), &json!(13)]
    );
    assert_eq!(
        project().wohler(&["run", "--no-such-flag", "--format", "json"]).json()["diagnostics"][0]["code"],
        "command::usage"
    );
}

#[test]
fn junit_has_a_case_for_each_verdict_assert_and_error() {
    let script = "joint thick { curve: en1993(80), thickness: 40 mm }\n\
        assess toe { joint: thick, load: cycle(range: 10 MPa), repeats: 1, \
        waive: { thickness: \"<b> & \u{1b}[2J\" } }\n\
        assert 1 < 2\nassert \"]]>\" == \"<\"\nprint \"a < b\"\nlet x = 1 mm + 1\n";
    insta::assert_snapshot!(Folder::new().with("a.fat", script).wohler(&["run", "a.fat", "--format", "junit"]).stdout);
}

#[test]
fn eval_prints_its_last_expression() {
    assert_eq!(
        project().wohler(&["eval", "let area = 100 mm^2\n1\n-12 kN / area"]).transcript(),
        "-120 MPa\nexit status 0\n"
    );
}

#[test]
fn standard_input_runs_as_a_script() {
    let folder = project();
    let ran = Ran::of(folder.command().stdin(std::fs::File::open(folder.path("a.fat")).unwrap()));
    assert_eq!(ran.transcript(), folder.wohler(&["a.fat"]).transcript());
}

#[test]
fn a_script_saved_on_windows_runs() {
    let text = format!("\u{feff}{}", SCRIPT.replace('\n', "\r\n"));
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into_bytes(), utf16] {
        assert_eq!(
            Folder::new().with("a.fat", bytes).wohler(&["a.fat"]).transcript(),
            project().wohler(&["a.fat"]).transcript()
        );
    }
}

#[test]
fn an_import_brings_names_and_asserts_but_says_nothing() {
    let library =
        format!("{SCRIPT}print \"noise\"\nwrite(table([{{ a: 1 }}]), \"noise.csv\")\nassert range > 100 MPa\n");
    let folder = Folder::new()
        .with("lib/a.fat", library)
        .with("lib/b.fat", "import \"a.fat\"")
        .with("main.fat", "import \"lib/a.fat\"\nimport \"lib/b.fat\"\nprint toe.status");
    let expected = "FAIL  lib/a.fat:5:1  assert range > 100 MPa\n  found 80 MPa > 100 MPa\nPASS\n\
        1 of 1 assert failed\nexit status 1\n";
    assert_eq!(folder.wohler(&["main.fat"]).transcript(), expected);
    assert!(!folder.path("noise.csv").exists());
}

#[test]
fn a_script_writes_only_below_the_output_folder_and_never_over_an_input() {
    let folder = Folder::new().with("in.csv", "a\n1\n");
    let write_to =
        |path: &str, out: &str| folder.wohler(&["eval", &format!("write(read(\"in.csv\"), '{path}')"), "--out", out]);
    assert_eq!(
        (
            write_to("sub/copy.csv", "out").status,
            folder.read("out/sub/copy.csv").trim_start_matches('\u{feff}').lines().count()
        ),
        (0, 2)
    );
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path("out/up")).unwrap();
    let outside = folder.path("outside.csv");
    for (path, out) in [
        ("../outside.csv", "out"),
        (outside.to_str().unwrap(), "out"),
        #[cfg(unix)]
        ("up/outside.csv", "out"),
        ("./in.csv", "."),
    ] {
        assert!(write_to(path, out).stderr.contains("file::output"), "{path}");
    }
    assert!(
        folder.wohler(&["eval", "write(table([{ a: 2 }]), 'in.csv')\nread('in.csv')"]).stderr.contains("file::output")
    );
    assert!(!outside.exists() && folder.read("in.csv") == "a\n1\n");
}

#[test]
fn users_text_cannot_drive_the_terminal() {
    let ran = Folder::new().with("a.fat", "print \"\u{1b}[2J\"\nlet x = \"\u{1b}[2J\" + 1").wohler(&["a.fat"]);
    assert!(ran.status == 2 && !ran.transcript().contains('\u{1b}'));
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_true_status() {
    let mut child =
        project().command().stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"print 1\nassert false\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(1), 0));
}

#[test]
fn fmt_rewrites_once_and_leaves_a_broken_file_alone() {
    let folder = Folder::new().with("a.fat", "let  x=1 mm+2 mm # why\n").with("broken.fat", "let  x=(1\n");
    assert_eq!(
        (folder.wohler(&["fmt", "--check", "a.fat"]).status, folder.read("a.fat").as_str()),
        (1, "let  x=1 mm+2 mm # why\n")
    );
    assert_eq!(folder.wohler(&["fmt", "broken.fat", "a.fat"]).status, 2);
    assert_eq!([folder.read("a.fat"), folder.read("broken.fat")], ["let x = 1 mm + 2 mm  # why\n", "let  x=(1\n"]);
    assert_eq!(folder.wohler(&["fmt", "--check", "a.fat"]).transcript(), "exit status 0\n");
}

#[test]
fn doc_shows_an_entry_or_offers_the_nearest() {
    assert!(project().wohler(&["doc", "dnv"]).stdout.contains("DNV-RP-C203, 2016 and 2019"));
    let ran = project().wohler(&["doc", "rainflw"]);
    assert!(ran.status == 2 && ran.stderr.contains("did you mean `rainflow`"));
}

#[test]
fn completions_name_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = project().wohler(&["completions", shell]).stdout;
        assert!(script.contains("locked") && script.contains("fmt"), "{shell}");
    }
}

#[test]
fn a_label_names_a_verdict_of_a_list() {
    let script = format!("{SCRIPT}assess shaft = [toe with {{ label: \"groove\" }}, toe]");
    let json = Folder::new().with("a.fat", script).wohler(&["a.fat", "--format", "json"]).json();
    assert_eq!([&json["assessments"][1]["name"], &json["assessments"][2]["name"]], ["shaft[groove]", "shaft[1]"]);
}

#[test]
fn a_pattern_sees_a_file_that_was_just_written() {
    let script = "let t = table([{ a: 1 }])\nwrite(t, 'g-1.csv')\nprint len(read('g-*.csv'))\n\
        write(t, 'g-2.csv')\nlen(read('g-*.csv'))";
    assert_eq!(Folder::new().wohler(&["eval", script]).stdout, "1\n2\n");
}
