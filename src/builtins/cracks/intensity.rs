//! Stress intensity factors and crack arrest.

use crate::builtins::accepts::{HOLDS_INTENSITY, HOLDS_LENGTH, LENGTH, STRENGTH, STRESS, of};
use crate::builtins::joints::joint::{JOINT_TYPE, length_unit};
use crate::builtins::loads::spectrum::{A_LOAD, load};
use crate::builtins::verdicts::methods::{METHOD, METHOD_TYPE, method, method_value};
use crate::eval::Value;
use crate::eval::builtin::{Accepts, AddedField, Bound, Builtin, Choices, DefaultValue, Parameter};
use crate::eval::value::Record;
use crate::fatigue::fracture::overload_gain;
use crate::fatigue::method::{CrackArrest, Criterion, Flad};
use crate::fatigue::verdict::{Intensities, harmless_depth, intensities};
use crate::fatigue::{Intensity, Joint, Measure, sources};
use crate::units::{Atom, Dimension, Quantity, Unit};

pub const ALL: &[&Builtin] = &[&SIF, &CRACK_ARREST, &HARMLESS_DEPTH, &FLAD, &OVERLOAD_GAIN];

const JOINT: Parameter = Parameter::positional("joint", Accepts::Object(&JOINT_TYPE), "");

static SIF: Builtin = Builtin {
    name: "sif",
    summary: "The stress intensity factors of a joint's flaw under a nominal stress.",
    parameters: &[
        JOINT,
        Parameter::positional("stress", STRESS, "The nominal stress. The joint's `kt` is applied to it."),
    ],
    details: "For a crack it gives `applied_deep`, `applied_surface`, `residual_deep` and `residual_surface`. The \
        deep point is the end of the flaw's first dimension, and the surface point that of its second. A residual \
        profile takes Shen and Glinka's weight function. For a flaw given by `sqrt_area`, or a buried half \
        ellipse, it gives `applied` = 0.65 kt σ √(π √area), \
        with 0.5 for 0.65 inside the body.",
    source: sources::NEWMAN_RAJU,
    example: r"
        let k = sif(joint(flaw: flaw(depth: 1 mm)), 100 MPa)
        assert k.applied_surface == 0.7288 * 100 MPa * sqrt(pi * 1 mm) within 0.01 %
    ",
    run: |call| {
        let is_imperial = call.get::<Quantity>("stress")?.unit.is_imperial();
        let unit = if is_imperial { Unit::intensity(Atom::Ksi, Atom::Inch) } else { Intensity::unit() };
        let value = |k: Intensity| Value::from(Quantity::from(k).shown_in(&unit));
        Ok(match call.warned(intensities(call.context(), &*call.object::<Joint>("joint")?, call.get("stress")?))? {
            Intensities::BySqrtArea(applied) => Record::of([("applied", value(applied))]),
            Intensities::Crack { applied, residual } => Record::of([
                ("applied_deep", value(applied.deep)),
                ("applied_surface", value(applied.surface)),
                ("residual_deep", value(residual.deep)),
                ("residual_surface", value(residual.surface)),
            ]),
        })
    },
    ..Builtin::BASE
};

const SR: AddedField = AddedField { name: "sr", doc: "kt × the amplitude, over the `smooth_limit` at the nominal R." };

static CRACK_ARREST: Builtin = Builtin {
    name: "crack_arrest",
    summary: "Whether a crack stays under its threshold, with residual stress, the short-crack effect and an overload.",
    adds_fields: &[
        AddedField { name: "flaw_utilisation", doc: "ΔK over the threshold, for the worst cycle and point." },
        SR,
    ],
    details: "It needs a flaw with a `depth` and the material's `threshold`. The utilisation is the larger of \
        `flaw_utilisation` and `sr`. Out of scope: a crack under 1 mm with no `smooth_limit` or `hardness` \
        (`short_crack`), compressive residual stress with no `smooth_limit` (`smooth_limit`), and a shape beyond its \
        formula (`crack_size`).",
    source: sources::TAKAHASHI,
    example: r"
        joint plate { material: material(threshold: 6 MPa√m), flaw: flaw(depth: 2 mm) }
        assess check { joint: plate, load: cycle(range: 50 MPa, R: 0), method: crack_arrest() }
        assert check.utilisation == sif(plate, 50 MPa).applied_surface / 6 MPa√m
    ",
    run: |_| method_value(CrackArrest),
    ..METHOD
};

