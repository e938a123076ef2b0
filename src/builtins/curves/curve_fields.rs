//! The fields of a curve, and how it is shown.

use super::curve::{AMEND, StatedCurve};
use super::mean_stress::rule_value;
use super::strain::STRAIN_CURVE_TYPE;
use crate::builtins::accepts::{HOLDS_LENGTH, HOLDS_STRESS, RATIO, maybe};
use crate::eval::Value;
use crate::eval::builtin::{Accepts, Builtin, Parameter};
use crate::eval::value::{Field, Holds, Numbers, Object, ObjectType};
use crate::fatigue::curve::titanium::WalkerLine;
use crate::fatigue::curve::{Curve, Interval, Intervals, MeanStress, RatioBasis, SnCurve};
use crate::fatigue::{self, StressRange};
use crate::units::{Quantity, Unit, show_rounded};

type FieldResult = fatigue::Result<Option<Value>>;

fn fixed(object: &Object) -> fatigue::Result<&SnCurve> {
    match &object.get::<StatedCurve>().curve {
        Curve::Fixed(curve) => curve.need_complete().map(|()| &**curve),
        Curve::ByRatio(_) => Err(fatigue::Error::invalid("this is a curve for each R, and has no figures of its own")
            .help("call it with a ratio first, as in `curves(0.1).m`")),
    }
}

fn value<T: Into<Value>>(object: &Object, get: impl Fn(&SnCurve) -> Option<T>) -> FieldResult {
    maybe(get(fixed(object)?))
}

fn stress<T: Into<Quantity>>(object: &Object, get: impl Fn(&SnCurve) -> Option<T>) -> FieldResult {
    value(object, |curve| get(curve).map(|stress| stress.into().shown_in(&object.get::<StatedCurve>().unit)))
}

fn interval(object: &Object, get: fn(Intervals) -> Interval) -> FieldResult {
    value(object, |curve| {
        curve
            .origin
            .fit
            .as_ref()?
            .intervals
            .map(get)
            .map(|interval| Numbers::new([interval.low, interval.high], Unit::PLAIN))
    })
}

const fn plain(name: &'static str, doc: &'static str, get: fn(&Object) -> FieldResult) -> Field {
    Field { name, holds: Holds::PLAIN, doc, get }
}

const fn other(name: &'static str, doc: &'static str, get: fn(&Object) -> FieldResult) -> Field {
    Field { name, holds: Holds::Anything, doc, get }
}

const fn of_stress(name: &'static str, doc: &'static str, get: fn(&Object) -> FieldResult) -> Field {
    Field { name, holds: HOLDS_STRESS, doc, get }
}

const WITH_LIMIT: &str = "Only a curve that has a limit has this field.";
const OF_WALKER: &str = "The value for the mean line of a curve from `fit_walker` or `titanium_weld`.";

