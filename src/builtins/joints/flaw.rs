//! Flaws.

use crate::builtins::accepts::{HOLDS_LENGTH, LENGTH, found, maybe};
use crate::eval::builtin::{Accepts, Builtin, Call, Choices, DefaultValue, Parameter};
use crate::eval::value::{Field, Holds, Object, ObjectType};
use crate::eval::{Result, Value};
use crate::fatigue::crack::{Crack, Flaw, Location, Size};
use crate::fatigue::{self, Length};
use crate::units::Quantity;

pub const ALL: &[&Builtin] = &[&FLAW];

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    HalfEllipse,
    Edge,
    Through,
}

const SHAPES: Choices<Shape, 3> =
    Choices { words: ["half_ellipse", "edge", "through"], meanings: [Shape::HalfEllipse, Shape::Edge, Shape::Through] };
const LOCATIONS: Choices<Location, 3> = Choices {
    words: ["surface", "subsurface", "internal"],
    meanings: [Location::Surface, Location::Subsurface, Location::Internal],
};

pub static FLAW_TYPE: ObjectType = ObjectType::new(
    "flaw",
    &[
        Field {
            name: "sqrt_area",
            holds: HOLDS_LENGTH,
            doc: "As stated, or else its default.",
            get: |object| size(object, Flaw::sqrt_area),
        },
        Field {
            name: "half_length",
            holds: HOLDS_LENGTH,
            doc: "As stated, or else its default.",
            get: |object| size(object, Flaw::half_length),
        },
        Field {
            name: "location",
            holds: Holds::Anything,
            doc: "As stated, or else its default.",
            get: |object| found(LOCATIONS.word_for(object.get::<Flaw>().location)),
        },
    ],
);

/// Returns a size in the unit that the flaw was stated in.
fn size(object: &Object, which: fn(&Flaw) -> Option<Length>) -> fatigue::Result<Option<Value>> {
    let unit = object.inputs().find_map(|input| input.value.unit().cloned()).unwrap_or_default();
    maybe(which(object.get()).map(|length| Quantity::from(length).shown_in(&unit)))
}

static FLAW: Builtin = Builtin {
    name: "flaw",
    summary: "A defect by its √area, or a crack by its shape and size.",
    parameters: &[
        Parameter::optional(
            "sqrt_area",
            LENGTH,
            "The square root of its area, projected on the plane normal to the stress.",
        ),
        Parameter::optional("depth", LENGTH, "The depth of a half ellipse or an edge crack."),
        Parameter::optional("half_length", LENGTH, "Half the surface length of a half ellipse or a through crack.")
            .default_rule("the depth"),
        Parameter::optional(
            "shape",
            Accepts::Choice(&SHAPES.words),
            "An edge crack runs into the joint's `thickness`, and a through crack across its `width`.",
        )
        .default(DefaultValue::Word("half_ellipse")),
        Parameter::optional("location", Accepts::Choice(&LOCATIONS.words), "\"subsurface\" is just under the surface.")
            .default(DefaultValue::Word("surface")),
    ],
    mutually_exclusive: &[&["sqrt_area", "depth"], &["sqrt_area", "half_length"], &["sqrt_area", "shape"]],
    returns: Holds::Object(&FLAW_TYPE),
    example: r"
        flaw pit { depth: 0.2 mm }
        assert pit.sqrt_area == 0.2507 mm within 0.0001 mm
    ",
    run: flaw,
    ..Builtin::BASE
};

fn flaw(call: &Call) -> Result<Value> {
    let location = call.choice("location", &LOCATIONS)?;
    let shape = call.choice("shape", &SHAPES)?;
    if shape != Shape::HalfEllipse && location != Location::Surface {
        return Err(call.invalid("location", "an edge or through crack reaches the surface"));
    }
    let size = match (call.optional("sqrt_area")?, shape) {
        (Some(sqrt_area), _) => Size::SqrtArea(sqrt_area),
        (None, Shape::HalfEllipse) => {
            let depth = call.optional("depth")?.ok_or_else(|| {
                call.missing("depth").help("a flaw has a `sqrt_area`, or a `depth` and perhaps a `half_length`")
            })?;
            Size::Crack(Crack::HalfEllipse { depth, half_length: call.optional("half_length")?.unwrap_or(depth) })
        }
        (None, Shape::Edge) => {
            call.refuse(&["half_length"], "for an edge crack, which runs across the whole width")?;
            Size::Crack(Crack::Edge { depth: call.get("depth")? })
        }
        (None, Shape::Through) => {
            call.refuse(&["depth"], "for a through crack, which has only a `half_length`")?;
            Size::Crack(Crack::Through { half_length: call.get("half_length")? })
        }
    };
    Ok(Object::value::<Flaw>(&FLAW_TYPE, Flaw { size, location }))
}
