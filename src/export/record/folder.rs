//! A folder of numbered PNG frames. Several processes may fill one folder with different parts of a film.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use glam::UVec2;
use tempfile::TempDir;

use super::{Encoder, Recording};
use crate::export::png;
use crate::{Error, Result, io};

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
        for entry in fs::read_dir(path).map_err(failed)?.flatten() {
            if entry.file_name().to_str().is_some_and(|name| name.starts_with("frame-") && name.ends_with(".png")) {
                io::check_replaceable(&entry.path())?;
            }
        }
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

    fn finish(mut self: Box<Self>) -> Result<()> {
        let names = fs::read_dir(self.waiting.path())?.map(|entry| Ok(entry?.file_name()));
        let mut outcome = Ok(());
        for name in names.collect::<Result<Vec<_>>>()? {
            let (frame, place) = (self.waiting.path().join(&name), self.destination.path.join(&name));
            outcome = outcome.and(io::replace(&frame, &place).map_err(|error| io::keep_beside(&frame, &place, &error)));
        }
        // A frame that could not be moved at all is still in there.
        self.waiting.disable_cleanup(true);
        _ = fs::remove_dir(self.waiting.path());
        outcome
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::export::Size;

    #[test]
    fn a_frame_that_cannot_take_its_place_is_kept_and_so_are_the_others() {
        let place = tempfile::tempdir().unwrap();
        let mut folder = Box::new(Folder::new(place.path(), &Recording::new(Size(UVec2::ONE), 30.0)).unwrap());
        (0..3).for_each(|number| folder.write(number, &[255; 4]).unwrap());
        fs::create_dir(place.path().join("frame-000001.png")).unwrap();
        assert!(folder.finish().unwrap_err().to_string().ends_with("frame-000001 2.png"));
        let is_there = |name| place.path().join(name).is_file();
        assert_eq!(["frame-000000.png", "frame-000001 2.png", "frame-000002.png"].map(is_there), [true; 3]);
        assert_eq!(place.path().read_dir().unwrap().count(), 4);
    }
}
