//! Works a pane's forces out again whenever its settings or data change, and hands them to its layout.

use std::sync::Arc;

use bevy::prelude::{Commands, Component, Entity, Query, Res, ResMut};

use crate::scene::LoadedScene;
use crate::view::Forces;
use crate::world::{Activity, Document, Job, Pane, Simulation, WaitBudget};
use crate::{Error, ErrorKind, Progress};

/// Whether two panes, each given by its scene and index, have the same data, view and settings.
pub(crate) fn are_alike((own, own_index): (&LoadedScene, usize), (other, other_index): (&LoadedScene, usize)) -> bool {
    let [own_pane, other_pane] = [&own.scene.panes[own_index], &other.scene.panes[other_index]];
    Arc::ptr_eq(&own.data, &other.data)
        && own.views.sampler.is_some() == other.views.sampler.is_some()
        && (&own_pane.view, own_pane.graph, &own_pane.preset, &own_pane.settings)
            == (&other_pane.view, other_pane.graph, &other_pane.preset, &other_pane.settings)
}

/// The working out of one pane's forces.
#[derive(Component, Default)]
pub(crate) struct ForceJob {
    job: Option<Job<Option<Forces>>>,
    /// The pane of the running or last job.
    asked: Option<(LoadedScene, usize)>,
    /// The pane of the last job that succeeded.
    answered: Option<(LoadedScene, usize)>,
    /// Why the last job failed. The forces from before it stay.
    pub(crate) fault: Option<Error>,
}

impl ForceJob {
    /// The progress of any metric that the forces wait for.
    pub fn progress(&self) -> Option<&Progress> {
        self.job.as_ref().map(|job| &job.progress)
    }

    /// Has the forces worked out again, though the scene is the same.
    pub(crate) fn start_over(&mut self) {
        self.asked = None;
    }

    /// Whether the pane's layout has the forces that `loaded` gives it.
    pub(crate) fn has_answered(&self, loaded: &LoadedScene, index: usize) -> bool {
        self.job.is_none() && self.answered.as_ref().is_some_and(|(old, at)| are_alike((old, *at), (loaded, index)))
    }

    /// Whether the pane's layout, or its lack of one, is that of the view and the graph that `loaded` gives it.
    pub(crate) fn suits(&self, loaded: &LoadedScene, index: usize) -> bool {
        // A frame would begin anew the metric that the user has just cancelled.
        let is_cancelled = self.fault.as_ref().is_some_and(|fault| fault.kind() == ErrorKind::Cancelled);
        let has_same_subject = |(answered, at): &(LoadedScene, usize)| {
            answered.scene.panes[*at].view == loaded.scene.panes[index].view
                && matches!((answered.graph(*at), loaded.graph(index)), (Ok(old), Ok(new)) if Arc::ptr_eq(old, new))
        };
        // Finding a pane's graph resolves all its settings, which the usual frame is spared.
        let is_known = || self.has_answered(loaded, index) || self.answered.as_ref().is_some_and(has_same_subject);
        self.job.is_none() && !is_cancelled && is_known()
    }
}

pub(crate) fn follow(
    mut commands: Commands,
    document: Res<Document>,
    mut panes: Query<(Entity, &mut Pane, &mut ForceJob, Option<&mut Simulation>)>,
    mut wait_budget: ResMut<WaitBudget>,
    mut activity: ResMut<Activity>,
) {
    if document.data().graphs.is_empty() {
        return;
    }
    for (entity, mut pane, mut force_job, simulation) in &mut panes {
        let (loaded, index) = (document.loaded_scene(), pane.index);
        let is_current = force_job.asked.as_ref().is_some_and(|(asked, at)| are_alike((asked, *at), (&loaded, index)));
        // Slow work that has just ended is not begun again in the same frame, so the view is drawn during a long drag.
        let outcome = if force_job.job.is_some() || is_current {
            Job::finished(&mut force_job.job)
        } else {
            force_job.asked = Some((loaded.clone(), index));
            force_job.job = Some(Job::spawn(move |_| loaded.forces(index)));
            wait_budget.wait_for(&mut force_job.job)
        };
        activity.working |= force_job.job.is_some() || outcome.is_some();
        let (Some(outcome), Some((loaded, index))) = (outcome, force_job.asked.clone()) else { continue };
        let followed = outcome.and_then(|forces| Simulation::follow_forces(simulation, forces, &loaded, index));
        let fault = followed.as_ref().err().cloned();
        if fault.is_some() || force_job.fault.is_some() {
            (pane.fault, force_job.fault) = (fault.clone(), fault);
        }
        if let Ok(fresh) = followed {
            force_job.answered = Some((loaded, index));
            fresh.into_iter().for_each(|simulation| _ = commands.entity(entity).insert(simulation));
        }
    }
}
