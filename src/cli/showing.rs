//! The flags that say how to show what was opened.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use clap::Args;

use super::input::{Input, read, warn};
use super::terminal::say;
use super::values::{Assignment, brush};
use crate::export::Size;
use crate::gpu::Backends;
use crate::scene::document::linking;
use crate::scene::{Dataset, Edit, LoadedScene, Part, Scene, SettledScene, SettledStory};
use crate::view::networks::force::empty_intervals;
use crate::view::{Brush, Theme, Views};
use crate::world::Backend;
use crate::{Error, Progress, Result};

/// What to open and how to show it.
#[derive(Args)]
pub(super) struct SceneFlags {
    /// The view or built-in scene [default: force]
    #[arg(long, value_name = "NAME")]
    view: Option<String>,
    /// Add a linked pane with this view; may be repeated. NAME@N shows graph N, counted from 0
    #[arg(long, value_name = "NAME")]
    pane: Vec<String>,
    /// Select the nodes inside this range and mark it on the axes; may be repeated
    #[arg(long, value_name = "ATTRIBUTE=LOW..HIGH", value_parser = brush)]
    brush: Vec<Brush>,
    /// Change a setting of the view; may be repeated. Lists take commas. N.KEY is for pane N, counted from 0
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<Assignment>,
    /// Select the node with this id or label, or the edge with this id; may be repeated
    #[arg(long, value_name = "NODE")]
    select: Vec<String>,
    /// Light or dark [default: light]
    #[arg(long)]
    theme: Option<Theme>,
    /// The seed of the layout and of everything else random [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Let the forces move a saved layout, or the data's own positions, on from where they stand
    #[arg(long)]
    resume_layout: bool,
    /// Where forces are computed
    #[arg(long, value_enum, default_value_t)]
    pub backend: Backend,
    /// The size in pixels
    #[arg(long, value_name = "WxH", default_value = "1440x900")]
    pub size: Size,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    filters: super::filters::Filters,
    #[command(flatten)]
    time: super::time::When,
}

impl SceneFlags {
    /// The scene with the flags applied that need no data.
    pub fn apply(&self, scene: &Scene, views: &Views) -> Result<Scene> {
        let filters = scene.filters.iter().cloned().chain(self.filters.list()).collect();
        let edits = [
            self.view.clone().map(Edit::View),
            self.theme.map(Edit::Theme),
            self.seed.map(Edit::Seed),
            Some(Edit::Filters(filters)),
        ];
        let mut scene = scene.edited(0, &edits.into_iter().flatten().collect::<Vec<_>>(), views)?;
        for added in &self.pane {
            let (view, graph) = added
                .rsplit_once('@')
                .and_then(|(view, graph)| Some((view, graph.parse().ok()?)))
                .unwrap_or((added, 0));
            let mut edits = vec![Edit::View(view.into())];
            edits.extend((graph > 0).then_some(Edit::Graph(graph)));
            scene.add_pane();
            scene = scene.edited(scene.panes.len() - 1, &edits, views)?;
        }
        for assignment in &self.set {
            assignment.pane_in(&mut scene)?.set(&assignment.name, &assignment.value, views)?;
        }
        for pane in (0..scene.panes.len()).filter(|_| self.resume_layout) {
            scene = scene.edited(pane, &[Edit::ResumeLayout], views)?;
        }
        self.time.apply(scene, self.seed, views)
    }

    /// Refuses an output that is one of the inputs, which include any file that `--set` names.
    pub fn refuse_as_output(&self, output: &Path, views: &Views) -> Result<()> {
        if !output.exists() {
            return Ok(());
        }
        self.input.refuse_as_output(output, views)?;
        self.apply(&self.input.scene(views)?.0, views)?.refuse_as_output(output, None)
    }

    /// Reads the data of a scene that the flags were applied to, and applies the rest.
    ///
    /// A mistake in a flag is an error. What no longer applies in a scene's file is left for the caller to find.
    pub fn loaded(&self, mut scene: Scene, views: Views, progress: &Progress) -> Result<LoadedScene> {
        let data = match self.input.reads_as_a_scene_says() && !scene.data.is_empty() {
            true => Dataset::read_what_applies(&scene.data, progress)?,
            false => read(&scene, progress)?,
        };
        warn(&data);
        if let (Some(graph), false) = (data.graphs.first(), self.select.is_empty()) {
            let ids = self.select.iter().map(|name| match graph.find(name) {
                Ok(node) => Ok(graph.id(node).to_owned()),
                Err(unknown) => graph.edge_like(name).map(|edge| graph.edge_id(edge)).ok_or(unknown),
            });
            scene.selection = Arc::new(ids.collect::<Result<_>>()?);
        }
        if let (Some(graph), false) = (data.graphs.first(), self.brush.is_empty()) {
            (scene.selection, scene.brushes) = (Arc::new(linking::brushed(&self.brush, graph)?), self.brush.clone());
        }
        let loaded = LoadedScene { scene: Arc::new(scene), data: Arc::new(data), views };
        super::time::check(&loaded)?;
        let is_set =
            |part: &Part| matches!(part, Part::Setting { name, .. } if self.set.iter().any(|set| set.name == *name));
        let mut faults = (0..loaded.scene.panes.len()).flat_map(|pane| loaded.unknown_names(pane));
        let mistake = faults.find(|fault| is_set(&fault.part));
        mistake.map_or(Ok(loaded), |fault| Err(fault.error))
    }

