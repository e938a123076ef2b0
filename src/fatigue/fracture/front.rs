//! The stress intensity along a crack's front, from the load and from residual stress.

use crate::fatigue::crack::{Body, Crack, Location, Place, Points, profile_intensity};
use crate::fatigue::load::{AmplitudeMean, Summary};
use crate::fatigue::{Error, Intensity, Joint, Loading, LocalStress, Residual, Result, ScopeNotes, Stress};

/// What a crack of any size in this joint is exposed to.
#[derive(Clone)]
pub struct Front {
    pub body: Body,

    /// As stated. `local` says how much of it a cycle leaves.
    pub residual: Option<Residual>,
    pub local: LocalStress,
    /// Shear opens one 45° plane or the other, and bending one face of a through crack or the other.
    opens_either_way: bool,
}

/// One point of the front of one crack.
#[derive(Clone, Copy, Debug)]
pub struct Tip {
    pub shape_factor: f64,
    /// Applied K for each MPa of nominal stress.
    per_stress: f64,
    /// Of the residual stress as stated.
    pub residual: Intensity,
    local: LocalStress,
}

/// A cycle as a tip feels it. A closed crack feels nothing, so neither end is below zero.
#[derive(Clone, Copy, Debug)]
pub struct IntensityCycle {
    pub max: Intensity,
    pub min: Intensity,
}

impl IntensityCycle {
    pub fn range(self) -> Intensity {
        Intensity(self.max.0 - self.min.0)
    }

    pub fn ratio(self) -> f64 {
        if self.max.0 > 0.0 { self.min.0 / self.max.0 } else { 0.0 }
    }
}

impl Tip {
    pub fn applied(self, nominal: Stress) -> Intensity {
        Intensity(self.per_stress * nominal.0)
    }

    /// The K of the residual stress during a cycle whose nominal maximum is `max`.
    pub fn residual_under(self, max: Stress) -> Intensity {
        Intensity(self.residual.0 * self.local.residual_share_under(max))
    }

    /// Under one steady stress.
    pub fn total(self, nominal: Stress) -> Intensity {
        Intensity(self.applied(nominal).0 + self.residual_under(nominal).0)
    }

    /// A factored cycle, without the factor on a mean that closes this tip.
    pub fn with_worse_mean(self, cycle: AmplitudeMean) -> AmplitudeMean {
        let opening = self.per_stress.signum();
        self.local.with_worse_mean(cycle.in_sense(opening)).in_sense(opening)
    }

    #[inline]
    pub fn intensity_cycle(self, factored: AmplitudeMean) -> IntensityCycle {
        let residual = self.residual_under(factored.max()).0;
        let cycle = self.with_worse_mean(factored);
        // Deep in a bent plate the shape factor is negative, and the ends change places.
        let [a, b] = [cycle.max(), cycle.min()].map(|stress| (self.applied(stress).0 + residual).max(0.0));
        IntensityCycle { max: Intensity(a.max(b)), min: Intensity(a.min(b)) }
    }
}

impl Front {
    /// The joint's crack and its surroundings, for nominal stresses that include the partial factor `factor`.
    pub fn of(joint: &Joint, factor: f64, needed_for: &str) -> Result<(Self, Crack)> {
        let flaw = joint.need_flaw(needed_for, "flaw(depth: 0.2 mm)")?;
        let crack = flaw.crack().ok_or_else(|| Error::Missing {
            declaration: "flaw",
            field: "depth",
            example: "0.2 mm",
            needed_for: format!("{needed_for}, which cannot use a `sqrt_area`,"),
        })?;
        if flaw.location != Location::Surface {
            return Err(Error::input(
                "joint",
                format!("{needed_for} is for cracks that reach the surface, and this flaw does not"),
            )
            .help("use `murakami()` or `four_parameter()` for a buried defect"));
        }
        let opens_either_way =
            matches!((joint.loading(), crack), (Loading::Torsion, _) | (Loading::Bending, Crack::Through { .. }));
        let front = Self {
            body: joint.body(),

            residual: joint.residual.clone(),
            local: joint.local_stress(factor)?,
            opens_either_way,
        };
        front.body.check_loading(crack)?;
        if front.has_profile() && !crack.has_two_points() {
            return Err(Error::input(
                "joint",
                "the residual stress at an edge or through crack must be uniform, and this is a profile",
            )
            .help("give the `residual` a single `stress` and no `depth`"));
        }
        Ok((front, crack))
    }

    pub fn has_profile(&self) -> bool {
        matches!(self.residual, Some(Residual::Profile(_)))
    }

    pub fn check_range(&self, crack: Crack, notes: &mut ScopeNotes) {
        self.body.check_range(crack, self.has_profile(), notes);
    }

    pub fn tips(&self, crack: Crack) -> Points<Tip> {
        let (factors, root) = (self.body.shape_factors(crack), crack.root_pi_a());
        let residual = match (&self.residual, crack) {
            (Some(Residual::Profile(profile)), Crack::HalfEllipse { depth, half_length }) => {
                profile_intensity(profile, depth, half_length, self.body.thickness)
            }
            (Some(Residual::Uniform { stress, .. }), _) => {
                let tension = if self.body.loading == Loading::Tension {
                    factors
                } else {
                    self.body.in_tension().shape_factors(crack)
                };
                Points::from_fn(|place| Intensity(tension.at(place) * stress.0 * root))
            }
            _ => Points::default(),
        };
        Points::from_fn(|place| Tip {
            shape_factor: factors.at(place),
            per_stress: self.local.kt * factors.at(place) * root,
            residual: residual.at(place),
            local: self.local,
        })
    }

    /// The signs with which the nominal stress can open the crack.
    pub fn senses(&self) -> &'static [f64] {
        if self.opens_either_way { &[1.0, -1.0] } else { &[1.0] }
    }

    /// A nominal cycle as the sound material feels it: where either sign opens a crack, its mean counts as tensile.
    pub fn in_worse_sense(&self, cycle: AmplitudeMean) -> AmplitudeMean {
        self.local.with_worse_mean(cycle.in_sense(if self.opens_either_way { cycle.mean.0.signum() } else { 1.0 }))
    }

    /// The largest K anywhere on the front under the extremes of a load.
    pub fn largest_under(&self, crack: Crack, load: &Summary) -> Intensity {
        self.largest(&self.tips(crack), &[Stress(load.highest), Stress(load.lowest)])
    }

    /// The largest K anywhere on the front under any of these nominal stresses.
    pub fn largest(&self, tips: &Points<Tip>, stresses: &[Stress]) -> Intensity {
        let nominal = self
            .senses()
            .iter()
            .flat_map(|sense| stresses.iter().map(move |stress| self.local.worse_mean(Stress(sense * stress.0))));
        Intensity(
            nominal.flat_map(|stress| Place::BOTH.map(|place| tips.at(place).total(stress).0)).fold(0.0, f64::max),
        )
    }
}

impl AmplitudeMean {
    /// As a crack feels it that is opened by stress with the sign of `sense`.
    pub fn in_sense(self, sense: f64) -> Self {
        Self { mean: Stress(sense * self.mean.0), ..self }
    }
}
