//! The short ways against the long ones, on seeded random tensors.

use super::bound::DamageBound;
use super::examiner::{Examiner, Rule, Worker};
use super::load::{TensorHistory, TensorLoad};
use super::rater::{Score, Scratch};
use crate::fatigue::curve::{Curve, Limit, LineSpec, MeanRule, MeanStress, RatioBasis, SnCurve, StressComponent};
use crate::fatigue::load::{Factors, History, Load, LoadSource, Spectrum};
use crate::fatigue::method::{Method, Miner};
use crate::fatigue::tensor::{Direction, Equivalent, Reading, Symmetric, Tensor};
use crate::fatigue::working::Working;
use crate::fatigue::{Context, Joint, Measure, Stress, StressRange, codes};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::f64::consts::PI;
use std::sync::Arc;

/// A steady stress and three unit cases, each with its channel.
fn tensors(components: &'static [usize]) -> impl Strategy<Value = Arc<Tensor>> {
    let case = move || {
        prop::array::uniform6(-60.0..60.0_f64).prop_map(|all| {
            let kept = std::array::from_fn(|index| if components.contains(&index) { all[index] } else { 0.0 });
            Tensor::at_one_place(Symmetric(kept)).unwrap()
        })
    };
    let term = (case(), prop::collection::vec(-1.0..1.0_f64, 24))
        .prop_map(|(case, samples)| case.times_history(samples.into()).unwrap());
    (case(), prop::collection::vec(term, 3))
        .prop_map(|(steady, terms)| Arc::new(terms.iter().fold(steady, |sum, term| sum.plus(term).unwrap())))
        .no_shrink()
}

impl std::fmt::Debug for Tensor {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "a tensor that starts at {:?}", self.path(0).at(0))
    }
}

const PLANE: &[usize] = &[0, 1, 3];
const SOLID: &[usize] = &[0, 1, 2, 3, 4, 5];

/// One slope; a knee; a knee with Goodman's rule; and IIW's curve, whose allowable sum depends on the signal.
fn joint(which: usize) -> Joint {
    let iiw = codes::iiw::curve(90.0, codes::iiw::Metal::Steel, StressComponent::Normal).unwrap();
    let line = LineSpec::through(StressRange(130.0), 1e6, 5.0);
    let line = if which == 0 { line } else { line.with_limit(Limit::Cycles(1e6), None) };
    let mut curve = SnCurve::new(line, (*iiw.origin).clone()).unwrap();
    if which == 2 {
        curve.ratio = RatioBasis::Measured(-1.0);
        curve.mean_stress = MeanStress::Rule(MeanRule::Goodman { strength: Stress(600.0), compression: false });
    }
    Joint { curve: Some(Curve::Fixed(Arc::new(if which == 3 { iiw } else { curve }))), ..Joint::default() }
}

fn with_examiner<T>(tensor: &Arc<Tensor>, which: usize, repeats: f64, work: impl Fn(&Examiner, &Load) -> T) -> T {
    let history = History::new(Arc::new(TensorHistory::new(tensor.clone())), None, 3.0);
    let spectrum = Spectrum::new(LoadSource::History(Box::new(history)), Stress::unit());
    let factors = Factors { fatigue: 1.1, static_checks: 1.0 };
    let load = Load::new(Context::detached(), &spectrum, 1.0, repeats).factored(factors);
    let tensors = TensorLoad::of(load.context, &spectrum).unwrap().unwrap();
    let joint = joint(which);
    let rule = Rule::Planes { miner: Miner::DEFAULT, ratio: 1.0 };
    work(&Examiner::new(rule, &joint, &tensors, &load).unwrap(), &load)
}

fn worst_on(examiner: &Examiner, normals: impl Iterator<Item = Direction>) -> f64 {
    let path = examiner.tensors.tensors[0].path(0);
    let mut scratch = Scratch::new();
    let on_plane = |normal: Direction| {
        let reading = Reading::Linear(Symmetric::resolving(&normal, &normal));
        examiner.direct.as_ref().unwrap().score(&path, &reading, &mut scratch).utilisation
    };
    normals.map(on_plane).fold(0.0, f64::max)
}

proptest! {
    #![proptest_config(Config {
        cases: 48, rng_seed: RngSeed::Fixed(1870), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn the_direct_sum_is_miners(tensor in tensors(SOLID), which in 0..4_usize, is_repeated: bool) {
        with_examiner(&tensor, which, if is_repeated { 1e4 } else { 1.0 }, |examiner, load| {
            for reading in [Reading::Linear(Symmetric::unit(3)), Reading::Signed(Equivalent::Tresca)] {
                let direct = examiner.direct.as_ref().unwrap().score(&tensor.path(0), &reading, &mut Scratch::new());
                let spectrum = examiner.reduced(0, reading);
                let load = Load { spectrum: &spectrum, ..*load };
                let usual = Score::of(&Miner::DEFAULT.assess(examiner.joint, &load, &mut Working::silent()).unwrap());
                for (found, expected) in [(direct.utilisation, usual.utilisation), (direct.reach, usual.reach)] {
                    assert!((found - expected).abs() <= 1e-11 * expected, "{direct:?} {usual:?}");
                }
            }
        });
    }

    #[test]
    fn no_plane_of_a_fine_fan_is_worse(tensor in tensors(PLANE), which in 0..4_usize) {
        with_examiner(&tensor, which, 1e4, |examiner, _| {
            let found = examiner.examine(0, &mut Worker::new(None)).unwrap().score.utilisation;
            let angles = (0..720).map(|step| f64::from(step) * PI / 720.0);
            let by_force = worst_on(examiner, angles.map(|angle| Direction::new(angle.cos(), angle.sin(), 0.0)));
            assert!(found >= by_force * 0.999, "{found} {by_force}");
        });
    }

    #[test]
    fn no_plane_of_a_fine_sphere_is_worse(tensor in tensors(SOLID), which in 0..3_usize) {
        with_examiner(&tensor, which, 1e4, |examiner, _| {
            let found = examiner.examine(0, &mut Worker::new(None)).unwrap().score.utilisation;
            let spiral = (0..2000).map(f64::from).map(|step| {
                let height = (step + 0.5) / 2000.0;
                let (sin, cos) = (step * PI * (3.0 - 5f64.sqrt())).sin_cos();
                Direction::new(cos, sin, 0.0) * (1.0 - height * height).sqrt() + Direction::z() * height
            });
            let by_force = worst_on(examiner, spiral);
            assert!(found >= by_force * 0.999, "{found} {by_force}");
        });
    }

    #[test]
    fn the_bound_skips_no_node_that_fails(tensor in tensors(SOLID), which in 0..4_usize) {
        let per_pass = with_examiner(&tensor, which, 2.0, |examiner, _| {
            examiner.examine(0, &mut Worker::new(None)).unwrap().score.utilisation / 2.0
        });
        prop_assume!(per_pass > 0.0);
        with_examiner(&tensor, which, 1.001 / per_pass, |examiner, _| {
            let bound = DamageBound::new(examiner.direct.as_ref().unwrap(), &tensor, 1.0).unwrap();
            assert!(bound.could_fail(&tensor.path(0)));
        });
    }
}
