//! Undo and redo, without limit.

use std::sync::Arc;

use crate::scene::{Pane, Scene};

/// A scene with its past and its undone future.
#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    past: Vec<Step>,
    present: Step,
    future: Vec<Step>,
    gesture: Option<u64>,
    steps_made: u64,
}

#[derive(Clone, Debug, Default)]
struct Step {
    scene: Arc<Scene>,
    number: u64,
    /// What the menu calls the change that led here.
    name: String,
    /// Whether the story can bring back what its canvas shows.
    is_in_story: bool,
}

impl History {
    /// Starts at `scene`.
    pub fn new(scene: Scene) -> Self {
        let is_in_story = scene.is_story() && scene.look() == scene.rewound().look();
        Self { present: Step { scene: Arc::new(scene), is_in_story, ..Step::default() }, ..Self::default() }
    }

    /// The scene as it is now.
    pub fn scene(&self) -> &Arc<Scene> {
        &self.present.scene
    }

    /// The number of the present step, which no other step has or had.
    pub fn step(&self) -> u64 {
        self.present.number
    }

    /// The number of the step that undoing would return to.
    pub fn previous_step(&self) -> Option<u64> {
        self.past.last().map(|step| step.number)
    }

    /// The scene that undoing would return to.
    pub fn previous(&self) -> Option<&Arc<Scene>> {
        self.past.last().map(|step| &step.scene)
    }

    /// Moves on to `scene`. Consecutive changes with the same `gesture`, such as a drag's, are one step.
    pub fn push(&mut self, scene: Scene, gesture: Option<u64>, name: String) {
        // Placing a layout again, or asking again, is a change though the scene would be written alike.
        let asks_anew = |(new, old): (&Pane, &Pane)| {
            new.resume_layout.is_open() && new.resume_layout.is_later_than(old.resume_layout)
                || !new.positions.0.is_empty() && !Arc::ptr_eq(&new.positions.0, &old.positions.0)
        };
        if scene == *self.present.scene && !scene.panes.iter().zip(&self.present.scene.panes).any(asks_anew) {
            return;
        }
        if gesture.is_none() || gesture != self.gesture {
            self.past.push(self.present.clone());
            self.steps_made += 1;
            (self.present.number, self.present.name) = (self.steps_made, name);
        }
        self.amend(scene);
        (self.gesture, self.present.is_in_story) = (gesture, false);
        self.future.clear();
    }

    /// Like [`push`](Self::push), for a change that the canvas and the story undergo alike.
    pub fn push_revision(&mut self, scene: Scene, name: String) {
        let is_in_story = self.present.is_in_story;
        self.push(scene, None, name);
        self.present.is_in_story = is_in_story;
    }

    /// Shows the scene of a story's step. That is a step of undo only where the canvas could not be had again otherwise.
    pub fn visit(&mut self, scene: Scene, name: String) {
        let canvas = &self.present.scene;
        let is_kept = self.present.is_in_story
            || self.previous().is_some_and(|previous| previous.look() == canvas.look())
            || canvas.shows_same_as(&scene);
        if is_kept {
            self.amend(scene)
        } else {
            self.push(scene, None, name)
        }
        (self.gesture, self.present.is_in_story) = (None, true);
    }

    /// What undoing would take back, and what redoing would do again.
    pub fn names(&self) -> [Option<&str>; 2] {
        [self.past.last().map(|_| &*self.present.name), self.future.last().map(|step| &*step.name)]
    }

    /// Replaces the scene without making a step, as when time passes.
    pub fn amend(&mut self, scene: Scene) {
        self.present.scene = Arc::new(scene);
    }

    /// Whether there is a step to undo, and whether there is one to redo.
    pub fn can_step(&self) -> (bool, bool) {
        (!self.past.is_empty(), !self.future.is_empty())
    }

    /// Goes back one step, if there is one.
    pub fn undo(&mut self) {
        self.gesture = None;
        self.future.extend(self.past.pop().map(|step| std::mem::replace(&mut self.present, step)));
    }

    /// Goes forward one undone step, if there is one.
    pub fn redo(&mut self) {
        self.gesture = None;
        self.past.extend(self.future.pop().map(|step| std::mem::replace(&mut self.present, step)));
    }
}
