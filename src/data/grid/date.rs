//! Dates and times, as seconds since the start of 1970.

use crate::data::options::DateOrder;
use crate::units::days;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const DAY: f64 = 86_400.0;

/// The seconds of a date under each order that it allows: `03/04/2024` allows two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timestamp([Option<f64>; 3]);

impl Timestamp {
    pub fn exact(seconds: f64) -> Self {
        Self([Some(seconds); 3])
    }

    pub fn parse(text: &str) -> Option<Self> {
        let mut scanner = Scanner(text);
        let days = scanner.date()?;
        let seconds = if scanner.0.is_empty() { 0.0 } else { scanner.time_of_day()? };
        days.iter().any(Option::is_some).then(|| Self(days.map(|days| Some(days? as f64 * DAY + seconds))))
    }

    pub fn under(self, order: DateOrder) -> Option<f64> {
        self.0[order as usize]
    }

    /// The seconds, if the order makes no difference to them.
    pub fn certain(self) -> Option<f64> {
        let [day_first, month_first, year_first] = self.0;
        let all_agree = day_first == month_first && (year_first.is_none() || year_first == day_first);
        if all_agree { day_first } else { None }
    }

    /// The order, if only one makes this a date.
    pub fn proves(self) -> Option<DateOrder> {
        let mut possible = DateOrder::ALL.into_iter().filter(|&order| self.under(order).is_some());
        let first = possible.next()?;
        possible.next().is_none().then_some(first)
    }
}

/// The seconds of `08:00:01.5` with no date. `12:30` is not taken, since it may be hours or minutes.
pub fn clock(text: &str) -> Option<f64> {
    let mut scanner = Scanner(text);
    let seconds = scanner.clock()?;
    (scanner.0.is_empty() && text.matches(':').count() == 2).then_some(seconds)
}

struct Scanner<'a>(&'a str);

#[derive(Clone, Copy)]
enum Field {
    /// The value, and how many digits spell it.
    Digits(i64, usize),
    Month(i64),
}

impl<'a> Scanner<'a> {
    fn take(&mut self, belongs: impl Fn(u8) -> bool) -> &'a str {
        let (taken, rest) = self.0.split_at(self.0.bytes().take_while(|&byte| belongs(byte)).count());
        self.0 = rest;
        taken
    }

    fn eat(&mut self, any_of: &[char]) -> bool {
        self.0.strip_prefix(any_of).map(|rest| self.0 = rest).is_some()
    }

    fn digits(&mut self, max_digits: usize) -> Option<(i64, usize)> {
        let digits = self.take(|byte| byte.is_ascii_digit());
        if digits.len() > max_digits {
            return None;
        }
        Some((digits.parse().ok()?, digits.len()))
    }

    fn sixtieths(&mut self) -> Option<i64> {
        self.digits(2).filter(|&(value, length)| length == 2 && value <= 60).map(|(value, _)| value)
    }

    fn field(&mut self) -> Option<Field> {
        let word = self.take(|byte| byte.is_ascii_alphabetic());
        if word.is_empty() {
            return self.digits(4).map(|(value, length)| Field::Digits(value, length));
        }
        let is_named =
            |month: &&str| word.len() >= 3 && month.get(..word.len()).is_some_and(|m| m.eq_ignore_ascii_case(word));
        MONTHS.iter().position(is_named).map(|month| Field::Month(month as i64 + 1))
    }

    /// The day under each order.
    fn date(&mut self) -> Option<[Option<i64>; 3]> {
        use Field::{Digits, Month};
        let is_separator = |byte| b"-/., ".contains(&byte);
        let first = self.field()?;
        let separator = self.take(is_separator);
        let second = self.field()?;
        let second_separator = self.take(is_separator);
        let third = self.field()?;
        let is_numeric = separator == second_separator && matches!(separator, "-" | "/" | ".");
        let full = |year| if year < 70 { 2000 + year } else { 1900 + year };
        Some(match (first, second, third) {
            (Digits(day, ..=2), Month(month), Digits(year, 4))
            | (Month(month), Digits(day, ..=2), Digits(year, 4))
            | (Digits(year, 4), Month(month), Digits(day, ..=2)) => [days(year, month, day); 3],
            (Digits(day, ..=2), Month(month), Digits(year, 2)) => [days(full(year), month, day); 3],
            _ if !is_numeric => return None,
            (Digits(year, 4), Digits(month, ..=2), Digits(day, ..=2)) => [days(year, month, day); 3],
            (Digits(day, ..=2), Digits(month, ..=2), Digits(year, 4)) if separator == "." => {
                [days(year, month, day); 3]
            }
            (Digits(day, 2), Digits(month, 2), Digits(year, 2)) if separator == "." => {
                [days(full(year), month, day); 3]
            }
            (Digits(a, ..=2), Digits(b, ..=2), Digits(year, 4)) => [days(year, b, a), days(year, a, b), None],
            (Digits(a, length @ ..=2), Digits(b, ..=2), Digits(c, 2)) if separator == "/" || self.0.contains(':') => {
                let year_first = if length == 2 { days(full(a), b, c) } else { None };
                [days(full(c), b, a), days(full(c), a, b), year_first]
            }
            _ => return None,
        })
    }

    /// Parses all that follows a date, as seconds since its midnight in UTC.
    fn time_of_day(&mut self) -> Option<f64> {
        if self.take(|byte| b" T_,".contains(&byte)).is_empty() {
            return None;
        }
        let seconds = self.clock().filter(|&seconds| seconds <= DAY)?;
        self.take(|byte| byte == b' ');
        if !matches!(self.take(|byte| byte.is_ascii_alphabetic()), "" | "Z" | "z" | "UTC" | "GMT") {
            return None;
        }
        let offset = if self.0.is_empty() { 0 } else { self.offset()? };
        self.0.is_empty().then_some(seconds - offset as f64)
    }

    fn clock(&mut self) -> Option<f64> {
        let (mut hours, _) = self.digits(5)?;
        let minutes = self.eat(&[':']).then(|| self.sixtieths())??;
        let seconds = if self.eat(&[':']) { self.sixtieths()? } else { 0 };
        let fraction = if self.eat(&['.', ',']) { self.digits(18)? } else { (0, 0) };
        let rest = self.0.trim_start();
        if let Some(half) =
            ["am", "pm"].iter().position(|half| rest.get(..2).is_some_and(|s| s.eq_ignore_ascii_case(half)))
        {
            hours = (1..=12).contains(&hours).then_some(hours % 12 + 12 * half as i64)?;
            self.0 = &rest[2..];
        }
        Some((3600 * hours + 60 * minutes + seconds) as f64 + fraction.0 as f64 / 10f64.powi(fraction.1 as i32))
    }

    fn offset(&mut self) -> Option<i64> {
        let sign = if self.eat(&['-']) { -1 } else { self.eat(&['+']).then_some(1)? };
        let (hours, minutes) = match self.digits(4)? {
            (both, 4) => (both / 100, both % 100),
            (hours, _) => (hours, if self.eat(&[':']) { self.sixtieths()? } else { 0 }),
        };
        (hours <= 14).then_some(sign * (3600 * hours + 60 * minutes))
    }
}
