//! The Gregorian calendar, for dates that are held as seconds since the start of 1970.

use std::fmt;

const MICROSECONDS_IN_DAY: i64 = 86_400_000_000;

/// Days since the start of 1970, if there is such a day.
pub fn days(year: i64, month: i64, day: i64) -> Option<i64> {
    let first_of = |month: i64| {
        // Counted from March, the leap day is the last of its year.
        let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
        365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 - 719_468
    };
    let exists = year > 0 && (1..=12).contains(&month) && (1..=first_of(month + 1) - first_of(month)).contains(&day);
    exists.then(|| first_of(month) + day - 1)
}

/// A moment in UTC, to the microsecond.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DateTime {
    pub year: i64,
    pub month: i64,
    pub day: i64,
    /// The time since midnight.
    pub microseconds: i64,
}

impl DateTime {
    /// Returns `None` outside the years 1 to 9999.
    pub fn from_seconds(seconds: f64) -> Option<Self> {
        if !(-62_135_596_800.0..253_402_300_800.0).contains(&seconds) {
            return None;
        }
        let whole = seconds.floor();
        let microseconds = whole as i64 * 1_000_000 + ((seconds - whole) * 1e6).round() as i64;
        let count = microseconds.div_euclid(MICROSECONDS_IN_DAY);
        let has_begun = |year, month| days(year, month, 1).is_some_and(|first| first <= count);
        let about = 1970 + (count as f64 / 365.2425).floor() as i64;
        let year = (about - 1..=about + 1).rfind(|&year| has_begun(year, 1))?;
        let month = (1..=12).rfind(|&month| has_begun(year, month))?;
        let day = count - days(year, month, 1)? + 1;
        Some(Self { year, month, day, microseconds: microseconds.rem_euclid(MICROSECONDS_IN_DAY) })
    }

    /// Such as `2024-03-13`.
    pub fn date(self) -> String {
        format!("{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }

    /// Such as `08:00:00` or `08:00:01.5`.
    pub fn clock(self) -> String {
        let seconds = self.microseconds / 1_000_000;
        let fraction = format!(".{:06}", self.microseconds % 1_000_000);
        let fraction = fraction.trim_end_matches(['0', '.']);
        format!("{:02}:{:02}:{:02}{fraction}", seconds / 3600, seconds / 60 % 60, seconds % 60)
    }
}

impl fmt::Display for DateTime {
    /// Midnight is shown as the date alone.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.microseconds == 0 { f.write_str(&self.date()) } else { write!(f, "{} {}", self.date(), self.clock()) }
    }
}

/// Formats a date as `print` does. One that is off the calendar is shown in seconds.
pub fn show_date(seconds: f64) -> String {
    DateTime::from_seconds(seconds)
        .map_or_else(|| format!("{} s", super::show_number(seconds)), |date| date.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    // The expected dates are those of `date -u -d @SECONDS`.
    #[test]
    fn seconds_are_shown_as_dates() {
        assert_eq!(show_date(1_710_288_000.0), "2024-03-13");
        assert_eq!(show_date(1_710_334_801.1), "2024-03-13 13:00:01.1");
        assert_eq!(show_date(951_868_799.0), "2000-02-29 23:59:59");
        assert_eq!(show_date(-0.5), "1969-12-31 23:59:59.5");
        assert_eq!(show_date(86_399.999_999_9), "1970-01-02");
        assert_eq!(show_date(f64::INFINITY), "inf s");
    }

    #[test]
    fn every_day_is_counted_back_to_itself() {
        for count in (-719_162..2_932_896).step_by(367).chain(10_000..12_000) {
            let date = DateTime::from_seconds(count as f64 * 86_400.0).unwrap();
            assert_eq!(days(date.year, date.month, date.day), Some(count));
        }
    }
}
