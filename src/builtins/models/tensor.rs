//! The `tensor` builtin, and the fields of a tensor.

use super::{columns, operators};
use crate::builtins::accepts::{HOLDS_STRESS, found, maybe, of};
use crate::eval::builtin::{Accepts, Bound, Builtin, Call, DefaultValue, Need, Parameter};
use crate::eval::value::{Field, Holds, Numbers, Object, ObjectType, Table};
use crate::eval::{Result, Value};
use crate::fatigue::load::record::Provenance;
use crate::fatigue::tensor::{COMPONENTS, Symmetric, Tensor};
use crate::fatigue::{self, Measure, Stress};
use crate::spelling::counted;
use crate::units::{Dimension, Quantity, Unit};
use std::sync::Arc;

/// A tensor, and the unit in which its fields are shown.
pub struct StatedTensor {
    pub tensor: Arc<Tensor>,
    pub unit: Unit,
    /// The records that its channels come from, which are checked as those of any history are.
    pub provenance: Provenance,
}

impl StatedTensor {
    /// `inputs` are the values that it was made from.
    pub fn value<'a>(tensor: Tensor, unit: Unit, inputs: impl IntoIterator<Item = &'a Value>) -> Value {
        let mut provenance = Provenance::default();
        for input in inputs {
            match (input, Self::of(input)) {
                (Value::Numbers(history), _) => provenance = provenance.combined(history.provenance()),
                (_, Some(stated)) => provenance = provenance.combined(&stated.provenance),
                _ => {}
            }
        }
        Object::value::<Self>(&TENSOR_TYPE, Self { tensor: Arc::new(tensor), unit, provenance })
    }

    pub fn of(value: &Value) -> Option<Arc<Self>> {
        if let Value::Object(object) = value { object.downcast() } else { None }
    }
}

/// One value, or a list over time or over the nodes.
fn measured(object: &Object, measure: impl Fn(Symmetric) -> f64) -> fatigue::Result<Option<Value>> {
    let StatedTensor { tensor, unit, provenance } = object.get();
    let factor = Stress::unit().factor_to(unit).unwrap_or(1.0);
    let shown = |stress: Symmetric| measure(stress) * factor + 0.0;
    let size = tensor.rows().max(tensor.samples().unwrap_or(1)) as u64;
    object.with_context(|context| context.control.charge((size * tensor.terms() as u64 / 4).min(2_000_000)))?;
    match (tensor.nodes(), tensor.samples()) {
        (None, None) => found(Quantity::new(shown(tensor.path(0).steady), unit.clone())),
        (Some(_), None) => {
            found(Numbers::collect((0..tensor.rows()).map(|row| shown(tensor.path(row).steady)), unit.clone()))
        }
        (None, Some(samples)) => {
            let mut values = Vec::with_capacity(samples);
            tensor.path(0).each(|stress| values.push(shown(stress)));
            found(Numbers::new(values, unit.clone()).with_provenance(provenance.clone()))
        }
        (Some(_), Some(_)) => {
            Err(fatigue::Error::invalid("this tensor has a history at each node, so its field would be no single list")
                .help("take the field of one unit case, or of a sum of `tensor(xx: …)` at one place"))
        }
    }
}

fn component<const INDEX: usize>(object: &Object) -> fatigue::Result<Option<Value>> {
    measured(object, |stress| stress.0[INDEX])
}

const fn component_field<const INDEX: usize>(doc: &'static str) -> Field {
    Field { name: COMPONENTS[INDEX], holds: HOLDS_STRESS, doc, get: component::<INDEX> }
}

fn show(object: &Object) -> fatigue::Result<String> {
    let StatedTensor { tensor, unit, .. } = object.get();
    if tensor.nodes().is_none() && tensor.samples().is_none() {
        let components = COMPONENTS.iter().zip(tensor.path(0).steady.0).filter(|(_, stress)| *stress != 0.0);
        let shown = |(name, stress): (&&str, f64)| format!("{name}: {}", Quantity::from(Stress(stress)).shown_in(unit));
        return Ok(format!("tensor({})", components.map(shown).collect::<Vec<_>>().join(", ")));
    }
    Ok(format!("tensor of {}", extent(tensor)))
}

/// Such as "3 terms, 1000 samples, 3431 nodal values".
pub fn extent(tensor: &Tensor) -> String {
    let samples = tensor.samples().map(|samples| counted(samples, "sample"));
    let nodes = tensor.nodes().map(|_| counted(tensor.rows(), "nodal value"));
    [counted(tensor.terms(), "term")].into_iter().chain(samples).chain(nodes).collect::<Vec<_>>().join(", ")
}

