//! Temporary files that hold unpacked data, so that it can be read in parts without being kept in memory.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// A spool takes no more data once it is this long, so that its space is given back sooner.
const FULL_BYTES: u64 = 1 << 28;

/// Spools that have room and that nobody is writing to. They are shared because a pattern may join more compressed
/// files than a process may hold open.
static IDLE: Mutex<Vec<Weak<Spool>>> = Mutex::new(Vec::new());

/// The file has no name, so the system removes it even if the program is killed.
#[derive(Debug)]
struct Spool(Mutex<File>);

/// The data that one [`SpoolWriter`] wrote.
#[derive(Clone, Debug)]
pub(super) struct Spooled {
    spool: Arc<Spool>,
    start: u64,
}

pub(super) struct SpoolWriter {
    written: Spooled,
    pub length: u64,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Spooled {
    pub fn fill(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let mut file = locked(&self.spool.0);
        file.seek(SeekFrom::Start(self.start + offset))?;
        file.read_exact(buffer)
    }
}

impl SpoolWriter {
    pub fn new() -> io::Result<Self> {
        let idle = std::iter::from_fn(|| locked(&IDLE).pop()).find_map(|spool| spool.upgrade());
        let spool = match idle {
            Some(spool) => spool,
            None => Arc::new(Spool(Mutex::new(tempfile::tempfile()?))),
        };
        let start = locked(&spool.0).metadata()?.len();
        Ok(Self { written: Spooled { spool, start }, length: 0 })
    }

    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut file = locked(&self.written.spool.0);
        file.seek(SeekFrom::Start(self.written.start + self.length))?;
        self.length += bytes.len() as u64;
        file.write_all(bytes)
    }

    pub fn finish(self) -> Spooled {
        if self.written.start + self.length < FULL_BYTES {
            locked(&IDLE).push(Arc::downgrade(&self.written.spool));
        }
        self.written
    }
}
