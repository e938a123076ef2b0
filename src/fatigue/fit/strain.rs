//! The constants of a strain curve from tests under fully reversed strain.

use super::least_squares::{StraightLine, fit_line};
use crate::fatigue::strain::{Constants, StrainCurve, StrainOrigin, StrainTest};
use crate::fatigue::working::figure;
use crate::fatigue::{Error, Result, Stress};

const FEWEST_TESTS: usize = 3;
/// No specimen survives cycles of this strain without buckling, so a larger one is in the wrong unit.
const LARGEST_STRAIN: f64 = 0.1;
/// The elastic strain of a test may exceed its total strain by this factor through errors of measurement.
const MOST_ELASTIC_SHARE: f64 = 1.2;

/// Three straight lines on log-log axes. Life is the dependent variable of the two that have it, as in ASTM E739.
pub fn fit_strain(tests: Vec<StrainTest>, modulus: Stress) -> Result<StrainCurve> {
    check_tests(&tests, modulus)?;
    let plastic = |test: &StrainTest| test.plastic_strain(modulus);
    let stress = |test: &StrainTest| test.stress_amplitude.0;
    let reversals = |test: &StrainTest| 2.0 * test.cycles;
    let yielded: Vec<StrainTest> =
        tests.iter().copied().filter(|test| plastic(test) >= StrainCurve::LEAST_PLASTIC_STRAIN).collect();
    if yielded.len() < FEWEST_TESTS {
        let message = format!(
            "a fit needs at least {FEWEST_TESTS} tests with a plastic strain amplitude of {} or more, but there are {}",
            StrainCurve::LEAST_PLASTIC_STRAIN,
            yielded.len()
        );
        return Err(Error::input("strain_amplitude", message)
            .help("the plastic strain is the strain less the stress over the modulus; add tests at larger strains"));
    }
    let cyclic = log_line(&yielded, plastic, stress, "strain_amplitude")?;
    let elastic_life = log_line(&tests, stress, reversals, "stress_amplitude")?;
    let plastic_life = log_line(&yielded, plastic, reversals, "strain_amplitude")?;
    if cyclic.slope <= 1e-9 {
        return Err(Error::input(
            "stress_amplitude",
            "in these tests the stress does not rise with the plastic strain",
        ));
    }
    for (line, what) in [(elastic_life, "stress"), (plastic_life, "plastic strain")] {
        if line.slope >= -1e-9 {
            return Err(Error::input("cycles", format!("in these tests the life does not fall as the {what} rises")));
        }
    }
    let at_one_reversal = |line: StraightLine| (-line.intercept / line.slope).exp();
    let constants = Constants {
        modulus,
        cyclic_strength: Stress(cyclic.intercept.exp()),
        hardening: cyclic.slope,
        strength: Stress(at_one_reversal(elastic_life)),
        b: 1.0 / elastic_life.slope,
        ductility: at_one_reversal(plastic_life),
        c: 1.0 / plastic_life.slope,
    };
    StrainCurve::new(constants, StrainOrigin::Fitted(tests)).map_err(|error| match error {
        Error::Invalid { message, .. } => Error::invalid(format!("these tests give no usable curve: {message}"))
            .help("check that the lists are in the same order, and that the tests span a wide range of lives"),
        other => other,
    })
}

fn check_tests(tests: &[StrainTest], modulus: Stress) -> Result<()> {
    for (index, test) in tests.iter().enumerate() {
        let strain = figure(test.strain_amplitude);
        if test.strain_amplitude > LARGEST_STRAIN {
            return Err(Error::input("strain_amplitude", format!("item {index} is a strain of {strain}, over 10 %"))
                .help("give the strains their unit, as in `… * 1 %` or `… * 1 microstrain`"));
        }
        let elastic = test.stress_amplitude.0 / modulus.0;
        if elastic > MOST_ELASTIC_SHARE * test.strain_amplitude {
            let message = format!(
                "item {index} has a strain of {strain}, but its stress over the modulus is {} already",
                figure(elastic)
            );
            return Err(Error::input("stress_amplitude", message)
                .help("check the units, and that both are amplitudes and not ranges"));
        }
    }
    Ok(())
}

/// `input` is the argument that `x` comes from.
fn log_line(
    tests: &[StrainTest],
    x: impl Fn(&StrainTest) -> f64,
    y: impl Fn(&StrainTest) -> f64,
    input: &'static str,
) -> Result<StraightLine> {
    let xs: Vec<f64> = tests.iter().map(|test| x(test).ln()).collect();
    let ys: Vec<f64> = tests.iter().map(|test| y(test).ln()).collect();
    fit_line(&xs, &ys).map_err(|_| Error::input(input, format!("a fit needs tests at two or more levels of `{input}`")))
}
