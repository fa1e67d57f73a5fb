//! The scene document.

pub(crate) mod arrangement;
pub(crate) mod edit;
pub(crate) mod edit_names;
pub(crate) mod file;
pub(crate) mod filter;
pub(crate) mod history;
pub(crate) mod identity;
mod inputs;
pub(crate) mod linking;
mod migration;
mod pane_settings;
pub(crate) mod paths;
mod positions;
pub(crate) mod presets;
pub(crate) mod table;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::identity::{PaneKey, ResumeRequest, SplitFrom};
pub use self::positions::Positions;
use super::{Arrangement, Filter, Source, Step, Table, Timeframe, Unlinked};
use crate::view::{Brush, Camera, Theme, Value};

/// The version of the scene format that this program writes, and the newest that it reads.
pub(crate) const FORMAT_VERSION: u32 = 2;

/// Everything on the canvas. Large parts are shared, so a copy is cheap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Scene {
    /// The format version.
    pub(crate) version: u32,
    /// What menus call it.
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    /// The graphs. A scene with none applies to whatever data is opened with it.
    #[serde(skip_serializing_if = "is_default")]
    pub data: Vec<Source>,
    /// The seed of everything random.
    pub seed: u64,
    /// Light or dark.
    pub theme: Theme,
    /// The ids of the selected nodes, in every graph that has them.
    #[serde(skip_serializing_if = "is_default")]
    pub selection: Arc<BTreeSet<String>>,
    /// The ranges marked on axes. With no selection given, the nodes inside all of them are selected.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) brushes: Vec<Brush>,
    /// A node or edge shows only if it passes all of these.
    #[serde(skip_serializing_if = "is_default")]
    pub filters: Vec<Filter>,
    /// The stretch of time on show; with none, all of it.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) when: Option<Timeframe>,
    /// How the panes divide the canvas; an even grid if not given.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) arrangement: Option<Arrangement>,
    /// The window's table. It is beside the canvas, so no step of a story changes it.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) table: Table,
    /// The panes; at least one.
    pub(crate) panes: Vec<Pane>,
    /// The scene that the story begins with, if that is not this one.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) opening: Option<Arc<Scene>>,
    /// The steps of its story, if it is one.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) steps: Arc<Vec<Step>>,
    /// The step, counted from 0, that the canvas shows or was changed from.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) at_step: Option<usize>,
    /// The text of files that settings name as `embedded:NAME`, by that name.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) embedded: Arc<BTreeMap<String, String>>,
}

impl Scene {
    /// The name of each pane's view. A scene has at least one pane.
    pub fn views(&self) -> impl Iterator<Item = &str> {
        self.panes.iter().map(|pane| &*pane.view)
    }
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            version: FORMAT_VERSION,
            title: String::new(),
            data: Vec::new(),
            seed: 0,
            theme: Theme::default(),
            selection: Arc::default(),
            brushes: Vec::new(),
            filters: Vec::new(),
            when: None,
            arrangement: None,
            table: Table::default(),
            panes: vec![Pane::default()],
            opening: None,
            steps: Arc::default(),
            at_step: None,
            embedded: Arc::default(),
        }
    }
}

/// One view of one graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Pane {
    /// The view's name.
    pub view: String,
    /// Which of the scene's graphs it shows, counted from 0.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) graph: usize,
    /// What takes the place of the views' own defaults, in any view. A scene of an earlier version keeps its look so.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) defaults: BTreeMap<String, Value>,
    /// The settings that came with the view, which the next switch of view replaces.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) preset: BTreeMap<String, Value>,
    /// The user's settings. They override the preset and carry over to every view that has them.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) settings: BTreeMap<String, Value>,
    /// What part is in view.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) camera: Camera,
    /// The nodes that the force layout holds still, and where.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) pins: Positions,
    /// Where the force layout stood when the scene was saved.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) positions: Positions,
    /// Whether the forces go on from those positions, or from the data's, instead of resting there.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) resume_layout: ResumeRequest,
    /// Its own selection, if it does not share the scene's.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) unlinked: Option<Unlinked>,
    #[serde(skip)]
    pub(crate) key: PaneKey,
    #[serde(skip)]
    pub(crate) split_from: SplitFrom,
}

impl Default for Pane {
    fn default() -> Self {
        let (preset, settings, camera, pins, positions, resume_layout, unlinked, key, split_from) = Default::default();
        Self {
            view: "force".into(),
            graph: 0,
            defaults: BTreeMap::new(),
            preset,
            settings,
            camera,
            pins,
            positions,
            resume_layout,
            unlinked,
            key,
            split_from,
        }
    }
}

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
