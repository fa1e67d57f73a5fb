//! How a panel tells the user of an outcome, and keeps frames coming while it waits for one.

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Commands, ResMut};

use crate::world::{Activity, Job, Notices};

/// The messages for the user, and the request for another frame.
#[derive(SystemParam)]
pub(crate) struct Feedback<'w> {
    pub notices: ResMut<'w, Notices>,
    pub activity: ResMut<'w, Activity>,
}

impl Feedback<'_> {
    /// The result of a job that has just succeeded. Frames go on while it runs, and a failure is reported.
    pub fn finished<T: Send + 'static>(&mut self, job: &mut Option<Job<T>>) -> Option<T> {
        self.activity.working |= job.is_some();
        self.notices.accept(Job::finished(job)?)
    }
}

/// Asks for another frame, in which to show what the other commands have changed.
pub(crate) fn request_frame(commands: &mut Commands) {
    commands.run_system_cached(|mut activity: ResMut<Activity>| activity.working = true);
}
