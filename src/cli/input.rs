//! The arguments that commands share: what to open, how to show it, and where to go from there.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::terminal;
use crate::export::Size;
use crate::gpu::Backends;
use crate::io::ReadOptions;
use crate::io::stream::SIMULATION;
use crate::scene::{Dataset, Edit, Passage, Scene, Source, Stage, Staged, Still, linking};
use crate::view::{Brush, Theme, Views};
use crate::world::Backend;
use crate::{Error, Progress, Result};

/// What to open.
#[derive(Args)]
pub(super) struct Input {
    /// A data file, an edge table with a node table, a scene or story (.ron), sample:NAME or story:NAME
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Read a stream of events in JSON Lines, from a file that may still be growing, or - for standard input
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    follow: Option<PathBuf>,
    /// Add a graph to compare with; may be repeated
    #[arg(long, value_name = "FILE")]
    compare: Vec<PathBuf>,
    #[command(flatten, next_help_heading = "Reading data")]
    options: ReadOptions,
}

impl Input {
    /// Opens `input` if nothing else was named.
    pub fn default_to(&mut self, input: &str) {
        if self.inputs.is_empty() && self.options.nodes.is_none() {
            self.inputs.push(input.into());
        }
    }

    /// The scene that the inputs describe, and its file if it has one. Data given beside a scene replaces its own.
    pub fn scene(&self, views: &Views) -> Result<(Scene, Option<PathBuf>)> {
        let (scenes, files): (Vec<PathBuf>, Vec<PathBuf>) =
            self.inputs.iter().cloned().partition(|path| Scene::is_file_name(path));
        if self.follow.is_some() && !files.is_empty() {
            return Err(Error::usage("--follow is the whole of the data; add another graph with --compare"));
        }
        let followed =
            self.follow.clone().or_else(|| files.first().filter(|_| files == [Path::new(SIMULATION)]).cloned());
        let mut scene = match &scenes[..] {
            [] if let Some(stream) = &followed => Scene::following(stream, views)?,
            [] => Scene::default().edited(0, &[Edit::View("force".into())], views)?,
            [path] => Scene::load(path, views)?,
            _ => return Err(Error::usage("give only one scene")),
        };
        let path = scenes.into_iter().next().filter(|_| files.is_empty() && followed.is_none());
        if let Some(stream) = followed {
            scene.data = vec![Source { options: self.options.clone(), ..Source::following(stream) }];
        } else if !files.is_empty() || self.options.nodes.is_some() {
            scene.data = vec![Source::of(files, self.options.clone())];
        }
        let options = ReadOptions { nodes: None, ..self.options.clone() };
        scene.data.extend(self.compare.iter().map(|file| Source::of(vec![file.clone()], options.clone())));
        Ok((scene, path))
    }

    /// The scene with its data read.
    pub fn read(&self, views: &Views, progress: &Progress) -> Result<(Scene, Dataset)> {
        let (scene, _) = self.scene(views)?;
        let data = read(&scene, progress)?;
        Ok((scene, data))
    }
}

fn read(scene: &Scene, progress: &Progress) -> Result<Dataset> {
    if scene.data.is_empty() {
        return Err(Error::usage("there is no data: name a file, or a sample such as sample:florentine"));
    }
    Dataset::read(&scene.data, progress)
}

/// Prints what reading the data had to guess or repair.
pub(super) fn warn(data: &Dataset) {
    data.reports
        .iter()
        .flat_map(|report| report.warnings())
        .for_each(|warning| terminal::say(format_args!("warning: {warning}")));
}

/// What to open and how to show it.
#[derive(Args)]
pub(super) struct Showing {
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
    #[arg(long, value_name = "KEY=VALUE", value_parser = key_and_value)]
    set: Vec<(String, String)>,
    /// Select the node with this id or label; may be repeated
    #[arg(long, value_name = "NODE")]
    select: Vec<String>,
    /// Light or dark [default: light]
    #[arg(long)]
    theme: Option<Theme>,
    /// The seed of the layout and of everything else random [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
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

impl Showing {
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
        for (key, value) in &self.set {
            let (pane, name) =
                key.split_once('.').and_then(|(pane, name)| Some((pane.parse().ok()?, name))).unwrap_or((0, key));
            let missing = || Error::usage(format!("--set {key}: there is no pane {pane}; add panes with --pane"));
            scene.panes.get_mut::<usize>(pane).ok_or_else(missing)?.set(name, &value.as_str().into(), views)?;
        }
        self.time.apply(scene, self.seed, views)
    }

