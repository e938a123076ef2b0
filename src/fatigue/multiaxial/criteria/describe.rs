//! The working of a criterion at one node.

use super::{Criterion, Terms};
use crate::fatigue::method::LimitCriterion;
use crate::fatigue::working::{Role, Step};
use crate::fatigue::{Stress, sources};

pub(super) fn name(kind: LimitCriterion) -> &'static str {
    match kind {
        LimitCriterion::Findley => "Findley's criterion",
        LimitCriterion::Papadopoulos => "Papadopoulos's criterion",
        LimitCriterion::DangVan => "Dang Van's criterion",
        LimitCriterion::Crossland => "Crossland's criterion",
    }
}

impl Criterion {
    pub fn steps(&self, terms: &Terms) -> Vec<Step> {
        let (formula, shear, normal) = match self.kind {
            LimitCriterion::Findley => (
                "k = (2 · t / f − 1) / √(1 − (2 · t / f − 1)^2)",
                "The radius of the smallest circle around the path of the shear stress, on the plane of the highest \
                 utilisation.",
                "The highest normal stress on that plane.",
            ),
            LimitCriterion::Papadopoulos => (
                "k = max(3 · t / f − √(3), 0)",
                "The root of 5 times the mean square of the amplitude of resolved shear, over all planes and \
                 directions.",
                "The highest hydrostatic stress.",
            ),
            LimitCriterion::DangVan => (
                "k = 3 · t / f − 1.5",
                "Half the Tresca stress at the worst moment, measured from the centre of the smallest ball around the \
                 deviatoric path.",
                "The hydrostatic stress at that moment.",
            ),
            LimitCriterion::Crossland => (
                "k = max(3 · t / f − √(3), 0)",
                "The amplitude of √J2, which is the radius of the smallest ball around the deviatoric path.",
                "The highest hydrostatic stress.",
            ),
        };
        let title = format!("Weight of the normal stress in {}", name(self.kind));
        let weight = match self.out_of_range {
            None => Step::calculation(title, formula).with("t", Stress(self.torsion)).with("f", Stress(self.bending)),
            Some(_) => Step::new(Role::Calculation, format!("{title}, k"))
                .remark("The limits are outside its range, so the higher one is lowered until they fit."),
        };
        let credit =
            if self.least_mean < 0.0 { "without the partial factors" } else { "as zero on a design code's curve" };
        let mut normal = format!("{normal} A compressive mean counts {credit}.");
        if self.residual() > 0.0 {
            normal += &format!(" It includes {:.4} for the residual stress.", Stress(self.residual()));
        }
        let limit = match (self.kind, &self.out_of_range) {
            (LimitCriterion::Findley, None) => Step::calculation("Limit of the sum", "τ_D = t · √(1 + k^2)")
                .with("t", Stress(self.torsion))
                .with("k", self.weight),
            _ => Step::new(Role::Calculation, "Limit of the sum, τ_D"),
        };
        vec![
            Step::input("Reversed limit amplitude of the `curve`, f").gives(Stress(self.bending)),
            Step::input("Reversed limit amplitude of the `shear_curve`, t").gives(Stress(self.torsion)),
            weight.gives(self.weight).source(sources::LIMIT_CRITERIA),
            limit.gives(Stress(self.limit)),
            Step::new(Role::Calculation, "Local shear stress, τ_a").gives(Stress(terms.shear)).remark(shear),
            Step::new(Role::Calculation, "Local normal stress, σ_n").gives(Stress(terms.normal_stress)).remark(normal),
            Step::calculation("Utilisation", "u = max((τ_a + k · σ_n) / τ_D, 0)")
                .with("τ_a", Stress(terms.shear))
                .with("k", self.weight)
                .with("σ_n", Stress(terms.normal_stress))
                .with("τ_D", Stress(self.limit))
                .gives(terms.utilisation)
                .against(1.0),
        ]
    }
}
