//! Authoring: a story as a list of scenes, which can be added to, reordered and thinned without changing the others.

use std::sync::Arc;

use super::{SettledStory, Step, difference};
use crate::scene::{Edit, Positions, Scene};
use crate::view::Views;

/// Each step of a story with the scene that it arrives at, layouts included.
pub(crate) struct StoryDraft {
    /// The steps with their scenes. Change these freely; [`edit`](Self::edit) works the steps' edits out anew.
    pub entries: Vec<(Step, Scene)>,
    /// The opening and the scenes as they were.
    opening: Option<Scene>,
    original: Vec<Scene>,
}

impl StoryDraft {
    /// The draft of a story, or an empty one.
    pub fn of(settled_story: Option<&SettledStory>) -> Self {
        let steps = settled_story
            .iter()
            .flat_map(|settled_story| settled_story.steps().iter().cloned().zip(settled_story.scenes()));
        let entries: Vec<_> = steps.collect();
        let original = entries.iter().map(|(_, scene)| scene.clone()).collect();
        Self { entries, original, opening: settled_story.map(|settled_story| settled_story.opening().clone()) }
    }

    /// The edit that makes this the scene's story. Edits that still lead where they did stay as they were written.
    pub fn edit(self, views: &Views) -> Edit {
        let Some((_, first)) = self.entries.first() else { return Edit::Story(None, Arc::default()) };
        let unchanged = |(index, (step, scene)): &(usize, &(Step, Scene))| {
            let before = index.checked_sub(1).map_or(self.opening.as_ref(), |before| self.original.get(before));
            let leads = before.is_some_and(|before| difference::leads(before, &step.edits, scene, views));
            leads && self.original.get(*index) == Some(scene)
        };
        let kept = self.entries.iter().enumerate().take_while(unchanged).count();
        let opening = self.opening.as_ref().filter(|_| kept > 0).unwrap_or(first);
        let (mut before, mut steps) = (opening, Vec::new());
        // For each pane, the layout that it would return to.
        let mut layouts: Vec<Positions> = opening.panes.iter().map(|pane| pane.positions.clone()).collect();
        for (index, (step, scene)) in self.entries.iter().enumerate() {
            let mut step = step.clone();
            if index >= kept {
                step.edits.retain(|edit| !places(edit));
                if index == 0 || !difference::leads(before, &step.edits, scene, views) {
                    step.edits = difference::edits(before, scene, views);
                }
            }
            layouts.resize(scene.panes.len(), Positions::default());
            for (pane, placed) in scene.panes.iter().map(|pane| &pane.positions).enumerate() {
                if !placed.0.is_empty()
                    && std::mem::replace(&mut layouts[pane], placed.clone()) != *placed
                    && index >= kept
                {
                    let place = Edit::Place(placed.clone());
                    step.edits.push(if pane == 0 { place } else { Edit::InPane(pane, vec![place]) });
                }
            }
            steps.push(step);
            before = scene;
        }
        Edit::Story(Some(Arc::new(opening.look())), Arc::new(steps))
    }
}

fn places(edit: &Edit) -> bool {
    matches!(edit, Edit::Place(_)) || matches!(edit, Edit::InPane(_, edits) if edits.iter().all(places))
}
