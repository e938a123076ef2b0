//! Spectra, and the ways of stating one.

use super::cycle::{Arity, CYCLE_TYPE, StatedCycle, blocks, counts, cycle_parameters};
use super::history::from_history;
use super::parts::from_parts;
use crate::builtins::accepts::{COLUMN, HOLDS_TIME, POSITIVE, TIME, any, found, maybe, of};
use crate::builtins::models::tensor::TENSOR_TYPE;
use crate::builtins::models::uses;
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Choices, DefaultValue, Parameter};
use crate::eval::value::{Field, Holds, Numbers, Object, ObjectType, Record};
use crate::eval::{At, Code, Diagnostic, Result, Value};
use crate::fatigue;
use crate::fatigue::load::rainflow::Residue;
use crate::fatigue::load::{Block, Counts, Estimate, Interpolation, LoadSource, RandomLoad, Spectrum, Summary};
use crate::fatigue::{Duration, Measure, Stress};
use crate::spelling::{counted, did_you_mean};
use crate::units::{Atom, Dimension, Exponent, Quantity, Unit};
use std::sync::Arc;

pub const ALL: &[&Builtin] = &[&SPECTRUM];

pub const RESIDUES: Choices<Residue, 2> =
    Choices { words: ["half", "repeat"], meanings: [Residue::Half, Residue::Repeat] };
const ESTIMATES: Choices<Estimate, 3> = Choices {
    words: ["dirlik", "tovo_benasciutti", "narrow_band"],
    meanings: [Estimate::Dirlik, Estimate::TovoBenasciutti, Estimate::NarrowBand],
};

const INTERPOLATIONS: Choices<Interpolation, 2> =
    Choices { words: ["linear", "log"], meanings: [Interpolation::Linear, Interpolation::LogLog] };

pub const A_LOAD: Accepts = Accepts::Either(&[Accepts::Object(&SPECTRUM_TYPE), Accepts::Object(&CYCLE_TYPE)]);

fn summary(object: &Object) -> fatigue::Result<Summary> {
    object.with_context(|context| object.get::<Spectrum>().once(context).summary())
}

pub static SPECTRUM_TYPE: ObjectType = ObjectType {
    show: Some(|object| {
        let spectrum = object.get::<Spectrum>();
        if let Some(shown) = object.with_context(|context| uses::show_spectrum(context, spectrum))? {
            return Ok(shown);
        }
        let from = match &spectrum.source {
            LoadSource::Blocks { blocks, .. } => counted(blocks.len(), "block"),
            LoadSource::History(history) => {
                format!("a history of {} samples", object.with_context(|context| history.samples(context))?)
            }
            LoadSource::Random(_) => {
                if object.input("psd").is_some() { "a PSD" } else { "a Weibull distribution" }.to_owned()
            }
            LoadSource::Parts(parts) => counted(parts.parts.len(), "part"),
        };
        Ok(format!("spectrum from {from}: {}", object.with_context(|context| spectrum.once(context).overview())?))
    }),
    ..ObjectType::new(
        "spectrum",
        &[
            Field {
                name: "count",
                holds: Holds::PLAIN,
                doc: "The cycles in one pass.",
                get: |object| found(summary(object)?.count),
            },
            Field {
                name: "max_range",
                holds: Holds::Anything,
                doc: "The largest range. For a Weibull or PSD load, it is the range that is exceeded once in a pass.",
                get: |object| {
                    let spectrum = object.get::<Spectrum>();
                    found(Quantity::new(summary(object)?.max_range, spectrum.unit.clone()))
                },
            },
            Field {
                name: "duration",
                holds: HOLDS_TIME,
                doc: "As stated, or the recorded time, or the sum over parts that all have one.",
                get: |object| {
                    maybe(
                        object
                            .input("duration")
                            .or(object.get::<Spectrum>().duration.map(|duration| Quantity::from(duration).into())),
                    )
                },
            },
        ],
    )
};