static HARMLESS_DEPTH: Builtin = Builtin {
    name: "harmless_depth",
    summary: "The smallest depth at which a flaw stops being harmless under a load.",
    parameters: &[
        JOINT,
        Parameter::positional("load", A_LOAD, ""),
        Parameter::optional("method", Accepts::Object(&METHOD_TYPE), "A limit method that uses a flaw.")
            .default(DefaultValue::ResultOf(&CRACK_ARREST)),
    ],
    returns: HOLDS_LENGTH,
    details: "It is where `flaw_utilisation` reaches 1, for a flaw of the joint's shape, or a half circle if the joint \
        has none. For a flaw given by `sqrt_area` it is that size, and for a through crack the half length.",
    source: sources::TAKAHASHI,
    example: r"
        let depth = harmless_depth(joint(material: material(threshold: 6 MPa√m)), cycle(range: 100 MPa, R: 0))
        assert depth == (6 MPa√m / (0.7288 * 100 MPa))^2 / pi within 0.01 %
    ",
    run: |call| {
        let method = method(call)?;
        let joint = call.object::<Joint>("joint")?;
        let depth = call.warned(harmless_depth(call.context(), &joint, &*load(call, "load")?, &*method))?;
        Ok(Quantity::from(depth).shown_in(&length_unit(&call.get("joint")?)).into())
    },
    ..Builtin::BASE
};

const CRITERIA: Choices<Criterion, 2> =
    Choices { words: ["plastic_zone", "ctod"], meanings: [Criterion::PlasticZone, Criterion::Ctod] };

static FLAD: Builtin = Builtin {
    name: "flad",
    summary: "The fatigue limit assessment diagram: whether the point (Sr, Kr) lies inside the limit curve.",
    parameters: &[Parameter::optional(
        "criterion",
        Accepts::Choice(&CRITERIA.words),
        "The criterion that gives the limit curve.",
    )
    .default(DefaultValue::WordFor(|| CRITERIA.word_for(Criterion::DEFAULT)))],
    adds_fields: &[AddedField { name: "kr", doc: "ΔK over the long-crack threshold at R." }, SR],
    details: "It needs a flaw with a `depth`, and the material's `threshold` and `smooth_limit`. The utilisation is \
        the distance to the point over the distance to the curve along the same ray.",
    source: sources::TAKAHASHI,
    example: r"
        material steel { threshold: 6 MPa√m, smooth_limit: cycle(range: 800 MPa, R: 0) }
        joint plate { material: steel, flaw: flaw(depth: 0.1 mm) }
        assess check { joint: plate, load: cycle(range: 200 MPa, R: 0), method: flad() }
        assert check.sr == 0.25
    ",
    run: |call| method_value(Flad { criterion: call.optional_choice("criterion", &CRITERIA)? }),
    ..METHOD
};

static OVERLOAD_GAIN: Builtin = Builtin {
    name: "overload_gain",
    summary: "The rise in threshold from the reversed plastic zone that an overload leaves at a crack's tip.",
    parameters: &[
        Parameter::positional(
            "k",
            Accepts::Number(of(Dimension::INTENSITY, Bound::NotNegative)),
            "The stress intensity factor of the overload.",
        ),
        Parameter::required("depth", LENGTH, "The depth of the crack."),
        Parameter::required("yield", STRENGTH, ""),
    ],
    returns: HOLDS_INTENSITY,
    details: "Equation 7.4 of the thesis, with a zone of (k / 2σy)² / 3π. `crack_arrest` applies it to a joint that \
        has an `overload`.",
    source: sources::TAKAHASHI,
    example: r"
        assert overload_gain(30 MPa√m, depth: 100 mm, yield: 1500 MPa) == 7.8 MPa√m within 0.01 MPa√m
    ",
    run: |call| {
        let gain = overload_gain(call.get("k")?, call.get("depth")?, call.get("yield")?);
        Ok(Quantity::from(gain).shown_in(&call.get::<Quantity>("k")?.unit).into())
    },
    ..Builtin::BASE
};
