//! Workbooks, put together from their XML.

use super::*;
use std::io::{Cursor, Write};
use zip::write::{SimpleFileOptions, ZipWriter};

fn zipped(members: &[(String, String)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Cells are `A1=…`, parted by `;`. A value is a number, `date 45000`, `percent 0.5`, an error or text.
/// `formula 0` is a formula with that result, and `empty formula` one whose result is empty text.
fn sheet(cells: &str) -> String {
    let cell = |cell: &str| {
        let (place, value) = cell.split_once('=').unwrap();
        let content = match value.split_once(' ') {
            Some(("date", serial)) => format!(r#"s="1"><v>{serial}</v>"#),
            Some(("percent", share)) => format!(r#"s="2"><v>{share}</v>"#),
            Some(("formula", result)) => format!("><f>1</f><v>{result}</v>"),
            Some(("empty", "formula")) => r#"t="str"><f>""</f><v></v>"#.to_owned(),
            _ if value.parse::<f64>().is_ok() => format!("><v>{value}</v>"),
            _ if value.starts_with('#') => format!(r#"t="e"><v>{value}</v>"#),
            _ => format!(r#"t="inlineStr"><is><t>{value}</t></is>"#),
        };
        format!(r#"<c r="{place}" {content}</c>"#)
    };
    format!(
        "<worksheet><sheetData><row>{}</row></sheetData></worksheet>",
        cells.split(';').map(cell).collect::<String>()
    )
}

pub fn xlsx_with(properties: &str, sheets: &[&str]) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let each = |item: &dyn Fn(usize) -> String| (1..=sheets.len()).map(item).collect::<String>();
    let tabs = each(&|n| format!(r#"<sheet name="S{n}" sheetId="{n}" r:id="r{n}"/>"#));
    let links =
        each(&|n| format!(r#"<Relationship Id="r{n}" Type="{RELATIONS}/worksheet" Target="worksheets/{n}.xml"/>"#));
    let root = format!(r#"<Relationship Id="r" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#);
    let formats =
        r#"<xf numFmtId="0"/><xf numFmtId="22" applyNumberFormat="1"/><xf numFmtId="10" applyNumberFormat="1"/>"#;
    let book =
        format!(r#"<workbook xmlns:r="{RELATIONS}"><workbookPr {properties}/><sheets>{tabs}</sheets></workbook>"#);
    let mut members = vec![
        ("[Content_Types].xml".to_owned(), "<Types/>".to_owned()),
        ("_rels/.rels".to_owned(), format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml".to_owned(), book),
        ("xl/_rels/workbook.xml.rels".to_owned(), format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml".to_owned(), format!("<styleSheet><cellXfs>{formats}</cellXfs></styleSheet>")),
    ];
    members.extend(sheets.iter().zip(1..).map(|(cells, n)| (format!("xl/worksheets/{n}.xml"), sheet(cells))));
    zipped(&members)
}

pub fn xlsx(sheets: &[&str]) -> Vec<u8> {
    xlsx_with("", sheets)
}

pub fn ods(rows: &str) -> Vec<u8> {
    let heading = "<t:table-row><t:table-cell><x:p>x<x:s/>[N/mm&#178;]</x:p></t:table-cell></t:table-row>";
    zipped(&[("content.xml".to_owned(), format!(r#"<o:body><t:table t:name="S">{heading}{rows}</t:table></o:body>"#))])
}

pub fn ods_row(rows: u32, columns: u32, attributes: &str) -> String {
    let note = "<o:annotation><x:p>note</x:p></o:annotation>";
    let cell = format!(r#"<t:table-cell t:number-columns-repeated="{columns}" {attributes}>{note}</t:table-cell>"#);
    format!(r#"<t:table-row t:number-rows-repeated="{rows}">{cell}</t:table-row>"#)
}

#[test]
fn a_table_is_found_anywhere_on_its_sheet() {
    let book = xlsx(&["B1=Test 12;B3=id;C3=x;C4=MPa;B5=a;C5=1.234;F5=a remark;B7=2;C7=2,5;B8=c;C8=3"]);
    assert_eq!([show(&book, "x"), show(&book, "id")], ["1.234 2.5 3 MPa", r#"["a", "2", "c"]"#]);
}

#[test]
fn a_sheet_is_chosen_only_when_no_other_holds_numbers() {
    assert_eq!(show(xlsx(&["A1=Notes;A2=None", "A1=x;A2=1"]), "x"), "1");
    let book = xlsx(&["A1=x;A2=1", "A1=x;A2=2"]);
    assert_eq!(show(&book, "x"), "Ambiguous: f: several sheets hold data: `S1` and `S2`");
    assert_eq!(show_with(&book, "x", |o| o.sheet = Some(Pick::Named("s2".into()))), "2");
    assert_eq!(show_with(&book, "x", |o| o.sheet = Some(Pick::Numbered(1))), "1");
    assert_eq!(show_with(&book, "x", |o| o.sheet = Some(Pick::Numbered(0))), "BadOption: f: there is no sheet 0");
}

// Serial 45364 is 13 March 2024, which `date -u -d 2024-03-13 +%s` gives as 1710288000.
#[test]
fn dates_percentages_and_errors_keep_their_meaning() {
    assert_eq!(show(xlsx(&["A1=t;A2=date 45364.5"]), "t"), "1710331200 s");
    assert_eq!(show(xlsx_with(r#"date1904="1""#, &["A1=t;A2=date 43902.5"]), "t"), "1710331200 s");
    assert_eq!(show(xlsx(&["A1=x [%];A2=percent 0.07"]), "x"), "7 %");
    let gap = "Gap: f, sheet `S1`, cell AB3: column `x` has a gap (`#DIV/0!`)";
    assert_eq!(show(xlsx(&["AB1=x;AB2=1;AB3=#DIV/0!"]), "x"), gap);
}

// Written by xlwt: a title, then `time`, `stress [MPa]`, `share [%]` (0.07 in a percent format), `ok` and `note`.
pub const XLS: &[u8] = include_bytes!("synthetic.xls");

#[test]
fn an_xls_file_is_read_and_its_percentages_are_doubted() {
    assert_eq!(show(XLS, "stress"), "0 1.5 3 4.5 MPa");
    assert_eq!(show(XLS, "time"), "1710316800 1710316801 1710316802 1710316803 s");
    assert!(show(XLS, "share").starts_with("Ambiguous: f: column `share` is in `%`"));
}

// Found by fuzzing.
#[test]
fn a_panic_in_the_xls_library_is_an_error() {
    let mut damaged = XLS.to_vec();
    damaged[2756] = 62;
    assert!(show(damaged, "stress").starts_with("Damaged: f: the workbook is damaged"));
}

#[test]
fn repeats_in_ods_are_counted_before_they_are_made() {
    let number = r#"o:value-type="float" o:value="1.5""#;
    assert_eq!(show(ods(&(ods_row(2, 1, number) + &ods_row(4_000_000_000, 16_000, ""))), "x"), "1.5 1.5 N/mm^2");
    assert!(show(ods(&ods_row(1_000_000, 16_000, number)), "x").starts_with("Limit: f: a workbook may have at most"));
}

#[test]
fn far_cells_cost_little_and_bombs_are_refused() {
    assert!(show(xlsx(&["A1=x;A2=1;A3=2;XFD1048576=end"]), "x").starts_with("Gap: f, sheet `S1`, cell A1048576"));
    let bomb = zipped(&[("content.xml".to_owned(), " ".repeat(5 << 20))]);
    assert!(show(bomb, "x").starts_with("Limit: f: a workbook may unpack to at most"));
    let book = xlsx(&["A1=x;A2=1"]);
    assert!(show(&book[..book.len() / 2], "x").starts_with("Damaged: f: the workbook is damaged"));
}
