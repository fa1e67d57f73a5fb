//! Keeps a copy of unsaved work on disk, and finds the copies that earlier runs left.
//!
//! Each run has a folder of its own and holds a lock in it. The system releases the lock however the run ends, so a
//! folder that can be locked belongs to no living run.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use bevy::prelude::{Query, Real, Res, ResMut, Resource, Time};
use glam::Vec2;

use crate::io::write_atomically;
use crate::scene::Scene;
use crate::view::Views;
use crate::world::{Document, Job, Notices, Opening, Pane, Simulation};
use crate::{Error, Result};

const SCENE: &str = "scene.ron";
/// Holds the path of the scene's own file, or nothing if it has none.
const ORIGIN: &str = "origin";
const LOCK: &str = "lock";
/// The least time between two copies. A copy that takes long waits in proportion.
const PAUSE: Duration = Duration::from_secs(2);
const PAUSE_FOR_EACH_SECOND: u32 = 5;

type Layout = Arc<Vec<Vec2>>;

/// A run's folder, locked.
pub(crate) struct Recovery {
    folder: PathBuf,
    lock: File,
    /// The name of the scene's file, or of its data.
    pub name: String,
    pub written: Option<SystemTime>,
}

impl Recovery {
    fn lock(folder: PathBuf) -> std::io::Result<Self> {
        // Windows locks a file only through a handle that may read or write, which one for appending may not.
        let lock = File::options().create(true).truncate(false).read(true).write(true).open(folder.join(LOCK))?;
        lock.try_lock()?;
        let written = folder.join(SCENE).metadata().and_then(|file| file.modified()).ok();
        let origin = std::fs::read_to_string(folder.join(ORIGIN)).unwrap_or_default();
        Ok(Self { name: origin.lines().next().unwrap_or_default().to_owned(), folder, lock, written })
    }

    /// Reads the work in the background.
    pub fn read(&self, views: Views) -> Job<Opening> {
        let folder = self.folder.clone();
        Job::spawn(move |_| {
            let origin = std::fs::read_to_string(folder.join(ORIGIN)).unwrap_or_default();
            let path = origin.split_once('\n').map(|(_, path)| path).filter(|path| !path.is_empty()).map(PathBuf::from);
            let opening = Opening::new(Scene::load_with_faults(&folder.join(SCENE), &views)?.0, path);
            Ok(Opening { unsaved: true, recovered_from: Some(folder), ..opening })
        })
    }

    pub fn is_in(&self, folder: Option<&Path>) -> bool {
        folder == Some(&self.folder)
    }

    pub fn discard(self) {
        // The scene goes first and under the lock, so that no other run offers what is half removed.
        _ = std::fs::remove_file(self.folder.join(SCENE));
        drop(self.lock);
        _ = std::fs::remove_dir_all(self.folder);
    }
}

/// Writes a copy, and gives its path.
type Copier = Box<dyn FnOnce() -> Result<PathBuf> + Send>;

/// The latest work, ready to be written from any thread, even once the app has gone. Clones share it.
#[derive(Clone, Default)]
pub(crate) struct Keeper {
    pending: Arc<Mutex<Option<Copier>>>,
    /// How the last copy went. It is locked while one is written, so an older one never replaces a newer.
    outcome: Arc<Mutex<Option<Result<PathBuf>>>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Keeper {
    /// Brings the copy up to date, and gives its path if there is unsaved work.
    pub fn flush(&self) -> Result<Option<PathBuf>> {
        let mut outcome = locked(&self.outcome);
        let pending = locked(&self.pending).take();
        if let Some(copy) = pending {
            *outcome = Some(copy());
        }
        outcome.clone().transpose()
    }
}

/// With this resource, unsaved work is copied to a folder every few seconds, and when the app ends.
#[derive(Resource)]
pub struct Autosave {
    root: PathBuf,
    own: Option<Recovery>,
    /// The document that `own` is a copy of, by its count.
    opened: u64,
    /// What earlier runs left, newest first.
    pub(crate) found: Vec<Recovery>,
    pub(crate) keeper: Keeper,
    job: Option<Job<Option<PathBuf>>>,
    /// What the keeper was last given.
    copied: Option<(Arc<Scene>, Vec<Layout>)>,
    began: Duration,
    due: Duration,
}

impl Autosave {
    /// Keeps copies under `root`, and looks there for those of runs that ended with unsaved work.
    pub fn new(root: PathBuf) -> Self {
        let folders = std::fs::read_dir(&root).into_iter().flatten().flatten().map(|entry| entry.path());
        // A run writes its origin only once it holds its lock.
        let left = folders.filter(|folder| folder.join(ORIGIN).is_file());
        let mut found: Vec<Recovery> = left.filter_map(|folder| Recovery::lock(folder).ok()).collect();
        // These runs were killed before their first copy was whole.
        found.extract_if(.., |recovery| !recovery.folder.join(SCENE).exists()).for_each(Recovery::discard);
        found.sort_by_key(|recovery| std::cmp::Reverse(recovery.written));
        let (own, opened, keeper, job, copied, began, due) = Default::default();
        Self { root, own, opened, found, keeper, job, copied, began, due }
    }