const CYCLE_PARAMETERS: [Parameter; 6] = cycle_parameters(None, Arity::OneOrList);
pub const RESIDUE: Parameter = Parameter::optional(
    "residue",
    Accepts::Choice(&RESIDUES.words),
    "How ranges that never close are counted: as halves (ASTM E1049), or as if the history ran end to start again and \
     again.",
);
pub const GATE: Parameter =
    Parameter::optional("gate", Accepts::Number(any(Bound::NotNegative)), "Cycles of a smaller range are dropped.");

static SPECTRUM: Builtin = Builtin {
    name: "spectrum",
    summary: "A load of many cycles, from blocks, a history, a Weibull distribution, a PSD or other spectra.",
    parameters: &[
        CYCLE_PARAMETERS[0],
        CYCLE_PARAMETERS[1],
        CYCLE_PARAMETERS[2],
        CYCLE_PARAMETERS[3],
        CYCLE_PARAMETERS[4],
        CYCLE_PARAMETERS[5],
        Parameter::optional(
            "count",
            Accepts::NumberOrList(of(Dimension::PLAIN, Bound::NotNegative)),
            "The cycles of each block, or all those of a Weibull load.",
        )
        .default_rule("1 for a block"),
        Parameter::optional(
            "history",
            Accepts::Either(&[COLUMN, Accepts::Object(&TENSOR_TYPE)]),
            "Samples in order of time, or a tensor that varies. They are rainflow counted, and never binned.",
        ),
        Parameter::optional(
            "time",
            Accepts::Numbers(of(Dimension::TIME, Bound::None)),
            "The time of each sample. The duration is then their span, plus one step, less any gaps.",
        ),
        RESIDUE.default_rule("\"half\", but \"repeat\" where the history acts more than once"),
        GATE,
        Parameter::optional(
            "weibull",
            Accepts::Record,
            "`{ shape:, range:, once_in: }`: `range` is exceeded once in `once_in` cycles.",
        ),
        Parameter::optional(
            "psd",
            Accepts::Numbers(any(Bound::NotNegative)),
            "A one-sided power spectral density, such as in MPa^2/Hz.",
        ),
        Parameter::optional(
            "frequency",
            Accepts::Numbers(of(Dimension::FREQUENCY, Bound::NotNegative)),
            "The frequencies of the PSD, in rising order.",
        ),
        Parameter::optional(
            "between",
            Accepts::Choice(&INTERPOLATIONS.words),
            "The axes on which the PSD is straight between its points. Test specifications use `\"log\"`.",
        )
        .default(DefaultValue::Word("linear")),
        Parameter::optional("estimate", Accepts::Choice(&ESTIMATES.words), "How the ranges follow from the PSD.")
            .default(DefaultValue::WordFor(|| ESTIMATES.word_for(Estimate::DEFAULT))),
        Parameter::optional("parts", Accepts::List, "Spectra or cycles. Their counts and durations add."),
        Parameter::optional(
            "weights",
            Accepts::Numbers(of(Dimension::PLAIN, Bound::NotNegative)),
            "How often each part acts in a pass.",
        )
        .default_rule("1 each"),
        Parameter::optional(
            "shares",
            Accepts::Numbers(of(Dimension::PLAIN, Bound::NotNegative)),
            "Or the share of the `duration` that each part takes. Every part needs a `duration` of its own.",
        ),
        Parameter::optional(
            "labels",
            Accepts::List,
            "A name for each part, for the working and for a verdict's `parts`.",
        ),
        Parameter::optional(
            "transitions",
            Accepts::Bool,
            "Whether to count the cycles from one part to another. Histories of weight 1 are then joined in order.",
        )
        .default(DefaultValue::Bool(true)),
        Parameter::optional("duration", TIME, "How long one pass takes. A PSD needs it, and so does `service`."),
    ],
    mutually_exclusive: &[
        &["range", "amplitude", "history", "weibull", "psd", "parts"],
        &["weights", "shares"],
        &["duration", "time"],
    ],
    returns: Holds::Object(&SPECTRUM_TYPE),
    details: "Blocks take the arguments of `cycle` as lists in order of loading. A single value applies to every \
        block. A Weibull or PSD load may have one `mean`. A spectrum may be in any unit, but it must be a stress to \
        be used with a curve.",
    example: r"
        spectrum crane { range: [100, 45] MPa, count: [20, 1000], duration: 1 week }
        spectrum gauge { history: [0, 80, 20, 60, 0] MPa }
        assert crane.count == 1020 and gauge.max_range == 80 MPa
    ",
    run: spectrum,
    ..Builtin::BASE
};

