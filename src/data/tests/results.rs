//! Finite-element results. The VTU files here are one tetrahedron, written from VTK's description of the format.

use super::*;
use crate::mesh::{Mesh, StressLocation};
use crate::units::{Atom, Quantity, Unit};
use std::fs;
use std::sync::Arc;

pub fn model_units() -> Vec<ColumnUnit> {
    let unit = |column: &str, atom| ColumnUnit { column: column.to_owned(), unit: Quantity::new(1.0, atom) };
    vec![unit("stress", Atom::Megapascal), unit("length", Atom::Millimetre)]
}

fn stored(name: &str) -> Vec<u8> {
    fs::read(format!("{}/tests/scripts/formats/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn model_options(step: Option<usize>) -> ReadOptions {
    ReadOptions { units: model_units(), step: step.map(Pick::Numbered), ..ReadOptions::default() }
}

fn show_step(file: impl AsRef<[u8]>, step: Option<usize>, column: &str) -> String {
    Folder::with(&[("f", file.as_ref())]).show("f", column, &model_options(step))
}

fn table(file: impl AsRef<[u8]>, step: Option<usize>) -> DataTable {
    Folder::with(&[("f", file.as_ref())]).read("f", &model_options(step)).unwrap()
}

fn array(attributes: &str, values: &str) -> String {
    format!(r#"<DataArray type="Float64" {attributes} format="ascii">{values}</DataArray>"#)
}

/// A tensor that has the same components at each of the four nodes.
fn uniform(name: &str, more: &str, components: &str) -> String {
    let count = components.split(' ').count();
    array(&format!(r#"Name="{name}" NumberOfComponents="{count}" {more}"#), &format!("{components} ").repeat(4))
}

fn piece(point_data: &str, cell_data: &str) -> String {
    let points = array(r#"NumberOfComponents="3""#, "0 0 0 4 0 0 0 8 0 0 0 12");
    let cells = [("connectivity", "0 1 2 3"), ("offsets", "4"), ("types", "10")];
    let cells = cells.map(|(name, values)| array(&format!(r#"Name="{name}""#), values)).concat();
    format!(
        "<Piece NumberOfPoints='4' NumberOfCells='1'><Points>{points}</Points><Cells>{cells}</Cells>\
         <PointData>{point_data}</PointData><CellData>{cell_data}</CellData></Piece>"
    )
}

fn grid(pieces: &str) -> String {
    format!("<VTKFile type='UnstructuredGrid'><UnstructuredGrid>{pieces}</UnstructuredGrid></VTKFile>")
}

fn vtu(point_data: &str) -> String {
    grid(&piece(point_data, ""))
}

/// The stress columns at the first node.
fn first_stress(file: &str) -> Vec<f64> {
    let table = table(file, None);
    let first = |column| match values(&table, column).unwrap() {
        Values::Numbers(values, _) => values[0],
        other => panic!("{other:?}"),
    };
    (4..table.names().len()).map(first).collect()
}

#[test]
fn components_are_found_by_their_names() {
    let named = |names: &str| {
        names.split(' ').enumerate().map(|(at, name)| format!("ComponentName{at}='{name}' ")).collect::<String>()
    };
    let scalars = |pattern: &str, names: &str| {
        let one = |(name, value): (&str, usize)| uniform(&pattern.replace('*', name), "", &value.to_string());
        names.split(' ').zip(1..).map(one).collect::<Vec<_>>().into_iter().rev().collect::<String>()
    };
    let forms = [
        uniform("S", "", "1 2 3 4 5 6"),
        uniform("S", "", "1 2 3 4 5 6 9 9 9 9"),
        uniform("sigma", "", "1 4 6 4 2 5 6 5 3"),
        uniform("S", &named("S11 S22 S33 S12 S13 S23"), "1 2 3 4 6 5"),
        uniform("SIGM_NOEU", &named("SIXX SIYY SIZZ SIXY SIXZ SIYZ"), "1 2 3 4 6 5"),
        uniform("TOSTRAIN", "", "9 9 9 9 9 9") + &uniform("E", "", "9 9 9 9 9 9") + &uniform("S", "", "1 2 3 4 5 6"),
        scalars("stress_*", "xx yy zz xy yz xz") + &scalars("strain_*", "yy xx zz xy yz xz"),
        scalars("Stress * component", "xx yy zz xy yz xz"),
        scalars("S*", "X Y Z XY YZ XZ"),
    ];
    for form in forms {
        assert_eq!(first_stress(&vtu(&form)), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0], "{form}");
    }
    let plane = vtu(&uniform("S", &named("S11 S22 S12"), "1 2 4"));
    assert_eq!(table(plane, None).names()[4..], ["sxx", "syy", "sxy"]);
}

#[test]
fn a_node_with_no_stress_is_left_out_with_a_warning() {
    let stress = |second: &str| {
        vtu(&array("Name='S' NumberOfComponents='6'", &format!("1 0 0 0 0 0 {second} 3 0 0 0 0 0 0 0 0 0 0 0")))
    };
    let file = stress("nan nan nan nan nan nan");
    assert_eq!([show_step(&file, None, "node"), show_step(&file, None, "sxx")], ["1 3 4", "1 3 0 MPa"]);
    assert!(table(&file, None).warnings()[0].starts_with("f has no stress at 1 of its 4 nodes, such as node 2"));
    assert_eq!(show_step(stress("2 0 nan 0 0 0"), None, "sxx"), "Damaged: f: `szz` is NaN at node 2");

    let text = String::from_utf8(stored("text.frd")).unwrap();
    let (head, tail) = text.split_at(text.rfind("  100CL").unwrap());
    let lines: Vec<&str> = tail.lines().filter(|line| !line.starts_with(" -1        20")).collect();
    let partial = table(head.to_owned() + &lines.join("\n").replacen("  45  ", "  44  ", 1), Some(2));
    assert_eq!((partial.rows().unwrap(), partial.mesh().unwrap().points.len()), (44, 45));
}

#[test]
fn stresses_of_cells_are_marked_and_stand_at_their_centres() {
    let file = grid(&piece("", &array("Name='S' NumberOfComponents='6'", "1 2 3 4 5 6")));
    assert_eq!(table(&file, None).mesh().unwrap().location, StressLocation::CellCentres);
    assert_eq!(["node", "x", "y", "z"].map(|name| show_step(&file, None, name)), ["1", "1 mm", "2 mm", "3 mm"]);
}

#[test]
fn pieces_are_joined_and_repeated_labels_are_replaced() {
    let one = piece(&(uniform("S", "", "1 2 3 4 5 6") + &array("Name='node_id'", "7 5 9 8")), "");
    assert_eq!(show_step(grid(&one), None, "node"), "7 5 9 8");
    let two = table(grid(&one.repeat(2)), None);
    assert_eq!(two.mesh().unwrap().labels.as_slice(), [1, 2, 3, 4, 5, 6, 7, 8]);
    assert_eq!(two.mesh().unwrap().cells.get(1).nodes, [4, 5, 6, 7]);
    assert!(two.warnings()[0].contains("label 5 twice"));
}

#[test]
fn a_faulty_vtu_file_is_named_with_the_cause() {
    let good = vtu(&uniform("S", "", "1 2 3 4 5 6"));
    let cases = [
        (good.replace("0 1 2 3<", "0 1 2 4<"), "`connectivity` holds 4.0, where it needs whole numbers"),
        (good.replace(">10<", ">12<"), "gives cell 1 4 nodes, which does not fit its type 12"),
        (good.replace(">10<", ">99<"), "the unknown type 99"),
        (good.replace("5 6 <", "5 <"), "the array `S` has 23 values, but the mesh needs 24"),
        (good.replace("5 6 <", "5 six<"), "holds `six`, which is no number"),
        (good.replace("0 0 12", "0 0 inf"), "a coordinate of its point 4 is not finite"),
        (good.replace("Points='4'", "Points='4000000000'"), "too many for a file of this size"),
        (good.replace("</VTKFile>", ""), "ends before its closing tag"),
        (good.replace("'UnstructuredGrid'", "'PUnstructuredGrid'"), "of the type `PUnstructuredGrid`"),
        (good.replace("type='U", "compressor='vtkLZMADataCompressor' type='U"), "packed with `vtkLZMA"),
        (good.repeat(2), "it goes on after"),
        (vtu(&uniform("S", "", "1 2 3 4 5 6 7 8 9")), "two different values for `sxy`"),
        (vtu(&uniform("strain", "", "1 2 3 4 5 6")), "f holds no stress tensor"),
        ("# vtk DataFile Version 4.2\n1 2 3\n".to_owned(), "a legacy VTK file"),
    ];
    for (file, cause) in cases {
        let shown = show_step(file, None, "sxx");
        assert!(shown.contains(cause), "{shown}");
    }
}

#[test]
fn a_faulty_frd_file_is_named_with_the_line_and_the_cause() {
    let good = String::from_utf8(stored("text.frd")).unwrap();
    let changed = |old: &str, new: &str| good.replacen(old, new, 1);
    let cases = [
        (changed(" -1        20", " -1        10"), "line 58: the block that ends here has node 10 twice"),
        (changed("  45  ", "  46  "), "line 58: the block that ends here has 45 records, but claims 46"),
        (changed(" -2        10", " -2        11"), "node 11 is not among the nodes"),
        (changed(" 2.00000E+00", " 2.0000xE+00"), "line 14: `2.0000xE+00` is not a number"),
        (changed(" 2.00000E+00", "2.00000E+00"), "line 14: this line should hold 3 numbers"),
        (changed(" 9999\n", ""), "it ends before its closing line"),
        (good.repeat(2), "it goes on after its closing line"),
        (changed(" -5  SYZ", " -5  SQQ"), "no component `SYZ`"),
        (changed(" -4  STRESS", " -4  ZZSTR "), "holds no stresses for step 1"),
    ];
    for (file, cause) in cases {
        let shown = show_step(file, Some(1), "sxx");
        assert!(shown.contains(cause), "{shown}");
    }
}

#[test]
fn frd_text_from_windows_is_read() {
    let good = String::from_utf8(stored("text.frd")).unwrap();
    let widen = |line: &str| match line.starts_with(" -1") && line.contains('E') {
        true => line[..13].to_owned() + &line[13..].replace(' ', "").replace("E+", "E+0").replace("E-", "E-0") + "\r\n",
        false => format!("{line}\r\n"),
    };
    let windows: String = good.lines().map(widen).collect();
    for column in ["x", "sxx", "syy", "syz", "szx"] {
        assert_eq!(show_step(&windows, Some(2), column), show_step(&good, Some(2), column));
    }
}

#[test]
fn a_number_that_is_not_the_step_of_the_deck_gets_a_warning() {
    let good = String::from_utf8(stored("text.frd")).unwrap();
    let [first, second] = [good.find("    1PSTEP"), good.rfind("    1PSTEP")].map(Option::unwrap);
    let three = [&good[..second], &good[first..]].concat();
    assert!(table(&three, Some(2)).warnings()[0].contains("`step: 2` is the deck's step 1, increment 2"));
    assert_eq!(table(&three, Some(1)).warnings(), [""; 0]);
}

/// The pairs of corners are those of VTK's documentation of its quadratic cells.
#[test]
fn each_midside_node_lies_where_vtk_expects_it() {
    let edges = ["01 12 23 30 45 56 67 74 04 15 26 37", "01 12 20 34 45 53 03 14 25", "01 12 20 03 13 23"];
    for name in ["text.frd", "binary.frd"] {
        let mesh = table(stored(name), Some(1)).mesh().unwrap();
        assert_eq!((mesh.cells.len(), mesh.outer_faces().len()), (3, 6 + 5 + 4));
        for (cell, edges) in mesh.cells.iter().zip(edges) {
            let point = |at: usize| mesh.points[cell.nodes[at] as usize];
            for (edge, middle) in edges.split(' ').zip(cell.corners().len()..) {
                let [a, b] = [0, 1].map(|end| point(usize::from(edge.as_bytes()[end] - b'0')));
                assert_eq!(point(middle), [0, 1, 2].map(|axis| (a[axis] + b[axis]) / 2.0));
            }
        }
    }
}

fn written(columns: &[(&str, Values)], mesh: &Mesh) -> Result<String, DataError> {
    let named = |(name, values): &(&str, Values)| NamedColumn { name: (*name).to_owned(), values: values.clone() };
    to_vtu(&columns.iter().map(named).collect::<Vec<_>>(), Some(mesh)).map(|bytes| String::from_utf8(bytes).unwrap())
}

fn plain(values: &[f64]) -> Values {
    Values::Numbers(Arc::from(values), Unit::PLAIN)
}

#[test]
fn the_worst_row_of_each_node_is_written_and_text_stays_text() {
    let mesh = table(stored("text.frd"), Some(1)).mesh().unwrap();
    let name = "<a b=\"c\">&\u{ffff}";
    let sides = Values::Text(["top", "]]></DataArray>\0", "top", "top"].map(String::from).into());
    let nodes = ("node", plain(&[30.0, 10.0, 10.0, 30.0]));
    let file = written(&[nodes.clone(), ("damage", plain(&[1.0, 3.0, 2.0, 4.0])), (name, sides)], &mesh).unwrap();
    assert!(!file.contains(['\0', '\u{ffff}']) && !file.contains("]]>"));
    let columns = ["node", "damage", "<a b=\"c\">&\u{fffd}"];
    assert_eq!(columns.map(|column| show(&file, column)), ["10 30", "3 4", "1 2"]);
    assert!(written(&[nodes], &mesh).unwrap_err().message.contains("several rows for node 10"));
    assert!(written(&[("node", plain(&[10.5]))], &mesh).unwrap_err().message.contains("a node 10.5, which its mesh"));
}

#[test]
fn springs_have_no_stress_and_unexpanded_shells_get_a_warning() {
    let record = |label: usize, values: &[f64]| {
        format!(" -1{label:5}{}\n", values.iter().map(|value| format!("{value:12.5}")).collect::<String>())
    };
    let file = |shear: f64| {
        let nodes: String = (1..=4).map(|label| record(label, &[label as f64, (label % 2) as f64, 0.0])).collect();
        let elements = " -1    1    7\n -2    1    2    3\n -1    2   11\n -2    3    4\n";
        let names = ["SXX", "SYY", "SZZ", "SXY", "SYZ", "SZX"].map(|name| format!(" -5  {name}\n")).concat();
        let stresses =
            record(1, &[5.0, 0.0, 0.0, 0.0, shear, 0.0]) + &[2, 3, 4].map(|at| record(at, &[0.0; 6])).concat();
        format!(
            "    1C\n    2C{0:30}\n{nodes} -3\n    3C{1:30}\n{elements} -3\n\
             \x20 100C{0:30}\n -4  STRESS      6    1\n{names}{stresses} -3\n 9999\n",
            4, 2
        )
    };
    assert_eq!(show_step(file(0.0), None, "sxx"), "5 0 0 MPa");
    let is_warned = |shear| table(file(shear), None).warnings().iter().any(|warning| warning.contains("OUTPUT=3D"));
    assert_eq!([0.0, 1.0].map(is_warned), [false, true]);
}

#[test]
fn the_regions_of_an_abaqus_report_join_without_their_summaries() {
    let region = |node: usize| {
        format!(
            "Field Output reported at nodes for region: PART-{node}\n\n\
             \x20     Node Label           S.S11           S.S22\n\
             \x20                         @Loc 1          @Loc 1\n\
             ------------------------------------------------\n\
             \x20             1{node}         41.3461    -649.827E-03\n\
             \x20             2{node}        -38.5973              0.\n\n\n\
             \x20 Minimum               -38.5973    -649.827E-03\n\
             \x20     At Node                 2{node}              1{node}\n\n"
        )
    };
    assert_eq!(show(region(1) + &region(2), "Node Label"), "11 21 12 22");
}
