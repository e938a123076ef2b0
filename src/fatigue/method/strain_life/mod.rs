//! The local strain approach: the life to a small crack, from the loops of stress and strain at the notch root.

mod charts;
mod describe;
mod loops;
mod path;
mod scope;

use super::{Answer, Basis, DamageMeasure, Field, FieldValue, Findings, Life, Method, Outcome, share};
use crate::fatigue::chart::Chart;
use crate::fatigue::load::{Load, Precision};
use crate::fatigue::strain::{MeanStressRule, StrainCurve};
use crate::fatigue::working::{Role, Step, Working};
use crate::fatigue::{Joint, Result, Scope, ScopeNotes};
use loops::{Detail, Tally};
use path::{Order, Path};
use std::sync::Arc;

/// Which form of Neuber's rule a script asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NeuberForm {
    #[default]
    Extended,
    Plain,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct StrainLife {
    pub mean_stress: Option<MeanStressRule>,
    pub notch_rule: Option<NeuberForm>,
    pub allowable: Option<f64>,
}

impl StrainLife {
    pub const DEFAULT_ALLOWABLE: f64 = 1.0;

    fn rule(&self) -> MeanStressRule {
        self.mean_stress.unwrap_or_default()
    }

    fn allowable(&self) -> f64 {
        self.allowable.unwrap_or(Self::DEFAULT_ALLOWABLE)
    }

    fn utilisation_steps(&self, load: &Load, tally: &Tally, life: Life) -> [Step; 3] {
        let (role, remark) = match self.allowable {
            Some(_) => (Role::Input, "As the script states it. It is the only margin for the scatter of lives."),
            None => (Role::Default, "No `allowable` is stated."),
        };
        [
            Step::calculation("Damage over the service", "D = n_p · d")
                .with("n_p", load.repeats)
                .with("d", tally.damage)
                .gives(life.damage),
            Step::new(role, "Allowable damage, D_max").gives(life.allowable).remark(remark),
            Step::calculation("Utilisation", "u = D / D_max")
                .with("D", life.damage)
                .with("D_max", life.allowable)
                .gives(share(life.damage, life.allowable))
                .against(1.0),
        ]
    }
}

impl Method for StrainLife {
    fn name(&self) -> &'static str {
        "strain_life"
    }

    fn answer(&self) -> Answer {
        Answer::Life
    }

    fn basis(&self) -> Basis {
        Basis::StrainCurve
    }

    fn could_exceed(&self, scope: Scope, joint: &Joint) -> bool {
        match scope {
            Scope::LocalPeak | Scope::LowCycle | Scope::Sequence => true,
            Scope::Compression => self.rule() == MeanStressRule::Swt,
            Scope::TestedRange => joint.strain_curve.as_ref().is_some_and(|curve| !curve.tests().is_empty()),
            _ => false,
        }
    }

    fn checks_local_peak(&self) -> bool {
        false
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let path = Path::new(joint, load, self.notch_rule.unwrap_or_default())?;
        let is_verdict = load.precision == Precision::Exact;
        let tally =
            path.tally(self.rule(), Order::AsStated, if is_verdict { Detail::Loops } else { Detail::Damage })?;
        let allowable = self.allowable();
        let damage = load.repeats * tally.damage;
        let life = Life { damage, allowable, repeats: allowable / tally.damage, measure: DamageMeasure::MinerSum };
        if working.is_recording() {
            let steps = describe::steps(self, &path, &tally)?;
            working.add_all(|| steps);
        }
        working.add_all(|| self.utilisation_steps(load, &tally, life));

        let mut checks = scope::Checks {
            method: self,
            path: &path,
            tally: &tally,
            working,
            notes: ScopeNotes::default(),
            utilisation: share(damage, allowable),
            failure: None,
        };
        checks.check_strength()?;
        if is_verdict {
            checks.check_scope()?;
        }
        let scope::Checks { notes, utilisation, failure, .. } = checks;
        let curve = path.curve.clone();
        let findings = StrainFindings { curve, tally, repeats: load.repeats };
        Ok(Outcome { life: Some(life), failure, ..Outcome::new(utilisation, notes, findings) })
    }
}

struct StrainFindings {
    curve: Arc<StrainCurve>,
    tally: Tally,
    repeats: f64,
}

impl Findings for StrainFindings {
    fn fields(&self) -> Vec<Field> {
        vec![Field { name: "loops", value: FieldValue::Table(loops::columns(&self.tally.table.rows)) }]
    }

    fn charts(&self, _: &Joint, _: &Load) -> Result<Vec<Chart>> {
        Ok(vec![
            charts::hysteresis(&self.curve.constants, &self.tally),
            charts::against_curve(&self.curve, &self.tally, self.repeats),
        ])
    }

    fn damage_by_part(&self) -> Option<Vec<f64>> {
        Some(self.tally.by_part.iter().map(|damage| self.repeats * damage).collect())
    }
}
