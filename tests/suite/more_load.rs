//! More load never turns FAIL into PASS, under any method and any kind of load.
//!
//! Each case is first brought just past failure by its own safety factor, where a loss of damage would show.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

const MATERIAL: &str = r#"
material steel {
    family: "steel", yield: 600 MPa, ultimate: 900 MPa, hardness: 280 HV, threshold: 6 MPa√m, threshold_floor: 2 MPa√m
  toughness: 80 MPa√m, smooth_limit: cycle(amplitude: 350 MPa, R: -1), growth: bs7910_growth("air")
}
let line = sn_curve(amplitude: 150 MPa, at: 1e6, m: 6, knee: 1e6, R: -1)
# An overload does lengthen a strain life or a retarded crack's. The verdict is then no PASS without a waiver.
fn still_fails(verdict) =
  verdict.status == "FAIL" or len([n for n in verdict.out_of_scope if n == "sequence" or n == "retardation"]) > 0
"#;

const CURVES: [&str; 13] = [
    "shigley(steel, finish: \"machined\", survival: 99 %)",
    "fkm_curve(steel, roughness: 25 um)",
    "sn_table(amplitude: [500, 250, 150] MPa, cycles: [1e3, 1e5, 1e6], limit: true, R: -1, mean_stress: swt())",
    "en1993(71)",
    "iiw(90)",
    "bs7608(\"D\", edition: 2014)",
    "aashto(\"C\")",
    "en1993(80, shear: true)",
    "a6n01(\"base\")",
    "line with { mean_stress: swt() }",
    "line with { mean_stress: goodman(900 MPa, compression: true) }",
    "line with { mean_stress: fkm(0.3) }",
    "line with { mean_stress: walker(0.7), shear: true }",
];

const RESIDUALS: [&str; 5] = [
    "residual(stress: 0 MPa)",
    "residual(stress: 300 MPa)",
    "residual(stress: 550 MPa, relax: true)",
    "residual(stress: -200 MPa, relax: true)",
    "residual(depth: [0, 0.3, 0.8] mm, stress: [-400, -200, 80] MPa)",
];

const CURVE_PAIRS: [&str; 3] = [
    "curve: en1993(71), shear_curve: en1993(80, shear: true)",
    "curve: iiw(90), shear_curve: iiw(80, shear: true)",
    "curve: fkm_curve(steel, roughness: 25 um), shear_curve: fkm_curve(steel, roughness: 25 um, shear: true)",
];

const ON_A_CURVE: [&str; 2] = ["miner()", "endurance()"];
const ON_A_STRAIN_CURVE: [&str; 4] = [
    "strain_life(allowable: 1)",
    "strain_life(allowable: 0.3, mean_stress: \"morrow\")",
    "strain_life(allowable: 1, notch_rule: \"neuber\")",
    "strain_life(allowable: 0.3, notch_rule: \"neuber\", mean_stress: \"morrow\")",
];
const ON_A_FLAW: [&str; 8] = [
    "murakami()",
    "four_parameter()",
    "crack_arrest()",
    "flad()",
    "crack_growth(until: 1.5 mm, tolerance: 1e-4)",
    "crack_growth(until: 1.5 mm, tolerance: 1e-4, end: fracture_diagram(plateau: true))",
    "fracture_diagram(plateau: true)",
    "fracture_diagram(plateau: false)",
];

const CRACKS: [&str; 7] = [
    "flaw: flaw(depth: 1 mm, half_length: 3 mm), attachment: 30 mm, thickness: 20 mm, loading: \"bending\"",
    "flaw: flaw(shape: \"corner\", depth: 1 mm), thickness: 10 mm, width: 100 mm",
    "flaw: flaw(shape: \"corner\", depth: 1 mm), hole: 10 mm, thickness: 10 mm",
    "flaw: flaw(shape: \"through\", length: 1 mm, sides: 2), hole: 10 mm, width: 100 mm",
    "flaw: flaw(shape: \"embedded\", half_height: 1 mm), thickness: 10 mm",
    "flaw: flaw(shape: \"bar\", depth: 1 mm), diameter: 20 mm",
    "flaw: flaw(shape: \"custom\", depth: 1 mm, y: a => 1 + a / 10 mm)",
];

