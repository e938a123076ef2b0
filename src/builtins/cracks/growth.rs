//! Crack growth, its retardation, and the fracture that ends it.

use crate::builtins::accepts::{LENGTH, POSITIVE, of, plain};
use crate::builtins::verdicts::methods::{METHOD, METHOD_TYPE, method_value};
use crate::eval::Result;
use crate::eval::builtin::{Accepts, AddedField, Bound, Builtin, Call, Choices, DefaultValue, Parameter};
use crate::eval::value::{Holds, Object, ObjectType};
use crate::fatigue::crack::{DEFAULT_TOLERANCE, Plateau, ShapeRule, Willenborg};
use crate::fatigue::method::{CrackGrowth, FractureDiagram, Method};
use crate::fatigue::sources;
use crate::units::Dimension;
use std::sync::Arc;

pub const ALL: &[&Builtin] = &[&CRACK_GROWTH, &WILLENBORG, &FRACTURE_DIAGRAM];

static RETARDATION_TYPE: ObjectType = ObjectType::new("retardation model", &[]);

const SHAPES: Choices<ShapeRule, 2> =
    Choices { words: ["free", "fixed"], meanings: [ShapeRule::Free, ShapeRule::Fixed] };

static CRACK_GROWTH: Builtin = Builtin {
    name: "crack_growth",
    summary: "The life of a crack that grows by the material's law. The utilisation is the service divided by the \
        life.",
    parameters: &[
        Parameter::optional(
            "until",
            LENGTH,
            "The size at which life ends, in the flaw's first dimension. It is needed unless the material has a \
             `toughness`.",
        ),
        Parameter::optional("end", Accepts::Object(&METHOD_TYPE), "A `fracture_diagram`. Life ends on its line."),
        Parameter::optional(
            "retardation",
            Accepts::Object(&RETARDATION_TYPE),
            "Such as `willenborg(…)`. The cycles are then followed in their order.",
        ),
        Parameter::optional(
            "shape",
            Accepts::Choice(&SHAPES.words),
            "Whether depth and length each grow by their own ΔK, or keep their ratio and follow the faster point.",
        )
        .default(DefaultValue::WordFor(|| SHAPES.word_for(ShapeRule::DEFAULT))),
        Parameter::optional(
            "tolerance",
            plain(Bound::Share),
            "The relative error allowed in one step of the integration, from 1e-9 to 1e-4.",
        )
        .default(DefaultValue::Number(DEFAULT_TOLERANCE)),
    ],
    adds_fields: &[
        AddedField { name: "final_depth", doc: "Where the growth ends. Of an embedded flaw, the half height." },
        AddedField { name: "final_half_length", doc: "Where the growth ends." },
        AddedField { name: "final_length", doc: "The same, of a corner crack or a crack at a hole." },
        AddedField { name: "ended_by", doc: "\"until\", \"fracture\", \"break-through\" or \"arrest\"." },
        AddedField {
            name: "path",
            doc: "A table of `cycles`, `repeats`, `depth`, `half_length` or `length`, and `k_max` along the way.",
        },
    ],
    details: "Growth ends at `until`, at the toughness, at 0.8 of the thickness or at 0.95 of the width. A crack that \
        stops at both points has a life of `inf`, which is out of scope (`smooth_limit`) under a load above the \
        material's `smooth_limit`. With no `end`, a crack that leaves the failure assessment diagram within the \
        service is out of scope (`collapse`). With no `retardation`, a spectrum gives its mean rate.",
    source: sources::TAKAHASHI,
    example: r#"
        joint plate {
          material: material(growth: paris(rate: 1e-11 m/cycle, at: 1 MPa√m, m: 3))
          flaw: flaw(shape: "through", half_length: 1 mm)
        }
        assess check {
          joint: plate
          load: cycle(range: 100 MPa, R: 0)
          repeats: 1e5
          method: crack_growth(until: 10 mm)
        }
        assert check.life_cycles == 2 * (0.001^-0.5 - 0.01^-0.5) / (1e-11 * (100 * sqrt(pi))^3) within 0.01 %
    "#,
    run: |call| {
        let tolerance: f64 = call.get("tolerance")?;
        if !(1e-9..=1e-4).contains(&tolerance) {
            return Err(call.invalid("tolerance", "`tolerance` must be from 1e-9 to 1e-4"));
        }
        method_value(CrackGrowth {
            until: call.optional("until")?,
            shape: call.optional_choice("shape", &SHAPES)?,
            tolerance,
            end: end(call)?,
            retardation: call.optional_object::<Willenborg>("retardation")?.map(|model| *model),
        })
    },
    ..METHOD
};

