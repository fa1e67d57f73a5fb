//! Writes scenes in the background, one after another, so that an older one never replaces a newer.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::Result;
use crate::scene::Scene;
use crate::world::Job;

/// Makes the scene to write, which takes a while if it is large.
pub(crate) type Snapshot = Box<dyn FnOnce() -> Result<Scene> + Send + Sync>;

/// A save that was asked for.
pub(crate) struct Save {
    pub path: PathBuf,
    /// The scene that counts as saved once the file is written; none for a copy.
    pub scene: Option<Arc<Scene>>,
}

/// The saves that have not ended. Dropping them finishes them.
#[derive(Default)]
pub(crate) struct Saves {
    /// Oldest first. The first has given its snapshot to the job.
    queue: VecDeque<(Save, Option<Snapshot>)>,
    job: Option<Job<()>>,
}

impl Saves {
    pub fn push(&mut self, save: Save, snapshot: Snapshot) {
        // One that has not begun would only be overwritten.
        let is_alike = |other: &Save| other.path == save.path && other.scene.is_some() == save.scene.is_some();
        self.queue.retain(|(other, snapshot)| snapshot.is_none() || !is_alike(other));
        self.queue.push_back((save, Some(snapshot)));
        self.begin_next();
    }

    fn begin_next(&mut self) {
        if let Some((save, snapshot)) = self.queue.front_mut()
            && let Some(snapshot) = snapshot.take()
        {
            let path = save.path.clone();
            self.job = Some(Job::spawn(move |_| snapshot()?.save(&path)));
        }
    }

    /// The oldest save and how it went, if it has ended.
    pub fn finished(&mut self) -> Option<(Save, Result<()>)> {
        let outcome = Job::finished(&mut self.job)?;
        let (save, _) = self.queue.pop_front()?;
        self.begin_next();
        Some((save, outcome))
    }

    /// The file that is being written.
    pub fn current(&self) -> Option<&Path> {
        self.queue.front().map(|(save, _)| save.path.as_path())
    }

    /// The file that the document will have once all saves have ended well.
    pub fn destination(&self) -> Option<&Path> {
        self.queue.iter().rev().find(|(save, _)| save.scene.is_some()).map(|(save, _)| save.path.as_path())
    }

    pub fn scenes_mut(&mut self) -> impl Iterator<Item = &mut Arc<Scene>> {
        self.queue.iter_mut().filter_map(|(save, _)| save.scene.as_mut())
    }

    /// Lets the saves go on as mere copies, since another document has been opened.
    pub fn disown(&mut self) {
        self.queue.iter_mut().for_each(|(save, _)| save.scene = None);
    }
}

impl Drop for Saves {
    fn drop(&mut self) {
        while let Some(job) = self.job.take() {
            if let Err(error) = job.wait() {
                bevy::log::error!("the scene was not saved: {error}");
            }
            self.queue.pop_front();
            self.begin_next();
        }
    }
}
