//! The steps of a working that lead from a tensor to the signal that is assessed.

use super::examiner::Rule;
use super::findings::tidied;
use super::model::{Model, StrengthRatio};
use crate::fatigue::tensor::Equivalent;
use crate::fatigue::working::{Role, Step, figure};
use crate::fatigue::{Joint, sources};
use crate::spelling::counted;

impl StrengthRatio {
    fn step(self) -> Step {
        let (role, remark) = match self {
            Self::Stated(_) => (Role::Input, "As the script states it.".to_owned()),
            Self::OfWeld => (Role::Default, "A design code's curve is for the normal stress alone.".to_owned()),
            Self::OfCurves(ratio) => (
                Role::Calculation,
                format!(
                    "At 1e6 cycles the `curve` is {} times the `shear_curve`; k is kept from 1 to 2.",
                    figure(ratio)
                ),
            ),
            Self::ByVonMises => {
                (Role::Default, "Neither `strength_ratio` nor a `shear_curve` is stated, so it is √3.".to_owned())
            }
        };
        Step::new(role, "Strength in bending over strength in torsion, k").gives(self.value()).remark(remark)
    }
}

impl Model {
    /// What a reader of the verdict should know.
    pub fn advice(&self, joint: &Joint) -> Vec<String> {
        let mut advice = Vec::new();
        if let Some(nodes) = self.nodes() {
            advice.push(format!("the worst place is {}", nodes.name_of(self.results.worst)));
        }
        let is_limit = matches!(self.rule, Rule::Limit(_));
        let unused = match (self.rule, self.ratio) {
            _ if is_limit || joint.shear_curve.is_none() => None,
            (Rule::Signed { .. }, _) => Some("by a signed stress"),
            (_, StrengthRatio::Stated(_)) => Some("as `strength_ratio` is stated"),
            (_, StrengthRatio::OfWeld) => Some("as a tensor on a design code's curve is counted by its normal stress"),
            _ => None,
        };
        advice.extend(unused.map(|why| format!("the joint's `shear_curve` is not used {why}")));
        if is_limit && joint.residual.as_ref().is_some_and(|residual| residual.most_compressive().0 < 0.0) {
            advice.push("a compressive residual stress earns no credit under this criterion".to_owned());
        }
        advice
    }

    pub fn steps(&self) -> Vec<Step> {
        let tensors = self.tensors();
        let terms: usize = tensors.tensors.iter().map(|tensor| tensor.terms()).sum();
        let places = if self.nodes().is_some() { counted(tensors.rows(), "nodal value") } else { "one place".into() };
        let size = format!("{}, {} and {places}.", counted(terms, "term"), counted(tensors.samples(), "sample"));
        let mut steps = vec![Step::input("Stress tensor").remark(size)];
        if let Some(nodes) = self.nodes() {
            let remark = format!(
                "Every node is assessed. These are separate local maxima, and the steps below are those of {}.",
                nodes.name_of(self.results.worst)
            );
            let table = self.results.table(nodes, self.results.critical(nodes).iter().copied());
            steps.push(Step::new(Role::Calculation, "Critical nodes").remark(remark).table(table));
        }
        let finding = self.rivals[0].finding;
        if let Some(normal) = finding.normal {
            let [x, y, z] = tidied(&normal).map(|component| format!("{component:.3}"));
            steps
                .push(Step::new(Role::Calculation, "Critical plane").remark(format!("Its normal is ({x}, {y}, {z}).")));
        }
        let counted = match self.rule {
            Rule::Planes { .. } if finding.across == 0.0 => "the normal stress on that plane",
            Rule::Planes { .. } => {
                "the normal stress on that plane, less k − 1 times the normal stress at right angles to it in the \
                 surface"
            }
            Rule::Signed { equivalent: Equivalent::AbsMax, .. } => "the principal stress of largest magnitude",
            Rule::Signed { equivalent: Equivalent::VonMises, .. } => {
                "the von Mises stress, with the sign of the principal stress of largest magnitude"
            }
            Rule::Signed { equivalent: Equivalent::Tresca, .. } => {
                "the Tresca stress, with the sign of the principal stress of largest magnitude"
            }
            Rule::Limit(_) => {
                "the stress that `miner()` would count. The criterion uses the whole tensor, and this load only shows \
                 whether the record is too short"
            }
        };
        let step = Step::note("Counted stress", format!("The load below is {counted}."));
        if matches!(self.rule, Rule::Planes { .. }) {
            steps.extend([self.ratio.step(), step.source(sources::OURS)]);
        } else {
            steps.push(step);
        }
        let remark = "It is 0 where the stress moves along a line, and 1 where it moves in a circle.";
        let phase = Step::new(Role::Calculation, "Non-proportionality").gives(self.results.non_proportionality());
        steps.push(phase.remark(remark).source(sources::NON_PROPORTIONALITY));
        steps
    }
}
