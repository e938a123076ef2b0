//! Cleaning a measured history, and estimating its PSD.

use super::history::warn_of_faults;
use super::spectrum::optional_in;
use crate::builtins::accepts::{COLUMN, QUANTITY, TIME, any, of, plain};
use crate::control::RunControl;
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, DefaultValue, Parameter};
use crate::eval::value::{Numbers, Table, Unknown};
use crate::eval::{At, Result, Value};
use crate::fatigue;
use crate::fatigue::signal::{self, Band, Channel, Cleaned, Filter};
use crate::fatigue::working::Column;
use crate::units::{Atom, Dimension, Quantity, Unit};

pub const ALL: &[&Builtin] = &[&DETREND, &LOWPASS, &HIGHPASS, &DESPIKE, &UPSAMPLE, &PSD];

const FREQUENCY: Accepts = Accepts::Number(of(Dimension::FREQUENCY, Bound::Positive));
const HISTORY: Parameter = Parameter::positional("history", COLUMN, "Samples at even steps of time.");
const RATE: Parameter = Parameter::required("rate", FREQUENCY, "How many samples there are in a second.");
const CUTOFF: Parameter =
    Parameter::required("cutoff", FREQUENCY, "The frequency whose amplitude is halved. It is under half the `rate`.");
const ORDER: Parameter = Parameter::optional("order", plain(Bound::Whole), "The order of each of the two runs.")
    .default(DefaultValue::Number(Filter::DEFAULT_ORDER as f64));
const MEAN: Parameter =
    Parameter::optional("mean", QUANTITY, "The mean to give the result.").default_rule("the history's own");

static DETREND: Builtin = Builtin {
    name: "detrend",
    summary: "A history less its least-squares line, which removes a steady drift.",
    parameters: &[HISTORY, MEAN],
    details: "It warns if it removes over 10 % of the damage.",
    example: r"
        assert detrend([0, 101, 102, 3] MPa) == [1.5, 101.5, 101.5, 1.5] MPa
    ",
    run: |call| {
        let mean = mean(call)?;
        clean(call, |channel, control| signal::detrend(channel, mean, control))
    },
    ..Builtin::BASE
};

static LOWPASS: Builtin = Builtin {
    name: "lowpass",
    summary: "A history without what is above a frequency, such as noise.",
    parameters: &[HISTORY, CUTOFF, RATE, ORDER],
    details: "A Butterworth filter runs forwards and then backwards, so no peak moves in time. The history must last \
        over six periods of the `cutoff`. It warns if it removes over 10 % of the damage.",
    example: r"
        let t = linspace(0, 2, 2001)
        let noisy = 100 * sin(2 * pi * t) + sin(2 * pi * 310 * t)
        assert max(lowpass(noisy, cutoff: 20 Hz, rate: 1000 Hz)) == 100 within 0.001 %
    ",
    run: |call| filter(call, Band::Low, None),
    ..Builtin::BASE
};

static HIGHPASS: Builtin = Builtin {
    name: "highpass",
    summary: "A history without what is below a frequency, such as a wandering zero.",
    parameters: &[HISTORY, CUTOFF, RATE, ORDER, MEAN],
    details: "The filter is that of `lowpass`, and the mean is then added back. It warns if it removes over 10 % of \
        the damage.",
    example: r"
        let t = linspace(0, 10, 2001)
        let drifting = 100 * sin(2 * pi * 10 * t) + t
        assert max(highpass(drifting, cutoff: 1 Hz, rate: 200 Hz, mean: 0)) == 100 within 0.1 %
    ",
    run: |call| filter(call, Band::High, mean(call)?),
    ..Builtin::BASE
};

static DESPIKE: Builtin = Builtin {
    name: "despike",
    summary: "A history with each spike replaced by the median of the five samples around it.",
    parameters: &[Parameter::positional("history", COLUMN, "")],
    details: "A spike is further from that median than half the span of all such medians, and than four times the 99th \
        percentile of the steps. The first two and the last two samples are never replaced.",
    example: r"
        assert despike([1, 2, 3, 900, 5, 6, 7] MPa) == [1, 2, 3, 5, 5, 6, 7] MPa
    ",
    run: |call| clean(call, signal::despike),
    ..Builtin::BASE
};

