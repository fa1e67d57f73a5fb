//! The commands that change the document.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::Message;

use crate::scene::{Dataset, Edit, Remedy, Scene};

/// A request to change the document. Panels, gestures and other plugins all go through these.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub enum Command {
    /// Applies edits to a pane, as one step of undo.
    Edit {
        /// The pane's index.
        pane: usize,
        /// The edits.
        edits: Vec<Edit>,
        /// Consecutive commands with the same gesture merge into one step, and are not animated.
        gesture: Option<u64>,
    },
    /// Goes back one step.
    Undo,
    /// Goes forward one undone step.
    Redo,
    /// Replaces the document with a scene, once its data has loaded. The path is the scene's file, if it has one.
    Open(Box<Scene>, Option<PathBuf>),
    /// Writes the scene in the background, with the layouts as they stand now.
    Save(PathBuf),
    /// Writes a copy of the scene that holds its data, to share as one file.
    SaveWithData(PathBuf),
    /// Reads the data's files again, and keeps the scene. It can be undone.
    ReloadData,
    /// Like [`Edit`](Self::Edit), with a say in its step of undo.
    #[doc(hidden)]
    Act(Action),
    /// Mends a fault, wherever the scene has it.
    #[doc(hidden)]
    Mend(Box<Remedy>),
    /// Like [`Open`](Self::Open), with all that may come with a scene.
    #[doc(hidden)]
    Replace(Box<Opening>),
    /// Shows the scene of the story's step with this index. That is no reason to save.
    #[doc(hidden)]
    Visit(usize, Box<Scene>),
    /// Takes the scene that the file now holds. It can be undone.
    #[doc(hidden)]
    Reload(Box<Scene>),
}

/// Edits that are animated, and are a step of undo or a part of one.
#[derive(Clone, Debug, Default)]
pub struct Action {
    pub(crate) pane: usize,
    pub(crate) edits: Vec<Edit>,
    /// What the menu calls the step, if the edits do not say enough.
    pub(crate) name: Option<String>,
    /// Consecutive actions and gestures with the same number are one step.
    pub(crate) group: Option<u64>,
}

/// A scene on its way to replacing the document.
#[derive(Clone, Debug)]
pub struct Opening {
    pub(crate) scene: Scene,
    pub(crate) path: Option<PathBuf>,
    /// Its data, if that has been read already.
    pub(crate) data: Option<Arc<Dataset>>,
    /// Whether it differs from its file.
    pub(crate) unsaved: bool,
    /// The folder of the autosaved copy that it comes from.
    pub(crate) recovered_from: Option<PathBuf>,
}

impl Opening {
    /// A scene, and its file if it has one.
    pub fn new(scene: Scene, path: Option<PathBuf>) -> Self {
        Self { scene, path, data: None, unsaved: false, recovered_from: None }
    }
}

impl Command {
    /// One edit, as a step of its own.
    pub fn edit(pane: usize, edit: Edit) -> Self {
        Self::Edit { pane, edits: vec![edit], gesture: None }
    }
}
