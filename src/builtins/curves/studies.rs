//! The curves that the studies give, and hot-spot stress.

use super::curve::StatedCurve;
use super::curve_fields::CURVE_TYPE;
use crate::builtins::accepts::{LENGTH, QUANTITIES, of};
use crate::builtins::models::tensor::TENSOR_TYPE;
use crate::builtins::models::uses;
use crate::eval::builtin::{Accepts, Bound, Builtin, Choices, DefaultValue, Parameter};
use crate::eval::value::{Holds, Numbers};
use crate::fatigue::curve::a6n01::{self, Part};
use crate::fatigue::curve::titanium;
use crate::fatigue::hot_spot::HotSpotRule;
use crate::fatigue::{Length, Measure, Stress, sources};
use crate::units::{Dimension, Quantity};

pub const ALL: &[&Builtin] = &[&A6N01, &TITANIUM_WELD, &HOT_SPOT];

const PARTS: Choices<Part, 2> = Choices { words: ["base", "fsw"], meanings: [Part::Base, Part::FrictionStirWeld] };

static A6N01: Builtin = Builtin {
    name: "a6n01",
    summary: "The design curves of aluminium alloy A6N01-T5 extrusions, as a function from R to a curve.",
    parameters: &[
        Parameter::positional(
            "part",
            Accepts::Choice(&PARTS.words),
            "Base metal, or a friction-stir weld loaded across the weld line.",
        ),
        Parameter::optional("corroded", Accepts::Bool, "Whether the part has spent years in sea air.")
            .default(DefaultValue::Bool(false)),
    ],
    returns: Holds::Object(&CURVE_TYPE),
    details: "For R from −1 to 0.5 (scope `stress_ratio`). The limit is the strength at 1e7 cycles, and welds with a \
        kissing bond are not covered. Our own choices: R = −1 stands for lower ratios and for wholly compressive \
        cycles, the formulas go on above 0.5, Haibach's slope holds under a spectrum, and the proof stress is the \
        `yield` when the joint gives none.",
    source: sources::HAGISAWA_OKURA,
    example: r#"
        assert a6n01("fsw")(-1).limit_range == 133 MPa
    "#,
    run: |call| {
        let surface = if call.get("corroded")? { a6n01::Surface::Corroded } else { a6n01::Surface::Sound };
        let curve = a6n01::curves(call.choice("part", &PARTS)?, surface);
        Ok(StatedCurve { curve, unit: Stress::unit() }.into_value())
    },
    ..Builtin::BASE
};

static TITANIUM_WELD: Builtin = Builtin {
    name: "titanium_weld",
    summary: "The mean curve of TIG-welded grade 2 titanium sheet, on local stresses.",
    returns: Holds::Object(&CURVE_TYPE),
    details: "For toe cracks and base metal. The joint must state its `residual` (scope `residual`). It was tested at \
        2 mm, and we put over 4 mm out of scope (`thickness`). The grade's 215 MPa is the `yield` when the joint \
        gives none.",
    source: sources::MATSUOKA_IWATA,
    example: r"
        assert [titanium_weld().exponent, titanium_weld().beta] == [0.712, -0.120]
    ",
    run: |call| Ok(StatedCurve::fixed(call.lift(titanium::weld())?, Stress::unit())),
    ..Builtin::BASE
};

const RULES: Choices<HotSpotRule, 4> = Choices {
    words: ["sr202b", "iiw_linear", "iiw_quadratic", "iiw_edge"],
    meanings: [HotSpotRule::Sr202b, HotSpotRule::IiwLinear, HotSpotRule::IiwQuadratic, HotSpotRule::IiwEdge],
};

static HOT_SPOT: Builtin = Builtin {
    name: "hot_spot",
    summary: "The structural stress at a weld toe, extrapolated from a stress path.",
    parameters: &[
        Parameter::required(
            "distance",
            Accepts::Numbers(of(Dimension::LENGTH, Bound::NotNegative)),
            "The distances from the weld toe, in rising order.",
        ),
        Parameter::required(
            "stress",
            Accepts::Either(&[QUANTITIES, Accepts::List, Accepts::Object(&TENSOR_TYPE)]),
            "The stress at each distance: numbers, a list of tensors, or a tensor with a node for each.",
        ),
        Parameter::optional("thickness", LENGTH, "The plate thickness. Every rule except \"iiw_edge\" needs it."),
        Parameter::required(
            "rule",
            Accepts::Choice(&RULES.words),
            "Reads the path at 0.5t and 1.5t; at 0.4t and 1.0t; at 0.4t, 0.9t and 1.4t; or at 4, 8 and 12 mm.",
        ),
    ],
    source: sources::MATSUOKA_IWATA,
    example: r#"
        assert hot_spot(distance: [5, 15] mm, stress: [145, 120] MPa, thickness: 10 mm, rule: "sr202b") == 157.5 MPa
    "#,
    run: |call| {
        let distances = call.get::<Vec<Length>>("distance")?;

        if let Some(pair) = distances.windows(2).find(|pair| pair[1] <= pair[0]) {
            return Err(
                call.invalid("distance", format!("the distances are out of order: {} follows {}", pair[1], pair[0]))
            );
        }
        let rule = call.choice("rule", &RULES)?;
        if let Some(tensor) = uses::hot_spot(call, rule, &distances)? {
            return Ok(tensor);
        }
        let stresses = call.get::<Numbers>("stress")?;
        call.common_length(&["distance", "stress"])?;
        Ok(Quantity::new(
            call.lift(rule.extrapolate(&distances, stresses.values()?, call.optional("thickness")?))?,
            stresses.unit.clone(),
        )
        .into())
    },
    ..Builtin::BASE
};
