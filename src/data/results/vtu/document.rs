//! The XML of a VTU file: which arrays it has, and where their values lie.

use crate::data::binary::{ByteOrder, Codec, Element, NumberType};
use crate::data::error::{DataError, DataErrorKind, shown, unsupported};
use crate::data::input::{Input, READ_BYTES};
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use std::io::BufReader;
use std::ops::Range;

/// This much of the appended data is searched for its first mark, and of the end of the file for the closing tags.
const SEARCHED_BYTES: usize = 4096;
/// No tensor has more components, so that further names are of no use.
const MAX_NAMED_COMPONENTS: usize = 16;

pub struct Document {
    pub order: ByteOrder,
    /// The type of the lengths before each binary array.
    pub header: Element,
    pub codec: Option<Codec>,
    /// Only those that have points.
    pub pieces: Vec<Piece>,
}

pub struct Piece {
    pub points: usize,
    pub cells: usize,
    pub arrays: Vec<Array>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Points,
    Cells,
    PointData,
    CellData,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Ascii,
    Base64,
    Raw,
}

pub struct Array {
    pub section: Section,
    pub name: String,
    /// This is `None` for text and bits.
    pub number_type: Option<NumberType>,
    pub components: usize,
    /// Empty if the first component has no name.
    pub component_names: Vec<String>,
    pub encoding: Encoding,
    /// Where its values lie in the file.
    pub bytes: Range<u64>,
    /// Its offset in the appended data, if it lies there.
    appended_at: Option<u64>,
}

/// A start tag, and its place for messages.
struct Tag<'a> {
    input: &'a Input,
    offset: u64,
    attributes: Vec<(String, String)>,
}

impl<'a> Tag<'a> {
    fn new(input: &'a Input, offset: u64, start: &BytesStart) -> Result<Self, DataError> {
        let mut attributes = Vec::new();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| bad_xml(input, offset, error))?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            let value = value.map_err(|error| bad_xml(input, offset, error))?;
            attributes.push((attribute.key.local_name().as_ref().to_owned(), value.into_owned()));
        }
        Ok(Self { input, offset, attributes })
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    fn invalid(&self, name: &str) -> DataError {
        match self.get(name) {
            Some(value) => self.input.damaged(self.offset, format!("`{name}` cannot be {}", shown(value))),
            None => self.input.damaged(self.offset, format!("the attribute `{name}` is missing")),
        }
    }

    fn number<T: std::str::FromStr>(&self, name: &str) -> Result<T, DataError> {
        self.get(name).and_then(|text| text.trim().parse().ok()).ok_or_else(|| self.invalid(name))
    }
}

fn bad_xml(input: &Input, offset: u64, cause: impl std::fmt::Display) -> DataError {
    input.failure(format!("its XML is not valid at byte {offset}"), cause)
}

fn cut_short(input: &Input) -> DataError {
    input
        .damaged(input.length, "it ends before its closing tag `</VTKFile>`")
        .with_help("the file seems cut short; copy or export it again")
}

