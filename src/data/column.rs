//! One column of a table, across all of its files.

use super::error::{DataError, DataErrorKind, shown};
use super::file_set::{Files, Member, Part};
use super::file_table::{Kind, Selection};
use super::heading::loose_name;
use super::unit_spelling::Spelling;
use crate::units::{Atom, Quantity, Unit, nearly_equal};
use std::sync::{Arc, OnceLock};
use std::{fmt, iter, mem};

/// For columns of text or booleans, which are always held whole.
const MOST_CELLS: usize = 10_000_000;

#[derive(Clone, Debug)]
pub enum Column {
    Numbers(NumberColumn),
    Booleans(Vec<bool>),
    Text(Vec<String>),
}

/// Lazy and cheap to clone. No value is NaN, and only a cell spelt `inf` gives an infinite one.
#[derive(Clone)]
pub struct NumberColumn(Arc<Joined>);

struct Joined {
    files: Arc<Files>,
    /// One for each file.
    pieces: Vec<Piece>,
    unit: Unit,
    loaded: OnceLock<Arc<[f64]>>,
}

#[derive(Clone, Copy)]
struct Piece {
    column: usize,
    /// From the numbers in the file to the unit of the whole column.
    factor: f64,
}

pub(super) fn build(files: &Arc<Files>, index: usize) -> Result<Column, DataError> {
    let mut pieces = Vec::new();
    let mut model: Option<(&Member, Kind, Unit)> = None;
    for (position, member) in files.members.iter().enumerate() {
        let column = if position == 0 { index } else { counterpart(&files.members[0], index, member)? };
        let kind = member.source.kind(column)?;
        let unit = unit_of(member, column, &kind).map_err(|error| error.at(&member.file.name))?;
        let Quantity { value: mut factor, unit } = unit.unwrap_or(1.0.into());
        let (first, first_kind, first_unit) = model.get_or_insert_with(|| (member, kind.clone(), unit.clone()));
        if *first_kind == Kind::Blank && kind != Kind::Blank {
            *first = member;
            *first_kind = kind.clone();
            if first_unit.is_plain() {
                *first_unit = unit.clone();
            }
        }
        // A file with no values, such as that of a day on which the logger stood still, agrees with any other.
        if kind != Kind::Blank {
            let differs = |here: &str, there: &str| mismatch(member, column, here, first, there);
            if mem::discriminant(&kind) != mem::discriminant(first_kind) {
                return Err(differs(kind.noun(), first_kind.noun()));
            }
            let conversion = if unit.is_plain() == first_unit.is_plain() { unit.factor_to(first_unit) } else { None };
            factor *= conversion.ok_or_else(|| differs(&unit.describe(), &first_unit.describe()))?;
        }
        pieces.push(Piece { column, factor });
    }
    let (_, kind, unit) = model.expect("a table has a file");
    let joined = NumberColumn(Arc::new(Joined { files: files.clone(), pieces, unit, loaded: OnceLock::new() }));
    Ok(match kind {
        Kind::Text => Column::Text(joined.texts()?),
        Kind::Booleans => Column::Booleans(joined.load(MOST_CELLS)?.iter().map(|&value| value != 0.0).collect()),
        Kind::Blank => joined.unfilled_remarks().map_or(Column::Numbers(joined), Column::Text),
        _ => Column::Numbers(joined),
    })
}

fn counterpart(first: &Member, column: usize, other: &Member) -> Result<usize, DataError> {
    let heading = &first.source.headings()[column];
    match other.find(&heading.name) {
        // The name fits several columns, which their whole headings may tell apart.
        Err(error) if error.kind == DataErrorKind::BadColumn => other.find(&heading.alias).or(Err(error)),
        found => found,
    }
}

fn mismatch(member: &Member, column: usize, here: &str, first: &Member, there: &str) -> DataError {
    let name = shown(&member.source.headings()[column].name);
    DataErrorKind::BadColumn
        .error(format!("{}: column {name} holds {here}, but in {} it holds {there}", member.file.name, first.file.name))
        .with_help("the files of a pattern must agree; narrow the pattern, or mend the file")
}

/// What a 1 in the column stands for. The header, the cells and the `units` option must agree.
pub(super) fn unit_of(member: &Member, column: usize, kind: &Kind) -> Result<Option<Quantity>, DataError> {
    let heading = &member.source.headings()[column];
    let name = shown(&heading.name);
    let given = member.units.get(&column).cloned();
    let (in_header, in_cells) = match kind {
        Kind::Numbers(in_cells) => (heading.unit.as_ref(), in_cells.clone()),
        Kind::Blank => (heading.unit.as_ref(), None),
        Kind::Times => (None, Some(Quantity::new(1.0, Atom::Second))),
        _ if given.is_none() => return Ok(None),
        _ => {
            let message = format!("`units` names column {name}, which holds {}", kind.noun());
            return Err(DataErrorKind::BadOption.error(message));
        }
    };
    let in_header = match in_header.map(|unit| (shown(&unit.text), &unit.meaning)) {
        Some((_, Spelling::Known(unit))) => Some(unit.clone()).filter(|unit| *unit != 1.0.into()),
        Some((text, meaning)) if given.is_none() => return Err(unsettled(&heading.name, &text, meaning)),
        _ => None,
    };
    let claims = [("its header", in_header), ("its cells", in_cells), ("`units`", given)];
    let mut claims = claims.into_iter().filter_map(|(origin, unit)| Some((origin, unit?)));
    let Some((origin, unit)) = claims.next() else { return Ok(None) };
    let agrees = |other: &Quantity| other.value_in(&unit.unit).is_some_and(|value| nearly_equal(value, unit.value));
    match claims.find(|(_, other)| !agrees(other)) {
        Some((rival, other)) => Err(DataErrorKind::BadColumn
            .error(format!("the unit of column {name} is {unit} by {origin}, but {other} by {rival}"))
            .with_help("mend the one that is wrong; to scale a column, multiply it in the script")),
        None => Ok(Some(unit)),
    }
}

