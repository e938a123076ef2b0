//! The stress intensity along a crack's front, from the load and from residual stress.

use crate::fatigue::crack::{Body, Crack, IntensityCycle, Place, Points, Shape, profile_intensity};
use crate::fatigue::load::{AmplitudeMean, Summary};
use crate::fatigue::{
    Context, Error, Intensity, Joint, Length, Loading, LocalStress, Residual, Result, ScopeNotes, Stress, Supplied,
};

/// What a crack of any size in this joint is exposed to.
#[derive(Clone)]
pub struct Front<'a> {
    pub context: Context<'a>,
    pub body: Body,
    /// The script's own shape factor, and the largest size at which it may be asked for one.
    pub(super) own_factor: Option<Supplied<Length, f64>>,
    pub largest: Option<Length>,
    /// As stated. `local` says how much of it a cycle leaves.
    pub residual: Option<Residual>,
    pub local: LocalStress,
    /// Shear opens one 45° plane or the other, and bending one face of a through crack or the other.
    pub(super) opens_either_way: bool,
}

/// One point of the front of one crack.
#[derive(Clone, Copy, Debug)]
pub struct Tip {
    pub shape_factor: f64,
    /// The same without the concentration of a hole or a weld toe, which must not raise a short crack's threshold.
    pub plain_factor: f64,
    /// The plain factor in tension, where there is a uniform residual stress.
    pub(super) residual_factor: f64,
    /// Applied K for each MPa of nominal stress.
    per_stress: f64,
    /// Of the residual stress as stated.
    pub residual: Intensity,
    local: LocalStress,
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
        let [a, b] = [cycle.max(), cycle.min()].map(|stress| self.applied(stress).0 + residual);
        IntensityCycle::between(a.max(b), a.min(b))
    }
}

impl<'a> Front<'a> {
    /// The joint's crack and its surroundings, for nominal stresses that include the partial factor `factor`.
    pub fn of(joint: &Joint, context: Context<'a>, factor: f64, needed_for: &str) -> Result<(Self, Crack)> {
        let flaw = joint.need_flaw(needed_for, "flaw(depth: 0.2 mm)")?;
        let crack = flaw.crack().ok_or_else(|| Error::Missing {
            declaration: "flaw",
            field: "depth",
            example: "0.2 mm",
            needed_for: format!("{needed_for}, which cannot use a `sqrt_area`,"),
        })?;
        if flaw.solved_crack().is_none() {
            return Err(Error::input(
                "joint",
                format!("{needed_for} is for cracks that reach the surface, and this flaw does not"),
            )
            .help("use `murakami()` or `four_parameter()` for a buried defect, or give it `shape: \"embedded\"`"));
        }
        let opens_either_way =
            matches!((joint.loading(), crack.shape), (Loading::Torsion, _) | (Loading::Bending, Shape::Through));
        let front = Self {
            context,
            body: joint.body(),
            own_factor: joint.own_shape_factor.clone(),
            largest: None,
            residual: joint.residual.clone(),
            local: joint.local_stress(factor)?,
            opens_either_way,
        };
        front.body.check_shape(Some(crack.shape))?;
        front.body.check_loading(crack)?;
        if front.has_profile() && crack.shape != Shape::HalfEllipse {
            return Err(Error::input(
                "joint",
                format!("the residual stress at {} must be uniform, and this is a profile", crack.shape.name()),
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

    /// The steps of the budget that `tips` takes.
    pub fn cost(&self) -> u64 {
        10 + self.residual.as_ref().map_or(0, Residual::cost)
    }

    /// The stress at the surface of the sound part over the nominal stress, as far as it is known. That at an open
    /// hole is three times the gross stress.
    pub fn concentration(&self) -> f64 {
        if self.body.has_hole() { 3.0 * self.local.kt } else { self.local.kt }
    }

    pub fn at_most_largest(&self, crack: Crack) -> Crack {
        match self.largest {
            Some(largest) if crack.size() > largest => crack.resized(largest),
            _ => crack,
        }
    }

    /// What the geometry's shape factors are multiplied by.
    fn own_factor(&self, crack: Crack) -> Result<f64> {
        self.own_factor.as_ref().map_or(Ok(1.0), |factor| factor(self.context, self.at_most_largest(crack).size()))
    }

    /// The shape factors for an even stress on the crack's own faces.
    pub fn factors_in_tension(&self, crack: Crack) -> Result<Points<f64>> {
        let own = self.own_factor(crack)?;
        let factors = self.body.in_tension().plain_factors(crack);
        Ok(Points::from_fn(|place| own * factors.at(place)))
    }

    pub fn tips(&self, crack: Crack) -> Result<Points<Tip>> {
        let own = self.own_factor(crack)?;
        let root = crack.root_pi_a();
        let factors = self.body.shape_factors(crack);
        let factors = Points::from_fn(|place| own * factors.at(place));
        let plain = if self.body.concentrates_stress() { self.body.plain_factors(crack) } else { factors };
        let mut residual_factors = Points::default();
        let residual = match &self.residual {
            Some(Residual::Profile(profile)) => profile_intensity(profile, crack.a, crack.c, self.body.thickness),
            Some(Residual::Uniform { stress, .. }) => {
                residual_factors =
                    if self.body.loading == Loading::Tension { plain } else { self.factors_in_tension(crack)? };
                Points::from_fn(|place| Intensity(residual_factors.at(place) * stress.0 * root))
            }
            None => Points::default(),
        };
        Ok(Points::from_fn(|place| Tip {
            shape_factor: factors.at(place),
            plain_factor: plain.at(place),
            residual_factor: residual_factors.at(place),
            per_stress: self.local.kt * factors.at(place) * root,
            residual: residual.at(place),
            local: self.local,
        }))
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
    pub fn largest_under(&self, crack: Crack, load: &Summary) -> Result<Intensity> {
        Ok(self.largest(&self.tips(crack)?, &[Stress(load.highest), Stress(load.lowest)]))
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