    /// Whether the folder holds all that it should, and nothing else.
    #[cfg(test)]
    pub(crate) fn is_up_to_date(&self) -> bool {
        self.job.is_none() && locked(&self.keeper.pending).is_none()
    }

    /// Removes this run's copy.
    pub(crate) fn discard(&mut self) {
        (*locked(&self.keeper.pending), self.copied) = (None, None);
        self.job.take().map(Job::wait);
        *locked(&self.keeper.outcome) = None;
        self.own.take().into_iter().for_each(Recovery::discard);
    }

    fn copier(&mut self, document: &Document, layouts: &Query<(&Pane, &Simulation)>) -> Result<Copier> {
        let own = match self.own.take() {
            Some(own) => own,
            None => {
                let create = || {
                    std::fs::create_dir_all(&self.root)?;
                    Recovery::lock(tempfile::Builder::new().prefix("run-").tempdir_in(&self.root)?.keep())
                };
                create().map_err(|error| Error::from(error).in_file(&self.root))?
            }
        };
        let folder = self.own.insert(own).folder.clone();
        let path = document.path().map(std::path::absolute).transpose()?.unwrap_or_default();
        let origin = format!("{}\n{}", document.name().replace('\n', " "), path.display());
        let snapshot = document.snapshot_later(layouts);
        Ok(Box::new(move || {
            write_atomically(&folder.join(ORIGIN), |file| Ok(file.write_all(origin.as_bytes())?))?;
            snapshot().save(&folder.join(SCENE)).map(|()| folder.join(SCENE))
        }))
    }

    /// Removes the copy that the document was recovered from, now that its work is safe elsewhere.
    fn supersede(&mut self, document: &Document) {
        let recovered = |recovery: &mut Recovery| recovery.is_in(document.recovered_from());
        self.found.extract_if(.., recovered).for_each(Recovery::discard);
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        _ = self.keeper.flush();
    }
}

pub(crate) fn keep_copy(
    autosave: Option<ResMut<Autosave>>,
    document: Res<Document>,
    time: Res<Time<Real>>,
    layouts: Query<(&Pane, &Simulation)>,
    mut notices: ResMut<Notices>,
) {
    let Some(mut autosave) = autosave else { return };
    let (now, failed) = (time.elapsed(), |error: Error| error.within("autosave"));
    // A copy of one document must never be recovered under the name of the next.
    if std::mem::replace(&mut autosave.opened, document.opened) != document.opened {
        autosave.discard();
    }
    if !document.has_unsaved_work() {
        (*locked(&autosave.keeper.pending), autosave.copied) = (None, None);
        // The window does not wait for a copy that is being written; a later frame removes it.
        if autosave.job.is_none() || Job::finished(&mut autosave.job).is_some() {
            autosave.discard();
        }
        return autosave.supersede(&document);
    }
    let positions: Vec<_> = layouts.iter().map(|(_, simulation)| simulation.positions().clone()).collect();
    let is_known = autosave.copied.as_ref().is_some_and(|(scene, copied)| {
        Arc::ptr_eq(scene, document.scene()) && copied.iter().map(Arc::as_ptr).eq(positions.iter().map(Arc::as_ptr))
    });
    if !is_known {
        autosave.copied = Some((document.scene().clone(), positions));
        let copier = notices.accept(autosave.copier(&document, &layouts).map_err(failed));
        *locked(&autosave.keeper.pending) = copier;
    }
    let finished = Job::finished(&mut autosave.job);
    let is_pending = locked(&autosave.keeper.pending).is_some();
    if let Some(result) = finished {
        let overtime = now.saturating_sub(autosave.began).saturating_sub(PAUSE);
        autosave.due = now + PAUSE + overtime * PAUSE_FOR_EACH_SECOND;
        if notices.accept(result.map_err(failed)).is_some() && !is_pending {
            autosave.supersede(&document);
        }
    }
    if is_pending && autosave.job.is_none() && now >= autosave.due {
        let keeper = autosave.keeper.clone();
        (autosave.job, autosave.began) = (Some(Job::spawn(move |_| keeper.flush())), now);
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Seek, Write};

    #[test]
    fn the_lock_is_held_through_a_handle_that_windows_accepts() {
        let folder = tempfile::tempdir().unwrap();
        let (mut lock, mut text) = (super::Recovery::lock(folder.path().into()).unwrap().lock, String::new());
        for written in ["ab", "c"] {
            lock.write_all(written.as_bytes()).unwrap();
            lock.rewind().unwrap();
        }
        lock.read_to_string(&mut text).unwrap();
        assert_eq!(text, "cb", "it must read, and write anywhere");
        assert!(super::Recovery::lock(folder.path().into()).is_err());
    }
}
