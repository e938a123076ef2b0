//! A remark about a data file is in the working of each verdict that rests on the file, and of no other.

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
