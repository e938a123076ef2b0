//! Detects the separator from the head of a file.

use super::record::split;
use super::touching;
use crate::data::grid::{Cell, Content, HEAD_ROWS, HeadRow};
use crate::data::options::Separator;
use std::cmp::Reverse;

const SAMPLE_ROWS: usize = 20;
/// In a tie, the earlier separator wins.
const CANDIDATES: [Separator; 6] = [
    Separator::Byte(b'\t'),
    Separator::Byte(b';'),
    Separator::Byte(b'|'),
    Separator::COMMA,
    Separator::None,
    Separator::Spaces,
];

/// The first rows of a file under one separator.
pub struct Head<'a> {
    pub separator: Separator,
    pub rows: Vec<HeadRow<'a>>,
    /// The number of the line after the last row.
    pub next_line: u64,
    /// Whether a faulty quote in that line ended the head.
    pub has_open_quote: bool,
}

/// More is better, and an earlier field outweighs the later ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// The cells that `write` has quoted, which may hold any separator.
    prefixed_cells: usize,
    has_no_stray_quote: bool,
    /// How many of each thousand digits are part of a value.
    digits_in_values: usize,
}

impl<'a> Head<'a> {
    /// Ends early at a faulty quote, which is reported when the rows are read.
    pub fn new(mut text: &'a [u8], separator: Separator, first_line: u64) -> Self {
        let mut head = Self { separator, rows: Vec::new(), next_line: first_line, has_open_quote: false };
        while !text.is_empty() && head.rows.len() < HEAD_ROWS {
            let mut cells = Vec::new();
            let Ok(record) = split(text, separator, &mut cells) else {
                head.has_open_quote = true;
                break;
            };
            head.rows.push(HeadRow { cells, line: head.next_line, text: text[..record.length].trim_ascii_end() });
            head.next_line += record.lines;
            text = &text[record.length..];
        }
        if separator == Separator::Spaces {
            touching::part_head(&mut head.rows);
        }
        head
    }

    /// The indices of the rows that are neither empty nor comments.
    pub fn filled(&self) -> Vec<usize> {
        let is_filled = |cells: &[Cell]| !cells[0].opens_comment() && cells.iter().any(|cell| !cell.is_empty());
        (0..self.rows.len()).filter(|&at| is_filled(&self.rows[at].cells)).collect()
    }

    /// Whether the last rows that start with a value have several cells, and none of those holds several numbers.
    pub fn separates_values(&self) -> bool {
        let is_number = |word: &[u8]| matches!(Cell::Bare(word).content(), Content::Number(..));
        let holds_several = |cell: &Cell| {
            cell.bytes()
                .is_some_and(|bytes| bytes.split(|&byte| byte == b' ').filter(|word| is_number(word)).count() > 1)
        };
        let has_number = |row: &&HeadRow| row.cells.iter().any(|cell| cell.bytes().is_some_and(is_number));
        let mut last = self.samples().filter(has_number).rev().take(SAMPLE_ROWS).peekable();
        last.peek().is_some()
            && last.all(|row| {
                row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1 && !row.cells.iter().any(holds_several)
            })
    }