const LAWS: [&str; 4] = [
    "paris(rate: 1e-11 m/cycle, at: 1 MPa√m, m: 3, walker: 0.5)",
    "bs7910_growth(\"air\", stages: 2)",
    "growth_table(rate: [1e-9, 1e-6] m/cycle, R: [-1, 0.5], delta_k: [[8, 80] MPa√m, [3, 30] MPa√m])",
    "nasgro(rate: 1e-10 m/cycle, at: 1 MPa√m, n: 2.5, p: 1, q: 1, threshold: 3 MPa√m, cth: 2, cth_negative: 0.1, \
     critical: 70 MPa√m)",
];

fn blocks() -> impl Strategy<Value = String> + Clone {
    (5.0..150.0, 5.0..150.0, -250.0..200.0, -250.0..200.0, 0.0..4.0).prop_map(
        |(a, b, mean_a, mean_b, log): (f64, f64, f64, f64, f64)| {
            format!("spectrum(range: [{a}, {b}] MPa, mean: [{mean_a}, {mean_b}] MPa, count: [10^{log}, 1])")
        },
    )
}

fn history() -> impl Strategy<Value = String> + Clone {
    (prop::collection::vec(-70.0..70.0_f64, 4..12), -200.0..150.0_f64)
        .prop_map(|(samples, level)| format!("spectrum(history: {samples:?} MPa + ({level} MPa))"))
}

fn single_load() -> impl Strategy<Value = String> + Clone {
    let weibull = (20.0..120.0_f64, -150.0..150.0_f64).prop_map(|(range, mean)| {
        format!("spectrum(weibull: {{ shape: 1, range: {range} MPa, once_in: 1e4 }}, count: 100, mean: {mean} MPa)")
    });
    let psd = (0.1..2.0_f64, -150.0..150.0_f64).prop_map(|(density, mean)| {
        format!("spectrum(psd: [1, 1] * {density} MPa^2/Hz, frequency: [5, 50] Hz, mean: {mean} MPa, duration: 2 s)")
    });
    prop_oneof![6 => blocks(), 6 => history(), 1 => weibull, 1 => psd]
}

fn weighted_part() -> impl Strategy<Value = (String, f64)> + Clone {
    (single_load(), select(&[1.0, 1.0, 0.001, 0.3, 20.0][..]))
}

fn of_parts(parts: &[(String, f64)]) -> String {
    let (loads, weights): (Vec<String>, Vec<f64>) = parts.iter().cloned().unzip();
    format!("spectrum(parts: [{}], weights: {weights:?})", loads.join(", "))
}

/// Asserts that `base`, which the script defines, stays a FAIL with each of `changes` once it has been made one.
fn stays_failed(script: &str, changes: &[String]) -> Result<(), TestCaseError> {
    let mut script = format!("{MATERIAL}{script}\nlet gamma = max(1, 1.01 * min(base.safety_factor, 20))\n");
    script += "let failed = base with { gamma_f: gamma }\n";
    script += "assert failed.status == \"FAIL\" or base.safety_factor > 20\n";
    for change in changes {
        script += &format!("assert failed.status != \"FAIL\" or still_fails(failed with {{ {change} }})\n");
    }
    let outcome = wohler::eval(&script, &wohler::Options::default());
    prop_assert_eq!(outcome.exit_status(), 0, "{}\n{}", script, outcome.to_json());
    Ok(())
}

fn with_more_load(
    joint: &str,
    method: &str,
    parts: &[(String, f64)],
    added: (String, f64),
    factor: f64,
) -> Result<(), TestCaseError> {
    let load = of_parts(parts);
    let longer = of_parts(&[parts, &[added]].concat());
    let changes = [
        format!("load: {longer}"),
        format!("repeats: 1e4 * {factor}^8"),
        format!("gamma_f: gamma * {factor}"),
        format!("gamma_m: {factor}"),
    ];
    stays_failed(&format!("let base = assess(joint: {joint}, load: {load}, repeats: 1e4, method: {method})"), &changes)
}

