//! Comparing and showing bare numbers.

use std::cmp::Ordering;

/// The noise of a unit conversion.
pub const RELATIVE_TOLERANCE: f64 = 1e-12;
const SHOWN_DIGITS: usize = 6;
const ALL_DIGITS: usize = 17;

/// Whether two numbers differ by no more than the noise of a unit conversion.
pub fn nearly_equal(a: f64, b: f64) -> bool {
    a == b || (a.is_finite() && b.is_finite() && (a - b).abs() <= RELATIVE_TOLERANCE * a.abs().max(b.abs()))
}

/// The order of two numbers, nearly equal ones being equal.
pub fn compare(a: f64, b: f64) -> Ordering {
    if nearly_equal(a, b) { Ordering::Equal } else { a.total_cmp(&b) }
}

/// Whether `value` is above `limit` by more than noise. Use it wherever a limit decides a verdict.
pub fn exceeds(value: f64, limit: f64) -> bool {
    value > limit && !nearly_equal(value, limit)
}

/// Formats a number as `print` does: six significant digits, and whole numbers in full.
pub fn show_number(value: f64) -> String {
    // A number near 1 may be a utilisation or a safety factor, so it must not be rounded across 1.
    let rounded = if (value - 1.0).abs() < 1e-3 {
        show_against(value, 1.0, SHOWN_DIGITS)
    } else {
        show_rounded(value, SHOWN_DIGITS)
    };
    let whole = value.round();
    if value.abs() < 1e15 && nearly_equal(value, whole) && rounded.parse() != Ok(whole) {
        format!("{whole}")
    } else {
        rounded
    }
}

/// Formats a number with at most `digits` significant digits, in a form that a script can use.
pub fn show_rounded(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    let rounded: f64 = format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value);
    let rounded = if rounded.is_finite() { rounded } else { value };
    if (1e-4..1e6).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// Formats a number with `digits` digits, or as many more as it takes to show on which side of `limit` it lies.
pub fn show_against(value: f64, limit: f64, digits: usize) -> String {
    let side = compare(value, limit);
    (digits..ALL_DIGITS)
        .map(|digits| show_rounded(value, digits))
        .find(|text| text.parse().is_ok_and(|shown| compare(shown, limit) == side))
        .unwrap_or_else(|| show_rounded(value, ALL_DIGITS))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_counts_are_whole() {
        let shown = [0.1 + 0.2, 2e6, 715_822.0, 10_616_121.0, 1.0 / 3.0, -1.8e-12, f64::INFINITY].map(show_number);
        assert_eq!(shown, ["0.3", "2e6", "715822", "10616121", "0.333333", "-1.8e-12", "inf"]);
    }

    #[test]
    fn rounding_never_hides_which_side_of_a_limit_a_figure_is_on() {
        assert_eq!(show_against(1.00004, 1.0, 3), "1.00004");
        assert_eq!(show_against(0.9996, 1.0, 3), "0.9996");
        assert_eq!(show_against(0.61789, 1.0, 3), "0.618");
    }
}
