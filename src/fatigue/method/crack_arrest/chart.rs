//! The figure of a crack against its threshold.

use super::{AgainstThreshold, ArrestFindings, arrest};
use crate::fatigue::chart::{Axis, Chart, ChartType, Mark, Series, SeriesColour, by_ratio, millimetres};
use crate::fatigue::crack::Shape;
use crate::fatigue::load::{Block, Counts, Load, Spectrum};
use crate::fatigue::working::Working;
use crate::fatigue::{Intensity, Joint, Length, Measure, Result, Scope, ScopeNotes, Stress};
use crate::units::exceeds;

/// The one cycle that spans a load, if it has one. No other opens a crack further, so a history need not be read again.
fn spanning_cycle(load: &Load) -> Result<Option<Spectrum>> {
    let summary = load.summary()?;
    let is_spanned =
        summary.means_known && !summary.has_tail && !exceeds(summary.highest - summary.lowest, summary.max_range);
    let block = Block::between(summary.lowest, summary.highest, 1.0);
    Ok(is_spanned.then(|| Spectrum::of_blocks(vec![block], Counts::Stated, Stress::unit())))
}

/// Runs the method on cracks of the same shape and other sizes, as far as its shape factors hold.
pub(super) fn threshold(joint: &Joint, load: &Load, findings: &ArrestFindings) -> Result<Option<Chart>> {
    let (Some(flaw), Some(AgainstThreshold { range, .. })) = (joint.flaw, findings.worst) else { return Ok(None) };
    let Some(crack) = flaw.crack() else { return Ok(None) };
    let spanning = spanning_cycle(load)?;
    let load = spanning.as_ref().map_or(*load, |spectrum| spectrum.once(load.context));
    let (mut ranges, mut thresholds) = (Vec::new(), Vec::new());
    for size in by_ratio(crack.size().0 / 20.0, crack.size().0 * 20.0, 161).map(Length) {
        let sized = Joint { flaw: Some(flaw.resized(size)), ..joint.clone() };
        if sized.check_flaw_fits().is_err() {
            break;
        }
        let mut notes = ScopeNotes::default();
        let found = match arrest(&sized, &load, &mut Working::silent(), &mut notes) {
            // The script's own shape factor may have no value at this size.
            Err(error) if error.depends_on_load() => continue,
            found => found?,
        };
        if notes.contains(Scope::CrackSize) && size.0 > crack.size().0 * 1.001 {
            break;
        }
        if let Some(AgainstThreshold { range, threshold }) = found.worst {
            ranges.push((millimetres(size), range.0));
            thresholds.push((millimetres(size), threshold.0));
            // Further on, the crossing would be too small to see.
            if range.0 > 3.0 * threshold.0 && size.0 > 2.0 * crack.size().0 {
                break;
            }
        }
    }
    let label = match crack.shape {
        Shape::Through => "Half length of the crack",
        Shape::FromHole(_) => "Length of the crack",
        Shape::Embedded { .. } => "Half height of the crack",
        _ => "Crack depth",
    };
    let x = Axis::length(label).log();
    let y = Axis::new("Range of stress intensity", Intensity::unit()).starting_at(0.0);
    let has_two_points = crack.has_two_points();
    let sound_governs = findings.sr.is_some_and(|sr| exceeds(sr, findings.flaw_utilisation));
    let chart = Chart::new(ChartType::Threshold, "ΔK and its threshold against crack size", x, y)
        .with([
            Series::new("threshold at the crack's own R", Mark::Line, SeriesColour::STRENGTH, thresholds),
            Series::new("ΔK", Mark::Line, SeriesColour::LOAD, ranges),
            Series::new("the flaw", Mark::Focus, SeriesColour::LOAD, [(millimetres(crack.size()), range.0)]),
        ])
        .noting(["A crack grows where ΔK is above the threshold."])
        .noting(has_two_points.then_some(
            "The crack keeps its shape. Both lines are for the worse of its deepest and its surface point, \
             and may jump where that changes.",
        ))
        .noting(sound_governs.then_some(
            "The utilisation is set by the limit of the material without a flaw, which this figure does not show.",
        ));
    Ok(Some(chart))
}
