use super::*;
use crate::fatigue::Stress;
use crate::fatigue::numeric::assert_close;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const STEEL: Constants = Constants {
    modulus: Stress(206e3),
    cyclic_strength: Stress(1184.0),
    hardening: 0.187,
    strength: Stress(915.0),
    b: -0.095,
    ductility: 0.26,
    c: -0.47,
};

const RULES: [NotchRule; 4] = [
    NotchRule::Neuber,
    NotchRule::KnownStrain,
    NotchRule::Extended { limit_ratio: 1.5 },
    NotchRule::Extended { limit_ratio: 3.5 },
];

// Example 2.7.1 of the FKM guideline for nonlinear assessment, as pyLife's tests quote it.
#[test]
fn the_extended_rule_gives_the_stresses_of_the_fkm_example() {
    let response = Response::new(STEEL, NotchRule::Extended { limit_ratio: 3.5 });
    assert_close(response.cyclic(176.057).stress, 172.639, 2e-4);
    assert_close(response.cyclic(359.3).stress, 299.78, 3e-4);
}

#[test]
fn every_root_satisfies_its_equation() {
    for hardening in [0.02, 0.11, 0.4, 0.95] {
        let constants = Constants { hardening, ..STEEL };
        for (rule, load) in RULES.into_iter().flat_map(|rule| (-20..45).map(move |step| (rule, 1.2f64.powi(step)))) {
            let state = Response::new(constants, rule).cyclic(load);
            assert_close(constants.strain_at(state.stress), state.strain, 1e-11);
        }
    }
    for cycles in (0..40).map(|step| 0.5 * 2f64.powi(step)) {
        let amplitude = STEEL.amplitude_at(cycles);
        let max = Stress(STEEL.elastic_amplitude(cycles) * STEEL.modulus.0);
        for rule in [MeanStressRule::Swt, MeanStressRule::Morrow] {
            assert_close(LifeCurve::new(STEEL, rule).life(amplitude, max, Stress(0.0)), cycles, 1e-11);
        }
    }
}

#[test]
fn the_table_follows_the_exact_roots() {
    for rule in RULES {
        let exact = Response::new(STEEL, rule);
        let table = Response::new(STEEL, rule).tabulated();
        for load in (-800..1100).map(|step| -(1.01f64.powi(step))) {
            assert_close(table.cyclic(load).stress, exact.cyclic(load).stress, 1e-5);
            assert_close(table.cyclic(load).strain, exact.cyclic(load).strain, 1e-4);
        }
    }
}

// The reference is a scan over every depth of compression.
#[test]
fn no_earlier_compression_leaves_a_higher_peak_than_the_bound() {
    for rule in RULES {
        let response = Response::new(STEEL, rule);
        for (lowest, top) in [(-300.0, 100.0), (-900.0, 100.0), (-1500.0, 400.0), (-2500.0, -50.0), (-2000.0, 1500.0)] {
            let bound = UnknownOrder::new(&response, lowest).cycle(top - 80.0, top).top.stress;
            let shallowest = (top - 80.0_f64).min(-top);
            let lows = (0..=2000).map(|step| lowest + (shallowest - lowest) * f64::from(step) / 2000.0);
            let highest = lows.map(|low| response.branch(response.cyclic(low), top).stress).fold(f64::MIN, f64::max);
            assert!((bound - highest).abs() < 0.01, "{rule:?} from {lowest} to {top}: {bound} for {highest}");
        }
    }
}

/// Springs with sliders in parallel, which have Masing's branches and memory with no stack. They match the cyclic
/// curve at each whole load, so a path between even loads is exact.
fn stresses_of_sliders(response: &Response, loads: &[f64]) -> Vec<f64> {
    const REACH: u32 = 1001;
    let slope = |from: u32| response.cyclic(f64::from(from + 1)).stress - response.cyclic(f64::from(from)).stress;
    let stiffness = |slip: u32| slope(slip - 1) - if slip == REACH { 0.0 } else { slope(slip) };
    let stiffnesses: Vec<f64> = (1..=REACH).map(stiffness).collect();
    let mut stretches = vec![0.0; stiffnesses.len()];
    let mut last = 0.0;
    let stress_at = |&load: &f64| {
        let change = load - std::mem::replace(&mut last, load);
        for (stretch, slip) in stretches.iter_mut().zip(1..) {
            *stretch = f64::clamp(*stretch + change, -f64::from(slip), f64::from(slip));
        }
        stretches.iter().zip(&stiffnesses).map(|(stretch, stiffness)| stretch * stiffness).sum()
    };
    loads.iter().map(stress_at).collect()
}

proptest! {
    #![proptest_config(Config {
        cases: 40, rng_seed: RngSeed::Fixed(1926), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn memory_agrees_with_springs_and_sliders(samples in prop::collection::vec(-25..=25_i32, 2..60)) {
        let response = Response::new(STEEL, NotchRule::Neuber);
        let mut points = TurningPoints::after(0.0);
        let mut turns: Vec<f64> = samples.iter().filter_map(|&sample| points.push(40.0 * f64::from(sample))).collect();
        turns.extend(points.last());
        let mut memory = Memory::at_rest(&response);
        let mut cycles = 0.0;
        for (&load, expected) in turns.iter().zip(stresses_of_sliders(&response, &turns)) {
            let state = memory.turn(load, &mut |found| cycles += found.count());
            prop_assert!((state.stress - expected).abs() < 1e-7, "{} for {expected}", state.stress);
        }
        cycles += memory.halves().map(|half| half.count()).sum::<f64>();
        prop_assert_eq!(2.0 * cycles, turns.len().saturating_sub(1) as f64);
    }
}

// The solved life is the reference.
#[test]
fn a_tabulated_life_is_the_solved_one_to_a_ten_thousandth() {
    let curve = LifeCurve::new(STEEL, MeanStressRule::Swt);
    let table = LifeTable::tabulated(curve);
    for step in 0..400 {
        let [strain, max] = [1e-5 * 1.02f64.powi(step), 3.0 * 1.015f64.powi(step)];
        assert_close(table.life(strain, Stress(max), Stress(0.0)), curve.life(strain, Stress(max), Stress(0.0)), 1e-4);
    }
    assert_eq!(table.life(0.01, Stress(-1.0), Stress(0.0)), f64::INFINITY);
}
