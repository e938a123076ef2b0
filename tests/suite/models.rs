//! What a verdict on a tensor must not depend on, and what its outputs hold.

use crate::support::{Folder, Ran};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use std::array::from_fn;

type Matrix = [[f64; 3]; 3];

const JOINT: &str = "let line = sn_curve(amplitude: 90 MPa, at: 1e6, m: 5, knee: 1e7, R: -1, mean_stress: \"ignore\")
    let in_shear = sn_curve(amplitude: 60 MPa, at: 1e6, m: 5, knee: 1e7, R: -1, shear: true)\n";
const CURVES: [&str; 5] = [
    "line",
    "line with { mean_stress: goodman(700 MPa) }",
    "iiw(90)",
    "en1993(71)",
    "sn_table(amplitude: [500, 150, 30] MPa, cycles: [1e3, 1e5, 1e7], R: -1, mean_stress: swt())",
];
const SIGNED: [&str; 3] =
    ["miner(combine: \"abs_max\")", "miner(combine: \"von_mises\")", "miner(combine: \"tresca\")"];
const OTHERS: [&str; 6] = [
    "miner()",
    "miner(strength_ratio: 1)",
    "endurance()",
    "endurance(criterion: \"papadopoulos\")",
    "endurance(criterion: \"dang_van\")",
    "endurance(criterion: \"crossland\")",
];

fn holds(script: &str) -> Result<(), TestCaseError> {
    let outcome = wohler::eval(&format!("{JOINT}{script}"), &wohler::Options::default());
    prop_assert_eq!(outcome.exit_status(), 0, "{}\n{}", script, outcome.to_json());
    Ok(())
}

/// Turned about z, then x, then y.
fn turned(mut stress: Matrix, angles: [f64; 3]) -> Matrix {
    for (first, angle) in angles.into_iter().enumerate() {
        let second = (first + 1) % 3;
        let mut turn: Matrix = from_fn(|row| from_fn(|column| f64::from(u8::from(row == column))));
        [turn[first][first], turn[first][second]] = [angle.cos(), -angle.sin()];
        [turn[second][first], turn[second][second]] = [angle.sin(), angle.cos()];
        let term = |i: usize, j: usize, at: usize| turn[i][at / 3] * stress[at / 3][at % 3] * turn[j][at % 3];
        stress = from_fn(|i| from_fn(|j| (0..9).map(|at| term(i, j, at)).sum()));
    }
    stress
}

fn written([[xx, xy, zx], [_, yy, yz], [_, _, zz]]: Matrix) -> String {
    format!("tensor(xx: {xx:e} MPa, yy: {yy:e} MPa, zz: {zz:e} MPa, xy: {xy:e} MPa, yz: {yz:e} MPa, zx: {zx:e} MPa)")
}

fn samples() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(-1.0..1.0_f64, 12)
}

proptest! {
    #![proptest_config(Config {
        cases: 40, rng_seed: RngSeed::Fixed(1870), failure_persistence: None, max_shrink_iters: 0, ..Config::default()
    })]

    #[test]
    fn turning_the_axes_changes_no_damage(
        cases in prop::collection::vec((prop::array::uniform6(-80.0..80.0_f64), samples()), 1..4),
        angles in prop::array::uniform3(0.0..6.3_f64), is_plane: bool,
        method in select([&SIGNED[..], &OTHERS].concat()), curve in select(&CURVES[..2]),
    ) {
        let sum = |angles: [f64; 3]| {
            let term = |&([xx, yy, zz, xy, yz, zx], ref channel): &([f64; 6], Vec<f64>)| {
                let [zz, yz, zx] = if is_plane { [0.0; 3] } else { [zz, yz, zx] };
                format!("{} * {channel:?}", written(turned([[xx, xy, zx], [xy, yy, yz], [zx, yz, zz]], angles)))
            };
            cases.iter().map(term).collect::<Vec<_>>().join(" + ")
        };
        holds(&format!(
            "joint bar {{ curve: {curve}, shear_curve: in_shear }}
             fn on(stress) = assess(joint: bar, load: spectrum(history: stress), repeats: 1e5, method: {method})
             assert on({}).utilisation == on({}).utilisation within 0.1 %",
            sum([0.0; 3]),
            sum(angles)
        ))?;
    }

    // The mean is tensile. Under a compressive one, the weighted plane at right angles may be the worse.
    #[test]
    fn a_uniaxial_tensor_gives_what_the_plain_history_gives(
        channel in samples(), level in 0.0..1.0_f64, angles in prop::array::uniform3(0.0..6.3_f64),
        method in select([&SIGNED[..], &OTHERS[..2]].concat()), curve in select(&CURVES[..]), kt in 1.0..2.0_f64,
    ) {
        holds(&format!(
            "let channel = {channel:?} + {level}
             joint bar {{ curve: {curve}, kt: {kt} }}
             let plain = assess(joint: bar, load: spectrum(history: channel * 100 MPa), repeats: 1e4, gamma_f: 1.1)
             let of_tensor = plain with {{ load: spectrum(history: {} * channel), method: {method} }}
             assert of_tensor.utilisation == plain.utilisation within 1e-6 %
             assert of_tensor.safety_factor == plain.safety_factor within 0.1 %",
            written(turned([[100.0, 0.0, 0.0], [0.0; 3], [0.0; 3]], angles))
        ))?;
    }
}

/// A flat grid of nodes with two unit cases, which differ from node to node.
fn small_model() -> Folder {
    let case = |phase: f64| {
        let row = |node: u32| {
            let [xx, yy, xy] = [1.0, 2.3, 3.7].map(|rate| 50.0 * (rate * f64::from(node) + phase).sin());
            format!("{},{},{},{xx:.2},{yy:.2},{xy:.2}\n", 100_001 + node, node % 25, node / 25)
        };
        "node,x [mm],y [mm],sxx [MPa],syy [MPa],sxy [MPa]\n".to_owned() + &(0..500).map(row).collect::<String>()
    };
    let script = format!(
        "{JOINT}let time = linspace(0 deg, 1000 deg, 16)
         fn case(name) = tensor(read(name), plane: true)
         spectrum road {{ history: case(\"a.csv\") * sin(time) + case(\"b.csv\") * cos(1.7 * time) }}
         assess body {{ joint: joint(material: material(yield: 355 MPa), curve: line), load: road, repeats: 100 }}
         write(body.nodes, \"damage.csv\")
         plot body, kind: \"model\", file: \"model.svg\""
    );
    Folder::new().with("a.csv", case(0.0)).with("b.csv", case(1.0)).with("model.fat", script)
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let outputs = ["1", "3"].map(|threads| {
        let folder = small_model();
        let arguments = ["run", "model.fat", "--format", "json"];
        let ran = Ran::of(folder.command().env("RAYON_NUM_THREADS", threads).args(arguments));
        assert_eq!(ran.status, 0, "{}", ran.transcript());
        (ran.json()["assessments"].clone(), folder.read("damage.csv"), folder.read("model.svg"))
    });
    assert_eq!(outputs[0], outputs[1]);

    let (verdicts, table, picture) = &outputs[0];
    let node = verdicts[0]["node"].as_u64().unwrap();
    assert!(node > 100_000 && verdicts[0]["plane"][2] == 0.0, "{verdicts:#}");
    assert!(table.starts_with("node,x [mm],y [mm],z [mm],damage,utilisation\n"));
    assert_eq!(table.lines().count(), 501);
    assert!(picture.contains(&format!("1  node {node}: ")));
}
