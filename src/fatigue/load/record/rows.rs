//! Some of the rows of a record.

use crate::fatigue::Foreign;
use crate::fatigue::load::Signal;
use std::ops::Range;
use std::sync::Arc;

/// Rising ranges that do not touch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Rows(Arc<[Range<u64>]>);

impl Rows {
    /// `None` if the ranges overlap or go backwards.
    pub fn in_order(ranges: impl IntoIterator<Item = Range<u64>>) -> Option<Self> {
        let mut joined: Vec<Range<u64>> = Vec::new();
        for range in ranges.into_iter().filter(|range| !range.is_empty()) {
            match joined.last_mut() {
                Some(last) if range.start < last.end => return None,
                Some(last) if range.start == last.end => last.end = range.end,
                _ => joined.push(range),
            }
        }
        Some(Self(joined.into()))
    }

    pub fn as_one_range(&self) -> Option<Range<u64>> {
        if let [only] = &self.0[..] { Some(only.clone()) } else { None }
    }

    /// The row of the item with this index.
    pub fn row_of(&self, mut index: u64) -> u64 {
        for range in self.0.iter() {
            if index < range.end - range.start {
                return range.start + index;
            }
            index -= range.end - range.start;
        }
        self.0.last().map_or(0, |last| last.end - 1)
    }

    /// The number of these rows that come before `row`.
    pub fn count_before(&self, row: u64) -> u64 {
        self.0.iter().map(|range| row.clamp(range.start, range.end) - range.start).sum()
    }

    /// The rows of some of the items.
    pub fn select(&self, items: &Self) -> Self {
        let mut selected = Vec::new();
        let mut first_item = 0;
        for range in self.0.iter() {
            let end_item = first_item + (range.end - range.start);
            let row = |item: u64| range.start + (item - first_item);
            selected.extend(items.within(first_item..end_item).map(|items| row(items.start)..row(items.end)));
            first_item = end_item;
        }
        Self(selected.into())
    }

    fn within(&self, bounds: Range<u64>) -> impl Iterator<Item = Range<u64>> {
        let Range { start, end } = bounds;
        let later = &self.0[self.0.partition_point(|range| range.end <= start)..];
        let overlapping = later.iter().take_while(move |range| range.start < end);
        overlapping.map(move |range| range.start.max(start)..range.end.min(end))
    }

    pub fn of_signal(&self, whole: Arc<dyn Signal>) -> Arc<dyn Signal> {
        Arc::new(SelectedRows { whole, rows: self.clone() })
    }
}

/// It has one part, since a row's place is known only by counting from the start.
struct SelectedRows {
    whole: Arc<dyn Signal>,
    rows: Rows,
}

impl Signal for SelectedRows {
    fn parts(&self) -> usize {
        1
    }

    fn length_hint(&self) -> u64 {
        self.rows.count_before(self.whole.length_hint())
    }

    fn stream(&self, _: usize, sink: &mut dyn FnMut(&[f64])) -> Result<(), Foreign> {
        let end = self.rows.0.last().map_or(0, |last| last.end);
        let mut first = 0;
        for part in 0..self.whole.parts() {
            if first >= end {
                break;
            }
            self.whole.stream(part, &mut |block| {
                for rows in self.rows.within(first..first + block.len() as u64) {
                    sink(&block[(rows.start - first) as usize..(rows.end - first) as usize]);
                }
                first += block.len() as u64;
            })?;
        }
        Ok(())
    }
}
