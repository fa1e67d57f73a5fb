//! Works a pane's forces out again whenever their request, or a setting that they read, changes.

use std::sync::Arc;

use bevy::prelude::{Component, Query, Res, ResMut};

use crate::graph::Graph;
use crate::scene::layout::{ForceRequest, LayoutInputs, PaneForces};
use crate::scene::{self, Fault, LoadedScene, Part, Tolerated};
use crate::view::settings::UsedSettings;
use crate::world::{Activity, Document, Job, Pane, WaitBudget};
use crate::{Error, ErrorKind, Progress, Result};

/// A pane of a scene, whose forces are wanted.
struct Asked {
    request: ForceRequest,
    loaded: LoadedScene,
    index: usize,
}

impl Asked {
    fn new(loaded: &LoadedScene, index: usize) -> Self {
        Self { request: loaded.force_request(index), loaded: loaded.clone(), index }
    }

    /// It compares the settings as the scenes have them, which is cheaper than resolving them.
    fn is_same_as(&self, other: &Self) -> bool {
        let [own, theirs] = [self, other].map(|Self { request, loaded, index }| {
            let pane = &loaded.scene.panes[*index];
            (request, pane.written_settings(), &loaded.scene.embedded)
        });
        own == theirs
    }
}

/// What the last job that succeeded was for.
struct Answered {
    request: ForceRequest,
    graph: Arc<Graph>,
    /// None once a file that they name has changed.
    settings: Option<UsedSettings>,
    /// The pane without any faulty settings.
    pane: scene::Pane,
}

type Outcome = Tolerated<(Option<PaneForces>, UsedSettings)>;

/// The working out of one pane's forces.
#[derive(Component, Default)]
pub(crate) struct ForceJob {
    job: Option<Job<Outcome>>,
    /// The pane of the running job, or the last that needed none.
    asked: Option<Asked>,
    answered: Option<Answered>,
    /// What the layout should follow; none if the view has no forces.
    inputs: Option<LayoutInputs>,
    /// Why the last job failed. The forces from before it stay.
    pub(crate) fault: Option<Error>,
    /// The settings that the forces are without.
    pub(in crate::world) left_out: Vec<Fault>,
}

impl ForceJob {
    /// The progress of any metric that the forces wait for.
    pub fn progress(&self) -> Option<&Progress> {
        self.job.as_ref().map(|job| &job.progress)
    }

    /// Has the forces worked out again, though the scene is the same.
    pub(crate) fn start_over(&mut self) {
        (self.asked, self.job) = (None, None);
        self.answered.iter_mut().for_each(|answered| answered.settings = None);
    }

    /// What the pane's layout should follow, if its view has forces. None before the first answer.
    pub(crate) fn inputs(&self) -> Option<Option<&LayoutInputs>> {
        self.answered.as_ref().map(|_| self.inputs.as_ref())
    }

    /// Whether the pane's layout has the forces that `loaded` gives it.
    pub(crate) fn has_answered(&self, loaded: &LoadedScene, index: usize) -> bool {
        self.job.is_none() && self.fault.is_none() && self.was_asked(&Asked::new(loaded, index))
    }

    /// Whether the pane's layout, or its lack of one, is that of the view and the graph that `loaded` gives it.
    pub(crate) fn is_ready_for(&self, loaded: &LoadedScene, index: usize) -> bool {
        // A frame would begin anew the metric that the user has just cancelled.
        let is_cancelled = self.fault.as_ref().is_some_and(|fault| fault.kind() == ErrorKind::Cancelled);
        let has_same_subject = |answered: &Answered| {
            answered.request.view == loaded.scene.panes[index].view
                && loaded.graph(index).is_ok_and(|graph| Arc::ptr_eq(graph, &answered.graph))
        };
        // Finding a pane's graph resolves all its settings, which the usual frame is spared.
        let is_known = || self.has_answered(loaded, index) || self.answered.as_ref().is_some_and(has_same_subject);
        self.job.is_none() && !is_cancelled && is_known()
    }

    fn was_asked(&self, now: &Asked) -> bool {
        self.asked.as_ref().is_some_and(|asked| asked.is_same_as(now))
    }

