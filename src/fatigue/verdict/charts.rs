//! The figures of a verdict, and of many verdicts.

use super::{Status, Verdict, by_depth};
use crate::fatigue::chart::{Axis, Chart, ChartType, Mark, Series, SeriesColour, brief, profile_of};
use crate::fatigue::{Context, Measure, Result, Stress};

impl Verdict {
    /// Those that suit its method, with the load that the verdict used.
    pub fn charts(&self, context: Context) -> Result<Vec<Chart>> {
        let assessment = &self.assessment;
        let load = assessment.load(context)?;
        let factor = assessment.gamma_f() * assessment.gamma_m();
        let factored =
            (factor != 1.0).then(|| format!("The load includes the partial factors, {} in all.", brief(factor)));
        let mut charts = self.outcome.findings.charts(&assessment.joint, &load)?;
        charts.splice(0..0, by_depth::chart(assessment.method(), &assessment.joint, &load)?);
        charts.extend(self.by_part(context)?.map(|parts| parts.chart()));
        charts = charts.into_iter().map(|chart| chart.noting(&factored)).collect();
        // A figure that looks safe must not hide why the verdict is no PASS.
        let caveats =
            self.remarks().into_iter().map(|remark| format!("The verdict is {}; {remark}.", self.status.name()));
        let caveats: Vec<String> = if self.passed() { Vec::new() } else { caveats.collect() };
        charts = charts.into_iter().map(|chart| chart.noting(&caveats)).collect();
        let charts = charts.into_iter().chain(profile_of(&assessment.joint));
        // The unit of a strain would also convert every other axis of plain numbers.
        let unit = if assessment.spectrum.is_strain() { Stress::unit() } else { assessment.spectrum.unit.clone() };
        Ok(charts.map(|chart| chart.shown_in(&unit)).collect())
    }
}

/// The utilisation of each verdict, at its place along `x`.
pub fn utilisations<'a>(x: Axis, verdicts: impl Iterator<Item = (f64, &'a Verdict)> + Clone) -> Chart {
    let of_status = |(status, colour): (Status, SeriesColour)| {
        let alike = verdicts.clone().filter(move |(_, verdict)| verdict.status == status);
        Series::new(status.name(), Mark::Dots, colour, alike.map(|(x, verdict)| (x, verdict.outcome.utilisation)))
    };
    Chart::new(ChartType::Xy, "Utilisation", x, Axis::plain("Utilisation").starting_at(0.0))
        .with([Series::level("limit", SeriesColour::Grey, 1.0)])
        .with(
            [
                (Status::Pass, SeriesColour::STRENGTH),
                (Status::Inconclusive, SeriesColour::Palette(3)),
                (Status::Fail, SeriesColour::LOAD),
            ]
            .map(of_status),
        )
}
