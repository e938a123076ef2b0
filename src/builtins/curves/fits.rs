//! From specimens to a design curve.

use super::curve::{Changes, MEAN_STRESS, MEASURED_AT, SHEAR, StatedCurve, curve};
use super::curve_fields::CURVE_TYPE;
use crate::builtins::accepts::{LIVES, POSITIVE, QUANTITIES, STRENGTHS, plain};
use crate::builtins::cracks::laws::LAW_TYPE;
use crate::builtins::cracks::test_data::design_law;
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Choices, DefaultValue, Parameter};
use crate::eval::value::{Holds, Numbers, Record};
use crate::eval::{At, Code, Diagnostic, Result, Value};
use crate::fatigue::curve::{Curve, Specimen};
use crate::fatigue::fit::{FitMethod, Margin, SnTests, Staircase, fit_walker};
use crate::fatigue::{Stress, StressAmplitude, StressRange, sources};
use crate::units::Quantity;

pub const ALL: &[&Builtin] = &[&FIT_SN, &DESIGN_CURVE, &STAIRCASE, &FIT_WALKER];

pub const FIT_METHODS: Choices<FitMethod, 2> =
    Choices { words: ["least_squares", "likelihood"], meanings: [FitMethod::LeastSquares, FitMethod::Likelihood] };

static FIT_SN: Builtin = Builtin {
    name: "fit_sn",
    summary: "The mean S-N curve of a series of specimens.",
    parameters: &[
        Parameter::optional("range", STRENGTHS, "The stress range of each specimen."),
        Parameter::optional("amplitude", STRENGTHS, "The amplitude of each specimen, as an alternative to `range`."),
        Parameter::required("cycles", LIVES, "The number of cycles that each specimen lasted."),
        Parameter::optional("runout", Accepts::Bools, "True for each specimen that did not break.")
            .default_rule("none"),
        Parameter::optional("m", POSITIVE, "Fixes the slope."),
        MEASURED_AT,
        MEAN_STRESS,
        SHEAR,
        Parameter::optional(
            "method",
            Accepts::Choice(&FIT_METHODS.words),
            "Least squares leaves the run-outs out; the log-normal likelihood counts them as censored.",
        )
        .default(DefaultValue::Word("least_squares")),
        Parameter::optional(
            "lost_dof",
            plain(Bound::Whole),
            "A least-squares `scatter` divides by the number of failures less this.",
        )
        .default_rule("the number of fitted parameters"),
        Parameter::optional(
            "limit_cycles",
            plain(Bound::PositiveOrInfinite),
            "The limit is the highest run-out that lasted this long, at or below the lowest failure.",
        )
        .default(DefaultValue::Number(SnTests::DEFAULT_LIMIT_CYCLES)),
        Parameter::optional(
            "confidence",
            plain(Bound::Share),
            "The confidence level of the intervals, such as `m_interval`.",
        )
        .default(DefaultValue::Fraction(0.95)),
    ],
    mutually_exclusive: &[&["range", "amplitude"]],
    returns: Holds::Object(&CURVE_TYPE),
    details: "It fits log N on log S. In a verdict, a mean curve is out of scope (`mean_curve`) until it has been \
        through `design_curve`, and so is a fit with no `R` (`stress_ratio`) unless `mean_stress` is \"ignore\".",
    source: sources::E739,
    example: r"
        let fit = fit_sn(range: [200, 200, 100, 100] MPa, cycles: [1e5, 4e5, 0.8e6, 3.2e6], R: 0)
        assert fit.m == 3 within 1e-9
    ",
    run: fit_sn,
    ..Builtin::BASE
};

