//! Doubts about the joint: inputs that go unused or contradict each other, and residual stress that the load leaves.

use super::Inquiry;
use crate::fatigue::crack::Shape;
use crate::fatigue::curve::{Curve, MeanRule, MeanStress, RatioBasis, SnCurve, StatedBy};
use crate::fatigue::fracture::SmoothLimit;
use crate::fatigue::load::{Block, Load};
use crate::fatigue::{Family, Joint, Length, ProfileUse, Residual, Result, Scope, Slip, SlipKind, Stress};
use crate::units::{exceeds, show_against, show_rounded};

/// A rule's strength may be this many times the material's, as one may be typical and the other a minimum.
const STRENGTH_MARGIN: f64 = 1.1;

pub fn unused_thickness_exponent(joint: &Joint, curve: &SnCurve) -> Option<Slip> {
    let is_stated =
        curve.validity.has_stated_exponent && curve.thickness_exponent.is_some_and(|exponent| exponent > 0.0);
    (is_stated && joint.thickness.is_none()).then(|| {
        Slip::new(
            SlipKind::UnusedThicknessExponent,
            "the curve states a `thickness_exponent`, but no `thickness` is given, so the strength is not reduced",
            "give the `thickness` of the plate",
        )
    })
}

/// A curve with no `R` does not use the mean. That is right for a weld, but the script may have meant otherwise.
pub fn unused_mean(joint: &Joint, load: &Load, curve: &SnCurve) -> Result<Option<String>> {
    let (Some(stated_by), RatioBasis::Any, MeanStress::Unstated, Some(Curve::Fixed(_))) =
        (curve.validity.stated_by, curve.ratio, curve.mean_stress, &joint.curve)
    else {
        return Ok(None);
    };
    let local = joint.stress_on_curve(load.factors.fatigue)?;
    let unused = if local.residual.0 > 0.0 {
        format!("the tensile residual stress of {:.4}", local.residual)
    } else if stated_by == StatedBy::Amplitude {
        let largest = load.summary()?.max_range;
        let mean_if_large = |block: Block| match local.of(block.cycle()).mean {
            Some(mean) if !exceeds(largest / 2.0, block.range) => mean.0,
            _ => 0.0,
        };
        let mean = load.largest_by(mean_if_large)?.map_or(0.0, mean_if_large);
        if !exceeds(mean, local.kt * largest / 20.0) {
            return Ok(None);
        }
        format!("a tensile mean of {} MPa", show_rounded(mean, 4))
    } else {
        return Ok(None);
    };
    Ok(Some(format!(
        "the curve has no `R`, so {unused} is not used; give the curve its `R` and a `mean_stress` rule, \
         or `mean_stress: \"ignore\"` if it holds at any mean"
    )))
}