pub static CURVE_TYPE: ObjectType = ObjectType {
    show: Some(show),
    amend: Some(&AMEND),
    hint: |value, _| {
        let is_strain_curve = matches!(value, Value::Object(object) if object.object_type.is(&STRAIN_CURVE_TYPE));
        is_strain_curve.then(|| "a strain curve goes on a joint, for `assess` with `method: strain_life()`".to_owned())
    },
    slip_in_copy: |original, copy| fixed(copy).ok()?.line.limit_left_behind(&fixed(original).ok()?.line),
    as_function: |object| matches!(object.get::<StatedCurve>().curve, Curve::ByRatio(_)).then_some(&AT_RATIO),
    ..ObjectType::new(
        "curve",
        &[
            of_stress("range", "The range at `at` cycles.", |object| {
                stress(object, |curve| Some(curve.line.spec.range))
            }),
            of_stress("amplitude", "The amplitude at `at` cycles.", |object| {
                stress(object, |curve| Some(curve.line.spec.range.amplitude()))
            }),
            plain("at", "The cycles of the point that the line is stated by.", |object| {
                value(object, |curve| Some(curve.line.spec.at))
            }),
            plain("m", "The slope.", |object| value(object, |curve| Some(curve.line.spec.slope))),
            plain("log_c_range", "log C of log N = log C − m log(range in MPa).", |object| {
                value(object, |curve| Some(curve.line.log_c_range()))
            }),
            plain("log_c_amplitude", "log C of log N = log C − m log(amplitude in MPa).", |object| {
                value(object, |curve| Some(curve.line.log_c_amplitude()))
            }),
            plain("knee", WITH_LIMIT, |object| value(object, |curve| Some(curve.line.limit?.cycles))),
            of_stress("limit_range", WITH_LIMIT, |object| stress(object, |curve| Some(curve.line.limit?.range))),
            of_stress("limit_amplitude", WITH_LIMIT, |object| {
                stress(object, |curve| Some(curve.line.limit?.range.amplitude()))
            }),
            plain("m2", WITH_LIMIT, |object| value(object, |curve| curve.line.knee.map(|_| curve.line.second_slope))),
            plain("cutoff", "The cycles at the cut-off, where there is one.", |object| {
                value(object, |curve| curve.line.spec.cutoff)
            }),
            other("endurance", "Whether a load under the limit does no damage.", |object| {
                value(object, |curve| Some(curve.line.spec.endurance))
            }),
            plain("R", "The stress ratio, if the curve was measured at one ratio.", |object| {
                value(object, |curve| if let RatioBasis::Measured(ratio) = curve.ratio { Some(ratio) } else { None })
            }),
            other("mean_stress", "The mean stress rule or \"ignore\", if the curve has one.", |object| {
                let own = value(object, |curve| match curve.mean_stress {
                    MeanStress::Unstated => None,
                    MeanStress::Ignored => Some("ignore".into()),
                    MeanStress::Rule(rule) => Some(rule_value(rule)),
                });
                Ok(object.input("mean_stress").or(own?))
            }),
            other("shear", "Whether it is for shear stress.", |object| value(object, |curve| Some(curve.is_shear()))),
            plain("scatter", "The standard deviation of log N, where it was stated or fitted.", |object| {
                value(object, |curve| curve.scatter)
            }),
            plain(
                "thickness_exponent",
                "The thickness exponent, if it was stated or comes with the design code.",
                |object| value(object, |curve| curve.thickness_exponent),
            ),
            Field {
                name: "reference_thickness",
                holds: HOLDS_LENGTH,
                doc: "The thickness above which the strength is reduced.",
                get: |object| {
                    Ok(object
                        .input("reference_thickness")
                        .or(value(object, |curve| Some(Quantity::from(curve.reference_thickness())))?))
                },
            },
            other("source", "The edition of the code or study, and how far its constants are confirmed.", |object| {
                value(object, |curve| curve.origin.source.as_deref().map(Value::from))
            }),
            plain(
                "m_interval",
                "The confidence interval of the slope as [low, high], for a curve from `fit_sn`.",
                |object| interval(object, |all| all.slope),
            ),
            plain("log_c_range_interval", "The confidence interval of the mean line's `log_c_range`.", |object| {
                interval(object, |all| all.log_c_range)
            }),
            plain(
                "log_c_amplitude_interval",
                "The confidence interval of the mean line's `log_c_amplitude`.",
                |object| interval(object, |all| all.log_c_amplitude),
            ),
            plain("exponent", OF_WALKER, |object| {
                value(object, |curve| Some(curve.origin.derived_from::<WalkerLine>()?.exponent))
            }),
            plain("alpha", OF_WALKER, |object| {
                value(object, |curve| Some(curve.origin.derived_from::<WalkerLine>()?.alpha))
            }),
            plain("beta", OF_WALKER, |object| {
                value(object, |curve| Some(curve.origin.derived_from::<WalkerLine>()?.beta))
            }),
            plain("stress_scatter", OF_WALKER, |object| {
                value(object, |curve| Some(curve.origin.derived_from::<WalkerLine>()?.stress_scatter))
            }),
        ],
    )
};

/// Implements the call `curves(R)`, which picks the curve for one ratio.
static AT_RATIO: Builtin = Builtin {
    name: "curve",
    parameters: &[Parameter::positional("the curve", Accepts::Anything, ""), Parameter::positional("ratio", RATIO, "")],
    returns: Holds::Object(&CURVE_TYPE),
    run: |call| {
        let stated = call.object::<StatedCurve>("the curve")?;
        let ratio = call.get("ratio")?;
        let curve = call.lift(stated.curve.at(call.context(), || Ok(ratio)))?;
        curve.validity.out_of_scope.iter().for_each(|note| call.warn_out_of_scope(note));
        Ok(StatedCurve::fixed(curve, stated.unit.clone()))
    },
    ..Builtin::BASE
};

fn show(object: &Object) -> fatigue::Result<String> {
    let Some(curve) = object.get::<StatedCurve>().curve.fixed() else {
        return Ok("a curve for each R; call it with a ratio to see one".to_owned());
    };
    if curve.need_complete().is_err() {
        return Ok(format!("curve ({}), which its joint completes", curve.origin.title));
    }
    let stress = |range: StressRange| Quantity::from(range).shown_in(&object.get::<StatedCurve>().unit).rounded(4);
    let line = &curve.line;
    let number = |value| show_rounded(value, 4);
    let parts = [
        Some(format!(
            "range {} at {} cycles, m {}",
            stress(line.spec.range),
            number(line.spec.at),
            number(line.spec.slope)
        )),
        line.limit.map(|knee| {
            format!(
                "{} range {} at {}, m2 {}",
                if line.spec.endurance { "limit" } else { "knee" },
                stress(knee.range),
                number(knee.cycles),
                number(line.second_slope)
            )
        }),
        line.spec.bend.map(|bend| format!("under a spectrum, m2 from {}", number(bend))),
        line.cutoff.map(|cutoff| format!("cut-off {} at {}", stress(cutoff.range), number(cutoff.cycles))),
        if let RatioBasis::Measured(ratio) = curve.ratio { Some(format!("R {}", number(ratio))) } else { None },
        if let MeanStress::Rule(rule) = curve.mean_stress { Some(rule.to_string()) } else { None },
        curve.scatter.map(|scatter| format!("scatter {}", number(scatter))),
        curve.thickness_exponent.map(|exponent| format!("thickness exponent {exponent}")),
    ];
    Ok(format!("curve ({}): {}", curve.origin.title, parts.into_iter().flatten().collect::<Vec<_>>().join("; ")))
}
