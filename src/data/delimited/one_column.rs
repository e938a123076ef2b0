//! Decides whether rows such as `1,5` or `1 234`, which the separator splits, are one number each.

use super::sniff::Head;
use crate::data::error::{DataErrorKind, shown};
use crate::data::grid::{Cell, HeadError, Numeral, RowError};
use crate::data::heading::{Heading, unbracketed};
use crate::data::options::{DecimalMark, Separator};
use crate::data::unit_spelling::{self, UnitMeaning};

pub fn is_one_column(head: &Head, decimal: Option<DecimalMark>) -> Result<bool, HeadError> {
    if !matches!(head.separator, Separator::COMMA | Separator::Spaces) {
        return Ok(false);
    }
    let is_number = |at: usize| whole(head, at).is_some_and(|n| decimal.is_none_or(|mark| n.under(mark).is_some()));
    let is_separated = |at: usize| head.rows[at].cells.len() > 1;
    let has_values = |at: usize| head.rows[at].cells.iter().filter(|cell| cell.content().is_value()).count() > 1;
    let filled = head.filled();
    let Some(first) = filled.iter().position(|&at| is_separated(at) && is_number(at)) else { return Ok(false) };
    let start = filled[..first].iter().rposition(|&at| !is_number(at)).map_or(0, |above| above + 1);
    let data = &filled[start..];
    if data.iter().any(|&at| has_values(at) && !is_number(at)) {
        return Ok(false);
    }
    let is_comma_decimal = decimal == Some(DecimalMark::Comma) && head.separator == Separator::COMMA;
    let above = filled[..start].last().copied();
    if above.is_some_and(has_values) {
        return Ok(false);
    }
    if let Some(answer) = above.and_then(|at| header_has_one_name(head, at)) {
        return Ok(answer);
    }
    if !is_comma_decimal && data[0].checked_sub(1).is_some_and(|at| is_commented_header(&head.rows[at].cells)) {
        return Ok(false);
    }
    // Two columns would not lack their second cell twice, nor pad it with zeros.
    let whole_numbers = data.iter().filter(|&&at| !is_separated(at) && is_number(at)).count();
    let is_padded = |cell: &Cell| matches!(cell.bytes(), Some([b'0', b'0'..=b'9', ..]));
    if is_comma_decimal
        || whole_numbers >= 2
        || data.iter().any(|&at| head.rows[at].cells.get(1).is_some_and(is_padded))
    {
        return Ok(true);
    }
    Err(HeadError { row: filled[first], fault: ambiguous(head, filled[first]) })
}

fn whole(head: &Head, row: usize) -> Option<Numeral> {
    Numeral::parse(str::from_utf8(head.rows[row].text).ok()?.trim())
}

/// Returns `None` for `Force, kN`, which may be one heading or two.
fn header_has_one_name(head: &Head, row: usize) -> Option<bool> {
    let [_, .., last] = &head.rows[row].cells[..] else { return Some(true) };
    let text = last.text();
    let is_unit = head.rows[row].cells.len() == 2
        && head.rows[row].text.ends_with(format!(" {text}").as_bytes())
        && matches!(unit_spelling::parse(unbracketed(&text).unwrap_or(&text)), UnitMeaning::Known(_));
    match head.separator {
        Separator::Spaces if is_unit && unbracketed(&text).is_some() => Some(true),
        _ if is_unit => None,
        _ => Some(false),
    }
}

/// Whether the row is like `# load,cycles`, and is not a sentence with a comma in it.
fn is_commented_header(cells: &[Cell]) -> bool {
    let is_word = |cell: &Cell| {
        !cell.content().is_value() && !Heading::parse(cell.text().trim_start_matches(['#', ' '])).name.contains(' ')
    };
    cells.len() > 1 && cells[0].opens_comment() && cells.iter().all(is_word)
}

fn ambiguous(head: &Head, row: usize) -> RowError {
    let is_comma = head.separator == Separator::COMMA;
    let may_be_decimal = is_comma && whole(head, row).and_then(Numeral::proves) != Some(DecimalMark::Point);
    let one = if may_be_decimal { "decimal: \",\"" } else { "separator: \"none\"" };
    let several = if is_comma { "," } else { "space" };
    let error = DataErrorKind::Ambiguous
        .error(format!("{} may be one number or several", shown(&String::from_utf8_lossy(head.rows[row].text))))
        .with_help(format!("add `{one}` for one column, or `separator: \"{several}\"` for several"));
    RowError { error, column: None }
}
