//! One column of a table, across all of its files.

use super::error::{DataError, DataErrorKind, shown};
use super::file_set::{FileSet, OpenFile, PartIndex};
use super::file_table::{BlockSink, ColumnType, RowCount, Selection, Sink, TimeType};
use super::heading::{WrittenUnit, loose_name};
use super::texts::{MAX_TEXT_BYTES, Texts, TextsBuilder};
use super::unit_spelling::UnitMeaning;
use super::window::Window;
use crate::units::{Atom, Quantity, Unit, nearly_equal};
use std::any::Any;
use std::ops::Range;
use std::sync::{Arc, OnceLock};
use std::{fmt, iter, mem};

/// The most cells in a column of text or booleans, which is always held in memory.
const MAX_CELLS: usize = 10_000_000;

#[derive(Clone, Debug)]
pub enum Column {
    Numbers(NumberColumn),
    Booleans(Vec<bool>),
    Text(Texts),
}

/// A column that is read on demand and is cheap to clone. No value is NaN, and only a cell spelt `inf` is infinite.
#[derive(Clone)]
pub struct NumberColumn(Arc<JoinedColumn>);

struct JoinedColumn {
    file_set: Arc<FileSet>,
    /// Where the column is in each file.
    file_columns: Vec<FileColumn>,
    unit: Unit,
    loaded: OnceLock<Arc<[f64]>>,
    /// The rows of a slice. Without it, the column has all the rows of its files.
    window: Option<Window>,
    row_counts: OnceLock<Vec<RowCount>>,
    attachment: OnceLock<Arc<dyn Any + Send + Sync>>,
}

#[derive(Clone, Copy, PartialEq)]
struct FileColumn {
    column: usize,
    /// Converts the numbers in the file to the unit of the whole column.
    factor: f64,
}

pub(super) fn build(file_set: &Arc<FileSet>, index: usize) -> Result<Column, DataError> {
    let mut file_columns = Vec::new();
    let mut model: Option<(&OpenFile, ColumnType, Unit)> = None;
    for (position, file) in file_set.files.iter().enumerate() {
        let column = if position == 0 { index } else { matching_column(&file_set.files[0], index, file)? };
        let column_type = file.table.column_type(column)?;
        let unit = unit_of(file, column, &column_type).map_err(|error| error.at(&file.location.name))?;
        let Quantity { value: mut factor, unit } = unit.unwrap_or(1.0.into());
        let (first, first_type, first_unit) = model.get_or_insert_with(|| (file, column_type.clone(), unit.clone()));
        if *first_type == ColumnType::Blank && column_type != ColumnType::Blank {
            *first = file;
            *first_type = column_type.clone();
            if first_unit.is_plain() {
                *first_unit = unit.clone();
            }
        }
        // A file with no values, such as that of a day on which the logger stood still, agrees with any other.
        if column_type != ColumnType::Blank {
            let differs = |here: &str, there: &str| mismatch(file, column, here, first, there);
            if mem::discriminant(&column_type) != mem::discriminant(first_type) {
                return Err(differs(column_type.noun(), first_type.noun()));
            }
            let conversion = if unit.is_plain() == first_unit.is_plain() { unit.factor_to(first_unit) } else { None };
            factor *= conversion.ok_or_else(|| differs(&unit.describe(), &first_unit.describe()))?;
        }
        file_columns.push(FileColumn { column, factor });
    }
    let (_, column_type, unit) = model.expect("a table has a file");
    let joined = NumberColumn(Arc::new(JoinedColumn {
        file_set: file_set.clone(),
        file_columns,
        unit,
        loaded: OnceLock::new(),
        window: None,
        row_counts: OnceLock::new(),
        attachment: OnceLock::new(),
    }));
    Ok(match column_type {
        ColumnType::Text => Column::Text(joined.texts()?),
        ColumnType::Booleans => Column::Booleans(joined.load(MAX_CELLS)?.iter().map(|&value| value != 0.0).collect()),
        ColumnType::Blank => joined.empty_texts().map_or(Column::Numbers(joined), Column::Text),
        _ => Column::Numbers(joined),
    })
}

fn matching_column(first: &OpenFile, column: usize, other: &OpenFile) -> Result<usize, DataError> {
    let heading = &first.table.headings()[column];
    let names = |file: &OpenFile| file.table.headings().iter().map(|heading| heading.alias.clone()).collect::<Vec<_>>();
    let is_doubled = first.table.headings().iter().filter(|other| other.name == heading.name).count() > 1;
    if is_doubled && names(first) == names(other) {
        return Ok(column);
    }
    match other.find(&heading.name) {
        // The name fits several columns, which their whole headings may tell apart.
        Err(error) if error.kind == DataErrorKind::BadColumn => other.find(&heading.alias).or(Err(error)),
        found => found,
    }
}