    /// Like [`story_with_faults`](Self::story_with_faults), to draw from. It refuses with all that does not apply.
    pub fn story(&self, views: Views, backends: &Backends, progress: &Progress) -> Result<SettledStory> {
        let (story, path) = (self.story_with_faults(views.clone(), backends, progress)?, self.input.scene(&views)?.1);
        let errors = story.errors(path.as_deref());
        // The file's own account of a fault has its place there, also where that is in no step.
        match self.input.fault() {
            Some(fault) if errors.len() < 2 => return Err(fault.clone()),
            Some(fault) => Error::refuse_all(errors).map_err(|error| error.with_kind(fault.kind()))?,
            None => Error::refuse_all(errors)?,
        }
        story.faults().iter().for_each(|fault| say(format_args!("warning: {}", fault.located(path.as_deref()))));
        name_chosen_laws(story.before(0));
        Ok(story)
    }

    /// Opens the inputs as a story, with the flags applied to its first scene, and works out its steps.
    pub fn story_with_faults(
        &self,
        mut views: Views,
        backends: &Backends,
        progress: &Progress,
    ) -> Result<SettledStory> {
        views.sampler = backends.sampler();
        let (opened, path) = self.input.located_scene_with_faults(&views)?;
        let opening = opened.rewound();
        let loaded = self.loaded(self.apply(&opening, &views)?, views, progress)?;
        let loaded = loaded.with_scene(loaded.resumed_where_edited(&opening));
        warn_of_no_match(&loaded);
        SettledStory::new(&loaded, None, &|model, start| backends.solver(model, start), progress)
            .map_err(|error| Scene::blame(error, path.as_deref()))
    }

    /// Opens the inputs and lets their layouts settle.
    pub fn settle(&self, views: Views, backends: &Backends, progress: &Progress) -> Result<SettledScene> {
        let (opened, _) = self.input.located_scene(&views)?;
        let loaded = self.loaded(self.apply(&opened, &views)?, views, progress)?;
        loaded.data.check()?;
        (0..loaded.scene.panes.len()).try_for_each(|pane| loaded.check_names(pane))?;
        warn_of_no_match(&loaded);
        // A saved layout stays as it is unless the flags change its forces.
        let has_layout = opened != *loaded.scene && opened.panes.iter().any(|pane| !pane.positions.0.is_empty());
        let saved = has_layout.then(|| settle(loaded.with_scene(opened), None, backends, progress)).transpose()?;
        let settled = settle(loaded, saved.as_ref(), backends, progress)?;
        name_chosen_laws(&settled);
        Ok(settled)
    }
}

fn name_chosen_laws(settled: &SettledScene) {
    settled.chosen_laws().iter().for_each(|chosen| say(format_args!("note: {chosen}")));
}

/// Warns of filters and intervals that no node matches, which are most likely misspelled.
fn warn_of_no_match(loaded: &LoadedScene) {
    let mut warnings = BTreeSet::new();
    for pane in 0..loaded.scene.panes.len() {
        let (Ok(graph), Ok(settings)) = (loaded.graph(pane), loaded.settings(pane)) else { continue };
        if loaded.filters_hide_all(pane) {
            warnings.insert(format!("the filters hide every node of {}", graph.name()));
        }
        if loaded.scene.panes[pane].view == "force" {
            warnings.extend(empty_intervals(graph, &settings));
        }
    }
    warnings.iter().for_each(|warning| say(format_args!("warning: {warning}")));
}

pub(super) fn settle(
    mut loaded: LoadedScene,
    before: Option<&SettledScene>,
    backends: &Backends,
    progress: &Progress,
) -> Result<SettledScene> {
    loaded.views.sampler = backends.sampler();
    SettledScene::settle(loaded, before, &|model, start| backends.solver(model, start), progress)
}
