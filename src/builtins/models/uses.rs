//! Tensors as the arguments of other builtins, and the fields that they give a verdict.

use super::tensor::{StatedTensor, extent, sum};
use crate::builtins::accepts::maybe;
use crate::fatigue::signal::Channel;

use crate::eval::builtin::{Call, Choices};
use crate::eval::value::{Object, Table};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::hot_spot::HotSpotRule;
use crate::fatigue::load::{LoadSource, Spectrum};
use crate::fatigue::method::{Combine, LimitCriterion, Miner, TensorRule};
use crate::fatigue::multiaxial::{TensorHistory, TensorLoad};
use crate::fatigue::tensor::Equivalent;
use crate::fatigue::verdict::Verdict;
use crate::fatigue::{self, Context, Length, Measure, Stress};
use crate::spelling::counted;
use crate::units::exceeds;
use std::sync::Arc;

pub const COMBINES: Choices<Combine, 4> = Choices {
    words: ["critical_plane", "abs_max", "von_mises", "tresca"],
    meanings: [
        Combine::CriticalPlane,
        Combine::Signed(Equivalent::AbsMax),
        Combine::Signed(Equivalent::VonMises),
        Combine::Signed(Equivalent::Tresca),
    ],
};

pub const CRITERIA: Choices<LimitCriterion, 4> = Choices {
    words: ["findley", "papadopoulos", "dang_van", "crossland"],
    meanings: [
        LimitCriterion::Findley,
        LimitCriterion::Papadopoulos,
        LimitCriterion::DangVan,
        LimitCriterion::Crossland,
    ],
};

/// `None` unless the call of `miner` has an argument that is only for tensors.
pub fn counting_rule(call: &Call, miner: Miner) -> Result<Option<TensorRule>> {
    let strength_ratio = call.optional::<f64>("strength_ratio")?;
    if strength_ratio.is_some_and(|ratio| exceeds(1.0, ratio) || exceeds(ratio, 2.0)) {
        return Err(call
            .invalid("strength_ratio", "`strength_ratio` must be from 1 to 2")
            .help("it is the strength in bending over that in torsion: 1 for cast iron, and about 1.7 for steel"));
    }
    let rule = TensorRule::Counted { miner, combine: call.choice("combine", &COMBINES)?, strength_ratio };
    Ok((call.has("combine") || strength_ratio.is_some()).then_some(rule))
}

/// The `history` of a spectrum, if it is a tensor.
pub fn history(call: &Call) -> Result<Option<Channel>> {
    let Some(stated) = StatedTensor::of(call.operand("history")?.value) else { return Ok(None) };
    if stated.tensor.samples().is_none() {
        return Err(call.invalid("history", "this tensor is a steady stress, so it is no history").help(
            "multiply it by the history of its load, as in `case * (loads.force / 1 kN)` or `case * [0, 1, 0]`",
        ));
    }
    let signal = Arc::new(TensorHistory::new(stated.tensor.clone()));
    Ok(Some(Channel { signal, unit: Stress::unit(), provenance: stated.provenance.clone() }))
}

/// What `print` shows of a spectrum, if it is made of tensors.
pub fn show_spectrum(context: Context, spectrum: &Spectrum) -> fatigue::Result<Option<String>> {
    let from = match (&spectrum.source, TensorLoad::of(context, spectrum)?) {
        (LoadSource::Parts(parts), Some(_)) => format!("{}, of tensors", counted(parts.parts.len(), "part")),
        (LoadSource::History(history), _) if let Some(tensor) = history.signal().tensor() => {
            format!("a tensor of {}", extent(tensor))
        }
        _ => return Ok(None),
    };
    let lasting = spectrum.duration.map(|duration| format!("; a pass takes {duration}")).unwrap_or_default();
    Ok(Some(format!("spectrum from {from}{lasting}")))
}

/// The tensor at a weld toe, if `stress` is a list of tensors or a tensor with a row for each distance.
pub fn hot_spot(call: &Call, rule: HotSpotRule, distances: &[Length]) -> Result<Option<Value>> {
    let span = call.span_of("stress");
    let stress: Value = call.get("stress")?;
    let weights = || call.lift(rule.weights(distances, call.optional("thickness")?));
    if let Some(path) = StatedTensor::of(&stress) {
        let rows = path.tensor.rows();
        if rows != distances.len() {
            let message = format!(
                "`stress` needs a node for each distance, but it has {} and there are {}",
                counted(rows, "node"),
                counted(distances.len(), "distance")
            );
            return Err(call.invalid("stress", message));
        }
        if let Some(doubt) = path.tensor.nodes().and_then(|nodes| nodes.doubt) {
            call.runtime.warn(Diagnostic::at(Code::Doubtful, span, doubt));
        }
        return Ok(Some(StatedTensor::value(path.tensor.weighted_sum(&weights()?), path.unit.clone(), [&stress])));
    }
    let Value::List(list) = &stress else { return Ok(None) };
    call.common_length(&["distance", "stress"])?;
    let tensor =
        |item: &Value| StatedTensor::of(item).ok_or_else(|| item.wrong_kind(span, "each of `stress`", "a tensor"));
    let tensors = list.items.iter().map(tensor).collect::<Result<Vec<_>>>()?;
    let terms = tensors.iter().zip(weights()?).filter(|(_, weight)| *weight != 0.0);
    let at_toe = sum(call, terms.map(|(stated, weight)| call.lift(stated.tensor.times(weight))))?;
    Ok(at_toe.map(|tensor| StatedTensor::value(tensor, tensors[0].unit.clone(), list.items.iter())))
}

/// The result at every node, with the mesh of the model.
pub fn nodes(object: &Object) -> fatigue::Result<Option<Value>> {
    let Some(model) = &object.get::<Verdict>().assessment.model else { return Ok(None) };
    let mesh = model.nodes().and_then(|nodes| nodes.mesh.clone());
    maybe(model.node_table().map(|columns| Value::Table(Table::from_numbers(&columns).with_mesh(mesh))))
}
