//! The files of tests/scripts/formats/files, cut short and mutated.

use super::*;
use flate2::{Compression, write::GzEncoder};
use std::io::Write;
use std::time::{Duration, Instant};
use std::{env, fs};

/// A small generator, so that a seed gives the same mutations everywhere.
struct Xorshift(u64);

impl Xorshift {
    fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 11) as usize % limit
    }
}

/// Each file by its name, and a folder that holds them all, as some need a second file beside them.
fn samples() -> (Vec<(String, Vec<u8>)>, Folder) {
    let entries = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/scripts/formats/files")).unwrap().flatten();
    let mut files: Vec<_> =
        entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())).collect();
    files.sort();
    let folder = Folder::with(&files.iter().map(|(name, bytes)| (name.as_str(), &bytes[..])).collect::<Vec<_>>());
    (files, folder)
}

fn sample(name: &str) -> Vec<u8> {
    samples().0.into_iter().find(|(found, _)| found == name).unwrap().1
}

/// Reads the first and the last part of every column, and counts the values. Errors in columns do not stop it.
fn read_all(folder: &Folder, name: &str, bytes: &[u8]) -> Result<usize, DataError> {
    fs::write(folder.0.path().join(name), bytes).unwrap();
    let mut options = options(|options| options.table = name.ends_with("two.zip").then_some(Pick::Numbered(1)));
    if name.ends_with(".frd") || name.ends_with(".vtu") {
        options.step = Some(Pick::Numbered(1));
        options.units = results::model_units();
    }
    let table = folder.read(name, &options)?;
    if table.mesh().is_some() {
        table.describe()?;
    }
    let mut count = 0;
    let mut outcome = Ok(());
    for index in 0..table.names().len().min(50) {
        outcome = outcome.and(
            table
                .column(index)
                .and_then(|column| {
                    let Column::Numbers(numbers) = column else { return Ok(()) };
                    [0, numbers.parts() - 1]
                        .into_iter()
                        .try_for_each(|part| numbers.stream(part, &mut |block| count += block.len()))
                })
                .or_else(|error| if error.kind == DataErrorKind::Gap { Ok(()) } else { Err(error) }),
        );
    }
    outcome.map(|()| count)
}

fn mutated(bytes: &[u8], random: &mut Xorshift) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..=random.below(3) {
        let at = random.below(bytes.len());
        let other = random.below(bytes.len());
        let new = match random.below(9) {
            0 => vec![bytes[at] ^ 1 << random.below(8)],
            1 => vec![random.below(256) as u8],
            2 => vec![bytes[at].wrapping_add([1, 255][random.below(2)])],
            3 => vec![0; 1 << random.below(4)],
            4 => vec![0xff; 1 << random.below(4)],
            5 => vec![0xff, 0xff, 0xff, 0x7f],
            6 => (random.below(bytes.len()) as u32 & !7).to_le_bytes().to_vec(),
            7 => (0..=random.below(10)).map(|_| b"0199 -"[random.below(6)]).collect(),
            _ => bytes[other..].iter().take(1 << random.below(6)).copied().collect(),
        };
        // Sizes and links mostly lie at multiples of four.
        let at = if new.len() >= 4 && random.below(2) == 0 { at & !3 } else { at };
        bytes[at..].iter_mut().zip(new).for_each(|(byte, new)| *byte = new);
    }
    bytes
}

/// `before` is given each mutation before it is read.
fn fuzz(seed: u64, rounds: usize, before: &mut dyn FnMut(&str, &[u8])) {
    let (files, folder) = samples();
    let mut random = Xorshift(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1);
    let endings = env::var("FUZZ_FILES").unwrap_or_default();
    for (name, bytes) in files.iter().filter(|(name, _)| endings.split(',').any(|ending| name.ends_with(ending))) {
        for _ in 0..rounds {
            let bytes = mutated(bytes, &mut random);
            before(name, &bytes);
            let start = Instant::now();
            if let Err(error) = read_all(&folder, name, &bytes) {
                let stem = name.split('.').next().unwrap();
                assert!(error.message.contains(stem), "the error does not name {name}: {error}");
            }
            if start.elapsed() > Duration::from_secs(3) {
                println!("slow: {name} with the seed {seed}");
            }
        }
        fs::write(folder.0.path().join(name), bytes).unwrap();
    }
}

