//! Separators, titles, headers, footers and the shape of rows.

use super::*;

#[test]
fn separators_and_line_ends_are_found() {
    check(&[
        ("t,x\n0,1.5\n1,2\n", "x", "1.5 2"),
        ("t;x\r\n0;1,5\r\n1;2\r\n;\r\n", "x", "1.5 2"),
        ("t\tx\r0\t1.5\r1\t2", "x", "1.5 2"),
        ("t|x\n0|1.5\r\n1|2\n\n\n", "x", "1.5 2"),
        ("  t   x\n  0   1.5 \n  1\t 2\n", "x", "1.5 2"),
        ("t x\n0,5 1,5\n1,5 234,5\n", "x", "1.5 234.5"),
        ("t, x, \n0, 1.5, \n1, 2, \n", "x", "1.5 2"),
        ("\"t\",\"x\"\n\"0\",\"1.5\"\n\"1\",\"2\"\n", "x", "1.5 2"),
        ("t\t\tx\n0.000000\t1.5\n1.000000\t2\n", "x", "1.5 2"),
        ("t x\n0\t1.5\n1\t2\n", "x", "1.5 2"),
        ("a,\"'b\n0\n\",x\ntrue,true,true\n", "x", "[true]"),
        ("sep=;\nt;x\n0;1,5\n1;2\n", "x", "1.5 2"),
        ("x,note\n1.5,a;b\n2,c;d\n", "x", "1.5 2"),
        ("x;note\n1,5;at 10 20 30\n2;at 40 50 60\n", "x", "1.5 2"),
        ("t [s] x [kN m]\n0 1.5\n1 2\n", "x", "1.5 2 kN·m"),
        ("Elapsed time   Axial load\n0   1.5\n1   2\n", "axial_load", "1.5 2"),
        ("x\n1.5\n2\n\u{1a}", "x", "1.5 2"),
    ]);
}

#[test]
fn one_number_or_two_is_never_guessed() {
    check(&[
        ("1,5\n2,25\n", "column1", "Ambiguous: f, line 1: `1,5` may be one number or several"),
        ("1 234\n2 345\n", "column1", "Ambiguous: f, line 1…"),
        ("1,234.5\n2,345.5\n", "column1", "Ambiguous: f, line 1…"),
        ("Force, kN\n1,5\n2,25\n", "force", "Ambiguous: f, line 2…"),
        ("x [MPa]\n1,5\n2,25\n", "x", "1.5 2.25 MPa"),
        ("x [MPa]\n1 234,5\n2 345\n", "x", "1234.5 2345 MPa"),
        ("-20,5\n-30\n10,25\n4\n", "column1", "-20.5 -30 10.25 4"),
        ("1,05\n2,5\n", "column1", "1.05 2.5"),
        ("a,b\n1,234\n2,345\n", "b", "234 345"),
        ("# t [s],x [MPa]\n0,5\n1,6\n", "x", "5 6 MPa"),
        ("1.5,2.5,3.5,4.5\n", "column1", "Ambiguous: f, line 1: the samples seem to run along the rows…"),
        ("0,1.5\n1,2\n", "column2", "1.5 2"),
    ]);
    assert_eq!(show_with("1,5\n2,25\n", "column1", |o| o.decimal = Some(",".into())), "1.5 2.25");
    assert_eq!(show_with("1,5\n2,25\n", "column2", |o| o.separator = Some(",".into())), "5 25");
}

#[test]
fn titles_are_skipped() {
    check(&[
        ("Bridge 12\nRate:,2\nOperator,Kim\n\nt,x\n0,1\n1,2\n", "x", "1 2"),
        ("Rate,100\nGain,2\nt,x\n0,1\n1,2\n", "x", "1 2"),
        ("Operator,Kim\nRate,100\n\nid,x\nA,1\nB,2\n", "x", "1 2"),
        ("Rate,100\nid,x\nA,1\nB,2\n", "x", "1 2"),
        ("Test 12,,\n,,\nid,t,x\nA,0,1\nB,1,2\n", "x", "1 2"),
        ("Rate,Gain\n100,2\n\nt,x\n0,1\n1,2\n", "x", "1 2"),
        ("Report\n\n1\n2\n", "column1", "1 2"),
        ("Group,\nt,x\n0,1\n1,2\n", "x", "1 2"),
        ("2\nt,x\n0,1\n1,2\n", "x", "1 2"),
        ("t x\n---- ----\n0 1\n1 2\n", "x", "1 2"),
        ("# a, \"remark\nt,x\n0,1\n# paused, twice\n1,2\n", "x", "1 2"),
        ("Measured load history\n0.5 1\n1.5 2\n", "column2", "1 2"),
        ("Rate: 100 Hz\n0.5 1\n1.5 2\n", "column2", "1 2"),
        ("# t x\n0.5 1\n1.5 2\n", "x", "1 2"),
        ("# my data\n0.5 1\n1.5 2\n", "column2", "1 2"),
        (",x\n0,1\n1,2\n", "x", "1 2"),
        ("#,x\n0,1\n1,2\n", "x", "1 2"),
        ("id,x\n#1,1\n#2,2\n", "x", "1 2"),
        ("id,x\n#A,1\nB,2\n#C,3\n# D,4\n", "x", "1 2 3"),
        ("a b\n300 500\n250 800\n", "b", "500 800"),
        ("a,b\nc,d\n", "b", "[\"d\"]"),
        ("t,x [MPa]\n", "x", " MPa"),
    ]);
}