impl Document {
    pub fn read(input: &Input) -> Result<Self, DataError> {
        let base = first_tag(input)?;
        let stream = BufReader::with_capacity(READ_BYTES, input.stream(base..input.length)?);
        let mut reader = quick_xml::Reader::from_reader(stream);
        reader.config_mut().expand_empty_elements = true;
        let mut document = Self::new(ByteOrder::Little, NumberType::U32, None);
        let mut path: Vec<String> = Vec::new();
        let mut buffer = Vec::new();
        let mut is_closed = false;
        loop {
            buffer.clear();
            let start = base + reader.buffer_position();
            let event = reader.read_event_into(&mut buffer).map_err(|error| bad_xml(input, start, error))?;
            let within: Vec<&str> = path.iter().take(6).map(String::as_str).collect();
            match event {
                Event::Start(_) if is_closed => return Err(input.damaged(start, "it goes on after `</VTKFile>`")),
                Event::Start(element) => {
                    let name = element.local_name().as_ref().to_owned();
                    let tag = Tag::new(input, start, &element)?;
                    match (&within[..], name.as_str()) {
                        ([], "VTKFile") => document = Self::from_root(&tag)?,
                        (["VTKFile"], "AppendedData") => {
                            document.locate_appended(&tag, base + reader.buffer_position())?;
                            break;
                        }
                        (["VTKFile", "UnstructuredGrid"], "Piece") => document.pieces.push(Piece {
                            points: tag.number::<u32>("NumberOfPoints")? as usize,
                            cells: tag.number::<u32>("NumberOfCells")? as usize,
                            arrays: Vec::new(),
                        }),
                        (["VTKFile", "UnstructuredGrid", "Piece", section], "DataArray") => {
                            if let (Some(section), Some(piece)) = (Section::named(section), document.pieces.last_mut())
                            {
                                piece.arrays.push(Array::new(section, &tag)?);
                            }
                        }
                        _ => {}
                    }
                    path.push(name);
                }
                Event::Text(text) => {
                    if let ["VTKFile", "UnstructuredGrid", "Piece", section, "DataArray"] = within[..]
                        && Section::named(section).is_some()
                        && !text.trim_ascii().is_empty()
                        && let Some(array) = document.pieces.last_mut().and_then(|piece| piece.arrays.last_mut())
                    {
                        array.extend_to(start..base + reader.buffer_position());
                    }
                }
                Event::End(_) => is_closed = path.pop().is_some() && path.is_empty(),
                Event::Eof if is_closed => break,
                Event::Eof => return Err(cut_short(input)),
                _ => {}
            }
        }
        document.pieces.retain(|piece| piece.points > 0 || piece.cells > 0);
        Ok(document)
    }

    fn new(order: ByteOrder, header: NumberType, codec: Option<Codec>) -> Self {
        Self { order, header: Element::new(header, order), codec, pieces: Vec::new() }
    }

    fn from_root(tag: &Tag) -> Result<Self, DataError> {
        let file = tag.input.name();
        match tag.get("type") {
            Some("UnstructuredGrid") => {}
            Some(other) => {
                return Err(unsupported(file, &format!("a VTK file of the type {}", shown(other)))
                    .with_help("save it from ParaView as one .vtu file, after the filter Merge Blocks"));
            }
            None => return Err(tag.invalid("type")),
        }
        let order = match tag.get("byte_order") {
            Some("LittleEndian") | None => ByteOrder::Little,
            Some("BigEndian") => ByteOrder::Big,
            Some(_) => return Err(tag.invalid("byte_order")),
        };
        let header = match tag.get("header_type") {
            Some("UInt32") | None => NumberType::U32,
            Some("UInt64") => NumberType::U64,
            Some(_) => return Err(tag.invalid("header_type")),
        };
        let codec = match tag.get("compressor") {
            Some("") | None => None,
            Some("vtkZLibDataCompressor") => Some(Codec::Zlib),
            Some("vtkLZ4DataCompressor") => Some(Codec::Lz4Block),
            Some(other) => {
                return Err(DataErrorKind::Unreadable
                    .error(format!("{file} is packed with {}, which `read` cannot unpack", shown(other)))
                    .with_help("save it with ZLib, LZ4 or no compression"));
            }
        };
        Ok(Self::new(order, header, codec))
    }

