//! Every depth of a residual profile, each with its own residual stress and its share of the load.

use super::search::{SearchHints, find_load_factor};
use crate::fatigue::chart::{Axis, Chart, ChartType, Mark, Series, SeriesColour, millimetres};
use crate::fatigue::load::Load;
use crate::fatigue::method::{self, Basis, Field, Findings, Method, Outcome};
use crate::fatigue::working::{Role, Step, Working};
use crate::fatigue::{Error, Joint, Length, Loading, Profile, ProfileUse, Residual, Result, Stress, sources};
use crate::units::exceeds;

/// At least this many depths are tried before the worst is narrowed down.
const FIRST_TRIALS: usize = 24;
const NARROWINGS: usize = 24;
/// Of the last depth of a profile: far enough under it for its compression to have ended.
const JUST_UNDER: f64 = 1.0 + 1e-9;

/// The method's outcome at the place that decides, before any guard.
pub(super) fn assess(method: &dyn Method, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
    match Section::of(method, joint, load)? {
        Some(section) => section.assess(working),
        None => method::assess(method, joint, load, working),
    }
}

/// Stress and strength against depth, for a joint that is assessed by depth.
pub(super) fn chart(method: &dyn Method, joint: &Joint, load: &Load) -> Result<Option<Chart>> {
    Section::of(method, joint, load)?.map(|section| section.chart()).transpose()
}

struct Section<'a> {
    method: &'a dyn Method,
    joint: &'a Joint,
    load: Load<'a>,
    profile: &'a Profile,
    /// Where the load has fallen to zero. It does not fall in tension.
    neutral: Option<Length>,
}

/// How near a depth is to failure. Under a fatigue limit every depth has no damage, and then the range decides.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Severity {
    utilisation: f64,
    range: f64,
}

impl<'a> Section<'a> {
    fn of(method: &'a dyn Method, joint: &'a Joint, load: &Load<'a>) -> Result<Option<Self>> {
        let (ProfileUse::ByDepth, Some(Residual::Profile(profile))) = (joint.profile_use, &joint.residual) else {
            return Ok(None);
        };
        if method.basis() == Basis::Flaw {
            let message = format!("`by_depth` is for a part with no flaw, and `{}` assesses a flaw", method.name());
            return Err(Error::input("method", message).help("leave `by_depth` out; the flaw's depth decides"));
        }
        let neutral = if joint.loading() == Loading::Tension { None } else { Some(half_size(joint)?) };
        if let Ok(Length(half)) = half_size(joint)
            && exceeds(profile.last_depth().0, 2.0 * half)
        {
            let (deepest, size) = (profile.last_depth(), Length(2.0 * half));
            let message = format!("the residual profile goes down to {deepest}, in a part that is {size} thick");
            return Err(Error::input("joint", message).help("check the unit of its depths"));
        }
        Ok(Some(Self { method, joint, load: *load, profile, neutral }))
    }

    fn load_share(&self, depth: Length) -> f64 {
        self.neutral.map_or(1.0, |neutral| 1.0 - depth.0 / neutral.0)
    }

    fn joint_at(&self, depth: Length) -> Joint {
        let residual = Some(Residual::Uniform { stress: self.profile.at(depth), relax: false });
        Joint { residual, profile_use: ProfileUse::MostTensile, ..self.joint.clone() }
    }

    fn severity(&self, depth: Length) -> Result<Severity> {
        self.load.context.control.charge(12)?;
        let load = share_of(&self.load, self.load_share(depth));
        let load = if load.is_costly()? { load.roughly() } else { load };
        let outcome = method::assess(self.method, &self.joint_at(depth), &load, &mut Working::silent())?;
        Ok(Severity {
            utilisation: if outcome.failure.is_some() { f64::INFINITY } else { outcome.utilisation },
            range: outcome.worst_on_curve.map_or(0.0, |worst| worst.range.0),
        })
    }

    /// The surface, each point of the profile, and some depths between them, from the surface down.
    fn depths(&self, least: usize) -> Vec<Length> {
        let deepest = self.neutral.map_or(f64::INFINITY, |neutral| 0.999 * neutral.0);
        let stated = self.profile.points().iter().map(|point| point.depth.0);
        let under_last = (self.profile.last_depth().0 * JUST_UNDER).max(f64::MIN_POSITIVE);
        let mut corners: Vec<f64> = [0.0].into_iter().chain(stated).map(|depth| depth.min(deepest)).collect();
        corners.dedup();
        let steps = least.div_ceil(corners.len());
        let between = |pair: &[f64]| {
            let [from, to] = [pair[0], pair[1]];
            (0..steps).map(move |step| from + (to - from) * step as f64 / steps as f64)
        };
        let ends = [corners[corners.len() - 1], under_last.min(deepest)];
        corners.windows(2).flat_map(between).chain(ends).map(Length).collect()
    }

    /// Of two depths that are as bad, the shallower.
    fn critical_depth(&self) -> Result<Length> {
        let depths = self.depths(FIRST_TRIALS);
        let mut worst = (0, self.severity(depths[0])?);
        for (index, &depth) in depths.iter().enumerate().skip(1) {
            let severity = self.severity(depth)?;
            if severity > worst.1 {
                worst = (index, severity);
            }
        }
        // Under some mean stress rules, the worst depth lies between two points of the profile.
        let (index, mut most) = worst;
        let mut depth = depths[index].0;
        let mut reach =
            [depth - depths[index.saturating_sub(1)].0, depths[(index + 1).min(depths.len() - 1)].0 - depth];
        for _ in 0..NARROWINGS {
            let side = usize::from(reach[1] > reach[0]);
            reach[side] /= 2.0;
            let trial = depth + if side == 0 { -reach[0] } else { reach[1] };
            let severity = self.severity(Length(trial))?;
            if severity > most {
                (depth, most) = (trial, severity);
                reach = [reach[side]; 2];
            }
        }
        Ok(Length(depth))
    }

