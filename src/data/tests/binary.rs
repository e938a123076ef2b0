//! NumPy, RPC III and OpenFAST files, built from the descriptions of those formats.

use super::*;

pub fn npy(descr: &str, order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

pub fn doubles(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// Two channels of three points, in groups of two. Earlier records overrule later ones.
pub fn rpc(format: &str, records: &[(&str, &str)], data: &[u8]) -> Vec<u8> {
    let sizes =
        [("CHANNELS", "2"), ("FRAMES", "3"), ("PTS_PER_FRAME", "1"), ("PTS_PER_GROUP", "2"), ("DELTA_T", "0.5")];
    let channels = [("DESC.CHAN_2", "load"), ("UNITS.CHAN_2", "kN"), ("SCALE.CHAN_1", "1"), ("SCALE.CHAN_2", "0.5")];
    let all = [&[("FORMAT", format), ("NUM_HEADER_BLOCKS", "4")], records, &sizes, &channels].concat();
    let mut bytes: Vec<u8> =
        all.iter().flat_map(|(key, value)| format!("{key:\0<32}{value:\0<96}").into_bytes()).collect();
    bytes.resize(2048, 0);
    [&bytes, data].concat()
}

pub fn outb(id: u8, steps: i32, data: &[u8]) -> Vec<u8> {
    let start: &[u8] = if id == 4 { &[4, 0, 10, 0] } else { &[id, 0] };
    let packing = if id == 3 { Vec::new() } else { [4f32.to_le_bytes(), 2f32.to_le_bytes()].concat() };
    let names = b"\x02\0\0\0hiTime      Torque    (s)       (kN-m)    ";
    [start, &1i32.to_le_bytes(), &steps.to_le_bytes(), &doubles(&[10.0, 0.5]), &packing, names, data].concat()
}

#[test]
fn numpy_arrays_of_any_type_and_order_are_read() {
    let six = doubles(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_eq!(show(npy("<f8", "False", "(3, 2)", &six), "column2"), "2 4 6");
    assert_eq!(show(npy("<f8", "True", "(3, 2)", &six), "column2"), "4 5 6");
    assert_eq!(show(npy("<f8", "False", "(1, 6)", &six), "column1"), "1 2 3 4 5 6");
    assert_eq!(show(npy(">i2", "False", "(2,)", &[0xff, 0xfe, 1, 0]), "column1"), "-2 256");
    assert_eq!(show(npy("<f2", "False", "(2,)", &[0, 0x3e, 0, 0xc0]), "column1"), "1.5 -2");
    assert_eq!(show(npy("|b1", "False", "(2,)", &[1, 0]), "column1"), "[true, false]");
    assert!(
        show(npy("|u1", "False", "(2, 50)", &[0; 100]), "column1").contains("2 rows of 50 columns: add `transpose")
    );
    assert!(show(npy("<c8", "False", "(6,)", &six), "column1").starts_with("Unreadable: f holds values of type"));
    assert!(show(npy("<f8", "False", "(1, 2, 3)", &six), "column1").ends_with("an array of 3 dimensions"));
    assert!(show_with(npy("<f8", "False", "(6,)", &six), "column1", |o| o.skip = Some(1)).starts_with("BadOption"));
}

#[test]
fn a_long_array_streams_whole() {
    let all: Vec<f64> = (0..60_000).map(f64::from).collect();
    let odd: Vec<String> = all.iter().skip(1).step_by(2).map(f64::to_string).collect();
    assert!(show(npy("<f8", "False", "(30000, 2)", &doubles(&all)), "column2") == odd.join(" "));
}

#[test]
fn nan_is_a_gap_and_infinity_a_fault() {
    let file = npy("<f8", "False", "(3, 2)", &doubles(&[1.0, 2.0, 3.0, f64::NAN, 5.0, 6.0]));
    assert_eq!(show(&file, "column2"), "Gap: f, row 2 (byte 94): column `column2` has a gap (NaN)");
    assert_eq!(show_with(&file, "column1", |o| o.drop_missing = vec!["column2".into()]), "1 5");
    assert!(show(npy("<f8", "False", "(1,)", &doubles(&[f64::INFINITY])), "column1").starts_with("BadColumn"));
}

#[test]
fn rpc_groups_are_joined_without_their_padding() {
    let points: [i16; 8] = [1, 2, 10, 20, 3, 0, -30, 0];
    let little = rpc("BINARY", &[], &points.map(i16::to_le_bytes).concat());
    assert_eq!([show(&little, "load"), show(&little, "time")], ["5 10 -15 kN", "0 0.5 1 s"]);
    assert_eq!(show(rpc("BINARY_IEEE_BIG_END", &[], &points.map(i16::to_be_bytes).concat()), "load"), "5 10 -15 kN");
    let floats = points.map(|point| f32::from(point).to_le_bytes()).concat();
    assert_eq!(show(rpc("BINARY", &[("DATA_TYPE", "FLOATING_POINT")], &floats), "load"), "10 20 -30 kN");
}

#[test]
fn every_openfast_format_is_read() {
    let packed = [6i16, 12].map(i16::to_le_bytes).concat();
    for file in [outb(2, 2, &packed), outb(4, 2, &packed), outb(3, 2, &doubles(&[1.0, 2.5]))] {
        assert_eq!([show(&file, "Time"), show(&file, "Torque")], ["10 10.5 s", "1 2.5 kN·m"]);
    }
    let timed = outb(1, 2, &[[3i32, 8].map(i32::to_le_bytes).concat(), packed].concat());
    assert_eq!([show(&timed, "Time"), show(&timed, "Torque")], ["0.25 0.75 s", "1 2.5 kN·m"]);
}

#[test]
fn no_size_in_a_header_is_trusted() {
    let files = [
        npy("<f8", "False", "(3,)", &[0; 16]),
        npy("<f8", "False", "(1,)", &[0; 16]),
        npy("<f8", "False", "(18446744073709551615, 8)", &[0; 16]),
        b"\x93NUMPY\x02\0\xff\xff\xff\xff{".to_vec(),
        rpc("BINARY", &[], &[0; 14]),
        rpc("BINARY", &[("PTS_PER_GROUP", "0")], &[0; 16]),
        rpc("BINARY", &[("FRAMES", "4294967295"), ("PTS_PER_FRAME", "4294967295")], &[0; 16]),
        outb(2, 3, &[0; 4]),
        outb(2, -1, &[0; 4]),
    ];
    for file in files {
        let shown = show(file, "column1");
        assert!(shown.starts_with("Damaged: f is damaged: "), "{shown}");
    }
}

#[test]
fn transpose_settles_which_way_an_array_runs() {
    let wide = npy("|u1", "False", "(20, 400)", &[7; 8000]);
    let length = |transpose| show_with(&wide, "column1", |o| o.transpose = transpose).matches('7').count();
    assert_eq!([None, Some(true), Some(false)].map(length), [0, 400, 20]);
    let six = doubles(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_eq!(show_with(npy("<f8", "False", "(2, 3)", &six), "column2", |o| o.transpose = Some(true)), "4 5 6");
    assert_eq!(show_with(npy("<f8", "True", "(2, 3)", &six), "column2", |o| o.transpose = Some(true)), "2 4 6");
}

#[test]
fn rpc_samples_cuts_off_the_padding() {
    let data = [1i16, 2, 10, 20, 3, 0, -30, 0].map(i16::to_le_bytes).concat();
    assert_eq!(show(rpc("BINARY", &[("SAMPLES", "2")], &data), "load"), "5 10 kN");
    assert_eq!(show(rpc("BINARY", &[("SAMPLES", "4")], &data), "load"), "Damaged: f is damaged: its SAMPLES is `4`");
}

#[test]
fn openfast_bytes_from_a_longer_run_are_left_with_a_warning() {
    let folder = Folder::with(&[("f", &outb(3, 2, &doubles(&[1.0, 2.5, 99.0])))]);
    assert_eq!(folder.show("f", "Torque", &ReadOptions::default()), "1 2.5 kN·m");
    let warnings = folder.read("f", &ReadOptions::default()).unwrap().warnings();
    assert!(warnings[0].starts_with("f has 8 bytes after the 2 time steps"), "{warnings:?}");
}

#[test]
fn formats_that_are_not_read_are_named() {
    let noise: Vec<u8> = (0..=255).collect();
    let cases: [(&str, &[u8], &str); 8] = [
        ("a.mdf", b"MDF     3.30    ", "MDF 3"),
        ("a.uff", b"    -1\n    58\nload\nNONE\n", "UFF"),
        ("a.raw", b"|CF,2,1,1;|CK,1,3,1,1;", "FAMOS"),
        ("a.dat", b"\"TOB1\",\"1\"\r\n\"load\"\r\n", "TOB1"),
        ("a.odb", b"\x01\0\0\0", "ODB"),
        ("a.RST", b"d\0\0\0", "RST"),
        ("a.op2", b"\x04\0\0\0\x03\0\0\0", "OP2"),
        ("a.txt", &[b"rate,gain\n100,2\n", &noise[..]].concat(), "a binary file with a text header"),
    ];
    for (name, bytes, format) in cases {
        let shown = Folder::with(&[(name, bytes)]).show(name, "column1", &ReadOptions::default());
        assert!(shown.starts_with("Unreadable") && shown.contains(format), "{shown}");
    }
    assert_eq!(show("    -1\n    58\n     3\n     4\n", "column1"), "-1 58 3 4");
}
