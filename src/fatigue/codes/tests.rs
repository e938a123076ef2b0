//! Cross-checks in which a mistyped constant cannot hide: each uses a figure that the curve is not built from.

use super::dnv::Environment;
use super::iiw::Metal;
use super::*;
use crate::fatigue::StressRange;
use crate::fatigue::curve::SnLine;
use crate::fatigue::curve::StressComponent::{Normal, Shear};
use crate::fatigue::numeric::assert_close;

fn lines<T>(
    classes: impl IntoIterator<Item = T>,
    curve: impl Fn(T) -> Result<crate::fatigue::curve::SnCurve>,
) -> Vec<SnLine> {
    classes.into_iter().map(|class| curve(class).unwrap().line).collect()
}

fn dnv_lines(environment: Environment) -> Vec<SnLine> {
    lines(&dnv::CLASSES, |class| dnv::curve(class.name, Some(environment), None))
}

/// Each from its strongest class to its weakest. DNV's T curve, which is for tubular joints, is a family of its own.
fn families() -> Vec<Vec<SnLine>> {
    let mut families = vec![
        lines(en1993::CATEGORIES, |category| en1993::curve(category, Normal, None)),
        lines([100.0, 80.0], |category| en1993::curve(category, Shear, None)),
        lines([225.0].into_iter().chain(en1993::CATEGORIES), |fat| iiw::curve(fat, Metal::Steel, Normal)),
        lines([100.0, 80.0], |fat| iiw::curve(fat, Metal::Steel, Shear)),
        lines(iiw::ALUMINIUM, |fat| iiw::curve(fat, Metal::Aluminium, Normal)),
        lines(&jssc::CLASSES, |class| jssc::curve(class.name)),
        lines(&bs7608::CLASSES, |class| bs7608::curve(class.name, None)),
        lines(aashto::CATEGORIES.iter().filter(|category| category.name != "C'"), |category| {
            aashto::curve(category.name)
        }),
    ];
    for environment in [Environment::Air, Environment::Cathodic, Environment::Corrosive] {
        let mut classes = dnv_lines(environment);
        families.extend([classes.split_off(14), classes]);
    }
    families
}

#[test]
fn classes_are_in_order() {
    for family in families() {
        for pair in family.windows(2) {
            for cycles in [1e6, 2e6] {
                assert!(pair[0].range_at(cycles) > pair[1].range_at(cycles), "{pair:?}");
            }
        }
    }
}

#[test]
fn every_curve_is_continuous_at_its_knee() {
    for line in families().concat().into_iter().filter(|line| line.second_slope.is_finite()) {
        let knee = line.pivot();
        for side in [1.0 - 1e-9, 1.0 + 1e-9] {
            assert_close(line.life_in_spectrum(StressRange(knee.range.0 * side)), knee.cycles, 1e-7);
        }
    }
}

// log a2 and the range at 1e7 cycles, as DNV-RP-C203 tabulates them.
#[test]
fn the_first_dnv_slope_meets_the_published_second() {
    let published = [
        (17.146, 106.97),
        (16.856, 93.59),
        (16.32, 73.1),
        (16.081, 65.5),
        (15.835, 58.48),
        (15.606, 52.63),
        (15.35, 46.78),
        (15.091, 41.52),
        (14.832, 36.84),
        (14.576, 32.75),
        (14.33, 29.24),
        (14.101, 26.32),
        (13.845, 23.39),
        (13.617, 21.05),
        (16.13, 67.09),
    ];
    for environment in [Environment::Air, Environment::Cathodic] {
        for (line, (log_a2, at_1e7)) in dnv_lines(environment).iter().zip(published) {
            assert!((line.life(StressRange(10.0)).log10() + 5.0 - log_a2).abs() < 0.004, "{line:?}");
            assert_close(line.range_at(1e7).0, at_1e7, 2e-3);
        }
    }
}

// The free-corrosion curves of the slope-3 classes lie a factor of three in life under those in air.
#[test]
fn dnv_free_corrosion_is_a_third_of_the_life_in_air() {
    for (air, corroding) in dnv_lines(Environment::Air).iter().zip(dnv_lines(Environment::Corrosive)).take(14).skip(2) {
        assert_close(air.life(StressRange(200.0)) / corroding.life(StressRange(200.0)), 3.0, 3e-3);
    }
}

// The ranges at 2e6 and 1e7 cycles, as tabulated for BS 7608.
#[test]
fn bs7608_gives_its_published_ranges() {
    let published = [
        (150.0, 100.3),
        (123.8, 78.2),
        (91.2, 53.4),
        (80.3, 47.0),
        (68.1, 39.8),
        (59.9, 35.1),
        (49.8, 29.1),
        (42.9, 25.1),
    ];
    for (line, (at_2e6, at_1e7)) in
        lines(&bs7608::CLASSES, |class| bs7608::curve(class.name, None)).iter().zip(published)
    {
        assert_close(line.range_at(2e6).0, at_2e6, 2e-3);
        assert_close(line.range_at(1e7).0, at_1e7, 2e-3);
    }
}

// The constant in 1e11 MPa³ and the threshold in MPa, from the SI table of AASHTO LRFD.
#[test]
fn aashto_in_ksi_agrees_with_its_si_table() {
    let published = [
        (81.94, 165.0),
        (39.33, 110.0),
        (19.99, 82.7),
        (14.42, 69.0),
        (14.42, 82.7),
        (7.211, 48.3),
        (3.605, 31.0),
        (1.278, 17.9),
    ];
    for (line, (constant, threshold)) in
        lines(&aashto::CATEGORIES, |category| aashto::curve(category.name)).iter().zip(published)
    {
        assert_close(10f64.powf(line.log_c_range()), constant * 1e11, 1e-3);
        assert_close(line.pivot().range.0, threshold, 4e-3);
    }
}

// Each JSSC cut-off is 0.46 of the limit, to the rounding of the table.
#[test]
fn jssc_cutoffs_follow_their_limits() {
    for line in lines(&jssc::CLASSES, |class| jssc::curve(class.name)) {
        assert!((line.law().floor - 0.46 * line.pivot().range.0).abs() < 0.75, "{line:?}");
    }
}

// log a2 and the range at 5e6 cycles in air, from a public table of the 2024 edition. Neither builds the curve.
#[test]
fn the_dnv_classes_of_2024_meet_their_published_second_slope() {
    let published = [
        ("B1", 17.222, 127.21),
        ("B2", 16.931, 111.3),
        ("C", 16.615, 96.21),
        ("C1", 16.377, 86.2),
        ("C2", 16.13, 76.97),
    ];
    for (name, log_a2, at_5e6) in published {
        for environment in [Environment::Air, Environment::Cathodic] {
            let line = dnv::curve(name, Some(environment), Some(2024.0)).unwrap().line;
            assert!((line.life(StressRange(10.0)).log10() + 5.0 - log_a2).abs() < 0.002, "{line:?}");
            assert_close(line.range_at(5e6).0, at_5e6, 1e-3);
        }
    }
}
