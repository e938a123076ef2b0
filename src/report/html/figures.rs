//! The numbered figures of a report.

use super::words::sentence;
use crate::fatigue::Context;
use crate::fatigue::chart::{self, Chart};
use crate::fatigue::verdict::Verdict;
use crate::report::markup::escaped;
use crate::report::plot::svg;

/// After so many figures, a verdict gets none that the script does not ask for.
const MOST_FIGURES: usize = 120;

/// The charts that have been drawn so far. None is drawn twice.
#[derive(Default)]
pub struct Figures(Vec<Chart>);

impl Figures {
    pub fn draw(&mut self, chart: &Chart) -> String {
        let title = escaped(&chart.title);
        let is_same = |known: &Chart| {
            (&known.series, &known.grid, &known.x, &known.y, &known.notes, &known.picture)
                == (&chart.series, &chart.grid, &chart.x, &chart.y, &chart.notes, &chart.picture)
        };
        if let Some(number) = self.0.iter().position(is_same).map(|place| place + 1) {
            let subject = if title.is_empty() { "This plot" } else { &title };
            return format!("<p class=\"key\">{subject}: see <a href=\"#figure-{number}\">figure {number}</a>.</p>\n");
        }
        self.0.push(chart.clone());
        let number = self.0.len();
        let svg::Embedded { svg, notes } = svg::embedded(chart);
        format!(
            "<figure id=\"figure-{number}\">\n{svg}\
             <figcaption><strong>Figure {number}.</strong> {title} <span>{}</span></figcaption>\n</figure>\n",
            sentence(&notes)
        )
    }

    pub fn of_verdict(&mut self, context: Context, name: &str, verdict: &Verdict) -> String {
        if self.0.len() >= MOST_FIGURES {
            return format!(
                "<p class=\"key\">After {MOST_FIGURES} figures, \
                 only those that <code>plot</code> asks for are drawn.</p>\n"
            );
        }
        match charts(context, verdict) {
            Ok(charts) => {
                let named = |chart: Chart| Chart { title: format!("{name}: {}", chart.title), ..chart };
                charts.into_iter().filter(|chart| !chart.is_on_request).map(|chart| self.draw(&named(chart))).collect()
            }
            Err(error) => {
                let reason = sentence(&crate::eval::Diagnostic::from(error).message);
                format!("<p class=\"key\">The figures could not be drawn: {reason}.</p>\n")
            }
        }
    }
}

/// The charts of a verdict. They include its history, unless that is too long to read again quickly.
fn charts(context: Context, verdict: &Verdict) -> crate::fatigue::Result<Vec<Chart>> {
    let assessment = &verdict.assessment;
    let history =
        if assessment.load(context)?.is_costly()? { None } else { chart::history(context, &assessment.spectrum)? };
    Ok(history.into_iter().chain(verdict.charts(context)?).collect())
}
