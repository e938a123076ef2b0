//! Arithmetic on long columns stays in the file. It must give the values and errors of lists in memory.

use crate::support::Folder;

const ROWS: usize = 30_000;

/// A file whose row `at` is replaced for each of `odd`.
fn channels(odd: &[(usize, &str)]) -> Folder {
    let row = |at: usize| match odd.iter().find(|(place, _)| *place == at) {
        Some((_, row)) => format!("{row}\n"),
        None => format!("{}.25,{}.5,{}\n", at % 97 + 1, at % 89 + 1, ["a", "b"][at % 2]),
    };
    Folder::new().with("t.csv", format!("x [MPa],y [ksi],tag\n{}", (0..ROWS).map(row).collect::<String>()))
}

/// The first error of `print`, with `x` and `y` in the file and then in memory.
fn both_ways(folder: &Folder, expression: &str) -> [String; 2] {
    ["", "[t.tag != \"\"]"].map(|rows| {
        let script = format!("let t = read(\"t.csv\")\nlet x = t.x{rows}\nlet y = t.y{rows}\nprint {expression}\n");
        std::fs::write(folder.path("s.fat"), script).unwrap();
        let json = folder.wohler(&["run", "s.fat", "--format", "json"]).json();
        format!("{} {}", json["diagnostics"][0]["message"], json["diagnostics"][0]["line"])
    })
}

#[test]
fn streamed_values_have_the_bits_of_loaded_ones() {
    let folder = channels(&[]);
    for formula in ["2.5 * x + 0 * y - y / 3", "x * y / (x + y)", "sqrt(x^2 + 3 * y^2)", "abs(y - x)", "1 MPa^2 / x"] {
        let in_memory = formula.replace('x', "a").replace('y', "b");
        let script = format!(
            "let t = read(\"t.csv\")\nlet x = t.x\nlet y = t.y\nlet streamed = {formula}\n\
             let a = x[t.tag != \"\"]\nlet b = y[t.tag != \"\"]\nlet loaded = {in_memory}\n\
             assert spectrum(history: streamed).count == spectrum(history: loaded).count\n\
             assert max(abs(streamed - loaded)) == 0\n"
        );
        std::fs::write(folder.path("s.fat"), script).unwrap();
        let ran = folder.wohler(&["run", "s.fat"]);
        assert_eq!(ran.status, 0, "{formula}: {}", ran.transcript());
    }
}

#[test]
fn streamed_errors_are_those_of_loaded_lists() {
    type ChangedRows<'a> = &'a [(usize, &'a str)];
    let cases: [(ChangedRows, &str, &str); 4] = [
        (&[(25_000, "0,0,a")], "x / y * 1 MPa", "(0 MPa) / (0 ksi) is not a number, at item 25000"),
        (&[(29_000, "-4,1,a"), (7, "0,0,a")], "sqrt(x * 1 MPa) * (x / y)", "at item 29000"),
        (&[(28_000, ",1,a"), (9, "1,,a")], "x + y", "line 28002: column `x` has a gap"),
        (&[(12, "inf,1,a")], "0 * x + y", "(0) * (inf MPa) is not a number, at item 12"),
    ];
    for (odd, formula, message) in cases {
        let [streamed, loaded] = both_ways(&channels(odd), &format!("spectrum(history: {formula}).count"));
        assert!(streamed.contains(message), "{streamed}");
        assert_eq!(streamed, loaded);
    }
}

#[test]
fn a_long_column_of_text_is_a_list_like_any_other() {
    let script = "let t = read(\"t.csv\")\nassert len(t[t.tag == \"a\"]) == 15000 and t.tag[-1] == \"b\"\n\
        assert t[t.tag != \"a\"].tag == \"b\"\nassert read(write(t, \"copy.csv\")) == t\n";
    let ran = channels(&[]).with("s.fat", script).wohler(&["run", "s.fat"]);
    assert_eq!(ran.status, 0, "{}", ran.transcript());
}
