//! Numbers, dates, gaps and encodings.

use super::*;
use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

#[test]
fn numbers_are_read_however_they_are_spelt() {
    check(&[
        ("t,x\n0,+1.5E+01\n1,1.0D+03\n2,−2.5\n3,１２\n4,.5\n5,7.\n6,-inf\n", "x", "15 1000 -2.5 12 0.5 7 -inf"),
        ("t;x\n0;1.234,5\n1;1 234,5\n2;1\u{a0}234\n3;2.000\n4;1,5e2\n", "x", "1234.5 1234.5 1234 2000 150"),
        ("t;x\n0;1'234.5\n1;2.000\n", "x", "1234.5 2"),
        ("t,x\n0,\"1,234.5\"\n1,\"2,000\"\n", "x", "1234.5 2000"),
        ("t,x\n0,+  1.5\n1,- 12.5\n", "x", "1.5 -12.5"),
        ("t,x\n0,5%\n1,7.5 %\n", "x", "5 7.5 %"),
        ("t,x\n0,5 mm\n1,7 mm\n", "x", "5 7 mm"),
        ("t,x\n0,5%\n1,7\n", "x", "BadColumn: f, line 3: column `x` holds `7`, where numbers with `%` are expected"),
        (
            "t,x [mm]\n0,5 cm\n",
            "x",
            "BadColumn: f: the unit of column `x` is 1 mm by its header, but 1 cm by its cells",
        ),
        ("t,x\n0,1\n1,1e999\n", "x", "BadColumn: f, line 3…"),
        ("t,x\n0,1\n1,10³\n", "x", "BadColumn: f, line 3…"),
        ("t,x\n0,1\n1,(2)\n", "x", "BadColumn: f, line 3…"),
        ("t,x\n0,1D3\n1,3m\n2,7\n", "x", "[\"1D3\", \"3m\", \"7\"]"),
        ("t,x\n0,TRUE\n1,False\n", "x", "[true, false]"),
    ]);
}

#[test]
fn a_mark_that_may_part_thousands_needs_proof() {
    check(&[
        ("t;x\n0;1.234\n", "x", "Ambiguous: f, line 2: column `x` holds `1.234`, which may be 1.234 or 1234"),
        ("t;x\n0;1,234\n", "x", "Ambiguous…"),
        ("t,x\n0,\"1,234\"\n", "x", "Ambiguous…"),
        ("x\n1,234\n", "x", "Ambiguous…"),
        ("t\tx\n0\t950\n1\t1.250\n", "x", "Ambiguous…"),
        ("t\tx\n0\t1.234\n1\t1.250\n", "x", "1.234 1.25"),
        ("t,x\n0,950\n1,1.250\n", "x", "950 1.25"),
        ("t;x\n0,5;1.234\n", "x", "1234"),
        ("t;x\n0.5;1.234\n", "x", "1.234"),
        ("t;x\n0;93.600\n1;1.210.000\n", "x", "93600 1210000"),
        (
            "t;x\n0;1,5\n1;2.5\n2;3,5\n",
            "x",
            "BadColumn: f, line 3: column `x` holds `2.5`, but is read with a decimal comma",
        ),
    ]);
    assert_eq!(show_with("t;x\n0;1.234\n", "x", |o| o.decimal = Some(",".into())), "1234");
    assert_eq!(show_with("t;x\n0;1\n", "x", |o| o.decimal = Some(";".into())), "BadOption: `decimal` cannot be `;`");
}

