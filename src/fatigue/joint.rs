//! A place that is assessed, welded or not.

use super::crack::{Body, Flaw, Location};
use super::curve::{Curve, NotchCredit, Part, SnCurve};
use super::from_strength::NotchSensitivity;
use super::local_stress::ResidualMean;
use super::strain::StrainCurve;
use super::{Error, Length, Loading, LocalStress, Material, Notch, NotchFactor, Residual, Result, Stress, Supplied};
use crate::units::exceeds;
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Joint {
    pub material: Material,
    pub curve: Option<Curve>,
    /// For a shear stress that acts together with the normal one.
    pub shear_curve: Option<Curve>,
    /// A joint has this or an S-N `curve`, never both.
    pub strain_curve: Option<Arc<StrainCurve>>,
    pub stated_kt: Option<f64>,
    pub notch: Option<Notch>,
    pub residual: Option<Residual>,
    pub flaw: Option<Flaw>,
    /// The shape factor of a custom flaw, from its depth.
    pub own_shape_factor: Option<Supplied<Length, f64>>,
    pub thickness: Option<Length>,
    pub width: Option<Length>,
    /// Of a round bar.
    pub diameter: Option<Length>,
    /// The diameter of a hole from which the flaw starts.
    pub hole: Option<Length>,
    /// The length over both toes of a welded attachment; zero if the script says that there is no toe.
    pub attachment: Option<Length>,
    pub overload: Option<Stress>,
    pub stated_loading: Option<Loading>,
    pub profile_use: ProfileUse,
}

/// How an S-N curve meets a residual stress that changes with depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProfileUse {
    /// Its most tensile value acts together with the load at the surface.
    #[default]
    MostTensile,
    ByDepth,
}

impl Joint {
    pub const DEFAULT_KT: f64 = 1.0;

    /// The joint as it is assessed: its curves are made for its notch and loading, and its inputs fit together.
    pub fn completed(mut self) -> Result<Self> {
        let part = Part { loading: self.stated_loading, diameter: self.bar_diameter(), notch: self.notch };
        let in_torsion = Part { loading: Some(Loading::Torsion), ..part };
        self.curve = self.curve.map(|curve| curve.made_for(part)).transpose()?;
        self.shear_curve = self.shear_curve.map(|curve| curve.made_for(in_torsion)).transpose()?;
        if self.shear_curve.as_ref().and_then(Curve::fixed).is_some_and(|curve| !curve.is_shear()) {
            return Err(Error::input("shear_curve", "the `shear_curve` is a curve for normal stress")
                .help("give it `shear: true`"));
        }
        if let Some(strength) = self.fixed_curve().and_then(|curve| curve.validity.estimated_from) {
            self.material = self.material.completed_by(strength);
        }
        if let Some(estimate) = self.strain_curve.as_ref().and_then(|curve| curve.estimate()) {
            self.material = self.material.completed_by(estimate.from);
        }
        if self.profile_use == ProfileUse::ByDepth && self.strain_curve.is_some() {
            return Err(Error::input(
                "by_depth",
                "`by_depth` needs an S-N curve, as a notch rule holds only at the root",
            )
            .help("leave `by_depth` out; `strain_life` takes the most tensile value of a profile"));
        }
        self.notch.map(|notch| notch.check_loading(self.notch_loading())).transpose()?;
        if self.profile_use == ProfileUse::ByDepth && !matches!(self.residual, Some(Residual::Profile(_))) {
            return Err(Error::input("by_depth", "`by_depth` needs a residual stress that changes with depth")
                .help("give the joint `residual: residual(depth: […], stress: […])`"));
        }
        if let (Some(hole), Some(width)) = (self.hole, self.width)
            && !exceeds(width.0, hole.0)
        {
            return Err(Error::input("hole", format!("a hole of {hole} does not fit in the width of {width}")));
        }
        self.flaw.map(|flaw| self.body().check_shape(flaw.crack().map(|crack| crack.shape))).transpose()?;
        self.check_flaw_fits()?;
        Ok(self)
    }

    /// The elastic stress concentration factor.
    pub fn kt(&self) -> f64 {
        self.kt_in(self.notch_loading())
    }

    /// A stated factor holds for every loading.
    pub fn kt_in(&self, loading: Loading) -> f64 {
        self.notch.map(|notch| notch.kt(loading)).or(self.stated_kt).unwrap_or(Self::DEFAULT_KT)
    }

    /// A shear stress at a notch is that of torsion.
    pub fn notch_loading(&self) -> Loading {
        if self.is_shear() { Loading::Torsion } else { self.loading() }
    }

    /// `None` unless the curve gives credit for a small notch in this way.
    pub fn notch_sensitivity(&self) -> Option<NotchSensitivity> {
        let curve = self.fixed_curve().filter(|curve| curve.validity.notch_credit == NotchCredit::Sensitivity)?;
        let ultimate = curve.validity.estimated_from?.ultimate;
        Some(NotchSensitivity { ultimate, loading: self.notch_loading(), radius: self.notch?.radius() })
    }

    /// What takes a nominal stress to the joint's curve.
    pub fn factor_on_curve(&self) -> NotchFactor {
        match self.notch_sensitivity() {
            Some(sensitivity) => NotchFactor { value: sensitivity.kf(self.kt()), credit: NotchCredit::Sensitivity },
            None => NotchFactor { value: self.kt(), credit: NotchCredit::None },
        }
    }

    /// The joint as its shear stress alone meets it, if it has a curve for that.
    pub fn in_shear(&self) -> Option<Self> {
        let curve = Some(self.shear_curve.clone()?);
        Some(Self { curve, shear_curve: None, stated_loading: Some(Loading::Torsion), ..self.clone() })
    }

