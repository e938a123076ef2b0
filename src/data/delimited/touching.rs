//! Numbers of a fixed-width report that touch, because a minus sign fills the gap between two fields.

use crate::data::grid::{Cell, HeadRow, Numeral, commonest};

/// Splits the cells that hold several numbers, or returns `None` if there is no such cell.
fn parted<'a>(cells: &[Cell<'a>]) -> Option<Vec<Cell<'a>>> {
    let has_inner_minus = |cell: &Cell| matches!(cell, Cell::Bare([_, rest @ ..]) if rest.contains(&b'-'));
    if !cells.iter().any(has_inner_minus) {
        return None;
    }
    let all: Vec<Cell> = cells.iter().flat_map(|&cell| numbers(cell).unwrap_or_else(|| vec![cell])).collect();
    (all.len() > cells.len()).then_some(all)
}

/// Each number after the first must have a decimal point, so that `2.500-101` and `10-20` stay whole.
fn numbers(cell: Cell) -> Option<Vec<Cell>> {
    let Cell::Bare(bytes) = cell else { return None };
    let starts_number = |&at: &usize| {
        let has_point = || bytes[at + 1..].iter().find(|byte| !byte.is_ascii_digit()) == Some(&b'.');
        bytes[at] == b'-' && matches!(bytes[at - 1], b'0'..=b'9' | b'.') && has_point()
    };
    let mut start = 0;
    let mut numbers = Vec::new();
    for end in (1..bytes.len()).filter(starts_number).chain([bytes.len()]) {
        Numeral::parse(str::from_utf8(&bytes[start..end]).ok()?)?;
        numbers.push(Cell::Bare(&bytes[start..end]));
        start = end;
    }
    Some(numbers)
}

/// Parts the numbers of a row only if that gives it the `usual` number of cells, as `1.5-2.5` may be a label.
pub fn part_row(cells: &mut Vec<Cell>, usual: usize) {
    if cells.len() < usual
        && let Some(parted) = parted(cells).filter(|parted| parted.len() == usual)
    {
        *cells = parted;
    }
}

/// Parts the numbers in the head of a file, if some row shows that the table is that wide.
pub fn part_head(rows: &mut [HeadRow]) {
    let widths: Vec<Option<usize>> = rows.iter().map(|row| parted(&row.cells).map(|cells| cells.len())).collect();
    let Some(usual) = commonest(widths.iter().flatten().copied()) else { return };
    let first = widths.iter().position(Option::is_some).unwrap_or(0);
    // Only the rows from the header on count. A title may have any number of words.
    let near = rows.iter().zip(&widths).skip(first.saturating_sub(2));
    let is_proven = near.into_iter().any(|(row, width)| width.is_none() && row.cells.len() == usual);
    let has_exponent = |cell: &Cell| cell.bytes().is_some_and(|bytes| bytes.iter().any(|byte| b"EeDd".contains(byte)));
    if is_proven
        || rows[first].cells.iter().any(|cell| has_exponent(cell) && numbers(*cell).is_some_and(|n| n.len() > 1))
    {
        rows.iter_mut().for_each(|row| part_row(&mut row.cells, usual));
    }
}
