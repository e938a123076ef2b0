//! The values of one channel, however they are stored.

use crate::data::error::DataError;
use std::ops::Range;
use std::sync::Arc;

/// Fills a block with the values from a row on, and with NaN for a gap. Each call starts where the last one ended.
pub type Cursor<'a> = Box<dyn FnMut(u64, &mut [f64]) -> Result<(), DataError> + 'a>;

pub trait Samples: Send + Sync {
    /// The cursor will be asked for these rows and no others.
    fn cursor(&self, rows: Range<u64>) -> Result<Cursor<'_>, DataError>;

    /// The offset of a value in the file, for messages.
    fn offset(&self, _row: u64) -> Option<u64> {
        None
    }

    /// The number of rows that can only be unpacked together.
    fn packed_rows(&self) -> u64 {
        1
    }

    /// The cells of a channel that holds text.
    fn texts(&self, _rows: Range<u64>) -> Result<Vec<String>, DataError> {
        Ok(Vec::new())
    }
}

/// Equal steps, which the file does not store.
pub struct Clock {
    pub first: f64,
    pub step: f64,
}

impl Samples for Clock {
    fn cursor(&self, _: Range<u64>) -> Result<Cursor<'_>, DataError> {
        Ok(Box::new(|first_row, values| {
            values.iter_mut().zip(first_row..).for_each(|(value, row)| *value = self.first + self.step * row as f64);
            Ok(())
        }))
    }
}

struct Converted<F> {
    raw: Arc<dyn Samples>,
    convert: F,
}

/// Applies a file's own scaling. A gap stays a gap.
pub fn converted(raw: Arc<dyn Samples>, convert: impl Fn(f64) -> f64 + Send + Sync + 'static) -> Arc<dyn Samples> {
    Arc::new(Converted { raw, convert })
}

impl<F: Fn(f64) -> f64 + Send + Sync> Samples for Converted<F> {
    fn cursor(&self, rows: Range<u64>) -> Result<Cursor<'_>, DataError> {
        let mut raw = self.raw.cursor(rows)?;
        Ok(Box::new(move |row, values| {
            raw(row, values)?;
            for value in values {
                *value = if value.is_nan() { f64::NAN } else { (self.convert)(*value) };
            }
            Ok(())
        }))
    }

    fn offset(&self, row: u64) -> Option<u64> {
        self.raw.offset(row)
    }

    fn packed_rows(&self) -> u64 {
        self.raw.packed_rows()
    }
}

/// Interpolates between points that are in the order of their first number, and holds the end values beyond them.
pub fn interpolate(points: &[[f64; 2]], x: f64) -> f64 {
    let above = points.partition_point(|point| point[0] <= x);
    match (points.get(above.wrapping_sub(1)), points.get(above)) {
        (Some([x0, y0]), Some([x1, y1])) => y0 + (x - x0) * (y1 - y0) / (x1 - x0),
        (Some([_, y]), None) | (None, Some([_, y])) => *y,
        (None, None) => f64::NAN,
    }
}