fn mismatch(file: &OpenFile, column: usize, here: &str, first: &OpenFile, there: &str) -> DataError {
    let name = shown(&file.table.headings()[column].name);
    DataErrorKind::BadColumn
        .error(format!(
            "{}: column {name} holds {here}, but in {} it holds {there}",
            file.location.name, first.location.name
        ))
        .with_help("the files of a pattern must agree; narrow the pattern, or correct the file")
}

/// What a 1 in the column stands for. The header, the cells and the `units` option must agree.
pub(super) fn unit_of(file: &OpenFile, column: usize, column_type: &ColumnType) -> Result<Option<Quantity>, DataError> {
    let heading = &file.table.headings()[column];
    let name = shown(&heading.name);
    let given = file.units.get(&column).cloned();
    let (in_header, in_cells) = match column_type {
        ColumnType::Numbers(in_cells) => (heading.unit.as_ref(), in_cells.clone()),
        ColumnType::Blank => (heading.unit.as_ref(), None),
        ColumnType::Times(_) if heading.unit.as_ref().is_some_and(is_no_time) => {
            let unit = shown(heading.unit.as_ref().map_or("", |unit| &unit.text));
            return Err(DataErrorKind::BadColumn
                .error(format!("column {name} is in {unit} by its header, but its cells are dates or times"))
                .with_help(
                    "if they are numbers in the format of a date, give them a number format and save the file",
                ));
        }
        ColumnType::Times(_) => (None, Some(Quantity::new(1.0, Atom::Second))),
        _ if given.is_none() => return Ok(None),
        _ => {
            let message = format!("`units` names column {name}, which holds {}", column_type.noun());
            return Err(DataErrorKind::BadOption.error(message));
        }
    };
    let in_header = match in_header.map(|unit| (shown(&unit.text), &unit.meaning)) {
        Some((_, UnitMeaning::Known(unit))) => Some(unit.clone()).filter(|unit| *unit != 1.0.into()),
        Some((text, meaning)) if given.is_none() => return Err(unclear_unit(&heading.name, &text, meaning)),
        _ => None,
    };
    let claims = [("its header", in_header), ("its cells", in_cells), ("`units`", given)];
    let mut claims = claims.into_iter().filter_map(|(origin, unit)| Some((origin, unit?)));
    let Some((origin, unit)) = claims.next() else { return Ok(None) };
    let agrees = |other: &Quantity| other.value_in(&unit.unit).is_some_and(|value| nearly_equal(value, unit.value));
    match claims.find(|(_, other)| !agrees(other)) {
        None if *column_type == ColumnType::Times(TimeType::Date) => Ok(Some(Quantity::new(1.0, Unit::date()))),
        Some((other_origin, other)) => Err(DataErrorKind::BadColumn
            .error(format!("the unit of column {name} is {unit} by {origin}, but {other} by {other_origin}"))
            .with_help("correct the one that is wrong; to scale a column, multiply it in the script")),
        None => Ok(Some(unit)),
    }
}

fn is_no_time(unit: &WrittenUnit) -> bool {
    match &unit.meaning {
        UnitMeaning::Known(known) => !known.unit.is_plain() && known.value_in(&Atom::Second.into()).is_none(),
        meaning => *meaning == UnitMeaning::Unsupported,
    }
}

fn unclear_unit(name: &str, text: &str, meaning: &UnitMeaning) -> DataError {
    let error = match meaning {
        UnitMeaning::Ambiguous(readings) => {
            DataErrorKind::Ambiguous.error(format!("column {} is in {text}, which may mean {readings}", shown(name)))
        }
        _ => DataErrorKind::BadColumn.error(format!("column {} has the unknown unit {text}", shown(name))),
    };
    let mut key = loose_name(name);
    if !key.starts_with(char::is_alphabetic) {
        key = format!("\"{}\"", name.replace(|c: char| c.is_control() || "\"\\{}".contains(c), " "));
    }
    error.with_help(format!(
        "say what a 1 in it stands for, as in `units: {{ {key}: 1 kN }}`, or `units: {{ {key}: 1 }}` for plain numbers"
    ))
}

impl NumberColumn {
    pub fn unit(&self) -> &Unit {
        &self.0.unit
    }

    /// The number of parts. Their borders depend only on the files, so that results are repeatable.
    pub fn parts(&self) -> usize {
        self.file_parts().len()
    }

    /// Those parts of the files that the column has.
    fn file_parts(&self) -> Range<usize> {
        self.0.window.as_ref().map_or(0..self.0.file_set.parts.len(), |window| window.parts.clone())
    }

