//! The ticks of an axis of dates, at round times of the clock and the calendar.

use crate::fatigue::chart::round_step;
use crate::units::{DateTime, days};

const MINUTE: f64 = 60.0;
const HOUR: f64 = 3600.0;
const DAY: f64 = 86_400.0;
const MONTH: f64 = 30.436_875 * DAY;
/// The steps from a second to two weeks.
const CLOCK_STEPS: [f64; 21] = [
    1.0,
    2.0,
    5.0,
    10.0,
    15.0,
    30.0,
    MINUTE,
    2.0 * MINUTE,
    5.0 * MINUTE,
    10.0 * MINUTE,
    15.0 * MINUTE,
    30.0 * MINUTE,
    HOUR,
    2.0 * HOUR,
    3.0 * HOUR,
    6.0 * HOUR,
    12.0 * HOUR,
    DAY,
    2.0 * DAY,
    7.0 * DAY,
    14.0 * DAY,
];
/// Weeks start on Monday, and 5 January 1970 was one.
const MONDAY: f64 = 4.0 * DAY;

#[derive(Clone, Copy)]
pub(super) enum DateStep {
    Seconds(f64),
    Months(i64),
}

impl DateStep {
    /// The step that cuts the span into at most about `most` pieces.
    pub fn across(span: f64, most: usize) -> Self {
        let least = span / most as f64;
        if least < 0.5 {
            return Self::Seconds(round_step(least).max(1e-5));
        }
        if let Some(step) = CLOCK_STEPS.into_iter().find(|&step| step >= least) {
            return Self::Seconds(step);
        }
        let months = [1, 2, 3, 6].into_iter().find(|&months| months as f64 * MONTH >= least);
        Self::Months(months.unwrap_or_else(|| 12 * round_step(least / (12.0 * MONTH)).clamp(1.0, 1e4) as i64))
    }

    /// The times from the last at or before `low` to the first at or after `high`; `None` if one is off the calendar.
    pub fn times(self, low: f64, high: f64) -> Option<Vec<f64>> {
        let first = DateTime::from_seconds(low)?;
        let last = DateTime::from_seconds(high)?;
        match self {
            Self::Seconds(step) => {
                let origin = if step > 2.0 * DAY { MONDAY } else { (low / DAY).floor() * DAY };
                let indices = ((low - origin) / step).floor() as i64..=((high - origin) / step).ceil() as i64;
                Some(indices.map(|index| origin + index as f64 * step).collect())
            }
            Self::Months(step) => {
                let index = |date: DateTime| (12 * date.year + date.month - 1) / step;
                let start = |months: i64| Some(days(months / 12, months % 12 + 1, 1)? as f64 * DAY);
                (index(first)..=index(last) + 1).map(|index| start(index * step)).collect()
            }
        }
    }

    /// A time of day stands alone, and midnight is labelled with its date.
    pub fn label(self, seconds: f64) -> Option<String> {
        let time = DateTime::from_seconds(seconds)?;
        Some(match self {
            Self::Months(12..) => time.year.to_string(),
            Self::Months(_) => format!("{:04}-{:02}", time.year, time.month),
            Self::Seconds(_) if time.microseconds == 0 => time.date(),
            Self::Seconds(MINUTE..) => time.clock()[..5].to_owned(),
            Self::Seconds(_) => time.clock(),
        })
    }

    /// The label with its day, for an axis that reaches no midnight.
    pub fn full_label(self, seconds: f64) -> Option<String> {
        let time = DateTime::from_seconds(seconds)?;
        let label = self.label(seconds)?;
        Some(if time.microseconds == 0 { label } else { format!("{} {label}", time.date()) })
    }
}
