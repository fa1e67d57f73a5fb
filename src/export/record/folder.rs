//! A folder of numbered PNG frames. Several processes may fill one folder with different parts of a film.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use glam::UVec2;
use tempfile::TempDir;

use super::{Encoder, Recording};
use crate::export::png;
use crate::{Error, Result};

/// Declared in the order of dropping: the frames go before the folder that was made for them.
pub(super) struct Folder {
    /// Holds the frames until all are written, so that a failure leaves an earlier recording whole.
    waiting: TempDir,
    destination: Destination,
    size: UVec2,
    transparent: bool,
}

struct Destination {
    path: PathBuf,
    is_new: bool,
}

impl Folder {
    pub fn new(path: &Path, recording: &Recording) -> Result<Self> {
        let failed = |error: std::io::Error| Error::system(format!("cannot write frames to this folder: {error}"));
        let destination = Destination { path: path.to_owned(), is_new: !path.exists() };
        fs::create_dir_all(path).map_err(failed)?;
        let waiting =
            tempfile::Builder::new().prefix(".kinegraph-").suffix(".part").tempdir_in(path).map_err(failed)?;
        Ok(Self { waiting, destination, size: recording.size.0, transparent: recording.transparent })
    }
}

impl Drop for Destination {
    fn drop(&mut self) {
        if self.is_new {
            // This fails, as it should, once the folder holds anything.
            _ = fs::remove_dir(&self.path);
        }
    }
}

impl Encoder for Folder {
    fn write(&mut self, number: usize, pixels: &[u8]) -> Result<()> {
        let mut file = BufWriter::new(File::create(self.waiting.path().join(format!("frame-{number:06}.png")))?);
        png::write_frame(pixels, self.size, self.transparent, &mut file)?;
        Ok(file.flush()?)
    }

    fn finish(self: Box<Self>) -> Result<()> {
        let names = fs::read_dir(self.waiting.path())?.map(|entry| Ok(entry?.file_name()));
        for name in names.collect::<Result<Vec<_>>>()? {
            fs::rename(self.waiting.path().join(&name), self.destination.path.join(&name))?;
        }
        Ok(())
    }
}
