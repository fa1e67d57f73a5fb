//! The lines of a file that may still be growing. Reading never waits for more.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use crate::io::read::{inspect, unreadable};
use crate::{Error, Progress, Result};

const CHUNK: usize = 1 << 16;
/// A longer line is skipped, so that a stream with no line ends cannot fill the memory.
const LONGEST_LINE: usize = 16 << 20;

/// A file, or the copy on disk of what a pipe has given so far, which lets a pipe be read again too.
#[derive(Debug)]
struct Store {
    file: Mutex<File>,
    /// Set when a pipe has closed, with its error if it had one.
    closed: OnceLock<Option<Error>>,
    is_pipe: bool,
}

impl Store {
    fn file(&self) -> MutexGuard<'_, File> {
        self.file.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The one copy of the pipe at `path`, which a thread keeps filling until the pipe closes.
    fn of_pipe(path: &Path) -> Result<Arc<Self>> {
        static PIPES: Mutex<BTreeMap<PathBuf, Arc<Store>>> = Mutex::new(BTreeMap::new());
        let mut pipes = PIPES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(store) = pipes.get(path) {
            return Ok(store.clone());
        }
        let store = Arc::new(Self { file: Mutex::new(tempfile::tempfile()?), closed: OnceLock::new(), is_pipe: true });
        let (filled, pipe) = (store.clone(), path.to_owned());
        std::thread::Builder::new().spawn(move || _ = filled.closed.set(filled.fill_from(&pipe).err()))?;
        pipes.insert(path.to_owned(), store.clone());
        Ok(store)
    }

    fn fill_from(&self, path: &Path) -> Result<()> {
        let mut pipe: Box<dyn Read> =
            if path == "-" { Box::new(std::io::stdin()) } else { Box::new(File::open(path)?) };
        let mut chunk = vec![0; CHUNK];
        loop {
            let length = match pipe.read(&mut chunk) {
                Ok(0) => return Ok(()),
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => continue,
                other => other?,
            };
            let mut file = self.file();
            file.seek(SeekFrom::End(0))?;
            file.write_all(&chunk[..length])?;
        }
    }
}

/// A reader of whole lines. They may end in a line feed, a carriage return or both.
#[derive(Debug)]
pub(super) struct Tail {
    store: Arc<Store>,
    /// How much of the file has been read.
    offset: u64,
    buffer: Vec<u8>,
    /// Where the next line starts in the buffer, and how far that has been searched for its end.
    start: usize,
    searched: usize,
    after_return: bool,
    is_overlong: bool,
    /// The file will not grow, so a last line needs no line end.
    is_complete: bool,
    /// The number of the line last given.
    pub line: usize,
}

impl Tail {
    /// Opens a file, a named pipe, or `-` for standard input.
    pub fn open(path: &Path) -> Result<Self> {
        let store = match (path != "-").then(|| inspect(path)).transpose()? {
            Some(found) if found.is_file() => {
                let file = Mutex::new(File::open(path).map_err(unreadable)?);
                Arc::new(Store { file, closed: OnceLock::new(), is_pipe: false })
            }
            _ => Store::of_pipe(path)?,
        };
        let (offset, buffer, start, searched, after_return, is_overlong, is_complete, line) = Default::default();
        Ok(Self { store, offset, buffer, start, searched, after_return, is_overlong, is_complete, line })
    }

    /// Waits until a pipe has closed, and takes a file to be whole as it is.
    pub fn wait_for_end(&mut self, progress: &Progress) -> Result<()> {
        while self.store.is_pipe && self.store.closed.get().is_none() {
            progress.advance(0)?;
            std::thread::sleep(Duration::from_millis(5));
        }
        self.is_complete = true;
        Ok(())
    }

    /// Whether the file is now shorter than what has been read, as when its writer has started again.
    pub fn has_shrunk(&self) -> bool {
        self.store.file().metadata().is_ok_and(|metadata| metadata.len() < self.offset)
    }

    /// The next whole line, if there is one yet, or why it is skipped.
    pub fn next_line(&mut self) -> Result<Option<Result<&[u8]>>> {
        let end = loop {
            if self.after_return && self.start < self.buffer.len() {
                self.after_return = false;
                self.start += usize::from(self.buffer[self.start] == b'\n');
                self.searched = self.start;
            }
            if let Some(found) = memchr::memchr2(b'\n', b'\r', &self.buffer[self.searched..]) {
                break self.searched + found;
            }
            // Asked before reading, so that nothing can arrive between the last read and the answer.
            let closed = self.store.closed.get().cloned();
            if !self.read_more()? {
                closed.clone().flatten().map_or(Ok(()), Err)?;
                if (self.is_complete || closed.is_some()) && (!self.buffer.is_empty() || self.is_overlong) {
                    self.buffer.push(b'\n');
                } else {
                    return Ok(None);
                }
            }
        };
        let line = self.start..end;
        (self.start, self.searched, self.after_return) = (end + 1, end + 1, self.buffer[end] == b'\r');
        self.line += 1;
        Ok(Some(match std::mem::take(&mut self.is_overlong) {
            true => Err(Error::input(format!("the line is longer than {} MiB", LONGEST_LINE >> 20))),
            false => Ok(&self.buffer[line]),
        }))
    }

    fn read_more(&mut self) -> Result<bool> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        if self.buffer.len() > LONGEST_LINE {
            (self.buffer, self.is_overlong) = (Vec::new(), true);
        }
        self.searched = self.buffer.len();
        let mut file = self.store.file();
        file.seek(SeekFrom::Start(self.offset))?;
        let length = Read::take(&mut *file, CHUNK as u64).read_to_end(&mut self.buffer)?;
        self.offset += length as u64;
        Ok(length > 0)
    }
}
