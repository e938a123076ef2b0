//! Charts as plain data, and the making of them.

mod model;
mod round;
mod thinning;

pub use model::{Axis, Cell, Chart, Grid, Ink, Kind, Mark, Point, Scale, Series, millimetres};
pub use round::{power_of_ten, round_step};
pub use thinning::{Cloud, Envelope};
