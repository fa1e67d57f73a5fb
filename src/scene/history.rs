//! Undo and redo, without limit.

use std::sync::Arc;

use super::Scene;

/// A scene with its past and its undone future.
#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    past: Vec<Arc<Scene>>,
    present: Arc<Scene>,
    future: Vec<Arc<Scene>>,
    gesture: Option<u64>,
}

impl History {
    /// Starts at `scene`.
    pub fn new(scene: Scene) -> Self {
        Self { present: Arc::new(scene), ..Self::default() }
    }

    /// The scene as it is now.
    pub fn scene(&self) -> &Arc<Scene> {
        &self.present
    }

    /// The scene that undoing would return to.
    pub fn previous(&self) -> Option<&Arc<Scene>> {
        self.past.last()
    }

    /// Moves on to `scene`. Consecutive changes with the same `gesture`, such as a drag's, are one step.
    pub fn push(&mut self, scene: Scene, gesture: Option<u64>) {
        if scene == *self.present {
            return;
        }
        let previous = std::mem::replace(&mut self.present, Arc::new(scene));
        if gesture.is_none() || gesture != self.gesture {
            self.past.push(previous);
        }
        self.gesture = gesture;
        self.future.clear();
    }

    /// Replaces the scene without making a step, as when time passes.
    pub fn amend(&mut self, scene: Scene) {
        self.present = Arc::new(scene);
    }

    /// Whether there is a step to undo, and whether there is one to redo.
    pub fn can_step(&self) -> (bool, bool) {
        (!self.past.is_empty(), !self.future.is_empty())
    }

    /// Goes back one step, if there is one.
    pub fn undo(&mut self) {
        self.gesture = None;
        self.future.extend(self.past.pop().map(|scene| std::mem::replace(&mut self.present, scene)));
    }

    /// Goes forward one undone step, if there is one.
    pub fn redo(&mut self) {
        self.gesture = None;
        self.past.extend(self.future.pop().map(|scene| std::mem::replace(&mut self.present, scene)));
    }
}