    /// The rows of the files that the column has. They are counted, but no cell is parsed.
    pub fn rows(&self) -> Result<Range<usize>, DataError> {
        match &self.0.window {
            Some(window) => Ok(window.rows.clone()),
            None => Ok(0..self.0.file_set.borders()?.last().copied().unwrap_or(0)),
        }
    }

    /// The items in this range, which must be within the column and not empty. They stay in their files.
    pub fn slice(&self, items: Range<usize>) -> Result<Self, DataError> {
        let first = self.rows()?.start;
        let window = Window::new(first + items.start..first + items.end, self.0.file_set.borders()?);
        Ok(Self(Arc::new(JoinedColumn {
            file_set: self.0.file_set.clone(),
            file_columns: self.0.file_columns.clone(),
            unit: self.0.unit.clone(),
            loaded: OnceLock::new(),
            window: Some(window),
            row_counts: OnceLock::new(),
            attachment: OnceLock::new(),
        })))
    }

    /// The exact or estimated number of values, found without reading the file.
    pub fn length_hint(&self) -> u64 {
        self.0.window.as_ref().map_or_else(|| self.0.file_set.length_hint(), |window| window.rows.len() as u64)
    }

    fn locate(&self, part: usize) -> (&OpenFile, usize, FileColumn) {
        let PartIndex { file, index } = self.0.file_set.parts[part];
        (&self.0.file_set.files[file], index, self.0.file_columns[file])
    }

    /// Gives the values of one part in blocks. Several threads may call it at once.
    pub fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> Result<(), DataError> {
        let Some(window) = &self.0.window else { return self.stream_file_part(part, sink) };
        let mut trim = window.trimmer(part);
        self.stream_file_part(window.parts.start + part, &mut |block| {
            let kept = trim(block.len());
            if !kept.is_empty() {
                sink(&block[kept]);
            }
        })
    }

    fn stream_file_part(&self, part: usize, sink: Sink) -> Result<(), DataError> {
        let (file, index, FileColumn { column, factor }) = self.locate(part);
        let selection = Selection { column, required: &file.required };
        let numbers = |sink: Sink| match &self.0.file_set.wide {
            Some(wide) => wide.numbers(file.table.as_ref(), part, index, selection, sink),
            None => file.table.numbers(index, selection, sink),
        };
        if factor == 1.0 {
            return numbers(sink);
        }
        let mut scaled = Vec::new();
        let mut overflows = false;
        numbers(&mut |block| {
            scaled.clear();
            scaled.extend(block.iter().map(|value| value * factor));
            overflows |= iter::zip(block, &scaled).fold(false, |any, (a, b)| any | (a.is_finite() & b.is_infinite()));
            if !overflows {
                sink(&scaled);
            }
        })?;
        if overflows {
            let message = format!("{} holds a number too large for its unit", Self::place(file, column));
            return Err(DataErrorKind::BadColumn.error(message));
        }
        Ok(())
    }

    /// Gives one part of several columns of one table side by side, from one pass over it. A faulty cell may come as
    /// NaN, and then [`Self::stream`] gives its error.
    pub fn stream_together(columns: &[Self], part: usize, sink: BlockSink) -> Result<(), DataError> {
        let mut trim = columns[0].0.window.as_ref().map(|window| window.trimmer(part));
        let part = columns[0].file_parts().start + part;
        let (file, index, _) = columns[0].locate(part);
        let in_file: Vec<FileColumn> = columns.iter().map(|column| column.locate(part).2).collect();
        let indices: Vec<usize> = in_file.iter().map(|column| column.column).collect();
        file.table.columns(index, &indices, &file.required, &mut |blocks| {
            for (block, &FileColumn { factor, .. }) in
                blocks.iter_mut().zip(&in_file).filter(|(_, at)| at.factor != 1.0)
            {
                for value in block {
                    let scaled = *value * factor;
                    *value = if scaled.is_infinite() && value.is_finite() { f64::NAN } else { scaled };
                }
            }
            if let Some(trim) = &mut trim {
                let kept = trim(blocks[0].len());
                for block in blocks.iter_mut() {
                    block.truncate(kept.end);
                    block.drain(..kept.start);
                }
            }
            sink(blocks);
        })
    }