    fn answer_holds_for(&self, now: &Asked) -> bool {
        let answered = self.answered.as_ref().filter(|answered| answered.request == now.request);
        let used = answered.and_then(|answered| answered.settings.as_ref());
        used.is_some_and(|used| now.loaded.settings(now.index).is_ok_and(|settings| used.hold_for(&settings)))
    }

    /// Starts a job if one is needed, and gives how the last request ended if it just has.
    fn advance(&mut self, now: Asked, known: &[Arc<PaneForces>], wait_budget: &mut WaitBudget) -> Option<Result<()>> {
        // Slow work that has just ended is not begun again in the same frame, so the view is drawn during a long drag.
        let outcome = if self.job.is_some() || self.was_asked(&now) {
            Job::finished(&mut self.job)
        } else if self.answer_holds_for(&now) {
            (self.asked, self.left_out) = (Some(now), Vec::new());
            return Some(Ok(()));
        } else {
            let (loaded, index) = (now.loaded.clone(), now.index);
            let last_good = self.answered.as_ref().map(|answered| answered.pane.clone());
            let work =
                move |_: &Progress| loaded.tolerating(index, last_good.as_ref(), |loaded| loaded.watched_forces(index));
            (self.asked, self.job) = (Some(now), Some(Job::spawn(work)));
            wait_budget.wait_for(&mut self.job)
        };
        Some(outcome?.and_then(|outcome| self.accept(outcome, known)))
    }

    fn accept(&mut self, outcome: Outcome, known: &[Arc<PaneForces>]) -> Result<()> {
        let Tolerated { result: (forces, used), loaded: usable, faults } = outcome;
        // A file that worked is being edited, so its last good version stays in force.
        let worked = |path: &str| self.answered.as_ref().is_some_and(|last| last.pane.files().any(|file| file == path));
        if let Some(fault) =
            faults.iter().find(|fault| matches!(&fault.part, Part::Setting { value, .. } if worked(value)))
        {
            return Err(fault.error.clone());
        }
        let Some(Asked { request, loaded, index }) = &self.asked else { return Ok(()) };
        let graph = loaded.graph(*index)?.clone();
        self.answered = Some(Answered {
            request: request.clone(),
            graph,
            settings: Some(used),
            pane: usable.scene.panes[*index].clone(),
        });
        self.left_out = faults;
        self.inputs = forces.map(|mut forces| {
            forces.share_with(known.iter().map(Arc::as_ref));
            LayoutInputs::new(&loaded.scene, *index, Arc::new(forces))
        });
        Ok(())
    }

    /// Only pins act while forces are awaited. What came with the edit of those must reach the layout together with them.
    fn update_inputs(&mut self, now: &Asked) {
        let is_awaiting = self.job.is_some() || !self.was_asked(now);
        let Some(inputs) = &mut self.inputs else { return };
        match is_awaiting {
            true => inputs.pins = now.loaded.scene.panes[now.index].pins.clone(),
            false => *inputs = LayoutInputs::new(&now.loaded.scene, now.index, inputs.forces.clone()),
        }
    }
}

pub(crate) fn follow(
    document: Res<Document>,
    mut panes: Query<(&mut Pane, &mut ForceJob)>,
    mut wait_budget: ResMut<WaitBudget>,
    mut activity: ResMut<Activity>,
) {
    if document.data().graphs.is_empty() {
        return;
    }
    let (loaded, forces_of) = (document.loaded_scene(), |job: &ForceJob| Some(job.inputs.as_ref()?.forces.clone()));
    let mut known: Vec<_> = panes.iter().filter_map(|(_, force_job)| forces_of(force_job)).collect();
    for (mut pane, mut force_job) in &mut panes {
        let ended = force_job.advance(Asked::new(&loaded, pane.index), &known, &mut wait_budget);
        force_job.update_inputs(&Asked::new(&loaded, pane.index));
        activity.working |= force_job.job.is_some() || ended.is_some();
        let Some(fault) = ended.map(Result::err) else { continue };
        known.extend(forces_of(&force_job));
        if fault.is_some() || force_job.fault.is_some() {
            (pane.fault, force_job.fault) = (fault.clone(), fault);
        }
    }
}