    fn samples(&self) -> impl DoubleEndedIterator<Item = &HeadRow<'a>> {
        let first_filled = |row: &HeadRow<'a>| row.cells.iter().copied().find(|cell| !cell.is_empty());
        self.rows.iter().filter(move |row| first_filled(row).is_some_and(|cell| cell.content().is_value()))
    }

    /// Whether rows of one length have values in different cells, which runs of spaces would slide together.
    pub fn has_empty_cells(&self) -> bool {
        let samples: Vec<&HeadRow> = self.samples().collect();
        samples.windows(2).any(|pair| {
            let [first, second] = [&pair[0].cells, &pair[1].cells];
            first.len() == second.len() && first.iter().zip(second).any(|(a, b)| a.is_empty() != b.is_empty())
        })
    }

    /// Scores how well the separator splits the later rows, which are below any titles. `None` means that it does not.
    fn score(&self) -> Option<Score> {
        let mut filled = self.filled();
        // A long summary or list of settings must not outvote a short table.
        let is_sample = |at: &usize| {
            let text = self.rows[*at].text.trim_ascii_start();
            matches!(text, [b'0'..=b'9', ..] | [b'-' | b'+' | b'.' | b'"', b'0'..=b'9', ..])
        };
        if let Some(last) = filled.iter().rposition(is_sample).filter(|&last| last > 0 && is_sample(&filled[last - 1]))
            && filled.get(last + 1).is_some_and(|&next| {
                self.rows[next].text.split(u8::is_ascii_whitespace).any(|word| Cell::Bare(word).labels_summary())
            })
        {
            filled.truncate(last + 1);
        }
        let later = &filled[(filled.len() / 2).max(filled.len().saturating_sub(SAMPLE_ROWS))..];
        let is_split = |&&at: &&usize| self.rows[at].cells.len() > 1;
        let splits_most = 2 * later.iter().filter(is_split).count() >= later.len().max(1);
        let splits_last = filled.iter().rev().take(2).filter(is_split).count() == 2;
        if self.separator != Separator::None && !splits_most && !splits_last {
            return None;
        }
        let mut strays = 0;
        let mut digits = 0;
        let mut in_values = 0;
        for &cell in later.iter().flat_map(|&at| &self.rows[at].cells) {
            let bytes = cell.bytes().unwrap_or_default();
            let is_value = cell.content().is_value();
            if self.separator == Separator::Spaces && !is_value && is_joined_by_other(cell) {
                return None;
            }
            let count = bytes.iter().filter(|byte| byte.is_ascii_digit()).count();
            // In `1,5 234,5` the space separates the columns, not the thousands.
            let is_grouped = matches!(self.separator, Separator::COMMA | Separator::None) && is_spaced_number(cell);
            strays += usize::from(matches!(cell, Cell::Bare(_)) && bytes.contains(&b'"'));
            digits += count;
            in_values += if is_value && !is_grouped { count } else { 0 };
        }
        let prefixed_cells = self.rows.iter().flat_map(|row| &row.cells).filter(|cell| cell.is_written_text()).count();
        Some(Score {
            prefixed_cells,
            has_no_stray_quote: strays == 0,
            digits_in_values: 1000 * in_values / digits.max(1),
        })
    }
}

fn is_joined_by_other(cell: Cell) -> bool {
    matches!(cell, Cell::Bare(bytes) if bytes.iter().any(|byte| b",;|".contains(byte)))
}

fn is_spaced_number(cell: Cell) -> bool {
    matches!((cell, cell.content()), (Cell::Bare(bytes), Content::Number(_, "")) if bytes.contains(&b' '))
}

/// The separator is that of the first table, even if a later one has more rows and another separator.
pub fn best_head(text: &[u8], first_line: u64) -> Head<'_> {
    let head = best_for_later_rows(text, first_line);
    let is_unsplit_numbers = |row: &HeadRow| {
        let is_numeric = row.text.iter().all(|byte| b"0123456789+-.,;|eE\t ".contains(byte));
        is_numeric
            && row.text.iter().any(u8::is_ascii_digit)
            && matches!(row.cells[..], [cell] if !cell.content().is_value())
    };
    let Some(start) = head.rows.windows(2).position(|pair| pair.iter().all(is_unsplit_numbers)) else { return head };
    let last = head.rows[start..].iter().take_while(|row| is_unsplit_numbers(row)).last().map_or(text, |row| row.text);
    let offset = |line: &[u8]| line.as_ptr().addr() - text.as_ptr().addr();
    let numbers = &text[offset(head.rows[start].text)..offset(last) + last.len()];
    // Faulty rows among the data are reported where they stand.
    let is_first = !head.rows[..start].iter().any(|row| row.cells[0].content().is_value());
    match best_for_later_rows(numbers, first_line).separator {
        separator if is_first && separator != Separator::None => Head::new(text, separator, first_line),
        _ => head,
    }
}

fn best_for_later_rows(text: &[u8], first_line: u64) -> Head<'_> {
    let occurs = |separator: &Separator| match *separator {
        Separator::Byte(byte) => text.contains(&byte),
        Separator::Spaces => text.contains(&b' '),
        Separator::None => true,
    };
    let heads = CANDIDATES.into_iter().filter(occurs).map(|separator| Head::new(text, separator, first_line));
    let rated = heads.filter_map(|head| Some((head.score()?, head)));
    rated.min_by_key(|(score, _)| Reverse(*score)).expect("one column is always possible").1
}

/// Reads the separator from a first line such as Excel's `sep=;`.
pub fn declared(text: &[u8]) -> Option<Separator> {
    let line = text.split(|byte| b"\r\n".contains(byte)).next()?;
    let line = line.strip_prefix(b"\"").unwrap_or(line);
    let (key, rest) = line.split_at_checked(4)?;
    let separator = Separator::named(str::from_utf8(rest.get(..1)?).ok()?)?;
    (key.eq_ignore_ascii_case(b"sep=") && rest[1..].iter().all(|byte| b"\" \t".contains(byte) || *byte == rest[0]))
        .then_some(separator)
}
