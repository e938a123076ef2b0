//! Properties of all tables and all bytes.

use super::binary::{doubles, npy, outb, rpc};
use super::workbooks::{XLS, ods, ods_row, xlsx};
use super::*;
use crate::units::{Atom, Exponent, Unit, unit_names};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const PIECES: [&str; 44] = [
    "",
    " ",
    "\t",
    "\n",
    "\r",
    "\r\n",
    ",",
    ";",
    "|",
    "\"",
    "'",
    "#",
    "=",
    "-",
    "+",
    "@",
    ".",
    ":",
    "0",
    "1",
    "234",
    "1.5",
    "e",
    "x",
    "σ",
    "e\u{301}",
    "\u{a0}",
    "\u{feff}",
    "true",
    "NaN",
    "inf",
    "Total",
    "MPa",
    "[",
    "]",
    "(",
    ")",
    " [mm]",
    "(s)",
    "%",
    "sep=",
    "2024-03-13",
    "Mar",
    "column1",
];

fn text() -> impl Strategy<Value = String> {
    vec(select(&PIECES[..]), 0..5).prop_map(|pieces| pieces.concat())
}

fn unit() -> impl Strategy<Value = Unit> {
    let atoms: Vec<Atom> = unit_names().filter_map(Atom::named).collect();
    let power =
        select(&[1.0, 1.0, 2.0, -1.0, -2.0, 0.5, -0.5, 1.0 / 3.0][..]).prop_map(|p| Exponent::from_f64(p).unwrap());
    vec((select(atoms), power), 0..3).prop_map(|powers| Unit::from_powers(powers).unwrap())
}

fn number() -> impl Strategy<Value = f64> {
    let bits = any::<u64>().prop_map(f64::from_bits).prop_filter("a number", |value| !value.is_nan());
    prop_oneof![bits, (-9999..9999).prop_map(|n| f64::from(n) / 1000.0), select(&[-0.0, 1.0, 234.0, f64::INFINITY][..])]
}

fn column(rows: usize) -> impl Strategy<Value = Values> {
    prop_oneof![
        (vec(number(), rows), unit()).prop_map(|(values, unit)| Values::Numbers(values.into(), unit)),
        vec(any::<bool>(), rows).prop_map(Values::Booleans),
        vec(text(), rows).prop_map(Values::Text),
    ]
}

fn table() -> impl Strategy<Value = Vec<NamedColumn>> {
    let names = btree_set(text().prop_filter("a name", |name| !name.is_empty()), 1..4);
    (names, 1..5usize).prop_flat_map(|(names, rows)| {
        let named = |name: String| column(rows).prop_map(move |values| NamedColumn { name: name.clone(), values });
        names.into_iter().map(named).collect::<Vec<_>>()
    })
}

/// Tells -0 from 0, and leaves out the order in which the factors of a unit are stored.
fn exactly(values: &Values) -> String {
    match values {
        Values::Numbers(numbers, unit) => format!("{numbers:?} {unit}"),
        other => format!("{other:?}"),
    }
}

