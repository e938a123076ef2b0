//! The values of a dataset that is stored in chunks or in its header, which only the crate can find.

use super::guarded;
use crate::data::binary::arrays::Line;
use crate::data::binary::element::{ByteOrder, Element, NumberType};
use crate::data::binary::samples::{Cursor, Samples};
use crate::data::error::{DataError, shown};
use crate::data::input::Input;
use hdf5_reader::error::{Error, Result as Hdf5Result};
use hdf5_reader::{Dataset, Datatype, H5Type, SliceInfo, SliceInfoElem, dtype_element_size};
use std::collections::HashSet;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// About this much is asked of the crate at once, unless a chunk is larger.
const FETCH_BYTES: u64 = 1 << 20;

/// One line of a dataset, or one field of its records along that line.
pub struct DatasetLine {
    pub input: Arc<Input>,
    pub dataset: Arc<Dataset>,
    /// The axis along which the rows run, and the index on every other axis.
    axis: usize,
    index: u64,
    /// The type and the offset of the field, if the dataset holds records.
    field: Option<(Element, usize)>,
    /// The first row of each chunk along this line that the file holds. It is found only if it is needed.
    written: OnceLock<HashSet<u64>>,
}

#[derive(Clone, Copy)]
struct Number(f64);

#[derive(Clone)]
struct Record(Box<[u8]>);

pub fn element(datatype: &Datatype) -> Option<Element> {
    use NumberType::{Boolean, F16, F32, F64, I8, I16, I32, I64, U8, U16, U32, U64};
    let (types, size, order) = match datatype {
        Datatype::FixedPoint { size, signed: true, byte_order } => ([I8, I16, I32, I64], size, byte_order),
        Datatype::FixedPoint { size, signed: false, byte_order } => ([U8, U16, U32, U64], size, byte_order),
        Datatype::FloatingPoint { size: size @ 2.., byte_order } => ([F16, F16, F32, F64], size, byte_order),
        // This is how h5py stores booleans.
        Datatype::Enum { members, .. } => {
            let is_boolean = members
                .iter()
                .map(|member| (&*member.name, &member.value[..]))
                .eq([("FALSE", &[0][..]), ("TRUE", &[1])]);
            return is_boolean.then_some(Element::Little(Boolean));
        }
        _ => return None,
    };
    let order = if *order == hdf5_reader::ByteOrder::BigEndian { ByteOrder::Big } else { ByteOrder::Little };
    Some(Element::new(types[[1, 2, 4, 8].iter().position(|known| known == size)?], order))
}

impl H5Type for Number {
    fn hdf5_type() -> Datatype {
        f64::hdf5_type()
    }

    fn from_bytes(bytes: &[u8], datatype: &Datatype) -> Hdf5Result<Self> {
        Ok(Self(element(datatype).map_or(f64::NAN, |element| element.value(bytes))))
    }

    fn element_size(datatype: &Datatype) -> usize {
        dtype_element_size(datatype).unwrap_or(0)
    }

    fn decode_vec(bytes: &[u8], datatype: &Datatype, count: usize) -> Option<Hdf5Result<Vec<Self>>> {
        let element = element(datatype)?;
        let mut values = vec![f64::NAN; count];
        element.decode(bytes, element.size(), &mut values);
        Some(Ok(values.into_iter().map(Self).collect()))
    }
}

impl H5Type for Record {
    fn hdf5_type() -> Datatype {
        Datatype::Compound { size: 0, fields: Vec::new() }
    }

    fn from_bytes(bytes: &[u8], _: &Datatype) -> Hdf5Result<Self> {
        Ok(Self(bytes.into()))
    }

    fn element_size(datatype: &Datatype) -> usize {
        Number::element_size(datatype)
    }
}

