//! Stating an S-N curve, and changing one.

use super::curve_fields::CURVE_TYPE;
use super::mean_stress::RULE_TYPE;
use crate::builtins::accepts::{LENGTH, POSITIVE, RATIO, STRENGTH, plain};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, DefaultValue, FromValue, Parameter};
use crate::eval::value::{Holds, Object};
use crate::eval::{Result, Value};
use crate::fatigue::curve::{
    Curve, Limit, LineSpec, MeanRule, MeanStress, Origin, RatioBasis, SnCurve, StatedBy, StressComponent,
};
use crate::fatigue::{self, Length, Measure, Stress, StressAmplitude, StressRange};
use crate::units::Unit;
use std::sync::Arc;

pub const ALL: &[&Builtin] = &[&SN_CURVE, &SCALED];

pub const A_CURVE: Accepts = Accepts::Either(&[Accepts::Object(&CURVE_TYPE), Accepts::Function]);

/// A curve, with the unit in which its stresses are shown.
#[derive(Clone)]
pub struct StatedCurve {
    pub curve: Curve,
    pub unit: Unit,
}

impl StatedCurve {
    pub fn fixed(curve: impl Into<Arc<SnCurve>>, unit: Unit) -> Value {
        Self { curve: Curve::Fixed(curve.into()), unit }.into_value()
    }

    pub fn into_value(self) -> Value {
        Object::value::<Self>(&CURVE_TYPE, self)
    }

    /// Applies a change to the curve. If there is a curve for each R, it applies to all of them.
    pub fn changed(
        &self,
        call: &Call,
        change: impl Fn(&SnCurve) -> fatigue::Result<SnCurve> + Send + Sync + 'static,
    ) -> Result<Value> {
        Ok(Self { curve: call.lift(self.curve.map(change))?, unit: self.unit.clone() }.into_value())
    }
}

impl FromValue for Curve {
    fn from_value(value: &Value) -> Result<Option<Self>> {
        Ok(stated(value).map(|stated| stated.curve.clone()))
    }
}

/// From the argument `shear`.
impl FromValue for StressComponent {
    fn from_value(value: &Value) -> Result<Option<Self>> {
        Ok(bool::from_value(value)?.map(|is_shear| if is_shear { Self::Shear } else { Self::Normal }))
    }
}

fn stated(value: &Value) -> Option<Arc<StatedCurve>> {
    if let Value::Object(object) = value { object.downcast() } else { None }
}

/// Reads an argument that is a curve or a script's function from R to a curve.
pub fn optional_curve(call: &Call, name: &'static str) -> Result<Option<StatedCurve>> {
    let Some(value) = call.optional::<Value>(name)? else { return Ok(None) };
    if let Some(stated) = stated(&value) {
        return Ok(Some((*stated).clone()));
    }
    let function = call.supplied::<f64, Curve>(name, |ratio| vec![ratio.into()], Accepts::Object(&CURVE_TYPE))?;
    let curve_at = move |context: fatigue::Context, ratio| function(context, ratio)?.at(context, || Ok(ratio));
    Ok(Some(StatedCurve { curve: Curve::ByRatio(Arc::new(curve_at)), unit: Stress::unit() }))
}

pub fn curve(call: &Call, name: &'static str) -> Result<StatedCurve> {
    optional_curve(call, name)?.ok_or_else(|| call.missing(name))
}

/// Reads whichever of the two arguments is given, and returns it as a range.
fn either_range(call: &Call, range: &str, amplitude: &str) -> Result<Option<StressRange>> {
    Ok(call.optional(range)?.or(call.optional(amplitude)?.map(StressAmplitude::range)))
}

const A_RULE: Accepts = Accepts::Either(&[Accepts::Object(&RULE_TYPE), Accepts::Choice(&["ignore"])]);
const RANGE: Parameter = Parameter::optional("range", STRENGTH, "The range at `at` cycles.");
const AMPLITUDE: Parameter =
    Parameter::optional("amplitude", STRENGTH, "The amplitude at `at` cycles, as an alternative to `range`.");
const KNEE: Parameter = Parameter::optional(
    "knee",
    POSITIVE,
    "The cycles at the limit. A load with no cycle above the limit does no damage.",
);
const LIMIT_RANGE: Parameter =
    Parameter::optional("limit_range", STRENGTH, "The fatigue limit as a range, as an alternative to `knee`.");
const LIMIT_AMPLITUDE: Parameter =
    Parameter::optional("limit_amplitude", STRENGTH, "The fatigue limit as an amplitude, as an alternative to `knee`.");
const M2: Parameter = Parameter::optional(
    "m2",
    plain(Bound::PositiveOrInfinite),
    "The slope under the limit: `inf` for the original Miner rule, `m` for the elementary one.",
)
.default_rule("2m − 1 (Haibach)");
const CUTOFF: Parameter = Parameter::optional(
    "cutoff",
    plain(Bound::PositiveOrInfinite),
    "The cycles at which smaller ranges stop doing damage.",
);
const ENDURANCE: Parameter =
    Parameter::optional("endurance", Accepts::Bool, "If this is false, `m2` also applies under constant amplitude.")
        .default(DefaultValue::Bool(LineSpec::DEFAULT_ENDURANCE));