fn end(call: &Call) -> Result<Option<FractureDiagram>> {
    let Some(method) = call.optional_object::<Arc<dyn Method>>("end")? else { return Ok(None) };
    method.as_fracture_diagram().map(Some).ok_or_else(|| {
        call.invalid("end", format!("`end` must be a `fracture_diagram`, but this is `{}`", method.name()))
    })
}

static WILLENBORG: Builtin = Builtin {
    name: "willenborg",
    summary: "Willenborg's model of the delay in crack growth after an overload.",
    parameters: &[
        Parameter::required(
            "shutoff",
            POSITIVE,
            "An overload of this many times a cycle's Kmax stops that cycle's growth. Take it from tests.",
        ),
        Parameter::required(
            "zone",
            POSITIVE,
            "The plastic zone over (Kmax / yield)²: `1 / (2 * pi)` in plane stress, and `1 / \
             (6 * pi)` in plane strain.",
        ),
        Parameter::required(
            "threshold",
            Accepts::Number(of(Dimension::INTENSITY, Bound::NotNegative)),
            "The Kmax to which the shut-off overload lowers a cycle.",
        ),
    ],
    returns: Holds::Object(&RETARDATION_TYPE),
    details: "It has no defaults, since plausible values lengthen a life by 1.7 to 6.4 times. It needs the material's \
        `yield`, and a load of blocks or a history. A PASS that would fail without it is out of scope (`retardation`).",
    source: sources::WILLENBORG,
    example: r#"
        material alloy { yield: 450 MPa, growth: paris(rate: 1e-10 m/cycle, at: 1 MPa√m, m: 3, walker: 0.5) }
        joint sheet { material: alloy, flaw: flaw(shape: "through", half_length: 2 mm), width: 100 mm }
        spectrum flights { max: [180, 100] MPa, min: 10 MPa, count: [1, 999] }
        let delay = willenborg(shutoff: 3, zone: 1 / pi, threshold: 2 MPa√m)
        let method = crack_growth(until: 10 mm, retardation: delay)
        assess check { joint: sheet, load: flights, repeats: 40, method: method }
        assert check.life_cycles == 131_390 within 0.2 %
    "#,
    run: |call| {
        let model = Willenborg::new(call.get("shutoff")?, call.get("zone")?, call.get("threshold")?);
        Ok(Object::value::<Willenborg>(&RETARDATION_TYPE, call.lift(model)?))
    },
    ..Builtin::BASE
};

static FRACTURE_DIAGRAM: Builtin = Builtin {
    name: "fracture_diagram",
    summary: "The Option 1 failure assessment diagram of BS 7910: whether a flaw breaks under the peak of the load.",
    parameters: &[Parameter::required(
        "plateau",
        Accepts::Bool,
        "Whether the steel has a yield plateau, as most structural steels do. It decides near Lr = 1.",
    )],
    adds_fields: &[
        AddedField { name: "lr", doc: "The reference stress over the yield stress." },
        AddedField { name: "kr", doc: "K over the toughness, with the residual stress and the plasticity correction." },
        AddedField { name: "kr_limit", doc: "The line at that `lr`." },
    ],
    details: "It needs the material's `yield`, `ultimate` and `toughness`, and uses its `modulus`. The flaw is a half \
        ellipse, an edge crack or a through crack. The utilisation is 1 over the factor on the load that reaches the \
        line. It is a static check, so it does not use `gamma_m`. It can also be the `end` of `crack_growth`.",
    source: sources::BS7910_DIAGRAM,
    example: r#"
        material steel { yield: 355 MPa, ultimate: 510 MPa, toughness: 100 MPa√m }
        joint plate { material: steel, flaw: flaw(shape: "through", half_length: 20 mm), width: 200 mm }
        assess check { joint: plate, load: cycle(max: 142 MPa, R: 0), method: fracture_diagram(plateau: true) }
        assert check.lr == 0.5
    "#,
    run: |call| {
        method_value(FractureDiagram { plateau: if call.get("plateau")? { Plateau::Present } else { Plateau::Absent } })
    },
    ..METHOD
};
