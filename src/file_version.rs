//! Tells whether a file has changed, without reading it.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A file as it was at some instant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FileVersion {
    pub path: PathBuf,
    /// When it was last changed, and its length; none if it was not there.
    found: Option<(Option<SystemTime>, u64)>,
}

impl FileVersion {
    pub fn of(path: impl AsRef<Path>) -> Self {
        let file = path.as_ref().metadata().ok().filter(std::fs::Metadata::is_file);
        Self { path: path.as_ref().to_owned(), found: file.map(|file| (file.modified().ok(), file.len())) }
    }

    pub fn exists(&self) -> bool {
        self.found.is_some()
    }
}
