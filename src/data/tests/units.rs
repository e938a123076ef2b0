//! Units in headings. The factors are the SI definitions.

use super::*;
use crate::units::{Atom, Quantity};

fn one_under(heading: &str) -> String {
    show(format!("t,{heading}\n0,1\n"), "x")
}

#[test]
fn loose_spellings_are_understood() {
    let cases = [
        ("Mpa MPA mpa", "1 MPa"),
        ("N/mm2 N/mm² N/mm^2 Nmm-2 n/mm**2", "1 N/mm^2"),
        ("kN-m kNm KNM kN*m kN.m", "1 kN·m"),
        ("µε με ue uE µstrain", "1 microstrain"),
        ("µm/m um/m", "1 µm/m"),
        ("MPa√m MPa*m^0.5 MPa·sqrt(m) MPa·m^(1/2)", "1 MPa√m"),
        ("sec S seconds", "1 s"),
        ("in IN", "1 inch"),
        ("- mm/mm strain", "1"),
        ("mN", "0.001 N"),
        ("MN", "1 MN"),
        ("kgf/mm2", "9.80665 N/mm^2"),
        ("1/min", "1 min^-1"),
    ];
    for (spellings, expected) in cases {
        spellings.split(' ').for_each(|unit| assert_eq!(one_under(&format!("x [{unit}]")), expected, "{unit}"));
    }
}

#[test]
fn doubtful_units_are_errors() {
    for unit in ["g", "G", "mn", "NM", "mPa", "ms-2", "t"] {
        assert!(one_under(&format!("x [{unit}]")).starts_with("Ambiguous"), "{unit}");
    }
    for heading in ["x [furlong]", "x (mV)", "x (°C)", "x [10^3 cycles]", "x [kg/m s]"] {
        assert!(one_under(heading).starts_with("BadColumn: f: column `x` has the unknown unit"), "{heading}");
    }
}

#[test]
fn brackets_that_hold_no_unit_are_part_of_the_name() {
    check(&[
        ("Stress (left),Stress (right)\n1,2\n", "stress_right", "2"),
        ("Stress (max),Stress (min)\n1,2\n", "stress_min", "2"),
        ("Time (min),x\n1,2\n", "time", "1 min"),
        ("Gauge[1],Gauge[2]\n1,2\n", "gauge2", "2"),
        ("t,Stress (max) [MPa]\n1,2\n", "stress_max", "2 MPa"),
        ("t,Stress [MPa] (left)\n1,2\n", "stress_left", "2 MPa"),
        ("t,Cycles (N)\n1,2\n", "cycles", "2"),
        ("t,stress_MPa\n1,2\n", "stress_MPa", "2"),
    ]);
}

#[test]
fn the_units_option_settles_but_never_contradicts() {
    let given = |heading: &str, value, unit: Atom| {
        let units = vec![ColumnUnit { column: "x".into(), unit: Quantity::new(value, unit) }];
        show_with(format!("t,{heading}\n0,3\n"), "x", |o| o.units = units)
    };
    assert_eq!(given("x", 0.5, Atom::Megapascal), "1.5 MPa");
    assert_eq!(given("x [mV]", 2.0, Atom::Kilonewton), "6 kN");
    assert_eq!(given("x [g]", 1.0, Atom::Gram), "3 g");
    assert_eq!(given("x [N]", 0.001, Atom::Kilonewton), "3 N");
    let contradiction = "BadColumn: f: the unit of column `x` is 1 N by its header, but 1 kN by `units`";
    assert_eq!(given("x [N]", 1.0, Atom::Kilonewton), contradiction);
    assert_eq!(given("y", 1.0, Atom::Newton), "NoSuchColumn: f has no column `x`");
}
