//! The ends and the ticks of one axis.

use super::dates::DateStep;
use crate::fatigue::chart::{Axis, Scale, power_of_ten, round_step};
use crate::units::show_rounded;

/// Positions are clamped to this many axis lengths, which keeps a line's direction and avoids overflow.
const FAR: f64 = 1e9;

pub struct Tick {
    /// From 0 at one end of the axis to 1 at the other.
    pub at: f64,
    /// `None` for a minor tick.
    pub label: Option<String>,
}

pub struct Ruler {
    scale: Scale,
    low: f64,
    high: f64,
    pub ticks: Vec<Tick>,
}

fn can_show(scale: Scale, value: f64) -> bool {
    value.is_finite() && (scale != Scale::Log || value > 0.0)
}

pub(super) fn shows_dates(axis: &Axis) -> bool {
    axis.unit.is_date() && axis.scale != Scale::Log
}

/// The position of a value along the axis. Linear values are halved, so that no difference overflows.
fn distance(scale: Scale, value: f64) -> f64 {
    if scale == Scale::Log { value.log10() } else { value / 2.0 }
}

/// Moves the two ends apart if they are too close to draw between. A fixed low end stays where it is.
fn widened(scale: Scale, low: f64, high: f64, fixed_low: Option<f64>) -> (f64, f64) {
    let size = low.abs().max(high.abs());
    let least = if scale == Scale::Log { 0.0 } else { 1e-290 };
    if high - low > (size * 1e-11).max(least) {
        return (low, high);
    }
    let margin = if size > least { (size / 10.0).max(least) } else { 1.0 };
    let (below, above) = if scale == Scale::Log { (low / 2.0, high * 2.0) } else { (low - margin, high + margin) };
    (if fixed_low.is_some() || !can_show(scale, below) { low } else { below }, above.min(f64::MAX))
}

impl Ruler {
    /// It has about `most` labels, and never many more.
    pub fn new(axis: &Axis, values: impl Iterator<Item = f64>, most: usize) -> Self {
        let scale = axis.scale;
        let [from, to] = [axis.from, axis.to].map(|end| end.filter(|end| can_show(scale, *end)));
        let shown = values.filter(|value| can_show(scale, *value)).chain(from).chain(to);
        let (least, greatest) =
            shown.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let (low, high) = if least > greatest { (1.0, 10.0) } else { (from.unwrap_or(least), to.unwrap_or(greatest)) };
        let (low, high) = if shows_dates(axis) && high - low < 1e-4 && low.abs() < 1e12 {
            (from.unwrap_or(low - 1.0), high + 1.0)
        } else if shows_dates(axis) && low.abs() < 1e12 {
            (low, high)
        } else {
            widened(scale, low, high, from)
        };
        let most = most.max(2);
        let marks = match scale {
            _ if shows_dates(axis)
                && let Some(marks) = date_marks(low, high, most) =>
            {
                marks
            }
            Scale::Log if high / low > 4.0 => log_marks(low, high, most),
            // Even steps are long at the low end of a log axis, so it may end between them.
            Scale::Log => {
                let between = linear_marks(low, high, 3 * most, 0.0).into_iter();
                between
                    .map(|mark| TickCandidate { label: None, is_drawn: false, ..mark })
                    .chain(linear_marks(low, high, most + 2, 0.0))
                    .collect()
            }
            Scale::Linear => linear_marks(low, high, most, 0.0),
            Scale::Index => linear_marks(low, high, most, 1.0),
        };
        // A free end moves out to a mark.
        let usable =
            || marks.iter().filter(|mark| mark.can_end).map(|mark| mark.value).filter(|end| can_show(scale, *end));
        let slack = if scale == Scale::Log { 0.0 } else { (high / 2.0 - low / 2.0) * 1e-9 };
        let low = usable().filter(|mark| from.is_none() && *mark <= low + slack).reduce(f64::max).unwrap_or(low);
        let high = usable().filter(|mark| to.is_none() && *mark >= high - slack).reduce(f64::min).unwrap_or(high);
        let mut ruler = Self { scale, low: distance(scale, low), high: distance(scale, high), ticks: Vec::new() };
        let tick = |mark: TickCandidate| {
            let at = ruler.share(mark.value).filter(|at| (-1e-6..1.0 + 1e-6).contains(at))?;
            Some(Tick { at: at.clamp(0.0, 1.0), label: mark.label })
        };
        ruler.ticks = marks.into_iter().filter(|mark| mark.is_drawn).filter_map(tick).collect();
        ruler
    }

    /// Where a value lies, from 0 to 1 if it is on the axis; `None` if no such axis could show it.
    pub fn share(&self, value: f64) -> Option<f64> {
        let share = (distance(self.scale, value) - self.low) / (self.high - self.low);
        (can_show(self.scale, value) && !share.is_nan()).then(|| share.clamp(-FAR, FAR))
    }

    pub fn labels(&self) -> impl Iterator<Item = (f64, &str)> {
        self.ticks.iter().filter_map(|tick| Some((tick.at, tick.label.as_deref()?)))
    }
}

struct TickCandidate {
    value: f64,
    label: Option<String>,
    is_drawn: bool,
    can_end: bool,
}

