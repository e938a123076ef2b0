//! A place that is assessed, welded or not.

use super::crack::{Body, Flaw, Location};
use super::curve::Curve;
use super::load::Cycle;
use super::working::{Step, figure};
use super::{Error, Length, Loading, Material, Residual, Result, Stress, StressRange};
use crate::units::exceeds;

#[derive(Clone, Default)]
pub struct Joint {
    pub material: Material,
    pub curve: Option<Curve>,
    pub stated_kt: Option<f64>,
    pub residual: Option<Residual>,
    pub flaw: Option<Flaw>,
    pub thickness: Option<Length>,
    pub width: Option<Length>,
    pub overload: Option<Stress>,
    pub stated_loading: Option<Loading>,
}

/// Turns a nominal cycle into the local one: kt × nominal + residual.
#[derive(Clone, Copy, Debug)]
pub struct LocalStress {
    pub kt: f64,
    pub residual: Stress,
    shear: bool,
}

impl LocalStress {
    pub fn of(&self, nominal: Cycle) -> Cycle {
        // A mean shear stress does the same harm with either sign.
        let mean = nominal.mean.map(|mean| if self.shear { mean.0.abs() } else { mean.0 });
        Cycle {
            range: StressRange(self.kt * nominal.range.0),
            mean: mean.map(|mean| Stress(self.kt * mean + self.residual.0)),
        }
    }

    /// The hand calculation of `of`; `which` says which cycle this is, such as "largest".
    pub fn steps(&self, nominal: Cycle, which: &str, with_mean: bool) -> Vec<Step> {
        let local = self.of(nominal);
        let range = Step::calculation(format!("Local range of the {which} cycle"), "Δσ = K_t · Δσ_nom");
        let mut steps = vec![range.with("K_t", self.kt).with("Δσ_nom", nominal.range).gives(local.range)];
        if let (true, Some(mean), Some(cycle)) = (with_mean, nominal.mean, local.amplitude_mean()) {
            let formula = if self.shear { "σ_m = K_t · abs(σ_nom) + σ_r" } else { "σ_m = K_t · σ_nom + σ_r" };
            let step = Step::calculation("Its local mean", formula)
                .with("K_t", self.kt)
                .with("σ_nom", mean)
                .with("σ_r", self.residual);
            steps.push(
                step.gives(cycle.mean).remark(format!("The local stress ratio is R = {}.", figure(cycle.ratio()))),
            );
        }
        steps
    }
}

impl Joint {
    pub const DEFAULT_KT: f64 = 1.0;

    pub fn kt(&self) -> f64 {
        self.stated_kt.unwrap_or(Self::DEFAULT_KT)
    }

    pub fn loading(&self) -> Loading {
        self.stated_loading.unwrap_or_default()
    }

    /// Whether the stress is a shear stress, whose sign is only a convention. Either the loading or the curve says so.
    pub fn is_shear(&self) -> bool {
        self.loading() == Loading::Torsion || matches!(&self.curve, Some(Curve::Fixed(curve)) if curve.is_shear())
    }

    /// The plate around the joint's crack.
    pub fn body(&self) -> Body {
        let or_infinite = |length: Option<Length>| length.map_or(f64::INFINITY, |length| length.0);
        Body { thickness: or_infinite(self.thickness), width: or_infinite(self.width), loading: self.loading() }
    }

    /// An error if the flaw does not fit in the plate.
    pub fn check_flaw_fits(&self) -> Result<()> {
        let Some(flaw) = self.flaw else { return Ok(()) };
        if let (Some(depth), Some(thickness)) = (flaw.depth(), self.thickness)
            && !exceeds(thickness.0, depth.0)
        {
            let message = format!("the flaw is {depth} deep, which is not less than the thickness of {thickness}");
            return Err(Error::input("flaw", message)
                .help("a crack through the plate is `flaw(shape: \"through\", half_length: …)`"));
        }
        if let (Some(half_length), Some(width)) = (flaw.half_length(), self.width)
            && !exceeds(width.0, 2.0 * half_length.0)
        {
            let length = Length(2.0 * half_length.0);
            return Err(Error::input(
                "flaw",
                format!("the flaw is {length} long, which is not less than the width of {width}"),
            ));
        }
        if let (Some(size), Some(thickness), Some(width)) = (flaw.sqrt_area(), self.thickness, self.width)
            && !exceeds(thickness.0 * width.0, size.0 * size.0)
        {
            let message = format!("a flaw of √area {size} fills the whole section of {thickness} by {width}");
            return Err(Error::input("flaw", message));
        }
        Ok(())
    }

    pub fn need_curve(&self, needed_for: &str) -> Result<&Curve> {
        self.curve.as_ref().ok_or_else(|| missing("curve", "en1993(80)", needed_for))
    }

    pub fn need_flaw(&self, needed_for: &str, example: &'static str) -> Result<Flaw> {
        self.flaw.ok_or_else(|| missing("flaw", example, needed_for))
    }

    /// The residual stress that is left once a nominal stress of `highest` has acted.
    pub fn residual_after(&self, highest: impl FnOnce() -> Result<Stress>) -> Result<Option<Residual>> {
        let Some(Residual::Uniform { stress, relax: true }) = self.residual else { return Ok(self.residual.clone()) };
        let yield_stress = self.material.need_yield("`relax: true`")?;
        let stress = Stress(stress.0.min(yield_stress.0 - self.kt() * highest()?.0));
        Ok(Some(Residual::Uniform { stress, relax: false }))
    }

    /// Of a profile it takes the most tensile value that a surface flaw reaches, or else that of all.
    pub fn local_stress(&self, residual: Option<&Residual>) -> LocalStress {
        let reach = self
            .flaw
            .filter(|flaw| flaw.location == Location::Surface)
            .and_then(|flaw| flaw.depth().or(flaw.sqrt_area()));
        let residual = match residual {
            None => Stress(0.0),
            Some(Residual::Uniform { stress, .. }) => *stress,
            Some(Residual::Profile(profile)) => profile.most_tensile_down_to(reach.unwrap_or(Length(f64::INFINITY))),
        };
        LocalStress { kt: self.kt(), residual, shear: self.is_shear() }
    }
}

fn missing(field: &'static str, example: &'static str, needed_for: &str) -> Error {
    Error::Missing { declaration: "joint", field, example, needed_for: needed_for.to_owned() }
}
