//! The arguments that say what to open.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use clap::Args;

use super::terminal;
use crate::io::ReadOptions;
use crate::io::stream::SIMULATION;
use crate::scene::{Dataset, Edit, Scene, Source};
use crate::view::Views;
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
    /// What [`scene`](Self::scene) gave. A scene file can be large, and may be a pipe.
    #[arg(skip)]
    opened: OnceCell<Result<(Scene, Option<PathBuf>)>>,
    /// The first view, setting or edit of the scene's file that does not apply.
    #[arg(skip)]
    fault: OnceCell<Error>,
}

impl Input {
    /// Opens `input` if nothing else was named.
    pub fn default_to(&mut self, input: &str) {
        if self.inputs.is_empty() && self.options.nodes.is_none() && self.follow.is_none() {
            self.inputs.push(input.into());
        }
    }

    /// The scene that the inputs describe, and its file if it has one. Data and reading options
    /// given beside a scene take the place of its first graph's.
    pub fn scene(&self, views: &Views) -> Result<(Scene, Option<PathBuf>)> {
        self.opened.get_or_init(|| self.open(views)).clone()
    }

    fn open(&self, views: &Views) -> Result<(Scene, Option<PathBuf>)> {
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
            [path] => {
                let (scene, fault) = Scene::load_with_faults(path, views)?;
                fault.into_iter().for_each(|fault| _ = self.fault.set(fault));
                scene
            }
            _ => return Err(Error::usage("give only one scene")),
        };
        let path = scenes.into_iter().next().filter(|_| files.is_empty() && followed.is_none());
        if let Some(stream) = followed {
            scene.data = vec![Source::following(stream)];
        } else if !files.is_empty() {
            scene.replace_files(files);
        } else if scene.data.is_empty() && self.options.nodes.is_some() {
            scene.data.push(Source::default());
        }
        if let Some(source) = scene.data.first_mut() {
            source.checksum = source.checksum.filter(|_| self.options.nodes.is_none());
            source.set_options(self.options.clone().over(source.options.clone()));
        }
        let options = ReadOptions { nodes: None, ..self.options.clone() };
        scene.data.extend(self.compare.iter().map(|file| Source::of(vec![file.clone()], options.clone())));
        Ok((scene, path))
    }

    /// What is wrong in the scene's file whatever the data, once [`scene`](Self::scene) has read it.
    pub fn fault(&self) -> Option<&Error> {
        self.fault.get()
    }

    /// Whether a scene is among the inputs, and no flag says how to read its data.
    pub fn reads_as_a_scene_says(&self) -> bool {
        self.inputs.iter().any(|path| Scene::is_file_name(path)) && self.options == ReadOptions::default()
    }

    /// Like [`scene`](Self::scene), for a command that can neither mark a fault nor ask where missing data has gone.
    pub fn located_scene(&self, views: &Views) -> Result<(Scene, Option<PathBuf>)> {
        let located = self.located_scene_with_faults(views);
        self.fault().cloned().map_or(located, Err)
    }

    /// Like [`scene`](Self::scene), for a command that cannot ask where missing data has gone.
    pub fn located_scene_with_faults(&self, views: &Views) -> Result<(Scene, Option<PathBuf>)> {
        let (scene, path) = self.scene(views)?;
        if let Some((missing, path)) = scene.missing_file().zip(path.as_ref()) {
            let remedy = "if it has moved, name it after the scene";
            return Err(Error::input(format!("the data is not at {}; {remedy}", missing.display())).in_file(path));
        }
        Ok((scene, path))
    }

    /// The data, with nothing shown.
    pub fn read(&self, views: &Views, progress: &Progress) -> Result<Dataset> {
        read(&self.located_scene(views)?.0, progress)
    }

    /// Refuses an output that is one of the inputs. A scene may be saved over itself.
    pub fn refuse_as_output(&self, output: &Path, views: &Views) -> Result<()> {
        if !output.exists() {
            return Ok(());
        }
        let (scene, own) = self.scene(views)?;
        scene.refuse_as_output(output, own.as_deref().filter(|_| !Scene::is_file_name(output)))
    }
}

pub(super) fn read(scene: &Scene, progress: &Progress) -> Result<Dataset> {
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
