//! What breaks the notch at once, and the limits within which a strain-life verdict can be trusted.

use super::StrainLife;
use super::loops::{Detail, LOW_CYCLE_LIFE, SHORTEST_LIFE, Tally};
use super::path::{Order, Path};
use crate::fatigue::load::StretchCycles;
use crate::fatigue::strain::MeanStressRule;
use crate::fatigue::working::{Step, Working, figure};
use crate::fatigue::{Family, Result, Scope, ScopeNotes, Stress, sources};
use crate::units::{exceeds, show_against, show_rounded};

/// Loops that together do no more than this share of the damage do not put a load out of scope.
const NEGLIGIBLE_SHARE: f64 = 0.01;
/// A fitted curve holds up to this multiple of the highest strain that was tested.
const MOST_OVER_TESTED: f64 = 1.1;

/// The fatigue ductility coefficients of metals are mostly under 2.
const MOST_DUCTILITY: f64 = 10.0;

pub(super) struct Checks<'a> {
    pub method: &'a StrainLife,
    pub path: &'a Path<'a>,
    pub tally: &'a Tally,
    pub working: &'a mut Working,
    pub notes: ScopeNotes,
    /// It rises above the damage's share if the part breaks at once.
    pub utilisation: f64,
    pub failure: Option<String>,
}

fn verdict_word(holds: bool) -> &'static str {
    if holds { "Holds" } else { "Does not hold" }
}

