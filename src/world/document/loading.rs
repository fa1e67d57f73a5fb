//! Reads the document's data in the background: to open a scene, after an edit of its sources, or again.

use std::sync::Arc;

use bevy::prelude::ResMut;

use super::{Cause, Document, Opening};
use crate::scene::{Dataset, Scene, Source};
use crate::world::{Activity, Job, Notices};

/// Data, and for data that was reloaded, the sources that now name it.
pub(super) type Loaded = (Option<Vec<Source>>, Dataset);

impl Document {
    pub(super) fn load(&mut self, sources: Vec<Source>, known: Arc<Dataset>) {
        self.loading = Some(Job::spawn(move |progress| Ok((None, known.update(&sources, progress)?))));
    }

    pub(super) fn reload(&mut self) {
        let (sources, known) = (self.scene().data.clone(), self.data.clone());
        if self.opening.is_none() {
            self.loading = Some(Job::spawn(move |progress| {
                known.reload(&sources, progress).map(|(sources, data)| (Some(sources), data))
            }));
        }
    }

    /// Makes the scene name the data on show again, after other data could not be read.
    fn take_back_data(&mut self) {
        if self.scene().data == self.sources {
            return;
        }
        if self.previous().is_some_and(|previous| previous.data == self.sources) {
            self.history.undo();
        } else {
            // Edits were made meanwhile, and they stay.
            self.history.amend(Scene { data: self.sources.clone(), ..Scene::clone(self.scene()) });
        }
    }

    fn finish_opening(&mut self, opening: Opening, data: Arc<Dataset>) {
        self.open(opening.scene, data, opening.path);
        self.recovered_from = opening.recovered_from;
        if opening.unsaved {
            self.saved = Arc::default();
        }
    }

    /// Says what has become of the data.
    fn finish_reloading(&mut self, sources: Vec<Source>, data: &Dataset) -> String {
        if sources == self.scene().data && !self.data.differs_from(data) {
            return "The data is as it was".into();
        }
        self.history.push_revision(Scene { data: sources, ..Scene::clone(self.scene()) }, "reload the data".into());
        self.cause = Cause::Story;
        let counts = |data: &Dataset| {
            data.graphs
                .iter()
                .fold([0, 0], |[nodes, edges], graph| [nodes + graph.node_count(), edges + graph.edge_count()])
        };
        let ([nodes, edges], [old_nodes, old_edges]) = (counts(data), counts(&self.data));
        format!("Reloaded the data. Nodes: {old_nodes} → {nodes}, edges: {old_edges} → {edges}")
    }
}

pub(in crate::world) fn load_data(
    mut document: ResMut<Document>,
    mut notices: ResMut<Notices>,
    mut activity: ResMut<Activity>,
) {
    if document.loading.is_none() {
        let Some(opening) = document.opening.take() else { return };
        notices.status.clear();
        match opening.data.clone() {
            Some(data) => {
                notices.errors.clear();
                document.finish_opening(opening, data);
            }
            None if opening.scene.missing_file().is_some() => notices.stranded = Some(opening),
            None => {
                document.load(opening.scene.data.clone(), Arc::default());
                document.opening = Some(opening);
            }
        }
    }
    activity.working = true;
    let Some(result) = Job::finished(&mut document.loading) else { return };
    if result.is_ok() {
        // What went wrong with earlier attempts no longer applies.
        notices.errors.clear();
    }
    match (notices.accept(result), document.opening.take()) {
        (Some((_, data)), Some(opening)) => document.finish_opening(opening, Arc::new(data)),
        (Some((reloaded, data)), None) => {
            if let Some(sources) = reloaded {
                notices.status = document.finish_reloading(sources, &data);
            }
            (document.sources, document.data) = (document.scene().data.clone(), Arc::new(data));
        }
        (None, None) => document.take_back_data(),
        (None, Some(_)) => {}
    }
}