pub fn samples() -> Vec<Vec<u8>> {
    let text = "Title\nt;x [MPa];note\n2024-03-13 08:00:00;1,5;\"a\nb\"\n2024-03-13 08:00:01;1.234,5;\n";
    vec![
        text.into(),
        utf16(text, u16::to_le_bytes),
        npy("<f8", "False", "(2, 2)", &doubles(&[1.0, 2.0, 3.0, 4.0])),
        rpc("BINARY", &[], &[1; 16]),
        outb(1, 2, &[1; 12]),
        outb(4, 2, &[1; 4]),
        XLS.to_vec(),
        xlsx(&["A1=x;A2=1;B2=date 45364"]),
        ods(&ods_row(2, 2, r#"o:value-type="float" o:value="1.5""#)),
    ]
}

/// Whatever is read holds no NaN, and its columns are as long as the table.
pub fn read_everything(bytes: &[u8], options: &ReadOptions) {
    let folder = Folder::with(&[("f", bytes)]);
    let Ok(table) = folder.read("f", options) else { return };
    assert_eq!(table.describe().is_ok(), table.rows().is_ok());
    table.line_accounts();
    for column in 0..table.names().len().min(50) {
        if let Ok(Values::Numbers(numbers, _)) = values(&table, column) {
            assert!(numbers.iter().all(|number| !number.is_nan()));
            assert_eq!(Some(numbers.len()), table.rows().ok());
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_workbook_is_read_back(columns in table()) {
        let folder = Folder::with(&[("f", &to_xlsx(&columns).unwrap())]);
        let table = folder.read("f", &ReadOptions::default()).unwrap();
        prop_assert_eq!(table.names(), columns.iter().map(|column| column.name.clone()).collect::<Vec<_>>());
        for (index, column) in columns.iter().enumerate() {
            prop_assert_eq!(exactly(&values(&table, index).unwrap()), exactly(&column.values));
        }
    }

    #[test]
    fn what_is_written_is_read_back(columns in table()) {
        let csv = to_csv(&columns).unwrap();
        let folder = Folder::with(&[("f", &csv)]);
        let csv = String::from_utf8_lossy(&csv);
        let table = folder.read("f", &ReadOptions::default()).expect(&csv);
        prop_assert_eq!(table.names(), columns.iter().map(|column| column.name.clone()).collect::<Vec<_>>(), "{}", csv);
        for (index, column) in columns.iter().enumerate() {
            prop_assert_eq!(exactly(&values(&table, index).expect(&csv)), exactly(&column.values), "{}", csv);
        }
    }

    /// Rust's own parser is the reference for the fast path.
    #[test]
    fn plain_numbers_are_rounded_correctly(
        cells in vec("[-+]?[0-9]{1,10}(\\.[0-9]{4,12})?([eE][-+]?[0-9]{1,2})?", 1..20),
    ) {
        let expected: Vec<String> = cells.iter().map(|cell| cell.parse::<f64>().unwrap().to_string()).collect();
        let file = format!("t;x\n0;{}\n", cells.join("\n0;"));
        prop_assert_eq!(show(&file, "x"), expected.join(" "));
        prop_assert_eq!(show(file.replace('.', ","), "x"), expected.join(" "));
    }

    #[test]
    fn no_text_makes_the_reader_panic(pieces in vec(select(&PIECES[..]), 0..40)) {
        read_everything(pieces.concat().as_bytes(), &ReadOptions::default());
    }

    #[test]
    fn no_damage_makes_a_reader_panic(
        mut bytes in select(samples()),
        changes in vec((any::<Index>(), any::<u8>()), 0..4),
        cut in proptest::option::weighted(0.2, any::<Index>()),
    ) {
        changes.into_iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = byte);
        bytes.truncate(cut.map_or(bytes.len(), |at| at.index(bytes.len())));
        read_everything(&bytes, &ReadOptions::default());
    }
}

#[test]
fn the_written_form_is_fixed() {
    let texts = ["weld toe", "=1+1", "007", "", "a, \"b\""].map(String::from).to_vec();
    let numbers = Values::Numbers([1.5, -0.0, 2e-7, 1e6, f64::INFINITY].into(), Atom::Gram.into());
    let columns = [("note (left)", Values::Text(texts)), ("mass", numbers), ("ok", Values::Booleans(vec![true; 5]))];
    let csv = to_csv(&columns.map(|(name, values)| NamedColumn { name: name.into(), values })).unwrap();
    let expected = "note (left) [-],mass [gram],ok\nweld toe,1.5,true\n\"'=1+1\",-0,true\n\"'007\",2e-7,true\n\
        \"'\",1000000,true\n\"a, \"\"b\"\"\",inf,true\n";
    assert_eq!(String::from_utf8(csv).unwrap(), expected);
}

#[test]
fn a_workbook_holds_no_formula_and_no_time_of_writing() {
    let texts = Values::Text(["=1+1", "+A1", "@SUM(A1)", "{=A1}", "http://example.org"].map(String::from).to_vec());
    let bytes = to_xlsx(&[NamedColumn { name: "=A1".into(), values: texts }]).unwrap();
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
    let mut member = |name| std::io::read_to_string(archive.by_name(name).unwrap()).unwrap();
    let sheet = member("xl/worksheets/sheet1.xml");
    assert_eq!(sheet.matches(r#"t="s""#).count(), 6);
    assert!(!sheet.contains("<f") && !sheet.contains("hyperlink"), "{sheet}");
    assert_eq!(member("docProps/core.xml").matches("2000-01-01T00:00:00Z").count(), 2);
}
