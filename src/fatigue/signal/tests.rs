use super::*;
use crate::fatigue::Foreign;
use crate::fatigue::numeric::assert_close;
use proptest::prelude::*;

/// Samples in parts of the given lengths, which repeat, and in blocks of seven.
pub(in crate::fatigue) struct InParts(Vec<Vec<f64>>);

impl InParts {
    pub fn new(mut samples: &[f64], lengths: &[usize]) -> Self {
        let mut parts = Vec::new();
        for &length in lengths.iter().chain(&[1]).cycle() {
            let Some(part) = samples.split_off(..length.min(samples.len())) else { break };
            parts.push(part.to_vec());
            if samples.is_empty() {
                break;
            }
        }
        Self(parts)
    }
}

impl Signal for InParts {
    fn parts(&self) -> usize {
        self.0.len()
    }

    fn length_hint(&self) -> u64 {
        self.0.iter().map(|part| part.len() as u64).sum()
    }

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign> {
        self.0[part].chunks(7).for_each(sink);
        Ok(())
    }
}

fn wave(length: u32) -> Vec<f64> {
    let at = |i: f64| 40.0 * (0.05 * i).sin() + 25.0 * (0.71 * i + 1.0).sin() + 9.0 * (2.3 * i).sin() + 0.004 * i;
    (0..length).map(f64::from).map(at).collect()
}

fn channel(samples: &[f64], lengths: &[usize]) -> Channel {
    Channel { signal: Arc::new(InParts::new(samples, lengths)), unit: Unit::PLAIN, provenance: Provenance::default() }
}

fn values(cleaned: Result<Cleaned>) -> Vec<f64> {
    let signal = cleaned.unwrap().channel.signal;
    let mut values = Vec::new();
    signal.each_block(&RunControl::unlimited(), |block| values.extend_from_slice(block)).unwrap();
    assert_eq!(values.len() as u64, signal.length_hint());
    values
}

fn largest_difference(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

// From SciPy 1.17: sosfiltfilt(butter(order, cutoff, band, fs=200, output="sos"), wave, padlen=ceil(1200 / cutoff)).
#[test]
fn the_filters_agree_with_scipy() {
    let cases = [
        (Band::Low, 4, 20.0, [21.036767869241448, -14.946152861564281, 12.306467506833929]),
        (Band::Low, 5, 1.0, [21.03682304784041, 5.852853953560947, 12.306477812873306]),
        (Band::High, 1, 10.0, [0.0, -13.630834233938126, 0.0]),
        (Band::High, 6, 80.0, [0.07894764376684932, 0.09575936462641896, -0.1535084038981702]),
    ];
    for (band, order, cutoff, expected) in cases {
        let design = Filter { band, cutoff, rate: 200.0, order };
        let found = values(filter(&channel(&wave(3001), &[3001]), design, Some(0.0), &RunControl::unlimited()));
        assert!(largest_difference(&[found[0], found[1500], found[3000]], &expected) < 1e-10, "{band:?} {order}");
    }
}

// From SciPy 1.17: welch(wave, 200, nperseg=segment) and detrend(wave).
#[test]
fn the_psd_and_the_line_agree_with_scipy() {
    let control = RunControl::unlimited();
    let channel = channel(&wave(3001), &[500, 33]);
    for (segment, expected) in [
        (256, [0.4674117502502025, 1.988523498478459e-06, 1.374798888557859e-09]),
        (101, [48.26686816738595, 84.22564860664048, 7.098525938671155e-09]),
    ] {
        let found = welch(&*channel.signal, 200.0, segment, &control).unwrap().densities;
        for (found, expected) in [found[0], found[11], found[segment / 2]].into_iter().zip(expected) {
            assert_close(found, expected, 1e-7);
        }
    }
    let level = values(detrend(&channel, Some(0.0), &control));
    assert!(largest_difference(&[level[0], level[3000]], &[19.537597252285494, 1.637538084638937]) < 1e-11);
}

#[test]
fn a_part_that_is_filtered_in_stretches_is_as_one_filtered_whole() {
    let design = Filter { band: Band::Low, cutoff: 5.0, rate: 200.0, order: 4 };
    let [long, short] = [80_000, 9_000]
        .map(|length| values(filter(&channel(&wave(80_000), &[length]), design, None, &RunControl::unlimited())));
    assert!(largest_difference(&long, &short) < 1e-10);
}

#[test]
fn upsampling_recovers_a_sine_between_its_samples() {
    let sine = |step: f64, count: u32| (0..count).map(|i| (1.3 * step * f64::from(i)).sin()).collect::<Vec<_>>();
    let found = values(upsample(&channel(&sine(1.0, 101), &[101]), 4, &RunControl::unlimited()));
    assert!(largest_difference(&found[..330], &sine(0.25, 330)) < 1e-3);
    assert_eq!(found.len(), 401);
}

// The shear at a quarter of a simple span jumps from −1/4 to 3/4 as an axle passes.
#[test]
fn a_jump_in_the_influence_line_gives_both_its_sides() {
    let line = InfluenceLine::new(&[0.0, 1.0, 1.0, 4.0], &[0.0, -0.25, 0.75, 0.0]).unwrap();
    let history = line.passage(Vehicle { axles: &[8.0, 4.0], spacing: &[1.5] }, &RunControl::unlimited()).unwrap();
    assert_eq!(history, [0.0, -2.0, 6.0, 5.0, 2.0, 6.0, 1.5, 0.0]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: proptest::test_runner::RngSeed::Fixed(14),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn cleaning_does_not_depend_on_the_parts(
        lengths in prop::collection::vec(prop_oneof![0..20usize, 0..900usize], 1..5),
        order in 1..8usize,
        cutoff in 2.0..90.0,
    ) {
        let control = RunControl::unlimited();
        let mut samples = wave(1500);
        samples[700] = 900.0;
        let low = Filter { band: Band::Low, cutoff, rate: 200.0, order };
        let [whole, parted] = [&[1500][..], &lengths].map(|lengths| {
            let channel = channel(&samples, lengths);
            [
                filter(&channel, low, None, &control),
                filter(&channel, Filter { band: Band::High, ..low }, None, &control),
                detrend(&channel, None, &control),
                despike(&channel, &control),
                upsample(&channel, 3, &control),
            ]
            .map(values)
        });
        for (whole, parted) in whole.iter().zip(&parted) {
            prop_assert!(largest_difference(whole, parted) < 1e-9);
        }
    }
}
