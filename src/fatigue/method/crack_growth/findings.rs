//! The path of a crack, as fields and as a figure.

use crate::fatigue::chart::{Axis, Chart, ChartType, Mark, Point, Series, SeriesColour, brief, millimetres};
use crate::fatigue::crack::{Crack, End, Grown};
use crate::fatigue::fracture::Front;
use crate::fatigue::load::{Load, Summary};
use crate::fatigue::method::{Field, FieldValue, Findings};
use crate::fatigue::working::Column;
use crate::fatigue::{Joint, Length, Result};

pub(super) struct GrowthFindings {
    pub grown: Grown,
    pub front: Front,
    /// Of one pass of the load.
    pub summary: Summary,
    pub thickness: Option<Length>,
}

fn end_name(end: End) -> &'static str {
    match end {
        End::Size => "until",
        End::Fracture => "fracture",
        End::BreakThrough | End::Width => "break-through",
        End::Arrest => "arrest",
    }
}

impl GrowthFindings {
    pub fn path_table(&self, rows: impl IntoIterator<Item = usize>) -> Vec<Column> {
        let points: Vec<_> = rows.into_iter().map(|row| self.grown.path[row]).collect();
        let mut table = vec![
            Column::new("cycles", points.iter().map(|point| point.repeats * self.summary.count)),
            Column::new("repeats", points.iter().map(|point| point.repeats)),
            Column::new("depth", points.iter().filter_map(|point| point.crack.depth())),
            Column::new("half_length", points.iter().filter_map(|point| point.crack.half_length())),
        ];
        if self.summary.means_known {
            let largest = points.iter().map(|point| self.front.largest_under(point.crack, &self.summary));
            table.push(Column::new("k_max", largest));
        }
        table.retain(|column| !column.values.is_empty());
        table
    }

    /// One dimension of the crack against cycles; `service` is in cycles too.
    fn size_against_cycles(&self, size: fn(Crack) -> Option<Length>, service: f64) -> Vec<Point> {
        let path = self.grown.path.iter();
        let mut points: Vec<Point> = path
            .filter_map(|at| Some(Point { x: at.repeats * self.summary.count, y: millimetres(size(at.crack)?) }))
            .filter(|point| point.x.is_finite())
            .collect();
        // A crack that has stopped stays as it is.
        if self.grown.end == End::Arrest
            && let Some(&last) = points.last()
            && last.x < service
        {
            points.push(Point { x: service, ..last });
        }
        points
    }
}

impl Findings for GrowthFindings {
    fn fields(&self) -> Vec<Field> {
        let last = self.grown.last().crack;
        let mut fields = Vec::new();
        fields.extend(last.depth().or(self.thickness).map(|depth| Field::quantity("final_depth", depth)));
        fields.extend(last.half_length().map(|length| Field::quantity("final_half_length", length)));
        fields.push(Field { name: "path", value: FieldValue::Table(self.path_table(0..self.grown.path.len())) });
        fields.push(Field { name: "ended_by", value: FieldValue::Text(end_name(self.grown.end)) });
        fields
    }

    fn charts(&self, _: &Joint, load: &Load) -> Result<Vec<Chart>> {
        let service = load.repeats * self.summary.count;
        let series = |label: &str, size, colour| {
            let points = self.size_against_cycles(size, service);
            Series::new(label, if points.len() == 1 { Mark::Dots } else { Mark::Line }, colour, points)
        };
        let sizes = [
            series("half length", Crack::half_length, SeriesColour::OTHER),
            series("depth", Crack::depth, SeriesColour::STRENGTH),
        ];
        let life = sizes.iter().flat_map(|series| series.points.last()).map(|last| last.x).fold(0.0, f64::max);
        // A service far beyond the life would press the growth against the edge.
        let is_far = life > 0.0 && service > 4.0 * life;
        let ending = if self.grown.end == End::Size { "reaching `until`" } else { end_name(self.grown.end) };
        let x = Axis::plain("Cycles").starting_at(0.0);
        let y = Axis::length("Crack size").starting_at(0.0);
        let chart = Chart::new(ChartType::Growth, "Crack size against cycles", x, y)
            .with(sizes)
            .with((!is_far).then(|| Series::upright("end of the service", SeriesColour::LOAD, service)))
            .noting([format!("The growth ends by {ending}.")])
            .noting(is_far.then(|| format!("The service of {} cycles ends far beyond the axis.", brief(service))));
        Ok(vec![chart])
    }
}
