//! A place that is assessed, welded or not.

use super::crack::{Body, Flaw, Location};
use super::curve::{Curve, SnCurve};
use super::local_stress::ResidualMean;

use super::{Error, Length, Loading, LocalStress, Material, Residual, Result, Stress};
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

    /// For nominal cycles that include the partial factor `factor`. Of a profile it takes the most tensile value that a
    /// surface flaw reaches, or else the most tensile of all.
    pub fn local_stress(&self, factor: f64) -> Result<LocalStress> {
        let residual = match &self.residual {
            None => ResidualMean { stress: Stress(0.0), relaxes_at: None },
            Some(Residual::Uniform { stress, relax }) => {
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

    /// The same joint with each of its curves changed.
    pub fn with_curves(&self, change: impl Fn(&SnCurve) -> Result<SnCurve> + Send + Sync + 'static) -> Result<Self> {
        Ok(Self { curve: Some(self.need_curve("a check of its curve")?.map(change)?), ..self.clone() })
    }
}

fn missing(field: &'static str, example: &'static str, needed_for: &str) -> Error {
    Error::Missing { declaration: "joint", field, example, needed_for: needed_for.to_owned() }
}