impl Inquiry<'_> {
    pub(super) fn point_to_unused_inputs(&mut self) {
        let joint = self.joint;
        if joint.shear_curve.is_some() && self.whole.shear.is_none() && self.assessment.model.is_none() {
            self.doubts.advice.push("the joint's `shear_curve` is not used, as no `shear` load is given".to_owned());
        }
        let uses_mean = self.outcome.worst_on_curve.as_ref().is_some_and(|worst| worst.curve.depends_on_mean());
        if let Some(Residual::Profile(profile)) = &joint.residual
            && joint.profile_use == ProfileUse::MostTensile
            && uses_mean
        {
            self.doubts.advice.push(format!(
                "the residual profile counts as its most tensile value, {:.4}, at the surface; to check each depth \
                 with its own stress, give the joint `by_depth: true`",
                profile.most_tensile_down_to(Length(f64::INFINITY))
            ));
        }
    }

    /// Both act only through the shape factor of a crack.
    pub(super) fn check_hole_and_toe(&mut self) {
        let method = self.assessment.method();
        let body = self.joint.body();
        if method.uses_shape_factors() {
            if body.has_hole() {
                self.doubts.advice.push("the load is the stress on the gross section, away from the hole".to_owned());
            }
            let is_plate_crack = self
                .joint
                .flaw
                .and_then(|flaw| flaw.crack())
                .is_some_and(|crack| !matches!(crack.shape, Shape::Bar | Shape::Custom));
            if is_plate_crack && self.joint.diameter.is_some() && self.joint.thickness.is_none() {
                let reason = "the joint has a `diameter`, but this shape of crack is for a plate and does not use it; \
                    give the flaw `shape: \"bar\"`, or the joint a `thickness`";
                self.doubts.notes.add(Scope::CrackSize, reason);
            }

            return;
        }
        let unused =
            |field: &str| format!("the joint's `{field}` is for a crack, and `{}` does not use it", method.name());
        if body.has_hole() && self.joint.stated_kt.is_none() {
            let reason = format!("{}; give the joint a `kt`, or a `notch` in its place", unused("hole"));
            self.doubts.notes.add(Scope::Notch, reason);
        } else if body.has_hole() {
            self.doubts.advice.push(unused("hole"));
        }
        if body.attachment > 0.0 {
            self.doubts.advice.push(unused("attachment"));
        }
    }

    pub(super) fn check_partial_factor(&mut self, curve: &SnCurve) {
        if curve.validity.needs_partial_factor && self.assessment.gamma_m.is_none() {
            let reason = "the guideline uses this curve only with a safety factor; state it as `gamma_m`, such as 1.5";
            self.doubts.notes.add(Scope::PartialFactor, reason);
        }
    }

    pub(super) fn check_contradictions(&mut self, curve: &SnCurve) {
        let material = &self.joint.material;
        if let MeanStress::Rule(MeanRule::Goodman { strength, .. } | MeanRule::Gerber { strength }) = curve.mean_stress
            && let Some(ultimate) = material.ultimate
            && exceeds(strength.0, STRENGTH_MARGIN * ultimate.0)
            && curve.validity.estimated_from.is_none()
        {
            self.doubts.slips.push(Slip::new(
                SlipKind::OtherMaterial,
                format!("the curve's mean stress rule has a strength of {strength}, but the `ultimate` is {ultimate}"),
                "make the rule from the joint's own material, as in `goodman(steel.ultimate)`",
            ));
        }
        let is_light_metal = curve.validity.default_yield.is_some()
            || matches!(material.family, Some(Family::Titanium | Family::WroughtAluminium | Family::CastAluminium));
        if is_light_metal
            && matches!(self.joint.residual, Some(Residual::Uniform { relax: true, stress }) if stress.0 > 0.0)
        {
            self.doubts.slips.push(Slip::new(
                SlipKind::RelaxedLightMetal,
                "`relax: true` is right for steel, but this joint is of titanium or aluminium",
                "leave `relax` out, unless measurements show that the stress relaxes",
            ));
        }
    }

    /// A method on a curve does not use the material's `smooth_limit`, which may contradict an endless life.
    pub(super) fn check_smooth_limit(&mut self) -> Result<()> {
        let is_endless = self.outcome.life.is_none_or(|life| life.damage == 0.0) && !self.joint.is_shear();
        let (true, Some(smooth)) = (is_endless, SmoothLimit::of(&self.joint.material)) else { return Ok(()) };
        let local = self.joint.stress_on_curve(self.load.factors.fatigue)?;
        let usage = |block: Block| {
            let cycle = block.cycle().amplitude_mean().map(|cycle| local.with_worse_mean(cycle));
            cycle.and_then(|cycle| smooth.usage(cycle, local.kt).ok()).unwrap_or(0.0)
        };
        let largest = self.load.largest_by(usage)?.map_or(0.0, usage);
        if exceeds(largest, 1.0) {
            self.doubts.slips.push(Slip::new(
                SlipKind::OtherMaterial,
                format!(
                    "the curve gives an endless life, but the load is {} times the material's `smooth_limit`",
                    show_against(largest, 1.0, 3)
                ),
                "check that the curve and the `smooth_limit` are those of the same material and surface",
            ));
        }
        Ok(())
    }

    /// A notch that yields in compression is left in tension, which an elastic calculation does not see.
    pub(super) fn check_yield_in_compression(&mut self) -> Result<()> {
        let joint = self.joint;
        let stated = match joint.residual {
            None => 0.0,
            Some(Residual::Uniform { stress, .. }) if stress.0 >= 0.0 => stress.0,
            // The guards see to a compressive residual stress.
            Some(_) => return Ok(()),
        };
        let Some(yield_stress) = joint.material.yield_stress else { return Ok(()) };
        if joint.is_shear() || !self.assessment.method().checks_local_peak() {
            return Ok(());
        }
        let summary = self.load.summary()?;
        let to_local = joint.kt() * self.load.factors.static_checks / self.load.factors.fatigue;
        let lowest = Stress(to_local * summary.lowest);
        // Yielding in tension takes back whatever would lift the peak above the yield stress.
        let left = Stress((-yield_stress.0 - lowest.0).min(yield_stress.0 - to_local * summary.highest));
        if !summary.means_known || !exceeds(left.0, stated) {
            return Ok(());
        }
        let yielded = Joint { residual: Some(Residual::Uniform { stress: left, relax: false }), ..joint.clone() };
        if let Some(utilisation) = self.fails_with(self.assessment.method(), &yielded)? {
            let reason = format!(
                "the notch yields in compression at a local stress of {lowest:.4}, which leaves a tension of about \
                 {left:.3}; with that as its `residual`, the utilisation would be {utilisation}"
            );
            self.doubts.notes.add(Scope::Yield, reason);
        }
        Ok(())
    }
}
