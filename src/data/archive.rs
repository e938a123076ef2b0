//! gzip and zip, which hold files of the other formats.

use super::binary::npy;
use super::error::{DataError, DataErrorKind, shown, unsupported};
use super::file_table::FileTable;

use super::input::{Input, READ_BYTES, Stream};
use super::options::{Pick, Settings};
use crate::spelling::listed;
use flate2::bufread::MultiGzDecoder;
use std::io::BufReader;
use zip::ZipArchive;
use zip::result::ZipError;

const MAX_LISTED: usize = 12;
/// Each is in every workbook of one type.
const WORKBOOK_MEMBERS: [&str; 3] = ["[Content_Types].xml", "content.xml", "xl/workbook.bin"];

struct Zip<'a> {
    input: &'a Input,
    archive: ZipArchive<BufReader<Stream<'a>>>,
}

struct Member {
    index: usize,
    name: String,
}

pub(super) fn is_gzip(_: &Input, start: &[u8]) -> bool {
    start.starts_with(b"\x1f\x8b")
}

pub(super) fn unpack_gzip(input: &Input) -> Result<Input, DataError> {
    let decoder = MultiGzDecoder::new(BufReader::with_capacity(READ_BYTES, input.stream(0..input.length)?));
    input.unpack(input.name().to_owned(), "its gzip data", decoder)
}

/// A workbook is a zip archive too. If the archive is too damaged to tell, its name decides.
pub(super) fn is_zip(input: &Input, start: &[u8]) -> bool {
    if !start.starts_with(b"PK\x03\x04") && !start.starts_with(b"PK\x05\x06") {
        return false;
    }
    match Zip::open(input) {
        Ok(zip) => WORKBOOK_MEMBERS.iter().all(|name| zip.archive.index_for_name(name).is_none()),
        Err(_) => matches!(input.extension().to_lowercase().as_str(), "zip" | "npz"),
    }
}

pub(super) fn is_npz(input: &Input, start: &[u8]) -> bool {
    let holds_arrays = |zip: Zip| {
        let members = zip.members();
        !members.is_empty() && members.iter().all(|member| member.name.ends_with(".npy"))
    };
    start.starts_with(b"PK\x03\x04") && Zip::open(input).is_ok_and(holds_arrays)
}

pub(super) fn open_npz(input: Input, settings: &Settings) -> Result<Box<dyn FileTable>, DataError> {
    let mut zip = Zip::open(&input)?;
    let mut arrays = Vec::new();
    for member in zip.members() {
        arrays.push((member.name.trim_end_matches(".npy").to_owned(), zip.unpack(&member)?));
    }
    npy::open_several(&input, arrays, settings)
}

/// Gives the file that `table:` picks, and the settings for reading it.
pub(super) fn unpack_zip(input: &Input, settings: &Settings) -> Result<(Input, Settings), DataError> {
    let mut zip = Zip::open(input)?;
    let members = zip.members();
    let (member, table) = choose(input, &members, settings.table.as_ref())?;
    Ok((zip.unpack(member)?, Settings { table, ..settings.clone() }))
}

/// Gives the member, and what is left of `table:` for the tables within that member.
fn choose<'a>(
    input: &Input,
    members: &'a [Member],
    pick: Option<&Pick>,
) -> Result<(&'a Member, Option<Pick>), DataError> {
    let named = |name: &str| {
        members.iter().find_map(|member| match name.strip_prefix(&member.name)? {
            "" => Some((member, None)),
            rest => Some((member, Some(Pick::Named(rest.strip_prefix('/')?.to_owned())))),
        })
    };
    let found = match (pick, members) {
        (_, []) => return Err(DataErrorKind::Damaged.error(format!("{} holds no file", input.name()))),
        (Some(Pick::Named(name)), [only]) => named(name).or(Some((only, pick.cloned()))),
        (_, [only]) => Some((only, pick.cloned())),
        (Some(Pick::Named(name)), _) => named(name),
        (Some(Pick::Numbered(number)), _) => members.get(number.wrapping_sub(1)).map(|member| (member, None)),
        (None, _) => None,
    };
    found.ok_or_else(|| {
        let more = members.len().saturating_sub(MAX_LISTED);
        let names = members.iter().take(MAX_LISTED).map(|member| shown(&member.name));
        let names = listed(names.chain((more > 0).then(|| format!("{more} more"))), "and");
        let error = match pick {
            None => DataErrorKind::Ambiguous.error(format!("{} holds several files: {names}", input.name())),
            Some(_) => DataErrorKind::BadOption.error(format!("{} has no such file; it holds {names}", input.name())),
        };
        error.with_help("choose one by its name or number, as in `table: 1`")
    })
}

impl<'a> Zip<'a> {
    fn open(input: &'a Input) -> Result<Self, DataError> {
        let archive = ZipArchive::new(BufReader::new(input.stream(0..input.length)?))
            .map_err(|error| input.failure("the list of files at its end cannot be read", error))?;
        Ok(Self { input, archive })
    }

    /// Leaves out folders, and the hidden files that macOS adds.
    fn members(&self) -> Vec<Member> {
        let is_data = |name: &str| {
            let last = name.rsplit('/').next().unwrap_or_default();
            !last.is_empty() && !last.starts_with('.') && !name.starts_with("__MACOSX/")
        };
        let names = self.archive.file_names().enumerate();
        let members = names.filter_map(|(index, name)| Some(Member { index, name: name.ok()?.to_string() }));
        members.filter(|member| is_data(&member.name)).collect()
    }

    fn unpack(&mut self, member: &Member) -> Result<Input, DataError> {
        let input = self.input;
        let place = format!("its file {}", shown(&member.name));
        let file = self.archive.by_index(member.index).map_err(|error| match error {
            ZipError::Io(_) | ZipError::InvalidArchive(_) => input.failure(format!("{place} cannot be opened"), error),
            _ => unsupported(input.name(), "a zip archive with a password, or packed by another method than Deflate")
                .with_help("unpack it, and read the file itself"),
        })?;
        input.allow_unpacked(file.size(), input.length)?;
        input.unpack(format!("{}/{}", input.name(), super::error::printable(&member.name)), &place, file)
    }
}
