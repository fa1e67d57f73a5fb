//! Scene files: RON with a format version, and data paths relative to the file.

use std::path::{Component, Path, PathBuf};

use ron::error::SpannedError;
use ron::extensions::Extensions;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{FORMAT_VERSION, Pane, Scene, declared_settings};
use crate::error::nearest;
use crate::io::write_atomically;
use crate::view::{Value, Views};
use crate::{Error, ErrorKind, Result};

impl Scene {
    /// Reads a scene's text. It does not look at the views, settings or data that it names.
    pub fn parse(text: &str) -> Result<Self> {
        parse_versioned(text)
    }

    /// Whether a path names a scene, as opposed to data.
    pub(crate) fn is_file_name(path: &Path) -> bool {
        super::ShippedStory::is_named_by(path)
            || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
    }

    /// Reads and checks a scene file. Its data paths come back absolute.
    pub fn load(path: &Path, views: &Views) -> Result<Self> {
        let load = || {
            let read = || std::fs::read_to_string(path).map_err(|error| Error::input(format!("cannot read: {error}")));
            let text = super::story::text_of(path).unwrap_or_else(read)?;
            let mut scene = Self::parse(&text)?;
            scene.check(views).map_err(|error| locate(error, &text))?;
            scene.resolve_paths(&folder_of(path)?);
            Ok(scene)
        };
        load().map_err(|error: Error| error.with_kind(ErrorKind::Input).in_file(path))
    }

    /// Writes the scene, replacing `path` only once all of it is on disk.
    pub fn save(&self, path: &Path) -> Result<()> {
        let mut scene = self.clone().unanchored();
        scene.relativise_paths(&folder_of(path)?)?;
        let text = to_text(&scene)?;
        write_atomically(path, |file| Ok(file.write_all(text.as_bytes())?))
    }

    pub(super) fn resolve_paths(&mut self, folder: &Path) {
        self.data.iter_mut().flat_map(|source| source.paths_mut()).for_each(|path| *path = folder.join(&*path));
        self.panes
            .iter_mut()
            .flat_map(Pane::files_mut)
            .for_each(|file| *file = folder.join(&*file).to_string_lossy().into());
    }

    pub(super) fn relativise_paths(&mut self, folder: &Path) -> Result<()> {
        let from_folder =
            |path: &Path| folder_of(path).map(|own| relative(&own.join(path.file_name().unwrap_or_default()), folder));
        for path in self.data.iter_mut().flat_map(|source| source.paths_mut()) {
            *path = from_folder(path)?;
        }
        for file in self.panes.iter_mut().flat_map(Pane::files_mut) {
            *file = from_folder(Path::new(file))?.to_string_lossy().into();
        }
        Ok(())
    }

    /// Checks everything that can be checked without the data.
    pub(crate) fn check(&self, views: &Views) -> Result<()> {
        if self.panes.is_empty() {
            return Err(Error::input("a scene needs at least one pane"));
        }
        self.when.iter().try_for_each(super::Timeframe::check)?;
        self.arrangement.iter().try_for_each(|arrangement| arrangement.check(self.panes.len()))?;
        let known: Vec<&str> = views.iter().flat_map(declared_settings).map(|setting| setting.name).collect();
        for pane in &self.panes {
            pane.resolve(views)?;
            pane.check_numbers()?;
            // A pane keeps the settings of views that it showed earlier, so any view's names will do.
            if let Some(name) =
                pane.preset.keys().chain(pane.settings.keys()).find(|name| !known.contains(&name.as_str()))
            {
                return Err(Error::unknown("setting", name, &known));
            }
        }
        self.check_story(views)
    }
}

/// A setting whose name ends so holds a path, which a scene file gives relative to itself.
const FILE_SUFFIX: &str = "_file";

impl Pane {
    /// The paths that the pane's settings hold.
    pub(crate) fn files(&self) -> impl Iterator<Item = &str> {
        self.preset.iter().chain(&self.settings).filter_map(|(name, value)| match value {
            Value::Text(path) if name.ends_with(FILE_SUFFIX) && !path.is_empty() => Some(path.as_str()),
            _ => None,
        })
    }

    fn files_mut(&mut self) -> impl Iterator<Item = &mut String> {
        self.preset.iter_mut().chain(&mut self.settings).filter_map(|(name, value)| match value {
            Value::Text(path) if name.ends_with(FILE_SUFFIX) && !path.is_empty() => Some(path),
            _ => None,
        })
    }
}

fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// Reads a document after making sure that its `version` is one we know.
pub(super) fn parse_versioned<T: DeserializeOwned>(text: &str) -> Result<T> {
    #[derive(Deserialize)]
    struct Header {
        version: u32,
    }
    let text = text.trim_start_matches('\u{feff}');
    match ron_options().from_str::<Header>(text).map_err(syntax_error)?.version {
        1..=FORMAT_VERSION => ron_options().from_str(text).map_err(syntax_error),
        version => Err(Error::input(format!(
            "this file has format version {version}, but Kinegraph {} reads versions 1 to {FORMAT_VERSION}; \
             open it with a newer Kinegraph",
            env!("CARGO_PKG_VERSION")
        ))),
    }
}

pub(super) fn to_text(document: &impl Serialize) -> Result<String> {
    let text = ron_options().to_string_pretty(document, ron::ser::PrettyConfig::new().depth_limit(4));
    text.map(|text| text + "\n").map_err(|error| Error::system(format!("cannot write the scene: {error}")))
}

fn syntax_error(error: SpannedError) -> Error {
    let cause = match &error.code {
        ron::Error::NoSuchStructField { expected, found, .. }
        | ron::Error::NoSuchEnumVariant { expected, found, .. } => {
            format!("unknown word `{found}`; did you mean `{}`?", nearest(found, *expected).unwrap_or_default())
        }
        other => other.to_string(),
    };
    Error::input(cause).at_line(error.span.start.line).at_column(error.span.start.col)
}

/// Points an error at the place where the text quotes a name that the error mentions, or else at its step.
pub(super) fn locate(error: Error, text: &str) -> Error {
    let message = error.to_string();
    let step = super::story::step_offset(&message, text);
    let about = message.find("unknown ").map_or(&*message, |start| &message[start..]);
    let quoted = about.split('`').nth(1).and_then(|name| text[step.unwrap_or(0)..].find(&format!("\"{name}\"")));
    let Some(offset) = quoted.map(|offset| step.unwrap_or(0) + offset).or(step) else { return error };
    let line_start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    error.at_line(text[..offset].matches('\n').count() + 1).at_column(text[line_start..offset].chars().count() + 1)
}

/// The absolute folder that holds `file`, with links followed if it exists.
pub(super) fn folder_of(file: &Path) -> Result<PathBuf> {
    let file = std::path::absolute(file)?;
    let folder = file.parent().unwrap_or(&file);
    Ok(folder.canonicalize().unwrap_or_else(|_| folder.to_owned()))
}

/// `path` as seen from `folder`; unchanged if they share no root, as on different drives.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    let shared = path.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    if shared == 0 { path.to_owned() } else { up.chain(path.components().skip(shared)).collect() }
}
