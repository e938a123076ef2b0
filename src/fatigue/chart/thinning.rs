//! Any number of points reduced, in bounded memory, to the few thousand that a figure can show.

use super::{Point, Scale};
use std::collections::HashSet;

/// Between half this and this many stretches are kept: more than a figure has columns of pixels.
const MOST_STRETCHES: usize = 1400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub index: u64,
    pub value: f64,
}

#[derive(Clone, Copy)]
struct Stretch {
    low: Sample,
    high: Sample,
}

impl Stretch {
    fn joined(self, other: Self) -> Self {
        Self {
            low: if other.low.value < self.low.value { other.low } else { self.low },
            high: if other.high.value > self.high.value { other.high } else { self.high },
        }
    }
}

/// The lowest and the highest sample of each stretch of a signal, so that no peak is lost.
#[derive(Default)]
pub struct Envelope {
    /// `None` for a stretch with no finite sample.
    stretches: Vec<Option<Stretch>>,
    /// A stretch is two to this power long.
    doublings: u32,
    length: u64,
    ends: Option<[Sample; 2]>,
    infinite: u64,
    /// For a log axis, which spreads the start out: its peaks, from before the stretches grew.
    early: Option<Vec<Sample>>,
}

fn join(first: Option<Stretch>, second: Option<Stretch>) -> Option<Stretch> {
    first.zip(second).map(|(first, second)| first.joined(second)).or(first).or(second)
}

fn peaks(stretches: &[Option<Stretch>]) -> impl Iterator<Item = Sample> {
    stretches.iter().flatten().flat_map(|stretch| [stretch.low, stretch.high])
}

impl Envelope {
    pub fn along(scale: Scale) -> Self {
        Self { early: (scale == Scale::Log).then(Vec::new), ..Self::default() }
    }

    pub fn add(&mut self, mut values: &[f64]) {
        while !values.is_empty() {
            if (self.length >> self.doublings) as usize == MOST_STRETCHES {
                self.early.iter_mut().for_each(|early| early.extend(peaks(&self.stretches[..MOST_STRETCHES / 4])));
                self.stretches = self.stretches.chunks(2).map(|pair| join(pair[0], pair[1])).collect();
                self.doublings += 1;
            }
            let place = (self.length >> self.doublings) as usize;
            let room = ((place as u64 + 1) << self.doublings) - self.length;
            let (now, later) = values.split_at(values.len().min(room as usize));
            self.stretches.resize(place + 1, None);
            let found = self.scan(now);
            self.stretches[place] = join(self.stretches[place], found);
            self.length += now.len() as u64;
            values = later;
        }
    }

    fn scan(&mut self, values: &[f64]) -> Option<Stretch> {
        let sample = |at: usize| Sample { index: self.length + at as u64, value: values[at] };
        let (mut lowest, mut highest, mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY, 0, 0);
        for (at, &value) in values.iter().enumerate() {
            if !value.is_finite() {
                self.infinite += 1;
                continue;
            }
            if value < lowest {
                (lowest, low) = (value, at);
            }
            if value > highest {
                (highest, high) = (value, at);
            }
        }
        let first = sample(values.iter().position(|value| value.is_finite())?);
        let last = sample(values.iter().rposition(|value| value.is_finite())?);
        self.ends = Some([self.ends.map_or(first, |[first, _]| first), last]);
        Some(Stretch { low: sample(low), high: sample(high) })
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    /// In order, from the first finite sample to the last.
    pub fn samples(&self) -> Vec<Sample> {
        let peaks = peaks(&self.stretches).chain(self.early.iter().flatten().copied());
        let mut samples: Vec<Sample> = peaks.chain(self.ends.into_iter().flatten()).collect();
        samples.sort_by_key(|sample| sample.index);
        samples.dedup();
        samples
    }

    pub fn notes(&self) -> Vec<String> {
        let thinned = format!(
            "{} values: the lowest and the highest of every {} are drawn, so no peak is lost.",
            self.length,
            1u64 << self.doublings
        );
        let infinite = format!("Infinite values, which are not drawn: {}.", self.infinite);
        [(self.doublings > 0).then_some(thinned), (self.infinite > 0).then_some(infinite)]
            .into_iter()
            .flatten()
            .collect()
    }
}

/// Of the points that would hide one another, the first.
pub struct Cloud {
    cell: Point,
    taken: HashSet<(i64, i64)>,
    seen: usize,
    pub points: Vec<Point>,
}

impl Cloud {
    /// So many points are kept wherever they lie.
    const FEW: usize = 1000;

    /// `extent` is about how far the points spread in each direction.
    pub fn new(extent: Point) -> Self {
        Self {
            cell: Point { x: extent.x / 110.0, y: extent.y / 55.0 },
            taken: HashSet::new(),
            seen: 0,
            points: Vec::new(),
        }
    }

    /// `place` is where it will be drawn, which differs from the point on a log axis.
    pub fn add(&mut self, point: Point, place: Point) {
        self.seen += 1;
        let is_first =
            self.taken.insert(((place.x / self.cell.x).floor() as i64, (place.y / self.cell.y).floor() as i64));
        if is_first || self.seen <= Self::FEW {
            self.points.push(point);
        }
    }

    pub fn note(&self) -> Option<&'static str> {
        (self.seen > self.points.len()).then_some("Of points that would hide one another, one is drawn.")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_envelope_keeps_single_peaks_and_both_ends_however_the_signal_is_cut() {
        let mut signal: Vec<f64> = (0..300_001).map(|index| f64::from(index % 7)).collect();
        (signal[123_457], signal[123_458], signal[9]) = (99.0, -99.0, f64::INFINITY);
        let [whole, cut] = [signal.len(), 1013].map(|block| {
            let mut envelope = Envelope::default();
            signal.chunks(block).for_each(|block| envelope.add(block));
            envelope.samples()
        });
        assert_eq!(whole, cut);
        assert!(whole.len() <= 2 * MOST_STRETCHES + 2);
        for index in [0, 123_457, 123_458, 300_000] {
            assert!(whole.contains(&Sample { index, value: signal[index as usize] }), "{index}");
        }
    }
}
