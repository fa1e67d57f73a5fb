//! What does not apply in a story, step by step.

use std::ops::RangeInclusive;
use std::path::Path;

use super::locate::in_step;
use super::{Callout, SettledStory, Step};
use crate::scene::{Fault, Part, Scene, UsableScene};
use crate::view::FEW_SELECTED;
use crate::{Error, Result};

/// A fault, with the steps in a row that have it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StoryFault {
    /// Their indices; none if only the opening has it.
    pub steps: Option<RangeInclusive<usize>>,
    /// Whether it comes from the opening, and not from the first of those steps.
    is_from_opening: bool,
    pub fault: Fault,
}

impl StoryFault {
    /// The error with the step in which it arises, and its place in the story's `file`.
    pub fn located(&self, file: Option<&Path>) -> Error {
        match self.steps.as_ref().filter(|_| !self.is_from_opening) {
            Some(steps) => Scene::blame(in_step(*steps.start())(self.fault.error.clone().with_place_in_cause()), file),
            None => self.fault.error.clone(),
        }
    }
}

/// The call-outs and selected ids of a step that name no node.
pub(super) fn of_nodes(step: &Step, usable: &UsableScene) -> Vec<Fault> {
    let (loaded, mut faults) = (&usable.settled.loaded, Vec::new());
    for callout @ Callout { node, pane, .. } in &step.callouts {
        let find = || usable.drawn[*pane].find(node).or_else(|_| loaded.graph(*pane)?.find(node));
        let checked = callout.check_pane(&loaded.scene).and_then(|()| find().map_err(|error| error.within("call-out")));
        faults.extend(
            checked.err().map(|error| Fault { part: Part::Callout { node: node.clone(), pane: *pane }, error }),
        );
    }
    for pane in (0..loaded.scene.panes.len()).filter(|_| loaded.scene.stream().is_none()) {
        // A few nodes were chosen one by one, and are what the step is about.
        let (ids, brushes) = loaded.scene.selection_of(pane);
        let graphs = || usable.drawn.iter().chain(&loaded.data.graphs);
        let is_there = |id: &&String| graphs().any(|graph| graph.row(id).or_else(|| graph.edge_row(id)).is_some());
        for id in ids.iter().filter(|_| ids.len() <= FEW_SELECTED && brushes.is_empty()).filter(|id| !is_there(id)) {
            let graph = &usable.drawn[pane];
            let error = Error::unknown("node", id, (0..graph.node_count()).map(|node| graph.id(node)));
            Fault { part: Part::Selected(id.clone()), error: error.within("selection") }.add_to(&mut faults);
        }
    }
    faults
}

impl SettledStory {
    /// Whether anything is left out of a step.
    pub fn has_faults_in(&self, step: usize) -> bool {
        !self.settled_steps[step].faults.is_empty()
    }

    /// All that is left out of the opening and the steps, in the order in which it arises.
    pub fn faults(&self) -> Vec<StoryFault> {
        let of_opening = |fault: &Fault| StoryFault { steps: None, is_from_opening: true, fault: fault.clone() };
        let mut all: Vec<StoryFault> = self.first.faults.iter().map(of_opening).collect();
        for (index, step) in self.settled_steps.iter().enumerate() {
            for fault in &step.faults {
                let goes_on = |known: &&mut StoryFault| {
                    known.fault.is_like(fault) && known.steps.as_ref().map_or(0, |steps| steps.end() + 1) == index
                };
                match all.iter_mut().find(goes_on) {
                    Some(known) => known.steps = Some(known.steps.as_ref().map_or(0, |steps| *steps.start())..=index),
                    None => all.push(StoryFault {
                        steps: Some(index..=index),
                        is_from_opening: false,
                        fault: fault.clone(),
                    }),
                }
            }
        }
        all
    }

    /// Why a recording of it would be wrong: all that is left out of its data and its steps.
    pub fn errors(&self, file: Option<&Path>) -> Vec<Error> {
        let of_data = self.loaded().data.faults.iter().map(|fault| fault.error.clone());
        let mut serious: Vec<StoryFault> = Vec::new();
        // A fault comes back when a later view reads the same setting again.
        for found in self.faults().into_iter().filter(|found| found.fault.is_serious()) {
            let is_known = serious
                .iter()
                .any(|known| known.fault.is_like(&found.fault) && matches!(found.fault.part, Part::Setting { .. }));
            serious.extend((!is_known).then_some(found));
        }
        of_data.chain(serious.iter().map(|found| found.located(file))).collect()
    }

    /// Fails with all of those [`errors`](Self::errors).
    pub fn check(&self, file: Option<&Path>) -> Result<()> {
        Error::refuse_all(self.errors(file))
    }
}