#[test]
fn no_mutation_panics() {
    fuzz(1, 20, &mut |_, _| {});
}

/// Run it under a cap, such as `ulimit -v 2000000`. After an abort, the input is in the file whose path it prints.
#[test]
#[ignore = "runs for FUZZ_SECONDS, or else for a minute"]
fn no_mutation_panics_in_a_long_run() {
    let number = |name, default| env::var(name).map_or(default, |text| text.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(number("FUZZ_SECONDS", 60));
    let last = env::temp_dir().join(format!("wohler-fuzz-{}", std::process::id()));
    println!("the last input is in {}", last.display());
    let mut count = 0;
    for seed in (number("FUZZ_SEED", 2)..).take_while(|_| Instant::now() < end) {
        fuzz(seed, 100, &mut |_, bytes| {
            count += 1;
            fs::write(&last, bytes).unwrap();
        });
    }
    println!("{count} mutations");
    fs::remove_file(last).unwrap();
}

/// TDMS, MATLAB 5 and gzip have no overall length, so a cut between two of their segments leaves a valid file.
#[test]
fn a_file_that_is_cut_short_gives_an_error_or_all_of_its_values() {
    let (files, folder) = samples();
    for (name, bytes) in &files {
        let whole = read_all(&folder, name, bytes).unwrap();
        for length in (17..bytes.len()).step_by(bytes.len() / 40 + 1).chain([bytes.len() - 1]) {
            let rest = &bytes[length..];
            let is_between_segments =
                [&b"TDSm"[..], b"\x1f\x8b", b"\x0e\0\0\0", b"\x0f\0\0\0"].iter().any(|start| rest.starts_with(start));
            if !is_between_segments && let Ok(count) = read_all(&folder, name, &bytes[..length]) {
                assert_eq!(count, whole, "{name} cut at {length}");
            }
        }
        fs::write(folder.0.path().join(name), bytes).unwrap();
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Under test, the limit is 4 MiB plus 200 times the packed size.
#[test]
fn an_archive_that_unpacks_too_far_is_refused() {
    let bomb = gzip(&[b'0'; 1 << 20]).repeat(64);
    for file in [gzip(&bomb), bomb] {
        assert!(show(file, "column1").starts_with("Limit: f unpacks to more than the limit"));
    }
}

#[test]
fn archives_nest_only_a_few_deep() {
    let nested = |depth| (0..depth).fold(b"x\n1\n".to_vec(), |bytes, _| gzip(&bytes));
    assert_eq!(show(nested(2), "x"), "1");
    assert!(show(nested(50), "x").starts_with("Limit: f holds archives within archives"));
}

#[test]
fn a_false_size_or_link_is_named_with_its_place() {
    let patched = |name: &str, mark: &[u8], offset: usize, new: &dyn Fn(u64) -> u64| {
        let mut bytes = sample(name);
        let at = memchr::memmem::find(&bytes, mark).unwrap();
        bytes[at + offset..][..8].copy_from_slice(&new(at as u64).to_le_bytes());
        show(bytes, "stress")
    };
    let cases = [
        (patched("plain.mf4", b"##CN", 24, &|own| own), "a block ##CN is linked twice"),
        (patched("plain.mf4", b"##CN", 16, &|_| 1 << 60), "a block is shorter than its links"),
        (patched("plain.mf4", b"##CG", 80, &|_| 39), "states 39 records, but its data holds 40"),
        (patched("segments.tdms", b"TDSm", 12, &|_| u64::MAX), "the last segment was never finished"),
        (patched("segments.tdms", b"TDSm", 12, &|_| 1 << 40), "a segment needs 1099511627776 bytes"),
    ];
    for (shown, cause) in cases {
        assert!(shown.starts_with("Damaged: f is damaged at byte ") && shown.contains(cause), "{shown}");
    }
}