    fn assess(&self, working: &mut Working) -> Result<Outcome> {
        let depth = self.critical_depth()?;
        let (joint, load_share) = (self.joint_at(depth), self.load_share(depth));
        working.add_all(|| self.steps(depth));
        let mut outcome = method::assess(self.method, &joint, &share_of(&self.load, load_share), working)?;
        // The surface has the largest load and often the compression, so it has limits of scope of its own.
        let surface = method::assess(self.method, &self.joint_at(Length(0.0)), &self.load, &mut Working::silent())?;
        surface.notes.iter().for_each(|note| outcome.notes.add_once(note.scope, || note.reason.clone()));
        Ok(Outcome { findings: Box::new(AtDepth { depth, joint, load_share, findings: outcome.findings }), ..outcome })
    }

    fn steps(&self, depth: Length) -> Vec<Step> {
        let remark = "Every depth is assessed with its own residual stress, on the curve of the surface and with the \
            whole notch factor. The steps below are those of the worst.";
        let mut steps = vec![
            Step::new(Role::Calculation, "Critical depth, z").gives(depth).remark(remark).source(sources::OURS),
            Step::input("Residual stress at that depth, σ_r").gives(self.profile.at(depth)),
        ];
        steps.extend(self.neutral.map(|neutral| {
            Step::calculation("Share of the load that acts there", "k_z = 1 − z / h")
                .with("z", depth)
                .with("h", neutral)
                .gives(self.load_share(depth))
                .remark("h is half the thickness or diameter. Every nominal stress of the method includes k_z.")
        }));
        steps
    }

    /// The largest nominal range of a load of this shape that the material at `depth` could bear.
    fn strength(&self, depth: Length, surface_range: f64) -> Result<f64> {
        let joint = self.joint_at(depth);
        let usage = |factor: f64| {
            let load = self.load.trial(factor);
            Ok(method::assess(self.method, &joint, &load, &mut Working::silent())?.utilisation)
        };
        let hints = SearchHints { steepness: 2.0, is_costly: true, non_monotonic: false };
        Ok(surface_range * find_load_factor(usage(1.0)?, hints, self.load.context.control, usage)?.factor)
    }

    fn chart(&self) -> Result<Chart> {
        let range = self.load.summary()?.max_range;
        let all = self.depths(2 * FIRST_TRIALS);
        let mut depths: Vec<Length> = all.iter().copied().step_by(all.len().div_ceil(120)).collect();
        let last = all[all.len() - 1].0;
        let end = self.neutral.map_or(1.5 * last, |neutral| neutral.0.min(1.5 * last));
        depths.extend([Length(last), Length(end)]);
        let mut strength = Vec::new();
        for &depth in &depths {
            strength.push((millimetres(depth), self.strength(depth, range)?));
        }
        strength.retain(|point| point.1.is_finite());
        let applied = [0.0, end].map(|depth| (millimetres(Length(depth)), range * self.load_share(Length(depth))));
        let (x, y) = (Axis::length("Depth").starting_at(0.0), Axis::stress("Nominal stress range").starting_at(0.0));
        let mut note = "The strength is the largest range of this load, scaled with its mean, that the material could \
            bear with the residual stress of that depth."
            .to_owned();
        if self.load.shear().is_some() {
            note += " The shear stress is scaled with it.";
        }
        let residual_ends = self.profile.at(self.profile.last_depth()) < Stress(0.0);
        Ok(Chart::new(ChartType::Depth, "Stress and strength against depth", x, y)
            .with([
                Series::new("strength", Mark::Line, SeriesColour::STRENGTH, strength),
                Series::new("load", Mark::Line, SeriesColour::LOAD, applied),
                Series::upright("critical depth", SeriesColour::Grey, millimetres(self.critical_depth()?)),
            ])
            .noting([note])
            .noting(residual_ends.then_some("Under the last point of the profile, compression earns no credit.")))
    }
}

/// Of a bar with a thickness too, the larger counts, as the load then falls more slowly.
fn half_size(joint: &Joint) -> Result<Length> {
    let size = joint.thickness.into_iter().chain(joint.bar_diameter()).map(|size| size.0).reduce(f64::max);
    size.map(|size| Length(size / 2.0)).ok_or_else(|| Error::Unstated {
        message: format!("in {}, `by_depth` needs to know how fast the load falls with depth", joint.loading().name()),
        help: "give the joint its `thickness` or `diameter`".to_owned(),
    })
}

/// The share is no partial factor, so a mean falls with it.
fn share_of<'a>(load: &Load<'a>, share: f64) -> Load<'a> {
    Load { scale: load.scale * share, ..*load }
}

struct AtDepth {
    depth: Length,
    joint: Joint,
    load_share: f64,
    findings: Box<dyn Findings>,
}

impl Findings for AtDepth {
    fn fields(&self) -> Vec<Field> {
        [Field::quantity("critical_depth", self.depth)].into_iter().chain(self.findings.fields()).collect()
    }

    fn charts(&self, _: &Joint, load: &Load) -> Result<Vec<Chart>> {
        let charts = self.findings.charts(&self.joint, &share_of(load, self.load_share))?;
        let note = format!("This is at the critical depth of {:.3}.", self.depth);
        Ok(charts.into_iter().map(|chart| chart.noting([&note])).collect())
    }

    fn end_life_at_once(&mut self) {
        self.findings.end_life_at_once();
    }
}
