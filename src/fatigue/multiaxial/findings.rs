//! What a verdict on a tensor adds: the worst node and plane, the result at every node, and the picture.

use super::frame::non_proportionality;
use super::hot_spots::{on_mesh, separate_maxima};
use super::load::TensorLoad;
use super::model::{Model, Peak};
use super::rater::Score;
use crate::fatigue::chart::{Chart, Colouring, Spot, Surface};
use crate::fatigue::load::Load;
use crate::fatigue::method::{Answer, Field, FieldValue, Findings};
use crate::fatigue::tensor::{Direction, Nodes};
use crate::fatigue::working::Column;
use crate::fatigue::{Joint, Result};
use crate::units::Unit;
use std::sync::{Arc, OnceLock};

/// So many critical nodes are marked in the picture.
const MARKED: usize = 5;

/// The survey of a load as it is stated.
pub(super) struct Results {
    pub tensors: TensorLoad,
    pub worst: usize,
    pub peak: OnceLock<Peak>,
    scores: Vec<Score>,
    answer: Answer,
    critical: OnceLock<Vec<usize>>,
    non_proportionality: OnceLock<f64>,
}

impl Results {
    pub fn new(tensors: TensorLoad, scores: Vec<Score>, worst: usize, answer: Answer) -> Self {
        let (peak, critical, non_proportionality) = Default::default();
        Self { tensors, worst, peak, scores, answer, critical, non_proportionality }
    }

    /// At the worst node.
    pub fn non_proportionality(&self) -> f64 {
        *self.non_proportionality.get_or_init(|| non_proportionality(&self.tensors.paths(self.worst)))
    }

    pub fn critical(&self, nodes: &Nodes) -> &[usize] {
        self.critical.get_or_init(|| separate_maxima(nodes, &self.scores))
    }

    pub fn table(&self, nodes: &Nodes, rows: impl Iterator<Item = usize> + Clone) -> Vec<Column> {
        let plain = |name, value: &dyn Fn(usize) -> f64| Column {
            name,
            unit: Unit::PLAIN,
            values: rows.clone().map(value).collect(),
        };
        let mut table = vec![plain("node", &|row| nodes.labels[row] as f64)];
        table.extend(nodes.elements.as_ref().map(|elements| plain("element", &|row| elements[row] as f64)));
        table.extend(nodes.sides.as_ref().map(|sides| plain("side", &|row| f64::from(sides[row]))));
        if let Some(positions) = rows.clone().map(|row| nodes.position(row)).collect::<Option<Vec<_>>>() {
            table.extend(["x", "y", "z"].into_iter().enumerate().map(|(axis, name)| Column {
                name,
                unit: nodes.length_unit(),
                values: positions.iter().map(|position| position[axis]).collect(),
            }));
        }
        if self.answer == Answer::Life {
            table.push(plain("damage", &|row| self.scores[row].damage));
        }
        table.push(plain("utilisation", &|row| self.scores[row].utilisation));
        table
    }

    /// `None` unless the places of the nodes are known.
    fn picture(&self, nodes: &Nodes) -> Option<Chart> {
        let (colouring, value): (Colouring, fn(&Score) -> f64) = match self.answer {
            Answer::Life if self.scores[self.worst].damage > 0.0 => (Colouring::Damage, |score| score.damage),
            Answer::Life => (Colouring::ShareOfLimit, |score| score.reach),
            _ => (Colouring::Utilisation, |score| score.utilisation),
        };
        let spot = |&row: &usize| {
            Some(Spot { position: nodes.position(row)?, name: nodes.name_of(row), value: value(&self.scores[row]) })
        };
        let spots = self.critical(nodes).iter().take(MARKED).map(spot).collect::<Option<Vec<_>>>()?;
        let of_mesh = nodes.mesh.as_ref().map(|mesh| {
            let rows = on_mesh(mesh, nodes, &self.scores);
            Surface::of_mesh(mesh, &|index| rows[index].map(|row| value(&self.scores[row as usize])))
        });
        let surface = of_mesh.filter(|surface| !surface.is_empty()).unwrap_or_else(|| {
            let scores = self.scores.iter().enumerate();
            Surface::of_points(scores.filter_map(|(row, score)| Some((nodes.position(row)?, value(score)))))
        });
        surface.chart(colouring, &spots)
    }
}

impl Model {
    /// The result at every node, unless the tensor is at one place.
    pub fn node_table(&self) -> Option<Vec<Column>> {
        Some(self.results.table(self.nodes()?, 0..self.results.scores.len()))
    }
}

/// With its largest component positive, and without rounding errors in place of zeros.
pub(super) fn tidied(normal: &Direction) -> [f64; 3] {
    let sign = normal[normal.iamax()].signum();
    [normal.x, normal.y, normal.z].map(|component| (component * sign * 1e6).round() / 1e6 + 0.0)
}

pub(super) struct ModelFindings {
    pub results: Arc<Results>,
    pub normal: Option<Direction>,
    pub of_signal: Box<dyn Findings>,
}

impl Findings for ModelFindings {
    fn fields(&self) -> Vec<Field> {
        let results = &self.results;
        let nodes = results.tensors.nodes();
        let mut fields = Vec::from_iter(
            nodes.map(|nodes| Field { name: "node", value: FieldValue::Label(nodes.labels[results.worst]) }),
        );
        fields.extend(self.normal.map(|normal| Field { name: "plane", value: FieldValue::Direction(tidied(&normal)) }));
        fields.push(Field::quantity("non_proportionality", results.non_proportionality()));
        fields.extend(nodes.map(|nodes| Field {
            name: "critical_nodes",
            value: FieldValue::Table(results.table(nodes, results.critical(nodes).iter().copied())),
        }));
        fields
    }

    fn charts(&self, joint: &Joint, load: &Load) -> Result<Vec<Chart>> {
        let picture = self.results.tensors.nodes().and_then(|nodes| self.results.picture(nodes));
        let (of_signal, note) = match self.results.answer {
            Answer::Life => (self.of_signal.charts(joint, load)?, "This is the counted stress at the worst place."),
            // A Haigh diagram would show the means of one signal, which the criterion does not use.
            _ => (
                self.of_signal.charts(joint, load)?.into_iter().take(1).collect(),
                "The cycle is the reversed one that has the utilisation of the criterion.",
            ),
        };
        Ok(picture.into_iter().chain(of_signal.into_iter().map(|chart| chart.noting([note]))).collect())
    }
}