fn fit_sn(call: &Call) -> Result<Value> {
    let unit_source = ["range", "amplitude"]
        .into_iter()
        .find(|name| call.has(name))
        .ok_or_else(|| call.missing("range").help("say which the stresses are: `range:` or `amplitude:`"))?;
    let ranges: Vec<StressRange> = match call.optional::<Vec<StressAmplitude>>("amplitude")? {
        Some(amplitudes) => amplitudes.into_iter().map(StressAmplitude::range).collect(),
        None => call.get("range")?,
    };
    call.common_length(&[unit_source, "cycles", "runout"])?;
    call.runtime.control.charge(200 + 20 * ranges.len() as u64).at(call.span)?;
    let runouts = call.optional("runout")?.unwrap_or(vec![false; ranges.len()]);
    let specimens = ranges
        .into_iter()
        .zip(call.get::<Vec<f64>>("cycles")?)
        .zip(runouts)
        .map(|((range, cycles), runout)| Specimen { range, cycles, runout });
    let tests = SnTests {
        specimens: specimens.collect(),
        slope: call.optional("m")?,
        lost_dof: call.optional("lost_dof")?,
        limit_cycles: call.optional("limit_cycles")?,
        method: call.choice("method", &FIT_METHODS)?,
        confidence: call.get("confidence")?,
    };
    if tests.runouts_look_inverted() {
        let warning =
            Diagnostic::at(Code::Doubtful, call.span_of("runout"), "every run-out is shorter than every failure");
        call.runtime
            .warn(warning.help("`runout` is true for a specimen that did not break; is it the wrong way round?"));
    }
    let conditions = Changes::of_conditions(call)?;
    Ok(StatedCurve::fixed(
        call.lift(tests.fit().and_then(|curve| conditions.apply(&curve)))?,
        call.get::<Numbers>(unit_source)?.unit,
    ))
}

static DESIGN_CURVE: Builtin = Builtin {
    name: "design_curve",
    summary: "A mean curve moved down in log N by a multiple of its `scatter`. Its limit is lowered by the same ratio \
        in stress. A fitted growth law is moved up in the log of its rate.",
    parameters: &[
        Parameter::positional(
            "curve",
            Accepts::Either(&[Accepts::Object(&CURVE_TYPE), Accepts::Function, Accepts::Object(&LAW_TYPE)]),
            "It must have a `scatter`.",
        ),
        Parameter::optional("sigmas", plain(Bound::NotNegative), "The number of standard deviations.")
            .default(DefaultValue::Number(Margin::DEFAULT_SIGMAS)),
        Parameter::optional(
            "survival",
            plain(Bound::Share),
            "The probability of survival, as an alternative to `sigmas`.",
        ),
        Parameter::optional(
            "confidence",
            plain(Bound::Share),
            "The confidence level of `survival`, for a fitted curve. It selects the one-sided tolerance factor for the \
             number of broken specimens.",
        ),
    ],
    mutually_exclusive: &[&["sigmas", "survival"], &["sigmas", "confidence"]],
    returns: Holds::Object(&CURVE_TYPE),
    source: sources::HAGISAWA_OKURA,
    example: r"
        let mean_line = sn_curve(range: 100 MPa, at: 1e6, m: 3, scatter: 0.25)
        assert life(design_curve(mean_line, sigmas: 2), range: 100 MPa) == 10^5.5
    ",
    run: |call| {
        let margin = match (call.optional("sigmas")?, call.optional("survival")?) {
            (_, Some(survival)) => Margin::Survival { survival, confidence: call.optional("confidence")? },
            (sigmas, None) => call
                .refuse(&["confidence"], "without `survival`")
                .map(|()| sigmas.map_or(Margin::Default, Margin::Sigmas))?,
        };
        if let Some(law) = design_law(call, "curve", margin)? {
            return Ok(law);
        }
        call.runtime.control.charge(if call.has("confidence") { 30_000 } else { 0 }).at(call.span)?;
        let stated = curve(call, "curve")?;
        if matches!(&stated.curve, Curve::Fixed(curve) if curve.scatter.is_some_and(|scatter| scatter < 1e-6)) {
            let message = "the `scatter` of this curve is zero, so its design curve has no margin at all";
            call.runtime.warn(Diagnostic::at(Code::Doubtful, call.span_of("curve"), message));
        }
        stated.changed(call, move |curve| curve.lowered(margin))
    },
    ..Builtin::BASE
};

