//! A chart as plain data, which any renderer can draw.

use super::Picture;
use crate::fatigue::{Length, Measure, Stress};
use crate::units::{Atom, Unit};

/// What a chart shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChartType {
    /// Range against cycles: curves, and loads by the cycles at or above each range.
    Sn,
    Damage,
    Haigh,
    History,
    Matrix,
    Gumbel,
    Residual,
    /// ΔK and its threshold against the size of a crack.
    Threshold,
    Flad,
    /// The failure assessment diagram.
    Fracture,
    Growth,
    /// The fatigue limit against √area.
    Defect,
    /// What each part of a load contributes.
    Parts,
    /// The load and the strength against depth.
    Depth,
    /// Local stress against local strain: loops, or the cyclic curve alone.
    Hysteresis,
    /// Strain amplitude against cycles.
    StrainLife,
    /// A finite-element model, coloured by a result.
    Model,
    /// Any lists.
    Xy,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub kind: ChartType,
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// Each is drawn over those before it.
    pub series: Vec<Series>,
    pub grid: Option<Grid>,
    /// It takes the place of the axes and the series.
    pub picture: Option<Picture>,
    /// What a reader must know so as not to be misled.
    pub notes: Vec<String>,
    /// Whether it tells too little to be drawn unless its kind is asked for.
    pub is_on_request: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Linear,
    /// Linear, and marked at whole numbers only.
    Index,
    Log,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub label: String,
    pub unit: Unit,
    pub scale: Scale,
    /// An end that is not fixed here follows the data.
    pub from: Option<f64>,
    pub to: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Line,
    Dashed,
    /// A fine line, for a signal.
    Trace,
    Dots,
    /// Specimens that did not break.
    Runouts,
    /// The point on which a verdict turns.
    Focus,
    /// From zero, each centred on its x.
    Bars {
        width: f64,
    },
    /// A line across the chart at the y of its point.
    Level,
    /// A line up the chart at the x of its point.
    Upright,
}

/// Series of one colour belong together, as a curve and its specimens do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SeriesColour {
    Palette(usize),
    /// For what is only there to compare with.
    Grey,
}

impl SeriesColour {
    pub const STRENGTH: Self = Self::Palette(0);
    pub const LOAD: Self = Self::Palette(1);
    pub const OTHER: Self = Self::Palette(2);
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// Empty for one that has no place in the legend.
    pub name: String,
    pub mark: Mark,
    pub colour: SeriesColour,
    pub points: Vec<Point>,
}

/// Cells of one size, each shaded by a positive value.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub label: &'static str,
    pub cell_size: Point,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    pub corner: Point,
    pub value: f64,
}

impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y }
    }
}

impl Axis {
    pub fn new(label: impl Into<String>, unit: Unit) -> Self {
        Self { label: label.into(), unit, scale: Scale::Linear, from: None, to: None }
    }

    pub fn plain(label: impl Into<String>) -> Self {
        Self::new(label, Unit::PLAIN)
    }

    pub fn index(label: impl Into<String>) -> Self {
        Self { scale: Scale::Index, ..Self::plain(label) }
    }

    /// For values in MPa.
    pub fn stress(label: impl Into<String>) -> Self {
        Self::new(label, Stress::unit())
    }

    /// For values that come from [`millimetres`].
    pub fn length(label: impl Into<String>) -> Self {
        Self::new(label, Atom::Millimetre.into())
    }

    pub fn log(self) -> Self {
        Self { scale: Scale::Log, ..self }
    }

    pub fn starting_at(self, from: f64) -> Self {
        Self { from: Some(from), ..self }
    }

    pub fn between(self, from: f64, to: f64) -> Self {
        Self { from: Some(from), to: Some(to), ..self }
    }

    /// Changes to `unit` if that measures the same thing, and gives what to multiply values by.
    fn convert(&mut self, unit: &Unit) -> f64 {
        let Some(factor) = self.unit.factor_to(unit) else { return 1.0 };
        self.unit = unit.clone();
        [self.from, self.to] = [self.from, self.to].map(|end| end.map(|end| end * factor));
        factor
    }
}

pub fn millimetres(length: Length) -> f64 {
    length.0 * 1e3
}

impl Series {
    pub fn new<P: Into<Point>>(
        name: impl Into<String>,
        mark: Mark,
        colour: SeriesColour,
        points: impl IntoIterator<Item = P>,
    ) -> Self {
        Self { name: name.into(), mark, colour, points: points.into_iter().map(Into::into).collect() }
    }

    pub fn level(name: impl Into<String>, colour: SeriesColour, y: f64) -> Self {
        Self::new(name, Mark::Level, colour, [(0.0, y)])
    }

    pub fn upright(name: impl Into<String>, colour: SeriesColour, x: f64) -> Self {
        Self::new(name, Mark::Upright, colour, [(x, 0.0)])
    }
}

impl Chart {
    pub fn new(kind: ChartType, title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            kind,
            title: title.into(),
            x,
            y,
            series: Vec::new(),
            grid: None,
            picture: None,
            notes: Vec::new(),
            is_on_request: false,
        }
    }

    /// A series with no points is left out.
    pub fn with(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series.into_iter().filter(|series| !series.points.is_empty()));
        self
    }

    pub fn noting<Note: Into<String>>(mut self, notes: impl IntoIterator<Item = Note>) -> Self {
        for note in notes.into_iter().map(Into::into) {
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
        self
    }

    /// With each axis that measures what `unit` does put in that unit.
    pub fn shown_in(mut self, unit: &Unit) -> Self {
        let (along, up) = (self.x.convert(unit), self.y.convert(unit));
        let convert = |point: &mut Point| *point = Point { x: point.x * along, y: point.y * up };
        for series in &mut self.series {
            series.points.iter_mut().for_each(convert);
            if let Mark::Bars { width } = &mut series.mark {
                *width *= along;
            }
        }
        if let Some(grid) = &mut self.grid {
            convert(&mut grid.cell_size);
            grid.cells.iter_mut().for_each(|cell| convert(&mut cell.corner));
        }
        self
    }
}
