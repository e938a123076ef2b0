//! A run of consecutive rows of a table, and the parts that hold it.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Window {
    /// The rows of the whole table.
    pub rows: Range<usize>,
    pub parts: Range<usize>,
    /// The first row of each of those parts.
    starts: Vec<usize>,
}

impl Window {
    /// `borders` holds the first row of each part of the table, and then its number of rows. `rows` is not empty.
    pub fn new(rows: Range<usize>, borders: &[usize]) -> Self {
        let first = borders.partition_point(|&border| border <= rows.start) - 1;
        let end = borders.partition_point(|&border| border < rows.end);
        Self { rows, parts: first..end, starts: borders[first..end].to_vec() }
    }

    /// Follows one part of the window through its blocks. Given the length of each, it says which items to keep.
    pub fn trimmer(&self, part: usize) -> impl FnMut(usize) -> Range<usize> + use<> {
        let Range { start, end } = self.rows;
        let mut row = self.starts[part];
        move |length| {
            let kept = start.saturating_sub(row).min(length)..end.saturating_sub(row).min(length);
            row += length;
            kept
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_window_gives_exactly_its_rows() {
        let borders = [0, 0, 5, 5, 6, 13, 13];
        for rows in (0..13).flat_map(|start| (start + 1..=13).map(move |end| start..end)) {
            let window = Window::new(rows.clone(), &borders);
            let mut found = Vec::new();
            for (index, part) in window.parts.clone().enumerate() {
                let mut trim = window.trimmer(index);
                let all: Vec<usize> = (borders[part]..borders[part + 1]).collect();
                all.chunks(3).for_each(|block| found.extend_from_slice(&block[trim(block.len())]));
            }
            assert_eq!(found, rows.collect::<Vec<_>>());
        }
    }
}
