//! Replays a pane's last transition under the user's hand: scrubbed, reversed or looped.

use std::sync::Arc;

use bevy::prelude::{Commands, Component, Entity, Query, Real, Res, ResMut, Time};

use super::change::SWITCH_SECONDS;
use super::frame_job::FrameJob;
use crate::motion::Transition;
use crate::view::Highlighted;
use crate::world::{Activity, Job, Pane, Tween};

/// A replay is this much slower than the transition was, since it is for studying.
const SLOWDOWN: f32 = 2.0;
/// The share of a transition's time for which a loop rests at each end.
const LOOP_REST: f32 = 0.15;

/// Insert it on a pane to replay its last change of view or settings. It goes once it has played to the end.
#[derive(Component, Default)]
pub(crate) struct Replay {
    /// The share of the transition's time that is on show.
    pub time: f32,
    /// 1 to play, -1 to play backward, 0 to hold.
    pub direction: f32,
    /// Whether it turns round at each end.
    pub looping: bool,
    /// The frame to arrive at, when it differs from the one that the transition on show was made for.
    pub(crate) pending: Option<Highlighted>,
    job: Option<Job<Transition>>,
    is_ready: bool,
}

impl Replay {
    fn advance(&mut self, seconds: f32) {
        let rest = if self.looping { LOOP_REST } else { 0.0 };
        self.time = (self.time + self.direction * seconds / (SLOWDOWN * SWITCH_SECONDS)).clamp(-rest, 1.0 + rest);
        if self.direction > 0.0 && self.time >= 1.0 + rest || self.direction < 0.0 && self.time <= -rest {
            self.direction = if self.looping { -self.direction } else { 0.0 };
        }
    }
}

pub(crate) fn replay(
    mut commands: Commands,
    time: Res<Time<Real>>,
    mut panes: Query<(Entity, &mut Pane, &FrameJob, &mut Replay, &mut Tween)>,
    mut activity: ResMut<Activity>,
) {
    for (entity, mut pane, frame_job, mut replay, mut tween) in &mut panes {
        match Job::finished(&mut replay.job) {
            Some(Ok(transition)) => (tween.transition, replay.is_ready) = (Arc::new(transition), true),
            Some(Err(error)) => {
                pane.fault = Some(error);
                commands.entity(entity).remove::<Replay>();
                continue;
            }
            None => {}
        }
        if replay.job.is_none() && (replay.pending.is_some() || !replay.is_ready) {
            let target = replay.pending.take().unwrap_or_else(|| tween.transition.target.clone());
            replay.job = frame_job.redo_last_change(target);
        }
        activity.working |= replay.job.is_some();
        activity.moving |= replay.direction != 0.0;
        if replay.is_ready {
            replay.advance(time.delta_secs().min(super::tween::LONGEST_STEP));
            if tween.time != replay.time.clamp(0.0, 1.0) {
                tween.time = replay.time.clamp(0.0, 1.0);
            }
        }
        if replay.job.is_none() && (!replay.is_ready || replay.time >= 1.0 && replay.direction == 0.0) {
            commands.entity(entity).remove::<Replay>();
        }
    }
}