#[test]
fn a_row_of_units_is_told_from_names() {
    check(&[
        ("t,x,note\n,MPa,\n0,1,a\n", "x", "1 MPa"),
        ("t x\n(s) (kN-m)\n0 1\n", "x", "1 kN·m"),
        ("t,x [MPa]\ns,-\n0,1\n", "x", "1 MPa"),
        ("t,x\n-,-\n0,1\n", "x", "1"),
        ("t,x\ns,1\n0,5\n1,6\n", "x", "5 6"),
        ("x\nMPa\n1\n", "x", "1 MPa"),
        ("t,x\ns,furlong\n0,1\n", "x", "BadColumn: f: column `x` has the unknown unit `furlong`"),
        ("t,x [MPa]\ns,ksi\n0,1\n", "x", "Ambiguous…"),
        ("t x y\ns MPa\n0 1 2\n", "x", "BadColumn…"),
        ("Site,North\nload,cycles\n300,1e5\n", "cycles", "100000"),
        (
            "TOA5,site,CR1000\nTIMESTAMP,RECORD,x\nTS,RN,microstrain\n,,Smp\n2024-03-01 08:00:00,1,5\n",
            "x",
            "5 microstrain",
        ),
    ]);
}

#[test]
fn a_faulty_first_row_is_neither_header_nor_title() {
    check(&[
        ("t,x\n0,\n1,2\n2,3\n", "x", "Gap: f, line 2: column `x` has a gap (an empty cell)"),
        ("t,x\n0,OVER\n1,2\n2,3\n", "x", "BadColumn: f, line 2: column `x` holds `OVER`, where numbers are expected"),
        ("t,x\nNaN,NaN\n1,2\n2,3\n", "x", "Gap: f, line 2…"),
        ("t,x\n0\n1,2\n2,3\n", "x", "Damaged: f, line 2…"),
        ("t,x\n0a,1\n1,2\n2,3\n", "x", "1 2 3"),
        ("t,x\nGain,1\n1,2\n2,3\n", "x", "Ambiguous: f, line 2: this row under the header starts with a word…"),
        ("id,x\nA,1\nB,2\n\nfigure,x\nspread,3\n", "x", "Ambiguous: f holds 2 different tables…"),
        ("(20.5)\n1\n2\n", "column1", "Ambiguous: f, line 1…"),
        ("0.5~1.5\n1.5 2\n2.5 3\n", "column2", "Ambiguous: f, line 1…"),
        ("#N/A\n1\n2\n", "column1", "Gap: f, line 1…"),
        ("0.5,\n1.5,2\n2.5,3\n", "column1", "0.5 1.5 2.5"),
        ("load,1,2\n0,5,6\n1,7,8\n", "column2", "Ambiguous: f, line 1: this row mixes text and numbers…"),
        ("x\n1\nERR\n2\n3\n", "x", "BadColumn: f, line 3…"),
    ]);
    let numbered = "time,1,2\n0,5,6\n1,7,8\n";
    assert_eq!(show_with(numbered, "2", |o| o.header = Some(true)), "6 8");
    assert_eq!(show_with(numbered, "column3", |o| o.skip = Some(1)), "6 8");
    assert_eq!(show_with("a,b\nc,d\n", "column2", |o| o.header = Some(false)), "[\"b\", \"d\"]");
}

