//! Linear least squares.

use super::{all_alike, mean};
use crate::fatigue::{Error, Result};
use nalgebra::{DMatrix, DVector};

/// y = `intercept` + Σ `slopes` × x.
pub(super) struct Regression {
    pub intercept: f64,
    pub slopes: Vec<f64>,
    pub squared_residuals: f64,
}

/// `None` when the columns do not fix the slopes.
pub(super) fn regress(columns: &[&[f64]], y: &[f64]) -> Option<Regression> {
    if y.len() <= columns.len() || columns.iter().any(|column| all_alike(column)) {
        return None;
    }
    // Centred and scaled columns keep the problem well conditioned whatever the units.
    let centres: Vec<f64> = columns.iter().map(|column| mean(column)).collect();
    let mut design = DMatrix::from_fn(y.len(), columns.len(), |row, column| columns[column][row] - centres[column]);
    let sizes: Vec<f64> = design.column_iter().map(|column| column.norm()).collect();
    design.column_iter_mut().zip(&sizes).for_each(|(mut column, size)| column /= *size);
    let level = mean(y);
    let target = DVector::from_iterator(y.len(), y.iter().map(|value| value - level));
    let (q, r) = design.clone().qr().unpack();
    if !r.diagonal().iter().all(|pivot| pivot.abs() > 1e-9) {
        return None;
    }
    let solution = r.solve_upper_triangular(&q.tr_mul(&target))?;
    let squared_residuals = (design * &solution - target).norm_squared();
    let slopes: Vec<f64> = solution.iter().zip(&sizes).map(|(slope, size)| slope / size).collect();
    let intercept = level - slopes.iter().zip(&centres).map(|(slope, centre)| slope * centre).sum::<f64>();
    (intercept + squared_residuals).is_finite().then_some(Regression { intercept, slopes, squared_residuals })
}

#[derive(Clone, Copy, Debug)]
pub struct StraightLine {
    pub slope: f64,
    pub intercept: f64,
    /// Of the residuals, on n − 2 degrees of freedom; zero for two points.
    pub sd: f64,
}

pub fn fit_line(x: &[f64], y: &[f64]) -> Result<StraightLine> {
    let fit = regress(&[x], y).ok_or_else(|| {
        Error::input("x", "a line needs points at two or more different x, of a size that can be squared")
    })?;
    let sd = if x.len() > 2 { (fit.squared_residuals / (x.len() - 2) as f64).sqrt() } else { 0.0 };
    Ok(StraightLine { slope: fit.slopes[0], intercept: fit.intercept, sd })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fatigue::numeric::assert_close;

    // By hand: Sxy = 3, Sxx = 2, and the residuals are −1/6, 1/3, −1/6.
    #[test]
    fn three_points() {
        let line = fit_line(&[1.0, 2.0, 3.0], &[1.0, 3.0, 4.0]).unwrap();
        assert_close(line.slope, 1.5, 1e-12);
        assert_close(line.intercept, -1.0 / 3.0, 1e-12);
        assert_close(line.sd, (1.0f64 / 6.0).sqrt(), 1e-12);
    }
}
