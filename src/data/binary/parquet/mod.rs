//! Apache Parquet. The `parquet` crate decodes the footer and the values.

mod arrow_schema;
mod pages;
mod thrift;
mod values;

use super::channels::Channel;
use super::fields::Fields;
use super::samples::converted;
use super::tables::{Contents, Table};
use crate::data::error::DataError;
use crate::data::file_table::{ColumnType, FileTable, TimeType};
use crate::data::heading::Heading;
use crate::data::input::Input;
use crate::data::options::Settings;
use crate::data::panics::caught;
use arrow_schema::FieldNotes;
use pages::Pages;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader};
use parquet::schema::types::ColumnDescriptor;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;
use values::{Meaning, ParquetColumn};

const MAGIC: &[u8] = b"PAR1";
/// The crate builds the schema by recursion, so this also bounds the stack that it needs.
const MAX_NESTED_GROUPS: usize = 500;
/// The field ids of the number of children of a schema element.
const CHILDREN: [i16; 2] = [2, 5];
const DAY: f64 = 86_400.0;

pub fn recognises(_: &Input, start: &[u8]) -> bool {
    start.starts_with(MAGIC) && start.iter().any(|&byte| byte == 0 || byte == 0x15)
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let input = Arc::new(input);
    let (metadata, footer_at) = footer(&input)?;
    let damaged = |what: &str| input.damaged(footer_at, what);
    let file = metadata.file_metadata();
    let rows =
        metadata.row_groups().iter().try_fold(0u64, |sum, group| sum.checked_add(group.num_rows().try_into().ok()?));
    let rows = rows.filter(|&rows| i64::try_from(rows) == Ok(file.num_rows()));
    let rows = rows.ok_or_else(|| damaged("its row groups do not add up to its number of rows"))?;
    let schema = file.key_value_metadata().into_iter().flatten().find(|entry| entry.key == "ARROW:schema");
    let notes = match schema.and_then(|entry| entry.value.as_deref()) {
        Some(text) => arrow_schema::fields(text)
            .ok_or_else(|| damaged("its Arrow schema, which holds the units, is not valid"))?,
        None => HashMap::new(),
    };
    let mut contents = Contents::new(&input, "Parquet file");
    let mut channels = Vec::new();
    for (index, descriptor) in file.schema_descr().columns().iter().enumerate() {
        let name = descriptor.path().string();
        let FieldNotes { unit, steps_per_second } = notes.get(&name).cloned().unwrap_or_default();
        if descriptor.max_rep_level() > 0 {
            contents.leave_out("", &descriptor.path().parts()[0], "holds a list in each row");
            continue;
        }
        let duration = steps_per_second.map(|steps| (ColumnType::Times(TimeType::Elapsed), Meaning::Fraction(steps)));
        let Some((column_type, meaning)) = duration.or_else(|| meaning(descriptor)) else {
            contents.leave_out("", &name, "holds bytes or another type that is no number");
            continue;
        };
        let chunks = chunks(&input, &metadata, index, footer_at)
            .ok_or_else(|| damaged("a column does not fit its row group"))?;
        // A fault in the page is reported when the column is read.
        let page_rows = chunks.first().and_then(|(_, pages)| pages.first_page_rows().ok()).unwrap_or(1).into();
        let column = ParquetColumn { input: input.clone(), descriptor: descriptor.clone(), meaning, chunks, page_rows };
        let heading = Heading::parse(&name).with_unit(&unit.unwrap_or_default()).or_numbered(channels.len());
        let mut channel = Channel { heading, column_type, samples: Arc::new(column) };
        if descriptor.converted_type() == ConvertedType::DATE {
            channel.samples = converted(channel.samples, |days| days * DAY);
        }
        channels.push(channel);
    }
    contents.tables.push(Table { group: String::new(), rows, channels });
    contents.choose(settings)
}