#[test]
fn rows_of_the_wrong_shape_are_errors() {
    check(&[
        ("t,x\n0,1\n1,2,5\n2,3\n", "x", "Damaged: f, line 3: this row has 3 cells, but the table has 2 columns"),
        ("t,x\n0,5,1,5\n1,5,2,5\n", "x", "Damaged: f, line 2…"),
        ("t,x,note\n0,1,a\n1,1,234.5,\n2,3,b\n3,4,c\n", "x", "Damaged: f, line 3…"),
        ("t,x,y\n0,1,2\n1,2,3\n2,3", "x", "Damaged: f, line 4…"),
        ("t x y\n0 1 2\n1 3\n2 3 4\n", "x", "Damaged: f, line 3…"),
        ("t,x,note\n0,1\n1,2,seen\n2,3\n", "x", "1 2 3"),
        ("t,x\n0,1\n1,2,\n2,3\n", "x", "1 2 3"),
        ("case,x\nmin,1\nmax,2\n", "x", "1 2"),
        ("x\n1.20\n1.25\n1.25\n1.25\n1.25\n1.25\n1.25\n1.25\n1.2", "x", "Damaged: f, line 10: the file ends within…"),
        ("x,note\n1,\"5 inch\n2,b\n3,c\n", "x", "Damaged: f, line 2: a quote opens here…"),
        ("x,note\n1,a\n2,\"\n3,\"\n4,b\n", "x", "Damaged: f, line 3: a quote opens here…"),
        ("x,note\n1,\"two\nlines\"\n2,5\" pipe\n,c\n", "x", "Gap: f, line 5…"),
        ("x\n1\n\n2\n", "x", "1 2"),
        ("x\n1\n\"\"\n2\n", "x", "Gap: f, line 3…"),
        ("", "x", "Damaged: f is empty"),
        ("\n\n", "x", "Damaged: f holds no table"),
        ("\u{7}\u{0}abc", "x", "Unreadable: f is a binary file…"),
    ]);
}

#[test]
fn a_footer_is_never_a_sample() {
    check(&[
        ("t,x\n0,1\n1,2\nTotal,3\n\nMax,2\n", "x", "1 2"),
        ("t,x\n0,1\n1,2\nEnd of data", "x", "1 2"),
        ("t x\n0 1\n1 2\n2 3\n*** end of data ***\n", "x", "1 2 3"),
        ("t,x\n0,1\n1,2\nИтого,3\n", "x", "Ambiguous: f, line 4: this row at the end starts with `Итого`…"),
        ("id,x\nA,1\nB,2\nTotal,3\n", "x", "Damaged: f, line 4: `Total` marks a row that sums up…"),
        ("t,x\n0,1\nMax,1\n1,2\n", "x", "Damaged: f, line 3…"),
        ("t,x\n0,1\nsensor lost\n1,2\n", "x", "Damaged: f, line 3…"),
        ("x\n1\n2\nOVER\n", "x", "BadColumn: f, line 4…"),
    ]);
}

#[test]
fn names_match_exactly_then_loosely() {
    check(&[
        ("Stress S [MPa],N\n1,2\n", "stress_s", "1 MPa"),
        ("n,N\n1,2\n", "N", "2"),
        ("x [MPa],x [ksi]\n1,2\n", "x", "BadColumn: f: `x` names both column 1 and column 2"),
        ("x [MPa],x [ksi]\n1,2\n", "x [ksi]", "2 ksi"),
        ("x,x,y\n1,2,3\n", "y", "3"),
        ("Tra\u{308}ger,y\n1,2\n", "träger", "1"),
        ("stress,y\n1,2\n", "stres", "NoSuchColumn: f has no column `stres`"),
    ]);
}

#[test]
fn an_error_shows_its_line_and_cell() {
    let folder = Folder::with(&[("f", b"t,x\n0,1\n1, \x1b[1mbad ,\n")]);
    let table = folder.read("f", &ReadOptions::default()).unwrap();
    let excerpt = values(&table, 1).unwrap_err().excerpt.unwrap();
    assert_eq!(*excerpt, Excerpt { file: "f".into(), line: 3, text: "1, ?[1mbad ,".into(), highlight: 3..10 });
}

#[test]
fn a_table_describes_itself() {
    let folder = Folder::with(&[("f", b"Title\nZeit (s);x [\xb5m];ok;note\n0,5;1;TRUE;a\n1;;false;b\n")]);
    let table = folder.read("f", &options(|o| o.drop_missing = vec!["x".into()])).unwrap();
    let expected = "f: text in windows-1252, separated by `;`, decimal comma, header in line 2\n\
        1 row, 4 columns; 1 row left out by `drop_missing`\n  Zeit: numbers in s\n  x: numbers in µm\n  \
        ok: true and false\n  note: text";
    assert_eq!(table.describe().unwrap(), expected);
}
