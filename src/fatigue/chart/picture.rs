//! A model as pixels, in bands of colour like the contour plot of a finite-element program.

/// The bands of a picture, from the lowest values to the highest.
pub const BANDS: u8 = 8;
/// The degrees of light on a surface, from dark to bright.
pub const LIGHTS: u8 = 8;

#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub label: &'static str,
    pub width: usize,
    /// Row by row from the top. `None` is the background.
    pub pixels: Vec<Option<Pixel>>,
    /// The value at the top of each band.
    pub tops: Vec<f64>,
    pub markers: Vec<Marker>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pixel {
    pub band: u8,
    pub light: u8,
}

/// A place that the legend names.
#[derive(Clone, Debug, PartialEq)]
pub struct Marker {
    pub column: usize,
    pub row: usize,
    /// Whether it is inside the model or on its far side.
    pub is_hidden: bool,
    pub text: String,
}

impl Picture {
    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }
}