proptest! {
    #![proptest_config(Config {
        cases: 150, rng_seed: RngSeed::Fixed(1870), failure_persistence: None, max_shrink_iters: 0, ..Config::default()
    })]

    #[test]
    fn on_a_curve(
        method in select(&ON_A_CURVE[..]), curve in select(&CURVES[..]), residual in select(&RESIDUALS[..]),
        kt in 1.0..2.5_f64, parts in prop::collection::vec(weighted_part(), 1..4), added in weighted_part(),
        factor in 1.0..2.0_f64,
    ) {
        let joint = format!("joint(material: steel, curve: {curve}, residual: {residual}, kt: {kt})");
        with_more_load(&joint, method, &parts, added, factor)?;
    }

    #[test]
    fn on_a_strain_curve(
        method in select(&ON_A_STRAIN_CURVE[..]), residual in select(&RESIDUALS[..]), kt in 1.0..4.0_f64,
        parts in prop::collection::vec(weighted_part(), 1..4), added in weighted_part(), factor in 1.0..2.0_f64,
    ) {
        let curve = "strain_curve(material(family: \"steel\", ultimate: 500 MPa, modulus: 206 GPa))";
        let joint = format!("joint(material: steel, curve: {curve}, residual: {residual}, kt: {kt})");
        with_more_load(&joint, method, &parts, added, factor)?;
    }

    #[test]
    fn on_a_flaw(
        method in select(&ON_A_FLAW[..]), residual in select(&RESIDUALS[..]), kt in 1.0..2.5_f64,
        depth in 0.05..1.0_f64,
        parts in prop::collection::vec(weighted_part(), 1..3), added in weighted_part(), factor in 1.0..2.0_f64,
    ) {
        let joint = format!("joint(material: steel, flaw: flaw(depth: {depth} mm), residual: {residual}, kt: {kt})");
        with_more_load(&joint, method, &parts, added, factor)?;
    }

    #[test]
    fn in_two_steps(
        high in 200.0..300.0_f64, low in 100.0..200.0_f64, mean in -100.0..100.0_f64, first in 100.0..5e3_f64,
        factor in 1.0..2.0_f64, residual in select(&RESIDUALS[..]),
    ) {
        let script = format!(
            "fn steps(n1, n2) = spectrum(amplitude: [{high}, {low}] MPa, mean: {mean} MPa, count: [n1, n2])
             joint bar {{ material: steel, curve: line with {{ mean_stress: swt() }}, residual: {residual} }}
             let rule = two_step(slope: D => 6 - 2 * D, limit_amplitude: D => 150 MPa - 100 MPa * D)
             let base = assess(joint: bar, load: steps({first}, 1e5), method: rule)"
        );
        let changes = [
            format!("load: steps({first} * {factor}, 1e5)"),
            format!("load: steps({first}, 1e5 * {factor})"),
            format!("gamma_f: gamma * {factor}"),
                        format!("gamma_m: {factor}"),
        ];
        stays_failed(&script, &changes)?;
    }
}

