//! Edits: the only way a scene changes, whether from a panel, a flag or a story.

use std::sync::Arc;

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::identity::ResumeRequest;
use crate::scene::{Arrangement, Filter, Pane, Positions, Scene, Source, Step, Table, Timeframe, Towards, Unlinked};
use crate::view::{Brush, Camera, Scope, Theme, Value, Views};
use crate::{Error, Result};

/// One change to a scene, or to the pane it is applied to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Edit {
    /// Switches to a view or built-in scene.
    View(String),
    /// Changes a setting.
    Set(String, Value),
    /// Returns a setting to its default.
    Unset(String),
    /// Moves the camera.
    Camera(Camera),
    /// Holds the node with this id at a place in the force layout. In a layout at rest, no other node moves.
    Pin(String, Vec2),
    /// Lets go of the node with this id.
    Unpin(String),
    /// Lets go of every node.
    UnpinAll,
    /// Selects exactly the nodes with these ids, and clears the brushes.
    Select(Vec<String>),
    /// Marks these ranges on the axes, without changing the selection.
    Brushes(Vec<Brush>),
    /// Makes the pane share the scene's selection, or keep one of its own.
    Link(bool),
    /// Shows the graph with this index.
    Graph(usize),
    /// Gives half of the pane to a copy of it, which becomes the last pane.
    Split(Towards),
    /// Removes the pane; those after it move down one index.
    ClosePane,
    /// Divides the canvas anew.
    #[doc(hidden)]
    Arrange(Arrangement),
    /// Replaces the filters.
    Filters(Vec<Filter>),
    /// Shows a stretch of time, or all of it.
    #[doc(hidden)]
    When(Option<Timeframe>),
    /// Shows a stream as it was so many seconds in, or follows it.
    #[doc(hidden)]
    StreamAt(Option<f64>),
    /// Has the simulated host with this id send a traced query.
    #[doc(hidden)]
    Trace(String),
    /// Changes the theme.
    Theme(Theme),
    /// Changes the seed, which lays the graph out afresh.
    Seed(u64),
    /// Replaces the data's sources.
    Data(Vec<Source>),
    /// Applies edits to the pane with this index.
    InPane(usize, Vec<Edit>),
    /// Gives the pane's force layout these positions, as a saved scene does.
    #[doc(hidden)]
    Place(Positions),
    /// Shows all that this scene has on its canvas. The data and the story stay.
    Scene(Box<Scene>),
    /// Changes what the window's table lists. No step can do this.
    #[serde(skip)]
    #[doc(hidden)]
    Table(Table),
    /// Replaces the story's opening and its steps. No step can do this.
    #[serde(skip)]
    #[doc(hidden)]
    Story(Option<Arc<Scene>>, Arc<Vec<Step>>),
    /// Lets the forces move the pane's layout on from where it stands.
    ResumeLayout,
}

impl Scene {
    /// The scene after `edits` to the pane at `index`. Either all apply or none does.
    pub fn edited(&self, index: usize, edits: &[Edit], views: &Views) -> Result<Self> {
        let mut scene = self.clone();
        edits.iter().try_for_each(|edit| scene.apply(index, edit, views))?;
        Ok(scene)
    }

