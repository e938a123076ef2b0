//! The cells of a column of text, packed end to end.

use std::sync::Arc;

/// The most bytes of text in one column.
pub(super) const MAX_TEXT_BYTES: usize = if cfg!(test) { 1 << 22 } else { 1 << 29 };

#[derive(Debug, Default)]
pub(super) struct TextsBuilder {
    text: String,
    ends: Vec<u32>,
    is_full: bool,
}

/// It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Texts(Arc<TextsBuilder>);

impl TextsBuilder {
    pub fn push(&mut self, cell: &str) {
        self.is_full |= self.text.len() + cell.len() > MAX_TEXT_BYTES;
        if !self.is_full {
            self.text.push_str(cell);
            self.ends.push(self.text.len() as u32);
        }
    }

    pub fn append(&mut self, other: Self) {
        self.is_full |= other.is_full;
        Texts(Arc::new(other)).iter().for_each(|cell| self.push(cell));
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether a cell has been left out because of [`MAX_TEXT_BYTES`].
    pub fn is_full(&self) -> bool {
        self.is_full
    }

    /// Returns `None` if the cells are too long.
    pub fn finish(self) -> Option<Texts> {
        (!self.is_full).then(|| Texts(Arc::new(self)))
    }
}

impl Texts {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The memory that the cells take.
    pub fn bytes(&self) -> usize {
        self.0.text.len() + size_of_val(&self.0.ends[..])
    }

    pub fn get(&self, index: usize) -> Option<&str> {
        let end = *self.0.ends.get(index)?;
        let start = index.checked_sub(1).map_or(0, |before| self.0.ends[before]);
        Some(&self.0.text[start as usize..end as usize])
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index).unwrap_or_default())
    }

    /// The cells at these indices, or `None` if they are too long together.
    pub fn select(&self, indices: &[usize]) -> Option<Self> {
        let mut selected = TextsBuilder::default();
        indices.iter().filter_map(|&index| self.get(index)).for_each(|cell| selected.push(cell));
        selected.finish()
    }
}
