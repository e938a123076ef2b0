//! Cycles, and the arguments that describe one.

use crate::builtins::accepts::{any, found, maybe, of, plain};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, DefaultValue, Measured, Parameter};
use crate::eval::value::{Field, Holds, Object, ObjectType};
use crate::eval::{At, Code, Diagnostic, Result, Value};
use crate::fatigue::load::{Block, Counts, Cycle, CycleParameter, StatedParameter};
use crate::fatigue::{self, Measure, Stress};
use crate::units::{Dimension, Quantity, Unit, show_number};

pub const ALL: &[&Builtin] = &[&CYCLE];

const DEFAULT_COUNT: f64 = 1.0;

/// A cycle in the unit that it was written in.
#[derive(Clone)]
pub struct StatedCycle {
    pub block: Block,
    pub unit: Unit,
    /// Whether a `count` was stated.
    pub counts: Counts,
}

pub fn counts(call: &Call) -> Counts {
    if call.has("count") { Counts::Stated } else { Counts::Unstated }
}

impl StatedCycle {
    pub fn from_stress(cycle: Cycle, unit: Unit) -> Self {
        let block = Block { range: cycle.range.0, mean: cycle.mean.map(|mean| mean.0), count: DEFAULT_COUNT };
        Self {
            block: block.scaled(Stress::unit().factor_to(&unit).unwrap_or(1.0), 1.0),
            unit,
            counts: Counts::Unstated,
        }
    }

    /// Converts the cycle to stress. `name` is the argument that an error points at.
    pub fn as_stress(&self, call: &Call, name: &str) -> Result<Cycle> {
        let factor = self.unit.factor_to(&Stress::unit()).ok_or_else(|| {
            Diagnostic::at(
                Code::UnitMismatch,
                call.span_of(name),
                format!("`{name}` must be a cycle of stress, but this is {}", self.unit.describe()),
            )
        })?;
        Ok(self.block.scaled(factor, 1.0).cycle())
    }

    pub fn into_value(self) -> Value {
        Object::value::<Self>(&CYCLE_TYPE, self)
    }

    fn quantity(&self, figure: CycleParameter) -> Option<Quantity> {
        let unit = if figure == CycleParameter::Ratio { Unit::PLAIN } else { self.unit.clone() };
        self.block.figure(figure).map(|value| Quantity::new(value, unit))
    }
}

fn figure(object: &Object, figure: CycleParameter) -> fatigue::Result<Option<Value>> {
    maybe(object.get::<StatedCycle>().quantity(figure))
}

const NEEDS_MEAN: &str = "Known when the cycle has more than a range or an amplitude.";

pub static CYCLE_TYPE: ObjectType = ObjectType {
    show: Some(|object| {
        let cycle = object.get::<StatedCycle>();
        let mut parts: Vec<String> = CycleParameter::ALL
            .into_iter()
            .filter_map(|figure| Some(format!("{} {}", figure.name(), cycle.quantity(figure)?)))
            .collect();
        parts.extend(cycle.block.mean.is_none().then(|| "mean unknown".to_owned()));
        parts.extend((cycle.counts == Counts::Stated).then(|| format!("count {}", show_number(cycle.block.count))));
        Ok(format!("cycle: {}", parts.join(", ")))
    }),
    amend: Some(&RECOUNT),
    hint: |value, written| match value {
        Value::Number(_) => {
            Some(format!("say which it is: `cycle(range: {written})` or `cycle(amplitude: {written})`"))
        }
        Value::Numbers(_) => Some(format!("for a history, write `spectrum(history: {written})`")),
        _ => None,
    },
    ..ObjectType::new(
        "cycle",
        &[
            Field {
                name: "range",
                holds: Holds::Anything,
                doc: "From min to max.",
                get: |object| figure(object, CycleParameter::Range),
            },
            Field {
                name: "amplitude",
                holds: Holds::Anything,
                doc: "Half the range.",
                get: |object| figure(object, CycleParameter::Amplitude),
            },
            Field {
                name: "max",
                holds: Holds::Anything,
                doc: NEEDS_MEAN,
                get: |object| figure(object, CycleParameter::Max),
            },
            Field {
                name: "min",
                holds: Holds::Anything,
                doc: NEEDS_MEAN,
                get: |object| figure(object, CycleParameter::Min),
            },
            Field {
                name: "mean",
                holds: Holds::Anything,
                doc: NEEDS_MEAN,
                get: |object| figure(object, CycleParameter::Mean),
            },
            Field {
                name: "R",
                holds: Holds::PLAIN,
                doc: NEEDS_MEAN,
                get: |object| figure(object, CycleParameter::Ratio),
            },
            Field {
                name: "count",
                holds: Holds::PLAIN,
                doc: "As stated, or else its default.",
                get: |object| found(object.get::<StatedCycle>().block.count),
            },
        ],
    )
};

/// How many values each parameter of a cycle takes.
#[derive(Clone, Copy)]
pub enum Arity {
    One,
    OneOrList,
}

