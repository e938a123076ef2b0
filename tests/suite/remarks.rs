//! What a verdict remarks on besides its figures: the files behind it, and what it rests on.

use crate::support::Folder;

const SCRIPT: &str = r#"
joint toe { curve: en1993(80) }
fn gauge(path) = read(path, drop_missing: "stress").stress
fn check(samples) = assess(joint: toe, load: spectrum(history: samples))
let a = gauge("a.csv")
let span = max(a) - min(a)
assess unrelated { joint: toe, load: cycle(range: 80 MPa), repeats: 1 }
assess direct = check(2 * a)
assess through_a_number { joint: toe, load: cycle(range: span), repeats: 1 }
assess each = [check(gauge(path)) for path in ["a.csv", "b.csv"]]
assess again = direct with { gamma_f: 1.1 }
"#;

#[test]
fn remarks_follow_the_values_that_were_read() {
    let data = "time,stress [MPa]\n0,0\n1,\n2,80\n3,0\n";
    let folder = Folder::new().with("a.csv", data).with("b.csv", data).with("main.fat", SCRIPT);
    let json = folder.wohler(&["run", "main.fat", "--format", "json"]).json();
    let named: Vec<Vec<&str>> = json["assessments"]
        .as_array()
        .unwrap()
        .iter()
        .map(|verdict| {
            ["a.csv", "b.csv"].into_iter().filter(|file| verdict["working"].to_string().contains(file)).collect()
        })
        .collect();
    assert_eq!(named, [&[][..], &["a.csv"], &["a.csv"], &["a.csv"], &["b.csv"], &["a.csv"]]);
}

#[test]
fn a_pass_that_rests_on_the_fatigue_limit_says_so() {
    let run = |script: &str| Folder::new().with("main.fat", script).wohler(&["main.fat"]).stdout;
    let under = "assess toe { joint: joint(curve: en1993(80)), load: cycle(range: 50 MPa), repeats: 1e8 }";
    // 1e8 × (50 / 80)³ / 2e6 = 12.2
    let said = run(under);
    assert!(said.contains("under the fatigue limit") && said.contains("the damage would be 12.2"), "{said}");
    let said = run(&under.replace("1e8", "1e6"));
    assert!(said.contains("under the fatigue limit") && !said.contains("would be"), "{said}");
    let said = run(&under.replace("en1993(80)", "aashto(\"C\")"));
    assert!(said.starts_with("FAIL") && said.contains("endurance()"), "{said}");
}

#[test]
fn the_working_names_the_lines_skipped_deep_in_a_long_file() {
    let header = "a,b,c,stress [MPa]\n";
    let run = "0,0,0,0\n0,0,0,50\n".repeat(100_000);
    let script = "let gauge = spectrum(history: read(\"rig.csv\").stress)
        assess toe { joint: joint(curve: en1993(80)), load: gauge }";
    let folder = Folder::new().with("rig.csv", [header, &run, header, &run].concat()).with("main.fat", script);
    let working =
        folder.wohler(&["run", "main.fat", "--format", "json"]).json()["assessments"][0]["working"].to_string();
    assert!(working.contains("400002") && working.contains("skipped line 200002"), "{working}");
}