    /// Raw appended data is not XML, so the parser stops before it. Each array runs up to the next, or to the end.
    fn locate_appended(&mut self, tag: &Tag, after_tag: u64) -> Result<(), DataError> {
        let input = tag.input;
        let encoding = match tag.get("encoding") {
            Some("raw") => Encoding::Raw,
            Some("base64") => Encoding::Base64,
            _ => return Err(tag.invalid("encoding")),
        };
        let reader = input.open()?;
        let tail_start = input.length.saturating_sub(SEARCHED_BYTES as u64).max(after_tag);
        let tail = reader.bytes(tail_start, SEARCHED_BYTES)?;
        let closing = [&b"</VTKFile>"[..], b"</AppendedData>"]
            .iter()
            .try_fold(&tail[..], |rest, tag| rest.trim_ascii_end().strip_suffix(*tag));
        let end = tail_start + closing.ok_or_else(|| cut_short(input))?.len() as u64;
        let head = reader.bytes(after_tag, SEARCHED_BYTES)?;
        let Some(data) = head.trim_ascii_start().strip_prefix(b"_") else {
            return Err(input.damaged(after_tag, "its appended data does not start with `_`"));
        };
        let first = after_tag + (head.len() - data.len()) as u64;
        let mut offsets: Vec<u64> =
            self.pieces.iter().flat_map(|piece| &piece.arrays).filter_map(|array| array.appended_at).collect();
        offsets.sort_unstable();
        let in_file = |offset: u64| first.saturating_add(offset).min(end);
        for array in self.pieces.iter_mut().flat_map(|piece| &mut piece.arrays) {
            if let Some(offset) = array.appended_at {
                let next = offsets.get(offsets.partition_point(|&other| other <= offset));
                array.bytes = in_file(offset)..next.map_or(end, |&next| in_file(next));
                array.encoding = encoding;
            }
        }
        Ok(())
    }
}

/// The offset after a byte order mark, which the XML parser would leave out of its positions.
fn first_tag(input: &Input) -> Result<u64, DataError> {
    Ok(if input.open()?.bytes(0, 3)? == "\u{feff}".as_bytes() { 3 } else { 0 })
}

impl Section {
    fn named(name: &str) -> Option<Self> {
        match name {
            "Points" => Some(Self::Points),
            "Cells" => Some(Self::Cells),
            "PointData" => Some(Self::PointData),
            "CellData" => Some(Self::CellData),
            _ => None,
        }
    }
}

impl Array {
    fn new(section: Section, tag: &Tag) -> Result<Self, DataError> {
        let number_type = match tag.get("type") {
            Some("Int8") => Some(NumberType::I8),
            Some("Int16") => Some(NumberType::I16),
            Some("Int32") => Some(NumberType::I32),
            Some("Int64") => Some(NumberType::I64),
            Some("UInt8") => Some(NumberType::U8),
            Some("UInt16") => Some(NumberType::U16),
            Some("UInt32") => Some(NumberType::U32),
            Some("UInt64") => Some(NumberType::U64),
            Some("Float32") => Some(NumberType::F32),
            Some("Float64") => Some(NumberType::F64),
            Some("String" | "Bit") => None,
            _ => return Err(tag.invalid("type")),
        };
        let components = match tag.get("NumberOfComponents") {
            None | Some("") => 1,
            Some(_) => usize::from(tag.number::<std::num::NonZeroU16>("NumberOfComponents")?.get()),
        };
        let (encoding, appended_at) = match tag.get("format") {
            Some("ascii") | None => (Encoding::Ascii, None),
            Some("binary") => (Encoding::Base64, None),
            Some("appended") => (Encoding::Raw, Some(tag.number("offset")?)),
            Some(_) => return Err(tag.invalid("format")),
        };
        let component_names = (0..components.min(MAX_NAMED_COMPONENTS))
            .map_while(|index| tag.get(&format!("ComponentName{index}")).map(str::to_owned))
            .collect();
        let name = tag.get("Name").unwrap_or_default().to_owned();
        let bytes = tag.offset..tag.offset;
        Ok(Self { section, name, number_type, components, component_names, encoding, bytes, appended_at })
    }

    fn extend_to(&mut self, text: Range<u64>) {
        let start = if self.bytes.is_empty() { text.start } else { self.bytes.start };
        self.bytes = start..text.end;
    }
}