    fn apply(&mut self, index: usize, edit: &Edit, views: &Views) -> Result<()> {
        let count = self.panes.len();
        let missing = || Error::usage(format!("there is no pane {index}; the scene has {count}, counted from 0"));
        let pane = self.panes.get_mut(index).ok_or_else(missing)?;
        match edit {
            Edit::View(name) => pane.switch(name, views)?,
            Edit::Set(name, value) => pane.change(views, |pane| pane.set(name, value, views))?,
            Edit::Unset(name) => pane.change(views, |pane| pane.unset(name, views))?,
            Edit::Camera(camera) => pane.camera = *camera,
            Edit::Pin(id, at) => drop(Arc::make_mut(&mut pane.pins.0).insert(id.clone(), *at)),
            Edit::Unpin(id) => drop(Arc::make_mut(&mut pane.pins.0).remove(id)),
            Edit::UnpinAll => pane.pins = Positions::default(),
            Edit::Select(ids) => {
                let (selection, brushes) = self.selection_mut(index);
                (*selection, *brushes) = (Arc::new(ids.iter().cloned().collect()), Vec::new());
            }
            Edit::Brushes(brushes) => self.selection_mut(index).1.clone_from(brushes),
            Edit::Link(true) => pane.unlinked = None,
            Edit::Link(false) => {
                pane.unlinked.get_or_insert_with(|| Unlinked {
                    selection: self.selection.clone(),
                    brushes: self.brushes.clone(),
                });
            }
            Edit::Graph(graph) if *graph < self.data.len() => pane.graph = *graph,
            Edit::Graph(graph) => {
                return Err(Error::usage(format!(
                    "there is no graph {graph}; the scene has {}, counted from 0",
                    self.data.len()
                )));
            }
            Edit::Split(towards) => self.split(index, *towards),
            Edit::ClosePane => self.close(index)?,
            Edit::Arrange(arrangement) => {
                arrangement.check(count)?;
                self.arrangement = Some(arrangement.clone());
            }
            Edit::Filters(filters) => self.filters.clone_from(filters),
            Edit::When(when) => self.when = when.map(|when| when.check().map(|()| when)).transpose()?,
            Edit::StreamAt(at) => self.stream_mut()?.at = *at,
            Edit::Trace(id) => self.trace(id)?,
            Edit::Theme(theme) => self.theme = *theme,
            Edit::Table(table) => self.table.clone_from(table),
            Edit::Seed(seed) if *seed != self.seed => {
                self.seed = *seed;
                for pane in &mut self.panes {
                    pane.pins = Positions::default();
                    pane.place(Positions::default());
                }
            }
            Edit::Seed(_) => {}
            Edit::Data(sources) => self.data.clone_from(sources),
            Edit::Place(positions) => pane.place(positions.renewed()),
            Edit::ResumeLayout => pane.resume_layout = ResumeRequest::new(),
            Edit::Scene(look) => {
                look.look().check(views)?;
                *self = self.showing(look);
                for pane in &mut self.panes {
                    (pane.positions, pane.resume_layout) =
                        (pane.positions.renewed(), pane.resume_layout.is_open().into());
                }
            }
            Edit::Story(opening, steps) => {
                (self.opening, self.steps) = (opening.clone(), steps.clone());
                self.at_step = self.at_step.zip(steps.len().checked_sub(1)).map(|(step, last)| step.min(last));
            }
            Edit::InPane(index, edits) => edits.iter().try_for_each(|edit| self.apply(*index, edit, views))?,
        }
        if matches!(edit, Edit::Pin(..) | Edit::Unpin(_) | Edit::UnpinAll | Edit::Place(_) | Edit::ResumeLayout) {
            self.share_layout_edit(index, edit, views);
        }
        self.panes.get(index).map_or(Ok(()), Pane::check_numbers)
    }

    /// Panes that share a layout with the one at `index` take what the edit did to it.
    fn share_layout_edit(&mut self, index: usize, edit: &Edit, views: &Views) {
        let shares = |pane: &Pane| pane.subject(views).scope == Scope::SharedLayout;
        if self.panes.len() == 1 || !shares(&self.panes[index]) {
            return;
        }
        let edited = self.panes[index].clone();
        for pane in self.panes.iter_mut().filter(|pane| shares(pane)) {
            match edit {
                // Other settings may be other forces, and so a layout of its own.
                Edit::Place(_) if pane.written_settings() != edited.written_settings() => {}
                Edit::Place(_) => pane.place(edited.positions.clone()),
                Edit::ResumeLayout => pane.resume_layout = edited.resume_layout,
                _ => pane.pins = edited.pins.clone(),
            }
        }
    }
}

impl Pane {
    /// Writes positions into it, which answer any earlier request to resume.
    pub(crate) fn place(&mut self, positions: Positions) {
        self.positions = positions;
        self.resume_layout.close();
    }

    pub(crate) fn check_numbers(&self) -> Result<()> {
        let (least, most) = Camera::ZOOM_RANGE;
        if !self.camera.centre.is_finite() || !(least..=most).contains(&self.camera.zoom) {
            return Err(Error::usage(format!("the camera needs a finite centre and a zoom from {least} to {most}")));
        }
        match self.pins.0.iter().find(|(_, at)| !at.is_finite()) {
            Some((id, _)) => Err(Error::usage(format!("the pin of `{id}` is not a finite position"))),
            None => Ok(()),
        }
    }
}