// `date -u -d 2024-03-13 +%s` gives 1710288000.
#[test]
fn dates_are_seconds() {
    let midnight = ["2024-03-13", "2024/3/13 00:00", "13.03.2024", "13.03.24", "13/03/2024", "3/13/2024 12:00:00 AM"];
    let named = ["13 Mar 2024", "13-Mar-24", "March 13, 2024", "2024-03-13T05:30:00+05:30", "2024-03-12 19:00 -0500"];
    for date in midnight.iter().chain(&named) {
        assert_eq!(show(format!("t;x\n{date};1\n"), "t"), "1710288000 s", "{date}");
    }
    check(&[
        ("t,x\n2024-03-13T13:00:01.5Z,1\n", "t", "1710334801.5 s"),
        ("t,x\n08:00:01.5,1\n", "t", "28801.5 s"),
        ("t,x\n12/03/2024,1\n13/03/2024,2\n", "t", "1710201600 1710288000 s"),
        ("t,x\n03/04/2024,1\n", "t", "Ambiguous: f, line 2…"),
        ("t,x\n03/04/2024,1\n", "x", "1"),
        ("t,x\n24/03/13,1\n", "t", "Ambiguous: f, line 2…"),
        ("t,x\n13/03/2024,1\n03/14/2024,2\n", "t", "BadColumn: f, line 3…"),
        ("t,x\n2024-02-29,1\n2023-02-29,2\n", "t", "BadColumn: f, line 3…"),
    ]);
    assert_eq!(show_with("t,x\n03/12/2024,1\n", "t", |o| o.dates = Some("mdy".into())), "1710201600 s");
}

#[test]
fn a_gap_is_an_error_only_in_a_column_that_is_used() {
    let file = "t,x,note\n0,1,\n1,NaN,a\n2,#N/A,\n3,,\n4,5,\n";
    check(&[
        (file, "x", "Gap: f, line 3: column `x` has a gap (`NaN`)"),
        (file, "t", "0 1 2 3 4"),
        (file, "note", r#"["", "a", "", "", ""]"#),
        ("t,note\n0,\n1,\n", "note", r#"["", ""]"#),
        ("t,x [MPa]\n0,\n1,\n", "x", "Gap: f, line 2…"),
        ("t,note\n0,a\n1,#N/A\n", "note", "Gap: f, line 3…"),
    ]);
    let folder = Folder::with(&[("f", file.as_bytes())]);
    let dropping = options(|o| o.drop_missing = vec!["x".into()]);
    let table = folder.read("f", &dropping).unwrap();
    assert_eq!((table.rows().unwrap(), table.dropped_rows().unwrap()), (2, 3));
    assert_eq!([folder.show("f", "t", &dropping), folder.show("f", "x", &dropping)], ["0 4", "1 5"]);
}

#[test]
fn encodings_are_found() {
    let legacy = [
        (WINDOWS_1252, "Träger (N/mm²)", "träger", "1.5 N/mm^2"),
        (WINDOWS_1252, "x [µm]", "x", "1.5 µm"),
        (SHIFT_JIS, "応力[MPa]", "応力", "1.5 MPa"),
        (SHIFT_JIS, "ひずみ（με）", "ひずみ", "1.5 microstrain"),
        (encoding_rs::GBK, "裁材扁必裁材扁必", "裁材扁必裁材扁必", "1.5"),
        (WINDOWS_1251, "Напряжение в образце", "напряжение_в_образце", "1.5"),
    ];
    for (encoding, heading, name, expected) in legacy {
        assert_eq!(show(encoding.encode(&format!("t,{heading}\n0,1.5\n")).0, name), expected);
    }
    for text in ["\u{feff}t\tσ\r\n0\t1.5\r\n", "t\tσ\r\n0\t1.5\r\n"] {
        for bytes in [text.into(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)] {
            assert_eq!(show(bytes, "σ"), "1.5");
        }
    }
    assert!(show(b"\xff\xfex\0\n\x001\0\n", "x").starts_with("Damaged: f is UTF-16, but ends within a character"));
    assert_eq!(show_with(b"\xe4,x\n1,2\n", "д", |o| o.encoding = Some("cp1251".into())), "1");
}

#[test]
fn a_stray_byte_spoils_only_its_own_column() {
    let file = ["größe,σ\n1,ä".as_bytes(), b"\n2,\xe4\n"].concat();
    assert_eq!(show(&file, "größe"), "1 2");
    assert!(show(&file, "σ").starts_with("Ambiguous: f, line 3"));
}