pub static TENSOR_TYPE: ObjectType = ObjectType {
    show: Some(show),
    operators: Some(operators::apply),
    ..ObjectType::new(
        "tensor",
        &[
            component_field::<0>("The normal stress along x: one value, a history, or a list over the nodes."),
            component_field::<1>("The normal stress along y."),
            component_field::<2>("The normal stress along z."),
            component_field::<3>("The shear stress in the xy plane."),
            component_field::<4>("The shear stress in the yz plane."),
            component_field::<5>("The shear stress in the zx plane."),
            Field {
                name: "von_mises",
                holds: HOLDS_STRESS,
                doc: "The von Mises stress, which has no sign.",
                get: |object| measured(object, Symmetric::von_mises),
            },
            Field {
                name: "abs_max",
                holds: HOLDS_STRESS,
                doc: "The principal stress of largest magnitude. A tie counts as tension.",
                get: |object| measured(object, |stress| stress.principals().abs_max()),
            },
            Field {
                name: "node",
                holds: Holds::PLAIN,
                doc: "For a tensor from a table: the label of the node in each row.",
                get: |object| {
                    let nodes = object.get::<StatedTensor>().tensor.nodes();
                    maybe(nodes.map(|nodes| Numbers::collect(nodes.labels.iter().map(|&at| at as f64), Unit::PLAIN)))
                },
            },
        ],
    )
};

const COMPONENT: Accepts = Accepts::NumberOrList(of(Dimension::STRESS, Bound::Finite));

pub static TENSOR: Builtin = Builtin {
    name: "tensor",
    summary: "A stress tensor: at one place from its components, or at each node of a model from a table.",
    parameters: &[
        Parameter {
            need: Need::Optional,
            ..Parameter::positional("table", Accepts::Table, "Its columns are found by name, such as `sxx` or `S11`.")
        },
        Parameter::optional("xx", COMPONENT, "A value or a history. A component that is left out is zero."),
        Parameter::optional("yy", COMPONENT, ""),
        Parameter::optional("zz", COMPONENT, ""),
        Parameter::optional("xy", COMPONENT, ""),
        Parameter::optional("yz", COMPONENT, ""),
        Parameter::optional("zx", COMPONENT, ""),
        Parameter::optional(
            "unit",
            Accepts::Number(of(Dimension::STRESS, Bound::Positive)),
            "The unit of a table's stresses, where it states none: `unit: 1 MPa`.",
        ),
        Parameter::optional("plane", Accepts::Bool, "Whether the table may lack zz, yz and zx, which are then zero.")
            .default(DefaultValue::Bool(false)),
    ],
    returns: Holds::Object(&TENSOR_TYPE),
    details: "Tensors add and subtract. They scale by a plain number, or by a history of plain numbers. A sum is kept \
        as its terms, and its cases are joined by node label. `spectrum(history:)` takes a tensor, and `assess` then \
        checks every node. See docs/methods/models.md.",
    example: r"
        let stress = tensor(xx: 80 MPa) + tensor(xy: 20 MPa) * [0, 1.5, -1.5, 0]
        assert stress.abs_max == [80, 90, 90, 80] MPa
    ",
    run: |call| match call.optional::<Table>("table")? {
        Some(table) => {
            call.refuse(&COMPONENTS, "beside a table, whose columns give the components")?;
            columns::tensor_of(call, &table)
        }
        None => {
            call.refuse(&["unit", "plane"], "without a table")?;
            from_components(call)
        }
    },
    ..Builtin::BASE
};

/// `case` times an argument that is one value or a history. `case` is for a value of 1 in `unit`.
pub fn scaled_by_argument(call: &Call, name: &'static str, case: Symmetric, unit: &Unit) -> Result<Tensor> {
    let value: Value = call.get(name)?;
    let factor = value.unit().and_then(|own| own.factor_to(unit)).unwrap_or(1.0);
    let scaled = match &value {
        Value::Numbers(history) => {
            let samples = history.values()?.clone();
            Tensor::at_one_place(case * factor).and_then(|case| case.times_history(samples))
        }
        _ => Tensor::at_one_place(case * (factor * call.get::<Quantity>(name)?.value)),
    };
    call.lift(scaled.map_err(|error| error.blaming(name)))
}

pub fn sum(call: &Call, terms: impl IntoIterator<Item = Result<Tensor>>) -> Result<Option<Tensor>> {
    terms.into_iter().reduce(|sum, term| call.lift(sum?.plus(&term?))).transpose()
}

fn from_components(call: &Call) -> Result<Value> {
    call.common_length(&COMPONENTS)?;
    let given = || COMPONENTS.into_iter().enumerate().filter(|(_, name)| call.has(name));
    let term = |(index, name)| scaled_by_argument(call, name, Symmetric::unit(index), &Stress::unit());
    let tensor = sum(call, given().map(term))?.ok_or_else(|| {
        call.missing("xx").help("give at least one component, or a table of results: `tensor(read(\"model.frd\", …))`")
    })?;
    let unit = given().filter_map(|(_, name)| call.argument(name)?.value.unit()).find(|unit| !unit.is_plain());
    let inputs = call.arguments.iter().map(|argument| &argument.value);
    Ok(StatedTensor::value(tensor, unit.cloned().unwrap_or(Stress::unit()), inputs))
}