pub const MEASURED_AT: Parameter = Parameter::optional("R", RATIO, "The stress ratio at which it was measured.");
pub const MEAN_STRESS: Parameter = Parameter::optional(
    "mean_stress",
    A_RULE,
    "A rule that moves each local cycle to `R`. Write \"ignore\" to leave the mean unused on purpose.",
);
pub const SHEAR: Parameter = Parameter::optional("shear", Accepts::Bool, "Whether it is for shear stress.")
    .default(DefaultValue::Bool(matches!(StressComponent::DEFAULT, StressComponent::Shear)));
const SCATTER: Parameter = Parameter::optional(
    "scatter",
    plain(Bound::NotNegative),
    "The standard deviation of log N. It marks a mean curve, which needs `design_curve`.",
);
pub const THICKNESS_EXPONENT: Parameter = Parameter::optional(
    "thickness_exponent",
    plain(Bound::ZeroToOne),
    "The exponent n in strength × (t_ref / t)^n, which applies above the reference thickness. Use 0 for no effect.",
);
pub const REFERENCE_THICKNESS: Parameter =
    Parameter::optional("reference_thickness", LENGTH, "The t_ref of that formula. A bolt to EN 1993-1-9 has 30 mm.")
        .default_rule("25 mm, unless the code sets another");
const ALTERNATIVES: &[&[&str]] = &[&["range", "amplitude"], &["knee", "limit_range", "limit_amplitude"]];

static SN_CURVE: Builtin = Builtin {
    name: "sn_curve",
    summary: "An S-N line through a point, with an optional fatigue limit, second slope and cut-off.",
    parameters: &[
        RANGE,
        AMPLITUDE,
        Parameter::required("at", POSITIVE, "The cycles at that point."),
        Parameter::required("m", POSITIVE, "The slope: life goes as stress to the power −m."),
        KNEE,
        LIMIT_RANGE,
        LIMIT_AMPLITUDE,
        M2,
        CUTOFF,
        ENDURANCE,
        MEASURED_AT,
        MEAN_STRESS,
        SHEAR,
        SCATTER,
        THICKNESS_EXPONENT,
        REFERENCE_THICKNESS,
    ],
    mutually_exclusive: ALTERNATIVES,
    returns: Holds::Object(&CURVE_TYPE),
    details: "With `R` and no rule, a cycle more than 0.01 from that R, or of unknown mean, is out of scope \
        (`stress_ratio`). With no `R` the mean is not used. A verdict is then out of scope if the joint has a \
        tensile residual stress, or if the curve is in amplitudes and the load has a tensile mean, unless \
        `mean_stress` is \"ignore\". \
        `with` changes any of these on any curve, also one from a \
        code or a fit.",
    example: r"
        let line = sn_curve(range: 100 MPa, at: 1e6, m: 3, knee: 8e6)
        assert line.limit_range == 50 MPa and line.m2 == 5
    ",
    run: |call| {
        let range = either_range(call, "range", "amplitude")?
            .ok_or_else(|| call.missing("range").help("say which the stress at `at` is: `range:` or `amplitude:`"))?;
        let mut line = call.lift(SnCurve::new(
            LineSpec::through(range, call.get("at")?, call.get("m")?),
            Origin::described_as("as the script states it"),
        ))?;
        line.validity.stated_by = Some(if call.has("amplitude") { StatedBy::Amplitude } else { StatedBy::Range });
        let unit = call
            .arguments
            .iter()
            .filter_map(|argument| argument.value.unit())
            .find(|unit| unit.dimension() == Stress::unit().dimension());
        call.warn_of_slips(&line.line.flat_slope());
        let curve = call.lift(Changes::of(call)?.apply(&line))?;
        call.warn_of_slips(&curve.line.early_knee());
        Ok(StatedCurve::fixed(curve, unit.cloned().unwrap_or_default()))
    },
    ..Builtin::BASE
};

/// Implements `with` for a curve that `sn_curve` did not make.
pub static AMEND: Builtin = Builtin {
    name: "sn_curve",
    parameters: &[
        Parameter::positional("the curve", Accepts::Anything, ""),
        RANGE,
        AMPLITUDE,
        Parameter::optional("at", POSITIVE, ""),
        Parameter::optional("m", POSITIVE, ""),
        KNEE,
        LIMIT_RANGE,
        LIMIT_AMPLITUDE,
        M2,
        CUTOFF,
        ENDURANCE,
        MEASURED_AT,
        MEAN_STRESS,
        SHEAR,
        SCATTER,
        THICKNESS_EXPONENT,
        REFERENCE_THICKNESS,
    ],
    mutually_exclusive: ALTERNATIVES,
    run: |call| {
        let changes = Changes::of(call)?;
        let names: Vec<&str> = call.arguments[1..].iter().map(|argument| argument.parameter.name).collect();
        let remark = format!(", with {} set by the script", crate::spelling::listed(names, "and"));
        let amended = curve(call, "the curve")?.changed(call, move |curve| {
            if changes.scatter.is_some() && curve.origin.is_lowered {
                return Err(fatigue::Error::input(
                    "scatter",
                    "this curve has been moved down by its old `scatter` already",
                )
                .help("change the mean curve, and put that through `design_curve`"));
            }
            let mut curve = changes.apply(curve)?;
            curve.origin_mut().title += &remark;
            Ok(curve)
        })?;
        if let Some(Curve::Fixed(curve)) = Curve::from_value(&amended)? {
            call.warn_of_slips(&curve.line.flat_slope());
            call.warn_of_slips(&curve.line.early_knee());
        }
        Ok(amended)
    },
    ..Builtin::BASE
};