fn linear_marks(low: f64, high: f64, most: usize, least_step: f64) -> Vec<TickCandidate> {
    let size = low.abs().max(high.abs());
    let step = round_step((high / 2.0 - low / 2.0) / most as f64 * 2.0).max(least_step);
    let digits = ((size / step).log10().max(0.0) as usize + 2).min(16);
    let label = |value: f64| {
        let text = show_rounded(value, digits);
        // One notation for the whole axis.
        if value == 0.0 || (size < 1e6 && step >= 1e-4) { text } else { format!("{:e}", text.parse().unwrap_or(value)) }
    };
    let values = ((low / step).floor() as i64..=(high / step).ceil() as i64).map(|index| index as f64 * step);
    values.map(|value| TickCandidate { value, label: Some(label(value)), is_drawn: true, can_end: true }).collect()
}

fn date_marks(low: f64, high: f64, most: usize) -> Option<Vec<TickCandidate>> {
    let step = DateStep::across(high - low, most);
    let times = step.times(low, high)?;
    // Midnight is labelled with its date. If there is none, the date goes in the middle, where it has room.
    let has_midnight = times.iter().any(|time| (low..=high).contains(time) && time % 86_400.0 == 0.0);
    let mark = |(index, &value): (usize, &f64)| {
        let label = if index == times.len() / 2 && !has_midnight { step.full_label(value) } else { step.label(value) };
        TickCandidate { value, label, is_drawn: true, can_end: true }
    };
    Some(times.iter().enumerate().map(mark).collect())
}

fn log_marks(low: f64, high: f64, most: usize) -> Vec<TickCandidate> {
    let (first, last) = (low.log10().floor() as i32, high.log10().ceil() as i32);
    let decades = high.log10() - low.log10();
    let every = (decades / most as f64).ceil().max(1.0) as i32;
    let is_everyday = low >= 1e-3 && high <= 1e4;
    let labels_between = decades < 1.5 || (decades * 3.0 <= most as f64 + 1.0 && (is_everyday || decades < 2.5));
    let mark = |(exponent, leading): (i32, u8)| {
        let value = f64::from(leading) * power_of_ten(exponent);
        let is_round = matches!(leading, 1 | 2 | 5);
        let is_labelled = if leading == 1 { exponent % every == 0 } else { is_round && labels_between };
        let label = || if is_everyday { show_rounded(value, 1) } else { format!("{leading}e{exponent}") };
        TickCandidate {
            value,
            label: is_labelled.then(label),
            is_drawn: true,
            can_end: leading == 1 || (is_round && decades < 4.0),
        }
    };
    let leadings = if decades <= 10.0 { 1..=9 } else { 1..=1 };
    let exponents = (first..=last).filter(|exponent| decades <= 40.0 || exponent % every == 0);
    exponents.flat_map(|exponent| leadings.clone().map(move |leading| (exponent, leading))).map(mark).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis, values: &[f64]) -> String {
        Ruler::new(axis, values.iter().copied(), 6).labels().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_and_differ() {
        let linear = Axis::plain("");
        let log = Axis::plain("").log();
        assert_eq!(labels(&linear, &[-0.13, 0.3]), "-0.2 -0.1 0 0.1 0.2 0.3");
        assert_eq!(labels(&linear, &[100_000.01, 100_000.03]).split(' ').nth(1), Some("100000.015"));
        assert_eq!(labels(&log, &[1e4, 3e8, 0.0, f64::INFINITY]), "1e4 1e5 1e6 1e7 1e8 1e9");
        assert_eq!(labels(&log, &[33.0, 460.0]), "20 50 100 200 500");
    }

    // 1710288000 s is the start of Wednesday 13 March 2024.
    #[test]
    fn dates_have_round_times() {
        let axis = Axis::new("", crate::units::Unit::date());
        let hours = |from: f64, to: f64| labels(&axis, &[from, to].map(|hours| 1_710_288_000.0 + 3600.0 * hours));
        assert_eq!(hours(8.2, 11.5), "08:00 09:00 2024-03-13 10:00 11:00 12:00");
        assert_eq!(hours(13.0, 35.0), "12:00 18:00 2024-03-14 06:00 12:00");
        assert_eq!(hours(0.0, 400.0), "2024-03-11 2024-03-18 2024-03-25 2024-04-01");
        assert_eq!(hours(0.0, 8000.0), "2024-03 2024-05 2024-07 2024-09 2024-11 2025-01 2025-03");
        assert_eq!(hours(0.0, 40_000.0), "2024 2025 2026 2027 2028 2029");
    }

    #[test]
    fn every_value_that_can_be_shown_lies_on_the_axis() {
        let extremes = [0.0, 5e-324, 1e-300, -1e-300, 1.0, 1.0 + 1e-15, 1.0 + 1e-10, 1e300, f64::MAX, f64::MIN];
        for axis in [Axis::plain(""), Axis::plain("").log(), Axis::new("", crate::units::Unit::date())] {
            for pair in extremes.iter().flat_map(|a| extremes.map(|b| [*a, b])) {
                let ruler = Ruler::new(&axis, pair.into_iter(), 8);
                assert!(ruler.ticks.len() < 120, "{pair:?}");
                for value in pair.into_iter().filter(|value| can_show(axis.scale, *value)) {
                    let share = ruler.share(value);
                    assert!(share.is_some_and(|share| (-1e-4..1.0001).contains(&share)), "{pair:?} {share:?}");
                }
            }
        }
    }
}
