//! The largest defect to expect, and the fatigue limit that it leaves.

use crate::builtins::accepts::{INTENSITY, POSITIVE, QUANTITIES, found, plain};
use crate::builtins::curves::fits::FIT_METHODS;
use crate::builtins::verdicts::methods::{METHOD, method_value};
use crate::eval::builtin::{Accepts, AddedField, Bound, Builtin, Call, DefaultValue, Parameter};
use crate::eval::value::{Field, Holds, Numbers, Object, ObjectType};
use crate::eval::{Result, Value};
use crate::fatigue::fit::Gumbel;
use crate::fatigue::fracture::Murakami;
use crate::fatigue::method::FourParameter;
use crate::fatigue::{Context, Intensity, Supplied, sources};
use crate::units::{Quantity, Unit};
use std::sync::Arc;

pub const ALL: &[&Builtin] = &[&GUMBEL, &LARGEST, &MURAKAMI, &FOUR_PARAMETER];

pub struct StatedGumbel {
    pub fit: Gumbel,
    pub unit: Unit,
}

fn figure(object: &Object, get: fn(&Gumbel) -> f64) -> Quantity {
    let stated = object.get::<StatedGumbel>();
    Quantity::new(get(&stated.fit), stated.unit.clone())
}

static GUMBEL_TYPE: ObjectType = ObjectType {
    show: Some(|object| {
        let count = object.get::<StatedGumbel>().fit.sorted.len();
        Ok(format!(
            "Gumbel fit to {count} values: location {}, scale {}",
            figure(object, |fit| fit.location),
            figure(object, |fit| fit.scale)
        ))
    }),
    ..ObjectType::new(
        "Gumbel fit",
        &[
            Field {
                name: "location",
                holds: Holds::Anything,
                doc: "The most likely value.",
                get: |object| found(figure(object, |fit| fit.location)),
            },
            Field {
                name: "scale",
                holds: Holds::Anything,
                doc: "The rise in the value for each unit of the reduced variate.",
                get: |object| found(figure(object, |fit| fit.scale)),
            },
        ],
    )
};

static GUMBEL: Builtin = Builtin {
    name: "gumbel",
    summary: "The extreme-value distribution of the largest defect in each of several specimens.",
    parameters: &[
        Parameter::positional("values", QUANTITIES, ""),
        Parameter::optional(
            "method",
            Accepts::Choice(&FIT_METHODS.words),
            "Least squares fits the sorted values on y = −ln(−ln(i / (n + 1))).",
        )
        .default(DefaultValue::Word("least_squares")),
    ],
    returns: Holds::Object(&GUMBEL_TYPE),
    source: sources::HIDAKA,
    example: r"
        let sizes = [500 um - 100 um * ln(-ln(i / 5)) for i in [1, 2, 3, 4]]
        assert [gumbel(sizes).location, gumbel(sizes).scale] == [500, 100] um
    ",
    run: |call| {
        let values: Numbers = call.get("values")?;
        let fit = call.lift(Gumbel::fit(values.values()?, call.choice("method", &FIT_METHODS)?))?;
        Ok(Object::value::<StatedGumbel>(&GUMBEL_TYPE, StatedGumbel { fit, unit: values.unit }))
    },
    ..Builtin::BASE
};

static LARGEST: Builtin = Builtin {
    name: "largest",
    summary: "The largest value to expect in a larger volume, which is the value at F = 1 − 1 / T.",
    parameters: &[
        Parameter::positional("fit", Accepts::Object(&GUMBEL_TYPE), ""),
        Parameter::required(
            "return_period",
            POSITIVE,
            "The return period T, which is the volume at risk divided by the volume of one specimen.",
        ),
    ],
    source: sources::HIDAKA,
    example: r"
        let fit = gumbel([583, 480, 943, 656, 1157, 728] um)
        assert largest(fit, return_period: 467) == 2288 um within 1 um
    ",
    run: |call| {
        let stated = call.object::<StatedGumbel>("fit")?;
        Ok(Quantity::new(call.lift(stated.fit.largest(call.get("return_period")?))?, stated.unit.clone()).into())
    },
    ..Builtin::BASE
};

