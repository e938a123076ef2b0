//! What a verdict must not depend on: units, threads, and how its history is cut into files.

use crate::support::{Folder, Ran};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// A unit, and how many of it make one MPa, one mm or one hour, by the definitions of the units.
#[derive(Clone, Copy, Debug)]
struct Unit(&'static str, f64);

const STRESSES: [Unit; 6] = [
    Unit("MPa", 1.0),
    Unit("Pa", 1e6),
    Unit("GPa", 1e-3),
    Unit("ksi", 645.16 / 4448.2216152605),
    Unit("N/mm²", 1.0),
    Unit("kN/cm^2", 0.1),
];
const LENGTHS: [Unit; 4] = [Unit("mm", 1.0), Unit("m", 1e-3), Unit("inch", 1.0 / 25.4), Unit("um", 1e3)];
const TIMES: [Unit; 4] = [Unit("h", 1.0), Unit("s", 3600.0), Unit("week", 1.0 / 168.0), Unit("year", 1.0 / 8766.0)];

/// `picks` chooses a unit for each quantity in turn.
fn verdicts(history: &[f64], thickness: f64, picks: &[usize]) -> Vec<wohler::Verdict> {
    let mut picks = picks.iter().cycle();
    let mut written = |units: &[Unit], value: f64| {
        let Unit(name, per) = units[picks.next().unwrap() % units.len()];
        format!("{:e} {name}", value * per)
    };
    let samples: Vec<String> = history.iter().map(|sample| written(&STRESSES, *sample)).collect();
    let [ultimate, strength, limit, residual] = [600.0, 120.0, 60.0, 40.0].map(|stress| written(&STRESSES, stress));
    let [thickness, depth, until] = [thickness, 1.0, 5.0].map(|length| written(&LENGTHS, length));
    let [duration, service] = [2.0, 9000.0].map(|hours| written(&TIMES, hours));
    let script = format!(
        "material steel {{ ultimate: {ultimate}, hardness: 200 HV, growth: bs7910_growth(\"air\") }}
        let base = joint(material: steel, thickness: {thickness}, residual: residual(stress: {residual}))
        let curve = sn_curve(range: {strength}, at: 1e6, m: 4, limit_range: {limit}, \
        R: -1, mean_stress: goodman({ultimate}))
        let load = spectrum(history: [{}], duration: {duration})
        let by_code = assess(joint: base with {{ curve: dnv(\"D\") }}, load: load, service: {service})
        let cracked = by_code with {{ joint: base with {{ flaw: flaw(depth: {depth}) }}, method: murakami() }}
        assess all = [by_code, by_code with {{ joint: base with {{ curve: curve }} }}, \
        cracked, cracked with {{ method: crack_growth(until: {until}) }}]",
        samples.join(", ")
    );
    wohler::eval(&script, &wohler::Options::default()).verdicts()
}

fn config() -> Config {
    Config { cases: 24, rng_seed: RngSeed::Fixed(1870), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_verdict_does_not_depend_on_the_units_of_its_inputs(
        history in prop::collection::vec(-150.0..250.0, 2..12),
        thickness in 10.0..60.0,
        picks in prop::collection::vec(0..12_usize, 20),
    ) {
        let metric = verdicts(&history, thickness, &[0]);
        let mixed = verdicts(&history, thickness, &picks);
        prop_assert_eq!((metric.len(), mixed.len()), (4, 4));
        for (a, b) in metric.iter().zip(&mixed) {
            let agree = |a: f64, b: f64| a == b || (a / b - 1.0).abs() < 1e-9;
            prop_assert_eq!(a.status, b.status);
            prop_assert!(agree(a.utilisation, b.utilisation) && agree(a.safety_factor, b.safety_factor), "{a:?} {b:?}");
        }
    }
}

/// Synthetic noise on a grid of 0.5 MPa, so with ties and plateaus, and long enough for several parts.
fn long_history() -> Vec<f64> {
    let next =
        |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407));
    std::iter::successors(Some(1), next).map(|state| (state >> 56) as f64 * 0.5).take(1_200_000).collect()
}

fn npy(samples: &[f64]) -> Vec<u8> {
    let header =
        format!("{:117}\n", format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({},), }}", samples.len()));
    b"\x93NUMPY\x01\x00\x76\x00"
        .iter()
        .copied()
        .chain(header.bytes())
        .chain(samples.iter().flat_map(|sample| sample.to_le_bytes()))
        .collect()
}

#[test]
fn a_long_history_gives_the_same_verdict_on_any_threads_and_in_any_files() {
    let samples = long_history();
    let script = "param file = \"whole.npy\"
        assess a { joint: joint(curve: en1993(160)), load: spectrum(history: read(file).column1 * 1 MPa) }
        assert [read(file).column1[0], read(file).column1[-1]] == [0, last]
        # The search uses a histogram, and its answer must hold for the exact damage.
        assert (a with { gamma_f: 0.999 * a.safety_factor }).passed and \
        not (a with { gamma_f: 1.001 * a.safety_factor }).passed";
    let folder = Folder::new()
        .with("a.fat", format!("let last = {}\n{script}", samples[samples.len() - 1]))
        .with("whole.npy", npy(&samples));
    let folder = samples
        .chunks(110_001)
        .enumerate()
        .fold(folder, |folder, (day, chunk)| folder.with(&format!("day-{day}.npy"), npy(chunk)));
    let run = |threads: &str, file: &str| {
        Ran::of(folder.command().env("RAYON_NUM_THREADS", threads).args(["a.fat", "--format", "json", "--set", file]))
    };
    let one = run("1", "file=whole.npy");
    assert_eq!(one.status, 0, "{}", one.transcript());
    assert_eq!(run("5", "file=whole.npy").stdout, one.stdout);
    let damage = |ran: &Ran| ran.json()["assessments"][0]["damage"].as_f64().unwrap();
    assert!((damage(&run("2", "file=day-*.npy")) / damage(&one) - 1.0).abs() < 1e-12);
}
