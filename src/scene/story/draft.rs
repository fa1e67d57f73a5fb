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
    /// For each step that has edits which do not apply: all of its edits, those that apply, and the others.
    faulty: Vec<[Vec<Edit>; 3]>,
}

impl StoryDraft {
    /// The draft of a story, or an empty one.
    pub fn of(story: Option<&SettledStory>) -> Self {
        let entries: Vec<_> =
            story.iter().flat_map(|story| story.steps().iter().cloned().zip(story.scenes())).collect();
        let original = entries.iter().map(|(_, scene)| scene.clone()).collect();
        let steps = story.iter().flat_map(|story| story.steps().iter().zip(&story.settled_steps));
        let faulty = steps.filter(|(_, settled)| !settled.skipped.is_empty());
        let faulty = faulty.map(|(step, settled)| [&step.edits, &settled.applied, &settled.skipped].map(Vec::clone));
        Self { entries, original, opening: story.map(|story| story.opening().clone()), faulty: faulty.collect() }
    }

    /// Those of a step's edits that apply, and the others, which are kept so that they can still be mended.
    fn split<'a>(&'a self, step: &'a Step) -> [&'a [Edit]; 2] {
        let faulty = self.faulty.iter().find(|[written, ..]| *written == step.edits);
        faulty.map_or([&step.edits, &[]], |[_, applied, skipped]| [applied, skipped])
    }

    /// The edit that makes this the scene's story. Edits that still lead where they did stay as they were written.
    pub fn edit(self, views: &Views) -> Edit {
        let Some((_, first)) = self.entries.first() else { return Edit::Story(None, Arc::default()) };
        let unchanged = |(index, (step, scene)): &(usize, &(Step, Scene))| {
            let before = index.checked_sub(1).map_or(self.opening.as_ref(), |before| self.original.get(before));
            let leads = before.is_some_and(|before| difference::leads(before, self.split(step)[0], scene, views));
            leads && self.original.get(*index) == Some(scene)
        };
        let kept = self.entries.iter().enumerate().take_while(unchanged).count();
        let opening = self.opening.as_ref().filter(|_| kept > 0).unwrap_or(first);
        let (mut before, mut steps) = (opening, Vec::new());
        // For each pane, the layout that it would return to.
        let mut layouts: Vec<Positions> = opening.panes.iter().map(|pane| pane.positions.clone()).collect();
        for (index, (step, scene)) in self.entries.iter().enumerate() {
            let ([applied, skipped], mut step) = (self.split(step), step.clone());
            if index >= kept {
                step.edits = applied.to_vec();
                remove_layout_edits(&mut step.edits);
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
                    // The positions decide where the step ends; the request lets `run_layout` show the way there.
                    let asked_before = before.panes.get(pane).map(|pane| pane.resume_layout).unwrap_or_default();
                    let was_resumed = scene.panes[pane].resume_layout.is_later_than(asked_before);
                    let edits =
                        was_resumed.then_some(Edit::ResumeLayout).into_iter().chain([Edit::Place(placed.clone())]);
                    match pane {
                        0 => step.edits.extend(edits),
                        _ => step.edits.push(Edit::InPane(pane, edits.collect())),
                    }
                }
            }
            step.edits.extend(skipped.iter().filter(|_| index >= kept).cloned());
            steps.push(step);
            before = scene;
        }
        Edit::Story(Some(Arc::new(opening.look())), Arc::new(steps))
    }
}

fn remove_layout_edits(edits: &mut Vec<Edit>) {
    edits.retain_mut(|edit| match edit {
        Edit::Place(_) | Edit::ResumeLayout => false,
        Edit::InPane(_, edits) => {
            remove_layout_edits(edits);
            !edits.is_empty()
        }
        _ => true,
    });
}
