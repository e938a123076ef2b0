//! Notches in machined parts.

use crate::builtins::accepts::{HOLDS_LENGTH, LENGTH, POSITIVE, found};
use crate::eval::builtin::{Accepts, Builtin, Call, Choices, Need, Parameter};
use crate::eval::value::{Field, Holds, Object, ObjectType};
use crate::eval::{Result, Value};
use crate::fatigue::{Notch, RoundForm, RoundNotch, sources};
use crate::units::Quantity;

pub const ALL: &[&Builtin] = &[&NOTCH];

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Round(RoundForm),
    Hole,
}

const SHAPES: Choices<Shape, 3> = Choices {
    words: ["shoulder", "groove", "hole"],
    meanings: [Shape::Round(RoundForm::Shoulder), Shape::Round(RoundForm::Groove), Shape::Hole],
};

pub static NOTCH_TYPE: ObjectType = ObjectType::new(
    "notch",
    &[Field {
        name: "radius",
        holds: HOLDS_LENGTH,
        doc: "As stated, or half the diameter of a hole.",
        get: |object| found(object.input("radius").unwrap_or(Quantity::from(object.get::<Notch>().radius()).into())),
    }],
);

static NOTCH: Builtin = Builtin {
    name: "notch",
    summary: "A shoulder or groove in a round bar, a hole in a plate, or any notch whose factor is known.",
    parameters: &[
        Parameter {
            need: Need::Optional,
            ..Parameter::positional("shape", Accepts::Choice(&SHAPES.words), "Leave it out to state `kt`.")
        },
        Parameter::optional("diameter", LENGTH, "The diameter of the bar at the root of the notch, or of the hole."),
        Parameter::optional("outer", LENGTH, "The larger diameter of the bar."),
        Parameter::optional("radius", LENGTH, "The radius at the root of the notch."),
        Parameter::optional("width", LENGTH, "The whole width of the plate that has the hole."),
        Parameter::optional("kt", POSITIVE, "The stress concentration factor of a notch of any other shape."),
    ],
    returns: Holds::Object(&NOTCH_TYPE),
    details: "The load is the stress on the net section. The factor depends on the joint's `loading`, so read it from \
        the joint's `kt`. A small notch earns credit as Neuber's Kf on a `shigley` curve, and as the support factor \
        on an `fkm_curve`. On any other curve the whole `kt` acts.",
    source: sources::ROUND_NOTCHES,
    example: r#"
        joint seat { notch: notch("shoulder", diameter: 32 mm, outer: 38 mm, radius: 3 mm), loading: "bending" }
        assert seat.kt == 1.656 within 0.001
    "#,
    run: notch,
    ..Builtin::BASE
};

fn notch(call: &Call) -> Result<Value> {
    let notch = match call.optional_choice("shape", &SHAPES)? {
        Some(Shape::Round(form)) => {
            call.refuse(&["width", "kt"], "for a shoulder or groove, which has `diameter`, `outer` and `radius`")?;
            Notch::Round(RoundNotch {
                form,
                diameter: call.get("diameter")?,
                outer: call.get("outer")?,
                radius: call.get("radius")?,
            })
        }
        Some(Shape::Hole) => {
            call.refuse(&["outer", "radius", "kt"], "for a hole, which has `diameter` and `width`")?;
            Notch::Hole { diameter: call.get("diameter")?, width: call.get("width")? }
        }
        None => {
            let kt = call.optional("kt")?.ok_or_else(|| {
                call.missing("kt").help("or name its shape first: `notch(\"shoulder\", …)`, \"groove\" or \"hole\"")
            })?;
            call.refuse(&["diameter", "outer", "width"], "for a notch that is stated by its `kt` and `radius`")?;
            Notch::Stated { kt, radius: call.get("radius")? }
        }
    };
    Ok(Object::value::<Notch>(&NOTCH_TYPE, call.lift(notch.checked())?))
}
