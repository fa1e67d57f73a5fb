//! Writes that leave either the old file or the whole new one.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::NamedTempFile;

use crate::{Error, Result};

/// A file being written beside its destination. Dropping it removes the partial file.
#[derive(Debug)]
pub(crate) struct PendingFile {
    file: NamedTempFile,
    destination: PathBuf,
    /// Those of the file that it replaces.
    permissions: Option<Permissions>,
}

impl PendingFile {
    /// Creates the temporary file, so that a place that cannot be written fails before any long work.
    pub fn new(destination: &Path) -> Result<Self> {
        let fail = |cause: String| Error::system(format!("cannot write: {cause}")).in_file(destination);
        // Following links first replaces the file that a link points to, not the link.
        let resolved = destination.canonicalize().or_else(|_| std::path::absolute(destination));
        let resolved = super::as_typed(resolved.map_err(|error| fail(error.to_string()))?);
        let existing = resolved.metadata().ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Err(fail("it is not a regular file".into()));
        }
        check_replaceable(destination)?;
        let folder = resolved.parent().unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(fail(format!("the folder {} does not exist", folder.display())));
        }
        let file = tempfile::Builder::new()
            .prefix(".kinegraph-")
            .suffix(".part")
            .make_in(folder, |path| File::create_new(path))
            .map_err(|error| fail(error.to_string()))?;
        let permissions = existing.map(|existing| existing.permissions());
        // A private file is private from its first byte. An encoder could not open a read-only one by its name.
        if let Some(permissions) = permissions.clone().filter(|permissions| !permissions.readonly()) {
            file.as_file().set_permissions(permissions).map_err(|error| fail(error.to_string()))?;
        }
        Ok(Self { file, destination: resolved, permissions })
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

    /// Moves the finished file into place. If that fails it is kept, under a name that the error gives.
    pub fn commit(self) -> Result<()> {
        let fail = |error: io::Error| Error::from(error).in_file(&self.destination);
        let (file, mut path) = self.file.into_parts();
        self.permissions.into_iter().try_for_each(|permissions| file.set_permissions(permissions)).map_err(fail)?;
        file.sync_all().map_err(fail)?;
        drop(file);
        path.disable_cleanup(true);
        replace(&path, &self.destination).map_err(|error| keep_beside(&path, &self.destination, &error))
    }
}

/// Replaces `path` with what `write` produces, or leaves it untouched on any error.
pub(crate) fn write_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    PendingFile::new(path)?.write(write)
}

/// Fails if the system would refuse to replace the file as things stand, which only Windows does.
pub(crate) fn check_replaceable(path: &Path) -> Result<()> {
    let cause = match patiently(|| open_to_delete(path)) {
        Err(error) if is_in_use(&error) => "another program has it open; close it there, or choose another name",
        _ if cfg!(windows) && path.metadata().is_ok_and(|file| file.permissions().readonly()) => "it is read-only",
        _ => return Ok(()),
    };
    Err(Error::system(format!("cannot write: {cause}")).in_file(path))
}

/// Replacing a file takes the right to delete it, which Windows denies while a player or a spreadsheet holds it.
#[cfg(windows)]
fn open_to_delete(path: &Path) -> io::Result<()> {
    use std::os::windows::fs::OpenOptionsExt;
    File::options().access_mode(windows_sys::Win32::Storage::FileSystem::DELETE).open(path).map(drop)
}

#[cfg(not(windows))]
fn open_to_delete(_: &Path) -> io::Result<()> {
    Ok(())
}

fn is_in_use(error: &io::Error) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    cfg!(windows) && error.raw_os_error() == Some(SHARING_VIOLATION)
}

/// Tries again for half a second, since Windows' virus scanners and indexers hold a new file for a moment.
fn patiently(attempt: impl Fn() -> io::Result<()>) -> io::Result<()> {
    for _ in 0..10 {
        match attempt() {
            Err(error) if is_in_use(&error) || cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied => {
                std::thread::sleep(Duration::from_millis(50));
            }
            outcome => return outcome,
        }
    }
    attempt()
}

/// Gives a finished file its name, in place of any that has it.
pub(crate) fn replace(finished: &Path, destination: &Path) -> io::Result<()> {
    patiently(|| fs::rename(finished, destination))
}

/// Gives what could not take the `destination`'s place a free name beside it, and says why and which.
pub(crate) fn keep_beside(finished: &Path, destination: &Path, cause: &io::Error) -> Error {
    let name = destination.file_name().unwrap_or_default().to_string_lossy();
    let unpacked = name.strip_suffix(".gz").unwrap_or(&name);
    let (stem, ending) = name.split_at(unpacked.rfind('.').unwrap_or(unpacked.len()));
    let mut names = (2..).map(|number| destination.with_file_name(format!("{stem} {number}{ending}")));
    let free = names.find(|path| path.symlink_metadata().is_err()).filter(|free| replace(finished, free).is_ok());
    let kept = free.as_deref().unwrap_or(finished).display();
    Error::system(format!("cannot replace it ({cause}), so the new one is {kept}")).in_file(destination)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finished_file_that_cannot_take_its_place_is_kept_under_a_name_that_the_error_gives() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("my.talk 2.mp4"), "other work").unwrap();
        for (name, kept) in [("my.talk.mp4", "my.talk 3.mp4"), ("a.gexf.gz", "a 2.gexf.gz")] {
            let pending = PendingFile::new(&folder.path().join(name)).unwrap();
            // No system puts a file in the place of a folder.
            fs::create_dir(folder.path().join(name)).unwrap();
            let error = pending.write(|out| Ok(out.write_all(b"an hour's work")?)).unwrap_err();
            assert!(error.to_string().ends_with(kept), "{error}");
            assert_eq!(fs::read_to_string(folder.path().join(kept)).unwrap(), "an hour's work");
        }
        assert_eq!(fs::read_to_string(folder.path().join("my.talk 2.mp4")).unwrap(), "other work");
        assert_eq!(folder.path().read_dir().unwrap().count(), 5);
    }

    #[test]
    #[cfg(unix)]
    fn a_read_only_file_stays_so_yet_its_successor_can_be_opened_for_writing() {
        use std::os::unix::fs::PermissionsExt;
        let old = NamedTempFile::new().unwrap();
        old.as_file().set_permissions(Permissions::from_mode(0o440)).unwrap();
        let pending = PendingFile::new(old.path()).unwrap();
        assert!(!pending.path().metadata().unwrap().permissions().readonly());
        pending.commit().unwrap();
        assert_eq!(old.path().metadata().unwrap().permissions().mode() & 0o777, 0o440);
    }
}
