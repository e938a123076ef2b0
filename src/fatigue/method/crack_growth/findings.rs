//! The path of a crack, as fields and as figures.

use super::Case;
use crate::fatigue::chart::{self, Axis, Chart, ChartType, Mark, Point, Series, SeriesColour, brief, millimetres};
use crate::fatigue::crack::{Crack, End, Grown, Plateau};
use crate::fatigue::fracture::Diagram;
use crate::fatigue::load::{Load, Precision};
use crate::fatigue::method::{Field, FieldValue, Findings};
use crate::fatigue::working::Column;
use crate::fatigue::{Intensity, Joint, Length, Result};

pub(super) struct GrowthFindings {
    pub grown: Grown,
    /// At each point of the path. It is empty where the mean is unknown, and in the trials of a search.
    largest_k: Vec<Intensity>,
    cycles_in_a_pass: f64,
    thickness: Option<Length>,
    /// Of the diagram that ends the growth, if one does.
    plateau: Option<Plateau>,
}

fn end_name(end: End) -> &'static str {
    match end {
        End::Size => "until",
        End::Fracture | End::Diagram => "fracture",
        End::BreakThrough | End::Width => "break-through",
        End::Arrest => "arrest",
    }
}

impl GrowthFindings {
    pub fn new(case: &Case, grown: Grown) -> Result<Self> {
        let driving = &case.driving;
        let mut largest_k = Vec::new();
        if driving.summary.means_known && driving.load.precision == Precision::Exact {
            largest_k = grown.path.iter().map(|point| driving.largest_k(point.crack)).collect::<Result<_>>()?;
        }
        Ok(Self {
            grown,
            largest_k,
            cycles_in_a_pass: driving.summary.count,
            thickness: case.joint.thickness,
            plateau: case.method.end.map(|end| end.plateau),
        })
    }

    pub fn path_table(&self, rows: &[usize]) -> Vec<Column> {
        let points: Vec<_> = rows.iter().map(|row| self.grown.path[*row]).collect();
        let mut table = vec![
            Column::new("cycles", points.iter().map(|point| point.repeats * self.cycles_in_a_pass)),
            Column::new("repeats", points.iter().map(|point| point.repeats)),
            Column::new("depth", points.iter().filter_map(|point| point.crack.depth())),
            Column::new("half_length", points.iter().filter_map(|point| point.crack.half_length())),
            Column::new("length", points.iter().filter_map(|point| point.crack.length())),
            Column::new("k_max", rows.iter().filter_map(|row| self.largest_k.get(*row).copied())),
        ];
        table.retain(|column| !column.values.is_empty());
        table
    }

    /// One dimension of the crack against cycles; `service` is in cycles too.
    fn size_against_cycles(&self, size: fn(Crack) -> Option<Length>, service: f64) -> Vec<Point> {
        let path = self.grown.path.iter();
        let mut points: Vec<Point> = path
            .filter_map(|at| Some(Point { x: at.repeats * self.cycles_in_a_pass, y: millimetres(size(at.crack)?) }))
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

    fn growth_chart(&self, load: &Load) -> Chart {
        let service = load.repeats * self.cycles_in_a_pass;
        let series = |label: &str, size, colour| {
            let points = self.size_against_cycles(size, service);
            Series::new(label, if points.len() == 1 { Mark::Dots } else { Mark::Line }, colour, points)
        };
        let sizes = [
            series("half length", Crack::half_length, SeriesColour::OTHER),
            series("length", Crack::length, SeriesColour::OTHER),
            series(self.grown.last().crack.shape.size_name(), Crack::depth, SeriesColour::STRENGTH),
        ];
        let life = sizes.iter().flat_map(|series| series.points.last()).map(|last| last.x).fold(0.0, f64::max);
        // A service far beyond the life would press the growth against the edge.
        let is_far = life > 0.0 && service > 4.0 * life;
        let ending = if self.grown.end == End::Size { "reaching `until`" } else { end_name(self.grown.end) };
        let x = Axis::plain("Cycles").starting_at(0.0);
        let y = Axis::length("Crack size").starting_at(0.0);
        Chart::new(ChartType::Growth, "Crack size against cycles", x, y)
            .with(sizes)
            .with((!is_far).then(|| Series::upright("end of the service", SeriesColour::LOAD, service)))
            .noting([format!("The growth ends by {ending}.")])
            .noting(is_far.then(|| format!("The service of {} cycles ends far beyond the axis.", brief(service))))
    }

    fn diagram_chart(&self, diagram: &Diagram, load: &Load) -> Result<Chart> {
        let point_of = |crack: Crack| Ok(diagram.worst(crack)?.0.ray.at(1.0));
        let path = self.grown.path.iter().map(|point| point_of(point.crack)).collect::<Result<Vec<_>>>()?;
        let lasts = load.repeats <= self.grown.life_repeats();
        let name = if lasts { "at the end of the service" } else { "at the end of its life" };
        let focus =
            Series::new(name, Mark::Focus, SeriesColour::LOAD, [point_of(self.grown.crack_after(load.repeats))?]);
        let chart = chart::fracture_diagram(diagram.line, &path);
        Ok(chart.with([Series::new("the crack as it grows", Mark::Line, SeriesColour::OTHER, path), focus]))
    }
}

impl Findings for GrowthFindings {
    fn fields(&self) -> Vec<Field> {
        let last = self.grown.last().crack;
        let rows: Vec<usize> = (0..self.grown.path.len()).collect();
        let mut fields = Vec::new();
        fields.extend(last.depth().or(self.thickness).map(|depth| Field::quantity("final_depth", depth)));
        fields.extend(last.half_length().map(|length| Field::quantity("final_half_length", length)));
        fields.extend(last.length().map(|length| Field::quantity("final_length", length)));
        fields.push(Field { name: "path", value: FieldValue::Table(self.path_table(&rows)) });
        fields.push(Field { name: "ended_by", value: FieldValue::Text(end_name(self.grown.end)) });
        fields
    }

    fn charts(&self, joint: &Joint, load: &Load) -> Result<Vec<Chart>> {
        let mut charts = vec![self.growth_chart(load)];
        if let Some(plateau) = self.plateau {
            charts.push(self.diagram_chart(&Diagram::of(joint, load, plateau)?, load)?);
        }
        Ok(charts)
    }
}
