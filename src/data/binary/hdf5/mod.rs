//! HDF5, and so also netCDF 4 and MATLAB 7.3. The `hdf5-reader` crate reads the structure.

mod lzf;
mod values;

use super::arrays::{Array, Arrays, DenseArray, Line, Order, path};
use super::codec::MAX_BLOCK_BYTES;
use super::matlab::unread_class;
use super::samples::{Samples, converted};
use crate::data::error::{DataError, shown, unsupported};
use crate::data::file_table::{ColumnType, FileTable};
use crate::data::heading::Heading;
use crate::data::input::Input;
use crate::data::options::Settings;
use crate::data::panics::caught;
use hdf5_reader::error::{Error, Result as Hdf5Result};
use hdf5_reader::group::Group;
use hdf5_reader::messages::HdfMessage;
use hdf5_reader::messages::layout::DataLayout;
use hdf5_reader::{Attribute, Dataset, Datatype, FilterRegistry, Hdf5File, OpenOptions, RangeRequestStorage};
use std::collections::HashSet;
use std::sync::Arc;
use values::{DatasetLine, element};

const MAGIC: &[u8] = b"\x89HDF\r\n\x1a\n";
const MATLAB_MAGIC: &[u8] = b"MATLAB 7.3 MAT";
/// A block for the writer's own use may come first, in these usual lengths.
const SIGNATURE_OFFSETS: [u64; 4] = [512, 1024, 2048, 4096];
const VIRTUAL_LAYOUT: u8 = 3;
const MAX_DEPTH: usize = 32;
const UNIT_ATTRIBUTES: [&str; 4] = ["unit", "units", "unit_string", "engineering_units"];
const MATLAB_NUMBERS: [&str; 11] =
    ["double", "single", "logical", "int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"];

struct Walker<'a> {
    input: Arc<Input>,
    file: Hdf5File,
    arrays: Arrays<'a>,
    /// Links may lead to a group twice, or in a circle.
    visited: HashSet<u64>,
}

struct Attributes(Vec<Attribute>);

/// Where the values of a dataset are.
enum Location {
    /// They follow each other from this offset on.
    Dense(u64),
    Packed,
    Absent,
}

pub fn recognises(input: &Input, start: &[u8]) -> bool {
    let is_at =
        |&offset| input.open().and_then(|reader| reader.bytes(offset, MAGIC.len())).is_ok_and(|bytes| bytes == MAGIC);
    start.starts_with(&MAGIC[..4])
        || start.starts_with(MATLAB_MAGIC)
        || start.contains(&0) && SIGNATURE_OFFSETS.iter().any(is_at)
}

pub fn open(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let input = Arc::new(input);
    let is_matlab = input.open()?.bytes(0, MATLAB_MAGIC.len())? == MATLAB_MAGIC;
    let file = guarded(&input, "its HDF5 header cannot be read", || open_file(input.clone()))?;
    input.holds(0, file.superblock().eof_address, "its HDF5 data")?;
    let root = guarded(&input, "its root group cannot be read", || file.root_group())?;
    let arrays = Arrays::new(&input, if is_matlab { "MATLAB 7.3 file" } else { "HDF5 file" }, settings);
    let mut walker = Walker { input, file, arrays, visited: HashSet::new() };
    walker.group(&root, "", 0)?;
    walker.arrays.choose()
}

fn open_file(input: Arc<Input>) -> Hdf5Result<Hdf5File> {
    let storage = RangeRequestStorage::new(input.length, move |offset, length| {
        if length as u64 > MAX_BLOCK_BYTES {
            return Err(Error::InvalidData(format!("a block at byte {offset} claims {length} bytes")));
        }
        input.open().and_then(|reader| reader.bytes(offset, length)).map_err(|error| Error::InvalidData(error.message))
    });
    let mut filters = FilterRegistry::new();
    let damaged = || Error::InvalidData("an LZF chunk cannot be unpacked".to_owned());
    filters.register(
        lzf::FILTER_ID,
        Box::new(move |_, packed, _| lzf::unpack(packed, MAX_BLOCK_BYTES as usize).ok_or_else(damaged)),
    );
    // Each chunk is read once, and a cache for every file of a pattern would fill the memory.
    let options = OpenOptions::default()
        .with_chunk_cache_bytes(0)
        .with_max_chunk_bytes(MAX_BLOCK_BYTES as usize)
        .with_max_read_bytes(MAX_BLOCK_BYTES as usize)
        .with_filter_registry(filters);
    Hdf5File::from_storage_with_options(Arc::new(storage), options)
}

