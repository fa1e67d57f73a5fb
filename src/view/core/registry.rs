//! The `View` trait, and the list of views on offer.

use std::sync::Arc;

use glam::Vec2;

use crate::force::Model;
use crate::force::transfer::{CompiledTransfer, ShaderSampler};
use crate::graph::Graph;
use crate::view::{Changes, Context, Frame, Setting, Settings};
use crate::{Error, Result};

/// One way to draw a graph. Its picture may depend only on what is in the [`Context`].
pub trait View: Send + Sync + 'static {
    /// The name used by `--view` and in scene files.
    fn name(&self) -> &'static str;

    /// One sentence on how to read the picture.
    fn help(&self) -> &'static str;

    /// The view's own settings. Those of colour, size, labels and motion are added to every view; declaring one
    /// of them here replaces it.
    fn settings(&self) -> Vec<Setting> {
        Vec::new()
    }

    /// Gives each node and edge its marks, inside `context.area`, and adds the guides.
    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()>;

    /// The forces to simulate, for a view that is drawn from `context.positions`.
    #[doc(hidden)]
    fn forces(
        &self,
        _graph: &Graph,
        _settings: &Settings,
        _sampler: Option<&dyn ShaderSampler>,
    ) -> Result<Option<Forces>> {
        Ok(None)
    }

    /// The graph to draw, for a view that shows edges as items or the nodes of several graphs.
    #[doc(hidden)]
    fn subject(&self, _settings: &Settings) -> Subject {
        Subject::default()
    }

    /// The settings that a gesture changes. With none, a click selects and a drag pans.
    fn react(&self, _gesture: Gesture, _frame: &Frame, _settings: &Settings) -> Changes {
        Vec::new()
    }

    /// Further settings that change along with an edit, for a view whose picture depends on its past.
    fn follow_up(&self, _before: &Settings, _after: &Settings) -> Changes {
        Vec::new()
    }
}

/// The graph that a view wants as `context.graph`, when that is not simply its pane's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Subject {
    /// Each edge stands as a node; see [`Graph::edges_as_nodes`].
    pub(crate) edges: bool,
    /// Whose nodes it has.
    pub(crate) scope: Scope,
}

/// Whose nodes a view's graph has. Its edges are always those of the pane's graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Those of the pane's graph.
    #[default]
    Own,
    /// Those of every loaded graph.
    All,
    /// The same, placed by the forces of all their edges; those that the pane's graph lacks are hidden.
    SharedLayout,
}

/// What a force-directed view wants simulated.
#[derive(Clone, Debug)]
pub struct Forces {
    /// The forces.
    pub(crate) model: Arc<Model>,
    /// The transfer function among them, for its editor.
    pub(crate) transfer: Option<Arc<CompiledTransfer>>,
    /// A finished layout that came with the data, kept until something wakes the simulation.
    pub(crate) given: Option<Vec<Vec2>>,
    pub(crate) chosen_law: Option<ChosenLaw>,
}

/// What `law=auto` chose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ChosenLaw {
    /// The law, as the setting spells it.
    pub word: &'static str,
    pub reason: &'static str,
}

impl std::fmt::Display for ChosenLaw {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "law=auto chose {}, since {}", self.word, self.reason)
    }
}

/// What the user did on a view, in the frame's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Gesture {
    /// A click on a node, or choosing it by search.
    Click(usize),
    /// A double click, on a node or on the background.
    DoubleClick(Option<usize>),
    /// A step back, in a view that remembers where it has been.
    Back,
    /// A step forward again.
    Forward,
    /// The pointer moved while its button was down.
    Drag {
        /// Where the button went down.
        start: Vec2,
        /// Where the pointer was at the last report.
        from: Vec2,
        /// Where it is now.
        to: Vec2,
    },
}

/// The views on offer. The default holds the built-in ones.
#[derive(Clone)]
pub struct Views {
    all: Vec<Arc<dyn View>>,
    /// The names of those that are ours. Only of them is it known when they read the selection.
    built_in: Vec<&'static str>,
    /// Runs WGSL transfer functions for them, if the GPU may be used.
    pub(crate) sampler: Option<Arc<dyn ShaderSampler>>,
}

impl Views {
    pub(crate) fn none() -> Self {
        Self { all: Vec::new(), built_in: Vec::new(), sampler: None }
    }

    pub(crate) fn into_built_in(self) -> Self {
        Self { built_in: self.iter().map(View::name).collect(), ..self }
    }

    pub(crate) fn is_built_in(&self, name: &str) -> bool {
        self.built_in.contains(&name)
    }

    /// Adds a view, replacing any of the same name.
    pub fn register(&mut self, view: impl View) {
        self.built_in.retain(|name| *name != view.name());
        match self.all.iter_mut().find(|old| old.name() == view.name()) {
            Some(old) => *old = Arc::new(view),
            None => self.all.push(Arc::new(view)),
        }
    }

    /// The view called `name`.
    pub fn get(&self, name: &str) -> Result<&Arc<dyn View>> {
        let found = self.all.iter().find(|view| view.name() == name);
        found.ok_or_else(|| Error::unknown("view", name, self.iter().map(|view| view.name())))
    }

    /// Every view, in the order of registration.
    pub fn iter(&self) -> impl Iterator<Item = &dyn View> {
        self.all.iter().map(Arc::as_ref)
    }
}