    /// Reads the data of a scene that the flags were applied to, and applies the rest.
    pub fn stage(&self, mut scene: Scene, views: Views, progress: &Progress) -> Result<Stage> {
        let data = read(&scene, progress)?;
        warn(&data);
        if let (Some(graph), false) = (data.graphs.first(), self.select.is_empty()) {
            let ids = self.select.iter().map(|name| Ok(graph.id(graph.find(name)?).to_owned()));
            scene.selection = Arc::new(ids.collect::<Result<_>>()?);
        }
        if let (Some(graph), false) = (data.graphs.first(), self.brush.is_empty()) {
            (scene.selection, scene.brushes) = (Arc::new(linking::brushed(&self.brush, graph)?), self.brush.clone());
        }
        let stage = Stage { scene: Arc::new(scene), data: Arc::new(data), views };
        super::time::check(&stage)?;
        (0..stage.scene.panes.len()).try_for_each(|pane| stage.check_names(pane))?;
        Ok(stage)
    }

    /// Opens the inputs as a story, with the flags applied to its first scene, and works out its steps.
    pub fn story(&self, views: Views, backends: &Backends, progress: &Progress) -> Result<Staged> {
        let (opened, path) = self.input.scene(&views)?;
        let stage = self.stage(self.apply(&opened.rewound(), &views)?, views, progress)?;
        Staged::new(&stage, None, &|model, start| backends.solver(model, start), progress)
            .map_err(|error| Scene::blame(error, path.as_deref()))
    }

    /// Opens the inputs and lets their layouts settle.
    pub fn settle(&self, views: Views, backends: &Backends, progress: &Progress) -> Result<Still> {
        let (opened, path) = self.input.scene(&views)?;
        if let Some((missing, path)) = opened.missing_file().zip(path) {
            let remedy = "if it has moved, name it after the scene";
            return Err(Error::input(format!("the data is not at {}; {remedy}", missing.display())).in_file(path));
        }
        let stage = self.stage(self.apply(&opened, &views)?, views, progress)?;
        // A saved layout stays as it is unless the flags change its forces.
        let has_layout = opened.panes.iter().any(|pane| !pane.positions.0.is_empty());
        let saved = has_layout.then(|| settle(stage.with_scene(opened), None, backends, progress)).transpose()?;
        settle(stage, saved.as_ref(), backends, progress)
    }
}

fn settle(mut stage: Stage, before: Option<&Still>, backends: &Backends, progress: &Progress) -> Result<Still> {
    stage.views.sampler = backends.sampler();
    Still::settle(stage, before, &|model, start| backends.solver(model, start), progress)
}

/// Where a transition goes.
#[derive(Args)]
pub(super) struct Destination {
    /// Make a transition to this view or built-in scene
    #[arg(long, value_name = "NAME")]
    to: Option<String>,
    /// Make a transition to this value of a setting; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = key_and_value)]
    to_set: Vec<(String, String)>,
    /// Make a transition to this time, given as for --when
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    to_when: Option<crate::scene::Timeframe>,
}

impl Destination {
    pub fn is_given(&self) -> bool {
        self.to.is_some() || self.to_when.is_some() || !self.to_set.is_empty()
    }

    /// The pictures from `from` to the destination; all the same if none was given.
    pub fn passage(&self, from: &Still, size: Size, backends: &Backends, progress: &Progress) -> Result<Passage> {
        if !self.is_given() {
            return Passage::at_rest(from, size.canvas());
        }
        let Stage { scene, views, .. } = &from.stage;
        let mut target = scene.edited(0, self.to.clone().map(Edit::View).as_slice(), views)?;
        if let Some(when) = self.to_when {
            target = target.edited(0, &[super::time::edit(scene, when)?], views)?;
            super::time::check(&from.stage.with_scene(target.clone()))?;
        }
        for (name, value) in &self.to_set {
            // Only a view that was on show has a past for its new settings to follow from.
            if target.panes[0].view == scene.panes[0].view {
                target = target.edited(0, &[Edit::Set(name.clone(), value.as_str().into())], views)?;
            } else {
                target.panes[0].set(name, &value.as_str().into(), views)?;
            }
        }
        Passage::between(from, &settle(from.stage.with_scene(target), Some(from), backends, progress)?, size.canvas())
    }
}

fn key_and_value(text: &str) -> Result<(String, String)> {
    let (key, value) = text.split_once('=').ok_or_else(|| Error::usage("expected KEY=VALUE"))?;
    Ok((key.trim().to_owned(), value.to_owned()))
}

fn brush(text: &str) -> Result<Brush> {
    let (attribute, range) = key_and_value(text)?;
    let end = |text: &str, open: f64| {
        if text.is_empty() { Some(open) } else { text.parse().ok().filter(|end: &f64| end.is_finite()) }
    };
    let ends = range.split_once("..").and_then(|(low, high)| end(low, f64::MIN).zip(end(high, f64::MAX)));
    let (low, high) = ends
        .filter(|(low, high)| low <= high)
        .ok_or_else(|| Error::usage("expected a range such as 2..5, 2.. or ..5"))?;
    Ok(Brush { attribute, low, high })
}

/// A parser of numbers within a range.
pub(super) fn number_in(least: f64, most: f64) -> impl Fn(&str) -> Result<f64> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| Error::usage(format!("expected a number from {least} to {most}")))
    }
}