    /// Whether both are the same column of the same table.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.shares_rows_with(other) && self.0.file_columns == other.0.file_columns)
    }

    pub fn shares_rows_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0.file_set, &other.0.file_set) && self.0.window == other.0.window
    }

    /// It tells this column from any other.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// It is the same for all the columns of one table.
    pub fn table_address(&self) -> usize {
        Arc::as_ptr(&self.0.file_set).addr()
    }

    pub fn shown_name(&self) -> String {
        shown(&self.0.file_set.files[0].table.headings()[self.0.file_columns[0].column].name)
    }

    /// What a higher layer has found out about this column, which lasts as long as the column does. It has one type.
    pub fn attachment<T: Any + Send + Sync>(&self, new: impl FnOnce() -> T) -> Arc<T> {
        let attached = self.0.attachment.get_or_init(|| Arc::new(new()));
        attached.clone().downcast().expect("a column has one type of attachment")
    }

    pub(super) fn file_set(&self) -> &Arc<FileSet> {
        &self.0.file_set
    }

    /// The rows of each part. The first call takes a pass over the files.
    pub(super) fn row_counts(&self) -> Result<&[RowCount], DataError> {
        if let Some(counts) = self.0.row_counts.get() {
            return Ok(counts);
        }
        let mut counts = Vec::new();
        let count = |part| {
            let (file, index, _) = self.locate(part);
            file.table.count(index, &file.required)
        };
        self.0.file_set.each_part(count, |count| {
            counts.push(count);
            Ok(())
        })?;
        Ok(self.0.row_counts.get_or_init(|| counts))
    }

    pub fn is_loaded(&self) -> bool {
        self.0.loaded.get().is_some()
    }

    /// The whole column, which is kept for the next call.
    pub fn load(&self, max_length: usize) -> Result<Arc<[f64]>, DataError> {
        if let Some(values) = self.0.loaded.get() {
            return self.limit(values.len(), max_length).map(|()| values.clone());
        }
        let whole = self.gather(max_length, |part, sink| self.stream(part, sink))??;
        Ok(self.0.loaded.get_or_init(|| whole).clone())
    }

    /// Joins what `stream` gives for each part of the table. The inner error is the first that `stream` gave.
    pub fn gather<E: Send>(
        &self,
        max_length: usize,
        stream: impl Fn(usize, Sink) -> Result<(), E> + Sync,
    ) -> Result<Result<Arc<[f64]>, E>, DataError> {
        let mut blocks = Vec::new();
        let mut length = 0;
        let mut failure = None;
        let parts = self.file_parts();
        let read = |part: usize| {
            let mut values = Vec::new();
            if !parts.contains(&part) {
                return Ok(Ok(values));
            }
            Ok(stream(part - parts.start, &mut |block| values.extend_from_slice(block)).map(|()| values))
        };
        let gathered = self.0.file_set.each_part(read, |values| {
            let values = values.map_err(|error| {
                failure = Some(error);
                DataErrorKind::BadColumn.error("a part has failed")
            })?;
            length += values.len();
            blocks.push(values);
            self.limit(length, max_length)
        });
        if let Some(error) = failure {
            return Ok(Err(error));
        }
        gathered?;
        let mut values = blocks.into_iter().flatten();
        // An iterator of known length fills the `Arc` without a second copy.
        Ok(Ok((0..length).map(|_| values.next().unwrap_or_default()).collect()))
    }

    fn texts(&self) -> Result<Texts, DataError> {
        let too_long = || {
            let place = Self::place(&self.0.file_set.files[0], self.0.file_columns[0].column);
            DataErrorKind::Limit.error(format!(
                "{place} has more than {} MiB of text, the most that a list may hold",
                MAX_TEXT_BYTES >> 20
            ))
        };
        let mut all = TextsBuilder::default();
        let read = |part| {
            let (file, index, FileColumn { column, .. }) = self.locate(part);
            let mut texts = TextsBuilder::default();
            file.table
                .each_text(index, Selection { column, required: &file.required }, &mut |text| texts.push(text))?;
            Ok(texts)
        };
        self.0.file_set.each_part(read, |texts| {
            self.limit(all.len() + texts.len(), MAX_CELLS)?;
            all.append(texts);
            if all.is_full() { Err(too_long()) } else { Ok(()) }
        })?;
        all.finish().ok_or_else(too_long)
    }

    /// A column with no unit and only empty cells is read as empty text, such as unused notes, and not as gaps.
    fn empty_texts(&self) -> Option<Texts> {
        if !self.unit().is_plain() {
            return None;
        }
        let texts = self.texts().ok()?;
        (texts.len() > 0 && texts.iter().all(str::is_empty)).then_some(texts)
    }

    fn limit(&self, length: usize, max_length: usize) -> Result<(), DataError> {
        if length <= max_length {
            return Ok(());
        }
        let place = Self::place(&self.0.file_set.files[0], self.0.file_columns[0].column);
        Err(DataErrorKind::Limit
            .error(format!("{place} has more than {max_length} values, the most that a list may hold"))
            .with_help("a column of any length can be a `history`, also when scaled or offset by single values"))
    }

    fn place(file: &OpenFile, column: usize) -> String {
        format!("{}: column {}", file.location.name, shown(&file.table.headings()[column].name))
    }
}

impl fmt::Debug for NumberColumn {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&Self::place(&self.0.file_set.files[0], self.0.file_columns[0].column))
    }
}