static SCALED: Builtin = Builtin {
    name: "scaled",
    summary: "A curve with every stress multiplied by a factor.",
    parameters: &[Parameter::positional("curve", A_CURVE, ""), Parameter::positional("factor", POSITIVE, "")],
    returns: Holds::Object(&CURVE_TYPE),
    example: r"
        assert range_at(scaled(en1993(80), 0.9), 2e6) == 72 MPa
    ",
    run: |call| {
        let factor = call.get("factor")?;
        curve(call, "curve")?.changed(call, move |curve| curve.scaled(factor))
    },
    ..Builtin::BASE
};

/// The fields of a curve that a call sets.
#[derive(Default)]
pub struct Changes {
    range: Option<StressRange>,
    at: Option<f64>,
    slope: Option<f64>,
    limit: Option<Limit>,
    second_slope: Option<f64>,
    cutoff: Option<f64>,
    endurance: Option<bool>,
    ratio: Option<f64>,
    mean_stress: Option<MeanStress>,
    component: Option<StressComponent>,
    scatter: Option<f64>,
    thickness_exponent: Option<f64>,
    reference_thickness: Option<Length>,
}

impl Changes {
    /// Reads only the test conditions: `R`, `mean_stress` and `shear`.
    pub fn of_conditions(call: &Call) -> Result<Self> {
        let rule = call.optional_object::<MeanRule>("mean_stress")?;
        let mean_stress =
            call.has("mean_stress").then(|| rule.map_or(MeanStress::Ignored, |rule| MeanStress::Rule(*rule)));
        Ok(Self { ratio: call.optional("R")?, mean_stress, component: call.optional("shear")?, ..Self::default() })
    }

    fn of(call: &Call) -> Result<Self> {
        Ok(Self {
            range: either_range(call, "range", "amplitude")?,
            at: call.optional("at")?,
            slope: call.optional("m")?,
            limit: call
                .optional("knee")?
                .map(Limit::Cycles)
                .or(either_range(call, "limit_range", "limit_amplitude")?.map(Limit::Range)),
            second_slope: call.optional("m2")?,
            cutoff: call.optional("cutoff")?,
            endurance: call.optional("endurance")?,
            scatter: call.optional("scatter")?,
            thickness_exponent: call.optional("thickness_exponent")?,
            reference_thickness: call.optional("reference_thickness")?,
            ..Self::of_conditions(call)?
        })
    }

    pub fn apply(&self, curve: &SnCurve) -> fatigue::Result<SnCurve> {
        let old = curve.line.spec;
        let reshapes = self.range.is_some() || self.at.is_some() || self.slope.is_some();
        if !curve.line.follows_law() && reshapes {
            return Err(fatigue::Error::invalid("a curve through points has no one point and slope to change")
                .help("change its table, or use `scaled(curve, factor)`"));
        }

        let spec = LineSpec {
            range: self.range.unwrap_or(old.range),
            at: self.at.unwrap_or(old.at),
            slope: self.slope.unwrap_or(old.slope),
            limit: self.limit.or(old.limit),
            second_slope: self.second_slope.or(old.second_slope),
            cutoff: self.cutoff.or(old.cutoff).filter(|cycles| cycles.is_finite()),
            endurance: self.endurance.unwrap_or(old.endurance),
            // A limit that the script sets is also where the slope changes.
            bend: if self.limit.is_some() { None } else { old.bend },
            ..old
        };
        let mut changed = SnCurve {
            ratio: self.ratio.map_or(curve.ratio, RatioBasis::Measured),
            mean_stress: self.mean_stress.unwrap_or(curve.mean_stress),
            component: self.component.unwrap_or(curve.component),
            scatter: self.scatter.or(curve.scatter),
            ..curve.with_line(spec)?
        };
        if !changed.line.follows_law() && changed.line.limit.is_some_and(|limit| limit.range > spec.range) {
            return Err(fatigue::Error::invalid("the limit of a curve through points must lie on its last line")
                .help("end the table at the limit, and give it `limit: true`"));
        }
        changed.set_thickness_correction(self.thickness_exponent, self.reference_thickness);
        // A line that the script has reshaped is no longer a class of the code, so no edition has it.
        if (LineSpec { endurance: old.endurance, ..spec }) != old {
            changed.validity.newer_edition = None;
        } else if let Some(newer) = &mut changed.validity.newer_edition {
            newer.line.endurance = spec.endurance;
        }
        changed.checked()
    }
}