impl Arity {
    const fn accepts(self, measured: Measured) -> Accepts {
        match self {
            Self::One => Accepts::Number(measured),
            Self::OneOrList => Accepts::NumberOrList(measured),
        }
    }
}

/// The parameters `range`, `amplitude`, `max`, `min`, `mean` and `R`.
pub const fn cycle_parameters(dimension: Option<Dimension>, arity: Arity) -> [Parameter; 6] {
    let size = arity.accepts(Measured { dimension, ..any(Bound::NotNegative) });
    let level = arity.accepts(Measured { dimension, ..any(Bound::Finite) });
    [
        Parameter::optional("range", size, "From min to max."),
        Parameter::optional("amplitude", size, "Half the range."),
        Parameter::optional("max", level, ""),
        Parameter::optional("min", level, ""),
        Parameter::optional("mean", level, ""),
        Parameter::optional("R", arity.accepts(of(Dimension::PLAIN, Bound::None)), "The stress ratio, min / max."),
    ]
}

const CYCLE_PARAMETERS: [Parameter; 6] = cycle_parameters(None, Arity::One);
const COUNT: Parameter = Parameter::optional("count", plain(Bound::NotNegative), "The number of such cycles.")
    .default(DefaultValue::Number(DEFAULT_COUNT));

static CYCLE: Builtin = Builtin {
    name: "cycle",
    summary: "A load cycle, given by `range` or `amplitude` alone, or by any two independent values.",
    parameters: &[
        CYCLE_PARAMETERS[0],
        CYCLE_PARAMETERS[1],
        CYCLE_PARAMETERS[2],
        CYCLE_PARAMETERS[3],
        CYCLE_PARAMETERS[4],
        CYCLE_PARAMETERS[5],
        COUNT,
    ],
    mutually_exclusive: &[&["range", "amplitude"]],
    returns: Holds::Object(&CYCLE_TYPE),
    details: "With a range or an amplitude alone, the mean is unknown. A cycle may be in any unit, but it must be a \
        stress to be used with a curve.",
    example: r"
        let lift = cycle(max: 120 MPa, min: 20 MPa)
        assert lift.amplitude == 50 MPa and lift.R == 1 / 6
    ",
    run: |call| {
        let (blocks, unit) = blocks(call)?;
        Ok(StatedCycle { block: blocks[0], unit, counts: counts(call) }.into_value())
    },
    ..Builtin::BASE
};

static RECOUNT: Builtin = Builtin {
    name: "cycle",
    parameters: &[Parameter::positional("the cycle", Accepts::Anything, ""), COUNT],
    run: |call| {
        let cycle = call.object::<StatedCycle>("the cycle")?;
        Ok(StatedCycle {
            block: Block { count: call.get("count")?, ..cycle.block },
            unit: cycle.unit.clone(),
            counts: Counts::Stated,
        }
        .into_value())
    },
    ..Builtin::BASE
};

/// Reads the blocks that the call describes. A single value applies to every block.
pub fn blocks(call: &Call) -> Result<(Vec<Block>, Unit)> {
    let figures: Vec<CycleParameter> =
        CycleParameter::ALL.into_iter().filter(|figure| call.has(figure.name())).collect();
    call.lift(CycleParameter::check_enough(&figures))?;
    let has_unit = |figure: &&CycleParameter| {
        **figure != CycleParameter::Ratio
            && call.argument(figure.name()).is_some_and(|argument| !argument.value.fits_any_unit())
    };
    let unit_source = figures.iter().find(has_unit).unwrap_or(&figures[0]).name();
    let unit = call.get::<Value>(unit_source)?.unit().cloned().unwrap_or_default();

    let takes_count = call.builtin.parameter("count").is_some() && call.has("count");
    let names: Vec<&str> = figures.iter().map(|figure| figure.name()).chain(takes_count.then_some("count")).collect();
    let length = call.common_length(&names)?;
    call.runtime.control.charge(8 * length.unwrap_or(0) as u64).at(call.span)?;
    let column = |name: &&str| {
        call.numbers_in(name, if matches!(*name, "R" | "count") { &Unit::PLAIN } else { &unit }, unit_source)
    };
    let columns = names.iter().map(column).collect::<Result<Vec<_>>>()?;
    let block = |index: usize| {
        let value = |column: usize| columns[column][index.min(columns[column].len() - 1)];
        let given = |column: usize| figures.get(column).map(|&figure| StatedParameter { figure, value: value(column) });
        let count = if takes_count { value(figures.len()) } else { DEFAULT_COUNT };
        call.lift(Block::from_figures(StatedParameter { figure: figures[0], value: value(0) }, given(1), count))
            .map_err(|mut error| {
                error.message += &length.map(|_| format!(", in block {index}")).unwrap_or_default();
                error
            })
    };
    Ok(((0..length.unwrap_or(1)).map(block).collect::<Result<_>>()?, unit))
}
