//! Writes that leave either the old file or the whole new one.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Error, Result};

/// A file being written beside its destination. Dropping it removes the partial file.
#[derive(Debug)]
pub(crate) struct PendingFile {
    file: NamedTempFile,
    destination: PathBuf,
}

impl PendingFile {
    /// Creates the temporary file, so that a folder that cannot be written fails before any long work.
    pub fn new(destination: &Path) -> Result<Self> {
        let fail = |cause: String| Error::system(format!("cannot write: {cause}")).in_file(destination);
        // Following links first replaces the file that a link points to, not the link.
        let resolved = destination.canonicalize().or_else(|_| std::path::absolute(destination));
        let resolved = resolved.map_err(|error| fail(error.to_string()))?;
        let existing = resolved.metadata().ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Err(fail("it is not a regular file".into()));
        }
        let folder = resolved.parent().unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(fail(format!("the folder {} does not exist", folder.display())));
        }
        let file = tempfile::Builder::new()
            .prefix(".kinegraph-")
            .suffix(".part")
            .make_in(folder, |path| File::create_new(path))
            .map_err(|error| fail(error.to_string()))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions()).map_err(|error| fail(error.to_string()))?;
        }
        Ok(Self { file, destination: resolved })
    }

    /// Where the content goes until it is committed; an absolute path.
    pub fn path(&self) -> &Path {
        self.file.path()
    }

    /// Fills the file through `write` and commits it.
    pub fn write(self, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        let mut buffered = BufWriter::new(self.file.as_file());
        let written = write(&mut buffered).and_then(|()| Ok(buffered.flush()?));
        drop(buffered);
        written.map_err(|error| error.in_file(&self.destination))?;
        self.commit()
    }

    /// Moves the finished file into place.
    pub fn commit(self) -> Result<()> {
        let fail = |error: std::io::Error| Error::from(error).in_file(&self.destination);
        self.file.as_file().sync_all().map_err(fail)?;
        self.file.persist(&self.destination).map(drop).map_err(|error| fail(error.error))
    }
}

/// Replaces `path` with what `write` produces, or leaves it untouched on any error.
pub(crate) fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    PendingFile::new(path)?.write(write)
}
