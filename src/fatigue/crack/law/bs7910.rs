//! The design laws of BS 7910 for welded steel, in one stage or two.

use super::{GrowthLaw, GrowthRate, PowerConstants, TipLoad, law_step};
use crate::fatigue::working::Step;
use crate::fatigue::{Context, Error, Result, Scope, ScopeNotes, Stress, sources};
use crate::units::exceeds;

const STRONGEST_AT_SEA: Stress = Stress(600.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Air,
    /// Sea water, with free corrosion.
    Marine,
    /// Sea water, with cathodic protection at −850 mV.
    Cathodic,
}

pub struct Bs7910 {
    medium: Medium,
    first: PowerConstants,
    /// Where there are two stages, the slower holds.
    second: Option<PowerConstants>,
}

/// From a constant in mm and N/mm^1.5. 1 MPa√m is √1000 N/mm^1.5.
fn stage(in_millimetres: f64, slope: f64) -> PowerConstants {
    PowerConstants { rate: GrowthRate(in_millimetres * 1e-3 * 1e3f64.powf(slope / 2.0)), slope }
}

impl Bs7910 {
    pub fn simple(medium: Medium) -> Result<Self> {
        let constant = match medium {
            Medium::Air => 5.21e-13,
            Medium::Marine => 2.3e-12,
            Medium::Cathodic => {
                return Err(Error::input("environment", "the law for cathodic protection has two stages")
                    .help("write `bs7910_growth(\"cathodic\", stages: 2)`"));
            }
        };
        Ok(Self { medium, first: stage(constant, 3.0), second: None })
    }

    /// The mean plus two standard deviations, for R ≥ 0.5.
    pub fn two_stage(medium: Medium) -> Self {
        let [first, second] = match medium {
            Medium::Air => [stage(2.10e-17, 5.10), stage(1.29e-12, 2.88)],
            Medium::Marine => [stage(1.72e-13, 3.42), stage(7.48e-7, 1.11)],
            Medium::Cathodic => [stage(2.10e-17, 5.10), stage(2.02e-11, 2.67)],
        };
        Self { medium, first, second: Some(second) }
    }

    fn stage_at(&self, range: f64) -> PowerConstants {
        self.second.filter(|second| second.at(range) < self.first.at(range)).unwrap_or(self.first)
    }
}

impl GrowthLaw for Bs7910 {
    fn rate(&self, _: Context, load: &TipLoad) -> Result<GrowthRate> {
        let first = self.first.at(load.range.0);
        Ok(self.second.map_or(first, |second| GrowthRate(first.0.min(second.at(load.range.0).0))))
    }

    fn rate_step(&self, load: &TipLoad) -> Step {
        self.stage_at(load.range.0).step("da / dN = C · (ΔK / K_1)^m", load)
    }

    fn describe(&self) -> Step {
        let medium = match self.medium {
            Medium::Air => "in air",
            Medium::Marine => "in a marine environment",
            Medium::Cathodic => "at sea, with cathodic protection",
        };
        let step = law_step(&format!("BS 7910 law {medium}")).formula("da / dN = C · ΔK^m");
        match self.second {
            None => step.remark(format!("{}, with ΔK in MPa√m.", self.first.text())).source(sources::BS7910),
            Some(second) => step.source(sources::BS7910_STAGES).remark(format!(
                "The slower of two stages holds, with ΔK in MPa√m. The first has {}, and the second {}.",
                self.first.text(),
                second.text()
            )),
        }
    }

    fn needs_mean(&self) -> bool {
        false
    }

    fn check_use(&self, yield_stress: Option<Stress>, notes: &mut ScopeNotes) {
        if self.medium != Medium::Air
            && let Some(strength) = yield_stress.filter(|strength| exceeds(strength.0, STRONGEST_AT_SEA.0))
        {
            let reason = format!(
                "at sea the BS 7910 laws hold up to a yield stress of {STRONGEST_AT_SEA}, and this steel has {strength}"
            );
            notes.add(Scope::Material, reason);
        }
    }

    fn weld_medium(&self) -> Option<Medium> {
        Some(self.medium)
    }

    fn constants(&self) -> Option<PowerConstants> {
        self.second.is_none().then_some(self.first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    // The meeting points that go with the published constants, in N/mm^1.5.
    #[test]
    fn the_stages_meet_where_the_standard_changes_between_them() {
        for (medium, meeting) in [(Medium::Air, 144.0), (Medium::Marine, 748.0), (Medium::Cathodic, 290.0)] {
            let law = Bs7910::two_stage(medium);
            let range = meeting / 1e3f64.sqrt();
            assert_close(law.first.at(range).0, law.second.unwrap().at(range).0, 0.01);
        }
    }
}
