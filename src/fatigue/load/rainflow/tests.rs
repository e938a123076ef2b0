use super::*;
use crate::fatigue::load::Block;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn sorted(mut blocks: Vec<Block>) -> Vec<Block> {
    blocks.sort_by(|a, b| (a.range, a.mean, a.count).partial_cmp(&(b.range, b.mean, b.count)).unwrap());
    blocks
}

fn by_stack(samples: &[f64], residue: Residue) -> Vec<Block> {
    sorted(count_with_places(samples, residue, 0.0).iter().map(|cycle| cycle.block).collect())
}

/// Counts each part alone, then joins their residues.
fn in_parts(kernel: Kernel, samples: &[f64], part: usize, residue: Residue) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut sink = |cycles: Cycles| blocks.extend(cycles.blocks());
    let mut whole = Counter::new(kernel, 0.0);
    for part in samples.chunks(part) {
        let mut counter = Counter::new(kernel, 0.0);
        counter.push(part, &mut sink);
        whole.push(counter.into_residue().points(), &mut sink);
    }
    whole.into_residue().finish(residue, |from, to, count| blocks.push(Block::between(from, to, count)));
    blocks
}

fn count_of(blocks: &[Block], range: f64) -> f64 {
    blocks.iter().filter(|block| block.range == range).map(|block| block.count).sum()
}

/// Few levels make ties and plateaus; many make a signal with none.
fn signals() -> impl Strategy<Value = Vec<f64>> {
    (prop_oneof![Just(2), Just(6), Just(40), Just(1_000_000)], prop_oneof![1..40_usize, 1..5000_usize]).prop_flat_map(
        |(levels, length)| prop::collection::vec((0..levels).prop_map(|level| f64::from(level) * 0.1), length),
    )
}

#[test]
fn the_worked_example_of_astm_e1049() {
    let blocks = by_stack(&[-2.0, 1.0, -3.0, 5.0, -1.0, 3.0, -4.0, 4.0, -2.0], Residue::Half);
    assert_eq!([3.0, 4.0, 6.0, 8.0, 9.0].map(|range| count_of(&blocks, range)), [0.5, 1.5, 0.5, 1.0, 0.5]);
}

#[test]
fn one_point_can_close_more_cycles_than_a_buffer_holds() {
    let mut samples: Vec<f64> =
        (0..10_000).map(|index| f64::from((10_000 - index) * if index % 2 == 0 { 1 } else { -1 })).collect();
    samples.push(20_000.0);
    assert_eq!(
        sorted(in_parts(Kernel::fastest(), &samples, usize::MAX, Residue::Half)),
        by_stack(&samples, Residue::Half)
    );
}

proptest! {
    #![proptest_config(Config {
        cases: 96, rng_seed: RngSeed::Fixed(1870), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn the_largest_range_is_max_minus_min(samples in signals()) {
        let span = samples.iter().copied().fold(f64::MIN, f64::max) - samples.iter().copied().fold(f64::MAX, f64::min);
        for residue in [Residue::Half, Residue::Repeat] {
            let blocks = in_parts(Kernel::fastest(), &samples, usize::MAX, residue);
            let largest = blocks.iter().map(|block| block.range).fold(0.0, f64::max);
            prop_assert_eq!(largest, span);
        }
    }

    #[test]
    fn vector_portable_and_split_counting_agree_with_the_plain_stack(samples in signals(), part in 7..3000_usize) {
        for residue in [Residue::Half, Residue::Repeat] {
            let portable = in_parts(Kernel::Portable, &samples, part, residue);
            for kernel in Kernel::available() {
                prop_assert_eq!(&in_parts(kernel, &samples, part, residue), &portable, "{:?}", kernel);
            }
            prop_assert_eq!(sorted(portable), by_stack(&samples, residue));
        }
    }

    #[test]
    fn a_repeated_residue_is_what_one_more_lap_adds(samples in signals()) {
        let cubes = |blocks: Vec<Block>| blocks.iter().map(|block| block.count * block.range.powi(3)).sum::<f64>();
        let repeated = |times| cubes(by_stack(&samples.repeat(times), Residue::Half));
        let added = repeated(3) - repeated(2);
        let lap = cubes(by_stack(&samples, Residue::Repeat));
        prop_assert!((added - lap).abs() <= 1e-9 * lap);
    }
}