impl DatasetLine {
    /// `line` is in terms of the shape of the dataset as HDF5 has it.
    pub fn new(input: &Arc<Input>, dataset: &Arc<Dataset>, line: Line, field: Option<(Element, usize)>) -> Self {
        let (axis, index) = match line {
            Line::Whole => (dataset.shape().iter().position(|&size| size != 1).unwrap_or(0), 0),
            Line::Column(column) => (0, column),
            Line::Row(row) => (1, row),
        };
        Self { input: input.clone(), dataset: dataset.clone(), axis, index, field, written: OnceLock::new() }
    }

    fn fetch(&self, rows: Range<u64>) -> Hdf5Result<Vec<f64>> {
        let along = |axis| if axis == self.axis { rows.clone() } else { self.index..self.index + 1 };
        let selections = (0..self.dataset.ndim()).map(along).map(|Range { start, end }| SliceInfoElem::Slice {
            start,
            end,
            step: 1,
        });
        let selection = SliceInfo { selections: selections.collect() };
        let mut values: Vec<f64> = match self.field {
            None => self.dataset.read_slice::<Number>(&selection)?.iter().map(|number| number.0).collect(),
            Some((element, offset)) => {
                let records = self.dataset.read_slice::<Record>(&selection)?;
                records.iter().map(|record| element.value(record.0.get(offset..).unwrap_or_default())).collect()
            }
        };
        if values.len() as u64 != rows.end - rows.start {
            return Err(Error::InvalidData("it has fewer values than its shape".to_owned()));
        }
        if self.dataset.chunks().is_some() {
            self.mark_unwritten(rows.start, &mut values)?;
        }
        Ok(values)
    }

    /// The crate gives the fill value for a chunk that was never written, which would pass for a steady load.
    fn mark_unwritten(&self, mut row: u64, mut values: &mut [f64]) -> Hdf5Result<()> {
        let chunk_rows = self.packed_rows();
        while !values.is_empty() {
            let (chunk, later) = values.split_at_mut(values.len().min((chunk_rows - row % chunk_rows) as usize));
            if chunk.iter().all(|&value| value == chunk[0]) && !self.written()?.contains(&(row - row % chunk_rows)) {
                chunk.fill(f64::NAN);
            }
            row += chunk.len() as u64;
            values = later;
        }
        Ok(())
    }

    fn written(&self) -> Hdf5Result<&HashSet<u64>> {
        if let Some(written) = self.written.get() {
            return Ok(written);
        }
        let mut written = HashSet::new();
        for chunk in self.dataset.iter_chunks()? {
            let chunk = chunk?;
            let mut spans = chunk.offsets().iter().zip(chunk.shape()).enumerate();
            if spans.all(|(axis, (&first, &size))| axis == self.axis || (first..first + size).contains(&self.index)) {
                written.extend(chunk.offsets().get(self.axis));
            }
        }
        Ok(self.written.get_or_init(|| written))
    }
}

impl Samples for DatasetLine {
    fn cursor(&self, rows: Range<u64>) -> Result<Cursor<'_>, DataError> {
        let value_bytes = Number::element_size(self.dataset.dtype()).max(8) as u64;
        let fetched_rows = (FETCH_BYTES / value_bytes).max(1).next_multiple_of(self.packed_rows());
        let mut held = Vec::new().into_iter();
        Ok(Box::new(move |first_row, values| {
            for (row, value) in (first_row..).zip(values) {
                if held.len() == 0 {
                    let end = rows.end.min((row + 1).next_multiple_of(fetched_rows));
                    let place = format!("{} cannot be read from row {}", shown(self.dataset.name()), row + 1);
                    held = guarded(&self.input, &place, || self.fetch(row..end))?.into_iter();
                }
                *value = held.next().unwrap_or(f64::NAN);
            }
            Ok(())
        }))
    }

    fn packed_rows(&self) -> u64 {
        self.dataset.chunks().and_then(|sizes| sizes.get(self.axis).copied()).map_or(1, |rows| u64::from(rows).max(1))
    }
}
