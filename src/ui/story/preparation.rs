//! Prepares a story's steps in the background, so that the window never stalls before a transition.

use crate::scene::Reel;
use crate::world::Job;

/// One step at a time is prepared, on a reel of its own.
#[derive(Default)]
pub(super) struct Preparation {
    job: Option<Job<Reel>>,
    step: usize,
    /// A step that could not be prepared. The reel says why when it is asked for a picture of it.
    failed: Option<usize>,
}

impl Preparation {
    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Whether the reel can be asked for a step's pictures. If not, it will be in a later frame.
    pub fn has_ready(&mut self, reel: &mut Reel, step: usize) -> bool {
        match Job::finished(&mut self.job) {
            Some(Ok(prepared)) => reel.adopt(prepared),
            Some(Err(_)) => self.failed = Some(self.step),
            None => {}
        }
        let is_ready = reel.is_prepared(step) || self.failed == Some(step);
        if !is_ready && self.job.is_none() {
            let mut spare = Reel::new(reel.staged().clone(), reel.canvas());
            (self.job, self.step) = (Some(Job::spawn(move |_| spare.prepare(step).map(|()| spare))), step);
        }
        is_ready
    }
}