/// Runs a call of the crate. `place` says what cannot be read if it fails.
fn guarded<T>(input: &Input, place: &str, work: impl FnOnce() -> Hdf5Result<T>) -> Result<T, DataError> {
    match caught(work) {
        Some(Ok(value)) => Ok(value),
        Some(Err(error)) => Err(match cause(&error) {
            Error::UnsupportedFilter(filter) => {
                unsupported(input.name(), &format!("HDF5 that is packed with the filter {}", shown(filter)))
                    .at(place)
                    .with_help("pack it with gzip instead, as `h5repack -f GZIP=4` does")
            }
            Error::UnsupportedLayoutClass(VIRTUAL_LAYOUT) => unsupported(input.name(), "HDF5 with a virtual dataset")
                .at(place)
                .with_help("read the files that it refers to, or copy its values into an ordinary dataset"),
            _ => input.failure(place, error),
        }),
        None => Err(input.failure(place, "its records contradict each other")),
    }
}

fn cause(error: &Error) -> &Error {
    if let Error::Context { source, .. } = error { cause(source) } else { error }
}

impl Attributes {
    fn find(&self, name: &str) -> Option<&Attribute> {
        self.0.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name))
    }

    fn text(&self, name: &str) -> Option<String> {
        self.texts(name).into_iter().next()
    }

    fn texts(&self, name: &str) -> Vec<String> {
        self.find(name).and_then(|attribute| caught(|| attribute.read_strings().ok())?).unwrap_or_default()
    }

    /// An attribute that holds no number gives NaN.
    fn number(&self, name: &str) -> Option<f64> {
        let attribute = self.find(name)?;
        Some(element(&attribute.datatype).map_or(f64::NAN, |element| element.value(&attribute.raw_data)))
    }

    /// Applies the attributes of the CF conventions, which netCDF and xarray write.
    fn unpacked(&self, mut samples: Arc<dyn Samples>) -> Arc<dyn Samples> {
        for mark in ["_FillValue", "missing_value"].into_iter().filter_map(|name| self.number(name)) {
            samples = converted(samples, move |value| if value == mark { f64::NAN } else { value });
        }
        match (self.number("scale_factor"), self.number("add_offset")) {
            (None, None) => samples,
            (scale, offset) => converted(samples, move |value| value * scale.unwrap_or(1.0) + offset.unwrap_or(0.0)),
        }
    }

    /// Says why a variable that MATLAB saved is no array of numbers, if it is not.
    fn matlab_fault(&self, datatype: &Datatype) -> Option<String> {
        let class = self.text("MATLAB_class")?;
        if self.number("MATLAB_empty").is_some_and(|flag| flag != 0.0) {
            Some("holds no values".to_owned())
        } else if !MATLAB_NUMBERS.contains(&class.as_str()) {
            Some(unread_class(&class))
        } else {
            matches!(datatype, Datatype::Compound { .. }).then(|| unread_class("complex"))
        }
    }
}

