//! Scene files: RON with a format version.

use std::path::Path;

use ron::error::SpannedError;
use ron::extensions::Extensions;
use serde::Deserialize;

use crate::error::nearest;
use crate::io::{unreadable, write_atomically};
use crate::scene::{FORMAT_VERSION, Pane, Scene, ShippedStory, Timeframe, story};
use crate::view::Views;
use crate::{Error, ErrorKind, Result};

impl Scene {
    /// Reads a scene's text. It does not look at the views, settings or data that it names.
    pub fn parse(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            version: u32,
        }
        let text = text.trim_start_matches('\u{feff}');
        // The version comes first, since a newer file may have fields that would be refused as mistakes.
        match ron_options().from_str::<Header>(text).map_err(syntax_error)?.version {
            0 => Err(Error::input("format versions start at 1")),
            version @ 1..=FORMAT_VERSION => {
                let scene: Self = ron_options().from_str(text).map_err(syntax_error)?;
                Ok(scene.migrated(version).with_readings_recalled())
            }
            version => Err(Error::too_new("format", version, FORMAT_VERSION)),
        }
    }

    /// Whether a path names a scene, as opposed to data.
    pub(crate) fn is_file_name(path: &Path) -> bool {
        ShippedStory::is_named_by(path)
            || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
    }

    /// Reads and checks a scene file. Its paths come back absolute.
    pub fn load(path: &Path, views: &Views) -> Result<Self> {
        let (scene, fault) = Self::load_with_faults(path, views)?;
        fault.map_or(Ok(scene), Err)
    }

    /// Like [`load`](Self::load), where views, settings and edits that do not apply stay in the scene. Gives the first.
    pub(crate) fn load_with_faults(path: &Path, views: &Views) -> Result<(Self, Option<Error>)> {
        let in_file = |error: Error| error.with_kind(ErrorKind::Input).in_file(path);
        let load = || {
            let read = || std::fs::read_to_string(path).map_err(unreadable);
            let text = story::text_of(path).unwrap_or_else(read)?;
            let mut scene = Self::parse(&text)?;
            scene.check_outline(views).map_err(|error| locate(error, &text))?;
            let fault = scene.check(views).err().map(|error| in_file(locate(error, &text)));
            scene.resolve_paths(path)?;
            Ok((scene, fault))
        };
        load().map_err(in_file)
    }

    /// Writes the scene, replacing `path` only once all of it is on disk.
    pub fn save(&self, path: &Path) -> Result<()> {
        self.refuse_as_output(path, None)?;
        let mut scene = self.clone().unanchored();
        scene.relativise_paths(path)?;
        let text = ron_options().to_string_pretty(&scene, ron::ser::PrettyConfig::new().depth_limit(4));
        let text = text.map_err(|error| Error::system(format!("cannot write the scene: {error}")))?;
        write_atomically(path, |file| Ok(writeln!(file, "{text}")?))
    }

    /// Checks everything that can be checked without the data.
    pub(crate) fn check(&self, views: &Views) -> Result<()> {
        self.check_outline(views)?;
        for pane in &self.panes {
            pane.resolve(views)?;
            pane.unknown_settings(views).into_iter().try_for_each(|fault| Err(fault.error))?;
        }
        self.check_story(views)
    }

    /// Checks what nothing can be shown without. No edit in the window and no change of the data can break it.
    fn check_outline(&self, views: &Views) -> Result<()> {
        if self.panes.is_empty() {
            return Err(Error::input("a scene needs at least one pane"));
        }
        self.when.iter().try_for_each(Timeframe::check)?;
        self.arrangement.iter().try_for_each(|arrangement| arrangement.check(self.panes.len()))?;
        self.panes.iter().try_for_each(Pane::check_numbers)?;
        self.opening.iter().try_for_each(|opening| opening.look().check_outline(views))?;
        self.check_timing(views)
    }
}

fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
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
pub(crate) fn locate(error: Error, text: &str) -> Error {
    let message = error.to_string();
    let step = story::step_span(&message, text);
    let about = message.find("unknown ").map_or(&*message, |start| &message[start..]);
    let within = step.clone().unwrap_or(0..text.len());
    let quoted = about.split('`').nth(1).and_then(|name| text.get(within.clone())?.find(&format!("\"{name}\"")));
    let Some(offset) = quoted.map(|offset| within.start + offset).or(step.map(|step| step.start)) else { return error };
    let line_start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    error.at_line(text[..offset].matches('\n').count() + 1).at_column(text[line_start..offset].chars().count() + 1)
}