/// Reads a load argument. A cycle becomes a spectrum of one block.
pub fn load(call: &Call, name: &str) -> Result<Arc<Spectrum>> {
    as_spectrum(call, &call.get(name)?, name)
}

pub fn as_spectrum(call: &Call, value: &Value, name: &str) -> Result<Arc<Spectrum>> {
    let object = if let Value::Object(object) = value { Some(object) } else { None };
    let of_cycle =
        |cycle: Arc<StatedCycle>| Arc::new(Spectrum::of_blocks(vec![cycle.block], cycle.counts, cycle.unit.clone()));
    object
        .and_then(|object| object.downcast().or_else(|| object.downcast().map(of_cycle)))
        .ok_or_else(|| value.wrong_kind(call.span_of(name), &format!("each of `{name}`"), "a spectrum or a cycle"))
}

/// What one form of `spectrum` makes of its arguments.
pub(super) struct Built {
    pub source: LoadSource,
    pub unit: Unit,
    /// The duration that follows from the arguments, for a call that states none.
    pub duration: Option<Duration>,
}

impl Built {
    fn untimed(source: LoadSource, unit: Unit) -> Self {
        Self { source, unit, duration: None }
    }
}

/// One form of `spectrum`: the argument that selects it, and the other arguments that it takes.
struct SpectrumForm {
    marker: &'static str,
    with: &'static [&'static str],
    build: fn(&Call) -> Result<Built>,
}

const FORMS: [SpectrumForm; 4] = [
    SpectrumForm { marker: "history", with: &["time", "residue", "gate"], build: from_history },
    SpectrumForm { marker: "weibull", with: &["count", "mean"], build: from_weibull },
    SpectrumForm { marker: "psd", with: &["frequency", "between", "estimate", "mean"], build: from_psd },
    SpectrumForm { marker: "parts", with: &["weights", "shares", "labels", "transitions"], build: from_parts },
];
const BLOCKS: SpectrumForm = SpectrumForm {
    marker: "blocks",
    with: &["range", "amplitude", "max", "min", "mean", "R", "count"],
    build: from_blocks,
};

fn spectrum(call: &Call) -> Result<Value> {
    let form = FORMS.iter().find(|form| call.has(form.marker)).unwrap_or(&BLOCKS);
    let given = || call.arguments.iter().map(|argument| argument.parameter.name).filter(|name| *name != "duration");
    if given().next().is_none() {
        return Err(call.missing("range").help(
            "a spectrum comes from `range` or `amplitude` with `count`, or from `history`, `weibull`, `psd` or `parts`",
        ));
    }
    let unrelated: Vec<&str> = given().filter(|name| *name != form.marker && !form.with.contains(name)).collect();
    call.refuse(&unrelated, &format!("in a spectrum from {}", form.marker))?;
    let Built { source, unit, duration } = match (form.build)(call) {
        Err(error) if error.code == Code::Unknowable && form.marker != "parts" => return unread_spectrum(call),
        built => built?,
    };
    let spectrum = Spectrum::new(source, unit).lasting(call.optional("duration")?.or(duration));
    call.warn_of_slips(&spectrum.idle_slip());
    Ok(Object::value::<Spectrum>(&SPECTRUM_TYPE, spectrum))
}

/// While checking, a small load replaces one from a file, so that an assessment still reports missing inputs.
pub fn stand_in(unit: Unit) -> Spectrum {
    let size = Stress::unit().factor_to(&unit).unwrap_or(1.0);
    let blocks = vec![Block::between(0.0, 2.0 * size, 1.0), Block::between(0.0, size, 1.0)];
    Spectrum::of_blocks(blocks, Counts::Stated, unit)
}

