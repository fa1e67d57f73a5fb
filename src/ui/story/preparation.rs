//! Prepares a story's steps in the background, so that the window never stalls before a transition.

use crate::scene::StoryFilm;
use crate::world::Job;

/// One step at a time is prepared, in a film of its own.
#[derive(Default)]
pub(super) struct Preparation {
    job: Option<Job<StoryFilm>>,
    step: usize,
    /// A step that could not be prepared. The film says why when it is asked for a picture of it.
    failed: Option<usize>,
}

impl Preparation {
    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Whether the film can be asked for a step's pictures. If not, it will be in a later frame.
    pub fn has_ready(&mut self, film: &mut StoryFilm, step: usize) -> bool {
        match Job::finished(&mut self.job) {
            Some(Ok(prepared)) => film.adopt(prepared),
            Some(Err(_)) => self.failed = Some(self.step),
            None => {}
        }
        let is_ready = film.is_prepared(step) || self.failed == Some(step);
        if !is_ready && self.job.is_none() {
            let mut spare = StoryFilm::new(film.settled_story().clone(), film.canvas());
            (self.job, self.step) = (Some(Job::spawn(move |_| spare.prepare(step).map(|()| spare))), step);
        }
        is_ready
    }
}