fn unsettled(name: &str, text: &str, meaning: &Spelling) -> DataError {
    let error = match meaning {
        Spelling::Ambiguous(readings) => {
            DataErrorKind::Ambiguous.error(format!("column {} is in {text}, which may mean {readings}", shown(name)))
        }
        _ => DataErrorKind::BadColumn.error(format!("column {} has the unknown unit {text}", shown(name))),
    };
    let key = loose_name(name);
    error.with_help(format!(
        "say what a 1 in it stands for, as in `units: {{ {key}: 1 kN }}`, or `units: {{ {key}: 1 }}` for plain numbers"
    ))
}

impl NumberColumn {
    pub fn unit(&self) -> &Unit {
        &self.0.unit
    }

    /// The borders of the parts depend on the files alone.
    pub fn parts(&self) -> usize {
        self.0.files.parts.len()
    }

    /// The exact or estimated number of values, without a pass over the file.
    pub fn length_hint(&self) -> u64 {
        self.0.files.length_hint()
    }

    fn locate(&self, part: usize) -> (&Member, usize, Piece) {
        let Part { member, index } = self.0.files.parts[part];
        (&self.0.files.members[member], index, self.0.pieces[member])
    }

    /// Gives the values of one part in blocks. Several threads may call it at once.
    pub fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> Result<(), DataError> {
        let (member, index, Piece { column, factor }) = self.locate(part);
        let selection = Selection { column, needed: &member.needed };
        if factor == 1.0 {
            return member.source.numbers(index, selection, sink);
        }
        let mut scaled = Vec::new();
        let mut overflows = false;
        member.source.numbers(index, selection, &mut |block| {
            scaled.clear();
            scaled.extend(block.iter().map(|value| value * factor));
            overflows |= iter::zip(block, &scaled).fold(false, |any, (a, b)| any | (a.is_finite() & b.is_infinite()));
            if !overflows {
                sink(&scaled);
            }
        })?;
        if overflows {
            let message = format!("{} holds a number too large for its unit", Self::place(member, column));
            return Err(DataErrorKind::BadColumn.error(message));
        }
        Ok(())
    }

    /// The whole column, which is kept for the next call.
    pub fn load(&self, most: usize) -> Result<Arc<[f64]>, DataError> {
        if let Some(values) = self.0.loaded.get() {
            return self.limit(values.len(), most).map(|()| values.clone());
        }
        let mut blocks = Vec::new();
        let mut length = 0;
        let read = |part| {
            let mut values = Vec::new();
            self.stream(part, &mut |block| values.extend_from_slice(block)).map(|()| values)
        };
        self.0.files.each_part(read, |values| {
            length += values.len();
            blocks.push(values);
            self.limit(length, most)
        })?;
        let mut values = blocks.into_iter().flatten();
        // An iterator of known length fills the `Arc` without a second copy.
        let whole = (0..length).map(|_| values.next().unwrap_or_default()).collect();
        Ok(self.0.loaded.get_or_init(|| whole).clone())
    }

    fn texts(&self) -> Result<Vec<String>, DataError> {
        let mut all = Vec::new();
        let read = |part| {
            let (member, index, Piece { column, .. }) = self.locate(part);
            member.source.texts(index, Selection { column, needed: &member.needed })
        };
        self.0.files.each_part(read, |texts| {
            self.limit(all.len() + texts.len(), MOST_CELLS)?;
            all.extend(texts);
            Ok(())
        })?;
        Ok(all)
    }

    /// A column with no unit and only empty cells is one for remarks that nobody made, not one of gaps.
    fn unfilled_remarks(&self) -> Option<Vec<String>> {
        if !self.unit().is_plain() {
            return None;
        }
        let texts = self.texts().ok()?;
        (!texts.is_empty() && texts.iter().all(String::is_empty)).then_some(texts)
    }

    fn limit(&self, length: usize, most: usize) -> Result<(), DataError> {
        if length <= most {
            return Ok(());
        }
        let place = Self::place(&self.0.files.members[0], self.0.pieces[0].column);
        Err(DataErrorKind::Limit
            .error(format!("{place} has more than {most} values, the most that a list may hold"))
            .with_help("a column of any length can be a `history`, also when scaled or offset by single values"))
    }

    fn place(member: &Member, column: usize) -> String {
        format!("{}: column {}", member.file.name, shown(&member.source.headings()[column].name))
    }
}

impl fmt::Debug for NumberColumn {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&Self::place(&self.0.files.members[0], self.0.pieces[0].column))
    }
}