/// A stand-in for a spectrum whose data is unknown. It keeps the duration, and the unit if that is known.
fn unread_spectrum(call: &Call) -> Result<Value> {
    let unit =
        ["history", "range", "amplitude"].into_iter().find_map(|name| call.argument(name)?.value.unit().cloned());
    let duration = if call.has("time") || call.argument("duration").is_some_and(|duration| duration.value.is_unknown())
    {
        Some(Duration(1.0))
    } else {
        call.optional("duration")?
    };
    let spectrum = stand_in(unit.unwrap_or(Stress::unit())).lasting(duration);
    Ok(Object::value::<Spectrum>(&SPECTRUM_TYPE, spectrum).into_stand_in())
}

fn from_blocks(call: &Call) -> Result<Built> {
    let (blocks, unit) = blocks(call)?;
    Ok(Built::untimed(LoadSource::Blocks { blocks, counts: counts(call) }, unit))
}

/// Reads a single value in `unit`, which came from the argument `like`.
pub fn optional_in(call: &Call, name: &str, unit: &Unit, like: &str) -> Result<Option<f64>> {
    call.optional::<Quantity>(name)?.map(|_| Ok(call.numbers_in(name, unit, like)?[0])).transpose()
}

fn from_weibull(call: &Call) -> Result<Built> {
    const FIELDS: [&str; 3] = ["shape", "range", "once_in"];
    let record = call.get::<Record>("weibull")?;
    let span = call.span_of("weibull");
    let usage = "write `weibull: { shape: 1, range: 200 MPa, once_in: 1e8 }`";
    if let Some(unrelated) = record.names().iter().find(|name| !FIELDS.contains(&&***name)) {
        return Err(call
            .invalid("weibull", format!("`weibull` takes no `{unrelated}`"))
            .help(did_you_mean(unrelated, FIELDS).unwrap_or(usage.to_owned())));
    }
    let field = |name: &str, accepts: Accepts| {
        let value = record.get(name, span).map_err(|error| error.help(usage))?;
        accepts.check(name, &value, span, &|| "…".to_owned())?;
        if let Value::Number(number) = value { Ok(number) } else { Err(Diagnostic::unknowable()) }
    };
    let range = field("range", Accepts::Number(any(Bound::Positive)))?;
    let [shape, once_in] =
        ["shape", "once_in"].map(|name| field(name, POSITIVE).map(|number| number.value * number.unit.size()));
    if call.optional::<Value>("count")?.is_none_or(|count| count.is_list()) {
        return Err(call
            .invalid("weibull", "a Weibull load needs one `count`, the number of all its cycles in a pass")
            .help("such as `count: 1e8`"));
    }
    let mean = optional_in(call, "mean", &range.unit, "range")?;
    Ok(Built::untimed(
        LoadSource::Random(call.lift(RandomLoad::weibull(shape?, &range, once_in?, call.get("count")?, mean))?),
        range.unit,
    ))
}

fn from_psd(call: &Call) -> Result<Built> {
    let density = call.get::<Numbers>("psd")?;
    let hertz = Unit::from(Atom::Hertz);
    let span = call.span_of("psd");
    let variance = density.unit.times(&hertz).at(span)?;
    if density.unit.dimension().noun().is_some() && density.unit.dimension() != Dimension::TIME {
        return Err(call
            .invalid("psd", format!("a PSD is a square per frequency, but this is {}", density.unit.describe()))
            .help("give it a unit such as `MPa^2/Hz`"));
    }
    let root = variance.unit.raised(Exponent::HALF).at(span)?;
    let densities: Vec<f64> =
        density.values()?.iter().map(|value| value * variance.factor * root.factor * root.factor).collect();
    let frequencies = call.numbers_in("frequency", &hertz, "frequency")?;
    let duration = call.optional("duration")?.ok_or_else(|| {
        call.missing("duration").help("a PSD gives cycles for each second, so it needs to know how long one pass takes")
    })?;
    let mean = optional_in(call, "mean", &root.unit, "psd")?;
    let load = RandomLoad::from_psd(
        &densities,
        &frequencies,
        call.choice("between", &INTERPOLATIONS)?,
        &root.unit,
        call.optional_choice("estimate", &ESTIMATES)?,
        duration,
        mean,
    );
    Ok(Built::untimed(LoadSource::Random(call.lift(load)?), root.unit))
}