impl Checks<'_> {
    pub fn check_strength(&mut self) -> Result<()> {
        self.check_first_reversal();
        self.check_local_peak()
    }

    fn check_first_reversal(&mut self) {
        let Some(worst) = self.tally.worst.filter(|worst| worst.shortest < SHORTEST_LIFE) else { return };
        self.utilisation = self.utilisation.max(SHORTEST_LIFE / worst.shortest);
        let strength = self.path.curve.constants.strength;
        let mean = worst.worst.mean();
        let hint = if self.path.load.spectrum.is_strain() { "; a load in plain numbers is a strain" } else { "" };
        self.failure = Some(if self.method.rule() == MeanStressRule::Morrow && mean >= strength {
            format!("the local mean of {mean:.4} reaches the curve's `strength` of {strength:.4}")
        } else {
            format!(
                "a local strain range of {} has a life of less than one reversal{hint}",
                show_rounded(worst.worst.range.strain, 3)
            )
        });
    }

    /// The largest magnitude of the load always lies on the cyclic curve.
    fn check_local_peak(&mut self) -> Result<()> {
        let Path { joint, load, curve, response, .. } = self.path;
        let summary = load.summary()?;
        let factor = load.factors.static_checks / load.factors.fatigue;
        let [lowest, highest] = [summary.lowest, summary.highest].map(|extreme| self.path.elastic(factor * extreme));
        let elastic = Stress(lowest.abs().max(highest.abs()));
        let peak = Stress(response.cyclic(elastic.0).stress);
        let strength = curve.constants.strength;
        if exceeds(peak.0, strength.0) {
            let reason = format!(
                "the elastic-plastic local peak of {} MPa is above the curve's `strength` of {strength}, which breaks \
                 a specimen in one reversal",
                show_against(peak.0, strength.0, 4)
            );
            self.notes.add(Scope::LocalPeak, reason);
        }
        let title = "Elastic-plastic peak against the ultimate strength";
        let Some(ultimate) = joint.material.ultimate else {
            self.working.add(|| Step::check(title).remark("Left out: the material gives no `ultimate`."));
            return Ok(());
        };
        let holds = !exceeds(peak.0, ultimate.0);
        self.working.add(|| {
            Step::check(title).gives(peak).against(ultimate.0).remark(format!(
                "{}: it may be at most {ultimate}. It is on the cyclic curve, at an elastic stress of {elastic}.",
                verdict_word(holds)
            ))
        });
        if holds {
            return Ok(());
        }
        let finding = format!(
            "the elastic-plastic local peak of {} MPa is above the ultimate strength of {ultimate}",
            show_against(peak.0, ultimate.0, 4)
        );
        if joint.material.family == Some(Family::GreyIron) {
            self.utilisation = self.utilisation.max(peak.0 / ultimate.0);
            self.failure.get_or_insert(format!("{finding}, and grey iron breaks there"));
        } else {
            self.notes.add(Scope::LocalPeak, format!("{finding}, where the cyclic curve no longer holds"));
        }
        Ok(())
    }

    pub fn check_scope(&mut self) -> Result<()> {
        if self.method.allowable.is_none() {
            let reason = "a strain curve gives the median life of polished specimens, at which half of all parts \
                would have cracked; state a margin, as in `strain_life(allowable: 0.3)`";
            self.notes.add(Scope::MeanCurve, reason);
        }
        if let Some(reason) = self.path.curve.estimate().and_then(|estimate| estimate.outside_range()) {
            self.notes.add(Scope::Material, reason);
        }
        let material = &self.path.joint.material;
        if let Some(reason) = self.path.curve.estimate().and_then(|estimate| material.other_than(estimate.from)) {
            self.notes.add(Scope::Material, reason);
        }
        let ductility = self.path.curve.constants.ductility;
        if ductility > MOST_DUCTILITY {
            let reason =
                format!("a `ductility` of {ductility:.1} is above that of any metal; write a percentage with `%`");
            self.notes.add(Scope::Material, reason);
        }
        self.check_low_cycle();
        self.check_highest_tested();
        if self.failure.is_none() && !exceeds(self.utilisation, 1.0) {
            self.check_below_tests();
            self.check_compression()?;
            self.check_sequence()?;
        }
        Ok(())
    }

    fn check_low_cycle(&mut self) {
        let Some(worst) = self.tally.worst else { return };
        let share = self.tally.low_cycle_damage / self.tally.damage;
        let is_short = exceeds(LOW_CYCLE_LIFE, worst.shortest);
        self.working.add(|| {
            let mut remark = format!("The method holds from {LOW_CYCLE_LIFE} cycles up.");
            if is_short && share.is_finite() {
                let percent = figure(100.0 * share);
                remark += &format!(" The loops under that do {percent} % of the damage, and up to 1 % is accepted.");
            }
            Step::check("Shortest life of any loop").gives(worst.shortest).against(LOW_CYCLE_LIFE).remark(remark)
        });
        if is_short && (share.is_nan() || exceeds(share, NEGLIGIBLE_SHARE)) {
            let reason = format!(
                "a local strain range of {} % has a life of {} cycles, and a strain curve does not hold under \
                 {LOW_CYCLE_LIFE}",
                show_rounded(100.0 * worst.worst.range.strain, 3),
                show_against(worst.shortest, LOW_CYCLE_LIFE, 3)
            );
            self.notes.add(Scope::LowCycle, reason);
        }
    }

    fn check_highest_tested(&mut self) {
        let curve = self.path.curve;
        let highest = curve.tests().iter().map(|test| test.strain_amplitude).reduce(f64::max);
        let (Some(highest), Some(worst)) = (highest, self.tally.worst) else { return };
        let amplitude = curve.constants.amplitude_at(worst.shortest);
        if amplitude.is_finite() && exceeds(amplitude, MOST_OVER_TESTED * highest) {
            let reason = format!(
                "the worst loop is as harmful as a strain amplitude of {} %, over {MOST_OVER_TESTED} times the \
                 highest tested, {} %",
                show_rounded(100.0 * amplitude, 3),
                show_rounded(100.0 * highest, 3)
            );
            self.notes.add(Scope::TestedRange, reason);
        }
    }

    /// Records a second assessment, and gives its utilisation if it is a FAIL. `damage` is that of one pass.
    fn fails_with(&mut self, title: &str, remark: &str, damage: f64) -> Option<String> {
        let utilisation = self.path.load.repeats * damage / self.method.allowable();
        let holds = !exceeds(utilisation, 1.0);
        self.working.add(|| {
            let remark = format!("{}: it may be at most 1. {remark}", verdict_word(holds));
            Step::check(title).gives(utilisation).against(1.0).remark(remark).source(sources::OURS)
        });
        (!holds).then(|| show_against(utilisation, 1.0, 3))
    }

    fn check_below_tests(&mut self) {
        if self.path.curve.tests().is_empty() {
            return;
        }
        let remark = "Below the lowest tested strain, the life goes as the third power of the stress.";
        if let Some(utilisation) = self.fails_with("Utilisation on a cautious fit", remark, self.tally.cautious_damage)
        {
            let reason = format!(
                "the tests do not show what happens at so low a strain: with a slope of 3 below the lowest tested \
                 one the utilisation would be {utilisation}; add tests at lower strains"
            );
            self.notes.add(Scope::TestedRange, reason);
        }
    }

    fn check_compression(&mut self) -> Result<()> {
        if self.tally.ignored == 0.0 {
            return Ok(());
        }
        let damage = self.path.roughly()?.tally(MeanStressRule::Morrow, Order::AsStated, Detail::Damage)?.damage;
        let remark = "Some loops never reach tension, and the SWT rule gives them no damage.";
        if let Some(utilisation) = self.fails_with("Utilisation by Morrow's rule", remark, damage) {
            let reason = format!(
                "the SWT rule gives no damage to loops that stay in compression, and by Morrow's rule the \
                 utilisation would be {utilisation}"
            );
            self.notes.add(Scope::Compression, reason);
        }
        Ok(())
    }

    fn check_sequence(&mut self) -> Result<()> {
        let stretches = self.path.load.stretches()?;
        if !stretches.iter().any(|stretch| matches!(stretch.cycles, StretchCycles::InOrder { .. })) {
            return Ok(());
        }
        let damage = self.path.roughly()?.tally(self.method.rule(), Order::Worst, Detail::Damage)?.damage;
        let remark = "Each loop is taken as if, from rest, the lowest load came just before it.";
        if let Some(utilisation) = self.fails_with("Utilisation in the worst order", remark, damage) {
            let reason = format!(
                "the verdict rests on the order of the load, in which a tensile overload lowers the mean stress of \
                 later loops; if it came late or never, the utilisation could be {utilisation}"
            );
            self.notes.add(Scope::Sequence, reason);
        }
        Ok(())
    }
}
