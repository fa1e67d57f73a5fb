//! The document as the panels read it, and the sending of their edits.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Deref, MessageReader, MessageWriter, Res, ResMut, Resource};
use bevy_egui::egui;

use super::Root;
use crate::graph::Graph;
use crate::scene::Edit;
use crate::view::Value;
use crate::view::settings::Key;
use crate::world::{Activity, Command, Document, Faults, FilterMasks};

/// The pane that the panels edit: the one last clicked. Insert it to choose another.
#[derive(Resource, Default)]
pub(crate) struct ActivePane(pub usize);

/// Counts presses of the pointer, so that each drag is one step of undo.
#[derive(Resource, Default)]
pub(crate) struct PressCount(u64);

pub(crate) fn count_presses(root: Res<Root>, mut presses: ResMut<PressCount>) {
    presses.0 += u64::from(root.input(|input| input.pointer.any_pressed()));
}

/// Reads the document, from the active pane.
#[derive(SystemParam)]
pub(crate) struct SceneReader<'w> {
    pub document: Res<'w, Document>,
    active: Res<'w, ActivePane>,
    masks: Res<'w, FilterMasks>,
    /// What is left out of the picture.
    pub faults: Res<'w, Faults>,
}

impl SceneReader<'_> {
    /// The index of the pane that the panels edit.
    pub fn active_pane(&self) -> usize {
        self.active.0.min(self.document.scene().panes.len() - 1)
    }

    /// The active pane's graph, once it is loaded.
    pub fn graph(&self) -> Option<Arc<Graph>> {
        self.document.loaded_scene().graph(self.active_pane()).ok().cloned()
    }

    /// The graph as it was read, from which a view may have derived the one that it shows.
    pub fn loaded_graph(&self) -> Option<Arc<Graph>> {
        self.document.data().graphs.get(self.document.scene().panes[self.active_pane()].graph).cloned()
    }

    /// The loaded graph with the values that it has in the scene's time window.
    pub fn graph_in_time(&self) -> Option<Arc<Graph>> {
        let in_time = self.masks.in_time(self.document.scene().panes[self.active_pane()].graph);
        in_time.cloned().or_else(|| self.loaded_graph())
    }

    /// What the filters and the time window hide of the active graph, if they hide anything.
    pub fn mask(&self) -> Option<&Arc<crate::scene::FilterMask>> {
        self.masks.of(self.document.scene().panes[self.active_pane()].graph)
    }

    /// The ids that are selected in the active pane.
    pub fn selection(&self) -> Arc<std::collections::BTreeSet<String>> {
        self.document.scene().selection_of(self.active_pane()).0.clone()
    }

    /// The selected ids that are those of nodes, in the data or in the graph that the view derives from it.
    pub fn selected_nodes(&self) -> impl Iterator<Item = &String> {
        let graphs = [self.loaded_graph(), self.graph()];
        let ids = self.document.scene().selection_of(self.active_pane()).0.iter();
        ids.filter(move |id| graphs.iter().flatten().any(|graph| graph.row(id).is_some()))
    }
}

/// A [`SceneReader`] that also sends commands, which the document obeys in the next frame.
#[derive(SystemParam, Deref)]
pub(crate) struct SceneEditor<'w> {
    #[deref]
    reader: SceneReader<'w>,
    presses: Res<'w, PressCount>,
    commands: MessageWriter<'w, Command>,
}

impl SceneEditor<'_> {
    pub fn send(&mut self, command: Command) {
        self.commands.write(command);
    }

    /// Names the pointer's current drag, as a command's gesture.
    pub fn press_count(&self) -> u64 {
        self.presses.0
    }

    /// Edits the active pane, as a step of its own.
    pub fn edit(&mut self, edit: Edit) {
        self.send(Command::edit(self.active_pane(), edit));
    }

    /// Makes several edits to the active pane, as one step.
    pub fn edit_together(&mut self, edits: Vec<Edit>) {
        self.send(Command::Edit { pane: self.active_pane(), edits, gesture: None });
    }

    /// Edits the active pane as part of the pointer's current drag, which is one step of undo.
    pub fn edit_in_drag(&mut self, edits: Vec<Edit>) {
        self.send(Command::Edit { pane: self.active_pane(), edits, gesture: Some(self.press_count()) });
    }

    /// Edits the active pane from a widget, as part of the drag if the widget is being dragged.
    pub fn edit_from(&mut self, ui: &egui::Ui, edit: Edit) {
        if ui.ctx().dragged_id().is_some() { self.edit_in_drag(vec![edit]) } else { self.edit(edit) }
    }
}

/// Asks for the frame in which the commands sent in this one are obeyed.
pub(crate) fn request_frame_for_commands(mut sent: MessageReader<Command>, mut activity: ResMut<Activity>) {
    activity.working |= sent.read().count() > 0;
}

/// The edit that makes a change to a setting, such as `LENS.to(true)`.
pub(crate) fn set((name, value): (String, Value)) -> Edit {
    Edit::Set(name, value)
}

/// The edit that returns a setting to its default.
pub(crate) fn unset<T>(key: Key<T>) -> Edit {
    Edit::Unset(key.name.into())
}

/// The edits that make a view's changes to its settings.
pub(crate) fn edits_of(changes: Vec<(String, Value)>) -> Vec<Edit> {
    changes.into_iter().map(set).collect()
}
