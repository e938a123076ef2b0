//! `--report`.

use crate::support::{Folder, Ran, scripts_in};

const MAIN: &str = "## Opening words.
import \"lib/steel.fat\"
param t = 20 mm
joint toe { material: steel, curve: en1993(80), thickness: t }
## Words in the middle.
let gauge = spectrum(history: read(\"gauge.csv\").stress)
print \"counted\"
assess girder { joint: toe, load: gauge, repeats: 1e5 }
assert girder.passed
plot girder
";

fn project() -> Folder {
    Folder::new()
        .with("job/main.fat", MAIN)
        .with("job/lib/steel.fat", "material steel { yield: 355 MPa }\n")
        .with("job/gauge.csv", "stress [MPa]\n0\n100\n20\n90\n0\n")
}

fn report(script: &str) -> (Ran, String) {
    let folder = Folder::new().with("s.fat", script);
    (folder.wohler(&["run", "s.fat", "--report", "r.html"]), folder.read("r.html"))
}

#[track_caller]
fn assert_in_order(page: &str, parts: &[&str]) {
    parts.iter().fold(page, |rest, part| {
        rest.split_once(part).unwrap_or_else(|| panic!("no `{part}` in its place:\n{page}")).1
    });
}

// The hashes are those of sha256sum.
#[test]
fn a_report_holds_the_calculation_in_the_order_of_its_script() {
    let folder = project();
    assert_eq!(folder.wohler(&["run", "job/main.fat", "--set", "t=22 mm", "--report", "out/r.html"]).status, 0);
    let page = folder.read("out/r.html");
    assert_in_order(
        &page,
        &[
            "<h1>main.fat</h1>",
            "Opening words.",
            "Passed",
            "1 assessment: 1 PASS; 1 assert holds",
            "is set to <code>22 mm",
            "lib/steel.fat",
            "355 MPa",
            "22 mm",
            "20 mm",
            "Words in the middle.",
            "counted",
            ">default<",
            "<mfrac>",
            "Figure 1.",
            "assert girder.passed",
            "see <a href=\"#figure-",
            "ASTM E1049",
            env!("CARGO_PKG_VERSION"),
            "lib/steel.fat",
            "65806c4c01b01ef089c73a27666f7d7fb43359c47e027b4516fdddbfe70ec54c",
            "gauge.csv",
            "8f4c04a226c76ce5d692949bb81a4cc296a064d11b0d1a8bceff9fb5cda6c5e1",
            "Prepared by",
            "Checked by",
        ],
    );
    assert!(!["<script", "http:", "https:", "src=", "url("].iter().any(|outside| page.contains(outside)));
}

#[test]
fn the_bytes_do_not_depend_on_the_folder_or_on_how_the_path_is_typed() {
    let (one, other) = (project(), project());
    one.wohler(&["run", "job/main.fat", "--report", "a.html"]);
    Ran::of(other.command().current_dir(other.path("job/lib")).args([
        "run",
        "./../main.fat",
        "--report",
        "../../b.html",
    ]));
    Ran::of(other.command().arg(other.path("job/main.fat")).args(["--report", "c.html", "--format", "json"]));
    assert!(one.read("a.html") == other.read("b.html") && one.read("a.html") == other.read("c.html"));
}

#[test]
fn every_formula_of_every_script_is_typeset_and_every_figure_drawn() {
    let mut formulas = 0;
    for script in [scripts_in("examples"), scripts_in("tests/scripts")].concat() {
        let folder = Folder::new();
        Ran::of(folder.command().arg("run").arg(&script).args(["--report", "r.html"]));
        let page = folder.read("r.html");
        for fault in ["untypeset", "could not be drawn", "NaN ", "\"NaN"] {
            assert_eq!(page.lines().find(|line| line.contains(fault)), None, "{}", script.display());
        }
        formulas += page.matches("<math").count();
    }
    assert!(formulas > 500, "only {formulas} formulas");
}

#[test]
fn a_users_text_stays_text() {
    let (ran, page) = report(
        "## <b>prose</b> & more
         let note = '<b>let</b>'
         fn f(x) = '<b>fn</b>'
         print note
         assert note == '<b>assert</b>'
         assess a {
           joint: joint(curve: en1993(80), thickness: 60 mm), load: cycle(range: 50 MPa), repeats: 1
           waive: { thickness: '<b>waiver</b>' }
         }
         plot [1, 2], title: '<b>title</b>', y_label: '<b>axis</b>'",
    );
    assert_eq!(ran.status, 1);
    assert!(!page.contains("<b>"));
    for word in ["prose", "let", "fn", "assert", "waiver", "title", "axis"] {
        assert!(page.contains(&format!("&lt;b&gt;{word}&lt;/b&gt;")), "{word}");
    }
    assert_in_order(&page, &["Not passed", "Waived", "An assert fails at line 5", "<h2>Calculation"]);
}

#[test]
fn an_error_replaces_an_earlier_report_with_one_that_has_no_verdict() {
    for (script, flags) in [(format!("{MAIN}print 1 mm + 1 s"), &[][..]), (MAIN.to_owned(), &["--set", "u=1"])] {
        let folder = project();
        folder.wohler(&["run", "job/main.fat", "--report", "r.html"]);
        let folder = folder.with("job/main.fat", script);
        assert_eq!(folder.wohler(&[&["run", "job/main.fat", "--report", "r.html"], flags].concat()).status, 2);
        let page = folder.read("r.html");
        assert!(page.contains("stopped by an error") && !page.contains("PASS") && !page.contains("Checked by"));
    }
}

#[test]
fn a_report_is_of_one_script_and_never_replaces_an_input() {
    let folder = project().with("data.html", "x\n1\n").with("s.fat", "print read(\"data.html\").x");
    for (arguments, reason) in [
        (&["s.fat", "--report", "data.html"][..], "one of the script's inputs"),
        (&["s.fat", "--report", "job/gauge.csv"], "must end in .html"),
        (&["s.fat", "job/main.fat", "--report", "r.html"], "a report is of one script"),
    ] {
        let ran = folder.wohler(&[arguments, &["--format", "json"]].concat());
        assert!(ran.status == 2 && ran.json()["diagnostics"][0]["message"].as_str().unwrap().contains(reason));
    }
    assert!(folder.read("data.html") == "x\n1\n" && folder.read("job/gauge.csv").starts_with("stress"));
    assert!(!folder.path("r.html").exists());
}

// Category 80 lasts 2e6 cycles at 80 MPa, so the ranges from 80.05 MPa up fail.
#[test]
fn a_sweep_lists_every_verdict_and_works_those_that_govern() {
    let (_, page) = report(
        "let j = joint(curve: en1993(80))
         assess rows = [assess(joint: j, load: cycle(range: r), repeats: 2e6) \
        for r in linspace(0.05 MPa, 99.95 MPa, 1000)]",
    );
    assert_in_order(
        &page,
        &["200 FAIL, 800 PASS", "rows[999]", "rows[799]", "<h2>Calculation", "rows[0]", "rows[500]"],
    );
    assert_eq!(page.matches("<ol class=\"working\">").count(), 2);
    assert!(page.len() < 400_000);
}

#[test]
fn a_figure_can_call_a_function_of_the_script_and_a_warning_is_shown() {
    let (_, page) = report(
        "let j = joint(curve: R => sn_curve(range: 100 MPa * (1 - R), at: 1e6, m: 5, R: R))
         assess a { joint: j, load: cycle(range: 50 MPa, R: 0), repeats: 1e6, gamma_f: 0.9 }",
    );
    assert_in_order(&page, &["1 warning", "Warning at line 2", "against the S-N curve", "Haigh diagram"]);
}