    pub fn bar_diameter(&self) -> Option<Length> {
        self.notch.and_then(Notch::bar_diameter).or(self.diameter)
    }

    pub fn fixed_curve(&self) -> Option<&SnCurve> {
        self.curve.as_ref()?.fixed().map(|curve| &**curve)
    }

    pub fn loading(&self) -> Loading {
        self.stated_loading.unwrap_or_default()
    }

    /// Whether the stress is a shear stress, whose sign is only a convention. Either the loading or the curve says so.
    pub fn is_shear(&self) -> bool {
        self.loading() == Loading::Torsion || self.fixed_curve().is_some_and(SnCurve::is_shear)
    }

    /// The part around the joint's crack.
    pub fn body(&self) -> Body {
        let or_infinite = |length: Option<Length>| length.map_or(f64::INFINITY, |length| length.0);
        Body {
            thickness: or_infinite(self.thickness),
            width: or_infinite(self.width),
            diameter: or_infinite(self.bar_diameter()),
            hole_radius: self.hole.unwrap_or_default().0 / 2.0,
            attachment: self.attachment.unwrap_or_default().0,
            loading: self.loading(),
        }
    }

    /// An error if the flaw does not fit in the plate.
    pub fn check_flaw_fits(&self) -> Result<()> {
        let Some(flaw) = self.flaw else { return Ok(()) };
        flaw.crack().map(|crack| self.body().check_fits(crack)).transpose()?;
        if let (Some(size), Some(thickness), Some(width)) = (flaw.sqrt_area(), self.thickness, self.width)
            && !exceeds(thickness.0 * width.0, size.0 * size.0)
        {
            let message = format!("a flaw of √area {size} fills the whole section of {thickness} by {width}");
            return Err(Error::input("flaw", message));
        }
        Ok(())
    }

    pub fn need_strain_curve(&self) -> Result<&Arc<StrainCurve>> {
        if self.curve.is_some() {
            return Err(Error::input("joint", "`strain_life` needs a strain curve, and this joint has an S-N curve")
                .help("give the joint `curve: strain_curve(…)`, or use `method: miner()`"));
        }
        self.strain_curve.as_ref().ok_or_else(|| missing("curve", "strain_curve(steel)", "`strain_life`"))
    }

    pub fn need_curve(&self, needed_for: &str) -> Result<&Curve> {
        if self.strain_curve.is_some() {
            let message = format!("{needed_for} needs an S-N curve, and this joint has a strain curve");
            return Err(Error::input("joint", message).help("assess the joint with `method: strain_life()`"));
        }
        self.curve.as_ref().ok_or_else(|| match self.material.ultimate {
            None => missing("curve", "en1993(80)", needed_for),
            Some(_) => Error::Unstated {
                message: format!("{needed_for} needs the `curve` of the joint"),
                help: "for a machined part, estimate one from the strength: `curve: shigley(material, finish: …, \
                    survival: …)` for wrought steel, or `curve: fkm_curve(material, roughness: …)`; a weld takes \
                    the curve of its design code"
                    .to_owned(),
            },
        })
    }

    pub fn need_flaw(&self, needed_for: &str, example: &'static str) -> Result<Flaw> {
        self.flaw.ok_or_else(|| missing("flaw", example, needed_for))
    }

    /// For nominal cycles that include the partial factor `factor`. Of a profile it takes the most tensile value that a
    /// surface flaw reaches, or else the most tensile of all.
    pub fn local_stress(&self, factor: f64) -> Result<LocalStress> {
        let residual = match &self.residual {
            None => ResidualMean { stress: Stress(0.0), relaxes_at: None },
            Some(Residual::Uniform { stress, relax }) => {
                // On a strain curve the yielding relaxes it already.
                let relax = *relax && self.strain_curve.is_none();
                let relaxes_at = relax.then(|| self.material.need_yield("`relax: true`")).transpose()?;
                ResidualMean { stress: *stress, relaxes_at }
            }
            Some(Residual::Profile(profile)) => {
                let at_surface = self.flaw.filter(|flaw| flaw.location == Location::Surface);
                let reach = at_surface.and_then(|flaw| flaw.depth().or(flaw.sqrt_area()));
                let stress = profile.most_tensile_down_to(reach.unwrap_or(Length(f64::INFINITY)));
                ResidualMean { stress, relaxes_at: None }
            }
        };
        let local = LocalStress::of_normal(self.kt(), residual, factor);
        Ok(if self.is_shear() { local.in_shear() } else { local })
    }

    /// As [`Self::local_stress`], but with the credit that the curve gives a small notch.
    pub fn stress_on_curve(&self, factor: f64) -> Result<LocalStress> {
        Ok(self.local_stress(factor)?.with_factor(self.factor_on_curve()))
    }

    /// The same joint with each of its curves changed.
    pub fn with_curves(&self, change: impl Fn(&SnCurve) -> Result<SnCurve> + Send + Sync + 'static) -> Result<Self> {
        let change = std::sync::Arc::new(change);
        let changed = |curve: &Curve| {
            let change = change.clone();
            curve.map(move |curve| change(curve))
        };
        let curve = Some(changed(self.need_curve("a check of its curve")?)?);
        Ok(Self { curve, shear_curve: self.shear_curve.as_ref().map(changed).transpose()?, ..self.clone() })
    }
}

fn missing(field: &'static str, example: &'static str, needed_for: &str) -> Error {
    Error::Missing { declaration: "joint", field, example, needed_for: needed_for.to_owned() }
}
