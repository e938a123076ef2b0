//! Properties that hold across inputs.

use super::*;
use crate::control::RunControl;
use crate::fatigue::crack::{DEFAULT_TOLERANCE, Flaw, GrowthLaw, Location, Size};
use crate::fatigue::fracture::Murakami;
use crate::fatigue::load::{Block, Spectrum};
use crate::fatigue::verdict::fatigue_limit;
use crate::fatigue::{Hardness, Intensity, Length, Material, Profile, Residual};
use crate::units::Atom;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn steel(growth: GrowthLaw) -> Material {
    let (hardness, threshold) = (Some(Hardness(470.0)), Some(Intensity(6.0)));
    Material { ultimate: Some(Stress(1500.0)), hardness, threshold, growth: Some(growth), ..Material::default() }
}

fn limit_by_sqrt_area(method: &dyn Method, micrometres: f64, residual: f64, ratio: f64) -> f64 {
    let joint = Joint {
        material: steel(GrowthLaw::spring_steel(Hardness(470.0))),
        flaw: Some(Flaw { size: Size::SqrtArea(Length(micrometres * 1e-6)), location: Location::Surface }),
        residual: Some(Residual::Uniform { stress: Stress(residual), relax: false }),
        ..Joint::default()
    };
    // With no limit at all, every cycle fails.
    fatigue_limit(&joint, ratio, method, &RunControl::unlimited()).map_or(0.0, |limit| limit.value.range.0)
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(1870), failure_persistence: None, ..Config::default() })]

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
        depth in 0.1..1.0, aspect in 0.2..1.0, range in 300.0..1000.0, peening in 0.0..700.0_f64, paris: bool, fixed: bool, bending: bool,
    ) {
        let depths = [0.0, 0.15, 0.35, 0.6].map(Length::millimetres);
        let profile = Profile::new(&depths, &[-peening, -peening, -0.4 * peening, 0.1 * peening].map(Stress)).unwrap();
        let law = if paris { GrowthLaw::bs7910(crate::fatigue::crack::Medium::Air) } else { GrowthLaw::spring_steel(Hardness(470.0)) };
        let joint = Joint {
            material: steel(law),
            flaw: Some(Flaw::at_surface(Crack::HalfEllipse { depth: Length::millimetres(depth), half_length: Length::millimetres(depth / aspect) })),
            residual: Some(Residual::Profile(profile)),
            thickness: Some(Length::millimetres(8.0)),
            stated_loading: bending.then_some(crate::fatigue::Loading::Bending),
            ..Joint::default()
        };
        let spectrum = Spectrum::of_blocks(vec![Block::between(0.0, range, 1.0)], true, Atom::Megapascal.into(), RunControl::unlimited());
        let [coarse, fine] = [DEFAULT_TOLERANCE, DEFAULT_TOLERANCE / 2.0].map(|tolerance| {
            let method = CrackGrowth { until: Some(Length::millimetres(4.0)), fixed_shape: Some(fixed), tolerance };
            method.assess(&joint, &spectrum.once(), &mut Working::silent()).unwrap().life.unwrap().repeats
        });
        prop_assert!(coarse == fine || (coarse / fine - 1.0).abs() < 1e-3, "{coarse} and {fine}");
    }
}
