//! Flaws.

use crate::builtins::accepts::{HOLDS_LENGTH, LENGTH, POSITIVE, found, maybe, plain};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, Choices, DefaultValue, Parameter};
use crate::eval::value::{Field, Holds, Object, ObjectType};
use crate::eval::{Result, Value};
use crate::fatigue::crack::{Crack, Flaw, Location, Shape, Sides, Size};
use crate::fatigue::{self, Length, Supplied};
use crate::spelling::listed;
use crate::units::Quantity;

pub const ALL: &[&Builtin] = &[&FLAW];

/// A flaw, with the function that a custom one has.
pub struct StatedFlaw {
    pub flaw: Flaw,
    pub shape_factor: Option<Supplied<Length, f64>>,
}

const SHAPES: Choices<Shape, 7> = Choices {
    words: ["half_ellipse", "edge", "through", "corner", "embedded", "bar", "custom"],
    meanings: [
        Shape::HalfEllipse,
        Shape::Edge,
        Shape::Through,
        Shape::Corner,
        Shape::Embedded { centre: None },
        Shape::Bar,
        Shape::Custom,
    ],
};
/// The arguments that only some shapes take.
const OF_A_SHAPE: [&str; 7] = ["depth", "half_length", "length", "sides", "half_height", "centre", "y"];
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
            name: "length",
            holds: HOLDS_LENGTH,
            doc: "As stated, or else its default.",
            get: |object| size(object, |flaw| flaw.crack()?.length()),
        },
        Field {
            name: "location",
            holds: Holds::Anything,
            doc: "As stated, or else its default.",
            get: |object| found(LOCATIONS.word_for(object.get::<StatedFlaw>().flaw.location)),
        },
    ],
);

/// Returns a size in the unit that the flaw was stated in.
fn size(object: &Object, which: fn(&Flaw) -> Option<Length>) -> fatigue::Result<Option<Value>> {
    let unit = object
        .inputs()
        .filter_map(|input| input.value.unit())
        .find(|unit| !unit.is_plain())
        .cloned()
        .unwrap_or_default();
    maybe(which(&object.get::<StatedFlaw>().flaw).map(|length| Quantity::from(length).shown_in(&unit)))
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
        Parameter::optional("depth", LENGTH, "How far a crack runs into the thickness, or into a bar."),
        Parameter::optional(
            "half_length",
            LENGTH,
            "Half the length of a half ellipse, an embedded or a through crack.",
        )
        .default_rule("the depth or the half height"),
        Parameter::optional(
            "shape",
            Accepts::Choice(&SHAPES.words),
            "An edge crack runs into the joint's `thickness`, and a through crack across its `width`. A corner crack \
             is at the joint's `hole` if it has one. A crack in a bar needs the joint's `diameter`.",
        )
        .default(DefaultValue::Word("half_ellipse")),
        Parameter::optional(
            "length",
            LENGTH,
            "The length of a corner crack along the face, or of a through crack from the edge of the joint's `hole`.",
        )
        .default_rule("the depth of a corner crack"),
        Parameter::optional("sides", plain(Bound::Whole), "1 or 2: how many through cracks there are at the hole.")
            .default(DefaultValue::Number(1.0)),
        Parameter::optional("half_height", LENGTH, "Half the size of an embedded crack, across the thickness."),
        Parameter::optional("centre", LENGTH, "The depth of an embedded crack's centre.")
            .default_rule("half the thickness"),
        Parameter::optional(
            "y",
            Accepts::Function,
            "The shape factor of a custom crack, `a => Y`, so that K = Y σ √(π a). It is never called beyond `until`.",
        ),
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
    let mut location = call.choice("location", &LOCATIONS)?;
    let size = match call.optional("sqrt_area")? {
        Some(sqrt_area) => {
            call.refuse(&OF_A_SHAPE, "for a flaw that is given by its `sqrt_area`")?;
            Size::SqrtArea(sqrt_area)
        }
        None => Size::Crack(crack(call)?),
    };
    match size {
        Size::Crack(Crack { shape: Shape::Embedded { .. }, .. }) => {
            call.refuse(&["location"], "for an embedded crack, whose `centre` says where it is")?;
            location = Location::Internal;
        }
        Size::Crack(Crack { shape, .. }) if shape != Shape::HalfEllipse && location != Location::Surface => {
            return Err(call.invalid("location", format!("{} reaches the surface", shape.name())));
        }
        _ => {}
    }
    let arguments = |depth: Length| vec![Quantity::from(depth).into()];
    let shape_factor = call.has("y").then(|| call.supplied("y", arguments, POSITIVE)).transpose()?;
    Ok(Object::value::<StatedFlaw>(&FLAW_TYPE, StatedFlaw { flaw: Flaw { size, location }, shape_factor }))
}

fn crack(call: &Call) -> Result<Crack> {
    let shape = match call.choice("shape", &SHAPES)? {
        Shape::Through if call.has("length") => Shape::FromHole(match call.get::<usize>("sides")? {
            1 => Sides::One,
            2 => Sides::Both,
            _ => return Err(call.invalid("sides", "`sides` must be 1 or 2")),
        }),
        Shape::Embedded { .. } => Shape::Embedded { centre: call.optional("centre")? },
        shape => shape,
    };
    // The first dimension comes first, and any second one next.
    let taken: &[&str] = match shape {
        Shape::HalfEllipse => &["depth", "half_length"],
        Shape::Edge | Shape::Bar => &["depth"],
        Shape::Through => &["half_length"],
        Shape::FromHole(_) => &["length", "sides"],
        Shape::Corner => &["depth", "length"],
        Shape::Embedded { .. } => &["half_height", "half_length", "centre"],
        Shape::Custom => &["depth", "y"],
    };
    let others: Vec<&str> = OF_A_SHAPE.into_iter().filter(|name| !taken.contains(name)).collect();
    let names = listed(taken.iter().map(|name| format!("`{name}`")), "and");
    call.refuse(&others, &format!("for {}, which has only {names}", shape.name()))?;
    if shape == Shape::HalfEllipse && !call.has("depth") {
        return Err(call.missing("depth").help("a flaw has a `sqrt_area`, or a `depth` and perhaps a `half_length`"));
    }
    if shape == Shape::Custom && !call.has("y") {
        return Err(call.missing("y").help("such as `y: a => 1.12`"));
    }
    let mut crack = Crack::of_size(shape, call.get(taken[0])?);
    if crack.has_two_points() {
        crack.c = call.optional(taken[1])?.unwrap_or(crack.a);
    }
    Ok(crack)
}
