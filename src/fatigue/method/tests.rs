//! Properties that hold across inputs.

use super::*;
use crate::fatigue::crack::law::{Bs7910, Medium, SpringSteel};
use crate::fatigue::crack::{Crack, DEFAULT_TOLERANCE, Flaw, GrowthLaw, Location, Shape, ShapeRule, Size};
use crate::fatigue::load::{Block, Counts, Spectrum};
use crate::fatigue::{Context, Hardness, Intensity, Length, Loading, Material, Profile, Residual, Stress};

use crate::fatigue::fracture::Murakami;
use crate::fatigue::verdict::fatigue_limit;
use crate::units::Atom;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::sync::Arc;

fn spring_steel() -> Arc<dyn GrowthLaw> {
    Arc::new(SpringSteel::new(Hardness(470.0)))
}

fn steel(growth: Arc<dyn GrowthLaw>) -> Material {
    let (hardness, threshold) = (Some(Hardness(470.0)), Some(Intensity(6.0)));
    Material { ultimate: Some(Stress(1500.0)), hardness, threshold, growth: Some(growth), ..Material::default() }
}

fn limit_by_sqrt_area(method: &dyn Method, micrometres: f64, residual: f64, ratio: f64) -> f64 {
    let joint = Joint {
        material: steel(spring_steel()),
        flaw: Some(Flaw { size: Size::SqrtArea(Length(micrometres * 1e-6)), location: Location::Surface }),
        residual: Some(Residual::Uniform { stress: Stress(residual), relax: false }),
        ..Joint::default()
    };
    // With no limit at all, every cycle fails.
    fatigue_limit(Context::detached(), &joint, ratio, method).map_or(0.0, |limit| limit.value.range.0)
}

fn peened_plate(depth: f64, aspect: f64, peening: f64, law: Arc<dyn GrowthLaw>, loading: Loading) -> Joint {
    let depths = [0.0, 0.15, 0.35, 0.6].map(Length::millimetres);
    let profile = Profile::new(&depths, &[-peening, -peening, -0.4 * peening, 0.1 * peening].map(Stress)).unwrap();
    let [depth, half_length] = [depth, depth / aspect].map(Length::millimetres);
    Joint {
        material: steel(law),
        flaw: Some(Flaw::at_surface(Crack { shape: Shape::HalfEllipse, a: depth, c: half_length })),
        residual: Some(Residual::Profile(profile)),
        thickness: Some(Length::millimetres(8.0)),
        stated_loading: Some(loading),
        ..Joint::default()
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 48, rng_seed: RngSeed::Fixed(1870), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn a_larger_flaw_or_more_tension_never_raises_a_limit_by_sqrt_area(
        size in 5.0..5000.0, growth in 1.0..5.0, residual in -400.0..200.0, added in 0.0..200.0, ratio in -2.0..0.7,
    ) {
        let four_parameter = FourParameter { murakami: Murakami::default(), threshold: None };
        for method in [&Murakami::default() as &dyn Method, &four_parameter] {
            let limit = limit_by_sqrt_area(method, size, residual, ratio) * (1.0 + 1e-9);
            prop_assert!(limit_by_sqrt_area(method, size * growth, residual, ratio) <= limit);
            prop_assert!(limit_by_sqrt_area(method, size, residual + added, ratio) <= limit);
        }
    }

    #[test]
    fn halving_the_tolerance_changes_a_life_by_under_a_thousandth(
        depth in 0.1..1.0, aspect in 0.2..1.0, range in 300.0..1000.0, peening in 0.0..700.0_f64,
        paris: bool, fixed: bool, bending: bool,
    ) {
        let in_air: Arc<dyn GrowthLaw> = Arc::new(Bs7910::simple(Medium::Air).unwrap());
        let law = if paris { in_air } else { spring_steel() };
        let loading = if bending { Loading::Bending } else { Loading::Tension };
        let joint = peened_plate(depth, aspect, peening, law, loading);
        let blocks = vec![Block::between(0.0, range, 1.0)];
        let spectrum = Spectrum::of_blocks(blocks, Counts::Stated, Atom::Megapascal.into());
        let load = spectrum.once(Context::detached());
        let shape = Some(if fixed { ShapeRule::Fixed } else { ShapeRule::Free });
        let [coarse, fine] = [DEFAULT_TOLERANCE, DEFAULT_TOLERANCE / 2.0].map(|tolerance| {
            let until = Some(Length::millimetres(4.0));
            let method = CrackGrowth { until, shape, tolerance, end: None, retardation: None };
            method.assess(&joint, &load, &mut Working::silent()).unwrap().life.unwrap().repeats
        });
        prop_assert!(coarse == fine || (coarse / fine - 1.0).abs() < 1e-3, "{coarse} and {fine}");
    }
}
