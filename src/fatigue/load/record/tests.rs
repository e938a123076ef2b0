use super::sensor::SensorFaults;
use super::spikes::median_of_five;
use super::*;
use crate::control::RunControl;
use crate::fatigue::load::Samples;
use crate::fatigue::numeric::assert_close;
use crate::fatigue::signal::tests::InParts;
use proptest::prelude::*;

fn sound(length: u32) -> Vec<f64> {
    let at = |i: f64| 40.0 * (0.05 * i).sin() + 25.0 * (0.31 * i + 1.0).sin() + 3.0 * (2.3 * i).sin();
    (0..length).map(f64::from).map(at).collect()
}

fn faults(samples: &[f64]) -> SensorFaults {
    SensorFaults::find(&Samples(samples.into()), &RunControl::unlimited()).unwrap()
}

fn counts(samples: &[f64]) -> [usize; 3] {
    let SensorFaults { spikes, clipped, stuck } = faults(samples);
    [spikes.len(), clipped.len(), stuck.len()]
}

fn is_cleared(signal: &dyn Signal) -> bool {
    Screen::new(signal.parts(), signal.length_hint()).clears(signal, &RunControl::unlimited()).unwrap()
}

fn recorded(times: impl Iterator<Item = f64>) -> Option<RecordedTime> {
    RecordedTime::of(&Samples(times.collect()), &RunControl::unlimited()).unwrap()
}

#[test]
fn a_sound_record_needs_no_exact_search() {
    let coarse: Vec<f64> = sound(5000).iter().map(|sample| (10.0 * sample).round()).collect();
    for samples in [sound(5000), coarse] {
        assert!(is_cleared(&Samples(samples[..].into())));
        assert_eq!(counts(&samples), [0; 3]);
    }
}

#[test]
fn spikes_of_one_height_are_not_taken_for_clipping() {
    let mut samples = sound(5000);
    for index in [100, 101, 900, 2000, 3000, 4000] {
        samples[index] = 500.0;
    }
    assert_eq!(counts(&samples), [6, 0, 0]);
}

#[test]
fn a_signal_that_comes_to_rest_is_not_stuck_but_one_that_drops_out_is() {
    let mut resting = sound(5000);
    resting.extend([resting[4999]; 2000]);
    assert_eq!(counts(&resting), [0; 3]);

    let mut dropping: Vec<f64> = sound(5000).iter().map(|sample| sample + 200.0).collect();
    dropping[1000..1500].fill(0.0);
    let stuck = faults(&dropping).stuck;
    assert_eq!(stuck.iter().map(|hold| (hold.start, hold.length)).collect::<Vec<_>>(), [(1000, 500)]);
}

#[test]
fn recorded_time_is_the_span_and_one_step_less_the_gaps() {
    let with_gap = recorded((0..300).map(|i| 0.1 * f64::from(i) + if i < 200 { 0.0 } else { 500.0 })).unwrap();
    assert_close(with_gap.covered(0.0), 30.0, 1e-9);
    assert_eq!((with_gap.gaps, with_gap.before_longest_step), (1, 199));

    let two_runs = recorded((0..300).map(|i| f64::from(i % 150))).unwrap();
    assert_eq!((two_runs.covered(0.0), &two_runs.backwards[..]), (300.0, &[150][..]));

    let in_whole_seconds = recorded((0..10_000).map(|i| f64::from(i / 1000))).unwrap();
    assert_eq!(in_whole_seconds.covered(0.0), 10.0);

    assert!(recorded(sound(300).into_iter()).is_none());
}

#[test]
fn a_selection_of_a_selection_keeps_its_rows() {
    let rows = Rows::in_order([2..5, 8..12]).unwrap().select(&Rows::in_order([1..4, 6..7]).unwrap());
    assert_eq!(rows, Rows::in_order([3..5, 8..9, 11..12]).unwrap());
    assert_eq!([0, 2, 3].map(|item| rows.row_of(item)), [3, 8, 11]);
    let indices: Vec<f64> = (0..20).map(f64::from).collect();
    let mut found = Vec::new();
    let selected = rows.of_signal(Arc::new(InParts::new(&indices, &[4])));
    selected.each_block(&RunControl::unlimited(), |block| found.extend_from_slice(block)).unwrap();
    assert_eq!(found, [3.0, 4.0, 8.0, 11.0]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: proptest::test_runner::RngSeed::Fixed(14),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_median_of_five_is_the_third_in_order(mut five in prop::array::uniform5(-9.0..9.0f64)) {
        let found = median_of_five(five);
        five.sort_by(f64::total_cmp);
        prop_assert_eq!(found, five[2]);
    }

    #[test]
    fn the_screen_clears_no_fault_wherever_the_borders_fall(
        fault in 0..3usize,
        at in 10..5500usize,
        lengths in prop::collection::vec(prop_oneof![0..30usize, 0..3000usize], 1..4),
    ) {
        let mut samples = sound(6000);
        match fault {
            0 => samples[at] = -300.0,
            1 => samples.iter_mut().for_each(|sample| *sample = sample.max(-55.0 - at as f64 / 1000.0)),
            _ => {
                let held = samples[at + 100] - 30f64.copysign(samples[at + 100]);
                samples[at..at + 100].fill(held);
            }
        }
        prop_assert_eq!(counts(&samples)[fault], 1);
        prop_assert!(!is_cleared(&InParts::new(&samples, &lengths)));
        prop_assert!(!is_cleared(&Samples(samples.into())));
    }
}