impl Walker<'_> {
    fn group(&mut self, group: &Group, name: &str, depth: usize) -> Result<(), DataError> {
        let place = format!("the group {} cannot be read", shown(&format!("/{name}")));
        if depth > MAX_DEPTH {
            return Err(self.input.failure(place, format!("groups are nested more than {MAX_DEPTH} deep")));
        }
        if !self.visited.insert(group.address()) {
            return Ok(());
        }
        let (groups, datasets) = guarded(&self.input, &place, || group.members())?;
        for dataset in datasets {
            self.dataset(Arc::new(dataset), name)?;
        }
        // MATLAB keeps the insides of cells and objects in groups of these names.
        for inner in groups.iter().filter(|inner| !matches!(inner.name(), "#refs#" | "#subsystem#")) {
            let attributes = Attributes(guarded(&self.input, &place, || inner.attributes())?);
            if attributes.find("MATLAB_sparse").is_some() {
                self.arrays.contents.leave_out(name, inner.name(), unread_class("sparse"));
            } else {
                self.group(inner, &path(name, '/', inner.name()), depth + 1)?;
            }
        }
        self.arrays.check_count()
    }

    fn location(&self, dataset: &Dataset, place: &str) -> Result<Location, DataError> {
        let header = guarded(&self.input, place, || self.file.get_or_parse_header(dataset.address()))?;
        let layout = header.messages.iter().find_map(|message| match message {
            HdfMessage::DataLayout(message) => Some(&message.layout),
            _ => None,
        });
        let Some(&DataLayout::Contiguous { address, size }) = layout else { return Ok(Location::Packed) };
        let needed = guarded(&self.input, place, || dataset.raw_byte_len())? as u64;
        let superblock = self.file.superblock();
        if needed > 0 && address.trailing_ones() >= 8 * u32::from(superblock.offset_size) {
            return Ok(Location::Absent);
        }
        if needed != size {
            return Err(self.input.failure(place, "its shape does not fit its data"));
        }
        let start = if needed == 0 { 0 } else { address.saturating_add(superblock.base_address) };
        self.input.holds(start, needed, &format!("the dataset {}", shown(dataset.name())))?;
        Ok(Location::Dense(start))
    }

    fn dataset(&mut self, dataset: Arc<Dataset>, group: &str) -> Result<(), DataError> {
        let name = dataset.name();
        let place = format!("{} cannot be read", shown(&path(group, '/', name)));
        let attributes = Attributes(guarded(&self.input, &place, || Ok(dataset.attributes()))?);
        let location = self.location(&dataset, &place)?;
        let step = guarded(&self.input, &place, || dataset.raw_element_size())? as u64;
        let fault = match location {
            Location::Absent => Some("was never written, or is stored in another file".to_owned()),
            _ => attributes.matlab_fault(dataset.dtype()),
        };
        if let Some(reason) = fault {
            self.arrays.contents.leave_out(group, name, reason);
            return Ok(());
        }
        // A dataset of records is a table of its own.
        let (group, fields, is_record) = match dataset.dtype() {
            Datatype::Compound { fields, .. } => {
                let fields = fields.iter().map(|field| (&*field.name, &field.datatype, u64::from(field.byte_offset)));
                (path(group, '/', name), fields.collect(), true)
            }
            datatype => (group.to_owned(), vec![(name, datatype, 0)], false),
        };
        let units = UNIT_ATTRIBUTES.iter().map(|key| attributes.texts(key)).find(|units| !units.is_empty());
        let units = units.unwrap_or_default();
        let class = attributes.text("MATLAB_class");
        for (index, &(name, datatype, offset)) in fields.iter().enumerate() {
            let Some(element) = element(datatype).filter(|element| offset + element.size() as u64 <= step) else {
                self.arrays.contents.leave_out(&group, name, "holds text or another type that is no number");
                continue;
            };
            // Where the units cannot be matched to the columns, the list counts as an unknown unit.
            let unit = if units.len() == fields.len() { units[index].clone() } else { units.join(", ") };
            let samples = |line| {
                // MATLAB lists the sizes of an array in the reverse order.
                let line = match line {
                    Line::Column(index) if class.is_some() => Line::Row(index),
                    Line::Row(index) if class.is_some() => Line::Column(index),
                    _ => line,
                };
                let input = self.input.clone();
                attributes.unpacked(match location {
                    Location::Dense(start) => {
                        let shape = dataset.shape().to_vec();
                        DenseArray { input, element, start: start + offset, step, shape, order: Order::ByRow }
                            .samples(line)
                    }
                    _ => Arc::new(DatasetLine::new(
                        &input,
                        &dataset,
                        line,
                        is_record.then_some((element, offset as usize)),
                    )),
                })
            };
            let mut shape = dataset.shape().to_vec();
            if class.is_some() {
                shape.reverse();
            }
            let column_type =
                if class.as_deref() == Some("logical") { ColumnType::Booleans } else { element.column_type() };
            let heading = Heading::parse(name).with_unit(&unit);
            self.arrays.add(Array { group: group.clone(), heading, column_type, shape, samples: &samples })?;
        }
        Ok(())
    }
}
