//! How diagnostics look, in full.

use crate::support::{Folder, scripts_in};

fn shown(script: &str) -> String {
    Folder::new()
        .with("a.fat", script)
        .with("gap.csv", "time [s],stress [MPa]\n0,0\n1,\n2,5\n")
        .wohler(&["run", "a.fat"])
        .transcript()
}

#[test]
fn one_of_each_kind() {
    let scripts = [
        "let gap = 1/2 mm",
        "let thickness = 20 mm\nlet twice = 2 * thicknes",
        "let x = 100 MPa + 2 mm",
        "let c = cycle(100 MPa)",
        "material steel {\n  yeild: 355 MPa\n}",
        "material steel { yield: 355 }",
        "let limit = 62 MPa\nlet limit = 80 MPa",
        "fn stress(force) = force / 100 mm^2 + 1 kN\nfn twice(force) = 2 * stress(force)\nprint twice(5 kN)",
        "fn f(n) = f(n + 1)\nlet x = f(0)",
        "let stress = read(\"gap.csv\").stress\nprint spectrum(history: stress).count",
        "material iron { yield: 340 MPa }\njoint rib { material: iron, flaw: flaw(sqrt_area: 1 mm) }\n\
        print fatigue_limit(rib, R: 0, method: murakami())",
        "let h = 200 mm\nprint 12 kN/h",
        "print life(en1993(80), range: 800 MPa)",
        "assert [1, 2.5, 3] mm == [1, 2, 3] mm within 1 %\nassert 1.0000001 <= 1\nprint \"the run goes on\"",
    ];
    insta::assert_snapshot!(scripts.map(shown).join("\n"));
}

#[test]
fn a_very_long_line_is_clipped_around_the_fault() {
    let transcript = shown(&format!("let x = [{}missing, {}]", "1, ".repeat(40_000), "2, ".repeat(40_000)));
    assert!(
        transcript.len() < 2000 && transcript.contains("a.fat:1:120010") && transcript.contains("missing, 2"),
        "{transcript}"
    );
}

#[test]
fn check_reports_all_that_can_be_known_without_data() {
    let script = "param unused = 1 mm\n\
        let record = read(\"nowhere.csv\")\n\
        fn never_called(x) = life(en1993(80), rnage: x) + typo\n\
        fn wrong_units(x) = x * (1 mm + 1 MPa)\n\
        let broken = 1 +* 2\n\
        joint toe { curve: en1993(80), thickness: 20 mm }\n\
        assess a { joint: toe, load: spectrum(history: record.s * broken), waive: { thickness: \"Thin\" } }\n\
        assess b { joint: toe, load: spectrum(history: record.s), method: murakami() }\n\
        print a.life + 1 mm, a.utilization\n\
        print a.utilization\n";
    insta::assert_snapshot!(Folder::new().with("a.fat", script).wohler(&["check", "a.fat"]).transcript());
}

#[test]
fn check_finds_each_error_that_needs_no_data() {
    for script in scripts_in("tests/scripts/errors") {
        if !std::fs::read_to_string(&script).unwrap().contains("read(") {
            assert_eq!(Folder::new().wohler(&["check", script.to_str().unwrap()]).status, 2, "{}", script.display());
        }
    }
}

#[test]
fn a_likely_slip_gets_a_warning() {
    let slips = [
        ("print solve(x => if x < 3 then -1 else 1, from: 0, to: 9)", "it jumps between -1 and 1"),
        (
            "let f = fit_sn(range: [200, 100, 100] MPa, cycles: [1e5, 1e7, 1e7], runout: [true, false, false], m: 3)",
            "wrong way round",
        ),
        ("let c = design_curve(sn_curve(range: 9 MPa, at: 1e6, m: 3, scatter: 0))", "no margin"),
        ("let v = assess(joint: joint(curve: en1993(80)), load: cycle(range: 9 MPa), gamma_m: 0.9)", "lowers the load"),
    ];
    for (script, words) in slips {
        let transcript = shown(script);
        assert!(transcript.contains("warning[method::doubtful]") && transcript.contains(words), "{transcript}");
    }
}

#[test]
fn check_knows_what_an_assessment_of_a_file_lacks() {
    let slips = [
        ("history: read(\"x.csv\").s", "service: 1 year", "no `duration`"),
        ("history: read(\"x.csv\").s, duration: 1 h", "gamma_m: 1.1", "needs `service` or `repeats`"),
        ("history: read(\"x.csv\").s -> kN", "repeats: 9", "must be a stress"),
    ];
    for (load, rest, words) in slips {
        let script =
            format!("spectrum s {{ {load} }}\nassess a {{ joint: joint(curve: en1993(80)), load: s, {rest} }}");
        let ran = Folder::new().with("a.fat", script).wohler(&["check", "a.fat"]);
        assert!(ran.status == 2 && ran.stderr.contains(words), "{}", ran.transcript());
    }
}