static STAIRCASE: Builtin = Builtin {
    name: "staircase",
    summary: "The `mean` and `sd` of a fatigue limit from an up-and-down test, and its `step`.",
    parameters: &[
        Parameter::positional(
            "stress",
            QUANTITIES,
            "The stress level of each test, on evenly spaced steps. Ranges give results as ranges, and amplitudes as \
             amplitudes.",
        ),
        Parameter::positional("failed", Accepts::Bools, "True for each specimen that broke."),
    ],
    details: "It counts the rarer outcome. When the tests spread too little for the usual formula, `sd` is 0.53 of the \
        step, with a warning.",
    source: sources::DIXON_MOOD,
    example: r"
        let limit = staircase([300, 280, 260, 280, 300, 320, 300] MPa, [true, true, false, false, false, true, false])
        assert limit.mean == 290 MPa
    ",
    run: |call| {
        let stresses = call.get::<Numbers>("stress")?;
        let failed = call.get::<Vec<bool>>("failed")?;
        call.common_length(&["stress", "failed"])?;
        let result = call.lift(Staircase::new(stresses.values()?, &failed))?;
        if result.seems_inverted {
            let message = "the failures lie at lower stresses than the survivals, which a staircase does not give";
            let warning = Diagnostic::at(Code::Doubtful, call.span_of("failed"), message);
            call.runtime
                .warn(warning.help("true marks a specimen that broke; for a column of run-outs, write `not runout`"));
        }
        if result.sd_is_rough {
            call.runtime.warn(Diagnostic::at(
                Code::Doubtful,
                call.span,
                "these tests spread too little for Dixon and Mood's formula, so `sd` is only a rough 0.53 of the step",
            ));
        }
        let stress = |value| Quantity::new(value, stresses.unit.clone()).into();
        Ok(Record::of([("mean", stress(result.mean)), ("sd", stress(result.sd)), ("step", stress(result.step))]))
    },
    ..Builtin::BASE
};

static FIT_WALKER: Builtin = Builtin {
    name: "fit_walker",
    summary: "The modified MIL-HDBK-5 curve of broken specimens at several stress ratios: log Seq = α + β log N, with \
        Seq = Smax^(1−m) S^m.",
    parameters: &[
        Parameter::required("max", STRENGTHS, "The highest local stress of each specimen, including residual stress."),
        Parameter::required("range", STRENGTHS, "The local stress range of each specimen."),
        Parameter::required("cycles", LIVES, ""),
        Parameter::optional(
            "lost_dof",
            plain(Bound::Whole),
            "The scatter divides by the number of specimens less this.",
        )
        .default(DefaultValue::Number(3.0)),
    ],
    returns: Holds::Object(&CURVE_TYPE),
    details: "The fit is by least squares in log Seq. The result is a mean curve at R = 0 with Walker's rule. It has \
        the fields `exponent`, `alpha`, `beta` and `stress_scatter`.",
    source: sources::MATSUOKA_IWATA,
    example: r"
        let lives = [1e5, 1e5, 3.2e6, 3.2e6]
        let fit = fit_walker(max: [200, 400, 100, 200] MPa, range: [200, 100, 100, 50] MPa, cycles: lives)
        assert [fit.exponent, fit.beta] == [0.5, -0.2] within 1e-9
    ",
    run: |call| {
        let maxima = call.get::<Vec<Stress>>("max")?;
        let ranges = call.get::<Vec<StressRange>>("range")?;
        let cycles = call.get::<Vec<f64>>("cycles")?;
        call.common_length(&["max", "range", "cycles"])?;
        let curve = call.lift(fit_walker(&maxima, &ranges, &cycles, call.get("lost_dof")?))?;
        Ok(StatedCurve::fixed(curve, call.get::<Numbers>("range")?.unit))
    },
    ..Builtin::BASE
};