/// Gives the metadata at the end of the file, and its offset.
fn footer(input: &Input) -> Result<(ParquetMetaData, u64), DataError> {
    let reader = input.open()?;
    let tail_at = input.length.saturating_sub(8);
    let mut tail = Fields::read(&reader, tail_at, 8, "the Parquet footer")?;
    let length = tail.u32()?.into();
    let (MAGIC, Some(start)) = (tail.take(4)?, tail_at.checked_sub(length)) else {
        return Err(input
            .damaged(tail_at, "it does not end with a Parquet footer")
            .with_help("the file seems cut short; copy or export it again"));
    };
    let mut fields = Fields::read(&reader, start, length, "the Parquet footer")?;
    let bytes = fields.take(length)?;
    let mut groups = 0;
    thrift::walk(bytes, &mut |path, value| groups += usize::from(path == CHILDREN && value > 0))
        .ok_or_else(|| input.damaged(start, "its footer is not valid"))?;
    if groups > MAX_NESTED_GROUPS {
        return Err(input.damaged(start, format!("its schema has more than {MAX_NESTED_GROUPS} nested groups")));
    }
    let place = format!("its footer at byte {start} cannot be read");
    match caught(|| ParquetMetaDataReader::decode_metadata(bytes)) {
        Some(Ok(metadata)) => Ok((metadata, start)),
        Some(Err(error)) => Err(input.failure(place, error)),
        None => Err(input.failure(place, "its fields contradict each other")),
    }
}

/// The rows and the pages of a column in each row group, if they lie before the footer.
fn chunks(
    input: &Arc<Input>,
    metadata: &ParquetMetaData,
    column: usize,
    footer_at: u64,
) -> Option<Vec<(Range<u64>, Pages)>> {
    let mut chunks = Vec::new();
    let mut first_row = 0;
    for group in metadata.row_groups().iter().filter(|group| group.num_rows() > 0) {
        let chunk = group.columns().get(column)?;
        // Some writers put 0 where there is no dictionary.
        let start = chunk.dictionary_page_offset().filter(|&offset| offset > 0).unwrap_or(chunk.data_page_offset());
        let start = u64::try_from(start).ok()?;
        let end = start + u64::try_from(chunk.compressed_size()).ok()?;
        if end > footer_at || chunk.num_values() != group.num_rows() || chunk.file_path().is_some() {
            return None;
        }
        let rows = first_row..first_row + group.num_rows() as u64;
        first_row = rows.end;
        chunks.push((
            rows,
            Pages { input: input.clone(), compression: chunk.compression(), unread: start..end, dictionary: None },
        ));
    }
    Some(chunks)
}

fn meaning(column: &ColumnDescriptor) -> Option<(ColumnType, Meaning)> {
    use ConvertedType as Converted;
    let numbers = |meaning| Some((ColumnType::Numbers(None), meaning));
    let is_time_of_day = matches!(column.logical_type_ref(), Some(LogicalType::Time(_)))
        || matches!(column.converted_type(), Converted::TIME_MILLIS | Converted::TIME_MICROS);
    let time_type = if is_time_of_day { TimeType::Elapsed } else { TimeType::Date };
    let times = |steps| Some((ColumnType::Times(time_type), Meaning::Fraction(steps)));
    let time_unit = match column.logical_type_ref() {
        Some(LogicalType::Timestamp(time)) => Some(&time.unit),
        Some(LogicalType::Time(time)) => Some(&time.unit),
        Some(LogicalType::Float16) => return numbers(Meaning::HalfFloat),
        _ => None,
    };
    match (column.converted_type(), column.physical_type()) {
        // The older names of the types have none for nanoseconds.
        _ if time_unit == Some(&TimeUnit::NANOS) => times(1e9),
        (converted, _)
            if time_unit == Some(&TimeUnit::MICROS)
                || matches!(converted, Converted::TIME_MICROS | Converted::TIMESTAMP_MICROS) =>
        {
            times(1e6)
        }
        (converted, _)
            if time_unit.is_some() || matches!(converted, Converted::TIME_MILLIS | Converted::TIMESTAMP_MILLIS) =>
        {
            times(1e3)
        }
        (Converted::DATE, _) | (_, Type::INT96) => times(1.0),
        (Converted::DECIMAL, _) => numbers(Meaning::Fraction(10f64.powi(column.type_scale()))),
        (Converted::UINT_32 | Converted::UINT_64, _) => numbers(Meaning::Unsigned),
        (Converted::UTF8 | Converted::ENUM | Converted::JSON, Type::BYTE_ARRAY) => {
            Some((ColumnType::Text, Meaning::Text))
        }
        (_, Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY) => None,
        (_, Type::BOOLEAN) => Some((ColumnType::Booleans, Meaning::Plain)),
        _ => numbers(Meaning::Plain),
    }
}
