//! The charts of a joint with no load.

use super::{
    Axis, Chart, ChartType, Mark, Named, Series, SeriesColour, SnDiagram, brief, by_ratio, millimetres,
    residual_profiles,
};
use crate::fatigue::curve::{Curve, TitleForm};
use crate::fatigue::fracture::{Front, Murakami, Threshold};
use crate::fatigue::{Context, Intensity, Joint, Length, Measure, Residual, Result, ScopeNotes};

use std::sync::Arc;

pub fn profile_of(joint: &Joint) -> Option<Chart> {
    let residual = joint.residual.clone()?;
    let is_uniform = matches!(residual, Residual::Uniform { .. });
    let chart =
        residual_profiles(&[Named { name: String::new(), item: residual }], joint.flaw.and_then(|flaw| flaw.depth()));
    Some(Chart { is_on_request: is_uniform, ..chart })
}

/// What can be drawn with no load, but for its curve.
pub fn of_joint(joint: &Joint) -> Result<Vec<Chart>> {
    let by_size = Murakami::default().apply(joint, "a plot", &mut ScopeNotes::default()).ok();
    let threshold = threshold_of(joint);
    let by_size = by_size.map(|limit| limit.chart(None)).transpose()?;
    let by_size = by_size.map(|chart| Chart { is_on_request: threshold.is_some(), ..chart });
    Ok([profile_of(joint), threshold, by_size].into_iter().flatten().collect())
}

/// `None` unless the joint has a crack and its material a threshold.
fn threshold_of(joint: &Joint) -> Option<Chart> {
    let (front, crack) = Front::of(joint, Context::detached(), 1.0, "a plot").ok()?;
    let threshold = Threshold::of(&joint.material, crack, "a plot", &mut ScopeNotes::default()).ok()?;
    // The script's own shape factor cannot be called from here.
    front.tips(crack).ok()?;
    let fits = |size: &f64| {
        Joint { flaw: joint.flaw.map(|flaw| flaw.resized(Length(*size))), ..joint.clone() }.check_flaw_fits().is_ok()
    };
    let points = by_ratio(crack.size().0 / 20.0, crack.size().0 * 20.0, 81).take_while(fits).map_while(|size| {
        let sized = crack.resized(Length(size));
        Some((millimetres(sized.size()), threshold.for_crack(sized, front.tips(sized).ok()?.deep.plain_factor).0))
    });
    let y = Axis::new("Range of stress intensity", Intensity::unit()).starting_at(0.0);
    Some(Chart::new(ChartType::Threshold, "Threshold against crack size", Axis::length("Crack size").log(), y).with([
        Series::new("threshold at R = 0, at the deepest point", Mark::Line, SeriesColour::STRENGTH, points),
        Series::upright("the flaw", SeriesColour::LOAD, millimetres(crack.size())),
    ]))
}

impl SnDiagram {
    /// Each curve of the joint at these ratios, and what Kt and the thickness leave of it. Gives how many colours it
    /// took.
    pub fn joint(
        &mut self,
        context: Context,
        name: &str,
        first_colour: usize,
        joint: &Joint,
        ratios: &[f64],
    ) -> Result<usize> {
        let curves = joint.need_curve("an S-N diagram")?;
        let ratios = if matches!(curves, Curve::Fixed(_)) { &[0.0] } else { ratios };
        let mut colours = first_colour..;
        for &ratio in ratios {
            let curve = curves.at(context, || Ok(ratio))?;
            let name = match curves {
                Curve::ByRatio(_) if !name.is_empty() => format!("{name}, R = {}", brief(ratio)),
                Curve::ByRatio(_) if curve.origin.title_form != TitleForm::NameWithRatio => {
                    format!("R = {}", brief(ratio))
                }
                _ if name.is_empty() => curve.legend(),
                _ => name.to_owned(),
            };
            let mut colour = || SeriesColour::Palette(colours.next().unwrap_or_default());
            self.curve(&name, colour(), &curve);
            let notch = joint.factor_on_curve();
            let factor = curve.thickness_factor(joint.thickness) / notch.value;
            if factor != 1.0 {
                let mut nominal = curve.scaled(factor)?;
                nominal.origin_mut().fit = None;
                let name = format!("{name}, × {} for {} and thickness", brief(factor), notch.label());
                self.curve(&name, colour(), &Arc::new(nominal));
            }
        }
        Ok(colours.start - first_colour)
    }
}
