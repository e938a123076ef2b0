//! Files of many parts. Tests use small parts, so these need not be large.

use super::*;
use std::fmt::Write;

const ROWS: usize = 30_000;

fn file(header: &str, row: impl Fn(usize) -> String) -> String {
    (0..ROWS).fold(header.to_owned(), |mut text, at| {
        write!(text, "{}", row(at)).unwrap();
        text
    })
}

fn counting() -> String {
    (0..ROWS).map(|at| at.to_string()).collect::<Vec<_>>().join(" ")
}

#[test]
fn no_row_is_lost_or_doubled_at_a_border() {
    let files = [
        file("t,x\n", |at| format!("0.5,{at}\n")),
        file("t,x,y\n", |at| format!("\"1,\",\"{at}\",\"\"\n")),
        file("x\r\n", |at| format!("{at}\r\n")),
        file("x\tσ\r", |at| format!("{at}\tä\r")),
        file("t x y\n", |at| format!("  1.5 {at:>8}  7\n")),
        file("x,note\n", |at| format!("{at},\"a \"\"b\"\"\n,\r\nc\"\n")),
    ];
    for text in files {
        assert!(show(&text, "x") == counting(), "{}", &text[..40]);
        assert!(show(utf16(&text, u16::to_le_bytes), "x") == counting(), "UTF-16 {}", &text[..40]);
    }
    let japanese = file("x,備考\n", |at| format!("{at},表示\n"));
    assert!(show(encoding_rs::SHIFT_JIS.encode(&japanese).0, "x") == counting());
}

#[test]
fn a_late_fault_has_its_exact_line() {
    let late =
        |usual: &str, odd: &str| show(file("t;x\n", |at| if at == 25_000 { odd } else { usual }.to_owned()), "x");
    for odd in ["1;\n", "1;NaN\n", "1;2.5\n", "1;2,5x\n", "1;2;3\n", "1\n", "Total;2\n", "1;\"2\n", "ERR;ERR\n"] {
        let shown = late("0;1,5\n", odd);
        assert!(shown.contains("f, line 25002: "), "{odd:?}: {shown:.200}");
    }
    assert!(late("\"a\nb\";1\n", "c;\n").starts_with("Gap: f, line 50002: "));
    assert!(late("0;1\n", "1;1,234\n").starts_with("Ambiguous: f, line 25002: "));
}

#[test]
fn what_the_head_leaves_open_is_settled_by_later_rows() {
    let last = |usual: &str, last: &str| file("t;x\n", |at| if at + 1 < ROWS { usual } else { last }.to_owned());
    assert!(show(last("0;1,234\n", "0;0,5\n"), "x").starts_with("1.234 1.234"));
    assert!(show(last("12/03/2024;1\n", "13/03/2024;1\n"), "t").starts_with("1710201600 "));
    assert!(show(last("0;\n", "0;seen\n"), "x").ends_with(r#""", "seen"]"#));
}

#[test]
fn a_column_streams_in_parts_and_loads_up_to_a_limit() {
    let folder = Folder::with(&[("f", file("t,x\n", |at| format!("0.5,{at}\n")).as_bytes())]);
    let table = folder.read("f", &ReadOptions::default()).unwrap();
    let Column::Numbers(column) = table.column(1).unwrap() else { panic!("numbers") };
    assert!(column.parts() > 3 && column.length_hint().abs_diff(ROWS as u64) < ROWS as u64 / 2);
    assert_eq!(column.load(ROWS - 1).unwrap_err().kind, DataErrorKind::Limit);
    assert_eq!((column.load(ROWS).unwrap().len(), table.rows().unwrap()), (ROWS, ROWS));

    std::fs::write(folder.0.path().join("f"), "t,x\n0,1\n").unwrap();
    assert_eq!(column.stream(0, &mut |_| {}).unwrap_err().message, "f has changed since `read` opened it");
}

#[test]
fn an_interruption_stops_a_read() {
    let folder = Folder::with(&[("f", b"x\n1\n")]);
    let control = RunControl::unlimited();
    let table = read(folder.0.path(), "f", &ReadOptions::default(), &control).unwrap();
    control.interrupt();
    assert!(matches!(table.rows().unwrap_err().kind, DataErrorKind::Cancelled(_)));
}