static UPSAMPLE: Builtin = Builtin {
    name: "upsample",
    summary: "A history with more samples between the measured ones, to recover the peaks that fell between them.",
    parameters: &[
        HISTORY,
        Parameter::positional("times", plain(Bound::Whole), "How many steps each step becomes, up to 100."),
    ],
    details: "It uses a windowed sinc (Lanczos, 16 lobes). n samples become (n − 1) × `times` + 1.",
    example: r"
        let coarse = sin(linspace(0, 40, 41) * 0.4 * pi)
        assert max(coarse) < 0.96
        assert max(upsample(coarse, 8)) == 1 within 0.1 %
    ",
    run: |call| {
        let times = call.get("times")?;
        clean(call, |channel, control| signal::upsample(channel, times, control))
    },
    ..Builtin::BASE
};

static PSD: Builtin = Builtin {
    name: "psd",
    summary: "The one-sided power spectral density of a history, as a table of `frequency` and `density`.",
    parameters: &[
        HISTORY,
        RATE,
        Parameter::required(
            "segment",
            Accepts::Number(any(Bound::Positive)),
            "The length of the pieces that are averaged, as a number of samples or as a time.",
        ),
    ],
    details: "This is Welch's estimate. The segments overlap by half, and each loses its mean and gets a Hann window.",
    example: r"
        let wave = 10 MPa * sin(linspace(0, 1023, 1024) * pi / 4)
        let found = psd(wave, rate: 64 Hz, segment: 64)
        assert sum(found.density) * 1 Hz == 50 MPa^2 within 1e-6 %
    ",
    run: psd,
    ..Builtin::BASE
};

fn hertz(call: &Call, name: &str) -> Result<f64> {
    Ok(call.numbers_in(name, &Atom::Hertz.into(), name)?[0])
}

fn mean(call: &Call) -> Result<Option<f64>> {
    let Some(unit) = call.operand("history")?.value.unit() else { return Ok(None) };
    optional_in(call, "mean", unit, "history")
}

fn filter(call: &Call, band: Band, mean: Option<f64>) -> Result<Value> {
    let filter = Filter { band, cutoff: hertz(call, "cutoff")?, rate: hertz(call, "rate")?, order: call.get("order")? };
    call.lift(filter.check())?;
    clean(call, |channel, control| signal::filter(channel, filter, mean, control))
}

fn clean(call: &Call, step: impl FnOnce(&Channel, &RunControl) -> fatigue::Result<Cleaned>) -> Result<Value> {
    if let Value::Unknown(Unknown::Numeric(unit)) = call.operand("history")?.value {
        return Ok(Value::Unknown(Unknown::Numeric(unit.clone())));
    }
    let channel = call.get::<Numbers>("history")?.channel()?;
    let Cleaned { channel, slip } = call.lift(step(&channel, &call.runtime.control))?;
    call.warn_of_slips(&slip);
    Ok(Numbers::from_channel(channel, &call.runtime.control, call.span)?.into())
}

fn psd(call: &Call) -> Result<Value> {
    let rate = hertz(call, "rate")?;
    let stated = call.operand("segment")?;
    let segment = if call.get::<Quantity>("segment")?.unit.dimension() == Dimension::PLAIN {
        plain(Bound::Whole).check("segment", stated.value, stated.span, &|| "…".to_owned())?;
        call.get("segment")?
    } else {
        TIME.check("segment", stated.value, stated.span, &|| "…".to_owned())?;
        (call.get::<f64>("segment")? * rate).round() as usize
    };
    let history: Numbers = call.get("history")?;
    let psd = call.lift(signal::welch(&*history.channel()?.signal, rate, segment, &call.runtime.control))?;
    warn_of_faults(call, &history)?;
    call.warn_of_slips(&psd.slips);
    let hertz = Unit::from(Atom::Hertz);
    let square = history.unit.times(&history.unit).at(call.span)?;
    let density = square.unit.over(&hertz).at(call.span)?;
    let densities = psd.densities.iter().map(|value| value * square.factor * density.factor).collect();
    Ok(Value::Table(Table::from_numbers(&[
        Column { name: "frequency", unit: hertz, values: psd.frequencies },
        Column { name: "density", unit: density.unit, values: densities },
    ])))
}
