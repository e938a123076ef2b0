//! Charts as plain data, and the making of them. A cyclic stress is a range on every axis but those of the Haigh
//! diagram and of the limit by √area, and each axis says which.

mod defects;
mod fracture;
mod haigh;
mod joints;
mod loads;
mod model;
mod picture;
mod range_bins;
mod residual;
mod round;
mod sn;
mod strain;
mod surface;

mod thinning;

pub use defects::{LimitLine, gumbel, limit_by_size};
pub use fracture::fracture_diagram;
pub use haigh::Haigh;
pub use joints::{of_joint, profile_of};
pub use loads::{exceedance, history, matrix};
pub use model::{Axis, Cell, Chart, ChartType, Grid, Mark, Point, Scale, Series, SeriesColour, millimetres};
pub use picture::{BANDS, LIGHTS, Marker, Picture, Pixel};
pub use range_bins::RangeBins;
pub use residual::residual_profiles;
pub use round::{power_of_ten, round_step};
pub use sn::SnDiagram;
pub use strain::{cyclic_points, of_strain_curves, percent, strain_life_curves};
pub use surface::{Colouring, Spot, Surface};
pub use thinning::{Cloud, Envelope};

/// Something to draw, and what the legend calls it.
#[derive(Clone)]
pub struct Named<T> {
    pub name: String,
    pub item: T,
}

/// `count` values in even steps, both ends included.
pub fn evenly(from: f64, to: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..count)
        .map(move |index| f64::from(index) / f64::from(count - 1))
        .map(move |share| from * (1.0 - share) + to * share)
}

/// `count` values in even ratios, both ends included.
pub fn by_ratio(from: f64, to: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    evenly(from.ln(), to.ln(), count).map(f64::exp)
}

/// For a legend or a note.
pub fn brief(value: f64) -> String {
    crate::units::show_rounded(value, 3)
}
