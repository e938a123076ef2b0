//! Workbooks that a script writes, and slices of columns that are too long to load.

use crate::support::{Folder, Ran};
use std::fmt::Write;
use std::fs;

fn run(folder: &Folder, script: &str) -> Ran {
    fs::write(folder.path("script.fat"), script).unwrap();
    let ran = Ran::of(folder.command().args(["run", "script.fat"]));
    assert_eq!(ran.status, 0, "{}", ran.transcript());
    ran
}

#[test]
fn a_workbook_reads_back_and_has_the_same_bytes_each_time() {
    let script = r#"
        let t = table({
          "=name": ["007", "=1+1", " total ", "n/a"]
          life: [1 / 3, inf, 0, 2e-7] year
          share: [5, 10, 0.5, 100] %
          passed: [true, false, true, true]
          seen: date("2024-03-13 08:30") + [0, 1, 2, 300] day
          note: ["", "", "see above", ""]
        })
        write(t, "out.XLSX")
        assert read("out.XLSX") == t and "{read('out.XLSX').seen[0]}" == "2024-03-13 08:30:00"
    "#;
    let [first, second] = [Folder::new(), Folder::new()].map(|folder| {
        run(&folder, script);
        fs::read(folder.path("out.XLSX")).unwrap()
    });
    assert!(first.starts_with(b"PK"));
    assert_eq!(first, second);
}

/// Column `n` counts from 0, so the sum of a slice has a closed form.
#[test]
fn a_slice_of_a_long_column_has_exactly_its_rows() {
    let folder = Folder::new();
    for (file, rows) in [("long-1.csv", 0..700_000), ("long-2.csv", 700_000..1_200_000)] {
        let mut text = String::from("n,odd\n");
        rows.for_each(|row| writeln!(text, "{row},{}", row % 2).unwrap());
        fs::write(folder.path(file), text).unwrap();
    }
    run(
        &folder,
        r#"
        let t = read("long-*.csv")
        fn between(a, b) = (a + b - 1) * (b - a) / 2
        assert t.n[699_998:700_002] == [699_998, 699_999, 700_000, 700_001] and t.n[-1:] == [1_199_999]
        let most = t[11:-20]
        assert sum(most.n) == between(11, 1_199_980) and most.n[0] == 11 and most.n[-1] == 1_199_979
        assert sum(most.n[9:] + most.odd[9:]) == between(20, 1_199_980) + 599_980
        assert (t.n - t.odd)[800_001:800_003] == [800_000, 800_002]
        assert t.n[1:4] - t.n[:3] == [1, 1, 1]
        assert min(sqrt(t.n[100:] - 100)) == 0
        "#,
    );
}
