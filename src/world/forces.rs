//! Works a pane's forces out again whenever its settings or data change, and hands them to its layout.

use std::sync::Arc;

use bevy::prelude::{Commands, Component, Entity, Query, Res, ResMut};

use super::{Activity, Document, Job, Pane, Patience, Simulation};
use crate::scene::Stage;
use crate::view::Forces;
use crate::{Error, ErrorKind, Progress};

/// Whether two panes, each given by its stage and index, have the same data, view and settings.
pub(super) fn are_alike((own, own_index): (&Stage, usize), (other, other_index): (&Stage, usize)) -> bool {
    let [own_pane, other_pane] = [&own.scene.panes[own_index], &other.scene.panes[other_index]];
    Arc::ptr_eq(&own.data, &other.data)
        && own.views.sampler.is_some() == other.views.sampler.is_some()
        && (&own_pane.view, own_pane.graph, &own_pane.preset, &own_pane.settings)
            == (&other_pane.view, other_pane.graph, &other_pane.preset, &other_pane.settings)
}

/// The working out of one pane's forces.
#[derive(Component, Default)]
pub(crate) struct Forcing {
    job: Option<Job<Option<Forces>>>,
    /// The pane of the running or last job.
    asked: Option<(Stage, usize)>,
    /// The pane of the last job that succeeded.
    answered: Option<(Stage, usize)>,
    /// Why the last job failed. The forces from before it stay.
    pub(super) fault: Option<Error>,
}

impl Forcing {
    /// The progress of any metric that the forces wait for.
    pub fn progress(&self) -> Option<&Progress> {
        self.job.as_ref().map(|job| &job.progress)
    }

    /// Has the forces worked out again, though the scene is the same.
    pub(super) fn start_over(&mut self) {
        self.asked = None;
    }

    /// Whether the pane's layout has the forces that `stage` gives it.
    pub(super) fn has_answered(&self, stage: &Stage, index: usize) -> bool {
        self.job.is_none() && self.answered.as_ref().is_some_and(|(old, at)| are_alike((old, *at), (stage, index)))
    }

    /// Whether the pane's layout, or its lack of one, is that of the view and the graph that `stage` gives it.
    pub(super) fn suits(&self, stage: &Stage, index: usize) -> bool {
        // A frame would begin anew the metric that the user has just cancelled.
        let is_cancelled = self.fault.as_ref().is_some_and(|fault| fault.kind() == ErrorKind::Cancelled);
        let has_same_subject = |(answered, at): &(Stage, usize)| {
            answered.scene.panes[*at].view == stage.scene.panes[index].view
                && matches!((answered.graph(*at), stage.graph(index)), (Ok(old), Ok(new)) if Arc::ptr_eq(old, new))
        };
        // Finding a pane's graph resolves all its settings, which the usual frame is spared.
        let is_known = || self.has_answered(stage, index) || self.answered.as_ref().is_some_and(has_same_subject);
        self.job.is_none() && !is_cancelled && is_known()
    }
}

pub(super) fn follow(
    mut commands: Commands,
    document: Res<Document>,
    mut panes: Query<(Entity, &mut Pane, &mut Forcing, Option<&mut Simulation>)>,
    mut patience: ResMut<Patience>,
    mut activity: ResMut<Activity>,
) {
    if document.data().graphs.is_empty() {
        return;
    }
    for (entity, mut pane, mut forcing, simulation) in &mut panes {
        let (stage, index) = (document.stage(), pane.index);
        let is_current = forcing.asked.as_ref().is_some_and(|(asked, at)| are_alike((asked, *at), (&stage, index)));
        // Slow work that has just ended is not begun again in the same frame, so the view is drawn during a long drag.
        let outcome = if forcing.job.is_some() || is_current {
            Job::finished(&mut forcing.job)
        } else {
            forcing.asked = Some((stage.clone(), index));
            forcing.job = Some(Job::spawn(move |_| stage.forces(index)));
            patience.wait_for(&mut forcing.job)
        };
        activity.working |= forcing.job.is_some() || outcome.is_some();
        let (Some(outcome), Some((stage, index))) = (outcome, forcing.asked.clone()) else { continue };
        let followed = outcome.and_then(|forces| Simulation::follow_forces(simulation, forces, &stage, index));
        let fault = followed.as_ref().err().cloned();
        if fault.is_some() || forcing.fault.is_some() {
            (pane.fault, forcing.fault) = (fault.clone(), fault);
        }
        if let Ok(fresh) = followed {
            forcing.answered = Some((stage, index));
            fresh.into_iter().for_each(|simulation| _ = commands.entity(entity).insert(simulation));
        }
    }
}