// Each of these assessments is a search of its own, so there are fewer.
proptest! {
    #![proptest_config(Config {
        cases: 24, rng_seed: RngSeed::Fixed(1870), failure_persistence: None, max_shrink_iters: 0, ..Config::default()
    })]

    #[test]
    fn with_shear_on_its_own_curve(
        method in select(&ON_A_CURVE[..]), curves in select(&CURVE_PAIRS[..]), residual in select(&RESIDUALS[..]),
        normal in prop_oneof![blocks(), history()], shear in blocks(), added in history(), factor in 1.0..2.0_f64,
    ) {
        let script = format!(
            "joint bar {{ material: steel, {curves}, residual: {residual}, kt: 1.5 }}
             let base = assess(joint: bar, load: {normal}, shear: {shear}, repeats: 1e4, method: {method})"
        );
        let changes = [
            format!("shear: spectrum(parts: [{shear}, {added}])"),
            format!("repeats: 1e4 * {factor}^8"),
            format!("gamma_f: gamma * {factor}"),
            format!("gamma_m: {factor}"),
        ];
        stays_failed(&script, &changes)?;
    }

    #[test]
    fn with_shear_on_one_curve(
        method in select(&ON_A_CURVE[..]), curve in select(&CURVES[..3]), residual in select(&RESIDUALS[..]),
        [normal, shear] in [0.0..100.0_f64, 1.0..100.0], [mean, steady] in [-200.0..200.0_f64, -100.0..100.0],
        factor in 1.0..2.0_f64,
    ) {
        let script = format!(
            "joint bar {{ material: steel, curve: {curve}, residual: {residual}, kt: 1.5 }}
             fn twist(amplitude) = cycle(amplitude: amplitude, mean: {steady} MPa)
             let bend = cycle(amplitude: {normal} MPa, mean: {mean} MPa)
             let base = assess(joint: bar, load: bend, shear: twist({shear} MPa), repeats: 1e4, method: {method})"
        );
        let changes = [
            format!("shear: twist({shear} MPa * {factor})"),
            format!("gamma_f: gamma * {factor}"),
            format!("gamma_m: {factor}"),
        ];
        stays_failed(&script, &changes)?;
    }

    #[test]
    fn in_each_geometry_by_each_law(
        crack in select(&CRACKS[..]), law in select(&LAWS[..]), residual in select(&RESIDUALS[..4]),
        part in weighted_part(), added in weighted_part(), factor in 1.0..2.0_f64,
    ) {
        let joint = format!("joint(material: steel with {{ growth: {law} }}, {crack}, residual: {residual})");
        with_more_load(&joint, "crack_growth(until: 1.5 mm, tolerance: 1e-4)", &[part], added, factor)?;
    }

    #[test]
    fn with_retardation(
        law in select(&LAWS[..]), load in prop_oneof![blocks(), history()], overload in 100.0..500.0_f64,
        factor in 1.0..2.0_f64,
    ) {
        let script = format!(
            "joint plate {{ material: steel with {{ growth: {law} }}, {}, residual: {} }}
             let delay = willenborg(shutoff: 2.5, zone: 0.15, threshold: 2 MPa√m)
             let method = crack_growth(until: 1.2 mm, retardation: delay)
             let base = assess(joint: plate, load: {load}, repeats: 1e4, method: method)",
            CRACKS[3], RESIDUALS[0]
        );
        let changes = [
            format!("load: spectrum(parts: [{load}, cycle(max: {overload} MPa, R: 0)])"),
            format!("gamma_f: gamma * {factor}"),
        ];
        stays_failed(&script, &changes)?;
    }

    #[test]
    fn by_depth(
        method in select(&ON_A_CURVE[..]), curve in select(&CURVES[9..12]),
        part in prop_oneof![blocks(), history()], added in history(), factor in 1.0..2.0_f64,
    ) {
        let joint = format!(
            "joint(material: steel, curve: {curve}, residual: {}, thickness: 5 mm, loading: \
             \"bending\", by_depth: true)",
            RESIDUALS[4]
        );
        with_more_load(&joint, method, &[(part, 1.0)], (added, 1.0), factor)?;
    }
}

const ON_A_TENSOR: [&str; 7] = [
    "miner()",
    "miner(combine: \"abs_max\")",
    "miner(combine: \"von_mises\")",
    "endurance()",
    "endurance(criterion: \"papadopoulos\")",
    "endurance(criterion: \"dang_van\")",
    "endurance(criterion: \"crossland\")",
];

/// Two nodes in plane stress, under a steady stress and two channels.
fn tensor_history() -> impl Strategy<Value = String> + Clone {
    let case = || {
        prop::array::uniform6(-60.0..60.0_f64).prop_map(|[a, b, c, d, e, f]| {
            let rows = format!("[{{ sxx: {a}, syy: {b}, sxy: {c} }}, {{ sxx: {d}, syy: {e}, sxy: {f} }}]");
            format!("tensor(table({rows}), unit: 1 MPa, plane: true)")
        })
    };
    let channel = || prop::collection::vec(-1.0..1.0_f64, 6);
    (case(), case(), channel(), case(), channel()).prop_map(|(steady, first, a, second, b)| {
        format!("spectrum(history: 2 * {steady} + {first} * {a:?} + {second} * {b:?})")
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 8, rng_seed: RngSeed::Fixed(1870), failure_persistence: None, max_shrink_iters: 0, ..Config::default()
    })]

    #[test]
    fn on_a_tensor(
        method in select(&ON_A_TENSOR[..]), curve in select(&CURVES[9..12]), residual in select(&RESIDUALS[..4]),
        part in tensor_history(), added in tensor_history(), factor in 1.0..2.0_f64,
    ) {
        let joint = format!(
            "joint(material: steel, curve: {curve}, residual: {residual}, \
             shear_curve: sn_curve(amplitude: 100 MPa, at: 1e6, m: 6, knee: 1e6, R: -1, shear: true))"
        );
        with_more_load(&joint, method, &[(part, 1.0)], (added, 1.0), factor)?;
    }
}