const ALPHA: Parameter = Parameter::optional("alpha", plain(Bound::ZeroToOne), "The exponent for the stress ratio.")
    .default_rule("0.226 + HV / 1e4");
const COEFFICIENT: Parameter = Parameter::optional("coefficient", POSITIVE, "The coefficient C of Murakami's formula.")
    .default_rule("1.43 at the surface, 1.41 just under it, 1.56 inside");

fn constants(call: &Call) -> Result<Murakami> {
    Ok(Murakami { alpha: call.optional("alpha")?, coefficient: call.optional("coefficient")? })
}

const FLAW_UTILISATION: AddedField =
    AddedField { name: "flaw_utilisation", doc: "That of the defect alone, where the material has a `smooth_limit`." };
const SR: AddedField =
    AddedField { name: "sr", doc: "The stress over that `smooth_limit`. The utilisation is the larger of the two." };

static MURAKAMI: Builtin = Builtin {
    adds_fields: &[FLAW_UTILISATION, SR],
    name: "murakami",
    summary: "The limit amplitude of a small defect, in MPa: C (HV + 120) / (√area in µm)^(1/6) × ((1 − R) / 2)^α, at \
        the local R.",
    parameters: &[ALPHA, COEFFICIENT],
    details: "It needs the joint's `flaw` and the material's `hardness`. Residual stress acts as a mean stress, and a \
        cycle wholly in compression passes. Out of scope: a √area above 1000 µm (`defect_size`), and a hardness \
        outside 70 to 720 HV (`hardness`).",
    source: sources::HIDAKA,
    example: r"
        joint casting { material: material(hardness: 200 HV), flaw: flaw(sqrt_area: 64 um) }
        assert fatigue_limit(casting, R: -1, method: murakami()).amplitude == 1.43 * 320 / 2 * 1 MPa within 1e-6 %
    ",
    run: |call| method_value(constants(call)?),
    ..METHOD
};

static FOUR_PARAMETER: Builtin = Builtin {
    name: "four_parameter",
    summary: "The fatigue limit for a defect of any size. It is the lowest of the defect-free limit, Murakami's limit \
        and the long-crack limit.",
    parameters: &[
        ALPHA,
        COEFFICIENT,
        Parameter::optional(
            "threshold",
            Accepts::Either(&[INTENSITY, Accepts::Function]),
            "The full-range ΔKth at the local R, or a function of R.",
        )
        .default_rule("(1 − R) × the material's, at least its floor"),
    ],
    adds_fields: &[
        FLAW_UTILISATION,
        SR,
        AddedField { name: "region", doc: "The region (1, 2 or 3) whose limit is the lowest." },
    ],
    details: "Region 1 is an amplitude of 0.48 σB, times Murakami's factor for R (our own choice). Region 3 is a range \
        of ΔKth / (0.65 √(π √area)). For an internal defect, 0.5 replaces 0.65. The method needs the material's \
        `ultimate`, and all that `murakami` needs.",
    source: sources::HIDAKA,
    example: r"
        joint casting { material: material(ultimate: 560 MPa, hardness: 200 HV), flaw: flaw(sqrt_area: 4 mm) }
        assess check {
          joint: casting
          load: cycle(range: 150 MPa, R: -0.6)
          method: four_parameter(threshold: 12.9 MPa√m)
        }
        assert check.region == 3
    ",
    run: |call| {
        let threshold: Option<Supplied<f64, Intensity>> = match call.optional::<Value>("threshold")? {
            Some(function) if function.is_callable() => {
                Some(call.supplied("threshold", |ratio: f64| vec![ratio.into()], INTENSITY)?)
            }
            _ => call
                .optional::<Intensity>("threshold")?
                .map(|threshold| Arc::new(move |_: Context, _| Ok(threshold)) as _),
        };
        method_value(FourParameter { murakami: constants(call)?, threshold })
    },
    ..METHOD
};
